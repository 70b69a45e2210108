//! The compliance of the elastic specimen for each length of its crack, and what follows from it.
//!
//! Let `y₁` be the `y` of a unit load, and let the path be free before vertex `j` and held from there on. Under a stroke
//! the half then has the stiffness `free + Σ_{i ≥ j} y₁ᵢ²`, and under a force it has the compliance
//! `held + Σ_{i < j} y₁ᵢ²`. With `R` for the half's reaction and `C` for its compliance, `G = R² dC/ds` and `k = √(E′G)`.

use linsolve::dot;

use super::sparse::Pin;

/// A compliance this near to that of the shortest crack is that one.
const ROUNDING: f64 = 1e-9;

/// Everything is for the upper half, per unit modulus.
pub(crate) struct Compliances {
    x: Vec<f64>,
    /// The pin's travel over its force, without the machine's part. The last vertex has none, since it may be infinite.
    compliances: Vec<f64>,
    /// `k` for a unit reaction, where it is defined.
    intensities: Vec<Option<f64>>,
}

/// The elastic crack that has a given compliance.
pub(crate) struct EffectiveCrack {
    pub(crate) tip: f64,
    /// Its `k` for a unit reaction.
    pub(crate) unit_intensity: Option<f64>,
}

impl Compliances {
    /// `unit` is `y₁`. `effective` is `E′` over the modulus, if it is uniform.
    pub(super) fn new(pin: &Pin, unit: &[f64], x: &[f64], effective: Option<f64>) -> Self {
        let mut stiffness = vec![pin.constant; unit.len() + 1];
        (0..unit.len()).rev().for_each(|j| stiffness[j] = stiffness[j + 1] + unit[j] * unit[j]);
        let intensity = |s: usize| {
            // `C(s + 1) − C(s − 1)`, in a form that does not cancel.
            let freed = dot(&unit[s - 1..=s], &unit[s - 1..=s]);
            let growth = if pin.is_force_controlled { freed } else { freed / (stiffness[s - 1] * stiffness[s + 1]) };
            Some((effective? * growth / (x[s + 1] - x[s - 1])).sqrt()).filter(|k| k.is_finite())
        };
        let intensities = (0..x.len()).map(|s| if s > 0 && s + 2 < x.len() { intensity(s) } else { None }).collect();

        let mut under_force = pin.constant;
        let mut compliances = Vec::with_capacity(x.len());
        for j in 0..x.len() - 1 {
            compliances.push(if pin.is_force_controlled { under_force } else { stiffness[j].recip() } - pin.spring);
            under_force += unit[j] * unit[j];
        }
        Self { x: x.to_vec(), compliances, intensities }
    }

    /// `k` for a unit reaction, with the tip at this vertex.
    pub(crate) fn unit_intensity(&self, tip: usize) -> Option<f64> {
        self.intensities[tip]
    }

    /// The crack with this compliance, linear between vertices.
    pub(crate) fn effective_crack(&self, compliance: f64) -> Option<EffectiveCrack> {
        let next = self.compliances.partition_point(|&own| own < compliance).max(1);
        let shorter = self.compliances[next - 1];
        let longer = *self.compliances.get(next)?;
        if compliance < shorter * (1.0 - ROUNDING) || longer <= shorter {
            return None;
        }
        let share = ((compliance - shorter) / (longer - shorter)).max(0.0);
        let between = |a: f64, b: f64| a + share * (b - a);
        Some(EffectiveCrack {
            tip: between(self.x[next - 1], self.x[next]),
            unit_intensity: self.intensities[next - 1].zip(self.intensities[next]).map(|(a, b)| between(a, b)),
        })
    }
}

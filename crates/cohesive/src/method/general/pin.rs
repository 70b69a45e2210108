//! What a pin measures. With `y₁` for the `y` of a unit load, the half whose path is free before `j` and held from there on
//! has the stiffness `free + Σ_{i ≥ j} y₁ᵢ²` under a stroke, and the compliance `held + Σ_{i < j} y₁ᵢ²` under a force.
//! With `R` for the half's reaction, `G = R² dC/ds` and `k = √(E′G)`.

use linsolve::dot;

use crate::condense::sparse::Pin;

/// `k` for a unit reaction at each tip, where it is defined. `effective` is `E′` over the modulus.
pub(super) fn intensities(pin: &Pin, unit: &[f64], x: &[f64], effective: f64) -> Vec<Option<f64>> {
    let mut stiffness = vec![pin.constant; unit.len() + 1];
    (0..unit.len()).rev().for_each(|j| stiffness[j] = stiffness[j + 1] + unit[j] * unit[j]);
    let at = |s: usize| {
        let freed = dot(&unit[s - 1..=s], &unit[s - 1..=s]);
        let softening = if pin.is_force_controlled { freed } else { freed / (stiffness[s - 1] * stiffness[s + 1]) };
        (effective * softening / (x[s + 1] - x[s - 1])).sqrt()
    };
    (0..x.len()).map(|s| (s > 0 && s + 2 < x.len()).then(|| at(s)).filter(|k| k.is_finite())).collect()
}

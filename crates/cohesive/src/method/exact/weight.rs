//! The rectangle's weight function `h(v, σ)`: the stress intensity at a front `σ` of a unit force at `v`. It is scaled
//! so that the compliance between two points of the crack is `∫ h h′ (2/π) tanh σ dσ`. With `D = 1/μ(σ)`:
//!
//! ```text
//! h = Dμ(v) tan φ + Z(ψ)/D        sin φ = cosh v / cosh σ        tan φ tan ψ = k/D
//! ```
//!
//! `Z` is Jacobi's zeta function for `Δ² = a² cos² ψ + b² sin² ψ`, with `a = k` and `b = D`. Landen's transformation takes
//! `a` and `b` to their arithmetic and geometric means, adds `atan(b tan ψ / a)` to `ψ`, and adds `½ (a − b) sin ψ` to `Z`.

use super::map::Map;
use super::quadrature::{Lanes, Panel, lanes};

/// The means agree within this many steps for any `k/D` that a map has.
const MOST_STEPS: usize = 12;

pub(super) struct Front<'a> {
    map: &'a Map,
    /// `exp(−2σ)`, and one less it.
    decay: f64,
    rise: f64,
    /// `k′ exp(σ)/2`.
    lift: f64,
    /// `D`.
    stretch: f64,
    /// `a` and `b` before each step.
    means: [(f64, f64); MOST_STEPS],
    steps: usize,
    /// The factor of `Z`. In a tall body `Z` goes as `1/ln(4D/k)`.
    share: f64,
}

impl<'a> Front<'a> {
    pub(super) fn new(map: &'a Map, front: f64) -> Self {
        let (rise, lift) = (-(-2.0 * front).exp_m1(), map.lift(front));
        let stretch = (1.0 + (lift * rise).powi(2)).sqrt();
        let (mut means, mut steps, mut a, mut b) = ([(0.0, 0.0); MOST_STEPS], 0, map.modulus, stretch);
        while steps < MOST_STEPS && (a - b).abs() > 1e-14 * a {
            means[steps] = (a, b);
            (steps, a, b) = (steps + 1, (a + b) / 2.0, (a * b).sqrt());
        }
        let taller = if map.surplus > 0.0 { map.surplus / (4.0 * stretch / map.modulus).ln() } else { 0.0 };
        let share = (stretch * (1.0 + taller)).recip();
        Self { map, decay: (-2.0 * front).exp(), rise, lift, stretch, means, steps, share }
    }

    /// `tanh σ`.
    pub(super) fn tanh(&self) -> f64 {
        self.rise / (1.0 + self.decay)
    }

    /// `h` and `μ` at the points where `exp(σ − v) − 1` is `grown`.
    #[inline(always)]
    fn at<const N: usize>(&self, grown: [f64; N]) -> [[f64; N]; 2] {
        let Self { decay, rise, lift, stretch, .. } = *self;
        let shrink: [f64; N] = lanes(|i| (1.0 + grown[i]).recip());
        let square: [f64; N] = lanes(|i| grown[i] * (2.0 + grown[i]));
        let own_rise: [f64; N] = lanes(|i| rise - decay * square[i]);
        let slope: [f64; N] = lanes(|i| (1.0 + (lift * shrink[i] * own_rise[i]).powi(2)).sqrt().recip());
        // These two are `sin φ` and `cos φ`, but for a common factor.
        let opposite: [f64; N] = lanes(|i| 2.0 - own_rise[i]);
        let adjacent: [f64; N] = lanes(|i| (square[i] * (rise + decay * own_rise[i])).sqrt());
        let mut weight: [f64; N] = lanes(|i| stretch * slope[i] * opposite[i] / adjacent[i]);
        let common = (1.0 + decay).recip();
        let mut cos: [f64; N] = lanes(|i| stretch * common * slope[i] * shrink[i] * opposite[i]);
        let mut sin: [f64; N] = lanes(|i| self.map.modulus * common * slope[i] * shrink[i] * adjacent[i]);
        for &(a, b) in &self.means[..self.steps] {
            for i in 0..N {
                let (along, across) = (a * cos[i], b * sin[i]);
                let scale = (along * along + across * across).sqrt().recip();
                (cos[i], sin[i]) = (scale * (along * cos[i] - across * sin[i]), scale * (a + b) * sin[i] * cos[i]);
                weight[i] += self.share * (a - b) / 2.0 * sin[i];
            }
        }
        [weight, slope]
    }

    /// `h` at `σ − gap`.
    pub(super) fn weight(&self, gap: f64) -> f64 {
        self.at([gap.exp_m1()])[0][0]
    }

    /// `h dx` on a panel behind the front.
    pub(super) fn weights(&self, panel: &Panel) -> Lanes {
        let ([weight, slope], scale) = (self.at(panel.grown()), self.map.period.recip());
        lanes(|i| weight[i] * slope[i] * panel.weights[i] * scale)
    }

    /// `H = ∫ h dx`, the intensity of a unit load from `σ − span` on.
    pub(super) fn strip_load(&self, span: f64) -> f64 {
        self.map.rule.over(span, 0.0).map(|panel| self.weights(&panel).iter().sum::<f64>()).sum()
    }
}

//! The rectangle's weight function `h(v, σ)`: the stress intensity at a front `σ` of a unit force at `v`. It is scaled
//! so that the compliance between two points of the crack is `∫ h h′ (2/π) tanh σ dσ`. With `D = 1/μ(σ)`:
//!
//! ```text
//! h = Dμ(v) tan φ + Z(ψ)/D        sin φ = cosh v / cosh σ        tan φ tan ψ = k/D
//! ```
//!
//! `Z` is Jacobi's zeta function for `Δ² = a² cos² ψ + b² sin² ψ`, with `a = k` and `b = D`. Landen's transformation takes
//! `a` and `b` to their arithmetic and geometric means, adds `atan(b tan ψ / a)` to `ψ`, and adds `½ (a − b) sin ψ` to `Z`.

use multiversion::multiversion;

use super::map::Map;
use super::quadrature::{Lanes, POINTS, Panel, lanes};

/// The means agree within this many steps for any `k/D` that a map has.
const MOST_STEPS: usize = 12;

pub(super) struct Front<'a> {
    map: &'a Map,
    /// `σ`.
    pub(super) v: f64,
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
        let rise = -(-2.0 * front).exp_m1();
        let lift = map.lift(front);
        let stretch = (1.0 + (lift * rise).powi(2)).sqrt();
        let mut means = [(0.0, 0.0); MOST_STEPS];
        let mut steps = 0;
        let mut a = map.modulus;
        let mut b = stretch;
        while steps < MOST_STEPS && (a - b).abs() > 1e-14 * a {
            means[steps] = (a, b);
            (steps, a, b) = (steps + 1, (a + b) / 2.0, (a * b).sqrt());
        }
        let taller = if map.surplus > 0.0 { map.surplus / (4.0 * stretch / map.modulus).ln() } else { 0.0 };
        let share = (stretch * (1.0 + taller)).recip();
        Self { map, v: front, decay: (-2.0 * front).exp(), rise, lift, stretch, means, steps, share }
    }

    /// `tanh σ`.
    pub(super) fn tanh(&self) -> f64 {
        self.rise / (1.0 + self.decay)
    }

    /// `cosh v`, `sinh v` and `√(sinh² σ − sinh² v)`, over `eᵛ/2`, where `exp(σ − v) − 1` is `grown`.
    #[inline(always)]
    fn sides(&self, grown: f64) -> [f64; 3] {
        let square = grown * (2.0 + grown);
        let sinh = self.rise - self.decay * square;
        [2.0 - sinh, sinh, (square * (self.rise + self.decay * sinh)).sqrt()]
    }

    /// The two terms of `h`, and `μ`, at several such points.
    #[inline(always)]
    fn at<const N: usize>(&self, grown: [f64; N]) -> [[f64; N]; 3] {
        let [mut algebraic, mut zeta, mut slope, mut cos, mut sin] = [[0.0; N]; 5];
        for i in 0..N {
            let [cosh, sinh, root] = self.sides(grown[i]);
            let shrink = (1.0 + grown[i]).recip();
            slope[i] = (1.0 + (self.lift * shrink * sinh).powi(2)).sqrt().recip();
            algebraic[i] = self.stretch * slope[i] * cosh / root;
            let scale = slope[i] * shrink * (1.0 + self.decay).recip();
            (cos[i], sin[i]) = (scale * self.stretch * cosh, scale * self.map.modulus * root);
        }
        for &(a, b) in &self.means[..self.steps] {
            for i in 0..N {
                let along = a * cos[i];
                let across = b * sin[i];
                let scale = (along * along + across * across).sqrt().recip();
                (cos[i], sin[i]) = (scale * (along * cos[i] - across * sin[i]), scale * (a + b) * sin[i] * cos[i]);
                zeta[i] += self.share * (a - b) / 2.0 * sin[i];
            }
        }
        [algebraic, zeta, slope]
    }

    /// `h` at `σ − gap`.
    pub(super) fn weight(&self, gap: f64) -> f64 {
        let [[algebraic], [zeta], _] = self.at([gap.exp_m1()]);
        algebraic + zeta
    }

    /// `h dx` on a panel behind the front.
    pub(super) fn weights(&self, panel: &Panel) -> Lanes {
        let [algebraic, zeta, slope] = self.at(panel.grown);
        lanes(|i| (algebraic[i] + zeta[i]) * slope[i] * panel.weights[i] / self.map.period)
    }

    /// `H = ∫ h dx`, the intensity of a unit load from `σ − span` on. The first term's integral is an angle. The second
    /// term is the far end's echo, which decays on its way there and back.
    pub(super) fn strip_load(&self, span: f64) -> f64 {
        let map = self.map;
        let span = span.min(self.map.depth(self.v));
        let heard = span.min(map.reach + 2.0 * (self.v - map.knee()));
        let [_, sinh, root] = self.sides(span.exp_m1());
        (root.atan2(self.stretch * sinh) + map.rule.over(heard, 0.0).map(|panel| echo(self, &panel)).sum::<f64>())
            / map.period
    }
}

/// `∫ Z μ dv / D` over a panel.
#[multiversion(targets("x86_64+avx2"))]
fn echo(front: &Front, panel: &Panel) -> f64 {
    let [_, zeta, slope] = front.at(panel.grown);
    lanes::<POINTS>(|i| zeta[i] * slope[i] * panel.weights[i]).iter().sum()
}

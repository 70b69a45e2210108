//! The conformal coordinate `v` of the path: `sinh v = sc(Kx, k)`, with the modulus for which `K′/K = b`. So
//!
//! ```text
//! K dx = μ dv        μ = 1 / √(1 + k′² sinh² v)
//! ```
//!
//! The loaded edge lies at `Im v = π/2` whatever the shape, so every function of the path is smooth over a length of 1
//! in `v`. Up to the knee, where `k′ sinh v` reaches 1, a slender strip has `v = πx/2b`. The far end is at infinity.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use super::quadrature::{POINTS, Rule};
use super::quality::Quality;

/// This far past the knee, a front is within 10⁻⁸ of the end, and the far end's displacement is zero to rounding.
const FURTHEST: f64 = 18.0;
/// From this height on, `k²` is zero to rounding, and only `ln k` still changes.
const TALLEST: f64 = 12.0;

pub(super) struct Map {
    pub(super) rule: Rule,
    /// `k`, for a body no higher than `TALLEST`.
    pub(super) modulus: f64,
    /// How much less the true `ln k` is.
    pub(super) surplus: f64,
    /// `ln k′`.
    complement: f64,
    /// `K`.
    pub(super) period: f64,
    /// The gap in `v` over which a load ceases to be felt, before the knee.
    pub(super) reach: f64,
    /// `Kx` where each panel starts, and where the last ends.
    starts: Vec<f64>,
}

impl Map {
    pub(super) fn new(height: f64, quality: Quality) -> Self {
        // The lesser of `k` and `k′` is `(θ₂/θ₃)²`, at a nome of at most `exp(−π)`.
        let aspect = height.min(TALLEST).max(height.recip());
        let series = |shift: f64| (1..5).map(f64::from).map(|n| (-PI * aspect * n * (n + shift)).exp()).sum::<f64>();
        let lesser = 2.0 * (LN_2 + series(1.0).ln_1p() - (2.0 * series(0.0)).ln_1p()) - FRAC_PI_2 * aspect;
        let greater = (-(2.0 * lesser).exp()).ln_1p() / 2.0;
        let (modulus, complement) = if height < 1.0 { (greater, lesser) } else { (lesser, greater) };
        let mut map = Self {
            rule: Rule::new(quality.density.recip()),
            modulus: modulus.exp(),
            surplus: FRAC_PI_2 * (height - TALLEST).max(0.0),
            complement,
            period: 1.0,
            reach: quality.decay,
            starts: vec![0.0],
        };
        for panel in 0..((map.knee() + FURTHEST) * quality.density).ceil() as usize {
            map.starts.push(map.arc(panel, map.start(panel + 1)));
        }
        map.period = map.starts[map.panels()] + map.slope(map.end());
        map
    }

    pub(super) fn knee(&self) -> f64 {
        LN_2 - self.complement
    }

    /// The number of equal panels that cover `v` up to its end.
    pub(super) fn panels(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn start(&self, panel: usize) -> f64 {
        panel as f64 * self.rule.longest
    }

    pub(super) fn panel_of(&self, v: f64) -> usize {
        ((v / self.rule.longest) as usize).min(self.panels() - 1)
    }

    /// The furthest front.
    pub(super) fn end(&self) -> f64 {
        self.start(self.panels())
    }

    /// How far behind it a front feels a load. Past the knee nothing decays.
    pub(super) fn depth(&self, front: f64) -> f64 {
        self.reach + (front - self.knee()).max(0.0)
    }

    /// The furthest front that feels a load at `v`.
    pub(super) fn horizon(&self, v: f64) -> f64 {
        if v + self.reach < self.knee() { v + self.reach } else { self.end() }
    }

    /// `k′eᵛ/2`.
    pub(super) fn lift(&self, v: f64) -> f64 {
        (v + self.complement).exp() / 2.0
    }

    /// `μ`.
    pub(super) fn slope(&self, v: f64) -> f64 {
        (1.0 + (self.lift(v) - self.lift(-v)).powi(2)).sqrt().recip()
    }

    /// `Kx`, for `v` in this panel.
    fn arc(&self, panel: usize, v: f64) -> f64 {
        let start = self.start(panel);
        let Rule { nodes, weights, .. } = &self.rule;
        let mean: f64 = (0..POINTS).map(|i| weights[i] * self.slope(start + nodes[i] * (v - start))).sum();
        self.starts[panel] + mean * (v - start)
    }

    /// `x`.
    pub(super) fn position(&self, v: f64) -> f64 {
        self.arc(self.panel_of(v), v) / self.period
    }

    /// `v`, by Newton's method, or its end if `x` lies further.
    pub(super) fn coordinate(&self, x: f64) -> f64 {
        let arc = x * self.period;
        let panel = self.starts[1..].partition_point(|&start| start <= arc);
        let mut v = self.start(panel);
        if panel < self.panels() {
            v += (arc - self.starts[panel]) / self.slope(v);
            for _ in 0..8 {
                let step = (arc - self.arc(panel, v)) / self.slope(v);
                v += step;
                if step.abs() < 1e-8 {
                    break;
                }
            }
        }
        v.min(self.end())
    }
}

//! The intensity of a mode is `Kₖ = √tan(πx/2) Nₖ Qₖ(cos πx)`, with `Qₖ = (Pₖ + Pₖ₋₁)/2` and `Q₀ = 1`. The `Qₖ` solve
//! a Sturm–Liouville equation, which gives `A = ∫₀^σ K Kᵀ` in closed form. With `Rₖ = k (Pₖ₋₁ − Pₖ)/2` at `ξ = cos πσ`:
//!
//! ```text
//! π Aₖₗ / NₖNₗ = (Rₖ Qₗ − Rₗ Qₖ) / (k² − l²)
//! π Aₖₖ / Nₖ²  = (Pₖ₋₁² − Pₖ²) / 8k + Σ_{j<k} (2j + 1) ∫_ξ^1 Pⱼ² / 4k²        π A₀₀ = 2 ln cosh v
//! ```

use std::f64::consts::PI;

use linsolve::dot;

use super::modes::amplitude;
use super::quadrature::{Lanes, POINTS, lanes};

pub(super) struct Overlaps {
    modes: usize,
    /// `1 / π(k² − l²)` by rows, with zeros on the diagonal.
    gaps: Vec<f64>,
    /// The coefficients of Bonnet's recurrence from `k` to `k + 1`.
    bonnet: Vec<(f64, f64)>,
}

/// `A` for one front.
pub(super) struct Matrix<'a> {
    overlaps: &'a Overlaps,
    /// `Nₖ Qₖ` at the front.
    pub(super) q: Vec<f64>,
    r: Vec<f64>,
    diagonal: Vec<f64>,
}

impl Overlaps {
    pub(super) fn new(modes: usize) -> Self {
        let gap = |k: usize, l: usize| if k == l { 0.0 } else { (PI * ((k * k) as f64 - (l * l) as f64)).recip() };
        let gaps = (0..modes * modes).map(|entry| gap(entry / modes, entry % modes)).collect();
        let bonnet = (0..modes).map(|k| k as f64).map(|k| ((2.0 * k + 1.0) / (k + 1.0), k / (k + 1.0))).collect();
        Self { modes, gaps, bonnet }
    }

    /// Gives `Nₖ Qₖ` at the points of a panel, for each `k` in turn.
    pub(super) fn for_each_mode(&self, cosines: &Lanes, mut visit: impl FnMut(usize, &Lanes)) {
        let (mut before, mut p) = ([1.0; POINTS], [1.0; POINTS]);
        for (k, (up, down)) in self.bonnet.iter().enumerate() {
            let half = amplitude(k) / 2.0;
            visit(k, &lanes(|i| half * (p[i] + before[i])));
            (p, before) = (lanes(|i| up * cosines[i] * p[i] - down * before[i]), p);
        }
    }

    pub(super) fn at(&self, front: f64) -> Matrix<'_> {
        let versine = 2.0 * front.tanh().powi(2);
        let (xi, list) = (1.0 - versine, || Vec::with_capacity(self.modes));
        let mut matrix = Matrix { overlaps: self, q: list(), r: list(), diagonal: list() };
        let (mut before, mut p, mut square, mut squares) = (1.0, 1.0, versine, 0.0);
        for (index, (up, down)) in self.bonnet.iter().enumerate() {
            let (k, norm) = (index as f64, amplitude(index));
            matrix.q.push(norm * (p + before) / 2.0);
            matrix.r.push(norm * k * (before - p) / 2.0);
            matrix.diagonal.push(if index == 0 {
                front.sinh().powi(2).ln_1p() / PI
            } else {
                square -= xi * (p * p + before * before) - 2.0 * p * before;
                (k * (before * before - p * p) + 2.0 * squares) / (4.0 * PI * k * k)
            });
            squares += square;
            (p, before) = (up * xi * p - down * before, p);
        }
        matrix
    }
}

impl Matrix<'_> {
    pub(super) fn entry(&self, k: usize, l: usize) -> f64 {
        let gap = self.overlaps.gaps[k * self.overlaps.modes + l];
        if k == l { self.diagonal[k] } else { (self.r[k] * self.q[l] - self.r[l] * self.q[k]) * gap }
    }

    /// The first `rows` entries of `Ax`.
    pub(super) fn times(&self, x: &[f64], rows: usize) -> Vec<f64> {
        let times_x = |side: &[f64]| side.iter().zip(x).map(|(a, b)| a * b).collect::<Vec<f64>>();
        let (qx, rx) = (times_x(&self.q), times_x(&self.r));
        let row = |(k, gaps): (usize, &[f64])| {
            self.r[k] * dot(gaps, &qx) - self.q[k] * dot(gaps, &rx) + self.diagonal[k] * x[k]
        };
        self.overlaps.gaps.chunks(self.overlaps.modes).take(rows).enumerate().map(row).collect()
    }
}

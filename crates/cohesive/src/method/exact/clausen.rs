//! Clausen's function `Cl₂(θ) = θ (1 − ln |θ| + Σ ζ(2n) (θ/2π)²ⁿ / (n (2n + 1)))`, and its integral.

use std::f64::consts::{PI, TAU};

/// The coefficients `ζ(2n) / (n (2n + 1))` of the series of `Cl₂`.
pub(super) struct Clausen(Vec<f64>);

impl Clausen {
    pub(super) fn new() -> Self {
        let mut zeta = vec![PI * PI / 6.0];
        for n in 2..=24 {
            zeta.push(zeta.iter().zip(zeta.iter().rev()).map(|(a, b)| a * b).sum::<f64>() / (f64::from(n) + 0.5));
        }
        Self((1..).map(f64::from).zip(zeta).map(|(n, zeta)| zeta / (n * (2.0 * n + 1.0))).collect())
    }

    /// `Σ sin kθ / k²` and its integral `Σ (1 − cos kθ) / k³`.
    pub(super) fn at(&self, angle: f64) -> (f64, f64) {
        let angle = angle - TAU * (angle / TAU).round();
        if angle == 0.0 {
            return (0.0, 0.0);
        }
        let ratio = (angle / TAU).powi(2);
        let logarithm = angle.abs().ln();
        let horner = |(sum, integral): (f64, f64), (n, term): (usize, &f64)| {
            ((sum + term) * ratio, (integral + term / (2 * n + 4) as f64) * ratio)
        };
        let (sum, integral) = self.0.iter().enumerate().rfold((0.0, 0.0), horner);
        (angle * (1.0 - logarithm + sum), angle * angle * (0.75 - logarithm / 2.0 + integral))
    }
}

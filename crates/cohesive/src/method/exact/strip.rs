//! The strip `(0, 1) × (0, b)` seen from its path, where each cosine has the stiffness `κₖ + dₖ = κₖ coth κₖb`.

use std::f64::consts::PI;

use super::clausen::Clausen;
use super::legendre::Overlaps;
use super::modes::mode_count;
use super::quadrature::Panels;
use super::quality::Quality;
use crate::condense::reduced::ReducedLoad;

pub(super) struct Strip {
    /// `η = β/α`.
    pub(super) strength: f64,
    /// `dₖ`, for each mode that the load reaches the path with.
    pub(super) excess: Vec<f64>,
    /// The modes whose `dₖ` counts. It decays twice as fast as the load.
    pub(super) coupled: usize,
    pub(super) panels: Panels,
    pub(super) overlaps: Overlaps,
    pub(super) clausen: Clausen,
}

impl Strip {
    pub(super) fn new(height: f64, strength: f64, quality: Quality) -> Self {
        let modes = mode_count(height, quality);
        let excess = |k: usize| 2.0 * k as f64 * PI / (2.0 * k as f64 * PI * height).exp_m1();
        Self {
            strength,
            excess: std::iter::once(height.recip()).chain((1..modes).map(excess)).collect(),
            coupled: modes.div_ceil(2),
            panels: Panels::new(modes, quality.density),
            overlaps: Overlaps::new(modes),
            clausen: Clausen::new(),
        }
    }

    /// `κₖ coth κₖb`.
    pub(super) fn stiffness(&self, k: usize) -> f64 {
        k as f64 * PI + self.excess[k]
    }

    /// The elastic energy with no trace.
    pub(super) fn shut_energy(&self, load: &ReducedLoad) -> f64 {
        load.free + load.y.iter().enumerate().map(|(k, g)| g * g / self.stiffness(k)).sum::<f64>() / 2.0
    }
}

//! The strip `(0, 1) × (0, b)` seen from its path, in the orthonormal cosines `φₖ = Nₖ cos κₖx`, `κₖ = kπ`.

use std::f64::consts::{PI, SQRT_2};

use super::legendre::Overlaps;
use super::quadrature::Panels;
use super::yielded::Clausen;
use super::{Quality, pinned, yielded};
use crate::Error;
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

/// The equilibrium for one tip.
#[derive(Clone)]
pub(crate) struct Crack {
    pub(super) tip: f64,
    pub(super) front: f64,
    /// The trace's modes `û`.
    pub(super) modes: Vec<f64>,
    /// `½ uᵀSu − g·u + η ∫ₛ u`.
    pub(super) potential: f64,
    /// `∫ₛ u`.
    pub(super) slip: f64,
    pub(super) shape: Shape,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// No trace at all.
    Shut,
    Pinned(pinned::Pinned),
    /// The whole ligament yields.
    Yielded,
}

pub(super) fn mode_count(height: f64, quality: Quality) -> usize {
    (quality.decay / (PI * height)).ceil() as usize + 2
}

/// `Nₖ`.
pub(super) fn amplitude(k: usize) -> f64 {
    if k == 0 { 1.0 } else { SQRT_2 }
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

    pub(super) fn shut(&self, tip: f64) -> Crack {
        Crack { tip, front: tip, modes: vec![0.0; self.excess.len()], potential: 0.0, slip: 0.0, shape: Shape::Shut }
    }

    /// The equilibrium under the load's modes `g`. The trace falls with x, so the whole ligament yields if that leaves
    /// the far end open.
    pub(super) fn solve(&self, g: &[f64], tip: f64) -> Result<Crack, Error> {
        if g[0] <= 0.0 {
            return Ok(self.shut(tip));
        }
        let yields = || yielded::displacement(self, &yielded::solve(self, g, tip), 1.0) >= 0.0;
        let pinned = if tip < 1.0 { pinned::solve(self, g, tip, yields)? } else { None };
        Ok(pinned.unwrap_or_else(|| yielded::solve(self, g, tip)))
    }

    /// `u(x)`.
    pub(super) fn displacement(&self, crack: &Crack, x: f64) -> f64 {
        match &crack.shape {
            Shape::Shut => 0.0,
            Shape::Pinned(pinned) => pinned.displacement(self, x),
            Shape::Yielded => yielded::displacement(self, crack, x),
        }
    }

    /// `∫ u` from `x` on, for `x` not behind the tip.
    pub(super) fn slip_beyond(&self, crack: &Crack, x: f64) -> f64 {
        match &crack.shape {
            _ if x == crack.tip => crack.slip,
            Shape::Shut => 0.0,
            Shape::Pinned(pinned) => pinned.slip_beyond(self, x),
            Shape::Yielded => yielded::slip_beyond(self, crack, x),
        }
    }
}

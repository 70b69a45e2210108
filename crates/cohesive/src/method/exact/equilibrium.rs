//! The trace that minimises `½ uᵀSu − g·u + η ∫ₛ u`, whichever shape it has.

use linsolve::dot;

use super::crack::{Crack, Shape};
use super::strip::Strip;
use super::{pinned, yielded};
use crate::Error;

impl Strip {
    pub(super) fn shut(&self, tip: f64) -> Crack {
        Crack { tip, front: tip, potential: 0.0, slip: 0.0, shape: Shape::Shut }
    }

    pub(super) fn solve(&self, load: &[f64], tip: f64) -> Result<Crack, Error> {
        if load[0] <= 0.0 {
            return Ok(self.shut(tip));
        }
        Ok(pinned::solve(self, load, tip)?.unwrap_or_else(|| yielded::solve(self, load, tip)))
    }

    /// `u(x)`.
    pub(super) fn displacement(&self, crack: &Crack, load: &[f64], x: f64) -> f64 {
        match &crack.shape {
            Shape::Shut => 0.0,
            Shape::Pinned(pinned) if x == crack.tip => pinned.opening,
            Shape::Pinned(_) if x >= crack.front => 0.0,
            Shape::Pinned(pinned) => pinned.displacement(self, load, x),
            Shape::Yielded(modes) => yielded::displacement(self, modes, crack.tip, x),
        }
    }

    /// `∫ u` from `x` on, for `x` not behind the tip.
    pub(super) fn slip_beyond(&self, crack: &Crack, load: &[f64], x: f64) -> f64 {
        match &crack.shape {
            _ if x == crack.tip => crack.slip,
            _ if x >= crack.front => 0.0,
            Shape::Shut => 0.0,
            Shape::Pinned(pinned) => pinned.slip_beyond(self, load, x),
            Shape::Yielded(modes) => yielded::slip_beyond(self, modes, crack.tip, x),
        }
    }

    /// `∫ u g′`, for the `other` load `g′`.
    pub(super) fn work(&self, crack: &Crack, load: &[f64], other: &[f64]) -> f64 {
        match &crack.shape {
            Shape::Shut => 0.0,
            Shape::Pinned(pinned) => pinned.work(self, load, other),
            Shape::Yielded(modes) => dot(modes, other),
        }
    }
}

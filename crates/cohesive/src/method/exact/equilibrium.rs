//! The trace that minimises `½ uᵀSu − g·u + η ∫ₛ u`, whichever shape it has.

use super::crack::{Crack, Shape};
use super::strip::Strip;
use super::{pinned, yielded};
use crate::Error;

impl Strip {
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

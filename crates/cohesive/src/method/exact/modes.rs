//! The orthonormal cosines `φₖ = Nₖ cos κₖx`, `κₖ = kπ`, on a rectangle scaled to a length of 1.

use std::f64::consts::{PI, SQRT_2};

use super::quality::Quality;
use crate::problem::Problem;

/// The length, and the half height as a share of it.
pub(super) fn sides(problem: &Problem) -> (f64, f64) {
    problem.specimen.outer_grid().map_or((1.0, 1.0), |grid| (grid.length(), grid.height() / grid.length()))
}

pub(super) fn mode_count(height: f64, quality: Quality) -> usize {
    (quality.decay / (PI * height)).ceil() as usize + 2
}

/// `Nₖ`.
pub(super) fn amplitude(k: usize) -> f64 {
    if k == 0 { 1.0 } else { SQRT_2 }
}

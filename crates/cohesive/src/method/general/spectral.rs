//! A step on a uniform grid, with no matrix. With `u⁰ = S⁻¹g − p`, the traction is `r = S(u⁰ − d)`.
//!
//! The slipping vertices' block of `S` is solved by conjugate gradients, with the same block of `S⁻¹` as the
//! preconditioner. It is exact but for a few modes at each end of a run of slipping vertices, so a dozen iterations reach rounding.

use std::sync::Arc;

use linsolve::{axpy, dot};

use super::iterate::Iterate;
use crate::Error;
use crate::condense::grid::GridFactor;
use crate::condense::size::largest;
use crate::problem::law::plastic::Limits;

pub(super) struct Spectral {
    grid: Arc<GridFactor>,
    /// `S⁻¹g`.
    pub(super) target: Arc<[f64]>,
    /// `u⁰`.
    pub(super) relative: Vec<f64>,
    /// `Su⁰`: the tractions if nothing slipped.
    pub(super) shut: Vec<f64>,
}

impl Spectral {
    pub(super) fn new(grid: &Arc<GridFactor>, modes: &[f64], plastic_opening: &[f64]) -> Result<Self, Error> {
        let mut relative = grid.free_trace(modes)?;
        let target = relative[..].into();
        axpy(-1.0, plastic_opening, &mut relative);
        Ok(Self { grid: Arc::clone(grid), target, shut: grid.stiffness_times(&relative)?, relative })
    }

    pub(super) fn unit_traction(&self) -> f64 {
        largest(self.grid.modes.stiffness()) * largest(&self.relative)
    }

    /// Improves the slip of `start` by at most so many iterations, or until its tractions are within `slack`. The
    /// tractions of `start` must be those of its slip in this step, or be left empty.
    pub(super) fn iterate(
        &self,
        limits: &Limits,
        active_set: &[i8],
        start: Iterate,
        iterations: usize,
        slack: f64,
    ) -> Result<Iterate, Error> {
        let Iterate { mut increments, mut tractions, .. } = start;
        let size = active_set.len();
        increments.resize(size, 0.0);
        let mut is_stale = tractions.is_empty();
        for (increment, _) in
            increments.iter_mut().zip(active_set).filter(|(increment, sign)| **sign == 0 && **increment != 0.0)
        {
            (*increment, is_stale) = (0.0, true);
        }
        if is_stale {
            tractions = self.grid.stiffness_times(&increments)?;
            tractions.iter_mut().zip(&self.shut).for_each(|(relief, shut)| *relief = shut - *relief);
        }
        let mut runs = Vec::new();
        for run in active_set.chunk_by(|a, b| (*a == 0) == (*b == 0)) {
            let first = runs.last().map_or(0, |(range, _): &(std::ops::Range<usize>, bool)| range.end);
            runs.push((first..first + run.len(), run[0] == 0));
        }
        let mask = |values: &mut [f64]| {
            runs.iter().filter(|(_, sticks)| *sticks).for_each(|(range, _)| values[range.clone()].fill(0.0))
        };
        let mut excess: Vec<f64> = (0..size).map(|j| tractions[j] - limits.traction(j, active_set[j])).collect();
        mask(&mut excess);

        let mut direction = Vec::new();
        let mut previous = f64::INFINITY;
        let mut is_solved = largest(&excess) <= slack;
        for _ in 0..iterations {
            if is_solved {
                break;
            }
            let mut next = self.grid.flexibility_times(&excess)?;
            mask(&mut next);
            let alignment = dot(&excess, &next);
            axpy(alignment / previous, &direction, &mut next);
            direction = next;
            let mut image = self.grid.stiffness_times(&direction)?;
            let length = alignment / dot(&direction, &image);
            axpy(length, &direction, &mut increments);
            axpy(-length, &image, &mut tractions);
            mask(&mut image);
            axpy(-length, &image, &mut excess);
            (previous, is_solved) = (alignment, largest(&excess) <= slack);
        }
        let squared = dot(&tractions, &self.relative) - dot(&tractions, &increments);
        Ok(Iterate { dual: Vec::new(), squared, increments, tractions, is_solved, pending: 0 })
    }

    /// The admissible traction nearest to this one, and its `rᵀS⁻¹r`.
    pub(super) fn admissible(&self, limits: &Limits, tractions: &[f64]) -> Result<(Vec<f64>, f64), Error> {
        let clipped = tractions.iter().zip(&limits.up).zip(&limits.down).map(|((&r, &up), &down)| {
            if r > up {
                up
            } else if r < -down {
                -down
            } else {
                r
            }
        });
        let clipped: Vec<f64> = clipped.collect();
        let squared = self.grid.flexibility_of(&clipped)?;
        Ok((clipped, squared))
    }
}

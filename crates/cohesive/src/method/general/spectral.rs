//! A step on a uniform grid, with no matrix. With `u⁰ = S⁻¹g − p`, the traction is `r = S(u⁰ − d)`.
//!
//! The slipping vertices' block of `S` is solved by conjugate gradients, with the same block of `S⁻¹` as the
//! preconditioner. It is exact but for a few modes at each end of a slipping stretch, so a dozen iterations reach rounding.

use std::sync::Arc;

use linsolve::{axpy, dot};

use super::attempt::{Attempt, Limits, largest};
use crate::condense::cosine::Cosine;

pub(super) struct Spectral {
    cosine: Arc<Cosine>,
    /// `S⁻¹g`.
    pub(super) target: Arc<[f64]>,
    /// `u⁰`.
    pub(super) relative: Vec<f64>,
    /// `Su⁰`: the tractions if nothing slipped.
    pub(super) shut: Vec<f64>,
}

impl Spectral {
    pub(super) fn new(cosine: Arc<Cosine>, free_trace: Vec<f64>, stretch: &[f64]) -> Self {
        let (mut relative, mut shut) = (free_trace.clone(), vec![0.0; stretch.len()]);
        axpy(-1.0, stretch, &mut relative);
        cosine.stiffness_times(&relative, &mut shut);
        Self { cosine, target: free_trace.into(), relative, shut }
    }

    pub(super) fn unit_traction(&self) -> f64 {
        self.cosine.norm() * largest(&self.relative)
    }

    /// Improves the slip of `start` by at most so many iterations, or until its tractions are within `slack`. The
    /// tractions of `start` must be those of its slip in this step, or be left empty.
    pub(super) fn attempt(
        &self,
        limits: &Limits,
        signs: &[i8],
        start: Attempt,
        iterations: usize,
        slack: f64,
    ) -> Attempt {
        let (Attempt { mut amounts, mut tractions, .. }, size) = (start, signs.len());
        amounts.resize(size, 0.0);
        let (mut image, mut is_stale) = (vec![0.0; size], tractions.is_empty());
        for (amount, _) in amounts.iter_mut().zip(signs).filter(|(amount, sign)| **sign == 0 && **amount != 0.0) {
            (*amount, is_stale) = (0.0, true);
        }
        if is_stale {
            self.cosine.stiffness_times(&amounts, &mut image);
            tractions = self.shut.iter().zip(&image).map(|(shut, relief)| shut - relief).collect();
        }
        let mut stretches = Vec::new();
        for run in signs.chunk_by(|a, b| (*a == 0) == (*b == 0)) {
            let first = stretches.last().map_or(0, |(range, _): &(std::ops::Range<usize>, bool)| range.end);
            stretches.push((first..first + run.len(), run[0] == 0));
        }
        let mask = |values: &mut [f64]| {
            stretches.iter().filter(|(_, sticks)| *sticks).for_each(|(range, _)| values[range.clone()].fill(0.0))
        };
        let mut excess: Vec<f64> = (0..size).map(|j| tractions[j] - limits.traction(j, signs[j])).collect();
        mask(&mut excess);

        let (mut direction, mut next, mut previous) = (vec![0.0; size], vec![0.0; size], f64::INFINITY);
        let mut is_solved = largest(&excess) <= slack;
        for _ in 0..iterations {
            if is_solved {
                break;
            }
            self.cosine.flexibility_times(&excess, &mut next);
            mask(&mut next);
            let alignment = dot(&excess, &next);
            axpy(alignment / previous, &direction, &mut next);
            std::mem::swap(&mut direction, &mut next);
            self.cosine.stiffness_times(&direction, &mut image);
            let length = alignment / dot(&direction, &image);
            axpy(length, &direction, &mut amounts);
            axpy(-length, &image, &mut tractions);
            mask(&mut image);
            axpy(-length, &image, &mut excess);
            (previous, is_solved) = (alignment, largest(&excess) <= slack);
        }
        let squared = dot(&tractions, &self.relative) - dot(&tractions, &amounts);
        Attempt { dual: Vec::new(), squared, amounts, tractions, is_solved }
    }

    /// The admissible traction nearest to this one, and its `rᵀS⁻¹r`.
    pub(super) fn admissible(&self, limits: &Limits, tractions: &[f64]) -> (Vec<f64>, f64) {
        let clipped = tractions.iter().zip(&limits.up).zip(&limits.down).map(|((r, up), down)| r.min(*up).max(-down));
        let clipped: Vec<f64> = clipped.collect();
        let squared = self.cosine.flexibility_of(&clipped);
        (clipped, squared)
    }
}

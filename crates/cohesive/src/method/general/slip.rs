//! The slip for one tip, by block principal pivoting. It is optimal when the traction obeys `−downⱼ ≤ rⱼ ≤ upⱼ`
//! everywhere, and is at the limit on the side of `dⱼ` wherever `dⱼ ≠ 0`.
//!
//! Each round fixes which vertices slip and which way, solves for that, and changes all that break the conditions. If
//! that ever comes back to an earlier choice, only the last one changes until fewer break them than ever before: that is
//! Júdice and Pires's safeguard, which ends for every positive definite matrix.

use std::collections::HashSet;

use super::body::Body;
use super::coupling::Coupling;
use super::floating::{Collapse, Floating};
use super::iterate::Iterate;
use crate::Error;
use crate::condense::size::largest;
use crate::problem::law::plastic::Limits;

/// The conditions hold to this share of the tractions and slips that are compared.
const TOLERANCE: f64 = 1e-11;
/// Tractions below this share of the body's unit are not held to that.
const NOISE: f64 = 1e-3;
/// A slip below this share of the largest is rounding.
const STILL: f64 = 1e-9;
const ROUGH_ITERATIONS: usize = 3;
/// After so many rounds, it is worth solving each exactly, and asking whether there is an equilibrium at all.
const SUSPICIOUS: usize = 30;
/// So many rounds may leave slips pending.
const HASTY: usize = 12;

pub(super) struct Slip {
    /// The direction of each vertex: −1, 0 or 1.
    pub(super) active_set: Vec<i8>,
    pub(super) iterate: Iterate,
    /// It is `None` if the slip is not yet the optimal one. The `dual` is admissible all the same.
    pub(super) dissipation: Option<f64>,
    /// The most that `F` can be above the bound from that `dual`.
    pub(super) gap: f64,
}

impl Slip {
    /// How many vertices in a row, from the tip on, slip the same way. Where a load comes back to an earlier peak, the
    /// old zone is at its limit again, but does not move.
    pub(super) fn zone(&self, tip: usize, limits: &Limits) -> usize {
        let increments = &self.iterate.increments;
        let way = f64::from(self.active_set[tip]);
        let least = STILL * largest(&increments[limits.loose..]);
        increments[tip..].iter().take_while(|&&increment| way * increment > least).count()
    }
}

/// Why there is no slip.
pub(super) enum Stuck {
    /// There is no equilibrium.
    Collapse,
    /// Rounding keeps the conditions from being met.
    Rounding,
    Linear(Error),
}

impl From<Collapse> for Stuck {
    fn from(Collapse: Collapse) -> Self {
        Self::Collapse
    }
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Self {
        Self::Linear(error)
    }
}

/// When a search may do with less than the optimum: once `F − free` is known to pass `enough`, or to within `accuracy`.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) enough: f64,
    pub(super) accuracy: f64,
}

impl Goal {
    /// One round meets it.
    pub(super) const ANY: Self = Self { enough: f64::NEG_INFINITY, accuracy: f64::INFINITY };

    pub(super) fn is_met(self, bound: f64, gap: f64) -> bool {
        bound > self.enough || gap <= self.accuracy
    }
}

/// Pivots from this active set. A body that iterates starts from the slip of `iterate`, and may stop at a `goal`.
pub(super) fn solve(
    body: &Body,
    floating: &Floating<'_>,
    mut active_set: Vec<i8>,
    mut iterate: Iterate,
    goal: Option<Goal>,
) -> Result<Slip, Stuck> {
    let limits = floating.limits;
    let size = active_set.len();
    let unit = body.unit_traction()?;
    active_set[..limits.loose].fill(1);
    (0..size).for_each(|j| active_set[j] *= i8::from(limits.traction(j, active_set[j]).is_finite()));
    floating.anchor(&mut active_set, &vec![0.0; size])?;
    let mut safeguard = Safeguard::default();
    let mut is_settled = false;
    let mut coupling = Coupling::default();
    for round in 0..100 * size + 1000 {
        iterate = match body {
            Body::Dense(dense) => dense.iterate(limits, &active_set, &mut coupling)?,
            Body::Spectral(spectral) => {
                // While vertices still change sides, a rough answer will do.
                let is_rough = round < SUSPICIOUS && (!is_settled || goal.is_some());
                // One iteration is often enough for a goal.
                let rough = if goal.is_some() { ROUGH_ITERATIONS.min(round + 1) } else { ROUGH_ITERATIONS };
                let slack = 0.1 * TOLERANCE * largest(&iterate.tractions).max(NOISE * unit);
                spectral.iterate(limits, &active_set, iterate, if is_rough { rough } else { 200 }, slack)?
            }
        };
        let scale = largest(&iterate.tractions);
        let force_slack = TOLERANCE * scale.max(NOISE * unit);
        let mut changes = corrections(&iterate, limits, &active_set, force_slack);
        if let Body::Dense(dense) = body
            && iterate.pending > limits.loose
            && (round >= HASTY || !are_local(&changes, iterate.pending, floating, &active_set))
        {
            dense.complete_wake(limits.loose, &mut iterate)?;
            changes = corrections(&iterate, limits, &active_set, force_slack);
        }
        let count = changes.len();
        if iterate.is_solved {
            safeguard.restrict(&active_set, &mut changes);
        }
        let mut next = changed(&active_set, &changes);
        floating.anchor(&mut next, &iterate.increments)?;
        // A vertex that must hold the half again at once was let go by rounding alone.
        is_settled = count <= floating.rigid_modes.len() && next == active_set;
        if is_settled && iterate.is_solved {
            return optimum(active_set, iterate, limits, 1e-8 * scale.max(unit));
        } else if let (Some(goal), Body::Spectral(spectral)) = (goal, body) {
            let (dual, squared) = spectral.admissible(limits, &iterate.tractions)?;
            let bound = body.bound(&dual, squared, -1.0);
            let gap = iterate.squared / 2.0 + dissipation(limits, &iterate.increments) - bound;
            if goal.is_met(bound, gap) {
                return Ok(Slip {
                    active_set: next,
                    iterate: Iterate { dual, squared, ..iterate },
                    dissipation: None,
                    gap,
                });
            }
        } else if round == SUSPICIOUS && floating.unbalanced != [0.0; 2] {
            floating.check_collapse()?;
        }
        active_set = next;
    }
    Err(Stuck::Rounding)
}

fn changed(active_set: &[i8], changes: &[(usize, i8)]) -> Vec<i8> {
    let mut next = active_set.to_vec();
    changes.iter().for_each(|&(j, sign)| next[j] = sign);
    next
}

/// Whether the next round can do without the pending slips: there are changes, they stop short of those vertices, and the
/// half stays held.
fn are_local(changes: &[(usize, i8)], pending: usize, floating: &Floating<'_>, active_set: &[i8]) -> bool {
    changes.first().is_some_and(|&(first, _)| first > pending) && floating.is_held(&changed(active_set, changes))
}

/// Checks that the slipping vertices are at their limits.
fn optimum(active_set: Vec<i8>, mut iterate: Iterate, limits: &Limits, slack: f64) -> Result<Slip, Stuck> {
    let at_yield =
        |j: usize| active_set[j] == 0 || (iterate.tractions[j] - limits.traction(j, active_set[j])).abs() <= slack;
    if !(limits.loose..active_set.len()).all(at_yield) {
        return Err(Stuck::Rounding);
    } else if iterate.dual.is_empty() {
        iterate.dual = iterate.tractions.clone();
    }
    let slipping =
        (limits.loose..active_set.len()).map(|j| (limits.traction(j, active_set[j]) * iterate.increments[j]).abs());
    Ok(Slip { dissipation: Some(slipping.fold(0.0, |sum, part| sum + part)), active_set, iterate, gap: 0.0 })
}

fn dissipation(limits: &Limits, increments: &[f64]) -> f64 {
    let part =
        |(j, &d): (usize, &f64)| if d == 0.0 { 0.0 } else { limits.traction(j, if d > 0.0 { 1 } else { -1 }) * d };
    increments.iter().enumerate().skip(limits.loose).map(part).sum()
}

#[derive(Default)]
struct Safeguard {
    fewest: Option<usize>,
    seen: HashSet<Vec<i8>>,
    is_cycling: bool,
}

impl Safeguard {
    fn restrict(&mut self, active_set: &[i8], changes: &mut Vec<(usize, i8)>) {
        let is_progress = self.fewest.is_none_or(|fewest| changes.len() < fewest);
        self.is_cycling = !is_progress && (self.is_cycling || !self.seen.insert(active_set.to_vec()));
        self.fewest = if is_progress { Some(changes.len()) } else { self.fewest };
        changes.drain(..if self.is_cycling { changes.len() - 1 } else { 0 });
    }
}

/// The vertices that break the conditions, each with the sign that it should have.
fn corrections(iterate: &Iterate, limits: &Limits, active_set: &[i8], force_slack: f64) -> Vec<(usize, i8)> {
    let Iterate { increments, tractions, .. } = iterate;
    let first = limits.loose.max(iterate.pending);
    let slip_slack = TOLERANCE * largest(&increments[first..]);
    let vertices = active_set.iter().zip(increments).zip(tractions).zip(limits.up.iter().zip(&limits.down));
    let mut changes = Vec::new();
    for (j, (((&sign, increment), &traction), (up, down))) in vertices.enumerate().skip(first) {
        match sign {
            0 if traction > up + force_slack => changes.push((j, 1)),
            0 if -traction > down + force_slack => changes.push((j, -1)),
            _ if f64::from(sign) * increment < -slip_slack => changes.push((j, 0)),
            _ => {}
        }
    }
    changes
}

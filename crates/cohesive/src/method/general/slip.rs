//! The slip for one tip, by block principal pivoting. It is optimal when the traction obeys `−downⱼ ≤ rⱼ ≤ upⱼ`
//! everywhere, and is at the limit on the side of `dⱼ` wherever `dⱼ ≠ 0`.
//!
//! Each round fixes which vertices slip and which way, solves for that, and changes all that break the conditions. If
//! that ever comes back to an earlier choice, only the last one changes until fewer break them than ever before: that is
//! Júdice and Pires's safeguard, which ends for every positive definite matrix.

use std::collections::HashSet;

use super::attempt::{Attempt, Limits, largest};
use super::body::Body;
use super::coupling::Coupling;
use super::floating::{Collapse, Floating};
use crate::Error;

/// The conditions hold to this share of the tractions and slips that are compared.
const TOLERANCE: f64 = 1e-11;
/// Tractions below this share of the body's unit are not held to that.
const NOISE: f64 = 1e-3;
/// A slip below this share of the largest is rounding.
const STILL: f64 = 1e-9;
const ROUGH_ITERATIONS: usize = 3;
/// After so many rounds, it is worth solving each exactly, and asking whether there is an equilibrium at all.
const SUSPICIOUS: usize = 30;

pub(super) struct Slip {
    /// The direction of each vertex: −1, 0 or 1.
    pub(super) signs: Vec<i8>,
    pub(super) attempt: Attempt,
    /// It is `None` if the slip is not yet the optimal one. The `dual` is admissible all the same.
    pub(super) dissipation: Option<f64>,
}

impl Slip {
    /// How many vertices in a row, from the tip on, slip the same way. Where a load comes back to an earlier peak, the
    /// old zone is at its limit again, but does not move.
    pub(super) fn zone(&self, tip: usize, limits: &Limits) -> usize {
        let amounts = &self.attempt.amounts;
        let way = f64::from(self.signs[tip]);
        let least = STILL * largest(&amounts[limits.loose..]);
        amounts[tip..].iter().take_while(|&&amount| way * amount > least).count()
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

/// Pivots from these signs. A body that iterates starts from the slip of `attempt`, and may stop at a `goal`.
pub(super) fn solve(
    body: &Body,
    floating: &Floating<'_>,
    mut signs: Vec<i8>,
    mut attempt: Attempt,
    goal: Option<Goal>,
) -> Result<Slip, Stuck> {
    let limits = floating.limits;
    let size = signs.len();
    let unit = body.unit_traction()?;
    signs[..limits.loose].fill(1);
    (0..size).for_each(|j| signs[j] *= i8::from(limits.traction(j, signs[j]).is_finite()));
    floating.anchor(&mut signs, &vec![0.0; size])?;
    let mut safeguard = Safeguard::default();
    let mut is_settled = false;
    let mut coupling = Coupling::default();
    for round in 0..100 * size + 1000 {
        attempt = match body {
            Body::Dense(dense) => dense.attempt(limits, &signs, &mut coupling)?,
            Body::Spectral(spectral) => {
                // While vertices still change sides, a rough answer will do.
                let is_rough = round < SUSPICIOUS && (!is_settled || goal.is_some());
                // One iteration is often enough for a goal.
                let rough = if goal.is_some() { ROUGH_ITERATIONS.min(round + 1) } else { ROUGH_ITERATIONS };
                let slack = 0.1 * TOLERANCE * largest(&attempt.tractions).max(NOISE * unit);
                spectral.attempt(limits, &signs, attempt, if is_rough { rough } else { 200 }, slack)?
            }
        };
        let scale = largest(&attempt.tractions);
        let mut changes = corrections(&attempt, limits, &signs, TOLERANCE * scale.max(NOISE * unit));
        let count = changes.len();
        if attempt.is_solved {
            safeguard.restrict(&signs, &mut changes);
        }
        let mut next = signs.clone();
        changes.into_iter().for_each(|(j, sign)| next[j] = sign);
        floating.anchor(&mut next, &attempt.amounts)?;
        // A vertex that must hold the half again at once was let go by rounding alone.
        is_settled = count <= floating.motions.len() && next == signs;
        if is_settled && attempt.is_solved {
            return optimum(signs, attempt, limits, 1e-8 * scale.max(unit));
        } else if let (Some(goal), Body::Spectral(spectral)) = (goal, body) {
            let (dual, squared) = spectral.admissible(limits, &attempt.tractions)?;
            let bound = body.bound(&dual, squared, -1.0);
            let dissipation = dissipation(limits, &attempt.amounts);
            if bound > goal.enough || attempt.squared / 2.0 + dissipation - bound <= goal.accuracy {
                return Ok(Slip { signs: next, attempt: Attempt { dual, squared, ..attempt }, dissipation: None });
            }
        } else if round == SUSPICIOUS && floating.outside != [0.0; 2] {
            floating.check_collapse()?;
        }
        signs = next;
    }
    Err(Stuck::Rounding)
}

/// Checks that the slipping vertices are at their limits.
fn optimum(signs: Vec<i8>, mut attempt: Attempt, limits: &Limits, slack: f64) -> Result<Slip, Stuck> {
    let at_yield = |j: usize| signs[j] == 0 || (attempt.tractions[j] - limits.traction(j, signs[j])).abs() <= slack;
    if !(limits.loose..signs.len()).all(at_yield) {
        return Err(Stuck::Rounding);
    } else if attempt.dual.is_empty() {
        attempt.dual = attempt.tractions.clone();
    }
    let slipping = (limits.loose..signs.len()).map(|j| (limits.traction(j, signs[j]) * attempt.amounts[j]).abs());
    Ok(Slip { dissipation: Some(slipping.fold(0.0, |sum, part| sum + part)), signs, attempt })
}

fn dissipation(limits: &Limits, amounts: &[f64]) -> f64 {
    let part =
        |(j, &d): (usize, &f64)| if d == 0.0 { 0.0 } else { limits.traction(j, if d > 0.0 { 1 } else { -1 }) * d };
    amounts.iter().enumerate().skip(limits.loose).map(part).sum()
}

#[derive(Default)]
struct Safeguard {
    fewest: Option<usize>,
    seen: HashSet<Vec<i8>>,
    is_cycling: bool,
}

impl Safeguard {
    fn restrict(&mut self, signs: &[i8], changes: &mut Vec<(usize, i8)>) {
        let is_progress = self.fewest.is_none_or(|fewest| changes.len() < fewest);
        self.is_cycling = !is_progress && (self.is_cycling || !self.seen.insert(signs.to_vec()));
        self.fewest = if is_progress { Some(changes.len()) } else { self.fewest };
        changes.drain(..if self.is_cycling { changes.len() - 1 } else { 0 });
    }
}

/// The vertices that break the conditions, each with the sign that it should have.
fn corrections(attempt: &Attempt, limits: &Limits, signs: &[i8], force_slack: f64) -> Vec<(usize, i8)> {
    let Attempt { amounts, tractions, .. } = attempt;
    let slip_slack = TOLERANCE * largest(&amounts[limits.loose..]);
    let correction = |j: usize| match signs[j] {
        0 if tractions[j] > limits.up[j] + force_slack => Some((j, 1)),
        0 => (-tractions[j] > limits.down[j] + force_slack).then_some((j, -1)),
        sign => (f64::from(sign) * amounts[j] < -slip_slack).then_some((j, 0)),
    };
    (limits.loose..signs.len()).filter_map(correction).collect()
}

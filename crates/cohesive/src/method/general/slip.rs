//! The slip for one tip, by block principal pivoting. It is optimal when the traction obeys `−downⱼ ≤ rⱼ ≤ upⱼ`
//! everywhere, and is at the limit on the side of `dⱼ` wherever `dⱼ ≠ 0`.
//!
//! Each round fixes which vertices slip and which way, solves for that, and changes all that break the conditions. If
//! that ever comes back to an earlier choice, only the last one changes until fewer break them than ever before: that is
//! Júdice and Pires's safeguard, which ends for every positive definite matrix.

use std::collections::HashSet;

use super::attempt::{Attempt, Limits, largest};
use super::dense::Dense;
use super::floating::{Collapse, Floating};
use crate::Error;

/// The conditions hold to this share of the tractions and slips that are compared.
const TOLERANCE: f64 = 1e-11;
/// After so many rounds, it is worth asking whether there is an equilibrium at all.
const SUSPICIOUS: usize = 30;

pub(super) struct Slip {
    /// The direction of each vertex: −1, 0 or 1.
    pub(super) signs: Vec<i8>,
    pub(super) attempt: Attempt,
    pub(super) dissipation: f64,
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

pub(super) fn solve(body: &Dense, limits: &Limits, motions: &[Vec<f64>], mut signs: Vec<i8>) -> Result<Slip, Stuck> {
    let (floating, size) = (Floating { motions, outside: body.outside, limits }, signs.len());
    signs[..limits.loose].fill(1);
    (0..size).for_each(|j| signs[j] *= i8::from(limits.traction(j, signs[j]).is_finite()));
    floating.anchor(&mut signs, &vec![0.0; size])?;
    let (mut fewest, mut seen, mut cycling) = (usize::MAX, HashSet::new(), false);
    let unit = body.unit_traction()?;
    for round in 0..100 * size + 1000 {
        let attempt = body.attempt(limits, &signs)?;
        let scale = largest(&attempt.tractions);
        let mut changes = corrections(&attempt, limits, &signs, TOLERANCE * scale.max(1e-3 * unit));
        let count = changes.len();
        cycling = count >= fewest && (cycling || !seen.insert(signs.clone()));
        fewest = fewest.min(count);
        changes.drain(..if cycling { count - 1 } else { 0 });
        let mut next = signs.clone();
        changes.into_iter().for_each(|(j, sign)| next[j] = sign);
        floating.anchor(&mut next, &attempt.amounts)?;
        // A vertex that must hold the half again at once was let go by rounding alone.
        if next == signs && count <= motions.len() {
            let slipping =
                || (limits.loose..size).filter(|&j| signs[j] != 0).map(|j| (j, limits.traction(j, signs[j])));
            let at_yield = slipping().all(|(j, limit)| (attempt.tractions[j] - limit).abs() <= 1e-8 * scale.max(unit));
            let dissipation = slipping().fold(0.0, |sum, (j, limit)| sum + (limit * attempt.amounts[j]).abs());
            return if at_yield { Ok(Slip { signs, attempt, dissipation }) } else { Err(Stuck::Rounding) };
        } else if round == SUSPICIOUS && body.outside != [0.0; 2] {
            floating.check_collapse()?;
        }
        signs = next;
    }
    Err(Stuck::Rounding)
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

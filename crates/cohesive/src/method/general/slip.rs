//! The slip for one tip, by block principal pivoting. It is optimal when the traction `r = Lρ`, `ρ = y⁰ − Lᵀd`, obeys
//! `|rⱼ| ≤ fⱼ` everywhere and `rⱼ = fⱼ · sign dⱼ` wherever `dⱼ ≠ 0`.
//!
//! Each round fixes which vertices slip and which way, solves for that, and changes all that break the conditions. If
//! that ever comes back to an earlier choice, only the last one changes until fewer break them than ever before: that is
//! Júdice and Pires's safeguard, which ends for every positive definite matrix. All vectors here start at the tip.

use std::collections::HashSet;

use linsolve::{Cholesky, dot};

use super::attempt::{Attempt, attempt};
use super::trial::Trial;
use crate::Error;

/// The conditions hold to this share of the tractions and slips that are compared.
const TOLERANCE: f64 = 1e-11;

pub(super) struct Slip {
    tip: usize,
    /// The direction of each vertex: −1, 0 or 1.
    signs: Vec<i8>,
    /// `d`, up to the last vertex that slips.
    pub(super) amounts: Vec<f64>,
    /// `ρ`.
    pub(super) held: Vec<f64>,
    pub(super) squared: f64,
    pub(super) dissipation: f64,
}

/// `limits` is the yield force. The answer is `None` if rounding keeps the conditions from being met.
pub(super) fn solve(
    factor: &Cholesky,
    trial: &Trial,
    tip: usize,
    limits: &[f64],
    guess: Option<&Slip>,
) -> Result<Option<Slip>, Error> {
    let guessed = |j: usize| guess.map_or(0, |guess| guess.signs[(tip + j).saturating_sub(guess.tip)]);
    let mut signs: Vec<i8> = (0..limits.len()).map(|j| if limits[j].is_finite() { guessed(j) } else { 0 }).collect();
    let (mut fewest, mut seen, mut cycling) = (usize::MAX, HashSet::new(), false);
    for _ in 0..100 * limits.len() + 1000 {
        let Attempt { amounts, held, tractions } = attempt(factor, trial, tip, limits, &signs)?;
        let (slip_slack, force_slack) = (TOLERANCE * largest(&amounts), TOLERANCE * largest(&tractions));
        let correction = |j: usize| match signs[j] {
            0 => (tractions[j].abs() > limits[j] + force_slack).then_some((j, tractions[j].signum() as i8)),
            sign => (f64::from(sign) * amounts[j] < -slip_slack).then_some((j, 0)),
        };
        let mut changes: Vec<(usize, i8)> = (0..limits.len()).filter_map(correction).collect();
        if changes.is_empty() {
            let slipping = || (0..amounts.len()).filter(|&j| signs[j] != 0);
            let scale = largest(&tractions).max(largest(&trial.relative[tip..]) * factor.column(tip)[0]);
            let at_yield = slipping().all(|j| (tractions[j] - f64::from(signs[j]) * limits[j]).abs() <= 1e-8 * scale);
            let dissipation = slipping().fold(0.0, |sum, j| sum + limits[j] * amounts[j].abs());
            return Ok(at_yield.then(|| Slip { tip, signs, amounts, squared: dot(&held, &held), held, dissipation }));
        }
        cycling = changes.len() >= fewest && (cycling || !seen.insert(signs.clone()));
        fewest = fewest.min(changes.len());
        if cycling {
            changes.drain(..changes.len() - 1);
        }
        changes.into_iter().for_each(|(j, sign)| signs[j] = sign);
    }
    Ok(None)
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

//! The slip for one tip, by block principal pivoting. It is optimal when the traction `r = Lρ`, `ρ = y⁰ − Lᵀd`, obeys
//! `|rⱼ| ≤ fⱼ` everywhere and `rⱼ = fⱼ · sign dⱼ` wherever `dⱼ ≠ 0`.
//!
//! Each round fixes which vertices slip and which way, solves for that, and changes all that break the conditions. When
//! their number stops falling, only the last one changes: that is Júdice and Pires's safeguard, which ends for every
//! positive definite matrix. All vectors here start at the tip.

use linsolve::{Cholesky, axpy, dot};
use ndarray::Array2;

use super::trial::Trial;
use crate::Error;

/// The conditions hold to this share of the tractions and slips that are compared.
const TOLERANCE: f64 = 1e-11;
/// The rounds without progress before the safeguard takes over.
const PATIENCE: usize = 12;

pub(super) struct Slip {
    tip: usize,
    /// The direction of each vertex: −1, 0 or 1.
    signs: Vec<i8>,
    /// `d`, up to the last vertex that slips.
    pub(super) amounts: Vec<f64>,
    /// `ρ`.
    pub(super) held: Vec<f64>,
    pub(super) held_squared: f64,
    pub(super) dissipation: f64,
}

/// The solution for fixed directions.
struct Attempt {
    amounts: Vec<f64>,
    held: Vec<f64>,
    tractions: Vec<f64>,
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
    let (mut fewest, mut patience) = (usize::MAX, PATIENCE);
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
            return Ok(at_yield.then(|| Slip {
                tip,
                signs,
                amounts,
                held_squared: dot(&held, &held),
                held,
                dissipation,
            }));
        } else if changes.len() < fewest {
            (fewest, patience) = (changes.len(), PATIENCE);
        } else if patience > 0 {
            patience -= 1;
        } else {
            changes.drain(..changes.len() - 1);
        }
        changes.into_iter().for_each(|(j, sign)| signs[j] = sign);
    }
    Ok(None)
}

/// Vertices that slip in a row from the tip need only substitution with `L`. The others need a factor of their own.
fn attempt(factor: &Cholesky, trial: &Trial, tip: usize, limits: &[f64], signs: &[i8]) -> Result<Attempt, Error> {
    let relative = &trial.relative[tip..];
    let row = signs.iter().take_while(|&&sign| sign != 0).count();
    let others: Vec<usize> = (row..signs.len()).filter(|&j| signs[j] != 0).collect();
    let end = others.last().map_or(row, |last| last + 1);
    let at_yield = |j: usize| f64::from(signs[j]) * limits[j];

    let (mut amounts, mut held, mut tractions) = (vec![0.0; end], relative.to_vec(), vec![0.0; limits.len()]);
    for j in 0..row {
        let column = factor.column(tip + j);
        held[j] = (at_yield(j) - tractions[j]) / column[0];
        axpy(held[j], column, &mut tractions[j..]);
        amounts[j] = relative[j] - held[j];
    }
    trial.add_tractions(factor, tip + row, &mut tractions[row..]);

    if !others.is_empty() {
        let entry = |(column, i): (usize, usize)| {
            others[i].checked_sub(row + column).map_or(0.0, |below| factor.column(tip + row + column)[below])
        };
        let coupling = Array2::from_shape_fn((end - row, others.len()), entry);
        let stiffness = coupling.t().dot(&coupling);
        let own = Cholesky::new(others.len(), |i, j| stiffness[[j, i]])?;
        let mut solved: Vec<f64> = others.iter().map(|&j| tractions[j] - at_yield(j)).collect();
        own.forward(0, &mut solved)?;
        own.backward(0, &mut solved)?;
        others.iter().zip(solved).for_each(|(&j, amount)| amounts[j] = amount);
        for j in row..end {
            let relief = dot(factor.column(tip + j), &amounts[j..]);
            held[j] -= relief;
            axpy(-relief, factor.column(tip + j), &mut tractions[j..]);
        }
    }
    substitute_back(factor, tip, row, &mut amounts);
    Ok(Attempt { amounts, held, tractions })
}

/// Solves `Lᵀd = x` in place for the first `count` entries, given the rest of `d`. `x` starts at the vertex `first`.
pub(super) fn substitute_back(factor: &Cholesky, first: usize, count: usize, x: &mut [f64]) {
    for j in (0..count).rev() {
        let column = factor.column(first + j);
        x[j] = (x[j] - dot(&column[1..], &x[j + 1..])) / column[0];
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

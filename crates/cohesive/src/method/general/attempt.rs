//! The equilibrium when it is given which vertices slip, and which way. All vectors here start at the tip.
//!
//! Where the tractions are known in a row from the tip, substitution with `L` gives everything. Past the first vertex
//! that sticks, one small system is needed: for the slips, or for the tractions of the sticking vertices between them,
//! whichever costs less.

use linsolve::{Cholesky, axpy, dot};
use ndarray::{Array2, s};

use super::trial::Trial;
use crate::Error;

pub(super) struct Attempt {
    /// `d`, up to the last vertex that slips.
    pub(super) amounts: Vec<f64>,
    /// `ρ`.
    pub(super) held: Vec<f64>,
    pub(super) tractions: Vec<f64>,
}

pub(super) fn attempt(
    factor: &Cholesky,
    trial: &Trial,
    tip: usize,
    limits: &[f64],
    signs: &[i8],
) -> Result<Attempt, Error> {
    let relative = &trial.relative[tip..];
    let end = signs.iter().rposition(|&sign| sign != 0).map_or(0, |last| last + 1);
    let mut given: Vec<f64> =
        (0..end).map(|j| if signs[j] == 0 { 0.0 } else { f64::from(signs[j]) * limits[j] }).collect();
    let mut row = signs.iter().take_while(|&&sign| sign != 0).count();
    let (sticking, mut others): (Vec<usize>, Vec<usize>) = (row..end).partition(|&j| signs[j] == 0);
    if 2 * sticking.len() * (end - row + 2 * sticking.len()) < others.len().pow(2) {
        find_tractions(factor, tip, relative, &sticking, &mut given)?;
        (row, others) = (end, Vec::new());
    }

    let (mut amounts, mut held, mut tractions) = (vec![0.0; end], relative.to_vec(), vec![0.0; limits.len()]);
    for j in 0..row {
        let column = factor.column(tip + j);
        held[j] = (given[j] - tractions[j]) / column[0];
        axpy(held[j], column, &mut tractions[j..]);
        amounts[j] = relative[j] - held[j];
    }
    trial.add_tractions(factor, tip + row, &mut tractions[row..]);

    // The stiffness of the other slips is `BBᵀ`, where `B` has their rows of `L`.
    let entry = |(column, i): (usize, usize)| {
        others[i].checked_sub(row + column).map_or(0.0, |below| factor.column(tip + row + column)[below])
    };
    let coupling = Array2::from_shape_fn((end - row, others.len()), entry);
    let excess = others.iter().map(|&j| tractions[j] - given[j]).collect();
    let slips = solve_gram(&coupling, |i| others[i] + 1 - row, excess)?;
    others.iter().zip(slips).for_each(|(&j, amount)| amounts[j] = amount);
    for j in row..end {
        let relief = dot(factor.column(tip + j), &amounts[j..]);
        held[j] -= relief;
        axpy(-relief, factor.column(tip + j), &mut tractions[j..]);
    }
    substitute_back(factor, tip, row, &mut amounts);
    sticking.iter().for_each(|&j| amounts[j] = 0.0);
    Ok(Attempt { amounts, held, tractions })
}

/// Fills in the tractions `λ` that keep the sticking vertices from slipping. If `Z` has their columns of `L⁻¹`, and `ρ₀`
/// goes with `λ = 0`, then `ZᵀZ λ = Zᵀ(y⁰ − ρ₀)`.
fn find_tractions(
    factor: &Cholesky,
    tip: usize,
    relative: &[f64],
    sticking: &[usize],
    given: &mut [f64],
) -> Result<(), Error> {
    let (end, mut free) = (given.len(), given.to_vec());
    factor.forward(tip, &mut free)?;
    free.iter_mut().zip(relative).for_each(|(held, relative)| *held = relative - *held);
    // Both orders are reversed, so that the columns grow longer as `solve_gram` expects.
    let (mut responses, mut slips) = (Array2::zeros((end - sticking[0], sticking.len())), Vec::new());
    for (&j, mut response) in sticking.iter().rev().zip(responses.columns_mut()) {
        let mut column = vec![0.0; end - j];
        column[0] = 1.0;
        factor.forward(tip + j, &mut column)?;
        slips.push(dot(&column, &free[j..]));
        response.iter_mut().zip(column.iter().rev()).for_each(|(entry, value)| *entry = *value);
    }
    let tractions = solve_gram(&responses, |i| end - sticking[sticking.len() - 1 - i], slips)?;
    sticking.iter().rev().zip(tractions).for_each(|(&j, traction)| given[j] = traction);
    Ok(())
}

/// Solves `MᵀM x = rhs`. Column `i` of `M` is zero from row `length(i)` on, and the lengths increase.
fn solve_gram(matrix: &Array2<f64>, length: impl Fn(usize) -> usize, mut rhs: Vec<f64>) -> Result<Vec<f64>, Error> {
    const PANEL: usize = 64;
    let panel = |first: usize| {
        let last = rhs.len().min(first + PANEL);
        let rows = matrix.slice(s![..length(last - 1), first..]);
        rows.slice(s![.., ..last - first]).t().dot(&rows)
    };
    let panels: Vec<Array2<f64>> = (0..rhs.len()).step_by(PANEL).map(panel).collect();
    let factor = Cholesky::new(rhs.len(), |i, j| panels[j / PANEL][[j % PANEL, i - j / PANEL * PANEL]])?;
    factor.forward(0, &mut rhs)?;
    factor.backward(0, &mut rhs)?;
    Ok(rhs)
}

/// Solves `Lᵀd = x` in place for the first `count` entries, given the rest of `d`. `x` starts at the vertex `first`.
pub(super) fn substitute_back(factor: &Cholesky, first: usize, count: usize, x: &mut [f64]) {
    for j in (0..count).rev() {
        let column = factor.column(first + j);
        x[j] = (x[j] - dot(&column[1..], &x[j + 1..])) / column[0];
    }
}

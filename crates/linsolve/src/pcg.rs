//! Conjugate gradients, preconditioned by symmetric Gauss–Seidel: `M = (D + L) D⁻¹ (D + Lᵀ)`.
//!
//! The iteration stops when `‖r‖₂ / ‖b‖₂` and `‖D⁻¹r‖∞ / ‖D⁻¹b‖∞` are both within the tolerance. The first alone sees
//! only the rows of a large penalty.

use sprs::CsMat;

use crate::{Error, axpy, checks, dot};

/// The settings of preconditioned conjugate gradients.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pcg {
    tolerance: f64,
    max_iterations: Option<usize>,
}

/// A solution, with what it took.
#[derive(Debug, Clone, PartialEq)]
pub struct PcgSolution {
    values: Vec<f64>,
    iterations: usize,
    residual: f64,
}

impl PcgSolution {
    /// The solution.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The iterations done.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// The norm of the iteration's residual over that of the right-hand side.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

impl Default for Pcg {
    /// A relative residual of 10⁻¹³, within ten iterations per unknown.
    fn default() -> Self {
        Self { tolerance: 1e-13, max_iterations: None }
    }
}

impl Pcg {
    /// Stops at this relative residual, both as it is and with each row divided by its diagonal entry. Solving
    /// refuses a tolerance that is not positive.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Gives up after this many iterations.
    #[must_use]
    pub fn with_max_iterations(self, iterations: usize) -> Self {
        Self { max_iterations: Some(iterations), ..self }
    }

    /// Solves `Ax = rhs` from `x = 0`. Both triangles of the matrix must be stored.
    pub fn solve(&self, matrix: &CsMat<f64>, rhs: &[f64]) -> Result<PcgSolution, Error> {
        self.solve_from(matrix, rhs, &vec![0.0; rhs.len()])
    }

    /// Solves `Ax = rhs` from a first guess, such as the last time step's solution. The tolerance is still relative
    /// to `rhs`, and a guess that is worse than zero is not used.
    pub fn solve_from(&self, matrix: &CsMat<f64>, rhs: &[f64], guess: &[f64]) -> Result<PcgSolution, Error> {
        if self.tolerance.is_nan() || self.tolerance <= 0.0 {
            return Err(Error::Tolerance { tolerance: self.tolerance });
        }
        let diagonal = checks::symmetric(matrix)?;
        let size = diagonal.len();
        checks::rhs(size, rhs)?;
        checks::rhs(size, guess).map_err(|error| match error {
            Error::RhsNotFinite { row } => Error::GuessNotFinite { row },
            other => other,
        })?;
        diagonal.iter().enumerate().try_for_each(|(row, &entry)| checks::pivot(row, entry, entry, 1))?;
        let mut values = vec![0.0; size];
        // At unit size the squares of the residual neither overflow nor vanish.
        let scale = rhs.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        if scale == 0.0 {
            return Ok(PcgSolution { values, iterations: 0, residual: 0.0 });
        }
        let rows: Vec<_> = matrix.outer_iterator().map(|row| row.into_raw_storage()).collect();
        let mut remainder: Vec<f64> = rhs.iter().map(|entry| entry / scale).collect();
        let start = norms(&remainder, &diagonal);
        let relative = |remainder: &[f64]| {
            let now = norms(remainder, &diagonal);
            [now[0] / start[0], now[1] / start[1]]
        };
        let left: Vec<f64> = rows.iter().zip(rhs).map(|(row, entry)| (entry - row_times(row, guess)) / scale).collect();
        if relative(&left).iter().all(|&residual| residual <= 1.0) {
            (values, remainder) = (guess.to_vec(), left);
        }
        let mut direction = vec![0.0; size];
        let mut previous = 1.0;
        let mut residuals = relative(&remainder);
        let limit = self.max_iterations.unwrap_or(10 * size + 10);
        let mut iteration = 0;
        while !residuals.iter().all(|&residual| residual <= self.tolerance) {
            if iteration == limit {
                return Err(Error::NotConverged { iterations: limit, residual: residuals[0].max(residuals[1]) });
            }
            iteration += 1;
            let mut next = precondition(&rows, &diagonal, &remainder);
            let alignment = dot(&remainder, &next);
            axpy(alignment / previous, &direction, &mut next);
            (direction, previous) = (next, alignment);

            let image: Vec<f64> = rows.iter().map(|row| row_times(row, &direction)).collect();
            let curvature = dot(&direction, &image);
            let diagonal_part: f64 = direction.iter().zip(&diagonal).map(|(p, d)| d * p * p).sum();
            if curvature.is_nan() || curvature <= 4.0 * f64::EPSILON * diagonal_part {
                let row = (0..size).max_by(|&i, &j| direction[i].abs().total_cmp(&direction[j].abs())).unwrap_or(0);
                return Err(Error::Breakdown { iteration, row });
            }
            axpy(scale * alignment / curvature, &direction, &mut values);
            axpy(-alignment / curvature, &image, &mut remainder);
            residuals = relative(&remainder);
        }
        Ok(PcgSolution { values: checks::solution(values)?, iterations: iteration, residual: residuals[0] })
    }
}

/// `‖r‖₂` and `‖D⁻¹r‖∞`.
fn norms(residual: &[f64], diagonal: &[f64]) -> [f64; 2] {
    let largest = residual.iter().zip(diagonal).fold(0.0, |largest, (r, d)| (r / d).abs().max(largest));
    [dot(residual, residual).sqrt(), largest]
}

type Row<'a> = (&'a [usize], &'a [f64]);

fn row_times((columns, entries): &Row<'_>, x: &[f64]) -> f64 {
    columns.iter().zip(*entries).map(|(&column, entry)| entry * x[column]).sum()
}

/// One Gauss–Seidel sweep down and one up, from zero.
fn precondition(rows: &[Row<'_>], diagonal: &[f64], residual: &[f64]) -> Vec<f64> {
    let mut z = vec![0.0; rows.len()];
    for i in (0..rows.len()).chain((0..rows.len()).rev()) {
        z[i] += (residual[i] - row_times(&rows[i], &z)) / diagonal[i];
    }
    z
}

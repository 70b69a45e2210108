//! Conjugate gradients, preconditioned by symmetric Gauss–Seidel: `M = (D + L) D⁻¹ (D + Lᵀ)`.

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
    /// Stops at this relative residual.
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
        let diagonal = checks::symmetric(matrix)?;
        let size = diagonal.len();
        checks::rhs(size, rhs)?;
        diagonal.iter().enumerate().try_for_each(|(row, &entry)| checks::pivot(row, entry, entry, 1))?;
        let mut values = vec![0.0; size];
        // At unit size the squares of the residual neither overflow nor vanish.
        let scale = rhs.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        if scale == 0.0 {
            return Ok(PcgSolution { values, iterations: 0, residual: 0.0 });
        }
        let rows: Vec<_> = matrix.outer_iterator().map(|row| row.into_raw_storage()).collect();
        let mut remainder: Vec<f64> = rhs.iter().map(|entry| entry / scale).collect();
        let start = dot(&remainder, &remainder).sqrt();
        let (mut direction, mut previous, mut residual) = (vec![0.0; size], 1.0, 1.0);
        let limit = self.max_iterations.unwrap_or(10 * size + 10);
        for iteration in 1..=limit {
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
            residual = dot(&remainder, &remainder).sqrt() / start;
            if residual <= self.tolerance {
                return Ok(PcgSolution { values, iterations: iteration, residual });
            }
        }
        Err(Error::NotConverged { iterations: limit, residual })
    }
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

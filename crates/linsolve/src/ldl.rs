//! `PAPᵀ = LDLᵀ` by `sprs-ldl`, with the checks that it leaves to its caller.

use sprs::errors::LinalgError;
use sprs::{CsMat, PermOwned, SymmetryCheck};
use sprs_ldl::LdlNumeric;

use crate::{Error, checks, ordering, singular};

/// The sparse LDLᵀ factor of a symmetric positive definite matrix.
///
/// ```
/// let a = linsolve::sprs::CsMat::new((2, 2), vec![0, 2, 4], vec![0, 1, 0, 1], vec![2.0, 1.0, 1.0, 2.0]);
/// assert_eq!(linsolve::Ldl::new(&a)?.solve(&[3.0, 3.0])?, [1.0, 1.0]);
/// # Ok::<(), linsolve::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Ldl {
    diagonal: Vec<f64>,
    /// `None` below size 2, which `sprs-ldl` does not take.
    factor: Option<LdlNumeric<f64, usize>>,
}

impl Ldl {
    /// Factors the matrix. Both of its triangles must be stored.
    pub fn new(matrix: &CsMat<f64>) -> Result<Self, Error> {
        let diagonal = checks::symmetric(matrix)?;
        let size = diagonal.len();
        if size < 2 {
            diagonal.iter().try_for_each(|&entry| checks::pivot(0, entry, entry, 1))?;
            return Ok(Self { diagonal, factor: None });
        }
        let order = ordering::minimum_degree(matrix, |_| true)?;
        let factor =
            LdlNumeric::new_perm(matrix.view(), PermOwned::new(order.clone()), SymmetryCheck::DontCheckSymmetry)
                .map_err(|error| match error {
                    LinalgError::SingularMatrix(pivot) => Error::Singular { row: order[pivot.index] },
                    _ => Error::NotSquare { rows: size, columns: matrix.cols() },
                })?;
        order.iter().zip(factor.d()).try_for_each(|(&row, &pivot)| checks::pivot(row, pivot, diagonal[row], size))?;
        singular::check(&diagonal, |rhs| factor.solve(&rhs))?;
        Ok(Self { diagonal, factor: Some(factor) })
    }

    /// Solves `Ax = rhs`.
    pub fn solve(&self, rhs: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.diagonal.len(), rhs)?;
        checks::solution(match &self.factor {
            Some(factor) => factor.solve(rhs),
            None => rhs.iter().zip(&self.diagonal).map(|(right, pivot)| right / pivot).collect(),
        })
    }
}

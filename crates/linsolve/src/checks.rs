//! What every solver asks of its matrix, its right-hand side and its pivots.

use sprs::CsMat;

use crate::Error;

/// Checks that the matrix is square, finite and symmetric to rounding, and gives its diagonal.
pub(crate) fn symmetric(matrix: &CsMat<f64>) -> Result<Vec<f64>, Error> {
    let (rows, columns) = matrix.shape();
    if rows != columns {
        return Err(Error::NotSquare { rows, columns });
    }
    if let Some((_, (row, column))) = matrix.iter().find(|(entry, _)| !entry.is_finite()) {
        return Err(Error::NotFinite { row, column });
    }
    let at = |row: usize, column: usize| matrix.get(row, column).copied().unwrap_or(0.0);
    let diagonal: Vec<f64> = (0..rows).map(|i| at(i, i)).collect();
    for (&entry, (row, column)) in matrix {
        let mirrored = at(column, row);
        let size = entry.abs().max(diagonal[row].abs().sqrt() * diagonal[column].abs().sqrt());
        if (entry - mirrored).abs() > 64.0 * f64::EPSILON * size {
            return Err(Error::Unsymmetric { row, column, entry, mirrored });
        }
    }
    Ok(diagonal)
}

pub(crate) fn rhs(size: usize, rhs: &[f64]) -> Result<(), Error> {
    if rhs.len() != size {
        return Err(Error::Length { size, found: rhs.len() });
    }
    rhs.iter().position(|entry| !entry.is_finite()).map_or(Ok(()), |row| Err(Error::RhsNotFinite { row }))
}

pub(crate) fn solution(values: Vec<f64>) -> Result<Vec<f64>, Error> {
    values.iter().position(|value| !value.is_finite()).map_or(Ok(values), |row| Err(Error::Overflow { row }))
}

/// A pivot is what elimination leaves of a diagonal entry, so it is zero if it is within that entry's rounding.
pub(crate) fn pivot(row: usize, pivot: f64, diagonal: f64, size: usize) -> Result<(), Error> {
    let rounding = 4.0 * size as f64 * f64::EPSILON * diagonal.abs();
    if pivot > rounding {
        Ok(())
    } else if pivot >= -rounding {
        Err(Error::Singular { row })
    } else {
        Err(Error::Indefinite { row })
    }
}

/// `length` zeros, or an error where `vec!` would abort.
pub(crate) fn zeros(length: usize, size: usize) -> Result<Vec<f64>, Error> {
    let mut zeros = Vec::new();
    zeros.try_reserve_exact(length).map_err(|_| Error::OutOfMemory { size })?;
    zeros.resize(length, 0.0);
    Ok(zeros)
}

//! Whether a factored matrix is singular to rounding: the least eigenvalue of `H = D^(−½) A D^(−½)` is no greater than
//! the rounding of its unit diagonal.
//!
//! The pivots alone do not show this. A pivot carries the rounding of all rows that went into it, and theirs may be
//! far larger than its own. One step of inverse iteration, `x = H⁻¹b`, gives `λ ≤ xᵀb / xᵀx`. That is sharp when `λ` is
//! far below the other eigenvalues, and as an upper bound it never condemns a sound matrix.

use crate::{Error, dot};

const LEAST_EIGENVALUE: f64 = 2.0 * f64::EPSILON;

/// Whether `det H`, the product of the pivots over the diagonal, settles it. The trace of `H` is its size, so the
/// other eigenvalues' product is below e.
pub(crate) fn is_ruled_out(determinant: f64) -> bool {
    determinant > std::f64::consts::E * LEAST_EIGENVALUE
}

/// Refuses a singular matrix, by one call of `solve`.
pub(crate) fn check(diagonal: &[f64], solve: impl FnOnce(Vec<f64>) -> Vec<f64>) -> Result<(), Error> {
    let roots: Vec<f64> = diagonal.iter().map(|entry| entry.sqrt()).collect();
    // Positive, like the null vector of a Laplacian, and irregular, so that no symmetry hides another.
    let start: Vec<f64> = (1..=roots.len() as u64)
        .map(|i| 0.5 + (i.wrapping_mul(i).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as f64 / 65536.0)
        .collect();
    let mut x = solve(start.iter().zip(&roots).map(|(b, root)| b * root).collect());
    x.iter_mut().zip(&roots).for_each(|(x, root)| *x *= root);
    if dot(&x, &start) > LEAST_EIGENVALUE * dot(&x, &x) {
        return Ok(());
    }
    (0..x.len()).max_by(|&i, &j| x[i].abs().total_cmp(&x[j].abs())).map_or(Ok(()), |row| Err(Error::Singular { row }))
}

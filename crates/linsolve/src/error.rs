//! Why a system cannot be solved.

/// Why a system cannot be solved. Rows and columns count from 0, in the caller's order.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The matrix is not square.
    #[error("the matrix is {rows} × {columns}, not square")]
    NotSquare {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },
    /// A vector does not fit the matrix.
    #[error("a vector of {found} entries does not fit a matrix of size {size}")]
    Length {
        /// The matrix's size.
        size: usize,
        /// The vector's length.
        found: usize,
    },
    /// An index is outside the matrix, or is given twice.
    #[error("index {index} is repeated or outside the matrix")]
    Index {
        /// The index.
        index: usize,
    },
    /// An entry of the matrix is infinite or not a number.
    #[error("entry ({row}, {column}) of the matrix is not finite")]
    NotFinite {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
    },
    /// An entry of the right-hand side is infinite or not a number.
    #[error("entry {row} of the right-hand side is not finite")]
    RhsNotFinite {
        /// Its row.
        row: usize,
    },
    /// An entry differs from its mirror image by more than rounding.
    #[error("the matrix is not symmetric: entry ({row}, {column}) is {entry}, and its mirror image {mirrored}")]
    Unsymmetric {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// The entry.
        entry: f64,
        /// The entry with row and column exchanged.
        mirrored: f64,
    },
    /// A pivot is zero to the rounding of the rows that went into it.
    #[error("the matrix is singular: the pivot of row {row} is zero to rounding")]
    Singular {
        /// The pivot's row.
        row: usize,
    },
    /// A pivot is negative. [`Cholesky`](crate::Cholesky) and [`Condensed`](crate::Condensed) stop before they see
    /// its size, so for them it may also be zero.
    #[error("the matrix is not positive definite: the pivot of row {row} is not positive")]
    Indefinite {
        /// The pivot's row.
        row: usize,
    },
    /// Conjugate gradients met a direction of no positive curvature.
    #[error("the matrix is singular or indefinite: iteration {iteration} found no curvature, mostly along row {row}")]
    Breakdown {
        /// The iteration.
        iteration: usize,
        /// The direction's largest entry.
        row: usize,
    },
    /// Conjugate gradients ran out of iterations.
    #[error("no convergence in {iterations} iterations: the relative residual is {residual:e}")]
    NotConverged {
        /// The iterations done.
        iterations: usize,
        /// The residual's norm over the right-hand side's, in whichever of the two norms that is larger.
        residual: f64,
    },
    /// The factor does not fit in memory.
    #[error("the factor of a matrix of size {size} does not fit in memory")]
    OutOfMemory {
        /// The matrix's size.
        size: usize,
    },
    /// The tolerance of conjugate gradients can never be met.
    #[error("the tolerance must be positive, not {tolerance}; the default is 1e-13")]
    Tolerance {
        /// The tolerance that was given.
        tolerance: f64,
    },
    /// An entry of the first guess is infinite or not a number.
    #[error("entry {row} of the first guess is not finite")]
    GuessNotFinite {
        /// Its row.
        row: usize,
    },
    /// The solution is beyond the range of `f64`.
    #[error("entry {row} of the solution overflows; scale the right-hand side down")]
    Overflow {
        /// Its row.
        row: usize,
    },
}

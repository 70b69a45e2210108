//! Arguments that do not fit each other.

/// Arguments that do not fit each other.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A vector or matrix has the wrong size.
    #[error("expected {expected} values, got {found}")]
    Length {
        /// The size that fits.
        expected: usize,
        /// The size that was given.
        found: usize,
    },
    /// An index refers to a vertex that does not exist.
    #[error("there is no vertex {vertex}: there are {count}")]
    MissingVertex {
        /// The index that was given.
        vertex: usize,
        /// The number of vertices.
        count: usize,
    },
    /// A cell is in antiplane shear, in a solid that moves in its plane.
    #[error("cell {cell} is in antiplane shear, but the solid moves in its plane")]
    Antiplane {
        /// The cell's index.
        cell: usize,
    },
    /// A grid has more cells along x than its modes can be listed for.
    #[error("{cells} cells along x are too many; the limit is {limit}")]
    TooManyModes {
        /// The cells along x.
        cells: usize,
        /// The most there may be.
        limit: usize,
    },
}

pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::Length { expected, found }) }
}

pub(crate) fn check_vertices(vertices: &[usize], count: usize) -> Result<(), Error> {
    vertices.iter().find(|&&v| v >= count).map_or(Ok(()), |&vertex| Err(Error::MissingVertex { vertex, count }))
}

//! Why a grid or a mesh cannot be built.

/// Why a grid or a mesh cannot be built.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A side of the rectangle is not a positive, finite number.
    #[error("the grid's sides must be positive and finite, not {length} and {height}")]
    Sides {
        /// The side along x.
        length: f64,
        /// The side along y.
        height: f64,
    },
    /// There is no cell.
    #[error("a mesh needs at least one cell")]
    Empty,
    /// The grid's cells cannot be listed in this machine's memory.
    #[error("{} × {} cells are too many to list; use fewer", cells[0], cells[1])]
    TooLarge {
        /// The cell counts along x and y.
        cells: [usize; 2],
    },
    /// A coordinate is infinite or not a number.
    #[error("vertex {vertex} has a coordinate that is not finite")]
    Coordinate {
        /// The vertex's index.
        vertex: usize,
    },
    /// A cell or a boundary refers to a vertex that does not exist.
    #[error("there is no vertex {vertex}: the mesh has {count}")]
    MissingVertex {
        /// The index that was given.
        vertex: usize,
        /// The number of vertices.
        count: usize,
    },
    /// A cell is twisted, concave or flat, so its Jacobian is not positive throughout.
    #[error("cell {cell} is tangled: it is twisted, concave or has no area")]
    Tangled {
        /// The cell's index.
        cell: usize,
    },
    /// Two cells lie on the same side of an edge that they share.
    #[error("cells {} and {} overlap", cells[0], cells[1])]
    Overlap {
        /// The cells' indices.
        cells: [usize; 2],
    },
}

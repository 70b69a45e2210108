//! Why a grid or a mesh cannot be built.

use crate::shape::{FINEST, MAX_CELLS};
use crate::{Edge, Point};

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
    /// A beam's span does not fit its depth or its length.
    #[error(
        "a span of {span} does not fit a bar {length} long and {width} deep; the span must be at least half the depth, \
         and the length at least the span and a tenth of the depth, which the rollers take, and at most 1000 depths"
    )]
    Span {
        /// The depth.
        width: f64,
        /// The span.
        span: f64,
        /// The length.
        length: f64,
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
    /// Two cells cover the same ground.
    #[error("cells {} and {} overlap. Cut one part out of the other, and mesh them together", cells[0], cells[1])]
    Overlap {
        /// The cells' indices.
        cells: [usize; 2],
    },
    /// A vertex lies inside an edge of a cell of which it is no corner, so the body is torn there.
    #[error(
        "vertex {vertex}, at ({}, {}), is a hanging node: it lies inside an edge of cell {cell}. \
         Split that cell there too", point[0], point[1]
    )]
    Hanging {
        /// The vertex's index.
        vertex: usize,
        /// Where it is.
        point: Point,
        /// The index of the cell on whose edge it lies.
        cell: usize,
    },
    /// A boundary lists two vertices that no edge joins.
    #[error("no cell has an edge from vertex {} to vertex {}. List neighbouring corners of cells", edge[0], edge[1])]
    MissingEdge {
        /// The pair that was given.
        edge: Edge,
    },
    /// A region refers to a cell that does not exist.
    #[error("there is no cell {cell}: the mesh has {count}")]
    MissingCell {
        /// The index that was given.
        cell: usize,
        /// The number of cells.
        count: usize,
    },
    /// A shape's tip is not on its path, or is apart from an end by no more than rounding.
    #[error(
        "the tip, x = {tip}, must lie on the path from {left} to {right}: at an end, or {:e} of its length from both",
        FINEST
    )]
    Tip {
        /// The x that was given.
        tip: f64,
        /// Where the path begins.
        left: f64,
        /// Where it ends.
        right: f64,
    },
    /// The size of a shape's cells is not a usable length.
    #[error(
        "the cell size at x = {x} is {size:?}. It must be positive and finite, and at least {:e} of the path's length",
        FINEST
    )]
    Size {
        /// Where it was read.
        x: f64,
        /// The size there.
        size: f64,
    },
    /// A shape would have too many cells on its path.
    #[error("the path would have more than {} cells. Use a larger size, or a small one only near the tip", MAX_CELLS)]
    PathCells,
}

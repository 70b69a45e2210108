#![doc = include_str!("../README.md")]

mod cell;
mod conformity;
mod edges;
mod error;
pub mod gmsh;
mod grid;
mod group;
mod plane;
mod refine;
mod shape;
mod unstructured;

pub use cell::Cell;
pub use error::Error;
pub use grid::Grid;
pub use group::{Boundary, Region};
pub use shape::Shape;
pub use unstructured::Mesh;

/// The coordinates `[x, y]`.
pub type Point = [f64; 2];

/// The indices of an edge's two vertices.
pub type Edge = [usize; 2];

#![doc = include_str!("../README.md")]

mod assembly;
mod constrained;
mod elasticity;
mod element;
mod error;
mod interpolation;
mod modes;
mod norms;
mod quadrature;
mod transform;

pub use assembly::{boundary_load, mass, source_load, stiffness};
pub use constrained::Constrained;
pub use elasticity::{Plane, elastic_stiffness, elastic_stresses};
pub use error::Error;
pub use interpolation::{BoundaryValues, Interpolation};
pub use modes::GridModes;
pub use norms::{gradients, h1_error, l2_error};
pub use quadrature::gauss_legendre;

/// The meshes in this crate's signatures.
pub use mesh;
/// The sparse matrices in this crate's signatures.
pub use sprs;

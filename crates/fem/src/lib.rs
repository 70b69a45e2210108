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
mod solid;
mod transform;

pub use assembly::{boundary_load, mass, source_load, stiffness};
pub use constrained::Constrained;
pub use elasticity::{Elasticity, Plane};
pub use error::Error;
pub use interpolation::{BoundaryValues, Interpolation};
pub use modes::GridModes;
pub use norms::{gradients, h1_error, l2_error};
pub use quadrature::gauss_legendre;
pub use solid::{elastic_stiffness, elastic_stresses, solid_stiffness, solid_stresses};

/// The meshes in this crate's signatures.
pub use mesh;
/// The sparse matrices in this crate's signatures.
pub use sprs;

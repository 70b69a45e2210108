#![doc = include_str!("../README.md")]

mod checks;
mod cholesky;
mod condensed;
mod error;
mod kernels;
#[cfg(feature = "ldl")]
mod ldl;
mod levinson;
mod ordering;
mod pcg;
mod singular;

pub use cholesky::Cholesky;
pub use condensed::Condensed;
pub use error::Error;
pub use kernels::{axpy, dot};
#[cfg(feature = "ldl")]
pub use ldl::Ldl;
pub use levinson::Levinson;
pub use pcg::{Pcg, PcgSolution};

/// The sparse matrices in this crate's signatures.
pub use sprs;

#![doc = include_str!("../README.md")]

mod condense;
mod error;
mod evolve;
mod method;
mod problem;

pub use error::Error;
pub use evolve::Evolution;
pub use evolve::batch::evolve_together;
pub use evolve::deferred::Deferred;
pub use evolve::field::{Field, Trace};
pub use evolve::plan::Plan;
pub use evolve::state::{Corner, Jump, State};
pub use fem::{Interpolation, Plane};
pub use mesh;
pub use problem::Problem;
pub use problem::choice::{Growth, LinearSolver, Method};
pub use problem::fixture::{Direction, Support};
pub use problem::law::rate::Rate;
pub use problem::law::softening::Softening;
pub use problem::load::Load;
pub use problem::material::Material;
pub use problem::specimen::Specimen;
pub use problem::steps::Steps;

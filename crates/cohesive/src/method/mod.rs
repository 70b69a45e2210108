//! The ways to find `F(s)` and its equilibrium, and the search over `s`. No method knows of time steps.
//!
//! What a method gives the time loop: the energy over the tips, and the equilibrium for one of them.

pub(crate) mod exact;
pub(crate) mod front;
pub(crate) mod general;
pub(crate) mod literal;
pub(crate) mod root;
pub(crate) mod search;

use std::sync::Arc;

use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::condense::traction::Traction;
use search::Landscape;

/// The measures of a state. From a solver they are those of the upper half per unit modulus, and the dissipations and
/// the work are the increments of one step.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Measures {
    pub(crate) tip: f64,
    pub(crate) front: f64,
    pub(crate) opening: f64,
    pub(crate) elastic: f64,
    pub(crate) force: f64,
    pub(crate) plastic: f64,
    pub(crate) fracture: f64,
    pub(crate) work: f64,
    /// The x of the vertex after those that slip in a row from the tip, if the method can tell that from the front.
    pub(crate) slipping: Option<f64>,
    /// With a pin.
    pub(crate) stroke: Option<f64>,
    pub(crate) intensity: Option<f64>,
    /// In mode I.
    pub(crate) mouth: Option<f64>,
    pub(crate) contact: Option<f64>,
}

impl Measures {
    /// The elastic energy and the force that go with a traction. `unit` is `Lᵀ1`.
    fn of(traction: &Traction, load: &ReducedLoad, unit: &[f64]) -> Self {
        Self { elastic: traction.elastic(load), force: traction.force(load, unit), ..Self::default() }
    }
}

/// An equilibrium that the next step starts from.
pub(crate) struct Equilibrium<M> {
    pub(crate) load: Arc<ReducedLoad>,
    /// For the upper half, per unit modulus. The dissipations and the work count from `t = 0`.
    pub(crate) measures: Measures,
    pub(crate) memory: M,
}

pub(crate) trait Solver: Send + Sized {
    /// What the method remembers of an equilibrium.
    type Memory: Send + Sync;
    /// Whether it holds only while the load grows, as the paper assumes.
    const NEEDS_HYPOTHESES: bool = true;

    /// The state with no trace at all, and the crack ending at `tip`.
    fn start(&mut self, load: &ReducedLoad, tip: f64) -> Result<(Measures, Self::Memory), Error>;

    /// The energy of each tip, for the step from `past` to `load`.
    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Self::Memory>) -> impl Landscape + 'a;

    /// Takes that step with the crack ending at `tip`. The dissipations and the work are the step's own.
    fn settle(
        &mut self,
        load: &ReducedLoad,
        past: &Equilibrium<Self::Memory>,
        tip: f64,
    ) -> Result<(Measures, Self::Memory), Error>;

    /// The trace at the points of the path, given the values `w` of the load then.
    fn trace(&self, state: &Equilibrium<Self::Memory>, w: &[f64]) -> Result<Vec<f64>, Error>;

    /// A copy to make pictures with, if using this solver could change the last digits of later steps.
    fn spare(&self) -> Option<Self> {
        None
    }
}

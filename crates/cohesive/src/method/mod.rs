//! The ways to find `F(s)` and its equilibrium, and the search over `s`. No method knows of time steps.
//!
//! What a method gives the time loop: the energy over the tips, and the equilibrium for one of them.

pub(crate) mod exact;
pub(crate) mod front;
pub(crate) mod general;
pub(crate) mod literal;
pub(crate) mod root;
pub(crate) mod search;
pub(crate) mod softening;

use std::sync::Arc;

use crate::Error;
use crate::condense::body::Openings;
use crate::condense::compliance::Compliances;
use crate::condense::reduced::ReducedLoad;
use crate::condense::traction::Traction;
use search::Landscape;

/// What an equilibrium measures, for the upper half and per unit modulus.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Measures {
    pub(crate) tip: f64,
    pub(crate) front: f64,
    pub(crate) opening: f64,
    pub(crate) elastic: f64,
    pub(crate) force: f64,
    /// The x of the vertex after those that slip in a row from the tip, if the method can tell that from the front.
    pub(crate) slipping: Option<f64>,
    /// With a pin.
    pub(crate) stroke: Option<f64>,
    pub(crate) intensity: Option<f64>,
    /// In mode I.
    pub(crate) openings: Option<Openings>,
    pub(crate) contact: Option<f64>,
}

impl Measures {
    /// The elastic energy and the force that go with a traction. `unit` is `Lᵀ1`.
    fn of(traction: &Traction, load: &ReducedLoad, unit: &[f64]) -> Self {
        Self { elastic: traction.elastic(load), force: traction.force(load, unit), ..Self::default() }
    }
}

/// The energies that one step adds, for the upper half and per unit modulus.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Increments {
    pub(crate) plastic: f64,
    pub(crate) fracture: f64,
    pub(crate) work: f64,
}

/// What has gathered since `t = 0`, for the upper half and per unit modulus.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) plastic: f64,
    pub(crate) fracture: f64,
    pub(crate) work: f64,
    pub(crate) largest_stroke: f64,
}

impl Totals {
    /// The totals after a step that ends with these measures.
    pub(crate) fn after(self, step: Increments, measures: &Measures) -> Self {
        Self {
            plastic: self.plastic + step.plastic,
            fracture: self.fracture + step.fracture,
            work: self.work + step.work,
            largest_stroke: self.largest_stroke.max(measures.stroke.unwrap_or(0.0)),
        }
    }
}

/// The outcome of a step.
pub(crate) struct Settled<M> {
    pub(crate) measures: Measures,
    /// The work is by the trapezoidal rule.
    pub(crate) increments: Increments,
    pub(crate) memory: M,
}

/// An equilibrium that the next step starts from.
pub(crate) struct Equilibrium<M> {
    pub(crate) load: Arc<ReducedLoad>,
    pub(crate) measures: Measures,
    pub(crate) totals: Totals,
    pub(crate) memory: M,
}

pub(crate) trait Solver: Send + Sync + Sized + 'static {
    /// What the method remembers of an equilibrium.
    type Memory: Clone + Send + Sync;
    /// Whether it holds only while the load grows, as the paper assumes.
    const NEEDS_HYPOTHESES: bool = true;
    /// Whether it starts from its earlier solutions, so that solving for a picture could change the last digits of later
    /// steps.
    const STARTS_WARM: bool = false;

    /// A solver of the same problem that has solved nothing yet.
    fn fresh(&self) -> Self;

    /// The state with no trace at all, and the crack ending at `tip`.
    fn start(&mut self, load: &ReducedLoad, tip: f64) -> Result<(Measures, Self::Memory), Error>;

    /// The energy of each tip, for the step from `past` to `load`.
    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Self::Memory>) -> impl Landscape + 'a;

    /// Takes that step with the crack ending at `tip`.
    fn settle(
        &mut self,
        load: &ReducedLoad,
        past: &Equilibrium<Self::Memory>,
        tip: f64,
    ) -> Result<Settled<Self::Memory>, Error>;

    /// The trace at the points of the path, given the values `w` of the load then.
    fn trace(&self, state: &Equilibrium<Self::Memory>, w: &[f64]) -> Result<Vec<f64>, Error>;

    /// Those of the elastic specimen, if it has a pin.
    fn compliances(&self) -> Option<Arc<Compliances>> {
        None
    }

    /// A copy of a memory that need serve only [`landscape`](Self::landscape) and [`trace`](Self::trace).
    fn pared(memory: &Self::Memory) -> Self::Memory {
        memory.clone()
    }
}

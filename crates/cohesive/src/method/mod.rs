//! What a method gives the time loop: the energy over the tips, and the equilibrium for one of them.

pub(crate) mod exact;
pub(crate) mod front;
pub(crate) mod general;
pub(crate) mod literal;
pub(crate) mod root;
pub(crate) mod search;

use std::sync::Arc;

use crate::Error;
use crate::condense::reduced::Loading;
use crate::evolve::state::Measures;
use search::Landscape;

/// An equilibrium that the next step starts from.
pub(crate) struct Rest<M> {
    pub(crate) loading: Arc<Loading>,
    /// For the upper half, per unit modulus. The dissipations and the work count from `t = 0`.
    pub(crate) measures: Measures,
    pub(crate) memory: M,
}

pub(crate) trait Solver: Send + Sized {
    /// What the method remembers of an equilibrium.
    type Memory: Send + Sync;

    /// The state with no trace at all, and the crack ending at `tip`.
    fn start(&mut self, load: &Loading, tip: f64) -> Result<(Measures, Self::Memory), Error>;

    /// The energy of each tip, for the step from `past` to `load`.
    fn landscape<'a>(&'a mut self, load: &'a Loading, past: &'a Rest<Self::Memory>) -> impl Landscape + 'a;

    /// Takes that step with the crack ending at `tip`. The dissipations and the work are the step's own.
    fn settle(
        &mut self,
        load: &Loading,
        past: &Rest<Self::Memory>,
        tip: f64,
    ) -> Result<(Measures, Self::Memory), Error>;

    /// The trace at the points of the path, given the values `w` of the load then.
    fn trace(&self, rest: &Rest<Self::Memory>, w: &[f64]) -> Result<Vec<f64>, Error>;

    /// A copy to make pictures with, if using this solver could change the last digits of later steps.
    fn spare(&self) -> Option<Self> {
        None
    }
}

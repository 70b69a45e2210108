//! The rules by which the tip moves. They ask a method only for equilibria and their energies.

use std::sync::Arc;

use super::continuous::Flow;
use super::queue::Queue;
use super::stepper::Stepper;
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::Solver;

pub(super) enum Rule {
    /// The paper's: at each step, the tip of least energy.
    Energy,
    /// The same as the step goes to zero.
    Continuous(Flow),
}

impl Rule {
    pub(super) fn new(loads: &Queue) -> Self {
        match loads.steps.is_continuous() {
            true => Self::Continuous(Flow::new(loads.reducer.clone(), loads.steps.end())),
            false => Self::Energy,
        }
    }

    /// Takes the body from its present equilibrium to that under `load`.
    pub(super) fn grow<S: Solver>(&mut self, stepper: &mut Stepper<S>, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        match self {
            Self::Energy => stepper.step(load),
            Self::Continuous(flow) => flow.follow(stepper, load),
        }
    }
}

//! The rules by which the tip moves. They ask a method only for equilibria and their energies.

use std::sync::Arc;

use super::continuous::Flow;
use super::queue::Queue;
use super::stepper::Stepper;
use super::work::PlasticWork;
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::Solver;
use crate::problem::Problem;
use crate::problem::choice::Growth;

pub(super) enum Rule {
    /// The paper's: the tip of least energy. Every method can follow it.
    Energy(Search),
    /// An edge breaks once it has absorbed its toughness. Only `general` knows the plastic opening that this needs.
    Work(PlasticWork),
}

pub(super) enum Search {
    EachStep,
    Continuous(Flow),
}

impl Rule {
    pub(super) fn new(problem: &Problem, loads: &Queue) -> Self {
        match (problem.growth, loads.steps.is_continuous()) {
            (Growth::Work, _) => Self::Work(PlasticWork::new(&problem.ligament)),
            (Growth::Energy, true) => {
                Self::Energy(Search::Continuous(Flow::new(loads.reducer.clone(), loads.steps.end())))
            }
            (Growth::Energy, false) => Self::Energy(Search::EachStep),
        }
    }
}

impl Search {
    /// Takes the body from its present equilibrium to that under `load`.
    pub(super) fn grow<S: Solver>(&mut self, stepper: &mut Stepper<S>, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        match self {
            Self::EachStep => stepper.step(load),
            Self::Continuous(flow) => flow.follow(stepper, load),
        }
    }
}

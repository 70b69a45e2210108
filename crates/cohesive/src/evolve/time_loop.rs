//! The paper's algorithm. From the state with no trace at `t = 0`, for each `tᵢ`: read the load, let the rule of growth
//! move the tip and the body settle, and report.

use std::sync::Arc;

use super::plan::Plan;
use super::queue::Queue;
use super::rule::{self, Propagation, Start};
use super::state::State;
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::method::exact::{self, Quality};
use crate::method::literal::Unreduced;
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::steps::Steps;

pub(super) struct TimeLoop {
    problem: Problem,
    /// The method at work. It changes if the load leaves the hypotheses, and `front` hands over.
    pub(super) plan: Plan,
    pub(super) loads: Queue,
    pub(super) crack: Box<dyn Propagation>,
    /// The next sample to take. Each step has one, and more in continuous time.
    sample: usize,
}

impl TimeLoop {
    pub(super) fn new(problem: &Problem, steps: Steps, quality: Quality) -> Result<Self, Error> {
        let plan = problem.starting_plan(steps)?;
        let method = plan.method();
        let edge = Arc::clone(&problem.edge);
        let reducer = match method {
            Method::Literal => Reducer { edge, reduction: Arc::new(Unreduced) },
            Method::Exact => exact::reducer(problem, steps.end(), quality)?,
            _ => Reducer { edge, reduction: Factor::of(problem)? },
        };
        let steps = if method == Method::Exact { steps.continuous() } else { steps };
        let first = reducer.at(0.0)?;
        let load = if is_first_step(problem, &first) { reducer.unloaded()? } else { Arc::clone(&first) };
        let loads = Queue::new(reducer, steps, first);
        let crack = rule::of(problem.growth).start(&Start { problem, method, quality, loads: &loads, load })?;
        Ok(Self { problem: problem.clone(), plan, loads, crack, sample: 0 })
    }

    /// Takes the next sample, and gives the state if a step ends there.
    pub(super) fn advance(&mut self) -> Result<Option<State>, Error> {
        let load = self.loads.next()?;
        self.admit(&load)?;
        if self.sample > 0 || is_first_step(&self.problem, &load) {
            self.crack.advance(&load)?;
        }
        let ends_step = self.sample.is_multiple_of(self.loads.steps.samples_per_step());
        self.sample += 1;
        Ok(ends_step.then(|| self.crack.report()))
    }

    /// Makes sure that the method holds for this load.
    fn admit(&mut self, load: &ReducedLoad) -> Result<(), Error> {
        let Some(breach) = &load.breach else { return Ok(()) };
        let Some(plan) = self.problem.plan_after(&self.plan, breach)? else { return Ok(()) };
        if let Some(crack) = self.crack.hand_over(&self.problem)? {
            self.crack = crack;
        }
        self.plan = plan;
        Ok(())
    }

    pub(super) fn is_over(&self) -> bool {
        self.sample > self.loads.steps.samples()
    }
}

/// Whether the load at `t = 0` acts as a step from the unloaded body. The paper instead holds the crack shut under it.
fn is_first_step(problem: &Problem, load: &ReducedLoad) -> bool {
    !problem.is_papers_setting() && load.peak != 0.0
}

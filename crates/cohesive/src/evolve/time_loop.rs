//! The paper's algorithm. From the state with no trace at `t = 0`, for each `tᵢ`: read the load, let the rule of growth
//! move the tip and the body settle, and report.

use super::dispatch::Dispatch;
use super::growth::Rule;
use super::queue::Queue;
use super::state::State;
use crate::Error;
use crate::method::exact::Quality;
use crate::problem::Problem;
use crate::problem::steps::Steps;

pub(super) struct TimeLoop {
    pub(super) loads: Queue,
    pub(super) method: Dispatch,
    rule: Rule,
    /// The next sample to take. Each step has one, and more in continuous time.
    sample: usize,
}

impl TimeLoop {
    pub(super) fn new(problem: &Problem, steps: Steps, quality: Quality) -> Result<Self, Error> {
        let (method, loads) = Dispatch::start(problem, steps, quality)?;
        Ok(Self { rule: Rule::new(problem, &loads), loads, method, sample: 0 })
    }

    /// Takes the next sample, and gives the state if a step ends there.
    pub(super) fn advance(&mut self) -> Result<Option<State>, Error> {
        let load = self.loads.next()?;
        self.method.admit(&load)?;
        if self.sample > 0 {
            self.method.grow(&mut self.rule, &load)?;
        }
        let ends_step = self.sample.is_multiple_of(self.loads.steps.samples_per_step());
        self.sample += 1;
        Ok(ends_step.then(|| self.method.report()))
    }

    pub(super) fn is_over(&self) -> bool {
        self.sample > self.loads.steps.samples()
    }
}

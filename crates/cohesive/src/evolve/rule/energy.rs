//! The paper's rule: each step takes the tip `s` of least `E(s) = F(s) + ½ γ (s − s_before)`. Every method can follow it.

use std::sync::Arc;

use super::continuous::Flow;
use super::{Propagation, Rule, Start};
use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::evolve::deferred::Deferred;
use crate::evolve::field::Trace;
use crate::evolve::state::State;
use crate::evolve::stepper::{Stepper, WorkRule};
use crate::method::Solver;
use crate::method::exact::Exact;
use crate::method::front::Front;
use crate::method::general::General;
use crate::method::literal::Literal;
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::load::Control;
use crate::problem::steps::Steps;

pub(super) struct LeastEnergy;

impl Rule for LeastEnergy {
    fn outside_paper(&self) -> Option<&'static str> {
        None
    }

    fn check(&self, problem: &Problem, _: Steps) -> Result<(), Error> {
        super::check_plastic(problem)?;
        if problem.control() == Control::Force {
            return Err(Error::setup(
                "the paper's rule cannot take a force, since the broken specimen would always have the least energy",
                "let the crack grow by plastic work, or give a stroke",
            ));
        }
        Ok(())
    }

    fn seconds(&self, problem: &Problem, steps: Steps) -> f64 {
        let path = problem.ligament.size() as f64;
        let step = match (problem.method, problem.modal_grid()) {
            (Method::Exact, _) => 0.0,
            (Method::General, Some(_)) => 1e-6 * path,
            (_, Some(_)) => 1e-8 * path,
            (_, None) => 2e-8 * path * path,
        };
        steps.samples() as f64 * (step + 1e-6)
    }

    fn bytes_per_vertex(&self, _: &Problem, _: Steps) -> f64 {
        0.0
    }

    fn start(&self, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error> {
        let problem = start.problem;
        match start.method {
            Method::Literal => search(Literal::new(problem)?, start),
            Method::Exact => search(Exact::new(problem, start.quality), start),
            Method::General => search(General::new(problem)?, start),
            Method::Front | Method::Auto => search(Front::new(problem)?, start),
        }
    }
}

fn search<S: Solver>(solver: S, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error> {
    let steps = start.loads.steps;
    let work_rule = if start.problem.is_papers_setting() { WorkRule::Trapezoid } else { WorkRule::Balance };
    Ok(Box::new(Search {
        stepper: Stepper::new(solver, start.problem, &start.load, work_rule)?,
        reducer: start.loads.reducer.clone(),
        flow: steps.is_continuous().then(|| Flow::new(start.loads.reducer.clone(), steps.end())),
    }))
}

struct Search<S: Solver> {
    stepper: Stepper<S>,
    reducer: Reducer,
    /// In continuous time.
    flow: Option<Flow>,
}

impl<S: Solver> Propagation for Search<S> {
    fn advance(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        match &mut self.flow {
            Some(flow) if load.time > 0.0 => flow.follow(&mut self.stepper, load),
            _ => self.stepper.step(load),
        }
    }

    fn report(&mut self) -> State {
        self.stepper.report()
    }

    fn trace(&self, problem: &Problem) -> Result<Trace, Error> {
        self.stepper.trace(problem)
    }

    fn landscape(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        self.stepper.survey(count)
    }

    fn deferred_trace(&mut self, problem: &Problem) -> Result<Deferred<Trace>, Error> {
        self.stepper.defer_trace(&self.reducer, problem)
    }

    fn deferred_landscape(&mut self, count: usize) -> Result<Deferred<Vec<[f64; 2]>>, Error> {
        Ok(self.stepper.defer_survey(&self.reducer, count))
    }

    fn hand_over(&mut self, problem: &Problem) -> Result<Option<Box<dyn Propagation>>, Error> {
        let present = &self.stepper.present;
        let mut general = General::new(problem)?;
        let solution = general.adopt(&present.load, &present.measures, self.trace(problem)?.u().to_vec())?;
        let stepper = self.stepper.with_solver(general, solution);
        Ok(Some(Box::new(Search { stepper, reducer: self.reducer.clone(), flow: self.flow.take() })))
    }
}

//! The method at work. It is the one that the plan names, until the load leaves the hypotheses and `front` hands over.

use std::sync::Arc;

use super::field::Trace;
use super::growth::Rule;
use super::plan::Plan;
use super::queue::Queue;
use super::state::State;
use super::stepper::Stepper;
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::method::Equilibrium;
use crate::method::exact::{Exact, Quality};
use crate::method::front::Front;
use crate::method::general::General;
use crate::method::literal::{Literal, Unreduced};
use crate::method::{Solver, exact};
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::steps::Steps;

pub(super) struct Dispatch {
    problem: Problem,
    pub(super) plan: Plan,
    stepper: AnyStepper,
}

enum AnyStepper {
    Front(Box<Stepper<Front>>),
    General(Box<Stepper<General>>),
    Literal(Box<Stepper<Literal>>),
    Exact(Box<Stepper<Exact>>),
}

macro_rules! with_stepper {
    ($any:expr, $stepper:ident => $body:expr) => {
        match $any {
            AnyStepper::Front($stepper) => $body,
            AnyStepper::General($stepper) => $body,
            AnyStepper::Literal($stepper) => $body,
            AnyStepper::Exact($stepper) => $body,
        }
    };
}

impl Dispatch {
    /// The method in its state at `t = 0`, and the loads in its terms.
    pub(super) fn start(problem: &Problem, steps: Steps, quality: Quality) -> Result<(Self, Queue), Error> {
        let plan = problem.starting_plan(steps)?;
        let edge = Arc::clone(&problem.edge);
        let (reducer, steps) = match plan.method() {
            Method::Literal => (Reducer { edge, reduction: Arc::new(Unreduced) }, steps),
            Method::Exact => (exact::reducer(problem, steps.end(), quality)?, steps.continuous()),
            _ => (Reducer { edge, reduction: Factor::of(problem)? }, steps),
        };
        let load = reducer.at(0.0)?;
        let stepper = match plan.method() {
            Method::Literal => AnyStepper::Literal(at_start(Literal::new(problem)?, &load, problem)?),
            Method::Exact => AnyStepper::Exact(at_start(Exact::new(problem, quality), &load, problem)?),
            Method::General => AnyStepper::General(at_start(General::new(problem)?, &load, problem)?),
            Method::Front | Method::Auto => AnyStepper::Front(at_start(Front::new(problem)?, &load, problem)?),
        };
        Ok((Self { problem: problem.clone(), plan, stepper }, Queue::new(reducer, steps, load)))
    }

    /// Makes sure that the method holds for this load.
    pub(super) fn admit(&mut self, load: &ReducedLoad) -> Result<(), Error> {
        let Some(breach) = &load.breach else { return Ok(()) };
        let Some(plan) = self.problem.plan_after(&self.plan, breach)? else { return Ok(()) };
        if let AnyStepper::Front(front) = &self.stepper {
            let mut general = General::new(&self.problem)?;
            let Equilibrium { load, measures, .. } = &*front.present;
            let memory = general.adopt(load, [measures.tip, measures.front], self.trace()?.u().to_vec())?;
            let present = Arc::new(Equilibrium { load: Arc::clone(load), measures: *measures, memory });
            let stepper = Stepper { jumps: front.jumps.clone(), ..Stepper::resume(general, present, front.scale) };
            self.stepper = AnyStepper::General(Box::new(stepper));
        }
        self.plan = plan;
        Ok(())
    }

    pub(super) fn grow(&mut self, rule: &mut Rule, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        match (rule, &mut self.stepper) {
            (Rule::Energy(search), any) => with_stepper!(any, stepper => search.grow(stepper, load)),
            (Rule::Work(work_per_slip), AnyStepper::General(stepper)) => work_per_slip.step(stepper, load),
            (Rule::Work(_), _) => Err(Error::setup("growth by plastic work needs the method `general`", "use that")),
        }
    }

    pub(super) fn report(&mut self) -> State {
        with_stepper!(&mut self.stepper, stepper => stepper.report())
    }

    pub(super) fn trace(&self) -> Result<Trace, Error> {
        with_stepper!(&self.stepper, stepper => {
            let time = stepper.present.load.time;
            let w = self.problem.edge.values(time)?;
            Trace::new(&self.problem, time, stepper.present.measures.stroke, stepper.solver.trace(&stepper.present, &w)?, w)
        })
    }

    pub(super) fn survey(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        with_stepper!(&mut self.stepper, stepper => stepper.survey(count))
    }
}

fn at_start<S: Solver>(solver: S, load: &Arc<ReducedLoad>, problem: &Problem) -> Result<Box<Stepper<S>>, Error> {
    Stepper::new(solver, load, problem.specimen.crack(), problem.scale()).map(Box::new)
}

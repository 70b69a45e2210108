//! The present equilibrium of a method, and the moves from it.

use std::sync::Arc;

use super::deferred::{Deferred, Onlooker, Survey};
use super::field::{Trace, TraceLoad};
use super::state::{Jump, State};
use super::whole::WholeBody;
use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::method::search::best_tip;
use crate::method::{Equilibrium, Settled, Solver, Totals};
use crate::problem::Problem;

pub(super) type Shared<S> = Arc<Equilibrium<<S as Solver>::Memory>>;

/// How the work of the load is summed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WorkRule {
    Trapezoid,
    /// While the tip stays, the body stores or dissipates all the work that is done on it, however long the step. The
    /// same holds for the load that is there at `t = 0`. Only other steps take the trapezoidal rule.
    Balance,
}

/// A choice of the tip: the equilibrium that it started from, and its load.
struct Choice<S: Solver> {
    past: Shared<S>,
    load: Arc<ReducedLoad>,
}

pub(super) struct Stepper<S: Solver> {
    pub(super) solver: S,
    pub(super) present: Shared<S>,
    /// The last that is worth a picture.
    choice: Choice<S>,
    /// It is made for the first picture that needs it.
    onlooker: Option<Onlooker<S>>,
    /// The jumps since the last state that was reported.
    jumps: Vec<Jump>,
    whole: WholeBody,
    work_rule: WorkRule,
}

impl<S: Solver> Stepper<S> {
    /// Starts from the state with no trace under this load.
    pub(super) fn new(
        mut solver: S,
        problem: &Problem,
        load: &Arc<ReducedLoad>,
        work_rule: WorkRule,
    ) -> Result<Self, Error> {
        let (measures, memory) = solver.start(load, problem.specimen.crack())?;
        let whole = WholeBody::new(problem, solver.compliances());
        let present =
            checked(Equilibrium { load: Arc::clone(load), measures, totals: Totals::default(), memory }, &whole)?;
        let choice = Choice { past: Arc::clone(&present), load: Arc::clone(load) };
        Ok(Self { solver, present, choice, onlooker: None, jumps: Vec::new(), whole, work_rule })
    }

    /// Goes on with another method, which has this `memory` of the present equilibrium.
    pub(super) fn with_solver<T: Solver>(&self, solver: T, memory: T::Memory) -> Stepper<T> {
        let Equilibrium { load, measures, totals, .. } = &*self.present;
        let present = Arc::new(Equilibrium { load: Arc::clone(load), measures: *measures, totals: *totals, memory });
        let choice = Choice { past: Arc::clone(&present), load: Arc::clone(load) };
        Stepper {
            solver,
            present,
            choice,
            onlooker: None,
            jumps: self.jumps.clone(),
            whole: self.whole.clone(),
            work_rule: self.work_rule,
        }
    }

    /// Another at the same equilibrium, whose moves leave this one's solver as it is.
    pub(super) fn copy(&self) -> Self
    where
        S: Clone,
    {
        self.with_solver(self.solver.clone(), self.present.memory.clone())
    }

    pub(super) fn best_tip(&mut self, load: &ReducedLoad, past: &Shared<S>) -> Result<f64, Error> {
        best_tip(self.solver.landscape(load, past))?.ok_or(Error::Overflow { time: load.time })
    }

    /// The equilibrium for this load and tip, after `past`.
    pub(super) fn settle(&mut self, load: &Arc<ReducedLoad>, past: &Shared<S>, tip: f64) -> Result<Shared<S>, Error> {
        let Settled { measures, mut increments, memory } = self.solver.settle(load, past, tip)?;
        let is_first_load = load.time == 0.0 && past.load.peak == 0.0;
        if self.work_rule == WorkRule::Balance && (tip == past.measures.tip || is_first_load) {
            increments.work = measures.elastic - past.measures.elastic + increments.plastic + increments.fracture;
        }
        let totals = past.totals.after(increments, &measures);
        checked(Equilibrium { load: Arc::clone(load), measures, totals, memory }, &self.whole)
    }

    /// Makes the equilibrium for this load and tip the present one.
    pub(super) fn move_to(&mut self, load: &Arc<ReducedLoad>, tip: f64) -> Result<(), Error> {
        let next = self.settle(load, &Arc::clone(&self.present), tip)?;
        self.accept(next);
        Ok(())
    }

    /// Makes an equilibrium the present one. Moves of the tip at one instant are one jump.
    pub(super) fn accept(&mut self, next: Shared<S>) {
        let past = std::mem::replace(&mut self.present, next);
        let jumped = self.present.measures.tip != past.measures.tip;
        let earlier = self.jumps.pop_if(|jump| jumped && jump.time() == self.present.load.time);
        if earlier.is_none() && (jumped || self.jumps.is_empty()) {
            self.choice = Choice { past: Arc::clone(&past), load: Arc::clone(&self.present.load) };
        }
        if jumped {
            let before = earlier.map_or_else(|| self.state(&past), |jump| jump.before);
            self.jumps.push(Jump { before, after: self.state(&self.present), is_on_path: true });
        }
    }

    fn state(&self, at: &Equilibrium<S::Memory>) -> State {
        self.whole.state(at.load.time, at.load.peak, &at.measures, &at.totals)
    }

    /// One step of the paper: the tip of least energy, and the equilibrium there.
    pub(super) fn step(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        let tip = self.best_tip(load, &Arc::clone(&self.present))?;
        self.move_to(load, tip)
    }

    /// The present state, with the jumps since the last call.
    pub(super) fn report(&mut self) -> State {
        State { jumps: std::mem::take(&mut self.jumps), ..self.state(&self.present) }
    }

    pub(super) fn trace(&self, problem: &Problem) -> Result<Trace, Error> {
        let load = TraceLoad::read(problem, self.present.load.time, self.present.measures.stroke)?;
        let u = self.solver.trace(&self.present, &load.edge)?;
        Ok(Trace::new(problem, load, u))
    }

    pub(super) fn defer_trace(&mut self, reducer: &Reducer, problem: &Problem) -> Result<Deferred<Trace>, Error> {
        let onlooker = self.onlooker.get_or_insert_with(|| Onlooker::beside(&self.solver));
        onlooker.defer_trace(reducer, problem, &self.present)
    }

    /// The energy over about so many tips, in the last choice that is worth a picture.
    pub(super) fn survey(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        let survey = self.survey_of(count);
        let take = |solver: &mut S| survey.take(solver, &self.choice.load, &self.choice.past);
        if S::STARTS_WARM {
            self.onlooker.get_or_insert_with(|| Onlooker::beside(&self.solver)).with_solver(take)
        } else {
            take(&mut self.solver)
        }
    }

    pub(super) fn defer_survey(&mut self, reducer: &Reducer, count: usize) -> Deferred<Vec<[f64; 2]>> {
        let survey = self.survey_of(count);
        let onlooker = self.onlooker.get_or_insert_with(|| Onlooker::beside(&self.solver));
        onlooker.defer_survey(reducer, survey, &self.choice.load, &self.choice.past)
    }

    fn survey_of(&self, count: usize) -> Survey {
        Survey { count, chosen: self.present.measures.tip, energy_scale: self.whole.scale.energy }
    }
}

fn checked<M>(present: Equilibrium<M>, whole: &WholeBody) -> Result<Arc<Equilibrium<M>>, Error> {
    let Equilibrium { measures, totals, .. } = &present;
    let values = [measures.opening, measures.elastic, measures.force, totals.plastic, totals.fracture, totals.work];
    let is_finite = values.iter().all(|value| (whole.scale.energy * value).is_finite());
    if is_finite { Ok(Arc::new(present)) } else { Err(Error::Overflow { time: present.load.time }) }
}

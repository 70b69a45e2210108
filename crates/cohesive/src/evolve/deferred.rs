//! Traces and landscapes that are kept as what they are found from, so that a run pays only for those that are wanted.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::field::{Trace, TraceLoad};
use crate::Error;
use crate::condense::reduced::{FoldedLoad, ReducedLoad, Reducer};
use crate::method::search::survey;
use crate::method::{Equilibrium, Measures, Solver, Totals};
use crate::problem::Problem;

/// A value that is computed when it is asked for, which may be after its [`Evolution`](crate::Evolution) is gone. That
/// does not read the load again.
pub struct Deferred<T>(Box<dyn Fn() -> Result<T, Error> + Send + Sync>);

impl<T> fmt::Debug for Deferred<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Deferred").finish_non_exhaustive()
    }
}

impl<T> Deferred<T> {
    /// Computes the value.
    pub fn compute(&self) -> Result<T, Error> {
        (self.0)()
    }
}

impl<T: Clone + Send + Sync + 'static> From<T> for Deferred<T> {
    /// A value that is known already.
    fn from(value: T) -> Self {
        Self(Box::new(move || Ok(value.clone())))
    }
}

/// A second solver of a problem, which only makes pictures. All that a run has deferred shares one.
pub(super) struct Onlooker<S>(Arc<Mutex<S>>);

/// An equilibrium with only what pictures need.
struct Kept<M> {
    load: FoldedLoad,
    measures: Measures,
    memory: M,
}

/// What a landscape shows.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    /// About how many tips.
    pub(super) count: usize,
    /// The tip that won.
    pub(super) chosen: f64,
    /// The whole body's energy for a unit of the solver's.
    pub(super) energy_scale: f64,
}

impl Survey {
    /// The energy of the tips in the step from `past` to `load`.
    pub(super) fn take<S: Solver>(
        self,
        solver: &mut S,
        load: &ReducedLoad,
        past: &Equilibrium<S::Memory>,
    ) -> Result<Vec<[f64; 2]>, Error> {
        let points = survey(solver.landscape(load, past), self.count, self.chosen)?;
        Ok(points.into_iter().map(|[tip, energy]| [tip, self.energy_scale * energy]).collect())
    }
}

impl<M: Clone> Kept<M> {
    fn new<S: Solver<Memory = M>>(equilibrium: &Equilibrium<M>) -> Self {
        Self { load: equilibrium.load.folded(), measures: equilibrium.measures, memory: S::pared(&equilibrium.memory) }
    }

    fn under(&self, load: ReducedLoad) -> Equilibrium<M> {
        let memory = self.memory.clone();
        Equilibrium { load: Arc::new(load), measures: self.measures, totals: Totals::default(), memory }
    }
}

impl<S: Solver> Onlooker<S> {
    pub(super) fn beside(solver: &S) -> Self {
        Self(Arc::new(Mutex::new(solver.fresh())))
    }

    pub(super) fn with_solver<T>(&self, work: impl FnOnce(&mut S) -> T) -> T {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn defer_survey(
        &self,
        reducer: &Reducer,
        survey: Survey,
        load: &ReducedLoad,
        past: &Equilibrium<S::Memory>,
    ) -> Deferred<Vec<[f64; 2]>> {
        let onlooker = Self(Arc::clone(&self.0));
        let reducer = reducer.clone();
        let load = load.folded();
        let past = Kept::new::<S>(past);
        Deferred(Box::new(move || {
            let [load, past_load] = reducer.unfold([&load, &past.load]);
            onlooker.with_solver(|solver| survey.take(solver, &load, &past.under(past_load)))
        }))
    }

    pub(super) fn defer_trace(
        &self,
        reducer: &Reducer,
        problem: &Problem,
        state: &Equilibrium<S::Memory>,
    ) -> Result<Deferred<Trace>, Error> {
        let onlooker = Self(Arc::clone(&self.0));
        let reducer = reducer.clone();
        let problem = problem.clone();
        let values = TraceLoad::read(&problem, state.load.time, state.measures.stroke)?;
        let state = Kept::new::<S>(state);
        Ok(Deferred(Box::new(move || {
            let [load] = reducer.unfold([&state.load]);
            let u = onlooker.with_solver(|solver| solver.trace(&state.under(load), &values.edge))?;
            Ok(Trace::new(&problem, values.clone(), u))
        })))
    }
}

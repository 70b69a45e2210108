//! One step of the evolution: choose the tip that minimises the energy, and settle there.

use std::sync::Arc;

use super::continuous;
use super::continuous::Outlook;
use super::state::{Jump, Measures, State};
use crate::Error;
use crate::condense::reduced::{Loading, Source};
use crate::method::search::{best_tip, survey};
use crate::method::{Rest, Solver};

pub(crate) type Shared<S> = Arc<Rest<<S as Solver>::Memory>>;

pub(crate) struct Stepper<S: Solver> {
    pub(crate) solver: S,
    pub(crate) rest: Shared<S>,
    /// The past and the load of the last choice of a tip that is worth a picture.
    pub(crate) choice: (Shared<S>, Arc<Loading>),
    /// The jumps since the last state that was reported.
    pub(crate) jumps: Vec<Jump>,
    pub(crate) modulus: f64,
    pub(crate) outlook: Outlook,
}

/// A stepper, whatever its method.
pub(crate) trait Advance: Send {
    /// Takes one step to a load.
    fn step(&mut self, load: &Arc<Loading>) -> Result<(), Error>;
    /// Follows the load in continuous time, in a run that lasts `duration`.
    fn flow(&mut self, load: &Arc<Loading>, source: &Source, duration: f64) -> Result<(), Error>;
    /// The present state, with the jumps since the last call.
    fn report(&mut self) -> State;
    fn time(&self) -> f64;
    fn trace(&self, w: &[f64]) -> Result<Vec<f64>, Error>;
    fn survey(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error>;
}

impl<S: Solver> Stepper<S> {
    pub(crate) fn new(mut solver: S, load: &Arc<Loading>, crack: f64, modulus: f64) -> Result<Self, Error> {
        let (measures, memory) = solver.start(load, crack)?;
        Ok(Self::resume(solver, checked(Rest { loading: Arc::clone(load), measures, memory }, modulus)?, modulus))
    }

    pub(crate) fn resume(solver: S, rest: Shared<S>, modulus: f64) -> Self {
        Self {
            solver,
            choice: (Arc::clone(&rest), Arc::clone(&rest.loading)),
            rest,
            jumps: Vec::new(),
            modulus,
            outlook: Outlook::default(),
        }
    }

    pub(crate) fn best_tip(&mut self, load: &Loading, past: &Shared<S>) -> Result<f64, Error> {
        best_tip(self.solver.landscape(load, past))?.ok_or(Error::Overflow { time: load.time })
    }

    pub(crate) fn settle(&mut self, load: &Arc<Loading>, past: &Shared<S>, tip: f64) -> Result<Shared<S>, Error> {
        let (mut measures, memory) = self.solver.settle(load, past, tip)?;
        measures.plastic += past.measures.plastic;
        measures.fracture += past.measures.fracture;
        measures.work += past.measures.work;
        checked(Rest { loading: Arc::clone(load), measures, memory }, self.modulus)
    }

    /// Makes the equilibrium for this load and tip the present one.
    pub(crate) fn move_to(&mut self, load: &Arc<Loading>, tip: f64) -> Result<(), Error> {
        let past = Arc::clone(&self.rest);
        self.rest = self.settle(load, &past, tip)?;
        let jumped = tip != past.measures.tip;
        if jumped {
            self.jumps.push(Jump { before: self.state(&past), after: self.state(&self.rest) });
        }
        if jumped || self.jumps.is_empty() {
            self.choice = (past, Arc::clone(load));
        }
        Ok(())
    }

    /// From the upper half per unit modulus to the whole body.
    fn state(&self, rest: &Rest<S::Memory>) -> State {
        let (half, whole) = (rest.measures, 2.0 * self.modulus);
        let measures = Measures {
            opening: 2.0 * half.opening,
            elastic: whole * half.elastic,
            force: whole * half.force,
            plastic: whole * half.plastic,
            fracture: whole * half.fracture,
            work: whole * half.work,
            ..half
        };
        State { time: rest.loading.time, load: rest.loading.peak, measures, jumps: Vec::new() }
    }
}

impl<S: Solver> Advance for Stepper<S> {
    fn step(&mut self, load: &Arc<Loading>) -> Result<(), Error> {
        let tip = self.best_tip(load, &Arc::clone(&self.rest))?;
        self.move_to(load, tip)
    }

    fn flow(&mut self, load: &Arc<Loading>, source: &Source, duration: f64) -> Result<(), Error> {
        continuous::flow(self, load, source, duration)
    }

    fn report(&mut self) -> State {
        State { jumps: std::mem::take(&mut self.jumps), ..self.state(&self.rest) }
    }

    fn time(&self) -> f64 {
        self.rest.loading.time
    }

    fn trace(&self, w: &[f64]) -> Result<Vec<f64>, Error> {
        self.solver.trace(&self.rest, w)
    }

    fn survey(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        let ((past, load), mut spare) = (&self.choice, self.solver.spare());
        let landscape = spare.as_mut().unwrap_or(&mut self.solver).landscape(load, past);
        let points = survey(landscape, count, self.rest.measures.tip)?;
        Ok(points.into_iter().map(|[tip, energy]| [tip, 2.0 * self.modulus * energy]).collect())
    }
}

fn checked<M>(rest: Rest<M>, modulus: f64) -> Result<Arc<Rest<M>>, Error> {
    let Measures { opening, elastic, force, plastic, fracture, work, .. } = rest.measures;
    let finite =
        [opening, elastic, force, plastic, fracture, work].iter().all(|value| (2.0 * modulus * value).is_finite());
    if finite { Ok(Arc::new(rest)) } else { Err(Error::Overflow { time: rest.loading.time }) }
}

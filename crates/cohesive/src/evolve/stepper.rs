//! The present equilibrium of a method, the moves from it, and what they come to for the whole body.

use std::sync::Arc;

use super::state::{Jump, State};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::Measures;
use crate::method::search::{best_tip, survey};
use crate::method::{Equilibrium, Solver};

pub(super) type Shared<S> = Arc<Equilibrium<<S as Solver>::Memory>>;

pub(super) struct Stepper<S: Solver> {
    pub(super) solver: S,
    pub(super) present: Shared<S>,
    /// The past and the load of the last choice of a tip that is worth a picture.
    pub(super) choice: (Shared<S>, Arc<ReducedLoad>),
    /// The jumps since the last state that was reported.
    pub(super) jumps: Vec<Jump>,
    pub(super) modulus: f64,
}

impl<S: Solver> Stepper<S> {
    pub(super) fn new(mut solver: S, load: &Arc<ReducedLoad>, crack: f64, modulus: f64) -> Result<Self, Error> {
        let (measures, memory) = solver.start(load, crack)?;
        Ok(Self::resume(solver, checked(Equilibrium { load: Arc::clone(load), measures, memory }, modulus)?, modulus))
    }

    pub(super) fn resume(solver: S, present: Shared<S>, modulus: f64) -> Self {
        Self { solver, choice: (Arc::clone(&present), Arc::clone(&present.load)), present, jumps: Vec::new(), modulus }
    }

    pub(super) fn best_tip(&mut self, load: &ReducedLoad, past: &Shared<S>) -> Result<f64, Error> {
        best_tip(self.solver.landscape(load, past))?.ok_or(Error::Overflow { time: load.time })
    }

    pub(super) fn settle(&mut self, load: &Arc<ReducedLoad>, past: &Shared<S>, tip: f64) -> Result<Shared<S>, Error> {
        let (mut measures, memory) = self.solver.settle(load, past, tip)?;
        measures.plastic += past.measures.plastic;
        measures.fracture += past.measures.fracture;
        measures.work += past.measures.work;
        checked(Equilibrium { load: Arc::clone(load), measures, memory }, self.modulus)
    }

    /// Makes the equilibrium for this load and tip the present one.
    pub(super) fn move_to(&mut self, load: &Arc<ReducedLoad>, tip: f64) -> Result<(), Error> {
        let past = Arc::clone(&self.present);
        self.present = self.settle(load, &past, tip)?;
        let jumped = tip != past.measures.tip;
        if jumped {
            self.jumps.push(Jump { before: self.state(&past), after: self.state(&self.present) });
        }
        if jumped || self.jumps.is_empty() {
            self.choice = (past, Arc::clone(load));
        }
        Ok(())
    }

    /// From the upper half per unit modulus to the whole body.
    fn state(&self, present: &Equilibrium<S::Memory>) -> State {
        let (half, whole) = (present.measures, 2.0 * self.modulus);
        let measures = Measures {
            opening: 2.0 * half.opening,
            elastic: whole * half.elastic,
            force: whole * half.force,
            plastic: whole * half.plastic,
            fracture: whole * half.fracture,
            work: whole * half.work,
            ..half
        };
        State { time: present.load.time, load: present.load.peak, measures, jumps: Vec::new() }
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

    pub(super) fn survey(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        let ((past, load), mut spare) = (&self.choice, self.solver.spare());
        let landscape = spare.as_mut().unwrap_or(&mut self.solver).landscape(load, past);
        let points = survey(landscape, count, self.present.measures.tip)?;
        Ok(points.into_iter().map(|[tip, energy]| [tip, 2.0 * self.modulus * energy]).collect())
    }
}

fn checked<M>(present: Equilibrium<M>, modulus: f64) -> Result<Arc<Equilibrium<M>>, Error> {
    let Measures { opening, elastic, force, plastic, fracture, work, .. } = present.measures;
    let finite =
        [opening, elastic, force, plastic, fracture, work].iter().all(|value| (2.0 * modulus * value).is_finite());
    if finite { Ok(Arc::new(present)) } else { Err(Error::Overflow { time: present.load.time }) }
}

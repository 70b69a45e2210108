//! The present equilibrium of a method, the moves from it, and what they come to for the whole body.

use std::sync::Arc;

use super::state::{Jump, State};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::Measures;
use crate::method::search::{best_tip, survey};
use crate::method::{Equilibrium, Solver};
use crate::problem::scale::Scale;

pub(super) type Shared<S> = Arc<Equilibrium<<S as Solver>::Memory>>;

pub(super) struct Stepper<S: Solver> {
    pub(super) solver: S,
    pub(super) present: Shared<S>,
    /// The past and the load of the last choice of a tip that is worth a picture.
    pub(super) choice: (Shared<S>, Arc<ReducedLoad>),
    /// The jumps since the last state that was reported.
    pub(super) jumps: Vec<Jump>,
    pub(super) scale: Scale,
}

impl<S: Solver> Stepper<S> {
    pub(super) fn new(mut solver: S, load: &Arc<ReducedLoad>, crack: f64, scale: Scale) -> Result<Self, Error> {
        let (measures, memory) = solver.start(load, crack)?;
        Ok(Self::resume(solver, checked(Equilibrium { load: Arc::clone(load), measures, memory }, scale)?, scale))
    }

    pub(super) fn resume(solver: S, present: Shared<S>, scale: Scale) -> Self {
        Self { solver, choice: (Arc::clone(&present), Arc::clone(&present.load)), present, jumps: Vec::new(), scale }
    }

    pub(super) fn best_tip(&mut self, load: &ReducedLoad, past: &Shared<S>) -> Result<f64, Error> {
        best_tip(self.solver.landscape(load, past))?.ok_or(Error::Overflow { time: load.time })
    }

    pub(super) fn settle(&mut self, load: &Arc<ReducedLoad>, past: &Shared<S>, tip: f64) -> Result<Shared<S>, Error> {
        let (mut measures, memory) = self.solver.settle(load, past, tip)?;
        measures.plastic += past.measures.plastic;
        measures.fracture += past.measures.fracture;
        measures.work += past.measures.work;
        checked(Equilibrium { load: Arc::clone(load), measures, memory }, self.scale)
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
            self.choice = (Arc::clone(&past), Arc::clone(&self.present.load));
        }
        if jumped {
            let before = earlier.map_or_else(|| self.state(&past), |jump| jump.before);
            self.jumps.push(Jump { before, after: self.state(&self.present) });
        }
    }

    /// From the upper half per unit modulus to the whole body.
    fn state(&self, present: &Equilibrium<S::Memory>) -> State {
        let half = present.measures;
        let whole = self.scale.energy;
        let measures = Measures {
            opening: 2.0 * half.opening,
            elastic: whole * half.elastic,
            force: self.scale.force() * half.force,
            plastic: whole * half.plastic,
            fracture: whole * half.fracture,
            work: whole * half.work,
            stroke: half.stroke.map(|stroke| stroke / self.scale.travel),
            intensity: half.intensity.map(|intensity| self.scale.modulus * intensity),
            mouth: half.mouth.map(|mouth| 2.0 * mouth),
            contact: half.contact.map(|contact| whole / 2.0 * contact),
            ..half
        };
        State {
            time: present.load.time,
            load: measures.stroke.unwrap_or(present.load.peak),
            measures,
            jumps: Vec::new(),
        }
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
        let (past, load) = &self.choice;
        let mut spare = self.solver.spare();
        let landscape = spare.as_mut().unwrap_or(&mut self.solver).landscape(load, past);
        let points = survey(landscape, count, self.present.measures.tip)?;
        Ok(points.into_iter().map(|[tip, energy]| [tip, self.scale.energy * energy]).collect())
    }
}

fn checked<M>(present: Equilibrium<M>, scale: Scale) -> Result<Arc<Equilibrium<M>>, Error> {
    let Measures { opening, elastic, force, plastic, fracture, work, .. } = present.measures;
    let finite =
        [opening, elastic, force, plastic, fracture, work].iter().all(|value| (scale.energy * value).is_finite());
    if finite { Ok(Arc::new(present)) } else { Err(Error::Overflow { time: present.load.time }) }
}

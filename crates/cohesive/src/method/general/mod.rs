//! The minimum problem itself, for any load and material. With the slip `d = u − z` and `y⁰ = y − Lᵀz`:
//!
//! ```text
//! F(s) = free + min over d of  ½ ‖y⁰ − Lᵀd‖² + Σ fˢⱼ |dⱼ|
//! ```
//!
//! The admissible tractions `|Lρ| ≤ fˢ` do not change in time. So by duality the `ρ` that a tip had at any earlier step
//! bounds it now: `F(s) ≥ free + ρ·y⁰ − ½ ‖ρ‖²`. Most tips are ruled out by that alone.

mod attempt;
mod slip;
mod trial;

use std::collections::BTreeMap;
use std::sync::Arc;

use linsolve::{axpy, dot};

use super::Measures;
use super::front::Zone;
use super::search::{Landscape, Stations};
use super::{Equilibrium, Solver};
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::reduced::ReducedLoad;
use crate::condense::traction::Traction;
use crate::problem::Problem;
use crate::problem::ligament::Ligament;
use slip::Slip;
use trial::Trial;

/// A bound is lowered by this share, since tractions are admissible only to a tolerance.
const SAFETY: f64 = 1e-8;

#[derive(Clone)]
pub(crate) struct General {
    factor: Arc<Factor>,
    ligament: Arc<Ligament>,
    /// The last solution for each tip that was tried, with its step's time.
    slips: BTreeMap<usize, (f64, Arc<Slip>)>,
    /// The elastic trial state of the step at this time.
    trial: Option<(f64, Arc<Trial>)>,
}

pub(crate) struct History {
    tip: usize,
    /// The vertex after the last that has ever slipped.
    front: usize,
    trace: Vec<f64>,
    traction: Traction,
}

impl General {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let (factor, ligament) = (Factor::of(problem)?, Arc::clone(&problem.ligament));
        Ok(Self { factor, ligament, slips: BTreeMap::new(), trial: None })
    }

    /// Takes over an equilibrium of the paper's search.
    pub(crate) fn adopt(&self, before: &Equilibrium<Zone>) -> Result<Equilibrium<History>, Error> {
        let zone = &before.memory;
        let trace = self.factor.trace(&before.load, &zone.traction)?;
        let memory = History { tip: zone.tip, front: zone.front(), trace, traction: zone.traction.clone() };
        Ok(Equilibrium { load: Arc::clone(&before.load), measures: before.measures, memory })
    }

    fn trial(&mut self, load: &ReducedLoad, past: &Equilibrium<History>) -> Arc<Trial> {
        let kept = self.trial.take().filter(|(time, _)| *time == load.time);
        let (_, trial) = self.trial.insert(kept.unwrap_or_else(|| {
            let mut relative = load.y.clone();
            axpy(-1.0, &past.load.y, &mut relative);
            axpy(1.0, &past.memory.traction.expand(&past.load), &mut relative);
            (load.time, Arc::new(Trial::new(relative, past.memory.tip)))
        }));
        Arc::clone(trial)
    }

    /// Solves for a tip, starting from the slipping set of the freshest of its own and its neighbours' solutions.
    fn slip(&mut self, time: f64, trial: &Trial, tip: usize) -> Result<Arc<Slip>, Error> {
        let known = match self.slips.get(&tip) {
            Some((solved, slip)) if *solved == time => return Ok(Arc::clone(slip)),
            own => [
                self.slips.range(tip + 1..).next().map(|found| found.1),
                self.slips.range(..tip).next_back().map(|found| found.1),
                own,
            ],
        };
        let guess = known.into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, slip)| &**slip);
        let limits: Vec<f64> = self.ligament.yield_force(tip).collect();
        let slip = slip::solve(self.factor.dense()?, trial, tip, &limits, guess)?;
        let slip = Arc::new(slip.ok_or(Error::NotOptimal { tip: self.ligament.x[tip], time })?);
        self.slips.insert(tip, (time, Arc::clone(&slip)));
        Ok(slip)
    }
}

struct Step<'a> {
    general: &'a mut General,
    load: &'a ReducedLoad,
    trial: Arc<Trial>,
    first: usize,
}

impl Landscape for Step<'_> {
    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.general.ligament.x, cost: &self.general.ligament.cost, first: self.first }
    }

    fn potential(&mut self, tip: usize) -> Result<f64, Error> {
        let slip = self.general.slip(self.load.time, &self.trial, tip)?;
        Ok(self.load.free + slip.squared / 2.0 + slip.dissipation)
    }

    fn lower_bound(&mut self, tip: usize) -> Option<f64> {
        let (_, slip) = self.general.slips.get(&tip)?;
        let along = dot(&slip.held, &self.trial.relative[tip..]);
        // Any multiple of an admissible traction between −1 and 1 is admissible.
        let multiple = if slip.squared > 0.0 { (along / slip.squared).clamp(-1.0, 1.0) } else { 0.0 };
        Some(self.load.free + (1.0 - SAFETY) * multiple * (along - multiple * slip.squared / 2.0))
    }
}

impl Solver for General {
    type Memory = History;

    fn start(&mut self, load: &ReducedLoad, x: f64) -> Result<(Measures, History), Error> {
        let (tip, traction) = (self.ligament.vertex(x), Traction::default());
        let measures = Measures { tip: x, front: x, ..Measures::of(&traction, load, self.factor.unit()) };
        Ok((measures, History { tip, front: tip, trace: vec![0.0; self.ligament.size()], traction }))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<History>) -> impl Landscape + 'a {
        self.slips = self.slips.split_off(&past.memory.tip);
        Step { trial: self.trial(load, past), general: self, load, first: past.memory.tip }
    }

    fn settle(
        &mut self,
        load: &ReducedLoad,
        before: &Equilibrium<History>,
        x: f64,
    ) -> Result<(Measures, History), Error> {
        let (tip, past, trial) = (self.ligament.vertex(x), &before.memory, self.trial(load, before));
        let slip = self.slip(load.time, &trial, tip)?;
        // The crack's own vertices follow from `Lᵀd = y⁰` there.
        let mut change = [&trial.relative[..tip], &slip.amounts].concat();
        attempt::substitute_back(self.factor.dense()?, 0, tip, &mut change);
        let mut trace = past.trace.clone();
        axpy(1.0, &change, &mut trace);
        let (front, traction) = (past.front.max(change.len()), Traction { first: tip, values: slip.held.clone() });
        let measures = Measures {
            tip: x,
            front: self.ligament.front_position(front),
            opening: trace[tip],
            plastic: slip.dissipation,
            fracture: self.ligament.cost[tip] - self.ligament.cost[past.tip],
            work: traction.work(load, &past.traction, &before.load),
            ..Measures::of(&traction, load, self.factor.unit())
        };
        Ok((measures, History { tip, front, trace, traction }))
    }

    fn trace(&self, state: &Equilibrium<History>, _: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(state.memory.trace.clone())
    }

    fn spare(&self) -> Option<Self> {
        Some(self.clone())
    }
}

//! The minimum problem itself, for any load and material. With the plastic opening `p` of the step before and the slip `d = u − p`:
//!
//! ```text
//! F(s) = free + min over d of  ½ ‖y − Lᵀ(p + d)‖² + Σ upⱼ max(dⱼ, 0) + downⱼ max(−dⱼ, 0)
//! ```
//!
//! The plastic opening then takes up the slip, but for the gap between broken faces in mode I. Antiplane shear is the case
//! `down = up`, with no gap.
//!
//! The admissible tractions do not change in time. So by duality the traction `r` that a tip had at any earlier step
//! bounds it now: `F(s) ≥ free + rᵀS⁻¹(g − Sp) − ½ rᵀS⁻¹r`. Most tips are ruled out by that alone.

pub(crate) mod body;
pub(crate) mod cache;
mod coupling;
mod dense;
mod floating;
mod iterate;
mod pin;
mod slip;
mod spectral;
mod warm_start;

use std::sync::Arc;

use linsolve::{axpy, dot};

use super::search::{Landscape, Stations};
use super::{Equilibrium, Measures, Solver};
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::reduced::ReducedLoad;
use crate::condense::sparse::{Grip, MeshFactor, Pin};
use crate::problem::Problem;
use crate::problem::ligament::Ligament;
use body::Body;
use cache::SolutionCache;
use floating::Floating;
use iterate::{Iterate, Limits};
use slip::{Goal, Slip, Stuck};
use warm_start::{WarmStart, WarmStarts};

#[derive(Clone)]
pub(crate) struct General {
    factor: Arc<Factor>,
    ligament: Arc<Ligament>,
    /// The path's vertices that a support holds.
    fixed: Arc<[usize]>,
    /// Whether the faces can meet.
    has_contact: bool,
    /// `k` for a unit reaction, by tip. It is empty if there is none.
    intensities: Arc<[Option<f64>]>,
    cache: SolutionCache,
    warm_starts: WarmStarts,
    problem: Option<Arc<StepProblem>>,
}

/// One step: a load, and the plastic opening that it finds.
struct StepProblem {
    number: u64,
    time: f64,
    plastic_opening: Arc<[f64]>,
    /// The last two entries of `h`.
    unbalanced: [f64; 2],
    body: Body,
}

/// It is cheap to clone.
#[derive(Clone)]
pub(crate) struct History {
    pub(crate) tip: usize,
    /// The vertex after the last that has ever slipped, in mode I upwards.
    front: usize,
    trace: Arc<[f64]>,
    pub(crate) plastic_opening: Arc<[f64]>,
    /// The traction and the load, in the body's terms.
    dual: Arc<[f64]>,
    target: Arc<[f64]>,
}

impl History {
    /// The front never goes back, though the rest of a history may come again.
    pub(crate) fn with_front_of(self, later: &Self) -> Self {
        Self { front: later.front, ..self }
    }
}

impl General {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let factor = Factor::of(problem)?;
        let ligament = Arc::clone(&problem.ligament);
        let fixed = problem.specimen.fixed_on_path().into();
        let has_contact = problem.material.solid.is_mode_one();
        let mut general = Self {
            factor,
            ligament,
            fixed,
            has_contact,
            intensities: Arc::default(),
            cache: SolutionCache::default(),
            warm_starts: WarmStarts::default(),
            problem: None,
        };
        if let Some((pin, effective)) = general.pin().zip(problem.effective_modulus()) {
            let effective = effective / problem.modulus();
            general.intensities = pin::intensities(pin, general.factor.unit(), &general.ligament.x, effective).into();
        }
        Ok(general)
    }

    fn mesh(&self) -> Option<&MeshFactor> {
        if let Factor::Mesh(mesh) = &*self.factor { Some(mesh) } else { None }
    }

    fn pin(&self) -> Option<&Pin> {
        if let Grip::Pin(pin) = &self.mesh()?.grip { Some(pin) } else { None }
    }

    fn rigid_modes(&self) -> &[Vec<f64>] {
        self.mesh().map_or(&[], |mesh| &mesh.rigid_modes)
    }

    /// The history of a trace that is all plastic opening: the one at `t = 0`, or one of the paper's search.
    pub(crate) fn adopt(
        &mut self,
        load: &ReducedLoad,
        [tip, front]: [f64; 2],
        trace: Vec<f64>,
    ) -> Result<History, Error> {
        let (tip, trace): (usize, Arc<[f64]>) = (self.ligament.vertex(tip), trace.into());
        let front = self.ligament.vertex(front);
        let body = &self.step_problem(load, &trace, 0)?.body;
        let dual = body.shut().into();
        let target = Arc::clone(body.target());
        Ok(History { tip, front, plastic_opening: Arc::clone(&trace), trace, dual, target })
    }

    fn step_problem(
        &mut self,
        load: &ReducedLoad,
        plastic_opening: &Arc<[f64]>,
        tip: usize,
    ) -> Result<Arc<StepProblem>, Error> {
        let is_same = |problem: &&Arc<StepProblem>| {
            problem.time == load.time && Arc::ptr_eq(&problem.plastic_opening, plastic_opening)
        };
        if let Some(problem) = self.problem.as_ref().filter(is_same) {
            return Ok(Arc::clone(problem));
        }
        let unbalanced = self.pin().map_or([0.0; 2], |pin| pin.unbalanced.map(|part| part * load.coefficients[0]));
        let body = Body::new(&self.factor, load, unbalanced, plastic_opening, if self.has_contact { 0 } else { tip })?;
        let number = self.problem.as_ref().map_or(0, |last| last.number + 1);
        Ok(Arc::clone(self.problem.insert(Arc::new(StepProblem {
            number,
            time: load.time,
            plastic_opening: Arc::clone(plastic_opening),
            unbalanced,
            body,
        }))))
    }

    /// Solves for a tip, or comes near enough for the `goal`.
    fn slip(&mut self, problem: &StepProblem, tip: usize, goal: Option<Goal>) -> Result<Arc<Slip>, Error> {
        if let Some(slip) = self.cache.fresh(tip, problem.number).filter(|slip| slip.dissipation.is_some()) {
            return Ok(Arc::clone(slip));
        }
        let guess =
            self.cache.guess(tip, problem.number, self.ligament.size(), matches!(problem.body, Body::Spectral(_)));
        self.pivot(problem, tip, guess, goal)
    }

    /// Solves for the tip that a step between these loads begins with, starting from a step like it if there was one.
    fn slip_of_step(&mut self, problem: &StepProblem, tip: usize, loads: [f64; 2]) -> Result<Arc<Slip>, Error> {
        if loads[0] == loads[1] || self.cache.fresh(tip, problem.number).is_some() {
            return self.slip(problem, tip, None);
        }
        let slip = match self.warm_starts.like(loads).map(|step| cache::moved(&step.active_set, step.tip, tip)) {
            Some(active_set) => self.pivot(problem, tip, (active_set, Iterate::default()), None)?,
            None => self.slip(problem, tip, None)?,
        };
        self.warm_starts.keep(WarmStart { loads, tip, active_set: slip.active_set.clone() });
        Ok(slip)
    }

    fn pivot(
        &mut self,
        problem: &StepProblem,
        tip: usize,
        (active_set, start): (Vec<i8>, Iterate),
        goal: Option<Goal>,
    ) -> Result<Arc<Slip>, Error> {
        let limits = Limits::new(&self.ligament, tip, &self.fixed);
        let floating = Floating { rigid_modes: self.rigid_modes(), unbalanced: problem.unbalanced, limits: &limits };
        let slip =
            Arc::new(slip::solve(&problem.body, &floating, active_set, start, goal).map_err(|stuck| match stuck {
                Stuck::Collapse => Error::Failed { time: problem.time },
                Stuck::Rounding => Error::NotOptimal { tip: self.ligament.x[tip], time: problem.time },
                Stuck::Linear(error) => error,
            })?);
        self.cache.keep(tip, problem.number, Arc::clone(&slip));
        Ok(slip)
    }

    fn bound(&self, problem: &StepProblem, iterate: &Iterate) -> f64 {
        // In antiplane shear the negative of an admissible traction is admissible.
        problem.body.bound(&iterate.dual, iterate.squared, if self.has_contact { 0.0 } else { -1.0 })
    }

    /// What the state of a history measures. `squared` is `rᵀS⁻¹r`.
    fn measures(&self, load: &ReducedLoad, body: &Body, now: &History, squared: f64) -> Measures {
        let free_force = self.mesh().map_or(0.0, |mesh| mesh.free_force(&load.coefficients));
        let mut elastic = load.free + squared / 2.0;
        let mut force = free_force + body.force(&now.dual, self.factor.unit());
        let mut stroke = self.pin().map(|_| load.coefficients[0]);
        if let Some(pin) = self.pin().filter(|pin| pin.is_force_controlled) {
            force = load.coefficients[0];
            let strain = now.target.iter().zip(&*now.dual).map(|(y, dual)| (y - dual).powi(2)).sum::<f64>();
            (elastic, stroke) =
                ((strain + pin.constant * force * force) / 2.0, Some(dot(&pin.g, &now.trace) + pin.constant * force));
        }
        Measures {
            tip: self.ligament.x[now.tip],
            front: self.ligament.front_position(now.front),
            opening: now.trace[now.tip],
            elastic,
            force,
            stroke,
            mouth: self.has_contact.then(|| now.trace[0]),
            contact: self.has_contact.then_some(0.0),
            intensity: self.intensities.get(now.tip).copied().flatten().map(|unit| unit * force),
            ..Measures::default()
        }
    }
}

struct Step<'a> {
    general: &'a mut General,
    load: &'a ReducedLoad,
    past: &'a History,
}

impl Step<'_> {
    fn step_problem(&mut self) -> Result<Arc<StepProblem>, Error> {
        self.general.step_problem(self.load, &self.past.plastic_opening, self.past.tip)
    }
}

impl Landscape for Step<'_> {
    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.general.ligament.x, cost: &self.general.ligament.cost, first: self.past.tip }
    }

    fn potential(&mut self, tip: usize) -> Result<f64, Error> {
        let problem = self.step_problem()?;
        let slip = self.general.slip(&problem, tip, None)?;
        Ok(self.load.free + slip.iterate.squared / 2.0 + slip.dissipation.unwrap_or(f64::NAN))
    }

    fn lower_bound(&mut self, tip: usize) -> Option<f64> {
        let problem = self.step_problem().ok()?;
        Some(
            self.load.free
                + self.general.cache.latest(tip).map_or(0.0, |slip| self.general.bound(&problem, &slip.iterate)),
        )
    }

    fn estimate(&mut self, tip: usize, enough: f64, accuracy: f64) -> Result<Option<f64>, Error> {
        let problem = self.step_problem()?;
        let goal = Goal { enough: enough - self.load.free, accuracy };
        let Body::Spectral(spectral) = &problem.body else { return Ok(None) };
        // The traction of a tip just behind, with its excess cut off, often rules this one out as it is.
        if let Some(behind) = self.general.cache.fresh_behind(tip, problem.number).filter(|_| enough.is_finite()) {
            let (dual, squared) =
                spectral.admissible(&Limits::new(&self.general.ligament, tip, &[]), &behind.iterate.tractions)?;
            let bound = problem.body.bound(&dual, squared, -1.0);
            if bound > goal.enough {
                return Ok(Some(self.load.free + bound));
            }
        }
        let slip = self.general.slip(&problem, tip, Some(goal))?;
        Ok(slip.dissipation.is_none().then(|| self.load.free + self.general.bound(&problem, &slip.iterate)))
    }
}

impl Solver for General {
    type Memory = History;
    const NEEDS_HYPOTHESES: bool = false;

    fn start(&mut self, load: &ReducedLoad, x: f64) -> Result<(Measures, History), Error> {
        let shut = self.adopt(load, [x, x], vec![0.0; self.ligament.size()])?;
        let body = &self.step_problem(load, &shut.plastic_opening, 0)?.body;
        Ok((self.measures(load, body, &shut, dot(&shut.dual, body.relative())), shut))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<History>) -> impl Landscape + 'a {
        self.cache.forget_before(past.memory.tip);
        Step { general: self, load, past: &past.memory }
    }

    fn settle(
        &mut self,
        load: &ReducedLoad,
        before: &Equilibrium<History>,
        x: f64,
    ) -> Result<(Measures, History), Error> {
        let tip = self.ligament.vertex(x);
        let past = &before.memory;
        self.cache.forget_before(past.tip.saturating_sub(1));
        let problem = self.step_problem(load, &past.plastic_opening, past.tip)?;
        let slip = self.slip_of_step(&problem, tip, [before.load.peak, load.peak])?;
        let limits = Limits::new(&self.ligament, tip, &self.fixed);
        let mut increments = slip.iterate.increments.clone();
        if let Body::Dense(dense) = &problem.body {
            dense.complete(limits.loose, &mut increments)?;
        }
        if tip + 1 == increments.len() {
            let mut change: Vec<f64> =
                (0..=tip).map(|j| past.plastic_opening[j] + increments[j] - past.trace[j]).collect();
            Floating { rigid_modes: self.rigid_modes(), unbalanced: [0.0; 2], limits: &limits }
                .stay_near(&mut increments, &mut change);
        }
        let is_gap = |j: usize| self.has_contact && limits.up[j] == 0.0 && increments[j] > 0.0;
        let plastic_opening = (0..increments.len())
            .map(|j| past.plastic_opening[j] + if is_gap(j) { 0.0 } else { increments[j] })
            .collect();
        let slipped = slip.active_set.iter().rposition(|&sign| sign == 1 || (sign == -1 && !self.has_contact));
        let front = past.front.max(tip).max(slipped.map_or(0, |last| last + 1));
        axpy(1.0, &past.plastic_opening, &mut increments);
        let dual = slip.iterate.dual[..].into();
        let target = Arc::clone(problem.body.target());
        let now = History { tip, front, trace: increments.into(), plastic_opening, dual, target };

        let mut measures = self.measures(load, &problem.body, &now, slip.iterate.squared);
        let along_step = |dual: &[f64]| dot(dual, &now.target) - dot(dual, &past.target);
        measures.work = match measures.stroke.zip(before.measures.stroke) {
            Some((stroke, earlier)) => measures.force.midpoint(before.measures.force) * (stroke - earlier),
            None => load.free - before.load.free + along_step(&now.dual).midpoint(along_step(&past.dual)),
        };
        let pressing =
            (0..tip).filter(|&j| slip.active_set[j] != 1 && limits.up[j] == 0.0).map(|j| slip.iterate.tractions[j]);
        measures.slipping = Some(self.ligament.front_position(tip + slip.zone(tip, &limits)));
        measures.contact = measures.contact.map(|_| pressing.sum::<f64>().min(0.0).abs());
        (measures.plastic, measures.fracture) =
            (slip.dissipation.unwrap_or(f64::NAN), self.ligament.cost[tip] - self.ligament.cost[past.tip]);
        Ok((measures, now))
    }

    fn trace(&self, state: &Equilibrium<History>, _: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(state.memory.trace.to_vec())
    }

    fn spare(&self) -> Option<Self> {
        Some(self.clone())
    }
}

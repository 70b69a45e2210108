//! The minimum problem itself, for any load and a perfectly plastic path. With the plastic opening `p` of the step
//! before and the slip increment `d = u − p`:
//!
//! ```text
//! F(s) = free + min over d of  ½ ‖y − Lᵀ(p + d)‖² + Σ upⱼ max(dⱼ, 0) + downⱼ max(−dⱼ, 0)
//! ```

pub(crate) mod body;
pub(crate) mod cache;
mod coupling;
mod dense;
mod floating;
mod iterate;
mod landscape;
pub(crate) mod rivals;
mod slip;
mod spectral;
pub(crate) mod step;
mod warm_start;

use std::sync::Arc;

use linsolve::{axpy, dot};
use rayon::prelude::*;

use super::search::Landscape;
use super::{Equilibrium, Increments, Measures, Settled, Solver};
use crate::Error;
use crate::condense::body::{CondensedBody, Holding};
use crate::condense::compliance::Compliances;
use crate::condense::reduced::ReducedLoad;
use crate::problem::Problem;
use crate::problem::law::plastic::{Limits, PlasticState};
use crate::problem::ligament::Ligament;
use body::Body;
use cache::SolutionCache;
use floating::Floating;
use iterate::Iterate;
use landscape::Tips;
use rivals::Rivals;
use slip::{Goal, Slip, Stuck};
use step::{Solution, StepProblem};
use warm_start::{LoadStep, WarmStart, WarmStarts};

#[derive(Clone)]
pub(crate) struct General {
    body: CondensedBody,
    ligament: Arc<Ligament>,
    cache: SolutionCache,
    warm_starts: WarmStarts,
    rivals: Rivals,
    /// The latest step's.
    problem: Option<Arc<StepProblem>>,
}

impl General {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        Ok(Self::of(CondensedBody::new(problem)?, Arc::clone(&problem.ligament)))
    }

    fn of(body: CondensedBody, ligament: Arc<Ligament>) -> Self {
        Self {
            body,
            ligament,
            cache: SolutionCache::default(),
            warm_starts: WarmStarts::default(),
            rivals: Rivals::default(),
            problem: None,
        }
    }

    /// Takes over a trace that is all plastic opening: the one at `t = 0`, or one of the paper's search.
    pub(crate) fn adopt(&mut self, load: &ReducedLoad, at: &Measures, trace: Vec<f64>) -> Result<Solution, Error> {
        let trace: Arc<[f64]> = trace.into();
        let body = &self.step_problem(load, &trace)?.body;
        Ok(Solution {
            tip: self.ligament.vertex(at.tip),
            plastic: PlasticState { opening: Arc::clone(&trace), front: self.ligament.vertex(at.front) },
            trace,
            dual: body.shut().into(),
            target: Arc::clone(body.target()),
        })
    }

    /// See [`CondensedBody::closure`]. The load must be a force.
    pub(crate) fn closure(&self, solution: &Solution) -> Result<f64, Error> {
        self.body.closure(solution.tip, &solution.dual)
    }

    /// The problem of a step from this plastic opening. It is made once for a step.
    fn step_problem(&mut self, load: &ReducedLoad, opening: &Arc<[f64]>) -> Result<Arc<StepProblem>, Error> {
        if let Some(latest) = &self.problem
            && latest.time == load.time
            && latest.peak == load.peak
            && Arc::ptr_eq(&latest.plastic_opening, opening)
        {
            return Ok(Arc::clone(latest));
        }
        let unbalanced = self.body.unbalanced(load);
        let earlier = self.problem.as_ref().map(|latest| &latest.body);
        let problem = Arc::new(StepProblem {
            number: self.problem.as_ref().map_or(0, |latest| latest.number + 1),
            time: load.time,
            peak: load.peak,
            plastic_opening: Arc::clone(opening),
            unbalanced,
            body: Body::new(&self.body.factor, load, unbalanced, opening, earlier)?,
        });
        self.problem = Some(Arc::clone(&problem));
        Ok(problem)
    }

    /// Solves for a tip, or comes near enough for the `goal`.
    fn slip(&mut self, problem: &StepProblem, tip: usize, goal: Option<Goal>) -> Result<Arc<Slip>, Error> {
        if let Some(slip) = self.cache.fresh(tip, problem.number).filter(|slip| slip.dissipation.is_some()) {
            return Ok(Arc::clone(slip));
        }
        let slip = self.slip_from_cache(problem, tip, goal)?;
        Ok(self.keep(problem, tip, slip))
    }

    /// Solves for the tip that a search begins with, and meanwhile improves the bounds of its rivals.
    fn slip_among_rivals(&mut self, problem: &StepProblem, tip: usize) -> Result<Arc<Slip>, Error> {
        let mut rivals = self.rivals.beyond(tip, problem.number);
        rivals.retain(|&rival| self.cache.fresh(rival, problem.number).is_none());
        if rivals.is_empty() || self.cache.fresh(tip, problem.number).is_some() {
            return self.slip(problem, tip, None);
        }
        let improve = |&rival: &usize| Ok((rival, self.slip_from_cache(problem, rival, Some(Goal::ANY))?));
        let (own, others) = rayon::join(
            || self.slip_from_cache(problem, tip, None),
            || rivals.par_iter().with_max_len(1).map(improve).collect::<Vec<Result<_, Error>>>(),
        );
        for other in others {
            let (rival, slip) = other?;
            self.keep(problem, rival, slip);
        }
        Ok(self.keep(problem, tip, own?))
    }

    /// Pivots from the nearest solution that is known.
    fn slip_from_cache(&self, problem: &StepProblem, tip: usize, goal: Option<Goal>) -> Result<Slip, Error> {
        let iterates = matches!(problem.body, Body::Spectral(_));
        let (active_set, start) = self.cache.guess(tip, problem.number, self.ligament.size(), iterates);
        self.pivot(problem, tip, active_set, start, goal)
    }

    fn keep(&mut self, problem: &StepProblem, tip: usize, slip: Slip) -> Arc<Slip> {
        let slip = Arc::new(slip);
        self.cache.keep(tip, problem.number, Arc::clone(&slip));
        slip
    }

    /// Solves for the tip that a step begins with, starting from a step like it if there was one.
    fn slip_of_step(&mut self, problem: &StepProblem, tip: usize, loads: LoadStep) -> Result<Arc<Slip>, Error> {
        if loads.from == loads.to || self.cache.fresh(tip, problem.number).is_some() {
            return self.slip(problem, tip, None);
        }
        let slip = match self.warm_starts.like(loads).map(|step| cache::moved(&step.active_set, step.tip, tip)) {
            Some(active_set) => {
                let slip = self.pivot(problem, tip, active_set, Iterate::default(), None)?;
                self.keep(problem, tip, slip)
            }
            None => self.slip(problem, tip, None)?,
        };
        self.warm_starts.keep(WarmStart { loads, tip, active_set: slip.active_set.clone() });
        Ok(slip)
    }

    fn pivot(
        &self,
        problem: &StepProblem,
        tip: usize,
        active_set: Vec<i8>,
        start: Iterate,
        goal: Option<Goal>,
    ) -> Result<Slip, Error> {
        let limits = Limits::new(&self.ligament, tip, &self.body.fixed);
        let floating =
            Floating { rigid_modes: self.body.rigid_modes(), unbalanced: problem.unbalanced, limits: &limits };
        slip::solve(&problem.body, &floating, active_set, start, goal).map_err(|stuck| match stuck {
            Stuck::Collapse => Error::Failed { time: problem.time },
            Stuck::Rounding => Error::NotOptimal { tip: self.ligament.x[tip], time: problem.time },
            Stuck::Linear(error) => error,
        })
    }

    /// The slip increment of every vertex. A half that has come off is put nearest to where it was.
    fn increments(
        &self,
        body: &Body,
        slip: &Slip,
        limits: &Limits,
        tip: usize,
        past: &Solution,
    ) -> Result<Vec<f64>, Error> {
        let mut increments = slip.iterate.increments.clone();
        if let Body::Dense(dense) = body {
            dense.complete(0..slip.iterate.pending, &mut increments)?;
        }
        if tip + 1 == increments.len() {
            let mut change: Vec<f64> =
                (0..=tip).map(|j| past.plastic.opening[j] + increments[j] - past.trace[j]).collect();
            let floating = Floating { rigid_modes: self.body.rigid_modes(), unbalanced: [0.0; 2], limits };
            floating.stay_near(&mut increments, &mut change);
        }
        Ok(increments)
    }

    /// The measures of a solution in which nothing slips or touches. `squared` is `rᵀS⁻¹r`.
    fn measures(&self, load: &ReducedLoad, body: &Body, now: &Solution, squared: f64) -> Measures {
        let holding = Holding { squared, reaction: body.force(&now.dual, self.body.factor.unit()) };
        let strain = || now.target.iter().zip(&*now.dual).map(|(y, dual)| (y - dual).powi(2)).sum();
        let response = self.body.response(load, &now.trace, holding, strain);
        Measures {
            tip: self.ligament.x[now.tip],
            front: self.ligament.front_position(now.plastic.front),
            opening: now.trace[now.tip],
            elastic: response.elastic,
            force: response.force,
            slipping: None,
            stroke: response.stroke,
            intensity: self.body.stress_intensity(now.tip, response.force),
            openings: self.body.openings(&now.trace),
            contact: self.body.has_contact().then_some(0.0),
        }
    }
}

/// The work of the load in a step, by the trapezoidal rule.
fn trapezoid_work(before: &Equilibrium<Solution>, load: &ReducedLoad, now: &Solution, measures: &Measures) -> f64 {
    let past = &before.memory;
    let along_step = |dual: &[f64]| dot(dual, &now.target) - dot(dual, &past.target);
    match measures.stroke.zip(before.measures.stroke) {
        Some((stroke, earlier)) => measures.force.midpoint(before.measures.force) * (stroke - earlier),
        None => load.free - before.load.free + along_step(&now.dual).midpoint(along_step(&past.dual)),
    }
}

impl Solver for General {
    type Memory = Solution;
    const NEEDS_HYPOTHESES: bool = false;
    const STARTS_WARM: bool = true;

    fn fresh(&self) -> Self {
        Self::of(self.body.clone(), Arc::clone(&self.ligament))
    }

    fn start(&mut self, load: &ReducedLoad, tip: f64) -> Result<(Measures, Solution), Error> {
        let uncracked = Measures { tip, front: tip, ..Measures::default() };
        let shut = self.adopt(load, &uncracked, vec![0.0; self.ligament.size()])?;
        let body = &self.step_problem(load, &shut.plastic.opening)?.body;
        Ok((self.measures(load, body, &shut, dot(&shut.dual, body.relative())), shut))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Solution>) -> impl Landscape + 'a {
        self.cache.forget_before(past.memory.tip);
        Tips { general: self, load, past: &past.memory }
    }

    fn settle(
        &mut self,
        load: &ReducedLoad,
        before: &Equilibrium<Solution>,
        x: f64,
    ) -> Result<Settled<Solution>, Error> {
        let tip = self.ligament.vertex(x);
        let past = &before.memory;
        self.cache.forget_before(past.tip.saturating_sub(1));
        let problem = self.step_problem(load, &past.plastic.opening)?;
        let slip = self.slip_of_step(&problem, tip, LoadStep { from: before.load.peak, to: load.peak })?;

        let limits = Limits::new(&self.ligament, tip, &self.body.fixed);
        let mut trace = self.increments(&problem.body, &slip, &limits, tip, past)?;
        let plastic = past.plastic.after(&limits, &trace, &slip.active_set);
        axpy(1.0, &past.plastic.opening, &mut trace);
        let dual = slip.iterate.dual[..].into();
        let now = Solution { tip, plastic, trace: trace.into(), dual, target: Arc::clone(problem.body.target()) };

        let measures = Measures {
            slipping: Some(self.ligament.front_position(tip + slip.zone(tip, &limits))),
            contact: limits.contact(&slip.active_set, &slip.iterate.tractions),
            ..self.measures(load, &problem.body, &now, slip.iterate.squared)
        };
        let increments = Increments {
            plastic: slip.dissipation.unwrap_or(f64::NAN),
            fracture: self.ligament.cost[tip] - self.ligament.cost[past.tip],
            work: trapezoid_work(before, load, &now, &measures),
        };
        Ok(Settled { measures, increments, memory: now })
    }

    fn trace(&self, state: &Equilibrium<Solution>, _: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(state.memory.trace.to_vec())
    }

    fn compliances(&self) -> Option<Arc<Compliances>> {
        self.body.compliances.clone()
    }

    fn pared(solution: &Solution) -> Solution {
        Solution { dual: Arc::default(), target: Arc::default(), ..solution.clone() }
    }
}

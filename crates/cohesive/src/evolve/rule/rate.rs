//! Fatigue by a measured law, with the closure of the plastic wake. In a cycle of the force from `low` to `high` the crack
//! grows by `rate(dk, k_max)`, where
//!
//! ```text
//! dk = k₁ (high − max(low, open))        k_max = k₁ high
//! ```
//!
//! `k₁` is the stress intensity of a unit force, and `open` is the force at which the faces part. The growth is summed
//! until it covers the edge at the tip. Only extremes shape the wake, so a step is solved only if the tip moves, if the
//! force is the highest since it last did, or if it is the lowest since then. Any other state is that of a copy.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::rainflow::{Rainflow, Rise};
use super::{Propagation, Rule, Start};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::evolve::field::Trace;
use crate::evolve::state::{Jump, State};
use crate::evolve::stepper::{Stepper, WorkRule};
use crate::method::Solver;
use crate::method::general::General;
use crate::problem::Problem;
use crate::problem::law::rate::Rate;
use crate::problem::load::Control;
use crate::problem::steps::Steps;

/// Forces within this share of the largest so far are the same.
const SAME: f64 = 1e-9;
/// The states of so many forces are kept, for a load that repeats.
const KEPT_COPIES: usize = 256;

pub(super) struct MeasuredRate;

impl Rule for MeasuredRate {
    fn outside_paper(&self) -> Option<&'static str> {
        Some("the crack grows by a measured law")
    }

    fn check(&self, problem: &Problem, steps: Steps) -> Result<(), Error> {
        super::check_plastic(problem)?;
        let law = law_of(problem)?;
        let tip = problem.ligament.vertex(problem.specimen.crack());
        let refuse = |reason: &str, remedy| Err(Error::setup(reason, remedy));
        if problem.control() != Control::Force {
            refuse("a measured law counts the cycles of a force", "give a force in place of the stroke or `w`")
        } else if !problem.has_stress_intensity() {
            refuse(
                "a measured law needs the stress intensity k, which a body has only if its elastic constants are uniform",
                "give each of them one value, or use growth by plastic work",
            )
        } else if tip == 0 || tip + 3 >= problem.ligament.size() {
            refuse(
                "a measured law needs the stress intensity k, which is not defined at the ends of the path",
                "give an initial crack of a cell or more, with at least three cells ahead of it",
            )
        } else if steps.is_continuous() {
            refuse(
                "growth by a measured law has no jumps to find in continuous time",
                "use time steps, with one on each peak and valley of the load",
            )
        } else if law.is_nominal() && !problem.material.solid.is_mode_one() {
            refuse("antiplane shear has no closure to take out of the law", "leave out the law's load ratio")
        } else {
            (tip..problem.ligament.size() - 1).try_for_each(|edge| open_share(problem, law, edge).map(drop))
        }
    }

    fn seconds(&self, problem: &Problem, steps: Steps) -> f64 {
        1e-6 * steps.count() as f64 + 2e-9 * (problem.ligament.size() as f64).powi(3)
    }

    fn bytes_per_vertex(&self, _: &Problem, _: Steps) -> f64 {
        size_of::<Option<Edge>>() as f64
    }

    fn start(&self, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error> {
        let problem = start.problem;
        let law = law_of(problem)?.clone();
        let solver = General::new(problem)?;
        let edges = (0..problem.ligament.size()).map(|edge| Edge::new(problem, &law, &solver, edge));
        let edges = edges.collect::<Result<_, _>>()?;
        let mut stepper = Stepper::new(solver, problem, &start.load, WorkRule::Balance)?;
        Ok(Box::new(Fatigue {
            law,
            edges,
            force_unit: problem.scale().force(),
            rainflow: Rainflow::default(),
            growth: 0.0,
            largest: 0.0,
            extremes: Extremes { highest: 0.0, lowest: f64::INFINITY, open: f64::NEG_INFINITY },
            load: Arc::clone(&start.load),
            solved: stepper.report(),
            stepper,
            copies: Vec::new(),
            spare: None,
        }))
    }
}

fn law_of(problem: &Problem) -> Result<&Rate, Error> {
    let missing = || Error::setup("growth by a measured law needs that law", "give the material a rate");
    problem.material.rate.as_ref().ok_or_else(missing)
}

fn midpoint(problem: &Problem, edge: usize) -> [f64; 2] {
    [problem.ligament.x[edge].midpoint(problem.ligament.x[edge + 1]), 0.0]
}

fn open_share(problem: &Problem, law: &Rate, edge: usize) -> Result<f64, Error> {
    let material = &problem.material;
    let in_compression = material.beta_in_compression();
    law.open_share(material.beta.at(midpoint(problem, edge))? / in_compression.at(midpoint(problem, edge))?)
}

/// An edge of the ligament, as the law sees it while the tip is at its start.
#[derive(Clone, Copy)]
struct Edge {
    length: f64,
    /// The x of its far end.
    end: f64,
    /// `k₁`: the mean of its ends'.
    unit_intensity: f64,
    unit_intensity_at_start: f64,
    /// `K_c = √(E′γ)`.
    toughness: f64,
    /// See [`Rate::open_share`].
    open_share: f64,
}

impl Edge {
    /// There is none behind the initial tip, or where `k` is not defined.
    fn new(problem: &Problem, law: &Rate, solver: &General, edge: usize) -> Result<Option<Self>, Error> {
        let x = &problem.ligament.x;
        let unit_intensity = |vertex: usize| solver.compliances()?.unit_intensity(vertex);
        let is_ligament = x[edge] >= problem.specimen.crack() && edge + 1 < x.len();
        let ends = is_ligament.then(|| unit_intensity(edge).zip(unit_intensity(edge + 1))).flatten();
        let Some(((near, far), modulus)) = ends.zip(problem.effective_modulus()) else { return Ok(None) };
        Ok(Some(Self {
            length: x[edge + 1] - x[edge],
            end: x[edge + 1],
            unit_intensity: problem.modulus() * near.midpoint(far) / problem.scale().force(),
            unit_intensity_at_start: problem.modulus() * near / problem.scale().force(),
            toughness: (modulus * problem.material.gamma.at(midpoint(problem, edge))?).sqrt(),
            open_share: open_share(problem, law, edge)?,
        }))
    }

    /// The growth in a cycle in which the crack is open from the force `low` up to `high`.
    fn growth(&self, law: &Rate, low: f64, high: f64) -> Result<f64, Error> {
        if high <= low {
            return Ok(0.0);
        }
        law.at(self.unit_intensity * (high - low) / self.open_share, self.unit_intensity * high)
    }

    fn breaks_under(&self, force: f64) -> bool {
        self.unit_intensity * force >= self.toughness
    }
}

/// The forces that have shaped the wake.
#[derive(Clone, Copy)]
struct Extremes {
    /// The highest since the tip last moved, and the lowest since then.
    highest: f64,
    lowest: f64,
    /// The opening force of the last valley that was solved.
    open: f64,
}

/// Forces are those of the whole body.
struct Fatigue {
    law: Rate,
    /// By the vertex that each starts at.
    edges: Vec<Option<Edge>>,
    /// The force of a unit of the solver's load.
    force_unit: f64,
    rainflow: Rainflow,
    /// The growth beyond the tip.
    growth: f64,
    /// The largest size of the force so far.
    largest: f64,
    extremes: Extremes,
    /// The latest step's.
    load: Arc<ReducedLoad>,
    /// It is at the last step that was solved, whose state is `solved`.
    stepper: Stepper<General>,
    solved: State,
    /// The states of copies that were settled from there.
    copies: Vec<State>,
    /// Their solver, so that a copy changes not even the last digits of later steps.
    spare: Option<Stepper<General>>,
}

impl Propagation for Fatigue {
    /// After an error, the state is still that of the step before.
    fn advance(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        let force = self.force_unit * load.peak;
        self.largest = self.largest.max(force.abs());
        self.count(force, load.time)?;

        let slack = self.slack();
        let is_new_valley = force < self.force() - slack && force < self.extremes.lowest - slack;
        let is_new_peak = force > self.extremes.highest + slack;
        if is_new_valley || is_new_peak || self.growth >= self.edge(self.tip(), load.time)?.length {
            self.solve(load, is_new_valley, is_new_peak)?;
        }
        self.load = Arc::clone(load);
        Ok(())
    }

    fn report(&mut self) -> State {
        if self.is_solved() {
            let jumps = std::mem::take(&mut self.solved.jumps);
            return State { jumps, ..self.solved.clone() };
        }
        let intensity = self.edges[self.tip()].map(|edge| edge.unit_intensity_at_start * self.force());
        self.solved.passed(self.load.time, self.force(), intensity)
    }

    fn settle(&mut self) -> Result<State, Error> {
        let passed = self.report();
        if passed.is_settled() {
            return Ok(passed);
        }
        let slack = self.slack();
        let known = self.copies.iter().chain([&self.solved]).find(|copy| (copy.force - passed.force).abs() <= slack);
        if let Some(copy) = known {
            let State { time, force, stress_intensity, .. } = passed;
            return Ok(State { time, force, stress_intensity, ..copy.clone() });
        }
        let mut spare = self.spare.take().unwrap_or_else(|| self.stepper.copy());
        spare.present = spare.settle(&self.load, &self.stepper.present, self.solved.tip)?;
        let copy = self.state_of(spare.report());
        self.spare = Some(spare);
        if self.copies.len() < KEPT_COPIES {
            self.copies.push(copy.clone());
        }
        Ok(copy)
    }

    fn trace(&self, problem: &Problem) -> Result<Trace, Error> {
        let mut copy = self.stepper.copy();
        if !self.is_solved() {
            copy.move_to(&self.load, self.solved.tip)?;
        }
        copy.trace(problem)
    }

    fn landscape(&mut self, _: usize) -> Result<Vec<[f64; 2]>, Error> {
        Ok(Vec::new())
    }

    fn is_arrested(&self, forces: RangeInclusive<f64>) -> bool {
        let (low, high) = forces.into_inner();
        let Extremes { highest, lowest, open } = self.extremes;
        // New extremes would change the wake, and might take all the closure away.
        let keeps_wake = high <= highest + self.slack() && low >= lowest - self.slack();
        let open_from = if keeps_wake { low.max(open) } else { low };
        let stays = |edge: Edge| !edge.breaks_under(high) && edge.growth(&self.law, open_from, high) == Ok(0.0);
        low.is_finite() && high.is_finite() && self.edges[self.tip()].is_some_and(stays)
    }
}

impl Fatigue {
    fn tip(&self) -> usize {
        self.stepper.present.memory.tip
    }

    /// The latest step's.
    fn force(&self) -> f64 {
        self.force_unit * self.load.peak
    }

    fn slack(&self) -> f64 {
        SAME * self.largest
    }

    /// Whether the latest step was solved.
    fn is_solved(&self) -> bool {
        Arc::ptr_eq(&self.load, &self.stepper.present.load)
    }

    /// A solver's state as this rule's. The toughness only limits `k_max`, and takes no energy. So the body has
    /// stored or dissipated all the work of the steps that were solved.
    fn state_of(&self, state: State) -> State {
        let opening_force = Some(self.extremes.open).filter(|open| open.is_finite());
        State { opening_force, fracture: 0.0, work: state.elastic + state.plastic, ..state }
    }

    /// The edge from a tip. A crack that comes where `k` is not defined has all but parted the specimen.
    fn edge(&self, tip: usize, time: f64) -> Result<Edge, Error> {
        self.edges[tip].ok_or(Error::Failed { time })
    }

    /// Adds the growth of a step to this force.
    fn count(&mut self, force: f64, time: f64) -> Result<(), Error> {
        let edge = self.edge(self.tip(), time)?;
        if edge.breaks_under(force) {
            return Err(Error::Failed { time });
        }
        self.rainflow.move_to(force, SAME * self.largest, |Rise { valley, from, to }| {
            let low = valley.max(self.extremes.open);
            self.growth += edge.growth(&self.law, low, to)? - edge.growth(&self.law, low, from)?;
            Ok::<(), Error>(())
        })?;
        if self.growth.is_finite() { Ok(()) } else { Err(Error::Failed { time }) }
    }

    /// Settles the body at a new extreme, and then with one edge after another broken while the growth covers them.
    fn solve(&mut self, load: &Arc<ReducedLoad>, is_new_valley: bool, is_new_peak: bool) -> Result<(), Error> {
        let force = self.force_unit * load.peak;
        let mut extremes = self.extremes;
        let mut now = Arc::clone(&self.stepper.present);
        if is_new_valley || is_new_peak {
            now = self.stepper.settle(load, &now, now.measures.tip)?;
        }
        if is_new_valley {
            extremes.lowest = force;
            extremes.open = force + self.force_unit * self.stepper.solver.closure(&now.memory)?;
        }
        if is_new_peak {
            extremes = Extremes { highest: force, lowest: f64::INFINITY, ..extremes };
        }
        while let edge = self.edge(now.memory.tip, load.time)?
            && self.growth >= edge.length
        {
            self.growth -= edge.length;
            now = self.stepper.settle(load, &now, edge.end)?;
            extremes = Extremes { highest: force, lowest: f64::INFINITY, ..extremes };
        }

        let before = (now.memory.tip != self.tip()).then(|| self.settle()).transpose()?;
        self.stepper.present = now;
        self.extremes = extremes;
        self.copies.clear();
        self.spare = None;
        let state = self.stepper.report();
        self.solved = self.state_of(state);
        self.solved.jumps =
            before.map(|before| Jump { before, after: self.solved.clone(), is_on_path: true }).into_iter().collect();
        Ok(())
    }
}

//! Growth by plastic work. Each vertex sums its slip, upwards in `O` and downwards in `D`. The edge from the tip `s`
//! breaks once it has absorbed its toughness:
//!
//! ```text
//! β (Oₛ + Oₛ₊₁) + β_compression (Dₛ + Dₛ₊₁) ≥ γ
//! ```

use std::sync::Arc;

use super::repeat::{self, Recent};
use super::{Propagation, Rule, Start};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::evolve::field::Trace;
use crate::evolve::state::State;
use crate::evolve::stepper::{Shared, Stepper, WorkRule};
use crate::method::general::General;
use crate::method::general::step::Solution;
use crate::method::{Equilibrium, Increments, Measures, Totals};
use crate::problem::Problem;
use crate::problem::ligament::{Ligament, UpAndDown};
use crate::problem::steps::Steps;

pub(super) struct PlasticWork;

impl Rule for PlasticWork {
    fn outside_paper(&self) -> Option<&'static str> {
        Some("the crack grows by plastic work")
    }

    fn check(&self, problem: &Problem, steps: Steps) -> Result<(), Error> {
        super::check_plastic(problem)?;
        if problem.ligament.has_brittle_edge() {
            Err(Error::setup(
                "where beta is inf nothing absorbs plastic work, so nothing would ever break",
                "give a finite beta, or use the paper's rule for a brittle material",
            ))
        } else if steps.is_continuous() {
            Err(Error::setup(
                "growth by plastic work has no jumps to find in continuous time",
                "use time steps, with one on each peak and valley of the load",
            ))
        } else {
            Ok(())
        }
    }

    fn seconds(&self, problem: &Problem, steps: Steps) -> f64 {
        let path = problem.ligament.size() as f64;
        let solving = match problem.modal_grid() {
            _ if repeat::load_repeats(problem, steps) => 0.0,
            Some(_) => 1e-6 * path,
            None => 2e-9 * path * path,
        };
        steps.samples() as f64 * (solving + 1e-6)
    }

    /// A load that does not repeat fills the store of states that are kept in the hope of a cycle.
    fn bytes_per_vertex(&self, problem: &Problem, steps: Steps) -> f64 {
        let irregular = if repeat::load_repeats(problem, steps) { 0 } else { steps.count() };
        (repeat::VERTEX_BYTES * irregular.min(repeat::most_states(problem.ligament.size(), 0))) as f64
    }

    fn start(&self, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error> {
        let ligament = &start.problem.ligament;
        Ok(Box::new(Tearing {
            stepper: Stepper::new(General::new(start.problem)?, start.problem, &start.load, WorkRule::Balance)?,
            ligament: Arc::clone(ligament),
            slips: vec![UpAndDown::default(); ligament.size()],
            recent: Recent::default(),
            replay: None,
        }))
    }
}

struct Tearing {
    stepper: Stepper<General>,
    ligament: Arc<Ligament>,
    /// `O` and `D` of each vertex, but for the steps of `replay`.
    slips: Vec<UpAndDown>,
    recent: Recent,
    replay: Option<Replay>,
}

/// A cycle that is being repeated.
struct Replay {
    /// The last is the same as the first.
    states: Vec<Shared<General>>,
    /// The share of its toughness that the edge at the tip absorbs in each of the steps between them.
    shares: Vec<f64>,
    /// The steps that have been repeated.
    steps: usize,
    /// The share that the edge has absorbed in all.
    absorbed: f64,
}

impl Propagation for Tearing {
    fn advance(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        self.recent.count_step();
        let next = self.repeat(load).map_or_else(|| self.solve(load), Ok)?;
        self.stepper.accept(next);
        Ok(())
    }

    fn report(&mut self) -> State {
        self.stepper.report()
    }

    fn trace(&self, problem: &Problem) -> Result<Trace, Error> {
        self.stepper.trace(problem)
    }

    fn landscape(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        self.stepper.survey(count)
    }
}

impl Tearing {
    /// Settles with the old tip, and then with one edge after another broken, for as long as the next has absorbed its
    /// toughness.
    fn solve(&mut self, load: &Arc<ReducedLoad>) -> Result<Shared<General>, Error> {
        self.end_replay();
        let mut past = Arc::clone(&self.stepper.present);
        let mut tip = past.memory.tip;
        let mut slipping = self.ligament.x[tip];
        let last = loop {
            let now = self.stepper.settle(load, &past, self.ligament.x[tip])?;
            self.add(&past.memory, &now.memory, 1.0);
            slipping = now.measures.slipping.map_or(slipping, |until| until.max(slipping));
            if self.absorbed(tip) < 1.0 {
                break of_whole_step(&now, slipping);
            }
            past = now;
            tip += 1;
        };
        self.replay = self.recent.note(&last).map(|states| {
            let shares =
                states.array_windows().map(|[from, to]| self.share_of_step(&from.memory, &to.memory)).collect();
            Replay { states, shares, steps: 0, absorbed: self.absorbed(tip) }
        });
        Ok(last)
    }

    /// The next state of the cycle, if the load is its load and no edge breaks in it.
    fn repeat(&mut self, load: &Arc<ReducedLoad>) -> Option<Shared<General>> {
        let replay = self.replay.as_mut()?;
        let place = replay.steps % replay.shares.len();
        let from = &replay.states[place];
        let to = &replay.states[place + 1];
        if !self.recent.is_same_load(&to.load, load) || replay.absorbed + replay.shares[place] >= 1.0 {
            return None;
        }
        replay.steps += 1;
        replay.absorbed += replay.shares[place];

        let increments = Increments {
            plastic: to.totals.plastic - from.totals.plastic,
            fracture: 0.0,
            work: to.totals.work - from.totals.work,
        };
        // The front never goes back, though the rest of a state comes again.
        let present = &self.stepper.present;
        let measures = Measures { front: present.measures.front, ..to.measures };
        let mut memory = to.memory.clone();
        memory.plastic.front = present.memory.plastic.front;
        let totals = present.totals.after(increments, &measures);
        Some(Arc::new(Equilibrium { load: Arc::clone(load), measures, totals, memory }))
    }

    /// Adds the repeated steps to the sums.
    fn end_replay(&mut self) {
        let Some(Replay { states, steps, .. }) = self.replay.take() else { return };
        for (place, [from, to]) in states.array_windows().enumerate().take(steps) {
            self.add(&from.memory, &to.memory, (steps - place).div_ceil(states.len() - 1) as f64);
        }
    }

    /// Counts the slip from one solution to another so many times.
    fn add(&mut self, from: &Solution, to: &Solution, times: f64) {
        for ((sums, after), before) in self.slips.iter_mut().zip(&*to.plastic.opening).zip(&*from.plastic.opening) {
            sums.add(times * (after - before));
        }
    }

    /// The share of its toughness that the edge at the tip absorbs from one solution to another.
    fn share_of_step(&self, from: &Solution, to: &Solution) -> f64 {
        if to.tip + 1 == self.slips.len() {
            return 0.0;
        }
        let mut slip = UpAndDown::default();
        (to.tip..=to.tip + 1).for_each(|j| slip.add(to.plastic.opening[j] - from.plastic.opening[j]));
        self.ligament.absorbed(to.tip, slip)
    }

    /// The share of its toughness that the edge from this tip has absorbed.
    fn absorbed(&self, tip: usize) -> f64 {
        let Some([near, far]) = self.slips.get(tip..tip + 2) else { return 0.0 };
        self.ligament.absorbed(tip, UpAndDown { up: near.up + far.up, down: near.down + far.down })
    }
}

/// The last equilibrium of a step, as the step's. The toughness is already in the plastic work, and the path slipped as
/// far as it did in any of the step's equilibria.
fn of_whole_step(state: &Shared<General>, slipping: f64) -> Shared<General> {
    Arc::new(Equilibrium {
        load: Arc::clone(&state.load),
        measures: Measures { slipping: Some(slipping), ..state.measures },
        totals: Totals { fracture: 0.0, ..state.totals },
        memory: state.memory.clone(),
    })
}

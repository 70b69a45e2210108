//! Growth by plastic work. Each vertex sums the changes of its plastic opening, upwards in `O` and downwards in `D`. The edge from
//! the tip `s` breaks once it has absorbed its toughness:
//!
//! ```text
//! β (Oₛ + Oₛ₊₁) + β_compression (Dₛ + Dₛ₊₁) ≥ γ
//! ```

use std::sync::Arc;

use super::repeat::Recent;
use super::stepper::{Shared, Stepper};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::general::{General, History};
use crate::method::{Equilibrium, Measures};
use crate::problem::ligament::Ligament;

pub(super) struct PlasticWork {
    ligament: Arc<Ligament>,
    /// `O` and `D` of each vertex, but for the steps of `replay`.
    sums: Vec<[f64; 2]>,
    recent: Recent,
    replay: Option<Replay>,
}

/// A cycle that is being repeated.
struct Replay {
    /// The last is the same as the first.
    states: Vec<Shared<General>>,
    /// The share of its toughness that the edge at the tip absorbs in each of the steps between them.
    shares: Vec<f64>,
    /// The steps that have been repeated, and the share that the edge has absorbed in all.
    steps: usize,
    absorbed: f64,
}

impl PlasticWork {
    pub(super) fn new(ligament: &Arc<Ligament>) -> Self {
        Self {
            ligament: Arc::clone(ligament),
            sums: vec![[0.0; 2]; ligament.size()],
            recent: Recent::default(),
            replay: None,
        }
    }

    pub(super) fn step(&mut self, stepper: &mut Stepper<General>, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        self.recent.count_step();
        let next = self.repeat(&stepper.present, load).map_or_else(|| self.solve(stepper, load), Ok)?;
        stepper.accept(next);
        Ok(())
    }

    /// Settles with the old tip, and then with one edge after another broken, for as long as the next has absorbed its toughness.
    fn solve(&mut self, stepper: &mut Stepper<General>, load: &Arc<ReducedLoad>) -> Result<Shared<General>, Error> {
        self.end_replay();
        let mut past = Arc::clone(&stepper.present);
        let mut tip = stepper.present.memory.tip;
        let mut slipping = self.ligament.x[tip];
        let last = loop {
            let now = stepper.settle(load, &past, self.ligament.x[tip])?;
            self.add(&past.memory, &now.memory, 1.0);
            slipping = now.measures.slipping.map_or(slipping, |until| until.max(slipping));
            if self.absorbed(tip) < 1.0 {
                break of_whole_step(&now, slipping);
            }
            (past, tip) = (now, tip + 1);
        };
        self.replay = self.recent.note(&last).map(|states| {
            let shares =
                states.array_windows().map(|[from, to]| self.share_of_step(&from.memory, &to.memory)).collect();
            Replay { states, shares, steps: 0, absorbed: self.absorbed(tip) }
        });
        Ok(last)
    }

    /// The next state of the cycle, if the load is its load and no edge breaks in it.
    fn repeat(&mut self, present: &Shared<General>, load: &Arc<ReducedLoad>) -> Option<Shared<General>> {
        let replay = self.replay.as_mut()?;
        let place = replay.steps % replay.shares.len();
        let from = &replay.states[place];
        let to = &replay.states[place + 1];
        if !self.recent.is_same_load(&to.load, load) || replay.absorbed + replay.shares[place] >= 1.0 {
            return None;
        }
        (replay.steps, replay.absorbed) = (replay.steps + 1, replay.absorbed + replay.shares[place]);
        let onward = |read: fn(&Measures) -> f64| read(&present.measures) + (read(&to.measures) - read(&from.measures));
        let measures = Measures {
            plastic: onward(|m| m.plastic),
            work: onward(|m| m.work),
            front: present.measures.front,
            ..to.measures
        };
        Some(Arc::new(Equilibrium {
            load: Arc::clone(load),
            measures,
            memory: to.memory.clone().with_front_of(&present.memory),
        }))
    }

    /// Adds the repeated steps to the sums.
    fn end_replay(&mut self) {
        let Some(Replay { states, steps, .. }) = self.replay.take() else { return };
        for (place, [from, to]) in states.array_windows().enumerate().take(steps) {
            self.add(&from.memory, &to.memory, (steps - place).div_ceil(states.len() - 1) as f64);
        }
    }

    fn share_of_step(&self, from: &History, to: &History) -> f64 {
        let changes =
            [to.tip, to.tip + 1].map(|j| to.plastic_opening.get(j).map_or(0.0, |now| now - from.plastic_opening[j]));
        let way = |sign: f64| changes.iter().map(|change| (sign * change).max(0.0)).sum();
        if to.tip + 1 < self.sums.len() { self.share(to.tip, [way(1.0), way(-1.0)]) } else { 0.0 }
    }

    /// Counts the change from one history to another so many times.
    fn add(&mut self, from: &History, to: &History, times: f64) {
        for (sums, change) in
            self.sums.iter_mut().zip(to.plastic_opening.iter().zip(&*from.plastic_opening).map(|(a, b)| a - b))
        {
            *sums = [sums[0] + times * change.max(0.0), sums[1] - times * change.min(0.0)];
        }
    }

    /// The share of its toughness that the edge from this tip has absorbed.
    fn absorbed(&self, tip: usize) -> f64 {
        self.sums.get(tip..tip + 2).map_or(0.0, |ends| self.share(tip, [0, 1].map(|way| ends[0][way] + ends[1][way])))
    }

    /// That share for so much slip of its ends. A way with no slip counts nothing, even if it cannot yield.
    fn share(&self, edge: usize, plastic_opening: [f64; 2]) -> f64 {
        let terms = self.ligament.work_per_slip(edge).into_iter().zip(plastic_opening);
        terms.filter(|&(_, slip)| slip > 0.0).map(|(work_per_slip, slip)| work_per_slip * slip).sum()
    }
}

/// The last equilibrium of a step, as the step's. The toughness is already in the plastic work, and the path slipped as
/// far as it did in any of the step's equilibria.
fn of_whole_step(state: &Shared<General>, slipping: f64) -> Shared<General> {
    let measures = Measures { fracture: 0.0, slipping: Some(slipping), ..state.measures };
    Arc::new(Equilibrium { load: Arc::clone(&state.load), measures, memory: state.memory.clone() })
}

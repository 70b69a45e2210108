//! Counts the cycles of the load as the states go by. A cycle has one peak, and ends at the valley after it.

use cohesive::State;

use super::reversals::{GATE, Limits, Move, Reversals};
use crate::case::drive::Control;

/// A rate is taken over this many moves of the tip, each of a cell or more.
const RATE_MOVES: usize = 4;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cycle {
    /// From 1.
    pub(crate) number: usize,
    /// The time and the tip at its end.
    pub(crate) time: f64,
    pub(crate) tip: f64,
    pub(crate) force: Limits,
    /// They are not numbers where there is no stress intensity.
    pub(crate) k: Limits,
    /// The opening force that held at its peak, under a rule that has one.
    pub(crate) opening_force: Option<f64>,
    /// From the tip to the end of the longest zone that slipped back while the load fell.
    pub(crate) reversed: Option<Span>,
    pub(crate) moved: bool,
}

impl Cycle {
    /// The part of a cycle that one state makes. It has no number yet.
    fn of(state: &State, is_falling: bool) -> Self {
        Self {
            number: 0,
            time: state.time(),
            tip: state.tip(),
            force: Limits::of([state.force()]),
            k: Limits::of(state.stress_intensity()),
            opening_force: state.opening_force(),
            reversed: is_falling.then(|| Span { from: state.tip(), to: state.slipping_until() }),
            moved: !state.jumps().is_empty(),
        }
    }

    /// Adds a later part to the cycle in `earlier`, or starts one with it.
    fn append_to(self, earlier: &mut Option<Self>) {
        let cycle = earlier.get_or_insert(self);
        cycle.time = self.time;
        cycle.tip = self.tip;
        if self.force.max > cycle.force.max {
            cycle.opening_force = self.opening_force;
        }
        cycle.force = Limits::of([cycle.force.max, cycle.force.min, self.force.max, self.force.min]);
        cycle.k = Limits::of([cycle.k.max, cycle.k.min, self.k.max, self.k.min]);
        cycle.moved |= self.moved;
        if self.reversed.map(Span::length) >= cycle.reversed.map(Span::length) {
            cycle.reversed = self.reversed;
        }
    }

    /// `ΔK` as ASTM E647 has it: the part of the cycle below zero does not count, so for `R < 0` it is `K_max`.
    pub(crate) fn nominal_range(&self) -> f64 {
        self.k.max - self.k.min.max(0.0)
    }
}

/// A part of the path, between two x.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub(crate) from: f64,
    pub(crate) to: f64,
}

impl Span {
    pub(crate) fn length(self) -> f64 {
        self.to - self.from
    }
}

pub(crate) struct Cycles {
    /// Those that have ended and moved the tip.
    kept: Vec<Cycle>,
    /// The last that ended, and the one under way.
    ended: Option<Cycle>,
    open: Option<Cycle>,
    /// The states since the lowest load of a fall. They start the next cycle if that turns out to be the valley.
    undecided: Option<Cycle>,
    reversals: Reversals,
    /// The same with no gate.
    all_reversals: Reversals,
    control: Control,
}

impl Cycles {
    /// `known_range` is that of the load, as far as it is known before the run.
    pub(super) fn new(control: Control, known_range: f64) -> Self {
        Self {
            kept: Vec::new(),
            ended: None,
            open: None,
            undecided: None,
            reversals: Reversals::new(GATE, known_range),
            all_reversals: Reversals::new(0.0, 0.0),
            control,
        }
    }

    /// `load` is the value that was prescribed. The state at `t = 0` is part of no cycle.
    pub(crate) fn add(&mut self, load: f64, state: &State) {
        self.all_reversals.add(load);
        let step = self.reversals.add(load);
        if state.time() == 0.0 {
            return;
        }
        if matches!(step, Move::Valley(_)) && self.reversals.peaks > 0 {
            self.ended = self.open.take();
            self.kept.extend(self.ended.filter(|cycle| cycle.moved));
        }
        let is_falling = !self.reversals.is_rising;
        Cycle::of(state, is_falling && step != Move::Back).append_to(&mut self.undecided);
        if let Some(part) = self.undecided.take_if(|_| !is_falling || step != Move::Back) {
            Cycle { number: self.next_number(), ..part }.append_to(&mut self.open);
        }
    }

    /// That of the cycle under way.
    pub(super) fn next_number(&self) -> usize {
        self.ended.map_or(1, |cycle| cycle.number + 1)
    }

    /// Whether the load has had more than one peak.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.count() > 1
    }

    /// Whether the peaks are only those of a tearing test that is unloaded now and then.
    pub(super) fn are_unloadings(&self) -> bool {
        self.reversals.only_unloads(self.control)
    }

    /// The cycles that have passed their peak.
    pub(crate) fn count(&self) -> usize {
        self.reversals.peaks
    }

    /// The least change of the load that counted as a reversal.
    pub(crate) fn gate(&self) -> f64 {
        self.reversals.gate()
    }

    /// The peaks that the load fell from by less than the gate. A last fall that the run's end cut short is none.
    pub(crate) fn passed_over(&self) -> usize {
        let is_cut_short = self.reversals.is_rising && !self.all_reversals.is_rising;
        self.all_reversals.peaks.saturating_sub(self.count() + usize::from(is_cut_short))
    }

    /// The cycles of [`Self::rows`], each with the number that it stands for: itself, and those before it in which the
    /// tip stood still.
    pub(crate) fn spent(&self) -> impl Iterator<Item = (Cycle, usize)> {
        let mut before = 0;
        self.rows()
            .into_iter()
            .map(move |(cycle, _)| (cycle, cycle.number - std::mem::replace(&mut before, cycle.number)))
    }

    /// Each cycle in which the tip moved, and the last, with the rate `da/dN` there: the slope of the secant over the
    /// nearest moves. It is not a number where the tip stood still, or moved only once.
    pub(crate) fn rows(&self) -> Vec<(Cycle, f64)> {
        let mut open = self.open;
        if let Some(part) = self.undecided {
            Cycle { number: self.next_number(), ..part }.append_to(&mut open);
        }
        let mut rows: Vec<Cycle> = self.kept.iter().copied().chain(open).collect();
        // A cycle that was cut off before its peak has no valley of its own, and takes the one before it.
        if let (Some(last), Some(ended), true) = (rows.last_mut(), self.ended, self.reversals.is_rising) {
            last.force.min = ended.force.min;
            last.k.min = ended.k.min;
        }
        let moves = rows.iter().filter(|cycle| cycle.moved).count();
        let rate = |index: usize| {
            let last = (index.saturating_sub(RATE_MOVES / 2) + RATE_MOVES).min(moves.saturating_sub(1));
            let from = rows[last.saturating_sub(RATE_MOVES)];
            let to = rows[last];
            if index < moves { (to.tip - from.tip) / (to.number - from.number) as f64 } else { f64::NAN }
        };
        rows.iter().enumerate().map(|(index, cycle)| (*cycle, rate(index))).collect()
    }
}

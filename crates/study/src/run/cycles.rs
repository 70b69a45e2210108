//! Counts the cycles of the load as the states go by. A cycle has one peak, and ends at the valley after it.

use cohesive::State;

/// A change of the load below this share of its size is rounding, and turns nothing.
const ROUNDING: f64 = 1e-7;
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
    /// From the tip to the end of the longest zone that slipped back while the load fell.
    pub(crate) reversed: Option<Span>,
    pub(crate) moved: bool,
}

impl Cycle {
    fn new(number: usize) -> Self {
        Self { number, time: 0.0, tip: 0.0, force: Limits::NONE, k: Limits::NONE, reversed: None, moved: false }
    }

    fn add(&mut self, state: &State, is_falling: bool) {
        self.time = state.time();
        self.tip = state.tip();
        self.force.include(state.force());
        self.k.include(state.stress_intensity().unwrap_or(f64::NAN));
        self.moved |= !state.jumps().is_empty();
        let slipping = Span { from: state.tip(), to: state.slipping_until() };
        if is_falling && self.reversed.is_none_or(|longest| slipping.length() >= longest.length()) {
            self.reversed = Some(slipping);
        }
    }

    /// `ΔK` as ASTM E647 has it: the part of the cycle below zero does not count, so for `R < 0` it is `K_max`.
    pub(crate) fn nominal_range(&self) -> f64 {
        self.k.max - self.k.min.max(0.0)
    }
}

/// The greatest and the least value of a quantity.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) max: f64,
    pub(crate) min: f64,
}

impl Limits {
    pub(super) const NONE: Self = Self { max: f64::NAN, min: f64::NAN };

    pub(super) fn include(&mut self, value: f64) {
        self.max = self.max.max(value);
        self.min = self.min.min(value);
    }

    pub(crate) fn range(self) -> f64 {
        self.max - self.min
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

#[derive(Default)]
pub(crate) struct Cycles {
    /// Those that have ended and moved the tip.
    kept: Vec<Cycle>,
    /// The last that ended, and the one under way.
    ended: Option<Cycle>,
    open: Option<Cycle>,
    peaks: usize,
    is_rising: bool,
    /// The load's latest extreme, and its largest size.
    extreme: Option<f64>,
    size: f64,
}

impl Cycles {
    /// `load` is the value that was prescribed.
    pub(crate) fn add(&mut self, load: f64, state: &State) {
        self.size = self.size.max(load.abs());
        let Some(extreme) = self.extreme else { return self.extreme = Some(load) };
        let change = if self.is_rising { load - extreme } else { extreme - load };
        let turns = change < -ROUNDING * self.size;
        if turns && !self.is_rising && self.peaks > 0 {
            self.ended = self.open.take();
            self.kept.extend(self.ended.filter(|cycle| cycle.moved));
        }
        self.peaks += usize::from(turns && self.is_rising);
        self.is_rising ^= turns;
        self.extreme = Some(if turns || change > 0.0 { load } else { extreme });

        let number = self.ended.map_or(1, |cycle| cycle.number + 1);
        self.open.get_or_insert(Cycle::new(number)).add(state, !self.is_rising);
    }

    /// Whether the load has had more than one peak.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.peaks > 1
    }

    /// The cycles that have passed their peak.
    pub(crate) fn count(&self) -> usize {
        self.peaks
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
        let mut rows: Vec<Cycle> = self.kept.iter().copied().chain(self.open).collect();
        // A cycle that was cut off before its peak has no valley of its own, and takes the one before it.
        if let (Some(last), Some(ended), true) = (rows.last_mut(), self.ended, self.is_rising) {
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

//! A few whole cycles of a long run, for the figures of its loops.

use cohesive::State;

/// At most so many cycles are kept, each with at most so many states.
const MOST_CYCLES: usize = 64;
const MOST_STATES: usize = 256;

/// The states of one cycle, from the valley before it.
#[derive(Default, Clone)]
pub(crate) struct Loop {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) states: Vec<State>,
}

impl Loop {
    fn tip(&self) -> f64 {
        self.states.last().map_or(f64::NAN, State::tip)
    }
}

#[derive(Default)]
pub(crate) struct Loops {
    /// A cycle is kept once the tip has come further than this since the last that was.
    spacing: f64,
    kept: Vec<Loop>,
    /// The last whole cycle, and the one under way.
    ended: Loop,
    open: Loop,
    /// The open cycle keeps the latest of the states that it has seen, and one in two to this power of the others.
    halvings: usize,
    seen: usize,
    /// Whether a step of the open cycle was passed without being solved, so that it cannot be drawn.
    has_gap: bool,
}

impl Loops {
    /// Takes a state of the cycle with this number.
    pub(crate) fn add(&mut self, number: usize, state: &State) {
        if number != self.open.number {
            self.begin(number);
        }
        self.has_gap |= !state.is_settled();
        if self.has_gap {
            return self.open.states.clear();
        }
        let states = &mut self.open.states;
        if !self.seen.is_multiple_of(1 << self.halvings) {
            states.pop();
        } else if states.len() >= MOST_STATES {
            *states = states.iter().step_by(2).cloned().collect();
            self.halvings += 1;
        }
        states.push(state.clone());
        self.seen += 1;
    }

    fn begin(&mut self, number: usize) {
        // The two take turns, so that no cycle allocates.
        if !self.has_gap {
            std::mem::swap(&mut self.ended, &mut self.open);
        }
        if self.ended.number > 0 && self.kept.last().is_none_or(|last| self.ended.tip() > last.tip() + self.spacing) {
            self.kept.push(self.ended.clone());
        }
        if self.kept.len() == MOST_CYCLES {
            self.spacing = 2.0 * (self.ended.tip() - self.kept[0].tip()) / MOST_CYCLES as f64;
            self.kept.dedup_by(|later, earlier| later.tip() < earlier.tip() + self.spacing);
        }
        self.open.number = number;
        self.open.states.clear();
        self.open.states.extend(self.ended.states.last().filter(|_| !self.has_gap).cloned());
        self.has_gap = false;
        self.halvings = 0;
        self.seen = 0;
    }

    /// Up to `count` whole cycles from the first to the last, at even steps of the crack's length.
    pub(crate) fn spread(&self, count: usize) -> Vec<&Loop> {
        let Some(first) = self.kept.first() else { return Vec::new() };
        let nearest = |index: usize| {
            let tip = first.tip() + (self.ended.tip() - first.tip()) * index as f64 / (count - 1) as f64;
            self.kept.iter().min_by(|a, b| (a.tip() - tip).abs().total_cmp(&(b.tip() - tip).abs()))
        };
        let mut chosen: Vec<&Loop> = (0..count - 1).filter_map(nearest).chain([&self.ended]).collect();
        chosen.dedup_by_key(|chosen| chosen.number);
        chosen
    }
}

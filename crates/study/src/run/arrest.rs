//! Finds out that a fatigue crack has stopped for good, so that the rest of its cycles need not be read.

use cohesive::{Evolution, State};

use super::reversals::Limits;
use crate::case::expression::{Bounds, Expression};

/// The question is put when the tip has stood for so many steps, and again whenever that number has doubled.
const FIRST_LOOK: usize = 8;

pub(super) struct ArrestWatch {
    force: Expression,
    end: f64,
    /// The steps since the tip last moved, and the forces since the last look.
    standstill: usize,
    recent: Limits,
}

impl ArrestWatch {
    pub(super) fn new(force: &Expression, end: f64) -> Self {
        Self { force: force.clone(), end, standstill: 0, recent: Limits::NONE }
    }

    /// Takes the next state, and tells whether no force that is still to come can grow the crack.
    pub(super) fn has_stopped(&mut self, evolution: &Evolution, state: &State) -> bool {
        self.standstill = if state.jumps().is_empty() { self.standstill + 1 } else { 0 };
        self.recent.include(state.force());
        if self.standstill < FIRST_LOOK || !self.standstill.is_power_of_two() {
            return false;
        }
        // The latest forces nearly always settle it, and bounds on a long table take time.
        let recent = std::mem::replace(&mut self.recent, Limits::NONE);
        if !evolution.is_arrested(recent.min..=recent.max) {
            return false;
        }
        let [low, high] = Bounds::new(&self.force).over(0.0, [state.time(), self.end]);
        low < high && evolution.is_arrested(low..=high)
    }
}

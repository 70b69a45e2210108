//! Cycles that repeat. A step is a function of the tip, the plastic opening and the load. So once the plastic opening and the load are
//! back where they were some steps ago, those steps come again for as long as the load does, and need no solving.
//!
//! Every step's load is still read and compared, so nothing is assumed of its form, and no overload is missed.

use std::collections::{HashSet, VecDeque};

use crate::condense::reduced::ReducedLoad;
use crate::condense::size::largest;
use crate::evolve::stepper::Shared;
use crate::method::general::General;
use crate::problem::Problem;
use crate::problem::steps::Steps;

/// The states that are looked back on take about this many bytes, which limits the steps of a cycle.
const MEMORY: usize = 64 << 20;
/// What a state takes for each vertex of the path.
pub(super) const VERTEX_BYTES: usize = 40;
/// Values within this share of their largest are the same.
const SAME: f64 = 1e-11;

/// The states since the tip last moved, or a cycle that was found among them.
#[derive(Default)]
pub(super) struct Recent {
    states: VecDeque<Shared<General>>,
    /// The largest of the load's coefficients so far, and of its free energies.
    size: f64,
    largest_free: f64,
    /// The steps of the run so far.
    steps: usize,
}

impl Recent {
    /// A time is rounded to its last digit, which is this share of a step. The load's values can be no more alike.
    fn tolerance(&self) -> f64 {
        SAME.max(8.0 * f64::EPSILON * self.steps as f64)
    }

    pub(super) fn count_step(&mut self) {
        self.steps += 1;
    }

    pub(super) fn is_same_load(&self, a: &ReducedLoad, b: &ReducedLoad) -> bool {
        // What does not reach the path shows only in the free energy.
        agree(&a.coefficients, &b.coefficients, self.tolerance() * self.size)
            && (a.free - b.free).abs() <= self.tolerance() * self.largest_free
    }

    /// Notes a state that was solved. If it is one that was met before, this gives the states from that one to this.
    pub(super) fn note(&mut self, state: &Shared<General>) -> Option<Vec<Shared<General>>> {
        let plastic_opening = &state.memory.plastic.opening;
        if self.states.back().is_some_and(|last| last.memory.tip != state.memory.tip) {
            self.states.clear();
        } else if self.states.len() >= most_states(plastic_opening.len(), state.load.coefficients.len()) {
            self.states.pop_front();
        }
        (self.size, self.largest_free) =
            (self.size.max(largest(&state.load.coefficients)), self.largest_free.max(state.load.free));
        let slack = self.tolerance() * largest(plastic_opening);
        let is_same = |earlier: &Shared<General>| {
            self.is_same_load(&earlier.load, &state.load)
                && agree(&earlier.memory.plastic.opening, plastic_opening, slack)
        };
        // The earliest is taken, so that a pause within a cycle does not pass for the cycle.
        let first = self.states.iter().position(is_same);
        self.states.push_back(Shared::<General>::clone(state));
        Some(self.states.range(first?..).cloned().collect())
    }
}

fn agree(a: &[f64], b: &[f64], slack: f64) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= slack)
}

/// Whether the load seems to repeat: among some of its steps, most have the value of another.
pub(super) fn load_repeats(problem: &Problem, steps: Steps) -> bool {
    const PROBES: usize = 2000;
    /// Its multiples fall evenly, and in step with no period.
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let time = |probe: usize| steps.time(((probe as f64 * GOLDEN).fract() * steps.count() as f64) as usize);
    let edge = &problem.edge;
    let leading_digits = |probe| edge.load.at(&edge.x[..1], time(probe)).map_or(0, |w| w[0].to_bits() >> 32);
    (0..PROBES).map(leading_digits).collect::<HashSet<u64>>().len() < PROBES / 2
}

/// How many states are looked back on, for a path and a load of these sizes.
pub(super) fn most_states(vertices: usize, coefficients: usize) -> usize {
    (MEMORY / (VERTEX_BYTES * vertices + 8 * coefficients)).clamp(8, 4096)
}

//! The tips that a search has lately had to estimate. The next will most likely need them again, so they are brought up
//! to date side by side, while the present tip is solved.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A tip stays a rival for so many steps after a search had to estimate it.
const STEPS: u64 = 8;
/// Each holds a second solution meanwhile, so there are no more than this.
pub(crate) const MOST_RIVALS: usize = 16;

/// By tip, with the number of that step.
#[derive(Clone, Default)]
pub(super) struct Rivals(BTreeMap<usize, u64>);

impl Rivals {
    pub(super) fn note(&mut self, tip: usize, problem: u64) {
        self.0.insert(tip, problem);
    }

    /// The latest of those beyond the present tip, in a later step.
    pub(super) fn beyond(&mut self, tip: usize, problem: u64) -> Vec<usize> {
        self.0.retain(|&rival, &mut noted| rival > tip && noted + STEPS >= problem);
        let mut rivals: Vec<usize> = self.0.keys().copied().collect();
        rivals.sort_by_key(|rival| Reverse(self.0[rival]));
        rivals.truncate(MOST_RIVALS);
        rivals
    }
}

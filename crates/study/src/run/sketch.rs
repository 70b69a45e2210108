//! The states that figures are drawn from: a few thousand, however long the run.
//!
//! The steps go in buckets. Each leaves its last state and those of the greatest and the least force, so no peak is
//! lost. A state with a jump or a picture always stays.

use cohesive::State;

const BUCKETS: usize = 4000;

#[derive(Default)]
pub(crate) struct Sketch {
    kept: Vec<State>,
    /// The steps in a bucket, and those in the present one so far.
    width: usize,
    filled: usize,
    /// Whether the latest step was passed.
    has_passed: bool,
    /// Of the present bucket: the greatest force, the least, and the last.
    candidates: Option<[State; 3]>,
}

impl Sketch {
    pub(crate) fn new(steps: usize) -> Self {
        Self { width: steps.div_ceil(BUCKETS), ..Self::default() }
    }

    pub(crate) fn add(&mut self, state: &State, must_stay: bool) {
        let [greatest, least, last] = self.candidates.get_or_insert_with(|| [(); 3].map(|()| state.clone()));
        for (wins, candidate) in
            [(state.force() > greatest.force(), greatest), (state.force() < least.force(), least), (true, last)]
        {
            if wins {
                candidate.clone_from(state);
            }
        }
        self.filled += 1;
        self.has_passed = false;
        if must_stay || self.filled >= self.width || self.kept.is_empty() {
            let bucket: Vec<State> = self.pending().cloned().collect();
            self.kept.extend(bucket);
            (self.candidates, self.filled) = (None, 0);
        }
    }

    /// Counts a step that was passed, and so has no state to draw.
    pub(crate) fn pass(&mut self) {
        self.filled += 1;
        self.has_passed = true;
    }

    pub(crate) fn ends_with_passed_step(&self) -> bool {
        self.has_passed
    }

    fn pending(&self) -> impl Iterator<Item = &State> {
        let mut states: Vec<&State> = self.candidates.iter().flatten().collect();
        states.sort_by(|a, b| a.time().total_cmp(&b.time()));
        states.dedup_by_key(|state| state.time());
        states.into_iter()
    }

    /// In order of time.
    pub(crate) fn states(&self) -> impl Iterator<Item = &State> {
        self.kept.iter().chain(self.pending())
    }

    pub(crate) fn last(&self) -> Option<&State> {
        self.candidates.as_ref().map(|[.., last]| last).or(self.kept.last())
    }
}

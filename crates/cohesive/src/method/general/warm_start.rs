//! The latest steps, each with the way that its vertices slipped. When the load turns, the step before is the worst start
//! for pivoting, and the same step of an earlier cycle is the best.

use std::collections::VecDeque;

/// So many steps are kept.
const KEPT: usize = 64;
/// Being one step older counts as much as a difference in load of this share of the step.
const AGEING: f64 = 1.0 / KEPT as f64;

/// The load before and after a step.
#[derive(Clone, Copy)]
pub(super) struct LoadStep {
    pub(super) from: f64,
    pub(super) to: f64,
}

#[derive(Clone)]
pub(super) struct WarmStart {
    pub(super) loads: LoadStep,
    pub(super) tip: usize,
    pub(super) active_set: Vec<i8>,
}

/// The latest is first.
#[derive(Clone, Default)]
pub(super) struct WarmStarts(VecDeque<WarmStart>);

impl WarmStarts {
    pub(super) fn keep(&mut self, step: WarmStart) {
        self.0.truncate(KEPT - 1);
        self.0.push_front(step);
    }

    /// The step that is most like one between these loads, unless that is simply the latest.
    pub(super) fn like(&self, LoadStep { from, to }: LoadStep) -> Option<&WarmStart> {
        let unlikeness = |&(age, step): &(usize, &WarmStart)| {
            (step.loads.from - from).abs() + (step.loads.to - to).abs() + AGEING * age as f64 * (to - from).abs()
        };
        let (age, step) = self.0.iter().enumerate().min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)))?;
        (age > 0).then_some(step)
    }
}

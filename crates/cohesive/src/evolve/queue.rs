//! The loads of a run in order of time, reduced a block at a time.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::problem::steps::Steps;

pub(super) type Block = Vec<Result<Arc<ReducedLoad>, Error>>;

#[derive(Clone)]
pub(super) struct Queue {
    pub(super) reducer: Reducer,
    pub(super) steps: Steps,
    waiting: VecDeque<Result<Arc<ReducedLoad>, Error>>,
    /// The first sample that has not been reduced.
    unread: usize,
}

impl Queue {
    pub(super) fn new(reducer: Reducer, steps: Steps, first: Arc<ReducedLoad>) -> Self {
        Self { reducer, steps, waiting: VecDeque::from([Ok(first)]), unread: 1 }
    }

    /// The load of the next sample, of which there must be one.
    pub(super) fn next(&mut self) -> Result<Arc<ReducedLoad>, Error> {
        if self.is_empty() {
            self.extend(self.read_ahead());
        }
        self.waiting.pop_front().unwrap_or(Err(Error::NotStarted))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The block that comes after those in the queue.
    pub(super) fn read_ahead(&self) -> Block {
        let times: Vec<f64> = self.next_samples().map(|sample| self.steps.sample_time(sample)).collect();
        self.reducer.block(Some(self.steps.sample_time(self.unread - 1)), &times)
    }

    /// Adds what this queue, or one that it is in step with, has read ahead.
    pub(super) fn extend(&mut self, block: Block) {
        self.unread = self.next_samples().end;
        self.waiting.extend(block);
    }

    pub(super) fn is_in_step_with(&self, other: &Self) -> bool {
        self.steps == other.steps && self.unread == other.unread && self.reducer.is_same(&other.reducer)
    }

    fn next_samples(&self) -> Range<usize> {
        self.unread..(self.unread + self.reducer.block_length()).min(self.steps.samples() + 1)
    }
}

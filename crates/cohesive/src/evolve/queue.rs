//! The loads of a run in order of time, reduced a block at a time.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reducer, block_length};
use crate::problem::steps::Steps;

/// A pin's load is one number, so many must share the cost of a task, and of a block.
const PIN_CHUNK: usize = 256;
const PIN_BLOCK: usize = 2048;

pub(super) type Block = Vec<Waiting>;

/// The load of a sample that is still to come.
#[derive(Clone)]
pub(super) enum Waiting {
    Reduced(Arc<ReducedLoad>),
    /// A pin's one value. There may be millions, and freeing on one thread what another has allocated would cost more
    /// than reducing them.
    Pin {
        time: f64,
        value: f64,
    },
    Failed(Box<Error>),
}

pub(super) struct Queue {
    pub(super) reducer: Reducer,
    pub(super) steps: Steps,
    waiting: VecDeque<Waiting>,
    /// The first sample that has not been reduced.
    unread: usize,
}

impl Queue {
    pub(super) fn new(reducer: Reducer, steps: Steps, first: Arc<ReducedLoad>) -> Self {
        Self { reducer, steps, waiting: VecDeque::from([Waiting::Reduced(first)]), unread: 1 }
    }

    /// The load of the next sample, of which there must be one.
    pub(super) fn next(&mut self) -> Result<Arc<ReducedLoad>, Error> {
        if self.is_empty() {
            self.extend(self.read_ahead());
        }
        match self.waiting.pop_front().ok_or(Error::NotStarted)? {
            Waiting::Reduced(load) => Ok(load),
            Waiting::Pin { time, value } => self.reducer.of_pin(time, value),
            Waiting::Failed(error) => Err(*error),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The same with no loads waiting, which another thread can read ahead from while this one is used.
    pub(super) fn emptied(&self) -> Self {
        Self { reducer: self.reducer.clone(), waiting: VecDeque::new(), ..*self }
    }

    /// The block that comes after those in the queue.
    pub(super) fn read_ahead(&self) -> Block {
        let times: Vec<f64> = self.next_samples().map(|sample| self.steps.sample_time(sample)).collect();
        let failed = |error| Waiting::Failed(Box::new(error));
        if self.reducer.is_of_pin() {
            let read = |&time: &f64| {
                self.reducer.edge.values(time).map_or_else(failed, |w| Waiting::Pin { time, value: w[0] })
            };
            return times.par_iter().with_min_len(PIN_CHUNK).map(read).collect();
        }
        let loads = self.reducer.block(Some(self.steps.sample_time(self.unread - 1)), &times);
        loads.into_iter().map(|load| load.map_or_else(failed, Waiting::Reduced)).collect()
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
        let length = if self.reducer.is_of_pin() { PIN_BLOCK } else { block_length() };
        self.unread..(self.unread + length).min(self.steps.samples() + 1)
    }
}

//! A problem in time: the loop, the rules of growth, the choice of method, and the states and fields that come out.

pub(crate) mod batch;
pub(crate) mod deferred;
mod duration;
mod estimate;
pub(crate) mod field;
mod memory;
pub(crate) mod plan;
mod queue;
mod rule;
pub(crate) mod state;
mod stepper;
mod time_loop;
mod whole;

use std::fmt;
use std::ops::RangeInclusive;

use crate::Error;
use crate::method::exact::Quality;
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::steps::Steps;
use deferred::Deferred;
use field::{Field, Trace};
use plan::Plan;
use state::{Corner, State};
use time_loop::TimeLoop;

/// The states of a problem in order of time, from `t = 0`. After an error there are no more.
///
/// Between states it can show the latest in detail, so a loop that wants that calls `next` itself.
pub struct Evolution {
    problem: Problem,
    steps: Steps,
    quality: Quality,
    /// It is made when the first state is asked for.
    time_loop: Option<TimeLoop>,
    ended: bool,
    /// Whether a step that the rule need not solve is left so.
    is_passing: bool,
    /// Of the exact method: the states that had jumps, and the last.
    landmarks: Vec<State>,
}

impl fmt::Debug for Evolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Evolution");
        fields.field("problem", &self.problem).field("steps", &self.steps).finish_non_exhaustive()
    }
}

impl Problem {
    /// The states at `t = 0` and after each step. Nothing is computed until the first is taken.
    pub fn evolve(&self, steps: Steps) -> Evolution {
        let problem = self.clone();
        let quality = Quality::STANDARD;
        Evolution { problem, steps, quality, time_loop: None, ended: false, is_passing: false, landmarks: Vec::new() }
    }
}

impl Iterator for Evolution {
    type Item = Result<State, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            if let Some(item) = self.take_sample() {
                return Some(item);
            }
        }
        None
    }
}

impl Evolution {
    /// Passes the steps that the rule need not solve, which under [`Growth::Rate`](crate::Growth::Rate) are nearly all.
    /// Their states are not [settled](State::is_settled), and cost little more than reading the load.
    #[must_use]
    pub fn passing(self) -> Self {
        Self { is_passing: true, ..self }
    }

    /// The latest state in full, with no jumps, even if its step was [passed](Self::passing). It changes no later state.
    pub fn settled(&mut self) -> Result<State, Error> {
        self.time_loop.as_mut().ok_or(Error::NotStarted)?.crack.settle()
    }

    /// Under [`Growth::Rate`](crate::Growth::Rate), whether the crack is below the threshold of its law for good, as long
    /// as the force stays in this range.
    pub fn is_arrested(&self, forces: RangeInclusive<f64>) -> bool {
        self.time_loop.as_ref().is_some_and(|time_loop| time_loop.crack.is_arrested(forces))
    }

    /// The method so far, once the first state has been taken. [`Method::Auto`] may change it once on the way.
    pub fn plan(&self) -> Option<&Plan> {
        self.time_loop.as_ref().map(|time_loop| &time_loop.plan)
    }

    /// The latest state's displacement along the crack path.
    pub fn trace(&self) -> Result<Trace, Error> {
        self.time_loop.as_ref().ok_or(Error::NotStarted)?.crack.trace(&self.problem)
    }

    /// The displacement of the upper half that goes with one of this evolution's traces. A grid with more than
    /// `cells` along x or y is sampled on that many.
    pub fn field(&self, trace: &Trace, cells: [usize; 2]) -> Result<Field, Error> {
        field::extend(&self.problem, trace, cells)
    }

    /// The energy that chose the latest tip, as pairs of `s` and `E(s) − E(tip before)` for the whole body, at about
    /// `count` tips. In continuous time it is that of the latest state's last jump, if the state has one.
    /// Softening chooses no tip, and has none.
    pub fn landscape(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        self.time_loop.as_mut().ok_or(Error::NotStarted)?.crack.landscape(count)
    }

    /// The same as [`trace`](Self::trace). Under the paper's rule it costs little until it is computed.
    pub fn deferred_trace(&mut self) -> Result<Deferred<Trace>, Error> {
        self.time_loop.as_mut().ok_or(Error::NotStarted)?.crack.deferred_trace(&self.problem)
    }

    /// The same as [`landscape`](Self::landscape), and to the last digit if all are computed in the order of their
    /// states. Under the paper's rule it costs little until it is computed.
    pub fn deferred_landscape(&mut self, count: usize) -> Result<Deferred<Vec<[f64; 2]>>, Error> {
        self.time_loop.as_mut().ok_or(Error::NotStarted)?.crack.deferred_landscape(count)
    }

    /// Under softening, the corners of the equilibrium path so far, with the points where jumps land and the last point.
    /// After a failure under a force they go on to full separation. Other rules have none.
    pub fn corners(&self) -> &[Corner] {
        self.time_loop.as_ref().map_or(&[], |time_loop| time_loop.crack.corners())
    }

    /// Of a finished run of [`Method::Exact`]: the largest change in a jump's time or position, or in a final energy,
    /// when the run is repeated with more modes and finer quadrature. Each is relative: to the end time, the length
    /// and the final energy. It is 1 if the number of jumps changes, and `None` for any other run.
    pub fn error_estimate(&self) -> Result<Option<f64>, Error> {
        match &self.time_loop {
            Some(time_loop) if time_loop.plan.method() == Method::Exact && time_loop.is_over() => {
                estimate::error_estimate(&self.problem, self.steps.end(), &self.landmarks).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The time loop, with its method chosen and its factor made.
    fn start(&mut self) -> Result<&mut TimeLoop, Error> {
        let time_loop =
            self.time_loop.take().map_or_else(|| TimeLoop::new(&self.problem, self.steps, self.quality), Ok);
        Ok(self.time_loop.insert(time_loop.inspect_err(|_| self.ended = true)?))
    }

    /// Not every sample of continuous time is a state.
    fn take_sample(&mut self) -> Option<Result<State, Error>> {
        let outcome = match &mut self.time_loop {
            Some(time_loop) => time_loop.advance(),
            None => self.start().and_then(TimeLoop::advance),
        };
        let outcome = match outcome {
            Ok(Some(state)) if !self.is_passing && !state.is_settled() => self.settled().map(Some),
            other => other,
        };
        self.ended = outcome.is_err() || self.time_loop.as_ref().is_none_or(TimeLoop::is_over);
        if let (Ok(Some(state)), Some(Method::Exact)) = (&outcome, self.plan().map(Plan::method))
            && (self.ended || !state.jumps.is_empty())
        {
            self.landmarks.push(state.clone());
        }
        outcome.transpose()
    }
}

//! The rules by which the crack grows, a file each. A rule takes the body from one load to the next.

mod continuous;
mod energy;
mod rainflow;
mod rate;
mod repeat;
mod softening;
mod work;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::deferred::Deferred;
use super::field::Trace;
use super::queue::Queue;
use super::state::{Corner, State};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::exact::Quality;
use crate::problem::Problem;
use crate::problem::choice::{Growth, Method};
use crate::problem::load::Control;
use crate::problem::steps::Steps;

pub(super) fn of(growth: Growth) -> &'static dyn Rule {
    match growth {
        Growth::Energy => &energy::LeastEnergy,
        Growth::Work => &work::PlasticWork,
        Growth::Softening => &softening::BySoftening,
        Growth::Rate => &rate::MeasuredRate,
    }
}

/// Refuses what only softening can use, for a rule whose path is perfectly plastic.
fn check_plastic(problem: &Problem) -> Result<(), Error> {
    if problem.material.softening.is_some() {
        Err(Error::setup("only growth by softening uses a softening law", "choose that rule, or leave the law out"))
    } else if problem.control() == Control::Mouth {
        Err(Error::setup("only growth by softening can be controlled by cmod", "choose that rule, or give a stroke"))
    } else {
        Ok(())
    }
}

/// What is known of a rule before a run.
pub(super) trait Rule {
    /// Why the paper's search cannot follow this rule, unless it is the paper's own.
    fn outside_paper(&self) -> Option<&'static str>;

    /// Refuses a load, a material or steps that do not go with the rule.
    fn check(&self, problem: &Problem, steps: Steps) -> Result<(), Error>;

    /// The seconds that a run takes, to a factor of a few.
    fn seconds(&self, problem: &Problem, steps: Steps) -> f64;

    /// The memory that the rule itself takes for each vertex of the path.
    fn bytes_per_vertex(&self, problem: &Problem, steps: Steps) -> f64;

    fn start(&self, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error>;
}

/// What a run starts from.
pub(super) struct Start<'a> {
    pub(super) problem: &'a Problem,
    pub(super) method: Method,
    pub(super) quality: Quality,
    pub(super) loads: &'a Queue,
    /// The load of the state with no trace.
    pub(super) load: Arc<ReducedLoad>,
}

/// A crack that is growing by a rule.
pub(super) trait Propagation: Send + Sync {
    /// Takes the body from its present equilibrium to that under `load`.
    fn advance(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error>;

    /// The present state, with the jumps since the last call.
    fn report(&mut self) -> State;

    /// The state that was last reported, with no jumps. If the rule passed that step without solving it, it does so now.
    fn settle(&mut self) -> Result<State, Error> {
        Ok(self.report())
    }

    /// See [`Evolution::is_arrested`](crate::Evolution::is_arrested).
    fn is_arrested(&self, _forces: RangeInclusive<f64>) -> bool {
        false
    }

    fn trace(&self, problem: &Problem) -> Result<Trace, Error>;

    /// See [`Evolution::landscape`](crate::Evolution::landscape).
    fn landscape(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error>;

    fn deferred_trace(&mut self, problem: &Problem) -> Result<Deferred<Trace>, Error> {
        self.trace(problem).map(Deferred::from)
    }

    fn deferred_landscape(&mut self, count: usize) -> Result<Deferred<Vec<[f64; 2]>>, Error> {
        self.landscape(count).map(Deferred::from)
    }

    /// See [`Evolution::corners`](crate::Evolution::corners).
    fn corners(&self) -> &[Corner] {
        &[]
    }

    /// The same crack under the method `general`, unless it has that already. It is asked for when the load leaves the
    /// paper's hypotheses.
    fn hand_over(&mut self, _: &Problem) -> Result<Option<Box<dyn Propagation>>, Error> {
        Ok(None)
    }
}

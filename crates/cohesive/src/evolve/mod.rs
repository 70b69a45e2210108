//! The time loop.

pub(crate) mod batch;
pub(crate) mod continuous;
pub(crate) mod field;
pub(crate) mod memory;
pub(crate) mod plan;
pub(crate) mod state;
pub(crate) mod stepper;

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::condense::reduced::{Loaded, Loading, Source, block_length};
use crate::method::exact;
use crate::method::exact::{Exact, Quality};
use crate::method::front::Front;
use crate::method::general::General;
use crate::method::literal::Unreduced;
use crate::problem::Problem;
use crate::problem::steps::Steps;
use field::{Field, Trace};
use plan::{Method, Plan};
use state::State;
use stepper::{Advance, Stepper};

/// The states of a problem in order of time, from `t = 0`. After an error there are no more.
///
/// Between states it can show the latest in detail, so a loop that wants that calls `next` itself.
pub struct Evolution {
    problem: Problem,
    pub(crate) steps: Steps,
    pub(crate) quality: Quality,
    pub(crate) run: Option<Run>,
    pub(crate) ended: bool,
}

/// What exists once the evolution has been started.
pub(crate) struct Run {
    plan: Plan,
    pub(crate) source: Source,
    stepper: Running,
    /// The loadings of the next samples.
    pub(crate) queue: VecDeque<Loaded>,
    /// The next sample to take.
    sample: usize,
    /// Of the exact method: the states that had jumps, and the last.
    landmarks: Vec<State>,
}

enum Running {
    /// Kept apart, since it may have to hand over to the general method.
    Front(Box<Stepper<Front>>),
    Other(Box<dyn Advance>),
}

impl fmt::Debug for Evolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Evolution");
        fields.field("problem", &self.problem).field("steps", &self.steps).finish_non_exhaustive()
    }
}

impl Iterator for Evolution {
    type Item = Result<State, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            if let Err(error) = self.start() {
                return Some(Err(error));
            }
            if let Some(run) = self.run.as_mut().filter(|run| run.queue.is_empty()) {
                run.queue.extend(load(&run.source, self.steps, run.next_block(self.steps)));
            }
            if let Some(item) = self.take_sample() {
                return Some(item);
            }
        }
        None
    }
}

impl Evolution {
    pub(crate) fn new(problem: Problem, steps: Steps) -> Self {
        Self { problem, steps, quality: Quality::STANDARD, run: None, ended: false }
    }

    /// The method so far, once the first state has been taken. [`Method::Auto`] may change it once on the way.
    pub fn plan(&self) -> Option<&Plan> {
        self.run.as_ref().map(|run| &run.plan)
    }

    /// The latest state's displacement along the crack path.
    pub fn trace(&self) -> Result<Trace, Error> {
        let stepper = self.run.as_ref().ok_or(Error::NotStarted)?.stepper.get();
        let w = self.problem.edge.values(stepper.time())?;
        Trace::new(&self.problem, stepper.time(), stepper.trace(&w)?, w)
    }

    /// The displacement of the upper half that goes with one of this evolution's traces. A grid with more than
    /// `cells` along x or y is sampled on that many.
    pub fn field(&self, trace: &Trace, cells: [usize; 2]) -> Result<Field, Error> {
        crate::evolve::field::extend(&self.problem, trace, cells)
    }

    /// The energy that chose the latest tip, as pairs of `s` and `E(s) − E(tip before)` for the whole body, at about
    /// `count` tips. In continuous time it is that of the latest state's last jump, if the state has one.
    pub fn landscape(&mut self, count: usize) -> Result<Vec<[f64; 2]>, Error> {
        self.run.as_mut().ok_or(Error::NotStarted)?.stepper.get_mut().survey(count)
    }

    /// Of a finished run of [`Method::Exact`]: the largest change in a jump's time or position, or in a final energy,
    /// when the run is repeated with more modes and finer quadrature. Each is relative: to the end time, the length
    /// and the final energy. It is 1 if the number of jumps changes, and `None` for any other run.
    pub fn error_estimate(&self) -> Result<Option<f64>, Error> {
        match &self.run {
            Some(run) if run.plan.method() == Method::Exact && run.sample > self.steps.samples() => {
                exact::error_estimate(&self.problem, self.steps.end(), &run.landmarks).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Chooses the method and makes its factor, unless that is done.
    pub(crate) fn start(&mut self) -> Result<(), Error> {
        if self.run.is_none() {
            let run = Run::new(&self.problem, self.steps, self.quality).inspect_err(|_| self.ended = true)?;
            if run.plan.method() == Method::Exact {
                self.steps = self.steps.continuous();
            }
            self.run = Some(run);
        }
        Ok(())
    }

    /// Advances to the next loading in the queue. Not every sample of continuous time is a state.
    pub(crate) fn take_sample(&mut self) -> Option<Result<State, Error>> {
        let run = self.run.as_mut()?;
        let outcome = run.queue.pop_front()?.and_then(|load| run.advance(&self.problem, self.steps, &load));
        self.ended = outcome.is_err() || run.sample > self.steps.samples();
        outcome.transpose()
    }
}

impl Run {
    fn new(problem: &Problem, steps: Steps, quality: Quality) -> Result<Self, Error> {
        let plan = problem.first_plan(steps)?;
        let (edge, ligament) = (Arc::clone(&problem.edge), Arc::clone(&problem.ligament));
        let source = match plan.method() {
            Method::Literal => Source { edge, reduction: Arc::new(Unreduced) },
            Method::Exact => exact::source(problem, steps.end(), quality)?,
            _ => Source { edge, reduction: problem.factor()? },
        };
        let (load, crack, modulus) = (source.at(0.0)?, problem.specimen.crack(), problem.modulus());
        let stepper = match plan.method() {
            Method::Literal => Running::Other(Box::new(Stepper::new(problem.literal()?, &load, crack, modulus)?)),
            Method::Exact => {
                Running::Other(Box::new(Stepper::new(Exact::new(problem, quality), &load, crack, modulus)?))
            }
            Method::General => {
                let general = General::new(problem.factor()?, ligament);
                Running::Other(Box::new(Stepper::new(general, &load, crack, modulus)?))
            }
            _ => {
                let strength = ligament.beta.uniform().unwrap_or(f64::INFINITY) / modulus;
                let front = Front::new(problem.factor()?, ligament, strength);
                Running::Front(Box::new(Stepper::new(front, &load, crack, modulus)?))
            }
        };
        Ok(Self { plan, source, stepper, queue: VecDeque::from([Ok(load)]), sample: 0, landmarks: Vec::new() })
    }

    /// The samples after those in the queue that are computed together.
    pub(crate) fn next_block(&self, steps: Steps) -> Range<usize> {
        let first = self.sample + self.queue.len();
        first..(first + block_length()).min(steps.samples() + 1)
    }

    fn advance(&mut self, problem: &Problem, steps: Steps, load: &Arc<Loading>) -> Result<Option<State>, Error> {
        if let Some(breach) = &load.breach
            && let Some(plan) = problem.plan_after(&self.plan, breach, steps)?
        {
            self.hand_over(problem, plan)?;
        }
        let stepper = self.stepper.get_mut();
        match (self.sample, steps.is_continuous()) {
            (0, _) => {}
            (_, false) => stepper.step(load)?,
            (sample, true) => {
                // The state at t = 0 has no trace, so a load that is not zero then strikes as one step.
                if sample == 1 {
                    stepper.step(&self.source.at(0.0)?)?;
                }
                stepper.flow(load, &self.source, steps.end())?;
            }
        }
        let state = self.sample.is_multiple_of(steps.samples_per_step()).then(|| stepper.report());
        self.sample += 1;
        let is_landmark = |state: &&State| !state.jumps.is_empty() || self.sample > steps.samples();
        if self.plan.method() == Method::Exact {
            self.landmarks.extend(state.as_ref().filter(is_landmark).cloned());
        }
        Ok(state)
    }

    fn hand_over(&mut self, problem: &Problem, plan: Plan) -> Result<(), Error> {
        if let Running::Front(front) = &self.stepper {
            let general = General::new(problem.factor()?, Arc::clone(&problem.ligament));
            let rest = Arc::new(general.adopt(&front.rest)?);
            self.stepper = Running::Other(Box::new(Stepper::resume(general, rest, front.modulus)));
        }
        self.plan = plan;
        Ok(())
    }
}

impl Running {
    fn get(&self) -> &dyn Advance {
        match self {
            Self::Front(stepper) => stepper.as_ref(),
            Self::Other(stepper) => stepper.as_ref(),
        }
    }

    fn get_mut(&mut self) -> &mut dyn Advance {
        match self {
            Self::Front(stepper) => stepper.as_mut(),
            Self::Other(stepper) => stepper.as_mut(),
        }
    }
}

/// The loadings of some samples.
pub(crate) fn load(source: &Source, steps: Steps, samples: Range<usize>) -> Vec<Loaded> {
    let before = samples.start.checked_sub(1).map(|sample| steps.sample_time(sample));
    source.block(before, &samples.map(|sample| steps.sample_time(sample)).collect::<Vec<_>>())
}

//! What is kept of a run while it goes, for the output.

use cohesive::{Evolution, Field, Jump, Plan, State, Trace};

use super::Output;
use super::picture::Picture;
use crate::case::Case;

/// A fine grid's fields are sampled on this many cells.
const FIELD_CELLS: [usize; 2] = [192, 48];
/// The report shows the displacement at about this many even times, and the energy of the tips at four times as many.
const EVEN_PICTURES: usize = 50;
/// It also shows both at this many jumps, then at every other one for as many again, and so on.
const JUMP_PICTURES: usize = 32;

/// The history of a run, and its frames.
#[derive(Default)]
pub(crate) struct Record {
    /// From `t = 0`.
    pub(crate) states: Vec<State>,
    /// At the case's frames.
    pub(crate) frames: Vec<Frame>,
    pub(crate) pictures: Vec<Picture>,
    pub(crate) plan: Option<Plan>,
    pub(crate) error_estimate: Option<f64>,
    /// The name of the signal that stopped the run.
    pub(crate) signal: Option<String>,
}

/// A state in detail.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Frame {
    /// The state.
    pub state: State,
    /// Its trace.
    pub trace: Trace,
    /// Its field, if an output needs it.
    pub field: Option<Field>,
}

impl Record {
    /// All jumps, in order.
    pub(crate) fn jumps(&self) -> impl Iterator<Item = &Jump> {
        self.states.iter().flat_map(State::jumps)
    }

    /// The times and states to draw: the history, with both sides of each jump at the jump's time.
    pub(crate) fn curve(&self) -> impl Iterator<Item = (f64, &State)> {
        self.states.iter().flat_map(|state| {
            let sides =
                state.jumps().iter().flat_map(|jump| [(jump.time(), jump.before()), (jump.time(), jump.after())]);
            let is_new = state.jumps().last().is_none_or(|jump| jump.time() < state.time());
            sides.chain(is_new.then_some((state.time(), state)))
        })
    }

    /// Every state of the history, and both sides of each jump.
    pub(crate) fn all_states(&self) -> impl Iterator<Item = &State> {
        self.curve().map(|(_, state)| state)
    }

    /// The longest that the zone has been.
    pub(crate) fn widest_zone(&self) -> f64 {
        self.all_states().map(|state| state.front() - state.tip()).fold(0.0, f64::max)
    }

    pub(crate) fn add(&mut self, seen: Seen) {
        self.states.push(seen.state);
        self.frames.extend(seen.frame);
        self.pictures.extend(seen.picture);
        self.plan = seen.new_plan.or(self.plan.take());
        self.error_estimate = seen.error_estimate;
    }
}

/// What there is to keep of one state.
pub(crate) struct Seen {
    state: State,
    frame: Option<Frame>,
    picture: Option<Picture>,
    new_plan: Option<Plan>,
    error_estimate: Option<f64>,
}

/// Decides what to take from each state in turn.
pub(crate) struct Recorder {
    /// The steps that have a frame.
    frames: Vec<usize>,
    with_fields: bool,
    with_pictures: bool,
    steps: usize,
    step: usize,
    jumps: usize,
    plan: Option<Plan>,
}

impl Recorder {
    pub(crate) fn new(case: &Case, outputs: &[Output]) -> Self {
        let steps = case.steps();
        let nearest_step = |time: &f64| (time / steps.end() * steps.count() as f64).round() as usize;
        Self {
            frames: case.frames.iter().filter(|_| !outputs.is_empty()).map(nearest_step).collect(),
            with_fields: outputs.contains(&Output::Figures) || outputs.contains(&Output::Fields),
            with_pictures: outputs.contains(&Output::Report),
            steps: steps.count(),
            step: 0,
            jumps: 0,
            plan: None,
        }
    }

    /// How many states are still to come.
    pub(crate) fn remaining(&self) -> usize {
        self.steps + 1 - self.step
    }

    pub(crate) fn see(&mut self, evolution: &mut Evolution, state: State) -> Result<Seen, cohesive::Error> {
        let (step, jumped) = (self.step, !state.jumps().is_empty());
        self.step += 1;
        self.jumps += usize::from(jumped);
        let is_one_of = |count: usize| step == 0 || step * count / self.steps > (step - 1) * count / self.steps;
        let is_shown_jump = jumped && self.jumps.is_multiple_of((self.jumps / JUMP_PICTURES + 1).next_power_of_two());
        let mut seen =
            Seen { state, frame: None, picture: None, new_plan: None, error_estimate: evolution.error_estimate()? };
        if self.with_pictures && (is_one_of(4 * EVEN_PICTURES) || is_shown_jump) {
            seen.picture =
                Some(Picture::take(evolution, seen.state.time(), is_one_of(EVEN_PICTURES) || is_shown_jump)?);
        }
        if self.frames.contains(&step) {
            let trace = evolution.trace()?;
            let field = self.with_fields.then(|| evolution.field(&trace, FIELD_CELLS)).transpose()?;
            seen.frame = Some(Frame { state: seen.state.clone(), trace, field });
        }
        if evolution.plan() != self.plan.as_ref() {
            self.plan = evolution.plan().cloned();
            seen.new_plan = self.plan.clone();
        }
        Ok(seen)
    }
}

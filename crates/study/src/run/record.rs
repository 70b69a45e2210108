//! What is kept of a run while it goes, for the output.

use cohesive::{Corner, Evolution, Field, Jump, Plan, State, Trace};

use super::arrest::ArrestWatch;
use super::cycles::Cycles;
use super::loops::Loops;
use super::picture::{Development, Picture, Schedule};
use super::sketch::Sketch;
use super::{Job, Output};
use crate::case::{Case, FIELD_CELLS};

/// The history of a run, and its frames.
pub(crate) struct Record {
    /// The rows of the history, from `t = 0`.
    pub(crate) states: Vec<State>,
    pub(crate) sketch: Sketch,
    /// Those of the equilibrium path, under softening.
    pub(crate) corners: Vec<Corner>,
    /// Under a rule that counts them.
    pub(super) cycles: Option<Cycles>,
    pub(crate) loops: Loops,
    /// At the case's frames.
    pub(crate) frames: Vec<Frame>,
    pub(crate) pictures: Vec<Picture>,
    pub(crate) plan: Option<Plan>,
    pub(crate) error_estimate: Option<f64>,
    /// The states seen, kept or not.
    pub(crate) seen: usize,
    balance: Balance,
    /// The time at which no equilibrium was left.
    pub(crate) failed_at: Option<f64>,
    /// The time from which no cycle could grow the crack.
    pub(crate) arrested_at: Option<f64>,
    /// The name of the signal that stopped the run.
    pub(crate) signal: Option<String>,
}

/// Of elastic + plastic + fracture − work: its value after the first step, and its largest change since.
#[derive(Default)]
struct Balance {
    first: f64,
    drift: f64,
    /// The largest sum of the three energies.
    energy: f64,
    /// What jumps across a snap-back have released, under a rule that has such jumps.
    released: Option<f64>,
}

impl Balance {
    fn add(&mut self, state: &State, step: usize) {
        if let Some(released) = &mut self.released {
            let unspent = |state: &State| state.work() - state.elastic() - state.fracture();
            *released += state.jumps().iter().map(|jump| unspent(jump.after()) - unspent(jump.before())).sum::<f64>();
        }
        let energy = state.elastic() + state.plastic() + state.fracture();
        let excess = energy + self.released.unwrap_or(0.0) - state.work();
        if step <= 1 {
            self.first = excess;
        }
        self.drift = self.drift.max((excess - self.first).abs());
        self.energy = self.energy.max(energy);
    }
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
    pub(crate) fn new(case: &Case, cycles: Option<Cycles>, jumps_release_energy: bool) -> Self {
        Self {
            states: Vec::new(),
            sketch: Sketch::new(case.steps().count()),
            corners: Vec::new(),
            cycles,
            loops: Loops::default(),
            frames: Vec::new(),
            pictures: Vec::new(),
            plan: None,
            error_estimate: None,
            seen: 0,
            balance: Balance { released: jumps_release_energy.then_some(0.0), ..Balance::default() },
            failed_at: None,
            arrested_at: None,
            signal: None,
        }
    }

    /// Whether the run came to its end, which a failure of the specimen, an arrest and `time.until_crack` are too.
    pub(crate) fn is_complete(&self, case: &Case) -> bool {
        let has_stopped = self.failed_at.or(self.arrested_at).is_some();
        self.seen > case.steps().count() || has_stopped || self.has_reached_its_crack(case)
    }

    /// Whether the tip has come as far as `time.until_crack`.
    pub(crate) fn has_reached_its_crack(&self, case: &Case) -> bool {
        self.sketch.last().is_some_and(|state| case.ends_at(state.tip()))
    }

    /// All jumps, in order.
    pub(crate) fn jumps(&self) -> impl Iterator<Item = &Jump> {
        self.states.iter().flat_map(State::jumps)
    }

    /// The times and states to draw: the sketch, with both sides of each jump at the jump's time.
    pub(crate) fn curve(&self) -> impl Iterator<Item = (f64, &State)> {
        self.sketch.states().flat_map(|state| {
            let sides =
                state.jumps().iter().flat_map(|jump| [(jump.time(), jump.before()), (jump.time(), jump.after())]);
            let is_new = state.jumps().last().is_none_or(|jump| jump.time() < state.time());
            sides.chain(is_new.then_some((state.time(), state)))
        })
    }

    /// Every state of the sketch, and both sides of each jump.
    pub(crate) fn all_states(&self) -> impl Iterator<Item = &State> {
        self.curve().map(|(_, state)| state)
    }

    /// The longest that the zone has been.
    pub(crate) fn widest_zone(&self) -> f64 {
        self.all_states().map(|state| state.front() - state.tip()).fold(0.0, f64::max)
    }

    /// The cycles, if the rule counts them and the load has more than one peak.
    pub(crate) fn counted(&self) -> Option<&Cycles> {
        self.cycles.as_ref().filter(|cycles| cycles.is_cyclic())
    }

    /// The same, unless they are the unloadings of a tearing test.
    pub(crate) fn fatigue(&self) -> Option<&Cycles> {
        self.counted().filter(|cycles| !cycles.are_unloadings())
    }

    /// The cycles that the specimen bore before it failed or came apart.
    pub(crate) fn life(&self, path_end: f64) -> Option<usize> {
        let apart = self.counted()?.rows().into_iter().find(|(cycle, _)| cycle.tip == path_end);
        apart.map(|(cycle, _)| cycle.number - 1).or(self.failed_at.and(self.counted().map(Cycles::count)))
    }

    pub(crate) fn peak_force(&self) -> f64 {
        let at_corners = self.corners.iter().filter(|corner| corner.is_followed()).map(Corner::force);
        self.all_states().map(State::force).chain(at_corners).fold(0.0, |peak, force| force.abs().max(peak))
    }

    /// The largest change of elastic + plastic + fracture − work after the first step, over the largest sum of energies.
    pub(crate) fn energy_residual(&self) -> f64 {
        self.balance.drift / self.balance.energy.max(f64::MIN_POSITIVE)
    }

    pub(crate) fn add(&mut self, case: &Case, seen: Seen) {
        let Seen { state, frame, picture, new_plan, error_estimate, is_arrested } = seen;
        let moved = !state.jumps().is_empty() || self.sketch.last().is_some_and(|last| last.tip() != state.tip());
        let load = if case.drive.is_force() { state.force() } else { state.load() };
        if let Some(cycles) = &mut self.cycles {
            cycles.add(load, &state);
            self.loops.add(cycles.next_number(), &state);
        }
        if is_arrested && self.fatigue().is_some() {
            self.arrested_at = Some(state.time());
        }
        if state.is_settled() {
            self.balance.add(&state, self.seen);
            self.sketch.add(&state, moved || picture.is_some());
        } else {
            self.sketch.pass();
        }
        if moved || self.seen.is_multiple_of(case.every) {
            self.states.push(state);
        }
        self.seen += 1;
        self.frames.extend(frame.map(|frame| *frame));
        self.pictures.extend(picture.map(|picture| *picture));
        if let Some(plan) = new_plan {
            self.plan = Some(*plan);
        }
        self.error_estimate = error_estimate;
    }

    /// Catches up with an evolution's corners, of which only the last may have changed.
    pub(crate) fn follow(&mut self, corners: &[Corner]) {
        self.corners.pop();
        self.corners.extend(corners.iter().skip(self.corners.len()));
    }

    /// Settles the last state of a run that has come to its end, if its step was passed.
    pub(crate) fn settle_last(&mut self, evolution: &mut Evolution) -> Result<(), cohesive::Error> {
        if self.sketch.ends_with_passed_step() {
            self.sketch.add(&evolution.settled()?, true);
        }
        Ok(())
    }

    /// Ends the history with the last state, if `output.every` left that out.
    pub(crate) fn close(&mut self) {
        let last = self.sketch.last().filter(|last| self.states.last().is_none_or(|kept| kept.time() < last.time()));
        self.states.extend(last.cloned());
    }
}

/// What there is to keep of one state.
pub(crate) struct Seen {
    state: State,
    /// These are rare, and a run of millions of steps would spend its time moving them.
    frame: Option<Box<Frame>>,
    picture: Option<Box<Picture>>,
    new_plan: Option<Box<Plan>>,
    error_estimate: Option<f64>,
    is_arrested: bool,
}

/// Decides what to take from each state in turn.
pub(crate) struct Recorder {
    /// The steps that have a frame.
    frames: Vec<usize>,
    with_fields: bool,
    /// For the report.
    pictures: Option<Schedule>,
    /// The bytes that the solver may take with the pictures undeveloped. It is `None` if they are wanted now.
    room_beside_pictures: Option<u64>,
    /// The history keeps every so many steps.
    every: usize,
    /// Under a measured law of fatigue.
    arrest: Option<ArrestWatch>,
    steps: usize,
    step: usize,
    plan: Option<Plan>,
}

impl Recorder {
    /// A run that stays in memory has its pictures taken even without a report, since one may be wanted later.
    pub(crate) fn new(job: &Job, with_landscapes: bool, is_in_memory: bool) -> Self {
        let Job { case, outputs, .. } = job;
        let steps = case.steps();
        let nearest_step = |time: &f64| (time / steps.end() * steps.count() as f64).round() as usize;
        let with_report = outputs.contains(&Output::Report);
        let with_pictures = with_report || (is_in_memory && !outputs.is_empty());
        let taken = case.history_bytes() + job.undeveloped_bytes();
        Self {
            frames: case.frames.iter().filter(|_| !outputs.is_empty()).map(nearest_step).collect(),
            with_fields: outputs.contains(&Output::Figures) || outputs.contains(&Output::Fields),
            pictures: with_pictures.then(|| Schedule::new(job, with_landscapes)),
            room_beside_pictures: (!with_report).then(|| job.memory_limit.saturating_sub(taken)),
            every: case.every,
            arrest: case.rate.as_ref().map(|_| ArrestWatch::new(&case.drive.expression, steps.end())),
            steps: steps.count(),
            step: 0,
            plan: None,
        }
    }

    /// How many states are still to come.
    pub(crate) fn remaining(&self) -> usize {
        self.steps + 1 - self.step
    }

    pub(crate) fn see(&mut self, evolution: &mut Evolution, state: State) -> Result<Seen, cohesive::Error> {
        let step = self.step;
        self.step += 1;
        let due = self.pictures.as_mut().and_then(|pictures| pictures.due(&state, step));
        let has_frame = self.frames.contains(&step);
        let is_shown = due.is_some() || has_frame || step.is_multiple_of(self.every);
        let state = if is_shown && !state.is_settled() { evolution.settled()? } else { state };
        let is_arrested = self.arrest.as_mut().is_some_and(|watch| watch.has_stopped(evolution, &state));
        let error_estimate = evolution.error_estimate()?;
        let development = self.development(evolution);
        let take = |(pictures, due): (&mut Schedule, _)| pictures.take(due, evolution, &state, development);
        let picture = self.pictures.as_mut().zip(due).map(take).transpose()?.map(Box::new);
        let mut seen = Seen { state, frame: None, picture, new_plan: None, error_estimate, is_arrested };
        if has_frame {
            seen.frame = Some(Box::new(self.frame(evolution, &seen.state)?));
        }
        if evolution.plan() != self.plan.as_ref() {
            self.plan = evolution.plan().cloned();
            seen.new_plan = self.plan.clone().map(Box::new);
        }
        Ok(seen)
    }

    /// Developed pictures are small, so a run that is short of memory develops them at once.
    fn development(&self, evolution: &Evolution) -> Development {
        match self.room_beside_pictures.zip(evolution.plan()) {
            Some((room, plan)) if plan.memory() <= room => Development::Later,
            _ => Development::AtOnce,
        }
    }

    /// When a run ends early, the last state stands in for the frames that were still to come.
    pub(crate) fn last_frame(
        &self,
        evolution: &mut Evolution,
        record: &Record,
    ) -> Result<Option<Frame>, cohesive::Error> {
        let is_owed =
            self.frames.iter().any(|&frame| frame >= self.step) && !self.frames.contains(&self.step.wrapping_sub(1));
        record.sketch.last().filter(|_| is_owed).map(|state| self.frame(evolution, state)).transpose()
    }

    fn frame(&self, evolution: &mut Evolution, state: &State) -> Result<Frame, cohesive::Error> {
        let trace = evolution.trace()?;
        let field = self.with_fields.then(|| evolution.field(&trace, FIELD_CELLS)).transpose()?;
        Ok(Frame { state: state.clone(), trace, field })
    }
}

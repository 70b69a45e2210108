//! Growth by softening. A step follows the equilibrium path until the controlled quantity first has its new value.
//!
//! Where the control runs back along the path and later recovers, the specimen jumps: it leaves the path where the
//! control turned, and lands where the control regains that value. If it never does, the specimen has failed.

use std::sync::Arc;

use super::{Propagation, Rule, Start};
use crate::Error;
use crate::condense::body::CondensedBody;
use crate::condense::reduced::ReducedLoad;
use crate::error::tidy;
use crate::evolve::field::{Trace, TraceLoad};
use crate::evolve::state::{Corner, Jump, State};
use crate::evolve::whole::WholeBody;
use crate::method::Totals;
use crate::method::softening::EquilibriumPath;
use crate::method::softening::loading::{Loading, Reading};
use crate::method::softening::lookout::Lookout;
use crate::problem::Problem;
use crate::problem::law::softening::Softening;
use crate::problem::load::Control;
use crate::problem::steps::Steps;

/// A control that runs back by less than this share of its size makes no jump.
const LEAST_RETREAT: f64 = 1e-9;
/// A control within this share of its size from its value has reached it.
const ROUNDING: f64 = 1e-13;
/// A jump off a path that leads nowhere lands so far beyond the turn, as a share of the step.
const BEYOND_TURN: f64 = 1e-8;
/// The check of a given CMOD reads at most so many steps.
const MOST_READ: usize = 100_000;

pub(super) struct BySoftening;

impl Rule for BySoftening {
    fn outside_paper(&self) -> Option<&'static str> {
        Some("the path softens")
    }

    fn check(&self, problem: &Problem, steps: Steps) -> Result<(), Error> {
        law(problem)?;
        let refuse = |reason: &str, remedy| Err(Error::setup(reason, remedy));
        if !problem.material.solid.is_mode_one() {
            refuse("softening is for a crack that is pulled open", "use plane stress or plane strain")
        } else if problem.ligament.has_brittle_edge() {
            refuse("a softening law needs a finite strength, and beta is inf", "give the tensile strength as beta")
        } else if problem.material.beta_compression.is_some() {
            refuse("nothing is crushed under softening", "leave out beta_compression")
        } else if problem.control() != Control::Mouth {
            Ok(())
        } else if problem.specimen.fixed_on_path().contains(&0) {
            refuse("a support holds the crack's mouth shut, so cmod cannot open it", "give a stroke in place of cmod")
        } else {
            check_mouth(problem, steps)
        }
    }

    fn seconds(&self, problem: &Problem, steps: Steps) -> f64 {
        let path = problem.ligament.size() as f64;
        let step = if problem.control() == Control::Displacement { 1e-9 * path * path } else { 3e-8 * path };
        steps.samples() as f64 * step
    }

    /// The rows of `L⁻¹`, and the responses of a long zone.
    fn bytes_per_vertex(&self, problem: &Problem, _: Steps) -> f64 {
        8.0 * problem.ligament.size() as f64
    }

    fn start(&self, start: &Start<'_>) -> Result<Box<dyn Propagation>, Error> {
        let problem = start.problem;
        let law = law(problem)?;
        let body = CondensedBody::new(problem)?;
        let mut path = EquilibriumPath::new(problem, &body, law)?;
        let loading = Loading::new(problem, &body, &mut path)?;
        let whole = WholeBody::new(problem, body.compliances.clone());
        let totals = Totals::default();
        let mut crack = CohesiveCrack {
            control: problem.control(),
            latest: Snapshot {
                state: whole.state(0.0, 0.0, &loading.measures(&path).0, &totals),
                trace: path.trace.clone(),
                forces: path.force.clone(),
                values: loading.values(),
            },
            load: Arc::clone(&start.load),
            reading: Reading::default(),
            heading: None,
            corners: Vec::new(),
            ends_on_line: false,
            jumps: Vec::new(),
            path,
            loading,
            whole,
            totals,
        };
        crack.note_corner(0.0, true);
        Ok(Box::new(crack))
    }
}

fn law(problem: &Problem) -> Result<&Softening, Error> {
    let missing = || Error::setup("growth by softening needs a softening law", "give the material one");
    problem.material.softening.as_ref().ok_or_else(missing)
}

/// Refuses a CMOD that is negative by more than rounding.
fn check_mouth(problem: &Problem, steps: Steps) -> Result<(), Error> {
    let times = (0..=steps.count()).step_by(steps.count().div_ceil(MOST_READ)).map(|step| steps.time(step));
    let values = times.map(|time| Ok((time, problem.edge.values(time)?[0]))).collect::<Result<Vec<_>, Error>>()?;
    let largest = values.iter().fold(0.0, |largest, &(_, value)| value.max(largest));
    values
        .iter()
        .find(|&&(_, value)| value < -LEAST_RETREAT * largest)
        .map_or(Ok(()), |&(time, _)| Err(negative_mouth(time)))
}

fn negative_mouth(time: f64) -> Error {
    let reason = format!("cmod is negative at t = {}, and the faces cannot pass through each other", tidy(time));
    Error::setup(reason, "give a cmod of 0 or more, or press the crack shut by a stroke")
}

struct CohesiveCrack {
    path: EquilibriumPath,
    loading: Loading,
    whole: WholeBody,
    control: Control,
    /// The latest step's.
    load: Arc<ReducedLoad>,
    /// At the path's present point.
    reading: Reading,
    totals: Totals,
    /// Whether the control last rose (1) or fell (−1).
    heading: Option<f64>,
    corners: Vec<Corner>,
    /// Whether the last of them is only where a step ended, in the middle of a line.
    ends_on_line: bool,
    jumps: Vec<Jump>,
    latest: Snapshot,
}

/// The end of the latest step. The path itself goes on past it when the specimen fails.
struct Snapshot {
    state: State,
    trace: Vec<f64>,
    forces: Vec<f64>,
    values: Vec<f64>,
}

/// A step, in which the control goes linearly from one value to another.
struct Step<'a> {
    before: &'a ReducedLoad,
    after: &'a ReducedLoad,
    from: f64,
    to: f64,
}

impl Step<'_> {
    fn heading(&self) -> f64 {
        (self.to - self.from).signum()
    }

    fn size(&self) -> f64 {
        self.from.abs().max(self.to.abs())
    }

    fn time_at(&self, control: f64) -> f64 {
        let share = ((control - self.from) / (self.to - self.from)).clamp(0.0, 1.0);
        self.before.time + share * (self.after.time - self.before.time)
    }

    /// The largest displacement of a loaded edge.
    fn peak_at(&self, q: f64) -> f64 {
        self.before.peak + q * (self.after.peak - self.before.peak)
    }
}

/// Where the specimen left the path.
struct TakeOff {
    reading: Reading,
    state: State,
    /// How many corners had been noted.
    corners: usize,
}

impl Propagation for CohesiveCrack {
    fn advance(&mut self, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        let before = std::mem::replace(&mut self.load, Arc::clone(load));
        if before.coefficients != load.coefficients {
            let step = self.step(&before, load)?;
            self.set_out(&step)?;
            self.follow(&step)?;
            self.path.remember();
        }
        let state = self.state(load.time, load.peak);
        if !(state.elastic.is_finite() && state.work.is_finite()) {
            return Err(Error::Overflow { time: load.time });
        }
        self.latest = Snapshot {
            state,
            trace: self.path.trace.clone(),
            forces: self.path.force.clone(),
            values: self.loading.values(),
        };
        Ok(())
    }

    fn report(&mut self) -> State {
        State { jumps: std::mem::take(&mut self.jumps), ..self.latest.state.clone() }
    }

    fn trace(&self, problem: &Problem) -> Result<Trace, Error> {
        let Snapshot { state, trace, forces, values } = &self.latest;
        let stroke = (self.control != Control::Displacement).then_some(state.load * self.whole.scale.travel);
        let load = TraceLoad::new(problem, state.time, stroke, values.clone())?;
        Ok(Trace::new(problem, load, trace.clone()).with_forces(problem, forces))
    }

    fn landscape(&mut self, _: usize) -> Result<Vec<[f64; 2]>, Error> {
        Ok(Vec::new())
    }

    fn corners(&self) -> &[Corner] {
        &self.corners
    }
}

impl CohesiveCrack {
    fn step<'a>(&mut self, before: &'a ReducedLoad, after: &'a ReducedLoad) -> Result<Step<'a>, Error> {
        let [from, to] = [before, after].map(|load| load.coefficients[0]);
        Ok(match self.control {
            Control::Displacement => {
                self.loading.head_for(&after.coefficients, &mut self.path)?;
                self.reading = self.loading.reading(&self.path);
                Step { before, after, from: 0.0, to: 1.0 }
            }
            Control::Mouth if to < -LEAST_RETREAT * from.abs().max(self.totals.largest_stroke) => {
                return Err(negative_mouth(after.time));
            }
            Control::Mouth => Step { before, after, from: from.max(0.0), to: to.max(0.0) },
            Control::Stroke | Control::Force => Step { before, after, from, to },
        })
    }

    /// Goes on along the last step's line if it can, and otherwise starts from the lines of unloading.
    fn set_out(&mut self, step: &Step<'_>) -> Result<(), Error> {
        let is_new_load = self.control == Control::Displacement;
        let is_same_way = self.heading.replace(step.heading()) == Some(step.heading());
        if is_same_way && (!is_new_load || self.path.aim()) && self.path.can_go_on() {
            if !is_new_load && std::mem::take(&mut self.ends_on_line) {
                self.corners.pop();
            }
            return Ok(());
        }
        self.path.restart(step.heading())?;
        self.aim(step)
    }

    fn aim(&mut self, step: &Step<'_>) -> Result<(), Error> {
        if self.path.aim() { Ok(()) } else { Err(Error::PathLost { time: step.after.time }) }
    }

    /// Follows the path from corner to corner, until the control has its new value.
    fn follow(&mut self, step: &Step<'_>) -> Result<(), Error> {
        let mut take_off: Option<TakeOff> = None;
        let mut lookout = Lookout::default();
        loop {
            let rate = step.heading() * self.loading.control_rate(&self.path);
            let corner = self.path.next_corner();
            let length = corner.map_or(f64::INFINITY, |corner| corner.distance);
            let goal = take_off.as_ref().map_or(step.to, |take_off| take_off.reading.control);
            let left = step.heading() * (goal - self.reading.control);
            let is_there = take_off.is_none() && left <= ROUNDING * step.size();

            if is_there || (rate > 0.0 && left <= rate * length) {
                self.go(if is_there { 0.0 } else { left.max(0.0) / rate }, take_off.is_none());
                self.ends_on_line = self.note_corner(step.peak_at(self.loading.q), true);
                match take_off.take() {
                    Some(take_off) => self.land(take_off, step, true),
                    None => return Ok(()),
                }
                continue;
            }
            if take_off.is_none() && -rate * length > LEAST_RETREAT * step.size() {
                take_off = Some(self.take_off(step));
            }
            let Some(corner) = corner.filter(|_| !lookout.is_lost(&self.path)) else {
                let take_off = take_off.take().unwrap_or_else(|| self.take_off(step));
                self.leave_path(step, take_off)?;
                lookout = Lookout::default();
                continue;
            };
            self.go(corner.distance, take_off.is_none());
            self.note_corner(step.peak_at(self.loading.q), take_off.is_none());
            self.path.turn(corner)?;
            self.aim(step)?;
        }
    }

    /// Goes along the present line. The load works only on what the specimen follows.
    fn go(&mut self, distance: f64, is_followed: bool) {
        self.loading.q += self.path.go(distance);
        let before = std::mem::replace(&mut self.reading, self.loading.reading(&self.path));
        if is_followed {
            self.totals.work += before.work_until(&self.reading);
            self.totals.largest_stroke = self.totals.largest_stroke.max(self.reading.displacement);
        }
    }

    fn take_off(&mut self, step: &Step<'_>) -> TakeOff {
        let peak = step.peak_at(self.loading.q);
        // The last step may have ended just here.
        self.note_corner(peak, true);
        TakeOff {
            corners: self.corners.len(),
            reading: self.reading,
            state: self.state(step.time_at(self.reading.control), peak),
        }
    }

    fn land(&mut self, take_off: TakeOff, step: &Step<'_>, is_on_path: bool) {
        self.totals.work += take_off.reading.work_until(&self.reading);
        let after = self.state(take_off.state.time, step.peak_at(self.loading.q));
        self.jumps.push(Jump { before: take_off.state, after, is_on_path });
    }

    /// The path does not bring the control past its value at the take-off. If it goes straight on for ever, a force has
    /// broken the specimen. Otherwise the specimen jumps to an equilibrium that is found in another way.
    fn leave_path(&mut self, step: &Step<'_>, take_off: TakeOff) -> Result<(), Error> {
        let furthest = take_off.reading.control;
        if self.control == Control::Displacement || self.path.next_corner().is_some() {
            self.corners.truncate(take_off.corners);
            let beyond = (BEYOND_TURN * (step.to - step.from).abs()).min((step.to - furthest).abs());
            if self.loading.reach_from_zero(furthest + step.heading() * beyond, &mut self.path)? {
                self.reading = self.loading.reading(&self.path);
                self.note_corner(step.peak_at(self.loading.q), true);
                self.land(take_off, step, false);
                self.path.remember();
                self.path.restart(step.heading())?;
                return self.aim(step);
            }
        }
        Err(match self.control {
            Control::Force if self.path.next_corner().is_none() => Error::Failed { time: step.time_at(furthest) },
            Control::Mouth if self.path.next_corner().is_none() => Error::setup(
                format!("the load cannot open the crack's mouth as cmod asks at t = {}", tidy(step.after.time)),
                "give a stroke in place of cmod, or turn the pin's direction round",
            ),
            _ => Error::PathLost { time: step.after.time },
        })
    }

    /// The state at the path's present point.
    fn state(&self, time: f64, peak: f64) -> State {
        let (measures, fracture) = self.loading.measures(&self.path);
        self.whole.state(time, peak, &measures, &Totals { fracture, ..self.totals })
    }

    /// Adds the present point to the corners, unless it is the last of them, and says whether it was new.
    fn note_corner(&mut self, peak: f64, is_followed: bool) -> bool {
        let scale = self.whole.scale;
        let has_pin = self.control != Control::Displacement;
        let corner = Corner {
            load: if has_pin { self.reading.displacement / scale.travel } else { peak },
            force: scale.force() * self.reading.force,
            mouth: 2.0 * self.reading.mouth,
            load_line: self.whole.load_line(self.loading.openings(&self.path), has_pin.then_some(self.loading.q)),
            is_followed,
        };
        let is_near = |a: f64, b: f64| (a - b).abs() <= ROUNDING * a.abs();
        if let Some(last) =
            self.corners.last_mut().filter(|last| is_near(last.load, corner.load) && is_near(last.mouth, corner.mouth))
        {
            last.is_followed |= is_followed;
            return false;
        }
        self.corners.push(corner);
        true
    }
}

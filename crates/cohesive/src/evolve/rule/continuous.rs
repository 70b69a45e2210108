//! Continuous time. The crack jumps at the first `t` where some tip has `E(s) ≤ E(tip)`, with the slip measured from
//! the trace at that same `t`.
//!
//! Under the paper's hypotheses that gap is the sum of a part that falls with the load and a part that grows with the
//! trace. An ordinary step takes the first at its end and the second at its start, so if it leaves the tip in place,
//! there is no jump anywhere inside it.
//!
//! Outside them the slip depends on the load's path. So the run stops at each turning point of the load, and the gap is
//! known only at the samples.

use std::sync::Arc;

use linsolve::{axpy, dot};

use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reducer};
use crate::evolve::stepper::Stepper;
use crate::method::Solver;
use crate::method::root::root;

/// A stretch of this share of the run is taken to have no jump if there is none at its end.
const FINEST: f64 = 1.0 / 4096.0;
/// The accuracy of a jump's time, as a share of the run.
const ACCURACY: f64 = 1e-11;
/// A load that changes by more than this share at once is followed in smaller steps, and at last taken to be a step.
const ABRUPT: f64 = 0.02;
/// The load's rate is taken over this share of a sample, and its turning points are found to that.
const MOMENT: f64 = 1e-6;

pub(super) struct Flow {
    reducer: Reducer,
    /// The length of the run.
    duration: f64,
    /// How far ahead the tip is known to stay.
    clear_until: Option<Arc<ReducedLoad>>,
    /// How far to look next. It doubles while the tip stays.
    horizon: f64,
}

impl Flow {
    pub(super) fn new(reducer: Reducer, duration: f64) -> Self {
        Self { reducer, duration, clear_until: None, horizon: 0.0 }
    }

    /// Follows the load from the present time to that of `load`.
    pub(super) fn follow<S: Solver>(&mut self, stepper: &mut Stepper<S>, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        // The paper's state at t = 0 has no trace, so a load that is not zero then strikes as one step.
        if stepper.present.load.time == 0.0 {
            stepper.step(&self.reducer.at(0.0)?)?;
        }
        let mut pending = vec![Arc::clone(load)];
        if !S::NEEDS_HYPOTHESES {
            pending.extend(self.turning_point(&stepper.present.load, load)?);
        } else if self.is_clear(stepper, load)? {
            return stepper.move_to(load, stepper.present.measures.tip);
        }
        while let Some(load) = pending.pop() {
            let past = Arc::clone(&stepper.present);
            let now = past.load.time;
            let tip = past.measures.tip;
            let best = stepper.best_tip(&load, &past)?;
            self.horizon = if best == tip { (2.0 * self.horizon).max(load.time - now) } else { 0.0 };
            let share = (load.time - now) / self.duration;
            let is_abrupt = is_abrupt(&past.load, &load);
            if best == tip || (is_abrupt && share <= ACCURACY) {
                stepper.move_to(&load, best)?;
            } else if !is_abrupt && let Some(rival) = rival(stepper, &load)? {
                let (at, rival) =
                    first_jump(stepper, Arc::clone(&load), rival, &self.reducer, ACCURACY * self.duration)?;
                stepper.move_to(&at, tip)?;
                stepper.move_to(&at, rival)?;
                // One jump may set off another.
                let mut landed = tip;
                while !S::NEEDS_HYPOTHESES && landed != stepper.present.measures.tip {
                    landed = stepper.present.measures.tip;
                    stepper.step(&at)?;
                }
                pending.push(load);
            } else if is_abrupt || share > FINEST {
                let middle = self.reducer.at(now.midpoint(load.time))?;
                pending.extend([load, middle]);
            } else {
                stepper.move_to(&load, tip)?;
            }
        }
        Ok(())
    }

    /// The load where it has gone furthest the way that it sets out from `start`, if it is coming back at `end`.
    fn turning_point(&self, start: &ReducedLoad, end: &ReducedLoad) -> Result<Option<Arc<ReducedLoad>>, Error> {
        let moment = MOMENT * (end.time - start.time);
        let rate = |time: f64| {
            let mut change = self.reducer.at((time + moment).min(end.time))?.vector().to_vec();
            axpy(-1.0, self.reducer.at((time - moment).max(start.time))?.vector(), &mut change);
            Ok::<_, Error>(change)
        };
        let way = rate(start.time)?;
        let early = (start.time, dot(&way, &way));
        let late = (end.time, dot(&way, &rate(end.time)?));
        if late.1 >= 0.0 {
            return Ok(None);
        }
        let time = root(early, late, moment, 0.0, |time| Ok(dot(&way, &rate(time)?)))?;
        (time < end.time).then(|| self.reducer.at(time)).transpose()
    }

    /// Whether one long step that leaves the tip in place covers this load, so that it needs no search of its own.
    fn is_clear<S: Solver>(&mut self, stepper: &mut Stepper<S>, load: &ReducedLoad) -> Result<bool, Error> {
        // A load that will turn back is refused only when it does. Until then it must not pass for a smaller one.
        let covers =
            |far: &Arc<ReducedLoad>| far.breach.is_none() && load.time <= far.time && load.tail(0) <= far.tail(0);
        let past = Arc::clone(&stepper.present);
        let now = past.load.time;
        let ahead = (past.load.time + self.horizon).min(self.duration);
        self.clear_until = self.clear_until.take().filter(covers);
        if self.clear_until.is_none() && ahead - now >= 3.0 * (load.time - now) {
            let far = self.reducer.at(ahead).ok().filter(covers);
            let stays = far.as_ref().map(|far| stepper.best_tip(far, &past)).transpose()? == Some(past.measures.tip);
            (self.clear_until, self.horizon) = if stays { (far, 2.0 * self.horizon) } else { (None, 0.0) };
        }
        Ok(self.clear_until.is_some())
    }
}

fn is_abrupt(before: &ReducedLoad, after: &ReducedLoad) -> bool {
    let before = before.vector();
    let after = after.vector();
    before.iter().zip(after).map(|(a, b)| (a - b).powi(2)).sum::<f64>() > ABRUPT * ABRUPT * dot(after, after)
}

/// The best tip, if it beats staying when the trace has followed the load.
fn rival<S: Solver>(stepper: &mut Stepper<S>, load: &Arc<ReducedLoad>) -> Result<Option<f64>, Error> {
    let past = Arc::clone(&stepper.present);
    let stay = stepper.settle(load, &past, past.measures.tip)?;
    Ok(Some(stepper.best_tip(load, &stay)?).filter(|&tip| tip != past.measures.tip))
}

/// `E(rival) − E(tip)` when the trace has followed the load.
fn gap<S: Solver>(stepper: &mut Stepper<S>, load: &Arc<ReducedLoad>, rival: f64) -> Result<f64, Error> {
    let past = Arc::clone(&stepper.present);
    let stay = stepper.settle(load, &past, past.measures.tip)?;
    let jump = stepper.solver.settle(load, &stay, rival)?;
    Ok(jump.measures.elastic - stay.measures.elastic + jump.increments.plastic + jump.increments.fracture)
}

/// Finds when `tip` starts to win, then whether another wins earlier still, and so on.
fn first_jump<S: Solver>(
    stepper: &mut Stepper<S>,
    mut load: Arc<ReducedLoad>,
    mut tip: f64,
    reducer: &Reducer,
    accuracy: f64,
) -> Result<(Arc<ReducedLoad>, f64), Error> {
    let start = Arc::clone(&stepper.present.load);
    loop {
        let early = (start.time, gap(stepper, &start, tip)?);
        let late = (load.time, gap(stepper, &load, tip)?);
        if early.1 <= 0.0 {
            return Ok((start, tip));
        } else if late.1 >= 0.0 {
            return Ok((load, tip));
        }
        let time = root(early, late, accuracy, 0.0, |time| gap(stepper, &reducer.at(time)?, tip))?;
        load = reducer.at(time)?;
        match rival(stepper, &load)? {
            Some(better) if better != tip && late.0 - time > accuracy => tip = better,
            better => return Ok((load, better.unwrap_or(tip))),
        }
    }
}

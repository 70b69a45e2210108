//! Continuous time. The crack jumps at the first `t` where some tip has `E(s) ≤ E(tip)`, with the slip measured from
//! the trace at that same `t`.
//!
//! Under the paper's hypotheses that gap is the sum of a part that falls with the load and a part that grows with the
//! trace. An ordinary step takes the first at its end and the second at its start, so if it leaves the tip in place,
//! there is no jump anywhere inside it.

use std::sync::Arc;

use super::stepper::Stepper;
use crate::Error;
use crate::condense::reduced::{Loading, Source};
use crate::method::Solver;
use crate::method::root::root;

/// A stretch of this share of the run is taken to have no jump if there is none at its end.
const FINEST: f64 = 1.0 / 4096.0;
/// The accuracy of a jump's time, as a share of the run.
const ACCURACY: f64 = 1e-11;
/// A load that changes by more than this share at once is followed in smaller steps, and at last taken to be a step.
const ABRUPT: f64 = 0.02;

/// How far ahead the tip is known to stay.
#[derive(Default)]
pub(crate) struct Outlook {
    clear_until: Option<Arc<Loading>>,
    /// How far to look next. It doubles while the tip stays.
    horizon: f64,
}

pub(crate) fn flow<S: Solver>(
    stepper: &mut Stepper<S>,
    load: &Arc<Loading>,
    source: &Source,
    duration: f64,
) -> Result<(), Error> {
    if is_clear(stepper, load, source, duration)? {
        return stepper.move_to(load, stepper.rest.measures.tip);
    }
    let mut pending = vec![Arc::clone(load)];
    while let Some(load) = pending.pop() {
        let past = Arc::clone(&stepper.rest);
        let (now, tip, best) = (past.loading.time, past.measures.tip, stepper.best_tip(&load, &past)?);
        stepper.outlook.horizon = if best == tip { (2.0 * stepper.outlook.horizon).max(load.time - now) } else { 0.0 };
        let (share, is_abrupt) = ((load.time - now) / duration, is_abrupt(&past.loading, &load));
        if best == tip || (is_abrupt && share <= ACCURACY) {
            stepper.move_to(&load, best)?;
        } else if !is_abrupt && let Some(rival) = rival(stepper, &load)? {
            let (at, rival) = first_jump(stepper, Arc::clone(&load), rival, source, ACCURACY * duration)?;
            stepper.move_to(&at, tip)?;
            stepper.move_to(&at, rival)?;
            pending.push(load);
        } else if is_abrupt || share > FINEST {
            let middle = source.at(now.midpoint(load.time))?;
            pending.extend([load, middle]);
        } else {
            stepper.move_to(&load, tip)?;
        }
    }
    Ok(())
}

/// Whether one long step that leaves the tip in place covers this load, so that it needs no search of its own.
fn is_clear<S: Solver>(
    stepper: &mut Stepper<S>,
    load: &Loading,
    source: &Source,
    duration: f64,
) -> Result<bool, Error> {
    // A load that will turn back is refused only when it does. Until then it must not pass for a smaller one.
    let covers = |far: &Arc<Loading>| far.breach.is_none() && load.time <= far.time && load.tail(0) <= far.tail(0);
    let (past, Outlook { clear_until, horizon }) = (Arc::clone(&stepper.rest), std::mem::take(&mut stepper.outlook));
    let (now, ahead) = (past.loading.time, (past.loading.time + horizon).min(duration));
    if clear_until.as_ref().is_some_and(covers) {
        stepper.outlook = Outlook { clear_until, horizon };
    } else if ahead - now < 3.0 * (load.time - now) {
        stepper.outlook.horizon = horizon;
    } else if let Some(far) = source.at(ahead).ok().filter(covers)
        && stepper.best_tip(&far, &past)? == past.measures.tip
    {
        stepper.outlook = Outlook { clear_until: Some(far), horizon: 2.0 * horizon };
    }
    Ok(stepper.outlook.clear_until.is_some())
}

fn is_abrupt(before: &Loading, after: &Loading) -> bool {
    before.y.iter().zip(&after.y).map(|(a, b)| (a - b).powi(2)).sum::<f64>() > ABRUPT * ABRUPT * after.tail(0)
}

/// The best tip, if it beats staying when the trace has followed the load.
fn rival<S: Solver>(stepper: &mut Stepper<S>, load: &Arc<Loading>) -> Result<Option<f64>, Error> {
    let past = Arc::clone(&stepper.rest);
    let stay = stepper.settle(load, &past, past.measures.tip)?;
    Ok(Some(stepper.best_tip(load, &stay)?).filter(|&tip| tip != past.measures.tip))
}

/// `E(rival) − E(tip)` when the trace has followed the load.
fn gap<S: Solver>(stepper: &mut Stepper<S>, load: &Arc<Loading>, rival: f64) -> Result<f64, Error> {
    let past = Arc::clone(&stepper.rest);
    let stay = stepper.settle(load, &past, past.measures.tip)?;
    let (jump, _) = stepper.solver.settle(load, &stay, rival)?;
    Ok(jump.elastic - stay.measures.elastic + jump.plastic + jump.fracture)
}

/// Finds when `tip` starts to win, then whether another wins earlier still, and so on.
fn first_jump<S: Solver>(
    stepper: &mut Stepper<S>,
    mut load: Arc<Loading>,
    mut tip: f64,
    source: &Source,
    accuracy: f64,
) -> Result<(Arc<Loading>, f64), Error> {
    let start = Arc::clone(&stepper.rest.loading);
    loop {
        let (early, late) = ((start.time, gap(stepper, &start, tip)?), (load.time, gap(stepper, &load, tip)?));
        if early.1 <= 0.0 {
            return Ok((start, tip));
        } else if late.1 >= 0.0 {
            return Ok((load, tip));
        }
        let time = root(early, late, accuracy, 0.0, |time| gap(stepper, &source.at(time)?, tip))?;
        load = source.at(time)?;
        match rival(stepper, &load)? {
            Some(better) if better != tip && late.0 - time > accuracy => tip = better,
            better => return Ok((load, better.unwrap_or(tip))),
        }
    }
}

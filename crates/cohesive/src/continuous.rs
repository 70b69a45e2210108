//! Continuous time. The crack jumps at the first `t` where some tip has `E(s) ≤ E(tip)`, with the slip measured from
//! the trace at that same `t`.
//!
//! Under the paper's hypotheses that gap is the sum of a part that falls with the load and a part that grows with the
//! trace. An ordinary step takes the first at its end and the second at its start, so if it leaves the tip in place,
//! there is no jump anywhere inside it.

use std::sync::Arc;

use crate::Error;
use crate::loading::{Loading, Source};
use crate::root::root;
use crate::solver::Solver;
use crate::stepper::Stepper;

/// A stretch of this share of the run is taken to have no jump if there is none at its end.
const FINEST: f64 = 1.0 / 4096.0;
/// The accuracy of a jump's time, as a share of the run.
const ACCURACY: f64 = 1e-11;

pub(crate) fn flow<S: Solver>(
    stepper: &mut Stepper<S>,
    load: &Arc<Loading>,
    source: &Source,
    duration: f64,
) -> Result<(), Error> {
    let mut pending = vec![Arc::clone(load)];
    while let Some(load) = pending.pop() {
        let past = Arc::clone(&stepper.rest);
        let (now, tip) = (past.loading.time, past.measures.tip);
        if stepper.best_tip(&load, &past)? == tip {
            stepper.move_to(&load, tip)?;
        } else if let Some(rival) = rival(stepper, &load)? {
            let (at, rival) = first_jump(stepper, Arc::clone(&load), rival, source, ACCURACY * duration)?;
            stepper.move_to(&at, tip)?;
            stepper.move_to(&at, rival)?;
            pending.push(load);
        } else if load.time - now > FINEST * duration {
            let middle = source.at(now.midpoint(load.time))?;
            pending.extend([load, middle]);
        } else {
            stepper.move_to(&load, tip)?;
        }
    }
    Ok(())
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

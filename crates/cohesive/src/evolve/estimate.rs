//! The error of the exact method, estimated by a second run with more care.

use super::state::{Jump, State};
use crate::Error;
use crate::method::exact::Quality;
use crate::problem::Problem;
use crate::problem::steps::Steps;

/// Compares a more careful run with the states that had jumps and the last one.
pub(super) fn error_estimate(problem: &Problem, end: f64, landmarks: &[State]) -> Result<f64, Error> {
    let mut refined = problem.evolve(Steps::new(end, 1)?);
    refined.quality = Quality::REFINED;
    let refined = refined.collect::<Result<Vec<State>, Error>>()?;
    let [ours, theirs] =
        [landmarks, &refined].map(|states| states.iter().flat_map(State::jumps).collect::<Vec<&Jump>>());
    let (Some(a), Some(b), true) = (landmarks.last(), refined.last(), ours.len() == theirs.len()) else {
        return Ok(1.0);
    };
    let length = problem.specimen.bounds()[1][0];
    let energy = (b.elastic() + b.plastic() + b.fracture()).max(f64::MIN_POSITIVE);
    let of_jump = |(a, b): (&&Jump, &&Jump)| {
        let moved = |read: fn(&State) -> f64| (read(a.after()) - read(b.after())) / length;
        [(a.time() - b.time()) / end, moved(State::tip), moved(State::front)]
    };
    let energies = [State::elastic, State::plastic, State::fracture].map(|read| (read(a) - read(b)) / energy);
    Ok(ours
        .iter()
        .zip(&theirs)
        .flat_map(of_jump)
        .chain(energies)
        .fold(0.0, |largest, change| change.abs().max(largest)))
}

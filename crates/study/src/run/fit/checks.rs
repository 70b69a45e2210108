//! What is refused before a fit. A fit would absorb a wrong unit or a wrong column into its constants, and its curve
//! would look well.

use crate::Error;
use crate::case::free::Setting;
use crate::case::keys;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::case::{Case, Shared};
use crate::run::comparison::{ANOTHER_UNIT, UNCOVERED, UNITS};
use crate::run::{Run, comparison, rule};
use crate::text::brief;

/// The line through a curve where it first has a quarter and two thirds of its peak.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rise {
    pub(super) stiffness: f64,
    /// The displacement at which the line has no force.
    pub(super) origin: f64,
}

impl Rise {
    pub(super) fn of(curve: &[[f64; 2]]) -> Option<Self> {
        let peak = peak(curve);
        let crossing = |force: f64| match curve.iter().position(|[_, own]| *own >= force)? {
            0 => Some(curve[0]),
            next => {
                let [x0, f0] = curve[next - 1];
                let [x1, f1] = curve[next];
                Some([x0 + (x1 - x0) * (force - f0) / (f1 - f0), force])
            }
        };
        let [low_x, low_force] = crossing(peak / 4.0)?;
        let [high_x, high_force] = crossing(2.0 * peak / 3.0)?;
        let stiffness = (high_force - low_force) / (high_x - low_x);
        (stiffness > 0.0 && stiffness.is_finite()).then(|| Self { stiffness, origin: low_x - low_force / stiffness })
    }
}

fn peak(curve: &[[f64; 2]]) -> f64 {
    curve.iter().map(|[_, force]| *force).fold(0.0, f64::max)
}

/// Refuses a case that cannot be fitted, whatever is free.
pub(super) fn check_case(case: &Case) -> Result<(), Error> {
    if rule::of(case).compares_tips() {
        let fault = "under the rule of least energy the crack jumps, so the curve is not continuous in the constants and a \
                     fit has no slope to follow; choose \"softening\" or \"work\", or compare the misfits of `jerky sweep`";
        return Err(Error::at(keys::GROWTH.name, fault));
    }
    let points = &case.record()?.points;
    // How far a column falls from its largest value by the end, as a share of its range.
    let fall = |axis: usize| {
        let values = || points.iter().map(|point| point[axis]);
        let largest = values().fold(f64::NEG_INFINITY, f64::max);
        (largest - values().next_back().unwrap_or(largest)) / (largest - values().fold(f64::INFINITY, f64::min))
    };
    if fall(0) > 0.15 && fall(1) < 0.02 {
        let against = case.record()?.against;
        let order = format!("the {} and then the {}", against.abscissa().0, against.ordinate().0);
        let fault = "the first column rises and falls while the second rises to the end, so they seem to be swapped";
        return Err(Error::at(keys::MEASURED_COLUMNS.name, format!("{fault}; name {order}")));
    }
    Ok(())
}

/// Refuses a key that the body or the mesh depends on, directly or through an expression.
pub(super) fn check_mesh_stays(case: &Case, setting: &Setting, shared: &mut Shared) -> Result<(), Error> {
    let Setting::Number { key, value } = setting else { return Ok(()) };
    // A number that rounding cannot hide, and that is still valid wherever the first guess is not at a limit.
    let nearby = |factor: f64| Setting::Number { key: key.clone(), value: (value + 1e-9) * factor };
    let stays = [1.001, 0.999].into_iter().find_map(|factor| case.with_settings(&[nearby(factor)], shared).ok());
    match stays {
        Some(other) if other.has_the_body_of(case) => Ok(()),
        Some(_) => Err(Error::at(key, "it changes the mesh, which a fit keeps; compare its values with `jerky sweep`")),
        None => case.with_settings(&[nearby(1.001)], shared).map(drop),
    }
}

/// Refuses a first guess whose curve is too far from the record to be in the same units, or ends before it.
pub(super) fn check_guess(guess: &Run) -> Result<(), Error> {
    let case = &guess.job.case;
    let record = case.record()?;
    let curve = comparison::curve(&guess.job, &guess.record, record.against);
    let show = |value: f64, dimension: Dimension| case.units.show(value, dimension, 4);
    let (abscissa, x) = record.against.abscissa();
    let (ordinate, y) = record.against.ordinate();
    if curve.is_empty() {
        let fault = "the record is against cycles, but the case's load has none; give it a cyclic load";
        return Err(Error::at(keys::AGAINST.name, fault));
    }
    let differs = |ours: f64, theirs: f64| ours > ANOTHER_UNIT * theirs || theirs > ANOTHER_UNIT * ours;
    let too_far = |finding: String| {
        let guess = "otherwise check the order of measured.columns, geometry.thickness and the first guess";
        Err(Error::at(keys::MEASURED_FILE.name, format!("{finding}, so their units seem to differ; {UNITS}; {guess}")))
    };
    if differs(peak(&curve), record.target.peak()) {
        let [ours, theirs] = [peak(&curve), record.target.peak()].map(|peak| show(peak, y));
        return too_far(format!("the record's {ordinate} peaks at {theirs}, and that of the first guess at {ours}"));
    }
    if record.against != Against::Cycles
        && let (Some(ours), Some(theirs)) = (Rise::of(&curve), Rise::of(record.target.points()))
        && differs(ours.stiffness, theirs.stiffness)
    {
        let [ours, theirs] = [ours, theirs].map(|rise| show(record.target.peak() / rise.stiffness, x));
        return too_far(format!(
            "the record's elastic line takes a {abscissa} of {theirs} to its peak, and the first guess's {ours}"
        ));
    }
    if let Some(fault) = comparison::early_end(case, record) {
        return Err(Error::Input(fault));
    }
    let mut reach = curve.iter().map(|[x, _]| *x).fold(0.0, f64::max);
    // Where a specimen fails depends on the constants, so the fit may well mend it.
    let mut has_broken = guess.record.failed_at.is_some() || guess.record.has_reached_its_crack(case);
    // But no constants give a load more cycles than it has. So many of them show its frequency.
    if let Some(last) = guess.record.states.last().filter(|_| record.against == Against::Cycles && reach >= 100.0) {
        reach = ((reach + 1.0) * case.steps().end() / last.time()).round();
        has_broken = false;
    }
    let uncovered = record.target.weight_beyond(reach * (1.0 + 1e-9));
    if uncovered > UNCOVERED && !has_broken {
        let default = if case.properties.law.is_some() { ", or leave out [load] and [time]" } else { "" };
        let fault = format!(
            "the model ends before the record does: its {abscissa} reaches {}, and the record's {}, which leaves out {}% of \
             the misfit's weight; let the load go further{default}",
            show(reach, x),
            show(record.target.reach(), x),
            brief(100.0 * uncovered, 2),
        );
        return Err(Error::at(case.drive.key().name, fault));
    }
    Ok(())
}

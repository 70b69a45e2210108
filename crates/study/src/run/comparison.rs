//! A run beside the record of `[measured]`.

use cohesive::Corner;

use super::Job;
use super::record::Record;
use crate::case::Case;
use crate::case::measured::{Against, Measured};
use crate::case::units::Dimension;
use crate::text::brief;

/// A run may end short of this share of the record's weight.
pub(super) const UNCOVERED: f64 = 0.01;
/// Peaks that are this many times apart are more likely in different units than from a poor guess.
pub(super) const ANOTHER_UNIT: f64 = 30.0;

pub(super) const UNITS: &str = "a column is converted only if its header or the line below names its unit, as \"Force (kN)\" \
                                does, and the case has units too";
/// A record of crack lengths may start and end this share of its growth, or of its cycles, away from the case.
const NEAR: f64 = 0.02;

/// The run's own curve of the kind that a record has. It is empty if the run has none such.
pub(crate) fn curve(job: &Job, record: &Record, against: Against) -> Vec<[f64; 2]> {
    if against != Against::Cycles && !record.corners.is_empty() {
        return corner_curve(&record.corners, against);
    } else if against != Against::Cycles {
        return record.all_states().filter_map(|state| against.point(state)).collect();
    }
    let Some(cycles) = record.counted() else { return Vec::new() };
    let lengths = cycles.rows().into_iter().map(|(cycle, _)| [cycle.number as f64, cycle.tip]);
    [[0.0, job.problem.specimen().crack()]].into_iter().chain(lengths).collect()
}

/// The force against a displacement, at the corners that a softening specimen passes.
pub(crate) fn corner_curve(corners: &[Corner], against: Against) -> Vec<[f64; 2]> {
    corners.iter().filter(|corner| corner.is_followed()).filter_map(|corner| against.at_corner(corner)).collect()
}

/// The misfit, if the case has a record and the run a curve of its kind.
pub(crate) fn misfit(job: &Job, record: &Record) -> Option<f64> {
    let measured = job.case.measured.as_ref()?;
    let ours = curve(job, record, measured.against);
    (!ours.is_empty()).then(|| measured.target.misfit(&ours))
}

/// Why the misfit may not mean what it seems to.
pub(crate) fn warning(job: &Job, record: &Record) -> Option<String> {
    let measured = job.case.measured.as_ref()?;
    let ours = curve(job, record, measured.against);
    if ours.is_empty() {
        return Some(
            "the measured record is against cycles, but the run counts none, so there is no misfit".to_owned(),
        );
    }
    let [reach, peak] = [0, 1].map(|axis| ours.iter().map(|point| point[axis]).fold(0.0, f64::max));
    let show = |value: f64, dimension: Dimension| job.case.units.show(value, dimension, 4);
    let (abscissa, x) = measured.against.abscissa();
    let (ordinate, y) = measured.against.ordinate();
    let target = &measured.target;
    let differs = |ours: f64, theirs: f64| ours > ANOTHER_UNIT * theirs || theirs > ANOTHER_UNIT * ours;
    let ends = format!("at {}, and the record at {}", show(reach, x), show(target.reach(), x));
    if differs(peak, target.peak()) {
        let peaks = format!("at {}, and the measured one at {}", show(peak, y), show(target.peak(), y));
        Some(format!("the run's {ordinate} peaks {peaks}, so their units may differ; {UNITS}"))
    } else if x == Dimension::LENGTH && differs(reach, target.reach()) {
        Some(format!("the run's {abscissa} ends {ends}, so their units may differ; {UNITS}"))
    } else if let Some(fault) = other_start(&job.case, measured).or_else(|| early_end(&job.case, measured)) {
        Some(fault)
    } else {
        let uncovered = target.weight_beyond(reach);
        // A life that is shorter than the measured one is a result, and no fault of the case.
        let has_broken =
            x == Dimension::NONE && (record.failed_at.is_some() || record.has_reached_its_crack(&job.case));
        (uncovered > UNCOVERED && !has_broken).then(|| {
            format!(
                "the run ends short of the measured record: its {abscissa} ends {ends}; {}% of the misfit's weight lies \
                 beyond, where the run's last {ordinate} is held, so let the load go further",
                brief(100.0 * uncovered, 2)
            )
        })
    }
}

/// That a record of crack lengths does not start as the case does, with the initial crack in cycle 0.
fn other_start(case: &Case, measured: &Measured) -> Option<String> {
    let &[cycles, length] = measured.target.points().first().filter(|_| measured.against == Against::Cycles)?;
    let is_first_cycle = cycles.abs() <= NEAR * (measured.target.reach() - cycles);
    let is_initial_crack = (length - case.crack).abs() <= NEAR * measured.span();
    let show = |length: f64| case.units.show(length, Dimension::LENGTH, 6);
    match (is_first_cycle, is_initial_crack) {
        (false, true) => Some(format!(
            "the measured record has the initial crack in cycle {}, where the run has it in cycle 0; if the counter ran on \
             from precracking, try --set measured.shift={}",
            brief(cycles, 9),
            brief(cycles + measured.shift, 9)
        )),
        (true, false) => Some(format!(
            "the measured record starts with a crack of {}, and the case with one of {}; see that both count from the same \
             place, or try --set geometry.initial_crack={}",
            show(length),
            show(case.crack),
            brief(length, 6)
        )),
        // A first reading may well be taken after the crack has grown.
        _ => None,
    }
}

/// That `time.until_crack` ends every run short of a record of crack lengths.
pub(super) fn early_end(case: &Case, measured: &Measured) -> Option<String> {
    let longest = measured.target.peak();
    let until = case.until_crack.filter(|_| measured.against == Against::Cycles)?;
    (until < longest - NEAR * measured.span()).then(|| {
        let [until, last] = [until, longest].map(|length| case.units.show(length, Dimension::LENGTH, 6));
        format!(
            "time.until_crack ends the run at {until}, and the measured record goes on to {last}, which adds to the misfit; \
             cut the record there, or try --set time.until_crack={}",
            brief(longest, 6)
        )
    })
}

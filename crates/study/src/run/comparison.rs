//! A run beside the record of `[measured]`.

use cohesive::Corner;

use super::Job;
use super::record::Record;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::text::brief;

/// A run may end short of this share of the record's weight.
pub(super) const UNCOVERED: f64 = 0.01;
/// Peaks that are this many times apart are more likely in different units than from a poor guess.
pub(super) const ANOTHER_UNIT: f64 = 30.0;

/// The run's own curve of the kind that a record has. It is empty if the run has none such.
pub(crate) fn curve(job: &Job, record: &Record, against: Against) -> Vec<[f64; 2]> {
    if against != Against::Cycles && !record.corners.is_empty() {
        return corner_curve(&record.corners, against);
    } else if against != Against::Cycles {
        return record.all_states().filter_map(|state| against.point(state)).collect();
    }
    let Some(cycles) = record.fatigue() else { return Vec::new() };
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
    let cure = "a column is converted only if its header names its unit and the case has [units]";
    if differs(peak, target.peak()) {
        let peaks = format!("at {}, and the measured one at {}", show(peak, y), show(target.peak(), y));
        Some(format!("the run's {ordinate} peaks {peaks}, so their units may differ; {cure}"))
    } else if x == Dimension::LENGTH && differs(reach, target.reach()) {
        Some(format!("the run's {abscissa} ends {ends}, so their units may differ; {cure}"))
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

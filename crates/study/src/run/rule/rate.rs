//! Fatigue by a measured law. The cells must resolve the plastic zone `π K_max²/8β²`, whose stretch becomes the wake. On
//! coarser ones the wake is too thin, so the crack opens too early and grows too fast.

use std::collections::HashSet;

use cohesive::Jump;

use super::{Budget, Rule};
use crate::Error;
use crate::case::units::{Dimension, Unit};
use crate::case::warning::{Change, Cure, Warning};
use crate::run::checks::{Checks, FinerCells};
use crate::run::evidence::Evidence;
use crate::run::reversals::Course;
use crate::run::summary::Onset;
use crate::run::survey::{self, Survey};
use crate::run::{Job, onset};
use crate::text::{brief, counted};

/// The cells that the zone must span, and those that the default mesh aims at.
const LEAST_CELLS: usize = 8;
const DEFAULT_CELLS: f64 = 10.0;
/// The default cells are no longer than this share of the crack, over which `K` changes by 2%.
const SHARE_OF_CRACK: f64 = 0.04;
/// A law is suspect if a billion cycles would not grow the crack by this share of its ligament.
const LEAST_GROWTH: f64 = 0.05;
/// A history is slow if its rows take more than so many seconds. One takes about this long for each pair of vertices.
const SLOW_HISTORY: f64 = 60.0;
const ROW_SECONDS: f64 = 1e-9;

pub(super) struct MeasuredRate;

impl Rule for MeasuredRate {
    fn name(&self) -> &'static str {
        "fatigue by a measured law"
    }

    fn counts_cycles(&self) -> bool {
        true
    }

    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error> {
        let size = |&x: &f64| {
            let zone = survey.zone_under(x, survey.course.high_peak()).filter(|&zone| zone > 0.0);
            let by_crack = if x > 0.0 { SHARE_OF_CRACK * x } else { f64::INFINITY };
            zone.map_or(by_crack, |zone| by_crack.min(zone / DEFAULT_CELLS))
        };
        Ok(survey.places.iter().map(size).collect())
    }

    fn cell_budget(&self, _: &Survey<'_>) -> Budget {
        Budget { cheap: 0.0, most: 3000.0 }
    }

    fn warn_of_load(&self, job: &Job, course: &Course) -> Option<Warning> {
        other_units(job, course).or_else(|| unnamed_units(job, course)).or_else(|| slow_history(job, course))
    }

    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks) {
        checks.warnings.extend(short_table(run));
        // A crack that has laid no wake has no closure to resolve, and a brittle one lays none.
        let Some(typical) = typical_advance(run).map(Jump::after) else { return };
        let tip = typical.tip();
        let by_force = typical.stress_intensity().map_or(0.0, |k| run.case().properties.small_zone(tip, k));
        if by_force == 0.0 {
            return;
        }
        let count = *checks.zone_cells.insert(run.cells_between(tip, typical.front()));
        let found = format!("the plastic zone typically spans {}", counted(count, "cell"));
        if count >= LEAST_CELLS {
            return checks.pass(found);
        }
        // A zone of a cell or none shows nothing of its length, but its K does.
        let spanned = if count < 2 { (by_force / run.cell_after(tip)).min(1.0) } else { count as f64 };
        let finding = format!(
            "{found}, and needs {LEAST_CELLS}: with fewer the wake is too thin to close the crack as it should, so the life \
             comes out too short, and so does the delay after an overload"
        );
        // Finer cells only slow the crack down.
        let reach = Some(run.last_tip()).filter(|_| run.record.failed_at.is_none());
        checks.need_cells(finding, FinerCells { near: tip, factor: DEFAULT_CELLS / spanned, reach });
    }

    fn caveat(&self) -> &'static str {
        "That does not show convergence: finer cells give a little more closure, and so a longer life. `jerky converge` \
         measures that. The result is for research, and must not certify a part."
    }

    /// The crack grows from the first cycle on, and its first advance only shows the length of a cell.
    fn onset(&self, _: &Evidence<'_>) -> Option<Onset> {
        None
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        format!("The crack grows {}, in less than two cycles", run.growth_in_words())
    }

    fn cause_of_failure(&self, run: &Evidence<'_>, time: f64) -> &'static str {
        if reaches_toughness(run, time) {
            "K reaches K_c"
        } else if run.case().rate.as_ref().is_some_and(|law| law.is_table()) {
            "dk passes the last row of the law's table, or the ligament gives way"
        } else {
            "the ligament gives way"
        }
    }
}

/// The stress intensity of a unit force at the last tip.
fn last_unit_intensity(run: &Evidence<'_>) -> Option<f64> {
    let tip = run.last_tip();
    match run.record.all_states().filter(|state| state.tip() == tip && state.force() != 0.0).last() {
        Some(state) => onset::k_for_unit_force(state),
        None => survey::initial_intensity(run.job, 1.0),
    }
}

/// Whether the force at this time brings the last tip to `K_c`.
fn reaches_toughness(run: &Evidence<'_>, time: f64) -> bool {
    /// The law reads `K` half a cell beyond the tip, where it is a little higher.
    const NEARLY: f64 = 0.97;
    let tip = run.last_tip();
    let force = run.case().drive.expression.at([0.0, 0.0, time]);
    let toughness = run.case().properties.critical_intensity(tip + 0.5 * run.cell_after(tip));
    last_unit_intensity(run).zip(toughness).is_some_and(|(unit, k_c)| unit * force >= NEARLY * k_c)
}

/// The warning of a failure at the end of a table that covers the nominal range.
fn short_table(run: &Evidence<'_>) -> Option<Warning> {
    let time = run.record.failed_at.filter(|&time| !reaches_toughness(run, time))?;
    let case = run.case();
    let force = case.drive.expression.at([0.0, 0.0, time]);
    let valley = Course::of(case, run.specimen()).valley_before_peaks();
    let range = last_unit_intensity(run)? * (force - valley);
    let [dk, growth] = case.rate.as_ref()?.missing_row(range)?.map(|value| brief(value, 4));
    Some(Warning::Suspect {
        finding: format!(
            "the specimen fails at ΔK = {}, which the table of material.rate covers; a crack that is less closed than in \
             the law's test, as a new one is, reads the table at a higher dk, and that passes its last row",
            case.units.show(range, Dimension::STRESS_INTENSITY, 3)
        ),
        cure: Cure::Explain(format!("to go on along its last two rows, add one with {dk} and {growth}")),
    })
}

/// The advance whose zone has the median length in cells. Each counts for the time that the crack took to make it.
fn typical_advance<'a>(run: &Evidence<'a>) -> Option<&'a Jump> {
    let mut before = 0.0;
    let with_time = |jump: &'a Jump| (jump, jump.time() - std::mem::replace(&mut before, jump.time()));
    let mut advances: Vec<(&Jump, f64)> = run.record.jumps().map(with_time).collect();
    advances.sort_by_key(|(jump, _)| run.cells_between(jump.after().tip(), jump.after().front()));
    let mut passed = 0.0;
    let is_past_half = |&(_, time): &(&Jump, f64)| {
        passed += time;
        2.0 * passed >= before
    };
    advances.into_iter().find(is_past_half).map(|(jump, _)| jump)
}

/// What a law is read at.
struct Intensities {
    dk: f64,
    k_max: f64,
}

impl Intensities {
    /// Those of the initial crack in the largest of the first cycles, with no closure.
    fn at_start(job: &Job, course: &Course) -> Option<Self> {
        let k_max = survey::initial_intensity(job, Some(course.limits.max).filter(|&peak| peak > 0.0)?)?;
        let dk = k_max * (1.0 - course.limits.min.max(0.0) / course.limits.max);
        Some(Self { dk, k_max })
    }
}

/// The warning of a law whose growth in the largest of the first cycles is beyond belief.
fn other_units(job: &Job, course: &Course) -> Option<Warning> {
    let case = &job.case;
    let law = case.rate.as_ref()?;
    let specimen = job.problem.specimen();
    let Intensities { dk, k_max } = Intensities::at_start(job, course)?;
    let growth = law.at(dk, k_max);
    let ligament = specimen.path().last()? - specimen.crack();
    // A fatigue crack advances by a small part of its tip's opening.
    let opening = dk * dk / (job.problem.effective_modulus()? * case.properties.beta.at([specimen.crack(), 0.0, 0.0]));
    let may_lack_units = !law.names_units && case.units.symbols().is_some();
    let amount = case.units.show(growth, Dimension::LENGTH, 2);
    let fault = if growth == f64::INFINITY {
        "is beyond the last row of its table, so the first cycle would break the specimen".to_owned()
    } else if growth >= ligament {
        format!("gives {amount} a cycle, so the first cycle would break the specimen")
    } else if growth > 0.0 && 1e9 * growth < LEAST_GROWTH * ligament {
        format!("gives {amount} a cycle, so a billion cycles would do next to nothing")
    } else if may_lack_units && opening > 0.0 && growth > opening {
        format!("gives {amount} a cycle, which is more than the crack's tip opens")
    } else {
        return None;
    };
    let range = case.units.show(dk, Dimension::STRESS_INTENSITY, 3);
    let cure = match law.names_units {
        true => "see that material.rate_units are those of its source",
        false => "name those of its source, as in material.rate_units = [\"MPa√m\", \"m\"]",
    };
    Some(Warning::Suspect {
        finding: format!("at ΔK = {range}, material.rate {fault}; the law is probably in other units"),
        cure: Cure::Explain(cure.to_owned()),
    })
}

/// The warning of a law with no units that is more plausible in those of the handbooks than in the case's.
fn unnamed_units(job: &Job, course: &Course) -> Option<Warning> {
    /// Metals grow by about this times `(ΔK/E)²` in a cycle, as Bates and Clark found.
    const USUAL: f64 = 6.0;
    let units = &job.case.units;
    let law = job.case.rate.as_ref().filter(|law| !law.names_units)?;
    let Intensities { dk, k_max } = Intensities::at_start(job, course)?;
    let to_handbook = units.scale(Dimension::STRESS_INTENSITY).factor;
    let metre = units.factor_from(Unit::parse("m").ok()?)?;
    let usual = USUAL * (dk / job.problem.effective_modulus()?).powi(2);
    let [own, in_handbook] = [law.at(dk, k_max), metre * law.at(to_handbook * dk, to_handbook * k_max)];
    let [length, intensity] = [Dimension::LENGTH, Dimension::STRESS_INTENSITY].map(|dimension| units.symbol(dimension));
    let finding = format!(
        "material.rate names no units, so it is read in {} with dk in {}, but it is more like a metal's in m and MPa√m",
        length?, intensity?
    );
    let is_nearer = (in_handbook / usual).ln().abs() < (own / usual).ln().abs() - 1e-9;
    is_nearer.then(|| Warning::Suspect { finding, cure: Cure::Set(vec![Change::RateUnits]) })
}

/// Each row of the history takes a solve, unless its force has been met since the wake last changed.
fn slow_history(job: &Job, course: &Course) -> Option<Warning> {
    let leading_digits = |peak: &f64| peak.to_bits() >> 24;
    let is_irregular = course.peaks.iter().map(leading_digits).collect::<HashSet<_>>().len() > 100;
    let rows = job.case.steps.count() / job.case.every;
    let seconds = rows as f64 * ROW_SECONDS * (job.problem.specimen().path().len() as f64).powi(2);
    (is_irregular && seconds > SLOW_HISTORY).then(|| {
        Warning::Remark(format!(
            "each of the history's {rows} rows takes a solve that the crack does not need, up to {} minutes in all; \
             --set output.every={} keeps fewer, and changes no result",
            brief(seconds / 60.0, 1),
            job.case.steps.count().div_ceil(1000)
        ))
    })
}

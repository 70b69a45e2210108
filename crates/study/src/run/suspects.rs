//! Signs that a case poses another problem than the one that was meant, under any rule of growth: mixed units, a ratio
//! given for a length, a load of the wrong size or sign, and peaks that the steps miss.

use cohesive::{State, Steps};

use super::evidence::Evidence;
use super::reversals::{GATE, Limits};
use super::{Job, advice};
use crate::case::body::Source;
use crate::case::drive::Control;
use crate::case::peaks::{self, Missed};
use crate::case::units::Dimension;
use crate::case::warning::{Change, Cure, Warning};
use crate::text::{brief, counted};

/// The yield stress over Young's modulus of any solid lies between these. Weak interfaces come down to 10⁻⁵.
const LEAST_YIELD_STRAIN: f64 = 2e-6;
const MOST_YIELD_STRAIN: f64 = 0.06;
/// A crack below this share of the width is suspect if its length could be a value of `a/W`.
const SHORT_CRACK: f64 = 0.02;
/// A load that never reaches this share of `K_c` does nothing. Metals have their fatigue threshold above it.
const LEAST_INTENSITY: f64 = 0.01;
/// A crack that stays still is suspect if its zone would be so many times as long as the ligament.
const HUGE_ZONE: f64 = 20.0;
/// No material has a toughness above this in MPa√m, and a zone below this share of the ligament is a brittle one's.
const MOST_TOUGHNESS: f64 = 300.0;
const SHORT_ZONE: f64 = 0.01;
/// A machine that takes more than this share of the stroke leaves next to nothing to the specimen.
const MOST_OF_MACHINE: f64 = 0.98;
/// A peak between steps counts if it passes both by this share of the load's range.
const MISSED_SHARE: f64 = 0.05;
/// The same under cycles that grow the crack. A life goes as the range to a power of −4 or more, so that this share
/// lengthens it by 2 to 3%.
const MISSED_SHARE_OF_CYCLES: f64 = 0.005;
/// The multiples of the steps that are tried for one that misses no peak, and the most steps that are tried.
const STEP_FACTORS: [usize; 16] = [2, 3, 4, 5, 6, 8, 10, 16, 20, 32, 50, 64, 100, 128, 256, 1000];
const MOST_TRIED: usize = 20_000_000;

/// Those that need no run. `is_fatigue` tells whether the load has cycles that grow the crack.
pub(super) fn before_run(job: &Job, is_fatigue: bool) -> Vec<Warning> {
    let missed = job.case.missed_peak.get_or_init(|| missed_peak(job, is_fatigue)).clone();
    [yield_strain(job), bare_toughness(job), short_crack(job), missed].into_iter().flatten().collect()
}

/// Those that a run shows.
pub(super) fn after_run(run: &Evidence<'_>) -> Vec<Warning> {
    [pushed_shut(run), overloaded_from_start(run), fails_at_once(run), soft_machine(run), huge_zone(run), noise(run)]
        .into_iter()
        .flatten()
        .collect()
}

fn yield_strain(job: &Job) -> Option<Warning> {
    let properties = &job.case.properties;
    let beta = properties.beta.constant()?;
    let modulus = properties.elasticity.modulus().uniform()?;
    let strain = beta / modulus;
    // The paper's own example has a strain of 0.2. The solver warns of one above 1, unless it gets the brittle limit.
    let example = if strain < LEAST_YIELD_STRAIN {
        "Pa and MPa"
    } else if job.case.is_mode_one() && strain > MOST_YIELD_STRAIN && (strain <= 1.0 || job.neglected_zone.is_some()) {
        "GPa and MPa"
    } else {
        return None;
    };
    let [modulus, beta] = [modulus, beta].map(|stress| job.case.units.show(stress, Dimension::STRESS, 6));
    let finding = format!(
        "a modulus of {modulus} and a yield stress of {beta} give a yield strain of {}, which suggests mixed units such as {example}",
        brief(strain, 2)
    );
    Some(Warning::Suspect { finding, cure: Cure::Explain("give both in one unit".to_owned()) })
}

/// Data sheets and all outputs have `K` in MPa√m, so a bare toughness in much smaller units is likely meant in those too.
fn bare_toughness(job: &Job) -> Option<Warning> {
    let case = &job.case;
    let k_c = case.bare_toughness().filter(|&k_c| k_c < MOST_TOUGHNESS)?;
    let specimen = job.problem.specimen();
    let zone = job.neglected_zone.or_else(|| job.problem.zone_length(specimen.crack()).ok())?;
    let is_brittle = zone < SHORT_ZONE * (specimen.path().last()? - specimen.crack());
    (is_brittle && case.units.scale(Dimension::STRESS_INTENSITY).factor < 0.1).then(|| Warning::Suspect {
        finding: format!(
            "material.k_c has no unit, so it is read in {}, which makes it {}",
            case.units.symbol(Dimension::STRESS_INTENSITY).unwrap_or_default(),
            case.units.show(k_c, Dimension::STRESS_INTENSITY, 3)
        ),
        cure: Cure::Set(vec![Change::Toughness(k_c)]),
    })
}

fn short_crack(job: &Job) -> Option<Warning> {
    let Source::Graded { standard: Some(standard), shape, tip, .. } = job.case.body.source else { return None };
    let share = tip / standard.width(shape);
    let could_be_ratio = (0.05..=0.95).contains(&tip);
    let fault = if share < standard.pin_reach {
        "which puts the tip under the pin's hole".to_owned()
    } else if could_be_ratio && share <= SHORT_CRACK {
        format!("which is only {}% of the specimen", brief(100.0 * share, 2))
    } else {
        return None;
    };
    let length = job.case.units.show(tip, Dimension::LENGTH, 6);
    let finding = format!("geometry.initial_crack is {length}, {fault}; it is the crack's length, and not a/W");
    let [_, [path_end, _]] = shape.bounds();
    let cure = if could_be_ratio && tip > standard.pin_reach && path_end > 1.0 {
        Cure::Set(vec![Change::InitialCrack(tip * path_end)])
    } else {
        Cure::Explain(format!("it counts from x = 0{}", standard.crack_origin))
    };
    Some(Warning::Suspect { finding, cure })
}

fn missed_peak(job: &Job, is_fatigue: bool) -> Option<Warning> {
    let drive = &job.case.drive;
    let key = drive.key().name;
    let span = Limits::of(job.problem.specimen().loaded_edges().as_flattened().iter().map(|[x, _]| *x));
    let share = if is_fatigue { MISSED_SHARE_OF_CYCLES } else { MISSED_SHARE };
    let search = |steps: Steps| peaks::missed(&drive.expression, [span.min, span.max], steps, share);
    let steps = job.case.steps;
    let peak = match search(steps)? {
        Missed::Peak(peak) => peak,
        Missed::UnknownAfter(time) => {
            return Some(Warning::Remark(format!(
                "{key} was searched for peaks between steps only up to t = {}; see that a step falls on every later peak and valley",
                brief(time, 6)
            )));
        }
    };
    let misses_none = |&count: &usize| {
        let finer =
            Steps::new(steps.end(), count).map(|finer| if steps.is_continuous() { finer.continuous() } else { finer });
        finer.is_ok_and(|finer| search(finer).is_none())
    };
    let counts = STEP_FACTORS.iter().map(|factor| steps.count().saturating_mul(*factor));
    let cure = match counts.take_while(|&count| count <= MOST_TRIED).find(misses_none) {
        Some(count) => advice::more_steps(job, job.solver_memory().unwrap_or(0), count),
        None => Cure::Explain("no multiple of the steps that was tried falls on every peak and valley".to_owned()),
    };
    let effect = if is_fatigue { ", so the crack grows too slowly" } else { "" };
    Some(Warning::Suspect { finding: format!("{key} {peak}{effect}"), cure })
}

/// The warning of a load that is far too small to do anything, after which a run has nothing to resolve.
pub(super) fn idle_load(run: &Evidence<'_>) -> Option<Warning> {
    let case = run.case();
    let k = Limits::of(run.record.all_states().filter_map(State::stress_intensity)).size();
    let share = k / run.critical_intensity()?;
    // A yield zone that spans cells is a result, however tough the material.
    let is_elastic = run.record.all_states().all(|state| run.edges_between(state.tip(), state.front()) <= 1);
    let has_lasted = run.record.is_complete(case) && run.record.failed_at.is_none();
    if !(share < LEAST_INTENSITY && is_elastic && has_lasted && run.record.jumps().next().is_none()) {
        return None;
    }
    let finding = format!(
        "{} brings K to only {}% of K_c, so nothing happens; the load and the material may be in different units",
        case.drive.key().name,
        brief(100.0 * share, 2)
    );
    // Kilonewtons for newtons and metres for millimetres are both a factor of a thousand.
    let is_thousandfold = 1000.0 * share > 10.0 * LEAST_INTENSITY && yield_strain(run.job).is_none();
    let cure = match case.scaled_load(1000).filter(|_| is_thousandfold) {
        Some(change) => Cure::Set(vec![change]),
        None => Cure::Explain("give them all in one system".to_owned()),
    };
    Some(Warning::Suspect { finding, cure })
}

fn huge_zone(run: &Evidence<'_>) -> Option<Warning> {
    let tip = run.specimen().crack();
    let times = run.zone_by_law(tip) / (run.path_end() - tip);
    let stays =
        run.record.jumps().next().is_none() && run.record.fatigue().is_none() && run.record.is_complete(run.case());
    // Fibres bridge a whole ligament to the end of a test, and the specimen is past its peak long before.
    let has_softened = run.case().properties.law.is_some()
        && run.record.states.last().is_some_and(|last| last.force().abs() < run.record.peak_force());
    let stays = stays && !has_softened;
    let is_unexplained = run.case().body.standard().is_some() && yield_strain(run.job).is_none();
    (is_unexplained && stays && times > HUGE_ZONE).then(|| Warning::Suspect {
        finding: format!(
            "the crack never moves, and the material is so tough that its zone would be {} times as long as the ligament, \
             which suggests mixed units",
            brief(times, 2)
        ),
        cure: Cure::Explain("with mm and MPa, gamma is in N/mm, which is kJ/m²".to_owned()),
    })
}

/// In mode I, a load that presses the faces together and never opens them, until the tip first moves.
fn pushed_shut(run: &Evidence<'_>) -> Option<Warning> {
    let tip = run.specimen().crack();
    let first = run.record.all_states().find(|state| state.force() != 0.0)?;
    // A bar that is bent the wrong way breaks from its back, and only then does its notch open.
    let could_open = |state: &&State| {
        run.case().drive.pin.is_none()
            || state.time() <= first.time()
            || run.prescribed(state) * run.prescribed(first) < 0.0
    };
    let states = || run.record.all_states().take_while(|state| state.tip() == tip).filter(could_open);
    let mouth = Limits::of(states().filter_map(State::mouth));
    let is_pressed = states().any(|state| state.contact() > Some(0.0));
    let is_opened = mouth.max > 1e-9 * mouth.size() || states().any(|state| state.opening() > 0.0);
    if !is_pressed || is_opened {
        return None;
    }
    let key = run.case().drive.key().name;
    let cure = match run.case().scaled_load(-1) {
        Some(change) => Cure::Set(vec![change]),
        None => Cure::Explain("the other sign opens it".to_owned()),
    };
    Some(Warning::Suspect { finding: format!("{key} only compresses the crack, and presses its faces together"), cure })
}

/// A load that grows the crack at `t = 0`, so that the run never sees the force rise to its onset.
fn overloaded_from_start(run: &Evidence<'_>) -> Option<Warning> {
    let first = run.record.jumps().next().filter(|jump| jump.time() == 0.0)?;
    let finding = format!(
        "{} already grows the crack at t = 0, to {}, so the run misses the onset and the peak force",
        run.case().drive.key().name,
        run.case().units.show(first.after().tip(), Dimension::LENGTH, 6)
    );
    Some(Warning::Suspect { finding, cure: Cure::Explain("a load that starts lower would show them".to_owned()) })
}

/// A force that the specimen cannot bear even in the first step.
fn fails_at_once(run: &Evidence<'_>) -> Option<Warning> {
    run.record.failed_at.filter(|&time| time <= run.case().steps().time(1))?;
    let finding = format!("{} breaks the specimen in the very first step", run.case().drive.key().name);
    Some(Warning::Suspect {
        finding,
        cure: Cure::Explain("see that the load and the material are in the units meant".to_owned()),
    })
}

fn soft_machine(run: &Evidence<'_>) -> Option<Warning> {
    let stroke = Limits::of(run.record.all_states().map(State::load)).size();
    let share = run.case().drive.compliance * run.record.peak_force() / stroke;
    let has_stayed = run.last_tip() == run.specimen().crack() && run.case().drive.control == Control::Stroke;
    (has_stayed && share > MOST_OF_MACHINE).then(|| Warning::Suspect {
        finding: format!("the machine takes {}% of the stroke, so the crack never moves", brief(100.0 * share, 3)),
        cure: Cure::Explain("see that load.compliance has its unit, as in \"0.02 mm/kN\"".to_owned()),
    })
}

fn noise(run: &Evidence<'_>) -> Option<Warning> {
    let cycles = run.record.cycles.as_ref().filter(|cycles| cycles.passed_over() > 0)?;
    Some(Warning::Remark(format!(
        "{} of the load, each smaller than {}% of its range, did not count as cycles, though they still act on the crack",
        counted(cycles.passed_over(), "reversal"),
        brief(100.0 * GATE, 2)
    )))
}

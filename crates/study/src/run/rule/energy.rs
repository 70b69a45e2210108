//! The paper's rule of least energy. The crack jumps, and a jump is the model's own if the zone `πE′γ/8β²` that it ends
//! with spans enough cells, and if its step is short.

use cohesive::{Growth, Jump, State};

use super::{Budget, Rule};
use crate::Error;
use crate::case::units::Dimension;
use crate::case::warning::{Change, Cure, Warning};
use crate::run::checks::{Checks, FinerCells, power_of_two};
use crate::run::evidence::Evidence;
use crate::run::reversals::Course;
use crate::run::survey::Survey;
use crate::run::{Job, onset};
use crate::text::{brief, counted};

/// A zone of fewer cells than this is not resolved.
const LEAST_CELLS: usize = 10;
/// The default mesh aims at so many.
const DEFAULT_CELLS: f64 = 13.0;
/// A jump is not resolved if its step does more work than this share of the energy.
const MOST_WORK: f64 = 0.25;
/// No more steps are suggested than this, or than four times those of the run.
const MOST_STEPS: usize = 2_000_000;
/// A crack that first grows below this share of `K_c` has passed through a barrier that a real one would not.
const FAR_BELOW: f64 = 0.9;
/// Growth by work is suggested only if the ligament is no longer than so many zones, which it can resolve.
const MOST_ZONES_BY_WORK: f64 = 200.0;

pub(super) struct LeastEnergy;

impl Rule for LeastEnergy {
    fn name(&self) -> &'static str {
        "the paper's rule of least energy"
    }

    fn moves_by_jumps(&self) -> bool {
        true
    }

    fn has_jumped(&self, run: &Evidence<'_>) -> bool {
        !is_brittle(run)
    }

    fn compares_tips(&self) -> bool {
        true
    }

    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error> {
        survey.sizes_for_zone(DEFAULT_CELLS)
    }

    fn cell_budget(&self, _: &Survey<'_>) -> Budget {
        Budget { cheap: 800.0, most: 2500.0 }
    }

    fn has_brittle_limit(&self) -> bool {
        true
    }

    fn warn_of_load(&self, job: &Job, course: &Course) -> Option<Warning> {
        let mut highest = f64::NEG_INFINITY;
        let is_repeat = |peak: &&f64| {
            let is_no_higher = **peak <= highest + 0.01 * course.limits.range();
            highest = highest.max(**peak);
            is_no_higher
        };
        let repeats = course.peaks.iter().filter(is_repeat).count();
        // Many small rises, as between the unloadings of a test of compliance, do load the crack further.
        let climbs = course.peaks.is_sorted_by(|a, b| *b > a + 1e-6 * course.limits.range());
        (repeats >= 2 && 2 * repeats > course.peaks.len() && !climbs).then(|| Warning::Suspect {
            finding:
                "the load has cycles, but under the paper's rule a cycle that passes no earlier peak does not grow \
                      the crack; fatigue needs growth by plastic work"
                    .to_owned(),
            cure: by_work(job),
        })
    }

    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks) {
        if is_brittle(run) {
            judge_brittle(run, checks);
        } else {
            judge_zone(run, checks);
        }
        if !run.case().steps().is_continuous() {
            judge_steps(run, checks);
        }
        checks.warnings.extend(far_below_toughness(run));
    }

    fn caveat(&self) -> &'static str {
        "Those checks do not show convergence: the number of jumps, their times and their lengths can still change on \
         finer cells and steps. `jerky converge` measures by how much."
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        if self.has_jumped(run) {
            let jumps = counted(run.record.jumps().count(), "jump");
            let peak = run.case().units.show(run.record.peak_force(), Dimension::FORCE, 4);
            format!("The crack grows {} in {jumps}, and the force peaks at {peak}", run.growth_in_words())
        } else {
            onset::steady_growth(run, "grows")
        }
    }
}

/// The cure of changing to growth by work, which needs a zone that a mesh can resolve.
fn by_work(job: &Job) -> Cure {
    let specimen = job.problem.specimen();
    let [_, [end, _]] = specimen.bounds();
    let has_zone =
        |x: &f64| job.problem.zone_length(*x).is_ok_and(|zone| MOST_ZONES_BY_WORK * zone > end - specimen.crack());
    if !specimen.path().iter().filter(|&&x| x >= specimen.crack()).all(has_zone) {
        return Cure::Explain("but this material's zone is too short to be resolved under growth by work".to_owned());
    }
    let stepped = job.case.steps.is_continuous().then_some(Change::Stepped);
    Cure::Set([Change::Growth(Growth::Work)].into_iter().chain(stepped).collect())
}

/// The rule takes the best tip whatever barrier lies between, so a body that stores much energy jumps early.
fn far_below_toughness(run: &Evidence<'_>) -> Option<Warning> {
    let first = run.record.jumps().next()?;
    let k_c = run.critical_intensity()?;
    let before = first.before();
    let k = before.stress_intensity().filter(|&k| k > 0.0)?;
    // The jump came somewhere in its step, and K rises no faster than the stroke.
    let highest_k = k * (first.after().load() / before.load()).max(1.0);
    (highest_k < FAR_BELOW * k_c).then(|| Warning::Suspect {
        finding: format!(
            "the crack first grows at {} K_c, well below K_c, which would take a force of {}; the paper's rule takes the \
             tip of least energy whatever barrier lies between, and growth by plastic work does not",
            brief(k / k_c, 2),
            run.case().units.show(before.force() * k_c / k, Dimension::FORCE, 3)
        ),
        cure: by_work(run.job),
    })
}

/// Finer cells near some x. This rule's tips hardly depend on the cells, so the run shows how far they will come.
fn finer(run: &Evidence<'_>, near: f64, factor: f64) -> FinerCells {
    let growth = run.last_tip() - run.specimen().crack();
    FinerCells { near, factor, reach: (growth > 0.0).then_some(run.last_tip() + 0.5 * growth) }
}

fn is_brittle(run: &Evidence<'_>) -> bool {
    run.record.all_states().all(|state| run.zone_by_law(state.tip()) == 0.0)
}

/// A brittle crack has no zone. Its driving force is right if the cells are small beside the crack and the body.
fn judge_brittle(run: &Evidence<'_>, checks: &mut Checks) {
    let tip = run.specimen().crack();
    if tip == run.path_end() {
        return;
    }
    let cells = run.shortest_side() / run.cell_after(tip) / run.tallness() + 1e-9;
    let found =
        format!("the shortest of the crack, the ligament and the height is {} cells at the tip", cells as usize);
    if cells >= LEAST_CELLS as f64 {
        checks.pass(found);
    } else {
        let finer = FinerCells { near: tip, factor: LEAST_CELLS as f64 / (cells * run.tallness()), reach: Some(tip) };
        checks.need_cells(format!("{found}, and a brittle crack needs {LEAST_CELLS}"), finer);
    }
}

/// Judges the narrowest zone that a jump ended with or, with no such jump, the widest of the run.
fn judge_zone(run: &Evidence<'_>, checks: &mut Checks) {
    let edges = |state: &&State| run.edges_between(state.tip(), state.front());
    let may_slip =
        |state: &&State| state.tip() < run.path_end() && state.elastic() > 0.0 && run.zone_by_law(state.tip()) > 0.0;
    let landings = run.record.jumps().map(Jump::after).filter(may_slip);
    if let Some(narrowest) = landings.filter(|state| has_room(run, state)).min_by_key(edges) {
        judge_landing(run, narrowest, checks);
    } else if let Some(widest) = run.record.all_states().filter(may_slip).max_by_key(edges) {
        judge_widest(run, widest, checks);
    }
}

/// Whether a zone has its own length. In mode I the last of a ligament is bent, and its zone is a part of what is left
/// on any mesh.
fn has_room(run: &Evidence<'_>, state: &State) -> bool {
    let vertices_left = run.edges_between(state.tip(), run.path_end()) + 1;
    let least_left = 4 * LEAST_CELLS.min(run.specimen().path().len() / 8);
    state.front() < run.path_end() && (!run.case().is_mode_one() || vertices_left > least_left)
}

fn judge_landing(run: &Evidence<'_>, state: &State, checks: &mut Checks) {
    let count = *checks.zone_cells.insert(run.cells_between(state.tip(), state.front()));
    if count >= LEAST_CELLS {
        return checks.pass(format!("the zone spans {count} cells or more after each jump"));
    }
    // A zone of a few cells may be a cell or two longer than the true one. A shorter one shows nothing of its length.
    let true_edges = match run.edges_between(state.tip(), state.front()) {
        edges @ 4.. => edges as f64 - 1.5,
        edges => edges_by_law(run, state).min(edges.max(1) as f64),
    };
    let time = brief(state.time(), 6);
    let finding = format!(
        "the zone spans only {count} of the {LEAST_CELLS} cells it needs at t = {time}, so the jumps may be the mesh's"
    );
    checks.need_cells(finding, finer(run, state.tip(), (LEAST_CELLS + 1) as f64 / true_edges));
}

/// A light load leaves a short zone on any mesh. What matters then is the zone that a jump would need.
fn judge_widest(run: &Evidence<'_>, state: &State, checks: &mut Checks) {
    let count = *checks.zone_cells.insert(run.cells_between(state.tip(), state.front()));
    let at_jump = (edges_by_law(run, state) / run.tallness()) as usize;
    if count >= LEAST_CELLS {
        return checks.pass(format!("the zone spans {count} cells at its widest"));
    } else if at_jump >= LEAST_CELLS {
        let cells = counted(count, "cell");
        return checks.pass(format!("the zone spans {cells}, and would span about {at_jump} at a jump"));
    }
    let too_few = format!("only {at_jump} of the {LEAST_CELLS} cells it needs");
    let finding = match run.record.jumps().next() {
        Some(_) => format!("the true zone of a jump covers {too_few}, so the jumps may be the mesh's"),
        None => format!("the zone would span {too_few} at a jump, so the mesh may hold the crack back"),
    };
    checks.need_cells(finding, finer(run, state.tip(), (LEAST_CELLS + 1) as f64 / edges_by_law(run, state)));
}

fn edges_by_law(run: &Evidence<'_>, state: &State) -> f64 {
    run.zone_by_law(state.tip()) / run.cell_after(state.tip())
}

fn judge_steps(run: &Evidence<'_>, checks: &mut Checks) {
    let jumps: Vec<&Jump> = run.record.jumps().collect();
    let in_a_row = jumps.array_windows().filter(|[first, next]| first.time() == next.before().time()).count();
    checks.consecutive_jumps = in_a_row;
    // No steps would divide a load that is there at t = 0, or that comes all at once.
    let is_divisible = |jump: &&Jump| {
        work_share(jump) <= MOST_WORK || (jump.time() > 0.0 && !run.is_sudden(jump.before().time(), jump.time()))
    };
    let heaviest = jumps.iter().copied().filter(is_divisible).map(work_share).fold(0.0, f64::max);
    // A brittle crack may well grow in every step.
    let fault = if in_a_row > 0 && !is_brittle(run) {
        Some(format!("{in_a_row} of the {} jumps come one step after another", jumps.len()))
    } else if heaviest > MOST_WORK {
        Some(format!("the load adds {:.0}% to the energy in the one step of a jump", 100.0 * heaviest))
    } else {
        None
    };
    let steps = enough_steps(run, &jumps, heaviest, fault.is_some());
    if let Some(fault) = fault {
        let finding = format!("{fault}, so the jumps may be the time step's");
        return checks.need_steps(finding, Some(steps));
    }
    // Finer cells give more jumps, which may need more steps.
    if let Some(of_cells) = checks.failed.last_mut().filter(|_| steps > run.case().steps().count()) {
        of_cells.steps = Some(steps);
        return;
    }
    if heaviest > 0.0 {
        let apart = if is_brittle(run) || jumps.len() < 2 { "" } else { ", and no two jumps come in a row" };
        let percent = brief(100.0 * heaviest, 2);
        checks.pass(format!(
            "the steps are short, since none in which the tip moves adds more than {percent}% to the energy{apart}"
        ));
    }
}

/// The work done in a jump's step, over the energy after it.
fn work_share(jump: &Jump) -> f64 {
    let after = jump.after();
    let share = (after.work() - jump.before().work()).abs() / (after.elastic() + after.plastic() + after.fracture());
    // A step that more than doubles the load may have little force at either end, and so seem to do no work.
    let load_before = (jump.before().load() / after.load()).abs();
    if load_before < 0.5 { share.max(1.0 - load_before * load_before) } else { share }
}

/// A multiple of the run's steps that should keep its true jumps apart. `heaviest` is the largest [`work_share`].
fn enough_steps(run: &Evidence<'_>, jumps: &[&Jump], heaviest: f64, has_fault: bool) -> usize {
    let steps = run.case().steps();
    let mut least_factor = if has_fault { 4.0 } else { 1.0 };
    let mut speed = mean_speed(jumps);
    if heaviest > MOST_WORK {
        // A hundredth of the energy in a step is usually fine enough. So heavy a step may hide many jumps in one.
        least_factor = 100.0 * heaviest;
        speed = jumps.iter().map(|jump| jump.after().tip() - jump.before().tip()).fold(0.0, f64::max) / steps.time(1);
    }
    let factor = least_factor.max(steps_for_speed(run, jumps, speed) / steps.count() as f64);
    (steps.count() * power_of_two(factor)).min(MOST_STEPS.max(4 * steps.count()))
}

/// The crack's mean speed between its first and its last jump.
fn mean_speed(jumps: &[&Jump]) -> f64 {
    let [first, .., last] = jumps else { return 0.0 };
    (last.before().tip() - first.after().tip()) / (last.time() - first.time())
}

/// The steps that put ten between two true jumps of a crack with this speed. A jump must gain the barrier `γ · zone`
/// from a driving force that varies over the height of the body, so it is about `√(zone · height)` long.
fn steps_for_speed(run: &Evidence<'_>, jumps: &[&Jump], speed: f64) -> f64 {
    let Some(middle) = jumps.get(jumps.len() / 2) else { return 0.0 };
    let jump_length = (run.zone_by_law(middle.before().tip()) * run.height()).sqrt();
    let steps = 10.0 * run.case().steps().end() * speed / jump_length;
    if steps.is_finite() { steps } else { 0.0 }
}

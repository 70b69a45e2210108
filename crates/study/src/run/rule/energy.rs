//! The paper's rule of least energy. The crack jumps, and a jump is the model's own if the zone `πE′γ/8β²` that it ends
//! with spans enough cells, and if its step is short.

use cohesive::{Jump, State};

use super::Rule;
use crate::Error;
use crate::run::checks::{Checks, FinerCells, power_of_two};
use crate::run::evidence::Evidence;
use crate::run::survey::Survey;
use crate::text::{brief, counted};

/// A zone of fewer cells than this is not resolved.
const LEAST_CELLS: usize = 10;
/// The default mesh aims at so many.
const DEFAULT_CELLS: f64 = 13.0;
/// A jump is not resolved if its step does more work than this share of the energy.
const MOST_WORK: f64 = 0.25;
/// No more steps are suggested than this, or than four times those of the run.
const MOST_STEPS: usize = 2_000_000;

pub(super) struct LeastEnergy;

impl Rule for LeastEnergy {
    fn name(&self) -> &'static str {
        "the paper's rule of least energy"
    }

    fn moves_by_jumps(&self) -> bool {
        true
    }

    fn compares_tips(&self) -> bool {
        true
    }

    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error> {
        survey.sizes_for_zone(DEFAULT_CELLS)
    }

    fn most_cells(&self) -> f64 {
        800.0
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
    }

    fn caveat(&self) -> &'static str {
        "Those checks do not show convergence: the number of jumps, their times and their lengths can still change on \
         finer cells and steps. `jerky converge` measures by how much."
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        counted(run.record.jumps().count(), "jump")
    }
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
        checks.pass(found + ", though a brittle crack that grows steadily shows as many small jumps");
    } else {
        let finer = FinerCells { near: tip, factor: LEAST_CELLS as f64 / (cells * run.tallness()) };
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
    checks.need_cells(finding, FinerCells { near: state.tip(), factor: (LEAST_CELLS + 1) as f64 / true_edges });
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
    checks.need_cells(
        finding,
        FinerCells { near: state.tip(), factor: (LEAST_CELLS + 1) as f64 / edges_by_law(run, state) },
    );
}

fn edges_by_law(run: &Evidence<'_>, state: &State) -> f64 {
    run.zone_by_law(state.tip()) / run.cell_after(state.tip())
}

fn judge_steps(run: &Evidence<'_>, checks: &mut Checks) {
    let jumps: Vec<&Jump> = run.record.jumps().collect();
    let in_a_row = jumps.array_windows().filter(|[first, next]| first.time() == next.before().time()).count();
    checks.consecutive_jumps = in_a_row;
    let heaviest = jumps.iter().copied().map(work_share).fold(0.0, f64::max);
    // A brittle crack may well grow in every step.
    let fault = if in_a_row > 0 && !is_brittle(run) {
        Some(format!("{in_a_row} of the {} jumps come one step after another", jumps.len()))
    } else if heaviest > MOST_WORK {
        Some(format!("the step of one jump does work of {:.0}% of the energy", 100.0 * heaviest))
    } else {
        None
    };
    let steps = enough_steps(run, &jumps, heaviest, fault.is_some());
    if let Some(fault) = fault {
        let finding = format!("{fault}, so the jumps may be the time step's");
        return checks.need_steps(finding, steps);
    }
    // Finer cells give more jumps, which may need more steps.
    if let Some(of_cells) = checks.failed.last_mut().filter(|_| steps > run.case().steps().count()) {
        of_cells.steps = Some(steps);
        return;
    }
    if !jumps.is_empty() {
        let apart = if is_brittle(run) || jumps.len() < 2 { "" } else { ", and no two jumps come in a row" };
        let percent = brief(100.0 * heaviest, 2);
        checks.pass(format!("a step with a jump does work of at most {percent}% of the energy{apart}"));
    }
}

/// The work done in a jump's step, over the energy after it.
fn work_share(jump: &Jump) -> f64 {
    let after = jump.after();
    (after.work() - jump.before().work()).abs() / (after.elastic() + after.plastic() + after.fracture())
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

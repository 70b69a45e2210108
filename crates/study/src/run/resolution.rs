//! Whether a run's jumps are the model's or the grid's, and what would make them the model's.

use std::f64::consts::SQRT_2;

use cohesive::{Jump, Method, Problem, Specimen, State};

use super::record::Record;
use crate::case::Case;
use crate::text::brief;

/// A zone of fewer cells than this is not resolved.
const LEAST_CELLS: usize = 10;
/// A jump is not resolved if its step does more work than this share of the energy.
const MOST_WORK: f64 = 0.25;
/// No more cells along the path, or steps, are suggested than this.
const MOST_SUGGESTED: usize = 2_000_000;

#[derive(Default)]
pub(crate) struct Resolution {
    /// The cells of the narrowest zone that a jump ended with or, with no such jump, of the widest zone. It is `None`
    /// if there is no mesh, or no zone to resolve.
    pub(crate) zone_cells: Option<usize>,
    /// The jumps that came one step after another.
    pub(crate) consecutive_jumps: usize,
    pub(crate) suggested_cells: Option<[usize; 2]>,
    pub(crate) suggested_steps: Option<usize>,
    pub(crate) warnings: Vec<String>,
    /// The checks that passed.
    passed: Vec<String>,
    /// What was checked, and what could still change.
    pub(crate) verdict: String,
}

/// What the checks cannot show.
const CAVEAT: &str = "Those checks do not show convergence: the number of jumps, their times and their lengths can still \
    change on finer cells and steps. `jerky converge` measures by how much.";

impl Resolution {
    pub(crate) fn new(case: &Case, problem: &Problem, record: &Record) -> Self {
        let mut resolution = Self::default();
        if case.method == Method::Exact {
            let estimate = record.error_estimate.map(|error| format!("{error:.0e}"));
            let change =
                estimate.map(|error| format!(" A finer run of the same method differs by {error}, relatively."));
            resolution.verdict = format!("There is no mesh and no time step.{}", change.unwrap_or_default());
            return resolution;
        }
        let is_brittle = record.all_states().all(|state| zone_length(problem, state) == 0.0);
        if is_brittle {
            resolution.judge_brittle(problem.specimen());
        } else {
            resolution.judge_zone(problem, record);
        }
        if !case.steps().is_continuous() {
            resolution.judge_steps(case, problem, record, is_brittle);
        }
        resolution.verdict = match (&resolution.passed[..], resolution.warnings.is_empty()) {
            (_, false) => "The run is not resolved; see the warnings. `jerky converge` measures its errors.".to_owned(),
            ([], true) => "Nothing happens that the checks of resolution could examine.".to_owned(),
            (passed, true) => format!("Checked: {}.\n{CAVEAT}", passed.join("; ")),
        };
        resolution
    }

    /// A brittle crack has no zone. Its driving force is right if the cells are small beside the crack and the body.
    fn judge_brittle(&mut self, specimen: &Specimen) {
        let (path, tip) = (specimen.path(), specimen.crack());
        let Some(next) = path.iter().find(|&&x| x > tip) else { return };
        let lengths = [tip - path[0], path[path.len() - 1] - tip, specimen.bounds()[1][1]];
        let shortest = lengths.into_iter().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
        let cells = shortest / (next - tip) / tallness(specimen) + 1e-9;
        let found =
            format!("the shortest of the crack, the ligament and the height is {} cells at the tip", cells as usize);
        if cells >= LEAST_CELLS as f64 {
            self.passed.push(found + ", though a brittle crack that grows steadily shows as many small jumps");
        } else {
            let remedy = self.suggest_cells(specimen, LEAST_CELLS as f64 / (cells * tallness(specimen)));
            self.warnings.push(format!("{found}, and a brittle crack needs {LEAST_CELLS}; {remedy}"));
        }
    }

    fn judge_zone(&mut self, problem: &Problem, record: &Record) {
        let (specimen, path) = (problem.specimen(), problem.specimen().path());
        let (vertex, end) = (|x: f64| path.partition_point(|&vertex| vertex < x), path[path.len() - 1]);
        let cells = |state: &&State| vertex(state.front()) - vertex(state.tip());
        let may_slip = |state: &&State| state.tip() < end && state.elastic() > 0.0 && zone_length(problem, state) > 0.0;
        let after_jumps =
            record.jumps().map(Jump::after).filter(may_slip).filter(|state| state.front() < end).min_by_key(cells);
        let Some(state) = after_jumps.or(record.all_states().filter(may_slip).max_by_key(cells)) else { return };
        let (along, tip) = (cells(&state), vertex(state.tip()));
        let count = *self.zone_cells.insert((along as f64 / tallness(specimen)) as usize);
        let by_law = zone_length(problem, state) / (path[tip + 1] - path[tip]);
        // A light load leaves a short zone on any mesh. What matters then is the zone that a jump would need.
        let (needed, is_still) = ((by_law / tallness(specimen)) as usize, record.jumps().next().is_none());
        if count >= LEAST_CELLS {
            let when = if after_jumps.is_some() { "or more after each jump" } else { "at its widest" };
            return self.passed.push(format!("the zone spans {count} cells {when}"));
        } else if is_still && needed >= LEAST_CELLS {
            return self.passed.push(format!("the zone spans {count} cells, and would span about {needed} at a jump"));
        }
        // A zone of a few cells may be a cell or two longer than the true one. A shorter one shows nothing of its length.
        let true_cells = match along {
            _ if is_still => by_law,
            4.. => along as f64 - 1.5,
            _ => by_law.min(along.max(1) as f64),
        };
        let (remedy, time) =
            (self.suggest_cells(specimen, (LEAST_CELLS + 1) as f64 / true_cells), brief(state.time(), 6));
        self.warnings.push(match is_still {
            true => format!("the zone would span only {needed} of the {LEAST_CELLS} cells it needs at a jump, so the mesh may hold the crack back; {remedy}"),
            false => format!("the zone spans only {count} of the {LEAST_CELLS} cells it needs at t = {time}, so the jumps may be the mesh's; {remedy}"),
        });
    }

    /// The remedy, for cells that must be at least this many times shorter.
    fn suggest_cells(&mut self, specimen: &Specimen, at_least: f64) -> String {
        let factor = power_of_two(at_least);
        let is_feasible = specimen.path().len() * factor <= MOST_SUGGESTED;
        let finer = |[x, y]: [usize; 2]| [x * factor, (y as f64 * tallness(specimen)).round() as usize * factor];
        self.suggested_cells = specimen.grid().filter(|_| is_feasible).map(|grid| finer(grid.cells()));
        match self.suggested_cells {
            Some([x, y]) => format!("try mesh.cells = [{x}, {y}]"),
            None if is_feasible => format!("try cells {factor} times smaller along the crack path"),
            None => "no mesh is fine enough, so try material.beta = inf, which has no zone".to_owned(),
        }
    }

    fn judge_steps(&mut self, case: &Case, problem: &Problem, record: &Record, is_brittle: bool) {
        let (count, jumps) = (case.steps().count(), record.jumps().collect::<Vec<_>>());
        let follows = |pair: &&[State]| pair.iter().all(|state| !state.jumps().is_empty());
        self.consecutive_jumps = record.states.windows(2).filter(follows).count();
        let work_share = |jump: &&Jump| {
            let after = jump.after();
            (after.work() - jump.before().work()).abs() / (after.elastic() + after.plastic() + after.fracture())
        };
        let share = jumps.iter().map(work_share).fold(0.0, f64::max);
        // A brittle crack may well grow in every step.
        let fault = if self.consecutive_jumps > 0 && !is_brittle {
            Some(format!("{} of the {} jumps come one step after another", self.consecutive_jumps, jumps.len()))
        } else {
            (share > MOST_WORK)
                .then(|| format!("the step of one jump does work of {:.0}% of the energy", 100.0 * share))
        };
        // A hundredth of the energy in a step is usually fine enough. So heavy a step may hide many jumps in one.
        let (least, speed) = if share > MOST_WORK {
            let longest = jumps.iter().map(|jump| jump.after().tip() - jump.before().tip()).fold(0.0, f64::max);
            (100.0 * share, longest / case.steps().time(1))
        } else {
            (if fault.is_some() { 4.0 } else { 1.0 }, mean_speed(&jumps))
        };
        let steps = (count * power_of_two(least.max(steps_needed(case, problem, &jumps, speed) / count as f64)))
            .min(MOST_SUGGESTED.max(4 * count));
        if let Some(fault) = fault {
            self.warnings.push(format!("{fault}, so the jumps may be the time step's; try time.steps = {steps}"));
        } else if let Some(about_cells) =
            self.warnings.last_mut().filter(|text| steps > count && text.contains("; try"))
        {
            *about_cells += &format!(" with time.steps = {steps}");
        } else {
            let apart = if is_brittle || jumps.len() < 2 { "" } else { ", and no two jumps come in a row" };
            let work =
                format!("a step with a jump does work of at most {}% of the energy{apart}", brief(100.0 * share, 2));
            return self.passed.extend((!jumps.is_empty()).then_some(work));
        }
        self.suggested_steps = Some(steps);
    }
}

fn power_of_two(at_least: f64) -> usize {
    (at_least.min(1e9).ceil() as usize).next_power_of_two()
}

/// The crack's mean speed between its first and its last jump.
fn mean_speed(jumps: &[&Jump]) -> f64 {
    let [first, .., last] = jumps else { return 0.0 };
    (last.before().tip() - first.after().tip()) / (last.time() - first.time())
}

/// The steps that put ten between two true jumps of a crack with this speed. A jump must gain the barrier `γ · zone`
/// from a driving force that varies over the height of the body, so it is about `√(zone · height)` long.
fn steps_needed(case: &Case, problem: &Problem, jumps: &[&Jump], speed: f64) -> f64 {
    let Some(middle) = jumps.get(jumps.len() / 2) else { return 0.0 };
    let (zone, height) = (zone_length(problem, middle.before()), problem.specimen().bounds()[1][1]);
    let steps = 10.0 * case.steps().end() * speed / (zone * height).sqrt();
    if steps.is_finite() { steps } else { 0.0 }
}

fn zone_length(problem: &Problem, state: &State) -> f64 {
    problem.zone_length(state.tip()).unwrap_or(0.0)
}

/// Tall cells resolve no more than their height does.
fn tallness(specimen: &Specimen) -> f64 {
    specimen.grid().map(|grid| grid.spacing()[1] / grid.spacing()[0]).filter(|&ratio| ratio > SQRT_2).unwrap_or(1.0)
}

//! Whether a run's jumps are the model's or the grid's, and what would make them the model's.

use std::f64::consts::SQRT_2;

use cohesive::{Growth, Jump, Method, Problem, Specimen, State};

use super::record::Record;
use crate::case::body::Source;
use crate::case::{Case, sizing};
use crate::text::{brief, counted};

/// A zone of fewer cells than this is not resolved.
const LEAST_CELLS: usize = 10;
/// Under growth by work, so many cells leave the force about 4% high.
const LEAST_TEARING: usize = 20;
const LEAST_REVERSED: usize = 4;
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

/// A zone of a crack that grows by work.
struct Seen {
    zone: [f64; 2],
    /// `ΔK`, under cycles.
    range: Option<f64>,
    /// How often it counts. Most of a life passes while the crack is slow, and few of its advances.
    times: usize,
}

/// The median of sorted zones, each counted so many times.
fn middle(sorted: &[Seen]) -> Option<&Seen> {
    let (total, mut passed) = (sorted.iter().map(|seen| seen.times).sum::<usize>(), 0);
    sorted.iter().find(|seen| {
        passed += seen.times;
        2 * passed > total
    })
}

/// What the checks cannot show, under the paper's rule and under growth by work.
const CAVEATS: [&str; 2] = [
    "Those checks do not show convergence: the number of jumps, their times and their lengths can still change on finer \
     cells and steps. `jerky converge` measures by how much.",
    "That does not show convergence: the error is of first order in the cell, so forces and lives still change on finer \
     cells. `jerky converge` extrapolates them.",
];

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
        if case.growth == Growth::Work {
            resolution.judge_work(case, problem, record);
        } else if is_brittle {
            resolution.judge_brittle(case, problem.specimen());
        } else {
            resolution.judge_zone(case, problem, record);
        }
        if !case.steps().is_continuous() && case.growth == Growth::Energy {
            resolution.judge_steps(case, problem, record, is_brittle);
        }
        resolution.verdict = match (&resolution.passed[..], resolution.warnings.is_empty()) {
            (_, false) => "The run is not resolved; see the warnings. `jerky converge` measures its errors.".to_owned(),
            ([], true) => "Nothing happens that the checks of resolution could examine.".to_owned(),
            (passed, true) => {
                format!("Checked: {}.\n{}", passed.join("; "), CAVEATS[usize::from(case.growth == Growth::Work)])
            }
        };
        resolution
    }

    /// A brittle crack has no zone. Its driving force is right if the cells are small beside the crack and the body.
    fn judge_brittle(&mut self, case: &Case, specimen: &Specimen) {
        let (path, tip) = (specimen.path(), specimen.crack());
        let Some(next) = path.iter().find(|&&x| x > tip) else { return };
        let lengths = [tip - path[0], path[path.len() - 1] - tip, specimen.bounds()[1][1]];
        let shortest = lengths.into_iter().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
        let cells = shortest / (next - tip) / tallness(case) + 1e-9;
        let found =
            format!("the shortest of the crack, the ligament and the height is {} cells at the tip", cells as usize);
        if cells >= LEAST_CELLS as f64 {
            self.passed.push(found + ", though a brittle crack that grows steadily shows as many small jumps");
        } else {
            let remedy = self.suggest_cells(case, specimen, tip, LEAST_CELLS as f64 / (cells * tallness(case)));
            self.warnings.push(format!("{found}, and a brittle crack needs {LEAST_CELLS}; {remedy}"));
        }
    }

    fn judge_zone(&mut self, case: &Case, problem: &Problem, record: &Record) {
        let (specimen, path) = (problem.specimen(), problem.specimen().path());
        let (vertex, end) = (|x: f64| path.partition_point(|&vertex| vertex < x), path[path.len() - 1]);
        let cells = |state: &&State| vertex(state.front()) - vertex(state.tip());
        let may_slip = |state: &&State| state.tip() < end && state.elastic() > 0.0 && zone_length(problem, state) > 0.0;
        // In mode I the last of a ligament is bent, and its zone is a part of what is left on any mesh.
        let has_room = |state: &&State| {
            let left = path.len() - vertex(state.tip());
            state.front() < end && (!case.is_mode_one() || left > 4 * LEAST_CELLS.min(path.len() / 8))
        };
        let after_jumps = record.jumps().map(Jump::after).filter(may_slip).filter(has_room).min_by_key(cells);
        let Some(state) = after_jumps.or(record.all_states().filter(may_slip).max_by_key(cells)) else { return };
        let (along, tip) = (cells(&state), vertex(state.tip()));
        let count = *self.zone_cells.insert((along as f64 / tallness(case)) as usize);
        let by_law = zone_length(problem, state) / (path[tip + 1] - path[tip]);
        // A light load leaves a short zone on any mesh. What matters then is the zone that a jump would need.
        let (needed, is_still) = ((by_law / tallness(case)) as usize, after_jumps.is_none());
        if count >= LEAST_CELLS {
            let when = if after_jumps.is_some() { "or more after each jump" } else { "at its widest" };
            return self.passed.push(format!("the zone spans {count} cells {when}"));
        } else if is_still && needed >= LEAST_CELLS {
            let cells = counted(count, "cell");
            return self.passed.push(format!("the zone spans {cells}, and would span about {needed} at a jump"));
        }
        // A zone of a few cells may be a cell or two longer than the true one. A shorter one shows nothing of its length.
        let true_cells = match along {
            _ if is_still => by_law,
            4.. => along as f64 - 1.5,
            _ => by_law.min(along.max(1) as f64),
        };
        let (remedy, time) = (
            self.suggest_cells(case, specimen, state.tip(), (LEAST_CELLS + 1) as f64 / true_cells),
            brief(state.time(), 6),
        );
        self.warnings.push(match is_still {
            true if record.jumps().next().is_some() => format!("the true zone of a jump covers only {needed} of the {LEAST_CELLS} cells it needs, so the jumps may be the mesh's; {remedy}"),
            true => format!("the zone would span only {needed} of the {LEAST_CELLS} cells it needs at a jump, so the mesh may hold the crack back; {remedy}"),
            false => format!("the zone spans only {count} of the {LEAST_CELLS} cells it needs at t = {time}, so the jumps may be the mesh's; {remedy}"),
        });
    }

    /// An edge lets go all at once, so the error is of first order in the cell. Under cycles it is the zone that slips
    /// back and forth that counts.
    fn judge_work(&mut self, case: &Case, problem: &Problem, record: &Record) {
        let (specimen, path) = (problem.specimen(), problem.specimen().path());
        let vertex = |x: f64| path.partition_point(|&vertex| vertex < x);
        let cells = |&[from, to]: &[f64; 2]| ((vertex(to) - vertex(from)) as f64 / tallness(case)) as usize;
        let (tip, end) = (specimen.crack(), path[path.len() - 1]);
        let (name, least, mut seen): (_, _, Vec<Seen>) = match record.fatigue() {
            Some(cycles) => {
                let fell = cycles.spent().filter(|(cycle, _)| cycle.reversed != [0.0; 2]);
                let seen = fell.map(|(cycle, times)| Seen {
                    zone: cycle.reversed,
                    range: Some(cycle.k[0] - cycle.k[1]),
                    times,
                });
                ("reversed zone", LEAST_REVERSED, seen.collect())
            }
            None => {
                let after = record.jumps().map(Jump::after);
                let seen = after.map(|state| Seen { zone: [state.tip(), state.front()], range: None, times: 1 });
                ("zone", LEAST_TEARING, seen.collect())
            }
        };
        seen.retain(|seen| seen.zone[0] < end);
        seen.sort_by_key(|seen| cells(&seen.zone));
        let typical = middle(&seen);
        let by_law = || Some([tip, (tip + problem.zone_length(tip).ok()?).min(end)]).filter(|zone| zone[1] > tip);
        let Some(zone) = typical.map(|seen| seen.zone).or_else(by_law) else { return };
        let count = *self.zone_cells.insert(cells(&zone));
        let found = format!(
            "the {name} {} {}",
            if typical.is_some() { "typically spans" } else { "of a growing crack would span" },
            counted(count, "cell")
        );
        if count >= least {
            self.passed.push(found);
        } else {
            // A zone of a cell or none shows nothing of its length, but the cycle's ΔK does.
            let range = typical.filter(|_| count < 2).and_then(|seen| seen.range);
            let size = range.and_then(|range| sizing::for_cycles(case, zone[0], range));
            let by_range = size.map_or(0.0, |size| (path[vertex(zone[0]) + 1] - zone[0]) / size);
            let by_count = (least + 1) as f64 / (count as f64).max(0.5);
            let remedy = self.suggest_cells(case, specimen, zone[0], by_count.max(by_range));
            self.warnings
                .push(format!("{found}, and needs {least}: with fewer the material seems too tough; {remedy}"));
        }
    }

    /// The remedy, for cells near some x that must be at least this many times shorter.
    fn suggest_cells(&mut self, case: &Case, specimen: &Specimen, near: f64, at_least: f64) -> String {
        let factor = power_of_two(at_least);
        let is_feasible = specimen.path().len() * factor <= MOST_SUGGESTED;
        let finer = |[x, y]: [usize; 2]| [x * factor, (y as f64 * tallness(case)).round() as usize * factor];
        self.suggested_cells = case.body.grid().filter(|_| is_feasible).map(|grid| finer(grid.cells()));
        match self.suggested_cells {
            Some([x, y]) => format!("try mesh.cells = [{x}, {y}]"),
            None if is_feasible && matches!(case.body.source, Source::Graded { .. }) => {
                let (path, tip) =
                    (specimen.path(), specimen.path().partition_point(|&x| x <= near).min(specimen.path().len() - 1));
                let size = (path[tip] - path[tip - 1]) * (1 << case.body.refinements) as f64 / at_least.max(1.2) / 1.1;
                let is_own = matches!(case.body.source, Source::Graded { standard: Some(_), size: Some(_), .. });
                let default = if is_own { "the default mesh, which follows the zone, or " } else { "" };
                format!("try {default}mesh.size = {} around x = {}", brief(size, 2), brief(near, 3))
            }
            None if is_feasible => format!("try cells {factor} times smaller along the crack path"),
            None => "no mesh is fine enough, so try material.beta = inf, which has no zone".to_owned(),
        }
    }

    fn judge_steps(&mut self, case: &Case, problem: &Problem, record: &Record, is_brittle: bool) {
        let (count, jumps) = (case.steps().count(), record.jumps().collect::<Vec<_>>());
        self.consecutive_jumps = jumps.array_windows().filter(|[a, b]| a.time() == b.before().time()).count();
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
fn tallness(case: &Case) -> f64 {
    case.body.grid().map(|grid| grid.spacing()[1] / grid.spacing()[0]).filter(|&ratio| ratio > SQRT_2).unwrap_or(1.0)
}

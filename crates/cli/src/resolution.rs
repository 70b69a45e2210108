//! Whether a run's jumps are the model's or the grid's, and what would make them the model's.

use std::f64::consts::{PI, SQRT_2};

use cohesive::{Jump, Method, Specimen, State};

use crate::Case;
use crate::record::Record;
use crate::text::brief;

/// A zone of fewer cells than this is not resolved.
const LEAST_CELLS: usize = 10;
/// A jump is not resolved if its step does more work than this share of the energy.
const MOST_WORK: f64 = 0.25;
/// No more cells along the path, or steps, are suggested than this.
const MOST_SUGGESTED: usize = 2_000_000;

pub(crate) struct Resolution {
    /// The cells of the narrowest zone that a jump ended with or, with no such jump, of the widest zone. It is `None`
    /// if there is no mesh, or no zone to resolve.
    pub(crate) zone_cells: Option<usize>,
    /// The jumps that came one step after another.
    pub(crate) consecutive_jumps: usize,
    pub(crate) suggested_cells: Option<[usize; 2]>,
    pub(crate) suggested_steps: Option<usize>,
    pub(crate) warnings: Vec<String>,
}

impl Resolution {
    pub(crate) fn new(case: &Case, specimen: &Specimen, record: &Record) -> Self {
        let mut resolution = Self {
            zone_cells: None,
            consecutive_jumps: 0,
            suggested_cells: None,
            suggested_steps: None,
            warnings: Vec::new(),
        };
        // A brittle crack has no zone, and may well grow in every step.
        if case.method != Method::Exact && case.beta.constant() != Some(f64::INFINITY) {
            resolution.judge_zone(case, specimen, record);
            if !case.steps().is_continuous() {
                resolution.judge_steps(case, specimen, record);
            }
        }
        resolution
    }

    fn judge_zone(&mut self, case: &Case, specimen: &Specimen, record: &Record) {
        let (path, end) = (specimen.path(), specimen.path()[specimen.path().len() - 1]);
        let vertex = |x: f64| path.partition_point(|&vertex| vertex < x);
        let cells = |state: &&State| vertex(state.front()) - vertex(state.tip());
        let may_slip =
            |state: &&State| state.tip() < end && state.elastic() > 0.0 && small_zone(case, specimen, state) > 0.0;
        let after_jumps =
            record.jumps().map(Jump::after).filter(may_slip).filter(|state| state.front() < end).min_by_key(cells);
        let Some(state) = after_jumps.or(record.all_states().filter(may_slip).max_by_key(cells)) else { return };
        // Tall cells resolve no more than their height does.
        let tallness = specimen
            .grid()
            .map(|grid| grid.spacing()[1] / grid.spacing()[0])
            .filter(|&ratio| ratio > SQRT_2)
            .unwrap_or(1.0);
        let (along, tip) = (cells(&state), vertex(state.tip()));
        let count = *self.zone_cells.insert((along as f64 / tallness) as usize);
        if count >= LEAST_CELLS {
            return;
        }
        // A zone of a few cells may be a cell or two longer than the true one. A shorter one shows nothing of its length.
        let by_law = small_zone(case, specimen, state) / (path[tip + 1] - path[tip]);
        let true_cells = if along > 3 { along as f64 - 1.5 } else { by_law.min(along.max(1) as f64) };
        let factor = power_of_two((LEAST_CELLS + 1) as f64 / true_cells);
        let is_feasible = path.len() * factor <= MOST_SUGGESTED;
        let finer = |[x, y]: [usize; 2]| [x * factor, (y as f64 * tallness).round() as usize * factor];
        self.suggested_cells = specimen.grid().filter(|_| is_feasible).map(|grid| finer(grid.cells()));
        let remedy = match self.suggested_cells {
            Some([x, y]) => format!("try mesh.cells = [{x}, {y}]"),
            None if is_feasible => format!("try cells {factor} times smaller along the crack path"),
            None => "no mesh is fine enough, so try material.beta = inf, which has no zone".to_owned(),
        };
        let time = brief(state.time(), 6);
        self.warnings.push(format!(
            "the zone spans only {count} of the {LEAST_CELLS} cells it needs at t = {time}, so the jumps may be the mesh's; {remedy}"
        ));
    }

    fn judge_steps(&mut self, case: &Case, specimen: &Specimen, record: &Record) {
        let (count, jumps) = (case.steps().count(), record.jumps().collect::<Vec<_>>());
        let follows = |pair: &&[State]| pair.iter().all(|state| !state.jumps().is_empty());
        self.consecutive_jumps = record.states.windows(2).filter(follows).count();
        let work_share = |jump: &&Jump| {
            let after = jump.after();
            (after.work() - jump.before().work()).abs() / (after.elastic() + after.plastic() + after.fracture())
        };
        let share = jumps.iter().map(work_share).fold(0.0, f64::max);
        let fault = if self.consecutive_jumps > 0 {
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
        let steps = (count * power_of_two(least.max(steps_needed(case, specimen, &jumps, speed) / count as f64)))
            .min(MOST_SUGGESTED.max(4 * count));
        if let Some(fault) = fault {
            self.warnings.push(format!("{fault}, so the jumps may be the time step's; try time.steps = {steps}"));
        } else if let Some(about_cells) =
            self.warnings.last_mut().filter(|text| steps > count && text.contains("; try"))
        {
            *about_cells += &format!(" with time.steps = {steps}");
        } else {
            return;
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
fn steps_needed(case: &Case, specimen: &Specimen, jumps: &[&Jump], speed: f64) -> f64 {
    let Some(middle) = jumps.get(jumps.len() / 2) else { return 0.0 };
    let height = specimen.grid().map(|grid| grid.height()).or(specimen.mesh().map(|mesh| mesh.bounds()[1][1]));
    let zone = small_zone(case, specimen, middle.before());
    let steps = 10.0 * case.steps().end() * speed / (zone * height.unwrap_or(zone)).sqrt();
    if steps.is_finite() { steps } else { 0.0 }
}

/// `παγ/4β²` at the tip.
fn small_zone(case: &Case, specimen: &Specimen, state: &State) -> f64 {
    let path = specimen.path();
    let right = path.partition_point(|&x| x <= state.tip()).min(path.len() - 1);
    let point = [path[right - 1].midpoint(path[right]), (path[right] - path[right - 1]) / 2.0, 0.0];
    PI * case.alpha.at(point) * case.gamma.at(point) / (4.0 * case.beta.at(point).powi(2))
}

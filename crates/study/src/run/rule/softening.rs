//! Growth by softening. The equilibrium path is followed exactly, so the steps bring no error, and only the cells are
//! judged.
//!
//! With too few cells in the zone, the path snaps back a little as each vertex lets go. Those jumps are the mesh's. They
//! pass a cell or two, and vanish on a finer mesh, where a real one keeps its length.

use cohesive::{Jump, State};

use super::{Budget, Rule, real_jumps};
use crate::Error;
use crate::case::Case;
use crate::case::law::Law;
use crate::case::units::Dimension;
use crate::case::warning::Warning;
use crate::run::checks::{Checks, FinerCells};
use crate::run::evidence::Evidence;
use crate::run::onset::k_for_unit_force;
use crate::run::summary::Onset;
use crate::run::survey::Survey;
use crate::text::{brief, counted};

/// The default mesh has so many cells where the traction falls, and a run with fewer than the least is not resolved.
const DEFAULT_CELLS: f64 = 8.0;
const LEAST_CELLS: usize = 5;
/// A jump in which the tip and the end of the zone pass no more edges than this is the mesh's.
const MESH_JUMP_EDGES: usize = 2;
/// Such jumps may change the force by this share of its peak.
const MOST_RIPPLE: f64 = 0.01;
/// The force converges at an order between these, the more slowly the further the zone is from being resolved.
const LEAST_ORDER: f64 = 1.0;
const MOST_ORDER: f64 = 2.5;
const USUAL_ORDER: f64 = 2.0;

pub(super) struct BySoftening;

impl Rule for BySoftening {
    fn name(&self) -> &'static str {
        "a softening cohesive law"
    }

    fn has_jumped(&self, run: &Evidence<'_>) -> bool {
        real_jumps(run).next().is_some()
    }

    fn lists_every_move(&self) -> bool {
        false
    }

    fn follows_equilibrium_path(&self) -> bool {
        true
    }

    fn is_real(&self, run: &Evidence<'_>, jump: &Jump) -> bool {
        !is_of_mesh(run, jump)
    }

    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error> {
        survey.sizes_for_zone(DEFAULT_CELLS / steep_share(survey.case))
    }

    fn cell_budget(&self, _: &Survey<'_>) -> Budget {
        Budget { cheap: 1000.0, most: 4000.0 }
    }

    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks) {
        judge_zone(run, checks);
        judge_ripple(run, checks);
        checks.warnings.extend(run.record.jumps().find(|jump| !jump.is_on_path()).map(|jump| {
            Warning::Remark(format!(
                "at t = {} the equilibrium path leads nowhere or branches without end, so the jump there was found by loading \
                 the specimen anew with no damage undone; it lands on one of several equilibria",
                brief(jump.time(), 6)
            ))
        }));
    }

    fn caveat(&self) -> &'static str {
        "The steps bring no error, since the path is followed exactly. `jerky converge` measures that of the cells."
    }

    fn order(&self, observed: Option<f64>) -> f64 {
        observed.map_or(USUAL_ORDER, |order| order.clamp(LEAST_ORDER, MOST_ORDER))
    }

    /// The crack grows when its first vertex has let go altogether, which is often past the peak of the force.
    fn onset(&self, run: &Evidence<'_>) -> Option<Onset> {
        let tip = run.specimen().crack();
        let mut states = run.record.curve();
        let (_, last_whole) = run.record.curve().take_while(|(_, state)| state.tip() == tip).last()?;
        let (t, force, stable) = match (states.find(|(_, state)| state.tip() > tip), run.record.failed_at) {
            (Some((time, _)), _) if real_jumps(run).any(|jump| jump.time() == time) => {
                (time, last_whole.force(), false)
            }
            (Some((time, state)), _) => (time, state.force(), true),
            (None, Some(time)) => (time, run.record.peak_force(), false),
            (None, None) => return None,
        };
        Some(Onset { t, force, k: k_for_unit_force(last_whole).map(|k| k * force), stable: Some(stable) })
    }

    fn event_of_onset(&self) -> &'static str {
        "The faces first part altogether"
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        let units = &run.case().units;
        let peak = units.show(run.record.peak_force(), Dimension::FORCE, 4);
        let crack = if run.last_tip() > run.specimen().crack() {
            format!("the crack grows {}", run.growth_in_words())
        } else if run.record.failed_at.is_some() {
            "the crack runs from there".to_owned()
        } else {
            "the faces still hold together all along the zone".to_owned()
        };
        let jumps: Vec<&Jump> = real_jumps(run).collect();
        let Some(first) = jumps.first() else { return format!("The force peaks at {peak}, and {crack}") };
        let [from, to] = [first.before(), first.after()].map(|state| units.show(state.force(), Dimension::FORCE, 4));
        let how_often =
            if jumps.len() == 1 { "once, at".to_owned() } else { format!("{} times, first at", jumps.len()) };
        let fall = if run.case().drive.is_force() {
            String::new()
        } else {
            format!(", where the force falls from {from} to {to}")
        };
        format!(
            "The force peaks at {peak}, and {crack}. The specimen snaps {how_often} t = {}{fall}",
            brief(first.time(), 6)
        )
    }
}

fn steep_share(case: &Case) -> f64 {
    case.properties.law.as_ref().map_or(1.0, Law::steep_share)
}

fn is_of_mesh(run: &Evidence<'_>, jump: &Jump) -> bool {
    let passed = |read: fn(&State) -> f64| {
        let [from, to] = [read(jump.before()), read(jump.after())];
        run.edges_between(from.min(to), from.max(to))
    };
    passed(State::tip).max(passed(State::front)) <= MESH_JUMP_EDGES
}

/// The zone by the law's steep part is that of a large body. A thin arm's is shorter, which shows once its tip has moved.
fn judge_zone(run: &Evidence<'_>, checks: &mut Checks) {
    let tip = run.specimen().crack();
    if run.record.widest_zone() == 0.0 && run.last_tip() == tip && run.record.failed_at.is_none() {
        return;
    }
    let steep = (steep_share(run.case()) * run.zone_by_law(tip)).min(run.path_end() - tip);
    let by_law = steep / run.cell_after(tip) / run.tallness();
    let is_running = |state: &&State| state.tip() > tip && state.front() < run.path_end();
    let seen =
        run.record.all_states().filter(is_running).map(|state| run.cells_between(state.tip(), state.front())).max();
    let cells = seen.map_or(by_law, |seen| by_law.min(seen.max(1) as f64));
    let count = *checks.zone_cells.insert(cells as usize);
    let found = format!("the part of the zone in which the traction falls spans {}", counted(count, "cell"));
    if count >= LEAST_CELLS {
        return checks.pass(found);
    }
    let finding = format!("{found}, and needs {LEAST_CELLS}: with fewer the force comes out too high");
    checks.need_cells(finding, FinerCells { near: tip, factor: DEFAULT_CELLS / cells, reach: None });
}

fn judge_ripple(run: &Evidence<'_>, checks: &mut Checks) {
    let jumps: Vec<&Jump> = run.record.jumps().filter(|jump| is_of_mesh(run, jump)).collect();
    let change = |jump: &Jump| (jump.before().force() - jump.after().force()).abs();
    let Some(largest) = jumps.iter().max_by(|a, b| change(a).total_cmp(&change(b))) else { return };
    let share = change(largest) / run.record.peak_force();
    let found = format!(
        "jumps.csv has {} of no more than {MESH_JUMP_EDGES} cells, which the mesh makes, and in which the force changes by up to {}% of its peak",
        counted(jumps.len(), "jump"),
        brief(100.0 * share, 2)
    );
    if share <= MOST_RIPPLE {
        checks.pass(found);
    } else if checks.failed.is_empty() {
        let factor = (share / MOST_RIPPLE).max(2.0);
        checks.need_cells(found, FinerCells { near: largest.before().tip(), factor, reach: None });
    }
}

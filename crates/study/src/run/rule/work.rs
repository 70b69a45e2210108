//! Growth by plastic work. An edge lets go all at once, so the error is of first order in the cell, and the zone needs
//! more cells than a jump's does. Under cycles it is the reversed zone `(π/8) (ΔK/2β)²` that counts, which slips back
//! and forth.
//!
//! A step settles with the old tip before any edge breaks. So a long step overshoots the load at which the crack would
//! have grown: it misses the peak of the force, and the zone absorbs more work than it should.

use cohesive::Jump;

use super::{Budget, Rule};
use crate::Error;
use crate::case::Case;
use crate::run::checks::{Checks, FinerCells, power_of_two};
use crate::run::cycles::{Cycles, Span};
use crate::run::evidence::Evidence;
use crate::run::onset;
use crate::run::survey::Survey;
use crate::text::{brief, counted};

/// A kind of zone, and the cells that it should span.
struct Demand {
    name: &'static str,
    /// With fewer it is not resolved.
    least: usize,
    /// The default mesh aims at so many.
    default: f64,
}

/// The least leaves the force about 4% high.
const TEARING: Demand = Demand { name: "zone", least: 20, default: 24.0 };
const REVERSED: Demand = Demand { name: "reversed zone", least: 4, default: 10.0 };
/// A step in which the crack tears may raise the load by this share, and suggested steps raise it by half as much.
const MOST_RISE: f64 = 0.05;
/// Under cycles, the crack tears in a step only from this share of `K_c` on.
const TEARS_FROM: f64 = 0.8;

pub(super) struct PlasticWork;

impl Rule for PlasticWork {
    fn name(&self) -> &'static str {
        "growth by plastic work"
    }

    fn counts_cycles(&self) -> bool {
        true
    }

    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error> {
        let mut sizes = survey.sizes_for_zone(TEARING.default)?;
        let Some(load_range) = survey.course.typical_range() else { return Ok(sizes) };
        let mut k_range = 0.0_f64;
        for (size, &x) in sizes.iter_mut().zip(&survey.places) {
            // Under a stroke, K falls as the crack grows, and the crack then all but stops.
            k_range = k_range.max(survey.intensity(x, load_range).unwrap_or(0.0));
            if let Some(reversed) = reversed_zone(survey.case, x, k_range) {
                *size = size.min(survey.true_zone(reversed) / REVERSED.default);
            }
        }
        Ok(sizes)
    }

    fn cell_budget(&self, survey: &Survey<'_>) -> Budget {
        // Closure halves the reversed zone, so an ordinary ΔK needs many cells.
        if survey.course.is_cyclic() {
            Budget { cheap: 0.0, most: 3500.0 }
        } else {
            Budget { cheap: 1500.0, most: 3000.0 }
        }
    }

    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks) {
        match run.record.fatigue() {
            Some(cycles) => judge_zones(run, &REVERSED, reversed_zones(cycles), checks),
            None => judge_zones(run, &TEARING, run.record.jumps().map(Zone::after).collect(), checks),
        }
        judge_steps(run, checks);
    }

    fn caveat(&self) -> &'static str {
        "That does not show convergence: the error is of first order in the cell, so forces and lives still change on \
         finer cells. `jerky converge` extrapolates them."
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        onset::steady_growth(run, "tears")
    }
}

/// The length of the reversed zone of a tip at `x`, under cycles of this `ΔK`, if there is one.
fn reversed_zone(case: &Case, x: f64, k_range: f64) -> Option<f64> {
    let length = case.properties.small_zone(x, k_range / 2.0);
    (length > 0.0).then_some(length)
}

/// A zone that the run has shown.
struct Zone {
    span: Span,
    /// `ΔK`, under cycles.
    k_range: Option<f64>,
    /// How often it counts. Most of a life passes while the crack is slow, and few of its advances.
    weight: usize,
}

impl Zone {
    fn after(jump: &Jump) -> Self {
        Self { span: Span { from: jump.after().tip(), to: jump.after().front() }, k_range: None, weight: 1 }
    }
}

fn reversed_zones(cycles: &Cycles) -> Vec<Zone> {
    let zones = cycles
        .spent()
        .filter_map(|(cycle, weight)| Some(Zone { span: cycle.reversed?, k_range: Some(cycle.k.range()), weight }));
    zones.collect()
}

/// The zone of median length in cells, by weight.
fn typical(run: &Evidence<'_>, mut zones: Vec<Zone>) -> Option<Zone> {
    zones.retain(|zone| zone.span.from < run.path_end());
    zones.sort_by_key(|zone| run.cells_between(zone.span.from, zone.span.to));
    let total: usize = zones.iter().map(|zone| zone.weight).sum();
    let mut passed = 0;
    zones.into_iter().find(|zone| {
        passed += zone.weight;
        2 * passed > total
    })
}

fn judge_zones(run: &Evidence<'_>, demand: &Demand, zones: Vec<Zone>, checks: &mut Checks) {
    let typical = typical(run, zones);
    let tip = run.specimen().crack();
    let by_law = Span { from: tip, to: (tip + run.zone_by_law(tip)).min(run.path_end()) };
    let Some(span) = typical.as_ref().map(|zone| zone.span).or((by_law.length() > 0.0).then_some(by_law)) else {
        return;
    };
    let count = *checks.zone_cells.insert(run.cells_between(span.from, span.to));
    let spans = if typical.is_some() { "typically spans" } else { "of a growing crack would span" };
    let found = format!("the {} {spans} {}", demand.name, counted(count, "cell"));
    if count >= demand.least {
        return checks.pass(found);
    }
    // A zone of a cell or none shows nothing of its length, but the cycle's ΔK does.
    let k_range = typical.filter(|_| count < 2).and_then(|zone| zone.k_range);
    let reversed = k_range.and_then(|k_range| reversed_zone(run.case(), span.from, k_range));
    let by_range = reversed.map_or(0.0, |length| run.cell_after(span.from) * REVERSED.default / length);
    let by_count = (demand.least + 1) as f64 / count.max(1) as f64;
    // Cells that span the zone slow the crack down by less than this, and longer ones may stop it altogether.
    let growth = run.last_tip() - tip;
    let slowing = if run.record.fatigue().is_some() { 4.0 } else { 2.0 };
    let reach = (count >= 2 && growth > 0.0).then_some(tip + slowing * growth);
    let effect = if run.record.fatigue().is_some() { ", and the life comes out too long" } else { "" };
    let finding = format!("{found}, and needs {}: with fewer the material seems too tough{effect}", demand.least);
    checks.need_cells(finding, FinerCells { near: span.from, factor: by_count.max(by_range), reach });
}

/// A step in which the crack tears under a load that is higher than any before.
struct Rise {
    /// The times at its ends.
    from: f64,
    to: f64,
    /// The part of the load that is new, as a share of the load.
    share: f64,
}

/// The rise of the largest share. A failure under a force ends the tearing, and counts as well.
fn steepest_rise(run: &Evidence<'_>) -> Option<Rise> {
    let is_fatigue = run.record.fatigue().is_some();
    let tearing_k = run.critical_intensity().map_or(f64::INFINITY, |k_c| TEARS_FROM * k_c);
    let mut rises = Vec::new();
    let mut highest = 0.0_f64;
    for state in run.record.sketch.states() {
        for jump in state.jumps().iter().filter(|jump| jump.time() > 0.0) {
            let before = jump.before();
            highest = highest.max(run.prescribed(before).abs());
            // A displacement may change its shape and keep its size. The work, which goes as its square, shows both.
            let share = match run.case().drive.pin {
                Some(_) => 1.0 - highest / run.prescribed(state).abs(),
                None => 1.0 - (before.work() / state.work()).abs().sqrt(),
            };
            if share.is_finite() && (!is_fatigue || state.stress_intensity().is_some_and(|k| k >= tearing_k)) {
                rises.push(Rise { from: before.time(), to: jump.time(), share });
            }
        }
        highest = highest.max(run.prescribed(state).abs());
    }
    if let (Some(to), Some(last), false) = (run.record.failed_at, run.record.states.last(), is_fatigue) {
        let force = run.case().drive.expression.at([0.0, 0.0, to]);
        rises.push(Rise { from: last.time(), to, share: 1.0 - highest / force.abs() });
    }
    rises.into_iter().max_by(|a, b| a.share.total_cmp(&b.share))
}

fn judge_steps(run: &Evidence<'_>, checks: &mut Checks) {
    let Some(Rise { from, to, share }) = steepest_rise(run).filter(|rise| rise.share > 0.0) else { return };
    let percent = brief(100.0 * share, 2);
    if share <= MOST_RISE {
        return checks.pass(format!("no step in which the crack grows raises the load by more than {percent}%"));
    }
    // The crack may have started at the step's first load or, if that is nearly none, at an eighth of its last.
    let factor = power_of_two(share / (1.0 - share).max(0.125) / (0.5 * MOST_RISE));
    let steps = (!run.is_sudden(from, to)).then(|| run.case().steps.count().saturating_mul(factor));
    let finding = format!(
        "the crack grows in the step to t = {}, which brings {percent}% of the load at once, so the steps overshoot: \
         the peak force and the plastic work may be far off",
        brief(to, 6)
    );
    checks.need_steps(finding, steps);
}

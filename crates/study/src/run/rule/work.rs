//! Growth by plastic work. An edge lets go all at once, so the error is of first order in the cell, and the zone needs
//! more cells than a jump's does. Under cycles it is the reversed zone `(π/8) (ΔK/2β)²` that counts, which slips back
//! and forth.

use std::f64::consts::FRAC_PI_8;

use cohesive::Jump;

use super::Rule;
use crate::Error;
use crate::case::Case;
use crate::run::checks::{Checks, FinerCells};
use crate::run::cycles::{Cycles, Span};
use crate::run::evidence::Evidence;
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
        let Some(load_range) = cyclic_range(survey.case) else { return Ok(sizes) };
        let mut k_range = 0.0_f64;
        for (size, &x) in sizes.iter_mut().zip(&survey.places) {
            // Under a stroke, K falls as the crack grows, and the crack then all but stops.
            k_range = k_range.max(survey.intensity(x, load_range).unwrap_or(0.0));
            *size = size.min(size_for_cycles(survey.case, x, k_range).unwrap_or(*size));
        }
        Ok(sizes)
    }

    fn most_cells(&self) -> f64 {
        1500.0
    }

    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks) {
        match run.record.fatigue() {
            Some(cycles) => judge_zones(run, &REVERSED, reversed_zones(cycles), checks),
            None => judge_zones(run, &TEARING, run.record.jumps().map(Zone::after).collect(), checks),
        }
    }

    fn caveat(&self) -> &'static str {
        "That does not show convergence: the error is of first order in the cell, so forces and lives still change on \
         finer cells. `jerky converge` extrapolates them."
    }

    fn tell(&self, run: &Evidence<'_>) -> String {
        format!(
            "The crack tears {}, and the force peaks at {}",
            run.growth_in_words(),
            brief(run.record.peak_force(), 4)
        )
    }
}

/// The size for the reversed zone of a tip at `x`, under cycles of this `ΔK`. It is `None` if there is no such zone.
fn size_for_cycles(case: &Case, x: f64, k_range: f64) -> Option<f64> {
    let reversed = FRAC_PI_8 * (k_range / (2.0 * case.properties.beta.at([x, 0.0, 0.0]))).powi(2);
    (reversed > 0.0).then_some(reversed / REVERSED.default)
}

/// The middle one of the falls of a load that falls more than once, in its first steps.
fn cyclic_range(case: &Case) -> Option<f64> {
    let steps = case.steps();
    let values: Vec<f64> =
        (0..=steps.count().min(20_000)).map(|step| case.drive.expression.at([0.0, 0.0, steps.time(step)])).collect();
    let mut falls: Vec<f64> =
        values.chunk_by(|a, b| b <= a).map(|run| run[0] - run[run.len() - 1]).filter(|&fall| fall > 0.0).collect();
    falls.sort_by(f64::total_cmp);
    falls.get(falls.len() / 2).copied().filter(|_| falls.len() > 1)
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
    let size = k_range.and_then(|k_range| size_for_cycles(run.case(), span.from, k_range));
    let by_range = size.map_or(0.0, |size| run.cell_after(span.from) / size);
    let by_count = (demand.least + 1) as f64 / (count as f64).max(0.5);
    let finding = format!("{found}, and needs {}: with fewer the material seems too tough", demand.least);
    checks.need_cells(finding, FinerCells { near: span.from, factor: by_count.max(by_range) });
}

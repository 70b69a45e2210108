//! Fills in the summary of a check or of a run.

use cohesive::{Plan, State};

use super::tables::columns;
use super::words;
use crate::case::keys;
use crate::case::warning::{Change, Warning};
use crate::run::cycles::Cycles;
use crate::run::evidence::Evidence;
use crate::run::record::Record;
use crate::run::summary::{CheckSummary, CycleSummary, JumpSummary, Resolution, RunSummary, Sizes};
use crate::run::verdict::Verdict;
use crate::run::{Job, Summary, comparison, rule};

pub(crate) fn sizes(job: &Job) -> Sizes {
    let specimen = job.problem.specimen();
    let has_mesh = specimen.grid().is_some() || specimen.mesh().is_some();
    let grid = job.case.body.grid().filter(|_| has_mesh).map(|grid| grid.cells());
    let grid_cells = grid.map(|[x, y]| x as u64 * y as u64);
    let grid_vertices = grid.map(|[x, y]| (x as u64 + 1) * (y as u64 + 1));
    Sizes {
        grid,
        cells: grid_cells.or(specimen.mesh().map(|mesh| mesh.cells().len() as u64)),
        vertices: grid_vertices.or(specimen.mesh().map(|mesh| mesh.vertices().len() as u64)),
        path_vertices: has_mesh.then_some(specimen.path().len()),
        steps: job.case.steps().count(),
    }
}

/// What is known of a case before it is run.
pub(crate) fn of_check(job: &Job, plan: &Plan) -> Summary {
    let warnings = job.warnings(Some(plan));
    let content = CheckSummary {
        method: plan.method().to_string(),
        reason: plan.reason().to_owned(),
        understood: words::account(job).lines().map(str::to_owned).collect(),
        sizes: sizes(job),
        memory_bytes: plan.memory() + job.case.history_bytes(),
        warnings: warnings.iter().map(Warning::to_string).collect(),
        suggestions: suggestions(&warnings),
    };
    Summary::new("check", true, &content, words::of_check(job, &content))
}

pub(crate) fn of_run(job: &Job, record: &Record) -> Summary {
    let case = &job.case;
    let plan = record.plan.as_ref();
    let run = Evidence { job, record };
    let verdict = Verdict::new(&run);
    let row =
        |state: &State| columns(job).into_iter().map(|(name, read)| (name.to_owned(), read(state).into())).collect();
    let content = RunSummary {
        method: plan.map(|plan| plan.method().to_string()),
        reason: plan.map(|plan| plan.reason().to_owned()),
        continuous: case.steps().is_continuous(),
        understood: words::account(job).lines().map(str::to_owned).collect(),
        units: case.units.symbols(),
        sizes: sizes(job),
        jumps: jumps(&run),
        widest_zone: record.widest_zone(),
        peak_force: record.peak_force(),
        misfit: comparison::misfit(job, record),
        k_c: run.critical_intensity(),
        onset: rule::of(case).onset(&run),
        last_row: record.states.last().map(row),
        failed_at: record.failed_at,
        growth: keys::GROWTH.form.word_for(&case.growth).to_owned(),
        cycles: record.counted().map(|counted| cycles(&run, counted)),
        signal: record.signal.clone(),
        resolution: resolution(&run, &verdict),
        warnings: verdict.warnings.iter().map(Warning::to_string).chain(comparison::warning(job, record)).collect(),
        suggestions: suggestions(&verdict.warnings),
        outputs: job.outputs.iter().map(|output| output.name().to_owned()).collect(),
        fingerprint: case.fingerprint(),
        functions_not_stored: case.functions().into_iter().map(str::to_owned).collect(),
    };
    let summary = Summary::new("run", record.is_complete(case), &content, words::of_run(&run, &content));
    Summary { run: Some(Box::new(content)), ..summary }
}

fn jumps(run: &Evidence<'_>) -> JumpSummary {
    let lengths: Vec<f64> = rule::real_jumps(run).map(|jump| jump.after().tip() - jump.before().tip()).collect();
    JumpSummary {
        count: lengths.len(),
        first_time: rule::real_jumps(run).next().map(|jump| jump.time()),
        last_time: rule::real_jumps(run).last().map(|jump| jump.time()),
        mean_length: (!lengths.is_empty()).then(|| lengths.iter().sum::<f64>() / lengths.len() as f64),
        longest: lengths.iter().copied().reduce(f64::max),
    }
}

fn cycles(run: &Evidence<'_>, cycles: &Cycles) -> CycleSummary {
    let rates: Vec<f64> = cycles.rows().into_iter().map(|(_, rate)| rate).filter(|rate| rate.is_finite()).collect();
    CycleSummary {
        count: cycles.count(),
        life: run.record.life(run.path_end()),
        first_rate: rates.first().copied(),
        last_rate: rates.last().copied(),
        arrested_at: run.record.arrested_at,
        reached_until_crack: run.record.has_reached_its_crack(run.case()),
        gate: cycles.gate(),
        passed_over: cycles.passed_over(),
    }
}

fn suggestions(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().flat_map(Warning::changes).map(Change::setting).collect()
}

fn resolution(run: &Evidence<'_>, verdict: &Verdict) -> Resolution {
    let record = run.record;
    let changes = || verdict.warnings.iter().flat_map(Warning::changes);
    Resolution {
        resolved: verdict.is_resolved,
        verdict: verdict.words.clone(),
        brittle_limit: run.job.neglected_zone.is_some(),
        zone_cells: verdict.checks.zone_cells,
        consecutive_jumps: verdict.checks.consecutive_jumps,
        suggested_cells: changes()
            .find_map(|change| if let Change::Cells(cells) = change { Some(*cells) } else { None }),
        suggested_steps: changes()
            .find_map(|change| if let Change::Steps(steps) = change { Some(*steps) } else { None }),
        energy_residual: record.energy_residual(),
        error_estimate: record.error_estimate,
    }
}

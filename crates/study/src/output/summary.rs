//! `summary.json`.

use cohesive::{Growth, Plan, Problem, Specimen, State};
use serde_json::{Map, Value, json};

use super::tables::columns;
use super::words;
use crate::case::Case;
use crate::run::record::Record;
use crate::run::resolution::Resolution;
use crate::run::{Job, Summary};

/// The version of the results' format. Every later release reads all earlier ones.
pub(crate) const FORMAT: u64 = 1;

/// A summary of some kind, with what they all start with.
pub(crate) fn header(kind: &str, complete: bool, content: Value) -> Value {
    let version = env!("CARGO_PKG_VERSION");
    let mut summary =
        json!({"format": FORMAT, "program": "jerky", "version": version, "kind": kind, "complete": complete});
    content.as_object().into_iter().flatten().for_each(|(key, value)| summary[key] = value.clone());
    summary
}

/// With no mesh, all but the steps are null.
pub(crate) fn sizes(case: &Case, specimen: &Specimen) -> Value {
    let grid = case
        .body
        .grid()
        .filter(|_| specimen.grid().is_some() || specimen.mesh().is_some())
        .map(|grid| grid.cells().map(|count| count as u64));
    let listed = specimen.mesh().map(|mesh| [mesh.cells().len() as u64, mesh.vertices().len() as u64]);
    let counts = grid.map(|[x, y]| [x * y, (x + 1) * (y + 1)]).or(listed);
    json!({
        "grid": grid,
        "cells": counts.map(|counts| counts[0]),
        "vertices": counts.map(|counts| counts[1]),
        "path_vertices": counts.map(|_| specimen.path().len()),
        "steps": case.steps().count(),
    })
}

pub(crate) fn size_in_words(case: &Case, sizes: &Value) -> String {
    let mesh = match (&sizes["grid"], &sizes["cells"]) {
        (Value::Array(grid), _) => format!("{} × {} cells", grid[0], grid[1]),
        (_, Value::Null) => "no mesh".to_owned(),
        (_, cells) => format!("{cells} cells"),
    };
    format!(
        "{mesh}, {} {}",
        sizes["steps"],
        if case.steps().is_continuous() { "samples of continuous time" } else { "steps" }
    )
}

/// What was understood, a line for each part.
pub(crate) fn account_in_words(case: &Case, specimen: &Specimen) -> String {
    case.account(specimen).into_iter().map(|(heading, words)| format!("{heading:<9} {words}\n")).collect()
}

/// What is known of a case before it is run.
pub(crate) fn of_check(case: &Case, problem: &Problem, plan: &Plan) -> Summary {
    let specimen = problem.specimen();
    let (sizes, account) = (sizes(case, specimen), account_in_words(case, specimen));
    let (method, reason, memory) = (plan.method().to_string(), plan.reason(), plan.memory() + case.history_bytes());
    let vertices = sizes["vertices"]
        .as_u64()
        .map(|count| format!("; {count} vertices, {} on the crack path", sizes["path_vertices"]));
    let words = format!(
        "The case is valid.\n{account}method    {method}: {reason}\nsize      {}{}\nmemory    about {} MB\n",
        size_in_words(case, &sizes),
        vertices.unwrap_or_default(),
        memory.div_ceil(1_000_000)
    );
    let content = json!({
        "method": method,
        "reason": reason,
        "understood": account.lines().collect::<Vec<_>>(),
        "sizes": sizes,
        "memory_bytes": memory,
        "warnings": case.warnings(problem, Some(plan)),
    });
    Summary { json: header("check", true, content), words }
}

pub(crate) fn of_run(job: &Job, record: &Record) -> Summary {
    let (case, specimen, plan) = (&job.case, job.problem.specimen(), record.plan.as_ref());
    let resolution = Resolution::new(case, &job.problem, record);
    let lengths: Vec<f64> = record.jumps().map(|jump| jump.after().tip() - jump.before().tip()).collect();
    let last = |state: &State| {
        columns(job)
            .into_iter()
            .map(|(name, read)| (name.to_owned(), read(state).into()))
            .collect::<Map<String, Value>>()
    };
    let cycles = record.fatigue().map(|cycles| {
        let rates: Vec<f64> = cycles.rows().into_iter().map(|(_, rate)| rate).filter(|rate| rate.is_finite()).collect();
        let life = record.life(specimen.path()[specimen.path().len() - 1]);
        json!({"count": cycles.count(), "life": life, "first_rate": rates.first(), "last_rate": rates.last()})
    });
    let mut content = json!({
        "method": plan.map(|plan| plan.method().to_string()),
        "reason": plan.map(Plan::reason),
        "continuous": case.steps().is_continuous(),
        "understood": account_in_words(case, specimen).lines().collect::<Vec<_>>(),
        "sizes": sizes(case, specimen),
        "jumps": {
            "count": lengths.len(),
            "first_time": record.jumps().next().map(|jump| jump.time()),
            "last_time": record.jumps().last().map(|jump| jump.time()),
            "mean_length": (!lengths.is_empty()).then(|| lengths.iter().sum::<f64>() / lengths.len() as f64),
            "longest": lengths.iter().copied().reduce(f64::max),
        },
        "widest_zone": record.widest_zone(),
        "peak_force": record.peak_force(),
        "final": record.states.last().map(last),
        "failed_at": record.failed_at,
        "growth": if case.growth == Growth::Work { "work" } else { "energy" },
        "cycles": cycles,
        "signal": record.signal,
        "resolution": {
            "resolved": resolution.warnings.is_empty(),
            "verdict": resolution.verdict,
            "zone_cells": resolution.zone_cells,
            "consecutive_jumps": resolution.consecutive_jumps,
            "suggested_cells": resolution.suggested_cells,
            "suggested_steps": resolution.suggested_steps,
            "energy_residual": record.energy_residual(),
            "error_estimate": record.error_estimate,
        },
        "warnings": ([case.warnings(&job.problem, plan), resolution.warnings].concat()),
        "outputs": job.outputs.iter().map(|output| output.name()).collect::<Vec<_>>(),
        "fingerprint": case.fingerprint(),
    });
    if !case.functions().is_empty() {
        content["functions_not_stored"] = case.functions().into();
    }
    Summary {
        words: words::of_run(record, &content),
        json: header("run", record.seen > case.steps().count() || record.failed_at.is_some(), content),
    }
}

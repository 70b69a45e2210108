//! The errors of a case at finer and finer resolutions, and their orders.

use std::sync::Arc;

use cohesive::{Growth, Jump, Method, State};
use serde_json::{Map, Value, json};

use super::record::Record;
use super::runner::{Runner, Store};
use super::{Job, Output, Run};
use crate::Error;
use crate::case::{Case, Shared};

/// Each error's name in the files, and in words.
pub(crate) const ERRORS: [(&str, &str); 4] =
    [("first_time", "first time"), ("time", "times"), ("position", "positions"), ("energy", "energies")];

/// What is extrapolated under growth by work, and its place in a run's summary.
pub(crate) const LIMITS: [(&str, &str); 3] =
    [("peak_force", "/peak_force"), ("life", "/cycles/life"), ("s", "/final/s")];

/// Runs the levels, and gives the content of their summary.
pub(crate) fn converge(
    given: &Case,
    levels: u8,
    outputs: &[Output],
    mut shared: Shared,
    runner: &Runner,
    store: &Arc<dyn Store>,
) -> Result<Value, Error> {
    if !(2..=16).contains(&levels) {
        return Err(Error::at("levels", "there must be from 2 to 16"));
    }
    let coarsest = if given.method == Method::Exact { given.by_method(Method::Auto) } else { given.clone() };
    let cases = (0..levels).map(|level| coarsest.refined(level)).collect::<Result<Vec<Case>, Error>>()?;
    // What the finest level would refuse is refused before any is run.
    let finest = &cases[cases.len() - 1];
    shared.problem(finest)?.plan(finest.steps()).map_err(|error| finest.explain(error))?;
    let exact = given.by_method(Method::Exact);
    let has_exact = shared
        .problem(&exact)
        .is_ok_and(|problem| problem.plan(exact.steps()).is_ok_and(|plan| plan.warning().is_none()));

    let named = (1..).zip(&cases).map(|(level, case)| (format!("level-{level}"), case));
    let named: Vec<(String, &Case)> = named.chain(has_exact.then(|| ("exact".to_owned(), &exact))).collect();
    named.iter().try_for_each(|(name, case)| store.admit(name, case, outputs))?;
    runner.observer.expect(named.iter().map(|(_, case)| case.steps().count() + 1).sum());
    let mut runs = Vec::new();
    for (name, case) in named {
        shared.keep_only(case);
        let job = Job { case: case.clone(), problem: shared.problem(case)?, outputs: outputs.to_vec(), name };
        runs.push(runner.run_one(job, store)?);
    }

    let reference = &runs[runs.len() - 1].record;
    let errors: Vec<[Option<f64>; 4]> =
        runs[..runs.len() - 1].iter().map(|run| errors(&run.record, reference)).collect();
    let rows: Vec<Value> =
        runs[..cases.len()].iter().enumerate().map(|(level, run)| row(level, run, &errors)).collect();
    let orders: Map<String, Value> =
        (0..4).map(|i| (ERRORS[i].0.to_owned(), fitted_order(&errors, i).into())).collect();
    let mut content = json!({
        "reference": if has_exact { "exact" } else { "finest level" },
        "reference_jumps": reference.jumps().count(),
        "fitted_orders": orders,
        "levels": rows,
        "warnings": runs[0].job.case.doubts(&runs[0].job.problem),
    });
    if given.growth == Growth::Work {
        for (name, place) in LIMITS {
            let values: Vec<Option<f64>> = runs.iter().map(|run| run.summary.json.pointer(place)?.as_f64()).collect();
            values.iter().enumerate().for_each(|(level, value)| content["levels"][level][name] = (*value).into());
            (content["extrapolated"][name], content["observed_orders"][name]) =
                (extrapolated(&values).into(), observed_order(&values).into());
        }
    }
    Ok(content)
}

/// The limit of values whose error is of first order, from the last two.
fn extrapolated(values: &[Option<f64>]) -> Option<f64> {
    let &[.., Some(coarse), Some(fine)] = values else { return None };
    Some(2.0 * fine - coarse)
}

/// The order that the last three values show.
fn observed_order(values: &[Option<f64>]) -> Option<f64> {
    let &[.., Some(a), Some(b), Some(c)] = values else { return None };
    Some(((a - b) / (b - c)).log2()).filter(|order| order.is_finite() && (b - c).abs() > 1e-9 * c.abs())
}

/// The error of the first jump's time; the mean errors of the times and positions, from each jump of the reference to
/// the nearest in time; and the error of the final energies, relative to their sum.
fn errors(run: &Record, reference: &Record) -> [Option<f64>; 4] {
    let (ours, theirs): (Vec<&Jump>, Vec<&Jump>) = (run.jumps().collect(), reference.jumps().collect());
    let nearest = |jump: &Jump| {
        let later = ours.partition_point(|own| own.time() < jump.time());
        let neighbours = ours[later.saturating_sub(1)..].iter().take(2);
        neighbours.min_by(|a, b| (a.time() - jump.time()).abs().total_cmp(&(b.time() - jump.time()).abs()))
    };
    let mean = |read: fn(&Jump) -> f64| {
        let sum: Option<f64> = theirs.iter().map(|jump| Some((read(nearest(jump)?) - read(jump)).abs())).sum();
        Some(sum? / theirs.len() as f64).filter(|mean| mean.is_finite())
    };
    let first = ours.first().zip(theirs.first()).map(|(a, b)| (a.time() - b.time()).abs());
    let energy = run.states.last().zip(reference.states.last()).map(|(a, b)| {
        let energies = [State::elastic, State::plastic, State::fracture];
        let total: f64 = energies.iter().map(|read| read(b)).sum();
        energies.iter().map(|read| (read(a) - read(b)).abs()).sum::<f64>() / total.max(f64::MIN_POSITIVE)
    });
    [first, mean(Jump::time), mean(|jump| jump.after().tip()), energy]
}

fn row(level: usize, run: &Run, errors: &[[Option<f64>; 4]]) -> Value {
    let (summary, sizes) = (&run.summary.json, &run.summary.json["sizes"]);
    let path_cells = sizes["path_vertices"].as_u64().map(|vertices| vertices - 1);
    let mut row = json!({"level": level + 1, "path_cells": path_cells, "steps": sizes["steps"], "jumps": summary["jumps"]["count"]});
    for (i, (name, _)) in ERRORS.into_iter().enumerate() {
        row[format!("{name}_error")] = errors.get(level).and_then(|errors| errors[i]).into();
        row[format!("{name}_order")] =
            errors.get(level.saturating_sub(1)..=level).and_then(|pair| fitted_order(pair, i)).into();
    }
    row
}

/// The slope of the least-squares line through the logarithms of one error.
fn fitted_order(errors: &[[Option<f64>; 4]], which: usize) -> Option<f64> {
    let logarithm = |(level, errors): (u32, &[Option<f64>; 4])| {
        Some([f64::from(level), -errors[which].filter(|&error| error > 0.0)?.log2()])
    };
    let points: Vec<[f64; 2]> = (0..).zip(errors).filter_map(logarithm).collect();
    let middle = points.iter().map(|[level, _]| level).sum::<f64>() / points.len() as f64;
    let moment = |axis: usize| points.iter().map(|point| (point[0] - middle) * point[axis]).sum::<f64>();
    (points.len() > 1).then(|| moment(1) / moment(0) + 0.0)
}

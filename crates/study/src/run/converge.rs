//! `jerky converge`: the errors of a case at finer and finer resolutions, and their orders.

use cohesive::{Jump, Method, State};
use serde_json::{Value, json};

use crate::args::Run;
use crate::figure::plot::{Plot, Style};
use crate::figure::svg::{GREY, PALETTE, sheet};
use crate::folder::Staging;
use crate::record::Record;
use crate::runner::{Finished, Job, Runner};
use crate::terminal::{cell, columns};
use crate::{Case, Error, folder, output};

/// Each error's name in the files, and in words.
const ERRORS: [(&str, &str); 4] =
    [("first_time", "first time"), ("time", "times"), ("position", "positions"), ("energy", "energies")];

pub(super) fn converge(options: &Run, levels: u8, runner: &Runner) -> Result<(), Error> {
    let (draft, mut shared) = (options.common.draft()?, options.common.shared());
    let (place, given) = (options.folder(&draft, "-converge"), Case::new(draft, &mut shared)?);
    let coarsest = if given.method == Method::Exact { given.by_method(Method::Auto) } else { given.clone() };
    folder::check(
        &place,
        "converge",
        &[output::names(&given, &[]), vec!["converge.csv".into(), "converge.svg".into()]].concat(),
    )?;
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
    named
        .iter()
        .try_for_each(|(name, case)| folder::check(&place.join(name), "run", &output::names(case, &options.write)))?;
    runner.terminal.expect(named.iter().map(|(_, case)| case.steps().count() + 1).sum());
    let mut runs = Vec::new();
    for (name, case) in named {
        shared.keep_only(case);
        let (problem, outputs) = (shared.problem(case)?, options.write.clone());
        runs.push(runner.run_one(Job { case: case.clone(), problem, outputs, folder: Some(place.join(name)) })?);
    }

    let reference = &runs[runs.len() - 1].record;
    let errors: Vec<[Option<f64>; 4]> =
        runs[..runs.len() - 1].iter().map(|run| errors(&run.record, reference)).collect();
    let rows: Vec<Value> =
        runs[..cases.len()].iter().enumerate().map(|(level, run)| row(level, run, &errors)).collect();
    let orders: serde_json::Map<String, Value> =
        (0..4).map(|i| (ERRORS[i].0.to_owned(), fitted_order(&errors, i).into())).collect();
    let (against, count) = (if has_exact { "exact" } else { "finest level" }, reference.jumps().count());
    let content = json!({"reference": against, "reference_jumps": count, "fitted_orders": orders, "levels": rows});

    let mut staging = Staging::new(&place)?;
    output::write_case(&mut staging, &given)?;
    staging.write("converge.csv", output::tables::objects(&rows).map_err(|cause| Error::writing(&place, cause))?)?;
    staging.write("converge.svg", figure(&rows, count, against))?;
    let summary = staging.commit(output::header("converge", true, content))?;

    let mut words = format!(
        "Errors against the {}, which has {count} jumps, with their orders:\n",
        if has_exact { "exact solution" } else { against }
    );
    words += &table(&rows, &summary["fitted_orders"]);
    runner.terminal.conclude(&format!("{words}The results are in {}\n", place.display()), &summary)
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

fn row(level: usize, run: &Finished, errors: &[[Option<f64>; 4]]) -> Value {
    let (summary, sizes) = (&run.summary, &run.summary["sizes"]);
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

fn table(rows: &[Value], fitted: &Value) -> String {
    let order = |value: &Value| {
        value.as_f64().map_or_else(String::new, |order| format!("{:.2}", (100.0 * order).round() / 100.0 + 0.0))
    };
    let error = |value: &Value| {
        value.as_f64().filter(|&error| error > 0.0).map_or_else(|| cell(value), |error| format!("{error:.2e}"))
    };
    let line = |row: &Value| {
        let errors = ERRORS
            .iter()
            .flat_map(|(name, _)| [error(&row[format!("{name}_error")]), order(&row[format!("{name}_order")])]);
        ["path_cells", "steps", "jumps"].map(|key| cell(&row[key])).into_iter().chain(errors).collect()
    };
    let overall = ["fitted", "", ""]
        .map(str::to_owned)
        .into_iter()
        .chain(ERRORS.iter().flat_map(|(name, _)| [String::new(), order(&fitted[name])]));
    let header: Vec<&str> = ["path cells", "steps", "jumps"]
        .into_iter()
        .chain(ERRORS.iter().flat_map(|(_, words)| [*words, "order"]))
        .collect();
    columns(&header, rows.iter().map(line).chain([overall.collect()]).collect(), usize::MAX)
}

fn figure(rows: &[Value], reference_jumps: usize, against: &str) -> String {
    let series = |key: &str| {
        rows.iter().filter_map(|row| Some([row["path_cells"].as_f64()?, row[key].as_f64()?])).collect::<Vec<_>>()
    };
    let level = series("jumps").into_iter().map(|[cells, _]| [cells, reference_jumps as f64]);
    let counts = Plot::new("cells along the path", "jumps").logarithmic([true, false]).covering([f64::NAN, 0.0]);
    let counts = counts.with(against, Style::Dashed(GREY), level).with("", Style::Dots(PALETTE[0]), series("jumps"));
    let mut errors = Plot::new("cells along the path", "error").logarithmic([true; 2]);
    for ((name, words), colour) in ERRORS.into_iter().zip(PALETTE) {
        errors = errors.with(words, Style::Dots(colour), series(&format!("{name}_error")));
    }
    sheet(&[counts.draw(), errors.draw()], 2)
}

//! The table, the figure and the summary of a study of convergence.

use serde_json::Value;

use super::summary::header;
use super::words::columns;
use super::{Files, tables, write_case};
use crate::case::Case;
use crate::run::Summary;
use crate::run::converge::{ERRORS, LIMITS};
use crate::text::{brief, cell};
use crate::{Error, figure};

pub(crate) const FILES: [&str; 2] = ["converge.csv", "converge.svg"];

fn levels(content: &Value) -> &[Value] {
    content["levels"].as_array().map_or(&[], Vec::as_slice)
}

pub(crate) fn summary(content: Value) -> Summary {
    if content["extrapolated"].is_object() {
        return Summary { words: limits(&content), json: header("converge", true, content) };
    }
    let against = if content["reference"] == "exact" { "exact solution" } else { "finest level" };
    let title =
        format!("Errors against the {against}, which has {} jumps, with their orders:\n", content["reference_jumps"]);
    Summary {
        words: title + &table(levels(&content), &content["fitted_orders"]),
        json: header("converge", true, content),
    }
}

/// The table of growth by work, whose steady advance has no jumps to compare.
fn limits(content: &Value) -> String {
    let line = |first: [String; 2], values: &Value, digits: usize| {
        let value = |(name, _): (&str, &str)| {
            values[name].as_f64().map_or_else(|| cell(&Value::Null), |value| brief(value, digits))
        };
        first.into_iter().chain(LIMITS.map(value)).collect()
    };
    let mut rows: Vec<Vec<String>> =
        levels(content).iter().map(|row| line(["path_cells", "steps"].map(|key| cell(&row[key])), row, 6)).collect();
    rows.push(line(["extrapolated", ""].map(str::to_owned), &content["extrapolated"], 6));
    rows.push(line(["order seen", ""].map(str::to_owned), &content["observed_orders"], 2));
    let table = columns(&["path cells", "steps", "peak force", "life", "last tip"], rows, usize::MAX);
    format!("Each level, and the limit if the error is of first order in the cell:\n{table}")
}

pub(crate) fn write(files: &mut dyn Files, case: &Case, summary: &Value) -> Result<(), Error> {
    write_case(files, case)?;
    files.stream(FILES[0], &mut |file| tables::objects(file, levels(summary)))?;
    files.write(FILES[1], figure::converge::draw(levels(summary), summary).as_bytes())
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

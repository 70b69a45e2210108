//! The table, the figure and the summary of a study of convergence.

use serde_json::{Value, json};

use super::words::{columns, units_of_table};
use super::{Files, tables, write_case};
use crate::case::Case;
use crate::run::Summary;
use crate::run::converge::{Convergence, Level, Limits, Outcomes, Reference};
use crate::text::brief;
use crate::{Error, figure};

pub(crate) const FILES: [&str; 2] = ["converge.csv", "converge.svg"];
const NO_VALUE: &str = "–";

pub(crate) fn summary(case: &Case, content: &Convergence) -> Summary {
    let words = content.limits.as_ref().map_or_else(
        || errors(content),
        |limits| outcomes(&content.levels, limits) + &units_of_table(&case.units).unwrap_or_default(),
    );
    Summary::new("converge", true, content, words)
}

pub(crate) fn write(files: &mut dyn Files, case: &Case, content: &Convergence) -> Result<(), Error> {
    write_case(files, case)?;
    let rows: Vec<Value> = content.levels.iter().map(|level| json!(level)).collect();
    files.stream(FILES[0], &mut |file| tables::objects(file, &rows))?;
    files.write(FILES[1], figure::converge::draw(content, &case.units).as_bytes())
}

/// The cells on the path and the steps, with which a level's line starts.
fn sizes(level: &Level) -> Vec<String> {
    vec![level.path_cells.map_or_else(|| NO_VALUE.to_owned(), |cells| cells.to_string()), level.steps.to_string()]
}

/// The table of a crack that grows steadily, and so has no jumps to compare.
fn outcomes(levels: &[Level], limits: &Limits) -> String {
    let line = |mut cells: Vec<String>, outcomes: &Outcomes, digits: usize| {
        let shown = |value: Option<f64>| value.map_or_else(|| NO_VALUE.to_owned(), |value| brief(value, digits));
        cells.extend(outcomes.named().map(|(_, value)| shown(value)));
        cells
    };
    let mut rows: Vec<Vec<String>> =
        levels.iter().filter_map(|level| Some(line(sizes(level), level.outcomes.as_ref()?, 6))).collect();
    rows.push(line(vec!["extrapolated".to_owned(), String::new()], &limits.extrapolated, 6));
    rows.push(line(vec!["order seen".to_owned(), String::new()], &limits.observed_orders, 2));
    rows.push(line(vec!["order taken".to_owned(), String::new()], &limits.assumed_orders, 2));
    let mut header = vec!["path cells", "steps"];
    header.extend(limits.extrapolated.named().map(|(name, _)| name));
    let table = columns(&header, rows, usize::MAX);
    format!("Each level, and the limit if the error falls with the cell at the order taken:\n{table}")
}

/// The table of a crack that jumps.
fn errors(content: &Convergence) -> String {
    let order_shown = |order: Option<f64>| {
        order.map_or_else(String::new, |order| format!("{:.2}", (100.0 * order).round() / 100.0 + 0.0))
    };
    let error_shown = |error: Option<f64>| match error {
        Some(error) if error > 0.0 => format!("{error:.2e}"),
        Some(_) => "0".to_owned(),
        None => NO_VALUE.to_owned(),
    };
    let line = |level: &Level| {
        let mut cells = sizes(level);
        cells.push(level.jumps.to_string());
        for ((_, error), (_, order)) in level.errors.named().into_iter().zip(level.orders.named()) {
            cells.extend([error_shown(error), order_shown(order)]);
        }
        cells
    };
    let mut header = vec!["path cells", "steps", "jumps"];
    let mut fitted = vec!["fitted".to_owned(), String::new(), String::new()];
    for (name, order) in content.fitted_orders.named() {
        header.extend([name, "order"]);
        fitted.extend([String::new(), order_shown(order)]);
    }
    let table = columns(&header, content.levels.iter().map(line).chain([fitted]).collect(), usize::MAX);
    let against = match content.reference {
        Reference::Exact => "exact solution",
        Reference::FinestLevel => "finest level",
    };
    format!("Errors against the {against}, which has {} jumps, with their orders:\n{table}", content.reference_jumps)
}

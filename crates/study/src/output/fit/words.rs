//! What the terminal and the report say of a fit.

use crate::case::Case;
use crate::case::units::Dimension;
use crate::output::words::{columns, percent};
use crate::run::Run;
use crate::run::fit::Outcome;
use crate::run::fit::estimate::Estimate;
use crate::run::fit::unknowns::Role;
use crate::text::counted;

/// A line for each record, as it was understood.
pub(crate) fn account(cases: &[&Case]) -> String {
    let line = |case: &&Case| Some(format!("The record of {} is {}.\n", case.name(), case.measured.as_ref()?.account));
    cases.iter().filter_map(line).collect()
}

/// A header, and rows of text.
pub(super) struct Table {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    fn in_columns(self) -> String {
        columns(&self.header.iter().map(String::as_str).collect::<Vec<_>>(), self.rows, usize::MAX)
    }
}

pub(super) fn headline(outcome: &Outcome, runs: &[Run]) -> String {
    let own = |run: &Run| Some(format!("{} for {}", percent(run.summary.run.as_ref()?.misfit?), run.job.case.name()));
    let each = match runs {
        [_, _, ..] => format!(" ({})", runs.iter().filter_map(own).collect::<Vec<_>>().join(", ")),
        _ => String::new(),
    };
    format!("After {} the misfit is {} of the peak{each}.", counted(outcome.runs, "run"), percent(outcome.misfit))
}

pub(super) fn values(outcome: &Outcome, case: &Case) -> Table {
    let row = |Estimate { quantity, error, .. }: &Estimate| {
        let show = |value: f64, digits: usize| case.units.show(value, quantity.dimension, digits);
        let name = match quantity.role {
            Role::Traction(opening) => format!("traction at {}", case.units.show(opening, Dimension::LENGTH, 3)),
            _ => quantity.name.clone(),
        };
        vec![name, show(quantity.value, 4), error.map_or_else(|| "unknown".to_owned(), |error| show(error, 2))]
    };
    Table {
        header: ["", "value", "error"].map(str::to_owned).to_vec(),
        rows: outcome.estimates.iter().map(row).collect(),
    }
}

/// The lower triangle of the correlations, if there are any. Those of a free law's points are left to the summary.
pub(super) fn correlations(outcome: &Outcome) -> Option<Table> {
    let is_shown = |(_, estimate): &(usize, &Estimate)| {
        !matches!(estimate.quantity.role, Role::Traction(_)) && estimate.error.is_some()
    };
    let shown: Vec<(usize, &Estimate)> = outcome.estimates.iter().enumerate().filter(is_shown).collect();
    let name = |estimate: &Estimate| estimate.quantity.name.trim_start_matches("material.").to_owned();
    let (_, earlier) = shown.split_last().filter(|(_, earlier)| !earlier.is_empty())?;
    let row = |&(own, estimate): &(usize, &Estimate)| {
        let cell = |&(other, _): &(usize, &Estimate)| {
            estimate.correlations[other].filter(|_| other < own).map_or_else(String::new, |value| format!("{value:.2}"))
        };
        [name(estimate)].into_iter().chain(earlier.iter().map(cell)).collect()
    };
    Some(Table {
        header: [String::new()].into_iter().chain(earlier.iter().map(|(_, estimate)| name(estimate))).collect(),
        rows: shown[1..].iter().map(row).collect(),
    })
}

/// What the errors mean, and what a free law assumes.
pub(super) fn caveats(outcome: &Outcome, case: &Case) -> Vec<String> {
    let errors = "Two errors to either side of a value are about its 95% interval, if the model has the right form.";
    let mut caveats = vec![errors.to_owned()];
    let is_free = outcome.estimates.iter().any(|estimate| estimate.quantity.role == Role::Strength);
    if let Some([.., [_, traction], [end, _]]) = outcome.law().as_deref()
        && is_free
        && *traction > 0.0
    {
        let end = case.units.show(*end, Dimension::LENGTH, 3);
        caveats.push(format!("The law is closed with no traction at {end}; the record knows nothing of that tail."));
    }
    caveats
}

pub(super) fn words(outcome: &Outcome, runs: &[Run]) -> String {
    let Some(case) = outcome.cases.first() else { return String::new() };
    let correlations = correlations(outcome).map(|table| format!("Their correlations:\n{}", table.in_columns()));
    format!(
        "{}\n{}{}{}\n",
        headline(outcome, runs),
        values(outcome, case).in_columns(),
        correlations.unwrap_or_default(),
        caveats(outcome, case).join("\n")
    )
}

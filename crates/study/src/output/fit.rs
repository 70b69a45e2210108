//! The summary, the words and the files of a fit.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::words::columns;
use super::{Files, write_run};
use crate::Error;
use crate::case::units::{Dimension, Symbols};
use crate::case::{Case, keys};
use crate::run::fit::estimate::Estimate;
use crate::run::fit::specimen::law;
use crate::run::fit::unknowns::Role;
use crate::run::fit::{Fit, Outcome};
use crate::run::{Output, Run, Summary};
use crate::text::{brief, counted};

const LAW: &str = "law.csv";
const REPORT: &str = "report.html";
/// The report of the fitted case's run, in a folder where the fit has its own.
const RUN_REPORT: &str = "run.html";

#[derive(Serialize)]
struct FitSummary<'a> {
    units: Option<Symbols>,
    misfit: f64,
    runs: usize,
    converged: bool,
    /// The `value` and the `error` of each free key, as it was typed.
    parameters: Map<String, Value>,
    law: Option<LawSummary>,
    correlations: Correlations<'a>,
    cases: Vec<CaseSummary<'a>>,
    signal: Option<&'a str>,
    warnings: &'a [String],
}

/// A softening law. Only a free one has errors of its own.
#[derive(Serialize)]
struct LawSummary {
    points: Vec<[f64; 2]>,
    /// Of the free tractions, which are all but the last.
    errors: Option<Vec<Option<f64>>>,
    strength: Option<Value>,
    fracture_energy: Option<Value>,
}

#[derive(Serialize)]
struct Correlations<'a> {
    names: Vec<&'a str>,
    matrix: Vec<&'a [Option<f64>]>,
}

#[derive(Serialize)]
struct CaseSummary<'a> {
    name: &'a str,
    file: String,
    /// Where its run's files are.
    folder: String,
    /// The summary of that run.
    run: Option<&'a Value>,
}

/// Where one of a fit's cases is in its folder.
struct Place {
    /// Without its ending.
    name: String,
    /// Of its run's files, with a slash. A single case has them beside the fit's.
    folder: String,
}

impl Place {
    fn new(index: usize, count: usize) -> Self {
        if count == 1 {
            return Self { name: "case".to_owned(), folder: String::new() };
        }
        let name = format!("case-{}", index + 1);
        Self { folder: format!("{name}/"), name }
    }

    fn of_file(&self, name: &str) -> String {
        format!("{}{}", self.folder, if name == REPORT && self.folder.is_empty() { RUN_REPORT } else { name })
    }

    fn case_file(&self) -> String {
        format!("{}.toml", self.name)
    }

    /// A single case's file is its run's.
    fn write_case_file(&self, files: &mut dyn Files, case: &Case) -> Result<(), Error> {
        if self.folder.is_empty() {
            return Ok(());
        }
        files.write(&self.case_file(), case.to_toml_above(&self.name).as_bytes())
    }
}

/// Takes a run's files into its place.
struct Placed<'a> {
    files: &'a mut dyn Files,
    place: &'a Place,
}

impl Files for Placed<'_> {
    fn stream(&mut self, name: &str, fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.files.stream(&self.place.of_file(name), fill)
    }
}

/// The files of a fit whose names are known before it.
pub(crate) fn names(cases: &[&Case], outputs: &[Output]) -> Vec<String> {
    let mut names = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let place = Place::new(index, cases.len());
        names.extend(super::names(case, outputs).iter().map(|name| place.of_file(name)));
        names.push(place.case_file());
        names.extend(law(case).map(|_| LAW.to_owned()));
    }
    names
}

/// A fit that was stopped has no runs.
pub(crate) fn summary(outcome: &Outcome, runs: &[Run], signal: Option<&str>) -> Summary {
    let estimates = &outcome.estimates;
    let with_role = |role: Role| estimates.iter().filter(move |estimate| estimate.quantity.role == role);
    let entry = |estimate: &Estimate| json!({"value": estimate.quantity.value, "error": estimate.error});
    let mut parameters: Map<String, Value> =
        with_role(Role::Key).map(|estimate| (estimate.quantity.name.clone(), entry(estimate))).collect();
    let (values, errors): (Vec<f64>, Vec<Option<f64>>) =
        with_role(Role::Kink).map(|part| (part.quantity.value, part.error)).unzip();
    if !values.is_empty() {
        parameters.insert(keys::KINK.name.to_owned(), json!({"value": values, "error": errors}));
    }
    let tractions = estimates.iter().filter(|estimate| matches!(estimate.quantity.role, Role::Traction(_)));
    let law = outcome.cases.first().and_then(law).map(|points| LawSummary {
        points,
        errors: Some(tractions.map(|traction| traction.error).collect::<Vec<_>>()).filter(|errors| !errors.is_empty()),
        strength: with_role(Role::Strength).next().map(entry),
        fracture_energy: with_role(Role::FractureEnergy).next().map(entry),
    });
    let mut cases = Vec::new();
    for (index, case) in outcome.cases.iter().enumerate() {
        let place = Place::new(index, outcome.cases.len());
        let run = runs.get(index).map(|run| run.summary.json());
        cases.push(CaseSummary { name: case.name(), file: place.case_file(), folder: place.folder, run });
    }
    let content = FitSummary {
        units: outcome.cases.first().and_then(|case| case.units.symbols()),
        misfit: outcome.misfit,
        runs: outcome.runs,
        converged: outcome.has_converged,
        parameters,
        law,
        correlations: Correlations {
            names: estimates.iter().map(|estimate| estimate.quantity.name.as_str()).collect(),
            matrix: estimates.iter().map(|estimate| estimate.correlations.as_slice()).collect(),
        },
        cases,
        signal,
        warnings: &outcome.warnings,
    };
    Summary::new("fit", !runs.is_empty(), &content, words(outcome, runs))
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
    let percent = |misfit: f64| format!("{}%", brief(100.0 * misfit, 3));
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
    if let Some([.., [_, traction], [end, _]]) = law(case).as_deref()
        && is_free
        && *traction > 0.0
    {
        let end = case.units.show(*end, Dimension::LENGTH, 3);
        caveats.push(format!("The law is closed with no traction at {end}; the record knows nothing of that tail."));
    }
    caveats
}

fn words(outcome: &Outcome, runs: &[Run]) -> String {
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

/// Writes all of a fit but its summary.
pub(crate) fn write(files: &mut dyn Files, fit: &Fit) -> Result<(), Error> {
    for (index, run) in fit.runs.iter().enumerate() {
        let place = Place::new(index, fit.runs.len());
        write_run(&mut Placed { files, place: &place }, &run.job, &run.record, &run.summary)?;
        place.write_case_file(files, &run.job.case)?;
    }
    write_law(files, &fit.outcome)
}

/// Writes the cases and the law of a fit that was stopped.
pub(crate) fn write_unfinished(files: &mut dyn Files, outcome: &Outcome) -> Result<(), Error> {
    for (index, case) in outcome.cases.iter().enumerate() {
        let place = Place::new(index, outcome.cases.len());
        super::write_case(&mut Placed { files, place: &place }, case)?;
        place.write_case_file(files, case)?;
    }
    write_law(files, outcome)
}

fn write_law(files: &mut dyn Files, outcome: &Outcome) -> Result<(), Error> {
    let Some(points) = outcome.cases.first().and_then(law) else { return Ok(()) };
    files.stream(LAW, &mut |file| super::tables::law(&points).write(file))
}

/// A line for each record, as it was understood.
pub(crate) fn account(cases: &[&Case]) -> String {
    let line = |case: &&Case| Some(format!("Fitting {} to {}.\n", case.name(), case.measured.as_ref()?.account));
    cases.iter().filter_map(line).collect()
}

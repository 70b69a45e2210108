//! The content of a fit's `summary.json`.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::place::Place;
use super::words::words;
use crate::case::keys;
use crate::case::units::Symbols;
use crate::run::fit::Outcome;
use crate::run::fit::estimate::Estimate;
use crate::run::fit::unknowns::Role;
use crate::run::{Run, Summary};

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
    let law = outcome.law().map(|points| LawSummary {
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

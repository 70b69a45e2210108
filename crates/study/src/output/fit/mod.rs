//! The files of a fit.

mod place;
mod report;
mod summary;
mod words;

use super::{Files, write_run};
use crate::Error;
use crate::case::Case;
use crate::run::Output;
use crate::run::fit::specimen::law;
use crate::run::fit::{Fit, Outcome};
use place::{Place, Placed, REPORT};
pub(crate) use summary::summary;
pub(crate) use words::account;

const LAW: &str = "law.csv";
const FIGURE: &str = "figures/fit.svg";

/// The files of a fit whose names are known before it.
pub(crate) fn names(cases: &[&Case], outputs: &[Output]) -> Vec<String> {
    let mut names = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let place = Place::new(index, cases.len());
        names.extend(super::names(case, outputs).iter().map(|name| place.of_file(name)));
        names.push(place.case_file());
        names.extend(law(case).map(|_| LAW.to_owned()));
    }
    names.extend(outputs.contains(&Output::Figures).then(|| FIGURE.to_owned()));
    names.extend(outputs.contains(&Output::Report).then(|| REPORT.to_owned()));
    names
}

/// Writes all of a fit but its summary.
pub(crate) fn write(files: &mut dyn Files, fit: &Fit, outputs: &[Output]) -> Result<(), Error> {
    for (index, run) in fit.runs.iter().enumerate() {
        let place = Place::new(index, fit.runs.len());
        write_run(&mut Placed { files, place: &place }, &run.job, &run.record, &run.summary)?;
        place.write_case_file(files, &run.job.case)?;
    }
    if outputs.contains(&Output::Figures) {
        files.write(FIGURE, fit.figure().as_bytes())?;
    }
    if outputs.contains(&Output::Report) {
        files.write(REPORT, report::html(fit).as_bytes())?;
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
    let Some(points) = outcome.law() else { return Ok(()) };
    files.stream(LAW, &mut |file| super::tables::law(&points).write(file))
}

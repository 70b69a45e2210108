//! The files of a run.

pub(crate) mod page;
mod picture;
mod report;
mod summary;
pub(crate) mod tables;
mod vtk;

use std::path::Path;

use serde_json::Value;

use crate::args::Output;
use crate::figure::svg::sheet;
use crate::figure::{run as figures, specimen};
use crate::folder::Staging;
use crate::record::{Frame, Record};
use crate::runner::Job;
use crate::text::tidy;
use crate::{Case, Error};
pub(crate) use picture::Picture;
pub(crate) use summary::{account_in_words, header, size_in_words, sizes, summary};

/// The files whose names are known before the run.
pub(crate) fn names(case: &Case, outputs: &[Output]) -> Vec<String> {
    let of_output = |output: &Output| -> &[&str] {
        match output {
            Output::Tables => &["history.csv", "jumps.csv"],
            Output::Figures => &[
                "figures/specimen.svg",
                "figures/force.svg",
                "figures/fronts.svg",
                "figures/energies.svg",
                "figures/traces.svg",
                "figures/surfaces.svg",
            ],
            Output::Report => &["report.html"],
            Output::Fields => &["fields.pvd"],
        }
    };
    let inputs = case.inputs.iter().map(|(name, _)| name.as_str());
    outputs.iter().flat_map(of_output).copied().chain(inputs).chain(["case.toml"]).map(str::to_owned).collect()
}

/// Writes the case and the files that it reads, so that the folder can be moved.
pub(crate) fn write_case(staging: &mut Staging, case: &Case) -> Result<(), Error> {
    case.inputs.iter().try_for_each(|(name, input)| staging.write(name, &input.bytes))?;
    staging.write("case.toml", case.to_toml())
}

/// Writes a job's outputs, and gives the summary.
pub(crate) fn save(job: &Job, record: &Record, folder: &Path) -> Result<Value, Error> {
    let (summary, mut staging) = (summary(job, record), Staging::new(folder)?);
    let file_of =
        |frame: &Frame, folder: &str, ending: &str| format!("{folder}/t_{:?}.{ending}", tidy(frame.state.time()));
    write_case(&mut staging, &job.case)?;
    if job.outputs.contains(&Output::Tables) {
        staging.write("history.csv", tables::history(record))?;
        staging.write("jumps.csv", tables::jumps(record))?;
        for frame in &record.frames {
            staging.write(&file_of(frame, "traces", "csv"), tables::trace(&frame.trace))?;
        }
    }
    if job.outputs.contains(&Output::Figures) {
        staging.write("figures/specimen.svg", specimen::draw(job.problem.specimen()))?;
        staging.write("figures/force.svg", sheet(&[figures::force(record).draw()], 1))?;
        staging.write("figures/fronts.svg", sheet(&[figures::fronts(record).draw()], 1))?;
        staging.write("figures/energies.svg", figures::energies(record))?;
        if !record.frames.is_empty() {
            staging.write("figures/traces.svg", figures::traces(&record.frames))?;
            staging.write("figures/surfaces.svg", figures::surfaces(&record.frames))?;
        }
    }
    if job.outputs.contains(&Output::Report) {
        staging.write("report.html", report::html(&job.case, job.problem.specimen(), record, &summary))?;
    }
    if job.outputs.contains(&Output::Fields) {
        let mut files = Vec::new();
        for (frame, field) in record.frames.iter().filter_map(|frame| Some((frame, frame.field.as_ref()?))) {
            let stress = field.stress().map_err(|error| job.case.explain(error))?;
            let name = file_of(frame, "fields", "vtu");
            staging
                .write(&name, vtk::grid(field, &stress).map_err(|cause| Error::writing(&folder.join(&name), cause))?)?;
            files.push((frame.state.time(), name, field));
        }
        staging.write("fields.pvd", vtk::collection(&files))?;
    }
    staging.commit(summary)
}

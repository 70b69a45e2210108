//! The content of the files: tables, summaries, the report and the fields. Nothing here knows where they go.

pub(crate) mod converge;
mod explorer;
pub(crate) mod fit;
mod listing;
mod page;
mod report;
pub(crate) mod summary;
pub(crate) mod sweep;
pub(crate) mod tables;
mod vtk;
pub(crate) mod words;

use std::io::{self, Write};

use crate::case::Case;
use crate::case::body::Source;
use crate::run::evidence::Evidence;
use crate::run::record::{Frame, Record};
use crate::run::{Job, Output, Summary};
use crate::text::tidy;
use crate::{Error, figure};

/// Takes files by their names in a results folder.
pub(crate) trait Files {
    /// Takes a file that need not fit in memory. `fill` is called once.
    fn stream(&mut self, name: &str, fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<(), Error>;

    fn write(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        self.stream(name, &mut |file| file.write_all(bytes))
    }
}

/// The files of a run whose names are known before it.
pub(crate) fn names(case: &Case, outputs: &[Output]) -> Vec<String> {
    let of_output = |output: &Output| match output {
        Output::Tables => {
            let laboratory = tables::has_laboratory(case).then_some("laboratory.csv");
            let equilibrium = tables::has_equilibrium(case).then_some("equilibrium.csv");
            ["history.csv", "jumps.csv"].into_iter().chain(laboratory).chain(equilibrium).map(str::to_owned).collect()
        }
        Output::Figures => ["specimen", "force", "fronts", "energies", "traces"].map(figure_file).to_vec(),
        Output::Report => vec!["report.html".to_owned()],
        Output::Fields => vec!["fields.pvd".to_owned()],
    };
    let inputs = case.inputs.iter().map(|(name, _)| name.clone());
    let mesh = matches!(case.body.source, Source::Graded { .. }).then(|| "mesh.msh".to_owned());
    outputs.iter().flat_map(of_output).chain(inputs).chain(mesh).chain(["case.toml".to_owned()]).collect()
}

fn figure_file(name: &str) -> String {
    format!("figures/{name}.svg")
}

/// Writes the case and the files that it reads, so that the folder can be moved.
fn write_case(files: &mut dyn Files, case: &Case) -> Result<(), Error> {
    case.inputs.iter().try_for_each(|(name, input)| files.write(name, &input.bytes))?;
    files.write("case.toml", case.to_toml().as_bytes())
}

/// A generated mesh as a Gmsh file. Its cells form a physical surface, since Gmsh saves no cells that are in none.
fn mesh_file(mesh: &mesh::Mesh) -> Result<String, Error> {
    let cells = (0..mesh.cells().len()).collect();
    let named = mesh.clone().with_region("body", cells).map_err(|error| Error::Failure(error.to_string()))?;
    Ok(mesh::gmsh::write(&named))
}

/// Writes all of a job's outputs but its summary.
pub(crate) fn write_run(files: &mut dyn Files, job: &Job, record: &Record, summary: &Summary) -> Result<(), Error> {
    let file_of =
        |frame: &Frame, folder: &str, ending: &str| format!("{folder}/t_{:?}.{ending}", tidy(frame.state.time()));
    write_case(files, &job.case)?;
    if let (Source::Graded { .. }, Some(mesh)) = (&job.case.body.source, job.problem.specimen().mesh()) {
        files.write("mesh.msh", mesh_file(mesh)?.as_bytes())?;
    }
    if job.outputs.contains(&Output::Tables) {
        files.stream("history.csv", &mut |file| tables::history(job, record).write(file))?;
        files.stream("jumps.csv", &mut |file| tables::jumps(record).write(file))?;
        if tables::has_equilibrium(&job.case) {
            files.stream("equilibrium.csv", &mut |file| tables::equilibrium(record).write(file))?;
        }
        if tables::has_laboratory(&job.case) {
            files.stream("laboratory.csv", &mut |file| tables::laboratory(record).write(file))?;
        }
        if let Some(cycles) = record.counted() {
            files.stream("cycles.csv", &mut |file| tables::cycles(cycles).write(file))?;
        }
        for frame in &record.frames {
            files.stream(&file_of(frame, "traces", "csv"), &mut |file| tables::trace(&frame.trace).write(file))?;
        }
    }
    let run = Evidence { job, record };
    for figure in figure::run::FIGURES.iter().filter(|_| job.outputs.contains(&Output::Figures)) {
        figure.draw(&run).map_or(Ok(()), |svg| files.write(&figure_file(figure.name), svg.as_bytes()))?;
    }
    if let Some(summary) = summary.run.as_ref().filter(|_| job.outputs.contains(&Output::Report)) {
        files.write("report.html", report::html(&run, summary).as_bytes())?;
    }
    if job.outputs.contains(&Output::Fields) {
        let mut listed = Vec::new();
        for (frame, field) in record.frames.iter().filter_map(|frame| Some((frame, frame.field.as_ref()?))) {
            let name = file_of(frame, "fields", "vtu");
            files.write(&name, vtk::grid(field, &name)?.as_bytes())?;
            listed.push((frame.state.time(), name, field));
        }
        files.write("fields.pvd", vtk::collection(&listed).as_bytes())?;
    }
    Ok(())
}

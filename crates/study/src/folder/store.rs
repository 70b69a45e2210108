//! Where runs go: into a folder, or nowhere.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::staging::Staging;
use super::{check, finished, place_for_incomplete};
use crate::case::Case;
use crate::output::{Files, summary};
use crate::run::record::Record;
use crate::run::runner::Store;
use crate::run::{Job, Output, Run, Summary};
use crate::{Error, output};

struct Folder(PathBuf);
struct Memory;

pub(crate) fn at(folder: Option<&Path>) -> Arc<dyn Store> {
    folder.map_or(Arc::new(Memory), |folder| Arc::new(Folder(folder.to_owned())))
}

/// Puts files in place together with their summary, which then lists them.
pub(crate) fn save(
    folder: &Path,
    summary: Summary,
    write: impl FnOnce(&mut dyn Files, &Summary) -> Result<(), Error>,
) -> Result<Summary, Error> {
    let mut staging = Staging::new(folder)?;
    write(&mut staging, &summary)?;
    Ok(Summary { json: staging.commit(summary.json)?, ..summary })
}

fn save_run(folder: &Path, job: &Job, record: &Record) -> Result<Summary, Error> {
    save(folder, summary::of_run(job, record), |files, summary| output::write_run(files, job, record, summary))
}

impl Run {
    /// Writes the outputs that the run was made with, as if it had been run into this folder.
    pub fn save(&self, folder: &Path) -> Result<Summary, Error> {
        check(folder, "run", &output::names(&self.job.case, &self.job.outputs))?;
        save(folder, self.summary.clone(), |files, summary| output::write_run(files, &self.job, &self.record, summary))
    }
}

impl Folder {
    fn place(&self, name: &str) -> PathBuf {
        if name.is_empty() { self.0.clone() } else { self.0.join(name) }
    }
}

impl Store for Folder {
    fn finished(&self, name: &str, case: &Case, outputs: &[Output]) -> Option<Summary> {
        let summary = Summary::of_stored_run(finished(&self.place(name))?)?;
        let run = summary.run.as_ref()?;
        let has = |output: &Output| run.outputs.iter().any(|name| name == output.name());
        (run.fingerprint == case.fingerprint() && case.functions().is_empty() && outputs.iter().all(has))
            .then_some(summary)
    }

    fn admit(&self, name: &str, case: &Case, outputs: &[Output]) -> Result<(), Error> {
        check(&self.place(name), "run", &output::names(case, outputs))
    }

    fn keep(&self, job: &Job, record: &Record) -> Result<Summary, Error> {
        save_run(&self.place(&job.name), job, record)
    }

    fn keep_incomplete(&self, job: &Job, record: &Record) -> Result<Option<String>, Error> {
        let place = place_for_incomplete(&self.place(&job.name));
        save_run(&place, job, record).map(|_| Some(place.display().to_string()))
    }

    fn is_in_memory(&self) -> bool {
        false
    }
}

impl Store for Memory {
    fn finished(&self, _: &str, _: &Case, _: &[Output]) -> Option<Summary> {
        None
    }

    fn admit(&self, _: &str, _: &Case, _: &[Output]) -> Result<(), Error> {
        Ok(())
    }

    fn keep(&self, job: &Job, record: &Record) -> Result<Summary, Error> {
        Ok(summary::of_run(job, record))
    }

    fn keep_incomplete(&self, _: &Job, _: &Record) -> Result<Option<String>, Error> {
        Ok(None)
    }

    fn is_in_memory(&self) -> bool {
        true
    }
}

//! Where the fitted cases and their runs are in a fit's folder.

use std::io::{self, Write};

use crate::Error;
use crate::case::Case;
use crate::output::Files;

pub(super) const REPORT: &str = "report.html";
/// The report of the fitted case's run, in a folder where the fit has its own.
const RUN_REPORT: &str = "run.html";

/// Where one of a fit's cases is in its folder.
pub(super) struct Place {
    /// Without its ending.
    name: String,
    /// Of its run's files, with a slash. A single case has them beside the fit's.
    pub(super) folder: String,
}

impl Place {
    pub(super) fn new(index: usize, count: usize) -> Self {
        if count == 1 {
            return Self { name: "case".to_owned(), folder: String::new() };
        }
        let name = format!("case-{}", index + 1);
        Self { folder: format!("{name}/"), name }
    }

    pub(super) fn of_file(&self, name: &str) -> String {
        format!("{}{}", self.folder, if name == REPORT && self.folder.is_empty() { RUN_REPORT } else { name })
    }

    pub(super) fn case_file(&self) -> String {
        format!("{}.toml", self.name)
    }

    pub(super) fn case_text(&self, case: &Case) -> String {
        if self.folder.is_empty() { case.to_toml() } else { case.to_toml_above(&self.name) }
    }

    /// A single case's file is its run's.
    pub(super) fn write_case_file(&self, files: &mut dyn Files, case: &Case) -> Result<(), Error> {
        if self.folder.is_empty() {
            return Ok(());
        }
        files.write(&self.case_file(), self.case_text(case).as_bytes())
    }
}

/// Takes a run's files into its place.
pub(super) struct Placed<'a> {
    pub(super) files: &'a mut dyn Files,
    pub(super) place: &'a Place,
}

impl Files for Placed<'_> {
    fn stream(&mut self, name: &str, fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.files.stream(&self.place.of_file(name), fill)
    }
}

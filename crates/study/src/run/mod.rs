//! Running cases: the record of a run and its verdict, sweeps, and convergence. Nothing here knows a file's form.

pub(crate) mod converge;
pub(crate) mod cycles;
pub(crate) mod memory;
pub(crate) mod observer;
pub(crate) mod picture;
pub(crate) mod raster;
pub(crate) mod record;
pub(crate) mod resolution;
pub(crate) mod runner;
pub(crate) mod simplify;
mod sketch;
pub(crate) mod sweep;
pub(crate) mod varied;

use std::fmt;

use cohesive::{Problem, State};
use serde_json::Value;

use crate::Error;
use crate::case::{Case, FIELD_CELLS};
use record::{Frame, Record};

/// What a run records and writes, besides its summary and its case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The history, the jumps and the traces, as CSV.
    Tables,
    /// SVG files.
    Figures,
    /// One HTML page.
    Report,
    /// VTK files.
    Fields,
}

impl Output {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Tables, Self::Figures, Self::Report, Self::Fields];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        ["tables", "figures", "report", "fields"][self as usize]
    }
}

/// What came of a check, a run, a sweep or a study of convergence. It is displayed as a few lines of text.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    pub(crate) json: Value,
    pub(crate) words: String,
}

impl Summary {
    /// The content of `summary.json`.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// What the user should know before trusting it.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.json["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.words)
    }
}

/// A case that is ready to run.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) case: Case,
    pub(crate) problem: Problem,
    pub(crate) outputs: Vec<Output>,
    /// Its name among the runs of a sweep or the levels of a study. A run by itself has an empty one.
    pub(crate) name: String,
}

/// A case that has been solved.
pub struct Run {
    pub(crate) job: Job,
    pub(crate) record: Record,
    pub(crate) summary: Summary,
}

impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Run").field("case", &self.job.case.name()).finish_non_exhaustive()
    }
}

impl Run {
    /// Its summary.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The states that its history keeps, from `t = 0`.
    pub fn states(&self) -> &[State] {
        &self.record.states
    }

    /// The states at the case's frames, in detail.
    pub fn frames(&self) -> &[Frame] {
        &self.record.frames
    }

    /// Gives the frames their fields, if the run was made without. It takes a solve for each.
    pub fn complete_frames(&mut self) -> Result<(), Error> {
        let Job { case, problem, .. } = &self.job;
        for frame in self.record.frames.iter_mut().filter(|frame| frame.field.is_none()) {
            let field = problem.evolve(case.steps()).field(&frame.trace, FIELD_CELLS);
            frame.field = Some(field.map_err(|error| case.explain(error))?);
        }
        Ok(())
    }
}

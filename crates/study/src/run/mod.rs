//! Running cases: the record of a run and its verdict, sweeps, and convergence. Nothing here knows a file's form.

mod advice;
mod arrest;
mod checks;
pub(crate) mod comparison;
pub(crate) mod converge;
pub(crate) mod cycles;
pub(crate) mod evidence;
pub(crate) mod fit;
mod loops;
pub(crate) mod memory;
pub(crate) mod observer;
pub(crate) mod onset;
pub(crate) mod picture;
pub(crate) mod prepared;
mod profile;
pub(crate) mod raster;
pub(crate) mod record;
mod reversals;
pub(crate) mod rule;
pub(crate) mod runner;
pub(crate) mod simplify;
mod sizing;
mod sketch;
pub(crate) mod summary;
mod survey;
mod suspects;
pub(crate) mod sweep;
pub(crate) mod varied;
pub(crate) mod verdict;

use std::fmt;

use cohesive::{Plan, Problem, State, Steps};

use crate::Error;
use crate::case::units::Dimension;
use crate::case::warning::Warning;
use crate::case::{Case, FIELD_CELLS};
use prepared::{Prepared, Preparer};
use record::{Frame, Record};
use reversals::Course;
pub use summary::Summary;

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

/// A case that is ready to run.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) case: Case,
    pub(crate) problem: Problem,
    pub(crate) outputs: Vec<Output>,
    /// Its name among the runs of a sweep or the levels of a study. A run by itself has an empty one.
    pub(crate) name: String,
    /// The length of the zone, if the problem is the case's brittle limit.
    pub(crate) neglected_zone: Option<f64>,
    /// In bytes.
    memory_limit: u64,
}

impl Job {
    pub(crate) fn new(case: Case, preparer: &mut Preparer, outputs: &[Output], name: &str) -> Result<Self, Error> {
        Self::on(preparer.prepared(&case)?, case, outputs, name)
    }

    /// The job of a case on this mesh, whichever it would have by itself.
    fn on(prepared: &mut Prepared, case: Case, outputs: &[Output], name: &str) -> Result<Self, Error> {
        let memory_limit = prepared.memory_limit;
        let problem = prepared.problem(&case)?;
        let neglected_zone = prepared.neglected_zone;
        Ok(Self { case, problem, outputs: outputs.to_vec(), name: name.to_owned(), neglected_zone, memory_limit })
    }

    /// About how many bytes its solver will take. A few steps show which method the load will need.
    fn solver_memory(&self) -> Result<u64, cohesive::Error> {
        let steps = self.case.steps();
        let glance = Steps::new(steps.end(), steps.count().min(13))?;
        Ok(self.problem.plan(glance)?.memory())
    }

    /// About how many bytes its pictures take until they are developed.
    fn undeveloped_bytes(&self) -> u64 {
        picture::UNDEVELOPED_BYTES * self.problem.specimen().path().len() as u64
    }

    /// What the case was understood to say: each line's heading and words.
    pub(crate) fn account(&self) -> Vec<(&'static str, String)> {
        let mut lines = self.case.account(self.problem.specimen(), rule::of(&self.case).name());
        lines.extend(self.brittle_limit_in_words().map(|words| ("limit", words)));
        lines
    }

    /// That the default mesh chose the brittle limit, if it did.
    fn brittle_limit_in_words(&self) -> Option<String> {
        let zone = self.case.units.show(self.neglected_zone?, Dimension::LENGTH, 2);
        Some(format!(
            "the zone is only {zone} long, too short for the default mesh, so the case is solved in its brittle limit, with beta = inf"
        ))
    }

    /// The warnings that need no run: of the case and, with a plan, of its method.
    pub(crate) fn warnings(&self, plan: Option<&Plan>) -> Vec<Warning> {
        let rule = rule::of(&self.case);
        let course = Course::of(&self.case, self.problem.specimen());
        let mut warnings: Vec<Warning> = self.case.remarks(&self.problem).into_iter().map(Warning::Remark).collect();
        warnings.extend(suspects::before_run(self, rule.counts_cycles() && course.is_cyclic()));
        warnings.extend(rule.warn_of_load(self, &course));
        warnings.extend(plan.and_then(Plan::warning).map(|words| Warning::Remark(words.to_owned())));
        warnings
    }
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

    /// Gives the run all outputs, so that `save` writes them. That costs only their pictures, and does not read the load.
    ///
    /// It is an error if the run was made with no outputs, or into a folder without the report, since it has then not
    /// kept what they need.
    pub fn complete_outputs(&mut self) -> Result<(), Error> {
        if self.record.pictures.is_empty() {
            let cure = "make it with all outputs, or with some and no folder";
            return Err(Error::Input(format!("the run has not kept what its report needs; {cure}")));
        }
        self.complete_frames()?;
        let Job { case, problem, outputs, .. } = &mut self.job;
        let evolution = problem.evolve(case.steps());
        let mut pictures = self.record.pictures.iter_mut();
        pictures.try_for_each(|picture| picture.develop(&evolution)).map_err(|error| case.explain(error))?;
        *outputs = Output::ALL.to_vec();
        self.summary.set_outputs(outputs);
        Ok(())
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

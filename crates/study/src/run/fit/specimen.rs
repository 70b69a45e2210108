//! One tested specimen within a fit: its case on a mesh that stays, and its record in at most a few thousand points.

use cohesive::Steps;

use super::noise::Sample;
use crate::Error;
use crate::case::free::Setting;
use crate::case::measured::{Against, Measured};
use crate::case::{Case, Shared};
use crate::run::prepared::Prepared;
use crate::run::{Job, Output, Run, comparison};

/// With more vertices than this on the path, a wide zone takes long.
const COSTLY: usize = 400;

pub(super) struct Specimen {
    /// With the first guess, and the whole record.
    pub(super) case: Case,
    shared: Shared,
    prepared: Prepared,
    condensed: Measured,
    /// Whether one step gives the curve of the case's own steps, as it does under softening unless the crack closes
    /// somewhere.
    pub(super) takes_one_step: bool,
}

impl Specimen {
    pub(super) fn new(case: Case, shared: Shared, memory_limit: u64) -> Result<Self, Error> {
        let condensed = case.record()?.condensed();
        let prepared = Prepared::new(&case, memory_limit)?;
        Ok(Self { case, shared, prepared, condensed, takes_one_step: false })
    }

    /// What is behind each of its residuals, if it is this record of so many.
    pub(super) fn samples(&self, record: usize, records: usize) -> impl Iterator<Item = Sample> {
        let bins = self.case.measured.iter().flat_map(|measured| measured.target.bins());
        bins.map(move |bin| Sample { record, weight: bin.weight / records as f64, readings: bin.readings as f64 })
    }

    /// Whether its mesh is a default one, and very fine.
    pub(super) fn has_a_costly_mesh(&self) -> bool {
        self.case.body.has_default_mesh() && self.prepared.path_vertices() > COSTLY
    }

    /// The first guess, as `jerky run` would solve it.
    pub(super) fn first_guess(&mut self) -> Result<Job, Error> {
        Job::on(&mut self.prepared, self.case.clone(), &[], "")
    }

    /// A job that gives the curve for some values, and as little else as it can.
    pub(super) fn trial(&mut self, settings: &[Setting]) -> Result<Job, Error> {
        let mut case = self.case.with_settings_and_record(settings, &self.condensed, &mut self.shared)?;
        case.every = usize::MAX;
        if self.takes_one_step {
            case.steps = Steps::new(case.steps.end(), 1)?;
        }
        Job::on(&mut self.prepared, case, &[], "")
    }

    /// The case with some values as `jerky run` would solve it, on the mesh that those values call for. Later trials
    /// keep that mesh.
    pub(super) fn in_full(&mut self, settings: &[Setting], outputs: &[Output]) -> Result<Job, Error> {
        let case = self.case.with_settings(settings, &mut self.shared)?;
        if case.body.has_default_mesh() {
            let prepared = Prepared::new(&case, self.prepared.memory_limit)?;
            if !prepared.is_like(&self.prepared) {
                self.prepared = prepared;
            }
        }
        Job::on(&mut self.prepared, case, outputs, "")
    }
}

/// A run's curve, of the kind that its case's record has.
pub(crate) fn curve(run: &Run) -> Vec<[f64; 2]> {
    run.job
        .case
        .measured
        .as_ref()
        .map_or_else(Vec::new, |record| comparison::curve(&run.job, &run.record, record.against))
}

/// What the search minimises for a run: the residuals of the misfit or, against cycles, those of the lives.
pub(super) fn residuals(run: &Run) -> Vec<f64> {
    let Some(record) = &run.job.case.measured else { return Vec::new() };
    let target = record.target.condensed();
    if record.against != Against::Cycles {
        return target.residuals(&curve(run));
    }
    let mut curve = curve(run);
    // A crack that was still growing at the end of the run goes on at its mean rate.
    if let (Some(&[cycles, length]), None) = (curve.last(), run.record.failed_at)
        && length > run.job.case.crack
        && length < target.peak()
    {
        curve.push([cycles * (target.peak() - run.job.case.crack) / (length - run.job.case.crack), target.peak()]);
    }
    // They are the misfit's own residuals if the crack grows at an even rate.
    let scale = record.span() / target.peak();
    target.residuals_in_x(&curve).into_iter().map(|residual| scale * residual).collect()
}

/// The opening of the initial tip when a run has come as far as its record.
pub(crate) fn widest_opening(run: &Run) -> f64 {
    let Some(record) = &run.job.case.measured else { return 0.0 };
    let reach = record.target.reach();
    let mut before = [0.0; 2];
    let mut widest = 0.0_f64;
    for state in run.record.all_states() {
        let opening = state.ctod().unwrap_or(0.0);
        let x = record.against.point(state).map_or(0.0, |[x, _]| x);
        if x > reach {
            return widest.max(before[1] + (opening - before[1]) * (reach - before[0]) / (x - before[0]));
        }
        widest = widest.max(opening);
        before = [x, opening];
    }
    widest
}

/// The points of a case's softening law. Where the strength varies along the path, they are those at the initial tip.
pub(crate) fn law(case: &Case) -> Option<Vec<[f64; 2]>> {
    let at_tip = [case.crack, 0.0, 0.0];
    let properties = &case.properties;
    Some(properties.law.as_ref()?.softening.points(properties.beta.at(at_tip), properties.gamma.at(at_tip)))
}

//! The runs of a fit: many trials side by side, and the best of them so far, which another thread can take at any time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use linsolve::dot;

use super::estimate::Estimate;
use super::model::{Iterate, Model};
use super::noise::Sample;
use super::specimen::{Specimen, curve, law, residuals};
use super::unknowns::Unknowns;
use crate::Error;
use crate::case::Case;
use crate::case::free::Setting;
use crate::case::measured::Target;
use crate::run::observer::{Notice, Observer};
use crate::run::record::Record;
use crate::run::runner::{Runner, Store};
use crate::run::{Job, Output, Run, Summary, rule};
use crate::text::{brief, counted};

/// Two curves are the same to a fit if they are within this share of the peak, or within that share of the misfit.
const SAME_CURVE: f64 = 1e-4;
const SAME_MISFIT: f64 = 0.03;

/// The values that a fit has found.
#[derive(Debug, Clone)]
pub(crate) struct Outcome {
    pub(super) settings: Vec<Setting>,
    /// With those values.
    pub(crate) cases: Vec<Case>,
    pub(crate) estimates: Vec<Estimate>,
    pub(crate) misfit: f64,
    pub(crate) runs: usize,
    pub(crate) has_converged: bool,
    pub(crate) warnings: Vec<String>,
}

impl Outcome {
    /// The points of the softening law. A free law keeps those that follow its end.
    pub(crate) fn law(&self) -> Option<Vec<[f64; 2]>> {
        let free = |setting: &Setting| if let Setting::Law(points) = setting { Some(points.clone()) } else { None };
        self.settings.iter().find_map(free).or_else(|| law(self.cases.first()?))
    }
}

/// The part of a fit that other threads see.
pub(crate) struct Workshop {
    /// It tells nobody of its steps, which are no measure of a fit's progress.
    runner: Runner,
    best: Mutex<Option<Outcome>>,
}

impl Default for Workshop {
    fn default() -> Self {
        Self { runner: Runner::new(Arc::new(())), best: Mutex::default() }
    }
}

impl Workshop {
    /// Stops the fit, and gives its best values so far. They have no errors.
    pub(crate) fn interrupt(&self) -> Option<Outcome> {
        self.runner.interrupt(None);
        self.best().take()
    }

    fn best(&self) -> MutexGuard<'_, Option<Outcome>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Search<'a> {
    specimens: Vec<Specimen>,
    pub(super) unknowns: Unknowns,
    workshop: &'a Workshop,
    observer: &'a dyn Observer,
    pub(super) runs: usize,
    /// The least sum of squares on the present meshes, and the misfit that goes with it.
    least_cost: f64,
    best_misfit: f64,
    /// The part of the squared misfit that condensing the records took out, and that no values can change.
    scatter: f64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        specimens: Vec<Specimen>,
        unknowns: Unknowns,
        workshop: &'a Workshop,
        observer: &'a dyn Observer,
    ) -> Self {
        *workshop.best() = None;
        Self {
            specimens,
            unknowns,
            workshop,
            observer,
            runs: 0,
            least_cost: f64::INFINITY,
            best_misfit: f64::INFINITY,
            scatter: 0.0,
        }
    }

    /// What is behind each residual.
    pub(super) fn samples(&self) -> Vec<Sample> {
        let count = self.specimens.len();
        self.specimens.iter().enumerate().flat_map(|(index, specimen)| specimen.samples(index, count)).collect()
    }

    pub(super) fn first_guesses(&mut self) -> Result<Vec<Run>, Error> {
        let jobs = self.specimens.iter_mut().map(Specimen::first_guess).collect::<Result<_, _>>()?;
        let guesses = self.solve(jobs, &discard())?.into_iter().collect::<Result<Vec<_>, _>>()?;
        let condensed = mean_square(&guesses, |target, curve| target.condensed().misfit(curve));
        self.scatter = (misfit(&guesses).powi(2) - condensed).max(0.0);
        Ok(guesses)
    }

    /// Solves the cases at a place as `jerky run` would, and takes over their meshes.
    pub(super) fn in_full(
        &mut self,
        place: &[f64],
        outputs: &[Output],
        store: &Arc<dyn Store>,
    ) -> Result<Vec<Run>, Error> {
        let settings = self.unknowns.settings(place);
        let jobs = self.specimens.iter_mut().map(|specimen| specimen.in_full(&settings, outputs));
        let jobs = jobs.collect::<Result<_, _>>()?;
        self.solve(jobs, store)?.into_iter().collect()
    }

    pub(super) fn has_a_costly_mesh(&self) -> bool {
        self.specimens.iter().any(Specimen::has_a_costly_mesh)
    }

    /// Takes the meshes that the values at a place call for.
    pub(super) fn remesh(&mut self, place: &[f64]) -> Result<(), Error> {
        let settings = self.unknowns.settings(place);
        self.specimens.iter_mut().try_for_each(|specimen| specimen.in_full(&settings, &[]).map(drop))
    }

    /// Lets the trials take a single step, if at a place that gives the curves of the full runs there.
    pub(super) fn choose_steps(&mut self, place: &[f64], full: &[Run]) -> Result<(), Error> {
        for specimen in &mut self.specimens {
            specimen.takes_one_step = rule::of(&specimen.case).follows_equilibrium_path();
        }
        if self.specimens.iter().any(|specimen| specimen.takes_one_step) {
            let trial = self.trials(&[place.to_vec()])?.pop().and_then(Result::ok);
            if trial.is_none_or(|trial| distance(&residuals_of(&trial), &residuals_of(full)) > SAME_CURVE) {
                self.specimens.iter_mut().for_each(|specimen| specimen.takes_one_step = false);
            }
        }
        Ok(())
    }

    /// Whether the full runs at a place have the curves that the trials had.
    pub(super) fn agrees(&self, iterate: &Iterate, full: &[Run]) -> bool {
        distance(&iterate.residuals, &residuals_of(full)) <= SAME_CURVE.max(SAME_MISFIT * misfit(full))
    }

    /// A trial that must succeed.
    pub(super) fn iterate_at(&mut self, place: Vec<f64>) -> Result<Iterate, Error> {
        let runs = self.trials(std::slice::from_ref(&place))?.pop().ok_or(Error::Interrupted)??;
        Ok(Iterate { residuals: self.judge(&place, runs), place })
    }

    /// The first trial on new meshes, whose misfits cannot be compared with those before.
    pub(super) fn start_at(&mut self, place: Vec<f64>) -> Result<Iterate, Error> {
        self.least_cost = f64::INFINITY;
        self.iterate_at(place)
    }

    /// The run of every specimen at each place.
    fn trials(&mut self, places: &[Vec<f64>]) -> Result<Vec<Result<Vec<Run>, Error>>, Error> {
        let mut jobs = Vec::new();
        let mut posed = Vec::new();
        for place in places {
            let settings = self.unknowns.settings(place);
            let own: Result<Vec<Job>, Error> =
                self.specimens.iter_mut().map(|specimen| specimen.trial(&settings)).collect();
            posed.push(own.map(|own| jobs.extend(own)));
        }
        let mut runs = self.solve(jobs, &discard())?.into_iter();
        let mut next_runs = |()| runs.by_ref().take(self.specimens.len()).collect::<Vec<_>>().into_iter().collect();
        Ok(posed.into_iter().map(|posed| posed.and_then(&mut next_runs)).collect())
    }

    fn solve(&mut self, jobs: Vec<Job>, store: &Arc<dyn Store>) -> Result<Vec<Result<Run, Error>>, Error> {
        self.runs += jobs.len();
        self.workshop.runner.run(jobs, store)
    }

    /// The residuals of a trial. It is kept if it is the best so far.
    fn judge(&mut self, place: &[f64], runs: Vec<Run>) -> Vec<f64> {
        let residuals = residuals_of(&runs);
        let cost = dot(&residuals, &residuals);
        if cost < self.least_cost {
            self.least_cost = cost;
            self.best_misfit = (misfit(&runs).powi(2) + self.scatter).sqrt();
            *self.workshop.best() = Some(Outcome {
                settings: self.unknowns.settings(place),
                cases: runs.into_iter().map(|run| run.job.case).collect(),
                estimates: self.unknowns.quantities(place).into_iter().map(Estimate::from).collect(),
                misfit: self.best_misfit,
                runs: self.runs,
                has_converged: false,
                warnings: Vec::new(),
            });
        }
        let least = brief(100.0 * self.best_misfit, 3);
        self.observer.notice(Notice::Progress(&format!("After {} the misfit is {least}%", counted(self.runs, "run"))));
        residuals
    }
}

impl Model for Search<'_> {
    fn residuals(&mut self, places: &[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, Error> {
        let mut found = Vec::new();
        // Each run of a batch holds its solver's memory until the batch ends.
        for batch in places.chunks(4 * rayon::current_num_threads()) {
            for (place, runs) in batch.iter().zip(self.trials(batch)?) {
                found.push(runs.ok().map(|runs| self.judge(place, runs)));
            }
        }
        Ok(found)
    }
}

/// The residuals of all specimens against their condensed records. For records of forces, their squares add up to the
/// mean of `misfit²`.
fn residuals_of(runs: &[Run]) -> Vec<f64> {
    runs.iter().flat_map(residuals).map(|residual| residual / (runs.len() as f64).sqrt()).collect()
}

/// The root of the mean of `misfit²`.
pub(super) fn misfit(runs: &[Run]) -> f64 {
    mean_square(runs, Target::misfit).sqrt()
}

/// The mean of the squares of some measure of each run's curve against its record.
fn mean_square(runs: &[Run], measure: impl Fn(&Target, &[[f64; 2]]) -> f64) -> f64 {
    let of_run = |run: &Run| Some(measure(&run.job.case.measured.as_ref()?.target, &curve(run)).powi(2));
    runs.iter().filter_map(of_run).sum::<f64>() / runs.len() as f64
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// The store of runs that need no summary.
struct Discard;

fn discard() -> Arc<dyn Store> {
    Arc::new(Discard)
}

impl Store for Discard {
    fn finished(&self, _: &str, _: &Case, _: &[Output]) -> Option<Summary> {
        None
    }

    fn admit(&self, _: &str, _: &Case, _: &[Output]) -> Result<(), Error> {
        Ok(())
    }

    fn keep(&self, _: &Job, _: &Record) -> Result<Summary, Error> {
        Ok(Summary::default())
    }

    fn keep_incomplete(&self, _: &Job, _: &Record) -> Result<Option<String>, Error> {
        Ok(None)
    }

    fn is_in_memory(&self) -> bool {
        true
    }
}

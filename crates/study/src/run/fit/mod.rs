//! Fits the constants of one or more cases to their measured records, by least squares on the misfit.
//!
//! The trials keep one mesh, and so one factor, for each specimen. The fitted case is then solved as any other is, on
//! the mesh that its own zone calls for. If that gives another curve, the fit goes on from there on the new mesh.

mod checks;
pub(crate) mod estimate;
mod findings;
mod free_law;
mod least_squares;
mod model;
pub(crate) mod noise;
mod search;
pub(crate) mod specimen;
pub(crate) mod unknowns;

use std::fmt;
use std::sync::Arc;

use linsolve::dot;

use super::observer::{Notice, Observer};
use super::runner::Store;
use super::{Output, Run, Summary, rule};
use crate::Error;
use crate::case::keys::{self, lookup};
use crate::case::measured::Against;
use crate::case::{Case, Draft, Shared};
use crate::text::counted;
use estimate::Estimate;
use free_law::{FreeLaw, SIZES};
use least_squares::Minimum;
use model::{Differences, Iterate};
use search::Search;
pub(crate) use search::{Outcome, Workshop};
use specimen::Specimen;
use unknowns::Unknowns;

/// The most meshes that a fit goes through.
const MOST_ROUNDS: usize = 4;
/// The most that it goes through before those, on the way from a poor guess.
const MOST_APPROACHES: usize = 8;
const MOST_ITERATIONS: usize = 60;
/// A softening crack's curve is continuous in the constants, and mostly smooth.
const SMOOTH: Differences = Differences::forward(2e-3);
/// A crack that grows edge by edge leaves teeth on its curve, which the differences must span.
const ROUGH: Differences = Differences::central(0.03);
/// A mesh that is far too coarse for a poor guess's zone leaves deep teeth, each with a minimum of its own.
const WIDE: Differences = Differences::central(0.25);
/// A softening specimen's mesh may ripple its curve, and a key that matters little moves the ripples more than the curve.
const OVER_TEETH: Differences = Differences { least_step: SMOOTH.least_step, ..WIDE };

/// Cases that have been fitted to their records.
pub struct Fit {
    pub(crate) outcome: Outcome,
    /// The first guess and the fitted case, for each specimen.
    pub(crate) guesses: Vec<Run>,
    pub(crate) runs: Vec<Run>,
    pub(crate) summary: Summary,
}

impl fmt::Debug for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Fit").field("misfit", &self.outcome.misfit).finish_non_exhaustive()
    }
}

impl Fit {
    /// Its summary, whose `parameters` have the fitted values and their errors.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The run of each case with the fitted values.
    pub fn into_runs(self) -> Vec<Run> {
        self.runs
    }
}

/// What a fit is asked for.
pub(crate) struct Request<'a> {
    /// The free keys, as they were typed.
    pub(crate) free: &'a [&'a str],
    /// The number of points of a free law.
    pub(crate) law: Option<usize>,
    pub(crate) outputs: &'a [Output],
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
}

impl Request<'_> {
    fn check(&self) -> Result<(), Error> {
        let Some(size) = self.law else {
            let nothing = "nothing is free; name the keys to fit, such as material.beta, or free the points of a law";
            return if self.free.is_empty() { Err(Error::Input(nothing.to_owned())) } else { Ok(()) };
        };
        if !SIZES.contains(&size) {
            return Err(Error::Input(format!("a free law has from {} to {} points", SIZES.start(), SIZES.end())));
        }
        let of_law =
            [lookup::synonyms(keys::BETA.name), lookup::synonyms(keys::GAMMA.name), vec![keys::KINK.name]].concat();
        match self.free.iter().find(|key| of_law.contains(key)) {
            Some(key) => Err(Error::at(key, "a free law takes its place; leave it out of the free keys")),
            None => Ok(()),
        }
    }
}

/// A fit whose input has been read, and which has solved nothing yet.
pub(crate) struct Fitter<'a> {
    request: Request<'a>,
    specimens: Vec<Specimen>,
    unknowns: Unknowns,
}

impl<'a> Fitter<'a> {
    /// The cases share the free keys, and start from the first one's values.
    pub(crate) fn new(drafts: &[Draft], request: Request<'a>) -> Result<Self, Error> {
        request.check()?;
        if drafts.is_empty() {
            return Err(Error::Input("there is no case to fit".to_owned()));
        }
        let mut fitter = Self { request, specimens: Vec::new(), unknowns: Unknowns::default() };
        for draft in drafts {
            fitter.add(draft).map_err(|error| of_case(drafts.len(), draft.name(), error))?;
        }
        let unknowns = fitter.unknowns.start.len() + fitter.request.law.unwrap_or(0);
        let points = fitter.specimens.iter().flat_map(|specimen| specimen.samples(0, 1)).count();
        if points <= unknowns {
            let counts = format!("{} for {}", counted(points, "usable point"), counted(unknowns, "unknown"));
            let fault = format!("there are only {counts}; a fit needs more points than unknowns, so free fewer");
            return Err(Error::at(keys::MEASURED_FILE.name, fault));
        }
        Ok(fitter)
    }

    fn add(&mut self, draft: &Draft) -> Result<(), Error> {
        let mut shared = Shared::new(self.request.memory_limit);
        let case = Case::new(draft.clone(), &mut shared)?;
        checks::check_case(&case)?;
        if self.request.law.is_some() && case.properties.law.is_none() {
            return Err(Error::at(keys::GROWTH.name, "a free law needs \"softening\", and a law to start from"));
        }
        match self.specimens.first() {
            None => self.unknowns = Unknowns::of_keys(self.request.free, &case, &mut shared)?,
            Some(first) if first.case.units != case.units => {
                let fault = format!("they are not those of {}; give all cases the same [units]", first.case.name());
                return Err(Error::at("units", fault));
            }
            Some(_) => {}
        }
        let settings = self.unknowns.settings(&self.unknowns.start);
        let case = case.with_settings(&settings, &mut shared)?;
        settings.iter().try_for_each(|setting| checks::check_mesh_stays(&case, setting, &mut shared))?;
        self.specimens.push(Specimen::new(case, shared, self.request.memory_limit.unwrap_or(u64::MAX))?);
        Ok(())
    }

    /// The cases, with the first guess.
    pub(crate) fn cases(&self) -> impl Iterator<Item = &Case> {
        self.specimens.iter().map(|specimen| &specimen.case)
    }

    /// The fit has no summary yet. `store` makes those of the fitted cases' runs.
    pub(crate) fn run(
        self,
        workshop: &Workshop,
        observer: &dyn Observer,
        store: &Arc<dyn Store>,
    ) -> Result<Fit, Error> {
        let Self { request, specimens, unknowns } = self;
        let each = specimens.iter().map(|specimen| differences_for(&specimen.case));
        let mut differences = each.max_by(|a, b| a.step.total_cmp(&b.step)).unwrap_or(ROUGH);
        let mut search = Search::new(specimens, unknowns, workshop, observer);
        let guesses = search.first_guesses()?;
        for guess in &guesses {
            let case = &guess.job.case;
            checks::check_guess(guess).map_err(|error| of_case(guesses.len(), case.name(), error))?;
        }
        search.choose_steps(&search.unknowns.start.clone(), &guesses)?;
        if let Some(size) = request.law {
            search.unknowns.add_law(free_law(size, &guesses)?);
        }

        let bounds = search.unknowns.bounds.clone();
        let mut place = approach(&mut search, differences, search::misfit(&guesses))?;
        let mut round = 1;
        let (minimum, runs) = loop {
            let start = search.start_at(place)?;
            let mut minimum = descend(&mut search, start, differences)?;
            if !differences.is_central && has_teeth(&mut search, &minimum.iterate)? {
                differences = OVER_TEETH;
                minimum = minimise(&mut search, minimum.iterate, differences)?;
            }
            let runs = search.in_full(&minimum.iterate.place, request.outputs, store)?;
            if round == MOST_ROUNDS || search.agrees(&minimum.iterate, &runs) {
                break (minimum, runs);
            }
            observer.notice(Notice::Progress("The fitted zone needs other cells, so the fit goes on with those"));
            place = minimum.iterate.place;
            search.choose_steps(&place, &runs)?;
            round += 1;
        };

        let Minimum { iterate: Iterate { place, .. }, has_converged } = minimum;
        let fitted = search.iterate_at(place)?;
        let jacobian = Differences { is_central: true, ..differences }.jacobian(&mut search, &fitted, &bounds)?;
        let estimates = estimate::estimates(&search.unknowns, &fitted, &jacobian, &search.samples());
        let misfit = search::misfit(&runs);
        let mut warnings = Vec::from_iter((!has_converged).then(|| findings::not_converged(search.runs)));
        warnings.extend(search.unknowns.at_bounds(&fitted.place).into_iter().map(findings::at_bound));
        warnings.extend(runs.first().and_then(|run| findings::poor(misfit, &run.job.case)));
        warnings.extend(warnings_of(&request, &estimates, &runs));
        let cases = runs.iter().map(|run| run.job.case.clone()).collect();
        let settings = search.unknowns.settings(&fitted.place);
        let outcome = Outcome { settings, cases, estimates, misfit, runs: search.runs, has_converged, warnings };
        Ok(Fit { outcome, guesses, runs, summary: Summary::default() })
    }
}

/// The differences that span the teeth of a case's curve.
fn differences_for(case: &Case) -> Differences {
    match case.measured.as_ref().filter(|record| record.against == Against::Cycles) {
        _ if rule::of(case).follows_equilibrium_path() => SMOOTH,
        // The shortest step that is worth taking in an exponent changes the life a good deal.
        Some(_) => Differences { least_step: SMOOTH.least_step, ..ROUGH },
        None => ROUGH,
    }
}

/// The place from which to descend. A poor guess may have a tiny zone, and so a very fine mesh, on which the trials with
/// the true zone would take minutes. The mesh then follows the values after each iteration.
fn approach(search: &mut Search<'_>, differences: Differences, mut misfit: f64) -> Result<Vec<f64>, Error> {
    let bounds = search.unknowns.bounds.clone();
    let mut place = search.unknowns.start.clone();
    for _ in 0..MOST_APPROACHES {
        if misfit <= findings::POOR || !search.has_a_costly_mesh() {
            break;
        }
        let start = search.start_at(place)?;
        let differences = Differences { step: ROUGH.step, least_step: ROUGH.least_step, ..differences };
        let minimum = least_squares::minimise(search, start, &bounds, differences, 1)?;
        misfit = minimum.iterate.cost().sqrt();
        place = minimum.iterate.place;
        search.remesh(&place)?;
        if minimum.has_converged {
            break;
        }
    }
    Ok(place)
}

/// The minimum on the present meshes. If it is a poor one, wide differences may see a way out of it.
fn descend(search: &mut Search<'_>, start: Iterate, differences: Differences) -> Result<Minimum, Error> {
    let minimum = minimise(search, start, differences)?;
    if minimum.iterate.cost().sqrt() <= findings::POOR || !minimum.has_converged {
        return Ok(minimum);
    }
    let escaped = minimise(search, minimum.iterate, WIDE)?;
    minimise(search, escaped.iterate, differences)
}

fn minimise(search: &mut Search<'_>, start: Iterate, differences: Differences) -> Result<Minimum, Error> {
    let bounds = search.unknowns.bounds.clone();
    least_squares::minimise(search, start, &bounds, differences, MOST_ITERATIONS)
}

/// Whether short differences measure the slope of a tooth, and not that of the curve: along some coordinate, most of what
/// they give is missing from wide ones.
fn has_teeth(search: &mut Search<'_>, at: &Iterate) -> Result<bool, Error> {
    let bounds = search.unknowns.bounds.clone();
    let short = SMOOTH.jacobian(search, at, &bounds)?;
    let wide = WIDE.jacobian(search, at, &bounds)?;
    Ok(short.iter().zip(&wide).any(|(short, wide)| 2.0 * dot(short, wide) < dot(short, short)))
}

/// The law that starts as the first case's, and spans the openings that the tests reach with it.
fn free_law(size: usize, guesses: &[Run]) -> Result<FreeLaw, Error> {
    let widest = guesses.iter().map(specimen::widest_opening).fold(0.0, f64::max);
    let guess = guesses.first().and_then(|guess| specimen::law(&guess.job.case)).filter(|_| widest > 0.0);
    let shut = "with the first guess the crack never opens, so a free law has no openings to span; lower the strength";
    Ok(FreeLaw::new(size, widest, guess.ok_or_else(|| Error::at(keys::BETA.name, shut))?))
}

/// The warnings of the values, and then those of each specimen.
fn warnings_of(request: &Request<'_>, estimates: &[Estimate], runs: &[Run]) -> Vec<String> {
    let mut warnings = runs.first().map_or_else(Vec::new, |run| findings::undetermined(estimates, &run.job.case));
    warnings.extend(findings::unseen_tail(runs));
    for run in runs {
        let toe = findings::toe(run).filter(|_| !request.free.contains(&keys::SHIFT.name));
        let own = toe.into_iter().chain(findings::sudden_drop(run)).chain(run.summary.warnings().map(str::to_owned));
        let name = if runs.len() > 1 { format!("{}: ", run.job.case.name()) } else { String::new() };
        warnings.extend(own.map(|warning| format!("{name}{warning}")));
    }
    warnings
}

/// Says which of several cases an error is of.
fn of_case(cases: usize, name: &str, error: Error) -> Error {
    match error {
        Error::Input(message) if cases > 1 => Error::at(name, message),
        other => other,
    }
}

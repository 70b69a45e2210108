//! The errors of a case at finer and finer resolutions, and their orders.

use std::sync::Arc;

use cohesive::{Jump, Method, State};
use serde::Serialize;

use super::prepared::Preparer;
use super::record::Record;
use super::runner::{Runner, Store};
use super::summary::RunSummary;
use super::{Job, Output, Run, rule};
use crate::Error;
use crate::case::Case;

/// The summary of a study of convergence.
#[derive(Serialize)]
pub(crate) struct Convergence {
    pub(crate) reference: Reference,
    pub(crate) reference_jumps: usize,
    pub(crate) fitted_orders: Errors,
    pub(crate) levels: Vec<Level>,
    warnings: Vec<String>,
    /// Under a rule whose crack grows steadily, and so has no jumps to compare.
    #[serde(flatten)]
    pub(crate) limits: Option<Limits>,
}

/// What the errors are measured against.
#[derive(Clone, Copy, Serialize)]
pub(crate) enum Reference {
    #[serde(rename = "exact")]
    Exact,
    #[serde(rename = "finest level")]
    FinestLevel,
}

#[derive(Serialize)]
pub(crate) struct Limits {
    pub(crate) extrapolated: Outcomes,
    pub(crate) observed_orders: Outcomes,
    /// Those that the extrapolation takes.
    pub(crate) assumed_orders: Outcomes,
}

/// A number for each kind of error: the error itself, or its order.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Errors {
    /// Of the first jump's time.
    first_time: Option<f64>,
    /// The means, from each jump of the reference to the nearest in time.
    time: Option<f64>,
    position: Option<f64>,
    /// Of the final energies, relative to their sum.
    energy: Option<f64>,
}

impl Errors {
    /// Each number, with the kind's name in words.
    pub(crate) fn named(&self) -> [(&'static str, Option<f64>); 4] {
        [("first time", self.first_time), ("times", self.time), ("positions", self.position), ("energies", self.energy)]
    }

    /// Combines the levels' numbers of each kind.
    fn combined(levels: &[Self], combine: fn(&[Option<f64>]) -> Option<f64>) -> Self {
        let of = |read: fn(&Self) -> Option<f64>| combine(&levels.iter().map(read).collect::<Vec<_>>());
        Self {
            first_time: of(|errors| errors.first_time),
            time: of(|errors| errors.time),
            position: of(|errors| errors.position),
            energy: of(|errors| errors.energy),
        }
    }
}

/// A number for each result that is extrapolated: its value, its limit, or its order.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Outcomes {
    peak_force: Option<f64>,
    life: Option<f64>,
    #[serde(rename = "s")]
    last_tip: Option<f64>,
}

impl Outcomes {
    fn of(run: &RunSummary) -> Self {
        Self {
            peak_force: Some(run.peak_force),
            life: run.life().or(run.cycles_to_crack()).map(|life| life as f64),
            last_tip: run.last("s"),
        }
    }

    /// Each number, with the result's name in words.
    pub(crate) fn named(&self) -> [(&'static str, Option<f64>); 3] {
        [("peak force", self.peak_force), ("life", self.life), ("last tip", self.last_tip)]
    }

    /// Combines the levels' numbers of each result.
    fn combined(levels: &[Self], combine: impl Fn(&[Option<f64>]) -> Option<f64>) -> Self {
        let of = |read: fn(&Self) -> Option<f64>| combine(&levels.iter().map(read).collect::<Vec<_>>());
        Self {
            peak_force: of(|outcomes| outcomes.peak_force),
            life: of(|outcomes| outcomes.life),
            last_tip: of(|outcomes| outcomes.last_tip),
        }
    }
}

#[derive(Clone, Serialize)]
#[serde(into = "LevelRow")]
pub(crate) struct Level {
    /// From 1.
    number: usize,
    pub(crate) path_cells: Option<usize>,
    pub(crate) steps: usize,
    pub(crate) jumps: usize,
    pub(crate) errors: Errors,
    /// From this level and the one before.
    pub(crate) orders: Errors,
    pub(crate) outcomes: Option<Outcomes>,
}

/// A level as a row of `converge.csv`.
#[derive(Serialize)]
struct LevelRow {
    level: usize,
    path_cells: Option<usize>,
    steps: usize,
    jumps: usize,
    first_time_error: Option<f64>,
    first_time_order: Option<f64>,
    time_error: Option<f64>,
    time_order: Option<f64>,
    position_error: Option<f64>,
    position_order: Option<f64>,
    energy_error: Option<f64>,
    energy_order: Option<f64>,
    #[serde(flatten)]
    outcomes: Option<Outcomes>,
}

impl From<Level> for LevelRow {
    fn from(Level { number, path_cells, steps, jumps, errors, orders, outcomes }: Level) -> Self {
        Self {
            level: number,
            path_cells,
            steps,
            jumps,
            first_time_error: errors.first_time,
            first_time_order: orders.first_time,
            time_error: errors.time,
            time_order: orders.time,
            position_error: errors.position,
            position_order: orders.position,
            energy_error: errors.energy,
            energy_order: orders.energy,
            outcomes,
        }
    }
}

/// Runs the levels, and compares them.
pub(crate) fn converge(
    given: &Case,
    levels: u8,
    outputs: &[Output],
    mut preparer: Preparer,
    runner: &Runner,
    store: &Arc<dyn Store>,
) -> Result<Convergence, Error> {
    if !(2..=16).contains(&levels) {
        return Err(Error::at("levels", "there must be from 2 to 16"));
    }
    let coarsest = if given.method == Method::Exact { given.by_method(Method::Auto) } else { given.clone() };
    let cases = (0..levels).map(|level| coarsest.refined(level)).collect::<Result<Vec<Case>, Error>>()?;
    let mut plan =
        |case: &Case| preparer.prepared(case)?.problem(case)?.plan(case.steps()).map_err(|error| case.explain(error));
    // What the finest level would refuse is refused before any is run.
    plan(&cases[cases.len() - 1])?;
    let exact = given.by_method(Method::Exact);
    let has_exact = plan(&exact).is_ok_and(|plan| plan.warning().is_none());

    let named = (1..).zip(&cases).map(|(level, case)| (format!("level-{level}"), case));
    let named: Vec<(String, &Case)> = named.chain(has_exact.then(|| ("exact".to_owned(), &exact))).collect();
    named.iter().try_for_each(|(name, case)| store.admit(name, case, outputs))?;
    runner.observer.expect(named.iter().map(|(_, case)| case.steps().count() + 1).sum());
    let mut runs = Vec::new();
    for (name, case) in named {
        runs.push(runner.run_one(Job::new(case.clone(), &mut preparer, outputs, &name)?, store)?);
    }
    Ok(compare(&runs, cases.len(), if has_exact { Reference::Exact } else { Reference::FinestLevel }))
}

/// Compares the first `levels` runs with the last.
fn compare(runs: &[Run], levels: usize, reference: Reference) -> Convergence {
    let last = &runs[runs.len() - 1].record;
    let errors: Vec<Errors> = runs[..runs.len() - 1].iter().map(|run| errors(&run.record, last)).collect();
    let summaries = || runs[..levels].iter().filter_map(|run| run.summary.run.as_deref());
    let rule = rule::of(&runs[0].job.case);
    let is_steady = !rule.moves_by_jumps();
    let order = |values: &[Option<f64>]| rule.order(observed_order(values));
    let level = |(index, run): (usize, &RunSummary)| Level {
        number: index + 1,
        path_cells: run.sizes.path_vertices.map(|vertices| vertices - 1),
        steps: run.sizes.steps,
        jumps: run.jumps.count,
        errors: errors.get(index).copied().unwrap_or_default(),
        orders: Errors::combined(errors.get(index.saturating_sub(1)..=index).unwrap_or_default(), fitted_order),
        outcomes: is_steady.then(|| Outcomes::of(run)),
    };
    let outcomes: Vec<Outcomes> = summaries().map(Outcomes::of).collect();
    Convergence {
        reference,
        reference_jumps: last.jumps().count(),
        fitted_orders: Errors::combined(&errors, fitted_order),
        levels: summaries().enumerate().map(level).collect(),
        warnings: runs[0].job.warnings(None).iter().map(ToString::to_string).collect(),
        limits: is_steady.then(|| Limits {
            extrapolated: Outcomes::combined(&outcomes, |values| extrapolated(values, order(values))),
            assumed_orders: Outcomes::combined(&outcomes, |values| values.last()?.map(|_| order(values))),
            observed_orders: Outcomes::combined(&outcomes, observed_order),
        }),
    }
}

/// The limit of values whose error is of this order in the cell, from the last two.
fn extrapolated(values: &[Option<f64>], order: f64) -> Option<f64> {
    let &[.., Some(coarse), Some(fine)] = values else { return None };
    Some(fine + (fine - coarse) / (order.exp2() - 1.0))
}

/// The order that the last three values show.
fn observed_order(values: &[Option<f64>]) -> Option<f64> {
    let &[.., Some(a), Some(b), Some(c)] = values else { return None };
    Some(((a - b) / (b - c)).log2()).filter(|order| order.is_finite() && (b - c).abs() > 1e-9 * c.abs())
}

fn errors(run: &Record, reference: &Record) -> Errors {
    let ours: Vec<&Jump> = run.jumps().collect();
    let theirs: Vec<&Jump> = reference.jumps().collect();
    let nearest = |jump: &Jump| {
        let later = ours.partition_point(|own| own.time() < jump.time());
        let neighbours = ours[later.saturating_sub(1)..].iter().take(2);
        neighbours.min_by(|a, b| (a.time() - jump.time()).abs().total_cmp(&(b.time() - jump.time()).abs()))
    };
    let mean = |read: fn(&Jump) -> f64| {
        let sum: Option<f64> = theirs.iter().map(|jump| Some((read(nearest(jump)?) - read(jump)).abs())).sum();
        Some(sum? / theirs.len() as f64).filter(|mean| mean.is_finite())
    };
    let energy = run.states.last().zip(reference.states.last()).map(|(a, b)| {
        let energies = [State::elastic, State::plastic, State::fracture];
        let total: f64 = energies.iter().map(|read| read(b)).sum();
        energies.iter().map(|read| (read(a) - read(b)).abs()).sum::<f64>() / total.max(f64::MIN_POSITIVE)
    });
    Errors {
        first_time: ours.first().zip(theirs.first()).map(|(a, b)| (a.time() - b.time()).abs()),
        time: mean(Jump::time),
        position: mean(|jump| jump.after().tip()),
        energy,
    }
}

/// The slope of the least-squares line through `−log₂` of the errors of successive levels.
fn fitted_order(errors: &[Option<f64>]) -> Option<f64> {
    let point =
        |(level, error): (u32, &Option<f64>)| Some([f64::from(level), -error.filter(|&error| error > 0.0)?.log2()]);
    let points: Vec<[f64; 2]> = (0..).zip(errors).filter_map(point).collect();
    let middle = points.iter().map(|[level, _]| level).sum::<f64>() / points.len() as f64;
    let covariance: f64 = points.iter().map(|[level, digits]| (level - middle) * digits).sum();
    let variance: f64 = points.iter().map(|[level, _]| (level - middle) * level).sum();
    (points.len() > 1).then(|| covariance / variance + 0.0)
}

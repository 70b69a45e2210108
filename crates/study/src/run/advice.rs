//! Turns what a run lacks into settings that give it, and that fit in memory. Where none would, it says so.

use cohesive::Growth;

use super::Job;
use super::checks::{FinerCells, Shortfall, power_of_two};
use super::evidence::Evidence;
use super::prepared::Preparer;
use super::profile::Profile;
use super::survey::Survey;
use super::{rule, sizing};
use crate::case::body::Source;
use crate::case::warning::{Change, Cure, Warning};
use crate::text::brief;

/// No more cells along the path are suggested than this. Time and memory grow at least as their square, and so many
/// take minutes and about a gigabyte.
const MOST_ON_PATH: f64 = 6000.0;
/// The same for a uniform grid that the solver needs no matrix for.
const MOST_ON_GRID: f64 = 2_000_000.0;
/// No mesh of more cells than this is built just to learn its memory.
const MOST_BUILT: f64 = 2_000_000.0;
/// Suggested cells are this much finer than they need to be.
const MARGIN: f64 = 1.1;

/// A mesh that should resolve a run.
struct Proposal {
    change: Change,
    /// About how many cells it has on the path.
    on_path: f64,
}

pub(super) fn warning(run: &Evidence<'_>, shortfall: &Shortfall) -> Warning {
    let steps = shortfall.steps.map(|count| more_steps(run.job, run.solver_memory(), count));
    let cure = match (shortfall.cells, steps) {
        (None, Some(steps)) => steps,
        (None, None) => Cure::Explain("the load itself is sudden there, so more steps would not help".to_owned()),
        (Some(cells), steps) => match (finer_mesh(run, cells), steps) {
            (Ok(mesh), Some(Cure::Set(steps))) => Cure::Set([vec![mesh], steps].concat()),
            (Ok(mesh), _) => Cure::Set(vec![mesh]),
            (Err(obstacle), _) => return without_mesh(run, &shortfall.finding, cells, obstacle),
        },
    };
    Warning::Unresolved { finding: shortfall.finding.clone(), cure }
}

/// The cure of so many steps, if their history fits beside a solver of so many bytes.
pub(super) fn more_steps(job: &Job, solver: u64, count: usize) -> Cure {
    if solver + job.case.history_bytes_for(count) <= job.memory_limit {
        Cure::Set(vec![Change::Steps(count)])
    } else {
        Cure::Explain(format!("that takes {count} steps, whose history would not fit in memory"))
    }
}

/// The warning where no mesh will do. A zone that is tiny beside the body can be left out.
fn without_mesh(run: &Evidence<'_>, finding: &str, cells: FinerCells, obstacle: String) -> Warning {
    let zone = run.zone_by_law(cells.near);
    let is_tiny = zone > 0.0 && zone < sizing::SMALL_ZONE * run.shortest_side();
    // Only the rule of least energy has a brittle limit, and it knows neither cycles nor a force.
    if !is_tiny || run.record.fatigue().is_some() || run.case().drive.is_force() {
        return Warning::Unresolved { finding: finding.to_owned(), cure: Cure::Explain(obstacle) };
    }
    let growth = (!rule::of(run.case()).has_brittle_limit()).then_some(Change::Growth(Growth::Energy));
    Warning::Unresolved {
        finding: format!("{finding}; {obstacle}, but so short a zone can be left out"),
        cure: Cure::Set(growth.into_iter().chain([Change::Brittle]).collect()),
    }
}

/// The change of the mesh, or what stands in its way.
fn finer_mesh(run: &Evidence<'_>, cells: FinerCells) -> Result<Change, String> {
    let body = &run.case().body;
    let factor = power_of_two(cells.factor.max(2.0));
    let on_path = (run.specimen().path().len() - 1) as f64 * factor as f64;
    let proposal = match (body.grid().map(|grid| grid.cells()), &body.source) {
        (Some([x, y]), _) => {
            let square = [x, (y as f64 * run.tallness()).round() as usize];
            Proposal { change: Change::Cells(square.map(|count| count.saturating_mul(factor))), on_path }
        }
        (_, Source::Graded { .. }) => graded(run, cells).ok_or("no finer mesh could be found")?,
        _ => Proposal { change: Change::Refinements(body.refinements + factor.ilog2() as usize), on_path },
    };
    let needed = format!("a mesh that is fine enough needs about {} cells along the path", brief(proposal.on_path, 2));
    let most = if run.specimen().mesh().is_some() { MOST_ON_PATH } else { MOST_ON_GRID };
    if proposal.on_path > most {
        Err(format!("{needed}, and no more than {most} are practical"))
    } else if !fits_in_memory(run, &proposal) {
        Err(format!("{needed}, which would not fit in memory"))
    } else {
        Ok(proposal.change)
    }
}

/// Cells that follow the zone as the default mesh's do, and are as fine as the run has shown that they must be.
fn graded(run: &Evidence<'_>, cells: FinerCells) -> Option<Proposal> {
    let case = run.case();
    let survey = Survey::new(case, run.job.memory_limit).ok()??;
    let mut profile = Profile::new(&survey, rule::of(case).cell_sizes(&survey).ok()?);
    let needed = run.cell_after(cells.near) / cells.factor.max(MARGIN) / MARGIN;
    profile.scale((needed / profile.at(cells.near)).min(1.0));
    let reach = cells.reach.unwrap_or_else(|| survey.reach().max(run.last_tip()));
    profile.end_at(reach + 2.0 * survey.true_zone(run.zone_by_law(reach)));
    // Each refinement halves the cells of `mesh.size` again.
    let refinement = 2_f64.powf(case.body.refinements as f64);
    profile.scale(refinement);
    let (text, fine_cells) = profile.expression();
    let coarse_cells = (survey.path_end() - run.specimen().path()[0]) / survey.coarsest;
    Some(Proposal { change: Change::CellSize(text), on_path: refinement * (fine_cells + coarse_cells) })
}

fn fits_in_memory(run: &Evidence<'_>, proposal: &Proposal) -> bool {
    let job = run.job;
    // No part of the memory grows much faster than the square of the cells along the path.
    let growth = (proposal.on_path / run.specimen().path().len() as f64).max(1.0).powi(2);
    if 2.0 * growth * (run.solver_memory() + job.case.history_bytes()) as f64 <= job.memory_limit as f64 {
        return true;
    }
    let listed_cells = run.specimen().mesh().map_or(0.0, |mesh| mesh.cells().len() as f64);
    if !matches!(proposal.change, Change::CellSize(_)) && growth * listed_cells > MOST_BUILT {
        return false;
    }
    let trial = |case| Job::new(case, &mut Preparer::new(Some(job.memory_limit)), &[], "").ok();
    job.case.remeshed(&proposal.change).and_then(trial).is_some_and(|trial| trial.solver_memory().is_ok())
}

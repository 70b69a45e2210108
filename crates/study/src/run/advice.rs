//! Turns what a run lacks into changes of its case.

use super::checks::{FinerCells, Shortfall, power_of_two};
use super::evidence::Evidence;
use crate::case::body::Source;
use crate::case::warning::{Change, Cure, Warning};

/// No more cells along the path are suggested than this.
const MOST_CELLS: usize = 2_000_000;

pub(super) fn warning(run: &Evidence<'_>, shortfall: &Shortfall) -> Warning {
    let cure = match shortfall.cells.map(|cells| finer_cells(run, cells)) {
        Some(None) => Cure::BrittleLimit,
        cells => Cure::Change(cells.flatten().into_iter().chain(shortfall.steps.map(Change::Steps)).collect()),
    };
    Warning::Unresolved { finding: shortfall.finding.clone(), cure }
}

fn finer_cells(run: &Evidence<'_>, FinerCells { near, factor }: FinerCells) -> Option<Change> {
    let body = &run.case().body;
    let whole_factor = power_of_two(factor);
    if run.specimen().path().len() * whole_factor > MOST_CELLS {
        return None;
    }
    Some(match (body.grid().map(|grid| grid.cells()), &body.source) {
        (Some([x, y]), _) => {
            Change::Cells([x, (y as f64 * run.tallness()).round() as usize].map(|count| count * whole_factor))
        }
        (_, Source::Graded { standard, size, .. }) => Change::Size {
            size: run.cell_after(near) * (1 << body.refinements) as f64 / factor.max(1.2) / 1.1,
            near,
            or_default: standard.is_some() && size.is_some(),
        },
        _ => Change::Finer(whole_factor),
    })
}

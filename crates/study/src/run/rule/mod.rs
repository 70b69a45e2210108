//! What a study knows of each rule of growth: the cells that it needs, the checks of its verdict, and its words. Each
//! rule has one file, and [`of`] is the only place that tells them apart.

mod energy;
mod work;

use cohesive::Growth;

use super::checks::Checks;
use super::evidence::Evidence;
use super::survey::Survey;
use crate::Error;
use crate::case::Case;

pub(crate) trait Rule {
    /// What the account of a case calls it.
    fn name(&self) -> &'static str;

    /// Whether the crack moves by jumps, which are then listed and compared between the levels of `converge`.
    fn moves_by_jumps(&self) -> bool {
        false
    }

    /// Whether the tip is the one of least energy, so that the energies of the others are worth a picture.
    fn compares_tips(&self) -> bool {
        false
    }

    /// Whether cycles of the load grow the crack, and so are counted.
    fn counts_cycles(&self) -> bool {
        false
    }

    /// The size of the default mesh's cells at each place of a survey. It is infinite where any will do.
    fn cell_sizes(&self, survey: &Survey<'_>) -> Result<Vec<f64>, Error>;

    /// The default mesh has at most about this many cells on the ligament.
    fn most_cells(&self) -> f64;

    /// Checks whether the cells and the steps of a run were fine enough.
    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks);

    /// What those checks cannot show.
    fn caveat(&self) -> &'static str;

    /// What a crack did that moved, and not under cycles. The sentence has no full stop.
    fn tell(&self, run: &Evidence<'_>) -> String;
}

/// The rule of a case.
pub(crate) fn of(case: &Case) -> &'static dyn Rule {
    match case.growth {
        Growth::Work => &work::PlasticWork,
        _ => &energy::LeastEnergy,
    }
}

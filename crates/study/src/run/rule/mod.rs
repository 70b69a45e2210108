//! What a study knows of each rule of growth: the cells that it needs, the checks of its verdict, and its words. Each
//! rule has one file, and [`of`] is the only place that tells them apart.

mod energy;
mod rate;
mod softening;
mod work;

use cohesive::{Growth, Jump};

use super::checks::Checks;
use super::evidence::Evidence;
use super::reversals::Course;
use super::summary::Onset;
use super::survey::Survey;
use super::{Job, onset};
use crate::Error;
use crate::case::Case;
use crate::case::warning::Warning;

/// Numbers of cells on the ligament.
pub(crate) struct Budget {
    /// Up to so many, all of the ligament is fine. Past them, only the part that the tip can reach is.
    pub(super) cheap: f64,
    pub(super) most: f64,
}

pub(crate) trait Rule {
    /// What the account of a case calls it.
    fn name(&self) -> &'static str;

    /// Whether the crack moves by jumps, which are then listed and compared between the levels of `converge`.
    fn moves_by_jumps(&self) -> bool {
        false
    }

    /// Whether this run's moves of the tip are such jumps. A brittle crack grows steadily under any rule.
    fn has_jumped(&self, _run: &Evidence<'_>) -> bool {
        self.moves_by_jumps()
    }

    /// Whether every move of the tip is among a state's jumps.
    fn lists_every_move(&self) -> bool {
        true
    }

    /// Whether it follows the equilibrium path exactly. Then one step gives the whole curve, that curve is continuous in
    /// the constants, and a jump across a snap-back releases energy.
    fn follows_equilibrium_path(&self) -> bool {
        false
    }

    /// Whether a jump is the specimen's own, and not a ripple of the mesh.
    fn is_real(&self, _run: &Evidence<'_>, _jump: &Jump) -> bool {
        true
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

    /// How many cells the default mesh may have on the ligament.
    fn cell_budget(&self, survey: &Survey<'_>) -> Budget;

    /// Whether it can take an infinite yield stress, in place of a zone that is too short for any mesh.
    fn has_brittle_limit(&self) -> bool {
        false
    }

    /// A warning before the run, if the rule does not suit the load.
    fn warn_of_load(&self, _job: &Job, _course: &Course) -> Option<Warning> {
        None
    }

    /// Checks whether the cells and the steps of a run were fine enough.
    fn judge(&self, run: &Evidence<'_>, checks: &mut Checks);

    /// What those checks cannot show.
    fn caveat(&self) -> &'static str;

    /// The order in the cell by which `converge` extrapolates, given the one that three levels show.
    fn order(&self, _observed: Option<f64>) -> f64 {
        1.0
    }

    /// Where the crack first grows.
    fn onset(&self, run: &Evidence<'_>) -> Option<Onset> {
        onset::find(run)
    }

    /// What happens there, as the start of a sentence.
    fn event_of_onset(&self) -> &'static str {
        "The crack first grows"
    }

    /// What a crack did that moved, and not under cycles. The sentence has no full stop.
    fn tell(&self, run: &Evidence<'_>) -> String;

    /// What happened at the time at which the specimen failed.
    fn cause_of_failure(&self, _run: &Evidence<'_>, _time: f64) -> &'static str {
        "no equilibrium carries the force"
    }
}

/// A run's jumps, without the ripples of the mesh.
pub(crate) fn real_jumps<'a>(run: &'a Evidence<'_>) -> impl Iterator<Item = &'a Jump> {
    run.record.jumps().filter(|jump| of(run.case()).is_real(run, jump))
}

/// The rule of a case.
pub(crate) fn of(case: &Case) -> &'static dyn Rule {
    match case.growth {
        Growth::Softening => &softening::BySoftening,
        Growth::Work => &work::PlasticWork,
        Growth::Rate => &rate::MeasuredRate,
        _ => &energy::LeastEnergy,
    }
}

//! What a user should know before trusting a fit.

use cohesive::Jump;

use super::checks::Rise;
use super::estimate::Estimate;
use super::free_law::traction_at;
use super::noise::NINETY_FIVE;
use super::specimen::{curve, law, widest_opening};
use super::unknowns::Role;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::case::{Case, keys};
use crate::run::{Run, rule};
use crate::text::brief;

/// A value is poorly determined if its 95% interval reaches this share of a large change to either side.
const VAGUE: f64 = 0.5;
/// Two values that are correlated more than this make up for each other.
const TIED: f64 = 0.9;
/// A misfit above this is no description of the record.
pub(super) const POOR: f64 = 0.1;
/// The share of the fracture energy that may lie beyond the record without a word.
const UNSEEN: f64 = 0.05;
/// A jump is a sudden drop if the force falls by this share of its peak.
const DROP: f64 = 0.05;
/// Elastic lines are apart if their origins differ by this share of the way to the peak.
const TOE: f64 = 0.1;

pub(super) fn not_converged(runs: usize) -> String {
    format!("the fit has not converged after {runs} runs; start it again from its fitted case, or free fewer keys")
}

pub(super) fn at_bound(key: &str) -> String {
    format!(
        "{key} ends at a bound of its range, so the record asks for a value that it cannot have, and the errors are only \
         rough; fix it, or check the rest of the case"
    )
}

/// A misfit is a share of the longest crack in a record of cycles, where only the crack's growth is fitted.
pub(super) fn poor(misfit: f64, case: &Case) -> Option<String> {
    let record = case.measured.as_ref()?;
    let share = misfit * record.target.peak() / record.span();
    let whole = if record.against == Against::Cycles { "the crack's growth" } else { "its peak" };
    (share > POOR).then(|| {
        format!(
            "the best curve misses the record by {}% of {whole}, so the values mean little; check the specimen's sizes and \
             measured.against, free more keys, or start from another guess",
            brief(100.0 * share, 2)
        )
    })
}

/// A warning for each value that the records do not fix, and one for all such points of a free law.
pub(super) fn undetermined(estimates: &[Estimate], case: &Case) -> Vec<String> {
    const CURE: &str = "fix it at a value known from elsewhere, or add a specimen of another size";
    let mut warnings = Vec::new();
    let mut openings = Vec::new();
    for (index, Estimate { quantity, error, correlations }) in estimates.iter().enumerate() {
        let name = &quantity.name;
        match (quantity.role, error) {
            (_, Some(error)) if NINETY_FIVE * error < VAGUE * quantity.scale => {}
            (Role::Strength | Role::FractureEnergy, _) => {}
            (Role::Traction(opening), _) => openings.push(case.units.show(opening, Dimension::LENGTH, 3)),
            (_, None) => warnings.push(format!(
                "the record does not determine {name}: the curve hardly depends on it, or other free keys can make up for \
                 it, so its value means nothing; {CURE}"
            )),
            (_, Some(error)) => {
                let is_tied = |other: &usize| *other != index && correlations[*other].is_some_and(|tie| tie.abs() > TIED);
                let partner = (0..estimates.len()).find(is_tied).map(|other| &estimates[other].quantity.name);
                let cause = partner.map_or_else(String::new, |partner| format!(", since {partner} can make up for it"));
                let [value, width] =
                    [quantity.value, NINETY_FIVE * error].map(|value| case.units.show(value, quantity.dimension, 2));
                warnings.push(format!(
                    "the record hardly determines {name}{cause}: its 95% interval is {value} ± {width}; {CURE}"
                ));
            }
        }
    }
    if !openings.is_empty() {
        let openings = openings.join(", ");
        warnings
            .push(format!("the record hardly determines the law's traction at {openings}; give the law fewer points"));
    }
    warnings
}

/// Whether much of the fracture energy lies at openings that no test reached.
pub(super) fn unseen_tail(runs: &[Run]) -> Option<String> {
    let case = &runs.first()?.job.case;
    let law = law(case)?;
    let widest = runs.iter().map(widest_opening).fold(0.0, f64::max);
    let area =
        |points: &[[f64; 2]]| points.array_windows().map(|[a, b]| a[1].midpoint(b[1]) * (b[0] - a[0])).sum::<f64>();
    let traction = traction_at(&law, widest);
    let beyond = law.iter().copied().filter(|[opening, _]| *opening > widest);
    let share = area(&[[widest, traction]].into_iter().chain(beyond).collect::<Vec<_>>()) / area(&law);
    (share > UNSEEN).then(|| {
        format!(
            "the record stops before the law's tail: the notch's tip opens by {}, where the law still bears {}, so {}% of \
             the fracture energy is assumed and not measured; only a longer test would show it",
            case.units.show(widest, Dimension::LENGTH, 3),
            case.units.show(traction, Dimension::STRESS, 3),
            brief(100.0 * share, 2),
        )
    })
}

/// Whether the fitted curve of a softening specimen drops at once, within the record.
pub(super) fn sudden_drop(run: &Run) -> Option<String> {
    let case = &run.job.case;
    let record = case.measured.as_ref().filter(|_| rule::of(case).follows_equilibrium_path())?;
    let is_drop = |jump: &&Jump| {
        let is_seen = record.against.point(jump.before()).is_some_and(|[x, _]| x < record.target.reach());
        is_seen && jump.before().force() - jump.after().force() > DROP * run.record.peak_force()
    };
    let jump = run.record.jumps().find(is_drop)?;
    let [from, to] = [jump.before(), jump.after()].map(|state| case.units.show(state.force(), Dimension::FORCE, 3));
    Some(format!(
        "the fitted curve drops at once from {from} to {to}, so the misfit has several minima, and the errors may be far \
         too small; compare the fits from other first guesses, or fit a record against the CMOD"
    ))
}

/// Whether the record's elastic line misses the model's origin, as it does after a toe.
pub(super) fn toe(run: &Run) -> Option<String> {
    let case = &run.job.case;
    let record = case.measured.as_ref().filter(|record| record.against != Against::Cycles)?;
    let rise = Rise::of(record.target.points())?;
    // The model's own rise is curved too, by its zone.
    let slack = rise.origin - Rise::of(&curve(run))?.origin;
    (slack.abs() > TOE * record.target.peak() / rise.stiffness && rise.origin / slack > 0.5).then(|| {
        format!(
            "the record's elastic line starts at about {} and not at 0, which the fitted values make up for; free {} as well",
            case.units.show(rise.origin, Dimension::LENGTH, 2),
            keys::SHIFT.name,
        )
    })
}

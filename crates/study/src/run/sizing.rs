//! The default mesh of a standard specimen: cells of `W/200` on the path, or finer where the rule of growth needs them.
//!
//! If that is cheap, the whole ligament is fine. Otherwise only the part that the tip can reach is. If that is still too
//! many cells, the zone is tiny beside the specimen, and a rule that has a brittle limit is solved in it. Any other gets
//! the most cells that it allows, and the verdict will say whether they were enough.

use cohesive::Specimen;

use super::profile::Profile;
use super::rule;
use super::survey::Survey;
use crate::Error;
use crate::case::Case;

/// The brittle limit stands in only for a zone below this share of the crack, the ligament and the height.
pub(super) const SMALL_ZONE: f64 = 0.02;

/// A case's specimen.
pub(super) struct Meshed {
    pub(super) specimen: Specimen,
    /// The length of the longest zone, if it is too short for any mesh and the material is to be taken as brittle.
    pub(super) neglected_zone: Option<f64>,
}

/// The specimen of a case, on the default mesh if it gives none.
pub(super) fn specimen(case: &Case, memory_limit: u64) -> Result<Meshed, Error> {
    let survey = if case.body.has_default_mesh() { Survey::new(case, memory_limit)? } else { None };
    let Some(survey) = survey else {
        return Ok(Meshed { specimen: case.specimen(&|_| f64::INFINITY, memory_limit)?, neglected_zone: None });
    };
    let rule = rule::of(case);
    let budget = rule.cell_budget(&survey);
    let mut profile = Profile::new(&survey, rule.cell_sizes(&survey)?);
    let longest_zone = survey.zones()?.into_iter().fold(0.0, f64::max);
    if profile.cells() > budget.cheap {
        // The zone lies ahead of the tip.
        profile.end_at(
            survey.reach() + 2.0 * survey.zone_under_cycles().map_or(longest_zone, |zone| zone.min(longest_zone)),
        );
    }
    let excess = profile.cells() / budget.most;
    if excess > 1.0 && rule.has_brittle_limit() && longest_zone < SMALL_ZONE * survey.shortest_side() {
        let specimen = case.specimen(&|_| survey.coarsest, memory_limit)?;
        return Ok(Meshed { specimen, neglected_zone: Some(longest_zone) });
    }
    profile.scale(excess.max(1.0));
    Ok(Meshed { specimen: case.specimen(&|x| profile.at(x), memory_limit)?, neglected_zone: None })
}

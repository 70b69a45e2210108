//! The default mesh of a standard specimen: cells of `W/200` on the path, or finer where the rule of growth needs them.
//! What the rule needs is found from a survey of the case on a coarse mesh.

use cohesive::Specimen;

use super::rule;
use super::survey::Survey;
use crate::Error;
use crate::case::Case;
use crate::case::body::Source;

/// So many cells across the width are fine enough for the elastic body.
const ACROSS_WIDTH: f64 = 200.0;
/// Behind the initial tip the cells grow by this share of their distance from it.
const GROWTH_BEHIND: f64 = 0.1;

/// The specimen of a case, on the default mesh if it gives none.
pub(super) fn specimen(case: &Case, memory_limit: u64) -> Result<Specimen, Error> {
    let Source::Graded { standard: Some(standard), shape, size: None, .. } = case.body.source else {
        return case.specimen(&|_| f64::INFINITY, memory_limit);
    };
    let survey = Survey::new(case, standard.width(shape) / ACROSS_WIDTH, memory_limit)?;
    let rule = rule::of(case);
    let mut profile = Profile::new(&survey, rule.cell_sizes(&survey)?);
    profile.thin_to(rule.most_cells());
    case.specimen(&|x| profile.at(x), memory_limit)
}

/// The size of the cells along the path, linear between the places of a survey.
struct Profile {
    places: Vec<f64>,
    sizes: Vec<f64>,
    /// The x at which the path ends.
    end: f64,
    coarsest: f64,
}

impl Profile {
    fn new(survey: &Survey<'_>, sizes: Vec<f64>) -> Self {
        Self {
            places: survey.places.clone(),
            sizes: sizes.into_iter().map(|size| size.min(survey.coarsest)).collect(),
            end: survey.path_end(),
            coarsest: survey.coarsest,
        }
    }

    /// About how many cells the ligament gets.
    fn cells(&self) -> f64 {
        self.sizes.iter().map(|size| (self.end - self.places[0]) / self.places.len() as f64 / size).sum()
    }

    /// Lengthens all cells alike, until there are no more than about so many.
    fn thin_to(&mut self, most_cells: f64) {
        let thinning = (self.cells() / most_cells).max(1.0);
        self.sizes.iter_mut().for_each(|size| *size *= thinning);
    }

    fn at(&self, x: f64) -> f64 {
        let right = self.places.partition_point(|&place| place <= x).clamp(1, self.places.len() - 1);
        let left = right - 1;
        let distance = (self.places[right] - self.places[left]).max(f64::MIN_POSITIVE);
        let along = ((x - self.places[left]) / distance).clamp(0.0, 1.0);
        let size = self.sizes[left] + along * (self.sizes[right] - self.sizes[left]);
        (size + GROWTH_BEHIND * (self.places[0] - x).max(0.0)).min(self.coarsest)
    }
}

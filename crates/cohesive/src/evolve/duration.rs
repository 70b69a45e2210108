//! Warns of a run that would take days.

use super::rule;
use crate::problem::Problem;
use crate::problem::steps::Steps;

const DAY: f64 = 86_400.0;

impl Problem {
    /// What is worth knowing before a run: that the material may not be the one that was meant, that the elements do not
    /// suit it, or that the run would take more than a day.
    pub fn warnings(&self, steps: Steps) -> Vec<String> {
        let days = rule::of(self.growth).seconds(self, steps) / DAY;
        let burden = (days > 1.0).then(|| {
            format!("the run may take about {days:.0} days; use fewer steps or cells, or cycles that repeat exactly, which are skipped")
        });
        self.material_warnings().into_iter().chain(burden).collect()
    }
}

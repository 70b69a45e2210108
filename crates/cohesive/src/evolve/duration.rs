//! Warns of a run that would take days. The constants are fitted to measured runs, and are good to a factor of a few.

use std::collections::HashSet;

use crate::problem::Problem;
use crate::problem::choice::{Growth, Method};
use crate::problem::steps::Steps;

const DAY: f64 = 86_400.0;
/// A load is taken to repeat if, among so many of its steps, most have the value of another.
const PROBES: usize = 2000;

impl Problem {
    /// What is worth knowing before a run: that the material may not be the one that was meant, that the elements do not
    /// suit it, or that the run would take more than a day.
    pub fn warnings(&self, steps: Steps) -> Vec<String> {
        let days = self.seconds(steps) / DAY;
        let burden = (days > 1.0 && !(self.growth == Growth::Work && self.repeats(steps))).then(|| {
            format!("the run may take about {days:.0} days; use fewer steps or cells, or cycles that repeat exactly, which are skipped")
        });
        self.material_warnings().into_iter().chain(burden).collect()
    }

    fn seconds(&self, steps: Steps) -> f64 {
        let path = self.ligament.size() as f64;
        let step = match (self.growth, self.modal_grid()) {
            _ if self.method == Method::Exact => 0.0,
            (Growth::Energy, Some(_)) if self.method != Method::General => 1e-8 * path,
            (_, Some(_)) => 1e-6 * path,
            (Growth::Energy, None) => 2e-8 * path * path,
            (Growth::Work, None) => 2e-9 * path * path,
        };
        steps.samples() as f64 * (step + 1e-6)
    }

    pub(super) fn repeats(&self, steps: Steps) -> bool {
        let time =
            |probe: usize| steps.time(((probe as f64 * 0.618_033_988_749_895).fract() * steps.count() as f64) as usize);
        let value = |probe| self.edge.load.at(&self.edge.x[..1], time(probe)).map_or(0, |w| w[0].to_bits() >> 32);
        (0..PROBES).map(value).collect::<HashSet<u64>>().len() < PROBES / 2
    }
}

//! A look at a case on a coarse mesh, from which its rule of growth tells what cells it needs.

use cohesive::{Material, Problem, Specimen, Steps};

use crate::Error;
use crate::case::Case;
use crate::case::expression::{Expression, Names};

/// The ligament is examined at so many places.
const PLACES: usize = 12;

/// A case on a coarse mesh, and the places along its ligament at which a rule says what cells it needs.
pub(crate) struct Survey<'a> {
    pub(super) case: &'a Case,
    /// The first is the initial tip.
    pub(super) places: Vec<f64>,
    coarse: Specimen,
    elastic: Material,
    problem: Problem,
    /// The size of the coarse mesh's cells.
    pub(super) coarsest: f64,
}

impl<'a> Survey<'a> {
    pub(super) fn new(case: &'a Case, coarsest: f64, memory_limit: u64) -> Result<Self, Error> {
        let coarse = case.coarse_specimen(coarsest, memory_limit)?;
        let elastic = case.elastic(&coarse)?;
        let problem = case.pose(coarse.clone(), case.crack, elastic.clone(), case.drive.load())?;
        let path = coarse.path();
        let ligament = &path[path.partition_point(|&x| x < problem.specimen().crack())..];
        let places = (0..PLACES).map(|i| ligament[i * (ligament.len() - 1) / PLACES]).collect();
        Ok(Self { case, places, coarse, elastic, problem, coarsest })
    }

    /// The x at which the path ends.
    pub(super) fn path_end(&self) -> f64 {
        self.coarse.path()[self.coarse.path().len() - 1]
    }

    /// At each place, the size that puts so many cells in the zone of a growing crack. It is infinite where the material
    /// is brittle.
    pub(super) fn sizes_for_zone(&self, cells: f64) -> Result<Vec<f64>, Error> {
        let size = |&x: &f64| {
            let zone = self.problem.zone_length(x).map_err(|error| self.case.explain(error))?;
            Ok(if zone > 0.0 { zone / cells } else { f64::INFINITY })
        };
        self.places.iter().map(size).collect()
    }

    /// `K` of the elastic body under this value of the load, with the tip at `x`.
    pub(super) fn intensity(&self, x: f64, load: f64) -> Option<f64> {
        // The load is so light that nothing yields.
        let light = 1e-6 * load;
        let ramp = Expression::parse(&format!("{light:e}*t"), "t", &Names::default()).ok()?;
        let problem = self.case.pose(self.coarse.clone(), x, self.elastic.clone(), self.case.drive.load_of(ramp));
        let state = problem.ok()?.evolve(Steps::new(1.0, 1).ok()?).last()?.ok()?;
        Some(state.stress_intensity()?.abs() / light * load)
    }
}

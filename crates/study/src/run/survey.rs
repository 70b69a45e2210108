//! A look at a case on a coarse mesh, from which its rule of growth tells what cells it needs.

use std::f64::consts::PI;

use cohesive::{Material, Problem, Specimen, Steps};
use mesh::Shape;

use super::Job;
use super::reversals::{Course, Limits, load_at};
use crate::Error;
use crate::case::Case;
use crate::case::body::Source;
use crate::case::expression::{Expression, Names};

/// So many cells across the width are fine enough for the elastic body.
const ACROSS_WIDTH: f64 = 200.0;
/// The ligament is examined at so many places.
const PLACES: usize = 12;
/// The tip is taken never to pass a place where the largest load gives less than this share of `K_c`.
const ARREST: f64 = 0.7;
/// The largest load is that of so many evenly spread steps.
const SAMPLED_STEPS: usize = 2000;

/// A case on a coarse mesh, and the places along its ligament at which a rule says what cells it needs.
pub(crate) struct Survey<'a> {
    pub(super) case: &'a Case,
    /// The first is the initial tip.
    pub(super) places: Vec<f64>,
    /// The size of the coarse mesh's cells.
    pub(super) coarsest: f64,
    pub(super) course: Course,
    shape: Shape,
    elastic: Material,
    problem: Problem,
}

impl<'a> Survey<'a> {
    /// It is `None` for a body that we do not mesh.
    pub(super) fn new(case: &'a Case, memory_limit: u64) -> Result<Option<Self>, Error> {
        let Source::Graded { standard, shape, .. } = case.body.source else { return Ok(None) };
        let [_, [length, _]] = shape.bounds();
        let coarsest = standard.map_or(length, |standard| standard.width(shape)) / ACROSS_WIDTH;
        let coarse = case.coarse_specimen(coarsest, memory_limit)?;
        let elastic = case.elastic(&coarse)?;
        let problem = case.pose(coarse.clone(), case.crack, elastic.clone(), case.drive.load())?;
        let path = coarse.path();
        let ligament = &path[path.partition_point(|&x| x < problem.specimen().crack())..];
        let places = (0..PLACES).map(|i| ligament[i * (ligament.len() - 1) / PLACES]).collect();
        Ok(Some(Self { case, places, coarsest, course: Course::of(case, &coarse), shape, elastic, problem }))
    }

    fn specimen(&self) -> &Specimen {
        self.problem.specimen()
    }

    /// The x at which the path ends.
    pub(super) fn path_end(&self) -> f64 {
        let [_, [end, _]] = self.shape.bounds();
        end
    }

    /// The shortest of the crack, the ligament and the height.
    pub(super) fn shortest_side(&self) -> f64 {
        let [_, [end, height]] = self.shape.bounds();
        self.case.crack.min(end - self.case.crack).min(height)
    }

    /// At each place, the length of the zone of a growing crack. It is zero where the material is brittle.
    pub(super) fn zones(&self) -> Result<Vec<f64>, Error> {
        let zone = |&x: &f64| self.problem.zone_length(x).map_err(|error| self.case.explain(error));
        self.places.iter().map(|x| Ok(self.true_zone(zone(x)?))).collect()
    }

    /// At each place, the size that puts so many cells in that zone. It is infinite where there is none.
    pub(super) fn sizes_for_zone(&self, cells: f64) -> Result<Vec<f64>, Error> {
        Ok(self.zones()?.into_iter().map(|zone| if zone > 0.0 { zone / cells } else { f64::INFINITY }).collect())
    }

    /// The length in this body of a zone that would be `small_zone` long in a large one. A cantilever's is shorter,
    /// since the traction `β` on a length `l` also bends an arm of height `h`:
    ///
    /// ```text
    /// K/β = √(8l/π) + 1.3 l^1.5/h + √3 l²/h^1.5
    /// ```
    ///
    /// The first term is that of a half-plane, the last that of a beam, and the factor between them is fitted.
    pub(super) fn true_zone(&self, small_zone: f64) -> f64 {
        let Shape::Cantilever { half_height: height, .. } = self.shape else { return small_zone };
        let in_half_plane = |length: f64| (8.0 * length / PI).sqrt();
        let in_arm = |length: f64| {
            in_half_plane(length) + 1.3 * length.powf(1.5) / height + 3_f64.sqrt() * length.powi(2) / height.powf(1.5)
        };
        let mut bracket = Limits { min: 0.0, max: small_zone.min(self.path_end()) };
        for _ in 0..30 {
            let middle = bracket.min.midpoint(bracket.max);
            if in_arm(middle) < in_half_plane(small_zone) { bracket.min = middle } else { bracket.max = middle }
        }
        bracket.max
    }

    /// `K` of the elastic body under this value of the load, with the tip at `x`.
    pub(super) fn intensity(&self, x: f64, load: f64) -> Option<f64> {
        intensity(self.case, &self.problem, &self.elastic, x, load)
    }

    /// Under cycles of a force, the zone of their highest peak when the tip has come as far as it can.
    pub(super) fn zone_under_cycles(&self) -> Option<f64> {
        if !(self.course.is_cyclic() && self.case.drive.is_force()) {
            return None;
        }
        let path = self.specimen().path();
        let vertex = path.get(path.partition_point(|&x| x < self.reach()))?;
        self.zone_under(*vertex, self.course.limits.max)
    }

    /// The length of the zone under this value of the load, with the tip at `x`.
    pub(super) fn zone_under(&self, x: f64, load: f64) -> Option<f64> {
        Some(self.true_zone(self.case.properties.small_zone(x, self.intensity(x, load)?)))
    }

    /// An x that the tip will not pass before the run ends. Cycles may take it anywhere.
    pub(super) fn reach(&self) -> f64 {
        let end = self.case.until_crack.unwrap_or(f64::INFINITY).min(self.path_end());
        if self.course.is_cyclic() {
            return end;
        }
        let steps = self.case.steps;
        let times =
            (0..=steps.count()).rev().step_by(steps.count().div_ceil(SAMPLED_STEPS)).map(|step| steps.time(step));
        let largest = Limits::of(times.map(load_at(self.case, self.specimen()))).size();
        let is_arrested = |x: &&f64| {
            let k_c = self.case.properties.critical_intensity(**x);
            self.intensity(**x, largest).zip(k_c).is_some_and(|(k, k_c)| k < ARREST * k_c)
        };
        self.places[1..].iter().rev().take_while(is_arrested).last().map_or(end, |&x| x.min(end))
    }
}

/// `K` of the elastic body of a problem under this value of the load, with the tip at `x`.
fn intensity(case: &Case, problem: &Problem, elastic: &Material, x: f64, load: f64) -> Option<f64> {
    if !problem.has_stress_intensity() {
        return None;
    }
    // The load is so light that nothing yields.
    let light = 1e-6 * load;
    let ramp = Expression::parse(&format!("{light:e}*t"), "t", &Names::default()).ok()?;
    let problem = case.without_fatigue().pose(problem.specimen().clone(), x, elastic.clone(), case.drive.load_of(ramp));
    let state = problem.ok()?.evolve(Steps::new(1.0, 1).ok()?).last()?.ok()?;
    Some(state.stress_intensity()?.abs() / light * load)
}

/// The same at a job's initial tip. A mesh of the user's is factored for it, once for the run too.
pub(super) fn initial_intensity(job: &Job, load: f64) -> Option<f64> {
    let case = &job.case;
    match Survey::new(case, job.memory_limit).ok()? {
        Some(survey) => survey.intensity(survey.places[0], load),
        None => intensity(case, &job.problem, &case.elastic(job.problem.specimen()).ok()?, case.crack, load),
    }
}

//! The cells on the path of a standard specimen whose case gives no size: `W/200`, or finer where the zone needs it.
//!
//! Under the paper's rule that is the zone `πE′γ/8β²` of a jump. Under growth by work it is the same with more cells, since
//! the error is of first order, and under cycles the reversed zone `(π/8) (ΔK/2β)²`. `ΔK` comes from a coarse mesh.

use std::f64::consts::FRAC_PI_8;

use cohesive::{Growth, Problem, Steps};

use super::Case;
use super::expression::{Expression, Names};
use crate::Error;

/// The cells in the zone: under the paper's rule, under growth by work, and in the reversed zone.
const IN_ZONE: [f64; 3] = [13.0, 24.0, 10.0];
/// The ligament gets at most about this many cells, under the paper's rule and under growth by work.
const MOST_CELLS: [f64; 2] = [800.0, 1500.0];
/// The size is found at so many places along the ligament.
const PLACES: usize = 12;

/// The size along the path, from the case's problem on the `coarse` mesh.
pub(super) fn fitted(
    case: &Case,
    coarse: &Problem,
    pose: &dyn Fn(f64, cohesive::Load) -> Result<Problem, Error>,
    most: f64,
) -> Result<impl Fn(f64) -> f64 + use<>, Error> {
    let (path, tip, by_work) = (coarse.specimen().path(), coarse.specimen().crack(), case.growth == Growth::Work);
    let ligament = &path[path.partition_point(|&x| x < tip)..];
    let places: Vec<f64> = (0..PLACES).map(|i| ligament[i * (ligament.len() - 1) / PLACES]).collect();
    let (range, mut intensity) = (cyclic_range(case).filter(|_| by_work), 0.0_f64);
    let mut sizes = Vec::new();
    for &x in &places {
        let zone = coarse.zone_length(x).map_err(|error| case.explain(error))?;
        let mut size = if zone > 0.0 { zone / IN_ZONE[usize::from(by_work)] } else { most };
        if let Some(range) = range {
            // Under a stroke, K falls as the crack grows, and the crack then all but stops.
            intensity = intensity.max(unit_intensity(case, x, range, pose).unwrap_or(0.0) * range);
            size = size.min(for_cycles(case, x, intensity).unwrap_or(size));
        }
        sizes.push(size.min(most));
    }
    let cells: f64 = sizes.iter().map(|size| (ligament[ligament.len() - 1] - tip) / PLACES as f64 / size).sum();
    let thinning = (cells / MOST_CELLS[usize::from(by_work)]).max(1.0);
    Ok(move |x: f64| {
        let right = places.partition_point(|&place| place <= x).clamp(1, PLACES - 1);
        let along =
            ((x - places[right - 1]) / (places[right] - places[right - 1]).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let size = thinning * (sizes[right - 1] + along * (sizes[right] - sizes[right - 1]));
        (size + 0.1 * (tip - x).max(0.0)).min(most)
    })
}

/// The size for the reversed zone of a tip at `x`, under cycles of this `ΔK`. It is `None` if there is no such zone.
pub(crate) fn for_cycles(case: &Case, x: f64, range: f64) -> Option<f64> {
    let reversed = FRAC_PI_8 * (range / (2.0 * case.properties.beta.at([x, 0.0, 0.0]))).powi(2);
    (reversed > 0.0).then_some(reversed / IN_ZONE[2])
}

/// The middle one of the falls of a load that falls more than once, in its first steps.
fn cyclic_range(case: &Case) -> Option<f64> {
    let values: Vec<f64> = (0..=case.steps.count().min(20_000))
        .map(|step| case.drive.expression.at([0.0, 0.0, case.steps.time(step)]))
        .collect();
    let mut falls: Vec<f64> =
        values.chunk_by(|a, b| b <= a).map(|run| run[0] - run[run.len() - 1]).filter(|&fall| fall > 0.0).collect();
    falls.sort_by(f64::total_cmp);
    falls.get(falls.len() / 2).copied().filter(|_| falls.len() > 1)
}

/// `k` for a unit of the load, with the tip at `x`. The load is so light that nothing yields.
fn unit_intensity(
    case: &Case,
    x: f64,
    range: f64,
    pose: &dyn Fn(f64, cohesive::Load) -> Result<Problem, Error>,
) -> Option<f64> {
    let light = 1e-6 * range;
    let load = case.drive.load_of(Expression::parse(&format!("{light:e}*t"), "t", &Names::default()).ok()?);
    let state = pose(x, load).ok()?.evolve(Steps::new(1.0, 1).ok()?).last()?.ok()?;
    Some(state.stress_intensity()?.abs() / light)
}

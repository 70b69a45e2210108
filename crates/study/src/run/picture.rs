//! What the report shows of one state, at a size that does not depend on the run's.

use cohesive::{Evolution, Method};

use super::raster::Raster;
use super::simplify::simplify;

/// The field is a lattice of so many points on the upper half.
pub(crate) const LATTICE: [usize; 2] = [97, 17];
const TIPS: usize = 48;

pub(crate) struct Picture {
    pub(crate) time: f64,
    pub(crate) landscape: Vec<[f64; 2]>,
    /// Pairs of x and u along the path, and the field. They cost more, so fewer pictures have them.
    pub(crate) displacement: Option<(Vec<[f64; 2]>, Raster)>,
}

impl Picture {
    pub(crate) fn take(evolution: &mut Evolution, time: f64, with_displacement: bool) -> Result<Self, cohesive::Error> {
        let displacement = with_displacement.then(|| displacement(evolution)).transpose()?;
        // With no mesh to draw the curve's corners, it needs more points to look smooth.
        let tips = if evolution.plan().is_some_and(|plan| plan.method() == Method::Exact) { 2 * TIPS } else { TIPS };
        Ok(Self { time, landscape: evolution.landscape(tips)?, displacement })
    }
}

fn displacement(evolution: &Evolution) -> Result<(Vec<[f64; 2]>, Raster), cohesive::Error> {
    let trace = evolution.trace()?;
    let profile: Vec<[f64; 2]> = trace.x().iter().zip(trace.u()).map(|(&x, &u)| [x, u]).collect();
    let height = trace.u().iter().fold(1e-300, |most, u| u.abs().max(most));
    let tolerance = [profile[profile.len() - 1][0] - profile[0][0], height].map(|size| 5e-4 * size);
    let field = evolution.field(&trace, LATTICE.map(|points| points - 1))?;
    Ok((simplify(&profile, tolerance), Raster::new(field.mesh(), field.u(), LATTICE)))
}

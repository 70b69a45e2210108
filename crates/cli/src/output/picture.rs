//! What the report shows of one state, at a size that does not depend on the run's.

use cohesive::{Evolution, State};

use crate::figure::raster::Raster;
use crate::figure::svg::simplify;

/// The field is a lattice of so many points on the upper half.
pub(super) const LATTICE: [usize; 2] = [97, 17];
const TIPS: usize = 48;

pub(crate) struct Picture {
    pub(super) state: State,
    /// Pairs of x and u along the path.
    pub(super) profile: Vec<[f64; 2]>,
    pub(super) landscape: Vec<[f64; 2]>,
    pub(super) field: Raster,
}

impl Picture {
    pub(crate) fn take(evolution: &mut Evolution, state: &State) -> Result<Self, cohesive::Error> {
        let trace = evolution.trace()?;
        let (x, u) = (trace.x(), trace.u());
        let (length, height) = (x[x.len() - 1] - x[0], u.iter().fold(f64::MIN_POSITIVE, |most, u| u.abs().max(most)));
        // The zone is shown enlarged too, so it is thinned on its own scale.
        let [tip, front] = [state.tip(), state.front()].map(|at| x.partition_point(|&x| x < at));
        let zone =
            [(state.front() - state.tip()).max(f64::MIN_POSITIVE), (state.opening().abs() / 2.0).max(1e-3 * height)];
        let near = tip.saturating_sub(front - tip);
        let parts = [(0..=near, [length, height]), (near..=front, zone), (front..=x.len() - 1, [length, height])];
        let thinned = parts.into_iter().flat_map(|(part, size)| {
            let points: Vec<[f64; 2]> = part.map(|i| [x[i], u[i]]).collect();
            simplify(&points, size.map(|size| 1e-3 * size))
        });
        let field = evolution.field(&trace, LATTICE.map(|points| points - 1))?;
        Ok(Self {
            state: state.clone(),
            profile: thinned.collect(),
            landscape: evolution.landscape(TIPS)?,
            field: Raster::new(field.mesh(), field.u(), LATTICE),
        })
    }
}

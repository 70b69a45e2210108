//! What the report shows of one state, at a size that does not depend on the run's.

use std::collections::HashMap;

use cohesive::{Evolution, Field, Method};
use mesh::Mesh;

use super::raster::Raster;
use super::simplify::simplify;

/// The field is a lattice of so many points on the upper half.
pub(crate) const LATTICE: [usize; 2] = [97, 17];
const TIPS: usize = 48;
/// An outline has its corners, and about this many other points.
const OUTLINE_POINTS: usize = 200;

pub(crate) struct Picture {
    pub(crate) time: f64,
    pub(crate) landscape: Vec<[f64; 2]>,
    /// Pairs of x and u along the path, and the body. They cost more, so fewer pictures have them.
    pub(crate) displacement: Option<(Vec<[f64; 2]>, View)>,
}

pub(crate) enum View {
    /// In antiplane shear.
    Raster(Raster),
    /// In mode I: the loops of the outline, as x, y, `uₓ` and `u_y`.
    Outline(Vec<Vec<[f64; 4]>>),
}

impl Picture {
    pub(crate) fn take(
        evolution: &mut Evolution,
        time: f64,
        with_displacement: bool,
        with_landscape: bool,
    ) -> Result<Self, cohesive::Error> {
        let displacement = with_displacement.then(|| displacement(evolution)).transpose()?;
        // With no mesh to draw the curve's corners, it needs more points to look smooth.
        let tips = if evolution.plan().is_some_and(|plan| plan.method() == Method::Exact) { 2 * TIPS } else { TIPS };
        Ok(Self { time, landscape: if with_landscape { evolution.landscape(tips)? } else { Vec::new() }, displacement })
    }
}

fn displacement(evolution: &Evolution) -> Result<(Vec<[f64; 2]>, View), cohesive::Error> {
    let trace = evolution.trace()?;
    let profile: Vec<[f64; 2]> = trace.x().iter().zip(trace.u()).map(|(&x, &u)| [x, u]).collect();
    let height = trace.u().iter().fold(1e-300, |most, u| u.abs().max(most));
    let tolerance = [profile[profile.len() - 1][0] - profile[0][0], height].map(|size| 5e-4 * size);
    let field = evolution.field(&trace, LATTICE.map(|points| points - 1))?;
    let view =
        outline(&field).map_or_else(|| View::Raster(Raster::new(field.mesh(), field.u(), LATTICE)), View::Outline);
    Ok((simplify(&profile, tolerance), view))
}

/// The outline of a field of mode I.
pub(crate) fn outline(field: &Field) -> Option<Vec<Vec<[f64; 4]>>> {
    let along = field.u_x()?;
    let points = field.mesh().vertices();
    let loops = loops(field.mesh());
    let [low, high] = field.mesh().bounds();
    let spacing = 2.0 * (high[0] - low[0] + high[1] - low[1]) / OUTLINE_POINTS as f64;
    let thinned = |vertices: Vec<usize>| {
        let mut kept: Vec<[f64; 4]> = Vec::new();
        for (index, &vertex) in vertices.iter().enumerate() {
            let [x, y] = points[vertex];
            let [next_x, next_y] = points[vertices[(index + 1) % vertices.len()]];
            let is_needed = kept.last().is_none_or(|&[last_x, last_y, ..]| {
                let behind = (x - last_x).hypot(y - last_y);
                let ahead = (next_x - x).hypot(next_y - y);
                behind > spacing
                    || ((x - last_x) * (next_y - y) - (y - last_y) * (next_x - x)).abs() > 0.05 * behind * ahead
            });
            kept.extend(is_needed.then_some([x, y, along[vertex], field.u()[vertex]]));
        }
        kept
    };
    Some(loops.into_iter().map(thinned).collect())
}

/// The vertices around the body and around each hole.
fn loops(mesh: &Mesh) -> Vec<Vec<usize>> {
    let edges = mesh.outline();
    let mut next: HashMap<usize, usize> = edges.iter().map(|&[from, to]| (from, to)).collect();
    let follow =
        |&[start, _]: &mesh::Edge| std::iter::successors(next.remove(&start), |vertex| next.remove(vertex)).collect();
    edges.iter().map(follow).filter(|vertices: &Vec<usize>| vertices.len() > 2).collect()
}

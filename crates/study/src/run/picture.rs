//! What the report shows of one state, at a size that does not depend on the run's.

use std::collections::HashMap;

use cohesive::{Evolution, Field, Method, State, Trace};
use mesh::Mesh;

use super::raster::Raster;
use super::simplify::simplify;
use crate::case::Case;

/// The field is a lattice of so many points on the upper half.
pub(crate) const LATTICE: [usize; 2] = [97, 17];
const TIPS: usize = 48;
/// The profile is taken at about this many even times, and the energy of the tips at four times as many.
const EVEN: usize = 50;
/// Both are also taken at this many jumps, then at every other one for as many again, and so on.
const JUMPS: usize = 32;
/// In mode I the body is taken at only this many even times, and whenever its crack has grown by this share of the path.
const DEAR_BODIES: usize = 10;
const MARKED_GROWTH: f64 = 0.05;
/// An outline has its corners, and about this many other points.
const OUTLINE_POINTS: usize = 200;

/// A picture has some of these parts, since the dearer ones are taken less often.
pub(crate) struct Picture {
    pub(crate) time: f64,
    /// Pairs of a tip and its energy.
    pub(crate) landscape: Option<Vec<[f64; 2]>>,
    /// Pairs of x and u along the path.
    pub(crate) profile: Option<Vec<[f64; 2]>>,
    pub(crate) body: Option<View>,
    /// What the body is found from, until it has been.
    trace: Option<Trace>,
}

impl Picture {
    /// Finds the body, which takes a solve. Any evolution of the same problem will do.
    pub(crate) fn develop(&mut self, evolution: &Evolution) -> Result<(), cohesive::Error> {
        if let Some(trace) = &self.trace {
            self.body = Some(body(&evolution.field(trace, LATTICE.map(|points| points - 1))?));
            self.trace = None;
        }
        Ok(())
    }
}

pub(crate) enum View {
    /// In antiplane shear.
    Raster(Raster),
    /// In mode I: the loops of the outline, as x, y, `uₓ` and `u_y`.
    Outline(Vec<Vec<[f64; 4]>>),
}

/// Decides which states get which parts of a picture.
pub(super) struct Schedule {
    steps: usize,
    /// Only the paper's rule compares the energies of tips.
    with_landscapes: bool,
    /// In mode I each body and each tip of a landscape takes a solve, which costs as much as several steps.
    is_dear: bool,
    jumps: usize,
    /// The tip in the last picture of the body.
    last_tip: f64,
}

/// The parts that a picture must have. A body is taken only with a profile.
#[derive(Clone, Copy)]
pub(super) struct Due {
    landscape: bool,
    profile: bool,
    body: bool,
}

impl Schedule {
    pub(super) fn new(case: &Case, with_landscapes: bool) -> Self {
        Self {
            steps: case.steps().count(),
            with_landscapes,
            is_dear: case.is_mode_one(),
            jumps: 0,
            last_tip: case.crack,
        }
    }

    /// What is to be taken of the state of each step in turn.
    pub(super) fn due(&mut self, state: &State, step: usize) -> Option<Due> {
        let jumped = !state.jumps().is_empty();
        self.jumps += usize::from(jumped);
        let is_one_of = |count: usize| step == 0 || step * count / self.steps > (step - 1) * count / self.steps;
        let is_shown_jump = jumped && self.jumps.is_multiple_of((self.jumps / JUMPS + 1).next_power_of_two());
        let landscapes = if self.is_dear { EVEN / 2 } else { 4 * EVEN };
        let landscape = self.with_landscapes && (is_shown_jump || is_one_of(landscapes));
        let profile = is_shown_jump || is_one_of(EVEN);
        (landscape || profile).then(|| Due { landscape, profile, body: !self.is_dear || is_one_of(DEAR_BODIES) })
    }

    /// Takes what only the evolution in its present state can give.
    pub(super) fn take(
        &mut self,
        due: Due,
        evolution: &mut Evolution,
        state: &State,
    ) -> Result<Picture, cohesive::Error> {
        let mut picture = Picture { time: state.time(), landscape: None, profile: None, body: None, trace: None };
        if due.profile {
            let trace = evolution.trace()?;
            let path = trace.x()[trace.x().len() - 1] - trace.x()[0];
            picture.profile = Some(profile(&trace, path));
            if due.body || state.tip() - self.last_tip > MARKED_GROWTH * path {
                self.last_tip = state.tip();
                picture.trace = Some(trace);
            }
        }
        if due.landscape {
            let tips = match evolution.plan().map(|plan| plan.method()) {
                // With no mesh to draw the curve's corners, it needs more points to look smooth.
                Some(Method::Exact) => 2 * TIPS,
                _ if self.is_dear => TIPS / 2,
                _ => TIPS,
            };
            picture.landscape = Some(evolution.landscape(tips)?);
        }
        Ok(picture)
    }
}

fn profile(trace: &Trace, path_length: f64) -> Vec<[f64; 2]> {
    let points: Vec<[f64; 2]> = trace.x().iter().zip(trace.u()).map(|(&x, &u)| [x, u]).collect();
    let height = trace.u().iter().fold(1e-300, |most, u| u.abs().max(most));
    simplify(&points, [path_length, height].map(|size| 5e-4 * size))
}

fn body(field: &Field) -> View {
    outline(field).map_or_else(|| View::Raster(Raster::new(field.mesh(), field.u(), LATTICE)), View::Outline)
}

/// The outline of a field of mode I.
fn outline(field: &Field) -> Option<Vec<Vec<[f64; 4]>>> {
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

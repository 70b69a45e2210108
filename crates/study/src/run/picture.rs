//! What the report shows of one state, at a size that does not depend on the run's.

use std::collections::HashMap;

use cohesive::{Deferred, Evolution, Field, Method, State, Trace};
use mesh::Mesh;

use super::Job;
use super::raster::Raster;
use super::simplify::simplify;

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

/// What pictures are found from takes about so many bytes for each vertex of the path, at most.
pub(super) const UNDEVELOPED_BYTES: u64 = 8000;

/// A picture has some of these parts, since the dearer ones are taken less often.
pub(crate) struct Picture {
    pub(crate) time: f64,
    /// Pairs of a tip and its energy.
    pub(crate) landscape: Option<Vec<[f64; 2]>>,
    /// Pairs of x and u along the path.
    pub(crate) profile: Option<Vec<[f64; 2]>>,
    pub(crate) body: Option<View>,
    /// What the parts are found from, until they have been.
    negative: Negative,
}

#[derive(Default)]
struct Negative {
    landscape: Option<Deferred<Vec<[f64; 2]>>>,
    /// It gives the profile, and the body if that is wanted.
    trace: Option<Deferred<Trace>>,
    with_body: bool,
}

impl Picture {
    /// Finds the parts, which takes some solves. Any evolution of the same problem will do.
    pub(crate) fn develop(&mut self, evolution: &Evolution) -> Result<(), cohesive::Error> {
        if let Some(trace) = &self.negative.trace {
            let trace = trace.compute()?;
            self.profile = Some(profile(&trace));
            if self.negative.with_body {
                self.body = Some(body(&evolution.field(&trace, LATTICE.map(|points| points - 1))?));
            }
        }
        if let Some(landscape) = &self.negative.landscape {
            self.landscape = Some(landscape.compute()?);
        }
        self.negative = Negative::default();
        Ok(())
    }
}

/// When a picture's parts are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Development {
    AtOnce,
    /// When a report is asked for, if it ever is.
    Later,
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
    path_length: f64,
}

/// The parts that a picture must have. A body is taken only with a profile.
#[derive(Clone, Copy)]
pub(super) struct Due {
    landscape: bool,
    profile: bool,
    body: bool,
}

impl Schedule {
    pub(super) fn new(job: &Job, with_landscapes: bool) -> Self {
        let case = &job.case;
        let path = job.problem.specimen().path();
        Self {
            steps: case.steps().count(),
            with_landscapes,
            is_dear: case.is_mode_one(),
            jumps: 0,
            last_tip: case.crack,
            path_length: path[path.len() - 1] - path[0],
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

    /// Takes the picture of the evolution's present state.
    pub(super) fn take(
        &mut self,
        due: Due,
        evolution: &mut Evolution,
        state: &State,
        development: Development,
    ) -> Result<Picture, cohesive::Error> {
        let is_later = development == Development::Later;
        let mut negative = Negative::default();
        if due.profile {
            negative.trace = Some(if is_later { evolution.deferred_trace()? } else { evolution.trace()?.into() });
            negative.with_body = due.body || state.tip() - self.last_tip > MARKED_GROWTH * self.path_length;
            if negative.with_body {
                self.last_tip = state.tip();
            }
        }
        if due.landscape {
            let tips = match evolution.plan().map(|plan| plan.method()) {
                // With no mesh to draw the curve's corners, it needs more points to look smooth.
                Some(Method::Exact) => 2 * TIPS,
                _ if self.is_dear => TIPS / 2,
                _ => TIPS,
            };
            negative.landscape =
                Some(if is_later { evolution.deferred_landscape(tips)? } else { evolution.landscape(tips)?.into() });
        }
        let mut picture = Picture { time: state.time(), landscape: None, profile: None, body: None, negative };
        if !is_later {
            picture.develop(evolution)?;
        }
        Ok(picture)
    }
}

fn profile(trace: &Trace) -> Vec<[f64; 2]> {
    let path_length = trace.x()[trace.x().len() - 1] - trace.x()[0];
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

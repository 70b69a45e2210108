//! The displacement along the path and in the body, for output.

use fem::GridModes;
use mesh::{Grid, Mesh};

use super::memory;
use crate::Error;
use crate::condense::factor::Factor;
use crate::method::literal::Literal;
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::solid::Solid;
use crate::problem::specimen::Cells;

/// The displacement along the crack path at one time.
#[derive(Debug, Clone, PartialEq)]
pub struct Trace {
    time: f64,
    x: Vec<f64>,
    u: Vec<f64>,
    w: Vec<f64>,
    /// The values at the loaded vertices.
    edge: Vec<f64>,
    traction: Option<Vec<f64>>,
}

/// The load that goes with a trace.
#[derive(Clone)]
pub(super) struct TraceLoad {
    time: f64,
    /// The values at the loaded vertices.
    pub(super) edge: Vec<f64>,
    above_path: AbovePath,
}

/// The load at the x of the path's points.
#[derive(Clone)]
enum AbovePath {
    /// The upper half's.
    Stroke(f64),
    /// The loaded vertices are at those x, and have the load's own values.
    Edge,
    Values(Vec<f64>),
}

impl TraceLoad {
    /// `stroke` is the upper half's, if it has a pin.
    pub(super) fn read(problem: &Problem, time: f64, stroke: Option<f64>) -> Result<Self, Error> {
        Self::new(problem, time, stroke, problem.edge.values(time)?)
    }

    /// The same, with these values at the loaded vertices.
    pub(super) fn new(problem: &Problem, time: f64, stroke: Option<f64>, edge: Vec<f64>) -> Result<Self, Error> {
        let path = problem.specimen.path();
        let loaded = &problem.edge.x;
        let above_path = match stroke {
            Some(stroke) => AbovePath::Stroke(stroke),
            None if problem.edge.is_nodal() && loaded == path => AbovePath::Edge,
            None => {
                let above: Vec<f64> = path.iter().map(|x| x.clamp(loaded[0], loaded[loaded.len() - 1])).collect();
                AbovePath::Values(problem.edge.load.at(&above, time)?)
            }
        };
        Ok(Self { time, edge, above_path })
    }
}

impl Trace {
    pub(super) fn new(problem: &Problem, TraceLoad { time, edge, above_path }: TraceLoad, u: Vec<f64>) -> Self {
        let x = problem.specimen.path().to_vec();
        let w = match above_path {
            AbovePath::Stroke(stroke) => vec![stroke; x.len()],
            AbovePath::Edge => edge.clone(),
            AbovePath::Values(values) => values,
        };
        Self { time, x, u, w, edge, traction: None }
    }

    /// Adds the force on each vertex, per unit modulus.
    pub(super) fn with_forces(self, problem: &Problem, forces: &[f64]) -> Self {
        let x = &self.x;
        let traction = |(j, &force): (usize, &f64)| {
            // The crack's faces can press on each other, but only the ligament can pull.
            let behind = x[j.saturating_sub(1)];
            let from = if force > 0.0 && x[j] >= problem.specimen.crack() {
                behind.max(problem.specimen.crack())
            } else {
                behind
            };
            2.0 * problem.modulus() * force / (x[(j + 1).min(x.len() - 1)] - from)
        };
        Self { traction: Some(forces.iter().enumerate().map(traction).collect()), ..self }
    }

    /// The time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The points of the path.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// The displacement of the upper face at each point. The lower face has its negative.
    pub fn u(&self) -> &[f64] {
        &self.u
    }

    /// The load at each point's x, or at the nearest x of the loaded edge. With a pin it is the upper half's stroke.
    pub fn w(&self) -> &[f64] {
        &self.w
    }

    /// Under softening, the stress across the path at each point. Tension is positive.
    pub fn traction(&self) -> Option<&[f64]> {
        self.traction.as_deref()
    }
}

/// The displacement of the upper half at one time. The lower half has its negative.
#[derive(Debug, Clone)]
pub struct Field {
    mesh: Mesh,
    u: Vec<f64>,
    /// Empty in antiplane shear.
    along: Vec<f64>,
    solid: Solid,
    sampled: bool,
}

impl Field {
    /// In mode I each vertex has two `unknowns`.
    pub(crate) fn new(mesh: Mesh, unknowns: Vec<f64>, problem: &Problem, sampled: bool) -> Self {
        let (along, u) = match problem.material.solid.is_mode_one() {
            true => unknowns.as_chunks().0.iter().map(|[x, y]| (x, y)).unzip(),
            false => (Vec::new(), unknowns),
        };
        Self { mesh, u, along, solid: problem.material.solid.clone(), sampled }
    }

    /// The mesh. If the specimen is a rectangle, its vertices go row by row from the origin.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The displacement at each vertex: normal to the plate or, in mode I, along y.
    pub fn u(&self) -> &[f64] {
        &self.u
    }

    /// In mode I, the displacement along x at each vertex. It is the same in the lower half.
    pub fn u_x(&self) -> Option<&[f64]> {
        self.solid.is_mode_one().then_some(&self.along[..])
    }

    /// The shear stress `α ∇u` at the centre of each cell. In mode I it is `σ_xy` and `σ_yy`.
    pub fn stress(&self) -> Result<Vec<[f64; 2]>, Error> {
        if let Some(tensors) = self.stress_tensor()? {
            return Ok(tensors.into_iter().map(|[_, yy, _, xy]| [xy, yy]).collect());
        }
        let cells = fem::gradients(&self.mesh, &self.u)?.into_iter().zip(self.mesh.centres());
        cells
            .map(|(gradient, centre)| self.solid.modulus.at(centre).map(|alpha| gradient.map(|part| alpha * part)))
            .collect()
    }

    /// In mode I, `σ_xx`, `σ_yy`, `σ_zz` and `σ_xy` at the centre of each cell.
    pub fn stress_tensor(&self) -> Result<Option<Vec<[f64; 4]>>, Error> {
        if !self.solid.is_mode_one() {
            return Ok(None);
        }
        let unknowns: Vec<f64> = self.along.iter().zip(&self.u).flat_map(|(&x, &y)| [x, y]).collect();
        Ok(Some(fem::solid_stresses(&self.mesh, &self.solid.in_cells(self.mesh.centres())?, &unknowns)?))
    }

    /// Whether the mesh only samples a finer solution.
    pub fn is_sampled(&self) -> bool {
        self.sampled
    }
}

impl Problem {
    /// Solves the paper's auxiliary problem at `time`: the crack is free up to `tip`, carries the yield stress from
    /// there to `front`, and is pinned from `front` on. Both must be vertices, and the tip not behind the initial one.
    /// With `None` for the front, nothing is pinned.
    pub fn auxiliary(&self, time: f64, tip: f64, front: Option<f64>) -> Result<Field, Error> {
        let first = self.specimen.vertex_at(tip)?;
        let pinned = front.map_or(Ok(self.ligament.size()), |front| self.specimen.vertex_at(front))?;
        if pinned < first || self.ligament.x[first] < self.specimen.crack() {
            let reason = "the initial crack, the tip and the front are not in this order".to_owned();
            return Err(Error::NotApplicable { asked: "the auxiliary problem".into(), reason, remedy: "reorder them" });
        }
        if let Some(reason) = self.outside_paper() {
            return Err(Error::NotApplicable {
                asked: "the auxiliary problem".into(),
                reason,
                remedy: "it is the paper's only",
            });
        }
        memory::check(self, Method::Literal, 0.0)?;
        let literal = Literal::new(self)?;
        let u = literal.auxiliary(&self.edge.values(time)?, first, pinned)?;
        Ok(Field::new(literal.half.mesh.clone(), u, self, false))
    }
}

/// The displacement of least energy with this trace and its load.
pub(crate) fn extend(problem: &Problem, trace: &Trace, cells: [usize; 2]) -> Result<Field, Error> {
    let specimen = &problem.specimen;
    let sample = |grid: &Grid| {
        let cells = [0, 1].map(|axis| cells[axis].clamp(1, grid.cells()[axis].min(4096)));
        Grid::new(grid.length(), grid.height(), cells)
    };
    if let Cells::Continuum(grid) = &specimen.shape.cells {
        let coarse = sample(grid)?;
        return Ok(Field::new(
            coarse.to_mesh()?,
            from_modes(grid, &GridModes::new(grid)?, trace, &coarse)?,
            problem,
            true,
        ));
    }
    match (&*Factor::of(problem)?, specimen.grid()) {
        (Factor::Mesh(factor), grid) if grid.is_none() || problem.material.solid.is_mode_one() => {
            Ok(Field::new(factor.half.mesh.clone(), factor.extend(&trace.u, &trace.edge)?, problem, false))
        }
        (factor, Some(grid)) => {
            let coarse = sample(grid)?;
            let u = match factor {
                Factor::Grid(factor) => from_modes(grid, &factor.modes, trace, &coarse)?,
                Factor::Mesh(factor) => from_vertices(grid, &factor.extend(&trace.u, &trace.edge)?, &coarse),
            };
            Ok(Field::new(coarse.to_mesh()?, u, problem, coarse != *grid))
        }
        (_, None) => Err(Error::NotStarted),
    }
}

/// The fine cell that a coarse vertex is in, and how far along it.
fn locate(index: usize, coarse: usize, fine: usize) -> (usize, f64) {
    let cell = (index * fine / coarse).min(fine - 1);
    (cell, (index * fine - cell * coarse) as f64 / coarse as f64)
}

fn resample(row: &[f64], cells: usize) -> impl Iterator<Item = f64> {
    (0..=cells)
        .map(move |i| locate(i, cells, row.len() - 1))
        .map(|(at, along)| (1.0 - along) * row[at] + along * row[at + 1])
}

fn from_vertices(grid: &Grid, u: &[f64], coarse: &Grid) -> Vec<f64> {
    let [nx, ny] = grid.cells();
    let [cx, cy] = coarse.cells();
    let row = |j: usize| resample(&u[j * (nx + 1)..][..=nx], cx);
    let between = |(j, along): (usize, f64)| row(j).zip(row(j + 1)).map(move |(a, b)| (1.0 - along) * a + along * b);
    (0..=cy).map(|j| locate(j, cy, ny)).flat_map(between).collect()
}

/// Sums the modes that reach each inner row. At the coarse columns a fine mode has the values of a coarse one.
fn from_modes(grid: &Grid, modes: &GridModes, trace: &Trace, coarse: &Grid) -> Result<Vec<f64>, Error> {
    const NEGLIGIBLE: f64 = 1e-13;
    let ny = grid.cells()[1];
    let [cx, cy] = coarse.cells();
    let coarse_modes = GridModes::new(coarse)?;
    let bottom = modes.analyse(&trace.u)?;
    let top = modes.analyse(&trace.edge)?;
    let mut u: Vec<f64> = resample(&trace.u, cx).collect();
    for (row, along) in (1..cy).map(|j| locate(j, cy, ny)) {
        let mut folded = vec![0.0; cx + 1];
        for (side, near, far) in [(&bottom, row, row + 1), (&top, ny - row, ny - row - 1)] {
            let reach =
                |k| (1.0 - along) * modes.reach(k, near) + if along > 0.0 { along * modes.reach(k, far) } else { 0.0 };
            // The decay changes sign once at most, and past that it is slowest for the last mode.
            let all = reach(side.len() - 1).abs() > NEGLIGIBLE;
            for (k, share) in (0..side.len()).map(reach).take_while(|share| all || share.abs() > NEGLIGIBLE).enumerate()
            {
                folded[(k % (2 * cx)).min(2 * cx - k % (2 * cx))] += share * side[k];
            }
        }
        u.extend(coarse_modes.synthesise(&folded)?);
    }
    u.extend(resample(&trace.edge, cx));
    Ok(u)
}

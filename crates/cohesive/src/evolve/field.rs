//! The displacement along the path and in the body, for output.

use fem::GridModes;
use mesh::{Grid, Mesh};

use super::memory;
use crate::Error;
use crate::condense::factor::Factor;
use crate::method::literal::Literal;
use crate::problem::Problem;
use crate::problem::choice::Method;
use crate::problem::material::Property;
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
}

impl Trace {
    pub(crate) fn new(problem: &Problem, time: f64, u: Vec<f64>, edge: Vec<f64>) -> Result<Self, Error> {
        let (x, loaded) = (problem.specimen.path().to_vec(), &problem.edge.x);
        let above: Vec<f64> = x.iter().map(|x| x.clamp(loaded[0], loaded[loaded.len() - 1])).collect();
        Ok(Self { time, w: problem.edge.load.at(&above, time)?, x, u, edge })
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

    /// The load at each point's x, or at the nearest x of the loaded edge.
    pub fn w(&self) -> &[f64] {
        &self.w
    }
}

/// The displacement of the upper half at one time. The lower half has its negative.
#[derive(Debug, Clone)]
pub struct Field {
    mesh: Mesh,
    u: Vec<f64>,
    alpha: Property,
    sampled: bool,
}

impl Field {
    pub(crate) fn new(mesh: Mesh, u: Vec<f64>, problem: &Problem, sampled: bool) -> Self {
        Self { mesh, u, alpha: problem.material.alpha.clone(), sampled }
    }

    /// The mesh. If the specimen is a rectangle, its vertices go row by row from the origin.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The displacement at each vertex.
    pub fn u(&self) -> &[f64] {
        &self.u
    }

    /// The shear stress `α ∇u` at the centre of each cell.
    pub fn stress(&self) -> Result<Vec<[f64; 2]>, Error> {
        let cells = fem::gradients(&self.mesh, &self.u)?.into_iter().zip(self.mesh.centres());
        cells.map(|(gradient, centre)| self.alpha.at(centre).map(|alpha| gradient.map(|part| alpha * part))).collect()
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
        memory::check(self, Method::Literal)?;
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
        (Factor::Mesh(factor), None) => {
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
        (Factor::Grid(_), None) => Err(Error::NotStarted),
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
    let ([nx, ny], [cx, cy]) = (grid.cells(), coarse.cells());
    let row = |j: usize| resample(&u[j * (nx + 1)..][..=nx], cx);
    let between = |(j, along): (usize, f64)| row(j).zip(row(j + 1)).map(move |(a, b)| (1.0 - along) * a + along * b);
    (0..=cy).map(|j| locate(j, cy, ny)).flat_map(between).collect()
}

/// Sums the modes that reach each inner row. At the coarse columns a fine mode has the values of a coarse one.
fn from_modes(grid: &Grid, modes: &GridModes, trace: &Trace, coarse: &Grid) -> Result<Vec<f64>, Error> {
    const NEGLIGIBLE: f64 = 1e-13;
    let (ny, [cx, cy], coarse_modes) = (grid.cells()[1], coarse.cells(), GridModes::new(coarse)?);
    let (bottom, top) = (modes.analyse(&trace.u)?, modes.analyse(&trace.edge)?);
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

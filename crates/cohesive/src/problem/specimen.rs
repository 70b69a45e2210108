//! The upper half of the body, with its crack path on `y = 0` and its loaded edge.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex};

use mesh::{Edge, Grid, Mesh, Point};

use super::fixture::{Direction, Support};
use super::half::{UpperHalf, named_edges};
use crate::Error;
use crate::error::{check_limit, tidy};

const MAX_CELLS_PER_SIDE: usize = 4_000_000;
/// A position this near to a vertex, in lengths of the edge there, is that vertex.
const SNAP: f64 = 1e-4;
/// A specimen with no mesh has its material and its output sampled on this many cells along x.
const SAMPLE_CELLS: usize = 512;

/// The upper half of a body that is symmetric about its crack path, with an initial crack.
///
/// Clones share their geometry, and problems on clones of one specimen share its factor.
#[derive(Clone)]
pub struct Specimen {
    pub(crate) shape: Arc<Shape>,
    crack: f64,
    pub(crate) supports: Vec<(Support, Vec<Edge>)>,
    thickness: f64,
    /// 2 if the body has a mirror image with a tip of its own.
    tips: f64,
    load_line: Option<f64>,
}

pub(crate) struct Shape {
    pub(crate) cells: Cells,
    /// The x of the crack path's vertices, increasing.
    pub(crate) path: Vec<f64>,
    /// If the loaded curve is moved by a pin.
    pub(crate) pin: Option<Direction>,
    /// Whatever is made of this shape and worth keeping for its clones. The condensation puts its factor here.
    pub(crate) slot: Mutex<Option<Box<dyn Any + Send>>>,
}

pub(crate) enum Cells {
    Grid(Grid),
    /// No mesh. The grid only says where to sample.
    Continuum(Grid),
    Mesh(Arc<UpperHalf>),
}

impl fmt::Debug for Specimen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Specimen")
            .field("grid", &self.grid())
            .field("crack", &self.crack)
            .finish_non_exhaustive()
    }
}

impl Specimen {
    /// `[0, length] × [0, half_height]` in equal cells, loaded on top, with no crack yet.
    pub fn rectangle(length: f64, half_height: f64, cells: [usize; 2]) -> Result<Self, Error> {
        check_limit("the cells along x", cells[0], MAX_CELLS_PER_SIDE)?;
        check_limit("the cells along y", cells[1], MAX_CELLS_PER_SIDE)?;
        let grid = Grid::new(length, half_height, cells)?;
        Ok(Self::new(Cells::Grid(grid), columns(&grid), None))
    }

    /// The same rectangle with no mesh, for [`Method::Exact`](crate::Method::Exact). Its crack may end anywhere.
    pub fn continuum(length: f64, half_height: f64) -> Result<Self, Error> {
        let rows = (SAMPLE_CELLS as f64 * half_height / length).clamp(1.0, 4096.0).round() as usize;
        let grid = Grid::new(length, half_height, [SAMPLE_CELLS, rows.max(1)])?;
        Ok(Self::new(Cells::Continuum(grid), columns(&grid), None))
    }

    /// Any mesh of the upper half, with no crack yet. The crack path is its boundary on `y = 0`.
    ///
    /// The loaded edge is the boundary with the name or number `loaded`. With `None` it is the boundary `load`, in any
    /// letter case, or else the edges at the greatest y.
    pub fn from_mesh(mesh: Mesh, loaded: Option<&str>) -> Result<Self, Error> {
        Self::of_mesh(mesh, loaded, None)
    }

    /// The same, loaded through a pin: [`Load::stroke`](crate::Load::stroke) gives only the mean displacement of the
    /// loaded curve, whose traction is then uniform. The curve may touch the path.
    pub fn with_pin(mesh: Mesh, loaded: Option<&str>, direction: Direction) -> Result<Self, Error> {
        Self::of_mesh(mesh, loaded, Some(direction))
    }

    fn of_mesh(mesh: Mesh, loaded: Option<&str>, pin: Option<Direction>) -> Result<Self, Error> {
        let half = UpperHalf::new(mesh, loaded, pin.is_some())?;
        let path = half.path.iter().map(|&vertex| half.mesh.vertices()[vertex][0]).collect();
        Ok(Self::new(Cells::Mesh(Arc::new(half)), path, pin))
    }

    fn new(cells: Cells, path: Vec<f64>, pin: Option<Direction>) -> Self {
        let crack = path[0];
        let shape = Arc::new(Shape { cells, path, pin, slot: Mutex::default() });
        Self { crack, shape, supports: Vec::new(), thickness: 1.0, tips: 1.0, load_line: None }
    }

    /// Holds a curve of the mesh, in mode I. If nothing holds the body in x, it is held at the path's end, with no force.
    pub fn with_support(mut self, support: Support, curve: &str) -> Result<Self, Error> {
        let mesh =
            self.mesh().ok_or(Error::setup("a grid has no curves to hold", "make the specimen from its mesh"))?;
        let edges = named_edges(mesh, Some(curve)).map_err(|error| match error {
            Error::NoLoadedEdge { reason } => Error::setup(reason, "hold one of those"),
            other => other,
        })?;
        self.supports.extend(edges.map(|edges| (support, edges)));
        Ok(self)
    }

    /// Multiplies energies and forces by a thickness. The default is 1.
    pub fn with_thickness(self, thickness: f64) -> Result<Self, Error> {
        match thickness.is_normal() && thickness > 0.0 {
            true => Ok(Self { thickness, ..self }),
            false => Err(Error::setup(format!("the thickness is {thickness}"), "it must be positive and finite")),
        }
    }

    /// Makes this the right half of a body with a middle crack, which doubles energies and forces for the other tip.
    /// In mode I the line of symmetry needs its [`Support::X`].
    #[must_use]
    pub fn with_second_tip(self) -> Self {
        Self { tips: 2.0, ..self }
    }

    /// Reads [`State::load_line`](crate::State::load_line) as the opening of the path at this x, in mode I. ASTM E1820
    /// does so on the line through the pins of a compact specimen.
    pub fn with_load_line(self, x: f64) -> Result<Self, Error> {
        let path = self.path();
        if (path[0]..=path[path.len() - 1]).contains(&x) {
            Ok(Self { load_line: Some(x), ..self })
        } else {
            Err(Error::setup(
                format!("the load line at x = {x} does not cross the crack path"),
                "move it onto the path",
            ))
        }
    }

    pub(crate) fn load_line(&self) -> Option<f64> {
        self.load_line
    }

    /// The places on the path of the vertices whose `u_y` a support holds.
    pub(crate) fn fixed_on_path(&self) -> Vec<usize> {
        let Cells::Mesh(half) = &self.shape.cells else { return Vec::new() };
        let held = self.supports.iter().filter(|(support, _)| *support == Support::Y);
        let held: std::collections::HashSet<&usize> = held.flat_map(|(_, edges)| edges.as_flattened()).collect();
        (0..half.path.len()).filter(|&j| held.contains(&half.path[j])).collect()
    }

    /// The depth that energies and forces are reported for: the thickness, once for each tip.
    pub(crate) fn depth(&self) -> f64 {
        self.thickness * self.tips
    }

    /// Cuts the initial crack, from the start of the path to the vertex at `tip`.
    pub fn with_crack(self, tip: f64) -> Result<Self, Error> {
        let crack = match self.shape.cells {
            Cells::Continuum(grid) if (0.0..=grid.length()).contains(&tip) => tip,
            _ => self.path()[self.vertex_at(tip)?],
        };
        Ok(Self { crack, ..self })
    }

    /// The x of the initial crack's tip.
    pub fn crack(&self) -> f64 {
        self.crack
    }

    /// The x of the crack path's vertices, increasing. For a continuum they are the points that output is sampled at.
    pub fn path(&self) -> &[f64] {
        &self.shape.path
    }

    /// The grid of a [`rectangle`](Self::rectangle).
    pub fn grid(&self) -> Option<&Grid> {
        if let Cells::Grid(grid) = &self.shape.cells { Some(grid) } else { None }
    }

    /// The mesh that was given to [`from_mesh`](Self::from_mesh).
    pub fn mesh(&self) -> Option<&Mesh> {
        if let Cells::Mesh(half) = &self.shape.cells { Some(&half.mesh) } else { None }
    }

    /// The lower left and upper right corners of the smallest box around the upper half.
    pub fn bounds(&self) -> [Point; 2] {
        match &self.shape.cells {
            Cells::Mesh(half) => half.mesh.bounds(),
            Cells::Grid(grid) | Cells::Continuum(grid) => [[0.0; 2], [grid.length(), grid.height()]],
        }
    }

    /// The ends of each loaded edge. The top of a rectangle counts as one.
    pub fn loaded_edges(&self) -> Vec<[Point; 2]> {
        match &self.shape.cells {
            Cells::Mesh(half) => {
                half.loaded_edges.iter().map(|edge| edge.map(|vertex| half.mesh.vertices()[vertex])).collect()
            }
            Cells::Grid(grid) | Cells::Continuum(grid) => vec![[0.0, grid.length()].map(|x| [x, grid.height()])],
        }
    }

    /// The direction of the pin, if there is one.
    pub fn pin(&self) -> Option<Direction> {
        self.shape.pin
    }

    /// Each support, with its edges in the [`mesh`](Self::mesh).
    pub fn supports(&self) -> &[(Support, Vec<Edge>)] {
        &self.supports
    }

    /// The centre of the cell above an edge of the path.
    pub(crate) fn centre_above(&self, edge: usize) -> Point {
        match &self.shape.cells {
            Cells::Mesh(half) => half.above_path[edge],
            Cells::Grid(grid) | Cells::Continuum(grid) => [grid.x(edge).midpoint(grid.x(edge + 1)), grid.y(1) / 2.0],
        }
    }

    /// The grid of a rectangle or of a continuum.
    pub(crate) fn outer_grid(&self) -> Option<&Grid> {
        if let Cells::Grid(grid) | Cells::Continuum(grid) = &self.shape.cells { Some(grid) } else { None }
    }

    /// The mean of each cell's vertices.
    pub(crate) fn centres(&self) -> Box<dyn Iterator<Item = Point> + '_> {
        match &self.shape.cells {
            Cells::Mesh(half) => Box::new(half.mesh.centres()),
            Cells::Grid(grid) | Cells::Continuum(grid) => {
                let centre =
                    |i: usize, j: usize| [grid.x(i).midpoint(grid.x(i + 1)), grid.y(j).midpoint(grid.y(j + 1))];
                let [nx, ny] = grid.cells();
                Box::new((0..ny).flat_map(move |j| (0..nx).map(move |i| centre(i, j))))
            }
        }
    }

    /// The specimen with its cells listed.
    pub(crate) fn half(&self) -> Result<Arc<UpperHalf>, Error> {
        match &self.shape.cells {
            Cells::Mesh(half) => Ok(Arc::clone(half)),
            Cells::Grid(grid) | Cells::Continuum(grid) => Ok(Arc::new(UpperHalf::of_grid(grid)?)),
        }
    }

    pub(crate) fn vertex_at(&self, x: f64) -> Result<usize, Error> {
        let path = self.path();
        let right = path.partition_point(|&vertex| vertex < x).clamp(1, path.len() - 1);
        let before = path[right - 1];
        let after = path[right];
        let end = path[path.len() - 1];
        if let Some(vertex) = (right - 1..=right).find(|&vertex| (path[vertex] - x).abs() <= SNAP * (after - before)) {
            return Ok(vertex);
        }
        let remedy = if before < x && x < after {
            let counts = self.grid().map_or_else(String::new, |grid| counts_with_vertex(grid, x));
            format!("the nearest are at {} and {}{counts}", tidy(before), tidy(after))
        } else {
            format!("the path runs from {} to {}", tidy(path[0]), tidy(end))
        };
        Err(Error::NotVertex { x, remedy })
    }
}

pub(crate) fn columns(grid: &Grid) -> Vec<f64> {
    (0..=grid.cells()[0]).map(|i| grid.x(i)).collect()
}

/// Names the nearest cell counts along x that put a vertex at `x`.
fn counts_with_vertex(grid: &Grid, x: f64) -> String {
    let works = |count: &usize| {
        let position = x / grid.length() * *count as f64;
        (position - position.round()).abs() <= 1e-9 * position
    };
    let cells = grid.cells()[0];
    match ((1..cells).rev().find(works), (cells + 1..=MAX_CELLS_PER_SIDE).find(works)) {
        (Some(fewer), Some(more)) => format!(", and {fewer} or {more} cells along x would have one there"),
        (Some(count), None) | (None, Some(count)) => format!(", and {count} cells along x would have one there"),
        (None, None) => String::new(),
    }
}

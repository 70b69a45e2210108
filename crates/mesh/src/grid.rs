//! A rectangle cut into equal cells, held as four numbers.

use crate::{Boundary, Cell, Error, Mesh};

/// The rectangle `[0, length] × [0, height]`, cut into equal cells.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    length: f64,
    height: f64,
    cells: [usize; 2],
}

impl Grid {
    /// A grid of `cells[0]` cells along x by `cells[1]` along y.
    pub fn new(length: f64, height: f64, cells: [usize; 2]) -> Result<Self, Error> {
        if ![length, height].iter().all(|side| side.is_normal() && *side > 0.0) {
            return Err(Error::Sides { length, height });
        }
        if cells.contains(&0) {
            return Err(Error::Empty);
        }
        Ok(Self { length, height, cells })
    }

    /// The side along x.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The side along y.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The cell counts along x and y.
    pub fn cells(&self) -> [usize; 2] {
        self.cells
    }

    /// A cell's sides along x and y.
    pub fn spacing(&self) -> [f64; 2] {
        [self.length / self.cells[0] as f64, self.height / self.cells[1] as f64]
    }

    /// The x of the vertices in column `i`.
    pub fn x(&self, i: usize) -> f64 {
        share(self.length, i, self.cells[0])
    }

    /// The y of the vertices in row `j`.
    pub fn y(&self, j: usize) -> f64 {
        share(self.height, j, self.cells[1])
    }

    /// Lists the cells. Vertices go row by row from the origin, and the boundaries are named `bottom`, `right`, `top`
    /// and `left`.
    pub fn to_mesh(&self) -> Result<Mesh, Error> {
        let [nx, ny] = self.cells;
        let count = nx.saturating_add(1).saturating_mul(ny.saturating_add(1));
        let mut vertices = Vec::new();
        let mut cells = Vec::new();
        if vertices.try_reserve_exact(count).is_err() || cells.try_reserve_exact(count).is_err() {
            return Err(Error::TooLarge { cells: self.cells });
        }
        let at = |i: usize, j: usize| j * (nx + 1) + i;
        for j in 0..=ny {
            vertices.extend((0..=nx).map(|i| [self.x(i), self.y(j)]));
        }
        for j in 0..ny {
            cells
                .extend((0..nx).map(|i| Cell::Quadrilateral([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)])));
        }
        let boundaries = vec![
            Boundary::new("bottom", (0..nx).map(|i| [at(i, 0), at(i + 1, 0)]).collect()),
            Boundary::new("right", (0..ny).map(|j| [at(nx, j), at(nx, j + 1)]).collect()),
            Boundary::new("top", (0..nx).map(|i| [at(i + 1, ny), at(i, ny)]).collect()),
            Boundary::new("left", (0..ny).map(|j| [at(0, j + 1), at(0, j)]).collect()),
        ];
        Ok(Mesh { boundaries, ..Mesh::unchecked(vertices, cells) })
    }
}

/// `whole · part / parts`, exact at both ends.
fn share(whole: f64, part: usize, parts: usize) -> f64 {
    if part == parts { whole } else { whole * part as f64 / parts as f64 }
}

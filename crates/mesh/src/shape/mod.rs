//! The upper halves of the standard test specimens, and graded meshes of them.
//!
//! The vertices on the path `y = 0` come first (`path`). The body is cut into rectangles that grow away from the path
//! (`tiles`), and those that meet smaller ones are divided so that no node hangs (`cells`). A hole gets rings (`hole`).

mod cells;
mod hole;
mod path;
mod tiles;

use crate::group::Label;
use crate::{Boundary, Edge, Error, Mesh, Point};
use hole::Hole;
use path::Path;
pub(crate) use path::{FINEST, MAX_CELLS};
use tiles::Tiling;

/// The upper half of a specimen, whose crack runs along `y = 0` towards +x. `W` stands for `width`.
///
/// Its mesh has the boundaries `left`, `right`, `top` and `load`, and those of the bend bars have `roller` too.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// CT: `[−W/4, W] × [0, 0.6W]`, with a hole of radius `W/8` at `(0, 0.275W)`. `load` is the hole's upper half.
    Compact {
        /// From the line of the load to the back face.
        width: f64,
    },
    /// SENB: `[0, W] × [0, 2.25W]`. `load` is `x = W` up to `y = W/20`, and `roller` is `x = 0` within `W/20` of
    /// `y = 2W`.
    Bend {
        /// The depth of the bar.
        width: f64,
    },
    /// A bend bar of any span and length: `[0, W] × [0, length/2]`. `load` is as in [`Bend`](Self::Bend), and `roller` is
    /// `x = 0` within `W/20` of `y = span/2`.
    Beam {
        /// The depth of the bar.
        width: f64,
        /// Between the rollers. It is at least `W/2`.
        span: f64,
        /// Of the whole bar. It passes the span by at least `W/10`, which the rollers' patches take.
        length: f64,
    },
    /// SENT: `[0, W] × [0, 2W]`. `load` is the top.
    EdgeTension {
        /// The width of the strip.
        width: f64,
    },
    /// The right half of MT: `[0, W/2] × [0, W]`. `load` is the top.
    MiddleTension {
        /// The width of the whole sheet.
        width: f64,
    },
    /// DCB: `[0, length] × [0, half_height]`. `load` is the left side.
    Cantilever {
        /// The side along the crack.
        length: f64,
        /// The height of one arm.
        half_height: f64,
    },
    /// `[0, length] × [0, half_height]`. `load` is the top.
    Rectangle {
        /// The side along the crack.
        length: f64,
        /// The side across it.
        half_height: f64,
    },
}

impl Shape {
    /// The lower left and upper right corners.
    pub fn bounds(&self) -> [Point; 2] {
        match *self {
            Self::Compact { width } => [[-0.25 * width, 0.0], [width, 0.6 * width]],
            Self::Bend { width } => [[0.0; 2], [width, 2.25 * width]],
            Self::Beam { width, length, .. } => [[0.0; 2], [width, 0.5 * length]],
            Self::EdgeTension { width } => [[0.0; 2], [width, 2.0 * width]],
            Self::MiddleTension { width } => [[0.0; 2], [0.5 * width, width]],
            Self::Cantilever { length, half_height } | Self::Rectangle { length, half_height } => {
                [[0.0; 2], [length, half_height]]
            }
        }
    }

    /// A mesh, mostly of rectangles, with a vertex at `(tip, 0)` and edges of the length `size(x)` on the path. Cells
    /// grow by about 12% of their distance from the path, up to `W/15`. The same input gives the same mesh.
    ///
    /// Edges on the path are shorter than `size` where it would change by more than 30% from one to the next, where
    /// the two at the tip would differ by more than 15%, and where it is above `W/15` or a sixth of a cantilever's arm.
    /// There may be 200,000 of them.
    pub fn mesh(&self, tip: f64, size: impl Fn(f64) -> f64) -> Result<Mesh, Error> {
        let [[left, _], [right, height]] = self.bounds();
        if ![right - left, height].iter().all(|side| side.is_normal() && *side > 0.0) {
            return Err(Error::Sides { length: right - left, height });
        }
        self.check()?;
        let largest = self.largest_cell();
        let on_path = if let Self::Rectangle { .. } = self { right } else { largest[0] };
        let path = Path::new([left, right], tip, size, on_path)?;

        let mut tiling = Tiling::new(&path, height, largest);
        let mut hole = None;
        match *self {
            Self::Compact { width } => {
                hole.insert(Hole::new([0.0, 0.275 * width], width / 8.0, &path)).reserve(&mut tiling);
            }
            Self::Bend { width } | Self::Beam { width, .. } => {
                self.patches().into_iter().for_each(|(_, patch)| tiling.fit(patch, width / 60.0));
            }
            _ => {}
        }
        let tiles = tiling.tiles();
        let corners = cells::Corners::of(&tiles);
        let mut vertices = corners.points().to_vec();
        let mut cells = corners.cells(&tiles);
        let pin = hole.map(|hole| hole.fill(&corners, &mut vertices, &mut cells));
        Ok(self.name_curves(Mesh::new(vertices, cells)?, pin))
    }

    /// Refuses a beam whose rollers do not fit on it, or that is too slender to mesh.
    pub fn check(&self) -> Result<(), Error> {
        const MOST_SLENDER: f64 = 1000.0;
        let Self::Beam { width, span, length } = *self else { return Ok(()) };
        let fits =
            span >= 0.5 * width && length >= (span + 0.1 * width) * (1.0 - 1e-9) && length <= MOST_SLENDER * width;
        if fits { Ok(()) } else { Err(Error::Span { width, span, length }) }
    }

    /// The most that a cell may measure along x and y.
    fn largest_cell(&self) -> [f64; 2] {
        match *self {
            Self::Compact { width }
            | Self::Bend { width }
            | Self::Beam { width, .. }
            | Self::EdgeTension { width }
            | Self::MiddleTension { width } => [width / 15.0; 2],
            // Cells that are long beside the arm's height are too stiff in bending.
            Self::Cantilever { length, half_height } => [(half_height / 6.0).min(length / 15.0), half_height / 6.0],
            Self::Rectangle { length, half_height } => [length / 15.0, half_height / 6.0],
        }
    }

    /// The ends of the straight curves that carry a force.
    fn patches(&self) -> Vec<(&'static str, [Point; 2])> {
        let [low, high] = self.bounds();
        match *self {
            Self::Compact { .. } => Vec::new(),
            Self::Bend { width } => vec![
                ("load", [[width, 0.0], [width, width / 20.0]]),
                ("roller", [[0.0, 1.95 * width], [0.0, 2.05 * width]]),
            ],
            Self::Beam { width, span, .. } => {
                let [from, to] = [-1.0, 1.0].map(|side| 0.5 * span + side * width / 20.0);
                // A sliver beyond the patch would need cells of its own.
                let to = if high[1] - to < 1e-6 * width { high[1] } else { to };
                vec![("load", [[width, 0.0], [width, width / 20.0]]), ("roller", [[0.0, from], [0.0, to]])]
            }
            Self::Cantilever { .. } => vec![("load", [low, [low[0], high[1]]])],
            _ => vec![("load", [[low[0], high[1]], high])],
        }
    }

    /// Numbers and orders the curves as the Gmsh reader does, so that the mesh is read back as it was written.
    fn name_curves(&self, mut mesh: Mesh, pin: Option<Vec<Edge>>) -> Mesh {
        let [low, high] = self.bounds();
        let outline = mesh.outline();
        let sides = [
            ("left", [low, [low[0], high[1]]]),
            ("right", [[high[0], low[1]], high]),
            ("top", [[low[0], high[1]], high]),
        ];
        let edges_of = |(name, [from, to]): (&'static str, [Point; 2])| {
            let within = |&vertex: &usize| (0..2).all(|k| (from[k]..=to[k]).contains(&mesh.vertices[vertex][k]));
            (name, outline.iter().filter(|edge| edge.iter().all(within)).copied().collect())
        };
        let straight = self.patches().into_iter().chain(sides).map(edges_of);
        let boundary = |((name, mut edges), number): ((&str, Vec<Edge>), u64)| {
            edges.iter_mut().for_each(|edge| edge.sort_unstable());
            edges.sort_unstable();
            Boundary { label: Label { name: name.to_owned(), number: Some(number) }, edges, loose_edges: Vec::new() }
        };
        mesh.boundaries = pin.map(|edges| ("load", edges)).into_iter().chain(straight).zip(1..).map(boundary).collect();
        mesh
    }
}

//! A round hole in a frame. Rays from its centre to the vertices on the frame carry rings of quadrilaterals.

use super::cells::Corners;
use super::path::Path;
use super::tiles::Tiling;
use crate::plane::{Bounds, distance};
use crate::{Cell, Edge, Point};

const RINGS: usize = 5;
/// From the centre to the frame's sides, in radii.
const REACH: f64 = 1.5;
/// The cells at the frame, in radii.
const SIZE: f64 = 0.16;

pub(super) struct Hole {
    centre: Point,
    radius: f64,
    frame: Bounds,
}

impl Hole {
    /// The path's edges must be well below the radius, since the frame's sides stand on its vertices.
    pub(super) fn new(centre: Point, radius: f64, path: &Path) -> Self {
        let corner = |reach: f64| {
            let [x, y] = centre.map(|c| c + reach * radius);
            [Path::nearest(&path.vertices, x).unwrap_or(x), y]
        };
        Self { centre, radius, frame: [corner(-REACH), corner(REACH)] }
    }

    /// Keeps the frame free, with vertices at the height of the centre, where the upper half ends.
    pub(super) fn reserve(&self, tiling: &mut Tiling<'_>) {
        let [low, high] = self.frame;
        tiling.fit([low, [high[0], self.centre[1]]], SIZE * self.radius);
        tiling.fit([[low[0], self.centre[1]], high], SIZE * self.radius);
        tiling.leave_out(self.frame);
    }

    /// Adds the rings, and gives the edges of the hole's upper half.
    pub(super) fn fill(&self, corners: &Corners, vertices: &mut Vec<Point>, cells: &mut Vec<Cell>) -> Vec<Edge> {
        let frame = corners.around(self.frame);
        let pairs = || (0..frame.len()).map(|i| [i, (i + 1) % frame.len()]);
        let mut outer = frame.clone();
        for ring in (0..RINGS).rev() {
            let inner: Vec<usize> = (vertices.len()..).take(frame.len()).collect();
            vertices.extend(frame.iter().map(|&vertex| {
                let point = corners.points()[vertex];
                let rim = self.radius / distance(point, self.centre);
                let share = rim + (1.0 - rim) * ring as f64 / RINGS as f64;
                [0, 1].map(|k| self.centre[k] + share * (point[k] - self.centre[k]))
            }));
            cells.extend(pairs().map(|[i, j]| Cell::Quadrilateral([outer[i], outer[j], inner[j], inner[i]])));
            outer = inner;
        }
        let rim = pairs().map(|pair| pair.map(|i| outer[i]));
        rim.filter(|edge| edge.iter().all(|&vertex| vertices[vertex][1] >= self.centre[1])).collect()
    }
}

//! Makes cells of rectangles. One that has corners of its neighbours on its sides is a convex polygon, and is divided
//! along diagonals into the quadrilaterals and triangles that are least distorted.

use std::cmp::Ordering;

use crate::plane::{Bounds, cross, dot, minus};
use crate::{Cell, Point};

/// The corners of all rectangles.
pub(super) struct Corners {
    /// Row by row.
    points: Vec<Point>,
    /// Their indices, column by column.
    by_column: Vec<usize>,
}

impl Corners {
    pub(super) fn of(tiles: &[Bounds]) -> Self {
        let corners = |&[low, high]: &Bounds| [low, [high[0], low[1]], high, [low[0], high[1]]];
        let mut points: Vec<Point> = tiles.iter().flat_map(corners).collect();
        points.sort_unstable_by(|&p, &q| order(1, p, q));
        points.dedup();
        let mut by_column: Vec<usize> = (0..points.len()).collect();
        by_column.sort_unstable_by(|&a, &b| order(0, points[a], points[b]));
        Self { points, by_column }
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    /// Those on the sides of a rectangle, counter-clockwise from its lower left corner.
    pub(super) fn around(&self, [low, high]: Bounds) -> Vec<usize> {
        let in_row = |p: Point| self.points.partition_point(|&q| order(1, q, p).is_lt());
        let in_column = |p: Point| self.by_column.partition_point(|&q| order(0, self.points[q], p).is_lt());
        let lower_right = [high[0], low[1]];
        let upper_left = [low[0], high[1]];
        let mut ring: Vec<usize> = (in_row(low)..in_row(lower_right)).collect();
        ring.extend(&self.by_column[in_column(lower_right)..in_column(high)]);
        ring.extend((in_row(upper_left) + 1..=in_row(high)).rev());
        ring.extend(self.by_column[in_column(low) + 1..=in_column(upper_left)].iter().rev());
        ring
    }

    pub(super) fn cells(&self, tiles: &[Bounds]) -> Vec<Cell> {
        let mut cells = Vec::new();
        for &[low, high] in tiles {
            match self.around([low, high])[..] {
                [a, b, c, d] => cells.push(Cell::Quadrilateral([a, b, c, d])),
                ref ring => {
                    let unit = |&v: &usize| [0, 1].map(|k| (self.points[v][k] - low[k]) / (high[k] - low[k]));
                    let mut parts = divide(&ring.iter().map(unit).collect::<Vec<_>>());
                    parts.iter_mut().flat_map(Cell::vertices_mut).for_each(|corner| *corner = ring[*corner]);
                    cells.extend(parts);
                }
            }
        }
        cells
    }
}

fn order(first: usize, p: Point, q: Point) -> Ordering {
    p[first].total_cmp(&q[first]).then(p[1 - first].total_cmp(&q[1 - first]))
}

/// The best division of a convex polygon. That of its corners `i..=j` is a cell on the diagonal from `i` to `j`, and
/// the best divisions of what this cell leaves.
fn divide(polygon: &[Point]) -> Vec<Cell> {
    let count = polygon.len();
    let mut best: Vec<Vec<(f64, Option<Cell>)>> = vec![vec![(0.0, None); count]; count];
    for (i, j) in (2..count).flat_map(|span| (span..count).map(move |j| (j - span, j))) {
        best[i][j].0 = f64::INFINITY;
        for (k, l) in (i + 1..j).flat_map(|k| (k..j).map(move |l| (k, l))) {
            let cell = Cell::Quadrilateral([i, k, l, j]).without_repeat();
            let total = distortion(&cell, polygon) + best[i][k].0 + best[k][l].0 + best[l][j].0;
            // The margin keeps rounding from choosing between mirror images.
            if total < best[i][j].0 - 1e-6 {
                best[i][j] = (total, Some(cell));
            }
        }
    }
    let mut cells = Vec::new();
    let mut pending = vec![[0, count - 1]];
    while let Some([i, j]) = pending.pop() {
        if let Some(cell) = best[i][j].1 {
            pending.extend(cell.edges().filter(|[from, to]| from < to));
            cells.push(cell);
        }
    }
    cells
}

/// The sum of the corners' condition numbers. A corner of a square has 1, and a straight one has no bound.
fn distortion(cell: &Cell, points: &[Point]) -> f64 {
    let corners = cell.vertices();
    let corner = |i: usize| {
        let [a, b, c] = [0, 1, 2].map(|k| points[corners[(i + k) % corners.len()]]);
        let p = minus(b, a);
        let q = minus(c, b);
        if cross(p, q) > 0.0 { (dot(p, p) + dot(q, q)) / (2.0 * cross(p, q)) } else { f64::INFINITY }
    };
    (0..corners.len()).map(corner).sum()
}

//! A cell as a convex polygon. Two of them are apart if a side of one has all of the other outside it.

use crate::plane::{self, Bounds, cross, distance, minus};
use crate::{Cell, Point};

/// The corners, counter-clockwise. A triangle repeats its last.
pub(super) struct Polygon([Point; 4]);

impl Polygon {
    pub(super) fn new(cell: &Cell, points: &[Point]) -> Self {
        let corners = cell.vertices();
        Self([0, 1, 2, corners.len() - 1].map(|i| points[corners[i]]))
    }

    pub(super) fn bounds(&self) -> Bounds {
        plane::bounds(self.0)
    }

    /// The area over the longest side, or the shortest side if that is less.
    pub(super) fn thickness(&self) -> f64 {
        let [a, b, c, d] = self.0;
        let lengths = self.sides().map(|[p, q]| distance(p, q));
        let (shortest, longest) = lengths.fold((f64::INFINITY, 0.0), |(s, l), length| (length.min(s), length.max(l)));
        shortest.min(cross(minus(c, a), minus(d, b)) / (2.0 * longest))
    }

    /// Whether a side has all of the box outside it.
    pub(super) fn excludes(&self, [low, high]: &Bounds) -> bool {
        self.sides().any(|[p, q]| {
            let innermost = [if q[1] > p[1] { low[0] } else { high[0] }, if q[0] > p[0] { high[1] } else { low[1] }];
            cross(minus(q, p), minus(innermost, p)) < 0.0
        })
    }

    /// Whether the two reach into each other by more than `depth`.
    pub(super) fn overlaps(&self, other: &Self, depth: f64) -> bool {
        let enters = |one: &Self, other: &Self| {
            one.sides().all(|[p, q]| other.0.iter().any(|&r| cross(minus(q, p), minus(r, p)) > depth * distance(p, q)))
        };
        enters(self, other) && enters(other, self)
    }

    fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        (0..4).map(|i| [self.0[i], self.0[(i + 1) % 4]]).filter(|[p, q]| p != q)
    }
}

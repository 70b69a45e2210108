//! Vectors and boxes in the plane.

use crate::Point;

/// The lower left and upper right corners of a box.
pub(crate) type Bounds = [Point; 2];

pub(crate) fn minus(p: Point, q: Point) -> Point {
    [p[0] - q[0], p[1] - q[1]]
}

pub(crate) fn dot(p: Point, q: Point) -> f64 {
    p[0] * q[0] + p[1] * q[1]
}

/// Positive if `q` points to the left of `p`.
pub(crate) fn cross(p: Point, q: Point) -> f64 {
    p[0] * q[1] - p[1] * q[0]
}

pub(crate) fn distance(p: Point, q: Point) -> f64 {
    dot(minus(p, q), minus(p, q)).sqrt()
}

pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> Bounds {
    let widen =
        |[low, high]: Bounds, p: Point| [[low[0].min(p[0]), low[1].min(p[1])], [high[0].max(p[0]), high[1].max(p[1])]];
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}

pub(crate) fn meet(a: &Bounds, b: &Bounds) -> bool {
    (a[0][0] <= b[1][0]) & (b[0][0] <= a[1][0]) & (a[0][1] <= b[1][1]) & (b[0][1] <= a[1][1])
}

//! Cuts the body in two, again and again, until each rectangle is about `size on the path + 0.12 · distance` wide
//! and high.
//!
//! Where an interval is cut depends on nothing but the interval, so the sides of neighbouring rectangles nest. Cuts
//! across x are at vertices of the path, so the rectangles on the path are its edges.

use std::f64::consts::SQRT_2;

use super::path::{Path, limit_slope};
use crate::plane::Bounds;

const GROWTH: f64 = 0.12;

pub(super) struct Tiling<'a> {
    path: &'a [f64],
    /// The size at each edge of the path, lowered where a finer edge is near.
    sizes: Vec<f64>,
    height: f64,
    largest: [f64; 2],
    /// The x and the y that must be sides of rectangles.
    lines: [Vec<f64>; 2],
    /// Places that need small cells, each with their size.
    spots: Vec<(Bounds, f64)>,
    gap: Option<Bounds>,
}

impl<'a> Tiling<'a> {
    pub(super) fn new(path: &'a Path, height: f64, largest: [f64; 2]) -> Self {
        let middles: Vec<f64> = path.vertices.windows(2).map(|edge| edge[0].midpoint(edge[1])).collect();
        let mut sizes = path.sizes.clone();
        limit_slope(&middles, &mut sizes, GROWTH);
        Self { path: &path.vertices, sizes, height, largest, lines: Default::default(), spots: Vec::new(), gap: None }
    }

    /// Makes rectangles end at the sides of a box, whose x must be those of vertices of the path, and have about this
    /// size there.
    pub(super) fn fit(&mut self, [low, high]: Bounds, size: f64) {
        (0..2).for_each(|axis| self.lines[axis].extend([low[axis], high[axis]]));
        self.spots.push(([low, high], size));
    }

    /// Leaves out a box whose sides have been fitted.
    pub(super) fn leave_out(&mut self, gap: Bounds) {
        self.gap = Some(gap);
    }

    pub(super) fn tiles(&self) -> Vec<Bounds> {
        let mut tiles = Vec::new();
        let mut pending = vec![[[self.path[0], 0.0], [self.path[self.sizes.len()], self.height]]];
        while let Some([low, high]) = pending.pop() {
            if self.gap.is_some_and(|[from, to]| (0..2).all(|k| from[k] <= low[k] && high[k] <= to[k])) {
                continue;
            }
            match self.cut([low, high]) {
                Some((axis, at)) => {
                    let mut early = [low, high];
                    let mut late = [low, high];
                    (early[1][axis], late[0][axis]) = (at, at);
                    pending.extend([late, early]);
                }
                None => tiles.push([low, high]),
            }
        }
        tiles
    }

    /// The axis across which to cut a rectangle and where, unless it is small enough.
    fn cut(&self, [low, high]: Bounds) -> Option<(usize, f64)> {
        let line = |k: usize| self.lines[k].iter().find(|&&at| low[k] < at && at < high[k]).map(|&at| (k, at));
        if let Some(cut) = line(0).or_else(|| line(1)) {
            return Some(cut);
        }
        let [first, last] = [low[0], high[0]].map(|x| self.path.partition_point(|&vertex| vertex < x));
        let from_path = self.sizes[first..last].iter().copied().fold(f64::INFINITY, f64::min) + GROWTH * low[1];
        let from_spot = |&([from, to], size): &(Bounds, f64)| {
            size + GROWTH * (0..2).map(|k| (from[k] - high[k]).max(low[k] - to[k]).max(0.0)).sum::<f64>()
        };
        let sides = [high[0] - low[0], high[1] - low[1]];
        // Above a single edge of the path nothing can be narrower, so a spot does not make it much flatter either.
        let floor = if last == first + 1 { sides[0] / 2.0 } else { 0.0 };
        let size = self.spots.iter().map(|spot| from_spot(spot).max(floor)).fold(from_path, f64::min);

        let across = |axis: usize| {
            // Parts of about the largest size come first, and halves of those after.
            let parts = (sides[axis] / self.largest[axis] - 0.1).ceil();
            let share = if parts > 1.0 { (parts / 2.0).floor() / parts } else { 0.5 };
            let at = low[axis] + share * sides[axis];
            let needed = parts > 1.0 || sides[axis] > SQRT_2 * size || axis == 0 && low[1] == 0.0;
            let at = if axis == 0 { Path::nearest(&self.path[first + 1..last], at) } else { Some(at) };
            at.filter(|_| needed).map(|at| (axis, at))
        };
        let longer = usize::from(sides[1] > sides[0]);
        across(longer).or_else(|| across(1 - longer))
    }
}

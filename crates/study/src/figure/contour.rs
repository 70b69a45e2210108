//! The part of a mesh in which a function of its vertices is above some level.

use std::collections::BTreeMap;

use mesh::{Edge, Mesh, Point};

/// Each vertex's mean of the values of the cells around it.
pub(super) fn at_vertices(mesh: &Mesh, of_cells: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; mesh.vertices().len()];
    let mut counts = vec![0.0; mesh.vertices().len()];
    for (cell, value) in mesh.cells().iter().zip(of_cells) {
        for &vertex in cell.vertices() {
            sums[vertex] += value;
            counts[vertex] += 1.0;
        }
    }
    sums.iter().zip(counts).map(|(sum, count)| sum / f64::max(count, 1.0)).collect()
}

/// A function that is linear along the edges of a mesh.
pub(super) struct Contours<'a> {
    pub(super) mesh: &'a Mesh,
    /// The mesh's own, counter-clockwise.
    pub(super) outline: &'a [Edge],
    /// Where each vertex is drawn.
    pub(super) places: &'a [Point],
    pub(super) values: &'a [f64],
}

/// A point on a loop: where the level crosses the edge from a vertex above it to one below, or a vertex twice.
type Stop = Edge;

impl Contours<'_> {
    /// The loops around all that is above the level. They go counter-clockwise, and clockwise around holes.
    pub(super) fn above(&self, level: f64) -> Vec<Vec<Point>> {
        let mut next = self.segments(level);
        let place = |[above, below]: Stop| {
            let [from, to] = [above, below].map(|vertex| self.places[vertex]);
            let share = if above == below {
                0.0
            } else {
                (self.values[above] - level) / (self.values[above] - self.values[below])
            };
            [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
        };
        let mut loops = Vec::new();
        while let Some((_, first)) = next.pop_first() {
            loops.push(std::iter::successors(Some(first), |stop| next.remove(stop)).map(place).collect());
        }
        loops
    }

    /// Each stop with the one that follows it.
    fn segments(&self, level: f64) -> BTreeMap<Stop, Stop> {
        let is_above = |vertex: usize| self.values[vertex] > level;
        let mut next = BTreeMap::new();
        for corners in self.mesh.cells().iter().map(|cell| cell.vertices()) {
            let edge = |index: usize| [corners[index % corners.len()], corners[(index + 1) % corners.len()]];
            // Where the cell's own edges go below the level, the loop cuts across to where they come back.
            for index in (0..corners.len()).filter(|&index| edge(index).map(is_above) == [true, false]) {
                let back = (index..index + corners.len()).map(edge).find(|&[_, to]| is_above(to));
                next.extend(back.map(|[below, above]| (edge(index), [above, below])));
            }
        }
        for &[from, to] in self.outline {
            match [from, to].map(is_above) {
                [true, true] => next.insert([from, from], [to, to]),
                [true, false] => next.insert([from, from], [from, to]),
                [false, true] => next.insert([to, from], [to, to]),
                [false, false] => None,
            };
        }
        next
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_loops_enclose_the_area_above_the_level() {
        let mesh = mesh::Grid::new(2.0, 2.0, [80, 80]).unwrap().to_mesh().unwrap();
        let area_beyond = |centre: Point, radius: f64| {
            let values: Vec<f64> = mesh.vertices().iter().map(|[x, y]| (x - centre[0]).hypot(y - centre[1])).collect();
            let contours = Contours { mesh: &mesh, outline: &mesh.outline(), places: mesh.vertices(), values: &values };
            let area = |points: &Vec<Point>| {
                let following = points.iter().cycle().skip(1);
                points.iter().zip(following).map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum::<f64>()
            };
            contours.above(radius).iter().map(area).sum::<f64>()
        };
        assert!((area_beyond([1.0, 1.0], 0.71) - (4.0 - PI * 0.71 * 0.71)).abs() < 1e-3);
        assert!((area_beyond([0.0, 0.0], 1.51) - (4.0 - PI * 1.51 * 1.51 / 4.0)).abs() < 1e-3);
        assert_eq!(area_beyond([0.0, 0.0], 3.0), 0.0);
    }
}

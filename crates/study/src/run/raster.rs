//! A function on any mesh, read at the points of a regular lattice.

use mesh::{Mesh, Point};

pub(crate) struct Raster {
    pub(crate) bounds: [Point; 2],
    /// The points along x and y.
    pub(crate) size: [usize; 2],
    /// Row by row from the lower left, and not a number outside the body.
    pub(crate) values: Vec<f64>,
}

impl Raster {
    pub(crate) fn new(mesh: &Mesh, u: &[f64], size: [usize; 2]) -> Self {
        const SLACK: f64 = 1e-9;
        let bounds @ [low, high] = mesh.bounds();
        let to_lattice = |point: &Point| {
            [0, 1].map(|axis| (point[axis] - low[axis]) / (high[axis] - low[axis]) * (size[axis] - 1) as f64)
        };
        let points: Vec<Point> = mesh.vertices().iter().map(to_lattice).collect();
        let mut values = vec![f64::NAN; size[0] * size[1]];
        for corners in mesh.cells().iter().map(|cell| cell.vertices()) {
            for triangle in corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]) {
                let [a, b, c] = triangle.map(|vertex| points[vertex]);
                let span = |axis: usize| {
                    let least = a[axis].min(b[axis]).min(c[axis]);
                    let most = a[axis].max(b[axis]).max(c[axis]);
                    (least + (1.0 - SLACK)) as usize..size[axis].min((most + SLACK) as usize + 1)
                };
                for (i, j) in span(1).flat_map(|j| span(0).map(move |i| (i, j))) {
                    let area = |p: Point, q: Point| {
                        (p[0] - i as f64) * (q[1] - j as f64) - (p[1] - j as f64) * (q[0] - i as f64)
                    };
                    let weights = [area(b, c), area(c, a), area(a, b)];
                    let whole: f64 = weights.iter().sum();
                    if whole > 0.0 && weights.iter().all(|&weight| weight >= -SLACK * whole) {
                        values[j * size[0] + i] = (0..3).map(|k| weights[k] * u[triangle[k]]).sum::<f64>() / whole;
                    }
                }
            }
        }
        Self { bounds, size, values }
    }

    pub(crate) fn largest(&self) -> f64 {
        self.values.iter().fold(0.0, |largest, value| value.abs().max(largest))
    }

    /// The corners, as x, y and the value, of each cell of the lattice that is inside the body.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Vec<[f64; 3]>> {
        let [low, high] = self.bounds;
        let at = move |axis: usize, index: usize| {
            low[axis] + (high[axis] - low[axis]) * index as f64 / (self.size[axis] - 1) as f64
        };
        let corner = move |(i, j): (usize, usize)| [at(0, i), at(1, j), self.values[j * self.size[0] + i]];
        let cell = move |i: usize, j: usize| [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(corner).to_vec();
        let all = (1..self.size[1]).flat_map(move |j| (1..self.size[0]).map(move |i| cell(i - 1, j - 1)));
        all.filter(|corners| corners.iter().all(|corner| !corner[2].is_nan()))
    }
}

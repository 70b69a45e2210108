//! The minimum problem by the plainest means: a dense condensation, and coordinate descent for every tip.

use mesh::Mesh;
use ndarray::Array2;

pub(crate) struct Dense {
    /// The stiffness of the path's vertices and then the loaded ones, with all others eliminated.
    matrix: Vec<Vec<f64>>,
    path: usize,
}

impl Dense {
    pub(crate) fn new(mesh: &Mesh, path: &[usize], loaded: &[usize], alpha: impl Fn(f64, f64) -> f64) -> Self {
        Self::condensing(fem::stiffness(mesh, |[x, y]| alpha(x, y)).to_dense(), path, loaded)
    }

    pub(crate) fn condensing(mut k: Array2<f64>, path: &[usize], loaded: &[usize]) -> Self {
        let kept = [path, loaded].concat();
        for inner in (0..k.nrows()).filter(|vertex| !kept.contains(vertex)) {
            let row = k.row(inner).to_owned();
            for (i, mut other) in k.outer_iter_mut().enumerate() {
                other.scaled_add(-row[i] / row[inner], &row);
            }
        }
        Self { matrix: kept.iter().map(|&i| kept.iter().map(|&j| k[[i, j]]).collect()).collect(), path: path.len() }
    }

    /// The traction `g − Su` on a path vertex.
    pub(crate) fn traction(&self, j: usize, u: &[f64], w: &[f64]) -> f64 {
        -self.matrix[j].iter().zip(u.iter().chain(w)).map(|(entry, value)| entry * value).sum::<f64>()
    }

    pub(crate) fn elastic(&self, u: &[f64], w: &[f64]) -> f64 {
        -u.iter().chain(w).enumerate().map(|(j, value)| value * self.traction(j, u, w)).sum::<f64>() / 2.0
    }

    /// `F` for the yield force `f` and the past trace `z`.
    pub(crate) fn potential(&self, f: &[f64], z: &[f64], w: &[f64]) -> f64 {
        self.minimum([f, f], z, w).0
    }

    /// `F` and its minimiser, for the yield forces upwards and downwards.
    pub(crate) fn minimum(&self, limits: [&[f64]; 2], z: &[f64], w: &[f64]) -> (f64, Vec<f64>) {
        let mut u = z.to_vec();
        let f = |j: usize, way: f64| limits[usize::from(way < 0.0)][j];
        for _ in 0..100_000 {
            let before = u.clone();
            for j in 0..self.path {
                let pull = self.traction(j, &u, w) + self.matrix[j][j] * (u[j] - z[j]);
                u[j] = z[j] + pull.signum() * (pull.abs() - f(j, pull)).max(0.0) / self.matrix[j][j];
            }
            if u.iter().zip(before).all(|(a, b)| (a - b).abs() < 1e-12) {
                break;
            }
        }
        let slips = (0..self.path).filter(|&j| u[j] != z[j]).map(|j| f(j, u[j] - z[j]) * (u[j] - z[j]).abs());
        (self.elastic(&u, w) + slips.sum::<f64>(), u)
    }
}

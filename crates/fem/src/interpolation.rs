//! Boundary values of a function `w`. Scott–Zhang gives a vertex `∫₀¹ (4 − 6ξ) w dξ` along one of its edges, which
//! is the value there of the L² projection of `w` onto that edge's linear functions.

use std::collections::BTreeMap;

use mesh::{Edge, Point};

use crate::assembly::between;
use crate::error::{check_length, check_vertices};
use crate::{Error, gauss_legendre};

/// How a function becomes values at boundary vertices.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// The function's value at the vertex.
    #[default]
    Nodal,
    /// The value of its L² projection onto linear functions on one adjacent edge, by four Gauss points. The edge is
    /// the one whose other end has the greatest x, so the numbering of the mesh does not matter.
    ScottZhang,
}

/// An interpolation on a set of edges, prepared once for many functions.
///
/// ```
/// use fem::{BoundaryValues, Interpolation};
///
/// let vertices = [[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]];
/// let rule = BoundaryValues::new(&vertices, &[[0, 1], [1, 2]], Interpolation::ScottZhang)?;
/// let values = rule.values(rule.points().iter().map(|[x, _]| 2.0 * x).collect())?;
/// assert!((values[2] - 6.0).abs() < 1e-14);
/// # Ok::<(), fem::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct BoundaryValues {
    vertices: Vec<usize>,
    points: Vec<Point>,
    /// The weights of each vertex's run of points.
    weights: Vec<f64>,
}

impl BoundaryValues {
    /// Prepares the interpolation on `edges`, which index `vertices`.
    pub fn new(vertices: &[Point], edges: &[Edge], interpolation: Interpolation) -> Result<Self, Error> {
        check_vertices(edges.as_flattened(), vertices.len())?;
        let order = |p: Point, q: Point| p[0].total_cmp(&q[0]).then(p[1].total_cmp(&q[1]));
        let mut neighbours = BTreeMap::new();
        for (vertex, other) in edges.iter().flat_map(|&[a, b]| [(a, vertices[b]), (b, vertices[a])]) {
            let chosen = neighbours.entry(vertex).or_insert(other);
            if order(other, *chosen).is_gt() {
                *chosen = other;
            }
        }
        let mut neighbours: Vec<(usize, Point)> = neighbours.into_iter().collect();
        neighbours.sort_by(|a, b| order(vertices[a.0], vertices[b.0]));
        let rule = match interpolation {
            Interpolation::Nodal => vec![(0.0, 1.0)],
            Interpolation::ScottZhang => gauss_legendre(4).iter().map(|&(xi, w)| (xi, w * (4.0 - 6.0 * xi))).collect(),
        };
        let along = |&(v, other): &(usize, Point)| rule.iter().map(move |&(xi, _)| between(vertices[v], other, xi));
        Ok(Self {
            vertices: neighbours.iter().map(|&(vertex, _)| vertex).collect(),
            points: neighbours.iter().flat_map(along).collect(),
            weights: rule.iter().map(|&(_, weight)| weight).collect(),
        })
    }

    /// The vertices that get values, by increasing x.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// Where the function must be sampled.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The values at [`vertices`](Self::vertices), from the function's samples at [`points`](Self::points).
    pub fn values(&self, samples: Vec<f64>) -> Result<Vec<f64>, Error> {
        check_length(self.points.len(), samples.len())?;
        if self.weights.len() == 1 {
            return Ok(samples);
        }
        let combine = |run: &[f64]| run.iter().zip(&self.weights).map(|(sample, weight)| sample * weight).sum();
        Ok(samples.chunks(self.weights.len()).map(combine).collect())
    }
}

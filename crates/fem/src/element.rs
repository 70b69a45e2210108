//! The Q1 element: `φ = (1 − ξ)(1 − η), ξ(1 − η), ξη, (1 − ξ)η` on the unit square, mapped by the same functions.
//!
//! A triangle is a quadrilateral whose last two corners coincide. The sum of their two functions is then linear, as
//! are the other two, so the element is P1 and needs no code of its own.

use mesh::{Cell, Mesh, Point};

use crate::gauss_legendre;

/// The shape functions of one cell at one quadrature point.
pub(crate) struct Sample {
    pub(crate) corners: [usize; 4],
    pub(crate) point: Point,
    /// The rule's weight times the Jacobian.
    pub(crate) weight: f64,
    pub(crate) values: [f64; 4],
    pub(crate) gradients: [[f64; 2]; 4],
}

impl Sample {
    pub(crate) fn value_of(&self, u: &[f64]) -> f64 {
        (0..4).map(|i| self.values[i] * u[self.corners[i]]).sum()
    }

    pub(crate) fn gradient_of(&self, u: impl Fn(usize) -> f64) -> [f64; 2] {
        [0, 1].map(|axis| (0..4).map(|i| self.gradients[i][axis] * u(self.corners[i])).sum())
    }
}

/// A Gauss rule on the unit square.
pub(crate) struct Rule(Vec<(Point, f64)>);

impl Rule {
    pub(crate) fn new(points_per_side: u8) -> Self {
        let line = gauss_legendre(points_per_side);
        Self(line.iter().flat_map(|&(xi, v)| line.iter().map(move |&(eta, w)| ([xi, eta], v * w))).collect())
    }

    pub(crate) fn on(&self, mesh: &Mesh, cell: &Cell) -> impl Iterator<Item = Sample> {
        let corners = corners(cell);
        let points = corners.map(|vertex| mesh.vertices()[vertex]);
        self.0.iter().map(move |&([xi, eta], weight)| {
            let values = [(1.0 - xi) * (1.0 - eta), xi * (1.0 - eta), xi * eta, (1.0 - xi) * eta];
            let by_xi = [eta - 1.0, 1.0 - eta, eta, -eta];
            let by_eta = [xi - 1.0, -xi, xi, 1.0 - xi];
            // Offsets from the first corner keep their digits in a small cell far from the origin.
            let map = |f: [f64; 4]| [0, 1].map(|k| (1..4).map(|i| f[i] * (points[i][k] - points[0][k])).sum::<f64>());
            let [x, y] = map(values);
            let [x_xi, y_xi] = map(by_xi);
            let [x_eta, y_eta] = map(by_eta);
            let jacobian = x_xi * y_eta - x_eta * y_xi;
            let gradients = [0, 1, 2, 3].map(|i| {
                [(y_eta * by_xi[i] - y_xi * by_eta[i]) / jacobian, (x_xi * by_eta[i] - x_eta * by_xi[i]) / jacobian]
            });
            let point = [points[0][0] + x, points[0][1] + y];
            Sample { corners, point, weight: weight * jacobian, values, gradients }
        })
    }
}

pub(crate) fn corners(cell: &Cell) -> [usize; 4] {
    let vertices = cell.vertices();
    [0, 1, 2, 3].map(|i| vertices[i.min(vertices.len() - 1)])
}

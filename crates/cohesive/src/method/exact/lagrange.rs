//! Polynomial interpolation: `Lᵢ(t) = Π_{j≠i} (t − tⱼ) / (tᵢ − tⱼ)`.

use super::quadrature::{Lanes, POINTS, lanes};

pub(super) struct Lagrange {
    nodes: Lanes,
    scale: Lanes,
}

impl Lagrange {
    pub(super) fn new(nodes: Lanes) -> Self {
        let unscaled = Self { nodes, scale: [1.0; POINTS] };
        Self { nodes, scale: lanes(|i| unscaled.at(nodes[i])[i].recip()) }
    }

    /// Each `Lᵢ(t)`.
    pub(super) fn at(&self, t: f64) -> Lanes {
        let mut basis = self.scale;
        let mut below = 1.0;
        let mut above = 1.0;
        for (up, down) in (0..POINTS).zip((0..POINTS).rev()) {
            basis[up] *= below;
            basis[down] *= above;
            below *= t - self.nodes[up];
            above *= t - self.nodes[down];
        }
        basis
    }
}

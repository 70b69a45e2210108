//! How the testing machine holds the upper half: the pin, and the supports.

use mesh::{Edge, Mesh};

/// The way that a pin moves the upper half when its stroke is positive.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Two pins pull the halves apart, each by half the stroke. In antiplane shear they move normal to the plate.
    #[default]
    Up,
    /// The reverse.
    Down,
    /// One pin pushes both halves towards +x, by the whole stroke.
    Right,
    /// The same towards −x, as in three-point bending.
    Left,
}

impl Direction {
    /// 0 for x, and 1 for y.
    pub(crate) fn axis(self) -> usize {
        usize::from(matches!(self, Self::Up | Self::Down))
    }

    pub(crate) fn sign(self) -> f64 {
        if matches!(self, Self::Up | Self::Right) { 1.0 } else { -1.0 }
    }
}

/// What a support holds at zero on its curve, in mode I.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Support {
    /// `uₓ` of every vertex.
    X,
    /// `u_y` of every vertex.
    Y,
    /// The mean of `uₓ`, so the body can turn about the curve.
    PinX,
    /// The mean of `u_y`.
    PinY,
}

impl Support {
    /// 0 for x, and 1 for y.
    pub(crate) fn axis(self) -> usize {
        usize::from(matches!(self, Self::Y | Self::PinY))
    }

    pub(crate) fn is_pin(self) -> bool {
        matches!(self, Self::PinX | Self::PinY)
    }
}

/// The vertices of a curve, each with its weight in the mean: every edge gives half its length to both its ends.
pub(crate) fn mean_weights(mesh: &Mesh, edges: &[Edge]) -> Vec<(usize, f64)> {
    let length = |&[a, b]: &Edge| {
        let [p, q] = [a, b].map(|vertex| mesh.vertices()[vertex]);
        (p[0] - q[0]).hypot(p[1] - q[1])
    };
    let whole = edges.iter().map(length).sum::<f64>();
    let mut weights = std::collections::BTreeMap::new();
    for edge in edges {
        edge.iter().for_each(|&vertex| *weights.entry(vertex).or_insert(0.0) += length(edge) / (2.0 * whole));
    }
    weights.into_iter().collect()
}

//! One cell: its corners, its edges and which way it turns.

use crate::{Edge, Point};

/// The indices of a cell's corners, in order around it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// Three corners.
    Triangle([usize; 3]),
    /// Four corners.
    Quadrilateral([usize; 4]),
}

impl Cell {
    /// The corners, in order around the cell.
    pub fn vertices(&self) -> &[usize] {
        match self {
            Self::Triangle(corners) => corners,
            Self::Quadrilateral(corners) => corners,
        }
    }

    pub(crate) fn vertices_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Triangle(corners) => corners,
            Self::Quadrilateral(corners) => corners,
        }
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let corners = self.vertices();
        (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]])
    }

    pub(crate) fn centre(&self, points: &[Point]) -> Point {
        let corners = self.vertices();
        [0, 1].map(|axis| corners.iter().map(|&v| points[v][axis]).sum::<f64>() / corners.len() as f64)
    }

    /// The triangle that a quadrilateral stands for if it repeats a corner at once, and otherwise the same cell.
    pub(crate) fn without_repeat(self) -> Self {
        match self {
            Self::Quadrilateral([a, b, c, d]) if a == b => Self::Triangle([a, c, d]),
            Self::Quadrilateral([a, b, c, d]) if b == c => Self::Triangle([a, b, d]),
            Self::Quadrilateral([a, b, c, d]) if c == d || d == a => Self::Triangle([a, b, c]),
            cell => cell,
        }
    }

    /// The same cell counter-clockwise, or `None` if it is tangled. A quadrilateral may have one straight angle.
    pub(crate) fn counter_clockwise(mut self, points: &[Point]) -> Option<Self> {
        const STRAIGHT: f64 = 1e-9;
        let corners = self.vertices();
        let mut left = 0;
        let mut right = 0;
        for i in 0..corners.len() {
            let [a, b, c] = [0, 1, 2].map(|k| points[corners[(i + k) % corners.len()]]);
            let [px, py] = [b[0] - a[0], b[1] - a[1]];
            let [qx, qy] = [c[0] - b[0], c[1] - b[1]];
            let sine = (px * qy - py * qx) / (px.hypot(py) * qx.hypot(qy));
            if !sine.is_finite() {
                return None;
            }
            left += usize::from(sine > STRAIGHT);
            right += usize::from(sine < -STRAIGHT);
        }
        match (left, right) {
            (3.., 0) => Some(self),
            (0, 3..) => {
                self.vertices_mut()[1..].reverse();
                Some(self)
            }
            _ => None,
        }
    }
}

//! Notices when the path comes round to a line that it has been on, by Brent's method, or wanders without end. An
//! uncracked body under a uniform stress can have a branch for nearly every set of its vertices.

use super::EquilibriumPath;
use crate::problem::law::bond::Piece;

/// A path is given up after it has turned all its vertices' corners so many times over.
const PATIENCE: usize = 100;

#[derive(Default)]
pub(crate) struct Lookout {
    seen: Vec<Piece>,
    corners: usize,
}

impl Lookout {
    /// Whether the path is circling, or has gone on for too long. It is asked after each corner.
    pub(crate) fn is_lost(&mut self, path: &EquilibriumPath) -> bool {
        let pieces = || path.places.iter().map(|place| place.piece);
        let is_circling = self.corners > path.places.len() && pieces().eq(self.seen.iter().copied());
        if self.corners.is_power_of_two() {
            self.seen = pieces().collect();
        }
        self.is_exhausted(path) || is_circling
    }

    /// Whether it has gone on for too long. It is asked after each corner.
    pub(crate) fn is_exhausted(&mut self, path: &EquilibriumPath) -> bool {
        self.corners += 1;
        self.corners > PATIENCE * path.places.len() * path.bonds[0].corners()
    }
}

//! Notices when the path comes round to a line that it has been on, by Brent's method, or wanders without end. An
//! uncracked body under a uniform stress can have a branch for nearly every set of its vertices.

use super::EquilibriumPath;
use crate::problem::law::bond::Piece;

#[derive(Default)]
pub(crate) struct Lookout {
    seen: Vec<Piece>,
    corners: usize,
}

impl Lookout {
    /// It is asked after each corner.
    pub(crate) fn is_circling(&mut self, path: &EquilibriumPath) -> bool {
        /// A path is given up after it has turned all its vertices' corners so many times over.
        const PATIENCE: usize = 500;
        let pieces = || path.places.iter().map(|place| place.piece);
        let is_same = pieces().eq(self.seen.iter().copied());
        self.corners += 1;
        if self.corners.is_power_of_two() {
            self.seen = pieces().collect();
        }
        (is_same && self.corners > path.places.len())
            || self.corners > PATIENCE * path.places.len() * path.bonds[0].corners()
    }
}

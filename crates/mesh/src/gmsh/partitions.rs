//! Whether a file holds all partitions of its mesh. Gmsh can write each to a file of its own.

use std::collections::{BTreeSet, HashMap};

use super::Error;

#[derive(Default)]
pub(super) struct Partitions {
    /// How many there are at least.
    count: u64,
    /// The partitions of each surface of format 4, until one of its cells is met.
    surfaces: HashMap<i64, Vec<i64>>,
    /// Those whose cells a whole file must have.
    expected: BTreeSet<u64>,
    present: BTreeSet<u64>,
}

impl Partitions {
    pub(super) fn declare(&mut self, count: u64) {
        self.count = count;
    }

    /// Gmsh saves the cells of every surface that is in a physical group, and may leave out the others.
    pub(super) fn add_surface(&mut self, surface: i64, partitions: Vec<i64>, physical: bool) {
        self.expected.extend(partitions.iter().filter(|_| physical).map(|partition| partition.unsigned_abs()));
        self.surfaces.insert(surface, partitions);
    }

    /// Notes that a surface of format 4 has cells.
    pub(super) fn add_cells_of(&mut self, surface: i64) {
        if let Some(partitions) = self.surfaces.remove(&surface) {
            self.add_cell(&partitions);
        }
    }

    /// Notes the partitions of a cell. Those in which it is only a ghost are negative.
    pub(super) fn add_cell(&mut self, partitions: &[i64]) {
        for &partition in partitions.iter().filter(|&&partition| partition != 0) {
            self.count = self.count.max(partition.unsigned_abs());
            if partition > 0 { &mut self.present } else { &mut self.expected }.insert(partition.unsigned_abs());
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let alone = self.count > 1 && self.present.len() == 1;
        match self.present.first() {
            Some(&partition) if alone || !self.expected.is_subset(&self.present) => Err(Error::Partition { partition }),
            _ => Ok(()),
        }
    }
}

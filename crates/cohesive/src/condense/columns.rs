//! The columns of `L⁻¹` that one run reads, kept from step to step and widened when a zone outgrows them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::band::{Band, Lattice};
use super::factor::Factor;
use crate::Error;
use crate::problem::ligament::Ligament;

/// A march leaves its state behind at about this many places along the path, to start from later.
const WAYPOINTS: usize = 64;
/// The columns may take the room of this many of the widest. The waypoints come on top.
const KEPT_COLUMNS: usize = 384;
const LEAST_WIDTH: usize = 16;
const LEAST_ROOM: usize = 1 << 20;

pub(crate) struct Columns {
    factor: Arc<Factor>,
    ligament: Arc<Ligament>,
    /// `L⁻¹fˢ` for a unit yield stress, by tip.
    yielding: BTreeMap<usize, Vec<f64>>,
    lattices: BTreeMap<usize, Lattice>,
    /// The entries of the columns that were made since the cache was last emptied, and still count.
    entries: usize,
    widest: usize,
}

/// The memory that the columns of a grid take once the cache is full, for zones of up to `width` vertices. A crack that
/// never moves needs few of them, but large steps can move it even through a soft ligament.
pub(crate) fn cache_bytes(width: f64) -> f64 {
    8.0 * width * (2.5 * KEPT_COLUMNS as f64 + 2.0 * WAYPOINTS as f64)
}

impl Columns {
    pub(crate) fn new(factor: Arc<Factor>, ligament: Arc<Ligament>) -> Self {
        Self { factor, ligament, yielding: BTreeMap::new(), lattices: BTreeMap::new(), entries: 0, widest: 0 }
    }

    pub(crate) fn forget_before(&mut self, tip: usize) {
        while let Some(behind) = self.yielding.first_entry().filter(|entry| *entry.key() < tip) {
            self.entries -= behind.remove().len();
        }
        while let Some(behind) = self.lattices.first_entry().filter(|entry| *entry.key() < tip) {
            behind.remove();
        }
    }

    /// At least `width` entries of `L⁻¹fˢ` for a unit yield stress, from the tip down.
    pub(crate) fn yield_column(&mut self, tip: usize, width: usize) -> Result<&[f64], Error> {
        if self.yielding.get(&tip).is_none_or(|column| column.len() < width) {
            let width = width.next_power_of_two().max(LEAST_WIDTH).min(self.ligament.size() - tip);
            self.make_room(width);
            let column = match &*Arc::clone(&self.factor) {
                Factor::Grid(grid) => grid.band.yield_column(self.lattice(&grid.band, tip, width), width),
                Factor::Mesh(_) => {
                    let x = &self.ligament.x;
                    let force = |j: usize| (x[(j + 1).min(x.len() - 1)] - x[j.saturating_sub(1).max(tip)]) / 2.0;
                    self.solve(tip, (tip..tip + width).map(force).collect())?
                }
            };
            self.entries += column.len();
            self.entries -= self.yielding.insert(tip, column).map_or(0, |narrower| narrower.len());
        }
        Ok(&self.yielding[&tip])
    }

    /// `width` entries of `L⁻¹eₛ`, from the tip down.
    pub(crate) fn point_column(&mut self, tip: usize, width: usize) -> Result<Vec<f64>, Error> {
        match &*Arc::clone(&self.factor) {
            _ if width == 0 => Ok(Vec::new()),
            Factor::Grid(grid) => Ok(grid.band.point_column(self.lattice(&grid.band, tip, width), width)),
            Factor::Mesh(_) => self.solve(tip, (0..width).map(|j| if j == 0 { 1.0 } else { 0.0 }).collect()),
        }
    }

    fn solve(&self, tip: usize, mut column: Vec<f64>) -> Result<Vec<f64>, Error> {
        self.factor.lower()?.factor.forward(tip, &mut column)?;
        Ok(column)
    }

    /// Marches from the nearest lattice ahead that is wide enough.
    fn lattice(&mut self, band: &Band, tip: usize, width: usize) -> &Lattice {
        let stride = self.stride();
        let end = band.end();
        let nearest = self.lattices.range(tip..).find(|(_, lattice)| band.serves(lattice, width));
        let mut at = nearest.map_or(end.tip, |(&at, _)| at);
        self.lattices.entry(end.tip).or_insert(end);
        while at > tip {
            let next = (at / stride * stride).saturating_sub(1).max(tip);
            let lattice = band.march(&self.lattices[&at], next, width);
            self.lattices.insert(next, lattice);
            at = next;
        }
        &self.lattices[&tip]
    }

    /// Waypoints are one short of a multiple of this, as are the tips that the search tries first.
    fn stride(&self) -> usize {
        (self.ligament.size() / WAYPOINTS).next_power_of_two()
    }

    fn make_room(&mut self, width: usize) {
        self.widest = self.widest.max(width);
        if self.entries > (KEPT_COLUMNS * self.widest).max(LEAST_ROOM) && matches!(*self.factor, Factor::Grid(_)) {
            let stride = self.stride();
            self.lattices.retain(|tip, _| tip % stride == stride - 1);
            (self.yielding, self.entries) = (BTreeMap::new(), 0);
        }
    }
}

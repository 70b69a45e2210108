//! The strip `(0, 1) × (0, b)` seen from its path, where each cosine has the stiffness `κₖ coth κₖb`.
//!
//! A load is one list: the modes of `g`, then the table of its intensity `G`.

use std::f64::consts::PI;

use super::clausen::Clausen;
use super::map::Map;
use super::modes::mode_count;
use super::quality::Quality;
use super::table::Table;
use super::weight::Front;
use crate::condense::reduced::ReducedLoad;

pub(super) struct Strip {
    /// `η = β/α`.
    pub(super) strength: f64,
    /// Of each mode that the load reaches the path with.
    pub(super) stiffness: Vec<f64>,
    pub(super) table: Table,
    /// The load `g = 1`.
    pub(super) unit: Vec<f64>,
    pub(super) clausen: Clausen,
}

impl Strip {
    pub(super) fn new(height: f64, strength: f64, quality: Quality) -> Self {
        let modes = mode_count(height, quality);
        let table = Table::new(Map::new(height, quality));
        let stiffness = (1..modes).map(|k| k as f64 * PI).map(|wave| wave / (wave * height).tanh());
        let map = &table.map;
        let points = (0..map.panels()).flat_map(|panel| table.points(panel));
        let intensity = points.map(|(v, entry)| entry * Front::new(map, v).strip_load(v));
        Self {
            strength,
            stiffness: std::iter::once(height.recip()).chain(stiffness).collect(),
            unit: (0..modes).map(|k| if k == 0 { 1.0 } else { 0.0 }).chain(intensity).collect(),
            table,
            clausen: Clausen::new(),
        }
    }

    /// A load's table of `G`.
    pub(super) fn intensity<'a>(&self, load: &'a [f64]) -> &'a [f64] {
        &load[self.stiffness.len()..]
    }

    /// The elastic energy with no trace.
    pub(super) fn shut_energy(&self, load: &ReducedLoad) -> f64 {
        load.free + load.y.iter().zip(&self.stiffness).map(|(g, stiffness)| g * g / stiffness).sum::<f64>() / 2.0
    }
}

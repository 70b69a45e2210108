//! The load's stress intensity `G(σ) = ∫₀^σ g h dx` for every front, as a table.
//!
//! A cosine transform gives `g` on a uniform grid, and interpolation gives its table. `h` decays behind the front, so the
//! matrix from that table to the one of `G` is banded.

use std::sync::Arc;

use fem::GridModes;
use linsolve::{axpy, dot};
use mesh::Grid;

use super::lagrange::Lagrange;
use super::modes::amplitude;
use super::quadrature::{POINTS, lanes};
use super::table::{Stencil, Table};
use super::weight::Front;
use crate::Error;

/// The grid's values are mirrored this far past both its ends.
const MARGIN: usize = POINTS / 2;

pub(super) struct Intensity {
    transform: GridModes,
    cells: usize,
    /// From the grid to each entry of the table.
    stencils: Vec<Stencil>,
    /// The rows of each panel, which end with that panel's own columns.
    blocks: Vec<Arc<[f64]>>,
}

impl Intensity {
    pub(super) fn new(table: &Table, modes: usize) -> Result<Self, Error> {
        let map = &table.map;
        let cells = (2 * modes).next_power_of_two().max(64);
        let lagrange = Lagrange::new(lanes(|i| (i + 1) as f64 - MARGIN as f64));
        let stencil = |(v, entry): (f64, f64)| {
            let x = map.position(v) * cells as f64;
            let cell = (x as usize).min(cells - 1);
            Stencil { first: cell + 1, weights: lagrange.at(x - cell as f64).map(|weight| weight * entry) }
        };
        // Where a front feels neither end of the body, each panel has the same rows.
        let inner = 1.5 * map.reach..map.knee() - 0.5 * map.reach;
        let mut blocks: Vec<Arc<[f64]>> = Vec::new();
        for panel in 0..map.panels() {
            let repeated = blocks.last().filter(|_| inner.contains(&map.start(panel)));
            blocks.push(repeated.map_or_else(|| block(table, panel), Arc::clone));
        }
        let stencils = (0..map.panels()).flat_map(|panel| table.points(panel)).map(stencil).collect();
        Ok(Self { transform: GridModes::new(&Grid::new(1.0, 1.0, [cells, 1])?)?, cells, stencils, blocks })
    }

    /// The table of `G`, from the modes of `g`.
    pub(super) fn of(&self, modes: &[f64]) -> Result<Vec<f64>, Error> {
        let mut coefficients: Vec<f64> = modes.iter().enumerate().map(|(k, mode)| mode * amplitude(k)).collect();
        coefficients.resize(self.cells + 1, 0.0);
        let row = self.transform.synthesise(&coefficients)?;
        let left = row[1..=MARGIN].iter().rev();
        let right = row.iter().rev().skip(1).take(MARGIN);
        let mirrored: Vec<f64> = left.chain(&row).chain(right).copied().collect();
        let g: Vec<f64> = self.stencils.iter().map(|stencil| stencil.read(&mirrored)).collect();
        let rows = self.blocks.iter().enumerate().flat_map(|(panel, block)| {
            let width = block.len() / POINTS;
            let end = (panel + 1) * POINTS;
            let g = &g[end - width..end];
            block.chunks(width).map(move |row| dot(row, g))
        });
        Ok(rows.collect())
    }
}

fn block(table: &Table, panel: usize) -> Arc<[f64]> {
    let map = &table.map;
    let first = map.panel_of(map.start(panel) - map.depth(map.start(panel)));
    let row = |(v, entry): (f64, f64)| {
        let front = Front::new(map, v);
        let mut row = vec![0.0; (panel + 1 - first) * POINTS];
        for behind in map.rule.over(v - map.start(first), 0.0) {
            for (gap, weight) in behind.gaps().into_iter().zip(front.weights(&behind)) {
                let stencil = table.at(v - gap);
                axpy(entry * weight, &stencil.weights, &mut row[stencil.first - first * POINTS..]);
            }
        }
        row
    };
    table.points(panel).flat_map(row).collect()
}

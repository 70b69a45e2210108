//! Functions of the front, tabulated at the Gauss points of the map's panels. An entry is the value times the root of
//! the point's weight, so that `∫ f f′ (2/π) tanh v dv` is a dot product.

use std::f64::consts::FRAC_2_PI;
use std::ops::Range;

use linsolve::dot;

use super::lagrange::Lagrange;
use super::map::Map;
use super::quadrature::{Lanes, POINTS, lanes};

pub(super) struct Table {
    pub(super) map: Map,
    lagrange: Lagrange,
    /// The value for an entry of 1.
    units: Vec<Lanes>,
}

/// A sum over some entries in a row.
pub(super) struct Stencil {
    pub(super) first: usize,
    pub(super) weights: Lanes,
}

impl Stencil {
    pub(super) fn read(&self, entries: &[f64]) -> f64 {
        self.weights.iter().zip(&entries[self.first..]).map(|(weight, entry)| weight * entry).sum()
    }
}

impl Table {
    pub(super) fn new(map: Map) -> Self {
        let rule = &map.rule;
        let weight = |panel, i| FRAC_2_PI * node(&map, panel, i).tanh() * rule.weights[i] * rule.longest;
        let units = (0..map.panels()).map(|panel| lanes(|i| weight(panel, i).sqrt().recip())).collect();
        Self { lagrange: Lagrange::new(rule.nodes), units, map }
    }

    /// `v` at each point of a panel, and the entry for a value of 1.
    pub(super) fn points(&self, panel: usize) -> impl Iterator<Item = (f64, f64)> + '_ {
        (0..POINTS).map(move |i| (node(&self.map, panel, i), self.units[panel][i].recip()))
    }

    /// What gives the value at `v`.
    pub(super) fn at(&self, v: f64) -> Stencil {
        let panel = self.map.panel_of(v);
        let basis = self.lagrange.at((v - self.map.start(panel)) / self.map.rule.longest);
        Stencil { first: panel * POINTS, weights: lanes(|i| basis[i] * self.units[panel][i]) }
    }

    /// The integral of a product over a range, which may be empty.
    pub(super) fn overlap(&self, a: &[f64], b: &[f64], range: Range<f64>) -> f64 {
        if range.is_empty() {
            return 0.0;
        }
        let map = &self.map;
        let rule = &self.map.rule;
        let from_start = |panel: usize, end: f64| {
            let width = end - map.start(panel);
            let term = |i: usize| {
                let v = map.start(panel) + rule.nodes[i] * width;
                let stencil = self.at(v);
                rule.weights[i] * v.tanh() * stencil.read(a) * stencil.read(b)
            };
            if width > 0.0 { FRAC_2_PI * width * (0..POINTS).map(term).sum::<f64>() } else { 0.0 }
        };
        let first = map.panel_of(range.start);
        let last = map.panel_of(range.end);
        let whole = first * POINTS..last * POINTS;
        dot(&a[whole.clone()], &b[whole]) + from_start(last, range.end) - from_start(first, range.start)
    }
}

fn node(map: &Map, panel: usize, i: usize) -> f64 {
    map.start(panel) + map.rule.nodes[i] * map.rule.longest
}

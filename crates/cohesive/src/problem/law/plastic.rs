//! Perfect plasticity. A vertex sticks at its plastic opening `p` while its force lies within `−down ≤ r ≤ up`, and
//! slips at those limits.
//!
//! In mode I a broken vertex has `up = 0` and keeps the `p` that it had when it broke. That is the plastic wake, on
//! which the faces meet. Antiplane shear has `down = up`, and its faces never meet.

use std::sync::Arc;

use crate::problem::ligament::Ligament;

/// The forces that each vertex can bear, for one tip.
pub(crate) struct Limits {
    pub(crate) up: Vec<f64>,
    pub(crate) down: Vec<f64>,
    /// The vertices before this bear nothing either way, and so always slip.
    pub(crate) loose: usize,
    tip: usize,
    has_contact: bool,
}

impl Limits {
    /// The path's vertices that are `fixed` by a support bear anything.
    pub(crate) fn new(ligament: &Ligament, tip: usize, fixed: &[usize]) -> Self {
        let mut up: Vec<f64> = std::iter::repeat_n(0.0, tip).chain(ligament.yield_force(tip)).collect();
        let crushing = ligament.crush_force();
        let has_contact = crushing.is_some();
        let mut down = crushing.map_or_else(|| up.clone(), Iterator::collect);
        for &vertex in fixed {
            up[vertex] = f64::INFINITY;
            down[vertex] = f64::INFINITY;
        }
        Self { up, down, loose: if has_contact { 0 } else { tip }, tip, has_contact }
    }

    /// The force on a vertex that slips this way, or zero if it sticks.
    #[inline]
    pub(crate) fn traction(&self, j: usize, sign: i8) -> f64 {
        match sign {
            0 => 0.0,
            1 => self.up[j],
            _ => -self.down[j],
        }
    }

    /// The force with which one face presses on the other, behind the tip.
    pub(crate) fn contact(&self, active_set: &[i8], tractions: &[f64]) -> Option<f64> {
        let touching = (0..self.tip).filter(|&j| active_set[j] != 1 && self.up[j] == 0.0);
        self.has_contact.then(|| touching.map(|j| tractions[j]).sum::<f64>().min(0.0).abs())
    }
}

/// What the path remembers. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct PlasticState {
    /// `p` at each vertex.
    pub(crate) opening: Arc<[f64]>,
    /// The vertex after the last that has ever slipped, in mode I upwards.
    pub(crate) front: usize,
}

impl PlasticState {
    /// The state after a step in which each vertex moved by its increment, the way that the active set says.
    pub(crate) fn after(&self, limits: &Limits, increments: &[f64], active_set: &[i8]) -> Self {
        let is_gap = |j: usize| limits.has_contact && limits.up[j] == 0.0 && increments[j] > 0.0;
        let opening = (0..increments.len()).map(|j| self.opening[j] + if is_gap(j) { 0.0 } else { increments[j] });
        let last_slipping = active_set.iter().rposition(|&sign| sign == 1 || (sign == -1 && !limits.has_contact));
        let front = self.front.max(limits.tip).max(last_slipping.map_or(0, |last| last + 1));
        Self { opening: opening.collect(), front }
    }
}

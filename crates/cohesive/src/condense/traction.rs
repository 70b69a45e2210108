//! The traction that holds the path, as `ρ = L⁻¹(g − Su) = y − Lᵀu`. It gives the energy, the force and the work
//! without the trace:
//!
//! ```text
//! elastic = free + ½ ‖ρ‖²      force = (Lᵀ1)·ρ      work = Δfree + ½ (ρ + ρ_prev)·Δy
//! ```

use linsolve::dot;

use super::reduced::Loading;
use crate::evolve::state::Measures;

/// `ρ` is zero before `first`, has these `values` from there, and equals `y` after them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Held {
    pub(crate) first: usize,
    pub(crate) values: Vec<f64>,
}

impl Held {
    fn end(&self) -> usize {
        self.first + self.values.len()
    }

    fn dot(&self, load: &Loading, other: &[f64]) -> f64 {
        dot(&self.values, &other[self.first..]) + dot(&load.y[self.end()..], &other[self.end()..])
    }

    /// `ρ` at every vertex.
    pub(crate) fn expand(&self, load: &Loading) -> Vec<f64> {
        [&vec![0.0; self.first], &self.values, &load.y[self.end()..]].concat()
    }

    /// The elastic energy and the force. `unit` is `Lᵀ1`.
    pub(crate) fn measures(&self, load: &Loading, unit: &[f64]) -> Measures {
        let elastic = load.free + (dot(&self.values, &self.values) + load.tail(self.end())) / 2.0;
        Measures { elastic, force: self.dot(load, unit), ..Measures::default() }
    }

    /// The work of the step from `past` to this.
    pub(crate) fn work(&self, load: &Loading, past: &Self, past_load: &Loading) -> f64 {
        let along_step = |held: &Self, own: &Loading| held.dot(own, &load.y) - held.dot(own, &past_load.y);
        load.free - past_load.free + (along_step(self, load) + along_step(past, past_load)) / 2.0
    }
}

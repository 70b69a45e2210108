//! The traction that holds the path, as `ρ = L⁻¹(g − Su) = y − Lᵀu`. It gives the energy, the force and the work
//! without the trace:
//!
//! ```text
//! elastic = free + ½ ‖ρ‖²      force = (Lᵀ1)·ρ      work = Δfree + ½ (ρ + ρ_prev)·Δy
//! ```

use linsolve::dot;

use super::reduced::ReducedLoad;

/// `ρ` is zero before `first`, has these `values` from there, and equals `y` after them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Traction {
    pub(crate) first: usize,
    pub(crate) values: Vec<f64>,
}

impl Traction {
    fn end(&self) -> usize {
        self.first + self.values.len()
    }

    fn dot(&self, load: &ReducedLoad, other: &[f64]) -> f64 {
        dot(&self.values, &other[self.first..]) + dot(&load.y[self.end()..], &other[self.end()..])
    }

    /// `ρ` at every vertex.
    pub(crate) fn expand(&self, load: &ReducedLoad) -> Vec<f64> {
        [&vec![0.0; self.first], &self.values, &load.y[self.end()..]].concat()
    }

    pub(crate) fn elastic(&self, load: &ReducedLoad) -> f64 {
        load.free + (dot(&self.values, &self.values) + load.tail(self.end())) / 2.0
    }

    /// `unit` is `Lᵀ1`.
    pub(crate) fn force(&self, load: &ReducedLoad, unit: &[f64]) -> f64 {
        self.dot(load, unit)
    }

    /// The work of the step from `past` to this.
    pub(crate) fn work(&self, load: &ReducedLoad, past: &Self, past_load: &ReducedLoad) -> f64 {
        let along_step =
            |traction: &Self, own: &ReducedLoad| traction.dot(own, &load.y) - traction.dot(own, &past_load.y);
        load.free - past_load.free + (along_step(self, load) + along_step(past, past_load)) / 2.0
    }
}

//! From the upper half, per unit modulus and thickness, to the whole body.

use super::specimen::Specimen;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    pub(crate) modulus: f64,
    /// The factor on energies.
    pub(crate) energy: f64,
    /// The half's displacement for a unit of the load: ½ between two pins, and otherwise 1.
    pub(crate) travel: f64,
}

impl Scale {
    pub(crate) fn new(specimen: &Specimen, modulus: f64) -> Self {
        let travel = if specimen.shape.pin.is_some_and(|pin| pin.axis() == 1) { 0.5 } else { 1.0 };
        Self { modulus, energy: 2.0 * modulus * specimen.depth(), travel }
    }

    /// The factor on the half's reaction, which makes `force · d(load)` the work.
    pub(crate) fn force(self) -> f64 {
        self.energy * self.travel
    }

    /// The half's share of the machine's compliance.
    pub(crate) fn spring(self, compliance: f64) -> f64 {
        compliance * self.force() * self.travel
    }
}

//! The settings of the two runs whose difference is the error estimate.

/// How much care the method takes.
#[derive(Clone, Copy)]
pub(crate) struct Quality {
    /// A mode across the body, or a weight behind the front, is kept until it has decayed by `e` to this power.
    pub(super) decay: f64,
    /// Panels, stations and the load's samples are this many times closer than usual.
    pub(super) density: f64,
}

impl Quality {
    pub(crate) const STANDARD: Self = Self { decay: 26.0, density: 1.0 };
    pub(crate) const REFINED: Self = Self { decay: 34.0, density: 2.0 };
}

//! The physical dimension of a key's value. Time has none, since it only orders the steps.

/// A product of powers of length and force.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Dimension {
    /// The exponent of length. A stress intensity's is not whole.
    pub(crate) length: f64,
    /// The exponent of force.
    pub(crate) force: f64,
    /// What such a value is, with its article.
    pub(crate) name: &'static str,
}

impl Dimension {
    /// That of counts, ratios and times, and of values that are no numbers.
    pub(crate) const NONE: Self = Self { length: 0.0, force: 0.0, name: "a pure number" };
    pub(crate) const LENGTH: Self = Self { length: 1.0, force: 0.0, name: "a length" };
    pub(crate) const FORCE: Self = Self { length: 0.0, force: 1.0, name: "a force" };
    pub(crate) const STRESS: Self = Self { length: -2.0, force: 1.0, name: "a stress" };
    pub(crate) const ENERGY_PER_AREA: Self = Self { length: -1.0, force: 1.0, name: "an energy per area" };
    pub(crate) const COMPLIANCE: Self = Self { length: 1.0, force: -1.0, name: "a length per force" };
}

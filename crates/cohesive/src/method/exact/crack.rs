//! The equilibrium for one tip. It is read together with the load that it was found for.

#[derive(Clone)]
pub(crate) struct Crack {
    pub(super) tip: f64,
    pub(super) front: f64,
    /// `½ uᵀSu − g·u + η ∫ₛ u`.
    pub(super) potential: f64,
    /// `∫ₛ u`.
    pub(super) slip: f64,
    pub(super) shape: Shape,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// No trace at all.
    Shut,
    Pinned(Pinned),
    /// The whole ligament yields. These are the trace's modes `û`.
    Yielded(Vec<f64>),
}

/// A zone that ends inside the body.
#[derive(Clone)]
pub(super) struct Pinned {
    /// The tip, and the zone's length, in `v`.
    pub(super) tip: f64,
    pub(super) span: f64,
    /// `u` at the tip.
    pub(super) opening: f64,
    /// The quadrature points up to the tip's horizon: `v`, and `Hₛ` times the weight.
    pub(super) zone: Vec<(f64, f64)>,
}

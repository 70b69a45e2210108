//! The equilibrium for one tip.

#[derive(Clone)]
pub(crate) struct Crack {
    pub(super) tip: f64,
    pub(super) front: f64,
    /// The trace's modes `û`.
    pub(super) modes: Vec<f64>,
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
    /// The whole ligament yields.
    Yielded,
}

/// The tip and the front in `v`, and the traction's modes `p`.
#[derive(Clone)]
pub(super) struct Pinned {
    pub(super) tip: f64,
    pub(super) front: f64,
    pub(super) traction: Vec<f64>,
}

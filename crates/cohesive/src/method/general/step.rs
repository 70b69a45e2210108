//! What a step starts from, and what it leaves for the next.

use std::sync::Arc;

use super::body::Body;
use crate::problem::law::plastic::PlasticState;

/// A step's problem: a load, and the plastic opening that it finds. It serves every tip that the step tries.
pub(super) struct StepProblem {
    /// It counts the problems of a run, so that a solution can say which it belongs to.
    pub(super) number: u64,
    /// The time and the peak tell one load from another.
    pub(super) time: f64,
    pub(super) peak: f64,
    pub(super) plastic_opening: Arc<[f64]>,
    /// See [`CondensedBody::unbalanced`](crate::condense::body::CondensedBody::unbalanced).
    pub(super) unbalanced: [f64; 2],
    pub(super) body: Body,
}

/// An equilibrium of the general method. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Solution {
    pub(crate) tip: usize,
    pub(crate) plastic: PlasticState,
    pub(super) trace: Arc<[f64]>,
    /// The traction and the load, in the terms of [`Body`].
    pub(super) dual: Arc<[f64]>,
    pub(super) target: Arc<[f64]>,
}

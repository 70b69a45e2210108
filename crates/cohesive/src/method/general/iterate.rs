//! The question that pivoting puts to a body, and its answer: the equilibrium when it is given which vertices slip, and
//! which way.

#[derive(Clone, Default)]
pub(super) struct Iterate {
    /// `d`.
    pub(super) increments: Vec<f64>,
    /// So many leading increments are still `Lᵀd`.
    pub(super) pending: usize,
    /// `r`.
    pub(super) tractions: Vec<f64>,
    /// The traction in the body's own terms, so that its product with the body's `relative` is `rᵀS⁻¹(g − Sp)`.
    pub(super) dual: Vec<f64>,
    /// `rᵀS⁻¹r`.
    pub(super) squared: f64,
    /// Whether the slipping vertices have their tractions to rounding.
    pub(super) is_solved: bool,
}

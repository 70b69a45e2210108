//! The question that pivoting puts to a body, and its answer: the equilibrium when it is given which vertices slip, and
//! which way.

use crate::problem::ligament::Ligament;

/// The tractions that each vertex can bear, for one tip: `−down ≤ r ≤ up`.
pub(super) struct Limits {
    pub(super) up: Vec<f64>,
    pub(super) down: Vec<f64>,
    /// The vertices before this bear nothing either way, and so always slip.
    pub(super) loose: usize,
}

impl Limits {
    /// The path's vertices that are `fixed` by a support bear anything.
    pub(super) fn new(ligament: &Ligament, tip: usize, fixed: &[usize]) -> Self {
        let mut up: Vec<f64> = std::iter::repeat_n(0.0, tip).chain(ligament.yield_force(tip)).collect();
        let (mut down, loose) = ligament.crush_force().map_or_else(|| (up.clone(), tip), |down| (down.collect(), 0));
        fixed.iter().for_each(|&j| (up[j], down[j]) = (f64::INFINITY, f64::INFINITY));
        Self { up, down, loose }
    }

    /// The traction on a vertex that slips this way, or zero if it sticks.
    #[inline]
    pub(super) fn traction(&self, j: usize, sign: i8) -> f64 {
        match sign {
            0 => 0.0,
            1 => self.up[j],
            _ => -self.down[j],
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Iterate {
    /// `d`.
    pub(super) increments: Vec<f64>,
    /// `r`.
    pub(super) tractions: Vec<f64>,
    /// The traction in the body's own terms, so that its product with the body's `relative` is `rᵀS⁻¹(g − Sp)`.
    pub(super) dual: Vec<f64>,
    /// `rᵀS⁻¹r`.
    pub(super) squared: f64,
    /// Whether the slipping vertices have their tractions to rounding.
    pub(super) is_solved: bool,
}

pub(super) fn largest(values: &[f64]) -> f64 {
    let mut lanes = [0.0; 8];
    let (blocks, rest) = values.as_chunks::<8>();
    for block in blocks {
        lanes
            .iter_mut()
            .zip(block)
            .for_each(|(most, value)| *most = if value.abs() > *most { value.abs() } else { *most });
    }
    lanes.iter().chain(rest).fold(0.0, |largest, value| value.abs().max(largest))
}

//! The elastic body in one step, in either of its two representations. A traction has a `dual` vector in the body's own
//! terms, and the load has a `target`. With the plastic opening taken out that is `relative`, and in both representations
//!
//! ```text
//! dual · relative = rᵀS⁻¹(g − Sp)        dual · Δtarget = rᵀS⁻¹Δg
//! ```

use std::sync::Arc;

use linsolve::dot;

use super::dense::Dense;
use super::spectral::Spectral;
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::reduced::ReducedLoad;

/// From so many vertices on the path, a uniform grid is faster without its dense factor.
pub(crate) const SPECTRAL_FROM: usize = 1000;

pub(super) enum Body {
    Dense(Dense),
    Spectral(Spectral),
}

impl Body {
    /// `unbalanced` is the given force's part outside the range of `S`. An `earlier` step spares work.
    pub(super) fn new(
        factor: &Arc<Factor>,
        load: &ReducedLoad,
        unbalanced: [f64; 2],
        plastic_opening: &Arc<[f64]>,
        earlier: Option<&Self>,
    ) -> Result<Self, Error> {
        Ok(match &**factor {
            Factor::Grid(grid) if plastic_opening.len() >= SPECTRAL_FROM => {
                Self::Spectral(Spectral::new(grid, &load.coefficients, plastic_opening)?)
            }
            _ => {
                let earlier = if let Some(Self::Dense(dense)) = earlier { Some(dense) } else { None };
                Self::Dense(Dense::new(factor, load, unbalanced, plastic_opening, earlier)?)
            }
        })
    }

    pub(super) fn target(&self) -> &Arc<[f64]> {
        let (Self::Dense(Dense { target, .. }) | Self::Spectral(Spectral { target, .. })) = self;
        target
    }

    pub(super) fn relative(&self) -> &[f64] {
        let (Self::Dense(Dense { relative, .. }) | Self::Spectral(Spectral { relative, .. })) = self;
        relative
    }

    /// The `dual` if nothing slips.
    pub(super) fn shut(&self) -> &[f64] {
        let (Self::Dense(Dense { relative: shut, .. }) | Self::Spectral(Spectral { shut, .. })) = self;
        shut
    }

    /// What a traction adds to the reaction. `unit` is the `y` of a unit load.
    pub(super) fn force(&self, dual: &[f64], unit: &[f64]) -> f64 {
        if let Self::Dense(_) = self { dot(dual, unit) } else { dual.iter().sum() }
    }

    /// The size of the tractions that rounding is relative to, if they all vanish.
    pub(super) fn unit_traction(&self) -> Result<f64, Error> {
        match self {
            Self::Dense(dense) => dense.unit_traction(),
            Self::Spectral(spectral) => Ok(spectral.unit_traction()),
        }
    }

    /// The value that `F − free` does not go below, by an admissible traction and its `rᵀS⁻¹r`. A part of such a traction
    /// is admissible too, down to the multiple `least`.
    pub(super) fn bound(&self, dual: &[f64], squared: f64, least: f64) -> f64 {
        /// The bound is lowered by this share, since tractions are admissible only to a tolerance.
        const SAFETY: f64 = 1e-8;
        let along = dot(dual, self.relative());
        let multiple = if squared > 0.0 { (along / squared).clamp(least, 1.0) } else { 0.0 };
        (1.0 - SAFETY) * multiple * (along - multiple * squared / 2.0)
    }
}

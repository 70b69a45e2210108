//! The linear elastic solids, each with its law between stress and strain.
//!
//! In the plane, a solid whose axes lie along x and y has
//!
//! ```text
//! σₓ = c₁₁ εₓ + c₁₂ ε_y        σ_y = c₁₂ εₓ + c₂₂ ε_y        τ = c₃₃ γₓ_y
//! ```
//!
//! The compliance `b` is the inverse of `c`.

/// What vanishes across the thickness.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plane {
    /// The stress, as in a thin sheet.
    Stress,
    /// The strain, as inside a thick body.
    Strain,
}

/// The elastic constants at a point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Elasticity {
    /// Antiplane shear, in which a vertex has one displacement, normal to the plate.
    Antiplane {
        /// The shear modulus.
        shear_modulus: f64,
    },
    /// An isotropic solid that moves in its plane. In plane strain the elements lock as `poisson` nears 0.5.
    Isotropic {
        /// Plane stress or plane strain.
        plane: Plane,
        /// Young's modulus.
        young: f64,
        /// Poisson's ratio.
        poisson: f64,
    },
    /// A solid that moves in its plane and is isotropic about the x axis, as a laminate or wood with its fibres along x.
    Orthotropic {
        /// Plane stress or plane strain.
        plane: Plane,
        /// Young's modulus along x.
        young: f64,
        /// Young's modulus along y and across the thickness.
        young_y: f64,
        /// The shear modulus in the plane.
        shear_modulus: f64,
        /// The contraction along y over the extension along x, under a stress along x.
        poisson: f64,
        /// Poisson's ratio between y and the thickness. Plane stress does not use it.
        poisson_yz: f64,
    },
}

/// A symmetric law in the plane: the stiffness `c`, or the compliance `b`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PlaneLaw {
    pub(crate) xx: f64,
    pub(crate) xy: f64,
    pub(crate) yy: f64,
    pub(crate) shear: f64,
}

impl PlaneLaw {
    fn determinant(self) -> f64 {
        self.xx * self.yy - self.xy * self.xy
    }

    fn inverse(self) -> Self {
        let determinant = self.determinant();
        Self {
            xx: self.yy / determinant,
            xy: -self.xy / determinant,
            yy: self.xx / determinant,
            shear: self.shear.recip(),
        }
    }
}

impl Elasticity {
    /// The modulus that the stiffness is proportional to: the shear modulus in antiplane shear, and otherwise Young's
    /// modulus along x.
    pub fn modulus(self) -> f64 {
        match self {
            Self::Antiplane { shear_modulus } => shear_modulus,
            Self::Isotropic { young, .. } | Self::Orthotropic { young, .. } => young,
        }
    }

    /// The same solid with its moduli counted in this unit of stress.
    #[must_use]
    pub fn in_units_of(mut self, stress: f64) -> Self {
        match &mut self {
            Self::Antiplane { shear_modulus } => *shear_modulus /= stress,
            Self::Isotropic { young, .. } => *young /= stress,
            Self::Orthotropic { young, young_y, shear_modulus, .. } => {
                *young /= stress;
                *young_y /= stress;
                *shear_modulus /= stress;
            }
        }
        self
    }

    /// Whether every strain takes a positive and finite energy.
    pub fn is_positive_definite(self) -> bool {
        let is_positive = |value: f64| value > 0.0 && value.is_finite();
        is_positive(self.modulus())
            && self.plane_stiffness().is_none_or(|c| [c.xx, c.shear, c.determinant()].into_iter().all(is_positive))
    }

    /// `E′` in `G = K²/E′`, for a crack along x. It is twice the shear modulus in antiplane shear, `E` in plane stress
    /// and `E/(1 − ν²)` in plane strain. An orthotropic solid has that of Sih, Paris and Irwin (1965).
    pub fn effective_modulus(self) -> f64 {
        match self {
            Self::Antiplane { shear_modulus } => 2.0 * shear_modulus,
            Self::Isotropic { plane: Plane::Stress, young, .. } => young,
            Self::Isotropic { plane: Plane::Strain, young, poisson } => young / (1.0 - poisson * poisson),
            Self::Orthotropic { young, .. } => self.plane_stiffness().map_or(f64::NAN, |c| {
                let b = c.inverse();
                let anisotropy = (b.yy / b.xx).sqrt() + (2.0 * b.xy + b.shear) / (2.0 * b.xx);
                young / (b.xx * b.yy / 2.0 * anisotropy).sqrt()
            }),
        }
    }

    /// `c` over the [`modulus`](Self::modulus). Antiplane shear has none.
    pub(crate) fn plane_stiffness(self) -> Option<PlaneLaw> {
        match self {
            Self::Antiplane { .. } => None,
            Self::Isotropic { plane, poisson, .. } => {
                let lateral = match plane {
                    Plane::Stress => 1.0 - poisson,
                    Plane::Strain => 1.0 - 2.0 * poisson,
                };
                let lambda = poisson / ((1.0 + poisson) * lateral);
                let mu = 0.5 / (1.0 + poisson);
                Some(PlaneLaw { xx: lambda + 2.0 * mu, xy: lambda, yy: lambda + 2.0 * mu, shear: mu })
            }
            Self::Orthotropic { young, young_y, shear_modulus, poisson, poisson_yz, .. } => {
                let [by_x, by_y] = self.stress_across();
                let compliance = PlaneLaw {
                    xx: 1.0 - poisson * by_x,
                    xy: -poisson * (1.0 + by_y),
                    yy: young / young_y * (1.0 - poisson_yz * by_y),
                    shear: young / shear_modulus,
                };
                Some(compliance.inverse())
            }
        }
    }

    /// The stress across the thickness for a unit `σₓ`, and for a unit `σ_y`.
    pub(crate) fn stress_across(self) -> [f64; 2] {
        match self {
            Self::Isotropic { plane: Plane::Strain, poisson, .. } => [poisson; 2],
            Self::Orthotropic { plane: Plane::Strain, young, young_y, poisson, poisson_yz, .. } => {
                [poisson * young_y / young, poisson_yz]
            }
            _ => [0.0; 2],
        }
    }
}

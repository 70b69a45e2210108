//! The elastic constants of the body, and the strength `β(x)` and the toughness `γ(x)` of its path.

use fem::Plane;

use super::law::rate::Rate;
use super::law::softening::Softening;
use super::property::{Constant, Property};
use super::solid::{Orthotropy, Solid};
use crate::Error;

/// The elastic constants, the yield stress `beta` and the toughness `gamma`.
///
/// ```
/// // A tough inclusion between x = 0.8 and 1.
/// let material = cohesive::Material::uniform(100.0, 20.0, 0.5)?
///     .with_gamma(|x| if (0.8..1.0).contains(&x) { 1.5 } else { 0.5 });
/// # Ok::<(), cohesive::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Material {
    pub(crate) solid: Solid,
    pub(crate) beta: Property,
    /// It is `beta` unless it is given.
    pub(crate) beta_compression: Option<Property>,
    pub(crate) gamma: Property,
    pub(crate) softening: Option<Softening>,
    pub(crate) rate: Option<Rate>,
}

impl Material {
    /// For antiplane shear, with the same values everywhere. An infinite `beta` is a brittle material.
    pub fn uniform(alpha: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        Self::new(None, Property::uniform(Constant::Alpha, alpha)?, 0.0, beta, gamma)
    }

    /// For mode I in plane stress or plane strain, with the same values everywhere.
    pub fn isotropic(plane: Plane, young: f64, poisson: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        let material = Self::new(Some(plane), Property::uniform(Constant::Young, young)?, poisson, beta, gamma)?;
        material.solid.at([0.0; 2])?;
        Ok(material)
    }

    fn new(plane: Option<Plane>, modulus: Property, poisson: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        let poisson = Property::uniform(Constant::Poisson, poisson)?;
        Ok(Self {
            solid: Solid { modulus, plane, poisson, orthotropy: None, poisson_yz: None },
            beta: Property::uniform(Constant::Beta, beta)?,
            beta_compression: None,
            gamma: Property::uniform(Constant::Gamma, gamma)?,
            softening: None,
            rate: None,
        })
    }

    /// Lets the shear modulus `alpha` vary with x and y. It is read at the mean of each cell's vertices. In mode I this
    /// is the same as [`with_young`](Self::with_young).
    #[must_use]
    pub fn with_alpha(mut self, alpha: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.solid.modulus = Property::varying(self.solid.modulus.constant(), move |[x, y]| alpha(x, y));
        self
    }

    /// Lets Young's modulus vary with x and y, in mode I. It is read at the mean of each cell's vertices.
    #[must_use]
    pub fn with_young(self, young: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.with_alpha(young)
    }

    /// Lets Poisson's ratio vary with x and y, in mode I. It is read where the modulus is.
    #[must_use]
    pub fn with_poisson(mut self, poisson: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.solid.poisson = Property::varying(Constant::Poisson, move |[x, y]| poisson(x, y));
        self
    }

    /// Makes a material of mode I orthotropic, with its fibres along x. Young's modulus and Poisson's ratio are then
    /// those for a stress along x, and these are the modulus across the fibres and the shear modulus in the plane.
    ///
    /// Plane strain also needs [`with_poisson_yz`](Self::with_poisson_yz). A Poisson's ratio above 0.5, which an
    /// orthotropic solid may have, is given by [`with_poisson`](Self::with_poisson).
    #[must_use]
    pub fn with_orthotropy(
        mut self,
        young_y: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
        shear_modulus: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.solid.orthotropy = Some(Orthotropy {
            young_y: Property::varying(Constant::YoungY, move |[x, y]| young_y(x, y)),
            shear_modulus: Property::varying(Constant::ShearModulus, move |[x, y]| shear_modulus(x, y)),
        });
        self
    }

    /// Gives an orthotropic material its Poisson's ratio in the plane across the fibres.
    #[must_use]
    pub fn with_poisson_yz(mut self, poisson: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.solid.poisson_yz = Some(Property::varying(Constant::PoissonYz, move |[x, y]| poisson(x, y)));
        self
    }

    /// Gives the path, in mode I, another yield stress in compression. It is read like `beta`, but on the crack too, and
    /// an infinite one forbids crushing.
    #[must_use]
    pub fn with_beta_compression(self, stress: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { beta_compression: Some(Property::varying(Constant::BetaCompression, move |[x, _]| stress(x))), ..self }
    }

    /// The yield stress in compression, which is `beta` unless another was given.
    pub(crate) fn beta_in_compression(&self) -> &Property {
        self.beta_compression.as_ref().unwrap_or(&self.beta)
    }

    /// Lets `beta` vary with x. It is read at the midpoint of each edge of the path.
    #[must_use]
    pub fn with_beta(self, beta: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { beta: Property::varying(Constant::Beta, move |[x, _]| beta(x)), ..self }
    }

    /// Lets `gamma` vary with x. It is read at the midpoint of each edge of the path.
    #[must_use]
    pub fn with_gamma(self, gamma: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { gamma: Property::varying(Constant::Gamma, move |[x, _]| gamma(x)), ..self }
    }

    /// Gives the path a softening law, for [`Growth::Softening`](crate::Growth::Softening). `beta` is then its strength
    /// and `gamma` its fracture energy. A law that was given by points replaces both with its own.
    #[must_use]
    pub fn with_softening(mut self, law: Softening) -> Self {
        if let Some((strength, fracture_energy)) = law.strength().zip(law.fracture_energy()) {
            self = self.with_beta(move |_| strength).with_gamma(move |_| fracture_energy);
        }
        Self { softening: Some(law), ..self }
    }

    /// Gives the material a law of fatigue, for [`Growth::Rate`](crate::Growth::Rate).
    #[must_use]
    pub fn with_rate(self, law: Rate) -> Self {
        Self { rate: Some(law), ..self }
    }

    /// `E′` in `G = K²/E′` at a point: `2α` in antiplane shear, `E` in plane stress, `E/(1 − ν²)` in plane strain, and
    /// that of Sih, Paris and Irwin for an orthotropic solid.
    pub fn effective_modulus(&self, x: f64, y: f64) -> Result<f64, Error> {
        Ok(self.solid.at([x, y])?.effective_modulus())
    }
}

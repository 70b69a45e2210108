//! The elastic constants of a case's body.

use cohesive::{Material, Plane, Specimen};

use super::Draft;
use super::expression::Names;
use super::keys::{self, AnyKey, Kind};
use super::regions::{Constant, Function};
use crate::Error;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Elasticity {
    Antiplane { alpha: Constant },
    Isotropic { plane: Plane, young: Constant, poisson: Constant },
}

impl Elasticity {
    pub(super) fn read(draft: &Draft, names: &Names, kind: Kind) -> Result<Self, Error> {
        match kind {
            Kind::Antiplane => {
                let why = "it is for mode I, and the default is antiplane shear; \
                           set model.kind to \"plane-stress\" or \"plane-strain\"";
                draft.forbid(&[&keys::YOUNG, &keys::POISSON, &keys::BETA_COMPRESSION, &keys::CLAMPED], why)?;
                draft.forbid(keys::SUPPORTS, why)?;
                let key = if draft.has(&keys::SHEAR_MODULUS) { &keys::SHEAR_MODULUS } else { &keys::ALPHA };
                Ok(Self::Antiplane { alpha: draft.value(key, names)? })
            }
            Kind::ModeOne(plane) => {
                let why = "it is for antiplane shear; in mode I give material.young and material.poisson";
                draft.forbid(&[&keys::ALPHA, &keys::SHEAR_MODULUS], why)?;
                let young = draft.value(&keys::YOUNG, names)?;
                let poisson = draft.value(&keys::POISSON, names)?;
                Ok(Self::Isotropic { plane, young, poisson })
            }
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        match *self {
            Self::Antiplane { .. } => Kind::Antiplane,
            Self::Isotropic { plane, .. } => Kind::ModeOne(plane),
        }
    }

    /// `E′` of `G = K²/E′`, if the constants are valid and the same everywhere.
    pub(crate) fn effective_modulus(&self) -> Option<f64> {
        let material = match self {
            Self::Antiplane { alpha } => Material::uniform(alpha.uniform()?, 1.0, 1.0),
            Self::Isotropic { plane, young, poisson } => {
                Material::isotropic(*plane, young.uniform()?, poisson.uniform()?, 1.0, 1.0)
            }
        };
        material.and_then(|material| material.effective_modulus(0.0, 0.0)).ok()
    }

    /// The shear modulus, or Young's.
    pub(crate) fn modulus(&self) -> &Constant {
        let (Self::Antiplane { alpha: modulus } | Self::Isotropic { young: modulus, .. }) = self;
        modulus
    }

    /// Each constant with its key.
    pub(crate) fn constants(&self) -> Vec<(&'static AnyKey, &Constant)> {
        match self {
            Self::Antiplane { alpha } => vec![(&keys::ALPHA, alpha)],
            Self::Isotropic { young, poisson, .. } => vec![(&keys::YOUNG, young), (&keys::POISSON, poisson)],
        }
    }

    /// The constants that a factor depends on. A uniform modulus only scales it, and is left out.
    pub(crate) fn up_to_scale(&self) -> Vec<Constant> {
        let constants = self.constants().into_iter().map(|(_, constant)| constant.clone());
        constants.skip(usize::from(self.modulus().uniform().is_some())).collect()
    }

    /// A material with these constants on this body. Those of the path are 1, and still to be given. The inner error is
    /// the solver's, which the case has yet to put in its own terms.
    pub(super) fn material(&self, specimen: &Specimen) -> Result<Result<Material, cohesive::Error>, Error> {
        let varying = |key: &AnyKey, constant: &Constant| -> Result<Option<Function>, Error> {
            let function = constant.uniform().is_none().then(|| constant.on(specimen));
            function.transpose().map_err(|fault| Error::at(key.name, fault))
        };
        match self {
            Self::Antiplane { alpha } => {
                let mut material = Material::uniform(alpha.uniform().unwrap_or(1.0), 1.0, 1.0);
                if let Some(alpha) = varying(&keys::ALPHA, alpha)? {
                    material = material.map(|material| material.with_alpha(alpha));
                }
                Ok(material)
            }
            Self::Isotropic { plane, young, poisson } => {
                let mut material = Material::isotropic(
                    *plane,
                    young.uniform().unwrap_or(1.0),
                    poisson.uniform().unwrap_or(0.0),
                    1.0,
                    1.0,
                );
                if let Some(young) = varying(&keys::YOUNG, young)? {
                    material = material.map(|material| material.with_alpha(young));
                }
                if let Some(poisson) = varying(&keys::POISSON, poisson)? {
                    material = material.map(|material| material.with_poisson(poisson));
                }
                Ok(material)
            }
        }
    }
}

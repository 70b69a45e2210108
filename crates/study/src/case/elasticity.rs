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
    Orthotropic(Box<Orthotropic>),
}

/// `young` and `poisson` are those for a stress along x.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Orthotropic {
    plane: Plane,
    young: Constant,
    young_y: Constant,
    shear_modulus: Constant,
    poisson: Constant,
    poisson_yz: Option<Constant>,
}

impl Orthotropic {
    fn read(draft: &Draft, names: &Names, plane: Plane) -> Result<Self, Error> {
        if !draft.has(&keys::SHEAR_MODULUS) {
            return Err(Error::at(keys::YOUNG_Y.name, "an orthotropic solid needs material.shear_modulus too"));
        }
        let poisson_yz = draft.value_if_any(&keys::POISSON_YZ, names)?;
        if plane == Plane::Strain && poisson_yz.is_none() {
            let fault = "an orthotropic solid in plane strain needs it; give it, or set model.kind to \"plane-stress\"";
            return Err(Error::at(keys::POISSON_YZ.name, fault));
        }
        Ok(Self {
            plane,
            young: draft.value(&keys::YOUNG, names)?,
            young_y: draft.value(&keys::YOUNG_Y, names)?,
            shear_modulus: draft.value(&keys::SHEAR_MODULUS, names)?,
            poisson: draft.value(&keys::POISSON, names)?,
            poisson_yz,
        })
    }

    /// A material with these constants, each made into a function by `function`.
    fn material<E>(
        &self,
        function: impl Fn(&AnyKey, &Constant) -> Result<Function, E>,
    ) -> Result<Result<Material, cohesive::Error>, E> {
        let young = function(&keys::YOUNG, &self.young)?;
        let young_y = function(&keys::YOUNG_Y, &self.young_y)?;
        let shear_modulus = function(&keys::SHEAR_MODULUS, &self.shear_modulus)?;
        let poisson = function(&keys::POISSON, &self.poisson)?;
        let poisson_yz = self.poisson_yz.as_ref().map(|ratio| function(&keys::POISSON_YZ, ratio)).transpose()?;
        Ok(Material::isotropic(self.plane, 1.0, 0.0, 1.0, 1.0).map(|material| {
            let material = material.with_young(young).with_poisson(poisson).with_orthotropy(young_y, shear_modulus);
            poisson_yz.into_iter().fold(material, Material::with_poisson_yz)
        }))
    }
}

impl Elasticity {
    pub(super) fn read(draft: &Draft, names: &Names, kind: Kind) -> Result<Self, Error> {
        match kind {
            Kind::Antiplane => {
                let why = "it is for mode I, and the default is antiplane shear; \
                           set model.kind to \"plane-stress\" or \"plane-strain\"";
                draft.forbid(
                    &[
                        &keys::YOUNG,
                        &keys::POISSON,
                        &keys::YOUNG_Y,
                        &keys::POISSON_YZ,
                        &keys::BETA_COMPRESSION,
                        &keys::CLAMPED,
                    ],
                    why,
                )?;
                draft.forbid(keys::SUPPORTS, why)?;
                let key = if draft.has(&keys::SHEAR_MODULUS) { &keys::SHEAR_MODULUS } else { &keys::ALPHA };
                Ok(Self::Antiplane { alpha: draft.value(key, names)? })
            }
            Kind::ModeOne(plane) => {
                let why = "it is for antiplane shear; in mode I give material.young and material.poisson";
                draft.forbid(&[&keys::ALPHA], why)?;
                if draft.has(&keys::YOUNG_Y) {
                    return Ok(Self::Orthotropic(Box::new(Orthotropic::read(draft, names, plane)?)));
                }
                let why = "in mode I only an orthotropic solid has it; give material.young_y too, or leave this out";
                draft.forbid(&[&keys::SHEAR_MODULUS, &keys::POISSON_YZ], why)?;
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
            Self::Orthotropic(ref solid) => Kind::ModeOne(solid.plane),
        }
    }

    /// `E′` of `G = K²/E′`, if the constants are valid and the same everywhere.
    pub(crate) fn effective_modulus(&self) -> Option<f64> {
        let material = match self {
            Self::Antiplane { alpha } => Material::uniform(alpha.uniform()?, 1.0, 1.0),
            Self::Isotropic { plane, young, poisson } => {
                Material::isotropic(*plane, young.uniform()?, poisson.uniform()?, 1.0, 1.0)
            }
            Self::Orthotropic(solid) => solid.material(|_, constant| uniform_function(constant).ok_or(())).ok()?,
        };
        material.and_then(|material| material.effective_modulus(0.0, 0.0)).ok()
    }

    /// The shear modulus, or Young's.
    pub(crate) fn modulus(&self) -> &Constant {
        match self {
            Self::Antiplane { alpha: modulus } | Self::Isotropic { young: modulus, .. } => modulus,
            Self::Orthotropic(solid) => &solid.young,
        }
    }

    /// Each constant with its key.
    pub(crate) fn constants(&self) -> Vec<(&'static AnyKey, &Constant)> {
        match self {
            Self::Antiplane { alpha } => vec![(&keys::ALPHA, alpha)],
            Self::Isotropic { young, poisson, .. } => vec![(&keys::YOUNG, young), (&keys::POISSON, poisson)],
            Self::Orthotropic(solid) => {
                let mut constants: Vec<(&AnyKey, _)> = vec![
                    (&keys::YOUNG, &solid.young),
                    (&keys::YOUNG_Y, &solid.young_y),
                    (&keys::SHEAR_MODULUS, &solid.shear_modulus),
                    (&keys::POISSON, &solid.poisson),
                ];
                constants.extend(solid.poisson_yz.iter().map(|ratio| (&keys::POISSON_YZ as &AnyKey, ratio)));
                constants
            }
        }
    }

    /// The constants that a factor depends on. A uniform modulus that is the only one just scales it, and is left out.
    pub(crate) fn up_to_scale(&self) -> Vec<Constant> {
        let constants = self.constants().into_iter().map(|(_, constant)| constant.clone());
        let only_scales = self.modulus().uniform().is_some() && !matches!(self, Self::Orthotropic(_));
        constants.skip(usize::from(only_scales)).collect()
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
            Self::Orthotropic(solid) => solid.material(|key, constant| match uniform_function(constant) {
                Some(function) => Ok(function),
                None => constant.on(specimen).map_err(|fault| Error::at(key.name, fault)),
            }),
            Self::Isotropic { plane, young, poisson } => {
                let mut material = Material::isotropic(
                    *plane,
                    young.uniform().unwrap_or(1.0),
                    poisson.uniform().unwrap_or(0.0),
                    1.0,
                    1.0,
                );
                if let Some(young) = varying(&keys::YOUNG, young)? {
                    material = material.map(|material| material.with_young(young));
                }
                if let Some(poisson) = varying(&keys::POISSON, poisson)? {
                    material = material.map(|material| material.with_poisson(poisson));
                }
                Ok(material)
            }
        }
    }
}

fn uniform_function(constant: &Constant) -> Option<Function> {
    let value = constant.uniform()?;
    Some(Box::new(move |_, _| value))
}

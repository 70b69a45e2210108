//! The elastic constants of the body, which give an [`Elasticity`] at each point.

use fem::{Elasticity, Plane};
use mesh::Point;

use super::property::Property;
use super::specimen::Specimen;
use crate::Error;
use crate::error::tidy;

#[derive(Debug, Clone)]
pub(crate) struct Solid {
    /// `alpha`, or Young's modulus along x.
    pub(crate) modulus: Property,
    /// It is `None` in antiplane shear, which uses only the modulus.
    pub(super) plane: Option<Plane>,
    pub(super) poisson: Property,
    pub(super) orthotropy: Option<Orthotropy>,
    pub(super) poisson_yz: Option<Property>,
}

#[derive(Debug, Clone)]
pub(super) struct Orthotropy {
    pub(super) young_y: Property,
    pub(super) shear_modulus: Property,
}

impl Solid {
    /// Whether the crack is pulled open, so that its faces can meet. Otherwise it is in antiplane shear.
    pub(crate) fn is_mode_one(&self) -> bool {
        self.plane.is_some()
    }

    /// The displacements that a vertex has.
    pub(crate) fn components(&self) -> usize {
        if self.is_mode_one() { 2 } else { 1 }
    }

    pub(crate) fn at(&self, point: Point) -> Result<Elasticity, Error> {
        let modulus = self.modulus.at(point)?;
        let Some(plane) = self.plane else { return Ok(Elasticity::Antiplane { shear_modulus: modulus }) };
        let poisson = self.poisson.at(point)?;
        let Some(orthotropy) = &self.orthotropy else {
            let is_stable = poisson > -1.0 && (poisson < 0.5 || (poisson == 0.5 && plane == Plane::Stress));
            if !is_stable {
                return Err(Error::Poisson {
                    value: poisson,
                    at: (!self.poisson.is_number()).then(|| point.map(tidy)),
                });
            }
            return Ok(Elasticity::Isotropic { plane, young: modulus, poisson });
        };
        let young_y = orthotropy.young_y.at(point)?;
        let shear_modulus = orthotropy.shear_modulus.at(point)?;
        let poisson_yz = self.poisson_yz.as_ref().map_or(Ok(0.0), |ratio| ratio.at(point))?;
        let elasticity = Elasticity::Orthotropic { plane, young: modulus, young_y, shear_modulus, poisson, poisson_yz };
        if elasticity.is_positive_definite() {
            return Ok(elasticity);
        }
        let [x, y, young, young_y] = [point[0], point[1], modulus, young_y].map(tidy);
        let remedy = match plane {
            Plane::Strain => "poisson_yz must lie between -1 and 1 - 2·poisson²·young_y/young",
            _ => "poisson² must be below young/young_y; poisson is the ratio for a stress along x",
        };
        let reason = format!(
            "the elastic constants are not positive definite at x = {x}, y = {y}, where young is {young}, young_y is \
             {young_y} and poisson is {poisson}"
        );
        Err(Error::setup(reason, remedy))
    }

    /// The elasticity of each cell.
    pub(crate) fn in_cells(&self, centres: impl Iterator<Item = Point>) -> Result<Vec<Elasticity>, Error> {
        centres.map(|centre| self.at(centre)).collect()
    }

    /// The elasticity of the whole specimen, if it is the same in every cell.
    pub(super) fn uniform(&self, specimen: &Specimen) -> Result<Option<Elasticity>, Error> {
        for property in self.properties() {
            if property.spread(specimen.centres())?.uniform().is_none() {
                return Ok(None);
            }
        }
        self.at(specimen.centre_above(0)).map(Some)
    }

    /// Whether both have the same numbers, and clones of the same functions.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.plane == other.plane
            && self.properties().count() == other.properties().count()
            && self.properties().zip(other.properties()).all(|(own, other)| own.is_same(other))
    }

    /// Those that the elasticity depends on.
    fn properties(&self) -> impl Iterator<Item = &Property> {
        let orthotropic = self.orthotropy.iter().flat_map(|own| [&own.young_y, &own.shear_modulus]);
        let in_plane = [&self.poisson].into_iter().chain(orthotropic).chain(&self.poisson_yz);
        [&self.modulus].into_iter().chain(in_plane.filter(|_| self.is_mode_one()))
    }
}

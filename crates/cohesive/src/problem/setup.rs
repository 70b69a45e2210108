//! Whether the parts of a problem go together, and what is odd about one that can be solved.

use fem::Plane;

use super::Problem;
use super::load::{Control, Load};
use super::material::Material;
use super::specimen::Specimen;
use crate::Error;
use crate::error::tidy;

/// Above this Poisson's ratio, the elements are noticeably too stiff in plane strain.
const LOCKING: f64 = 0.45;

pub(super) fn check(specimen: &Specimen, material: &Material, load: &Load) -> Result<(), Error> {
    let solid = &material.solid;
    let has_pin = specimen.shape.pin.is_some();
    let by_pin = load.control != Control::Displacement;
    let along_x = specimen.shape.pin.is_some_and(|pin| pin.axis() == 0);
    let is_held_in_x = specimen.supports.iter().any(|(support, _)| support.axis() == 0);
    let needs_plane = along_x || load.clamped || !specimen.supports.is_empty() || material.beta_compression.is_some();
    let refuse = |reason: &str, remedy| Err(Error::setup(reason, remedy));
    if has_pin != by_pin {
        refuse("a stroke or a force goes with a pin, and `w` with none", "give both or neither")
    } else if by_pin && load.clamped {
        refuse("a pin cannot be clamped", "clamp a curve that has `w`")
    } else if !by_pin && load.compliance != 0.0 {
        refuse("only a pin has a compliance", "give a stroke in place of `w`")
    } else if !(0.0..f64::INFINITY).contains(&load.compliance) {
        refuse("the compliance is negative or not finite", "give stroke over force")
    } else if !solid.is_mode_one() && needs_plane {
        refuse(
            "antiplane shear has no supports, no clamping, no crushing and no pin along x",
            "leave those out, or use plane stress or plane strain",
        )
    } else if along_x && !is_held_in_x {
        refuse("the pin pushes along x, and nothing holds the body in x", "add a support in x")
    } else if solid.orthotropy.is_some() && !solid.is_mode_one() {
        refuse(
            "antiplane shear has only one elastic constant",
            "leave out young_y, or use plane stress or plane strain",
        )
    } else if solid.orthotropy.is_none() && solid.poisson_yz.is_some() {
        refuse("only an orthotropic solid has poisson_yz", "give young_y and shear_modulus too, or leave it out")
    } else if solid.orthotropy.is_some() && solid.plane == Some(Plane::Strain) && solid.poisson_yz.is_none() {
        refuse("an orthotropic solid in plane strain needs poisson_yz", "give it, or use plane stress")
    } else {
        Ok(())
    }
}

impl Problem {
    /// What suggests that the material is not the one that was meant, or that the elements do not suit it.
    pub(crate) fn material_warnings(&self) -> Vec<String> {
        let material = &self.material;
        let path = self.specimen.path();
        let ratios = || self.specimen.centres().filter_map(|centre| material.solid.poisson.at(centre).ok());
        let can_lock = material.solid.plane == Some(Plane::Strain) && material.solid.orthotropy.is_none();
        let locking = can_lock.then(|| ratios().fold(0.0, f64::max));
        let locking = locking.filter(|&poisson| poisson > LOCKING).map(|poisson| {
            format!(
                "poisson is {poisson} in plane strain, and the elements lock as it nears 0.5: the body will be too stiff; \
                 see how much a finer mesh changes the force"
            )
        });
        let mixed_units = (0..path.len() - 1).filter(|&edge| path[edge] >= self.specimen.crack()).find_map(|edge| {
            let beta = material.solid.plane.and(material.beta.at([path[edge].midpoint(path[edge + 1]), 0.0]).ok())?;
            let young = material.solid.modulus.at(self.specimen.centre_above(edge)).ok()?;
            (beta.is_finite() && beta > young).then(|| {
                let beta = tidy(beta);
                let young = tidy(young);
                format!("beta is {beta}, above young at {young}, which suggests mixed units such as MPa and GPa; give both in one")
            })
        });
        locking.into_iter().chain(mixed_units).collect()
    }
}

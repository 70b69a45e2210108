//! The material of a case.

use cohesive::{Material, Plane, Specimen};

use super::Draft;
use super::expression::{Expression, Names};
use super::regions::Constant;
use crate::Error;

#[derive(Debug, Clone)]
pub(crate) struct Properties {
    pub(crate) plane: Option<Plane>,
    /// `alpha`, or `young` and `poisson`, by name.
    pub(super) elastic: Vec<(&'static str, Constant)>,
    /// `beta`, `gamma`, and `beta_compression` if it is given.
    pub(super) on_path: Vec<(&'static str, Expression)>,
}

impl Properties {
    pub(super) fn read(draft: &Draft, names: &Names, plane: Option<Plane>) -> Result<Self, Error> {
        let elastic: &[&str] = if plane.is_some() {
            draft.forbid(
                &["material.alpha"],
                "it is for antiplane shear; in mode I give material.young and material.poisson",
            )?;
            &["young", "poisson"]
        } else {
            let keys = ["material.young", "material.poisson", "material.beta_compression", "load.clamped"];
            let supports = super::keys::SUPPORTS.map(|(key, _)| key);
            let why = "it is for mode I, and the default is antiplane shear; set model.kind to \"plane-stress\" or \"plane-strain\"";
            draft.forbid(&[keys, supports].concat(), why)?;
            &["alpha"]
        };
        let constant =
            |&name: &&'static str| Ok((name, Constant::read(draft.required(&format!("material.{name}"))?, names)?));
        let on_path =
            |name: &'static str| Ok((name, draft.required(&format!("material.{name}"))?.expression("x", names)?));
        let compression = draft.optional("material.beta_compression").map(|_| "beta_compression");
        Ok(Self {
            plane,
            elastic: elastic.iter().map(constant).collect::<Result<_, Error>>()?,
            on_path: ["beta", "gamma"].into_iter().chain(compression).map(on_path).collect::<Result<_, Error>>()?,
        })
    }

    /// The expressions that give the property of this name.
    pub(super) fn expressions(&self, name: &str) -> Vec<&Expression> {
        let elastic =
            self.elastic.iter().filter(|(own, _)| *own == name).flat_map(|(_, constant)| constant.expressions());
        elastic.chain(self.on_path.iter().filter(|(own, _)| *own == name).map(|(_, expression)| expression)).collect()
    }

    /// Equal for properties whose bodies can share a factor.
    pub(super) fn factor_key(&self) -> String {
        format!("{:?} {:?}", self.plane, &self.elastic[usize::from(self.elastic[0].1.uniform().is_some())..])
    }

    /// The elastic constants, on this body. Those of the path are still to be given.
    pub(super) fn elastic(&self, specimen: &Specimen) -> Result<Result<Material, cohesive::Error>, Error> {
        let uniform =
            |index: usize, or: f64| self.elastic.get(index).and_then(|(_, constant)| constant.uniform()).unwrap_or(or);
        let mut material = match self.plane {
            Some(plane) => Material::isotropic(plane, uniform(0, 1.0), uniform(1, 0.0), 1.0, 1.0),
            None => Material::uniform(uniform(0, 1.0), 1.0, 1.0),
        };
        for (name, constant) in self.elastic.iter().filter(|(_, constant)| constant.uniform().is_none()) {
            let function = constant.on(specimen).map_err(|fault| Error::at(format!("material.{name}"), fault))?;
            material = material.map(|material| {
                if *name == "poisson" { material.with_poisson(function) } else { material.with_alpha(function) }
            });
        }
        Ok(material)
    }

    /// Adds the properties of the path. The solver finds out by itself whether they are uniform.
    pub(super) fn complete(&self, elastic: Material, specimen: &Specimen) -> Material {
        // The crack's faces can only be crushed.
        let midpoints = |name: &str| {
            let is_read = |[_, right]: &&[f64; 2]| *right > specimen.crack() || name == "beta_compression";
            specimen.path().array_windows().filter(is_read).map(|[left, right]| [left.midpoint(*right), 0.0]).collect()
        };
        self.on_path.iter().fold(elastic, |material, (name, expression)| {
            let (constant, expression) = (expression.constant(), expression.known_at(|| midpoints(name)));
            let function = move |x| constant.unwrap_or_else(|| expression.at([x, 0.0, 0.0]));
            match *name {
                "beta" => material.with_beta(function),
                "gamma" => material.with_gamma(function),
                _ => material.with_beta_compression(function),
            }
        })
    }
}

//! The material of a case: the body's elasticity, and the strength and toughness of the path.

use cohesive::{Growth, Material, Specimen};

use super::Draft;
use super::elasticity::Elasticity;
use super::expression::{Expression, Names};
use super::keys::{self, AnyKey, Kind};
use super::law::Law;
use crate::Error;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Properties {
    pub(crate) elasticity: Elasticity,
    /// The yield stress.
    pub(crate) beta: Expression,
    /// The yield stress in compression, if it is given.
    pub(crate) beta_compression: Option<Expression>,
    /// The energy of a unit of crack.
    pub(crate) gamma: Expression,
    /// Under softening.
    pub(crate) law: Option<Law>,
}

impl Properties {
    pub(super) fn read(draft: &Draft, names: &Names, kind: Kind, growth: Growth) -> Result<Self, Error> {
        if growth == Growth::Softening && kind == Kind::Antiplane {
            let fault = "softening is for mode I; set model.kind to \"plane-stress\" or \"plane-strain\"";
            return Err(Error::at(keys::GROWTH.name, fault));
        }
        let elasticity = Elasticity::read(draft, names, kind)?;
        let law = Law::read(draft, names, growth)?;
        let of_points = law.as_ref().and_then(|law| law.softening.strength().zip(law.softening.fracture_energy()));
        if let Some((beta, gamma)) = of_points {
            return Ok(Self { elasticity, beta: beta.into(), gamma: gamma.into(), beta_compression: None, law });
        }
        let beta = draft.value(&keys::BETA, names)?;
        let gamma = match draft.value_if_any(&keys::K_C, names)? {
            Some(k_c) => fracture_energy(k_c, &elasticity).map_err(|fault| Error::at(keys::K_C.name, fault))?,
            None => draft.value(&keys::GAMMA, names)?,
        };
        Ok(Self { elasticity, beta, gamma, law, beta_compression: draft.value_if_any(&keys::BETA_COMPRESSION, names)? })
    }

    /// `K_c = √(E′γ)` at some x, if the elastic constants are the same everywhere.
    pub(crate) fn critical_intensity(&self, x: f64) -> Option<f64> {
        Some((self.elasticity.effective_modulus()? * self.gamma.at([x, 0.0, 0.0])).sqrt()).filter(|k| k.is_finite())
    }

    /// `πK²/8β²`: the length of the zone of a tip at `x`, in a large body.
    pub(crate) fn small_zone(&self, x: f64, k: f64) -> f64 {
        std::f64::consts::FRAC_PI_8 * (k / self.beta.at([x, 0.0, 0.0])).powi(2)
    }

    /// Each property of the path that the case gives, with its key.
    pub(super) fn on_path(&self) -> Vec<(&'static AnyKey, &Expression)> {
        let mut given: Vec<(&AnyKey, _)> = vec![(&keys::BETA, &self.beta), (&keys::GAMMA, &self.gamma)];
        if let Some(beta_compression) = &self.beta_compression {
            given.push((&keys::BETA_COMPRESSION, beta_compression));
        }
        given
    }

    /// The expressions that give the property which the solver calls by this name.
    pub(super) fn expressions(&self, name: &str) -> Vec<&Expression> {
        let elastic = self.elasticity.constants().into_iter().filter(|(key, _)| key.short_name() == name);
        let on_path = self.on_path().into_iter().filter(|(key, _)| key.short_name() == name);
        elastic
            .flat_map(|(_, constant)| constant.expressions())
            .chain(on_path.map(|(_, expression)| expression))
            .collect()
    }

    /// Adds the properties of the path. The solver finds out by itself whether they are uniform.
    pub(super) fn complete(&self, elastic: Material, specimen: &Specimen) -> Material {
        let tip = specimen.crack();
        let elastic = self.law.iter().fold(elastic, |material, law| material.with_softening(law.softening.clone()));
        let material =
            elastic.with_beta(along_path(&self.beta, specimen, tip)).with_gamma(along_path(&self.gamma, specimen, tip));
        match &self.beta_compression {
            // The crack's faces can be crushed too.
            Some(stress) => material.with_beta_compression(along_path(stress, specimen, f64::NEG_INFINITY)),
            None => material,
        }
    }
}

/// `γ = k_c²/E′`. It keeps the sign of `k_c`, so that a negative one is refused as a negative `γ` is.
fn fracture_energy(k_c: Expression, elasticity: &Elasticity) -> Result<Expression, &'static str> {
    if k_c.given().is_some() {
        return Err("it takes no function; give one for material.fracture_energy, which is k_c²/E′");
    }
    if elasticity.constants().iter().any(|(_, constant)| constant.uniform().is_none()) {
        return Err(
            "it needs elastic constants that are the same everywhere; give material.fracture_energy, which is k_c²/E′ on the path",
        );
    }
    // Constants that are not valid are refused under their own keys, when the problem is posed.
    let modulus = elasticity.effective_modulus().unwrap_or(f64::NAN);
    Ok(k_c.signed_square().followed_by("/", modulus))
}

/// The function that the solver reads at the midpoints of the path's edges beyond `start`.
fn along_path(expression: &Expression, specimen: &Specimen, start: f64) -> impl Fn(f64) -> f64 + use<> {
    let edges = specimen.path().array_windows().filter(|[_, right]| *right > start);
    let constant = expression.constant();
    let expression = expression.known_at(|| edges.map(|[left, right]| [left.midpoint(*right), 0.0]).collect());
    move |x| constant.unwrap_or_else(|| expression.at([x, 0.0, 0.0]))
}

//! What is asked: a specimen, a material, a load and the steps. Nothing here solves anything.

pub(crate) mod choice;
pub(crate) mod fixture;
pub(crate) mod half;
pub(crate) mod hypotheses;
pub(crate) mod law;
pub(crate) mod ligament;
pub(crate) mod load;
pub(crate) mod material;
pub(crate) mod property;
pub(crate) mod scale;
mod setup;
pub(crate) mod solid;
pub(crate) mod specimen;
pub(crate) mod steps;

use std::fmt;
use std::sync::Arc;

use fem::Elasticity;
use mesh::Grid;

use crate::Error;
use choice::{Growth, LinearSolver, Method};
use ligament::{Ligament, PathProperties};
use load::{Control, Drive, Load, LoadedEdge};
use material::Material;
use property::Spread;
use scale::Scale;
use specimen::Specimen;

/// A specimen, a material and a load, with the method to solve them by. It is cheap to clone.
#[derive(Clone)]
pub struct Problem {
    pub(crate) specimen: Specimen,
    pub(crate) material: Material,
    pub(crate) edge: Arc<LoadedEdge>,
    pub(crate) ligament: Arc<Ligament>,
    /// Of `alpha` or Young's modulus.
    pub(crate) alpha: Spread,
    /// The elastic constants, if all of them are uniform.
    pub(crate) uniform_elasticity: Option<Elasticity>,
    pub(crate) growth: Growth,
    pub(crate) method: Method,
    pub(crate) linear: LinearSolver,
    pub(crate) memory_limit: u64,
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Problem");
        fields.field("specimen", &self.specimen).field("material", &self.material).field("method", &self.method);
        fields.finish_non_exhaustive()
    }
}

impl Problem {
    /// The problem whose loaded edge is displaced by `w(x, t)`.
    pub fn new(
        specimen: Specimen,
        material: Material,
        w: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::from_load(specimen, material, Load::new(w))
    }

    /// The same with a [`Load`], which can be shared, evaluated by rows, or interpolated in another way.
    pub fn from_load(specimen: Specimen, material: Material, load: Load) -> Result<Self, Error> {
        setup::check(&specimen, &material, &load)?;
        let alpha = material.solid.modulus.spread(specimen.centres())?;
        let uniform_elasticity = if alpha.uniform().is_some() { material.solid.uniform(&specimen)? } else { None };
        let crushing = material.solid.is_mode_one().then(|| material.beta_in_compression());
        let on_path = PathProperties { beta: &material.beta, gamma: &material.gamma, crushing };
        let ligament = Arc::new(Ligament::new(&specimen, &on_path, alpha.uniform().unwrap_or(1.0))?);
        let edge = Arc::new(LoadedEdge::new(&load, &specimen, Scale::new(&specimen, alpha.uniform().unwrap_or(1.0)))?);

        Ok(Self {
            specimen,
            material,
            edge,
            ligament,
            alpha,
            uniform_elasticity,
            growth: Growth::default(),
            method: Method::default(),
            linear: LinearSolver::default(),
            memory_limit: u64::MAX,
        })
    }

    /// Chooses the rule of growth. The default is the paper's.
    #[must_use]
    pub fn with_growth(self, growth: Growth) -> Self {
        Self { growth, ..self }
    }

    /// Chooses the method. The default is [`Method::Auto`].
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the sparse solver of [`Method::Literal`] and of [`auxiliary`](Self::auxiliary).
    #[must_use]
    pub fn with_linear_solver(self, linear: LinearSolver) -> Self {
        Self { linear, ..self }
    }

    /// Refuses any method whose estimated memory is above this many bytes, before it takes them.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The specimen.
    pub fn specimen(&self) -> &Specimen {
        &self.specimen
    }

    /// The length that a small zone has just after a jump to `tip`: `πE′γ/8β²`, with the material there. It is zero
    /// where the material is brittle. [`Material::effective_modulus`] gives `E′`.
    pub fn zone_length(&self, tip: f64) -> Result<f64, Error> {
        let path = self.specimen.path();
        let material = &self.material;
        let edge = path.partition_point(|&x| x <= tip.max(self.specimen.crack())).min(path.len() - 1) - 1;
        let on_path = [path[edge].midpoint(path[edge + 1]), 0.0];
        let above = self.specimen.centre_above(edge);
        let modulus = material.solid.at(above)?.effective_modulus();
        let beta = material.beta.at(on_path)?;
        Ok(std::f64::consts::FRAC_PI_8 * (modulus / beta) * (material.gamma.at(on_path)? / beta))
    }

    /// `E′` in `G = K²/E′`, if the elastic constants are the same throughout the specimen.
    pub fn effective_modulus(&self) -> Option<f64> {
        self.uniform_elasticity.map(Elasticity::effective_modulus)
    }

    /// The unit of the stiffness: a uniform `alpha`, which can then be left out of the factor, or else 1.
    pub(crate) fn modulus(&self) -> f64 {
        self.alpha.uniform().unwrap_or(1.0)
    }

    pub(crate) fn scale(&self) -> Scale {
        Scale::new(&self.specimen, self.modulus())
    }

    /// Whether this is antiplane shear under a given displacement, as in the paper.
    pub(crate) fn is_papers_setting(&self) -> bool {
        !self.material.solid.is_mode_one() && self.control() == Control::Displacement
    }

    /// How the load holds the condensed body. An equilibrium path is followed by the pin's own travel, whatever the
    /// machine controls and however soft it is.
    pub(crate) fn drive(&self) -> Drive {
        match self.control() {
            Control::Displacement => Drive { control: Control::Displacement, spring: 0.0 },
            _ if self.growth == Growth::Softening => Drive { control: Control::Stroke, spring: 0.0 },
            control => Drive { control, spring: self.scale().spring(self.edge.load.compliance) },
        }
    }

    pub(crate) fn control(&self) -> Control {
        self.edge.load.control
    }

    /// Whether states have a [`stress_intensity`](crate::State::stress_intensity): it takes a pin, and uniform elastic
    /// constants.
    pub fn has_stress_intensity(&self) -> bool {
        self.control() != Control::Displacement && self.uniform_elasticity.is_some()
    }

    /// `παγ/4β²` for the mean `gamma`: the length of a small zone just after a jump. It is infinite if `beta` varies.
    pub(crate) fn small_zone(&self) -> f64 {
        let ligament = &self.ligament;
        let last = self.ligament.size() - 1;
        let toughness = 2.0 * ligament.cost[last] / (ligament.x[last] - self.specimen.crack()).max(f64::MIN_POSITIVE);
        let gamma = ligament.gamma.uniform().map_or(toughness, |gamma| gamma / self.modulus());
        std::f64::consts::FRAC_PI_4 * gamma * (self.modulus() / ligament.beta.uniform().unwrap_or(0.0)).powi(2)
    }

    /// The grid, if cosine modes diagonalise its stiffness.
    pub(crate) fn modal_grid(&self) -> Option<&Grid> {
        self.specimen.outer_grid().filter(|_| self.alpha.uniform().is_some() && !self.material.solid.is_mode_one())
    }
}

//! The factor `L` of a problem, in whichever form suits its body.

use std::sync::{Arc, PoisonError};

use fem::Elasticity;
use mesh::Edge;

use super::grid::GridFactor;
use super::lower::Lower;
use super::reduced::{ReducedLoad, Reduction};
use super::sparse::{Grip, MeshFactor};
use super::sums::ColumnSums;
use super::traction::Traction;
use crate::Error;
use crate::problem::Problem;
use crate::problem::fixture::Support;
use crate::problem::load::Drive;
use crate::problem::solid::Solid;

pub(crate) enum Factor {
    /// A uniform grid with a uniform modulus.
    Grid(Arc<GridFactor>),
    Mesh(Box<MeshFactor>),
}

/// The last factor that was made for a specimen, and what it was made of.
struct Kept {
    recipe: Recipe,
    factor: Arc<Factor>,
}

/// All that a factor depends on, besides the specimen's shape.
#[derive(PartialEq)]
struct Recipe {
    stiffness: Stiffness,
    supports: Vec<(Support, Vec<Edge>)>,
    drive: Drive,
    is_clamped: bool,
}

enum Stiffness {
    /// For a modulus of 1, so that solids which differ only by a factor share their factor.
    Uniform(Elasticity),
    Varying(Solid),
}

impl PartialEq for Stiffness {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Uniform(own), Self::Uniform(other)) => own == other,
            (Self::Varying(own), Self::Varying(other)) => own.is_same(other),
            _ => false,
        }
    }
}

impl Recipe {
    fn of(problem: &Problem) -> Self {
        Self {
            stiffness: match problem.uniform_elasticity {
                Some(elasticity) => Stiffness::Uniform(elasticity.in_units_of(problem.modulus())),
                None => Stiffness::Varying(problem.material.solid.clone()),
            },
            supports: problem.specimen.supports.clone(),
            drive: problem.drive(),
            is_clamped: problem.edge.load.clamped,
        }
    }
}

impl Factor {
    /// The problem's factor, which is made once for all clones of its specimen. Making it must not use rayon: a stolen
    /// task that came back here would wait for its own lock.
    pub(crate) fn of(problem: &Problem) -> Result<Arc<Self>, Error> {
        let recipe = Recipe::of(problem);
        let mut slot = problem.specimen.shape.slot.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = slot.take().and_then(|kept| kept.downcast::<Kept>().ok()).filter(|kept| kept.recipe == recipe);
        let factor = match (kept, problem.modal_grid()) {
            (Some(kept), _) => kept.factor,
            (None, Some(grid)) => Arc::new(Self::Grid(Arc::new(GridFactor::new(grid)?))),
            (None, None) => Arc::new(Self::Mesh(Box::new(MeshFactor::new(problem)?))),
        };
        *slot = Some(Box::new(Kept { recipe, factor: Arc::clone(&factor) }));
        Ok(factor)
    }

    /// The `y` of a unit load.
    pub(crate) fn unit(&self) -> &[f64] {
        match self {
            Self::Grid(grid) => &grid.unit,
            Self::Mesh(mesh) => &mesh.unit,
        }
    }

    /// The sums for the unit `y`, if the load is a pin's and so every `y` is a multiple of that one.
    pub(crate) fn unit_sums(&self) -> Option<&ColumnSums> {
        if let Self::Mesh(mesh) = self { mesh.unit_sums() } else { None }
    }

    /// `L` as a dense matrix.
    pub(crate) fn lower(&self) -> Result<Lower<'_>, Error> {
        match self {
            Self::Grid(grid) => Ok(Lower { factor: grid.dense()?, tail: None, size: grid.unit.len() }),
            Self::Mesh(mesh) => Ok(mesh.lower()),
        }
    }

    /// A row of `L⁻¹` up to its diagonal, for a mesh. It is made when it is first needed, and then kept.
    pub(crate) fn inverse_row(&self, row: usize) -> Result<&[f64], Error> {
        match self {
            Self::Mesh(mesh) => mesh.inverse_row(row),
            Self::Grid(_) => Err(Error::setup("a grid in antiplane shear keeps no rows of its inverse", "use mode I")),
        }
    }

    /// A load's `y`. That of a pin is made only now, since most steps of a fatigue run never need it.
    pub(crate) fn y(&self, load: &ReducedLoad) -> Vec<f64> {
        if load.y.is_empty() { self.unit().iter().map(|y| y * load.coefficients[0]).collect() } else { load.y.clone() }
    }

    /// Solves `Lᵀu = y − ρ` with the dense factor.
    pub(crate) fn trace(&self, load: &ReducedLoad, traction: &Traction) -> Result<Vec<f64>, Error> {
        let mut trace: Vec<f64> = load.y.iter().zip(traction.expand(load)).map(|(y, traction)| y - traction).collect();
        self.lower()?.factor.backward(0, &mut trace)?;
        Ok(trace)
    }
}

impl Reduction for Factor {
    fn analyse(&self, w: &[f64]) -> Result<(f64, Vec<f64>), Error> {
        match self {
            Self::Grid(grid) => grid.analyse(w),
            Self::Mesh(mesh) => Ok((mesh.free_energy(w), w.to_vec())),
        }
    }

    fn combine(&self, coefficients: &[Vec<f64>]) -> Vec<Vec<f64>> {
        match self {
            Self::Grid(grid) => grid.responses.combine(coefficients),
            Self::Mesh(mesh) if matches!(mesh.grip, Grip::Pin(_)) => vec![Vec::new(); coefficients.len()],
            Self::Mesh(mesh) => mesh.responses.combine(coefficients),
        }
    }
}

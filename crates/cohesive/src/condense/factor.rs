//! The factor `L` of a problem, in whichever form suits its body.

use std::sync::{Arc, PoisonError};

use linsolve::Cholesky;
use ndarray::Array2;

use super::grid::GridFactor;
use super::reduced::{ReducedLoad, Reduction};
use super::sparse::MeshFactor;
use super::traction::Traction;
use crate::Error;
use crate::problem::Problem;
use crate::problem::material::Property;

pub(crate) enum Factor {
    /// A uniform grid with a uniform modulus.
    Grid(Box<GridFactor>),
    Mesh(Box<MeshFactor>),
}

/// The last factor that was made for a specimen, with its modulus unless that is uniform.
struct Kept(Option<Property>, Arc<Factor>);

impl Factor {
    /// The problem's factor, which is made once for all clones of its specimen. Making it must not use rayon: a stolen
    /// task that came back here would wait for its own lock.
    pub(crate) fn of(problem: &Problem) -> Result<Arc<Self>, Error> {
        let alpha = problem.alpha.variation().map(|_| &problem.material.alpha);
        let mut slot = problem.specimen.shape.slot.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |kept: &Kept| match (&kept.0, alpha) {
            (Some(own), Some(alpha)) => own.is_same_function(alpha),
            (own, alpha) => own.is_none() && alpha.is_none(),
        };
        let kept = slot.take().and_then(|kept| kept.downcast::<Kept>().ok()).filter(|kept| serves(kept));
        let factor = match (kept, problem.modal_grid()) {
            (Some(kept), _) => kept.1,
            (None, Some(grid)) => Arc::new(Self::Grid(Box::new(GridFactor::new(grid)?))),
            (None, None) => Arc::new(Self::Mesh(Box::new(MeshFactor::new(problem)?))),
        };
        *slot = Some(Box::new(Kept(alpha.cloned(), Arc::clone(&factor))));
        Ok(factor)
    }

    /// `Lᵀ1`, which is the `y` of a unit load.
    pub(crate) fn unit(&self) -> &[f64] {
        match self {
            Self::Grid(grid) => &grid.unit,
            Self::Mesh(mesh) => &mesh.unit,
        }
    }

    /// A dense factor whose leading block is `L`.
    pub(crate) fn dense(&self) -> Result<&Cholesky, Error> {
        match self {
            Self::Grid(grid) => grid.dense(),
            Self::Mesh(mesh) => Ok(mesh.condensed.factor()),
        }
    }

    /// Solves `Lᵀu = y − ρ` with the dense factor.
    pub(crate) fn trace(&self, load: &ReducedLoad, traction: &Traction) -> Result<Vec<f64>, Error> {
        let mut trace: Vec<f64> = load.y.iter().zip(traction.expand(load)).map(|(y, traction)| y - traction).collect();
        self.dense()?.backward(0, &mut trace)?;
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

    fn combine(&self, coefficients: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let responses = match self {
            Self::Grid(grid) => &grid.responses,
            Self::Mesh(mesh) => &mesh.responses,
        };
        // A matrix product would copy all the responses for the sake of one row.
        if let [row] = &coefficients[..] {
            let mut y = vec![0.0; responses.ncols()];
            for (coefficient, response) in row.iter().zip(responses.outer_iter()) {
                linsolve::axpy(*coefficient, response.as_slice().unwrap_or_default(), &mut y);
            }
            return vec![y];
        }
        let block = Array2::from_shape_fn((coefficients.len(), responses.nrows()), |(i, k)| coefficients[i][k]);
        block.dot(responses).outer_iter().map(|y| y.to_vec()).collect()
    }
}

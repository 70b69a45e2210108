//! The body condensed onto the crack path: `½ uᵀKu = ½ uᵀSu − gᵀu + const`, with `S = LLᵀ` in the order of x.

pub(crate) mod band;
pub(crate) mod columns;
pub(crate) mod grid;
pub(crate) mod reduced;
pub(crate) mod sparse;
pub(crate) mod traction;

use std::sync::{Arc, Mutex, PoisonError};

use linsolve::Cholesky;
use ndarray::Array2;

use crate::Error;
use crate::problem::material::Property;
pub(crate) use columns::{Columns, cache_bytes};
pub(crate) use grid::{GridFactor, carrying_modes};
use reduced::{Loading, Reduction};
pub(crate) use sparse::MeshFactor;
use traction::Held;

pub(crate) enum Factor {
    /// A uniform grid with a uniform modulus.
    Grid(Box<GridFactor>),
    Mesh(Box<MeshFactor>),
}

impl Factor {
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
    pub(crate) fn trace(&self, load: &Loading, held: &Held) -> Result<Vec<f64>, Error> {
        let mut trace: Vec<f64> = load.y.iter().zip(held.expand(load)).map(|(y, held)| y - held).collect();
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

/// The last factor that was made for a specimen, with its modulus unless that is uniform.
#[derive(Default)]
pub(crate) struct FactorCache(Mutex<Option<(Option<Property>, Arc<Factor>)>>);

impl FactorCache {
    /// `make` must not use rayon: a stolen task that came back here would wait for its own lock.
    pub(crate) fn get(
        &self,
        alpha: Option<&Property>,
        make: impl FnOnce() -> Result<Factor, Error>,
    ) -> Result<Arc<Factor>, Error> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |own: &Option<Property>| match (own, alpha) {
            (Some(own), Some(alpha)) => own.is_same_function(alpha),
            (own, alpha) => own.is_none() && alpha.is_none(),
        };
        let factor = slot.take().filter(|(own, _)| serves(own)).map(|(_, factor)| factor);
        let factor = factor.map_or_else(|| make().map(Arc::new), Ok)?;
        *slot = Some((alpha.cloned(), Arc::clone(&factor)));
        Ok(factor)
    }
}

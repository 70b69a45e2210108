//! Any mesh, by a sparse Cholesky factor with the path's vertices, then the loaded ones, last. In its trailing block
//!
//! ```text
//! ⎡ L    0  ⎤
//! ⎣ L_wp L_ww⎦        y = −L_wpᵀ w        free = ½ ‖L_wwᵀ w‖²
//! ```
//!
//! Constants cost no energy, so a weak spring on each loaded vertex keeps the block regular. It changes only `L_ww`,
//! and its energy is taken out again.

use std::sync::Arc;

use linsolve::{Condensed, dot};
use ndarray::{Array2, Axis};
use sprs::CsMat;

use crate::Error;
use crate::problem::Problem;
use crate::problem::half::UpperHalf;

pub(crate) struct MeshFactor {
    pub(crate) half: Arc<UpperHalf>,
    pub(super) condensed: Condensed,
    /// The `y` of each loaded vertex.
    pub(super) responses: Array2<f64>,
    pub(super) unit: Vec<f64>,
    spring: f64,
}

impl MeshFactor {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let half = problem.specimen.half()?;
        let mut stiffness = stiffness(problem, &half)?;
        let UpperHalf { path, loaded, .. } = &*half;
        let spring = loaded.iter().map(|&v| stiffness[[v, v]]).fold(0.0, f64::max) / loaded.len() as f64;
        loaded.iter().for_each(|&v| stiffness[[v, v]] += spring);
        let condensed = Condensed::new(&stiffness, &[&path[..], loaded].concat())?;
        let entry = |(i, j): (usize, usize)| -condensed.factor().column(j)[path.len() + i - j];
        let responses = Array2::from_shape_fn((loaded.len(), path.len()), entry);
        Ok(Self { unit: responses.sum_axis(Axis(0)).to_vec(), half, condensed, responses, spring })
    }

    pub(super) fn free_energy(&self, w: &[f64]) -> f64 {
        let varying: Vec<f64> = w.iter().map(|value| value - w[0]).collect();
        let entry = |i: usize| dot(self.condensed.factor().column(self.unit.len() + i), &varying[i..]);
        let with_springs: f64 = (0..w.len()).map(|i| entry(i).powi(2)).sum();
        (with_springs - self.spring * dot(&varying, &varying)).max(0.0) / 2.0
    }

    /// The displacement of every vertex.
    pub(crate) fn extend(&self, trace: &[f64], w: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.condensed.extend(&[trace, w].concat())?)
    }
}

/// `K` over the problem's modulus.
pub(crate) fn stiffness(problem: &Problem, half: &UpperHalf) -> Result<CsMat<f64>, Error> {
    let mut failure = None;
    let matrix = fem::stiffness(&half.mesh, |centre| match problem.material.alpha.at(centre) {
        Ok(alpha) => alpha / problem.modulus(),
        Err(error) => {
            failure.get_or_insert(error);
            1.0
        }
    });
    failure.map_or(Ok(matrix), Err)
}

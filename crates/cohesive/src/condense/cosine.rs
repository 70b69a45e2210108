//! `S` and its inverse on a uniform grid, applied by cosine transforms: `S = D V diag(λ/n) Vᵀ D`.

use super::grid::GridFactor;
use crate::Error;

impl GridFactor {
    /// `Su`.
    pub(crate) fn stiffness_times(&self, u: &[f64]) -> Result<Vec<f64>, Error> {
        let mut modes = self.modes.analyse(u)?;
        modes.iter_mut().zip(self.modes.stiffness()).for_each(|(mode, lambda)| *mode *= lambda);
        Ok(with_ends_times(self.modes.synthesise(&modes)?, 0.5))
    }

    /// `S⁻¹r`.
    pub(crate) fn flexibility_times(&self, forces: &[f64]) -> Result<Vec<f64>, Error> {
        let mut modes = self.modes.analyse(&with_ends_times(forces.to_vec(), 2.0))?;
        modes.iter_mut().zip(self.modes.stiffness()).for_each(|(mode, lambda)| *mode /= lambda);
        Ok(self.modes.synthesise(&modes)?)
    }

    /// `rᵀS⁻¹r`, which needs no transform back.
    pub(crate) fn flexibility_of(&self, forces: &[f64]) -> Result<f64, Error> {
        let modes = self.modes.analyse(&with_ends_times(forces.to_vec(), 2.0))?;
        let slips = modes.iter().zip(self.modes.stiffness()).map(|(mode, lambda)| mode / lambda).collect();
        Ok(self.modes.norm(0) / 2.0 * linsolve::dot(&modes, &with_ends_times(slips, 2.0)))
    }
}

fn with_ends_times(mut row: Vec<f64>, factor: f64) -> Vec<f64> {
    let last = row.len() - 1;
    (row[0], row[last]) = (factor * row[0], factor * row[last]);
    row
}

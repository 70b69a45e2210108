//! Isotropic plane elasticity: `σ = λ tr ε I + 2μ ε`, so the block of two vertices is
//! `Kᵢⱼ = ∫ λ ∇φᵢ ∇φⱼᵀ + μ ∇φⱼ ∇φᵢᵀ + μ (∇φᵢ·∇φⱼ) I`.

use mesh::{Mesh, Point};
use sprs::CsMat;

use crate::Error;
use crate::assembly::assemble;
use crate::element::{Rule, Sample};
use crate::error::check_length;

/// What vanishes across the thickness.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plane {
    /// The stress, as in a thin sheet.
    Stress,
    /// The strain, as inside a thick body.
    Strain,
}

impl Plane {
    /// `[λ, μ]` in the plane, for a Young's modulus of 1.
    fn lame(self, poisson: f64) -> [f64; 2] {
        let lateral = match self {
            Self::Stress => 1.0 - poisson,
            Self::Strain => 1.0 - 2.0 * poisson,
        };
        [poisson / ((1.0 + poisson) * lateral), 0.5 / (1.0 + poisson)]
    }
}

/// The stiffness matrix of a unit thickness, by 2 × 2 Gauss points. Unknown `2v` is `uₓ` at vertex `v`, and `2v + 1`
/// is `u_y`.
///
/// `constants` gives Young's modulus and Poisson's ratio, and is read at the mean of each cell's vertices. The ratio
/// belongs in (−1, 0.5]. In plane strain the elements lock as it nears 0.5, and at 0.5 the entries are not finite.
pub fn elastic_stiffness(mesh: &Mesh, plane: Plane, mut constants: impl FnMut(Point) -> [f64; 2]) -> CsMat<f64> {
    let material = |centre| {
        let [young, poisson] = constants(centre);
        (young, plane.lame(poisson))
    };
    let form = |&(_, [lambda, mu]): &(f64, [f64; 2]), sample: &Sample, i: usize, j: usize| {
        let [ux, uy] = sample.gradients[i];
        let [vx, vy] = sample.gradients[j];
        let xx = ux * vx;
        let xy = ux * vy;
        let yx = uy * vx;
        let yy = uy * vy;
        [
            [(lambda + 2.0 * mu) * xx + mu * yy, lambda * xy + mu * yx],
            [lambda * yx + mu * xy, (lambda + 2.0 * mu) * yy + mu * xx],
        ]
    };
    assemble(mesh, material, form, |&(young, _)| young)
}

/// The stresses `[xx, yy, zz, xy]` at the centre of each cell, with `constants` and the order of `u` as in
/// [`elastic_stiffness`].
pub fn elastic_stresses(
    mesh: &Mesh,
    plane: Plane,
    mut constants: impl FnMut(Point) -> [f64; 2],
    u: &[f64],
) -> Result<Vec<[f64; 4]>, Error> {
    check_length(2 * mesh.vertices().len(), u.len())?;
    let rule = Rule::new(1);
    let stress = |(sample, centre): (Sample, Point)| {
        let [young, poisson] = constants(centre);
        let [lambda, mu] = plane.lame(poisson).map(|modulus| young * modulus);
        let [[xx, xy], [yx, yy]] = [0, 1].map(|k| sample.gradient_of(|vertex| u[2 * vertex + k]));
        let mean = lambda * (xx + yy);
        [mean + 2.0 * mu * xx, mean + 2.0 * mu * yy, if plane == Plane::Strain { mean } else { 0.0 }, mu * (xy + yx)]
    };
    Ok(mesh.cells().iter().flat_map(|cell| rule.on(mesh, cell)).zip(mesh.centres()).map(stress).collect())
}

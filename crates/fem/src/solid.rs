//! The stiffness matrix and the stresses of an elastic solid.

use mesh::{Mesh, Point};
use sprs::CsMat;

use crate::assembly::{assemble, scalar_stiffness};
use crate::elasticity::PlaneLaw;
use crate::element::{Rule, Sample};
use crate::error::check_length;
use crate::{Elasticity, Error, Plane};

/// The stiffness matrix of a unit thickness, by 2 × 2 Gauss points, with one [`Elasticity`] for each cell.
///
/// In antiplane shear unknown `v` belongs to vertex `v`. In the plane, unknown `2v` is its `uₓ` and `2v + 1` its `u_y`.
pub fn solid_stiffness(mesh: &Mesh, cells: &[Elasticity]) -> Result<CsMat<f64>, Error> {
    check_length(mesh.cells().len(), cells.len())?;
    if cells.iter().all(|cell| matches!(cell, Elasticity::Antiplane { .. })) {
        return Ok(scalar_stiffness(mesh, cells.iter().map(|cell| cell.modulus())));
    }
    Ok(plane_stiffness(mesh, &in_plane(cells)?))
}

/// The stresses `[xx, yy, zz, xy]` at the centre of each cell of a solid that moves in its plane. The `cells` and the
/// order of `u` are as in [`solid_stiffness`].
pub fn solid_stresses(mesh: &Mesh, cells: &[Elasticity], u: &[f64]) -> Result<Vec<[f64; 4]>, Error> {
    check_length(mesh.cells().len(), cells.len())?;
    check_length(2 * mesh.vertices().len(), u.len())?;
    let rule = Rule::new(1);
    let stress = |(sample, cell): (Sample, PlaneCell)| {
        let PlaneCell { modulus, law, across } = cell;
        let [[strain_x, ux_by_y], [uy_by_x, strain_y]] = [0, 1].map(|k| sample.gradient_of(|vertex| u[2 * vertex + k]));
        let stress_x = modulus * (law.xx * strain_x + law.xy * strain_y);
        let stress_y = modulus * (law.xy * strain_x + law.yy * strain_y);
        // Adding zero turns the −0 of plane stress into 0.
        let stress_z = across[0] * stress_x + across[1] * stress_y + 0.0;
        [stress_x, stress_y, stress_z, modulus * law.shear * (ux_by_y + uy_by_x)]
    };
    Ok(mesh.cells().iter().flat_map(|cell| rule.on(mesh, cell)).zip(in_plane(cells)?).map(stress).collect())
}

/// [`solid_stiffness`] of an isotropic solid.
///
/// `constants` gives Young's modulus and Poisson's ratio, and is read at the mean of each cell's vertices. The ratio
/// belongs in (−1, 0.5]. In plane strain the elements lock as it nears 0.5, and at 0.5 the entries are not finite.
pub fn elastic_stiffness(mesh: &Mesh, plane: Plane, constants: impl FnMut(Point) -> [f64; 2]) -> CsMat<f64> {
    let cells: Vec<PlaneCell> = isotropic(mesh, plane, constants).into_iter().filter_map(PlaneCell::new).collect();
    plane_stiffness(mesh, &cells)
}

/// [`solid_stresses`] of an isotropic solid, with `constants` as in [`elastic_stiffness`].
pub fn elastic_stresses(
    mesh: &Mesh,
    plane: Plane,
    constants: impl FnMut(Point) -> [f64; 2],
    u: &[f64],
) -> Result<Vec<[f64; 4]>, Error> {
    solid_stresses(mesh, &isotropic(mesh, plane, constants), u)
}

fn isotropic(mesh: &Mesh, plane: Plane, constants: impl FnMut(Point) -> [f64; 2]) -> Vec<Elasticity> {
    mesh.centres().map(constants).map(|[young, poisson]| Elasticity::Isotropic { plane, young, poisson }).collect()
}

/// A cell that moves in its plane.
struct PlaneCell {
    modulus: f64,
    /// The stiffness over the modulus.
    law: PlaneLaw,
    across: [f64; 2],
}

impl PlaneCell {
    fn new(elasticity: Elasticity) -> Option<Self> {
        Some(Self {
            modulus: elasticity.modulus(),
            law: elasticity.plane_stiffness()?,
            across: elasticity.stress_across(),
        })
    }
}

fn in_plane(cells: &[Elasticity]) -> Result<Vec<PlaneCell>, Error> {
    cells.iter().enumerate().map(|(cell, &own)| PlaneCell::new(own).ok_or(Error::Antiplane { cell })).collect()
}

fn plane_stiffness(mesh: &Mesh, cells: &[PlaneCell]) -> CsMat<f64> {
    let form = |cell: &&PlaneCell, sample: &Sample, i: usize, j: usize| {
        let [ux, uy] = sample.gradients[i];
        let [vx, vy] = sample.gradients[j];
        let c = cell.law;
        [
            [c.xx * (ux * vx) + c.shear * (uy * vy), c.xy * (ux * vy) + c.shear * (uy * vx)],
            [c.xy * (uy * vx) + c.shear * (ux * vy), c.yy * (uy * vy) + c.shear * (ux * vx)],
        ]
    };
    assemble(mesh, cells.iter(), form, |cell| cell.modulus)
}

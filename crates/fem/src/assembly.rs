//! `Kᵢⱼ = ∫ α ∇φᵢ·∇φⱼ`, `Mᵢⱼ = ∫ ρ φᵢ φⱼ`, and the loads `∫ f φᵢ` over the body and along edges.

use mesh::{Edge, Mesh, Point};
use sprs::CsMat;

use crate::element::{Rule, Sample, corners};
use crate::error::check_vertices;
use crate::{Error, gauss_legendre};

/// The stiffness matrix of `α ∇u·∇v`, by 2 × 2 Gauss points. `alpha` is read at the mean of each cell's vertices.
pub fn stiffness(mesh: &Mesh, alpha: impl FnMut(Point) -> f64) -> CsMat<f64> {
    scalar_stiffness(mesh, mesh.centres().map(alpha))
}

/// The same with one `α` for each cell.
pub(crate) fn scalar_stiffness(mesh: &Mesh, alphas: impl Iterator<Item = f64>) -> CsMat<f64> {
    let form = |_: &f64, sample: &Sample, i: usize, j: usize| {
        let [ux, uy] = sample.gradients[i];
        let [vx, vy] = sample.gradients[j];
        [[ux * vx + uy * vy]]
    };
    assemble(mesh, alphas, form, |&alpha| alpha)
}

/// The consistent mass matrix of `ρ u v`, which 2 × 2 Gauss points integrate exactly. `density` is read at the mean of
/// each cell's vertices. The matrix has the same stored entries as [`stiffness`].
pub fn mass(mesh: &Mesh, density: impl FnMut(Point) -> f64) -> CsMat<f64> {
    assemble(
        mesh,
        mesh.centres().map(density),
        |_, sample, i, j| [[sample.values[i] * sample.values[j]]],
        |&density| density,
    )
}

/// The matrix of `modulus · ∫ form`, with `N` unknowns at each vertex and a material for each cell. The form gives the block of two corners.
pub(crate) fn assemble<const N: usize, Material>(
    mesh: &Mesh,
    materials: impl Iterator<Item = Material>,
    form: impl Fn(&Material, &Sample, usize, usize) -> [[f64; N]; N],
    modulus: impl Fn(&Material) -> f64,
) -> CsMat<f64> {
    let rule = Rule::new(2);
    let (starts, columns) = pattern(mesh, N);
    let mut entries = vec![0.0; columns.len()];
    for (cell, material) in mesh.cells().iter().zip(materials) {
        let mut local = [[[[0.0; N]; N]; 4]; 4];
        for sample in rule.on(mesh, cell) {
            for (k, block) in local.as_flattened_mut().iter_mut().enumerate() {
                let density = form(&material, &sample, k / 4, k % 4);
                let pairs = block.as_flattened_mut().iter_mut().zip(density.as_flattened());
                pairs.for_each(|(entry, density)| *entry += sample.weight * density);
            }
        }
        let modulus = modulus(&material);
        let corners = corners(cell);
        for (blocks, i) in local.iter().zip(corners) {
            for (block, j) in blocks.iter().zip(corners) {
                let offset = columns[starts[N * i]..starts[N * i + 1]].partition_point(|&column| column < N * j);
                for (row, start) in block.iter().zip(&starts[N * i..]) {
                    entries[start + offset..].iter_mut().zip(row).for_each(|(sum, entry)| *sum += modulus * entry);
                }
            }
        }
    }
    CsMat::new((starts.len() - 1, starts.len() - 1), starts, columns, entries)
}

/// The rows' starts and their columns: an entry wherever the vertices of two unknowns share a cell.
fn pattern(mesh: &Mesh, unknowns: usize) -> (Vec<usize>, Vec<usize>) {
    let size = unknowns * mesh.vertices().len();
    let mut incidences: Vec<(usize, usize)> = Vec::with_capacity(4 * mesh.cells().len());
    for (index, cell) in mesh.cells().iter().enumerate() {
        incidences.extend(cell.vertices().iter().map(|&vertex| (vertex, index)));
    }
    incidences.sort_unstable();
    let mut starts = Vec::with_capacity(size + 1);
    let mut columns = Vec::new();
    let mut row = Vec::<usize>::new();
    for cells in incidences.chunk_by(|a, b| a.0 == b.0) {
        row.clear();
        row.extend(cells.iter().flat_map(|&(_, cell)| mesh.cells()[cell].vertices()));
        row.sort_unstable();
        row.dedup();
        for unknown in 0..unknowns {
            starts.resize(unknowns * cells[0].0 + unknown + 1, columns.len());
            columns.extend(row.iter().flat_map(|vertex| unknowns * vertex..unknowns * (vertex + 1)));
        }
    }
    starts.resize(size + 1, columns.len());
    (starts, columns)
}

/// The load vector of a source `f` in the body.
pub fn source_load(mesh: &Mesh, f: impl Fn(Point) -> f64) -> Vec<f64> {
    let rule = Rule::new(3);
    let mut load = vec![0.0; mesh.vertices().len()];
    for sample in mesh.cells().iter().flat_map(|cell| rule.on(mesh, cell)) {
        let strength = sample.weight * f(sample.point);
        for (vertex, value) in sample.corners.into_iter().zip(sample.values) {
            load[vertex] += strength * value;
        }
    }
    load
}

/// The load vector of a traction, which is `α ∂u/∂n`, on some edges.
pub fn boundary_load(mesh: &Mesh, edges: &[Edge], traction: impl Fn(Point) -> f64) -> Result<Vec<f64>, Error> {
    check_vertices(edges.as_flattened(), mesh.vertices().len())?;
    let rule = gauss_legendre(3);
    let mut load = vec![0.0; mesh.vertices().len()];
    for &[a, b] in edges {
        let [p, q] = [a, b].map(|vertex| mesh.vertices()[vertex]);
        for &(along, weight) in &rule {
            let strength = weight * (q[0] - p[0]).hypot(q[1] - p[1]) * traction(between(p, q, along));
            load[a] += strength * (1.0 - along);
            load[b] += strength * along;
        }
    }
    Ok(load)
}

pub(crate) fn between(p: Point, q: Point, along: f64) -> Point {
    [0, 1].map(|axis| p[axis] + along * (q[axis] - p[axis]))
}

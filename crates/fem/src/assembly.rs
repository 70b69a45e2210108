//! `Kᵢⱼ = ∫ α ∇φᵢ·∇φⱼ`, and the loads `∫ f φᵢ` over the body and along edges.

use mesh::{Edge, Mesh, Point};
use sprs::CsMat;

use crate::element::{Rule, corners};
use crate::error::check_vertices;
use crate::{Error, gauss_legendre};

/// The stiffness matrix of `α ∇u·∇v`, by 2 × 2 Gauss points. `alpha` is read at the mean of each cell's vertices.
pub fn stiffness(mesh: &Mesh, mut alpha: impl FnMut(Point) -> f64) -> CsMat<f64> {
    let rule = Rule::new(2);
    let mut matrix = pattern(mesh);
    for (cell, centre) in mesh.cells().iter().zip(mesh.centres()) {
        let mut local = [[0.0; 4]; 4];
        for sample in rule.on(mesh, cell) {
            for (row, [ux, uy]) in local.iter_mut().zip(sample.gradients) {
                for (entry, [vx, vy]) in row.iter_mut().zip(sample.gradients) {
                    *entry += sample.weight * (ux * vx + uy * vy);
                }
            }
        }
        let (alpha, corners) = (alpha(centre), corners(cell));
        for (row, i) in local.iter().zip(corners) {
            for (entry, j) in row.iter().zip(corners) {
                matrix[[i, j]] += alpha * entry;
            }
        }
    }
    matrix
}

/// The matrix with a stored zero wherever two vertices share a cell.
fn pattern(mesh: &Mesh) -> CsMat<f64> {
    let size = mesh.vertices().len();
    let mut incidences: Vec<(usize, usize)> = Vec::with_capacity(4 * mesh.cells().len());
    for (index, cell) in mesh.cells().iter().enumerate() {
        incidences.extend(cell.vertices().iter().map(|&vertex| (vertex, index)));
    }
    incidences.sort_unstable();
    let (mut starts, mut columns, mut row) = (vec![0], Vec::new(), Vec::new());
    for cells in incidences.chunk_by(|a, b| a.0 == b.0) {
        starts.resize(cells[0].0 + 1, columns.len());
        row.extend(cells.iter().flat_map(|&(_, cell)| mesh.cells()[cell].vertices()));
        row.sort_unstable();
        row.dedup();
        columns.append(&mut row);
    }
    starts.resize(size + 1, columns.len());
    let zeros = vec![0.0; columns.len()];
    CsMat::new((size, size), starts, columns, zeros)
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

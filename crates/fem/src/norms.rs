//! What is measured of a solution: `‖u − uₕ‖`, `‖∇u − ∇uₕ‖` and its gradient in each cell.

use mesh::{Mesh, Point};

use crate::Error;
use crate::element::{Rule, Sample};
use crate::error::check_length;

/// The L² distance from the function with the vertex values `u` to `exact`.
pub fn l2_error(mesh: &Mesh, u: &[f64], exact: impl Fn(Point) -> f64) -> Result<f64, Error> {
    root_of_integral(mesh, u, |sample| (sample.value_of(u) - exact(sample.point)).powi(2))
}

/// The error in the H¹ seminorm: the L² distance from the gradient of `u` to `exact_gradient`.
pub fn h1_error(mesh: &Mesh, u: &[f64], exact_gradient: impl Fn(Point) -> [f64; 2]) -> Result<f64, Error> {
    root_of_integral(mesh, u, |sample| {
        let [ux, uy] = sample.gradient_of(|v| u[v]);
        let [ex, ey] = exact_gradient(sample.point);
        (ux - ex).powi(2) + (uy - ey).powi(2)
    })
}

/// The gradient of `u` at the centre of each cell.
pub fn gradients(mesh: &Mesh, u: &[f64]) -> Result<Vec<[f64; 2]>, Error> {
    check_length(mesh.vertices().len(), u.len())?;
    let rule = Rule::new(1);
    Ok(mesh.cells().iter().flat_map(|cell| rule.on(mesh, cell)).map(|sample| sample.gradient_of(|v| u[v])).collect())
}

fn root_of_integral(mesh: &Mesh, u: &[f64], density: impl Fn(&Sample) -> f64) -> Result<f64, Error> {
    check_length(mesh.vertices().len(), u.len())?;
    let rule = Rule::new(4);
    let samples = mesh.cells().iter().flat_map(|cell| rule.on(mesh, cell));
    Ok(samples.map(|sample| sample.weight * density(&sample)).sum::<f64>().sqrt())
}

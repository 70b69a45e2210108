//! A program outside the workspace that solves `−Δu = 2π² sin πx sin πy` with the three lower crates.

use std::f64::consts::PI;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let exact = |[x, y]: mesh::Point| (PI * x).sin() * (PI * y).sin();
    let mesh = mesh::Grid::new(1.0, 1.0, [32, 32])?.to_mesh()?;
    let (stiffness, load) = (fem::stiffness(&mesh, |_| 1.0), fem::source_load(&mesh, |p| 2.0 * PI * PI * exact(p)));
    let system = fem::Constrained::new(&stiffness, &load, mesh.outline().into_iter().map(|[vertex, _]| (vertex, 0.0)))?;
    let u = system.expand(&linsolve::Pcg::default().solve(system.matrix(), system.rhs())?.into_values())?;
    let error = fem::l2_error(&mesh, &u, exact)?;
    assert!(error < 5e-4);
    println!("The Poisson problem's error is {error:.1e}.");
    Ok(())
}

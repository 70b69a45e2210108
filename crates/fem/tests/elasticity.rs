//! Plane elasticity against closed forms: the patch test, rigid motions and rates of convergence.

use fem::{Constrained, Plane};
use mesh::{Cell, Grid, Mesh, Point};

const YOUNG: f64 = 7.0;
const POISSON: f64 = 0.3;

/// The unit square with its inner vertices moved at random.
fn distorted(cells: usize, triangles: bool) -> Mesh {
    let grid = Grid::new(1.0, 1.0, [cells; 2]).unwrap().to_mesh().unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    let mut shake = |c: f64| if c == 0.0 || c == 1.0 { c } else { c + 0.4 * (random.f64() - 0.5) / cells as f64 };
    let vertices = grid.vertices().iter().map(|point| point.map(&mut shake)).collect();
    let cut = |cell: &Cell| match *cell {
        Cell::Quadrilateral([a, b, c, d]) if triangles => vec![Cell::Triangle([a, b, c]), Cell::Triangle([a, c, d])],
        cell => vec![cell],
    };
    let mesh = Mesh::new(vertices, grid.cells().iter().flat_map(cut).collect()).unwrap();
    mesh.with_boundary("right", grid.boundary("right").unwrap().edges().to_vec()).unwrap()
}

fn variants() -> impl Iterator<Item = (Plane, bool)> {
    [Plane::Stress, Plane::Strain].into_iter().flat_map(|plane| [(plane, false), (plane, true)])
}

/// The displacement under a traction on the right side, with `exact` given on the other three.
fn solve(mesh: &Mesh, plane: Plane, traction: impl Fn(Point) -> Point, exact: impl Fn(Point) -> Point) -> Vec<f64> {
    let right = mesh.boundary("right").unwrap().edges();
    let loads = [0, 1].map(|k| fem::boundary_load(mesh, right, |point| traction(point)[k]).unwrap());
    let load: Vec<f64> = loads[0].iter().zip(&loads[1]).flat_map(|(&x, &y)| [x, y]).collect();
    let held = mesh.outline().into_iter().filter(|edge| !right.contains(edge)).flatten();
    let given = held.flat_map(|v| [0, 1].map(|k| (2 * v + k, exact(mesh.vertices()[v])[k])));
    let system = Constrained::new(&fem::elastic_stiffness(mesh, plane, |_| [YOUNG, POISSON]), &load, given).unwrap();
    let factor = sprs_ldl::Ldl::new().check_symmetry(sprs::SymmetryCheck::DontCheckSymmetry);
    system.expand(&factor.numeric(system.matrix().view()).unwrap().solve(system.rhs())).unwrap()
}

#[test]
fn a_uniform_stress_is_reproduced_on_distorted_cells() {
    for (plane, triangles) in variants() {
        let [xx, yy, xy] = [2.0, -3.0, 0.5];
        let zz = if plane == Plane::Strain { POISSON * (xx + yy) } else { 0.0 };
        let strains = [xx - POISSON * (yy + zz), yy - POISSON * (xx + zz), 2.0 * (1.0 + POISSON) * xy];
        let [ex, ey, shear] = strains.map(|strain| strain / YOUNG);
        let mesh = distorted(5, triangles);
        let u = solve(&mesh, plane, |_| [xx, xy], |[x, y]| [ex * x + 0.3 * shear * y, ey * y + 0.7 * shear * x]);
        for stress in fem::elastic_stresses(&mesh, plane, |_| [YOUNG, POISSON], &u).unwrap() {
            assert!(stress.iter().zip([xx, yy, zz, xy]).all(|(a, b)| (a - b).abs() < 1e-12), "{stress:?}");
        }
    }
}

#[test]
fn rigid_motions_take_no_force_and_a_stretch_takes_its_energy() {
    for (plane, triangles) in variants() {
        let mesh = distorted(4, triangles);
        let stiffness = fem::elastic_stiffness(&mesh, plane, |[x, y]| [1.0 + 5.0 * x, 0.4 * y]);
        let u: Vec<f64> = mesh.vertices().iter().flat_map(|[x, y]| [1.0 - 3.0 * y, 2.0 + 3.0 * x]).collect();
        for row in stiffness.outer_iterator() {
            assert!(row.iter().map(|(j, entry)| entry * u[j]).sum::<f64>().abs() < 1e-12);
        }
        assert!(stiffness.iter().all(|(entry, (i, j))| (entry - stiffness[[j, i]]).abs() < 1e-14));
    }
    let layers = Grid::new(2.0, 1.0, [2, 2]).unwrap().to_mesh().unwrap();
    let stiffness = fem::elastic_stiffness(&layers, Plane::Stress, |[_, y]| [if y < 0.5 { 1.0 } else { 9.0 }, 0.5]);
    let u: Vec<f64> = layers.vertices().iter().flat_map(|&[x, y]| [x, -0.5 * y]).collect();
    assert!((stiffness.iter().map(|(entry, (i, j))| u[i] * entry * u[j]).sum::<f64>() - 10.0).abs() < 1e-13);
    let short = fem::elastic_stresses(&layers, Plane::Stress, |_| [1.0, 0.0], &u[..9]);
    assert_eq!(short, Err(fem::Error::Length { expected: 18, found: 9 }));
}

/// Kolosov's potential `φ = eᶻ` gives `2μ (uₓ + i u_y) = κ eᶻ − z conj(eᶻ)`.
#[test]
fn converges_as_h_squared_in_displacement_and_as_h_in_stress() {
    for (plane, triangles) in variants() {
        let kappa = if plane == Plane::Strain { 3.0 - 4.0 * POISSON } else { (3.0 - POISSON) / (1.0 + POISSON) };
        let exact = |[x, y]: Point| {
            let c = x.exp() * y.cos();
            let s = x.exp() * y.sin();
            [kappa * c - x * c - y * s, kappa * s + x * s - y * c].map(|u| u * (1.0 + POISSON) / YOUNG)
        };
        let stress = |[x, y]: Point| {
            let c = x.exp() * y.cos();
            let s = x.exp() * y.sin();
            [2.0 * c - x * c - y * s, 2.0 * c + x * c + y * s, x * s - y * c]
        };
        let [coarse, fine] = [12, 48].map(|cells| {
            let mesh = distorted(cells, triangles);
            let u = solve(&mesh, plane, |point| [stress(point)[0], stress(point)[2]], exact);
            let component = |k: usize| u.iter().skip(k).step_by(2).copied().collect::<Vec<_>>();
            let errors = [0, 1].map(|k| fem::l2_error(&mesh, &component(k), |point| exact(point)[k]).unwrap());
            let found = fem::elastic_stresses(&mesh, plane, |_| [YOUNG, POISSON], &u).unwrap();
            let pairs = found.iter().zip(mesh.centres().map(stress));
            let sum: f64 = pairs.map(|(a, b)| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() + (a[3] - b[2]).abs()).sum();
            [errors[0].hypot(errors[1]), sum / found.len() as f64]
        });
        let orders = [0, 1].map(|k| (coarse[k] / fine[k]).log2() / 2.0);
        assert!((orders[0] - 2.0).abs() < 0.15 && (orders[1] - 1.0).abs() < 0.15, "{orders:?}");
    }
}

fn orthotropic(plane: Plane, [young, young_y, shear_modulus, poisson, poisson_yz]: [f64; 5]) -> fem::Elasticity {
    fem::Elasticity::Orthotropic { plane, young, young_y, shear_modulus, poisson, poisson_yz }
}

#[test]
fn an_orthotropic_patch_carries_a_uniform_stress() {
    let (young, young_y, shear_modulus, poisson, poisson_yz) = (120.0, 10.0, 5.0, 0.25, 0.45);
    let mesh = mesh::Shape::Compact { width: 1.0 }.mesh(0.4, |_| 0.05).unwrap();
    let on_outline: Vec<usize> = mesh.outline().into_iter().flatten().collect();
    for plane in [Plane::Stress, Plane::Strain] {
        let (xx, yy, xy) = (3.0, -1.0, 0.7);
        let zz = if plane == Plane::Strain { poisson * young_y / young * xx + poisson_yz * yy } else { 0.0 };
        let strain_x = (xx - poisson * (yy + zz)) / young;
        let strain_y = -poisson * xx / young + (yy - poisson_yz * zz) / young_y;
        let u: Vec<f64> =
            mesh.vertices().iter().flat_map(|[x, y]| [strain_x * x + xy / shear_modulus * y, strain_y * y]).collect();
        let cells = vec![orthotropic(plane, [young, young_y, shear_modulus, poisson, poisson_yz]); mesh.cells().len()];
        for stress in fem::solid_stresses(&mesh, &cells, &u).unwrap() {
            assert!(stress.iter().zip([xx, yy, zz, xy]).all(|(got, want)| (got - want).abs() < 1e-10), "{stress:?}");
        }
        let stiffness = fem::solid_stiffness(&mesh, &cells).unwrap();
        for (unknown, row) in stiffness.outer_iterator().enumerate() {
            let force: f64 = row.iter().map(|(j, entry)| entry * u[j]).sum();
            assert!(force.abs() < 1e-11 || on_outline.contains(&(unknown / 2)));
        }
    }
}

#[test]
fn orthotropic_constants_that_are_isotropic_give_the_isotropic_effective_modulus() {
    for (plane, expected) in [(Plane::Stress, 70.0), (Plane::Strain, 70.0 / 0.91)] {
        let modulus = orthotropic(plane, [70.0, 70.0, 70.0 / 2.6, 0.3, 0.3]).effective_modulus();
        assert!((modulus - expected).abs() < 1e-12, "{modulus}");
    }
}

//! The elements against closed forms: the patch test, rates of convergence and the grid's modes.

use std::f64::consts::PI;

use fem::{BoundaryValues, Constrained, GridModes, Interpolation};
use mesh::{Cell, Grid, Mesh, Point};

/// The unit square with its inner vertices moved at random, and every third cell cut into triangles.
fn distorted(cells: usize) -> Mesh {
    let grid = Grid::new(1.0, 1.0, [cells; 2]).unwrap().to_mesh().unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    let mut shake = |c: f64| if c == 0.0 || c == 1.0 { c } else { c + 0.4 * (random.f64() - 0.5) / cells as f64 };
    let vertices = grid.vertices().iter().map(|point| point.map(&mut shake)).collect();
    let cut = |(index, cell): (usize, &Cell)| match *cell {
        Cell::Quadrilateral([a, b, c, d]) if index % 3 == 0 => {
            vec![Cell::Triangle([a, b, c]), Cell::Triangle([a, c, d])]
        }
        cell => vec![cell],
    };
    let mesh = Mesh::new(vertices, grid.cells().iter().enumerate().flat_map(cut).collect()).unwrap();
    mesh.with_boundary("right", grid.boundary("right").unwrap().edges().to_vec()).unwrap()
}

fn solve(mesh: &Mesh, load: &[f64], given: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
    let system = Constrained::new(&fem::stiffness(mesh, |_| 1.0), load, given).unwrap();
    let factor = sprs_ldl::Ldl::new().check_symmetry(sprs::SymmetryCheck::DontCheckSymmetry);
    system.expand(&factor.numeric(system.matrix().view()).unwrap().solve(system.rhs())).unwrap()
}

/// The order of errors on meshes that each halve the one before, by least squares.
fn fitted_order(errors: &[f64]) -> f64 {
    let levels = (0..errors.len()).map(|level| level as f64 - (errors.len() - 1) as f64 / 2.0);
    -levels.clone().zip(errors).map(|(l, e)| l * e.log2()).sum::<f64>() / levels.map(|l| l * l).sum::<f64>()
}

#[test]
fn passes_the_patch_test_on_distorted_cells() {
    let mesh = distorted(5);
    let exact = |[x, y]: Point| 1.0 + 2.0 * x - 3.0 * y;
    let load = fem::boundary_load(&mesh, mesh.boundary("right").unwrap().edges(), |_| 2.0).unwrap();
    let held = mesh.outline().into_iter().flatten().map(|v| (v, mesh.vertices()[v]));
    let u = solve(&mesh, &load, held.filter(|(_, [x, y])| *x < 1.0 || y.fract() == 0.0).map(|(v, p)| (v, exact(p))));
    assert!(fem::l2_error(&mesh, &u, exact).unwrap() < 1e-13);
    for [ux, uy] in fem::gradients(&mesh, &u).unwrap() {
        assert!((ux - 2.0).abs() < 1e-12 && (uy + 3.0).abs() < 1e-12);
    }
}

#[test]
fn converges_as_h_squared_in_l2_and_as_h_in_h1() {
    let exact = |[x, y]: Point| (3.0 * x).sin() * y.exp();
    let gradient = |[x, y]: Point| [3.0 * (3.0 * x).cos() * y.exp(), exact([x, y])];
    for interpolation in [Interpolation::Nodal, Interpolation::ScottZhang] {
        let errors = [8, 16, 32, 64].map(|cells| {
            let mesh = distorted(cells);
            let rule = BoundaryValues::new(mesh.vertices(), &mesh.outline(), interpolation).unwrap();
            let values = rule.values(rule.points().iter().map(|&point| exact(point)).collect()).unwrap();
            let load = fem::source_load(&mesh, |point| 8.0 * exact(point));
            let u = solve(&mesh, &load, rule.vertices().iter().copied().zip(values));
            (fem::l2_error(&mesh, &u, exact).unwrap(), fem::h1_error(&mesh, &u, gradient).unwrap())
        });
        assert!((fitted_order(&errors.map(|e| e.0)) - 2.0).abs() < 0.1, "{errors:?}");
        assert!((fitted_order(&errors.map(|e| e.1)) - 1.0).abs() < 0.05, "{errors:?}");
    }
}

/// The paper's auxiliary problem with a front that is not the true one, so the solution has a square-root singularity.
/// The squared H¹ distance between nested solutions is twice the fall in their energy.
#[test]
fn the_auxiliary_problem_converges_as_the_root_of_h() {
    let energies = [4, 8, 16, 32, 64].map(|cells| {
        let mesh = Grid::new(2.0, 0.5, [4 * cells, cells]).unwrap().to_mesh().unwrap();
        let zone = &mesh.boundary("bottom").unwrap().edges()[cells..2 * cells];
        let load = fem::boundary_load(&mesh, zone, |_| -0.05).unwrap();
        let vertices = mesh.vertices().iter().enumerate();
        let given = vertices.filter(|(_, [x, y])| *y == 0.5 || *y == 0.0 && *x >= 1.0).map(|(v, [_, y])| (v, 0.2 * y));
        let u = solve(&mesh, &load, given);
        fem::h1_error(&mesh, &u, |_| [0.0; 2]).unwrap().powi(2) / 2.0
            - load.iter().zip(&u).map(|(f, u)| f * u).sum::<f64>()
    });
    let distances: Vec<f64> = energies.windows(2).map(|pair| (2.0 * (pair[0] - pair[1])).sqrt()).collect();
    assert!((fitted_order(&distances) - 0.5).abs() < 0.05, "{distances:?}");
}

#[test]
fn scott_zhang_values_of_a_parabola_are_a_sixth_of_h_squared_below_it() {
    let rule = BoundaryValues::new(&[[0.0, 1.0], [0.5, 1.0], [1.0, 1.0]], &[[2, 1], [1, 0]], Interpolation::ScottZhang)
        .unwrap();
    let values = rule.values(rule.points().iter().map(|[x, _]| x * x).collect()).unwrap();
    for (value, exact) in values.iter().zip([0.0, 0.25, 1.0]) {
        assert!((value - exact + 0.25 / 6.0).abs() < 1e-15);
    }
}

#[test]
fn the_mass_matrix_integrates_products_of_linear_functions() {
    let mesh = distorted(5);
    let mass = fem::mass(&mesh, |_| 3.0);
    let integral = |u: fn(Point) -> f64, v: fn(Point) -> f64| -> f64 {
        mass.iter().map(|(entry, (i, j))| u(mesh.vertices()[i]) * entry * v(mesh.vertices()[j])).sum()
    };
    assert!((integral(|_| 1.0, |_| 1.0) - 3.0).abs() < 1e-14);
    assert!((integral(|[x, _]| x, |[x, y]| x + y) - 1.75).abs() < 1e-14);
}

#[test]
fn gauss_rules_integrate_their_highest_degree() {
    for points in [1, 2, 5, 12, 64, 255] {
        let degree = 2 * i32::from(points) - 1;
        let integral: f64 = fem::gauss_legendre(points).iter().map(|(x, weight)| weight * x.powi(degree)).sum();
        assert!((integral * f64::from(degree + 1) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_modes_give_the_assembled_solution_and_its_forces() {
    for (height, [n, m]) in [(0.5, [7, 3]), (9.0, [6, 3]), (0.01, [5, 4])] {
        let grid = Grid::new(2.0, height, [n, m]).unwrap();
        let mesh = grid.to_mesh().unwrap();
        let modes = GridModes::new(&grid).unwrap();
        for k in 0..=n {
            let wave: Vec<f64> = (0..=n).map(|j| (PI * (j * k) as f64 / n as f64).cos()).collect();
            let unit = modes.analyse(&wave).unwrap();
            assert!(unit.iter().enumerate().all(|(l, c)| (c - f64::from(l == k)).abs() < 1e-14));
            assert!(modes.synthesise(&unit).unwrap().iter().zip(&wave).all(|(a, b)| (a - b).abs() < 1e-14));

            let given = (0..=n).flat_map(|j| [(j, wave[j]), (m * (n + 1) + j, 0.0)]);
            let u = solve(&mesh, &vec![0.0; mesh.vertices().len()], given);
            assert!((0..=m).all(|row| (u[row * (n + 1)] - modes.reach(k, row)).abs() < 1e-12));
            let stiffness = fem::stiffness(&mesh, |_| 1.0);
            let force = |v: usize| stiffness.outer_view(v).unwrap().iter().map(|(j, entry)| entry * u[j]).sum::<f64>();
            assert!((2.0 * force(0) / modes.stiffness()[k] - 1.0).abs() < 1e-12);
            assert!((2.0 * force(m * (n + 1)) + modes.transfer()[k]).abs() < 1e-12 * modes.stiffness()[k]);
        }
    }
}

#[test]
fn arguments_that_do_not_fit_are_errors() {
    let mesh = distorted(2);
    assert_eq!(fem::l2_error(&mesh, &[0.0], |_| 0.0), Err(fem::Error::Length { expected: 9, found: 1 }));
    assert_eq!(fem::boundary_load(&mesh, &[[0, 9]], |_| 0.0), Err(fem::Error::MissingVertex { vertex: 9, count: 9 }));
    let all_given = Constrained::new(&fem::stiffness(&mesh, |_| 1.0), &[0.0; 9], (0..9).map(|v| (v, 1.0))).unwrap();
    assert_eq!(all_given.expand(&[]).unwrap(), [1.0; 9]);
}

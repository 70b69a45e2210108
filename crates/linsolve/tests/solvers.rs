//! Every solver against known solutions, and on the matrices that it must refuse.
#![cfg(feature = "ldl")]

use linsolve::{Cholesky, Condensed, Error, Ldl, Levinson, Pcg, dot};
use sprs::{CsMat, TriMat};

fn sparse<const N: usize>(rows: [[f64; N]; N]) -> CsMat<f64> {
    let mut entries = TriMat::new((N, N));
    for (i, row) in rows.iter().enumerate() {
        row.iter()
            .enumerate()
            .filter(|(_, entry)| **entry != 0.0)
            .for_each(|(j, &entry)| entries.add_triplet(i, j, entry));
    }
    entries.to_csr()
}

/// Random springs between the unknowns, and springs of stiffness `ground` that hold them.
fn springs(size: usize, ground: f64, random: &mut fastrand::Rng) -> CsMat<f64> {
    let mut entries = TriMat::new((size, size));
    for i in 0..size {
        entries.add_triplet(i, i, ground);
        for j in [i.saturating_sub(1), random.usize(..size)] {
            let k = 0.1 + random.f64();
            [(i, i, k), (j, j, k), (i, j, -k), (j, i, -k)]
                .into_iter()
                .for_each(|(r, c, v)| entries.add_triplet(r, c, v));
        }
    }
    entries.to_csr()
}

fn times(matrix: &CsMat<f64>, x: &[f64]) -> Vec<f64> {
    matrix.outer_iterator().map(|row| row.iter().map(|(j, entry)| entry * x[j]).sum()).collect()
}

fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{found:?} is not {expected:?}");
}

#[test]
fn all_solvers_recover_a_known_solution_at_any_size_and_scale() {
    let mut random = fastrand::Rng::with_seed(1);
    for (size, scale) in [(0, 1.0), (1, 1.0), (2, 1e-100), (17, 1e100), (300, 1.0)] {
        let matrix = springs(size, 0.05, &mut random).map(|entry| entry * scale);
        let x: Vec<f64> = (0..size).map(|_| random.f64()).collect();
        let mut rhs = times(&matrix, &x);
        assert_close(&Ldl::new(&matrix).unwrap().solve(&rhs).unwrap(), &x, 1e-12);
        assert_close(&Pcg::default().solve(&matrix.to_csc(), &rhs).unwrap().into_values(), &x, 1e-10);
        let dense = Cholesky::new(size, |i, j| matrix.get(i, j).copied().unwrap_or(0.0)).unwrap();
        assert_close(&dense.solve(&rhs).unwrap(), &x, 1e-12);
        dense.forward(0, &mut rhs).and_then(|()| dense.backward(0, &mut rhs)).unwrap();
        assert_close(&rhs, &x, 1e-12);
    }
}

#[test]
fn condensing_keeps_the_forces_on_the_kept_unknowns() {
    let mut random = fastrand::Rng::with_seed(2);
    for (size, count) in [(0, 0), (1, 1), (5, 0), (6, 6), (400, 37)] {
        let matrix = springs(size, 0.05, &mut random);
        let mut kept = (0..size).collect::<Vec<_>>();
        random.shuffle(&mut kept);
        kept.truncate(count);
        let condensed = Condensed::new(&matrix, &kept).unwrap();
        let values: Vec<f64> = kept.iter().map(|_| random.f64()).collect();
        let mut forces = times(&matrix, &condensed.extend(&values).unwrap());
        let mut on_kept: Vec<f64> = kept.iter().map(|&row| std::mem::take(&mut forces[row])).collect();
        assert_close(&forces, &vec![0.0; size], 1e-13);
        condensed
            .factor()
            .forward(0, &mut on_kept)
            .and_then(|()| condensed.factor().backward(0, &mut on_kept))
            .unwrap();
        assert_close(&on_kept, &values, 1e-12);

        let x: Vec<f64> = (0..size).map(|_| random.f64()).collect();
        let rhs = times(&matrix, &x);
        let x_kept = kept.iter().map(|&row| x[row]).collect::<Vec<_>>();
        assert_close(&condensed.solve(&rhs).unwrap(), &x, 1e-12);
        assert_close(&condensed.factor().solve(&condensed.reduce(&rhs).unwrap()).unwrap(), &x_kept, 1e-12);
        assert_close(&condensed.extend_with_rhs(&x_kept, &rhs).unwrap(), &x, 1e-12);
        assert!(condensed.reduce(&[0.0; 2]).is_err() && condensed.extend_with_rhs(&x_kept, &[0.0; 2]).is_err());
    }
    assert_eq!(Condensed::new(&sparse([[1.0]]), &[0, 0]).unwrap_err(), Error::Index { index: 0 });
}

#[test]
fn levinson_matches_the_recursion_step_by_step() {
    let row: Vec<f64> = (0..1000).map(|m| 0.99f64.powi(m) * f64::from(m).cos() + 1.0 / f64::from(1 + m * m)).collect();
    let levinson = Levinson::new(&row).unwrap();
    let mut predictor = vec![1.0];
    let mut error = row[0];
    for order in 1..row.len() {
        let k = -predictor.iter().zip(row[1..=order].iter().rev()).map(|(a, t)| a * t).sum::<f64>() / error;
        predictor.push(0.0);
        predictor = predictor.iter().zip(predictor.iter().rev()).map(|(a, b)| a + k * b).collect();
        error *= 1.0 - k * k;
        assert_close(&[levinson.reflections()[order], levinson.errors()[order]], &[k, error], 1e-12);
        assert_close(&levinson.predictor(order).unwrap(), &predictor, 1e-12);
    }
    for size in [0, 1, 2, 129, 777, 1000] {
        let x: Vec<f64> = (0..size).map(|i| (i as f64).sin()).collect();
        let product = |i: usize| dot(&(0..size).map(|j| row[i.abs_diff(j)]).collect::<Vec<_>>(), &x);
        assert_close(&levinson.solve(&(0..size).map(product).collect::<Vec<_>>()).unwrap(), &x, 1e-10);
    }
    assert!(levinson.predictor(1000).is_err() && levinson.solve(&[0.0; 1001]).is_err());
}

#[test]
fn bad_matrices_give_errors_that_name_the_pivot_or_entry() {
    let ldl = |matrix: &CsMat<f64>| Ldl::new(matrix).unwrap_err();
    let pcg = |matrix: &CsMat<f64>| Pcg::default().solve(matrix, &[1.0, 0.0]).unwrap_err();
    let condensed = |matrix: &CsMat<f64>| Condensed::new(matrix, &[1]).unwrap_err();
    for refuse in [ldl, pcg, condensed] {
        assert_eq!(refuse(&sparse([[1.0, f64::NAN], [0.0, 1.0]])), Error::NotFinite { row: 0, column: 1 });
        assert!(matches!(refuse(&sparse([[1.0, 0.5], [0.0, 1.0]])), Error::Unsymmetric { row: 0, column: 1, .. }));
        assert_eq!(refuse(&sparse([[1.0, 0.0], [0.0, -1.0]])), Error::Indefinite { row: 1 });
        assert_eq!(refuse(&CsMat::zero((2, 3))), Error::NotSquare { rows: 2, columns: 3 });
    }
    assert_eq!(ldl(&sparse([[1.0, 0.0], [0.0, 0.0]])), Error::Singular { row: 1 });
    assert_eq!(ldl(&sparse([[0.0]])), Error::Singular { row: 0 });
    assert!(matches!(ldl(&sparse([[0.0, 1.0], [1.0, 0.0]])), Error::Singular { .. }));
    assert!(matches!(ldl(&springs(200, 0.0, &mut fastrand::Rng::with_seed(3))), Error::Singular { .. }));
    assert!(matches!(pcg(&sparse([[1.0, 2.0], [2.0, 1.0]])), Error::Breakdown { .. }));
    assert!(matches!(pcg(&sparse([[1.0, -1.0], [-1.0, 1.0]])), Error::Breakdown { .. }));
    assert_eq!(Levinson::new(&[1.0, 1.0]).unwrap_err(), Error::Singular { row: 1 });
    assert_eq!(Levinson::new(&[1.0, 0.0, 2.0]).unwrap_err(), Error::Indefinite { row: 2 });
    assert_eq!(Levinson::new(&[1.0, f64::INFINITY]).unwrap_err(), Error::NotFinite { row: 0, column: 1 });
    assert_eq!(Cholesky::new(2, |i, j| if i == j { 1.0 } else { 2.0 }).unwrap_err(), Error::Indefinite { row: 1 });
}

#[test]
fn asymmetry_at_rounding_level_is_accepted_and_a_bad_rhs_is_not() {
    let matrix = sparse([[2.0, 1.0], [1.0 + f64::EPSILON, 2.0]]);
    let factor = Ldl::new(&matrix).unwrap();
    assert_close(&factor.solve(&[3.0, 3.0]).unwrap(), &[1.0, 1.0], 1e-15);
    assert_eq!(factor.solve(&[3.0]), Err(Error::Length { size: 2, found: 1 }));
    assert_eq!(factor.solve(&[3.0, f64::NAN]), Err(Error::RhsNotFinite { row: 1 }));
    let hurried = Pcg::default().with_max_iterations(1).solve(&matrix, &[1.0, 0.0]);
    assert!(matches!(hurried, Err(Error::NotConverged { iterations: 1, residual }) if residual > 1e-3));
}

/// The Q1 Laplacian on a square of `cells²` cells with the modulus `modulus(i, j)`, less its first `held` vertices.
fn plate(cells: usize, held: usize, modulus: impl Fn(usize, usize) -> f64) -> CsMat<f64> {
    let mut entries = TriMat::new(((cells + 1).pow(2) - held, (cells + 1).pow(2) - held));
    for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
        let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| j * (cells + 1) + i);
        for (a, b) in (0..16).map(|k| (k / 4, k % 4)).filter(|&(a, b)| corners[a].min(corners[b]) >= held) {
            let entry = [4.0, -1.0, -2.0, -1.0][a.abs_diff(b)] / 6.0;
            entries.add_triplet(corners[a] - held, corners[b] - held, modulus(i, j) * entry);
        }
    }
    entries.to_csr()
}

/// Whether `Ldl`, `Cholesky` and `Condensed` accept the matrix.
fn accepted(matrix: &CsMat<f64>) -> [bool; 3] {
    let dense = Cholesky::new(matrix.rows(), |i, j| matrix.get(i, j).copied().unwrap_or(0.0));
    [Ldl::new(matrix).is_ok(), dense.is_ok(), Condensed::new(matrix, &[0, 1, matrix.rows() - 1]).is_ok()]
}

fn rescaled(matrix: &CsMat<f64>, random: &mut fastrand::Rng) -> CsMat<f64> {
    let units: Vec<f64> = (0..matrix.rows()).map(|_| 10f64.powi(random.i32(-60..60))).collect();
    let mut entries = TriMat::new(matrix.shape());
    matrix.iter().for_each(|(entry, (i, j))| entries.add_triplet(i, j, entry * (units[i] * units[j])));
    entries.to_csr()
}

#[test]
fn a_body_of_two_materials_is_singular_until_a_vertex_is_held() {
    let mut random = fastrand::Rng::with_seed(4);
    for cells in 2..=20 {
        for power in 2..=6 {
            let stiff = 10f64.powi(power) * (0.5 + random.f64());
            let layout = random.usize(..4);
            let is_stiff = |i: usize, j: usize| [2 * i < cells, 2 * j >= cells, i == j, (i + j) % 3 == 1][layout];
            for held in [0, 1] {
                let matrix = plate(cells, held, |i, j| if is_stiff(i, j) { stiff } else { 1.0 });
                assert_eq!(accepted(&matrix), [held == 1; 3], "{cells} cells, {stiff}, layout {layout}");
                assert_eq!(accepted(&rescaled(&matrix, &mut random)), [held == 1; 3], "{cells} cells, {stiff}");
            }
        }
    }
}

/// Fourth differences, clamped at one end: the condition number is about 10¹³.
#[test]
fn a_slender_beam_is_not_singular() {
    let size = 1500;
    let stencil = [1.0, -2.0, 1.0];
    let mut entries = TriMat::new((size, size));
    for (joint, a, b) in (0..9 * size).map(|k| (k / 9, k / 3 % 3, k % 3)).filter(|&(j, a, b)| j + a.min(b) >= 2) {
        entries.add_triplet(joint + a - 2, joint + b - 2, stencil[a] * stencil[b]);
    }
    assert_eq!(accepted(&entries.to_csr()), [true; 3]);
}

#[test]
fn conjugate_gradients_see_past_a_penalty() {
    for penalty in [1e8, 1e16, 1e30] {
        let mut matrix = plate(12, 0, |_, _| 1.0);
        let mut rhs = vec![0.0; 169];
        for (vertex, value) in (0..13).flat_map(|i| [(i, 1.0), (156 + i, 13.0)]) {
            *matrix.get_mut(vertex, vertex).unwrap() += penalty;
            rhs[vertex] = penalty * value;
        }
        let linear: Vec<f64> = (0..169).map(|vertex| f64::from(1 + vertex / 13)).collect();
        assert_close(&Pcg::default().solve(&matrix, &rhs).unwrap().into_values(), &linear, 1e-10 + 10.0 / penalty);
    }
}

#[test]
fn conjugate_gradients_use_a_good_guess_and_check_their_settings() {
    let matrix = plate(12, 13, |_, _| 1.0);
    let x = (0..156).map(|i| f64::from(i).sin()).collect::<Vec<_>>();
    let rhs = times(&matrix, &x);
    let iterations = [0.0, 1e-9, 1e12].map(|error| {
        let guess: Vec<f64> = x.iter().map(|value| value + error).collect();
        let solution = Pcg::default().solve_from(&matrix, &rhs, &guess).unwrap();
        assert_close(&solution.clone().into_values(), &x, 1e-10);
        solution.iterations()
    });
    assert!(iterations[0] == 0 && 0 < iterations[1] && iterations[1] < iterations[2], "{iterations:?}");
    assert_eq!(Pcg::default().solve_from(&matrix, &rhs, &[f64::NAN; 156]), Err(Error::GuessNotFinite { row: 0 }));
    assert_eq!(Pcg::default().solve_from(&matrix, &rhs, &[]), Err(Error::Length { size: 156, found: 0 }));
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert!(matches!(Pcg::default().with_tolerance(tolerance).solve(&matrix, &rhs), Err(Error::Tolerance { .. })));
    }
}

#[test]
fn levinson_works_at_both_ends_of_the_range() {
    for size in [3, 300] {
        let row: Vec<f64> = (0..size).map(|m| if m < 20 { 0.5f64.powi(m) } else { 0.0 }).collect();
        let expected = Cholesky::new(row.len(), |i, j| row[i - j]).unwrap().solve(&vec![1.0; row.len()]).unwrap();
        let solve = |unit: f64, load: f64| {
            Levinson::new(&row.iter().map(|entry| entry * unit).collect::<Vec<_>>())?.solve(&vec![load; row.len()])
        };
        for (unit, load) in [(1.7e308, 1.7e308), (1.0, 1e308), (1e308, 1e10), (1e-300, 1e-300), (1e-300, 1e8)] {
            let found: Vec<f64> = solve(unit, load).unwrap().iter().map(|x| x / (load / unit)).collect();
            assert_close(&found, &expected, 1e-13);
        }
        assert_eq!(solve(1.0, 0.0).unwrap(), vec![0.0; row.len()]);
        assert_eq!(solve(1e-300, 1e300), Err(Error::Overflow { row: 0 }));
    }
}

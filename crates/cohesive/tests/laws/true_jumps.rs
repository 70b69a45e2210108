//! Continuous time, and the method with no mesh.

use std::f64::consts::PI;

use cohesive::{Material, Method, Problem, Specimen};

use crate::*;

fn true_jumps(cells: usize, beta: f64) -> Vec<Jump> {
    jumps(&history(&paper(cells, beta), steps(1.5, 1).continuous()))
}

/// The slope of the least-squares line through the logarithms.
fn fitted_order(points: &[(f64, f64)]) -> f64 {
    let mean = |read: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|p| read(p.0.ln(), p.1.ln())).sum::<f64>() / points.len() as f64
    };
    (mean(&|x, y| x * y) - mean(&|x, _| x) * mean(&|_, y| y)) / (mean(&|x, _| x * x) - mean(&|x, _| x).powi(2))
}

#[test]
fn finite_elements_converge_to_the_exact_jumps() {
    let exact = true_jumps(0, 20.0);
    let mut first = Vec::new();
    let mut later = Vec::new();
    for cells in [160, 240, 320, 480, 640, 960, 1280, 1920, 2560, 3840, 5120] {
        let found = true_jumps(cells, 20.0);
        let h = 2.0 / cells as f64;
        assert_eq!(found.len(), exact.len());
        let errors: Vec<f64> = found.iter().zip(&exact).map(|(a, b)| (a.time() - b.time()).abs()).collect();
        first.push((h, errors[0]));
        later.push((h, errors[1..].iter().sum()));
    }
    let first = fitted_order(&first);
    let later = fitted_order(&later);
    assert!((first - 2.0).abs() < 0.3 && (later - 1.0).abs() < 0.3, "{first} {later}");
}

#[test]
fn the_sampling_does_not_change_the_jumps() {
    for cells in [0, 640] {
        let sparse = true_jumps(cells, 40.0);
        let dense = jumps(&history(&paper(cells, 40.0), steps(1.5, 777).continuous()));
        assert_eq!((sparse.len(), dense.len()), (15, 15));
        assert!(
            sparse
                .iter()
                .zip(&dense)
                .all(|(a, b)| (a.time() - b.time()).abs() < if cells == 0 { 1e-8 } else { 1.5e-9 })
        );
    }
}

#[test]
fn small_time_steps_approach_continuous_time() {
    let found = true_jumps(320, 20.0);
    let stepped = jumps(&history(&paper(320, 20.0), steps(1.5, 30_000)));
    assert_eq!(found.len(), stepped.len());
    assert!(
        found
            .iter()
            .zip(&stepped)
            .all(|(a, b)| (a.time() - b.time()).abs() < 1e-4 && a.after().tip() == b.after().tip())
    );
}

#[test]
fn after_a_jump_the_opening_and_a_small_zone_obey_their_laws() {
    let exact = true_jumps(0, 160.0);
    assert_eq!(exact.len(), 66);
    for after in exact.iter().map(Jump::after).filter(|after| after.tip() < 1.9) {
        assert!((160.0 * after.opening() / 0.5 - 1.0).abs() < 1e-7);
        assert!(((after.front() - after.tip()) / (PI * 100.0 * 0.5 / (4.0 * 160.0 * 160.0)) - 1.0).abs() < 3e-3);
    }
    let error = |cells| {
        true_jumps(cells, 20.0)[..5].iter().map(|jump| (40.0 * jump.after().opening() - 1.0).abs()).fold(0.0, f64::max)
    };
    assert!(error(320) < 0.06 && error(5120) < 0.06 / 16.0);
}

/// The threshold is `β²b = αγ`, here `β = 10`.
#[test]
fn a_ligament_below_the_threshold_yields_and_never_cracks() {
    for cells in [0, 640] {
        let [soft, hard] = [9.9, 10.5].map(|beta| history(&paper(cells, beta), steps(5.0, 1).continuous()));
        assert_eq!((soft[1].tip(), soft[1].front()), (soft[0].tip(), 2.0));
        assert_eq!(hard[1].tip(), 2.0);
    }
}

#[test]
fn the_energies_balance_across_jumps_and_over_the_run() {
    for cells in [0, 640] {
        let states = history(&paper(cells, 20.0), steps(2.5, 2500).continuous());
        assert!(imbalance(&states) < 5e-6, "{}", imbalance(&states));
        let total = |s: &cohesive::State| s.elastic() + s.plastic() + s.fracture();
        assert!(jumps(&states).iter().all(|jump| (total(jump.before()) - total(jump.after())).abs() < 1e-9));
    }
}

#[test]
fn a_step_in_the_load_is_one_ordinary_step() {
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let problem =
        Problem::new(
            paper(640, 20.0).specimen().clone(),
            material,
            |x, t| if t > 0.3 { 0.08 * (2.0 - x) } else { 0.0 },
        )
        .unwrap();
    let stepped = history(&problem, steps(1.0, 2));
    for (method, tolerance) in [(Method::Front, 1e-10), (Method::Exact, 2e-2)] {
        let states = history(&problem.clone().with_method(method), steps(1.0, 2).continuous());
        assert_same(&states, &stepped, tolerance, "a step");
        assert!((jumps(&states)[0].time() - 0.3).abs() < 1e-10);
    }
}

/// Among these the whole ligament yields, the crack never moves, starts at the edge, or strikes at `t = 0`.
#[test]
fn exact_agrees_with_a_fine_grid_on_other_rectangles_and_loads() {
    type Load = fn(f64, f64) -> f64;
    let cases: [([f64; 2], f64, f64, Load); 7] = [
        ([2.0, 0.5], 0.1, 8.0, paper_load),
        ([2.0, 0.5], 0.1, 13.0, paper_load),
        ([2.0, 0.5], 0.0, 20.0, paper_load),
        ([1.0, 2.0], 0.25, 12.0, |x, t| 0.2 * t * (1.0 - x / 2.0)),
        ([2.0, 0.125], 0.5, 30.0, |x, t| 0.03 * t * (-x * x).exp()),
        ([2.0, 0.5], 0.5, 20.0, |_, t| 0.04 * t),
        ([2.0, 0.5], 0.1, 25.0, |x, t| paper_load(x, t / 2.0 + 0.6)),
    ];
    for (index, ([length, height], crack, beta, load)) in cases.into_iter().enumerate() {
        let specimen = Specimen::rectangle(length, height, [5120, (5120.0 * height / length) as usize]).unwrap();
        let problem =
            Problem::new(specimen.with_crack(crack).unwrap(), Material::uniform(100.0, beta, 0.5).unwrap(), load)
                .unwrap();
        let [mut exact, mut grid] =
            [Method::Exact, Method::Front].map(|m| problem.clone().with_method(m).evolve(steps(2.5, 7).continuous()));
        let mut a = Vec::new();
        let mut b = Vec::new();
        while let (Some(p), Some(q)) = (exact.next(), grid.next()) {
            a.push(p.unwrap());
            b.push(q.unwrap());
            let p = exact.trace().unwrap();
            let q = grid.trace().unwrap();
            assert!(p.u().iter().zip(q.u()).all(|(u, v)| (u - v).abs() <= 5e-3 * p.w()[0]), "case {index}");
        }
        assert_eq!(jumps(&a).len(), jumps(&b).len(), "case {index}");
        assert_same(&a, &b, 8e-3, &format!("case {index}"));
        assert!(exact.error_estimate().unwrap().unwrap() < 1e-6, "case {index}");
        assert_eq!(grid.error_estimate(), Ok(None));
    }
}

/// The strips are 40 half heights long. In the first the crack jumps along. In the second the zone is long, and then takes
/// the whole ligament.
#[test]
fn exact_agrees_with_a_fine_grid_on_a_slender_strip() {
    for (beta, size, end, least_jumps) in [(50.0, 0.04, 1.2, 5), (10.0, 0.03, 1.0, 0)] {
        let specimen = Specimen::rectangle(2.0, 0.05, [10_240, 256]).unwrap().with_crack(0.1).unwrap();
        let load = move |x: f64, t: f64| size * t / (1.0 + x * x);
        let problem = Problem::new(specimen, Material::uniform(100.0, beta, 0.5).unwrap(), load).unwrap();
        let [exact, grid] = [Method::Exact, Method::Front]
            .map(|method| history(&problem.clone().with_method(method), steps(end, 4).continuous()));
        assert_eq!(jumps(&exact).len(), jumps(&grid).len());
        assert!(jumps(&exact).len() >= least_jumps && (least_jumps > 0 || exact[4].front() == 2.0));
        assert_same(&exact, &grid, 8e-3, &format!("beta = {beta}"));
    }
}

/// Far above the crack the body only adds a spring in series, whose stiffness falls with the height.
#[test]
fn exact_agrees_with_a_fine_grid_on_a_tall_body() {
    let specimen = Specimen::rectangle(1.0, 20.0, [2560, 51_200]).unwrap().with_crack(0.25).unwrap();
    let problem = Problem::new(specimen, Material::uniform(100.0, 20.0, 0.5).unwrap(), |_, t| t).unwrap();
    let [exact, grid] = [Method::Exact, Method::Front]
        .map(|method| history(&problem.clone().with_method(method), steps(0.5, 10).continuous()));
    assert!(exact[1].front() > exact[1].tip() && exact[10].tip() == 1.0);
    assert_same(&exact, &grid, 8e-3, "a tall body");
}

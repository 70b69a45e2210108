//! Under the paper's hypotheses, in time steps.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use cohesive::{Error, Evolution, Interpolation, LinearSolver, Load, Material, Method, Problem, Specimen, State};

use crate::*;

/// A problem within the hypotheses on near-square cells, in units of length, displacement and stress.
fn random_problem(seed: u64, most_cells: usize, [length, shift, stress]: [f64; 3]) -> Problem {
    let random = &mut fastrand::Rng::with_seed(seed);
    let cells = [random.usize(1..=most_cells), random.usize(1..=most_cells / 4)];
    let height = cells[1] as f64 / cells[0] as f64 * between(random, 0.72, 1.4);
    let specimen = Specimen::rectangle(length, length * height, cells).unwrap();
    let specimen = specimen.clone().with_crack(specimen.path()[random.usize(..=cells[0] / 2)]).unwrap();
    let beta = between(random, 0.5, 3.0).exp2();
    let gamma = between(random, -6.0, 0.0).exp2();
    let wave = random.f64();
    let material = Material::uniform(stress * length / shift, stress * beta, 1.0).unwrap();
    let material =
        material.with_gamma(move |x| stress * shift * height * 8.0 * gamma * (1.2 + wave * (9.0 * x / length).sin()));
    let size = between(random, 1.0, 6.0) * height;
    let slope = between(random, 1.0, 20.0);
    let start = random.f64() / 2.0;
    let load = Load::new(move |x, t| shift * size * (start + t) * (0.5 - (slope * (x / length - t)).atan() / PI));
    let interpolation = if random.u8(..4) == 0 { Interpolation::ScottZhang } else { Interpolation::Nodal };
    Problem::from_load(specimen, material, load.with_interpolation(interpolation)).unwrap()
}

#[test]
fn literal_front_and_general_agree_on_random_problems() {
    let mut still = 0;
    let mut through = 0;
    let mut yielded = 0;
    let mut unyielded = 0;
    for seed in 0..60 {
        let problem = random_problem(seed, 16, [1.0; 3]);
        let run =
            |method, linear| history(&problem.clone().with_method(method).with_linear_solver(linear), steps(1.0, 8));
        let front = run(Method::Front, LinearSolver::Ldl);
        assert_same(&run(Method::Literal, LinearSolver::Pcg), &front, 1e-9, &format!("pcg, seed {seed}"));
        #[cfg(feature = "ldl")]
        assert_same(&run(Method::Literal, LinearSolver::Ldl), &front, 1e-10, &format!("ldl, seed {seed}"));
        assert_same(&run(Method::General, LinearSolver::Ldl), &front, 1e-10, &format!("general, seed {seed}"));
        assert!(front.windows(2).all(|pair| pair[0].tip() <= pair[1].tip() && pair[0].front() <= pair[1].front()));
        still += usize::from(front[8].tip() == front[0].tip());
        through += usize::from(front[8].tip() == 1.0);
        yielded += usize::from(front.iter().any(|state| state.tip() < 0.9 && state.front() == 1.0));
        unyielded += usize::from(front[1..].iter().any(|state| state.tip() < 1.0 && state.front() == state.tip()));
    }
    assert!(
        [still, through, yielded, unyielded].iter().all(|&count| count >= 3),
        "{still} {through} {yielded} {unyielded}"
    );
}

#[test]
fn the_band_agrees_with_the_dense_factor_on_finer_grids() {
    for seed in 0..12 {
        let problem = random_problem(seed, 400, [1.0; 3]);
        let [mut front, mut general] =
            [Method::Front, Method::General].map(|m| problem.clone().with_method(m).evolve(steps(1.0, 30)));
        while let (Some(a), Some(b)) = (front.next(), general.next()) {
            assert_same(&[a.unwrap()], &[b.unwrap()], 1e-8, &format!("seed {seed}"));
            let a = front.trace().unwrap();
            let b = general.trace().unwrap();
            assert!(a.u().iter().zip(b.u()).all(|(u, v)| (u - v).abs() <= 1e-10 * a.w()[0]), "seed {seed}");
        }
    }
}

#[test]
fn a_change_of_units_changes_nothing() {
    for (seed, units @ [length, shift, stress]) in
        (0..20).zip([[1e-6, 1e-12, 1e12], [1e12, 1e3, 1e-12]].into_iter().cycle())
    {
        let energy = 1.0 / (stress * shift * length);
        let factors = [1.0 / length, 1.0 / length, 1.0 / shift, energy, energy, energy, energy, energy * shift];
        for method in [Method::Front, Method::General] {
            let run = |units| history(&random_problem(seed, 40, units).with_method(method), steps(1.0, 10));
            assert_scaled(&run([1.0; 3]), &run(units), factors, 1e-9, &format!("{method}, seed {seed}"));
        }
    }
}

#[test]
fn no_tip_has_a_lower_energy_than_the_chosen_one() {
    let mut evolution = paper(320, 40.0).evolve(steps(2.5, 100));
    evolution.next();
    while let Some(state) = evolution.next() {
        let landscape = evolution.landscape(320).unwrap();
        let tip = state.unwrap().tip();
        assert_eq!(landscape.len(), ((2.0 - landscape[0][0]) * 160.0).round() as usize + 1);
        assert_eq!(landscape.iter().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap()[0], tip);
    }
}

#[test]
fn the_energy_balance_improves_with_the_time_step() {
    let [coarse, fine] = [250, 4000].map(|count| imbalance(&history(&paper(320, 20.0), steps(2.5, count))));
    assert!(fine < coarse / 8.0 && fine < 2e-3, "{coarse} {fine}");
}

#[test]
fn a_brittle_crack_has_no_zone_and_every_method_agrees() {
    let run = |method| {
        history(&paper(40, f64::INFINITY).with_method(method).with_linear_solver(LinearSolver::Pcg), steps(2.5, 20))
    };
    let front = run(Method::Auto);
    assert!(front.iter().all(|state| state.front() == state.tip() && state.plastic() == 0.0) && front[20].tip() == 2.0);
    assert_same(&front, &history(&paper(40, 1e9), steps(2.5, 20)), 1e-12, "a large beta");
    assert_same(&front, &run(Method::General), 1e-10, "general");
    assert_same(&front, &run(Method::Literal), 1e-9, "literal");
}

#[test]
fn the_field_from_the_modes_solves_the_auxiliary_problem() {
    for cells in [[40, 10], [40, 2], [20, 30]] {
        let specimen = Specimen::rectangle(2.0, 0.5, cells).unwrap().with_crack(0.1).unwrap();
        let problem = Problem::new(specimen, Material::uniform(100.0, 20.0, 0.5).unwrap(), paper_load).unwrap();
        let problem = problem.with_method(Method::Front).with_linear_solver(LinearSolver::Pcg);
        let mut evolution = problem.evolve(steps(0.8, 8));
        let state = evolution.by_ref().last().unwrap().unwrap();
        let trace = evolution.trace().unwrap();
        let direct = problem.auxiliary(0.8, state.tip(), Some(state.front())).unwrap();
        let field = evolution.field(&trace, [100, 100]).unwrap();
        assert!(!field.is_sampled() && field.u().iter().zip(direct.u()).all(|(a, b)| (a - b).abs() < 1e-11));
        let half = evolution.field(&trace, cells.map(|count| count / 2)).unwrap();
        let at = |i: usize| direct.u()[2 * (i / (cells[0] / 2 + 1)) * (cells[0] + 1) + 2 * (i % (cells[0] / 2 + 1))];
        assert!(half.is_sampled() && half.u().iter().enumerate().all(|(i, u)| (u - at(i)).abs() < 1e-11));
        // The stress along the top, summed, is the reaction there.
        let top: f64 =
            field.stress().unwrap().iter().rev().take(cells[0]).map(|stress| stress[1] * 2.0 / cells[0] as f64).sum();
        assert!((2.0 * top - state.force()).abs() < 1e-8);
    }
}

#[test]
fn results_do_not_depend_on_threads_or_on_company() {
    let specimen = Specimen::rectangle(2.0, 0.5, [640, 160]).unwrap().with_crack(0.1).unwrap();
    let load = Load::new(paper_load);
    let problems = [20.0, 80.0].map(|beta| {
        Problem::from_load(specimen.clone(), Material::uniform(100.0, beta, 0.5).unwrap(), load.clone()).unwrap()
    });
    let mut together = [Vec::new(), Vec::new()];
    let observed = problems.iter().zip(&mut together).map(|(problem, states)| {
        (problem.evolve(steps(2.5, 203)), |_: &mut Evolution, state: Result<State, Error>| {
            states.push(state.unwrap());
            ControlFlow::Continue(())
        })
    });
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let mut runs: Vec<_> = observed.collect();
    pool(3).install(|| cohesive::evolve_together(&mut runs));
    drop(runs);
    assert_eq!(together, [20.0, 80.0].map(|beta| pool(1).install(|| history(&paper(640, beta), steps(2.5, 203)))));
}

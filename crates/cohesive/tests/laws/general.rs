//! Any load, material and mesh.

use cohesive::{LinearSolver, Material, Method, Problem, Specimen};
use mesh::{Cell, Grid, Mesh};

use crate::brute_force::Dense;
use crate::*;

/// A grid on `(0, 1) × (0, height)` with its inner vertices moved and some of its cells cut in two.
fn distorted(random: &mut fastrand::Rng, [nx, ny]: [usize; 2], height: f64, unit: f64) -> Mesh {
    let grid = Grid::new(1.0, height, [nx, ny]).unwrap().to_mesh().unwrap();
    let mut shift = |value: f64, end: f64, cells: usize| {
        unit * if value > 0.0 && value < end {
            value + between(random, -0.22, 0.22) * end / cells as f64
        } else {
            value
        }
    };
    let vertices = grid.vertices().iter().map(|&[x, y]| [shift(x, 1.0, nx), shift(y, height, ny)]).collect();
    let split = |cell: &Cell| match *cell {
        Cell::Quadrilateral([a, b, c, d]) if random.u8(..4) == 0 => {
            vec![Cell::Triangle([a, b, c]), Cell::Triangle([a, c, d])]
        }
        other => vec![other],
    };
    Mesh::new(vertices, grid.cells().iter().flat_map(split).collect()).unwrap()
}

/// Everything that varies, from one seed. `unit` scales the lengths, and the stresses inversely.
#[derive(Clone, Copy)]
struct Trial {
    numbers: [f64; 8],
    height: f64,
}

impl Trial {
    fn new(seed: u64, unit: f64) -> (Self, Mesh, usize, Problem) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let cells = [random.usize(2..14), random.usize(1..5)];
        let trial = Self { numbers: [(); 8].map(|()| random.f64()), height: between(random, -4.0, 1.0).exp2() };
        let mesh = distorted(random, cells, trial.height, unit);
        let specimen = Specimen::from_mesh(mesh.clone(), None).unwrap();
        let specimen = specimen.clone().with_crack(specimen.path()[random.usize(..=cells[0] / 2)]).unwrap();
        let material =
            Material::uniform(1.0, 1.0, 1.0).unwrap().with_alpha(move |x, y| trial.alpha(x / unit, y / unit));
        let material =
            material.with_beta(move |x| trial.beta(x / unit) / unit).with_gamma(move |x| trial.gamma(x / unit) / unit);
        (trial, mesh, cells[0], Problem::new(specimen, material, move |x, t| trial.load(x / unit, t)).unwrap())
    }

    fn alpha(self, x: f64, y: f64) -> f64 {
        self.height * (2.0 * self.numbers[0] * (7.0 * x + 5.0 * y / self.height).sin()).exp()
    }

    fn beta(self, x: f64) -> f64 {
        if self.numbers[1] > 0.85 && x > 0.7 { f64::INFINITY } else { 0.2 + self.numbers[1] + 0.15 * (11.0 * x).sin() }
    }

    fn gamma(self, x: f64) -> f64 {
        (0.1 + 2.0 * self.numbers[2]) * (1.1 + (13.0 * x).cos())
    }

    fn load(self, x: f64, t: f64) -> f64 {
        let [.., a, b, c, d, e] = self.numbers;
        (0.3 + 2.0 * t) * ((15.0 * a * t + 6.0 * b).sin() * (1.0 - c * x) + d * (9.0 * e * x - 5.0 * t).cos())
    }
}

#[test]
fn every_step_is_optimal_and_no_tip_is_better() {
    let mut moves = 0;
    let mut reversals = 0;
    for seed in 0..80 {
        let (trial, mesh, n, problem) = Trial::new(seed, 1.0);
        let x = problem.specimen().path();
        let count = mesh.vertices().len();
        let loaded: Vec<usize> = (count - n - 1..count).collect();
        let dense = Dense::new(&mesh, &(0..=n).collect::<Vec<_>>(), &loaded, |x, y| trial.alpha(x, y));
        let half = |property: fn(Trial, f64) -> f64, e: usize| {
            property(trial, x[e].midpoint(x[e + 1])) * (x[e + 1] - x[e]) / 2.0
        };
        let force = |tip: usize| -> Vec<f64> {
            (0..=n).map(|j| (j.max(tip + 1) - 1..(j + 1).min(n)).map(|edge| half(Trial::beta, edge)).sum()).collect()
        };
        let mut evolution = problem.evolve(steps(1.0, 10));
        let mut before = evolution.next().unwrap().unwrap();
        let mut z = vec![0.0; n + 1];
        while let Some(state) = evolution.next() {
            let state = state.unwrap();
            let u = evolution.trace().unwrap().u().to_vec();
            let w: Vec<f64> = loaded.iter().map(|&v| trial.load(mesh.vertices()[v][0], state.time())).collect();
            let [from, to] = [&before, &state].map(|state| x.iter().position(|&x| x == state.tip()).unwrap());
            for (j, limit) in force(to).into_iter().enumerate() {
                let traction = dense.traction(j, &u, &w);
                let slip = u[j] - z[j];
                assert!(traction.abs() <= limit + 1e-9, "seed {seed}");
                assert!(slip.abs() < 1e-10 || (traction - limit * slip.signum()).abs() < 1e-9, "seed {seed}");
                assert!(slip == 0.0 || x[j] < state.front() || state.front() == x[n], "seed {seed}");
                reversals += usize::from(j >= to && slip * z[j] < -1e-6);
            }
            let energy = |tip: usize| {
                dense.potential(&force(tip), &z, &w) + (from..tip).map(|e| half(Trial::gamma, e)).sum::<f64>()
            };
            let least = (from..=n).map(energy).fold(f64::INFINITY, f64::min);
            let reached =
                (state.elastic() + state.plastic() - before.plastic() + state.fracture() - before.fracture()) / 2.0;
            assert!((reached - least).abs() < 1e-9 * (1.0 + least), "seed {seed}: {reached} and {least}");
            assert!((state.elastic() / 2.0 - dense.elastic(&u, &w)).abs() < 1e-10 * (1.0 + least), "seed {seed}");
            moves += state.jumps().len();
            (before, z) = (state, u);
        }
    }
    assert!(moves > 40 && reversals > 200, "{moves} {reversals}");
}

/// Slip in several long stretches takes other paths through the solver than the few vertices above do.
#[test]
fn slip_in_many_stretches_is_optimal_too() {
    let load = |x: f64, t: f64| 0.03 * (9.0 * t).sin() * (11.0 * x).sin() * (0.2 + x);
    let grid = Grid::new(2.0, 0.05, [200, 2]).unwrap();
    let n = 200;
    let dense =
        Dense::new(&grid.to_mesh().unwrap(), &(0..=n).collect::<Vec<_>>(), &(402..603).collect::<Vec<_>>(), |_, _| {
            100.0
        });
    let problem = Problem::new(
        Specimen::rectangle(2.0, 0.05, [n, 2]).unwrap(),
        Material::uniform(100.0, 8.0, 1e3).unwrap(),
        load,
    );
    let mut evolution = problem.unwrap().evolve(steps(1.0, 25));
    let mut z = vec![0.0; n + 1];
    while let Some(state) = evolution.next() {
        let trace = evolution.trace().unwrap();
        assert_eq!(state.unwrap().tip(), 0.0);
        for (j, slip) in trace.u().iter().zip(&z).map(|(u, z)| u - z).enumerate() {
            let traction = dense.traction(j, trace.u(), trace.w()) / if j % n == 0 { 0.04 } else { 0.08 };
            assert!(traction.abs() <= 1.0 + 1e-9 && (slip == 0.0 || (traction - slip.signum()).abs() < 1e-9));
        }
        z = trace.u().to_vec();
    }
    assert!(z.iter().filter(|&&u| u != 0.0).count() > 100);
}

#[test]
fn units_that_differ_by_twelve_orders_change_nothing() {
    for (seed, unit) in (0..40).zip([1e-12, 1e12].into_iter().cycle()) {
        let run = |unit| history(&Trial::new(seed, unit).3, steps(1.0, 10));
        let factors = [1.0 / unit, 1.0 / unit, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0];
        assert_scaled(&run(1.0), &run(unit), factors, 1e-9, &format!("seed {seed}"));
    }
}

#[test]
fn the_negative_load_gives_the_same_crack() {
    let upward = paper(160, 20.0);
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let downward = Problem::new(upward.specimen().clone(), material, |x, t| -paper_load(x, t)).unwrap();
    let [a, b] = [&upward, &downward].map(|problem| history(problem, steps(2.5, 50)));
    assert_scaled(&a, &b, [1.0, 1.0, -1.0, 1.0, 1.0, 1.0, 1.0, -1.0], 1e-10, "negative");
}

#[test]
fn auto_hands_over_where_the_load_turns_back() {
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let problem =
        Problem::new(paper(80, 20.0).specimen().clone(), material, |x, t| paper_load(x, t) * (2.0 * t).sin()).unwrap();
    let mut evolution = problem.evolve(steps(2.5, 50));
    let mut states: Vec<_> = evolution.by_ref().take(10).map(Result::unwrap).collect();
    assert_eq!(evolution.plan().unwrap().method(), Method::Front);
    while let Some(state) = evolution.next() {
        states.push(state.unwrap());
        evolution.landscape(20).unwrap();
    }
    let plan = evolution.plan().unwrap();
    assert!(plan.method() == Method::General && plan.reason().contains("decreases in time"), "{plan:?}");
    assert_eq!(&problem.plan(steps(2.5, 50)).unwrap(), plan);
    assert_eq!(states, history(&problem, steps(2.5, 50)), "pictures must not change the results");
    assert_same(&states, &history(&problem.with_method(Method::General), steps(2.5, 50)), 1e-10, "hand-over");
}

#[test]
fn the_papers_search_runs_on_any_mesh_with_a_warning() {
    let mesh = distorted(&mut fastrand::Rng::with_seed(1), [24, 6], 0.25, 2.0);
    let specimen = Specimen::from_mesh(mesh, None).unwrap();
    let specimen = specimen.clone().with_crack(specimen.path()[2]).unwrap();
    let problem = Problem::new(specimen, Material::uniform(100.0, 20.0, 0.5).unwrap(), paper_load).unwrap();
    let [front, literal] =
        [Method::Front, Method::Literal].map(|m| problem.clone().with_method(m).with_linear_solver(LinearSolver::Pcg));
    assert!(front.plan(steps(2.5, 20)).unwrap().warning().unwrap().contains("need not find the minimiser"));
    assert_same(&history(&front, steps(2.5, 20)), &history(&literal, steps(2.5, 20)), 1e-9, "on a mesh");

    let mut evolution = front.evolve(steps(0.5, 5));
    let state = evolution.by_ref().last().unwrap().unwrap();
    let field = evolution.field(&evolution.trace().unwrap(), [1, 1]).unwrap();
    let direct = literal.auxiliary(0.5, state.tip(), Some(state.front())).unwrap();
    assert!(field.u().iter().zip(direct.u()).all(|(a, b)| (a - b).abs() < 1e-11));
}

/// A long grid is solved by transforms, and the same cells as a mesh by a dense factor.
#[test]
fn both_representations_of_a_grid_give_one_history() {
    let loads: [fn(f64, f64) -> f64; 2] =
        [|x, t| 0.04 * t * (7.0 * t).sin() * (1.0 - x / 2.0), |x, t| 0.05 * t * (-10.0 * (x - 1.0).powi(2)).exp()];
    for (load, cells) in loads.into_iter().zip([[1024, 12], [1010, 12]]) {
        let mesh = Grid::new(2.0, 0.1, cells).unwrap().to_mesh().unwrap();
        let [by_transforms, by_factor] =
            [Specimen::rectangle(2.0, 0.1, cells), Specimen::from_mesh(mesh, None)].map(|body| {
                let body = body.unwrap();
                let specimen = body.clone().with_crack(body.path()[50]).unwrap();
                history(
                    &Problem::new(specimen, Material::uniform(100.0, 25.0, 0.1).unwrap(), load).unwrap(),
                    steps(1.5, 40),
                )
            });
        assert!(!jumps(&by_factor).is_empty());
        assert_same(&by_transforms, &by_factor, 1e-9, &format!("{cells:?}"));
    }
}

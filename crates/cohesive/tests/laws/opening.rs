//! Mode I: contact, the wake, and pins.

use cohesive::{Direction, Load, Material, Plane, Problem, Specimen};
use mesh::{Grid, Shape};

use crate::brute_force::Dense;
use crate::*;

#[test]
fn no_tip_is_better_when_the_faces_meet_and_are_crushed() {
    let mut moves = 0;
    let mut contacts = 0;
    let mut crushings = 0;
    for seed in 0..24 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let n = random.usize(5..12);
        let rows = random.usize(1..4);
        let height = between(random, 0.2, 0.6);
        let plane = [Plane::Stress, Plane::Strain][random.usize(..2)];
        let poisson = between(random, -0.2, 0.4);
        let [beta, crush, gamma, wave] = [0.5, 0.3, 0.3, 2.0].map(|least| between(random, least, 4.0 * least));
        let crush = if seed % 4 == 0 { f64::INFINITY } else { crush };
        let load = move |x: f64, t: f64| 2.0 * t * (0.3 + (9.0 * t).sin()) * (1.1 - x + 0.3 * (wave * x).sin());

        let specimen = Specimen::rectangle(1.0, height, [n, rows]).unwrap();
        let x = specimen.path().to_vec();
        let h = 1.0 / n as f64;
        let material = Material::isotropic(plane, 1.0, poisson, beta, gamma).unwrap();
        let problem =
            Problem::new(specimen.with_crack(x[1]).unwrap(), material.with_beta_compression(move |_| crush), load);

        let mesh = Grid::new(1.0, height, [n, rows]).unwrap().to_mesh().unwrap();
        let mut stiffness = fem::elastic_stiffness(&mesh, plane, |_| [1.0, poisson]).to_dense();
        // A spring along x at one vertex takes no force.
        stiffness[[0, 0]] += 1.0;
        let along_y = |row: usize| (0..=n).map(|j| 2 * (row * (n + 1) + j) + 1).collect::<Vec<_>>();
        let dense = Dense::condensing(stiffness, &along_y(0), &along_y(rows));
        let lumped = |stress: f64, from: usize| -> Vec<f64> {
            (0..=n).map(|j| (j.max(from + 1) - 1..(j + 1).min(n)).map(|_| stress * h / 2.0).sum()).collect()
        };

        let states = history(&problem.unwrap(), steps(1.0, 12));
        let mut stretch = vec![0.0; n + 1];
        for [before, state] in states.array_windows() {
            let w: Vec<f64> = x.iter().map(|&x| load(x, state.time())).collect();
            let [from, to] = [before, state].map(|state| x.iter().position(|&x| x == state.tip()).unwrap());
            let minimum = |tip: usize| dense.minimum([&lumped(beta, tip), &lumped(crush, 0)], &stretch, &w);
            let energy = |tip: usize| minimum(tip).0 + gamma / 2.0 * (x[tip] - x[from]);
            let least = (from..=n).map(energy).fold(f64::INFINITY, f64::min);
            let spent = state.plastic() - before.plastic() + state.fracture() - before.fracture();
            assert!(((state.elastic() + spent) / 2.0 - least).abs() < 1e-8 * (1.0 + least), "seed {seed}");

            let u = minimum(to).1;
            let up = lumped(beta, to);
            let pressing: f64 = (0..to).map(|j| -dense.traction(j, &u, &w).min(0.0)).sum();
            assert!((state.contact().unwrap() - pressing).abs() < 1e-7, "seed {seed}");
            assert!((state.mouth().unwrap() - 2.0 * u[0]).abs() < 1e-7, "seed {seed}");
            (moves, contacts) = (moves + state.jumps().len(), contacts + usize::from(pressing > 1e-3));
            crushings += usize::from((0..to).any(|j| u[j] < stretch[j] - 1e-6));
            stretch = (0..=n).map(|j| if up[j] > 0.0 { u[j] } else { u[j].min(stretch[j]) }).collect();
        }
    }
    assert!(moves > 15 && contacts > 30 && crushings > 10, "{moves} {contacts} {crushings}");
}

/// A compact specimen of an aluminium alloy, in mm and N.
fn compact(load: Load) -> Problem {
    let mesh = Shape::Compact { width: 50.0 }.mesh(20.0, |_| 0.4).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_thickness(5.0).unwrap();
    let material = Material::isotropic(Plane::Stress, 70e3, 0.33, 500.0, 12.0).unwrap();
    Problem::from_load(specimen.with_crack(20.0).unwrap(), material, load).unwrap()
}

#[test]
fn the_energies_balance_ever_better_and_across_true_jumps() {
    let problem = compact(Load::stroke(|t| t).with_compliance(1e-5));
    let share = |steps: Steps| {
        let states = history(&problem, steps);
        assert!(jumps(&states).len() > 2);
        imbalance(&states) / states[states.len() - 1].work()
    };
    let [coarse, fine, continuous] = [steps(1.0, 50), steps(1.0, 800), steps(1.0, 50).continuous()].map(share);
    assert!(fine < coarse / 4.0 && fine < 1e-3 && continuous < 1e-5, "{coarse} {fine} {continuous}");
}

#[test]
fn true_times_do_not_depend_on_the_samples_though_the_load_turns_back() {
    let problem = compact(Load::stroke(|t| 0.8 * t * (0.6 + 0.4 * (17.0 * t).sin())));
    let [few, many] = [7, 900].map(|count| jumps(&history(&problem, steps(1.0, count).continuous())));
    let stepped = jumps(&history(&problem, steps(1.0, 5000)));
    assert!(few.len() > 1 && few.len() == many.len() && few.len() == stepped.len());
    for ((a, b), c) in few.iter().zip(&many).zip(&stepped) {
        assert!((a.time() - b.time()).abs() < 1e-6 && a.after().tip() == b.after().tip());
        assert!((c.time() - a.time()).abs() < 1e-3, "{} {}", a.time(), c.time());
    }
}

#[test]
fn a_soft_machine_adds_its_stretch_and_lengthens_the_first_jump() {
    let [stiff, soft] = [0.0, 5e-5].map(|c| history(&compact(Load::stroke(|t| t).with_compliance(c)), steps(1.0, 200)));
    let compliance = |states: &[State]| states[1].load() / states[1].force();
    assert!((compliance(&soft) - compliance(&stiff) - 5e-5).abs() < 1e-14);
    assert!(jumps(&soft)[0].after().tip() > jumps(&stiff)[0].after().tip() + 2.0);
}

//! The cohesive crack, against closed forms.

use cohesive::{Corner, Direction, Error, Growth, Load, Material, Plane, Problem, Softening, Specimen, Support};
use mesh::{Grid, Shape};

use crate::*;

const YOUNG: f64 = 30e3;
const STRENGTH: f64 = 3.0;
const ENERGY: f64 = 0.1;

fn concrete(law: Softening) -> Material {
    Material::isotropic(Plane::Stress, YOUNG, 0.2, STRENGTH, ENERGY).unwrap().with_softening(law)
}

/// A bar of unit section in uniform tension. It is too narrow for its crack to open unevenly.
fn bar(length: f64, law: Softening, load: Load) -> Problem {
    let mesh = Grid::new(1.0, length / 2.0, [3, 4]).unwrap().to_mesh().unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_support(Support::X, "left").unwrap();
    Problem::from_load(specimen, concrete(law), load).unwrap().with_growth(Growth::Softening)
}

/// A beam of unit thickness that is notched halfway, with so many cells on its ligament.
fn beam(depth: f64, cells: usize, law: Softening, load: Load) -> Problem {
    let size = |x: f64| depth / 2.0 / cells as f64 + 0.2 * (depth / 2.0 - x).max(0.0);
    let mesh = Shape::Bend { width: depth }.mesh(depth / 2.0, size).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Left).unwrap().with_support(Support::PinX, "roller");
    let specimen = specimen.unwrap().with_crack(depth / 2.0).unwrap();
    Problem::from_load(specimen, concrete(law), load).unwrap().with_growth(Growth::Softening)
}

/// The states up to the end or the failure, and the corners.
fn follow(problem: &Problem, count: usize) -> (Vec<State>, Vec<Corner>) {
    let mut evolution = problem.evolve(steps(1.0, count));
    let states = evolution.by_ref().map_while(Result::ok).collect();
    (states, evolution.corners().to_vec())
}

fn peak(corners: &[Corner]) -> f64 {
    corners.iter().filter(|corner| corner.is_followed()).map(Corner::force).fold(0.0, f64::max)
}

#[test]
fn a_short_bar_follows_its_law() {
    let (states, corners) = follow(&bar(100.0, Softening::linear(), Load::stroke(|t| 0.1 * t)), 23);
    let last_opening = 2.0 * ENERGY / STRENGTH;
    for state in &states {
        // The stroke is the bar's stretch and the opening.
        let softened = STRENGTH * (last_opening - state.load()) / (last_opening - STRENGTH * 100.0 / YOUNG);
        let expected = (YOUNG * state.load() / 100.0).min(softened.max(0.0));
        assert!((state.force() - expected).abs() < 1e-9, "{} {expected}", state.force());
    }
    assert!(states.len() == 24 && jumps(&states).is_empty());
    near(peak(&corners), STRENGTH, 1e-10);
}

#[test]
fn the_traction_in_a_bar_is_its_stress() {
    let mut evolution = bar(100.0, Softening::linear(), Load::stroke(|t| 0.03 * t)).evolve(steps(1.0, 1));
    let force = evolution.by_ref().last().unwrap().unwrap().force();
    evolution.trace().unwrap().traction().unwrap().iter().for_each(|&traction| near(traction, force, 1e-8));
}

#[test]
fn a_long_bar_or_a_soft_machine_snaps_at_the_peak() {
    for (length, compliance) in [(1000.0, 0.0), (100.0, 900.0 / YOUNG)] {
        let load = Load::stroke(|t| 0.25 * t).with_compliance(compliance);
        let (states, corners) = follow(&bar(length, Softening::linear(), load), 7);
        let [jump] = &jumps(&states)[..] else { panic!("{:?}", jumps(&states)) };
        near(jump.time(), STRENGTH * 1000.0 / YOUNG / 0.25, 1e-8);
        assert!(jump.after().force().abs() < 1e-9 && jump.after().tip() == 1.0);
        near(states[7].work(), STRENGTH * STRENGTH * 1000.0 / YOUNG / 2.0, 1e-8);
        let turn = corners.iter().find(|corner| !corner.is_followed()).unwrap();
        near(turn.load(), 2.0 * ENERGY / STRENGTH, 1e-8);
    }
}

#[test]
fn a_damaged_bar_unloads_to_the_origin_and_is_whole_in_compression() {
    let strokes = [0.0, 0.04, 0.02, -0.01, 0.04, 0.05];
    let load = Load::stroke(move |t| strokes[(5.0 * t).round() as usize]);
    let forces: Vec<f64> = follow(&bar(100.0, Softening::linear(), load), 5).0.iter().map(State::force).collect();
    near(forces[2], forces[1] / 2.0, 1e-10);
    near(forces[3], -0.01 * YOUNG / 100.0, 1e-10);
    near(forces[4], forces[1], 1e-10);
    assert!(forces[5] < forces[4]);
}

#[test]
fn the_work_to_full_separation_is_the_fracture_energy_and_the_energies_balance() {
    let fibres = Softening::from_points(&[[0.0, 3.0], [0.01, 1.0], [0.02, 1.5], [0.04, 1.5], [0.07, 0.0]]).unwrap();
    for law in [Softening::bilinear(0.8, 1.0 / 3.0).unwrap(), Softening::exponential(), Softening::hordijk(), fibres] {
        let energy = law.fracture_energy().unwrap_or(ENERGY);
        let (states, _) = follow(&bar(10.0, law.clone(), Load::stroke(|t| 0.3 * t)), 9);
        near(states[9].work(), energy, 1e-9);
        near(states[9].fracture(), energy, 1e-12);

        let (states, _) = follow(&beam(50.0, 20, law, Load::stroke(|t| 0.5 * t * (1.0 + (9.0 * t).sin()))), 40);
        assert!(states.len() == 41 && jumps(&states).is_empty() && states[40].fracture() > 10.0 * energy);
        assert!(imbalance(&states) < 1e-10 * states[40].work(), "{}", imbalance(&states));
    }
}

#[test]
fn a_large_beam_breaks_at_the_toughness() {
    // The zone is 130 long.
    let (states, corners) = follow(&beam(40e3, 1200, Softening::linear(), Load::stroke(|t| 6.0 * t)), 4);
    let intensity = states[1].stress_intensity().unwrap() / states[1].force() * peak(&corners);
    near(intensity, (YOUNG * ENERGY).sqrt(), 0.025);
}

#[test]
fn every_control_meets_the_same_peak_and_a_force_fails_there() {
    let peak_under = |load| peak(&follow(&beam(2000.0, 60, Softening::linear(), load), 7).1);
    let expected = peak_under(Load::stroke(|t| 3.0 * t));
    near(peak_under(Load::cmod(|t| 2.0 * t)), expected, 1e-9);
    near(peak_under(Load::force(|t| 1e3 * t)), expected, 1e-9);
    let last = beam(2000.0, 60, Softening::linear(), Load::force(|t| 1e3 * t)).evolve(steps(1.0, 7)).last();
    let Some(Err(Error::Failed { time })) = last else { panic!("{last:?}") };
    near(1e3 * time, expected, 1e-9);
}

#[test]
fn curved_laws_are_followed_to_a_thousandth_of_the_strength() {
    let hordijk = |x: f64| {
        let y = (x / 5.136).min(1.0);
        (1.0 + 27.0 * y.powi(3)) * (-6.93 * y).exp() - 28.0 * y * (-6.93_f64).exp()
    };
    let curves: [(_, &dyn Fn(f64) -> f64); 2] =
        [(Softening::exponential(), &|x: f64| (-x).exp()), (Softening::hordijk(), &hordijk)];
    for (law, curve) in curves {
        let points = law.points(1.0, 1.0);
        assert!(points.len() < 30 && Softening::from_points(&points).is_ok());
        for [a, b] in points.array_windows() {
            for share in (0..=20).map(|part| f64::from(part) / 20.0) {
                let [opening, traction] = [0, 1].map(|i| a[i] + share * (b[i] - a[i]));
                assert!((traction - curve(opening)).abs() < 1e-3, "{opening} {traction} {}", curve(opening));
            }
        }
    }
}

#[test]
fn laws_and_loads_that_cannot_be_are_refused_with_the_cause() {
    let of_points = |points: &[[f64; 2]]| Softening::from_points(points).unwrap_err().to_string();
    assert!(of_points(&[[0.1, 1.0], [1.0, 0.0]]).contains("opening 0"));
    assert!(of_points(&[[0.0, 1.0], [1.0, 0.5], [1.0, 0.0]]).contains("openings that rise"));
    assert!(of_points(&[[0.0, 1.0], [1.0, 0.5]]).contains("zero traction"));
    assert!(of_points(&[[0.0, 1.0], [1.0, 0.1], [2.0, 0.5], [3.0, 0.0]]).contains("create energy"));
    assert!(of_points(&[[0.0, 0.0]]).contains("no traction") && of_points(&[]).contains("between 1 and"));
    assert!(Softening::bilinear(1.6, 0.3).is_err() && Softening::bilinear(0.5, 0.0).is_err());

    let of_problem = |problem: Problem| problem.plan(steps(1.0, 3)).unwrap_err().to_string();
    assert!(of_problem(bar(1.0, Softening::linear(), Load::cmod(|t| -t))).contains("negative"));
    assert!(
        of_problem(bar(1.0, Softening::linear(), Load::stroke(|t| t)).with_growth(Growth::Work))
            .contains("only growth")
    );
}

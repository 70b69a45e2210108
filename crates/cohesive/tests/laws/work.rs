//! Growth by plastic work: tearing, fatigue, and failure under a force.

use cohesive::{Direction, Error, Growth, Load, Material, Plane, Problem, Specimen, Support};
use mesh::Shape;

use crate::*;

/// A strip of 6 × 2, cracked halfway, with cells of one size from just behind its tip to `fine_until`.
fn strip(material: Material, [size, fine_until]: [f64; 2], w: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Problem {
    let size = |x: f64| size + 0.1 * (2.98 - x).max(x - fine_until).max(0.0);
    let mesh = Shape::Rectangle { length: 6.0, half_height: 1.0 }.mesh(3.0, size).unwrap();
    let specimen = Specimen::from_mesh(mesh, None).unwrap().with_crack(3.0).unwrap();
    Problem::new(specimen, material, move |_, t| w(t)).unwrap().with_growth(Growth::Work)
}

/// From 0 to 1 and back in each unit of time.
fn wave(t: f64) -> f64 {
    (1.0 - (2.0 * PI * t).cos()) / 2.0
}

/// A compact specimen under cycles of force at R = 0.1, each with its own factor on the peak.
fn compact(gamma: f64, factor: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Problem {
    let mesh = Shape::Compact { width: 50.0 }.mesh(20.0, |x| 0.06 + 0.1 * ((x - 21.5).abs() - 2.0).max(0.0)).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_crack(20.0).unwrap();
    let load = Load::force(move |t| 70.0 + 630.0 * wave(t) * factor(t));
    let material = Material::isotropic(Plane::Stress, 70e3, 0.33, 400.0, gamma).unwrap();
    Problem::from_load(specimen, material, load).unwrap().with_growth(Growth::Work)
}

/// The times and the new tips of the advances, up to the end or the failure.
fn advances(problem: &Problem, steps: Steps) -> Vec<[f64; 2]> {
    let moved = problem.evolve(steps).map_while(Result::ok).filter(|state| !state.jumps().is_empty());
    moved.map(|state| [state.time(), state.tip()]).collect()
}

#[test]
fn the_zone_and_the_opening_are_dugdales() {
    let size = |x: f64| 0.005 + 0.1 * ((x - 1.2).abs() - 0.3).max(0.0);
    let mesh = Shape::MiddleTension { width: 40.0 }.mesh(1.0, size).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_support(Support::X, "left").unwrap();
    let material = Material::isotropic(Plane::Stress, 1e5, 0.3, 100.0, 1e9).unwrap();
    // The remote stress is half the yield stress.
    let problem =
        Problem::from_load(specimen.with_second_tip().with_crack(1.0).unwrap(), material, Load::force(|t| 2e3 * t));
    let last = history(&problem.unwrap().with_growth(Growth::Work), steps(1.0, 4)).remove(4);
    let secant = 2_f64.sqrt();
    near(last.front() - last.tip(), secant - 1.0, 0.02);
    near(last.opening(), 8.0 * 100.0 / (PI * 1e5) * secant.ln(), 0.01);
}

#[test]
fn a_long_strip_in_antiplane_shear_has_the_rate_of_rice_and_weertman() {
    let problem = strip(Material::uniform(100.0, 20.0, 4.0).unwrap(), [0.002, 3.75], |t| 0.08 * wave(t));
    let states = history(&problem, steps(280.0, 560));
    let release = 100.0 * 0.08 * 0.08;
    let rate = PI * 100.0 * release * release / (48.0 * 400.0 * (4.0 - release));
    near((states[560].tip() - states[320].tip()) / 120.0, rate, 0.02);
}

#[test]
fn the_wake_keeps_the_faces_shut_as_budiansky_and_hutchinson_found() {
    let material = Material::isotropic(Plane::Stress, 100.0, 0.3, 20.0, 0.25).unwrap();
    let load = |t: f64| 0.04 * if t <= 1340.0 { wave(t / 2.0) } else { (t - 1340.0) / 100.0 };
    let rise = history(&strip(material, [0.0005, 3.19], load), steps(1440.0, 1440)).split_off(1340);
    let shut = rise.iter().filter(|state| state.contact() > rise[0].contact().map(|most| 1e-6 * most));
    // It goes from 0.54 to 0.62 as the tip goes from one vertex to the next.
    near(shut.count() as f64 / 100.0, 0.557, 0.12);
}

#[test]
fn an_overload_retards_the_crack() {
    let cycles_to_23 = |overload: f64| {
        let problem = compact(60.0, move |t| if t.floor() == 300.0 { overload } else { 1.0 });
        advances(&problem, steps(6000.0, 12_000)).into_iter().find(|&[_, tip]| tip > 23.0).unwrap()[0]
    };
    let plain = cycles_to_23(1.0);
    let overloaded = cycles_to_23(1.4);
    assert!(plain > 400.0 && overloaded > 1.1 * plain, "{plain} {overloaded}");
}

#[test]
fn steps_between_the_turning_points_hardly_matter() {
    let problem = compact(60.0, |_| 1.0);
    let cycles_to_23 = |per_cycle: usize| {
        advances(&problem, steps(2000.0, 2000 * per_cycle)).into_iter().find(|&[_, tip]| tip > 23.0).unwrap()[0]
    };
    let counts = [2, 8, 32].map(cycles_to_23);
    counts.into_iter().for_each(|count| assert!((count - counts[2]).abs() < 1.0, "{counts:?}"));
}

#[test]
fn skipping_cycles_changes_no_advance() {
    // Peaks that differ in the ninth digit never repeat, so each of those cycles is solved.
    let [skipped, solved] = [0.0, 1e-8].map(|noise| compact(300.0, move |t| 1.0 + noise * (t.floor().powi(2)).sin()));
    let [a, b] = [&skipped, &solved].map(|problem| history(problem, steps(2000.0, 4000)));
    assert!(jumps(&a).len() > 8 && jumps(&a).iter().map(Jump::time).eq(jumps(&b).iter().map(Jump::time)));
    assert_same(&a, &b, 1e-6, "skipped and solved");
}

#[test]
fn only_the_reversed_zone_slips_when_a_peak_comes_again() {
    // Rice's superposition: the way back is the way there with twice the yield stress, so its zone is a quarter as long.
    let problem = strip(Material::uniform(100.0, 20.0, 1e9).unwrap(), [0.001, 3.2], |t| 0.05 * wave(t));
    let zones: Vec<f64> =
        history(&problem, steps(3.0, 6))[1..].iter().map(|state| state.slipping_until() - state.tip()).collect();
    zones[1..].iter().for_each(|&zone| near(zone, zones[0] / 4.0, 0.1));
}

#[test]
fn edges_that_break_as_the_load_falls_do_not_hide_the_reversed_zone() {
    let problem = strip(Material::uniform(100.0, 20.0, 1.5).unwrap(), [0.002, 3.75], |t| 0.08 * wave(t));
    let states = history(&problem, steps(20.0, 40));
    let valleys: Vec<&State> = states.iter().step_by(2).filter(|state| !state.jumps().is_empty()).collect();
    // A quarter of the zone παG/4β² of the first rise.
    let zone = PI * 100.0 * (100.0 * 0.08 * 0.08) / (16.0 * 400.0);
    assert!(valleys.len() > 10);
    valleys.iter().for_each(|state| near(state.slipping_until() - state.jumps()[0].before().tip(), zone, 0.15));
}

#[test]
fn a_force_past_the_limit_load_has_no_equilibrium() {
    let mesh = Shape::MiddleTension { width: 4.0 }.mesh(0.5, |_| 0.05).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_support(Support::X, "left").unwrap();
    let material = Material::isotropic(Plane::Stress, 1e5, 0.3, 100.0, 1e9).unwrap();
    let problem = Problem::from_load(specimen.with_crack(0.5).unwrap(), material, Load::force(|t| 7.0 * t)).unwrap();
    // The ligament of 1.5 carries 150.
    let last = problem.with_growth(Growth::Work).evolve(steps(40.0, 40)).last().unwrap();
    assert!(matches!(last, Err(Error::Failed { time: 22.0 })), "{last:?}");
}

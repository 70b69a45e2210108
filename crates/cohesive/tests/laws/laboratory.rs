//! What a laboratory reads: the start under load, the work, the gauges and the effective crack.

use cohesive::{Direction, Growth, Load, Material, Plane, Problem, Specimen};
use mesh::Shape;

use crate::*;

/// A compact specimen of an aluminium alloy, in mm and N.
fn compact(gamma: f64, load: Load) -> Problem {
    let mesh = Shape::Compact { width: 50.0 }.mesh(20.0, |x| 0.04 + 0.1 * ((x - 21.0).abs() - 1.5).max(0.0)).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_load_line(0.0).unwrap();
    let material = Material::isotropic(Plane::Stress, 70e3, 0.33, 500.0, gamma).unwrap();
    Problem::from_load(specimen.with_crack(20.0).unwrap(), material, load).unwrap()
}

#[test]
fn a_load_at_the_start_acts_as_one_step_from_the_unloaded_body() {
    for growth in [Growth::Energy, Growth::Work] {
        let preloaded = history(&compact(12.0, Load::stroke(|_| 0.4)).with_growth(growth), steps(1.0, 1)).remove(0);
        let stepped = history(&compact(12.0, Load::stroke(|t| 0.4 * t)).with_growth(growth), steps(1.0, 1)).remove(1);
        assert!(preloaded.tip() > 20.0 && preloaded.tip() == stepped.tip());
        near(preloaded.force(), stepped.force(), 1e-9);
        assert_eq!(preloaded.jumps()[0].before().force(), 0.0);
        assert!(preloaded.work() >= (1.0 - 1e-9) * (preloaded.elastic() + preloaded.plastic() + preloaded.fracture()));
    }
}

#[test]
fn two_steps_a_cycle_give_the_area_of_the_loop() {
    let problem = compact(1e6, Load::force(|t| 500.0 * (PI * t).sin().powi(2))).with_growth(Growth::Work);
    let fine = history(&problem, steps(3.0, 600));
    let area = |[a, b]: &[State; 2]| a.force().midpoint(b.force()) * (b.load() - a.load());
    near(history(&problem, steps(3.0, 6))[6].work(), fine.array_windows().map(area).sum(), 0.01);
}

#[test]
fn an_elastic_specimen_is_its_own_effective_crack_under_any_machine() {
    for load in [Load::stroke(|t| 1e-3 * t), Load::stroke(|t| 1e-3 * t).with_compliance(1e-3), Load::force(|t| t)] {
        let state = history(&compact(12.0, load).with_growth(Growth::Work), steps(1.0, 1)).remove(1);
        near(state.effective_crack().unwrap(), 20.0, 1e-7);
        near(state.effective_stress_intensity().unwrap(), state.stress_intensity().unwrap(), 1e-7);
        // Saxena and Hudak's fit for the load line, at a/W = 0.4.
        near(state.load_line().unwrap() * 70e3 / state.force(), 22.86, 0.03);
    }
}

#[test]
fn a_small_zone_lengthens_the_effective_crack_by_a_third_of_itself() {
    let problem = compact(1e6, Load::stroke(|t| 0.3 * t.min(2.0 - t))).with_growth(Growth::Work);
    let [_, loaded, unloaded] = history(&problem, steps(2.0, 2)).try_into().unwrap();
    near((loaded.effective_crack().unwrap() - 20.0) / (loaded.front() - 20.0), 1.0 / 3.0, 0.12);
    near(loaded.effective_stress_intensity().unwrap().powi(2), 70e3 * 500.0 * loaded.ctod().unwrap(), 0.06);
    assert_eq!(unloaded.effective_crack(), None);
}

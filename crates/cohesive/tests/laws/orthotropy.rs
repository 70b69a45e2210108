//! A laminate's double cantilever beam, against corrected beam theory.

use cohesive::{Direction, Error, Load, Material, Plane, Problem, Specimen};
use mesh::Shape;

use crate::*;

fn cantilever(material: Material) -> Result<Problem, Error> {
    let mesh = Shape::Cantilever { length: 60.0, half_height: 1.5 }.mesh(30.0, |_| 0.15).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_crack(30.0).unwrap();
    Problem::from_load(specimen, material, Load::stroke(|t| t))
}

fn laminate(plane: Plane) -> Material {
    Material::isotropic(plane, 140e3, 0.3, f64::INFINITY, 1e6).unwrap().with_orthotropy(|_, _| 10e3, |_, _| 5e3)
}

#[test]
fn the_compliance_and_the_release_rate_are_those_of_corrected_beam_theory() {
    let problem = cantilever(laminate(Plane::Stress)).unwrap();
    let state = history(&problem, steps(1.0, 1)).remove(1);
    // Williams's correction (1989) lengthens the crack by χh.
    let gamma = 1.18 * (140e3_f64 * 10e3).sqrt() / 5e3;
    let chi = (140e3 / (11.0 * 5e3) * (3.0 - 2.0 * (gamma / (1.0 + gamma)).powi(2))).sqrt();
    let length = 30.0 + chi * 1.5;
    let rigidity = 140e3 * 1.5_f64.powi(3);
    near(state.load() / state.force(), 8.0 * length.powi(3) / rigidity, 0.03);
    let release_rate = state.stress_intensity().unwrap().powi(2) / problem.effective_modulus().unwrap();
    near(release_rate, 12.0 * (state.force() * length).powi(2) / rigidity, 0.03);
}

#[test]
fn constants_that_are_incomplete_or_unstable_are_refused() {
    let message = |material| cantilever(material).unwrap_err().to_string();
    assert!(message(laminate(Plane::Strain)).contains("needs poisson_yz"));
    assert!(message(laminate(Plane::Strain).with_poisson_yz(|_, _| 0.99)).contains("not positive definite"));
    assert!(message(laminate(Plane::Stress).with_poisson(|_, _| 3.8)).contains("not positive definite"));
    assert!(cantilever(laminate(Plane::Stress).with_poisson(|_, _| 3.7)).is_ok());
}

//! The laws that the model obeys, each against something independent of the code under test.

mod brute_force;
mod deferred;
mod general;
mod laboratory;
mod opening;
mod orthotropy;
mod paper_search;
mod rate;
mod refusals;
mod softening;
mod softening_at_random;
mod true_jumps;
mod work;

use std::f64::consts::PI;

use cohesive::{Jump, Material, Problem, Specimen, State, Steps};

fn paper_load(x: f64, t: f64) -> f64 {
    0.1 * (0.5 - ((x - t - 0.1) * 2.0 * PI).atan() / PI)
}

/// The paper's example on square cells, or with no mesh for 0 cells.
fn paper(cells: usize, beta: f64) -> Problem {
    let specimen =
        if cells == 0 { Specimen::continuum(2.0, 0.5) } else { Specimen::rectangle(2.0, 0.5, [cells, cells / 4]) };
    let specimen = specimen.unwrap().with_crack(0.1).unwrap();
    Problem::new(specimen, Material::uniform(100.0, beta, 0.5).unwrap(), paper_load).unwrap()
}

fn steps(end: f64, count: usize) -> Steps {
    Steps::new(end, count).unwrap()
}

fn history(problem: &Problem, steps: Steps) -> Vec<State> {
    problem.evolve(steps).collect::<Result<_, _>>().unwrap()
}

fn jumps(states: &[State]) -> Vec<Jump> {
    states.iter().flat_map(State::jumps).cloned().collect()
}

fn near(value: f64, expected: f64, share: f64) {
    assert!((value / expected - 1.0).abs() <= share, "{value} is not within {share} of {expected}");
}

fn between(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

fn columns(state: &State) -> [f64; 8] {
    let s = state;
    [s.tip(), s.front(), s.opening(), s.elastic(), s.plastic(), s.fracture(), s.work(), s.force()]
}

/// Asserts that each column of `b`, times its factor, is that of `a`. Energies are measured against the largest.
fn assert_scaled(a: &[State], b: &[State], factors: [f64; 8], tolerance: f64, context: &str) {
    assert_eq!(a.len(), b.len(), "{context}");
    let size = |i: usize| a.iter().map(|state| columns(state)[i].abs()).fold(0.0, f64::max);
    let energy = (3..7).map(size).fold(0.0, f64::max);
    for (p, q) in a.iter().zip(b) {
        for (i, factor) in factors.into_iter().enumerate() {
            let x = columns(p)[i];
            let y = columns(q)[i] * factor;
            let scale = if (3..7).contains(&i) { energy } else { size(i) };
            assert!(
                (x - y).abs() <= tolerance * scale + 1e-300,
                "{context}: column {i} at t = {}: {x} and {y}",
                p.time()
            );
        }
    }
}

fn assert_same(a: &[State], b: &[State], tolerance: f64, context: &str) {
    assert_scaled(a, b, [1.0; 8], tolerance, context);
}

/// The largest change of elastic + plastic + fracture − work after the first step.
fn imbalance(states: &[State]) -> f64 {
    let total = |s: &State| s.elastic() + s.plastic() + s.fracture() - s.work();
    states[1..].iter().map(|state| (total(state) - total(&states[1])).abs()).fold(0.0, f64::max)
}

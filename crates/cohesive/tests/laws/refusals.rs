//! What cannot be solved is refused, with the cause and what would work.

use cohesive::{Error, Material, Method, Problem, Specimen, Steps};
use mesh::{Cell, Grid, Mesh};

use crate::*;

fn assert_says<T>(outcome: Result<T, Error>, phrases: &[&str]) {
    let message = outcome.err().expect("an error").to_string();
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
}

fn run(problem: &Problem, steps: Steps) -> Result<Vec<State>, Error> {
    let outcome: Result<Vec<State>, Error> = problem.evolve(steps).collect();
    assert_eq!(format!("{:?}", problem.plan(steps).err()), format!("{:?}", outcome.as_ref().err()));
    outcome
}

/// Unit squares with these lower left corners, joined where they meet.
fn squares(corners: &[[i32; 2]]) -> Mesh {
    let mut points: Vec<[f64; 2]> = Vec::new();
    let mut index = |x: i32, y: i32| {
        let point = [x, y].map(f64::from);
        points.iter().position(|known| *known == point).unwrap_or_else(|| {
            points.push(point);
            points.len() - 1
        })
    };
    let cell =
        |&[x, y]: &[i32; 2]| Cell::Quadrilateral([index(x, y), index(x + 1, y), index(x + 1, y + 1), index(x, y + 1)]);
    let cells = corners.iter().map(cell).collect();
    Mesh::new(points, cells).unwrap()
}

#[test]
fn meshes_that_are_not_a_held_upper_half() {
    assert_says(Specimen::from_mesh(squares(&[[0, -1], [0, 0]]), None), &["y = -1", "upper half"]);
    assert_says(Specimen::from_mesh(squares(&[[0, 1]]), None), &["no crack path"]);
    assert_says(
        Specimen::from_mesh(squares(&[[0, 0], [2, 0], [0, 1], [1, 1], [2, 1]]), None),
        &["gap", "x = 1 and x = 2"],
    );
    assert_says(Specimen::from_mesh(squares(&[[0, 0], [0, 1], [0, 2], [3, 1]]), None), &["nothing holds", "x = 3"]);
    let wedge = Mesh::new(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], vec![Cell::Triangle([0, 1, 2])]).unwrap();
    assert_says(Specimen::from_mesh(wedge, None), &["no loaded edge", "\"load\""]);
    let grid = || Grid::new(2.0, 1.0, [4, 2]).unwrap().to_mesh().unwrap();
    assert_says(Specimen::from_mesh(grid(), Some("grip")), &["\"grip\"", "\"top\""]);
    assert_says(Specimen::from_mesh(grid(), Some("right")), &["meets the crack path at x = 2"]);
    assert_eq!(Specimen::from_mesh(grid(), Some("left")).unwrap().path(), [0.5, 1.0, 1.5, 2.0]);
}

#[test]
fn a_crack_off_the_vertices_and_counts_past_their_limits() {
    let rectangle = || Specimen::rectangle(2.0, 0.5, [50, 10]).unwrap();
    assert_says(rectangle().with_crack(0.1), &["0.08 and 0.12", "40 or 60 cells"]);
    for outside in [-1.0, 2.5, f64::NAN] {
        assert_says(rectangle().with_crack(outside), &["runs from 0 to 2"]);
    }
    assert_says(Specimen::rectangle(2.0, 0.5, [usize::MAX, 1]), &["limit of 4000000"]);
    assert_says(Specimen::continuum(f64::NAN, 0.5), &["positive"]);
    assert_says(Steps::new(1.0, 0), &["between 1"]);
    assert_says(Steps::new(f64::INFINITY, 1), &["end time"]);
    assert_says(paper(40, 20.0).auxiliary(0.5, 1.0, Some(0.5)), &["order"]);
    assert_says(paper(40, 20.0).evolve(steps(1.0, 1)).trace(), &["no state yet"]);
}

#[test]
fn values_that_are_not_positive_or_not_finite() {
    let specimen = paper(40, 20.0).specimen().clone();
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let problem = |material: Material, w: fn(f64, f64) -> f64| Problem::new(specimen.clone(), material, w);
    assert_says(Material::uniform(f64::INFINITY, 1.0, 1.0), &["alpha is inf"]);
    assert_says(problem(material.clone().with_gamma(|x| 1.0 - x), paper_load), &["gamma is -0.02", "x = 1.025"]);
    let stiffest = problem(Material::uniform(1e308, 20.0, 0.5).unwrap(), paper_load).unwrap();
    assert_says(stiffest.evolve(steps(1.0, 4)).last().unwrap(), &["overflows"]);
    let sinking = problem(material.clone().with_alpha(|_, y| 0.3 - y), paper_load).unwrap();
    assert_says(run(&sinking, steps(1.0, 4)), &["alpha is", "y = 0.325"]);
    assert_says(
        run(&problem(material.clone(), |x, t| (2.5 - x - t).sqrt()).unwrap(), steps(1.0, 4)),
        &["NaN at x = 1.8, t = 0.75"],
    );
    assert_says(
        problem(material, |_, t| 1e200 * t).unwrap().evolve(steps(1.0, 4)).last().unwrap(),
        &["overflows at t = 0.25"],
    );
}

#[test]
fn methods_outside_their_hypotheses() {
    let specimen = paper(40, 20.0).specimen().clone();
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let problem = |material: Material, w: fn(f64, f64) -> f64| Problem::new(specimen.clone(), material, w).unwrap();
    let rising = problem(material.clone(), |x, t| 0.01 * t * x);
    for method in [Method::Front, Method::Literal, Method::Exact] {
        let rising = rising.clone().with_method(method).with_linear_solver(cohesive::LinearSolver::Pcg);
        assert_says(rising.evolve(steps(1.0, 4)).last().unwrap(), &["increases with x at x = 0, t = 0.", "`general`"]);
        let layered = problem(material.clone().with_beta(|x| if x < 1.0 { 20.0 } else { 30.0 }), paper_load);
        assert_says(run(&layered.with_method(method), steps(1.0, 4)), &["beta varies, from 20 to 30 at x = 1.025"]);
    }
    let tough = problem(material.with_gamma(|x| 1.0 + x), paper_load).with_method(Method::Exact);
    assert_says(run(&tough, steps(1.0, 4)), &["gamma varies"]);
    assert_says(run(&paper(0, 20.0).with_method(Method::Front), steps(1.0, 4)), &["no mesh"]);
}

#[test]
fn what_will_not_fit_in_memory() {
    let limited = |problem: Problem| problem.with_memory_limit(130_000_000);
    assert_says(
        run(&limited(paper(40_960, 20.0).with_method(Method::General)), steps(1.0, 4)),
        &["130 MB", "cells would fit"],
    );
    let material = Material::uniform(100.0, 160.0, 0.5).unwrap();
    let cyclic = Problem::new(paper(40_960, 20.0).specimen().clone(), material, |_, t| 0.01 * (3.0 * t).sin()).unwrap();
    assert_says(run(&limited(cyclic), steps(1.0, 4)), &["decreases in time", "would fit"]);
}

/// The mean toughness alone would put this path below the threshold for a jump.
#[test]
fn the_memory_estimate_allows_for_a_jump_on_a_weak_stretch() {
    let memory = |material: Material| {
        let problem = Problem::new(paper(20_480, 11.0).specimen().clone(), material, paper_load).unwrap();
        problem.plan(steps(2.5, 4)).unwrap().memory()
    };
    let weak = Material::uniform(100.0, 11.0, 0.5).unwrap();
    assert!(memory(weak.clone().with_gamma(|x| if x < 1.8 { 0.5 } else { 2.0 })) >= memory(weak));
}

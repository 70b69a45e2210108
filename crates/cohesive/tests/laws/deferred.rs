//! Traces and landscapes that are computed after their run are those that it gave at the time.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cohesive::{Material, Method, Problem};

use crate::{paper, paper_load, steps};

fn assert_deferred_is_same(problem: &Problem, context: &str) {
    let mut at_once = problem.evolve(steps(2.5, 12));
    let mut expected = Vec::new();
    while let Some(state) = at_once.next() {
        expected.push((state.unwrap(), at_once.trace().unwrap(), at_once.landscape(10).unwrap()));
    }
    assert!(expected.iter().any(|(state, ..)| !state.jumps().is_empty()), "{context}");

    let mut later = problem.evolve(steps(2.5, 12));
    let mut kept = Vec::new();
    while let Some(state) = later.next() {
        kept.push((state.unwrap(), later.deferred_trace().unwrap(), later.deferred_landscape(10).unwrap()));
    }
    drop(later);
    let computed = kept
        .into_iter()
        .map(|(state, trace, landscape)| (state, trace.compute().unwrap(), landscape.compute().unwrap()));
    assert_eq!(computed.collect::<Vec<_>>(), expected, "{context}");
}

#[test]
fn every_method_gives_the_same_later() {
    assert_deferred_is_same(&paper(0, 20.0), "exact");
    assert_deferred_is_same(&paper(20, 20.0).with_method(Method::Literal), "literal");
    for method in [Method::Front, Method::General] {
        assert_deferred_is_same(&paper(160, 20.0).with_method(method), &format!("{method}"));
    }
}

#[test]
fn so_does_a_run_that_changes_its_method() {
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let turning = |x, t: f64| paper_load(x, t) * t.sin();
    assert_deferred_is_same(&Problem::new(paper(80, 20.0).specimen().clone(), material, turning).unwrap(), "auto");
}

#[test]
fn computing_them_does_not_read_the_load() {
    let readings = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&readings);
    let load = move |x, t| {
        counter.fetch_add(1, Relaxed);
        paper_load(x, t)
    };
    let material = Material::uniform(100.0, 20.0, 0.5).unwrap();
    let mut evolution =
        Problem::new(paper(80, 20.0).specimen().clone(), material, load).unwrap().evolve(steps(2.5, 12));
    evolution.nth(6).unwrap().unwrap();
    let trace = evolution.deferred_trace().unwrap();
    let landscape = evolution.deferred_landscape(10).unwrap();
    let before = readings.load(Relaxed);
    assert!(trace.compute().unwrap().u()[0] > 0.0 && landscape.compute().unwrap().len() > 5);
    assert_eq!(readings.load(Relaxed), before);
}

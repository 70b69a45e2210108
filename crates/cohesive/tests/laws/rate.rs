//! Fatigue by a measured law: the life, the closure, and the effects of a sequence.

use cohesive::{Direction, Error, Growth, Load, Plane, Rate, Support};
use mesh::Shape;

use crate::*;

const WIDTH: f64 = 400.0;
const CRACK: f64 = 10.0;
const YOUNG: f64 = 70e3;
/// The flow stress, and the usual peak of the remote stress. The zone is then 0.51 long.
const FLOW: f64 = 100.0;
const PEAK: f64 = 20.0;

/// A wide sheet with a middle crack, with cells of one size over the first `reach` of its ligament.
fn sheet(size: f64, reach: f64) -> Specimen {
    let size = |x: f64| size + 0.2 * (CRACK - x).max(x - CRACK - reach).max(0.0);
    let mesh = Shape::MiddleTension { width: WIDTH }.mesh(CRACK, size).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_support(Support::X, "left").unwrap();
    specimen.with_second_tip().with_crack(CRACK).unwrap()
}

fn metal(beta: f64, law: Rate) -> Material {
    Material::isotropic(Plane::Stress, YOUNG, 0.3, beta, 1e3).unwrap().with_rate(law)
}

/// The remote stress has its valleys at whole times, and its peaks between them.
fn cycled(specimen: &Specimen, material: Material, stress: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Problem {
    let load = Load::force(move |t| WIDTH * stress(t));
    Problem::from_load(specimen.clone(), material, load).unwrap().with_growth(Growth::Rate)
}

fn steady(ratio: f64) -> impl Fn(f64) -> f64 + Copy {
    move |t| PEAK * (ratio + (1.0 - ratio) * (PI * t).sin().powi(2))
}

fn paris() -> Rate {
    Rate::new(|dk, _| 1e-9 * dk.powi(3))
}

/// The states in which the tip moves, until it has reached `last`.
fn advances(problem: &Problem, last: f64) -> Vec<State> {
    let mut moved = Vec::new();
    for state in problem.evolve(steps(1e6, 2_000_000)).passing().map(Result::unwrap) {
        moved.extend((!state.jumps().is_empty()).then(|| state.clone()));
        if state.tip() >= last {
            return moved;
        }
    }
    panic!("the crack does not reach {last}");
}

fn life(problem: &Problem, last: f64) -> f64 {
    advances(problem, last).last().unwrap().time()
}

#[test]
fn with_no_closure_the_life_is_the_integral_of_the_law() {
    let specimen = sheet(0.1, 11.0);
    // A brittle sheet has no wake, and at a high load ratio the faces stay clear of theirs.
    for (beta, ratio, constant) in [(f64::INFINITY, 0.0, 1e-9), (FLOW, 0.8, 1e-7)] {
        let law = Rate::new(move |dk, _| constant * dk.powi(3));
        let last = advances(&cycled(&specimen, metal(beta, law), steady(ratio)), 20.0).pop().unwrap();
        let range = |a: f64| (1.0 - ratio) * PEAK * (PI * a / (PI * a / WIDTH).cos()).sqrt();
        let piece = (last.tip() - CRACK) / 1000.0;
        let cycles = |i: u32| piece / (constant * range(CRACK + (f64::from(i) + 0.5) * piece).powi(3));
        near(last.time(), (0..1000).map(cycles).sum(), 0.03);
    }
}

#[test]
fn the_faces_part_where_newman_has_them() {
    let specimen = sheet(0.0125, 2.0);
    // His fit of 1984, for a constraint of 1 and a peak of 0.2 flow stresses.
    for (ratio, level) in [(-1.0, 0.440), (0.0, 0.509), (0.5, 0.638)] {
        let moved = advances(&cycled(&specimen, metal(FLOW, Rate::new(|_, _| 0.005)), steady(ratio)), 11.3);
        let opening: f64 = moved.iter().rev().take(20).map(|state| state.opening_force().unwrap()).sum();
        let found = opening / 20.0 / (WIDTH * PEAK);
        assert!((found - level).abs() < 0.03, "{found} at R = {ratio}");
    }
}

#[test]
fn a_nominal_law_comes_back_at_the_load_ratio_of_its_test() {
    let material = metal(2.0 * FLOW, paris().measured_at(0.1)).with_beta_compression(|_| FLOW);
    let moved = advances(&cycled(&sheet(0.0125, 1.5), material, |t| 1.5 * steady(0.1)(t)), 11.0);
    let [.., last] = &moved[..] else { panic!() };
    let earlier = &moved[moved.len() - 21];
    let range = 0.9 * last.stress_intensity().unwrap().midpoint(earlier.stress_intensity().unwrap());
    near((last.tip() - earlier.tip()) / (last.time() - earlier.time()), 1e-9 * range.powi(3), 0.1);
}

#[test]
fn an_overload_delays_the_crack_and_an_underload_undoes_part_of_that() {
    let specimen = sheet(0.025, 3.5);
    let life_with = |peak: f64, valley: f64| {
        let stress = move |t: f64| match t {
            2000.5 => peak * PEAK,
            2001.0 => valley * PEAK,
            _ => steady(0.0)(t),
        };
        life(&cycled(&specimen, metal(FLOW, paris()), stress), 13.0)
    };
    let plain = life_with(1.0, 0.0);
    let delay = life_with(1.5, 0.0) - plain;
    let shortened = life_with(1.5, -3.0) - plain;
    assert!(delay > 0.2 * plain, "{delay} more than {plain}");
    assert!(0.0 < shortened && shortened < 0.8 * delay, "{shortened} of {delay}");
}

#[test]
fn looking_at_a_step_changes_no_later_one() {
    let stress = |t: f64| steady(0.0)(t) * (1.0 + 0.3 * (1.3 * t).sin()) + 4.0 * (0.37 * t).sin();
    let problem = cycled(&sheet(0.05, 1.5), metal(FLOW, Rate::new(|dk, _| 1e-8 * dk.powi(3))), stress);
    let all = history(&problem, steps(150.0, 300));
    let mut passing = problem.evolve(steps(150.0, 300)).passing();
    let mut passed = 0;
    for (step, full) in all.iter().enumerate() {
        let state = passing.next().unwrap().unwrap();
        if state.is_settled() {
            assert_eq!((columns(&state), state.opening_force()), (columns(full), full.opening_force()));
            continue;
        }
        passed += 1;
        assert_eq!((state.time(), state.tip(), state.mouth()), (full.time(), full.tip(), None));
        near(state.stress_intensity().unwrap(), full.stress_intensity().unwrap(), 1e-12);
        if step % 7 == 0 {
            near(passing.settled().unwrap().elastic(), full.elastic(), 1e-9);
            assert!((2.0 * passing.trace().unwrap().u()[0] - full.mouth().unwrap()).abs() < 1e-12);
        }
    }
    assert!(passed > 150 && jumps(&all).len() > 5, "{passed} were passed");
    // The state before a jump is that of the step before.
    assert!(jumps(&all).iter().all(|jump| jump.before().time() == jump.time() - 0.5));
}

#[test]
fn the_specimen_fails_when_k_reaches_the_toughness() {
    let toughness = 130.0;
    let material = metal(1e3, paris()).with_gamma(move |_| toughness * toughness / YOUNG);
    let mut evolution = cycled(&sheet(0.1, 5.0), material, steady(0.1)).evolve(steps(1e5, 200_000)).passing();
    let Some(Error::Failed { time }) = evolution.find_map(Result::err) else { panic!("it does not fail") };
    let last = evolution.settled().unwrap();
    assert_eq!(last.time(), time - 0.5);
    near(PEAK * (PI * last.tip()).sqrt(), toughness, 0.015);
}

/// The back face yields long before the end, which takes the solver's short cuts along the wake to their limits.
#[test]
fn a_compact_specimen_is_cycled_until_its_ligament_gives_way() {
    let mesh = Shape::Compact { width: 50.0 }.mesh(32.0, |_| 0.2).unwrap();
    let specimen = Specimen::with_pin(mesh, None, Direction::Up).unwrap().with_crack(32.0).unwrap();
    let material = metal(850.0, Rate::new(|_, _| 0.04)).with_beta_compression(|_| 425.0);
    let peak = 200.0;
    let problem = cycled(&specimen, material, move |t| peak / WIDTH * (0.1 + 0.9 * (PI * t).sin().powi(2)));
    let mut evolution = problem.evolve(steps(1e3, 2000)).passing();
    assert!(matches!(evolution.find_map(Result::err), Some(Error::Failed { .. })));
    // The limit load of a ligament that yields in tension up to some x, and in compression beyond.
    let tip = evolution.settled().unwrap().tip();
    let neutral = ((850.0 * tip * tip + 425.0 * 50.0 * 50.0) / 1275.0).sqrt();
    near(850.0 * (neutral - tip) - 425.0 * (50.0 - neutral), peak, 0.06);
}

#[test]
fn the_wake_can_bring_a_crack_below_its_threshold() {
    // The whole range is 112, and about half of it is left once the wake has formed.
    let law = Rate::new(|dk, _| if dk > 80.0 { 1e-3 } else { 0.0 });
    let mut evolution = cycled(&sheet(0.025, 1.5), metal(FLOW, law), steady(0.0)).evolve(steps(1e4, 20_000)).passing();
    evolution.nth(4);
    assert!(!evolution.is_arrested(0.0..=WIDTH * PEAK));
    let stopped = evolution.nth(2000).unwrap().unwrap().tip();
    assert!(stopped > CRACK && evolution.is_arrested(0.0..=WIDTH * PEAK));
    assert!(!evolution.is_arrested(-WIDTH * PEAK..=WIDTH * PEAK), "an underload would crush the wake");
    assert_eq!(evolution.last().unwrap().unwrap().tip(), stopped);
}

#[test]
fn what_does_not_go_with_a_measured_law_is_refused() {
    let specimen = sheet(0.5, 1.0);
    let refusal = |problem: Problem| problem.evolve(steps(2.0, 4)).find_map(Result::err).unwrap().to_string();
    let with = |material: Material| refusal(cycled(&specimen, material, steady(0.0)));
    let stroke = Problem::from_load(specimen.clone(), metal(FLOW, paris()), Load::stroke(|t| 0.01 * t)).unwrap();
    for (message, cause) in [
        (with(Material::isotropic(Plane::Stress, YOUNG, 0.3, FLOW, 1e3).unwrap()), "needs that law"),
        (with(metal(FLOW, Rate::new(|_, _| -1.0))), "the rate is -1"),
        (with(metal(FLOW, Rate::new(|_, _| f64::NAN))), "the rate is NaN"),
        (with(metal(FLOW, paris().measured_at(1.0))), "load ratio of the law is 1"),
        (with(metal(FLOW, paris().measured_at(0.0)).with_beta_compression(|_| 20.0)), "beta_compression is 5"),
        (with(metal(FLOW, paris()).with_young(|x, _| YOUNG + x)), "needs the stress intensity"),
        (refusal(stroke.clone().with_growth(Growth::Rate)), "give a force"),
        (refusal(stroke.with_growth(Growth::Work)), "only growth by a measured law"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}

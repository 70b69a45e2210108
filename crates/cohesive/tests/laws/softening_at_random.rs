//! Random laws, bodies and load histories. Every run must end, and every state must meet the equations of the uncondensed
//! body and the law, both of which are written out again here.

use cohesive::{Direction, Error, Growth, Load, Material, Plane, Problem, Softening, Specimen, Support};
use fastrand::Rng;
use mesh::Grid;

use crate::*;

/// A law of strength 1 that may start at the origin, rise again, and have plateaus.
fn random_law(random: &mut Rng) -> Vec<[f64; 2]> {
    let scale = 10_f64.powf(between(random, -1.5, 1.0));
    let mut points = vec![[0.0, [0.0, 1.0, 1.0, 0.5][random.usize(..4)]]];
    for _ in 0..random.usize(usize::from(points[0][1] == 0.0)..4) {
        let [before, traction] = points[points.len() - 1];
        let opening = before + scale * between(random, 0.05, 1.0);
        let most = if before == 0.0 { 1.0 } else { (traction * opening / before).min(1.0) };
        let is_plateau = traction > 0.0 && random.usize(..4) == 0;
        points.push([opening, if is_plateau { traction } else { most * between(random, 0.1, 1.0) }]);
    }
    points.push([points[points.len() - 1][0] + scale * between(random, 0.05, 1.0), 0.0]);
    points
}

fn traction_on(law: &[[f64; 2]], opening: f64) -> f64 {
    let on_line = |[a, b]: &[[f64; 2]; 2]| a[1] + (b[1] - a[1]) * (opening - a[0]) / (b[0] - a[0]);
    law.array_windows().find(|[_, b]| opening < b[0]).map_or(0.0, on_line)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Control {
    Edge,
    Stroke,
    Force,
    Cmod,
}

/// Checks one problem, and gives its number of jumps.
fn check(seed: u64) -> usize {
    let random = &mut Rng::with_seed(seed);
    let cells = [random.usize(2..16), random.usize(1..5)];
    let height = between(random, 0.15, 2.0);
    let is_symmetric = random.usize(..4) == 0;
    let tip = if is_symmetric { 0 } else { random.usize(..cells[0]) };
    let poisson = if random.bool() { 0.0 } else { between(random, -0.2, 0.4) };
    let law = random_law(random);
    let control = [Control::Edge, Control::Stroke, Control::Stroke, Control::Force, Control::Cmod][random.usize(..5)];
    let control = if control == Control::Cmod && tip == 0 { Control::Stroke } else { control };

    let reach = if control == Control::Force { 0.7 } else { 1.5 * (law[law.len() - 1][0] + height) };
    let value = |random: &mut Rng| match random.usize(..6) {
        0 => 0.0,
        1 if control != Control::Cmod => -reach * random.f64(),
        _ => reach * random.f64(),
    };
    let count = random.usize(1..12);
    let is_rising = random.usize(..3) == 0;
    let mut values: Vec<f64> = (0..=count).map(|_| value(random)).collect();
    if is_rising {
        values.sort_by(f64::total_cmp);
    }
    let tilts: Vec<f64> = (0..=count).map(|_| if is_symmetric { 0.0 } else { between(random, -0.5, 1.2) }).collect();
    let given = values.clone();
    let at = move |t: f64| given[t.round() as usize];

    let mesh = Grid::new(1.0, height, cells).unwrap().to_mesh().unwrap();
    let curve = if is_symmetric || tip == 0 || random.bool() { "top" } else { "left" };
    let mut specimen = match control {
        Control::Edge => Specimen::from_mesh(mesh.clone(), None),
        _ => Specimen::with_pin(mesh.clone(), Some(curve), Direction::Up),
    };
    if random.usize(..3) == 0 {
        specimen = specimen.unwrap().with_support(Support::X, "right");
    }
    let compliance = if random.bool() { 0.0 } else { between(random, 0.0, 5.0) };
    let load = match control {
        Control::Edge => Load::new(move |x, t| at(t) * (1.0 - tilts[t.round() as usize] * x)),
        Control::Stroke => Load::stroke(at).with_compliance(compliance),
        Control::Force => Load::force(at).with_compliance(compliance),
        Control::Cmod => Load::cmod(at).with_compliance(compliance),
    };
    let specimen = specimen.unwrap();
    let x = specimen.path().to_vec();
    let material = Material::isotropic(Plane::Stress, 1.0, poisson, 1.0, 1.0).unwrap();
    let material = material.with_softening(Softening::from_points(&law).unwrap());
    let problem = Problem::from_load(specimen.with_crack(x[tip]).unwrap(), material, load).unwrap();

    let stiffness = fem::elastic_stiffness(&mesh, Plane::Stress, |_| [1.0, poisson]);
    let mut evolution = problem.with_growth(Growth::Softening).evolve(steps(count as f64, count));
    let mut furthest = vec![0.0_f64; x.len()];
    let mut is_history_known = true;
    let mut released = 0.0;
    let mut jump_count = 0;
    while let Some(item) = evolution.next() {
        let state = match item {
            Err(Error::Failed { .. }) if control == Control::Force => break,
            // A pin on top may pull the half off at its far end, and so shut the mouth.
            Err(Error::Setup { .. }) if control == Control::Cmod && curve == "top" => break,
            item => item.unwrap_or_else(|error| panic!("seed {seed}, {control:?}: {error}")),
        };
        let context = format!("seed {seed}, {control:?}, t = {}", state.time());
        let measured = match control {
            Control::Edge => None,
            Control::Stroke => Some(state.load()),
            Control::Force => Some(state.force()),
            Control::Cmod => state.mouth(),
        };
        let size = reach.max(state.load().abs());
        assert!(
            measured.is_none_or(|own| (own - values[state.time().round() as usize]).abs() < 1e-8 * size),
            "{context}"
        );

        let field = evolution.field(&evolution.trace().unwrap(), cells).unwrap();
        let u: Vec<f64> = field.u_x().unwrap().iter().zip(field.u()).flat_map(|(&x, &y)| [x, y]).collect();
        // On the way to such a landing a vertex may have opened further than any state shows.
        is_history_known &= state.jumps().iter().all(Jump::is_on_path);
        let slack = 1e-7 * size.max(1.0);
        for (j, furthest) in furthest.iter_mut().enumerate() {
            let row = stiffness.outer_view(2 * j + 1).unwrap();
            let on_pin =
                if j == 0 && control != Control::Edge && curve == "left" { 0.5 / cells[1] as f64 } else { 0.0 };
            let force = on_pin * state.force() - row.iter().map(|(i, entry)| entry * u[i]).sum::<f64>();
            let area = (x[(j + 1).min(cells[0])] - x[j.saturating_sub(1).max(tip)]).max(0.0) / 2.0;
            let opening = 2.0 * u[2 * j + 1];
            *furthest = furthest.max(opening);
            let secant = if *furthest > 1e-11 { opening.max(0.0) / *furthest } else { 1.0 };
            let expected = area * traction_on(&law, *furthest) * secant;
            let least = if opening <= 1e-11 {
                f64::NEG_INFINITY
            } else if is_history_known {
                expected
            } else {
                0.0
            };
            let holds = least - slack < force && force < expected + slack;
            assert!(opening > -slack && holds, "{context}: vertex {j} has {force} for {expected}, at {opening}");
        }

        let energy = |state: &State| state.elastic() + state.fracture() - state.work();
        released += state.jumps().iter().map(|jump| energy(jump.before()) - energy(jump.after())).sum::<f64>();
        jump_count += state.jumps().len();
        assert!(
            (energy(&state) + released).abs() < 1e-8 * (size * size).max(1.0),
            "{context}: {}",
            energy(&state) + released
        );
    }
    jump_count
}

/// `SOFTENING_PROBLEMS=10000` runs more of them.
#[test]
fn every_run_ends_and_every_state_meets_its_equations() {
    let count = std::env::var("SOFTENING_PROBLEMS").map_or(1000, |count| count.parse().unwrap());
    let jump_count: usize = (0..count).map(check).sum();
    assert!(jump_count as u64 > count / 4, "{jump_count}");
}

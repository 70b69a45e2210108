//! The elastic specimens against the fits that the standards use.
//!
//! `x` is the crack's share of the width `W`. A stress intensity is given as `KB√W/P` and an opening `v` as `EBv/P`, for the
//! force `P` and the thickness `B`.

use std::f64::consts::FRAC_PI_2;

use study::Run;

use super::comparison::{Comparison, Kind, last};

const WIDTH: f64 = 50.0;
const THICKNESS: f64 = 4.0;
const YOUNG: f64 = 70_000.0;
const SHARES: [f64; 2] = [0.4, 0.7];
const TADA: &str = "Tada, Paris and Irwin";

pub(super) fn all() -> Vec<Comparison> {
    let specimens: [fn(f64) -> Comparison; 5] = [compact, bend, edge_tension, middle_tension, cantilever];
    specimens.into_iter().flat_map(|specimen| SHARES.map(specimen)).collect()
}

fn compact(x: f64) -> Comparison {
    let k = (2.0 + x) * polynomial(x, &[0.886, 4.64, -13.32, 14.72, -5.6]) / (1.0 - x).powf(1.5);
    let hinge = ((1.0 + x) / (1.0 - x)).powi(2);
    let cmod = (1.0 + 0.25 / x) * hinge * polynomial(x, &[1.6137, 12.678, -14.231, -16.610, 35.050, -14.494]);
    let load_line = hinge * polynomial(x, &[2.163, 12.219, -20.065, -0.9925, 20.609, -9.9314]);
    specimen("CT", x * WIDTH)
        .row(format!("CT, K at a/W = {x}"), "Srawley", k, intensity)
        .row(format!("CT, CMOD at a/W = {x}"), "Saxena and Hudak", cmod, compliance("cmod"))
        .row(format!("CT, load line at a/W = {x}"), "Saxena and Hudak", load_line, compliance("load_line"))
}

fn bend(x: f64) -> Comparison {
    let shape = 1.99 - x * (1.0 - x) * polynomial(x, &[2.15, -3.93, 2.7]);
    let k = 6.0 * x.sqrt() * shape / (1.0 + 2.0 * x) / (1.0 - x).powf(1.5);
    let cmod = 24.0 * x * (polynomial(x, &[0.76, -2.28, 3.87, -2.04]) + 0.66 / (1.0 - x).powi(2));
    specimen("SENB", x * WIDTH).row(format!("SENB, K at a/W = {x}"), "Srawley", k, intensity).row(
        format!("SENB, CMOD at a/W = {x}"),
        TADA,
        cmod,
        compliance("cmod"),
    )
}

fn edge_tension(x: f64) -> Comparison {
    let angle = FRAC_PI_2 * x;
    let k = (2.0 * angle.tan()).sqrt() * (0.752 + 2.02 * x + 0.37 * (1.0 - angle.sin()).powi(3)) / angle.cos();
    specimen("SENT", x * WIDTH).row(format!("SENT, K at a/W = {x}"), TADA, k, intensity)
}

fn middle_tension(x: f64) -> Comparison {
    let angle = FRAC_PI_2 * x;
    let k = (angle / angle.cos()).sqrt() * (1.0 - 0.025 * x.powi(2) + 0.06 * x.powi(4));
    specimen("MT", x * WIDTH / 2.0).row(format!("MT, K at 2a/W = {x}"), TADA, k, intensity)
}

/// The beam's length stands for `W`.
fn cantilever(x: f64) -> Comparison {
    let arm: f64 = 2.5;
    let k = (12.0 * WIDTH).sqrt() * (x * WIDTH + 0.673 * arm) / arm.powf(1.5);
    cracked("DCB", x * WIDTH)
        .set(format!("geometry.length={WIDTH}"))
        .set(format!("geometry.half_height={arm}"))
        .set("mesh.size=0.125")
        .row(format!("DCB, K at a/L = {x}"), "Kanninen", k, intensity)
}

fn specimen(name: &str, crack: f64) -> Comparison {
    cracked(name, crack).set(format!("geometry.width={WIDTH}"))
}

fn cracked(name: &str, crack: f64) -> Comparison {
    Comparison::new("validation/handbook.toml", Kind::HandbookFit)
        .set(format!("geometry.specimen={name}"))
        .set(format!("geometry.initial_crack={crack}"))
}

fn intensity(run: &Run) -> Option<f64> {
    Some(per_force(run, "k")? * THICKNESS * WIDTH.sqrt())
}

fn compliance(opening: &'static str) -> impl Fn(&Run) -> Option<f64> + Send + Sync + 'static {
    move |run: &Run| Some(per_force(run, opening)? * YOUNG * THICKNESS)
}

fn per_force(run: &Run, name: &str) -> Option<f64> {
    let table = run.laboratory()?;
    Some(last(&table, name)? / last(&table, "force")?)
}

/// The coefficients start with the constant one.
fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

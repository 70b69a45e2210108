//! The whole ligament yields, so each mode is on its own: `ûₖ = (gₖ − η fₖ) tanh(κₖb) / κₖ`, with `fₖ = ∫ₛ φₖ`.
//!
//! The modes past those kept have `ûₖ = −η fₖ/κₖ`. That series is summed for all modes by Clausen's functions, and the
//! kept ones are corrected.

use std::f64::consts::{PI, SQRT_2};

use super::crack::{Crack, Shape};
use super::modes::amplitude;
use super::strip::Strip;

/// `cos κₖx` and `sin κₖx` for each `k` in turn.
fn waves(x: f64) -> impl Iterator<Item = (f64, f64)> {
    let (step_sin, step_cos) = (PI * x).sin_cos();
    let turn = move |&(cos, sin): &(f64, f64)| Some((cos * step_cos - sin * step_sin, sin * step_cos + cos * step_sin));
    std::iter::successors(Some((1.0, 0.0)), turn)
}

/// `fₖ = ∫ₓ φₖ` for each `k` in turn.
fn beyond(x: f64) -> impl Iterator<Item = f64> {
    waves(x).enumerate().map(move |(k, (_, sin))| if k == 0 { 1.0 - x } else { -SQRT_2 * sin / (k as f64 * PI) })
}

/// `ûₖ`, less what Clausen's functions sum.
fn corrections(strip: &Strip, modes: &[f64], tip: f64) -> impl Iterator<Item = f64> {
    let summed = |(k, f): (usize, f64)| if k == 0 { 0.0 } else { -strip.strength * f / (k as f64 * PI) };
    modes.iter().zip(beyond(tip).enumerate().map(summed)).map(|(mode, summed)| mode - summed)
}

pub(super) fn solve(strip: &Strip, load: &[f64], tip: f64) -> Crack {
    let forces = load.iter().zip(beyond(tip)).map(|(g, f)| g - strip.strength * f);
    let modes: Vec<f64> = forces.zip(&strip.stiffness).map(|(force, stiffness)| force / stiffness).collect();
    let slip = slip_beyond(strip, &modes, tip, tip);
    let potential = (strip.strength * slip - linsolve::dot(load, &modes)) / 2.0;
    Crack { tip, front: 1.0, potential, slip, shape: Shape::Yielded(modes) }
}

pub(super) fn displacement(strip: &Strip, modes: &[f64], tip: f64, x: f64) -> f64 {
    let series = strip.clausen.at(PI * (tip + x)).0 + strip.clausen.at(PI * (tip - x)).0;
    let terms = corrections(strip, modes, tip).zip(waves(x)).enumerate();
    terms.map(|(k, (mode, (cos, _)))| mode * amplitude(k) * cos).sum::<f64>() + strip.strength * series / (PI * PI)
}

pub(super) fn slip_beyond(strip: &Strip, modes: &[f64], tip: f64, x: f64) -> f64 {
    let series = strip.clausen.at(PI * (tip + x)).1 - strip.clausen.at(PI * (tip - x)).1;
    let kept: f64 = corrections(strip, modes, tip).zip(beyond(x)).map(|(mode, f)| mode * f).sum();
    kept - strip.strength * series / PI.powi(3)
}

//! The whole ligament yields, so each mode is on its own: `ûₖ = (gₖ − η fₖ) / (κₖ + dₖ)`, with `fₖ = ∫ₛ φₖ`.
//!
//! The modes past those kept have `ûₖ = −η fₖ/κₖ`. That series is summed for all modes by Clausen's functions, and the
//! kept ones are corrected.

use std::f64::consts::{PI, SQRT_2};

use super::crack::{Crack, Shape};
use super::modes::amplitude;
use super::strip::Strip;

/// `fₖ = ∫ₓ φₖ`.
fn beyond(k: usize, x: f64) -> f64 {
    if k == 0 { 1.0 - x } else { -SQRT_2 * (k as f64 * PI * x).sin() / (k as f64 * PI) }
}

/// `ûₖ`, less what Clausen's functions sum.
fn corrections<'a>(strip: &'a Strip, crack: &'a Crack) -> impl Iterator<Item = (usize, f64)> + 'a {
    let summed = |k: usize| if k == 0 { 0.0 } else { -strip.strength * beyond(k, crack.tip) / (k as f64 * PI) };
    crack.modes.iter().enumerate().map(move |(k, mode)| (k, mode - summed(k)))
}

pub(super) fn solve(strip: &Strip, g: &[f64], tip: f64) -> Crack {
    let modes = g.iter().enumerate().map(|(k, g)| (g - strip.strength * beyond(k, tip)) / strip.stiffness(k)).collect();
    let mut crack = Crack { tip, front: 1.0, modes, potential: 0.0, slip: 0.0, shape: Shape::Yielded };
    crack.slip = slip_beyond(strip, &crack, tip);
    crack.potential = (strip.strength * crack.slip - linsolve::dot(g, &crack.modes)) / 2.0;
    crack
}

pub(super) fn displacement(strip: &Strip, crack: &Crack, x: f64) -> f64 {
    let series = strip.clausen.at(PI * (crack.tip + x)).0 + strip.clausen.at(PI * (crack.tip - x)).0;
    let kept: f64 = corrections(strip, crack).map(|(k, mode)| mode * amplitude(k) * (k as f64 * PI * x).cos()).sum();
    kept + strip.strength * series / (PI * PI)
}

pub(super) fn slip_beyond(strip: &Strip, crack: &Crack, x: f64) -> f64 {
    let series = strip.clausen.at(PI * (crack.tip + x)).1 - strip.clausen.at(PI * (crack.tip - x)).1;
    corrections(strip, crack).map(|(k, mode)| mode * beyond(k, x)).sum::<f64>() - strip.strength * series / PI.powi(3)
}

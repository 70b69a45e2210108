//! A zone that ends inside the body. A crack that ended at `v` would have the intensity `c = G − ηHₛ`, where `Hₛ` is that
//! of a unit load from the tip on. The front `σ` is the root of `c`. With the measure `(2/π) tanh v dv`:
//!
//! ```text
//! u(x) = ∫ₓ^σ c h(x, ·)        ∫ₓ u = ∫ₓ^σ c Hₓ        ∫ u g′ = ∫₀^σ c G′
//! ```

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use super::crack::{Crack, Pinned, Shape};
use super::strip::Strip;
use super::weight::Front;
use crate::Error;
use crate::method::root::root;

/// A quadrature point, `gap` past the integral's lower limit.
struct Point<'a> {
    gap: f64,
    weight: f64,
    front: Front<'a>,
}

fn points(strip: &Strip, low: f64, span: f64, clearance: f64) -> impl Iterator<Item = Point<'_>> {
    let map = &strip.table.map;
    let point = move |(gap, weight): (f64, f64)| {
        let front = Front::new(map, low + gap);
        Point { gap, weight: FRAC_2_PI * front.tanh() * weight, front }
    };
    map.rule.over(span, clearance).flat_map(|panel| panel.gaps().into_iter().zip(panel.weights)).map(point)
}

/// `G(v)`.
fn driving(strip: &Strip, load: &[f64], v: f64) -> f64 {
    strip.table.at(v).read(strip.intensity(load))
}

/// The zone's length in `v`, unless the whole ligament yields.
fn span(strip: &Strip, load: &[f64], tip: f64) -> Result<Option<f64>, Error> {
    let map = &strip.table.map;
    // At the very edge of the body any zone at all bears the whole yield stress.
    let unshielded = driving(strip, load, tip) - if tip == 0.0 { strip.strength * FRAC_PI_2 / map.period } else { 0.0 };
    if unshielded <= 0.0 {
        return Ok(Some(0.0));
    }
    // The intensity is nearly linear in `q = √(v − tip)`. The first guess is that of a short zone.
    let intensity = |q: f64| {
        let v = tip + q * q;
        driving(strip, load, v) - strip.strength * Front::new(map, v).strip_load(q * q)
    };
    let guess = unshielded * map.period * (tip.tanh() / 2.0).sqrt() / (strip.strength * map.slope(tip));
    let furthest = (map.end() - tip).sqrt();
    let first = if guess > 0.0 { guess.min(1.0) } else { 1e-4 }.min(furthest);
    let mut near = (0.0, unshielded);
    let mut far = (first, intensity(first));
    while far.1 > 0.0 {
        if far.0 >= furthest {
            return Ok(None);
        }
        let secant = far.0 + 1.2 * far.1 * (far.0 - near.0) / (near.1 - far.1);
        let next = if secant > far.0 { secant.clamp(1.01 * far.0, 3.0 * far.0) } else { 3.0 * far.0 }.min(furthest);
        (near, far) = (far, (next, intensity(next)));
    }
    Ok(Some(root(near, far, 1e-12 * far.0, 1e-11 * unshielded, |q| Ok(intensity(q)))?.powi(2)))
}

/// The equilibrium, unless the whole ligament yields.
pub(super) fn solve(strip: &Strip, load: &[f64], x: f64) -> Result<Option<Crack>, Error> {
    let map = &strip.table.map;
    let tip = map.coordinate(x);
    let Some(span) = (if tip < map.end() { span(strip, load, tip)? } else { None }) else { return Ok(None) };
    let mut pinned = Pinned { tip, span, opening: 0.0, zone: Vec::new() };
    let mut slip = pinned.far_slip(strip, load, tip);
    for Point { gap, weight, front } in points(strip, tip, span.min(map.horizon(tip) - tip), tip) {
        let shielding = front.strip_load(gap);
        let net = weight * (driving(strip, load, front.v) - strip.strength * shielding);
        slip += net * shielding;
        pinned.opening += net * front.weight(gap);
        pinned.zone.push((front.v, weight * shielding));
    }
    let potential = (strip.strength * slip - pinned.work(strip, load, load)) / 2.0;
    Ok(Some(Crack { tip: x, front: map.position(tip + span), potential, slip, shape: Shape::Pinned(pinned) }))
}

impl Pinned {
    /// `u(x)`.
    pub(super) fn displacement(&self, strip: &Strip, load: &[f64], x: f64) -> f64 {
        let map = &strip.table.map;
        let v = map.coordinate(x);
        let free = |Point { gap, weight, front }| weight * driving(strip, load, front.v) * front.weight(gap);
        let behind = points(strip, v, self.tip.min(map.horizon(v)) - v, v).map(free).sum::<f64>();
        behind + self.weigh(strip, load, v, |front, gap| front.weight(gap))
    }

    /// `∫ₓ u`, for `x` not behind the tip.
    pub(super) fn slip_beyond(&self, strip: &Strip, load: &[f64], x: f64) -> f64 {
        let v = strip.table.map.coordinate(x);
        self.weigh(strip, load, v, |front, gap| front.strip_load(gap)) + self.far_slip(strip, load, v)
    }

    /// `∫ u g′`, for the `other` load `g′`.
    pub(super) fn work(&self, strip: &Strip, load: &[f64], other: &[f64]) -> f64 {
        let near: f64 = self.zone.iter().map(|&(v, shielding)| shielding * driving(strip, other, v)).sum();
        let free = strip.table.overlap(strip.intensity(load), strip.intensity(other), 0.0..self.tip + self.span);
        free - strip.strength * (near + self.far(strip, other, self.tip))
    }

    /// The integral of `c` times a kernel, which is given the gap from `v`, over the zone from `v` to its horizon.
    fn weigh(&self, strip: &Strip, load: &[f64], v: f64, kernel: impl Fn(&Front, f64) -> f64) -> f64 {
        let low = v.max(self.tip);
        let inside = (v - self.tip).max(0.0);
        let behind = (self.tip - v).max(0.0);
        let term = |Point { gap, weight, front }| {
            let net = driving(strip, load, front.v) - strip.strength * front.strip_load(inside + gap);
            weight * net * kernel(&front, behind + gap)
        };
        let clearance = if v == self.tip { v } else { inside + behind };
        points(strip, low, (self.span - inside).min(strip.table.map.horizon(v) - low), clearance).map(term).sum()
    }

    /// `∫ G Hᵥ` over the zone past the horizon of `v`, where `Hᵥ` is the intensity of the unit load.
    fn far(&self, strip: &Strip, load: &[f64], v: f64) -> f64 {
        let range = strip.table.map.horizon(v)..self.tip + self.span;
        strip.table.overlap(strip.intensity(&strip.unit), strip.intensity(load), range)
    }

    /// The same of `c Hᵥ`.
    fn far_slip(&self, strip: &Strip, load: &[f64], v: f64) -> f64 {
        self.far(strip, load, v) - strip.strength * self.far(strip, &strip.unit, v)
    }
}

//! A zone that ends inside the body. With `A = ∫₀^σ K Kᵀ`, `B = ∫ₛ^σ K Hₛ` and `C = ∫ₛ^σ Hₛ²`:
//!
//! ```text
//! û = Ap − ηB        p = g − d∘û        K(σ)·p = η Hₛ(σ)        ∫ₛ u = B·p − ηC
//! ```

use std::f64::consts::FRAC_PI_2;

use linsolve::{Cholesky, axpy, dot};

use super::crack::{Crack, Pinned, Shape};
use super::legendre::Matrix;
use super::quadrature::{Lanes, POINTS, Panel, lanes, mercator, position, strip_load};
use super::strip::Strip;
use crate::Error;
use crate::method::root::root;

/// A front this far out in `v` is within 10⁻⁸ of the end, and the far end's displacement is zero to rounding.
const FURTHEST: f64 = 18.0;

/// The solution for a given front.
struct Attempt<'a> {
    pinned: Pinned,
    overlaps: Matrix<'a>,
    b: Vec<f64>,
    c: f64,
}

impl<'a> Attempt<'a> {
    fn new(strip: &'a Strip, g: &[f64], tip: f64, front: f64) -> Result<Self, Error> {
        let (overlaps, mut b, mut c) = (strip.overlaps.at(front), vec![0.0; g.len()], 0.0);
        for panel in strip.panels.over(tip, front, tip) {
            let load = panel.strip_load(tip);
            let weighted: Lanes = lanes(|i| panel.weight[i] * load[i]);
            c += inner(&weighted, &load);
            strip.overlaps.for_each_mode(&panel.cosines(), |k, mode| b[k] += inner(&weighted, mode));
        }
        // `(A + diag(1/d)) (d∘û) = Ag − ηB`.
        let mut relief = overlaps.times(g, strip.coupled);
        axpy(-strip.strength, &b, &mut relief);
        let compliance = |k: usize, l: usize| if k == l { strip.excess[k].max(1e-100).recip() } else { 0.0 };
        let factor = Cholesky::new(strip.coupled, |k, l| overlaps.entry(k, l) + compliance(k, l))?;
        factor.forward(0, &mut relief)?;
        factor.backward(0, &mut relief)?;
        let mut traction = g.to_vec();
        axpy(-1.0, &relief, &mut traction);
        Ok(Self { pinned: Pinned { tip, front, traction }, overlaps, b, c })
    }

    /// The stress intensity at the front, over `√tan(πσ/2)`.
    fn intensity(&self, strip: &Strip) -> f64 {
        let Pinned { tip, front, traction } = &self.pinned;
        dot(&self.overlaps.q, traction) - strip.strength * strip_load(*tip, *front)
    }
}

/// The equilibrium, unless the whole ligament yields. `yields` tells, and is asked only about a long zone.
pub(super) fn solve(strip: &Strip, g: &[f64], x: f64, yields: impl Fn() -> bool) -> Result<Option<Crack>, Error> {
    let tip = mercator(x);
    let mut latest = Attempt::new(strip, g, tip, tip)?;
    // At the very edge of the body any zone at all bears the whole yield stress.
    let unshielded = latest.intensity(strip) - if tip == 0.0 { strip.strength } else { 0.0 };
    if tip >= FURTHEST {
        return Ok(None);
    } else if unshielded > 0.0 {
        // The intensity is nearly linear in `q = √(v − tip)`. The first guess keeps the tip's own intensity.
        let guess = (tip.tanh() / (FRAC_PI_2 * unshielded / strip.strength).min(1.0).cos()).min(1.0).atanh() - tip;
        let mut intensity = |q: f64| {
            latest = Attempt::new(strip, g, tip, tip + q * q)?;
            Ok::<f64, Error>(latest.intensity(strip))
        };
        let first = if guess > 0.0 { guess.min(0.5).sqrt() } else { 1e-4 };
        let (mut near, mut far) = ((0.0, unshielded), (first, intensity(first)?));
        while far.1 > 0.0 {
            if tip + far.0 * far.0 >= FURTHEST || (far.0 > 0.5 && yields()) {
                return Ok(None);
            }
            let secant = far.0 + 1.2 * far.1 * (far.0 - near.0) / (near.1 - far.1);
            let next = if secant > far.0 { secant.clamp(1.01 * far.0, 3.0 * far.0) } else { 3.0 * far.0 };
            let next = next.min(FURTHEST.sqrt());
            (near, far) = (far, (next, intensity(next)?));
        }
        root(near, far, 1e-12 * far.0, 1e-11 * unshielded, intensity)?;
    }
    let Attempt { pinned, overlaps, b, c } = latest;
    let mut modes = overlaps.times(&pinned.traction, g.len());
    axpy(-strip.strength, &b, &mut modes);
    let slip = dot(&b, &pinned.traction) - strip.strength * c;
    let (potential, front) = ((strip.strength * slip - dot(g, &modes)) / 2.0, position(pinned.front));
    Ok(Some(Crack { tip: x, front, modes, potential, slip, shape: Shape::Pinned(pinned) }))
}

impl Pinned {
    /// `u(x)`, which is `−d/dx` of the integral below.
    pub(super) fn displacement(&self, strip: &Strip, x: f64) -> f64 {
        let v = mercator(x);
        self.weigh(strip, v, |panel| {
            let root = panel.root(v);
            lanes(|i| root[i].recip())
        })
    }

    /// `∫ₓ u = ∫ₓ^σ (K·p − ηHₛ) Hₓ`.
    pub(super) fn slip_beyond(&self, strip: &Strip, x: f64) -> f64 {
        let v = mercator(x);
        self.weigh(strip, v, |panel| panel.strip_load(v))
    }

    /// The integral from `v` to the front of the intensity times a kernel.
    fn weigh(&self, strip: &Strip, v: f64, kernel: impl Fn(&Panel) -> Lanes) -> f64 {
        let weighted = |panel: &Panel| {
            let kernel = kernel(panel);
            lanes(|i| panel.weight[i] * kernel[i])
        };
        let mut sum = 0.0;
        for panel in strip.panels.over(v, self.front, v) {
            let weighted = weighted(&panel);
            strip.overlaps.for_each_mode(&panel.cosines(), |k, mode| sum += self.traction[k] * inner(&weighted, mode));
        }
        let clearance = if v == self.tip { v } else { (v - self.tip).abs() };
        for panel in strip.panels.over(v.max(self.tip), self.front, clearance) {
            sum -= strip.strength * inner(&weighted(&panel), &panel.strip_load(self.tip));
        }
        sum
    }
}

#[inline(always)]
fn inner(a: &Lanes, b: &Lanes) -> f64 {
    let mut sums = [0.0; 4];
    for i in 0..POINTS {
        sums[i % 4] += a[i] * b[i];
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

//! Gauss–Legendre rules: the nodes are the roots of `Pₙ`, the weights `2 / ((1 − x²) Pₙ′²)`.

use std::f64::consts::PI;

/// The nodes and weights of the Gauss rule with `points` points on `[0, 1]`, by increasing node. It integrates
/// polynomials of degree `2·points − 1` exactly.
pub fn gauss_legendre(points: u8) -> Vec<(f64, f64)> {
    let n = f64::from(points);
    let legendre = |x: f64| {
        let next = |(p, before): (f64, f64), k: f64| (((2.0 * k + 1.0) * x * p - k * before) / (k + 1.0), p);
        let (p, before) = (0..points).map(f64::from).fold((1.0, 0.0), next);
        (p, n * (before - x * p) / (1.0 - x * x))
    };
    let newton = |x: f64, _| {
        let (value, slope) = legendre(x);
        x - value / slope
    };
    let node = |i: u8| {
        let x = (0..6).fold((PI * (f64::from(i) + 0.75) / (n + 0.5)).cos(), newton);
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..points).map(node).collect()
}

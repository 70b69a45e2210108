//! Chandrupatla's root finder: inverse quadratic interpolation where that is safe, and bisection elsewhere.

use crate::Error;

/// A root of `f` between two points `(x, f(x))` of opposite sign. It stops at a point where `|f| ≤ small`, or when the
/// bracket is within `width`, and then gives the end where `f` is negative.
pub(crate) fn root(
    mut a: (f64, f64),
    mut b: (f64, f64),
    width: f64,
    small: f64,
    mut f: impl FnMut(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    let mut share = a.1 / (a.1 - b.1);
    // Bisection alone needs fewer rounds than a number has bits. The limit stops a function that is not a number.
    for _ in 0..200 {
        let margin = 0.5 * width / (b.0 - a.0).abs();
        if margin >= 0.5 {
            break;
        }
        let x = a.0 + share.max(margin).min(1.0 - margin) * (b.0 - a.0);
        let next = (x, f(x)?);
        if next.1.abs() <= small {
            return Ok(x);
        }
        let c = if (next.1 < 0.0) == (a.1 < 0.0) { a } else { std::mem::replace(&mut b, a) };
        a = next;
        let along = (a.0 - b.0) / (c.0 - b.0);
        let rise = (a.1 - b.1) / (c.1 - b.1);
        share = if rise * rise < along && (1.0 - rise).powi(2) < 1.0 - along {
            a.1 / (b.1 - a.1) * c.1 / (b.1 - c.1) + (c.0 - a.0) / (b.0 - a.0) * a.1 / (c.1 - a.1) * b.1 / (c.1 - b.1)
        } else {
            0.5
        };
    }
    Ok(if a.1 < 0.0 { a.0 } else { b.0 })
}

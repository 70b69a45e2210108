//! Elementary functions with no branches, so that a loop over them vectorises: a reduction of the argument, then a Taylor
//! series. They use no fused operations, so every processor gives the same bits.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LOG2_E};

/// Adding this rounds a number to an integer, and leaves that integer in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// `sign^i / (first + step·i)!`.
const fn inverse_factorials<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let (mut terms, mut factorial, mut n, mut i, mut signed) = ([0.0; N], 1.0, 0, 0, 1.0);
    while i < N {
        while n < first + step * i {
            n += 1;
            factorial *= n as f64;
        }
        terms[i] = signed / factorial;
        signed *= sign;
        i += 1;
    }
    terms
}

/// `Σ terms[i] xⁱ`, as two interleaved Horner sums so that they overlap in the processor.
#[inline(always)]
fn polynomial<const N: usize>(terms: &[f64; N], x: f64) -> f64 {
    let (square, mut even, mut odd) = (x * x, terms[N - 2], terms[N - 1]);
    for i in (0..N / 2 - 1).rev() {
        (even, odd) = (even * square + terms[2 * i], odd * square + terms[2 * i + 1]);
    }
    even + x * odd
}

/// `atan x = atan c + atan((x − c)/(1 + xc))`, for the nearest `c` of 0, ½, 1, 2 and ∞.
#[inline(always)]
pub(super) fn atan(x: f64) -> f64 {
    const TERMS: [f64; 12] = {
        let (mut terms, mut i) = ([0.0; 12], 0);
        while i < 12 {
            terms[i] = if i % 2 == 0 { -1.0 } else { 1.0 } / (2 * i + 3) as f64;
            i += 1;
        }
        terms
    };
    let size = x.abs();
    let near = if size > 0.25 { (0.5, 0.463_647_609_000_806_1, 2.269_877_745_296_168_7e-17) } else { (0.0, 0.0, 0.0) };
    let near = if size > 0.72 { (1.0, FRAC_PI_4, 3.061_616_997_868_383e-17) } else { near };
    let (c, angle, rest) = if size > 1.39 { (2.0, 1.107_148_717_794_090_4, 9.404_471_373_566_38e-17) } else { near };
    let (above, below, angle, rest) = if size > 4.0 {
        (-1.0, size, FRAC_PI_2, 6.123_233_995_736_766e-17)
    } else {
        (size - c, 1.0 + size * c, angle, rest)
    };
    let t = above / below;
    (angle + (t + (rest + t * (t * t) * polynomial(&TERMS, t * t)))).copysign(x)
}

/// `2ᵏ` and `e^r − 1`, where `x = k ln 2 + r`.
#[inline(always)]
fn split_exponential(x: f64) -> (f64, f64) {
    const TERMS: [f64; 12] = inverse_factorials(2, 1, 1.0);
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * 0.693_147_180_485_539_1) - k * 7.440_617_110_012_397e-11;
    (f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52), r + r * r * polynomial(&TERMS, r))
}

/// For `|x| < 700`.
#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    let (power, excess) = split_exponential(x);
    power * (1.0 + excess)
}

#[inline(always)]
pub(super) fn tanh(x: f64) -> f64 {
    let (power, excess) = split_exponential(if x.abs() > 20.0 { 40.0 } else { 2.0 * x.abs() });
    let grown = power * excess + (power - 1.0);
    (grown / (grown + 2.0)).copysign(x)
}

/// `sin(x + quarters · π/2)`, for `|x| < 10⁵`.
#[inline(always)]
fn sine(x: f64, quarters: u64) -> f64 {
    const SINE: [f64; 8] = inverse_factorials(3, 2, -1.0);
    const COSINE: [f64; 8] = inverse_factorials(2, 2, -1.0);
    let rounded = x * FRAC_2_PI + ROUNDER;
    let (k, quarter) = (rounded - ROUNDER, rounded.to_bits().wrapping_add(quarters));
    let r = (x - k * 1.570_796_326_734_125_6) - k * 6.077_100_506_303_966e-11 - k * 2.022_266_248_795_950_6e-21;
    let (sine, cosine) = (r - r * (r * r) * polynomial(&SINE, r * r), 1.0 - r * r * polynomial(&COSINE, r * r));
    f64::from_bits(if quarter & 1 == 0 { sine } else { cosine }.to_bits() ^ ((quarter & 2) << 62))
}

#[inline(always)]
pub(super) fn sin(x: f64) -> f64 {
    sine(x, 0)
}

#[inline(always)]
pub(super) fn cos(x: f64) -> f64 {
    sine(x, 1)
}

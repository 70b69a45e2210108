//! Interval arithmetic: bounds on an expression over a stretch of time.
//!
//! Most functions are monotone in each argument on either side of zero, so their extremes are among their values at the
//! ends of the arguments' intervals and at zero. The others are treated one by one.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::functions::{Function, MULTIPLE};
use super::{Expression, Operation};

/// The least and the greatest value. They are in the wrong order if there is no value at all.
type Interval = [f64; 2];

const EMPTY: Interval = [f64::INFINITY, f64::NEG_INFINITY];
const ALL: Interval = [f64::NEG_INFINITY, f64::INFINITY];

/// An expression, with room to bound it many times.
pub(crate) struct Bounds<'a> {
    expression: &'a Expression,
    stack: Vec<Interval>,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(expression: &'a Expression) -> Self {
        Self { expression, stack: Vec::new() }
    }

    /// Bounds the values at `x` from one time to another, up to rounding. Values that are no number are left out.
    pub(crate) fn over(&mut self, x: f64, times: Interval) -> Interval {
        self.stack.clear();
        for operation in &self.expression.program {
            let bound = match operation {
                Operation::Number(value) if value.is_nan() => EMPTY,
                Operation::Number(value) => [*value; 2],
                Operation::Variable(index) => [[x; 2], [0.0; 2], times][*index],
                Operation::Look(_, table) => table.bounds(self.stack.pop().unwrap_or(ALL)),
                Operation::Given(_) => ALL,
                Operation::Call(name, function) => {
                    let first = self.stack.len() - function.arity;
                    let bound = call(name, *function, &self.stack[first..]);
                    self.stack.truncate(first);
                    bound
                }
            };
            self.stack.push(bound);
        }
        self.stack[0]
    }
}

fn call(name: &str, function: Function, given: &[Interval]) -> Interval {
    let has = |[low, high]: Interval, value: f64| low <= value && value <= high;
    let meets =
        |[low, high]: Interval, phase: f64, period: f64| ((low - phase) / period).ceil() * period + phase <= high;
    let ends = || at_ends(function, given);
    match (name, given) {
        ("if", &[condition, yes, no]) => {
            hull(if condition == [0.0; 2] { EMPTY } else { yes }, if has(condition, 0.0) { no } else { EMPTY })
        }
        ("and", &[[0.0, 0.0], _]) => [0.0; 2],
        ("or", &[first, _]) if first[0] <= first[1] && !has(first, 0.0) => [1.0; 2],
        _ if given.iter().any(|[low, high]| low > high) => EMPTY,
        _ if given.iter().all(|[low, high]| low == high) => ends(),
        ("sin" | "cos", &[angle]) => {
            let (crest, [low, high]) = (if name == "sin" { FRAC_PI_2 } else { 0.0 }, ends());
            [if meets(angle, crest + PI, TAU) { -1.0 } else { low }, if meets(angle, crest, TAU) { 1.0 } else { high }]
        }
        ("tan", &[angle]) if meets(angle, FRAC_PI_2, PI) => ALL,
        ("/", &[_, divisor]) if has(divisor, 0.0) => ALL,
        ("^", &[base, exponent]) if has(base, 0.0) && exponent[0] < 0.0 => ALL,
        ("atan2", &[y, x]) if has(y, 0.0) && x[0] <= 0.0 => [-PI, PI],
        ("==" | "!=", &[a, b]) if a[0] <= b[1] && b[0] <= a[1] => [0.0, 1.0],
        ("%" | "fmod", &[a, b]) if b[0] != b[1] || meets(widened(a), 0.0, b[0].abs()) => {
            let most = b[0].abs().max(b[1].abs());
            [if b[0] > 0.0 && (name == "%" || a[0] >= 0.0) { 0.0 } else { -most }, most]
        }
        _ => ends(),
    }
}

/// The hull of the values at every combination of the arguments' ends, and of zero where that lies between them.
fn at_ends(function: Function, given: &[Interval]) -> Interval {
    let at = |point: &[f64]| {
        let value = (function.at)(point);
        if value.is_nan() { EMPTY } else { [value; 2] }
    };
    match *given {
        [a] => over_ends(a, |a| at(&[a])),
        [a, b] => over_ends(a, |a| over_ends(b, |b| at(&[a, b]))),
        [a, b, c] => over_ends(a, |a| over_ends(b, |b| over_ends(c, |c| at(&[a, b, c])))),
        _ => ALL,
    }
}

/// The hull of some bounds at an interval's ends, and at zero if that lies between them.
#[inline(always)]
fn over_ends([low, high]: Interval, bounds: impl Fn(f64) -> Interval) -> Interval {
    let mut all = bounds(low);
    if low < high {
        all = hull(all, bounds(high));
    }
    if low < 0.0 && 0.0 < high {
        all = hull(all, bounds(0.0));
    }
    all
}

/// An interval with room for the rounding that `mod` forgives.
fn widened([low, high]: Interval) -> Interval {
    [low - 2.0 * MULTIPLE * low.abs(), high + 2.0 * MULTIPLE * high.abs()]
}

/// No end of an interval is ever NaN, which makes this much quicker than `f64::min`.
fn hull([low, high]: Interval, [least, most]: Interval) -> Interval {
    [if least < low { least } else { low }, if most > high { most } else { high }]
}

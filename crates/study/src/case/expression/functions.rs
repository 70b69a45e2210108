//! The operators and functions. Each takes values that are one number or one for each x, and leaves its result in the
//! first. None hides a value that is not a number, but `if` ignores the branch that it does not take.

use multiversion::multiversion;

use super::series;

/// A quotient that is within this share of a whole number is one, to `mod`.
pub(super) const MULTIPLE: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) struct Function {
    pub(super) arity: usize,
    pub(super) apply: fn(&mut [Vec<f64>]),
    /// The same on single numbers, to the last bit.
    pub(super) at: fn(&[f64]) -> f64,
}

macro_rules! unary {
    ($f:expr) => {
        Function { arity: 1, apply: |values| map(&mut values[0], $f), at: |values| of_one(values, $f) }
    };
    // A series that holds up to a size, and the library's function beyond that.
    ($fast:expr, $limit:expr, $slow:expr) => {
        Function {
            arity: 1,
            apply: |values| guarded(&mut values[0], $fast, $limit, $slow),
            at: |values| if values[0].abs() < $limit { of_one(values, $fast) } else { of_one(values, $slow) },
        }
    };
}

macro_rules! binary {
    ($f:expr) => {
        Function { arity: 2, apply: |values| combine(values, $f), at: |values| of_two(values, $f) }
    };
}

/// Each function with its spellings, the usual one first.
const FUNCTIONS: &[(&[&str], Function)] = &[
    (&["+"], binary!(|a, b| a + b)),
    (&["-"], binary!(|a, b| a - b)),
    (&["*"], binary!(|a, b| a * b)),
    (&["/"], binary!(|a, b| a / b)),
    (&["(-)"], unary!(|a| -a)),
    (&["%", "mod", "modulo", "remainder"], binary!(modulo)),
    (&["fmod", "rem"], binary!(|a, b| a % b)),
    (&["^", "pow", "power"], Function { arity: 2, apply: power, at: |values| of_two(values, raised) }),
    (&["<", "lt"], binary!(|a, b| truth(a, b, a < b))),
    (&["<=", "le"], binary!(|a, b| truth(a, b, a <= b))),
    (&[">", "gt"], binary!(|a, b| truth(a, b, a > b))),
    (&[">=", "ge"], binary!(|a, b| truth(a, b, a >= b))),
    (&["=="], binary!(|a, b| truth(a, b, a == b))),
    (&["!="], binary!(|a, b| truth(a, b, a != b))),
    (&["and", "logical_and"], binary!(|a, b| if a == 0.0 { 0.0 } else { truth(a, b, b != 0.0) })),
    (&["or", "logical_or"], binary!(|a: f64, b| if a.abs() > 0.0 { 1.0 } else { truth(a, b, b != 0.0) })),
    (&["not", "logical_not"], unary!(|a| truth(a, a, a == 0.0))),
    (
        &["if", "where", "conditional"],
        Function { arity: 3, apply: choose, at: |values| chosen(values[0], values[1], values[2]) },
    ),
    (&["min", "minimum", "fmin", "dmin1", "amin1"], binary!(lesser)),
    (&["max", "maximum", "fmax", "dmax1", "amax1"], binary!(greater)),
    (
        &["clip", "clamp"],
        Function { arity: 3, apply: clip, at: |values| lesser(greater(values[0], values[1]), values[2]) },
    ),
    (&["abs", "fabs", "absolute"], unary!(f64::abs)),
    (&["sign", "sgn"], unary!(|a: f64| if a == 0.0 { 0.0 } else { a.signum() })),
    (&["step", "heaviside"], unary!(|a| truth(a, a, a >= 0.0))),
    (&["(heaviside)"], binary!(|a, b| if a == 0.0 { b } else { truth(a, a, a > 0.0) })),
    (&["floor"], unary!(f64::floor)),
    (&["ceil"], unary!(f64::ceil)),
    (&["round"], unary!(f64::round)),
    (&["trunc", "fix"], unary!(f64::trunc)),
    (&["square"], unary!(|a| a * a)),
    (&["sqrt"], unary!(f64::sqrt)),
    (&["cbrt"], unary!(f64::cbrt)),
    (&["hypot"], binary!(f64::hypot)),
    (&["exp"], unary!(series::exp, 700.0, f64::exp)),
    (&["ln", "log"], unary!(f64::ln)),
    (&["expm1"], unary!(f64::exp_m1)),
    (&["log1p"], unary!(f64::ln_1p)),
    (&["erf"], unary!(libm::erf)),
    (&["erfc"], unary!(libm::erfc)),
    (&["log10"], unary!(f64::log10)),
    (&["log2"], unary!(f64::log2)),
    (&["sin"], unary!(series::sin, 1e5, f64::sin)),
    (&["cos"], unary!(series::cos, 1e5, f64::cos)),
    (&["tan"], unary!(f64::tan)),
    (&["asin", "arcsin"], unary!(f64::asin)),
    (&["acos", "arccos"], unary!(f64::acos)),
    (&["atan", "arctan", "arctg"], unary!(series::atan)),
    (&["atan2", "arctan2"], binary!(f64::atan2)),
    (&["sinh"], unary!(f64::sinh)),
    (&["cosh"], unary!(f64::cosh)),
    (&["tanh"], unary!(series::tanh)),
    (&["asinh", "arcsinh", "arsinh"], unary!(f64::asinh)),
    (&["acosh", "arccosh", "arcosh"], unary!(f64::acosh)),
    (&["atanh", "arctanh", "artanh"], unary!(f64::atanh)),
];

/// The function with this spelling, and its usual one. Fortran's capitals will do, and so will its `d` of `dsin`.
pub(super) fn find(name: &str) -> Option<(&'static str, Function)> {
    let spelt = |name: &str| FUNCTIONS.iter().find(|(spellings, _)| spellings.contains(&name));
    let lower = name.to_lowercase();
    let (spellings, function) =
        spelt(&lower).or_else(|| spelt(lower.strip_prefix('d').filter(|rest| rest.len() > 2)?))?;
    Some((spellings[0], *function))
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let spellings = FUNCTIONS.iter().flat_map(|(spellings, _)| spellings.iter().copied());
    spellings.filter(|name| super::name_fault(name).is_none())
}

/// The remainder with the divisor's sign. It is 0 where only rounding keeps `a` from being a multiple of `b`, as with
/// 0.6 and 0.2, since a sequence that repeats would otherwise be read at its end and not at its start.
#[inline(always)]
fn modulo(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    let below = quotient.floor();
    let distance = (quotient - below).min(below + 1.0 - quotient);
    let is_multiple = distance < MULTIPLE * quotient.abs() && quotient.abs() < 1e10;
    if is_multiple { 0.0 } else { a - b * below }
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b || a.is_nan() { a } else { b }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

fn clip(values: &mut [Vec<f64>]) {
    combine(&mut values[..2], greater);
    values.swap(1, 2);
    combine(&mut values[..2], lesser);
}

#[inline(always)]
fn truth(a: f64, b: f64, holds: bool) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { f64::from(u8::from(holds)) }
}

#[multiversion(targets("x86_64+avx2"))]
fn map<F: Fn(f64) -> f64>(values: &mut [f64], f: F) {
    for value in values {
        *value = f(*value);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn zip<F: Fn(f64, f64) -> f64>(first: &mut [f64], second: &[f64], f: F) {
    for (a, b) in first.iter_mut().zip(second) {
        *a = f(*a, *b);
    }
}

fn guarded(values: &mut [f64], fast: impl Fn(f64) -> f64, limit: f64, slow: fn(f64) -> f64) {
    if values.iter().fold(true, |all, value| all & (value.abs() < limit)) {
        map(values, fast);
    } else {
        values.iter_mut().for_each(|value| *value = if value.abs() < limit { fast(*value) } else { slow(*value) });
    }
}

fn combine(values: &mut [Vec<f64>], f: impl Fn(f64, f64) -> f64) {
    let [first, second] = values else { return };
    match (&first[..], &second[..]) {
        (_, &[b]) => map(first, |a| f(a, b)),
        (&[a], _) => {
            map(second, |b| f(a, b));
            std::mem::swap(first, second);
        }
        _ => zip(first, second, f),
    }
}

#[inline(always)]
fn of_one(values: &[f64], f: impl Fn(f64) -> f64) -> f64 {
    f(values[0])
}

#[inline(always)]
fn of_two(values: &[f64], f: impl Fn(f64, f64) -> f64) -> f64 {
    f(values[0], values[1])
}

fn power(values: &mut [Vec<f64>]) {
    match values[1][..] {
        [2.0] => map(&mut values[0], |a| a * a),
        _ => combine(values, raised),
    }
}

#[inline(always)]
fn raised(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        base * base
    } else if base.is_nan() || exponent.is_nan() {
        f64::NAN
    } else {
        base.powf(exponent)
    }
}

fn choose(values: &mut [Vec<f64>]) {
    let length = values.iter().map(Vec::len).max().unwrap_or(1);
    values.iter_mut().for_each(|value| value.resize(length, value[0]));
    let [condition, yes, no] = values else { return };
    for ((condition, yes), no) in condition.iter_mut().zip(yes).zip(no) {
        *condition = chosen(*condition, *yes, *no);
    }
}

#[inline(always)]
fn chosen(condition: f64, yes: f64, no: f64) -> f64 {
    if condition.is_nan() {
        f64::NAN
    } else if condition != 0.0 {
        yes
    } else {
        no
    }
}

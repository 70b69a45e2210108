//! Reads a unit as a data sheet prints it or as it is typed: `MPa√m`, `MPa-m½`, `MN m^-3/2`, `ksi*sqrt(in)`, `N/mm2`.
//!
//! Products and quotients go from left to right, and a power or a root binds more tightly.

use super::{Dimension, Unit, symbols};
use crate::text::excerpt;

const MAX_LENGTH: usize = 100;
/// No quantity of the model has a higher power of force or length.
const MAX_POWER: f64 = 12.0;
const TIMES: [char; 8] = ['*', '·', '⋅', '∙', '•', '×', '.', '-'];
const FORMS: &str = "cannot be read; write it as in N/mm^2 or MPa m^0.5, at the end of the value";

/// A unit while it is read. Its powers need not be halves yet.
#[derive(Clone, Copy)]
struct Product {
    force: f64,
    length: f64,
    size: f64,
}

impl Product {
    fn times(self, other: Self) -> Self {
        Self { force: self.force + other.force, length: self.length + other.length, size: self.size * other.size }
    }

    fn raised(self, power: f64) -> Self {
        Self { force: self.force * power, length: self.length * power, size: self.size.powf(power) }
    }
}

pub(super) fn parse(text: &str) -> Result<Unit, String> {
    let unreadable = |why: &str| format!("the unit `{}` {why}", excerpt(text.trim()));
    if text.len() > MAX_LENGTH {
        return Err(unreadable("is too long"));
    }
    let plain = in_plain_signs(text);
    let mut parser = Parser { rest: &plain };
    let product = parser.product().map_err(|fault| fault.unwrap_or_else(|| unreadable(FORMS)))?;
    if !parser.rest.is_empty() {
        return Err(unreadable(FORMS));
    }
    let halves =
        |power: f64| ((2.0 * power).fract() == 0.0 && power.abs() <= MAX_POWER).then_some((2.0 * power) as i32);
    match (halves(product.force), halves(product.length)) {
        (Some(force), Some(length)) if product.size.is_normal() => {
            Ok(Unit { dimension: Dimension::of_halves(force, length), size: product.size })
        }
        _ => Err(unreadable("has a power that no quantity here has")),
    }
}

/// The text with raised digits, fractions and dashes as a keyboard has them.
fn in_plain_signs(text: &str) -> String {
    let plain = |c: char| match c {
        '−' | '–' | '‐' | '‑' | '⁻' => "-".to_owned(),
        '∕' | '⁄' | 'ᐟ' => "/".to_owned(),
        '½' => "1/2".to_owned(),
        '{' | '[' | '⁽' => "(".to_owned(),
        '}' | ']' | '⁾' => ")".to_owned(),
        'ˆ' => "^".to_owned(),
        _ if c.is_whitespace() => " ".to_owned(),
        _ => {
            "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c).map_or_else(|| c.to_string(), |digit| digit.to_string())
        }
    };
    text.chars().map(plain).collect::<String>().replace("**", "^").replace("sqrt", "√")
}

/// What is wrong, where more can be said than that the unit cannot be read.
type Fault = Option<String>;

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    /// Passes over spaces, and then over one of these signs if it comes next.
    fn take(&mut self, signs: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(signs).map(|rest| self.rest = rest).is_some()
    }

    fn product(&mut self) -> Result<Product, Fault> {
        let mut product = self.factor()?;
        loop {
            let divides = self.take(&['/']);
            if !divides {
                // A space alone multiplies too.
                self.take(&TIMES);
                if self.rest.is_empty() || self.rest.starts_with(')') {
                    return Ok(product);
                }
            }
            product = product.times(self.factor()?.raised(if divides { -1.0 } else { 1.0 }));
        }
    }

    fn factor(&mut self) -> Result<Product, Fault> {
        if self.take(&['√']) {
            return Ok(self.factor()?.raised(0.5));
        }
        let base = if self.take(&['(']) {
            let inside = self.product()?;
            self.take(&[')']).then_some(inside).ok_or(None)?
        } else {
            self.symbol()?
        };
        Ok(base.raised(self.power()?))
    }

    fn symbol(&mut self) -> Result<Product, Fault> {
        let length = self.rest.find(|c: char| !c.is_alphabetic() && !"\"″".contains(c)).unwrap_or(self.rest.len());
        let mut word = &self.rest[..length];
        if symbols::find(word).is_none() {
            word = &word[..symbols::glued_at(word).unwrap_or(length)];
        }
        let Unit { dimension, size } =
            symbols::find(word).ok_or_else(|| (length > 0).then(|| symbols::refusal(word)))?;
        // ASTM writes the inch with a full stop.
        let ending = if word == "in" && self.rest.starts_with("in.") { "." } else { "" };
        self.rest = &self.rest[word.len() + ending.len()..];
        Ok(Product {
            force: f64::from(dimension.force_halves) / 2.0,
            length: f64::from(dimension.length_halves) / 2.0,
            size,
        })
    }

    /// The power after a symbol, which is 1 if there is none. It needs no `^` if it follows with no space.
    fn power(&mut self) -> Result<f64, Fault> {
        let follows_at_once = self.rest.trim_start_matches(['(', '-']).starts_with(|c: char| c.is_ascii_digit());
        if !follows_at_once && !self.take(&['^']) {
            return Ok(1.0);
        }
        let is_bracketed = self.take(&['(']);
        let sign = if self.take(&['-']) { -1.0 } else { 1.0 };
        let mut power = sign * self.number().ok_or(None)?;
        if self.rest.strip_prefix('/').is_some_and(|below| below.starts_with(|c: char| c.is_ascii_digit())) {
            self.take(&['/']);
            power /= self.number().ok_or(None)?;
        }
        if is_bracketed && !self.take(&[')']) { Err(None) } else { Ok(power) }
    }

    /// A point with no digit after it is a sign of multiplication, as in `mm2.N`.
    fn number(&mut self) -> Option<f64> {
        let length = self.rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(self.rest.len());
        let digits = self.rest[..length].trim_end_matches('.');
        self.rest = &self.rest[digits.len()..];
        digits.parse().ok()
    }
}

//! Units. The solver takes any consistent ones, so a case has a unit of length and one of force, and every value that
//! names another unit is converted to those as it is read. A case that names no unit anywhere has none.

mod parser;
mod symbols;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use super::dimension::Dimension;
use crate::text::{brief, excerpt};

/// A unit such as `ksi√in`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Unit {
    pub(crate) dimension: Dimension,
    /// In newtons and metres.
    size: f64,
}

impl Unit {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        parser::parse(text)
    }

    /// Whether it is a power of ten of the SI's, or the root of one.
    pub(super) fn is_metric(self) -> bool {
        let half_decades = 2.0 * self.size.log10();
        (half_decades - half_decades.round()).abs() < 1e-9
    }

    /// How many of `other` it is. Fifteen digits hide the rounding, so that 5 cm are just 50 mm.
    fn counted_in(self, other: Self) -> f64 {
        let ratio = self.size / other.size;
        format!("{ratio:.14e}").parse().unwrap_or(ratio)
    }
}

/// The symbol of a unit times a power of ten, if there is one: `kN` for a thousand `N`.
pub(crate) fn with_prefix(symbol: &str, exponent: i32) -> Option<String> {
    const SYMBOLS: [&str; 16] =
        ["nm", "µm", "mm", "m", "µN", "mN", "N", "kN", "MN", "Pa", "kPa", "MPa", "GPa", "mJ", "J", "kJ"];
    if exponent == 0 {
        return Some(symbol.to_owned());
    }
    let unit = Unit::parse(symbol).ok()?;
    let is_it = |other: Unit| {
        other.dimension == unit.dimension && (other.counted_in(unit).log10() - f64::from(exponent)).abs() < 1e-9
    };
    SYMBOLS.into_iter().find(|other| Unit::parse(other).is_ok_and(is_it)).map(str::to_owned)
}

/// Whether a word in a table's header counts time or cycles, which are never converted.
pub(crate) fn is_time(word: &str) -> bool {
    symbols::is_time(word.trim())
}

/// A case's unit of length or of force.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Base {
    symbol: String,
    pub(super) unit: Unit,
}

impl Base {
    pub(super) fn parse(text: &str, dimension: Dimension) -> Result<Self, String> {
        let symbol = text.trim();
        let examples = if dimension == Dimension::LENGTH { "mm, m or in" } else { "N, kN or lbf" };
        let unit = symbols::find(symbol).filter(|unit| unit.dimension == dimension && !symbol.contains('"'));
        let expected = || {
            format!("expected the unit of {}, such as {examples}, found `{}`", dimension.in_words(), excerpt(symbol))
        };
        Ok(Self { symbol: symbol.to_owned(), unit: unit.ok_or_else(expected)? })
    }
}

#[derive(Debug, Clone, PartialEq)]
struct System {
    length: Base,
    force: Base,
}

impl System {
    fn unit(&self, dimension: Dimension) -> Unit {
        let raised = |base: &Base, halves: i32| base.unit.size.powf(f64::from(halves) / 2.0);
        let size = raised(&self.force, dimension.force_halves) * raised(&self.length, dimension.length_halves);
        Unit { dimension, size }
    }

    /// The usual name of a unit if it has one, as `N/mm²` has in `MPa`.
    fn symbol(&self, dimension: Dimension) -> String {
        const USUAL: [&str; 8] = ["Pa", "kPa", "MPa", "GPa", "psi", "ksi", "J", "J/m²"];
        if dimension == Dimension::STRESS_INTENSITY {
            let stress = self.symbol(Dimension::STRESS);
            return format!("{stress}{}√{}", if stress.contains('/') { "·" } else { "" }, self.length.symbol);
        }
        let own = self.unit(dimension);
        let is_own = |unit: Unit| unit.dimension == dimension && (unit.counted_in(own) - 1.0).abs() < 1e-12;
        let usual = USUAL.into_iter().find(|symbol| Unit::parse(symbol).is_ok_and(is_own));
        usual.map_or_else(|| dimension.spelt(&self.force.symbol, &self.length.symbol), str::to_owned)
    }
}

/// The units of a case, if it has any.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Units(Option<System>);

/// How values of one dimension are shown to people.
#[derive(Debug, Clone)]
pub(crate) struct Scale {
    /// It is empty for a pure number, and in a case with no units.
    pub(crate) symbol: String,
    /// What a value in the case's units is multiplied by.
    pub(crate) factor: f64,
}

/// The units of the numbers in the tables and in `summary.json`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Symbols {
    pub(crate) length: String,
    pub(crate) force: String,
    pub(crate) stress: String,
    pub(crate) energy: String,
    pub(crate) k: String,
}

impl Default for Scale {
    fn default() -> Self {
        Self { symbol: String::new(), factor: 1.0 }
    }
}

impl Scale {
    /// The heading of a column of such values, as in "force (N)".
    pub(crate) fn heading(&self, name: &str) -> String {
        if self.symbol.is_empty() { name.to_owned() } else { format!("{name} ({})", self.symbol) }
    }
}

impl Units {
    pub(super) fn new(length: Base, force: Base) -> Self {
        Self(Some(System { length, force }))
    }

    /// What a value in this unit is multiplied by to be in the case's units. It is `None` in a case that has none.
    pub(crate) fn factor_from(&self, unit: Unit) -> Option<f64> {
        self.0.as_ref().map(|system| unit.counted_in(system.unit(unit.dimension)))
    }

    /// The symbol of the case's own unit of a dimension, such as `MPa√mm`.
    pub(crate) fn symbol(&self, dimension: Dimension) -> Option<String> {
        self.0.as_ref().map(|system| system.symbol(dimension))
    }

    pub(crate) fn symbols(&self) -> Option<Symbols> {
        Some(Symbols {
            length: self.symbol(Dimension::LENGTH)?,
            force: self.symbol(Dimension::FORCE)?,
            stress: self.symbol(Dimension::STRESS)?,
            energy: self.symbol(Dimension::ENERGY)?,
            k: self.symbol(Dimension::STRESS_INTENSITY)?,
        })
    }

    /// The unit that people read a dimension in. It is the case's own, but K is always in MPa√m, and a metric stress
    /// in MPa.
    pub(crate) fn scale(&self, dimension: Dimension) -> Scale {
        let Some(system) = &self.0 else { return Scale::default() };
        let own = system.unit(dimension);
        let in_mega =
            |symbol: &str| Scale { symbol: symbol.to_owned(), factor: own.counted_in(Unit { dimension, size: 1e6 }) };
        match dimension {
            Dimension::STRESS_INTENSITY => in_mega("MPa√m"),
            Dimension::STRESS if own.is_metric() => in_mega("MPa"),
            _ => Scale { symbol: system.symbol(dimension), factor: 1.0 },
        }
    }

    /// A value in the case's units as people read it, such as "29 MPa√m", to at most this many digits.
    pub(crate) fn show(&self, value: f64, dimension: Dimension, digits: usize) -> String {
        let Scale { symbol, factor } = self.scale(dimension);
        let number = brief(value * factor, digits);
        if symbol.is_empty() || !value.is_finite() { number } else { format!("{number} {symbol}") }
    }
}

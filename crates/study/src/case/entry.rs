//! A value as it stands in a case file, and the plain types that it can be read as.

use toml::Value;

use super::expression::given::{Given, names_function};
use super::expression::{Expression, Names, split_at_unit};
use super::units::{Dimension, Unit};
use crate::Error;
use crate::text::excerpt;

/// A key with its value.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a Value,
    /// The dimension that the value must have. A constant may have any.
    pub(super) dimension: Option<Dimension>,
}

impl<'a> Entry<'a> {
    pub(super) fn wrong(self, expected: &str) -> Error {
        Error::at(self.key, format!("expected {expected}, found {}", excerpt(&self.value.to_string())))
    }

    pub(super) fn text(self) -> String {
        self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned)
    }

    pub(super) fn expression(self, variables: &str, names: &Names) -> Result<Expression, Error> {
        match self.value {
            Value::Float(value) if value.is_nan() => Err(self.wrong("a number")),
            Value::String(text) if names_function(text) => self.function(text, variables, names),
            Value::Float(_) | Value::Integer(_) | Value::String(_) => {
                self.in_case_units(&self.text(), variables, names).map_err(|fault| Error::at(self.key, fault))
            }
            _ => Err(self.wrong("a number, or an expression in quotes")),
        }
    }

    /// Reads an expression that may end in a unit, which then covers all of it.
    fn in_case_units(self, text: &str, variables: &str, names: &Names) -> Result<Expression, String> {
        let parse = |text: &str| Expression::parse(text, variables, names);
        let Some((amount, symbols)) = split_at_unit(text) else {
            let expression = parse(text)?;
            if let Some(dimension) = dimension_of_name(text, names) {
                self.check_dimension(text.trim(), dimension)?;
            }
            return Ok(expression);
        };
        let unit = match Unit::parse(symbols) {
            Ok(unit) => unit,
            // It is a product that lacks its sign, and the expression's reader says so.
            Err(_) if parse(&format!("{amount}*{symbols}")).is_ok() => return parse(text),
            Err(fault) => return parse(amount).or_else(|_| parse(text)).and(Err(fault)),
        };
        let expression = parse(amount)?;
        self.check_dimension(symbols.trim(), unit.dimension)?;
        let factor = names.units.factor_from(unit).ok_or("it takes no unit")?;
        match words(amount).find(|word| names.converted.contains_key(*word)) {
            _ if factor == 1.0 => Ok(expression),
            Some(name) => Err(format!(
                "`{name}` has a unit of its own and is in the case's units already, so `{}` would convert it twice; \
                 leave out one of the two",
                symbols.trim()
            )),
            None => Ok(expression.followed_by("*", factor)),
        }
    }

    /// Refuses a unit or a name whose dimension is not the key's.
    fn check_dimension(self, what: &str, found: Dimension) -> Result<(), String> {
        let Some(expected) = self.dimension.filter(|&expected| expected != found) else { return Ok(()) };
        let example = expected.example().map_or_else(|| ", with no unit".to_owned(), |unit| format!(", as in {unit}"));
        let cure = match (expected, found) {
            (Dimension::ENERGY_PER_AREA, Dimension::STRESS_INTENSITY) => "; give such a toughness as material.k_c",
            (Dimension::STRESS_INTENSITY, Dimension::ENERGY_PER_AREA) => {
                "; give such a toughness as material.fracture_energy"
            }
            _ => "",
        };
        Err(format!("expected {}{example}, but `{}` is {}{cure}", expected.in_words(), excerpt(what), found.in_words()))
    }

    /// The unit that the value ends in.
    pub(super) fn unit(self) -> Option<Unit> {
        Unit::parse(split_unit(self.value.as_str()?).1?).ok()
    }

    /// The item of [`Names::converted`] for a constant of this value, if it has a unit or is made of values that had one.
    pub(super) fn converted(self, name: &str, names: &Names) -> Option<(String, Option<Dimension>)> {
        let text = self.text();
        let dimension = self.unit().map(|unit| unit.dimension).or_else(|| dimension_of_name(&text, names));
        let is_converted = dimension.is_some() || words(&text).any(|word| names.converted.contains_key(word));
        is_converted.then(|| (name.to_owned(), dimension))
    }

    fn function(self, text: &str, variables: &str, names: &Names) -> Result<Expression, Error> {
        if variables.is_empty() {
            return Err(Error::at(self.key, "it has no variables, so it takes a number and no function"));
        }
        let (_, function) = names.functions.iter().find(|(known, _)| known == text).ok_or_else(|| {
            let cure = "write an expression in its place, or give the function again from Python";
            Error::at(self.key, format!("it was {}, and a file cannot store a function; {cure}", excerpt(text)))
        })?;
        Ok(Given::new(function, self.key, variables).into())
    }

    /// A number that may be infinite.
    pub(super) fn number(self, names: &Names) -> Result<f64, Error> {
        self.expression("", names)?.constant().filter(|value| !value.is_nan()).ok_or_else(|| self.wrong("a number"))
    }

    pub(super) fn positive(self, names: &Names) -> Result<f64, Error> {
        Some(self.number(names)?)
            .filter(|&value| value > 0.0 && value.is_normal())
            .ok_or_else(|| self.wrong("a positive, finite number"))
    }

    pub(super) fn count(self, least: u8, names: &Names) -> Result<usize, Error> {
        let value = self.number(names)?;
        let is_whole = value >= f64::from(least) && value.fract() == 0.0;
        if is_whole { Ok(value as usize) } else { Err(self.wrong(&format!("a whole number from {least} up"))) }
    }

    /// The names and values of an inline table.
    pub(super) fn fields(self) -> Option<Vec<(&'a str, Entry<'a>)>> {
        Some(self.value.as_table()?.iter().map(|(name, value)| (name.as_str(), Entry { value, ..self })).collect())
    }

    pub(super) fn is_text(self) -> bool {
        self.value.is_str()
    }

    pub(super) fn list(self) -> Option<Vec<Entry<'a>>> {
        Some(self.value.as_array()?.iter().map(|value| Entry { value, ..self }).collect())
    }

    /// The value itself, or all the single values in its lists and inline tables.
    pub(super) fn leaves(self) -> Vec<Entry<'a>> {
        let parts = self.list().or_else(|| Some(self.fields()?.into_iter().map(|(_, part)| part).collect()));
        parts.map_or_else(|| vec![self], |parts| parts.into_iter().flat_map(Self::leaves).collect())
    }

    /// Whether a name occurs in the value.
    pub(super) fn mentions(self, name: &str) -> bool {
        words(&self.text()).any(|word| word == name)
    }
}

/// A value's text without the unit that it ends in, and that unit.
pub(crate) fn split_unit(text: &str) -> (&str, Option<&str>) {
    match split_at_unit(text) {
        Some((amount, symbols)) if Unit::parse(symbols).is_ok() => (amount, Some(symbols.trim())),
        _ => (text, None),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// The dimension of a text that is only a constant or a table with a unit, such as `peak` or `-pull(t)`.
fn dimension_of_name(text: &str, names: &Names) -> Option<Dimension> {
    let name = text.trim().trim_start_matches('-');
    let name = name.strip_suffix("(t)").or(name.strip_suffix("(x)")).unwrap_or(name);
    *names.converted.get(name)?
}

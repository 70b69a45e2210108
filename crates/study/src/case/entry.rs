//! A value as it stands in a case file, and the plain types that it can be read as.

use toml::Value;

use super::expression::given::{Given, names_function};
use super::expression::{Expression, Names};
use crate::Error;
use crate::text::excerpt;

/// A key with its value.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a Value,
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
                Expression::parse(&self.text(), variables, names).map_err(|mistake| Error::at(self.key, mistake))
            }
            _ => Err(self.wrong("a number, or an expression in quotes")),
        }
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
}

//! The values of a case's keys as the types they stand for.

use std::path::PathBuf;

use toml::Value;

use super::Draft;
use super::expression::given::{Given, names_function};
use super::expression::{Expression, Names};
use crate::Error;
use crate::text::{excerpt, nearest};

/// A key with its value.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) key: &'a str,
    value: &'a Value,
}

impl Draft {
    pub(super) fn optional<'a>(&'a self, key: &'a str) -> Option<Entry<'a>> {
        self.values.get(key).map(|value| Entry { key, value })
    }

    pub(super) fn required<'a>(&'a self, key: &'a str) -> Result<Entry<'a>, Error> {
        self.optional(key)
            .ok_or_else(|| Error::Input(format!("the case has no `{key}`; `jerky init` writes an example")))
    }

    /// One of some named choices. The first is the default, and is filled in.
    pub(super) fn choice<T: Copy>(&mut self, key: &str, choices: &[(&str, T)]) -> Result<T, Error> {
        let entry = Entry { key, value: self.values.entry(key).or_insert_with(|| choices[0].0.into()) };
        let word = entry.text().trim().to_lowercase().replace(['_', '–', '−', ' '], "-");
        let word = word.trim_start_matches('+');
        choices.iter().find(|(name, _)| *name == word).map(|(_, choice)| *choice).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
            let guess = nearest(word, names.iter().copied()).unwrap_or_default();
            Error::at(key, format!("`{}` is none of {}; did you mean `{guess}`?", excerpt(word), names.join(", ")))
        })
    }

    /// Refuses the first of these keys that the case has.
    pub(super) fn forbid(&self, keys: &[&str], why: &str) -> Result<(), Error> {
        keys.iter().find(|key| self.values.contains_key(**key)).map_or(Ok(()), |key| Err(Error::at(key, why)))
    }

    /// A warning for each expression with a comma that may have been meant as a decimal point.
    pub(super) fn decimal_commas(&self, names: &Names) -> Vec<String> {
        let entries = self.values.iter().map(|(key, value)| Entry { key, value }).flat_map(|entry| {
            entry.fields().map_or_else(|| vec![entry], |fields| fields.into_iter().map(|(_, part)| part).collect())
        });
        let doubt = |entry: Entry<'_>| Some(format!("{}: {}", entry.key, entry.expression("xyt", names).ok()?.doubt?));
        entries.filter(|entry| entry.is_text() && entry.text().contains(',')).filter_map(doubt).collect()
    }

    /// A file's place: beside the case, or else in the working directory. Windows' separators will do.
    pub(super) fn path(&self, entry: Entry<'_>) -> Result<PathBuf, Error> {
        let written = entry.text();
        if self.attached.file(written.as_ref()).is_some() {
            return Ok(written.into());
        }
        if written.contains(['\t', '\n', '\r', '\u{8}', '\u{c}']) && !self.folder.join(&written).exists() {
            let cure = "a backslash in double quotes starts an escape; write the path with / or in single quotes";
            return Err(Error::at(entry.key, format!("{written:?} has a control character, since {cure}")));
        }
        let places = [self.folder.join(&written), self.folder.join(written.replace('\\', "/")), written.into()];
        Ok(places.iter().find(|place| place.exists()).unwrap_or(&places[0]).clone())
    }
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

    pub(super) fn flag(self) -> Result<bool, Error> {
        self.text().to_lowercase().parse().map_err(|_| self.wrong("true or false"))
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

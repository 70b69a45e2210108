//! The forms that values take. Each has its JSON schema beside its reader.

use serde_json::{Value, json};

use crate::Error;
use crate::case::curve::Curve;
use crate::case::entry::Entry;
use crate::case::expression::{Expression, Names};
use crate::case::regions::Constant;
use crate::case::standard::{STANDARDS, Standard};
use crate::case::units::{Base, Dimension};
use crate::text::{excerpt, nearest};

const MAX_TIMES: usize = 1000;

/// What a form tells without reading a value.
pub(crate) trait Form {
    fn schema(&self) -> Value;

    /// Whether a setting such as `material.young.bond=3000` may give the value of one region.
    fn has_regions(&self) -> bool {
        false
    }

    /// The range of its numbers, if a value may be any one number within it.
    fn range(&self) -> Option<Range> {
        None
    }
}

/// How a form reads its values.
pub(crate) trait Read: Form {
    type Value;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<Self::Value, Error>;
}

/// The numbers that editors should accept.
#[derive(Clone, Copy)]
pub(crate) enum Range {
    Any,
    AnyOrInfinite,
    FromZero,
    Positive,
    PositiveOrInfinite,
    /// Those that a Poisson's ratio can be. Only an orthotropic solid's may pass 0.5.
    Poisson,
}

impl Range {
    pub(super) fn schema(self) -> Value {
        // Editors turn TOML's inf into JSON's null.
        match self {
            Self::Any => json!({"type": ["number", "string"]}),
            Self::AnyOrInfinite => json!({"type": ["number", "string", "null"]}),
            Self::FromZero => json!({"type": ["number", "string"], "minimum": 0}),
            Self::Positive => json!({"type": ["number", "string"], "exclusiveMinimum": 0}),
            Self::PositiveOrInfinite => json!({"type": ["number", "string", "null"], "exclusiveMinimum": 0}),
            Self::Poisson => json!({"type": ["number", "string"], "exclusiveMinimum": -1}),
        }
    }
}

/// A number, or an expression in the constants.
pub(crate) struct Number(pub(super) Range);

impl Form for Number {
    fn range(&self) -> Option<Range> {
        Some(self.0)
    }

    fn schema(&self) -> Value {
        self.0.schema()
    }
}

impl Read for Number {
    type Value = f64;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<f64, Error> {
        match self.0 {
            Range::Positive => entry.positive(names),
            Range::FromZero => match entry.number(names)? {
                number if number >= 0.0 && number.is_finite() => Ok(number),
                _ => Err(entry.wrong("a finite number from 0 up")),
            },
            _ => entry.number(names),
        }
    }
}

/// An expression in some of `x`, `y` and `t`. Its values are checked where they are used.
pub(crate) struct Formula {
    pub(super) variables: &'static str,
    pub(super) range: Range,
}

impl Form for Formula {
    fn range(&self) -> Option<Range> {
        Some(self.range)
    }

    fn schema(&self) -> Value {
        self.range.schema()
    }
}

impl Read for Formula {
    type Value = Expression;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<Expression, Error> {
        entry.expression(self.variables, names)
    }
}

/// An expression in `x` and `y`, or one for each of a mesh's physical surfaces.
pub(crate) struct ByRegion(pub(super) Range);

impl Form for ByRegion {
    fn range(&self) -> Option<Range> {
        Some(self.0)
    }

    fn schema(&self) -> Value {
        let mut schema = self.0.schema();
        schema["type"] = json!(["number", "string", "object"]);
        schema["additionalProperties"] = self.0.schema();
        schema
    }

    fn has_regions(&self) -> bool {
        true
    }
}

impl Read for ByRegion {
    type Value = Constant;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<Constant, Error> {
        Constant::read(entry, names)
    }
}

/// A whole number.
pub(crate) struct Count {
    pub(super) least: u8,
}

impl Form for Count {
    fn schema(&self) -> Value {
        json!({"type": ["integer", "string"], "minimum": self.least})
    }
}

impl Read for Count {
    type Value = usize;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<usize, Error> {
        entry.count(self.least, names)
    }
}

pub(super) fn pair_of_counts() -> Value {
    json!({"type": "array", "items": Count { least: 1 }.schema(), "minItems": 2, "maxItems": 2})
}

/// The cells of a grid along x and y.
pub(crate) struct Cells;

impl Form for Cells {
    fn schema(&self) -> Value {
        pair_of_counts()
    }
}

impl Read for Cells {
    type Value = [usize; 2];

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<[usize; 2], Error> {
        match entry.list().as_deref() {
            Some([x, y]) => Ok([x.count(1, names)?, y.count(1, names)?]),
            _ => Err(entry.wrong("the cells along x and y, as in [2560, 640]")),
        }
    }
}

/// True or false.
pub(crate) struct Flag;

impl Form for Flag {
    fn schema(&self) -> Value {
        json!({"type": "boolean", "default": false})
    }
}

impl Read for Flag {
    type Value = bool;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<bool, Error> {
        entry.text().to_lowercase().parse().map_err(|_| entry.wrong("true or false"))
    }
}

/// One of some words, each with what it stands for. The first is the default.
pub(crate) struct Choice<T: 'static>(pub(super) &'static [(&'static str, T)]);

impl<T> Choice<T> {
    pub(crate) fn default_word(&self) -> &'static str {
        self.words().next().unwrap_or_default()
    }

    /// The word that stands for a value.
    pub(crate) fn word_for(&self, value: &T) -> &'static str
    where
        T: PartialEq,
    {
        self.0.iter().find(|(_, choice)| choice == value).map_or("", |(word, _)| word)
    }

    fn words(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|(word, _)| *word)
    }
}

impl<T> Form for Choice<T> {
    fn schema(&self) -> Value {
        json!({"enum": self.words().collect::<Vec<_>>(), "default": self.default_word()})
    }
}

impl<T: Copy> Read for Choice<T> {
    type Value = T;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<T, Error> {
        let word = entry.text().trim().to_lowercase().replace(['_', '–', '−', ' '], "-");
        let word = word.trim_start_matches('+');
        self.0.iter().find(|(known, _)| known.replace('_', "-") == word).map(|(_, choice)| *choice).ok_or_else(|| {
            let known = self.words().collect::<Vec<_>>().join(", ");
            let guess = nearest(word, self.words()).unwrap_or_default();
            Error::at(entry.key, format!("`{}` is none of {known}; did you mean `{guess}`?", excerpt(word)))
        })
    }
}

/// The symbol of a unit of this dimension.
pub(crate) struct UnitName(pub(super) Dimension);

impl Form for UnitName {
    fn schema(&self) -> Value {
        let examples = if self.0 == Dimension::LENGTH { ["mm", "m", "in"] } else { ["N", "kN", "lbf"] };
        json!({"type": "string", "default": examples[0], "examples": examples})
    }
}

impl Read for UnitName {
    type Value = Base;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<Base, Error> {
        Base::parse(&entry.text(), self.0).map_err(|fault| Error::at(entry.key, fault))
    }
}

/// The symbols of the units of a law of fatigue: that of the stress intensity, and that of the growth.
pub(crate) struct RateUnits;

impl Form for RateUnits {
    fn schema(&self) -> Value {
        json!({"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 2, "examples": [["MPa√m", "m"]]})
    }
}

impl Read for RateUnits {
    type Value = [String; 2];

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<[String; 2], Error> {
        match entry.list().as_deref() {
            Some([intensity, length]) => Ok([intensity.text(), length.text()]),
            _ => Err(entry.wrong("the units of dk and of the growth, as in [\"MPa√m\", \"m\"]")),
        }
    }
}

/// The name of a standard specimen.
pub(crate) struct StandardName;

impl Form for StandardName {
    fn schema(&self) -> Value {
        json!({"enum": STANDARDS.iter().map(|standard| standard.name).collect::<Vec<_>>()})
    }
}

impl Read for StandardName {
    type Value = &'static Standard;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<&'static Standard, Error> {
        Standard::named(&entry.text()).map_err(|fault| Error::at(entry.key, fault))
    }
}

/// A curve of a mesh, by its name, its number or a condition.
pub(crate) struct CurveName;

impl Form for CurveName {
    fn schema(&self) -> Value {
        json!({"type": ["string", "integer"]})
    }
}

impl Read for CurveName {
    type Value = Curve;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<Curve, Error> {
        Ok(Curve::read(entry, names))
    }
}

/// A time, or a list of times.
pub(crate) struct Times;

impl Form for Times {
    fn schema(&self) -> Value {
        json!({"type": ["array", "number", "string"], "items": Range::FromZero.schema(), "minimum": 0})
    }
}

impl Read for Times {
    type Value = Vec<f64>;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<Vec<f64>, Error> {
        let times = entry.list().unwrap_or_else(|| vec![entry]);
        if times.len() > MAX_TIMES {
            return Err(Error::at(entry.key, format!("there are more than the limit of {MAX_TIMES}")));
        }
        let time = |entry: &Entry<'_>| match entry.number(names)? {
            time if time >= 0.0 && time.is_finite() => Ok(time),
            _ => Err(entry.wrong("a finite time from 0 on")),
        };
        times.iter().map(time).collect()
    }
}

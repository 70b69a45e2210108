//! The forms of the keys of a softening law.

use serde_json::{Value, json};

use super::form::{Form, Range, Read};
use crate::Error;
use crate::case::dimension::Dimension;
use crate::case::entry::Entry;
use crate::case::expression::Names;
use crate::text::{excerpt, nearest};

const NAMED: [(&str, LawName); 4] = [
    ("linear", LawName::Linear),
    ("bilinear", LawName::Bilinear),
    ("exponential", LawName::Exponential),
    ("hordijk", LawName::Hordijk),
];

/// A law as the case gives it.
#[derive(Clone, PartialEq)]
pub(crate) enum LawName {
    Linear,
    Bilinear,
    Exponential,
    Hordijk,
    /// Pairs of an opening and a traction.
    Points(Vec<[f64; 2]>),
}

fn pair_of_numbers() -> Value {
    json!({"type": "array", "items": Range::FromZero.schema(), "minItems": 2, "maxItems": 2})
}

/// The name of a law or of a table, or a list of points.
pub(crate) struct LawForm;

impl Form for LawForm {
    fn schema(&self) -> Value {
        json!({"type": ["string", "array"], "items": pair_of_numbers(), "examples": NAMED.map(|(name, _)| name)})
    }
}

impl Read for LawForm {
    type Value = LawName;

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<LawName, Error> {
        if let Some(points) = entry.list() {
            let point = |point: Entry<'_>| match point.list().as_deref() {
                Some(&[opening, traction]) => Ok([
                    Entry { dimension: Some(Dimension::LENGTH), ..opening }.number(names)?,
                    Entry { dimension: Some(Dimension::STRESS), ..traction }.number(names)?,
                ]),
                _ => Err(point.wrong("a point [opening, traction]")),
            };
            return points.into_iter().map(point).collect::<Result<_, _>>().map(LawName::Points);
        }
        let text = entry.text();
        let word = text.trim();
        if let Some((_, table)) = names.tables.iter().find(|(name, _)| name == word) {
            if let Some(Some(found)) = names.converted.get(word).filter(|found| **found != Some(Dimension::STRESS)) {
                let fault = format!("the second column of `{word}` is {}, and must be the traction", found.in_words());
                return Err(Error::at(entry.key, fault));
            }
            return Ok(LawName::Points(table.points()));
        }
        let named = NAMED.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        named.map(|(_, law)| law).ok_or_else(|| {
            let known = || NAMED.map(|(name, _)| name).into_iter().chain(names.tables.iter().map(|(name, _)| &**name));
            let guess = nearest(word, known()).map(|guess| format!("; did you mean `{guess}`?")).unwrap_or_default();
            let known = known().collect::<Vec<_>>().join(", ");
            let fault =
                format!("`{}` is none of {known}, and a file must first be named in [tables]{guess}", excerpt(word));
            Error::at(entry.key, fault)
        })
    }
}

/// The two numbers of a bilinear law's kink.
pub(crate) struct Kink;

impl Form for Kink {
    fn schema(&self) -> Value {
        pair_of_numbers()
    }
}

impl Read for Kink {
    type Value = [f64; 2];

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<[f64; 2], Error> {
        match entry.list().as_deref() {
            Some([opening, traction]) => Ok([opening.number(names)?, traction.number(names)?]),
            _ => Err(entry.wrong("the opening over gamma/beta and the traction over beta, as in [0.8, 0.3333]")),
        }
    }
}

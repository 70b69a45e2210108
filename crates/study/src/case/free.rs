//! What a fit needs of a case: the numbers that it may free, and the case with other values for them.

use std::sync::Arc;

use toml::Value;

use super::keys::form::Range;
use super::keys::{self, lookup};
use super::measured::Measured;
use super::names::Definitions;
use super::units::Dimension;
use super::{Case, Draft, Shared};
use crate::Error;

/// A constant of a law of fatigue that is below this is its factor.
const SMALL_FACTOR: f64 = 1e-3;

/// A value in place of the case's own.
#[derive(Debug, Clone)]
pub(crate) enum Setting {
    /// In the case's units.
    Number {
        key: String,
        value: f64,
    },
    Kink([f64; 2]),
    /// The points of a softening law.
    Law(Vec<[f64; 2]>),
}

impl Setting {
    fn apply(&self, draft: Draft) -> Result<Draft, Error> {
        match self {
            Self::Number { key, value } => draft.set_value(key, (*value).into()),
            Self::Kink(kink) => draft.set_value(keys::KINK.name, kink.to_vec().into()),
            Self::Law(points) => {
                let points: Vec<Value> = points.iter().map(|point| point.to_vec().into()).collect();
                let replaced = [keys::BETA.name, keys::GAMMA.name, keys::KINK.name];
                replaced.into_iter().try_fold(draft, Draft::unset)?.set_value(keys::SOFTENING.name, points.into())
            }
        }
    }
}

/// A key that has one number.
pub(crate) struct Number {
    /// It is `None` if the case leaves the key out.
    pub(crate) value: Option<f64>,
    pub(crate) range: Range,
    pub(crate) dimension: Dimension,
}

impl Case {
    /// The case with other values. No file is read again that `shared` has.
    pub(crate) fn with_settings(&self, settings: &[Setting], shared: &mut Shared) -> Result<Self, Error> {
        Self::new(self.draft_with(settings)?, shared)
    }

    /// The same, with a record that stands in for the case's own, which may be long.
    pub(crate) fn with_settings_and_record(
        &self,
        settings: &[Setting],
        record: &Measured,
        shared: &mut Shared,
    ) -> Result<Self, Error> {
        Self::with_record(self.draft_with(settings)?, Some(record), shared)
    }

    fn draft_with(&self, settings: &[Setting]) -> Result<Draft, Error> {
        settings.iter().try_fold(self.given.clone(), |draft, setting| setting.apply(draft))
    }

    /// The record of `[measured]`, which a fit needs.
    pub(crate) fn record(&self) -> Result<&Arc<Measured>, Error> {
        self.measured.as_ref().ok_or_else(|| {
            let example = "file = \"test.csv\", columns = [\"CMOD\", \"Force\"] and against = \"cmod\"";
            Error::Input(format!("the case has no record to fit; add a section [measured], as with {example}"))
        })
    }

    /// What the case has for a key that could be varied, under any of its names.
    pub(crate) fn number(&self, name: &str, shared: &mut Shared) -> Result<Number, Error> {
        lookup::split_key(name)?;
        let no_number = || Error::at(name, "it is no number that can vary smoothly, so it cannot be fitted");
        let key = lookup::find(name).ok_or_else(no_number)?;
        let range = key.form.range().ok_or_else(no_number)?;
        let names = Definitions::read(&self.given, &self.units, shared)?.names;
        let (whole, region) = lookup::region_key(name).map_or((name, None), |(whole, region)| (whole, Some(region)));
        let given = self.given.name_given(whole);
        if lookup::find(given).is_some_and(|other| other.dimension != key.dimension) {
            return Err(Error::at(name, format!("the case gives {given} in its place; free that, or give this key")));
        }
        let mut entry = self.given.optional(given);
        if let Some(region) = region {
            let regions = entry.and_then(|entry| entry.fields()).unwrap_or_default();
            entry = regions.into_iter().find(|(known, _)| *known == region).map(|(_, entry)| entry);
        } else if let Some([(region, _), ..]) = entry.and_then(|entry| entry.fields()).as_deref() {
            return Err(Error::at(name, format!("it has a value for each region; free one, as in {name}.{region}")));
        }
        let varies = |_| Error::at(name, "it is not one number; put a constant into its expression, and free that");
        let value = entry.map(|entry| entry.number(&names).map_err(varies)).transpose()?;
        let of_constant = name.strip_prefix("constants.").and_then(|constant| *names.converted.get(constant)?);
        // The small factor of a law of fatigue may be off by powers of ten, and never changes its sign.
        let in_rate = |constant: &str| self.given.entry(&keys::RATE).is_some_and(|rate| rate.mentions(constant));
        let is_small = value.is_some_and(|value| 0.0 < value && value < SMALL_FACTOR);
        let is_positive = is_small && name.strip_prefix("constants.").is_some_and(in_rate);
        let range = if is_positive { Range::Positive } else { range };
        Ok(Number { value, range, dimension: of_constant.unwrap_or(key.dimension) })
    }

    /// Whether the two have the same body and notch, and the same settings for their meshes.
    pub(crate) fn has_the_body_of(&self, other: &Self) -> bool {
        self.body == other.body && self.crack == other.crack
    }

    /// The case file of a results folder, for the folder above that one.
    pub(crate) fn to_toml_above(&self, folder: &str) -> String {
        let mut draft = self.filled.clone();
        for (_, value) in draft.values.iter_mut() {
            let path = if value.is_table() { value.get_mut("file") } else { Some(value) };
            if let Some(Value::String(path)) = path
                && self.inputs.iter().any(|(place, _)| place == path)
            {
                *path = format!("{folder}/{path}");
            }
        }
        draft.to_string()
    }
}

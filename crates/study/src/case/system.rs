//! Finds the units of a case: those of `[units]`, or else millimetres and newtons once any value has a unit.

use super::Draft;
use super::dimension::Dimension;
use super::entry::Entry;
use super::keys::{self, AnyKey};
use super::units::{Base, Units};
use crate::Error;

const DEFAULTS: [(&AnyKey, &str); 2] = [(&keys::LENGTH_UNIT, "mm"), (&keys::FORCE_UNIT, "N")];

impl Draft {
    /// The case's units. If it has any, the defaults are filled in, so that its results can be read without them.
    pub(super) fn units(&mut self) -> Result<Units, Error> {
        let is_given = DEFAULTS.map(|(key, _)| self.has(key));
        if is_given == [false; 2]
            && !self.has(&keys::RATE_UNITS)
            && !self.quantities().any(|entry| entry.unit().is_some())
        {
            return Ok(Units::default());
        }
        for (key, symbol) in DEFAULTS {
            self.values.entry(key.name).or_insert_with(|| symbol.into());
        }
        let length: Base = self.value(&keys::LENGTH_UNIT, &Default::default())?;
        let force: Base = self.value(&keys::FORCE_UNIT, &Default::default())?;
        match is_given {
            [true, false] if !length.unit.is_metric() => Err(Error::at(
                keys::FORCE_UNIT.name,
                "it is needed beside this unit of length; give \"lbf\", \"kip\" or \"N\"",
            )),
            [false, true] if !force.unit.is_metric() => {
                Err(Error::at(keys::LENGTH_UNIT.name, "it is needed beside this unit of force; give \"in\" or \"mm\""))
            }
            _ => Ok(Units::new(length, force)),
        }
    }

    /// A warning if the default units stand in for others that the case seems to be written in: one value is in metres
    /// or in customary units, another has no unit, and `[units]` does not say what that one is in.
    pub(super) fn guessed_units(&self) -> Option<String> {
        let is_foreign = |entry: &Entry<'_>| {
            let in_metres = entry.text().trim_end().ends_with(" m");
            entry.unit().is_some_and(|unit| !unit.is_metric() || (unit.dimension == Dimension::LENGTH && in_metres))
        };
        // A value that names a constant may have its unit from there.
        let is_bare = |entry: &Entry<'_>| {
            let is_plain = entry.value.is_integer() || entry.value.as_float().is_some_and(f64::is_normal);
            let names_one =
                self.section("constants").chain(self.section("tables")).any(|(_, name)| entry.mentions(name));
            entry.dimension.is_some() && (is_plain || (entry.is_text() && entry.unit().is_none() && !names_one))
        };
        let foreign = self.quantities().find(is_foreign).filter(|_| !DEFAULTS.iter().any(|(key, _)| self.has(key)))?;
        let bare = self.quantities().find(is_bare)?;
        Some(format!(
            "{} has no unit, so it is read in mm and N, although {} is {}; end it in its unit, or name the case's own \
             with units.length and units.force",
            bare.key, foreign.key, foreign.value,
        ))
    }

    /// Every single value that may have a unit.
    fn quantities(&self) -> impl Iterator<Item = Entry<'_>> {
        let entries = self.values.keys().filter_map(|name| self.optional(name));
        entries.filter(|entry| entry.dimension != Some(Dimension::NONE)).flat_map(Entry::leaves)
    }
}

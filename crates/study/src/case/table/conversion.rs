//! Converts the columns whose headers name a unit.

use super::readings::{Readings, Series};
use crate::case::units::{self, Dimension, Unit, Units};

/// A longer word in a header's brackets is taken for a remark.
const LONGEST_SYMBOL: usize = 5;

impl Readings {
    /// The same readings in a case's units. In a case that has none they stay as they are.
    pub(crate) fn in_units(mut self, units: &Units) -> Self {
        for series in [&mut self.argument, &mut self.value] {
            let unit = series.known_unit();
            if let Some((unit, factor)) = unit.zip(unit.and_then(|unit| units.factor_from(unit))) {
                series.values.iter_mut().for_each(|value| *value *= factor);
                series.converted_to = units.symbol(unit.dimension);
            }
        }
        let may_be_unit = |text: &&String| text.chars().count() <= LONGEST_SYMBOL && text.contains(char::is_alphabetic);
        if let Some(Err(fault)) = self.value.unit.as_ref().filter(may_be_unit).map(|text| Unit::parse(text))
            && !self.value.is_time()
            && *units != Units::default()
        {
            self.warnings.push(format!("{} is not converted: {fault}", self.value.label()));
        }
        let is_other = |text: &&String| Unit::parse(text).ok().is_none_or(|unit| units.factor_from(unit) != Some(1.0));
        if let (None, Some(stray)) = (&self.value.unit, self.value.stray_units.iter().find(is_other))
            && *units != Units::default()
        {
            self.warnings.push(format!(
                "{} is not converted, though the file names the unit `{stray}`; if that is its unit, write it in brackets \
                 after the column's name",
                self.value.label()
            ));
        }
        self
    }
}

impl Series {
    fn known_unit(&self) -> Option<Unit> {
        Unit::parse(self.unit.as_ref()?).ok()
    }

    /// That of the unit which its header names.
    pub(crate) fn dimension(&self) -> Option<Dimension> {
        self.known_unit().map(|unit| unit.dimension)
    }

    /// Whether its header says that it counts time or cycles.
    pub(crate) fn is_time(&self) -> bool {
        self.unit.as_deref().is_some_and(units::is_time)
    }
}

//! The tables and constants of a case, which its expressions may use.

use std::collections::HashMap;
use std::sync::Arc;

use super::expression::{Names, is_built_in, name_fault, values_named};
use super::keys::files::TableSource;
use super::keys::form::Read;
use super::table::extension;
use super::units::Units;
use super::{Draft, Input, Shared, keys};
use crate::Error;

/// Windows allows no file of these names, nor of `com` or `lpt` and a digit, whatever the ending.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];

/// The names, with what else came of reading them.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) names: Names,
    /// The file of each table, and its place in a results folder.
    pub(super) files: Vec<(String, Arc<Input>)>,
    pub(super) warnings: Vec<String>,
}

impl Definitions {
    pub(super) fn read(draft: &Draft, units: &Units, shared: &mut Shared) -> Result<Self, Error> {
        let mut definitions = Self::default();
        definitions.names.units = units.clone();
        definitions.names.functions.clone_from(&draft.attached.functions);
        for (key, name) in draft.section("tables").chain(draft.section("constants")) {
            name_fault(name).map_or(Ok(()), |fault| Err(Error::at(key, fault)))?;
        }
        for (key, name) in draft.section("tables") {
            let TableSource { file, selection } = keys::TABLE.form.read(draft.required(key)?, &Names::default())?;
            // A law of fatigue keeps the units of its source.
            let is_law = draft.entry(&keys::RATE).is_some_and(|rate| rate.mentions(name));
            let units = if is_law { &Units::default() } else { units };
            let (input, table) = shared
                .table(draft, &draft.path(key, &file)?, selection, units)
                .map_err(|error| Error::at(key, error))?;
            definitions.warnings.extend(table.warnings.iter().map(|warning| format!("{key}: {warning}")));
            definitions.files.push((stored_name(draft, name, extension(&input.bytes)), input));
            definitions.names.converted.extend(table.dimension.map(|dimension| (name.to_owned(), Some(dimension))));
            definitions.names.tables.push((name.to_owned(), table));
        }
        definitions.read_constants(draft)?;
        Ok(definitions)
    }

    /// A name means the constant above, or else the built-in one, or else the constant below.
    fn read_constants(&mut self, draft: &Draft) -> Result<(), Error> {
        let all: Vec<(&str, &str)> = draft.section("constants").collect();
        let places: HashMap<&str, usize> = all.iter().map(|(_, name)| *name).zip(0..).collect();
        let mut values: Vec<Option<f64>> = vec![None; all.len()];
        let mut scope = self.names.clone();
        for first in 0..all.len() {
            let mut waiting = vec![first];
            while let Some(&own) = waiting.last().filter(|&&own| values[own].is_none()) {
                let key = all[own].0;
                let entry = draft.required(all[own].0)?;
                let (hidden, used): (Vec<usize>, Vec<usize>) = values_named(&entry.text())
                    .into_iter()
                    .filter_map(|name| places.get(name).copied())
                    .partition(|&other| other >= own && is_built_in(all[other].1));
                if let Some(&next) = used.iter().find(|&&other| values[other].is_none()) {
                    if let Some(start) = waiting.iter().position(|&other| other == next) {
                        let circle: Vec<&str> = waiting[start..].iter().chain([&next]).map(|&i| all[i].1).collect();
                        let circle = format!("the constants go in a circle, {}; give one a number", circle.join(" → "));
                        return Err(Error::at(all[next].0, circle));
                    }
                    waiting.push(next);
                    continue;
                }
                self.warnings.extend(hidden.iter().find(|&&other| other != own).map(|&other| {
                    format!(
                        "{key}: `{0}` is the built-in constant here; to use yours, put `{0}` above it",
                        all[other].1
                    )
                }));
                let constant = |other: usize| (all[other].1.to_owned(), values[other].unwrap_or(1.0));
                scope.constants = used.into_iter().map(constant).collect();
                // A mistake is told with every constant in sight, for the sake of its suggestion.
                let told = |error| {
                    let constants = (0..all.len()).filter(|&other| other != own).map(constant).collect();
                    entry.expression("", &Names { constants, ..scope.clone() }).err().unwrap_or(error)
                };
                values[own] = Some(keys::CONSTANT.form.read(entry, &scope).map_err(told)?);
                scope.converted.extend(entry.converted(all[own].1, &scope));
                waiting.pop();
            }
        }
        self.names.converted = scope.converted;
        self.names.constants =
            all.iter().map(|(_, name)| (*name).to_owned()).zip(values.into_iter().flatten()).collect();
        Ok(())
    }
}

/// A table's place in a results folder. A name that some file system would refuse, or take for another, gives way to
/// the table's number.
fn stored_name(draft: &Draft, name: &str, extension: &str) -> String {
    let lower = name.to_lowercase();
    let is_port = lower.len() == 4 && ["com", "lpt"].contains(&lower.trim_end_matches(char::is_numeric));
    let alike = draft.section("tables").filter(|(_, other)| other.eq_ignore_ascii_case(name)).count();
    if name.is_ascii() && name.len() <= 100 && alike == 1 && !is_port && !DEVICES.contains(&&*lower) {
        return format!("inputs/{name}.{extension}");
    }
    format!("inputs/table-{}.{extension}", 1 + draft.section("tables").take_while(|(_, other)| *other != name).count())
}

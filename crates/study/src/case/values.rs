//! Reads the values of a draft's keys.

use std::path::PathBuf;

use super::Draft;
use super::entry::Entry;
use super::expression::Names;
use super::keys::form::{Choice, Read};
use super::keys::{ALL, AnyKey, CONSTANT, Key, lookup};
use crate::Error;

impl Draft {
    /// The value of a key that the case must have.
    pub(super) fn value<F: Read>(&self, key: &Key<F>, names: &Names) -> Result<F::Value, Error> {
        self.value_if_any(key, names)?.ok_or_else(|| missing(key.name))
    }

    /// The value of a key that the case may leave out.
    pub(super) fn value_if_any<F: Read>(&self, key: &Key<F>, names: &Names) -> Result<Option<F::Value>, Error> {
        let mut entries = key.names().filter_map(|name| self.optional(name));
        let Some(entry) = entries.next() else { return Ok(None) };
        if let Some(again) = entries.next() {
            return Err(Error::at(again.key, format!("it is another name of {}; give only one", entry.key)));
        }
        key.form.read(entry, names).map(Some)
    }

    /// Refuses a case that gives a key beside the one that it stands in for.
    pub(super) fn forbid_rivals(&self) -> Result<(), Error> {
        for key in ALL {
            let rival = key.stands_for.and_then(lookup::find).and_then(|rival| self.entry(rival));
            if let (Some(entry), Some(rival)) = (self.entry(key), rival) {
                return Err(Error::at(entry.key, format!("it stands in for {}; give only one", rival.key)));
            }
        }
        Ok(())
    }

    /// The value of a key that has named choices. The default is filled in.
    pub(super) fn choice<T: Copy>(&mut self, key: &Key<Choice<T>>) -> Result<T, Error> {
        self.values.entry(key.name).or_insert_with(|| key.form.default_word().into());
        self.value(key, &Names::default())
    }

    /// A key as the case gives it, under any of its names.
    pub(super) fn entry(&self, key: &AnyKey) -> Option<Entry<'_>> {
        key.names().find_map(|name| self.optional(name))
    }

    /// The name under which the case gives a key, or what stands in for it.
    pub(super) fn name_given<'a>(&self, name: &'a str) -> &'a str {
        lookup::synonyms(name).into_iter().find(|given| self.values.contains_key(*given)).unwrap_or(name)
    }

    pub(super) fn has(&self, key: &AnyKey) -> bool {
        self.entry(key).is_some()
    }

    /// The entry of just this name, if there is one.
    pub(super) fn optional<'a>(&'a self, name: &'a str) -> Option<Entry<'a>> {
        let value = self.values.get(name)?;
        let dimension = lookup::find(name).filter(|key| key.name != CONSTANT.name).map(|key| key.dimension);
        Some(Entry { key: name, value, dimension })
    }

    pub(super) fn required<'a>(&'a self, name: &'a str) -> Result<Entry<'a>, Error> {
        self.optional(name).ok_or_else(|| missing(name))
    }

    /// Refuses the first of these keys that the case has.
    pub(super) fn forbid(&self, keys: &[&AnyKey], why: &str) -> Result<(), Error> {
        keys.iter().find_map(|key| self.entry(key)).map_or(Ok(()), |entry| Err(Error::at(entry.key, why)))
    }

    /// A warning for each expression with a comma that may have been meant as a decimal point.
    pub(super) fn decimal_commas(&self, names: &Names) -> Vec<String> {
        let entries = self.values.keys().filter_map(|name| self.optional(name)).flat_map(Entry::leaves);
        let warning =
            |entry: Entry<'_>| Some(format!("{}: {}", entry.key, entry.expression("xyt", names).ok()?.warning?));
        entries.filter(|entry| entry.is_text() && entry.text().contains(',')).filter_map(warning).collect()
    }

    /// A file's place: beside the case, or else in the working directory. Windows' separators will do.
    pub(super) fn path(&self, key: &str, written: &str) -> Result<PathBuf, Error> {
        if self.attached.file(written.as_ref()).is_some() {
            return Ok(written.into());
        }
        if written.contains(['\t', '\n', '\r', '\u{8}', '\u{c}']) && !self.folder.join(written).exists() {
            let cure = "a backslash in double quotes starts an escape; write the path with / or in single quotes";
            return Err(Error::at(key, format!("{written:?} has a control character, since {cure}")));
        }
        let places = [self.folder.join(written), self.folder.join(written.replace('\\', "/")), written.into()];
        Ok(places.iter().find(|place| place.exists()).unwrap_or(&places[0]).clone())
    }
}

fn missing(name: &str) -> Error {
    Error::Input(format!("the case has no `{name}`; `jerky init` writes an example"))
}

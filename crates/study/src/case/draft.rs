//! A case as keys and values: read from a file, changed by settings, and written back.

use std::fmt;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::attached::Attached;
use super::examples::PAPER;
use super::keys::lookup::{all_names, is_section, region_key, split_key, synonyms};
use super::typos;
use crate::text::excerpt;
use crate::{Error, text};

const MAX_MEGABYTES: u64 = 1;

/// A case's keys and values. Every key in it is a known one, but no value has been checked. It is displayed as a case
/// file.
#[derive(Debug, Clone)]
pub struct Draft {
    /// By dotted key.
    pub(super) values: Table,
    /// The keys that settings added.
    added: Vec<String>,
    /// What paths are relative to.
    pub(super) folder: PathBuf,
    /// The case file's name, without its ending.
    pub(crate) name: String,
    pub(super) attached: Attached,
}

impl Draft {
    /// The paper's example.
    pub fn paper() -> Self {
        Self::parse(PAPER).unwrap_or_else(|_| Self::of(Table::new())).placed_at("paper.toml")
    }

    fn of(values: Table) -> Self {
        Self {
            values,
            added: Vec::new(),
            folder: PathBuf::new(),
            name: "case".to_owned(),
            attached: Attached::default(),
        }
    }

    /// Reads a case file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let draft = Self::parse(&text::decode(&text::read(path, MAX_MEGABYTES)?));
        Ok(draft.map_err(|error| Error::at(path.display(), error))?.placed_at(path))
    }

    /// The case as if it had been read from this file, which gives it its name and the folder of its paths.
    #[must_use]
    pub fn placed_at(self, path: impl AsRef<Path>) -> Self {
        let name = path.as_ref().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { folder: path.as_ref().parent().map(Path::to_owned).unwrap_or_default(), name, ..self }
    }

    /// Reads the text of a case file, whose paths are then relative to the working directory.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let sections: Table = text.parse().map_err(|error| Error::Input(typos::explain(text, &error)))?;
        let mut values = Table::new();
        for (section, content) in sections {
            match content {
                Value::Table(table) if is_section(&section) || !table.is_empty() => {
                    values.extend(table.into_iter().map(|(name, value)| (format!("{section}.{name}"), value)));
                }
                stray => drop(values.insert(section, stray)),
            }
        }
        values.keys().try_for_each(|key| split_key(key).map(drop))?;
        Ok(Self::of(values))
    }

    /// The case file's name, without its ending.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Applies settings of the form `KEY=VALUE`.
    pub fn with(self, settings: &[impl AsRef<str>]) -> Result<Self, Error> {
        settings.iter().map(AsRef::as_ref).try_fold(self, |draft, setting| {
            let missing = || Error::Input(format!("`{}` is not KEY=VALUE, as in material.beta=40", excerpt(setting)));
            let (key, value) = setting.split_once('=').ok_or_else(missing)?;
            draft.set(key.trim(), value)
        })
    }

    /// Takes a key out of the case, under any of its names, or a region out of its key, if it is there.
    pub fn unset(mut self, key: &str) -> Result<Self, Error> {
        split_key(key)?;
        if let Some((key, region)) = region_key(key) {
            self.values.get_mut(key).and_then(Value::as_table_mut).and_then(|regions| regions.remove(region));
        }
        self.added.retain(|added| added != key);
        Ok(self.without(&[key]).without(&synonyms(key)))
    }

    /// Gives a key a TOML value or, failing that, a bare string.
    pub(crate) fn set(self, key: &str, text: &str) -> Result<Self, Error> {
        self.set_value(key, text.trim().parse().unwrap_or_else(|_| text.trim().into()))
    }

    /// Gives a key a value, in place of any under its other names. A mesh file, a grid and a size replace each other.
    pub(super) fn set_value(mut self, key: &str, value: Value) -> Result<Self, Error> {
        split_key(key)?;
        if let Some((key, region)) = region_key(key) {
            let Some(Value::Table(regions)) = self.values.get_mut(key) else {
                return Err(Error::at(key, "give it for every region first, as in { bond = 60, arm = 140 }"));
            };
            regions.insert(region.to_owned(), value);
            return Ok(self);
        }
        let replaced: &[&str] = match key {
            "mesh.file" if !self.values.contains_key("geometry.specimen") => {
                &["mesh.cells", "mesh.size", "geometry.length", "geometry.half_height"]
            }
            "mesh.cells" | "mesh.size" if self.values.contains_key("mesh.file") => {
                &["mesh.file", "mesh.load", "mesh.refinements"]
            }
            "mesh.cells" => &["mesh.size", "mesh.refinements"],
            "mesh.size" => &["mesh.cells"],
            _ => &[],
        };
        let synonyms = synonyms(key);
        self.values.retain(|other, _| other == key || !(replaced.contains(&other) || synonyms.contains(&other)));
        if self.values.insert(key.to_owned(), value).is_none() {
            self.added.push(key.to_owned());
        }
        Ok(self)
    }

    /// The names and values of a section whose names are free.
    pub(super) fn section<'a>(&'a self, section: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.values.keys().filter_map(move |key| Some((key.as_str(), key.strip_prefix(section)?.strip_prefix('.')?)))
    }

    /// A warning for each constant that a setting added and nothing mentions. Such a setting is likely a typo.
    pub(super) fn idle_constants(&self) -> impl Iterator<Item = String> {
        let is_mentioned = |name: &&str| {
            let mentions =
                |text: String| text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == *name);
            self.values.values().map(Value::to_string).any(mentions)
        };
        let idle =
            self.added.iter().filter_map(|key| key.strip_prefix("constants.")).filter(move |name| !is_mentioned(name));
        idle.map(move |name| {
            let guess = text::nearest(name, self.section("constants").map(|(_, known)| known).filter(is_mentioned));
            format!(
                "no expression uses `constants.{name}`{}",
                guess.map(|guess| format!("; did you mean `{guess}`?")).unwrap_or_default()
            )
        })
    }

    pub(super) fn without(mut self, unused: &[&str]) -> Self {
        self.values.retain(|key, _| !unused.contains(&key));
        self
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.functions().next().is_some() {
            formatter.write_str("# This file cannot be run as it is: it names a function that it cannot store.\n\n")?;
        }
        let mut sections = Table::new();
        for known in all_names() {
            let (section, wanted) = known.split_once('.').unwrap_or_default();
            for (key, name) in self.section(section).filter(|(_, name)| wanted == "*" || *name == wanted) {
                if let Value::Table(table) = sections.entry(section).or_insert_with(|| Table::new().into()) {
                    table.insert(name.to_owned(), self.values[key].clone());
                }
            }
        }
        sections.fmt(formatter)
    }
}

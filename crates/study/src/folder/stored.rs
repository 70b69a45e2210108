//! Reads results folders again.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::staging::Staging;
use super::{SUMMARY, check, is_intact, listed, read_summary};
use crate::Error;
use crate::output::Files;
use crate::output::tables::Columns;
use crate::run::summary::FORMAT;

/// A folder of results that this or an earlier version wrote.
#[derive(Debug, Clone)]
pub struct Stored {
    folder: PathBuf,
    summary: Value,
}

impl Stored {
    /// Reads a folder's summary.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let missing = || Error::at(folder.display(), format!("it is no folder with a {SUMMARY} of jerky's"));
        let summary = read_summary(folder).ok_or_else(missing)?;
        if summary["format"].as_u64().is_none_or(|format| format > FORMAT) {
            let problem = format!("it has format {}, and this jerky reads up to {FORMAT}; upgrade", summary["format"]);
            return Err(Error::at(folder.display(), problem));
        }
        Ok(Self { folder: folder.to_owned(), summary })
    }

    /// The content of `summary.json`. Its `files` lists the others.
    pub fn summary(&self) -> &Value {
        &self.summary
    }

    /// The files that are gone, or have changed since they were written.
    pub fn changed(&self) -> Vec<&str> {
        let changed = listed(&self.summary).filter(|(name, hash)| !is_intact(&self.folder, name, hash));
        changed.map(|(name, _)| name.as_str()).collect()
    }

    /// Writes the results of a run into another folder, as if it had been run there. It is an error if any of its files
    /// has [`changed`](Self::changed).
    pub fn copy_to(&self, folder: &Path) -> Result<(), Error> {
        if self.summary["kind"] != "run" {
            return Err(Error::at(self.folder.display(), "only the folder of a single run can be copied"));
        }
        if let Some(name) = self.changed().first() {
            return Err(Error::at(self.folder.display(), format!("{name} has changed or gone since it was written")));
        }
        let names: Vec<String> = listed(&self.summary).map(|(name, _)| name.clone()).collect();
        check(folder, "run", &names)?;
        let mut staging = Staging::new(folder)?;
        for name in &names {
            staging.stream(name, &mut |file| io::copy(&mut File::open(self.folder.join(name))?, file).map(drop))?;
        }
        staging.commit(self.summary.clone()).map(drop)
    }

    /// A table of numbers, such as `history.csv`.
    pub fn table(&self, name: &str) -> Result<Columns, Error> {
        let path = self.folder.join(name);
        let unreadable = |cause: csv::Error| Error::Input(format!("cannot read {}: {cause}", path.display()));
        let mut reader = csv::Reader::from_path(&path).map_err(unreadable)?;
        let mut columns: Columns =
            reader.headers().map_err(unreadable)?.iter().map(|name| (name.to_owned(), Vec::new())).collect();
        for (line, row) in (2..).zip(reader.records()) {
            for ((name, values), field) in columns.iter_mut().zip(&row.map_err(unreadable)?) {
                let value = if field.is_empty() { Ok(f64::NAN) } else { field.parse() };
                values.push(value.map_err(|_| Error::at(path.display(), format!("line {line}: {name} is no number")))?);
            }
        }
        Ok(columns)
    }
}

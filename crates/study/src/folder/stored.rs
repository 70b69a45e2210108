//! Reads results folders again.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{SUMMARY, is_intact, listed, read_summary};
use crate::Error;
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

//! The files that cases read. Each is read once, however many cases name it.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Draft;
use super::table::{self, Readings, Selection, Table};
use super::units::{Symbols, Units};
use crate::Error;

const MAX_MESH_MEGABYTES: u64 = 2000;
/// Reading a mesh takes up to this many bytes of memory for each of its file.
const MESH_GROWTH: u64 = 8;

/// A file that a case reads.
#[derive(PartialEq, Eq)]
pub(crate) struct Input {
    pub(super) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(formatter)
    }
}

/// A file, and what was read from it.
type Read<T> = (Arc<Input>, Arc<T>);

/// All that the numbers from a table's file depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Source {
    path: PathBuf,
    selection: Selection,
    units: Option<Symbols>,
}

impl Source {
    fn read<T>(&self, draft: &Draft, units: &Units, make: fn(Readings) -> Result<T, String>) -> Result<Read<T>, Error> {
        let bytes = draft.file(&self.path, table::MAX_MEGABYTES)?;
        let made = Readings::read(&bytes, &self.selection).and_then(|readings| make(readings.in_units(units)));
        let made = made.map_err(|fault| Error::at(self.path.display(), fault))?;
        Ok((Arc::new(Input { path: self.path.clone(), bytes }), Arc::new(made)))
    }
}

#[derive(Default)]
pub(crate) struct Shared {
    /// In bytes.
    memory_limit: Option<u64>,
    tables: HashMap<Source, Read<Table>>,
    records: HashMap<Source, Read<Readings>>,
    meshes: HashMap<PathBuf, Arc<Input>>,
}

impl Shared {
    pub(crate) fn new(memory_limit: Option<u64>) -> Self {
        Self { memory_limit, ..Self::default() }
    }

    /// A file, and the function that two of its columns give in a case's units.
    pub(super) fn table(
        &mut self,
        draft: &Draft,
        path: &Path,
        selection: Selection,
        units: &Units,
    ) -> Result<Read<Table>, Error> {
        let source = Source { path: path.to_owned(), selection, units: units.symbols() };
        once(&mut self.tables, source.clone(), || source.read(draft, units, Table::new))
    }

    /// A file, and two of its columns in a case's units.
    pub(super) fn readings(
        &mut self,
        draft: &Draft,
        path: &Path,
        selection: Selection,
        units: &Units,
    ) -> Result<Read<Readings>, Error> {
        let source = Source { path: path.to_owned(), selection, units: units.symbols() };
        once(&mut self.records, source.clone(), || source.read(draft, units, Ok))
    }

    pub(super) fn mesh_file(&mut self, draft: &Draft, path: &Path) -> Result<Arc<Input>, Error> {
        let fitting = self.memory_limit.map_or(u64::MAX, |bytes| bytes / MESH_GROWTH / 1_000_000).max(1);
        let read = || draft.file(path, MAX_MESH_MEGABYTES.min(fitting));
        once(&mut self.meshes, path.to_owned(), || Ok(Arc::new(Input { path: path.to_owned(), bytes: read()? })))
    }
}

fn once<K: Eq + std::hash::Hash, V: Clone>(
    made: &mut HashMap<K, V>,
    key: K,
    make: impl FnOnce() -> Result<V, Error>,
) -> Result<V, Error> {
    let value = made.get(&key).cloned().map_or_else(make, Ok)?;
    Ok(made.entry(key).or_insert(value).clone())
}

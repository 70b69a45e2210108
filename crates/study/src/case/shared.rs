//! Turns cases into problems. Equal files, specimens, moduli and loads are made once, and the solver shares the work
//! that depends on them.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cohesive::{Load, Material, Method, Problem, Specimen};

use super::body::{Body, Source};
use super::table::{Column, Table};
use super::{Case, Draft, sizing};
use crate::Error;

const MAX_TABLE_MEGABYTES: u64 = 50;
const MAX_MESH_MEGABYTES: u64 = 2000;
/// Reading a mesh takes up to this many bytes of memory for each of its file.
const MESH_GROWTH: u64 = 8;
/// A state in the record, and its line of the history.
const STATE_BYTES: u64 = 300;
/// At most about this many more states are kept for the figures.
const SKETCHED: usize = 12_000;

/// A file that a case reads.
pub(crate) struct Input {
    pub(super) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(formatter)
    }
}

type TableFile = (Arc<Input>, Arc<Table>);

#[derive(Default)]
pub(crate) struct Shared {
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
    tables: HashMap<(PathBuf, Option<[Column; 2]>), TableFile>,
    meshes: HashMap<PathBuf, Arc<Input>>,
    specimens: HashMap<String, Specimen>,
    materials: HashMap<String, Material>,
    loads: HashMap<String, Load>,
}

impl Shared {
    pub(super) fn table(
        &mut self,
        draft: &Draft,
        path: &Path,
        columns: Option<[Column; 2]>,
    ) -> Result<TableFile, Error> {
        once(&mut self.tables, (path.to_owned(), columns.clone()), || {
            let bytes = draft.file(path, MAX_TABLE_MEGABYTES)?;
            let table = Table::parse(&bytes, columns.as_ref()).map_err(|fault| Error::at(path.display(), fault))?;
            Ok((Arc::new(Input { path: path.to_owned(), bytes }), Arc::new(table)))
        })
    }

    pub(super) fn mesh_file(&mut self, draft: &Draft, path: &Path) -> Result<Arc<Input>, Error> {
        let fitting = self.memory_limit.map_or(u64::MAX, |bytes| bytes / MESH_GROWTH / 1_000_000).max(1);
        let read = || draft.file(path, MAX_MESH_MEGABYTES.min(fitting));
        once(&mut self.meshes, path.to_owned(), || Ok(Arc::new(Input { path: path.to_owned(), bytes: read()? })))
    }

    /// Lets go of every specimen but this case's, and so of their factors.
    pub(crate) fn keep_only(&mut self, case: &Case) {
        self.specimens.retain(|key, _| *key == case.specimen_key());
        self.materials.retain(|key, _| key.starts_with(&case.specimen_key()));
    }

    pub(crate) fn problem(&mut self, case: &Case) -> Result<Problem, Error> {
        let memory_limit = self.memory_limit.unwrap_or(u64::MAX);
        if case.history_bytes() > memory_limit {
            let (megabytes, fitting) = (memory_limit / 1_000_000, memory_limit / STATE_BYTES / 2);
            let cure = format!("{fitting} steps would fit, or keep only some with output.every");
            return Err(Error::at("time.steps", format!("the history is past the limit of {megabytes} MB; {cure}")));
        }
        let specimen = once(&mut self.specimens, case.specimen_key(), || case.specimen(memory_limit))?;
        let load = self.loads.entry(format!("{:?}", case.drive)).or_insert_with(|| case.drive.load()).clone();
        let key = format!("{} {:?}", case.specimen_key(), case.properties.elasticity);
        let elastic = once(&mut self.materials, key, || case.elastic(&specimen))?;
        Ok(case.pose(specimen, case.crack, elastic, load)?.with_memory_limit(memory_limit - case.history_bytes()))
    }
}

impl Case {
    /// The memory that the history takes, besides the solver's.
    pub(crate) fn history_bytes(&self) -> u64 {
        (self.rows() + self.steps.count().min(SKETCHED) as u64) * STATE_BYTES
    }

    /// About how many rows the history has.
    pub(super) fn rows(&self) -> u64 {
        (self.steps.count() / self.every) as u64 + 1
    }

    fn specimen_key(&self) -> String {
        let is_sized = matches!(self.body.source, Source::Graded { size: None, .. });
        let sizing = is_sized.then_some((&self.properties, &self.drive, self.growth, self.steps, self.thickness));
        format!(
            "{:?} {sizing:?} {:?} {:?} {}",
            self.body,
            self.drive.pin,
            self.properties.elasticity.kind(),
            self.method == Method::Exact
        )
    }

    /// Cases with the same first key can share a factor, and those with the same second key a load as well.
    pub(crate) fn sharing_keys(&self) -> [String; 2] {
        [
            format!("{} {}", self.specimen_key(), format_args!("{:?}", self.properties.elasticity.up_to_scale())),
            format!("{:?} {:?}", self.drive, self.steps),
        ]
    }

    fn specimen(&self, memory_limit: u64) -> Result<Specimen, Error> {
        let is_exact = self.method == Method::Exact && self.drive.pin.is_none();
        if let Some(continuum) = self.body.continuum().filter(|_| is_exact) {
            return continuum;
        }
        let build =
            |body: &Body, size: &dyn Fn(f64) -> f64| body.build(self.drive.pin, self.is_mode_one(), size, memory_limit);
        let Source::Graded { standard: Some(standard), shape, size: None, .. } = self.body.source else {
            return build(&self.body, &|_| 1.0);
        };
        let most = standard.width(shape) / 200.0;
        let coarse = build(&Body { refinements: 0, ..self.body.clone() }, &|_| most)?;
        let elastic = self.elastic(&coarse)?;
        let pose = |crack: f64, load: Load| self.pose(coarse.clone(), crack, elastic.clone(), load);
        build(&self.body, &sizing::fitted(self, &pose(self.crack, self.drive.load())?, &pose, most)?)
    }

    fn elastic(&self, specimen: &Specimen) -> Result<Material, Error> {
        self.properties.elasticity.material(specimen)?.map_err(|error| self.explain(error))
    }

    fn pose(&self, specimen: Specimen, crack: f64, elastic: Material, load: Load) -> Result<Problem, Error> {
        let specimen = specimen.with_crack(crack).map_err(|error| Error::at("geometry.initial_crack", error))?;
        let material = self.properties.complete(elastic, &specimen);
        let problem = Problem::from_load(specimen.with_thickness(self.thickness)?, material, load);
        let problem = problem.map_err(|error| self.explain(error))?;
        Ok(problem.with_growth(self.growth).with_method(self.method).with_linear_solver(self.linear))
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

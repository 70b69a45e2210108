//! Turns cases into problems. Equal files, specimens, moduli and loads are made once, and the solver shares the work
//! that depends on them.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cohesive::{Load, Material, Method, Problem, Specimen};

use super::table::{Column, Table};
use super::{Body, Case};
use crate::{Error, text};

const MAX_TABLE_MEGABYTES: u64 = 50;
const MAX_MESH_MEGABYTES: u64 = 2000;
/// Reading a mesh takes up to this many bytes of memory for each of its file.
const MESH_GROWTH: u64 = 8;
const MAX_MESH_CELLS: u64 = 50_000_000;
/// Refining a mesh and finding its outline take this much memory for each cell.
const CELL_BYTES: u64 = 200;
/// A state in the record, and its line of the history.
const STATE_BYTES: u64 = 300;

/// A file that a case reads.
pub(crate) struct Input {
    path: PathBuf,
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
    pub(super) fn table(&mut self, path: &Path, columns: Option<[Column; 2]>) -> Result<TableFile, Error> {
        once(&mut self.tables, (path.to_owned(), columns.clone()), || {
            let bytes = text::read(path, MAX_TABLE_MEGABYTES)?;
            let table = Table::parse(&bytes, columns.as_ref()).map_err(|fault| Error::at(path.display(), fault))?;
            Ok((Arc::new(Input { path: path.to_owned(), bytes }), Arc::new(table)))
        })
    }

    pub(super) fn mesh_file(&mut self, path: &Path) -> Result<Arc<Input>, Error> {
        let fitting = self.memory_limit.map_or(u64::MAX, |bytes| bytes / MESH_GROWTH / 1_000_000).max(1);
        let read = || text::read(path, MAX_MESH_MEGABYTES.min(fitting));
        once(&mut self.meshes, path.to_owned(), || Ok(Arc::new(Input { path: path.to_owned(), bytes: read()? })))
    }

    /// Lets go of every specimen but this case's, and so of their factors.
    pub(crate) fn keep_only(&mut self, case: &Case) {
        self.specimens.retain(|key, _| *key == case.specimen_key());
        self.materials.retain(|key, _| *key == case.sharing_keys()[0]);
    }

    pub(crate) fn problem(&mut self, case: &Case) -> Result<Problem, Error> {
        let memory_limit = self.memory_limit.unwrap_or(u64::MAX);
        if case.history_bytes() > memory_limit {
            let (megabytes, fitting) = (memory_limit / 1_000_000, memory_limit / STATE_BYTES / 2);
            return Err(Error::at(
                "time.steps",
                format!("the history is past the limit of {megabytes} MB; {fitting} steps would fit"),
            ));
        }
        let specimen = once(&mut self.specimens, case.specimen_key(), || specimen(case, memory_limit))?;
        let specimen = specimen.with_crack(case.crack).map_err(|error| Error::at("geometry.initial_crack", error))?;
        let w = case.w.clone();
        let load =
            self.loads.entry(format!("{w:?}")).or_insert_with(|| Load::by_rows(move |x, t, out| w.fill(x, t, out)));
        let load = load.clone().with_interpolation(case.interpolation);
        let material = self.material(case, &specimen)?;
        let problem = Problem::from_load(specimen, material, load);
        let problem =
            problem.map_err(|error| case.explain(error))?.with_method(case.method).with_linear_solver(case.linear);
        Ok(problem.with_memory_limit(memory_limit - case.history_bytes()))
    }

    fn material(&mut self, case: &Case, specimen: &Specimen) -> Result<Material, Error> {
        let [beta, gamma] = [&case.beta, &case.gamma].map(Clone::clone);
        let [a, b, c] = [case.alpha.uniform(), beta.constant(), gamma.constant()].map(|value| value.unwrap_or(1.0));
        let mut material = Material::uniform(a, b, c).map_err(|error| case.explain(error))?;
        if case.alpha.uniform().is_none() {
            let alpha = || case.alpha.on(specimen.mesh()).map_err(|fault| Error::at("material.alpha", fault));
            material = once(&mut self.materials, case.sharing_keys()[0].clone(), || Ok(material.with_alpha(alpha()?)))?;
        }
        // The solver finds out by itself whether these two are uniform.
        Ok(material.with_beta(function_of_x(beta)).with_gamma(function_of_x(gamma)))
    }
}

fn function_of_x(expression: crate::case::expression::Expression) -> impl Fn(f64) -> f64 + Send + Sync {
    let constant = expression.constant();
    move |x| constant.unwrap_or_else(|| expression.at([x, 0.0, 0.0]))
}

impl Case {
    /// The memory that the history takes, besides the solver's.
    pub(crate) fn history_bytes(&self) -> u64 {
        (self.steps.count() as u64 + 1) * STATE_BYTES
    }

    fn specimen_key(&self) -> String {
        format!("{:?} {}", self.body, self.method == Method::Exact)
    }

    /// Cases with the same first key can share a factor, and those with the same second key a load as well.
    pub(crate) fn sharing_keys(&self) -> [String; 2] {
        let alpha = self.alpha.uniform().map_or_else(|| format!("{:?}", self.alpha), |_| String::new());
        [format!("{} {alpha}", self.specimen_key()), format!("{:?} {:?} {:?}", self.w, self.interpolation, self.steps)]
    }
}

fn specimen(case: &Case, memory_limit: u64) -> Result<Specimen, Error> {
    match &case.body {
        &Body::Rectangle { length, half_height, cells } => match cells.filter(|_| case.method != Method::Exact) {
            Some(cells) => {
                Specimen::rectangle(length, half_height, cells).map_err(|error| Error::at("mesh.cells", error))
            }
            None => Specimen::continuum(length, half_height).map_err(|error| Error::at("geometry", error)),
        },
        Body::File { input, loaded, refinements } => {
            let mesh = mesh::gmsh::parse(&input.bytes).map_err(|error| Error::at(input.path.display(), error))?;
            let cells = mesh.cells().len() as f64 * 4_f64.powf(*refinements as f64);
            let most = MAX_MESH_CELLS.min(memory_limit / CELL_BYTES);
            if cells > most as f64 {
                let problem = format!("{cells} cells are past the limit of {most} that the memory and jerky allow");
                return Err(Error::at(input.path.display(), problem));
            }
            // A curve is marked first, so that refining leaves it where it is.
            let mesh = loaded.iter().try_fold(mesh, |mesh, curve| curve.mark(mesh))?;
            let mesh = (0..*refinements).fold(mesh, |mesh, _| mesh.refine());
            Specimen::from_mesh(mesh, loaded.as_ref().map(|curve| &*curve.text))
                .map_err(|error| Error::at(input.path.display(), error))
        }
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

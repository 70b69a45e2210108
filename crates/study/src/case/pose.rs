//! Turns a case into the solver's specimen, material and problem, and the solver's refusals back into the case's terms.

use cohesive::{Growth, Load, Material, Method, Problem, Specimen};

use super::{Case, keys};
use crate::Error;

/// A state in the record, and its line of the history.
const STATE_BYTES: u64 = 300;
/// At most about this many more states are kept for the figures.
const SKETCHED: usize = 12_000;

impl Case {
    /// The memory that the history takes, besides the solver's.
    pub(crate) fn history_bytes(&self) -> u64 {
        self.history_bytes_for(self.steps.count())
    }

    /// The same for another number of steps.
    pub(crate) fn history_bytes_for(&self, steps: usize) -> u64 {
        (steps / self.every + 1 + steps.min(SKETCHED)) as u64 * STATE_BYTES
    }

    /// About how many rows the history has.
    pub(super) fn rows(&self) -> u64 {
        (self.steps.count() / self.every) as u64 + 1
    }

    /// The bytes that the history leaves for the solver.
    pub(crate) fn memory_left(&self, memory_limit: u64) -> Result<u64, Error> {
        memory_limit.checked_sub(self.history_bytes()).ok_or_else(|| {
            let megabytes = memory_limit / 1_000_000;
            let cure =
                format!("{} steps would fit, or keep only some with output.every", memory_limit / STATE_BYTES / 2);
            Error::at("time.steps", format!("the history is past the limit of {megabytes} MB; {cure}"))
        })
    }

    /// The specimen, with no crack yet. `size` gives the cells on the path of a standard one that leaves them to us.
    pub(crate) fn specimen(&self, size: &dyn Fn(f64) -> f64, memory_limit: u64) -> Result<Specimen, Error> {
        let is_exact = self.method == Method::Exact && self.drive.pin.is_none();
        match self.body.continuum().filter(|_| is_exact) {
            Some(continuum) => continuum,
            None => self.body.build(self.drive.pin, self.is_mode_one(), size, memory_limit),
        }
    }

    /// A graded body with cells of just this size on its path, whatever the case says of its mesh.
    pub(crate) fn coarse_specimen(&self, size: f64, memory_limit: u64) -> Result<Specimen, Error> {
        let body = self.body.without_mesh_settings();
        body.build(self.drive.pin, self.is_mode_one(), &|_| size, memory_limit)
    }

    /// A material that has only the elastic constants so far.
    pub(crate) fn elastic(&self, specimen: &Specimen) -> Result<Material, Error> {
        self.properties.elasticity.material(specimen)?.map_err(|error| self.explain(error))
    }

    /// The problem with the tip at `crack`.
    pub(crate) fn pose(&self, specimen: Specimen, crack: f64, elastic: Material, load: Load) -> Result<Problem, Error> {
        let specimen = specimen.with_crack(crack).map_err(|error| Error::at("geometry.initial_crack", error))?;
        let mut material = self.properties.complete(elastic, &specimen);
        if let Some(law) = &self.rate {
            material = material.with_rate(law.for_solver());
        }
        let problem = Problem::from_load(specimen.with_thickness(self.thickness)?, material, load);
        let problem = problem.map_err(|error| self.explain(error))?;
        Ok(problem.with_growth(self.growth).with_method(self.method).with_linear_solver(self.linear))
    }

    /// Says what the solver refused in terms of the case's keys and tables.
    pub(crate) fn explain(&self, error: cohesive::Error) -> Error {
        let of_material = |name: &str, at: Option<[f64; 2]>| {
            let [x, y] = at.unwrap_or_default();
            (format!("material.{name}"), self.properties.expressions(name), [x, y, 0.0])
        };
        let (key, expressions, point) = match error {
            cohesive::Error::Load { x, time, .. } => {
                (self.drive.key().name.to_owned(), vec![&self.drive.expression], [x, 0.0, time])
            }
            cohesive::Error::Material { name, at, .. } => of_material(name, at),
            cohesive::Error::Poisson { at, .. } => of_material("poisson", at),
            cohesive::Error::Setup { .. } if self.drive.is_force() && self.growth == Growth::Energy => {
                let growth = if self.filled.has(&keys::RATE) { "rate" } else { "work" };
                return Error::at("load.force", format!("{error}; try --set model.growth={growth}"));
            }
            cohesive::Error::Setup { .. } if self.growth == Growth::Rate && !self.drive.is_force() => {
                return Error::at(self.drive.key().name, format!("{error}, as load.force"));
            }
            cohesive::Error::Rate { dk, k_max, .. } if let Some(law) = &self.rate => {
                return Error::at(keys::RATE.name, law.fault(dk, k_max));
            }
            cohesive::Error::Memory { needed, limit, remedy } => {
                // The solver was given what the history leaves.
                let [needed, limit] = [needed, limit].map(|bytes| bytes.saturating_add(self.history_bytes()));
                return Error::Input(format!(
                    "{}; --max-memory sets the limit",
                    cohesive::Error::Memory { needed, limit, remedy }
                ));
            }
            _ => return error.into(),
        };
        let overrun = expressions.iter().find_map(|expression| expression.table_overrun(point));
        Error::at(self.filled.name_given(&key), overrun.unwrap_or_else(|| error.to_string()))
    }
}

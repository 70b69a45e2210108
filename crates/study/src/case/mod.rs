//! Case files: what they say, and the problem that they pose.

mod account;
mod attached;
pub(crate) mod body;
mod curve;
pub(crate) mod dimension;
mod draft;
pub(crate) mod drive;
mod elasticity;
mod entry;
mod examples;
pub(crate) mod expression;
pub(crate) mod free;
pub(crate) mod keys;
pub(crate) mod law;
pub(crate) mod measured;
mod names;
pub(crate) mod peaks;
mod pose;
mod properties;
mod rate;
mod regions;
mod remarks;
mod shared;
mod standard;
mod system;
mod table;
mod typos;
pub(crate) mod units;
mod values;
mod variants;
pub(crate) mod warning;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use cohesive::{Growth, LinearSolver, Method, Steps};
use sha2::{Digest, Sha256};

use crate::Error;
use crate::text::tidy;
use body::{Body, Source};
pub use draft::Draft;
pub(crate) use drive::Drive;
pub(crate) use elasticity::Elasticity;
pub(crate) use entry::split_unit;
pub use examples::example;
pub use expression::given::Function;
pub(crate) use keys::lookup::split_key;
pub use keys::schema::schema;
use measured::Measured;
use names::Definitions;
pub(crate) use properties::Properties;
use rate::RateLaw;
pub(crate) use regions::Constant;
pub(crate) use shared::{Input, Shared};
use table::Table;
use units::{Dimension, Units};

const MESH_COPY: &str = "inputs/mesh.msh";
/// A fine grid's fields are sampled on this many cells.
pub(crate) const FIELD_CELLS: [usize; 2] = [192, 48];
/// The default frames, as shares of the end time. For the paper's example they are its 0.4, 0.8 and 1.2.
const FRAMES: [f64; 3] = [0.16, 0.32, 0.48];

/// A case whose keys, expressions and files have been read and checked.
#[derive(Debug, Clone)]
pub struct Case {
    /// As it was given, but for its units, which must outlast the values that they came with.
    given: Draft,
    /// With the defaults filled in, and the paths of a results folder.
    filled: Draft,
    pub(crate) units: Units,
    pub(crate) measured: Option<Arc<Measured>>,
    pub(crate) body: Body,
    pub(crate) crack: f64,
    /// The run ends once the tip has reached this x.
    pub(crate) until_crack: Option<f64>,
    pub(crate) thickness: f64,
    pub(crate) properties: Properties,
    /// Under growth by a measured law.
    pub(crate) rate: Option<RateLaw>,
    pub(crate) drive: Drive,
    pub(crate) steps: Steps,
    pub(crate) growth: Growth,
    pub(crate) method: Method,
    linear: LinearSolver,
    pub(crate) frames: Vec<f64>,
    /// The history keeps every so many steps.
    pub(crate) every: usize,
    tables: Vec<(String, Arc<Table>)>,
    /// The warnings that arose in reading it.
    warnings: Vec<String>,
    /// The warning of a peak between steps, which takes long to rule out for many steps. Clones share it.
    pub(crate) missed_peak: Arc<OnceLock<Option<warning::Warning>>>,
    /// The files that it reads, by their path in a results folder.
    pub(crate) inputs: Vec<(String, Arc<Input>)>,
}

impl Case {
    /// Reads a case file, and applies settings such as `material.beta=40`.
    pub fn read(path: impl AsRef<Path>, settings: &[&str]) -> Result<Self, Error> {
        Self::new(Draft::read(path)?.with(settings)?, &mut Shared::default())
    }

    /// The paper's example, with such settings.
    pub fn paper(settings: &[&str]) -> Result<Self, Error> {
        Self::new(Draft::paper().with(settings)?, &mut Shared::default())
    }

    pub(crate) fn new(draft: Draft, shared: &mut Shared) -> Result<Self, Error> {
        Self::with_record(draft, None, shared)
    }

    /// `record` stands in for the file of `[measured]`.
    fn with_record(mut draft: Draft, record: Option<&Measured>, shared: &mut Shared) -> Result<Self, Error> {
        draft.forbid_rivals()?;
        let guessed_units = draft.guessed_units();
        let units = draft.units()?;
        let given = draft.clone();
        let kind = draft.choice(&keys::KIND)?;
        let growth = draft.choice(&keys::GROWTH)?;
        let method = draft.choice(&keys::METHOD)?;
        let linear = draft.choice(&keys::LINEAR_SOLVER)?;
        draft.values.entry(keys::CONTINUOUS.name).or_insert(false.into());
        let Definitions { names, files: mut inputs, mut warnings } = Definitions::read(&draft, &units, shared)?;
        warnings.extend(guessed_units);
        let measured = match record {
            Some(record) => Some(Arc::new(record.with_the_shift_of(&draft, &names)?)),
            None => Measured::read(&draft, &names, shared)?.map(Arc::new),
        };
        if let Some(measured) = measured.as_ref().filter(|_| growth == Growth::Softening) {
            measured.fill_in_load(&mut draft, &names)?;
        }
        let body = Body::read(&draft, &names, method != Method::Exact, shared)?;
        if growth != Growth::Softening {
            body.require_notch()?;
        }
        let mut drive = Drive::read(&mut draft, &names, body.standard())?;
        let end = draft.value(&keys::END, &names)?;
        let steps = Steps::new(end, draft.value(&keys::STEPS, &names)?).map_err(|error| Error::at("time", error))?;
        drive.expression = drive.expression.read_at(steps);
        let continuous = draft.value(&keys::CONTINUOUS, &names)? || method == Method::Exact;
        let default_frames = || FRAMES.map(|share| tidy(share * end)).to_vec();
        let frames = draft.value_if_any(&keys::FRAMES, &names)?.unwrap_or_else(default_frames);
        warnings.extend(draft.decimal_commas(&names));

        let rate = (growth == Growth::Rate).then(|| RateLaw::read(&draft, &names, shared)).transpose()?;
        if rate.is_none() && draft.has(&keys::RATE) {
            warnings.push("material.rate is not used, since model.growth is not \"rate\"".to_owned());
        }

        let mut filled = draft.clone();
        for ((key, _), (place, _)) in draft.section("tables").zip(&inputs) {
            match &mut filled.values[key] {
                toml::Value::Table(source) => source["file"] = place.clone().into(),
                file => *file = place.clone().into(),
            }
        }
        if let Source::File(input) = &body.source {
            filled.values.insert("mesh.file".to_owned(), MESH_COPY.into());
            inputs.push((MESH_COPY.to_owned(), Arc::clone(input)));
        }
        if let Some(measured) = &measured {
            measured.check(kind, &drive)?;
            let (place, _) = &measured.file;
            filled.values.insert(keys::MEASURED_FILE.name.to_owned(), place.as_str().into());
            inputs.push(measured.file.clone());
            warnings.extend(measured.warnings.iter().cloned());
        }
        filled.values.insert("output.frames".to_owned(), frames.clone().into());
        let crack = draft.value(&keys::INITIAL_CRACK, &names)?;
        let until_crack = draft.value_if_any(&keys::UNTIL_CRACK, &names)?;
        if until_crack.is_some_and(|last| last <= crack) {
            let initial = units.show(crack, Dimension::LENGTH, 6);
            let fault = format!("it is the crack's whole length and not its growth, so it must be more than {initial}");
            return Err(Error::at(keys::UNTIL_CRACK.name, fault));
        }
        Ok(Self {
            crack,
            until_crack,
            thickness: draft.value_if_any(&keys::THICKNESS, &names)?.unwrap_or(1.0),
            properties: Properties::read(&draft, &names, kind, growth)?,
            rate,
            every: draft.value_if_any(&keys::EVERY, &names)?.unwrap_or(1),
            steps: if continuous { steps.continuous() } else { steps },
            tables: names.tables,
            warnings,
            missed_peak: Arc::default(),
            given,
            filled,
            units,
            measured,
            body,
            drive,
            growth,
            method,
            linear,
            frames,
            inputs,
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.filled.name
    }

    /// Whether a tip at this x ends the run. A vertex that falls short only by rounding does.
    pub(crate) fn ends_at(&self, tip: f64) -> bool {
        self.until_crack.is_some_and(|last| last.is_finite() && tip >= last - 1e-9 * (last - self.crack))
    }

    /// Whether the crack is opened in the plane, and not sheared out of it.
    pub(crate) fn is_mode_one(&self) -> bool {
        self.properties.elasticity.kind() != keys::Kind::Antiplane
    }

    /// The case file of a results folder.
    pub(crate) fn to_toml(&self) -> String {
        self.filled.to_string()
    }

    /// The keys whose values are functions, which neither the case file nor the fingerprint has.
    pub(crate) fn functions(&self) -> Vec<&str> {
        self.filled.functions().collect()
    }

    /// Changes with anything that could change the results.
    pub(crate) fn fingerprint(&self) -> String {
        let mut hash = Sha256::new_with_prefix(concat!(env!("CARGO_PKG_VERSION"), "\n")).chain_update(self.to_toml());
        self.inputs.iter().for_each(|(_, input)| hash.update(Sha256::digest(&input.bytes)));
        format!("{:x}", hash.finalize())
    }

    /// The case file without the grid that the exact method does not use.
    pub(crate) fn to_toml_as_used(&self) -> String {
        self.filled
            .clone()
            .without(if self.method == Method::Exact { &["mesh.cells", "mesh.size"] } else { &[] })
            .to_string()
    }

    /// The case with its cells and its steps halved so many times, for the finite element methods.
    pub(crate) fn refined(&self, times: u8) -> Result<Self, Error> {
        let factor = 1_usize << times;
        let mut case = Self { missed_peak: Arc::default(), ..self.clone() };
        let steps =
            Steps::new(self.steps.end(), self.steps.count() * factor).map_err(|error| Error::at("--levels", error))?;
        case.steps = if self.steps.is_continuous() { steps.continuous() } else { steps };
        case.filled.values.insert("time.steps".to_owned(), (steps.count() as i64).into());
        match &mut case.body.source {
            Source::Rectangle { cells: None, .. } => {
                return Err(Error::at("mesh.cells", "a grid is needed to start from"));
            }
            Source::Rectangle { cells: Some(cells), .. } => {
                *cells = cells.map(|count| count.saturating_mul(factor));
                case.filled.values.insert("mesh.cells".to_owned(), cells.map(|count| count as i64).to_vec().into());
            }
            Source::File(_) | Source::Graded { .. } => {
                case.body.refinements += usize::from(times);
                case.filled.values.insert("mesh.refinements".to_owned(), (case.body.refinements as i64).into());
            }
        }
        Ok(case)
    }

    /// The same case by another method.
    pub(crate) fn by_method(&self, method: Method) -> Self {
        let mut case = Self { method, missed_peak: Arc::default(), ..self.clone() };
        case.filled.values.insert("solver.method".to_owned(), method.to_string().into());
        if method == Method::Exact || self.method == Method::Exact {
            case.steps = self.steps.continuous();
            case.filled.values.insert("time.continuous".to_owned(), true.into());
        }
        case
    }
}

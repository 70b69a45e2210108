//! CSV files. Numbers keep all their digits.

use std::io::{self, Write};

use cohesive::{Corner, State, Trace};
use serde_json::Value;

use crate::case::Case;
use crate::run::cycles::{Cycle, Cycles};
use crate::run::record::Record;
use crate::run::{Job, Run};

type Reader = fn(&State) -> f64;

/// The columns after the time that every history has.
pub(crate) const COLUMNS: [(&str, Reader); 8] = [
    ("s", State::tip),
    ("sigma", State::front),
    ("opening", State::opening),
    ("elastic", State::elastic),
    ("plastic", State::plastic),
    ("fracture", State::fracture),
    ("work", State::work),
    ("force", State::force),
];

/// The columns of a job's history: the time, those that every run has, and those of a pin and of mode I.
pub(crate) fn columns(job: &Job) -> Vec<(&'static str, Reader)> {
    let has_pin = job.case.drive.pin.is_some();
    let is_mode_one = job.case.is_mode_one();
    let more: [(bool, (&str, Reader)); 4] = [
        (has_pin, ("stroke", State::load)),
        (is_mode_one, ("mouth", |state| state.mouth().unwrap_or(f64::NAN))),
        (is_mode_one, ("contact", |state| state.contact().unwrap_or(f64::NAN))),
        (job.problem.has_stress_intensity(), ("k", |state| state.stress_intensity().unwrap_or(f64::NAN))),
    ];
    let more = more.into_iter().filter_map(|(applies, column)| applies.then_some(column));
    [("t", State::time as Reader)].into_iter().chain(COLUMNS).chain(more).collect()
}

/// A table of numbers: each column's name and values. An empty cell is not a number.
pub type Columns = Vec<(String, Vec<f64>)>;

/// One row of a history: each column's name and value.
pub type Row = Vec<(&'static str, f64)>;

/// A table of numbers whose rows are made as they are read.
pub(super) struct Rows<'a> {
    names: Vec<&'static str>,
    rows: Box<dyn Iterator<Item = Vec<f64>> + 'a>,
}

impl Rows<'_> {
    pub(super) fn write(self, file: &mut dyn Write) -> io::Result<()> {
        let mut line = String::new();
        let mut digits = ryu::Buffer::new();
        writeln!(file, "{}", self.names.join(","))?;
        for row in self.rows {
            line.clear();
            row.into_iter()
                .for_each(|value| line.extend([if value.is_nan() { "" } else { digits.format(value + 0.0) }, ","]));
            line.pop();
            line.push('\n');
            file.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    fn into_columns(self) -> Columns {
        let mut columns: Columns = self.names.iter().map(|&name| (name.to_owned(), Vec::new())).collect();
        self.rows.for_each(|row| columns.iter_mut().zip(row).for_each(|((_, values), value)| values.push(value + 0.0)));
        columns
    }
}

impl Run {
    /// The content of `history.csv`.
    pub fn history(&self) -> Columns {
        history(&self.job, &self.record).into_columns()
    }

    /// The content of `equilibrium.csv`, if the run has a pin and its path softens.
    pub fn equilibrium(&self) -> Option<Columns> {
        has_equilibrium(&self.job.case).then(|| equilibrium(&self.record).into_columns())
    }

    /// The content of `laboratory.csv`, if the run has a pin and is in mode I.
    pub fn laboratory(&self) -> Option<Columns> {
        has_laboratory(&self.job.case).then(|| laboratory(&self.record).into_columns())
    }

    /// The content of `jumps.csv`.
    pub fn jumps(&self) -> Columns {
        jumps(&self.record).into_columns()
    }

    /// The content of `cycles.csv`, if the crack grew by work or by a measured law under a load with more than one peak.
    pub fn cycles(&self) -> Option<Columns> {
        self.record.counted().map(|counted| cycles(counted).into_columns())
    }
}

pub(super) fn history<'a>(job: &Job, record: &'a Record) -> Rows<'a> {
    let (names, readers): (Vec<_>, Vec<_>) = columns(job).into_iter().unzip();
    Rows {
        names,
        rows: Box::new(record.states.iter().map(move |state| readers.iter().map(|read| read(state)).collect())),
    }
}

/// What a laboratory records or infers.
const LABORATORY: [(&str, Reader); 10] = [
    ("t", State::time),
    ("force", State::force),
    ("stroke", State::load),
    ("load_line", |state| state.load_line().unwrap_or(f64::NAN)),
    ("cmod", |state| state.mouth().unwrap_or(f64::NAN)),
    ("ctod", |state| state.ctod().unwrap_or(f64::NAN)),
    ("crack_length", State::tip),
    ("effective_crack", |state| state.effective_crack().unwrap_or(f64::NAN)),
    ("k", |state| state.stress_intensity().unwrap_or(f64::NAN)),
    ("k_effective", |state| state.effective_stress_intensity().unwrap_or(f64::NAN)),
];

pub(super) fn has_equilibrium(case: &Case) -> bool {
    case.drive.pin.is_some() && case.properties.law.is_some()
}

pub(super) fn equilibrium(record: &Record) -> Rows<'_> {
    let row = |corner: &Corner| vec![corner.load(), corner.force(), corner.mouth(), f64::from(corner.is_followed())];
    Rows { names: vec!["stroke", "force", "cmod", "followed"], rows: Box::new(record.corners.iter().map(row)) }
}

pub(super) fn has_laboratory(case: &Case) -> bool {
    case.drive.pin.is_some() && case.is_mode_one()
}

pub(super) fn laboratory(record: &Record) -> Rows<'_> {
    let row = |state: &State| LABORATORY.iter().map(|(_, read)| read(state)).collect();
    Rows { names: LABORATORY.map(|(name, _)| name).to_vec(), rows: Box::new(record.states.iter().map(row)) }
}

pub(super) fn law(points: &[[f64; 2]]) -> Rows<'_> {
    Rows { names: vec!["opening", "traction"], rows: Box::new(points.iter().map(|point| point.to_vec())) }
}

pub(super) fn cycles(cycles: &Cycles) -> Rows<'static> {
    let rows = cycles.rows();
    let has_opening_force = rows.iter().any(|(cycle, _)| cycle.opening_force.is_some());
    let row = move |(cycle, rate): (Cycle, f64)| {
        let Cycle { number, time, tip, force, k, opening_force, .. } = cycle;
        let mut row = vec![number as f64, time, tip, force.max, force.min, k.max, k.min, rate];
        row.extend(has_opening_force.then(|| opening_force.unwrap_or(f64::NAN)));
        row
    };
    let mut names = vec!["cycle", "t", "s", "force_max", "force_min", "k_max", "k_min", "rate"];
    names.extend(has_opening_force.then_some("force_open"));
    Rows { names, rows: Box::new(rows.into_iter().map(row)) }
}

pub(crate) const JUMP_COLUMNS: [&str; 5] = ["t", "from", "to", "sigma_before", "sigma_after"];

pub(crate) fn jump_rows(record: &Record) -> impl Iterator<Item = [f64; 5]> {
    record
        .jumps()
        .map(|jump| [jump.time(), jump.before().tip(), jump.after().tip(), jump.before().front(), jump.after().front()])
}

pub(super) fn jumps(record: &Record) -> Rows<'_> {
    Rows { names: JUMP_COLUMNS.to_vec(), rows: Box::new(jump_rows(record).map(Vec::from)) }
}

pub(super) fn trace(trace: &Trace) -> Rows<'_> {
    let row = |i: usize| vec![trace.x()[i], trace.u()[i], trace.w()[i]];
    Rows { names: vec!["x", "u", "w"], rows: Box::new((0..trace.x().len()).map(row)) }
}

/// A table of JSON objects with the same keys. Text that a spreadsheet would run as a formula gets an apostrophe.
pub(super) fn objects(file: &mut dyn Write, rows: &[Value]) -> io::Result<()> {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err() => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let mut writer = csv::Writer::from_writer(file);
    let rows = rows.iter().filter_map(Value::as_object);
    rows.clone().take(1).try_for_each(|row| writer.write_record(row.keys()))?;
    rows.into_iter().try_for_each(|row| writer.write_record(row.values().map(cell)))?;
    writer.flush()
}

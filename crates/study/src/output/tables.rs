//! CSV files. Numbers keep all their digits.

use std::io::{self, Write};

use cohesive::{State, Trace};
use serde_json::Value;

use crate::run::Run;
use crate::run::record::Record;

type Reader = fn(&State) -> f64;

/// The columns of the history after the time.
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

/// A table of numbers: each column's name and values. An empty cell is not a number.
pub type Columns = Vec<(String, Vec<f64>)>;

/// A table of numbers whose rows are made as they are read.
pub(super) struct Rows<'a> {
    names: Vec<&'static str>,
    rows: Box<dyn Iterator<Item = Vec<f64>> + 'a>,
}

impl Rows<'_> {
    pub(super) fn write(self, file: &mut dyn Write) -> io::Result<()> {
        let (mut line, mut digits) = (String::new(), ryu::Buffer::new());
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
        history(&self.record).into_columns()
    }

    /// The content of `jumps.csv`.
    pub fn jumps(&self) -> Columns {
        jumps(&self.record).into_columns()
    }
}

pub(super) fn history(record: &Record) -> Rows<'_> {
    let row = |state: &State| [state.time()].into_iter().chain(COLUMNS.map(|(_, read)| read(state))).collect();
    Rows {
        names: ["t"].into_iter().chain(COLUMNS.map(|(name, _)| name)).collect(),
        rows: Box::new(record.states.iter().map(row)),
    }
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
    let (mut writer, rows) = (csv::Writer::from_writer(file), rows.iter().filter_map(Value::as_object));
    rows.clone().take(1).try_for_each(|row| writer.write_record(row.keys()))?;
    rows.into_iter().try_for_each(|row| writer.write_record(row.values().map(cell)))?;
    writer.flush()
}

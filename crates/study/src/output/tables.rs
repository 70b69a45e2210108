//! CSV files. Numbers keep all their digits.

use cohesive::{State, Trace};
use serde_json::Value;

use crate::record::Record;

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

fn numbers<R: IntoIterator<Item = f64>>(header: &str, rows: impl Iterator<Item = R>) -> String {
    let (mut text, mut digits) = (format!("{header}\n"), ryu::Buffer::new());
    for row in rows {
        row.into_iter().for_each(|value| text.extend([digits.format(value + 0.0), ","]));
        text.pop();
        text.push('\n');
    }
    text
}

pub(super) fn history(record: &Record) -> String {
    let rows = record.states.iter().map(|state| [state.time()].into_iter().chain(COLUMNS.map(|(_, read)| read(state))));
    numbers(&format!("t,{}", COLUMNS.map(|(name, _)| name).join(",")), rows)
}

pub(crate) const JUMP_COLUMNS: [&str; 5] = ["t", "from", "to", "sigma_before", "sigma_after"];

pub(crate) fn jump_rows(record: &Record) -> impl Iterator<Item = [f64; 5]> {
    record
        .jumps()
        .map(|jump| [jump.time(), jump.before().tip(), jump.after().tip(), jump.before().front(), jump.after().front()])
}

pub(super) fn jumps(record: &Record) -> String {
    numbers(&JUMP_COLUMNS.join(","), jump_rows(record))
}

pub(super) fn trace(trace: &Trace) -> String {
    numbers("x,u,w", trace.x().iter().zip(trace.u()).zip(trace.w()).map(|((&x, &u), &w)| [x, u, w]))
}

/// A table of JSON objects with the same keys. Text that a spreadsheet would run as a formula gets an apostrophe.
pub(crate) fn objects(rows: &[Value]) -> Result<Vec<u8>, csv::Error> {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err() => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let (mut bytes, rows) = (Vec::new(), rows.iter().filter_map(Value::as_object));
    let mut writer = csv::Writer::from_writer(&mut bytes);
    rows.clone().take(1).try_for_each(|row| writer.write_record(row.keys()))?;
    rows.into_iter().try_for_each(|row| writer.write_record(row.values().map(cell)))?;
    drop(writer);
    Ok(bytes)
}

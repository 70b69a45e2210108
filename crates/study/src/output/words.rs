//! A run in a few lines of text.

use serde_json::Value;

use super::tables::{JUMP_COLUMNS, jump_rows};
use crate::run::record::Record;
use crate::text::{brief, cell, counted};

pub(super) fn of_run(record: &Record, summary: &Value) -> String {
    let rows: Vec<Vec<String>> = jump_rows(record).map(|row| row.map(|value| brief(value, 6)).to_vec()).collect();
    let is_listed = summary["growth"] == "energy" && !rows.is_empty();
    let growth = growth(record, summary)
        + &if is_listed { format!(":\n{}", columns(&JUMP_COLUMNS, rows, 12)) } else { ".\n".to_owned() };
    let (method, reason, resolution) = (cell(&summary["method"]), cell(&summary["reason"]), &summary["resolution"]);
    let (verdict, residual) = (cell(&resolution["verdict"]), resolution["energy_residual"].as_f64().unwrap_or(1.0));
    // The trapezoidal rule says little of the work of a cycle with two steps.
    let balance = if summary["cycles"].is_null() {
        format!("The energies balance to {}.\n", brief(residual, 1))
    } else {
        String::new()
    };
    format!("Method {method}: {reason}.\n{growth}{verdict}\n{balance}")
}

/// What the crack did, with no full stop.
pub(super) fn growth(record: &Record, summary: &Value) -> String {
    let (count, cycles) = (record.jumps().count(), &summary["cycles"]);
    let [from, to] = [record.states.first(), record.states.last()]
        .map(|state| state.map(|state| brief(state.tip(), 6)).unwrap_or_default());
    let mut words = match (count, cycles.is_object()) {
        (0, false) => "The crack never moves".to_owned(),
        _ if summary["growth"] == "energy" => counted(count, "jump"),
        (_, false) => {
            format!("The crack tears from {from} to {to}, and the force peaks at {}", cell(&summary["peak_force"]))
        }
        (0, true) => format!("The crack stays at {from} for {} cycles", cycles["count"]),
        (_, true) => format!("In {} cycles the crack grows from {from} to {to}", cycles["count"]),
    };
    if let [Some(first), Some(last)] = ["first_rate", "last_rate"].map(|key| cycles[key].as_f64()) {
        words += &format!(", by {} a cycle at first and by {} at last", brief(first, 3), brief(last, 3));
    }
    if let Some(time) = record.failed_at {
        words += &format!(". The specimen fails at t = {}, where no equilibrium carries the force", brief(time, 9));
    }
    words + &cycles["life"].as_u64().map(|life| format!(". Its life is {life} cycles")).unwrap_or_default()
}

/// Right-aligned columns under a header. A long table shows its two ends.
pub(super) fn columns(header: &[&str], mut rows: Vec<Vec<String>>, most: usize) -> String {
    if rows.len() > most {
        rows.splice(most / 2..rows.len() + 1 - most.div_ceil(2), [vec!["⋮".to_owned(); header.len()]]);
    }
    rows.insert(0, header.iter().map(|&name| name.to_owned()).collect());
    let widths: Vec<usize> =
        (0..header.len()).map(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:>width$}")).collect::<String>()
    };
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}

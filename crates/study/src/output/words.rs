//! A run in a few lines of text.

use serde_json::Value;

use super::tables::{JUMP_COLUMNS, jump_rows};
use crate::run::record::Record;
use crate::text::{brief, cell};

pub(super) fn of_run(record: &Record, summary: &Value) -> String {
    let rows: Vec<Vec<String>> = jump_rows(record).map(|row| row.map(|value| brief(value, 6)).to_vec()).collect();
    let jumps = match rows.len() {
        0 => "The crack never moves.\n".to_owned(),
        count => format!("{count} jump{}:\n{}", if count == 1 { "" } else { "s" }, columns(&JUMP_COLUMNS, rows, 12)),
    };
    let (method, reason, resolution) = (cell(&summary["method"]), cell(&summary["reason"]), &summary["resolution"]);
    let (verdict, residual) = (cell(&resolution["verdict"]), resolution["energy_residual"].as_f64().unwrap_or(1.0));
    format!("Method {method}: {reason}.\n{jumps}{verdict}\nThe energies balance to {}.\n", brief(residual, 1))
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

//! What the user sees while a command runs. A closed pipe is no error: the files matter more than the words.

use std::io::{self, ErrorKind, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use crate::Error;
use crate::text::printable;

#[derive(Clone)]
pub(crate) struct Terminal {
    quiet: bool,
    json: bool,
    /// It draws only on a terminal.
    bar: ProgressBar,
}

impl Terminal {
    pub(crate) fn new(quiet: bool, json: bool) -> Self {
        Self { quiet, json, bar: if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() } }
    }

    /// Starts the progress bar for so many states.
    pub(crate) fn expect(&self, states: usize) {
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed} so far, {eta} left ") {
            self.bar.set_style(style);
        }
        self.bar.set_length(states as u64);
        if !self.bar.is_hidden() {
            self.bar.enable_steady_tick(Duration::from_millis(200));
        }
    }

    pub(crate) fn advance(&self, states: usize) {
        self.bar.inc(states as u64);
    }

    pub(crate) fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints a command's outcome: in words, as JSON, or not at all.
    pub(crate) fn conclude(&self, words: &str, summary: &Value) -> Result<(), Error> {
        self.clear();
        match (self.json, self.quiet) {
            (true, _) => print(&format!("{summary:#}\n")),
            (false, false) => print(&printable(words)),
            (false, true) => Ok(()),
        }
    }

    /// Prints on standard error, after a word such as `warning`.
    pub(crate) fn alert(&self, kind: &str, message: &str) {
        // There is nowhere left to report a failure of standard error.
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{kind}: {}", printable(message)));
    }
}

pub(crate) fn print(text: &str) -> Result<(), Error> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::writing("standard output".as_ref(), error)),
        _ => Ok(()),
    }
}

/// Right-aligned columns under a header. A long table shows its two ends.
pub(crate) fn columns(header: &[&str], mut rows: Vec<Vec<String>>, most: usize) -> String {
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

/// A value of a summary, to read.
pub(crate) fn cell(value: &Value) -> String {
    match value {
        Value::Null => "–".to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => crate::text::brief(number.as_f64().unwrap_or(f64::NAN), 4),
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        other => other.to_string(),
    }
}

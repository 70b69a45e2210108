//! The project's tasks: `cargo xtask reproduce`, `findings`, `validate`, `bench` and `ci`.

mod bench;
mod findings;
mod reproduce;
mod validate;

use std::path::Path;
use std::process::{Command, ExitCode};

use clap::Parser;
use study::Columns;

/// The tasks of the jerky project
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the paper's figures and data, and compare them with the snapshots
    Reproduce(reproduce::Options),
    /// Regenerate the figures and the table of specimens and fatigue
    Findings(findings::Options),
    /// Regenerate the table of docs/validation.md, and compare it with the page
    Validate(validate::Options),
    /// Time the jerky command against a plain loop over the load
    Bench(bench::Options),
    /// Run every check of .ci/run
    Ci,
}

fn main() -> anyhow::Result<ExitCode> {
    if bench::cost::is_child() {
        return Ok(bench::cost::child());
    }
    match Task::parse() {
        Task::Reproduce(options) => reproduce::run(&options),
        Task::Findings(options) => findings::run(&options).map(|()| ExitCode::SUCCESS),
        Task::Validate(options) => validate::run(&options),
        Task::Bench(options) => bench::run(&options).map(|()| ExitCode::SUCCESS),
        Task::Ci => Ok(exit_code(Command::new("bash").arg(root().join(".ci/run")).status()?.success())),
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

fn exit_code(success: bool) -> ExitCode {
    if success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// A table's column, which is empty if the table has none of that name.
fn column<'a>(table: &'a Columns, name: &str) -> &'a [f64] {
    table.iter().find(|(own, _)| own == name).map_or(&[], |(_, values)| values)
}

/// The paper's load.
fn paper_load(x: f64, t: f64) -> f64 {
    let c1 = 0.1;
    let c2 = 0.2;
    let pi = std::f64::consts::PI;
    c1 * (0.5 - ((x - t - 0.1) * c2 * pi / c1).atan() / pi)
}

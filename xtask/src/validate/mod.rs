//! `cargo xtask validate`: the table of `docs/validation.md`, which holds our results against other people's.

mod closed_forms;
mod comparison;
mod handbook;
mod published;

use std::process::ExitCode;

use anyhow::{Context, Result};
use rayon::prelude::*;

use comparison::{Comparison, HEADER};

const PAGE: &str = "docs/validation.md";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Also solve the slow cases. Without this, their rows are taken from the page
    #[arg(long)]
    slow: bool,
    /// Replace the page's table with the new results
    #[arg(long)]
    accept: bool,
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let path = crate::root().join(PAGE);
    let page = std::fs::read_to_string(&path).with_context(|| format!("cannot read {PAGE}"))?;
    let (before, rest) = page.split_once(HEADER).with_context(|| format!("{PAGE} has no table under\n{HEADER}"))?;
    let recorded: Vec<&str> = rest.lines().take_while(|line| line.starts_with('|')).collect();

    let comparisons: Vec<Comparison> =
        [published::all(), closed_forms::all(), handbook::all()].into_iter().flatten().collect();
    let is_skipped = |comparison: &Comparison| comparison.is_slow && !options.slow;
    let rows_of = |comparison: &Comparison| {
        if is_skipped(comparison) { Ok(comparison.rows_among(&recorded)) } else { comparison.rows() }
    };
    let rows = comparisons.par_iter().with_max_len(1).map(rows_of).collect::<Result<Vec<_>>>()?.concat();
    let skipped = comparisons.iter().filter(|comparison| is_skipped(comparison)).count();
    if skipped > 0 {
        println!("{skipped} of {} cases are slow, and were not solved. --slow solves them too.", comparisons.len());
    }

    if rows == recorded {
        println!("All {} rows of {PAGE} match.", rows.len());
        return Ok(ExitCode::SUCCESS);
    }
    for old in recorded.iter().filter(|old| !rows.iter().any(|new| new == *old)) {
        println!("-{old}");
    }
    for new in rows.iter().filter(|new| !recorded.contains(&new.as_str())) {
        println!("+{new}");
    }
    if !options.accept {
        println!("The table of {PAGE} differs. If the change is right: cargo xtask validate --accept");
        return Ok(ExitCode::FAILURE);
    }
    let after: String = rest.split_inclusive('\n').skip(recorded.len()).collect();
    let table = rows.join("\n");
    std::fs::write(&path, format!("{before}{HEADER}{table}\n{after}"))
        .with_context(|| format!("cannot write {PAGE}"))?;
    println!("The table of {PAGE} is rewritten.");
    Ok(ExitCode::SUCCESS)
}

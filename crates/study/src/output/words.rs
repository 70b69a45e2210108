//! A check or a run in a few lines of text.

use super::tables::{JUMP_COLUMNS, jump_rows};
use crate::run::evidence::Evidence;
use crate::run::summary::{CheckSummary, CycleSummary, RunSummary, Sizes};
use crate::run::{Job, onset, rule};
use crate::text::brief;

/// What was understood, a line for each part.
pub(crate) fn account(job: &Job) -> String {
    job.account().into_iter().map(|(heading, words)| format!("{heading:<9} {words}\n")).collect()
}

pub(super) fn size(job: &Job, sizes: &Sizes) -> String {
    let mesh = match (sizes.grid, sizes.cells) {
        (Some([x, y]), _) => format!("{x} × {y} cells"),
        (None, Some(cells)) => format!("{cells} cells"),
        (None, None) => "no mesh".to_owned(),
    };
    let steps = if job.case.steps().is_continuous() { "samples of continuous time" } else { "steps" };
    format!("{mesh}, {} {steps}", sizes.steps)
}

pub(super) fn of_check(job: &Job, summary: &CheckSummary) -> String {
    let CheckSummary { method, reason, sizes, memory_bytes, .. } = summary;
    let vertices = sizes.vertices.zip(sizes.path_vertices);
    let vertices = vertices.map(|(all, on_path)| format!("; {all} vertices, {on_path} on the crack path"));
    format!(
        "The case is valid.\n{}method    {method}: {reason}\nsize      {}{}\nmemory    about {} MB\n",
        account(job),
        size(job, sizes),
        vertices.unwrap_or_default(),
        memory_bytes.div_ceil(1_000_000)
    )
}

pub(super) fn of_run(run: &Evidence<'_>, summary: &RunSummary) -> String {
    let mut words = format!("{}\n{}", method(summary), growth(run, summary));
    if rule::of(run.case()).has_jumped(run) && summary.jumps.count > 0 {
        let rows = jump_rows(run.record).map(|row| row.map(|value| brief(value, 6)).to_vec()).collect();
        words += &format!(":\n{}", columns(&JUMP_COLUMNS, rows, 12));
    } else {
        words += ".\n";
    }
    if let Some(onset) = &summary.onset {
        words += &format!("{}\n", onset::in_words(run, onset));
    }
    words += &format!("{}\n", summary.resolution.verdict);
    // The trapezoidal rule says little of the work of a cycle with two steps.
    if summary.cycles.is_none() {
        words += &format!("The energies balance to {}.\n", brief(summary.resolution.energy_residual, 1));
    }
    words
}

/// The method and the reason for it, as a sentence.
pub(super) fn method(summary: &RunSummary) -> String {
    format!("Method {}: {}.", summary.method.as_deref().unwrap_or("–"), summary.reason.as_deref().unwrap_or("–"))
}

/// What the crack did, with no full stop.
pub(super) fn growth(run: &Evidence<'_>, summary: &RunSummary) -> String {
    let mut words = match &summary.cycles {
        Some(cycles) => fatigue(run, cycles, summary.jumps.count > 0),
        None if summary.jumps.count == 0 => "The crack never moves".to_owned(),
        None => rule::of(run.case()).tell(run),
    };
    if let Some(time) = summary.failed_at {
        let cause = rule::of(run.case()).cause_of_failure(run, time);
        words += &format!(". The specimen fails at t = {}, where {cause}", brief(time, 9));
    }
    if let Some(time) = run.record.arrested_at {
        words += &format!(
            ". The run ends at t = {}, since the crack is below the threshold in every cycle to come",
            brief(time, 9)
        );
    }
    words + &summary.life().map(|life| format!(". Its life is {life} cycles")).unwrap_or_default()
}

fn fatigue(run: &Evidence<'_>, cycles: &CycleSummary, has_moved: bool) -> String {
    if !has_moved {
        return format!("The crack stays at {} for {} cycles", brief(run.specimen().crack(), 6), cycles.count);
    }
    let rates = cycles.first_rate.zip(cycles.last_rate);
    let rates = rates
        .map(|(first, last)| format!(", by {} a cycle at first and by {} at last", brief(first, 3), brief(last, 3)));
    format!("In {} cycles the crack grows {}{}", cycles.count, run.growth_in_words(), rates.unwrap_or_default())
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

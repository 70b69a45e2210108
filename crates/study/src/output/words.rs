//! A check or a run in a few lines of text.

use cohesive::Growth;

use super::listing::Listing;
use crate::case::keys;
use crate::case::units::{Dimension, Symbols, Units};
use crate::run::evidence::Evidence;
use crate::run::summary::{CheckSummary, CycleSummary, Resolution, RunSummary, Sizes};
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

/// The result, and after an empty line how it was found and checked.
pub(super) fn of_run(run: &Evidence<'_>, summary: &RunSummary) -> String {
    let mut words = result(run, summary).join("\n") + "\n";
    if rule::of(run.case()).has_jumped(run) && summary.jumps.count > 0 {
        let Listing { header, rows } = Listing::of_jumps(run);
        words += &columns(&header.iter().map(String::as_str).collect::<Vec<_>>(), rows, 12);
    }
    format!("{words}\n{}\n{}\n", method(summary), checks(summary))
}

/// What came of a run, in sentences. The most telling come first.
pub(super) fn result(run: &Evidence<'_>, summary: &RunSummary) -> Vec<String> {
    let misfit = |misfit| format!("The misfit from the measured record is {} of its peak.", percent(misfit));
    let failure = |time: f64| {
        let cause = rule::of(run.case()).cause_of_failure(run, time);
        format!("The specimen fails at t = {}, where {cause}.", brief(time, 9))
    };
    let ending = |time: f64, why: &str| format!("The run ends at t = {}, {why}.", brief(time, 9));
    let cycles = summary.cycles.as_ref().filter(|_| run.record.fatigue().is_some());
    let growth = match cycles {
        Some(cycles) => Some(fatigue(run, cycles, summary.jumps.count > 0)),
        None if summary.jumps.count == 0 && rule::of(run.case()).lists_every_move() => {
            let peak = run.case().units.show(summary.peak_force, Dimension::FORCE, 4);
            // A specimen that fails in its first growth has no state that shows the growth, or the peak.
            summary.failed_at.is_none().then(|| format!("The crack never moves, and the force peaks at {peak}"))
        }
        None => Some(rule::of(run.case()).tell(run)),
    };
    let end = summary.last("t").filter(|_| run.record.has_reached_its_crack(run.case()));
    let sentences = [
        summary.misfit.map(misfit),
        cycles.and_then(|cycles| cycles.life).map(|life| format!("The life is {life} cycles.")),
        growth.map(|growth| growth + "."),
        summary.onset.as_ref().map(|onset| onset::in_words(run, onset, rule::of(run.case()).event_of_onset())),
        summary.failed_at.map(failure),
        run.record
            .arrested_at
            .map(|time| ending(time, "since the crack is below the threshold in every cycle to come")),
        end.map(|time| ending(time, "where the crack has reached time.until_crack")),
    ];
    sentences.into_iter().flatten().collect()
}

fn fatigue(run: &Evidence<'_>, cycles: &CycleSummary, has_moved: bool) -> String {
    let length = |length: f64, digits: usize| run.case().units.show(length, Dimension::LENGTH, digits);
    if !has_moved {
        return format!("The crack stays at {} for {} cycles", length(run.specimen().crack(), 6), cycles.count);
    }
    let rates = cycles.first_rate.zip(cycles.last_rate);
    let rates = rates
        .map(|(first, last)| format!(", by {} a cycle at first and by {} at last", length(first, 3), length(last, 3)));
    format!("In {} cycles the crack grows {}{}", cycles.count, run.growth_in_words(), rates.unwrap_or_default())
}

/// The method and the reason for it, as a sentence.
pub(super) fn method(summary: &RunSummary) -> String {
    format!("Method {}: {}.", summary.method.as_deref().unwrap_or("–"), summary.reason.as_deref().unwrap_or("–"))
}

/// The verdict on the resolution and the balance of the energies, each on its own lines.
pub(super) fn checks(summary: &RunSummary) -> String {
    let Resolution { verdict, energy_residual, .. } = &summary.resolution;
    // A measured law solves only some steps, and takes their work from their energies.
    if summary.growth == keys::GROWTH.form.word_for(&Growth::Rate) {
        return verdict.clone();
    }
    format!("{verdict}\nThe energies balance the work of the load to {}.", percent(*energy_residual))
}

/// The line under a table of bare lengths and forces, if the case has units.
pub(super) fn units_of_table(units: &Units) -> Option<String> {
    units.symbols().map(|Symbols { length, force, .. }| format!("Lengths are in {length}, and forces in {force}.\n"))
}

/// A share, to two digits.
pub(super) fn percent(share: f64) -> String {
    if share.abs() < 1e-6 { "0%".to_owned() } else { format!("{}%", brief(100.0 * share, 2)) }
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

//! The table, the figure and the index page of a sweep.

use serde::Serialize;
use serde_json::{Value, json};

use super::words::{columns, units_of_table};
use super::{Files, page, tables};
use crate::run::Summary;
use crate::run::summary::RunSummary;
use crate::run::sweep::Member;
use crate::run::varied::Varied;
use crate::text::{cell, escape, excerpt};
use crate::{Error, figure};

pub(crate) const FILES: [&str; 3] = ["sweep.csv", "sweep.svg", "index.html"];

/// A column's name, and its value for a run.
type Statistic = (&'static str, fn(&RunSummary) -> Value);

/// The columns after the varied keys.
const STATISTICS: [Statistic; 15] = [
    ("jumps", |run| run.jumps.count.into()),
    ("first_jump", |run| run.jumps.first_time.into()),
    ("last_jump", |run| run.jumps.last_time.into()),
    ("mean_jump_length", |run| run.jumps.mean_length.into()),
    ("longest_jump", |run| run.jumps.longest.into()),
    ("widest_zone", |run| run.widest_zone.into()),
    ("peak_force", |run| run.peak_force.into()),
    ("s", |run| run.last("s").into()),
    ("elastic", |run| run.last("elastic").into()),
    ("plastic", |run| run.last("plastic").into()),
    ("fracture", |run| run.last("fracture").into()),
    ("work", |run| run.last("work").into()),
    ("energy_residual", |run| run.resolution.energy_residual.into()),
    ("resolved", |run| run.resolution.resolved.into()),
    ("method", |run| run.method.clone().into()),
];
/// These follow all others, if the rule of some run counts cycles.
const OF_CYCLES: [Statistic; 3] = [
    ("cycles", |run| run.cycles.as_ref().map(|cycles| cycles.count).into()),
    ("life", |run| run.life().into()),
    ("failed_at", |run| run.failed_at.into()),
];
const SHOWN_OF_CYCLES: [&str; 6] = ["s", "peak_force", "life", "failed_at", "resolved", "status"];
const SHOWN: [&str; 7] = ["jumps", "first_jump", "mean_jump_length", "widest_zone", "peak_force", "resolved", "status"];

#[derive(Serialize)]
struct SweepSummary<'a> {
    varied: Vec<&'a str>,
    skipped: usize,
    failed: usize,
    warnings: Vec<&'a String>,
    /// The rows of `sweep.csv`.
    runs: Vec<Value>,
}

/// The summary. That of a shard is not `whole`.
pub(crate) fn summary(lists: &[Varied], members: &[Member], whole: bool) -> Summary {
    let skipped = members.iter().filter(|member| member.skipped).count();
    let failed = members.iter().filter(|member| member.outcome.is_err()).count();
    let computed = members.len() - skipped - failed;
    let content = SweepSummary {
        varied: lists.iter().map(|list| list.key.as_str()).collect(),
        skipped,
        failed,
        warnings: lists.iter().flat_map(|list| &list.warning).collect(),
        runs: rows(lists, members),
    };
    let (names, texts) = shown(lists, &for_people(lists, members));
    let mut tally =
        format!("{} runs: {computed} computed, {skipped} finished before, {failed} failed.\n", members.len());
    let runs = members.iter().filter_map(Member::run_summary);
    let brittle = runs.filter(|run| run.resolution.brittle_limit).count();
    if brittle > 0 {
        tally +=
            &format!("In {brittle} of them the zone is too short for the default mesh, so beta was taken as inf.\n");
    }
    Summary::new("sweep", whole && failed == 0, &content, columns(&names, texts, 24) + &notes(members) + &tally)
}

pub(crate) fn write(files: &mut dyn Files, name: &str, lists: &[Varied], members: &[Member]) -> Result<(), Error> {
    let lives = for_people(lists, members);
    let (names, texts) = shown(lists, &lives);
    let figure = figure::sweep::draw(lists, members, &lives);
    let warnings: Vec<String> = lists.iter().filter_map(|list| list.warning.clone()).collect();
    let page = page::html(name, &(page::warnings(&warnings) + &index(&names, texts, members, &figure)));
    files.stream(FILES[0], &mut |file| tables::objects(file, &rows(lists, members)))?;
    files.write(FILES[1], figure.as_bytes())?;
    files.write(FILES[2], page.as_bytes())
}

/// The header and the rows of the table that people read.
fn shown<'a>(lists: &'a [Varied], rows: &[Value]) -> (Vec<&'a str>, Vec<Vec<String>>) {
    let shown: &[&str] = if rows.iter().any(|row| row.get("life").is_some()) { &SHOWN_OF_CYCLES } else { &SHOWN };
    let names: Vec<&str> = lists.iter().map(|list| list.key.as_str()).chain(shown.iter().copied()).collect();
    let texts = rows.iter().map(|row| names.iter().map(|key| excerpt(&cell(&row[key]))).collect()).collect();
    (names, texts)
}

/// The rows, in which the cycles that a crack took to reach `time.until_crack` count as a life.
fn for_people(lists: &[Varied], members: &[Member]) -> Vec<Value> {
    let mut rows = rows(lists, members);
    for (row, member) in rows.iter_mut().zip(members) {
        if let Some(cycles) = member.run_summary().and_then(RunSummary::cycles_to_crack) {
            row["life"] = cycles.into();
        }
    }
    rows
}

/// What the table for people means, where it is not plain. Each sentence has a line.
fn notes(members: &[Member]) -> String {
    let runs = || members.iter().filter_map(Member::run_summary);
    let units = members.iter().find(|member| member.outcome.is_ok()).and_then(|first| {
        let are_same = members.iter().all(|member| member.outcome.is_err() || member.units == first.units);
        if are_same { units_of_table(&first.units) } else { Some("Each row is in its own case's units.\n".to_owned()) }
    });
    let until = runs().any(|run| run.cycles_to_crack().is_some());
    let until = until.then(|| "A life ends where the crack reaches time.until_crack, if it does.\n".to_owned());
    units.into_iter().chain(until).collect()
}

fn rows(lists: &[Varied], members: &[Member]) -> Vec<Value> {
    let more: &[Statistic] = if members.iter().any(|member| member.counts_cycles) { &OF_CYCLES } else { &[] };
    members.iter().map(|member| row(lists, member, more)).collect()
}

fn row(lists: &[Varied], member: &Member, more: &[Statistic]) -> Value {
    let mut row = json!({});
    lists.iter().zip(&member.values).for_each(|(list, value)| row[&list.key] = value.as_str().into());
    let run = member.run_summary();
    STATISTICS.iter().for_each(|(name, read)| row[name] = run.map(read).into());
    row["status"] = if member.outcome.is_ok() { "done" } else { "failed" }.into();
    row["folder"] = member.name.as_str().into();
    row["error"] = member
        .outcome
        .as_ref()
        .err()
        .map(|error| error.to_string().lines().next().unwrap_or_default().to_owned())
        .into();
    more.iter().for_each(|(name, read)| row[name] = run.map(read).into());
    row
}

fn index(header: &[&str], texts: Vec<Vec<String>>, members: &[Member], figure: &str) -> String {
    let line = |(texts, member): (Vec<String>, &Member)| {
        let last = match &member.outcome {
            Ok(summary) => {
                let file =
                    ["report.html", "history.csv"].into_iter().find(|file| summary.json["files"].get(file).is_some());
                format!(
                    "<a href=\"./{}/{file}\">{file}</a>",
                    escape(&member.name),
                    file = file.unwrap_or("summary.json")
                )
            }
            Err(error) => escape(&error.to_string()),
        };
        format!("<tr>{}<td>{last}</td></tr>\n", page::cells(texts))
    };
    let table = page::table(
        "runs",
        &[header, &["results"]].concat(),
        &texts.into_iter().zip(members).map(line).collect::<String>(),
    );
    format!(
        "<p>A sweep of {} runs. <a href=\"sweep.csv\">sweep.csv</a> has all their statistics.</p>\n{table}{}<p>{}</p>\n",
        members.len(),
        page::paragraphs(&notes(members)),
        page::image(figure, "The statistics against the varied key")
    )
}

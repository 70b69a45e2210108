//! The table, the figure and the index page of a sweep.

use serde_json::{Value, json};

use super::summary::header;
use super::words::columns;
use super::{Files, page, tables};
use crate::run::Summary;
use crate::run::sweep::Member;
use crate::run::varied::Varied;
use crate::text::{cell, escape, excerpt};
use crate::{Error, figure};

pub(crate) const FILES: [&str; 3] = ["sweep.csv", "sweep.svg", "index.html"];

/// Each column after the varied keys, and its place in a run's summary.
const STATISTICS: [(&str, &str); 15] = [
    ("jumps", "/jumps/count"),
    ("first_jump", "/jumps/first_time"),
    ("last_jump", "/jumps/last_time"),
    ("mean_jump_length", "/jumps/mean_length"),
    ("longest_jump", "/jumps/longest"),
    ("widest_zone", "/widest_zone"),
    ("peak_force", "/peak_force"),
    ("s", "/final/s"),
    ("elastic", "/final/elastic"),
    ("plastic", "/final/plastic"),
    ("fracture", "/final/fracture"),
    ("work", "/final/work"),
    ("energy_residual", "/resolution/energy_residual"),
    ("resolved", "/resolution/resolved"),
    ("method", "/method"),
];
/// These follow all others, if some run grew by work.
const OF_WORK: [(&str, &str); 3] = [("cycles", "/cycles/count"), ("life", "/cycles/life"), ("failed_at", "/failed_at")];
const SHOWN_OF_WORK: [&str; 6] = ["s", "peak_force", "life", "failed_at", "resolved", "status"];
const SHOWN: [&str; 7] = ["jumps", "first_jump", "mean_jump_length", "widest_zone", "peak_force", "resolved", "status"];

/// The summary. That of a shard is not `whole`.
pub(crate) fn summary(lists: &[Varied], members: &[Member], whole: bool) -> Summary {
    let rows: Vec<Value> = rows(lists, members);
    let keys: Vec<&str> = lists.iter().map(|list| list.key.as_str()).collect();
    let count = |is: fn(&Member) -> bool| members.iter().filter(|member| is(member)).count();
    let (skipped, failed) = (count(|member| member.skipped), count(|member| member.outcome.is_err()));
    let computed = rows.len() - skipped - failed;
    let (names, texts) = shown(lists, &rows);
    let tally = format!("{} runs: {computed} computed, {skipped} finished before, {failed} failed.\n", rows.len());
    let doubts: Vec<&String> = lists.iter().flat_map(|list| &list.doubt).collect();
    let content = json!({"varied": keys, "skipped": skipped, "failed": failed, "warnings": doubts, "runs": rows});
    Summary { json: header("sweep", whole && failed == 0, content), words: columns(&names, texts, 24) + &tally }
}

pub(crate) fn write(files: &mut dyn Files, name: &str, lists: &[Varied], members: &[Member]) -> Result<(), Error> {
    let rows: Vec<Value> = rows(lists, members);
    let ((names, texts), figure) = (shown(lists, &rows), figure::sweep::draw(lists, members, &rows));
    let doubts: Vec<String> = lists.iter().filter_map(|list| list.doubt.clone()).collect();
    let page = page::html(name, &(page::warnings(&doubts) + &index(&names, texts, members, &figure)));
    files.stream(FILES[0], &mut |file| tables::objects(file, &rows))?;
    files.write(FILES[1], figure.as_bytes())?;
    files.write(FILES[2], page.as_bytes())
}

/// The header and the rows of the table that people read.
fn shown<'a>(lists: &'a [Varied], rows: &[Value]) -> (Vec<&'a str>, Vec<Vec<String>>) {
    let shown: &[&str] = if rows.iter().any(|row| row.get("life").is_some()) { &SHOWN_OF_WORK } else { &SHOWN };
    let names: Vec<&str> = lists.iter().map(|list| list.key.as_str()).chain(shown.iter().copied()).collect();
    let texts = rows.iter().map(|row| names.iter().map(|key| excerpt(&cell(&row[key]))).collect()).collect();
    (names, texts)
}

fn rows(lists: &[Varied], members: &[Member]) -> Vec<Value> {
    let by_work =
        members.iter().any(|member| member.outcome.as_ref().is_ok_and(|summary| summary.json["growth"] == "work"));
    members.iter().map(|member| row(lists, member, if by_work { &OF_WORK } else { &[] })).collect()
}

fn row(lists: &[Varied], member: &Member, more: &[(&str, &str)]) -> Value {
    let mut row = json!({});
    lists.iter().zip(&member.values).for_each(|(list, value)| row[&list.key] = value.as_str().into());
    let statistic = |place: &str| member.outcome.as_ref().ok().and_then(|summary| summary.json.pointer(place)).cloned();
    STATISTICS.iter().for_each(|(name, place)| row[name] = statistic(place).into());
    row["status"] = if member.outcome.is_ok() { "done" } else { "failed" }.into();
    row["folder"] = member.name.as_str().into();
    row["error"] = member
        .outcome
        .as_ref()
        .err()
        .map(|error| error.to_string().lines().next().unwrap_or_default().to_owned())
        .into();
    more.iter().for_each(|(name, place)| row[name] = statistic(place).into());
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
        "<p>A sweep of {} runs. <a href=\"sweep.csv\">sweep.csv</a> has all their statistics.</p>\n{table}<p>{}</p>\n",
        members.len(),
        page::image(figure, "The statistics against the varied key")
    )
}

//! The table, the figure and the index page of a sweep.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde_json::{Value, json};

use super::Member;
use super::values::Varied;
use crate::Error;
use crate::figure::plot::{Plot, Style, key};
use crate::figure::svg::{colour, sheet};
use crate::folder::Staging;
use crate::output::{self, page};
use crate::terminal::{cell, columns};
use crate::text::{escape, excerpt};

pub(super) const FILES: [&str; 3] = ["sweep.csv", "sweep.svg", "index.html"];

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
const SHOWN: [&str; 7] = ["jumps", "first_jump", "mean_jump_length", "widest_zone", "peak_force", "resolved", "status"];

/// Gives the words for the terminal and the summary. A shard leaves the files to the sweep that gathers.
pub(super) fn gather(
    name: &str,
    lists: &[Varied],
    members: &[Member<'_>],
    place: &Path,
    write: bool,
) -> Result<(String, Value), Error> {
    let rows: Vec<Value> = members.iter().map(|member| row(lists, member)).collect();
    let keys: Vec<&str> = lists.iter().map(|list| list.key.as_str()).collect();
    let count = |is: fn(&Member<'_>) -> bool| members.iter().filter(|member| is(member)).count();
    let (skipped, failed) = (count(|member| member.skipped), count(|member| member.outcome.is_err()));
    let doubts: Vec<String> = lists.iter().filter_map(|list| list.doubt.clone()).collect();
    let content = json!({"varied": keys, "skipped": skipped, "failed": failed, "warnings": doubts, "runs": rows});
    let mut summary = output::header("sweep", write && failed == 0, content);

    let header = [&keys[..], &SHOWN].concat();
    let texts: Vec<Vec<String>> =
        rows.iter().map(|row| header.iter().map(|key| excerpt(&cell(&row[key]))).collect()).collect();
    let tally = format!(
        "{} runs: {} computed, {skipped} finished before, {failed} failed.",
        rows.len(),
        rows.len() - skipped - failed
    );
    let mut words = format!("{}{tally}\nThe results are in {}", columns(&header, texts.clone(), 24), place.display());
    if write {
        let (figure, mut staging) = (figure(lists, members, &rows), Staging::new(place)?);
        staging.write(FILES[0], output::tables::objects(&rows).map_err(|cause| Error::writing(place, cause))?)?;
        staging
            .write(FILES[2], page::html(name, &(page::warnings(&doubts) + &index(&header, texts, members, &figure))))?;
        staging.write(FILES[1], figure)?;
        summary = staging.commit(summary)?;
        words += &format!("; open {}", place.join(FILES[2]).display());
    }
    Ok((words + "\n", summary))
}

fn row(lists: &[Varied], member: &Member<'_>) -> Value {
    let mut row = json!({});
    lists.iter().zip(&member.values).for_each(|(list, &value)| row[&list.key] = value.into());
    for (name, place) in STATISTICS {
        row[name] = member.outcome.as_ref().ok().and_then(|summary| summary.pointer(place)).cloned().into();
    }
    row["status"] = if member.outcome.is_ok() { "done" } else { "failed" }.into();
    row["folder"] = member.folder.as_str().into();
    row["error"] = member
        .outcome
        .as_ref()
        .err()
        .map(|error| error.to_string().lines().next().unwrap_or_default().to_owned())
        .into();
    row
}

/// A name, and the x and the row of each point.
type Curve<'a> = (String, Vec<(f64, &'a Value)>);

/// The statistics against the key with the most values, with a curve for each combination of the others.
fn figure(lists: &[Varied], members: &[Member<'_>], rows: &[Value]) -> String {
    let along = (0..lists.len()).rev().max_by_key(|&i| lists[i].values.len()).unwrap_or(0);
    let Varied { key: varied, values, .. } = &lists[along];
    let numbers: Option<Vec<f64>> =
        values.iter().map(|value| value.parse().ok().filter(|x: &f64| x.is_finite())).collect();
    let axis = if numbers.is_some() { varied.clone() } else { format!("{varied}, by its place in the list") };
    let x = numbers.unwrap_or_else(|| (1..=values.len()).map(|place| place as f64).collect());
    let is_geometric =
        x.len() > 2 && x[0] > 0.0 && x.windows(3).all(|x| (x[0] * x[2] / (x[1] * x[1]) - 1.0).abs() < 1e-6);

    let mut curves: BTreeMap<Vec<usize>, Curve<'_>> = BTreeMap::new();
    let places: Vec<HashMap<&str, usize>> =
        lists.iter().map(|list| list.values.iter().map(String::as_str).zip(0..).collect()).collect();
    for (member, row) in members.iter().zip(rows) {
        let others = || (0..lists.len()).filter(|&i| i != along);
        let name = |i: usize| {
            format!("{} = {}", lists[i].key.rsplit('.').next().unwrap_or_default(), excerpt(member.values[i]))
        };
        let curve = curves.entry(others().map(|i| places[i][member.values[i]]).collect());
        let (_, points) = curve.or_insert_with(|| (others().map(name).collect::<Vec<_>>().join(", "), Vec::new()));
        points.push((x[places[along][member.values[along]]], row));
    }
    curves.values_mut().for_each(|(_, points)| points.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let style = |index: usize| Style::Dots(colour(index, curves.len()));
    let entries: Vec<(&str, Style)> =
        curves.values().enumerate().map(|(index, (name, _))| (&**name, style(index))).collect();
    let panel = |statistic: &str| {
        let is_positive = rows.iter().filter_map(|row| row[statistic].as_f64()).all(|value| value > 0.0);
        let mut plot =
            Plot::new(&axis, &statistic.replace('_', " ")).logarithmic([is_geometric, is_geometric && is_positive]);
        for ((_, points), &(_, style)) in curves.values().zip(&entries) {
            let points = points.iter().filter_map(|(x, row)| Some([*x, row[statistic].as_f64()?]));
            plot = plot.with("", style, points);
        }
        plot.draw()
    };
    let mut panels =
        ["jumps", "mean_jump_length", "widest_zone", "first_jump", "peak_force", "plastic"].map(panel).to_vec();
    panels.extend(entries.chunks(32).take(3).filter(|_| entries.len() > 1).map(key));
    sheet(&panels, 3)
}

fn index(header: &[&str], texts: Vec<Vec<String>>, members: &[Member<'_>], figure: &str) -> String {
    let line = |(texts, member): (Vec<String>, &Member<'_>)| {
        let last = match &member.outcome {
            Ok(summary) => {
                let file = ["report.html", "history.csv"].into_iter().find(|file| summary["files"].get(file).is_some());
                format!(
                    "<a href=\"./{}/{file}\">{file}</a>",
                    escape(&member.folder),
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

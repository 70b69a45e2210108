//! `report.html`: the page, with the run's data for its script.

use base64::Engine;
use cohesive::State;
use serde_json::{Value, json};

use super::tables::{COLUMNS, JUMP_COLUMNS, jump_rows};
use super::{page, words};
use crate::figure::{self, deformed};
use crate::run::cycles::Cycle;
use crate::run::evidence::Evidence;
use crate::run::picture::{LATTICE, Picture, View};
use crate::run::record::Record;
use crate::run::summary::RunSummary;
use crate::run::{Job, rule};
use crate::text::{brief, escape};

/// The history is thinned to about this many rows, besides those of the extremes, the jumps and the pictures.
const ROWS: usize = 1250;
/// Only so many jumps or cycles are listed.
const MOST_LISTED: usize = 2000;

pub(super) fn html(job: &Job, record: &Record, summary: &RunSummary) -> String {
    let (case, specimen) = (&job.case, job.problem.specimen());
    let growth = words::growth(&Evidence { job, record }, summary);
    let facts = format!("{} Size: {}. {growth}.", words::method(summary), words::size(job, &summary.sizes));
    let line = |(heading, words): (&str, String)| format!("<dt>{heading}</dt><dd>{}</dd>\n", escape(&words));

    let mut warnings = summary.warnings.clone();
    if !record.is_complete(case) {
        let time = brief(summary.last("t").unwrap_or(0.0), 4);
        warnings.insert(0, format!("the run is incomplete: it was interrupted at t = {time}"));
    }
    let fatigue =
        figure::run::draw("fatigue", job, record).map(|svg| page::image(&svg, "The crack's length and its rate"));
    let body = format!(
        include_str!("report.html"),
        facts = escape(&facts),
        specimen = page::image(&figure::specimen::draw(specimen), "The specimen, to scale"),
        account = job.account().into_iter().map(line).collect::<String>(),
        verdict = escape(&summary.resolution.verdict),
        warnings = page::warnings(&warnings),
        fatigue = fatigue.unwrap_or_default(),
        list = list(job, record),
        case = escape(&case.to_toml_as_used()),
        data = data(job, record),
        script = include_str!("report.js"),
    );
    page::html(case.name(), &body)
}

/// The table of the jumps, or of the cycles in which the tip moved. A crack that tears steadily has neither.
fn list(job: &Job, record: &Record) -> String {
    let shown = |value: f64| if value.is_nan() { String::new() } else { brief(value, 6) };
    let (title, note, names, rows): (_, _, _, Vec<[String; 5]>) =
        match (rule::of(&job.case).moves_by_jumps(), record.fatigue()) {
            (true, _) => (
                "Jumps",
                "sigma is the x of the front.",
                JUMP_COLUMNS,
                jump_rows(record).map(|jump| jump.map(shown)).collect(),
            ),
            (_, Some(cycles)) => {
                let row = |(cycle, rate): (Cycle, f64)| {
                    [
                        cycle.number.to_string(),
                        shown(cycle.tip),
                        shown(cycle.force.max),
                        shown(cycle.nominal_range()),
                        shown(rate),
                    ]
                };
                (
                    "Cycles",
                    "These moved the tip.",
                    ["cycle", "s", "force_max", "ΔK", "rate"],
                    cycles.rows().into_iter().map(row).collect(),
                )
            }
            _ => return String::new(),
        };
    let more =
        if rows.len() > MOST_LISTED { format!(" Only the first {MOST_LISTED} are here.") } else { String::new() };
    let row = |cells: [String; 5]| format!("<tr tabindex=\"0\">{}</tr>\n", page::cells(cells));
    let table = page::table("jumps", &names, &rows.into_iter().take(MOST_LISTED).map(row).collect::<String>());
    format!("<aside><h2>{title}</h2><p class=\"note\">Click a row to go there. {note}{more}</p>{table}</aside>")
}

/// Numbers and our own words only, so nothing in it can end the script element.
fn data(job: &Job, record: &Record) -> Value {
    let states: Vec<&State> = record.sketch.states().collect();
    let (stride, mut rows, mut marks) = (states.len().div_ceil(ROWS), Vec::<Vec<f64>>::new(), Vec::new());
    let (mut pictures, mut waiting, size) = (Vec::new(), record.pictures.iter().peekable(), largest(record));
    let row = |time: f64, state: &State| {
        [time].into_iter().chain(COLUMNS.map(|(_, read)| read(state))).chain([state.load()]).map(short).collect()
    };
    let mut ends =
        record.fatigue().map_or_else(Vec::new, |cycles| cycles.rows()).into_iter().take(MOST_LISTED).peekable();
    for (index, &state) in states.iter().enumerate() {
        let mut shown = false;
        for jump in
            state.jumps().iter().filter(|_| rule::of(&job.case).moves_by_jumps()).take(MOST_LISTED - marks.len())
        {
            rows.extend([row(jump.time(), jump.before()), row(jump.time(), jump.after())]);
            marks.push(rows.len() - 1);
            shown = jump.time() == state.time();
        }
        let (picture, cycle) = (
            waiting.next_if(|picture| picture.time == state.time()),
            ends.next_if(|(cycle, _)| cycle.tip <= state.tip()),
        );
        let neighbours = &states[index / stride * stride..states.len().min((index / stride + 1) * stride + 1)];
        let is_extreme = |sign: f64| {
            neighbours.iter().all(|other| other.time() == state.time() || sign * (state.force() - other.force()) > 0.0)
        };
        let is_wanted = picture.is_some() || cycle.is_some() || index % stride == 0 || index + 1 == states.len();
        if !shown && (is_wanted || is_extreme(1.0) || is_extreme(-1.0)) {
            rows.push(row(state.time(), state));
        }
        marks.extend(cycle.map(|_| rows.len() - 1));
        pictures.extend(picture.map(|picture| picture_data(picture, rows.len() - 1, size)));
    }
    marks.extend(ends.map(|_| rows.len() - 1));
    let bounds @ [low, high] = job.problem.specimen().bounds();
    json!({
        "rows": rows,
        "jumps": marks,
        "pictures": pictures,
        "lattice": LATTICE,
        "bounds": bounds,
        "size": size,
        "magnification": deformed::magnification(size, (high[0] - low[0]).max(2.0 * high[1])),
        "loadName": figure::run::load_name(job),
    })
}

/// The largest displacement in any picture.
fn largest(record: &Record) -> f64 {
    let of = |view: &View| match view {
        View::Raster(raster) => raster.largest(),
        View::Outline(loops) => {
            loops.iter().flatten().fold(0.0, |most, point| point[2].abs().max(point[3].abs()).max(most))
        }
    };
    record
        .pictures
        .iter()
        .filter_map(|picture| Some(of(&picture.displacement.as_ref()?.1)))
        .fold(f64::MIN_POSITIVE, f64::max)
}

/// A raster goes as bytes: 0 outside the body, and 1 to 255 for `−size` to `size`.
fn picture_data(picture: &Picture, row: usize, size: f64) -> Value {
    let byte = |u: &f64| if u.is_nan() { 0 } else { (128.0 + 127.0 * u / size).round() as u8 };
    let pairs = |points: &[[f64; 2]]| points.iter().map(|point| point.map(short)).collect::<Vec<_>>();
    let mut data = json!({"row": row, "landscape": pairs(&picture.landscape)});
    let Some((profile, view)) = &picture.displacement else { return data };
    data["profile"] = json!(pairs(profile));
    match view {
        View::Raster(raster) => {
            data["field"] =
                base64::prelude::BASE64_STANDARD.encode(raster.values.iter().map(byte).collect::<Vec<u8>>()).into()
        }
        View::Outline(loops) => {
            let rough = |value: f64| brief(value, 4).parse().unwrap_or(value);
            data["outline"] = loops
                .iter()
                .map(|points| json!(points.iter().map(|point| point.map(rough)).collect::<Vec<_>>()))
                .collect();
        }
    }
    data
}

/// A number that prints with seven digits.
fn short(value: f64) -> f64 {
    format!("{value:.6e}").parse().unwrap_or(value)
}

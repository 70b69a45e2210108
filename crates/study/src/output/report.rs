//! `report.html`: the page, with the run's data for its script.

use base64::Engine;
use cohesive::Specimen;
use serde_json::{Value, json};

use super::page;
use super::tables::{COLUMNS, JUMP_COLUMNS, jump_rows};
use crate::case::Case;
use crate::figure;
use crate::run::picture::{LATTICE, Picture};
use crate::run::record::Record;
use crate::text::{brief, cell, escape};

/// The history is thinned to about this many rows, besides those of the jumps and the pictures.
const ROWS: usize = 1250;
/// Only so many jumps are listed.
const MOST_JUMPS: usize = 2000;

pub(super) fn html(case: &Case, specimen: &Specimen, record: &Record, summary: &Value) -> String {
    let (method, reason, count) = (cell(&summary["method"]), cell(&summary["reason"]), record.jumps().count());
    let size = super::summary::size_in_words(case, &summary["sizes"]);
    let facts = format!("Method {method}: {reason}. Size: {size}. Jumps: {count}.");
    let line = |(heading, words): (&str, String)| format!("<dt>{heading}</dt><dd>{}</dd>\n", escape(&words));

    let mut warnings: Vec<String> = summary["warnings"].as_array().into_iter().flatten().map(cell).collect();
    if summary["complete"] != true {
        warnings
            .insert(0, format!("the run is incomplete: it was interrupted at t = {}", cell(&summary["final"]["t"])));
    }
    let row = |jump: [f64; 5]| format!("<tr tabindex=\"0\">{}</tr>\n", page::cells(jump.map(|value| brief(value, 6))));
    let mut jumps =
        page::table("jumps", &JUMP_COLUMNS, &jump_rows(record).take(MOST_JUMPS).map(row).collect::<String>());
    if count > MOST_JUMPS {
        jumps += &format!("<p class=\"note\">These are the first {MOST_JUMPS}; jumps.csv has all.</p>\n");
    }
    let body = format!(
        include_str!("report.html"),
        facts = escape(&facts),
        specimen = page::image(&figure::specimen::draw(specimen), "The specimen, to scale"),
        account = case.account(specimen).into_iter().map(line).collect::<String>(),
        verdict = escape(&cell(&summary["resolution"]["verdict"])),
        warnings = page::warnings(&warnings),
        jumps = jumps,
        case = escape(&case.to_toml_as_used()),
        data = data(record),
        script = include_str!("report.js"),
    );
    page::html(case.name(), &body)
}

/// Numbers only, so nothing in it can end the script element.
fn data(record: &Record) -> Value {
    let (stride, mut rows, mut jumps) = (record.states.len().div_ceil(ROWS), Vec::new(), Vec::new());
    let (mut pictures, mut waiting) = (Vec::new(), record.pictures.iter().peekable());
    let fields = || record.pictures.iter().filter_map(|picture| Some(&picture.displacement.as_ref()?.1));
    let size = fields().map(|field| field.largest()).fold(f64::MIN_POSITIVE, f64::max);
    let row = |time: f64, state: &cohesive::State| {
        [time]
            .into_iter()
            .chain(COLUMNS.map(|(_, read)| read(state)))
            .chain([state.load()])
            .map(short)
            .collect::<Vec<f64>>()
    };
    for (step, state) in record.states.iter().enumerate() {
        let mut shown = false;
        for jump in state.jumps().iter().take(MOST_JUMPS - jumps.len()) {
            rows.extend([row(jump.time(), jump.before()), row(jump.time(), jump.after())]);
            jumps.push(rows.len() - 1);
            shown = jump.time() == state.time();
        }
        let picture = waiting.next_if(|picture| picture.time == state.time());
        if !shown && (picture.is_some() || step % stride == 0 || step + 1 == record.states.len()) {
            rows.push(row(state.time(), state));
        }
        pictures.extend(picture.map(|picture| picture_data(picture, rows.len() - 1, size)));
    }
    let bounds = fields().next().map(|field| field.bounds);
    json!({"rows": rows, "jumps": jumps, "pictures": pictures, "lattice": LATTICE, "bounds": bounds, "size": size})
}

/// The field goes as bytes: 0 outside the body, and 1 to 255 for `−size` to `size`.
fn picture_data(picture: &Picture, row: usize, size: f64) -> Value {
    let byte = |u: &f64| if u.is_nan() { 0 } else { (128.0 + 127.0 * u / size).round() as u8 };
    let pairs = |points: &[[f64; 2]]| points.iter().map(|point| point.map(short)).collect::<Vec<_>>();
    let mut data = json!({"row": row, "landscape": pairs(&picture.landscape)});
    if let Some((profile, field)) = &picture.displacement {
        data["profile"] = json!(pairs(profile));
        data["field"] =
            base64::prelude::BASE64_STANDARD.encode(field.values.iter().map(byte).collect::<Vec<u8>>()).into();
    }
    data
}

/// A number that prints with seven digits.
fn short(value: f64) -> f64 {
    format!("{value:.6e}").parse().unwrap_or(value)
}

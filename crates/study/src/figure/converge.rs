//! The count of jumps and the errors, against the cells.

use serde_json::Value;

use super::plot::{Plot, Style};
use super::svg::{GREY, PALETTE, sheet};
use crate::run::converge::{ERRORS, LIMITS};
use crate::text::cell;

pub(crate) fn draw(rows: &[Value], summary: &Value) -> String {
    let series = |key: &str| {
        rows.iter().filter_map(|row| Some([row["path_cells"].as_f64()?, row[key].as_f64()?])).collect::<Vec<_>>()
    };
    if summary["extrapolated"].is_object() {
        let panel = |(name, _): (&str, &str)| {
            let (values, limit) = (series(name), summary["extrapolated"][name].as_f64()?);
            let plot = Plot::new("cells along the path", &name.replace('_', " ")).logarithmic([true, false]);
            let plot = plot.with("extrapolated", Style::Dashed(GREY), values.iter().map(|&[cells, _]| [cells, limit]));
            Some(plot.with("", Style::Dots(PALETTE[0]), values).draw())
        };
        return sheet(&LIMITS.into_iter().filter_map(panel).collect::<Vec<_>>(), 3);
    }
    let level =
        series("jumps").into_iter().map(|[cells, _]| [cells, summary["reference_jumps"].as_f64().unwrap_or(0.0)]);
    let counts = Plot::new("cells along the path", "jumps").logarithmic([true, false]).covering([f64::NAN, 0.0]);
    let counts = counts.with(&cell(&summary["reference"]), Style::Dashed(GREY), level).with(
        "",
        Style::Dots(PALETTE[0]),
        series("jumps"),
    );
    let mut errors = Plot::new("cells along the path", "error").logarithmic([true; 2]);
    for ((name, words), colour) in ERRORS.into_iter().zip(PALETTE) {
        errors = errors.with(words, Style::Dots(colour), series(&format!("{name}_error")));
    }
    sheet(&[counts.draw(), errors.draw()], 2)
}

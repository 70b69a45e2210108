//! The paper's hypotheses on the load: `w ≥ 0`, nonincreasing in x and nondecreasing in t.

use multiversion::multiversion;

use super::load::{Control, LoadedEdge};
use crate::Error;
use crate::error::tidy;

/// Differences below this share of the load's size are rounding.
const ROUNDING: f64 = 1e-12;

/// Where and when a load leaves the hypotheses.
#[derive(Debug, Clone)]
pub(crate) struct Breach {
    pub(crate) words: String,
    /// Whether `w` itself is within them, and only its Scott–Zhang values are not.
    pub(crate) by_interpolation: bool,
}

/// The values of the load at one time.
pub(crate) type Row<'a> = (f64, &'a [f64]);

/// Checks a row by itself, and against an earlier one.
pub(crate) fn check(edge: &LoadedEdge, row: Row<'_>, earlier: Option<Row<'_>>) -> Result<Option<Breach>, Error> {
    // A pin is outside them from the start.
    if edge.load.control != Control::Displacement {
        return Ok(None);
    }
    let Some(words) = describe(&edge.x, row, earlier) else { return Ok(None) };
    if edge.is_nodal() {
        return Ok(Some(Breach { words, by_interpolation: false }));
    }
    let time_before = earlier.map_or(row.0, |(time, _)| time);
    let now = edge.load.at(&edge.x, row.0)?;
    let before = edge.load.at(&edge.x, time_before)?;
    Ok(Some(match describe(&edge.x, (row.0, &now), Some((time_before, &before))) {
        Some(words) => Breach { words, by_interpolation: false },
        None => Breach { words: format!("the interpolant of {words}"), by_interpolation: true },
    }))
}

fn describe(x: &[f64], (time, w): Row<'_>, earlier: Option<Row<'_>>) -> Option<String> {
    let last = w.len() - 1;
    let time = tidy(time);
    // Within the hypotheses the first value is the largest.
    let slack = ROUNDING * w[0].abs().max(w[last].abs());
    let rise = first_excess(&w[1..], w, slack);
    if (rise.is_some() || w[last] < -slack)
        && let Some(i) = w.iter().position(|&value| value < -slack)
    {
        return Some(format!("w is negative at x = {}, t = {time}", tidy(x[i])));
    }
    if let Some(i) = rise {
        return Some(format!("w increases with x at x = {}, t = {time}", tidy(x[i])));
    }
    let (time_before, before) = earlier?;
    let i = first_excess(before, w, slack)?;
    Some(format!("w decreases in time at x = {}, from t = {} to t = {time}", tidy(x[i]), tidy(time_before)))
}

/// The first index where `a` exceeds `b` by more than `slack`.
#[multiversion(targets("x86_64+avx2"))]
fn first_excess(a: &[f64], b: &[f64], slack: f64) -> Option<usize> {
    let mut count = 0_u64;
    for (a, b) in a.iter().zip(b) {
        count += u64::from(a - b > slack);
    }
    if count == 0 { None } else { a.iter().zip(b).position(|(a, b)| a - b > slack) }
}

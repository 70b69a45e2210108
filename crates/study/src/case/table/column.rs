//! The numbers of one column, in the notation that fits all of its cells.

use super::clock::{self, Fault};
use super::layout::{Layout, is_dated};
use super::line::{Kind, Line};
use super::number::{self, Mark, Spelling};
use super::separator::Separator;

/// The words in a name that show a time to count from the start of the test.
const DURATIONS: [&str; 3] = ["elapsed", "running", "duration"];

pub(super) struct Values {
    pub(super) numbers: Vec<f64>,
    /// They are seconds from the first row, whose cell is a date or a clock time.
    pub(super) is_clock: bool,
    pub(super) warning: Option<String>,
}

/// Reads a column of some `rows` of a table. Each of them has a value there.
pub(super) fn read(layout: &Layout<'_>, rows: &[&Line<'_>], column: usize) -> Result<Values, String> {
    if rows.iter().any(|row| row.cell(column).kind == Kind::Instant) {
        return instants(layout, rows, column);
    }
    let Notation { mark, warning } = notation(layout, rows, column)?;
    let finite = |row: &&Line<'_>| {
        let value = number::parse(row.cell(column).text, mark);
        value.filter(|value| value.is_finite()).ok_or_else(|| row.fault("is not two finite numbers"))
    };
    Ok(Values { numbers: rows.iter().map(finite).collect::<Result<_, _>>()?, is_clock: false, warning })
}

fn instants(layout: &Layout<'_>, rows: &[&Line<'_>], column: usize) -> Result<Values, String> {
    let label = layout.label(column);
    // Spaces part a time from its AM or PM.
    let time = |row: &Line<'_>| match row.cell(column + 1).text {
        half @ ("AM" | "PM" | "am" | "pm") => format!("{} {half}", row.cell(column).text),
        _ => row.cell(column).text.to_owned(),
    };
    let elapsed = |text: &dyn Fn(&Line<'_>) -> String| {
        clock::elapsed(&rows.iter().map(|row| text(row)).collect::<Vec<_>>()).map_err(|fault| match fault {
            Fault::Unreadable(index) => rows[index].fault(&format!("has no date or time like the others in {label}")),
            Fault::TwoOrders => format!(
                "{label} is ambiguous: its dates may start with the day or with the month; write them as 2024-01-31"
            ),
        })
    };
    let mut read = elapsed(&time)?;
    if rows.iter().all(|row| is_dated(row, column)) && !is_duration(layout, rows, column) {
        let mut dated = elapsed(&|row| format!("{} {}", row.cell(column - 1).text, time(row)))?;
        // A time of day falls when its date changes, unless a day or more has passed.
        if read.warning.is_none() && read.seconds.is_sorted_by(|a, b| a < b) && read.seconds != dated.seconds {
            dated.warning = Some(
                "is read as the time of day on the date before it; if it is the time since the start, call it \"Elapsed\"",
            );
        }
        read = dated;
    }
    let warning = read.warning.map(|warning| format!("{label} {warning}"));
    Ok(Values { numbers: read.seconds, is_clock: true, warning })
}

/// Whether a column of times counts from the start of the test, by its name or by hours that no day has.
fn is_duration(layout: &Layout<'_>, rows: &[&Line<'_>], column: usize) -> bool {
    let title = layout.title(column).to_lowercase();
    let hours = |row: &&Line<'_>| row.cell(column).text.split(':').next()?.parse::<u32>().ok();
    DURATIONS.iter().any(|word| title.contains(word)) || rows.iter().filter_map(hours).any(|hours| hours >= 24)
}

struct Notation {
    mark: Mark,
    warning: Option<String>,
}

/// The decimal mark of a column. Its own cells decide, or else those of the other columns, or else the separator.
fn notation(layout: &Layout<'_>, rows: &[&Line<'_>], column: usize) -> Result<Notation, String> {
    let first = |spelling: Spelling| rows.iter().find(|row| row.cell(column).kind == Kind::Number(spelling));
    let certain = |mark: Mark| Ok(Notation { mark, warning: None });
    let mixed = |one: &Line<'_>, other: &Line<'_>| {
        let later = if one.number > other.number { one } else { other };
        Err(later.fault("is ambiguous: its column has both decimal points and decimal commas; use one of them"))
    };
    match (first(Spelling::Needs(Mark::Point)), first(Spelling::Needs(Mark::Comma))) {
        (Some(point), Some(comma)) => return mixed(point, comma),
        (Some(_), None) => return certain(Mark::Point),
        (None, Some(_)) => return certain(Mark::Comma),
        (None, None) => {}
    }
    let (row, written) = match (first(Spelling::Doubtful(Mark::Point)), first(Spelling::Doubtful(Mark::Comma))) {
        (Some(point), Some(comma)) => return mixed(point, comma),
        (Some(row), None) => (row, Mark::Point),
        (None, Some(row)) => (row, Mark::Comma),
        (None, None) => return certain(Mark::Point),
    };

    let text = row.cell(column).text;
    let name = written.name();
    let is_needed_elsewhere = |mark: Mark| {
        let mut cells = layout.rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| cell.kind == Kind::Number(Spelling::Needs(mark)))
    };
    let assumed = |mark: Mark, otherwise: &str| {
        let value = number::parse(text, mark).unwrap_or(f64::NAN);
        let warning = format!("line {}: {text} is read as {value}, {otherwise}", row.number);
        Ok(Notation { mark, warning: Some(warning) })
    };
    let as_decimals = format!(
        "but its {name} may mark thousands; if it does, remove such marks, and if not, write one of the numbers with a \
         fourth decimal"
    );
    match (is_needed_elsewhere(written), is_needed_elsewhere(written.other()), written, layout.separator) {
        (true, false, ..) => certain(written),
        (false, true, ..) => assumed(
            written.other(),
            &format!(
                "since other columns have a decimal {}; if its {name} marks decimals and not thousands, use one decimal \
                 mark throughout, and otherwise remove the thousands marks",
                written.other().name()
            ),
        ),
        (_, _, Mark::Point, _) | (_, _, Mark::Comma, Separator::Semicolon) => assumed(written, &as_decimals),
        (_, _, Mark::Comma, _) => Err(format!(
            "line {} is ambiguous: the comma in {text} may mark decimals or thousands; write it with a point, or none",
            row.number
        )),
    }
}

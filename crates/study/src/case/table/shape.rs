//! What the usual row of a file looks like, and so which lines are rows.

use std::collections::HashMap;

use super::line::{Cell, Kind, Line};
use super::separator::Separator;

pub(super) struct Shape {
    pub(super) separator: Separator,
    /// The columns in which it has values. There is at least one.
    pub(super) columns: Vec<usize>,
}

impl Shape {
    /// The commonest places of values on a line. The lines before `start` have a say only if no others do.
    pub(super) fn of(lines: &[Line<'_>], separator: Separator, start: usize) -> Option<Self> {
        let commonest = |lines: &[Line<'_>], least: usize| {
            let mut counts: HashMap<Vec<usize>, usize> = HashMap::new();
            for line in lines.iter().filter(|line| !line.is_comment && line.value_columns().count() >= least) {
                *counts.entry(line.value_columns().collect()).or_default() += 1;
            }
            let rank = |(columns, count): &(Vec<usize>, usize)| (*count, columns.len(), columns.clone());
            counts.into_iter().max_by_key(rank).map(|(columns, _)| columns)
        };
        let least = if separator == Separator::None { 1 } else { 2 };
        let columns = commonest(&lines[start..], least).or_else(|| commonest(lines, least))?;
        Some(Self { separator, columns })
    }

    /// The number of cells up to the last value.
    pub(super) fn width(&self) -> usize {
        self.columns.last().map_or(0, |last| last + 1)
    }

    /// The number of a row's cells, without the remarks after them.
    pub(super) fn length(&self, row: &Line<'_>) -> usize {
        let is_usual = self.columns.iter().all(|&column| row.cells.get(column).is_some_and(is_entry));
        let counted = if is_usual { self.width() } else { self.columns[0].min(row.cells.len()) };
        counted + row.cells[counted..].iter().take_while(|cell| is_entry(cell)).count()
    }

    /// Whether a line is a row, or a mistyped or incomplete one, and so no title and no footer.
    pub(super) fn is_row(&self, line: &Line<'_>) -> bool {
        let cells = || self.columns.iter().map(|&column| line.cell(column));
        let first = line.cell(self.columns[0]);
        let starts_as_row =
            first.resembles_value() || (first.is_absent() && cells().all(|cell| cell.kind != Kind::Text));
        match self.separator {
            Separator::None => {
                first.is_value() || first.is_absent() || (first.resembles_value() && !first.text.contains(' '))
            }
            Separator::Spaces if line.width() > 1 && line.cells.iter().all(|cell| cell.is_value()) => true,
            _ => starts_as_row && self.may_be_row(line),
        }
    }

    /// Whether a line has a value where rows do, and their separators.
    fn may_be_row(&self, line: &Line<'_>) -> bool {
        let cells = || self.columns.iter().map(|&column| line.cell(column));
        let has_shape = match self.separator {
            Separator::Spaces => self.columns.iter().all(|&column| line.cells.get(column).is_some_and(is_entry)),
            _ => line.cells.len() > 1,
        };
        has_shape && cells().any(|cell| cell.is_value()) && !has_numbered_names(line)
    }

    /// Whether a line that is no row would be one, but for a mistake in its first number.
    pub(super) fn may_be_mistyped(&self, line: &Line<'_>) -> bool {
        let has_all_others = self.columns.len() > 2 && line.value_columns().eq(self.columns[1..].iter().copied());
        self.may_be_row(line) && (line.width() <= self.width() || has_all_others)
    }

    pub(super) fn may_be_header(&self, line: &Line<'_>) -> bool {
        let filled = line.cells.iter().filter(|cell| !cell.is_empty()).count();
        let has_cells = self.separator == Separator::None || filled > 1 || line.cell(0).is_empty();
        let is_mostly_words = 2 * line.value_columns().count() < filled;
        has_cells && (is_mostly_words || has_numbered_names(line))
    }
}

/// Whether a cell may stand in a column of numbers.
fn is_entry(cell: &Cell<'_>) -> bool {
    cell.is_absent() || cell.text.contains(char::is_numeric)
}

/// Whether this is the header `,0,1` of a data frame whose columns have no names, or a logger's `Time,101,102` with the
/// numbers of its channels.
fn has_numbered_names(line: &Line<'_>) -> bool {
    let counts_from =
        |first: usize| (1..line.width()).all(|column| line.cell(column).text.parse() == Ok(first + column - 1));
    match line.cell(0).kind {
        Kind::Empty => line.width() > 1 && counts_from(0),
        Kind::Text if line.width() > 2 && !is_entry(&line.cell(0)) => {
            line.cell(1).text.parse::<u16>().is_ok_and(|first| first > 0 && counts_from(first.into()))
        }
        _ => false,
    }
}

//! One line of a table, cut into cells.

use std::ops::Range;

use super::clock;
use super::number::{self, Spelling};
use super::separator::Separator;
use crate::text::excerpt;

/// What programs write where they have no number.
const MISSING: [&str; 5] = ["na", "n/a", "-", "--", "null"];
/// How the errors of a spreadsheet's formulas start. They are no comments.
const FAILED_FORMULAS: [&str; 9] = ["#N/A", "#NV", "#DIV/", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#WERT!", "#NULL!"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    /// A word such as `NA`.
    Missing,
    Number(Spelling),
    /// A date or a clock time.
    Instant,
    Text,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Cell<'a> {
    /// Without quotes and the spaces around it.
    pub(super) text: &'a str,
    pub(super) kind: Kind,
}

pub(super) struct Line<'a> {
    /// From 1.
    pub(super) number: usize,
    pub(super) text: &'a str,
    /// The whole line is a comment. It has cells all the same, since it may be the header.
    pub(super) is_comment: bool,
    pub(super) cells: Vec<Cell<'a>>,
}

impl<'a> Cell<'a> {
    pub(super) const EMPTY: Self = Self { text: "", kind: Kind::Empty };

    fn new(written: &'a str) -> Self {
        let text = written.trim().trim_matches(['"', '\'']).trim();
        let kind = match number::spelling(text) {
            Some(spelling) => Kind::Number(spelling),
            None if text.is_empty() => Kind::Empty,
            None if is_failed_formula(text) || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)) => {
                Kind::Missing
            }
            None if clock::is_instant(text) => Kind::Instant,
            None => Kind::Text,
        };
        Self { text, kind }
    }

    pub(super) fn is_value(self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::Instant)
    }

    pub(super) fn is_empty(self) -> bool {
        self.kind == Kind::Empty
    }

    /// Whether it is empty, or says that it has no number.
    pub(super) fn is_absent(self) -> bool {
        matches!(self.kind, Kind::Empty | Kind::Missing) || self.text.eq_ignore_ascii_case("nan")
    }

    /// Whether it is a value, or starts as one does: a mistyped number, or one with its unit.
    pub(super) fn resembles_value(self) -> bool {
        self.is_value() || self.text.trim_start_matches(['+', '-', '−', '.', '<', '>']).starts_with(char::is_numeric)
    }
}

impl<'a> Line<'a> {
    /// `None` for a line with nothing in it.
    fn cut(number: usize, text: &'a str, separator: Separator) -> Option<Self> {
        let start = text.trim_start_matches(' ');
        let after_mark = start.strip_prefix(['#', '%', '!']).or_else(|| start.strip_prefix("//"));
        let after_mark = after_mark.filter(|_| !is_failed_formula(start));
        let content = match after_mark {
            // In `#,Time,Force` the mark is the name of a column.
            Some(rest) if separator == Separator::Spaces || !rest.starts_with(|c| separator.is(c)) => {
                rest.trim_start_matches(['#', '%'])
            }
            _ => text,
        };
        // A spreadsheet may end even a lone value with its separator.
        let content =
            if separator == Separator::None { content.trim_end().trim_end_matches([',', ';']) } else { content };
        let cells = cells(content, separator);
        let is_comment = after_mark.is_some() || text.trim_start().starts_with("# ");
        cells.iter().any(|cell| !cell.is_empty()).then_some(Self { number, text, is_comment, cells })
    }

    pub(super) fn cell(&self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or(Cell::EMPTY)
    }

    /// The number of cells, without the empty ones at the end.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The columns that have a number, a date or a time.
    pub(super) fn value_columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.cells.len()).filter(|&column| self.cells[column].is_value())
    }

    /// The bytes of the line that one of its cells takes. The cell must not be [`Cell::EMPTY`].
    pub(super) fn bytes(&self, cell: Cell<'a>) -> Range<usize> {
        let start = cell.text.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + cell.text.len()
    }

    pub(super) fn fault(&self, problem: &str) -> String {
        format!("line {} {problem}: {:?}", self.number, excerpt(self.text.trim()))
    }
}

/// The lines of a text that have something in them.
pub(super) fn cut_all(text: &str, separator: Separator) -> impl Iterator<Item = Line<'_>> {
    numbered(text).filter_map(move |(number, text)| Line::cut(number, text, separator))
}

/// The lines of a text with their numbers. Words in quotes that run over several lines join them.
pub(super) fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_open = |line: &str| line.matches('"').count() % 2 == 1;
    let starts_with_digit = |line: &str| line.trim_start_matches('"').starts_with(|c: char| c.is_ascii_digit());
    let mut rest = text;
    let mut count = 0;
    std::iter::from_fn(move || {
        let number = count + 1;
        let mut lines = rest.split_inclusive('\n');
        let first = lines.next()?;
        let mut length = first.len();
        count += 1;
        if is_open(first) && !first.trim_end().ends_with('"') {
            // The lines in between close one name and open the next.
            let following = lines.take_while(|line| line.contains('"') && !starts_with_digit(line)).take(100);
            let following: Vec<&str> = following.collect();
            if let Some(last) = following.iter().position(|line| is_open(line))
                && !following[last].starts_with('"')
                && first
                    .rsplit_once('"')
                    .is_some_and(|(before, _)| before.is_empty() || before.ends_with([',', ';', '\t']))
            {
                length += following[..=last].iter().map(|line| line.len()).sum::<usize>();
                count += last + 1;
            }
        }
        let (line, after) = rest.split_at(length);
        rest = after;
        Some((number, line.trim_end_matches('\n')))
    })
}

fn cells(text: &str, separator: Separator) -> Vec<Cell<'_>> {
    let mut cells: Vec<Cell<'_>> = Vec::new();
    let mut values = 0;
    let mut words = 0;
    let mut rest = text;
    loop {
        if separator == Separator::Spaces {
            rest = rest.trim_start_matches(|c| separator.is(c));
            if rest.is_empty() {
                break;
            }
        }
        let quoted = quoted_length(rest);
        let end = rest[quoted..].find(|c| separator.is(c)).map_or(rest.len(), |offset| quoted + offset);
        if let Some(mark) = comment_mark(&rest[quoted..end]) {
            let (before, comment) = rest[..end].split_at(quoted + mark);
            let before = Cell::new(before);
            // A `#` is a comment after numbers only. In a header it is part of a name, as in `Scan #`.
            let ends_value = before.is_value() && !before.text.ends_with('.');
            let stands_alone = separator == Separator::Spaces || comment[1..].trim_start_matches('/').starts_with(' ');
            if ends_value || (stands_alone && values > words) {
                cells.extend(Some(before).filter(|cell| !cell.is_empty()));
                break;
            }
        }
        let cell = Cell::new(&rest[..end]);
        values += usize::from(cell.is_value());
        words += usize::from(cell.kind == Kind::Text);
        cells.push(cell);
        // Every separator is one byte long.
        let Some(after) = rest.get(end + 1..) else { break };
        rest = after;
    }
    cells
}

/// The length of the quotation that a cell starts with, or 0. Two quotes in a row stand for one.
fn quoted_length(text: &str) -> usize {
    let Some(mut inside) = text.trim_start_matches(' ').strip_prefix('"') else { return 0 };
    while let Some((_, after)) = inside.split_once('"') {
        match after.strip_prefix('"') {
            Some(more) => inside = more,
            None => return text.len() - after.len(),
        }
    }
    0
}

fn comment_mark(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mark = (0..bytes.len()).find(|&index| bytes[index] == b'#' || bytes[index..].starts_with(b"//"))?;
    (!is_failed_formula(&text[mark..])).then_some(mark)
}

fn is_failed_formula(text: &str) -> bool {
    FAILED_FORMULAS.iter().any(|error| text.starts_with(error))
}

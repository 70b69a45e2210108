//! Finds a file's separator: the mark that cuts the most lines into clean rows of numbers.

use std::collections::HashMap;

use super::line::{self, Cell, Kind, Line};
use super::number::{self, Mark};
use super::separator::Separator;

/// Of those that fit equally well, the first is taken.
const CANDIDATES: [Separator; 6] =
    [Separator::Tab, Separator::Semicolon, Separator::Bar, Separator::Comma, Separator::Spaces, Separator::None];

/// How well a separator fits a file. The fields are compared in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    rows: usize,
    /// The most rows that have the same number of cells.
    regular_rows: usize,
}

pub(super) fn separator(text: &str) -> Separator {
    let occurs = |separator: &Separator| *separator == Separator::None || text.contains(|c| separator.is(c));
    let candidates = CANDIDATES.into_iter().filter(occurs);
    let fits = candidates.map(|separator| (separator, fit(separator, text))).filter(|(_, fit)| fit.rows > 0);
    fits.rev().max_by_key(|(_, fit)| *fit).map_or(Separator::None, |(separator, _)| separator)
}

fn fit(separator: Separator, text: &str) -> Fit {
    if separator == Separator::None {
        return Fit { rows: lone_values(text), regular_rows: 0 };
    }
    let is_row = |line: &Line<'_>| {
        !line.is_comment
            && line.value_columns().count() >= 2
            && !line.cells.iter().any(|&cell| miscuts(separator, cell))
    };
    // Spaces cut any title into words and numbers, so only those lines count whose numbers are in the same places.
    let shape = |line: &Line<'_>| match separator {
        Separator::Spaces => line.value_columns().fold(0_u64, |bits, column| bits | 1 << column.min(63)),
        _ => line.cells.len() as u64,
    };
    let mut shapes: HashMap<u64, usize> = HashMap::new();
    for row in line::cut_all(text, separator).filter(is_row) {
        *shapes.entry(shape(&row)).or_default() += 1;
    }
    let regular_rows = shapes.values().copied().max().unwrap_or(0);
    Fit { rows: if separator == Separator::Spaces { regular_rows } else { shapes.values().sum() }, regular_rows }
}

/// Whether a cell shows that its line was cut at the wrong marks, as `5;1` of `0,5;1,5` does.
fn miscuts(separator: Separator, cell: Cell<'_>) -> bool {
    // Those who write 1 500 also write a decimal comma, and so separate nothing with commas.
    let is_suspect = cell.kind == Kind::Text || (separator == Separator::Comma && cell.kind != Kind::Instant);
    let Some(end) = cell.text.find([';', '\t', '|', ' ']).filter(|_| is_suspect) else { return false };
    let (start, rest) = cell.text.split_at(end);
    let next = rest.split_whitespace().next().unwrap_or_default();
    number::spelling(start).is_some() && (!rest.starts_with(' ') || number::spelling(next).is_some())
}

/// The number of lines that are one number each.
///
/// A line such as `0,75` may be two numbers too. Such lines count if the file has whole numbers on other lines, and
/// what stands before the commas could not be the argument of a function.
fn lone_values(text: &str) -> usize {
    let mut certain = 0;
    let mut before_commas = Vec::new();
    let mut has_names = false;
    for (_, line) in line::numbered(text) {
        let first_word = line.split_whitespace().next().unwrap_or_default();
        let comment = line.trim_start()[first_word.len()..].trim_start();
        let is_alone = comment.is_empty() || comment.starts_with(['#', '/']);
        let bare = first_word.trim_matches('"');
        match (number::spelling(bare).filter(|_| is_alone), first_word.split_once(',')) {
            (Some(_), Some((before, _))) if bare == first_word => {
                before_commas.extend(number::parse(before, Mark::Point))
            }
            (Some(_), _) => certain += 1,
            (None, _) => has_names |= line.contains(',') && !line.contains(' '),
        }
    }
    let may_be_argument = before_commas.is_sorted() && before_commas.array_windows().all(|[a, _, c]| a != c);
    if certain > 0 && !has_names && !may_be_argument { certain + before_commas.len() } else { certain }
}

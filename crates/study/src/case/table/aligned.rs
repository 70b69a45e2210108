//! Columns that are separated by spaces. An empty cell leaves no trace there, and a name may have several words, so
//! both are placed by how the text lines up.

use std::ops::Range;

use super::line::{Cell, Line};
use super::units;

/// The usual names of a last column that has remarks.
const REMARKS: [&str; 6] = ["note", "notes", "remark", "remarks", "comment", "comments"];
/// Words that only introduce the names.
const LABELS: [&str; 5] = ["columns:", "column:", "fields:", "format:", "header:"];
/// After these words a `#` means "number", and starts no comment.
const COUNTED: [&str; 8] = ["scan", "point", "sample", "cycle", "specimen", "row", "step", "test"];

/// Whether a column's name says that it has remarks, which rows may leave out.
pub(super) fn names_remarks(name: &str) -> bool {
    REMARKS.contains(&&*name.to_lowercase())
}

/// The characters of its line that each cell takes.
fn spans(line: &Line<'_>) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut bytes_passed = 0;
    let mut characters = 0;
    for &cell in line.cells.iter().filter(|cell| !cell.is_empty()) {
        let bytes = line.bytes(cell);
        let start = characters + line.text[bytes_passed..bytes.start].chars().count();
        characters = start + cell.text.chars().count();
        bytes_passed = bytes.end;
        spans.push(start..characters);
    }
    spans
}

/// The columns of a table whose rows are padded with spaces.
pub(super) struct Ruler {
    columns: Vec<Range<usize>>,
    /// The cells of a column start at the same place. Otherwise they end at the same place.
    is_flush_left: bool,
}

impl Ruler {
    /// `None` unless these full rows are padded, and all line up on one side.
    pub(super) fn of<'a>(rows: impl Iterator<Item = &'a Line<'a>>, width: usize) -> Option<Self> {
        let mut rows = rows.map(spans);
        let mut columns = rows.next()?;
        columns.truncate(width);
        let has_padding = |row: &[Range<usize>]| row.array_windows().any(|[left, right]| right.start > left.end + 1);
        let mut is_padded = has_padding(&columns);
        let mut is_flush_left = true;
        let mut is_flush_right = true;
        for row in rows {
            is_padded |= has_padding(&row);
            is_flush_left &= row.iter().zip(&columns).all(|(cell, column)| cell.start == column.start);
            is_flush_right &= row.iter().zip(&columns).all(|(cell, column)| cell.end == column.end);
        }
        // Where both hold, the margin tells: only rows that are flush right start with spaces.
        let is_flush_left = is_flush_left && !(is_flush_right && columns.first()?.start > 0);
        (is_padded && (is_flush_left || is_flush_right)).then_some(Self { columns, is_flush_left })
    }

    fn column_at(&self, span: &Range<usize>) -> Option<usize> {
        match self.is_flush_left {
            true => self.columns.binary_search_by_key(&span.start, |column| column.start).ok(),
            false => self.columns.binary_search_by_key(&span.end, |column| column.end).ok(),
        }
    }

    /// The cells of a short row in their columns, if each of them lines up with one.
    pub(super) fn place<'a>(&self, row: &Line<'a>) -> Option<Vec<Cell<'a>>> {
        let mut cells = vec![Cell::EMPTY; self.columns.len()];
        for (span, &cell) in spans(row).iter().zip(row.cells.iter().filter(|cell| !cell.is_empty())) {
            cells[self.column_at(span)?] = cell;
        }
        Some(cells)
    }
}

/// A name for each of the `width` columns of `row`, if the words of `header` can be shared out in only one way.
pub(super) fn names(header: &Line<'_>, row: &Line<'_>, width: usize) -> Option<Vec<String>> {
    let mut words: Vec<Cell<'_>> = header.cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
    let mut places = spans(header);
    // In `# columns: t w` the first word only introduces the names.
    let has_one_colon = words.len() > 2 && words.iter().rposition(|word| word.text.ends_with(':')) == Some(0);
    if has_one_colon && (words.len() > width || LABELS.contains(&&*words[0].text.to_lowercase())) {
        words.remove(0);
        places.remove(0);
    }
    let columns = spans(row);
    let is_gap = |word: usize| {
        let between = &header.text[header.bytes(words[word - 1]).end..header.bytes(words[word]).start];
        between.len() > 1 || between == "\t"
    };
    let is_own_name =
        |word: usize| words[word].text != "#" && !words[word].is_value() && !units::is_bracketed(words[word].text);
    let is_row_of_units = words.iter().all(|word| units::is_bracketed(word.text));
    let starts_column = |word: usize| columns.binary_search_by_key(&places[word].start, |column| column.start).is_ok();
    let ends_column = |word: usize| columns.binary_search_by_key(&places[word - 1].end, |column| column.end).is_ok();
    let is_padded = row.text.trim().contains("  ");

    // Each rule says which words, after the first, start a name.
    let rules: [&dyn Fn(usize) -> bool; 5] = [
        &is_gap,
        &is_own_name,
        &|_| is_row_of_units,
        &|word| is_gap(word) || (is_padded && starts_column(word)),
        &|word| is_gap(word) || (is_padded && ends_column(word)),
    ];
    let starts_comment =
        |word: usize| words[word].text == "#" && !COUNTED.contains(&&*words[word - 1].text.to_lowercase());
    let before_comment = (1..words.len()).find(|&word| starts_comment(word)).unwrap_or(words.len());
    let share_out = |count: usize, starts_name: &dyn Fn(usize) -> bool| {
        let mut names: Vec<String> = Vec::new();
        for (index, word) in words[..count].iter().enumerate() {
            match names.last_mut() {
                Some(name) if !starts_name(index) => *name += &format!(" {}", word.text),
                _ => names.push(word.text.to_owned()),
            }
        }
        // R writes no name above its row names, and quotes them.
        if names.len() + 1 == width && row.text.starts_with('"') {
            names.insert(0, String::new());
        }
        let ends_in_remarks = names.last().is_some_and(|name| names_remarks(name));
        (names.len() == width || (names.len() == width + 1 && ends_in_remarks)).then_some(names)
    };
    [words.len(), before_comment].into_iter().find_map(|count| rules.iter().find_map(|rule| share_out(count, rule)))
}

//! Which lines of a file are its data.
//!
//! A block is a run of rows. Titles, results and headers stand between blocks. Those blocks that have the same header
//! are one table, and the data are the longest table that has the names which the user asks for.

use std::ops::Range;

use super::clock;
use super::header::{self, Header};
use super::line::{self, Line};
use super::separator::Separator;
use super::shape::Shape;
use super::units;

/// A file may have this many different tables. The limit keeps the time to read it in proportion to its size.
const MOST_TABLES: usize = 1000;

/// The rows of a file's data, with their header.
pub(super) struct Data<'a> {
    pub(super) shape: Shape,
    pub(super) header: Option<Header>,
    pub(super) rows: Vec<Line<'a>>,
    /// The numbers of the lines on which a block starts, after the first block.
    pub(super) resumptions: Vec<usize>,
    pub(super) warnings: Vec<String>,
    /// Those that the lines above the header give under a label, as LabVIEW's `Y_Unit_Label` does, or in what may be the
    /// true header.
    pub(super) units_above: Vec<String>,
}

/// The blocks under one header, as ranges of the file's lines.
struct Group {
    header: Option<Header>,
    blocks: Vec<Range<usize>>,
    rows: usize,
}

impl<'a> Data<'a> {
    /// `wanted` has the names of the columns that the user asks for.
    pub(super) fn find(text: &'a str, separator: Separator, wanted: &[&str]) -> Result<Self, String> {
        const NO_ROWS: &str = "it needs at least two rows of numbers, and has none";
        let lines: Vec<Line<'a>> = line::cut_all(text, separator).collect();
        // A table of results may stand above the header, and be longer than the data.
        let is_named = |line: &Line<'_>| line.value_columns().count() < 2 && header::mentions(line, wanted);
        let start = lines.iter().position(is_named).unwrap_or(0);
        let shape = Shape::of(&lines, separator, start).ok_or(NO_ROWS)?;
        let mut groups = groups(&lines, &shape, wanted)?;

        let has_wanted = |group: &Group| group.header.as_ref().is_some_and(|header| header.has_all(wanted));
        let rank = |&index: &usize| (!wanted.is_empty() && has_wanted(&groups[index]), groups[index].rows);
        let chosen = (0..groups.len()).max_by_key(rank).ok_or(NO_ROWS)?;
        let data = groups.remove(chosen);
        let start = data.blocks[0].start;

        // A single row is a result, and so is whatever stands above the data under other names than those asked for.
        let may_be_data = |other: &&Group| {
            let is_below = other.blocks[0].start > start;
            let longest = other.blocks.iter().map(|block| count_rows(&lines[block.clone()])).max().unwrap_or(0);
            let is_named_alike = !wanted.is_empty() && has_wanted(other);
            (longest > 1 && (wanted.is_empty() || is_named_alike || is_below)) || (is_named_alike && is_below)
        };
        let warning = |other: &Group| {
            let block = &other.blocks[0];
            format!(
                "lines {} to {} are another table, which is passed over; if they belong to the data, give them the same \
                 header, and if they do not, choose the columns by name or remove those lines",
                lines[block.start].number,
                lines[block.end - 1].number
            )
        };
        let mut warnings: Vec<String> = groups.iter().find(may_be_data).map(warning).into_iter().collect();
        warnings.extend(broken_row(&lines, &data.blocks, separator));
        if let Some(header) = &data.header {
            let comments = data.blocks.iter().flat_map(|block| &lines[block.clone()]).filter(|line| line.is_comment);
            warnings.extend(check_comments(comments, header, &lines[start], &shape)?);
        }
        let resumptions = data.blocks[1..].iter().map(|block| lines[block.start].number).collect();

        let may_be_header = |line: &Line<'_>| {
            let is_next_above = data.header.as_ref().is_some_and(|header| header.line == line.number + 1);
            is_next_above && Header::of(line, &lines[start], &shape).has_all_units()
        };
        let has_units = |line: &&Line<'_>| line.cell(0).text.to_lowercase().contains("unit") || may_be_header(line);
        let units_above = lines[..start].iter().filter(has_units).flat_map(|line| units::find_in(line.text)).collect();

        let mut is_kept = vec![false; lines.len()];
        data.blocks.iter().for_each(|block| is_kept[block.clone()].fill(true));
        let mut rows = lines;
        let mut is_kept = is_kept.into_iter();
        rows.retain(|line| is_kept.next() == Some(true) && !line.is_comment);
        Ok(Self { shape, header: data.header, rows, resumptions, warnings, units_above })
    }
}

/// Refuses a comment among the rows that gives the header's names another order or other units, and warns of one that may
/// give other names. `row` is one of the data's.
fn check_comments<'a>(
    comments: impl Iterator<Item = &'a Line<'a>>,
    header: &Header,
    row: &Line<'_>,
    shape: &Shape,
) -> Result<Option<String>, String> {
    let stems = header.stems();
    let mut warning = None;
    for comment in comments.filter(|_| stems.len() > 1) {
        let other = Header::of(comment, row, shape);
        let others = other.stems();
        if others.len() != stems.len() || header.is_repeated_by(&other) || (others == stems && !other.has_units()) {
            continue;
        }
        let fault = comment.fault(&format!("names the columns otherwise than line {}", header.line));
        if others.iter().all(|stem| stems.contains(stem)) {
            return Err(format!(
                "{fault}; give all rows the same columns and units, or keep only one part of the file"
            ));
        } else if others[0] == stems[0] {
            warning =
                warning.or(Some(format!("{fault}; the rows below are read as those above, so remove any that differ")));
        }
    }
    Ok(warning)
}

/// The warning of a line that touches the data and starts with a decimal number, but is taken for a title or a footer.
fn broken_row(lines: &[Line<'_>], blocks: &[Range<usize>], separator: Separator) -> Option<String> {
    // With any other separator such a line is a row, and is refused.
    if !matches!(separator, Separator::Spaces | Separator::None) {
        return None;
    }
    let first = blocks.first()?.start;
    let end = blocks.last()?.end;
    let above = lines[..first].last().filter(|line| line.number + 1 == lines[first].number);
    let below = lines.get(end).filter(|line| line.number == lines[end - 1].number + 1);
    let starts_as_row = |line: &&Line<'_>| {
        let word = line.text.split_whitespace().next().unwrap_or_default();
        let has_decimals =
            word.as_bytes().array_windows().any(|[mark, next]| b".,".contains(mark) && next.is_ascii_digit());
        !line.is_comment && line.cell(0).resembles_value() && has_decimals && !clock::is_instant(word)
    };
    let line = above.into_iter().chain(below).find(starts_as_row)?;
    Some(format!("{}; if it is a row, correct it, or start its remark with #", line.fault("is passed over")))
}

fn count_rows(lines: &[Line<'_>]) -> usize {
    lines.iter().filter(|line| !line.is_comment).count()
}

/// The runs of rows, each from its first row to its last, with any comments among them.
fn blocks(lines: &[Line<'_>], shape: &Shape) -> Vec<Range<usize>> {
    let mut blocks: Vec<Range<usize>> = Vec::new();
    // The lines just passed that would be mistyped rows, if a row came next. None of them may pass for a header.
    let mut doubtful: Option<usize> = None;
    let mut is_open = false;
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_comment) {
        if shape.is_row(line) {
            let start = doubtful.take().unwrap_or(index);
            match blocks.last_mut() {
                Some(block) if is_open => block.end = index + 1,
                _ => blocks.push(start..index + 1),
            }
            is_open = true;
        } else if shape.may_be_mistyped(line) {
            doubtful = doubtful.or(Some(index));
        } else {
            doubtful = None;
            is_open = false;
        }
    }
    blocks
}

fn groups(lines: &[Line<'_>], shape: &Shape, wanted: &[&str]) -> Result<Vec<Group>, String> {
    let mut groups: Vec<Group> = Vec::new();
    let mut previous = 0..0;
    let is_usual = |row: &&Line<'_>| !row.is_comment && row.value_columns().eq(shape.columns.iter().copied());
    let first_usual_row = lines.iter().find(is_usual);
    for block in blocks(lines, shape) {
        let above = &lines[previous.end..block.start];
        let rows = &lines[block.clone()];
        let usual_row = rows.iter().find(is_usual);
        let longest_row = first_usual_row
            .into_iter()
            .chain(rows.iter().rev())
            .filter(|row| !row.is_comment)
            .max_by_key(|row| shape.length(row));
        let header = Header::find(above, longest_row.unwrap_or(&rows[0]), shape, wanted);

        // Rows that go on after some words, with no header, were interrupted by a note.
        let has_names = header.as_ref().is_some_and(|header| header.width() > 0 && shape.separator != Separator::None);
        let follows_data = lines[previous.clone()].iter().any(|row| is_usual(&row));
        let is_same = |group: &&mut Group| match (&group.header, &header) {
            (Some(first), Some(later)) => first.is_repeated_by(later),
            _ => false,
        };
        let count = groups.len();
        match (groups.iter_mut().find(is_same), above.iter().find(|line| !line.is_comment)) {
            (Some(group), _) => {
                group.rows += count_rows(rows);
                group.blocks.push(block.clone());
            }
            (None, Some(note)) if !has_names && follows_data && usual_row.is_some() => {
                return Err(note.fault("is not two numbers; a note among the rows must start with #"));
            }
            (None, _) if count == MOST_TABLES => {
                return Err(format!("it has more than {MOST_TABLES} tables with different headers; keep one of them"));
            }
            (None, _) => groups.push(Group { header, blocks: vec![block.clone()], rows: count_rows(rows) }),
        }
        previous = block;
    }
    Ok(groups)
}

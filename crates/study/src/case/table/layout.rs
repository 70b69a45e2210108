//! Where the numbers are in a table's file: between a title, a header and units above, and a footer below.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use super::line::Line;
use crate::text::excerpt;

/// The delimiter is chosen by this many lines.
const SAMPLE: usize = 5000;
const UNITS: [&str; 16] =
    ["s", "sec", "ms", "min", "h", "mm", "m", "µm", "um", "in", "N", "kN", "lbf", "MPa", "%", "-"];
const ARGUMENTS: [&str; 8] = ["t", "time", "zeit", "temps", "tempo", "tiempo", "x", "cycle"];
const INDICES: [&str; 8] = ["", "index", "idx", "unnamed: 0", "row", "no", "no.", "nr"];

/// A column as the user names it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Column {
    Named(String),
    /// From 1.
    At(usize),
}

pub(super) struct Layout<'a> {
    pub(super) delimiter: char,
    lines: Vec<Line<'a>>,
    rows: Range<usize>,
    /// The columns that have data.
    columns: Vec<usize>,
    /// The name of each column, if there is a header.
    names: Vec<String>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, String> {
        let cut =
            |delimiter| (1..).zip(text.lines()).filter_map(move |(number, text)| Line::new(number, text, delimiter));
        let merit = |delimiter: &char| {
            let pairs = cut(*delimiter).take(SAMPLE).filter(Line::has_pair);
            let (count, words) =
                pairs.fold((0, 0), |(n, words), line| (n + 1, words + line.width() - line.numeric().len()));
            (count, Reverse(words))
        };
        let delimiter = ['|', ' ', '\t', ';', ','].into_iter().max_by_key(merit).unwrap_or(',');
        let lines: Vec<Line<'a>> = cut(delimiter).collect();

        // The usual row has its numbers in these columns.
        let mut patterns: HashMap<Vec<usize>, (usize, usize)> = HashMap::new();
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.has_pair()) {
            patterns.entry(line.numeric()).or_insert((0, index)).0 += 1;
        }
        let Some((usual, (_, core))) = patterns.into_iter().max_by_key(|(_, found)| *found) else {
            return Err("it needs at least two rows of two numbers, and has none".to_owned());
        };
        let starts_as_number = |line: &Line<'_>| {
            let first = line.field(usual[0]);
            line.value(usual[0]).is_some() || first.trim_start_matches(['+', '-', '.']).starts_with(char::is_numeric)
        };
        let is_row = |line: &Line<'_>| line.may_be_row(&usual, delimiter) && starts_as_number(line);
        // A mistyped first row must not pass for a header.
        let is_early_row = |line: &&Line<'_>| {
            let is_narrow = line.width() <= lines[core].width() && line.may_be_row(&usual, delimiter);
            (is_row(line) || is_narrow) && !has_numbered_names(line, usual[0])
        };
        let first = core - lines[..core].iter().rev().take_while(is_early_row).count();
        let rows = first..lines.iter().rposition(is_row).unwrap_or(core) + 1;

        let width = lines[rows.clone()].iter().map(Line::width).max().unwrap_or(0);
        let is_data = |&column: &usize| {
            let filled = || lines[rows.clone()].iter().filter(|line| !line.field(column).is_empty());
            usual.contains(&column) || (filled().count() > 0 && filled().all(|line| line.value(column).is_some()))
        };
        let columns: Vec<usize> = (0..width.min(SAMPLE)).filter(is_data).collect();
        let names = names(text, &lines[..first], lines[first].number, delimiter, usual[usual.len() - 1] + 1);
        Ok(Self { delimiter, lines, rows, columns, names })
    }

    pub(super) fn rows(&self) -> &[Line<'a>] {
        &self.lines[self.rows.clone()]
    }

    fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// A column in a message.
    pub(super) fn label(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("column {} \"{}\"", column + 1, excerpt(name)),
        }
    }

    fn list(&self) -> String {
        self.columns.iter().take(40).map(|&column| self.label(column)).collect::<Vec<_>>().join(", ")
    }

    /// The two columns with data, besides a data frame's index.
    pub(super) fn only_pair(&self) -> Result<[usize; 2], String> {
        let is_index = |column: usize| {
            let numbers = || self.rows().iter().map(|line| line.value(column).filter(|value| value.fract() == 0.0));
            let is_named_so = !self.names.is_empty() && INDICES.contains(&&*self.name(column).to_lowercase());
            is_named_so && numbers().all(|number| number.is_some()) && numbers().is_sorted_by(|a, b| a < b)
        };
        match self.columns[..] {
            [first, second] => Ok([first, second]),
            [index, first, second] if is_index(index) => Ok([first, second]),
            _ => {
                let commas = match self.may_have_decimal_commas() {
                    true => ". If its commas mark decimals, separate the columns by semicolons",
                    false => "",
                };
                Err(format!(
                    "it has more than two columns of numbers: {}; choose the argument and the value by name or \
                     position, as in {{ file = \"…\", columns = [1, 2] }}{commas}",
                    self.list()
                ))
            }
        }
    }

    fn may_have_decimal_commas(&self) -> bool {
        let has_point = |line: &Line<'_>| line.fields().any(|field| field.contains('.'));
        self.delimiter == ',' && self.names.is_empty() && !self.rows().iter().any(has_point)
    }

    pub(super) fn find(&self, chosen: &[Column; 2]) -> Result<[usize; 2], String> {
        match chosen.each_ref().map(|column| self.find_one(column)) {
            [Ok(first), Ok(second)] if first == second => Err(format!("both choices are {}", self.label(first))),
            [first, second] => Ok([first?, second?]),
        }
    }

    fn find_one(&self, column: &Column) -> Result<usize, String> {
        let wanted = match column {
            Column::At(position) if self.rows().iter().any(|line| line.value(position - 1).is_some()) => {
                return Ok(position - 1);
            }
            Column::At(position) => {
                return Err(format!("column {position} has no numbers; these have: {}", self.list()));
            }
            Column::Named(name) => name.trim(),
        };
        let spellings: [fn(&str) -> String; 3] = [str::to_owned, str::to_lowercase, bare];
        let matching = |spell: fn(&str) -> String| -> Vec<usize> {
            (0..self.names.len()).filter(|&column| spell(self.name(column)) == spell(wanted)).collect()
        };
        // A unit that the user names must be the column's.
        let tried = &spellings[..if bare(wanted) == wanted.to_lowercase() { 3 } else { 2 }];
        match tried.iter().map(|spell| matching(*spell)).find(|found| !found.is_empty()).as_deref() {
            Some(&[column]) => Ok(column),
            Some(_) => {
                Err(format!("several columns are named {:?}; choose by position: {}", excerpt(wanted), self.list()))
            }
            None => Err(format!("no column is named {:?}; it has {}", excerpt(wanted), self.list())),
        }
    }

    /// A warning, if the header says that the argument comes second.
    pub(super) fn doubt(&self, [first, second]: [usize; 2]) -> Option<String> {
        let is_argument =
            |column: usize| bare(self.name(column)).split([' ', '_']).any(|word| ARGUMENTS.contains(&word));
        (is_argument(second) && !is_argument(first)).then(|| {
            format!(
                "{} is read as a function of {}, though the header suggests the reverse; say which with columns = [{}, {}]",
                self.label(second),
                self.label(first),
                second + 1,
                first + 1
            )
        })
    }
}

/// A name in lower case, without its unit.
fn bare(name: &str) -> String {
    name.split(['(', '[', '/']).next().unwrap_or(name).trim().to_lowercase()
}

/// Whether this is the header `,0,1` of a data frame whose columns have no names.
fn has_numbered_names(line: &Line<'_>, first_column: usize) -> bool {
    let is_in_place = |column: usize| line.field(column) == (column - 1).to_string();
    first_column == 0 && line.field(0).is_empty() && (1..line.width()).all(is_in_place)
}

/// The header's names, each with its unit. The header is the last line above the rows that is no row of units, or a
/// comment just above them. It must have a name for each of the first `width` columns, but for an index.
fn names(text: &str, above: &[Line<'_>], first_row: usize, delimiter: char, width: usize) -> Vec<String> {
    let is_bracketed = |field: &str| field.starts_with(['(', '[']);
    let is_units =
        |line: &Line<'_>| line.fields().all(|field| field.is_empty() || is_bracketed(field) || UNITS.contains(&field));
    let comment =
        first_row.checked_sub(2).and_then(|index| text.lines().nth(index)?.trim_start().strip_prefix(['#', '%']));
    let comment = comment.and_then(|comment| Line::new(0, comment, delimiter));
    let (header, units) = match (above, &comment) {
        ([.., header, units], _) if is_units(units) && header.width() + 1 >= units.width() => (header, Some(units)),
        ([.., header], _) if header.width() + 1 >= width => (header, None),
        (_, Some(header)) if header.width() >= width => (header, None),
        _ => return Vec::new(),
    };
    let mut names: Vec<String> = Vec::new();
    for (column, field) in header.fields().enumerate() {
        match (names.last_mut(), units.map_or("", |units| units.field(column))) {
            (Some(name), _) if delimiter == ' ' && is_bracketed(field) => *name += &format!(" {field}"),
            (_, "") => names.push(field.to_owned()),
            (_, unit) if is_bracketed(unit) => names.push(format!("{field} {unit}")),
            (_, unit) => names.push(format!("{field} ({unit})")),
        }
    }
    // R writes no name above its row names, and quotes the others.
    let is_quoted = text.lines().nth(first_row - 1).is_some_and(|row| row.starts_with('"'));
    match names.len() {
        count if count + 1 == width && is_quoted => [vec![String::new()], names].concat(),
        count if count < width || (delimiter == ' ' && count > width + 1) => Vec::new(),
        _ => names,
    }
}

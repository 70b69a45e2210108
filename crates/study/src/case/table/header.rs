//! The names and units above a block of rows.

use super::aligned;
use super::line::Line;
use super::separator::Separator;
use super::shape::Shape;
use super::units::{self, Caption};

/// The header is looked for among this many lines above the rows.
const REACH: usize = 12;
/// The names that an argument usually has.
const ARGUMENTS: [&str; 8] = ["t", "time", "zeit", "temps", "tempo", "tiempo", "x", "cycle"];

#[derive(Clone)]
pub(super) struct Header {
    /// The number of the line with the names.
    pub(super) line: usize,
    pub(super) is_comment: bool,
    /// That line as it is written, and the one below it.
    text: String,
    /// One for each cell of that line. There are none if spaces separate them, and they do not match the columns.
    pub(super) names: Vec<String>,
    /// The cells of the row of units, if there is one.
    pub(super) units: Vec<String>,
}

impl Header {
    /// Finds the header among the lines `above` a block of which `row` is a full row.
    ///
    /// It is the line that has the `wanted` names. Otherwise it is the line above the row of units, or the last line
    /// that has cells for the columns.
    pub(super) fn find(above: &[Line<'_>], row: &Line<'_>, shape: &Shape, wanted: &[&str]) -> Option<Self> {
        let nearest = above.iter().rev().take(REACH).filter(|line| shape.may_be_header(line) && !is_rule(line.text));
        let candidates: Vec<Self> = nearest.map(|line| Self::of(line, row, shape)).collect();
        let has_wanted = |header: &Self| !wanted.is_empty() && header.has_all(wanted);
        let is_above_units = |index: &usize| {
            let (names, units) = (&candidates[*index], &candidates[index - 1]);
            let tells_more = *index == 1
                && is_argument(names.name(0))
                && names.has_all_units()
                && !units.has_units()
                && names.width() == units.width();
            (units.is_units() || tells_more)
                && !names.is_units()
                && (units.is_comment || !names.is_comment || *index == 1)
        };
        let index = (candidates.iter().position(has_wanted))
            .or_else(|| (1..candidates.len().min(3)).find(is_above_units))
            .or_else(|| candidates.iter().position(|header| !header.is_comment))
            .or_else(|| candidates.iter().position(|header| header.covers(shape)))?;

        let header = &candidates[index];
        let below = &candidates[..index];
        // A line between the names and the rows has their units, even if none of them is a common one.
        let only_one = below.first().filter(|line| below.len() == 1 && line.is_comment == header.is_comment);
        let units = below.iter().rfind(|line| line.is_units()).or(only_one);
        let text = header.text.clone() + "\n" + units.or(below.last()).map_or("", |line| &line.text);
        Some(Self { text, units: units.map_or_else(Vec::new, |line| line.names.clone()), ..header.clone() })
    }

    pub(super) fn of(line: &Line<'_>, row: &Line<'_>, shape: &Shape) -> Self {
        let one_line = |text: &str| text.replace('\n', " ").replace('（', "(").replace('）', ")");
        let mut names: Vec<String> = match shape.separator {
            Separator::Spaces => aligned::names(line, row, shape.length(row)).unwrap_or_default(),
            _ => line.cells.iter().map(|cell| one_line(cell.text)).collect(),
        };
        let is_one_more = |more: usize, fewer: usize| shape.separator != Separator::Spaces && more == fewer + 1;
        if line.is_comment && is_one_more(line.width(), row.width()) && ["#", "%"].contains(&&*names[0]) {
            // The mark of a comment is followed by a separator, and names no column.
            names.remove(0);
        } else if is_one_more(row.width(), names.len()) && is_row_name(row) && line.text.starts_with('"') {
            names.insert(0, String::new());
        }
        Self { line: line.number, is_comment: line.is_comment, text: line.text.to_owned(), names, units: Vec::new() }
    }

    /// The number of names, without the empty ones at the end.
    pub(super) fn width(&self) -> usize {
        self.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1)
    }

    /// The names in lower case, and without their units.
    pub(super) fn stems(&self) -> Vec<String> {
        self.names[..self.width()].iter().map(|name| stem(Caption::read(name).name)).collect()
    }

    pub(super) fn has_units(&self) -> bool {
        (0..self.width()).any(|column| self.unit(column).is_some())
    }

    /// Whether every name ends in a common unit.
    pub(super) fn has_all_units(&self) -> bool {
        self.width() > 1 && (0..self.width()).all(|column| self.unit(column).is_some_and(units::is_unit))
    }

    fn covers(&self, shape: &Shape) -> bool {
        self.names.len() >= shape.width()
    }

    fn is_units(&self) -> bool {
        let filled = || self.names.iter().filter(|name| !name.is_empty());
        let known = filled().filter(|name| units::is_unit(name)).count();
        known > 0 && 2 * known >= filled().count() && !filled().any(|name| is_argument(name) && !units::is_unit(name))
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// The unit in the row of units, or else in the name.
    pub(super) fn unit(&self, column: usize) -> Option<&str> {
        self.unit_below(column).or_else(|| Caption::read(self.name(column)).unit)
    }

    /// The line below the names may tell something else of columns whose names have their units.
    fn unit_below(&self, column: usize) -> Option<&str> {
        let below = self.units.get(column).map(|unit| units::unbracketed(unit))?;
        let is_in_name = Caption::read(self.name(column)).unit.is_some_and(units::is_unit);
        (!is_rule(below) && (units::is_unit(below) || !is_in_name)).then_some(below)
    }

    /// The words of the header's lines that are the unit of a force or a length.
    pub(super) fn all_units(&self) -> impl Iterator<Item = String> {
        units::find_in(&self.text)
    }

    /// A column's name with its unit, as in `Force (kN)`.
    pub(super) fn title(&self, column: usize) -> String {
        match (self.name(column), self.unit_below(column)) {
            (name, Some(_)) if self.units[column].starts_with('[') => format!("{name} {}", self.units[column]),
            (name, Some(unit)) => format!("{name} ({unit})"),
            (name, None) => name.to_owned(),
        }
    }

    pub(super) fn has_all(&self, wanted: &[&str]) -> bool {
        wanted.iter().all(|name| !self.columns_named(name).is_empty())
    }

    /// The columns with this name: to the letter, or else in any case, or else without their unit.
    pub(super) fn columns_named(&self, wanted: &str) -> Vec<usize> {
        let lower = wanted.to_lowercase();
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|column| self.title(column) == wanted || self.name(column) == wanted,
            &|column| self.title(column).to_lowercase() == lower || self.name(column).to_lowercase() == lower,
            &|column| Caption::read(self.name(column)).name.to_lowercase() == lower,
            &|column| stem(self.name(column)) == lower,
        ];
        let passing = |test: &&dyn Fn(usize) -> bool| (0..self.names.len()).filter(|&column| test(column)).collect();
        tests.iter().map(passing).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
    }

    /// Whether another block's header says the same. It may leave out the units.
    pub(super) fn is_repeated_by(&self, later: &Self) -> bool {
        if self.text == later.text || self.names.is_empty() {
            return self.text == later.text;
        }
        let has_same_unit = |column: usize| later.units.is_empty() || self.unit(column) == later.unit(column);
        self.names[..self.width()] == later.names[..later.width()] && (0..self.width()).all(has_same_unit)
    }
}

/// Whether a line has all these names, wherever its cells may start.
pub(super) fn mentions(line: &Line<'_>, wanted: &[&str]) -> bool {
    let names = line.cells.iter().map(|cell| cell.text.to_owned()).collect();
    let stems: Vec<String> = wanted.iter().map(|name| stem(name)).collect();
    let header =
        Header { line: line.number, is_comment: line.is_comment, text: String::new(), names, units: Vec::new() };
    header.has_all(&stems.iter().map(String::as_str).collect::<Vec<_>>())
}

/// Whether a column's name is one that an argument usually has.
pub(super) fn is_argument(name: &str) -> bool {
    stem(name).split([' ', '_']).any(|word| ARGUMENTS.contains(&word))
}

/// Whether a text only draws a line, or is empty.
fn is_rule(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || "-=_:+|,;#".contains(c))
}

/// A name in lower case, up to its first bracket or slash.
fn stem(name: &str) -> String {
    name.split(['(', '[', '/']).next().unwrap_or(name).trim().to_lowercase()
}

/// Whether a row starts as R writes it: with a name in quotes, above which the header has nothing.
fn is_row_name(row: &Line<'_>) -> bool {
    row.text.starts_with('"') && !row.text.ends_with('"')
}

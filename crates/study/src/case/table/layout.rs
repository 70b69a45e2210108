//! The columns of a table's data: that every cell is in its own, and which of them the user means.

use super::Column;
use super::aligned::{Ruler, names_remarks};
use super::blocks::Data;
use super::clock;
use super::header::{self, Header};
use super::line::{Cell, Kind, Line};
use super::number::{self, Spelling};
use super::separator::Separator;
use super::shape::Shape;
use super::units;
use crate::text::excerpt;

/// What data frames call their row numbers.
const INDICES: [&str; 8] = ["", "index", "idx", "unnamed: 0", "row", "no", "no.", "nr"];
/// A message lists this many columns.
const MOST_LISTED: usize = 40;

pub(super) struct Layout<'a> {
    pub(super) separator: Separator,
    pub(super) rows: Vec<Line<'a>>,
    /// The columns that have data, as opposed to remarks.
    pub(super) columns: Vec<usize>,
    pub(super) header: Option<Header>,
    /// A header whose names could not be matched to the columns.
    unmatched: Option<Header>,
}

impl<'a> Layout<'a> {
    /// The cells of a sheet are where the workbook says, so they need no checks.
    pub(super) fn new(data: Data<'a>, is_sheet: bool) -> Result<Self, String> {
        let Data { shape, header, rows, .. } = data;
        let mut layout = Self { separator: shape.separator, rows, columns: Vec::new(), header, unmatched: None };
        if layout.separator == Separator::Spaces {
            layout.align_rows(&shape)?;
        }
        layout.columns = data_columns(&layout.rows);
        if !is_sheet {
            layout.match_names()?;
            layout.check_cut_numbers()?;
        }
        Ok(layout)
    }

    /// Puts the cells of short rows into their columns.
    fn align_rows(&mut self, shape: &Shape) -> Result<(), String> {
        let length = |row: &Line<'_>| shape.length(row);
        let width = self.rows.iter().map(length).max().unwrap_or(0);
        let Some(short) = self.rows.iter().position(|row| length(row) < width) else { return Ok(()) };
        let full = self.rows.iter().position(|row| length(row) == width).unwrap_or(0);
        let misfit = self.rows[short.max(full)].fault(&format!(
            "has another number of cells than line {}, so they cannot be matched to columns; remove any spaces between \
             thousands, and fill empty cells with NaN or separate the columns by tabs",
            self.rows[short.min(full)].number
        ));
        let ruler = Ruler::of(self.rows.iter().filter(|row| length(row) == width), width).ok_or(&misfit)?;
        for row in self.rows.iter_mut().filter(|row| length(row) < width) {
            row.cells = ruler.place(row).ok_or(&misfit)?;
        }
        Ok(())
    }

    /// Refuses rows that are wider than they should be, and drops names that do not stand above their columns.
    fn match_names(&mut self) -> Result<(), String> {
        let widest = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let Some(header) = &mut self.header else { return Ok(()) };
        let is_wide = |row: &&Line<'_>| {
            let surplus = row.cells.get(header.width()..).unwrap_or_default();
            row.cells.len() > header.names.len() && surplus.iter().any(|cell| cell.is_value())
        };
        let wide = self.rows.iter().find(is_wide);
        let are_all_wide = self.rows.iter().all(|row| is_wide(&row));
        // A name stands beyond all rows, while a column has none.
        let is_shifted = header.names.iter().skip(widest).any(|name| !name.is_empty() && !names_remarks(name))
            && self.columns.iter().any(|&column| header.name(column).is_empty());
        let filled: Vec<String> = header.names.iter().filter(|name| !name.is_empty()).cloned().collect();
        let may_be_cut = self.separator == Separator::Comma && self.rows.iter().all(|row| may_be_cut(row));
        // An empty first name may also be that of an index.
        let is_padded = are_all_wide || (is_shifted && !header.name(0).is_empty());

        if self.separator == Separator::Tab && is_padded && filled.len() == self.columns.len() {
            // Several tabs in a row only line the columns up.
            let units: Vec<String> = header.units.iter().filter(|unit| !unit.is_empty()).cloned().collect();
            header.names = spread(filled, &self.columns);
            header.units = if units.len() == self.columns.len() { spread(units, &self.columns) } else { Vec::new() };
            Ok(())
        } else if header.names.is_empty() || is_shifted || (are_all_wide && (header.is_comment || !may_be_cut)) {
            // The line may be a title.
            self.unmatched = self.header.take();
            Ok(())
        } else if let Some(wide) = wide {
            let problem =
                format!("has {} cells, but the header on line {} has {}", wide.width(), header.line, header.width());
            Err(format!("{}; {}", wide.fault(&problem), self.cure_for_wide_rows()))
        } else {
            Ok(())
        }
    }

    /// Refuses a number that is cut at a comma between its thousands, though no header is too narrow for its row. Either
    /// it pushes a value further than the other rows have any, or its second part starts with a zero and has no name.
    fn check_cut_numbers(&self) -> Result<(), String> {
        if self.separator != Separator::Comma {
            return Ok(());
        }
        let narrowest = self.rows.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        let usual_width = self.rows.iter().filter(|row| row.cells.len() == narrowest).map(Line::width).max();
        let is_pushed = |row: &&Line<'_>| match &self.header {
            Some(header) => {
                let is_past_names = row.cells.len() > header.names.len() || row.width() > header.width();
                Some(row.width()) > usual_width && is_past_names && row.cell(row.width() - 1).is_value()
            }
            None => row.value_columns().any(|column| column >= narrowest),
        };
        let cure = self.cure_for_wide_rows();
        if let Some(row) = self.rows.iter().find(|row| is_pushed(row) && has_thousands(row)) {
            return Err(format!("{}; {cure}", row.fault("has more cells than other rows")));
        }
        let has_zeros =
            |[left, right]: &[Cell<'_>; 2]| right.text.starts_with('0') && number::may_be_one(left.text, right.text);
        let mut unnamed = self.rows.iter().filter(|row| self.header.is_none() && row.width() > 2);
        match unnamed.find(|row| row.cells.array_windows().any(has_zeros)) {
            Some(row) => Err(format!(
                "{}; {cure}. If it is right as it is, give every column a name",
                row.fault("may have a number that is cut in two")
            )),
            None => Ok(()),
        }
    }

    fn cure_for_wide_rows(&self) -> &'static str {
        match self.separator {
            Separator::Comma => {
                "thousands marks are a likely cause, so remove them or put such numbers in quotes. If its commas mark \
                 decimals, separate the columns by semicolons"
            }
            _ => "remove any thousands marks that cut a number in two, or give every column a name",
        }
    }

    /// A column's name with its unit, or nothing.
    pub(super) fn title(&self, column: usize) -> String {
        self.header.as_ref().map_or_else(String::new, |header| header.title(column))
    }

    pub(super) fn label(&self, column: usize) -> String {
        label(column + 1, &self.title(column))
    }

    /// The units that may be a column's, though they cannot be read as that.
    pub(super) fn stray_units(&self, column: usize) -> Vec<String> {
        let in_name = self.header.iter().flat_map(|header| units::find_in(header.name(column)));
        in_name.chain(self.unmatched.iter().flat_map(Header::all_units)).collect()
    }

    fn list(&self) -> String {
        self.columns.iter().take(MOST_LISTED).map(|&column| self.label(column)).collect::<Vec<_>>().join(", ")
    }

    /// The two columns with data, besides a data frame's index.
    pub(super) fn only_pair(&self) -> Result<[usize; 2], String> {
        match self.columns[..] {
            [_, second] if self.rows.iter().any(|row| row.cell(second).kind == Kind::Instant) => Err(format!(
                "{} has dates or times, and comes second; say which column is the argument, as in columns = [2, 1]",
                self.label(second)
            )),
            [first, second] => Ok([first, second]),
            [date, time, value] if date + 1 == time && self.rows.iter().all(|row| is_dated(row, time)) => {
                Ok([time, value])
            }
            [index, first, second] if self.is_index(index) => Ok([first, second]),
            [] | [_] => Err("it needs two columns of numbers, or one number on each line and nothing else".to_owned()),
            _ => {
                let has_point = |row: &Line<'_>| row.text.contains('.');
                let commas = match self.separator == Separator::Comma && self.header.is_none() {
                    true if !self.rows.iter().any(has_point) => {
                        ". If its commas mark decimals, separate the columns by semicolons"
                    }
                    _ => "",
                };
                Err(format!(
                    "it has more than two columns of numbers: {}; choose the argument and the value by name or \
                     position, as in {{ file = \"…\", columns = [1, 2] }}{commas}",
                    self.list()
                ))
            }
        }
    }

    fn is_index(&self, column: usize) -> bool {
        let is_named_so = |header: &Header| INDICES.contains(&&*header.name(column).to_lowercase());
        let numbers = || self.rows.iter().map(|row| row.cell(column).text.parse::<i64>().ok());
        self.header.as_ref().is_some_and(is_named_so)
            && numbers().all(|number| number.is_some())
            && numbers().is_sorted_by(|a, b| a < b)
    }

    pub(super) fn find(&self, [argument, value]: &[Column; 2]) -> Result<[usize; 2], String> {
        let argument = self.find_one(argument)?;
        let value = self.find_one(value)?;
        if argument == value { Err(format!("both choices are {}", self.label(value))) } else { Ok([argument, value]) }
    }

    fn find_one(&self, choice: &Column) -> Result<usize, String> {
        let column = match choice {
            Column::At(position) => position - 1,
            Column::Named(name) => self.find_named(name.trim())?,
        };
        match self.rows.iter().any(|row| row.cell(column).resembles_value()) {
            true => Ok(column),
            false => Err(format!("{} has no numbers; these have: {}", self.label(column), self.list())),
        }
    }

    fn find_named(&self, name: &str) -> Result<usize, String> {
        let found = self.header.as_ref().map_or_else(Vec::new, |header| header.columns_named(name));
        let name = excerpt(name);
        match (&found[..], self.unmatched.as_ref().map(|header| header.line)) {
            (&[column], _) => Ok(column),
            ([], Some(line)) => Err(format!(
                "the names on line {line} cannot be matched to the {} columns of numbers, so {name:?} is not found; choose \
                 the columns by position, as in columns = [1, 2]",
                self.columns.len()
            )),
            ([], None) => Err(format!("no column is named {name:?}; it has {}", self.list())),
            _ => Err(format!("several columns are named {name:?}; choose by position: {}", self.list())),
        }
    }

    /// A warning, if the header says that the argument comes second.
    pub(super) fn reversal(&self, [first, second]: [usize; 2]) -> Option<String> {
        let is_argument = |column: usize| header::is_argument(&self.title(column));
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

/// A column in a message, by its position from 1 and its name.
pub(super) fn label(position: usize, name: &str) -> String {
    match name {
        "" => format!("column {position}"),
        _ => format!("column {position} \"{}\"", excerpt(name)),
    }
}

/// The columns in which at least half of what is written is values, or might be.
///
/// A column of times in an unknown form counts, so that it is never passed over for the next one.
fn data_columns(rows: &[Line<'_>]) -> Vec<usize> {
    #[derive(Clone, Default)]
    struct Tally {
        values: usize,
        words: usize,
    }
    let mut tallies = vec![Tally::default(); rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        let has_time = || cell.text.split(':').skip(1).any(|rest| rest.starts_with(char::is_numeric));
        if cell.resembles_value() || has_time() {
            tallies[column].values += 1;
        } else if cell.kind == Kind::Text {
            tallies[column].words += 1;
        }
    }
    (0..tallies.len()).filter(|&column| tallies[column].values >= tallies[column].words.max(1)).collect()
}

/// Whether a cell is a time with no date of its own, and follows one.
pub(super) fn is_dated(row: &Line<'_>, column: usize) -> bool {
    let cell = row.cell(column);
    let is_time = cell.kind == Kind::Instant && cell.text.split(':').next().is_some_and(|hours| hours.len() <= 2);
    is_time && column > 0 && clock::is_date(row.cell(column - 1).text)
}

fn has_thousands(row: &Line<'_>) -> bool {
    row.cells.array_windows().any(|[left, right]| number::may_be_one(left.text, right.text))
}

/// Whether the commas of a row may be within its numbers, as marks of thousands or of decimals.
fn may_be_cut(row: &Line<'_>) -> bool {
    has_thousands(row) || row.cells.iter().all(|cell| cell.kind == Kind::Number(Spelling::Plain))
}

/// A list with these words at these places, and empty ones between them.
fn spread(words: Vec<String>, places: &[usize]) -> Vec<String> {
    let mut list = vec![String::new(); places.last().map_or(0, |last| last + 1)];
    places.iter().zip(words).for_each(|(&place, word)| list[place] = word);
    list
}

//! Two columns of numbers from a file, with their names and units.

use super::blocks::Data;
use super::layout::{Layout, label};
use super::line::{Kind, Line};
use super::separator::Separator;
use super::{Selection, column};
use crate::text::{brief, excerpt};

/// Pairs of finite numbers, in the order of the file. There are at least two, and the argument need not rise.
#[derive(Debug, Clone)]
pub(crate) struct Readings {
    pub(crate) argument: Series,
    pub(crate) value: Series,
    /// The line of each pair, or its row in a sheet, from 1.
    pub(crate) lines: Vec<usize>,
    /// Why the file may have been meant otherwise.
    pub(crate) warnings: Vec<String>,
    pub(super) sheet: Option<String>,
    /// The number of blocks, each under its own copy of the header.
    pub(super) blocks: usize,
}

/// One column.
#[derive(Debug, Clone)]
pub(crate) struct Series {
    /// From 1. The row numbers of a file with one value on each line have none.
    pub(crate) position: Option<usize>,
    /// As the header has it, with its unit. It is empty if there is no header.
    pub(crate) name: String,
    /// As it is written in the name or in the row of units, so it may be no unit at all. Clock times are in `s`.
    pub(crate) unit: Option<String>,
    /// Those that the file has somewhere else, and that may be this column's.
    pub(super) stray_units: Vec<String>,
    pub(crate) values: Vec<f64>,
    /// The symbol of the case's unit, once the values are in that.
    pub(crate) converted_to: Option<String>,
    is_clock: bool,
}

impl Readings {
    pub(super) fn of_text(
        text: &str,
        separator: Separator,
        selection: &Selection,
        is_sheet: bool,
    ) -> Result<Self, String> {
        let mut data = Data::find(text, separator, &selection.names())?;
        let mut warnings = std::mem::take(&mut data.warnings);
        let resumptions = std::mem::take(&mut data.resumptions);
        let units_above = std::mem::take(&mut data.units_above);
        let layout = Layout::new(data, is_sheet)?;
        let mut readings = match &selection.columns {
            Some(_) if separator == Separator::None => {
                return Err("it has one value on each line, which are numbered from 0; leave out `columns`".to_owned());
            }
            None if separator == Separator::None => Self::sequence(&layout)?,
            Some(chosen) => Self::pairs(&layout, layout.find(chosen)?)?,
            None => {
                let columns = layout.only_pair()?;
                warnings.extend(layout.reversal(columns));
                Self::pairs(&layout, columns)?
            }
        };
        if readings.lines.len() < 2 {
            return Err("it needs at least two rows of numbers, and has one".to_owned());
        }
        readings.value.stray_units.extend(units_above);
        warnings.extend(readings.restart(&resumptions));
        // This is how pandas heads a series with no name, and what is left of a first row without its argument.
        if let Some(header) = layout.header.as_ref().filter(|header| header.names == ["", "0"])
            && readings.argument.values[0] > 0.0
        {
            warnings.push(format!("line {} is taken for a header; if it is a row, give its first number", header.line));
        }
        readings.warnings.append(&mut warnings);
        readings.blocks += resumptions.len();
        Ok(readings)
    }

    /// One value on each line, against the number of its row.
    fn sequence(layout: &Layout<'_>) -> Result<Self, String> {
        let rows: Vec<&Line<'_>> = layout.rows.iter().collect();
        if let Some(row) = rows.iter().find(|row| !matches!(row.cell(0).kind, Kind::Number(_))) {
            return Err(row.fault("is not a number; a note among the rows must start with #"));
        }
        let names_two = |mark: char| layout.title(0).contains(mark) && rows[0].text.trim_end().ends_with(mark);
        if names_two(',') || names_two(';') {
            return Err(rows[0].fault("has one number, not two"));
        }
        let mut warnings = Vec::new();
        let value = Series::read(layout, &rows, 0, &mut warnings)?;
        let has_bare_comma = |row: &&&Line<'_>| row.cell(0).text.contains(',') && !row.text.contains('"');
        warnings.extend(rows.iter().find(has_bare_comma).map(|row| {
            row.fault("is read as one number; if it is two, give every line two, and if not, write decimal points")
        }));
        let numbers = (0..rows.len()).map(|row| row as f64).collect();
        let argument = Series {
            position: None,
            name: String::new(),
            unit: None,
            stray_units: Vec::new(),
            values: numbers,
            converted_to: None,
            is_clock: false,
        };
        Ok(Self {
            argument,
            value,
            lines: rows.iter().map(|row| row.number).collect(),
            warnings,
            sheet: None,
            blocks: 1,
        })
    }

    fn pairs(layout: &Layout<'_>, [argument, value]: [usize; 2]) -> Result<Self, String> {
        // Where specimens stand side by side, the shorter ones end early. They may share the column of the argument.
        let has_ended = |row: &Line<'_>| {
            let others_go_on = || row.value_columns().any(|column| column != argument);
            row.cell(argument).is_empty() || (row.cell(value).is_absent() && others_go_on())
        };
        let end = layout.rows.iter().rposition(|row| !has_ended(row)).map_or(0, |last| last + 1);
        let (rows, after_end) = layout.rows.split_at(end);
        let is_used = |row: &&Line<'_>| !(row.cell(argument).is_empty() && row.cell(value).is_empty());
        let rows: Vec<&Line<'_>> = rows.iter().filter(is_used).collect();
        for row in &rows {
            match (row.cell(argument).is_value(), row.cell(value)) {
                (true, cell) if cell.is_value() => {}
                (true, cell) if cell.is_empty() => return Err(row.fault("has one number, not two")),
                (true, _) => return Err(row.fault("is not two finite numbers")),
                (false, _) => return Err(row.fault("is not two numbers; a note among the rows must start with #")),
            }
        }
        let unpaired = after_end.iter().find(|row| row.cell(value).is_value() && !row.cell(value).is_absent());
        let passed_over =
            |row: &Line<'_>| row.fault("is passed over, since it has a value but no argument; fill or remove it");
        let mut warnings: Vec<String> = unpaired.map(passed_over).into_iter().collect();
        Ok(Self {
            argument: Series::read(layout, &rows, argument, &mut warnings)?,
            value: Series::read(layout, &rows, value, &mut warnings)?,
            lines: rows.iter().map(|row| row.number).collect(),
            warnings,
            sheet: None,
            blocks: 1,
        })
    }

    /// A warning, if a block that starts on one of these lines looks like another test.
    fn restart(&self, resumptions: &[usize]) -> Option<String> {
        let arguments = &self.argument.values;
        let starts_again = |line: &&usize| {
            let index = self.lines.binary_search(line).unwrap_or(0);
            let span = arguments[index.saturating_sub(1)] - arguments[0];
            span > 0.0 && arguments[index] - arguments[0] < 0.5 * span
        };
        let line = resumptions.iter().find(starts_again)?;
        Some(format!(
            "{} starts again on line {line}; if that is another test, keep it in another file",
            self.argument.label()
        ))
    }

    /// Which columns and lines were read, and their ranges.
    pub(crate) fn account(&self) -> String {
        let first = self.lines[0];
        let last = self.lines[self.lines.len() - 1];
        let place = match &self.sheet {
            Some(sheet) => format!("rows {first} to {last} of the sheet {:?}", excerpt(sheet)),
            None => format!("lines {first} to {last}"),
        };
        let blocks = if self.blocks > 1 { format!(", in {} blocks", self.blocks) } else { String::new() };
        format!("{}, against {}; {place}{blocks}", self.value.account(), self.argument.account())
    }
}

impl Series {
    fn read(
        layout: &Layout<'_>,
        rows: &[&Line<'_>],
        column: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Self, String> {
        let column::Values { numbers, is_clock, warning } = column::read(layout, rows, column)?;
        warnings.extend(warning);
        let unit = if is_clock { Some("s") } else { layout.header.as_ref().and_then(|header| header.unit(column)) };
        let unit = unit.map(str::to_owned);
        Ok(Self {
            position: Some(column + 1),
            name: layout.title(column),
            unit,
            stray_units: layout.stray_units(column),
            values: numbers,
            converted_to: None,
            is_clock,
        })
    }

    /// The column in a message.
    pub(crate) fn label(&self) -> String {
        self.position.map_or_else(|| "the number of the row".to_owned(), |position| label(position, &self.name))
    }

    fn account(&self) -> String {
        let least = self.values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = self.values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let meaning = if self.is_clock { " in seconds from its first row" } else { "" };
        let unit = self.converted_to.as_ref().map(|symbol| format!(" {symbol}")).unwrap_or_default();
        format!("{}{meaning}, from {} to {}{unit}", self.label(), brief(least, 6), brief(most, 6))
    }
}

//! Tables, as testing machines, spreadsheets and programs save them.
//!
//! [`Readings`] are two columns of numbers from a file, with their names and units. A [`Table`] is the piecewise linear
//! function that they describe. Reading takes these steps, each of which looks at the whole file:
//!
//! 1. `workbook` turns a sheet into text, if the file is a workbook.
//! 2. `survey` finds what separates the columns, and `line` cuts each line into cells.
//! 3. `blocks` finds the rows of data by their `shape`, and `header` the names above them.
//! 4. `layout` checks that rows and names line up, with `aligned` where spaces separate them, and finds the columns.
//! 5. `column` finds the one notation, of a `number` or a `clock`, that fits all the cells of a column.
//!
//! Where two readings of a file remain, it is refused or warned of, and the message says how to settle it.

mod aligned;
mod blocks;
mod clock;
mod column;
mod conversion;
mod function;
mod header;
mod layout;
mod line;
mod number;
mod readings;
mod separator;
mod shape;
mod survey;
#[cfg(test)]
mod tests;
mod units;
mod workbook;

use crate::text::decode;
pub(crate) use function::Table;
pub(crate) use readings::{Readings, Series};
pub(crate) use workbook::extension;

/// The limit on a table's file, and on what a workbook unpacks to.
pub(crate) const MAX_MEGABYTES: u64 = 50;

/// Which part of a file the user asks for.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Selection {
    /// The argument and the value. The default is the only two columns that have data.
    pub(crate) columns: Option<[Column; 2]>,
    /// A workbook's sheet, by its name or its position from 1. The default is the only one that has data.
    pub(crate) sheet: Option<String>,
}

/// A column as the user names it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Column {
    Named(String),
    /// From 1.
    At(usize),
}

impl Readings {
    /// Reads a text file or a workbook, whichever the bytes are.
    pub(crate) fn read(bytes: &[u8], selection: &Selection) -> Result<Self, String> {
        if workbook::is_workbook(bytes) {
            return workbook::read(bytes, selection);
        }
        if selection.sheet.is_some() {
            return Err("it is no workbook, so it has no sheets; leave out `sheet`".to_owned());
        }
        let text = decode(bytes);
        Self::of_text(&text, survey::separator(&text), selection, false)
    }
}

impl Selection {
    /// The names of those columns that are chosen by name.
    fn names(&self) -> Vec<&str> {
        let columns = self.columns.iter().flatten();
        columns.filter_map(|column| if let Column::Named(name) = column { Some(name.trim()) } else { None }).collect()
    }
}

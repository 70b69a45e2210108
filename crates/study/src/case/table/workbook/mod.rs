//! Workbooks: xlsx, xls and ods. A sheet is written out as lines of cells between tabs, and read as any other table is.

mod size;

use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsx};

use super::separator::Separator;
use super::{MAX_MEGABYTES, Readings, Selection, line, number, survey};
use crate::text::{excerpt, quoted_list};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const XLS_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(XLS_SIGNATURE)
}

/// The ending that a table's file with this content should have.
pub(crate) fn extension(bytes: &[u8]) -> &'static str {
    if bytes.starts_with(XLS_SIGNATURE) {
        "xls"
    } else if !bytes.starts_with(ZIP_SIGNATURE) {
        "csv"
    } else if size::is_ods(bytes) {
        "ods"
    } else {
        "xlsx"
    }
}

pub(super) fn read(bytes: &[u8], selection: &Selection) -> Result<Readings, String> {
    let mut workbook = open(bytes)?;
    let sheets = workbook.sheets_metadata().to_vec();
    if let Some(wanted) = &selection.sheet {
        let names = || sheets.iter().map(|sheet| sheet.name.as_str());
        let name = (names().find(|name| name == wanted))
            .or_else(|| names().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase()))
            .or_else(|| names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?))
            .ok_or_else(|| format!("no sheet is named {:?}; it has {}", excerpt(wanted), quoted_list(names())))?;
        return read_sheet(name, &sheet_text(&mut workbook, name)?, selection);
    }

    let mut with_numbers: Vec<(&str, Result<Readings, String>)> = Vec::new();
    let mut named = Vec::new();
    let wanted: Vec<String> = selection.names().iter().map(|name| name.to_lowercase()).collect();
    for sheet in
        sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
    {
        let text = sheet_text(&mut workbook, &sheet.name)?;
        let rows =
            line::cut_all(&text, Separator::Tab).filter(|line| line.cells.iter().any(|cell| cell.resembles_value()));
        if rows.take(2).count() == 2 {
            let readings = read_sheet(&sheet.name, &text, selection);
            let lower = text.to_lowercase();
            if !wanted.is_empty() && (readings.is_ok() || wanted.iter().all(|name| lower.contains(name))) {
                named.push(with_numbers.len());
            }
            with_numbers.push((&sheet.name, readings));
        }
    }
    match (with_numbers.len(), &named[..]) {
        (0, _) => Err("it needs at least two rows of numbers, and no visible sheet has them".to_owned()),
        (1, _) => with_numbers.remove(0).1,
        (_, &[only]) => with_numbers.remove(only).1,
        _ => Err(format!(
            "several sheets have numbers: {}; choose one, as in {{ file = \"…\", sheet = {:?} }}",
            quoted_list(with_numbers.iter().map(|(name, _)| *name)),
            with_numbers[0].0
        )),
    }
}

fn unreadable(cause: impl Display) -> String {
    format!("it cannot be read as an xlsx, xls or ods workbook ({cause}); save it again, without a password, or as CSV")
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, String> {
    let file = Cursor::new(bytes);
    if bytes.starts_with(XLS_SIGNATURE) {
        let mut options = XlsOptions::default();
        options.max_cells = size::MAX_CELLS as usize;
        return Xls::new_with_options(file, options).map(Sheets::Xls).map_err(unreadable);
    }
    size::check(bytes)?;
    match size::is_ods(bytes) {
        true => Ods::new(file).map(Sheets::Ods).map_err(unreadable),
        false => Xlsx::new(file).map(Sheets::Xlsx).map_err(unreadable),
    }
}

fn read_sheet(name: &str, text: &str, selection: &Selection) -> Result<Readings, String> {
    // A sheet of one column has a sequence, or the lines of a text file.
    let has_pairs = line::cut_all(text, Separator::Tab).any(|line| line.value_columns().count() > 1);
    let readings = match has_pairs {
        true => Readings::of_text(text, Separator::Tab, selection, true),
        false => Readings::of_text(text, survey::separator(text), selection, false),
    };
    let readings = readings.map_err(|fault| format!("the sheet {:?}: {fault}", excerpt(name)))?;
    Ok(Readings { sheet: Some(name.to_owned()), ..readings })
}

fn sheet_text(workbook: &mut Workbook<'_>, name: &str) -> Result<String, String> {
    let mut sheet = SheetText::default();
    if let Sheets::Xlsx(xlsx) = workbook {
        // Cell by cell, since a range would take memory for every empty cell between two that are far apart.
        let mut cells = xlsx.worksheet_cells_reader(name).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            sheet.push(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            sheet.push(top as usize + row, left as usize + column, value)?;
        }
    }
    Ok(sheet.text)
}

/// A sheet as text, in which each row is the line of the same number.
#[derive(Default)]
struct SheetText {
    text: String,
    /// The place of the last cell, from 0.
    row: usize,
    column: usize,
}

impl SheetText {
    fn push(&mut self, row: usize, column: usize, value: &Data) -> Result<(), String> {
        let written = match value {
            Data::Empty => return Ok(()),
            Data::Float(value) => number::unmistakable(*value),
            Data::DateTime(instant) => clock_text(instant),
            // OpenDocument writes 12:30:05 as PT12H30M05S.
            Data::DurationIso(text) => text.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":"),
            other => other.to_string().replace(['\t', '\n', '\r'], " ").replace('"', "″"),
        };
        if (row, column) < (self.row, self.column) {
            return Err(unreadable("its cells are out of order"));
        }
        let new_lines = row - self.row;
        let tabs = if new_lines > 0 { column } else { column - self.column };
        if (self.text.len() + new_lines + tabs + written.len()) as u64 > MAX_MEGABYTES * 1_000_000 {
            return Err(size::too_large());
        }
        self.text.extend(std::iter::repeat_n('\n', new_lines).chain(std::iter::repeat_n('\t', tabs)));
        self.text += &written;
        self.row = row;
        self.column = column;
        Ok(())
    }
}

/// Excel counts days from 1900, for dates, times of day and durations alike. Less than a year is no date.
fn clock_text(instant: &ExcelDateTime) -> String {
    if instant.is_duration() || instant.as_f64() < 366.0 {
        let microseconds = (instant.as_f64() * 86_400e6).round() as i64;
        let seconds = microseconds / 1_000_000;
        return format!(
            "{}:{:02}:{:02}.{:06}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            microseconds % 1_000_000
        );
    }
    let (year, month, day, hour, minute, second, millisecond) = instant.to_ymd_hms_milli();
    match instant.as_f64().fract() == 0.0 {
        true => format!("{year}-{month:02}-{day:02}"),
        false => format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{millisecond:03}"),
    }
}

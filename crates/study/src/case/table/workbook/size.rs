//! What a zipped workbook unpacks to, found without taking the memory for it.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::unreadable;
use crate::case::table::MAX_MEGABYTES;

/// The most cells of an xls or ods workbook, with the empty ones between the others. Both are held whole in memory.
pub(super) const MAX_CELLS: u64 = 5_000_000;
const MAX_BYTES: u64 = MAX_MEGABYTES * 1_000_000;
/// The part of an ods file that has its sheets.
const ODS_CONTENT: &str = "content.xml";

pub(super) fn too_large() -> String {
    format!(
        "the workbook unpacks to more than the limit of {MAX_MEGABYTES} MB or {MAX_CELLS} cells; save the columns that \
         you need as CSV"
    )
}

pub(super) fn is_ods(bytes: &[u8]) -> bool {
    ZipArchive::new(Cursor::new(bytes)).is_ok_and(|archive| archive.index_for_name(ODS_CONTENT).is_some())
}

/// Refuses a workbook that is too large. Its parts are unpacked and counted, since the sizes that it states may be wrong.
pub(super) fn check(bytes: &[u8]) -> Result<(), String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    match archive.by_name(ODS_CONTENT) {
        Ok(content) => check_repeats(BufReader::new(content)),
        Err(_) => Ok(()),
    }
}

/// How far the filled cells of a sheet reach, and where the next cell is.
#[derive(Default)]
struct Extent {
    rows: u64,
    columns: u64,
    next_row: u64,
    next_column: u64,
    /// The row that is being read stands for this many.
    row_repeats: u64,
}

/// An ods file writes equal neighbours once, with their count, so a few bytes can stand for millions of cells.
fn check_repeats(content: impl BufRead) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let mut buffer = Vec::new();
    let mut sheet = Extent::default();
    let mut earlier_cells = 0;
    let mut text_bytes = 0_u64;
    // The cell that is being read stands for this many.
    let mut copies = 0_u64;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Eof => return Ok(()),
            Event::Text(text) => text_bytes += copies * text.trim().len() as u64,
            Event::Start(tag) | Event::Empty(tag) => match tag.name().into_inner() {
                "table:table" => {
                    earlier_cells += sheet.rows * sheet.columns;
                    sheet = Extent::default();
                }
                "table:table-row" => {
                    sheet.row_repeats = repeats(&tag, "table:number-rows-repeated");
                    sheet.next_row += sheet.row_repeats;
                    sheet.next_column = 0;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let column_repeats = repeats(&tag, "table:number-columns-repeated");
                    sheet.next_column += column_repeats;
                    let is_filled = tag.contains("office:") || tag.contains("table:formula");
                    copies = if is_filled { sheet.row_repeats * column_repeats } else { 0 };
                    if is_filled {
                        sheet.rows = sheet.next_row;
                        sheet.columns = sheet.columns.max(sheet.next_column);
                    }
                }
                _ => {}
            },
            _ => {}
        }
        if sheet.rows.saturating_mul(sheet.columns) > MAX_CELLS - earlier_cells || text_bytes > MAX_BYTES {
            return Err(too_large());
        }
    }
}

fn repeats(tag: &BytesStart<'_>, attribute: &str) -> u64 {
    let count = tag.try_get_attribute(attribute).ok().flatten().and_then(|count| count.value.parse().ok());
    count.unwrap_or(1).min(MAX_CELLS + 1)
}

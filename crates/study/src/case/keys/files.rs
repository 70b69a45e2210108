//! The forms of the values that say where a table is: a file, a sheet, and two columns.

use serde_json::{Value, json};

use super::form::{Form, Read, pair_of_counts};
use crate::Error;
use crate::case::entry::Entry;
use crate::case::expression::Names;
use crate::case::table::{Column, Selection};

/// A file's path, as it was written.
pub(crate) struct FileName;

impl Form for FileName {
    fn schema(&self) -> Value {
        json!({"type": "string"})
    }
}

impl Read for FileName {
    type Value = String;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<String, Error> {
        Ok(entry.text())
    }
}

/// Two columns of a table, each by its name or by its position from 1.
pub(crate) struct ColumnPair;

impl Form for ColumnPair {
    fn schema(&self) -> Value {
        pair_of_counts()
    }
}

impl Read for ColumnPair {
    type Value = [Column; 2];

    fn read(&self, entry: Entry<'_>, names: &Names) -> Result<[Column; 2], Error> {
        let column = |entry: Entry<'_>| match entry.is_text() {
            true => Ok(Column::Named(entry.text())),
            false => entry.count(1, names).map(Column::At),
        };
        match entry.list().as_deref() {
            Some(&[argument, value]) => Ok([column(argument)?, column(value)?]),
            _ => Err(entry.wrong("two names or positions from 1, as in [\"CMOD\", \"Load\"]")),
        }
    }
}

/// A workbook's sheet, by its name or by its position from 1.
pub(crate) struct Sheet;

impl Form for Sheet {
    fn schema(&self) -> Value {
        json!({"type": ["string", "integer"]})
    }
}

impl Read for Sheet {
    type Value = String;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<String, Error> {
        Ok(entry.text())
    }
}

/// A table's file, alone or with two of its columns.
pub(crate) struct TableFile;

/// Where a table comes from.
pub(crate) struct TableSource {
    /// As it was written.
    pub(crate) file: String,
    pub(crate) selection: Selection,
}

impl Form for TableFile {
    fn schema(&self) -> Value {
        json!({
            "type": ["string", "object"],
            "properties": {"file": FileName.schema(), "columns": ColumnPair.schema(), "sheet": Sheet.schema()},
            "required": ["file"],
            "additionalProperties": false,
        })
    }
}

impl Read for TableFile {
    type Value = TableSource;

    fn read(&self, entry: Entry<'_>, _: &Names) -> Result<TableSource, Error> {
        const FORM: &str =
            "a file, or { file = \"…\", columns = [argument, value], sheet = \"…\" } with names or positions from 1";
        let Some(fields) = entry.fields() else {
            return Ok(TableSource { file: entry.text(), selection: Selection::default() });
        };
        let mut file = None;
        let mut selection = Selection::default();
        for (name, field) in fields {
            match (name, field.list().as_deref()) {
                ("file", None) => file = Some(field.text()),
                ("columns", Some([_, _])) => selection.columns = Some(ColumnPair.read(field, &Names::default())?),
                ("sheet", None) => selection.sheet = Some(field.text()),
                _ => return Err(entry.wrong(FORM)),
            }
        }
        Ok(TableSource { file: file.ok_or_else(|| entry.wrong(FORM))?, selection })
    }
}

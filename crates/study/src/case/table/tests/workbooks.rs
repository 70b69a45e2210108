//! Workbooks, written here with the least that each format needs.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::super::{Column, Readings, Selection, extension};

fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet has a name, and cells as in `A1=Time B1=0.5`.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |entry: &str| match entry.split_once('=').unwrap() {
        (place, number) if number.parse::<f64>().is_ok() => format!("<c r='{place}'><v>{number}</v></c>"),
        (place, text) => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let mut parts = Vec::new();
    let mut list = String::new();
    let mut links = String::new();
    for (id, (name, cells)) in (1..).zip(sheets) {
        let cells: String = cells.split(' ').map(cell).collect();
        parts.push((
            format!("xl/worksheets/sheet{id}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        ));
        list += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        links += &format!("<Relationship Id='r{id}' Type='{RELATION}/worksheet' Target='worksheets/sheet{id}.xml'/>");
    }
    let root = format!("<Relationship Id='r' Type='{RELATION}/officeDocument' Target='xl/workbook.xml'/>");
    parts.push(("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")));
    parts.push((
        "xl/workbook.xml".to_owned(),
        format!("<workbook xmlns:r='{RELATION}'><sheets>{list}</sheets></workbook>"),
    ));
    parts.push(("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{links}</Relationships>")));
    zipped(&parts)
}

fn ods(rows: &str) -> Vec<u8> {
    let content =
        format!("<office:spreadsheet><table:table table:name='Data'>{rows}</table:table></office:spreadsheet>");
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ];
    zipped(&parts.map(|(name, content)| (name.to_owned(), content.to_owned())))
}

fn read(bytes: &[u8], sheet: Option<&str>) -> Result<Readings, String> {
    Readings::read(bytes, &Selection { columns: None, sheet: sheet.map(str::to_owned) })
}

const FIRST: &str = "B3=Time C3=Force B4=s C4=kN B5=0 C5=500 B6=1 C6=1.125";
const SECOND: &str = "A1=t B1=w A2=0 B2=7 A3=1 B3=8";

#[test]
fn a_sheet_keeps_its_numbers_and_their_places() {
    let book = xlsx(&[("Notes", "A1=Steel A2=50"), ("Beam 3", FIRST)]);
    let readings = read(&book, None).unwrap();
    assert_eq!(readings.value.values, [500.0, 1.125]);
    assert_eq!(readings.warnings, [""; 0]);
    assert_eq!(readings.value.label(), "column 3 \"Force (kN)\"");
    assert!(readings.account().ends_with("rows 5 to 6 of the sheet \"Beam 3\""));
    assert_eq!(extension(&book), "xlsx");
}

#[test]
fn one_of_several_sheets_must_be_chosen() {
    let book = xlsx(&[("Beam 3", FIRST), ("Beam 4", SECOND)]);
    assert!(read(&book, None).unwrap_err().contains("several sheets have numbers: \"Beam 3\", \"Beam 4\""));
    assert!(read(&book, Some("Beam 5")).unwrap_err().contains("no sheet is named"));
    for sheet in ["Beam 4", "beam 4", "2"] {
        assert_eq!(read(&book, Some(sheet)).unwrap().value.values, [7.0, 8.0]);
    }
    let columns = Some(["Time", "Force"].map(|name| Column::Named(name.to_owned())));
    assert_eq!(Readings::read(&book, &Selection { columns, sheet: None }).unwrap().lines, [5, 6]);
    assert!(read(b"0,0\n1,1\n", Some("1")).unwrap_err().contains("no workbook"));
}

#[test]
fn an_ods_file_has_times_and_repeated_cells() {
    let row = |time: &str| {
        format!(
            "<table:table-row><table:table-cell office:value-type='time' office:time-value='{time}'/>\
             <table:table-cell office:value-type='float' office:value='2.5'/>\
             <table:table-cell table:number-columns-repeated='16000'/></table:table-row>"
        )
    };
    let padding = "<table:table-row table:number-rows-repeated='1048000'><table:table-cell/></table:table-row>";
    let book = ods(&[&row("PT10H59M59S"), &row("PT11H00M01.5S"), padding].concat());
    assert_eq!(read(&book, None).unwrap().argument.values, [0.0, 2.5]);
    assert_eq!(extension(&book), "ods");
}

#[test]
fn the_limit_applies_to_what_a_workbook_unpacks_to() {
    let long_part = zipped(&[("xl/sharedStrings.xml".to_owned(), " ".repeat(50_000_001))]);
    let repeated = ods("<table:table-row table:number-rows-repeated='90000'>\
        <table:table-cell table:number-columns-repeated='1000' office:value-type='float' office:value='1'/></table:table-row>");
    for book in [long_part, repeated] {
        assert!(book.len() < 1_000_000);
        assert!(read(&book, None).unwrap_err().contains("unpacks to more than the limit of 50 MB"));
    }
    let far_apart = xlsx(&[("Data", &format!("{SECOND} XFD1048576=end"))]);
    assert_eq!(read(&far_apart, None).unwrap().value.values, [7.0, 8.0]);
}

#[test]
fn a_damaged_workbook_is_refused() {
    let book = xlsx(&[("Data", FIRST)]);
    for bytes in [&book[..book.len() / 2], b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 and no more"] {
        assert!(read(bytes, None).unwrap_err().contains("cannot be read as an xlsx, xls or ods workbook"));
    }
}

mod layouts;
mod random;
mod workbooks;

use super::*;

fn read(bytes: &[u8]) -> Result<Table, String> {
    Readings::read(bytes, &Selection::default()).and_then(Table::new)
}

fn read_columns(bytes: &[u8], columns: &[Column; 2]) -> Result<Table, String> {
    Readings::read(bytes, &Selection { columns: Some(columns.clone()), sheet: None }).and_then(Table::new)
}

const EXPORT: &str = "Specimen,\"A 7\"\nSize,10,20,mm\n\nClock,Time,Force,Extension\n,(s),(N),(mm)\n\
    12:00:00,0,0,0\n12:00:01,0.5,41.2,-1.5\n12:00:02,2,77.9,0.3\n\nMaximum,,77.9,0.3\nOperator,lab 2\n";

const FORMS: [&str; 17] = [
    "0,0\n0.5,-1.5\n2,3e-1\n",
    "Run 3, 2026\n\nt,amplitude\n0, 0\n\n0.5, -1.5 # peak\n,,\n2,0.3,\n",
    "sep=;\r\nZeit;Größe\r\n0;0\r\n0,5;-1,5\r\n2;0,3\r\n",
    "t\tw\r0\t0\r0,5\t−1,5\r2\t0,3",
    "% from Octave\n  0.0   0.0\n  5.0D-01  -1.5\n  2   .3\n",
    "\"t\",\"w\"\n\"0\",\"0\"\n\"0,5\",\"-1,5\"\n\"2\",\"0,3\"\n",
    "2026 test run\nt w\n0 0\n0,5 -1,5\n2 0,3\n",
    "\u{feff},t,w\n,0,0\n,+0.5,-1.5\n,2,0.3\n\u{1a}",
    "0;0\n0.5;-1.5\n2;0.3\n// end",
    ",t,w\n0,0.0,0.0\n1,0.5,-1.5\n7,2.0,0.3\n",
    ",0,1\n0,0.0,0.0\n1,0.5,-1.5\n2,2.0,0.3\n",
    "\"t\" \"w\"\n\"1\" 0 0\n\"2\" 0.5 -1.5\n\"3\" 2 0.3\n",
    "t,w,note\n0,0,start\n0.5,-1.5,\n2,0.3,ramp 1 of 2\n",
    "note;t;w\nstart;0;0\n;0,5;-1,5\nend;2;0,3\n",
    "t\tw\ns\tmm\n0\t0\n0.5\t-1.5\n2\t0.3\n\nEnd of data\ntotal\t3\n",
    "0,0\n0.5,-1.5\n0.5,-1.5\n2,0.3\n2,0.3\n",
    "3\n0 0\n0.5 -1.5\n2 0.3\n3 rows\n",
];

#[test]
fn every_way_of_saving_gives_the_same_table() {
    let expected = Ok((vec![0.0, 0.5, 2.0], vec![0.0, -1.5, 0.3]));
    for form in FORMS {
        let wide =
            |mark: &str, bytes: fn(u16) -> [u8; 2]| [mark, form].concat().encode_utf16().flat_map(bytes).collect();
        let mut files: Vec<Vec<u8>> = vec![form.into(), wide("", u16::to_le_bytes), wide("\u{feff}", u16::to_be_bytes)];
        if let (legacy, _, false) = encoding_rs::WINDOWS_1252.encode(form) {
            files.push(legacy.into_owned());
        }
        files.iter().for_each(|bytes| assert_eq!(read(bytes).map(|table| (table.x, table.y)), expected, "{form}"));
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_line() {
    for (text, words) in [
        ("t,w\n0,0,0,0\n0,5,1,5\n", "If its commas mark decimals"),
        ("0.5\t0\n1,5\t0.7\n", "line 2 is ambiguous"),
        ("0;0\n1.00,5;1\n2;2\n", "line 2 is not two"),
        ("0,0\n2,1\n1,2\n", "line 3: column 1 must be increasing"),
        ("0,0\n1,1\n1,2\n1,3\n", "line 4 is the third"),
        ("0,0;0,0\n0,5;O,5\n1,0;2,0\n", "line 2 is not two"),
        ("0,0\n1,1\n2.O,2\n", "line 3 is not two"),
        ("0,0\n1,1\n2,\n", "line 3 has one number"),
        (EXPORT, "column 2 \"Time (s)\", column 3 \"Force (N)\", column 4 \"Extension (mm)\";"),
        ("0,O.1\n1,1\n2,2\n", "line 1 is not two"),
        ("0.O,1\n1,1\n2,2\n", "line 1 is not two"),
        ("0,\n1,1\n2,2\n", "line 1 has one number"),
        ("0,0\n1,nan\n2,2\n", "line 2 is not two finite"),
        ("0 0 0\n1 1 1\n", "more than two columns"),
        ("0,0\n1,1\ntotal,1\n2,2\n", "line 3 is not two numbers"),
        ("t,w\nNA,0\n1,1\n2,2\n", "line 2 is not two numbers"),
        ("0,0\n#N/A,1\n2,2\n", "line 2 is not two numbers"),
        ("t,a,b\n0,0,\n1,,4\n2,1,\n", "more than two columns"),
        ("0\t0\n1,000\t1\n2,500\t2\n", "line 2 is ambiguous: the comma in 1,000"),
        ("t,w\n", "at least two rows"),
    ] {
        let message = read(text.as_bytes()).unwrap_err();
        assert!(message.contains(words), "{text:?}: {message}");
    }
}

#[test]
fn it_is_linear_inside_and_forgives_only_rounding_outside() {
    let table = read(FORMS[0].as_bytes()).unwrap();
    assert_eq!([0.25, 0.5, 2.0 + 1e-15, -1e-16].map(|x| table.at(x)), [-0.75, -1.5, 0.3, 0.0]);
    assert!([2.00001, -0.00001, f64::NAN, f64::INFINITY].iter().all(|&x| table.at(x).is_nan()));
}

#[test]
fn columns_are_chosen_by_name_or_position() {
    let named = |name: &str| Column::Named(name.to_owned());
    for chosen in [[named("Time"), named("extension")], [Column::At(2), named("Extension (mm)")]] {
        let table = read_columns(EXPORT.as_bytes(), &chosen).unwrap();
        assert_eq!((&table.x[..], &table.y[..]), (&[0.0, 0.5, 2.0][..], &[0.0, -1.5, 0.3][..]));
        assert!(
            table.account.contains("from -1.5 to 0.3, against column 2") && table.account.ends_with("lines 6 to 8")
        );
    }
    let saved_by_numpy = read_columns(b"# f t w\n1 0 5\n1 2 7\n", &[named("t"), named("w")]);
    assert_eq!(saved_by_numpy.unwrap().at(1.0), 6.0);
    for (second, words) in [
        (named("Stroke"), "no column is named"),
        (named("Extension (in)"), "no column is named"),
        (Column::At(5), "column 5 has no numbers"),
        (Column::At(2), "both choices"),
    ] {
        assert!(read_columns(EXPORT.as_bytes(), &[named("Time"), second]).unwrap_err().contains(words), "{words}");
    }
}

#[test]
fn a_header_with_the_time_second_is_doubted() {
    assert!(read(b"w,Time (s)\n0,0\n1,2\n").unwrap().warnings[0].contains("columns = [2, 1]"));
    assert_eq!(read(b"t,x\n0,0\n1,2\n").unwrap().warnings, [""; 0]);
}

#[test]
fn two_rows_of_one_time_are_a_step() {
    let table = read(b"0,0\n1,1\n1,3\n2,4\n2,0\n").unwrap();
    assert_eq!([0.5, 1.0, 1.5, 2.0].map(|x| table.at(x)), [0.5, 3.0, 3.5, 0.0]);
    assert_eq!(table.bounds([0.5, 2.0]), [0.0, 4.0]);
}

#[test]
fn fuzz_table_reader() {
    let pieces = [",", ";", "\t", " ", "\n", "\r", "\"", "#", "-", "e", "1e308", "9", ".", "\0", "é", "inf", ""];
    crate::text::fuzz::run(&FORMS, &pieces, |bytes| {
        let Ok(table) = read(bytes) else { return false };
        assert!(table.x.is_sorted() && table.y.iter().all(|y| y.is_finite()));
        assert!(table.at(table.x[table.x.len() - 1]).is_finite() || table.x[0] < -1e300);
        true
    });
}

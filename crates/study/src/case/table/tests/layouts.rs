//! One file of each kind that machines, spreadsheets and people write.

use super::super::{Column, Readings, Selection, Table};

/// Columns are given as `"Time|3"`, by name or by position. Nothing leaves the choice to the reader.
fn read(text: &str, columns: &str) -> Result<Readings, String> {
    let column = |word: &str| word.parse().map_or_else(|_| Column::Named(word.to_owned()), Column::At);
    let columns = columns.split_once('|').map(|(argument, value)| [column(argument), column(value)]);
    Readings::read(text.as_bytes(), &Selection { columns, sheet: None })
}

#[test]
fn each_layout_gives_the_same_numbers_and_no_warning() {
    for (text, columns) in [
        ("Ramp of 0.2 mm in 1 s\nt\tAxial Force\tw\te\n0\t0\t0\t0\n0.5\t4\t-1.5\t7\n2\t5\t0.3\t8\n", "t|w"),
        ("t\tF\tw\te\n0\t\t0\t0\n0.5\t4\t-1.5\t7\n2\t\t0.3\t8\n", "t|w"),
        ("t\t\tLong name\tw\n0\t\t0\t\t0\n0.5\t\t4\t\t-1.5\n2\t\t5\t\t0.3\n", "t|w"),
        (
            "t    Axial Force  w     e\n0    0            0     0\n0.5  4            -1.5  7\n2    5            0.3   8\n",
            "t|w",
        ),
        ("  t Axial Force     w\n  0           0     0\n0.5           4  -1.5\n  2           5   0.3\n", "t|w"),
        ("t    F    w     e\n0    0    0     0\n0.5       -1.5  7\n2    5    0.3   8\n", "t|w"),
        ("Scan # t w\n1 0 0\n2 0.5 -1.5\n3 2 0.3\n", "t|w"),
        ("t [s] F [N] w [mm] # second try\n0 1 0\n0.5 2 -1.5\n2 3 0.3\n", "t|w"),
        ("#,t,w,id\n1,0,0,\"#1, left\"\n2,0.5,-1.5,#2\n3,2,0.3,\n", "t|w"),
        ("#\tt\tw\te\n0\t0\t1\n0.5\t-1.5\t2\n2\t0.3\t3\n", "t|w"),
        ("id,t,w\n\"No. #1\",0,0\nbeam #1,0.5,-1.5\n#N/A,2,0.3\n", "t|w"),
        ("t（s）,w（mm）,note\n0,0,\"two\nlines\"\n0.5,-1.5,\n2,0.3,\n", "t|w"),
        ("t;w;F\nSek;Millimeter;Newton\n0;0;0\n0,5;-1,5;1\n2;0,3;2\n", "t|w"),
        ("e,t,w\n%,s,mm\n0,0,0\n1,0.5,-1.5\n2,2,0.3\n", "t|w"),
        ("\"t\n(s)\",F,\"w\n(mm)\"\n0,0,0\n0.5,1,-1.5\n2,2,0.3\n", "t|w"),
        ("Log\t\tAt:\t3\ts\nt\tw\ns\tmm\n0\t0\n0.5\t-1.5\n\nLog\t\tAt:\t9\ts\nPoints:\t1\nt\tw\ns\tmm\n2\t0.3\n", ""),
        ("t w\n0 0\nt w\n0.5 -1.5\nt w\n2 0.3\n", ""),
        ("No,Peak\n1,7\n2,8\n3,7\n4,9\n5,8\n\nF,t,w\n0,0,0\n1,0.5,-1.5\n2,2,0.3\n", "t|w"),
        ("Peak,At\n7,0.2\n\nt,w\n0,0\n0.5,-1.5\n2,0.3\n", ""),
        ("A,,B,\nt,w,t,w\n0,0,0,0\n0.5,-1.5,1,1\n2,0.3,2,2\n,,3,3\n,,4,4\n,,5,5\n,,6,6\n", "1|2"),
        ("t,w,t,w\n0,0,0,0\n1,1,0.5,-1.5\n2,2,2,0.3\n3,3\n4,4,--,--\n", "3|4"),
        ("t,A,B\n0,0,0\n0.5,-1.5,1\n2,0.3,2\n3,,3\n4,NaN,4\n", "t|A"),
        ("Time,w\n09:59:59.0,0\n09:59:59.5,-1.5\n10:00:01.0,0.3\n", ""),
        ("2024-02-29T23:59:59Z,0\n2024-02-29 23:59:59.5,-1.5\n2024-03-01T01:00:01+01:00,0.3\n", ""),
        ("31.12.2023 23:59:59;0\n31.12.2023 23:59:59,5;-1,5\n01.01.2024 00:00:01;0,3\n", ""),
        ("1/31/2024 11:59:59 PM,0\n1/31/2024 11:59:59.5 PM,-1.5\n2/1/2024 12:00:01 AM,0.3\n", ""),
        ("Date Time w\n05-Jan-2024 23:59:59 0\n05-Jan-2024 23:59:59.5 -1.5\n06-Jan-2024 00:00:01 0.3\n", "Time|w"),
        ("t\t\tw\te\n0.000000000\t0\t0\n0.500000000\t-1.5\t7\n2.000000000\t0.3\t8\n", "t|w"),
        ("# t (s),w (mm)\n0,0\n# t (s),w (mm)\n0.5,-1.5\n# t,w\n# paused, briefly\n2,0.3\n", ""),
        ("24-01-29 23:59:59,0\n24-01-29 23:59:59.5,-1.5\n24-01-30 00:00:01,0.3\n", ""),
        ("t,w\n31 Jan 2024 23:59:59,0\n31 Jan 2024 23:59:59.5,-1.5\n1 February 2024 00:00:01,0.3\n", "t|w"),
        ("t;w\nJan 31, 2024 23:59:59;0\nJan 31, 2024 23:59:59.5;-1.5\nFeb 1, 2024 00:00:01;0.3\n", ""),
        ("10:00:00:000,0\n10:00:00:500,-1.5\n10:00:02:000,0.3\n", ""),
        ("2024-01-31 23:59:59 0\n2024-01-31 23:59:59.5 -1.5\n2024-02-01 00:00:01 0.3\n", ""),
        ("Date,Elapsed,w\n2024-01-30,00:00:00,0\n2024-01-31,00:00:00.5,-1.5\n2024-01-31,00:00:02,0.3\n", "2|3"),
        ("Date,t,w\n2024-01-30,23:59:59,0\n2024-01-30,23:59:59.5,-1.5\n2024-01-31,24:00:01,0.3\n", "2|3"),
        ("# columns: t w F\n0 0 1\n0.5 -1.5 2\n2 0.3 3\n", "t|w"),
        ("Time,101,102\n0,7,0\n0.5,8,-1.5\n2,9,0.3\n", "Time|3"),
        (",t,w,Remark\n0,0,0\n1,0.5,-1.5\n2,2,0.3\n", "t|w"),
        ("t\t\tw\tRemark\n0\t7\t0\n0.5\t8\t-1.5\n2\t9\t0.3\n", "t|w"),
        ("t: F w\n0 1 0\n0.5 2 -1.5\n2 3 0.3\n", "t:|w"),
        ("59:59.0,0\n59:59.5,-1.5\n60:01.0,0.3\n", ""),
    ] {
        let readings = read(text, columns).unwrap_or_else(|fault| panic!("{text}{fault}"));
        assert_eq!(readings.argument.values, [0.0, 0.5, 2.0], "{text}");
        assert_eq!(readings.value.values, [0.0, -1.5, 0.3], "{text}");
        assert_eq!(readings.warnings, [""; 0], "{text}");
    }
}

#[test]
fn marks_between_thousands_are_read_or_warned_of() {
    for (text, values, warning) in [
        ("0,500.0\n1,\"1,000.5\"\n2,\"2,000\"\n", [500.0, 1000.5, 2000.0], None),
        ("0;500\n1;1.000,5\n2;2.000\n", [500.0, 1000.5, 2000.0], None),
        ("0\t500\n1\t1 000,5\n2\t2\u{202f}000\n", [500.0, 1000.5, 2000.0], None),
        ("0;500\n1;1'000.5\n2;1'002'000\n", [500.0, 1000.5, 1_002_000.0], None),
        ("0;0.500\n1;1.000\n2;1.500\n", [0.5, 1.0, 1.5], None),
        ("0,0\n0.5,1.125\n2,2\n", [0.0, 1.125, 2.0], None),
        (
            "0;500\n1;1.000\n2;1.500\n",
            [500.0, 1.0, 1.5],
            Some("line 2: 1.000 is read as 1, but its point may mark thousands"),
        ),
        ("0;500\n0,5;1.000\n2;1.500\n", [500.0, 1000.0, 1500.0], Some("line 2: 1.000 is read as 1000, since other")),
    ] {
        let readings = read(text, "").unwrap();
        assert_eq!(readings.value.values, values, "{text}");
        assert_eq!(readings.warnings.len(), usize::from(warning.is_some()), "{text}");
        assert!(warning.is_none_or(|words| readings.warnings[0].contains(words)), "{:?}", readings.warnings);
    }
}

#[test]
fn one_value_on_each_line_is_numbered_from_zero() {
    for (text, warnings) in [
        ("0\n0.75\n0.25\n1\n", 0),
        ("0;\n0.75;\n0.25;\n1;\n", 0),
        ("Block 7\n\nload\n0\n0.75 # peak\n0.25\n1\n", 0),
        ("0\n0,75\n0,25\n1\n0,5\n", 1),
    ] {
        let readings = read(text, "").unwrap();
        assert_eq!(readings.argument.values[..4], [0.0, 1.0, 2.0, 3.0]);
        assert_eq!(readings.value.values[..4], [0.0, 0.75, 0.25, 1.0]);
        assert_eq!(readings.warnings.len(), warnings, "{text}");
    }
}

#[test]
fn what_has_two_readings_is_refused_with_its_cure() {
    for (text, columns, words) in [
        ("t,w\n0,500\n1,1,000\n", "t|w", "thousands marks are a likely cause"),
        ("t,w,\n0,1,500,\n1,2,000,\n", "1|2", "thousands marks are a likely cause"),
        ("0,500\n1,1,000\n2,700\n", "1|2", "thousands marks are a likely cause"),
        ("t w\n0 500\n1 1 000\n2 700\n", "1|2", "spaces between thousands"),
        ("t F w\n0 0 0\n0.5 -1.5\n2 5 0.3\n", "1|2", "fill empty cells"),
        ("t Axial Force w e\n0 0 0 0\n1 1 1 1\n", "t|w", "choose the columns by position"),
        ("Time,F,w\n0:00:00,0,0\n0:00:01,1,1\n", "", "column 1 \"Time\""),
        ("When,F,w\nMon 10:00,0,0\nMon 11:00,1,1\n", "", "column 1 \"When\""),
        ("01/02/2024,0\n01/03/2024,1\n", "", "write them as 2024-01-31"),
        ("t,w\n0,0\n1,1\nPaused\n2,2\n", "", "line 4 is not two numbers; a note"),
        ("#DIV/0!\n1\n0.5\n", "", "line 1 is not a number"),
        ("t,w\n0,\n1,\n", "", "line 2 has one number"),
        ("t,F,w,note\nabout 0,0,0,start\n1,1,1,\n2,2,2,\n", "t|w", "line 2 is not two numbers"),
        ("w,Time\n0,10:00:00\n1,10:00:01\n", "", "columns = [2, 1]"),
        ("0\n1\n0.5O\n", "", "line 3 is not a number"),
        ("0\n1\n0.5\n", "1|2", "leave out `columns`"),
        (
            "Time,w\n0,0\n0.5,1\n0.499,2\n1,3\n",
            "",
            "line 4: column 1 \"Time\" must be increasing, but 0.499 follows 0.5; it slips",
        ),
        ("t,w\n0,0\n1,1\nt,w\n0,2\n1,0\n", "", "it starts again there"),
        ("\tt\tw\te\n0\t0\t0\n1\t1\t2\n", "t|w", "choose the columns by position"),
        ("t,,w,e\n0,0,0\n1,1,2\n", "t|w", "choose the columns by position"),
        ("t,w,note\n0,0,\n1,1,500.0,\n", "t|w", "thousands marks are a likely cause"),
        ("t,w,\n0,0\n1,1,500.0\n", "t|w", "thousands marks are a likely cause"),
        ("# t,w\n0,1,500.0\n1,2,000.0\n", "1|2", "thousands marks are a likely cause"),
        ("# t w F\n0 0 0\n1 1 5\n# t F w\n2 6 2\n", "t|w", "line 4 names the columns otherwise than line 1"),
        ("# t,F (N)\n0,0\n1,500\n# t,F (kN)\n2,1\n", "", "line 4 names the columns otherwise"),
        ("Date,F,w\nJan 29 2024,0,0\nJan 30 2024,1,1\n", "", "column 1 \"Date\""),
        ("0,0\n1,0\n0,2\n", "", "write decimal points"),
        ("F,w\n0,0\n5,1\n4,2\n", "", "give columns = [2, 1]"),
    ] {
        let message = read(text, columns).and_then(Table::new).unwrap_err();
        assert!(message.contains(words), "{text}{message}");
    }
}

#[test]
fn what_is_passed_over_or_assumed_is_said() {
    for (text, words) in [
        ("t,w\ns,mm\n0,0\n1,1\n2,2\nt,w\ns,in\n3,3\n4,4\n", "lines 8 to 9 are another table"),
        ("t,w\n0,0\n1,1\nt,w\n0,2\n1,0\n", "starts again on line 5"),
        ("t,w\n0,0\n1,1\n,0.5\n", "line 4 is passed over"),
        (",0\n1,1\n2,2\n", "line 1 is taken for a header"),
        ("# t w\n0 0\n1 1\n# t F\n2 6\n", "line 4 names the columns otherwise"),
        ("0.1\n0.9\n0.2\n1.0 overload\n", "line 4 is passed over"),
        ("0.1 start\n0.9\n0.2\n1.0\n", "line 1 is passed over"),
        ("0 0\n0.5 1\n1 2\n1.5 OVER\n", "line 4 is passed over"),
        ("Date,t,w\n2024-01-30,01:00:00,0\n2024-01-31,02:00:00,1\n", "is read as the time of day"),
        ("12:30,0\n12:45,1\n", "hours and minutes"),
        ("23:59:59,0\n00:00:01,1\n", "midnight"),
    ] {
        let warnings = read(text, "").unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{text}{warnings:?}");
    }
}

#[test]
fn units_are_kept_as_they_are_written() {
    for (header, unit) in [
        ("t,Force (kN)", Some("kN")),
        ("t,Force [ kN ]", Some("kN")),
        ("t,Force/kN", Some("kN")),
        ("t,Force in kN", Some("kN")),
        ("t,load_mean_kN", Some("kN")),
        ("t,Force (cell 2) (kN)", Some("kN")),
        ("t,Force\nSec,kN", Some("kN")),
        ("t,Force\n(s),(kN)", Some("kN")),
        ("t,K (MPa m^(1/2))", Some("MPa m^(1/2)")),
        ("t (s),Force (kN)\n---,---", Some("kN")),
        ("t (s),Force (kN)\nTimer,Load cell", Some("kN")),
        ("t,Force (kN).1", Some("kN")),
        ("t,Force [kN] Ch1", Some("kN")),
        ("t,Load_KN", Some("KN")),
        ("t,Kraft/daN", Some("daN")),
        ("t,Force (left) cell", None),
        ("t,Area (mm)^2", None),
        ("t,Load (kN) x 0.001", None),
        ("t,Load (kN) x10", None),
        ("Gauge (mm),Capacity (kN)\nCMOD,Load", None),
        ("t,load_min", None),
        ("t,da/dN", None),
    ] {
        let readings = read(&format!("{header}\n1,0\n0,1\n"), "").unwrap();
        assert_eq!(readings.value.unit.as_deref(), unit, "{header}");
    }
}

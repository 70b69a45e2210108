//! A function of one variable, from two columns of numbers however they were saved.

use crate::text::{decode, excerpt};

/// A value this share of the range outside it is rounding.
const ROUNDING: f64 = 1e-9;

/// A piecewise linear function.
#[derive(Debug, PartialEq)]
pub(crate) struct Table {
    x: Vec<f64>,
    y: Vec<f64>,
}

/// The rows that one delimiter gives.
struct Reading {
    /// The line and the two numbers of each row.
    rows: Vec<(usize, [f64; 2])>,
    /// The first line that is neither a row, nor above the rows as a title or header.
    fault: Option<(usize, String)>,
}

impl Table {
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = decode(bytes);
        let readings = [',', ';', '\t', ' ', '|'].map(|delimiter| read(&text, delimiter));
        // The right delimiter finds the most rows or, failing that, the earliest line that looks like one.
        let merit = |reading: &Reading| {
            let first = reading.rows.first().map(|row| row.0).or(reading.fault.as_ref().map(|fault| fault.0));
            (reading.rows.len(), std::cmp::Reverse(first.unwrap_or(usize::MAX)))
        };
        let Reading { rows, fault } = readings.into_iter().rev().max_by_key(merit).ok_or("no delimiter fits")?;
        if let Some((line, problem)) = fault {
            return Err(format!("line {line} {problem}"));
        } else if rows.len() < 2 {
            return Err(format!("it needs at least two rows of two numbers, and has {}", rows.len()));
        }
        if let Some([(_, [before, _]), (line, [x, _])]) = rows.array_windows().find(|[a, b]| b.1[0] <= a.1[0]) {
            return Err(format!("line {line}: the first column must be increasing, but {x} follows {before}"));
        }
        let (x, y) = rows.iter().map(|(_, [x, y])| (x, y)).unzip();
        Ok(Self { x, y })
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.x[0], self.x[self.x.len() - 1]]
    }

    /// The value at `x`, which is not a number outside the range.
    pub(crate) fn at(&self, x: f64) -> f64 {
        let [first, last] = self.range();
        let inside = x.clamp(first, last);
        if (x - inside).abs() > ROUNDING * (last - first) {
            return f64::NAN;
        }
        let right = self.x.partition_point(|&knot| knot <= inside).clamp(1, self.x.len() - 1);
        let along = (inside - self.x[right - 1]) / (self.x[right] - self.x[right - 1]);
        if along == 1.0 { self.y[right] } else { self.y[right - 1] + along * (self.y[right] - self.y[right - 1]) }
    }
}

fn read(text: &str, delimiter: char) -> Reading {
    let mut reading = Reading { rows: Vec::new(), fault: None };
    let (mut marks, mut commas) = ([false; 2], Vec::new());
    for (line, content) in (1..).zip(text.lines()) {
        let fields = fields(content, delimiter);
        let numbers: Vec<Option<f64>> = fields.iter().map(|field| number(field)).collect();
        let all_numbers = numbers.iter().all(Option::is_some);
        marks = [0, 1].map(|i| marks[i] || (all_numbers && fields.iter().any(|field| field.contains(['.', ','][i]))));
        let problem = match numbers[..] {
            [] => continue,
            [Some(_), Some(_)] if marks == [true; 2] => {
                "is ambiguous: the table has both decimal points and decimal commas; use one, and no thousands separators"
            }
            [Some(x), Some(y)] if x.is_finite() && y.is_finite() => {
                reading.rows.push((line, [x, y]));
                commas.extend(fields.iter().filter(|field| field.contains(',')).map(|field| (line, *field)));
                continue;
            }
            [_, _, _, ..] if all_numbers && delimiter == ',' => {
                "is ambiguous: it has more than two columns, or decimal commas; with those, separate by semicolons"
            }
            [Some(_), second, _, ..] if second.is_some() || delimiter != ' ' => "has more than two columns",
            [Some(_), _] => "is not two finite numbers",
            // A mistyped first row must not pass for a header.
            [None, Some(_)] if delimiter != ' ' || fields[0].contains(char::is_numeric) => {
                "is not two numbers; a note must start with #"
            }
            [Some(_)] if content.contains(delimiter) && delimiter != ' ' => "has one number, not two",
            // Whatever came before a header was a title.
            [None, None] if reading.rows.is_empty() => {
                reading.fault = None;
                continue;
            }
            _ if reading.rows.is_empty() => continue,
            _ => "is not two numbers; a note must start with #",
        };
        reading.fault.get_or_insert_with(|| (line, format!("{problem}: {:?}", excerpt(content.trim()))));
    }
    if let Some((line, field)) =
        commas.first().filter(|_| delimiter != ';' && commas.iter().all(|(_, field)| may_be_thousands(field)))
    {
        let problem = format!(
            "is ambiguous: the comma in {field} may mark decimals or thousands; write it with a point, or none"
        );
        reading.fault.get_or_insert((*line, problem));
    }
    reading
}

fn may_be_thousands(field: &str) -> bool {
    let (whole, rest) = field.trim_start_matches(['+', '-', '−']).split_once(',').unwrap_or_default();
    (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
}

/// The fields of a line, without its comment, its quotes, or empty fields at either end.
fn fields(line: &str, delimiter: char) -> Vec<&str> {
    let end = ["#", "//"].iter().filter_map(|mark| line.find(mark)).min().unwrap_or(line.len());
    let is_failed_formula =
        ["#N/A", "#DIV/", "#NAME?", "#NUM!", "#REF!", "#VALUE!"].iter().any(|error| line[end..].starts_with(error));
    let line = match line.trim_start().starts_with(['%', '!']) {
        true => "",
        false if is_failed_formula => line,
        false => &line[..end],
    };
    let mut quoted = false;
    let splits = |c: char| {
        quoted ^= c == '"';
        !quoted && (c == delimiter || (delimiter == ' ' && c.is_whitespace()))
    };
    let mut fields: Vec<&str> = line.split(splits).map(|field| field.trim().trim_matches(['"', '\'']).trim()).collect();
    fields.retain(|field| delimiter != ' ' || !field.is_empty());
    let blank = fields.iter().take_while(|field| field.is_empty()).count();
    fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(blank, |last| last + 1));
    fields.split_off(blank)
}

fn number(field: &str) -> Option<f64> {
    let plain = field.replace(['−', '–'], "-").replace(',', ".").replace(['d', 'D'], "e");
    if field.ends_with(',') { None } else { plain.parse().ok() }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMS: [&str; 9] = [
        "0,0\n0.5,-1.5\n2,3e-1\n",
        "Run 3, 2026\n\nt,amplitude\n0, 0\n\n0.5, -1.5 # peak\n,,\n2,0.3,\n",
        "sep=;\r\nZeit;Größe\r\n0;0\r\n0,5;-1,5\r\n2;0,3\r\n",
        "t\tw\r0\t0\r0,5\t−1,5\r2\t0,3",
        "% from Octave\n  0.0   0.0\n  5.0D-01  -1.5\n  2   .3\n",
        "\"t\",\"w\"\n\"0\",\"0\"\n\"0,5\",\"-1,5\"\n\"2\",\"0,3\"\n",
        "2026 test run\nt w\n0 0\n0,5 -1,5\n2 0,3\n",
        "\u{feff},t,w\n,0,0\n,+0.5,-1.5\n,2,0.3\n\u{1a}",
        "0;0\n0.5;-1.5\n2;0.3\n// end",
    ];

    #[test]
    fn every_way_of_saving_gives_the_same_table() {
        let expected = Ok(Table { x: vec![0.0, 0.5, 2.0], y: vec![0.0, -1.5, 0.3] });
        for form in FORMS {
            let wide =
                |mark: &str, bytes: fn(u16) -> [u8; 2]| [mark, form].concat().encode_utf16().flat_map(bytes).collect();
            let mut files: Vec<Vec<u8>> =
                vec![form.into(), wide("", u16::to_le_bytes), wide("\u{feff}", u16::to_be_bytes)];
            if let (legacy, _, false) = encoding_rs::WINDOWS_1252.encode(form) {
                files.push(legacy.into_owned());
            }
            files.iter().for_each(|bytes| assert_eq!(Table::parse(bytes), expected, "{form}"));
        }
    }

    #[test]
    fn what_is_ambiguous_or_wrong_is_refused_with_its_line() {
        for (text, words) in [
            ("t,w\n0,0,0,0\n0,5,1,5\n", "line 2 is ambiguous"),
            ("0\t0.5\n1,000\t0.7\n", "line 2 is ambiguous"),
            ("0;0\n1.000,5;1\n2;2\n", "line 2 is not two"),
            ("0,0\n1,1\n1,2\n", "line 3: the first column must be increasing"),
            ("0,O.1\n1,1\n2,2\n", "line 1 is not two"),
            ("0.O,1\n1,1\n2,2\n", "line 1 is not two"),
            ("0,\n1,1\n2,2\n", "line 1 has one number"),
            ("0,0\n1,nan\n2,2\n", "line 2 is not two finite"),
            ("0 0 0\n1 1 1\n", "line 1 has more than two columns"),
            ("0,0\n1,1\ntotal,1\n", "line 3 is not two numbers"),
            ("t,w\nNA,0\n1,1\n2,2\n", "line 2 is not two numbers"),
            ("0,0\n#N/A,1\n2,2\n", "line 2 is not two numbers"),
            ("0,0,start\n1,1,end\n", "line 1 has more than two columns"),
            ("t,a,b\n0,0,\n1,,4\n2,1,\n", "line 3 has more than two columns"),
            ("0\t0\n1,000\t1\n2,500\t2\n", "line 2 is ambiguous: the comma in 1,000"),
            ("t,w\n", "at least two rows"),
        ] {
            let message = Table::parse(text.as_bytes()).unwrap_err();
            assert!(message.contains(words), "{text:?}: {message}");
        }
    }

    #[test]
    fn it_is_linear_inside_and_forgives_only_rounding_outside() {
        let table = Table::parse(FORMS[0].as_bytes()).unwrap();
        assert_eq!([0.25, 0.5, 2.0 + 1e-15, -1e-16].map(|x| table.at(x)), [-0.75, -1.5, 0.3, 0.0]);
        assert!([2.00001, -0.00001, f64::NAN, f64::INFINITY].iter().all(|&x| table.at(x).is_nan()));
    }

    #[test]
    fn fuzz_table_reader() {
        let pieces = [",", ";", "\t", " ", "\n", "\r", "\"", "#", "-", "e", "1e308", "9", ".", "\0", "é", "inf", ""];
        crate::text::fuzz::run(&FORMS, &pieces, |bytes| {
            let Ok(table) = Table::parse(bytes) else { return false };
            assert!(table.x.is_sorted_by(|a, b| a < b) && table.y.iter().all(|y| y.is_finite()));
            assert!(table.at(table.x[table.x.len() - 1]).is_finite() || table.x[0] < -1e300);
            true
        });
    }
}

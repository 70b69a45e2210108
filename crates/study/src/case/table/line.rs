//! One line of a table, cut into fields.

use crate::text::excerpt;

pub(super) struct Line<'a> {
    /// From 1.
    pub(super) number: usize,
    text: &'a str,
    /// Without quotes, and with no empty ones at the end. Each has its value if it is a number.
    fields: Vec<(&'a str, Option<f64>)>,
}

impl<'a> Line<'a> {
    /// `None` for a line that is empty but for its comment.
    pub(super) fn new(number: usize, text: &'a str, delimiter: char) -> Option<Self> {
        let mut quoted = false;
        let splits = |c: char| {
            quoted ^= c == '"';
            !quoted && (c == delimiter || (delimiter == ' ' && c.is_whitespace()))
        };
        let bare = without_comment(text).split(splits).map(|field| field.trim().trim_matches(['"', '\'']).trim());
        let mut fields: Vec<_> =
            bare.filter(|field| delimiter != ' ' || !field.is_empty()).map(|field| (field, value(field))).collect();
        fields.truncate(fields.iter().rposition(|(field, _)| !field.is_empty())? + 1);
        Some(Self { number, text, fields })
    }

    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn field(&self, column: usize) -> &'a str {
        self.fields.get(column).map_or("", |(field, _)| field)
    }

    pub(super) fn value(&self, column: usize) -> Option<f64> {
        self.fields.get(column)?.1
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &'a str> + Clone + '_ {
        self.fields.iter().map(|(field, _)| *field)
    }

    /// The columns that have numbers.
    pub(super) fn numeric(&self) -> Vec<usize> {
        (0..self.width()).filter(|&column| self.value(column).is_some()).collect()
    }

    /// Whether it has two numbers, and no field that shows it to be cut at the wrong marks, as `5;1` of `0,5;1,5` does.
    pub(super) fn has_pair(&self) -> bool {
        let is_miscut = |field: &str| {
            let (start, rest) = field.split_once([';', '\t', '|', ' ']).unwrap_or_default();
            value(start).is_some() && (!field[start.len()..].starts_with(' ') || value(rest.trim()).is_some())
        };
        self.fields.iter().filter(|(_, value)| value.is_some()).count() >= 2 && !self.fields().any(is_miscut)
    }

    /// Whether it is a row with numbers in these columns, or a mistyped one, and so no title and no footer.
    pub(super) fn may_be_row(&self, columns: &[usize], delimiter: char) -> bool {
        let has_shape = match delimiter {
            ' ' => self.width() > 1 && columns.iter().all(|&column| self.field(column).contains(char::is_numeric)),
            _ => self.text.contains(delimiter),
        };
        has_shape && columns.iter().any(|&column| self.value(column).is_some())
    }

    pub(super) fn fault(&self, problem: &str) -> String {
        format!("line {} {problem}: {:?}", self.number, excerpt(self.text.trim()))
    }
}

fn without_comment(line: &str) -> &str {
    let end = ["#", "//"].iter().filter_map(|mark| line.find(mark)).min().unwrap_or(line.len());
    let is_failed_formula =
        ["#N/A", "#DIV/", "#NAME?", "#NUM!", "#REF!", "#VALUE!"].iter().any(|error| line[end..].starts_with(error));
    match line.trim_start().starts_with(['%', '!']) {
        true => "",
        false if is_failed_formula => line,
        false => &line[..end],
    }
}

fn value(field: &str) -> Option<f64> {
    let respelt = || field.replace(['−', '–'], "-").replace(',', ".").replace(['d', 'D'], "e").parse().ok();
    field.parse().ok().or_else(|| if field.ends_with(',') { None } else { respelt() })
}

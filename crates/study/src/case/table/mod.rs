//! A function of one variable, from two columns of a table however it was saved.

mod layout;
mod line;
#[cfg(test)]
mod tests;

use crate::text::{brief, decode};
pub(crate) use layout::Column;
use layout::Layout;
use line::Line;

/// A value this share of the range outside it is rounding.
const ROUNDING: f64 = 1e-9;

/// A piecewise linear function. Two rows of one `x` are a step, where the later one holds.
#[derive(Debug)]
pub(crate) struct Table {
    x: Vec<f64>,
    y: Vec<f64>,
    /// Which columns and lines were read, and their ranges.
    pub(crate) account: String,
    /// Why the file may have been meant otherwise.
    pub(crate) doubt: Option<String>,
}

impl Table {
    /// Reads the `chosen` columns, or else the only two that have data.
    pub(crate) fn parse(bytes: &[u8], chosen: Option<&[Column; 2]>) -> Result<Self, String> {
        let text = decode(bytes);
        let layout = Layout::new(&text)?;
        let columns = chosen.map_or_else(|| layout.only_pair(), |chosen| layout.find(chosen))?;
        let (mut x, mut y) = (Vec::new(), Vec::new());
        for (line, [a, b]) in layout.rows().iter().zip(numbers(&layout, columns)?) {
            match (&x[..], y.last()) {
                (&[.., last], Some(&value)) if last == a && value == b => continue,
                (&[.., last], _) if a < last => {
                    let [first, second] = columns.map(|column| column + 1);
                    return Err(format!(
                        "line {}: the first column must be increasing, but {a} follows {last}; \
                         if the other is the argument, give columns = [{second}, {first}]",
                        line.number
                    ));
                }
                (&[.., before, _], _) if a == before => {
                    return Err(line.fault(&format!("is the third with {a} in its first column, and a step has two")));
                }
                _ => {}
            }
            x.push(a);
            y.push(b);
        }
        if x.first() == x.last() {
            return Err("it needs at least two rows that differ in the first column".to_owned());
        }
        let doubt = chosen.map_or_else(|| layout.doubt(columns), |_| None);
        let mut table = Self { x, y, account: String::new(), doubt };
        table.account = table.describe(&layout, columns);
        Ok(table)
    }

    fn describe(&self, layout: &Layout<'_>, columns: [usize; 2]) -> String {
        let span = |[low, high]: [f64; 2]| format!("from {} to {}", brief(low, 6), brief(high, 6));
        let ([argument, value], rows) = (columns.map(|column| layout.label(column)), layout.rows());
        let steps = match self.x.array_windows().filter(|[a, b]| a == b).count() {
            0 => String::new(),
            1 => ", with a step".to_owned(),
            count => format!(", with {count} steps"),
        };
        let (values, lines) = (span(self.bounds(self.range())), [rows[0].number, rows[rows.len() - 1].number]);
        format!(
            "{value}, {values}, against {argument}, {}; lines {} to {}{steps}",
            span(self.range()),
            lines[0],
            lines[1]
        )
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
        if inside == last { self.y[right] } else { self.y[right - 1] + along * (self.y[right] - self.y[right - 1]) }
    }

    /// The least and the greatest value from one `x` to another.
    pub(crate) fn bounds(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        let [first, last] = [self.x.partition_point(|&x| x < from), self.x.partition_point(|&x| x <= to)];
        let values = self.y[first..last.max(first)].iter().copied().chain([self.at(from), self.at(to)]);
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
    }
}

/// The two numbers of each row, unless their commas can be read in two ways.
fn numbers(layout: &Layout<'_>, columns: [usize; 2]) -> Result<Vec<[f64; 2]>, String> {
    let mut marks = [false; 2];
    let read = |line: &Line<'_>| {
        let pair = match columns.map(|column| line.value(column)) {
            [Some(x), Some(y)] if x.is_finite() && y.is_finite() => [x, y],
            [Some(_), None] if line.field(columns[1]).is_empty() => return Err(line.fault("has one number, not two")),
            [Some(_), _] => return Err(line.fault("is not two finite numbers")),
            _ => return Err(line.fault("is not two numbers; a note among the rows must start with #")),
        };
        marks = [0, 1].map(|i| marks[i] || columns.iter().any(|&column| line.field(column).contains(['.', ','][i])));
        match marks {
            [true, true] => Err(line.fault(
                "is ambiguous: the table has both decimal points and decimal commas; use one, and no thousands separators",
            )),
            _ => Ok(pair),
        }
    };
    let pairs = layout.rows().iter().map(read).collect::<Result<_, _>>()?;
    let fields = layout.rows().iter().flat_map(|line| columns.map(|column| (line.number, line.field(column))));
    let mut commas = fields.filter(|(_, field)| field.contains(','));
    match commas.clone().next() {
        Some((line, field)) if layout.delimiter != ';' && commas.all(|(_, field)| may_be_thousands(field)) => {
            Err(format!(
                "line {line} is ambiguous: the comma in {field} may mark decimals or thousands; write it with a point, or none"
            ))
        }
        _ => Ok(pairs),
    }
}

fn may_be_thousands(field: &str) -> bool {
    let (whole, rest) = field.trim_start_matches(['+', '-', '−']).split_once(',').unwrap_or_default();
    (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
}

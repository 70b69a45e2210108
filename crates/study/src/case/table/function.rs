//! A piecewise linear function through a table's readings.

use super::Readings;
use super::header::is_argument;
use crate::case::units::Dimension;

/// A value this share of the range outside it is rounding.
const ROUNDING: f64 = 1e-9;

/// A piecewise linear function. Two rows of one `x` are a step, where the later one holds.
#[derive(Debug)]
pub(crate) struct Table {
    pub(super) x: Vec<f64>,
    pub(super) y: Vec<f64>,
    /// Which columns and lines were read, and their ranges.
    pub(crate) account: String,
    /// That of its values, if they were converted to the case's units.
    pub(crate) dimension: Option<Dimension>,
    /// Why the file may have been meant otherwise.
    pub(crate) warnings: Vec<String>,
}

impl Table {
    /// The argument must not fall. A row that is there twice counts once.
    pub(crate) fn new(readings: Readings) -> Result<Self, String> {
        let mut x: Vec<f64> = Vec::new();
        let mut y: Vec<f64> = Vec::new();
        for (index, (&argument, &value)) in readings.argument.values.iter().zip(&readings.value.values).enumerate() {
            match x[..] {
                [.., last] if argument == last && y.last() == Some(&value) => continue,
                [.., last] if argument < last => return Err(fall(&readings, index)),
                [.., before_last, _] if argument == before_last => return Err(standstill(&readings, index)),
                _ => {}
            }
            x.push(argument);
            y.push(value);
        }
        if x.first() == x.last() {
            return Err("it needs at least two rows that differ in the first column".to_owned());
        }
        let steps = match x.array_windows().filter(|[a, b]| a == b).count() {
            0 => String::new(),
            1 => ", with a step".to_owned(),
            count => format!(", with {count} steps"),
        };
        let dimension = readings.value.dimension().filter(|_| readings.value.converted_to.is_some());
        Ok(Self { x, y, dimension, account: readings.account() + &steps, warnings: readings.warnings })
    }

    /// Its rows.
    pub(crate) fn points(&self) -> Vec<[f64; 2]> {
        self.x.iter().zip(&self.y).map(|(&x, &y)| [x, y]).collect()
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

/// Says why the argument falls at this row, as far as the numbers tell.
fn fall(readings: &Readings, index: usize) -> String {
    let Readings { argument, value, lines, .. } = readings;
    let first = argument.values[0];
    let before = argument.values[index - 1];
    let now = argument.values[index];
    let falls = argument.values.array_windows().filter(|[a, b]| b < a).count();
    let other_rises = value.values.is_sorted_by(|a, b| a < b);
    let is_slip = before - now < 0.5 * (before - first);
    let cause = if falls + 1 == argument.values.len() && !other_rises {
        "the rows are in reverse order, so sort them".to_owned()
    } else if is_slip {
        "it slips back there, so remove that row or correct it".to_owned()
    } else {
        "it starts again there, so keep one stretch of the file, or add the time before to the later rows".to_owned()
    };
    let swap = match (value.position, argument.position) {
        (Some(second), Some(first)) if other_rises && !is_argument(&argument.name) => {
            format!("; if {} is the argument, give columns = [{second}, {first}]", value.label())
        }
        _ => String::new(),
    };
    let commas = decimal_commas(readings);
    format!(
        "line {}: {} must be increasing, but {now} follows {before}; {cause}{swap}{commas}",
        lines[index],
        argument.label()
    )
}

/// Says that the argument is the same for a third row.
fn standstill(readings: &Readings, index: usize) -> String {
    let commas = decimal_commas(readings);
    format!(
        "line {} is the third with {} in {}, and a step has two; save that column with more digits, or keep fewer rows{commas}",
        readings.lines[index],
        readings.argument.values[index],
        readings.argument.label()
    )
}

/// One more sentence, if the two columns may be the two parts of one number.
fn decimal_commas(Readings { argument, value, .. }: &Readings) -> &'static str {
    let are_whole = argument.values.iter().chain(&value.values).all(|number| number.fract() == 0.0);
    if argument.name.is_empty() && are_whole { ". If it has one value on each line, write decimal points" } else { "" }
}

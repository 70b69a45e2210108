//! A measured law of fatigue: an expression in `dk` and `k_max` or a table, in the units of its handbook.

use std::sync::Arc;

use cohesive::Rate;

use super::expression::given::names_function;
use super::expression::{Expression, Names};
use super::keys::{self, form::Read};
use super::table::{Readings, Series};
use super::units::{Dimension, Unit, Units};
use super::{Draft, Shared, split_unit};
use crate::Error;
use crate::text::{brief, excerpt};

/// What the law calls `x` and `y` of an expression.
const VARIABLES: [&str; 3] = ["dk", "k_max", "t"];

#[derive(Debug, Clone)]
pub(crate) struct RateLaw {
    curve: Curve,
    /// Those of `dk` and `k_max`, and of the growth.
    intensity: LawUnit,
    length: LawUnit,
    /// The load ratio of the test, if the law is against the nominal range.
    ratio: Option<f64>,
    /// As it was written.
    text: String,
    /// Whether the case or the table says what units the law is in.
    pub(crate) names_units: bool,
}

#[derive(Debug, Clone)]
enum Curve {
    Formula(Expression),
    Table(Arc<[Row]>),
}

/// The logarithms of a table's row.
#[derive(Debug, Clone, Copy)]
struct Row {
    dk: f64,
    growth: f64,
}

#[derive(Debug, Clone)]
struct LawUnit {
    /// A case with no units has none.
    symbol: Option<String>,
    /// In the case's units.
    size: f64,
}

impl LawUnit {
    /// The unit of a symbol, or else the case's own.
    fn new(symbol: Option<&str>, dimension: Dimension, units: &Units) -> Result<Self, String> {
        let Some(symbol) = symbol else { return Ok(Self { symbol: units.symbol(dimension), size: 1.0 }) };
        let symbol = without_cycle(symbol);
        let unit = Unit::parse(symbol)?;
        if unit.dimension != dimension {
            let found = unit.dimension.in_words();
            return Err(format!("expected {}, but `{}` is {found}", dimension.in_words(), excerpt(symbol)));
        }
        let size = units.factor_from(unit).ok_or_else(|| {
            format!("the case has no units to convert `{}` to; give units.length and units.force", excerpt(symbol))
        })?;
        Ok(Self { symbol: Some(symbol.to_owned()), size })
    }

    /// The unit that a table's header names, which `self` must agree with if it `is_given`.
    fn or_header(self, is_given: bool, column: &Series, dimension: Dimension, units: &Units) -> Result<Self, String> {
        match column.unit.as_deref() {
            Some(symbol) if !is_given => Self::new(Some(symbol), dimension, units)
                .map_err(|fault| format!("{}: {fault}; material.rate_units can name its unit", column.label())),
            _ => self.check_header(column, dimension, units).map(|()| self),
        }
    }

    /// Refuses a column whose header names another unit of the same dimension.
    fn check_header(&self, column: &Series, dimension: Dimension, units: &Units) -> Result<(), String> {
        match column.unit.as_deref().map(|symbol| Self::new(Some(symbol), dimension, units)) {
            Some(Ok(own)) if (own.size / self.size - 1.0).abs() > 1e-9 => Err(format!(
                "{} is not in the unit of material.rate_units, which is {}; give that key the table's units",
                column.label(),
                self.symbol.as_deref().unwrap_or_default()
            )),
            _ => Ok(()),
        }
    }
}

/// `mm/cycle` is `mm`.
fn without_cycle(symbol: &str) -> &str {
    match symbol.rsplit_once('/') {
        Some((length, per)) if per.trim().to_lowercase().starts_with("cyc") => length.trim(),
        _ => symbol.trim(),
    }
}

impl RateLaw {
    pub(super) fn read(draft: &Draft, names: &Names, shared: &mut Shared) -> Result<Self, Error> {
        let Some(entry) = draft.entry(&keys::RATE) else {
            return Err(Error::at(
                keys::RATE.name,
                "growth by a measured law needs it; give the growth in a cycle as an expression in dk and k_max, such as \
                 \"2.75e-11*dk^3.24\" with rate_units = [\"MPa√m\", \"m\"], or the name of a table",
            ));
        };
        let given = draft.value_if_any(&keys::RATE_UNITS, names)?;
        let unit = |index: usize, dimension: Dimension| {
            LawUnit::new(given.as_ref().map(|symbols| &*symbols[index]), dimension, &names.units)
                .map_err(|fault| Error::at(keys::RATE_UNITS.name, fault))
        };
        let mut intensity = unit(0, Dimension::STRESS_INTENSITY)?;
        let mut length = unit(1, Dimension::LENGTH)?;
        let mut names_units = given.is_some();
        let text = entry.text().trim().to_owned();
        let refuse = |fault: String| Error::at(keys::RATE.name, fault);

        let curve = if names.tables.iter().any(|(name, _)| *name == text) {
            let readings = readings_of(&text, draft, shared)?;
            let Readings { argument, value, .. } = &*readings;
            let units = &names.units;
            intensity =
                intensity.or_header(names_units, argument, Dimension::STRESS_INTENSITY, units).map_err(refuse)?;
            length = length.or_header(names_units, value, Dimension::LENGTH, units).map_err(refuse)?;
            names_units |= argument.unit.is_some() && value.unit.is_some();
            Curve::Table(rows(&readings).map_err(refuse)?)
        } else if names_function(&text) {
            return Err(refuse(
                "it is read in every cycle, and takes no function; give a table of its values".to_owned(),
            ));
        } else {
            let is_converted = intensity.size != 1.0 || length.size != 1.0;
            let with_unit = names.converted.keys().filter(|name| entry.mentions(name)).min().map(String::as_str);
            if let Some(part) = with_unit.or(split_unit(&text).1).filter(|_| is_converted) {
                return Err(refuse(format!(
                    "`{part}` converts to the case's units, but the law is in material.rate_units; give bare numbers in those"
                )));
            }
            for (name, _) in names.tables.iter().filter(|(name, _)| entry.mentions(name)) {
                let readings = readings_of(name, draft, shared)?;
                for column in [&readings.argument, &readings.value] {
                    intensity.check_header(column, Dimension::STRESS_INTENSITY, &names.units).map_err(refuse)?;
                    length.check_header(column, Dimension::LENGTH, &names.units).map_err(refuse)?;
                }
            }
            Curve::Formula(draft.value(&keys::RATE, &Names { variables: Some(VARIABLES), ..names.clone() })?)
        };
        let ratio = draft.value_if_any(&keys::RATE_RATIO, names)?;
        let law = Self { curve, intensity, length, ratio, text, names_units };
        match &law.curve {
            Curve::Formula(formula) if formula.constant().is_some() && !(0.0..).contains(&law.at(1.0, 1.0)) => {
                Err(refuse(law.fault(1.0, 1.0)))
            }
            _ => Ok(law),
        }
    }

    /// The growth in a cycle, with everything in the case's units. It is infinite beyond a table, where the specimen fails.
    pub(crate) fn at(&self, dk: f64, k_max: f64) -> f64 {
        let dk = dk / self.intensity.size;
        let growth = match &self.curve {
            Curve::Formula(formula) => {
                Some(formula.at([dk, k_max / self.intensity.size, 0.0])).filter(|growth| growth.is_finite())
            }
            Curve::Table(rows) => Some(interpolate(rows, dk)),
        };
        self.length.size * growth.unwrap_or(f64::NAN)
    }

    /// The same with no growth.
    pub(super) fn stilled(&self) -> Self {
        Self { curve: Curve::Formula(0.0.into()), ..self.clone() }
    }

    pub(crate) fn is_table(&self) -> bool {
        matches!(self.curve, Curve::Table(_))
    }

    /// A row to add to a table that covers this nominal range, but not the `dk` that a crack with no closure has under it.
    /// It goes on along the last two rows, and is in the table's units.
    pub(crate) fn missing_row(&self, nominal_range: f64) -> Option<[f64; 2]> {
        let Curve::Table(rows) = &self.curve else { return None };
        let [.., before, last] = &rows[..] else { return None };
        // Newman's fit leaves a crack open for more than half of the part of a cycle above zero.
        let most_factor = 2.0 * (1.0 - self.ratio?.min(0.0));
        let covers = |dk: f64| self.at(dk, dk).is_finite();
        let slope = (last.growth - before.growth) / (last.dk - before.dk);
        let row = [last.dk + most_factor.ln(), last.growth + slope * most_factor.ln()].map(f64::exp);
        (covers(nominal_range) && !covers(most_factor * nominal_range) && slope.is_finite()).then_some(row)
    }

    pub(super) fn for_solver(&self) -> Rate {
        let law = self.clone();
        let rate = Rate::new(move |dk, k_max| law.at(dk, k_max));
        match self.ratio {
            Some(ratio) => rate.measured_at(ratio),
            None => rate,
        }
    }

    /// Why the law cannot be used at these values, which are in the case's units.
    pub(super) fn fault(&self, dk: f64, k_max: f64) -> String {
        let Curve::Formula(formula) = &self.curve else { return "the table cannot be read there".to_owned() };
        let point = [dk / self.intensity.size, k_max / self.intensity.size, 0.0];
        let [dk, k_max, _] = point.map(|value| brief(value, 4));
        let value = brief(formula.at(point), 4);
        if formula.constant().is_some() {
            return format!("it is {value}; give the growth in a cycle, which is finite and not negative");
        }
        formula.table_overrun(point).unwrap_or_else(|| {
            format!(
                "it is {value} at dk = {dk} and k_max = {k_max}, and must be finite and not negative; write a threshold as \
                 max(0, dk - 3)^n or if(dk > 3, …, 0), and give material.k_c no higher than the law's own toughness"
            )
        })
    }

    /// What it was understood to be.
    pub(super) fn in_words(&self) -> String {
        let law = match &self.curve {
            Curve::Formula(_) => excerpt(&self.text),
            Curve::Table(_) => format!("the table {}, on logarithmic axes", excerpt(&self.text)),
        };
        let units = self.intensity.symbol.as_ref().zip(self.length.symbol.as_ref());
        let units =
            units.map(|(intensity, length)| format!(", in {length} with dk in {intensity}")).unwrap_or_default();
        let range = match self.ratio {
            Some(ratio) => format!("the nominal range of a test at R = {}", brief(ratio, 6)),
            None => "the effective range, over which the crack is open".to_owned(),
        };
        format!("da/dN = {law}{units}; dk is {range}")
    }
}

/// A law keeps its own units, so the columns of its tables are read as they stand.
fn readings_of(table: &str, draft: &Draft, shared: &mut Shared) -> Result<Arc<Readings>, Error> {
    let key = format!("tables.{table}");
    let source = keys::TABLE.form.read(draft.required(&key)?, &Names::default())?;
    let (_, readings) =
        shared.readings(draft, &draft.path(&key, &source.file)?, source.selection, &Units::default())?;
    Ok(readings)
}

fn rows(readings: &Readings) -> Result<Arc<[Row]>, String> {
    let pairs = readings.argument.values.iter().zip(&readings.value.values);
    let row = |((&dk, &growth), line): ((&f64, &f64), &usize)| match dk > 0.0 && growth > 0.0 {
        true => Ok(Row { dk: dk.ln(), growth: growth.ln() }),
        false => Err(format!(
            "line {line} of the table is not two positive numbers, which its logarithmic axes need; below its first row \
             the rate is zero, so start it at the threshold"
        )),
    };
    pairs.zip(&readings.lines).map(row).collect()
}

/// Linear in the logarithms, zero before the first row and infinite after the last.
fn interpolate(rows: &[Row], dk: f64) -> f64 {
    let dk = dk.ln();
    match rows.split_at(rows.partition_point(|row| row.dk <= dk)) {
        ([], _) => 0.0,
        ([.., last], []) if dk == last.dk => last.growth.exp(),
        (_, []) => f64::INFINITY,
        ([.., below], [above, ..]) => {
            (below.growth + (dk - below.dk) / (above.dk - below.dk) * (above.growth - below.growth)).exp()
        }
    }
}

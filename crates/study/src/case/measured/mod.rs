//! `[measured]`: a laboratory's record, to lay over a run and to compare it with.

mod misfit;

use std::sync::Arc;

use cohesive::{Corner, State};

use super::drive::Control;
use super::expression::Names;
use super::keys::{self, AnyKey, Kind};
use super::table::{Readings, Selection, Series, extension};
use super::units::Dimension;
use super::{Draft, Drive, Input, Shared};
use crate::Error;
pub(crate) use crate::case::keys::Against;
pub(crate) use misfit::Target;

const KEYS: [&AnyKey; 4] = [&keys::MEASURED_COLUMNS, &keys::MEASURED_SHEET, &keys::AGAINST, &keys::SHIFT];

#[derive(Debug)]
pub(crate) struct Measured {
    pub(crate) against: Against,
    /// In the order of the test and in the case's units, with the shift taken off.
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) target: Target,
    pub(crate) shift: f64,
    /// What was read, in words.
    pub(crate) account: String,
    pub(super) warnings: Vec<String>,
    /// The file, and its place in a results folder. No table can have that name.
    pub(super) file: (String, Arc<Input>),
}

impl Measured {
    pub(super) fn read(draft: &Draft, names: &Names, shared: &mut Shared) -> Result<Option<Self>, Error> {
        let Some(file) = draft.value_if_any(&keys::MEASURED_FILE, names)? else {
            return draft.forbid(&KEYS, "it goes with measured.file, which the case does not have").map(|()| None);
        };
        let at_file = |fault: String| Error::at(keys::MEASURED_FILE.name, fault);
        let against = draft.value_if_any(&keys::AGAINST, names)?.ok_or_else(|| {
            let choices =
                "\"stroke\", \"load_line\" or \"cmod\" for a record of forces, or \"cycles\" for one of crack lengths";
            Error::at(keys::AGAINST.name, format!("say what the record's first column is: {choices}"))
        })?;
        let selection = Selection {
            columns: draft.value_if_any(&keys::MEASURED_COLUMNS, names)?,
            sheet: draft.value_if_any(&keys::MEASURED_SHEET, names)?,
        };
        let path = draft.path(keys::MEASURED_FILE.name, &file)?;
        let (input, readings) =
            shared.readings(draft, &path, selection, &names.units).map_err(|error| at_file(error.to_string()))?;
        check_columns(&readings, against).map_err(at_file)?;

        let shift = read_shift(draft, names)?;
        let signs = signs(&readings);
        let pairs = readings.argument.values.iter().zip(&readings.value.values);
        let points: Vec<[f64; 2]> = pairs.map(|(x, value)| [signs[0] * x - shift, signs[1] * value]).collect();
        let target = Target::new(&points).ok_or_else(|| {
            at_file(format!("there is no curve to compare with, since a column never changes: {}", readings.account()))
        })?;

        let mut account = format!("{} against {}: {}", against.ordinate().0, against.abscissa().0, readings.account());
        for (series, _) in [&readings.argument, &readings.value].into_iter().zip(signs).filter(|(_, sign)| *sign < 0.0)
        {
            account += &format!("; {} counts downwards, so its sign is turned", series.label());
        }
        if shift != 0.0 {
            account += &format!("; {} is taken off the first", names.units.show(shift, against.abscissa().1, 6));
        }
        let warnings =
            readings.warnings.iter().map(|warning| format!("{}: {warning}", keys::MEASURED_FILE.name)).collect();
        let place = format!("inputs/measured-record.{}", extension(&input.bytes));
        Ok(Some(Self { against, points, target, shift, account, warnings, file: (place, input) }))
    }

    /// The size of what the test shows: the peak of the force, or the growth of the crack.
    pub(crate) fn span(&self) -> f64 {
        let first = self.target.points().first().filter(|_| self.against == Against::Cycles);
        self.target.peak() - first.map_or(0.0, |[_, length]| *length)
    }

    /// A record that serves only to be compared with, and is short however long this one is.
    pub(crate) fn condensed(&self) -> Self {
        self.with_target(self.target.condensed(), self.shift)
    }

    /// A [condensed](Self::condensed) record with another case's `measured.shift`.
    pub(super) fn with_the_shift_of(&self, draft: &Draft, names: &Names) -> Result<Self, Error> {
        let shift = read_shift(draft, names)?;
        Ok(self.with_target(self.target.moved(self.shift - shift), shift))
    }

    fn with_target(&self, target: Target, shift: f64) -> Self {
        Self {
            against: self.against,
            points: Vec::new(),
            target,
            shift,
            account: String::new(),
            warnings: Vec::new(),
            file: self.file.clone(),
        }
    }

    /// Under softening a case may leave out its load and its times. The measured quantity then rises to its largest
    /// value.
    pub(super) fn fill_in_load(&self, draft: &mut Draft, names: &Names) -> Result<(), Error> {
        const STEPS: i64 = 200;
        if Control::given(draft).next().is_some() {
            return Ok(());
        }
        let reach = self.target.reach();
        let (key, last) = match self.against {
            Against::Cmod => (&keys::CMOD, reach),
            Against::Stroke => (&keys::STROKE, reach),
            Against::LoadLine => {
                // The stroke passes the load line's displacement by the machine's part and, in a compact specimen, by a
                // few percent at the pins.
                let machine = draft.value_if_any(&keys::COMPLIANCE, names)?.unwrap_or(0.0) * self.target.peak();
                (&keys::STROKE, 1.15 * reach + machine)
            }
            Against::Cycles => return Ok(()),
        };
        draft.values.entry(keys::END.name).or_insert(1.into());
        draft.values.entry(keys::STEPS.name).or_insert(STEPS.into());
        let rate = last / draft.value(&keys::END, names)?;
        draft.values.insert(key.name.to_owned(), format!("{rate:?}*t").into());
        Ok(())
    }

    /// Refuses a record of something that the case does not have.
    pub(super) fn check(&self, kind: Kind, drive: &Drive) -> Result<(), Error> {
        let fault = match self.against {
            Against::Cmod if kind == Kind::Antiplane => {
                "there is a CMOD only in mode I; set model.kind, or give \"stroke\""
            }
            Against::Stroke | Against::LoadLine if drive.pin.is_none() => {
                "it needs a pin; give load.stroke in place of load.w"
            }
            _ => return Ok(()),
        };
        Err(Error::at(keys::AGAINST.name, fault))
    }
}

impl Against {
    /// The name and the dimension of a record's first column.
    pub(crate) fn abscissa(self) -> (&'static str, Dimension) {
        match self {
            Self::Stroke => ("stroke", Dimension::LENGTH),
            Self::LoadLine => ("load-line displacement", Dimension::LENGTH),
            Self::Cmod => ("CMOD", Dimension::LENGTH),
            Self::Cycles => ("cycles", Dimension::NONE),
        }
    }

    /// Those of its second.
    pub(crate) fn ordinate(self) -> (&'static str, Dimension) {
        if self == Self::Cycles { ("crack length", Dimension::LENGTH) } else { ("force", Dimension::FORCE) }
    }

    /// A state's point on the curve of the force against this displacement. Cycles are not a state's to count.
    pub(crate) fn point(self, state: &State) -> Option<[f64; 2]> {
        let displacement = match self {
            Self::Stroke => Some(state.load()),
            Self::LoadLine => state.load_line(),
            Self::Cmod => state.mouth(),
            Self::Cycles => None,
        };
        Some([displacement?, state.force()])
    }

    /// The same for a corner of the equilibrium path.
    pub(crate) fn at_corner(self, corner: &Corner) -> Option<[f64; 2]> {
        let displacement = match self {
            Self::Stroke => Some(corner.load()),
            Self::LoadLine => corner.load_line(),
            Self::Cmod => Some(corner.mouth()),
            Self::Cycles => None,
        };
        Some([displacement?, corner.force()])
    }
}

fn read_shift(draft: &Draft, names: &Names) -> Result<f64, Error> {
    let shift = draft.value_if_any(&keys::SHIFT, names)?.unwrap_or(0.0);
    if shift.is_finite() { Ok(shift) } else { Err(Error::at(keys::SHIFT.name, "expected a finite number")) }
}

/// Refuses columns whose own units show that they are something else.
fn check_columns(readings: &Readings, against: Against) -> Result<(), String> {
    let check = |series: &Series, (name, expected): (&str, Dimension)| {
        let found = match series.dimension() {
            Some(found) if found != expected => found.in_words(),
            None if series.is_time() && expected != Dimension::NONE => "a time".to_owned(),
            _ => return Ok(()),
        };
        let order = format!("the {} and then the {}", against.abscissa().0, against.ordinate().0);
        Err(format!("{} is {found}, so it cannot be the {name}; name {order} in measured.columns", series.label()))
    };
    check(&readings.argument, against.abscissa()).and(check(&readings.value, against.ordinate()))
}

/// The factors that make both columns rise towards the peak. A machine that pushes counts its travel and its force
/// downwards.
fn signs(readings: &Readings) -> [f64; 2] {
    let [x, values] = [&readings.argument.values, &readings.value.values];
    let peak = (0..values.len()).max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs())).unwrap_or(0);
    [x[peak] - x[0], values[peak]].map(|rise| if rise < 0.0 { -1.0 } else { 1.0 })
}

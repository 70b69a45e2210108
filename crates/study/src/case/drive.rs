//! The load of a case: a displacement, or a pin's stroke or force, or the opening of the mouth.

use cohesive::{Direction, Interpolation, Load};

use super::Draft;
use super::expression::{Expression, Names};
use super::keys::form::Formula;
use super::keys::{self, Key};
use super::standard::Standard;
use crate::Error;

/// What the load prescribes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Control {
    Displacement,
    Stroke,
    Force,
    Cmod,
}

impl Control {
    const ALL: &[Self] = &[Self::Displacement, Self::Stroke, Self::Force, Self::Cmod];

    fn key(self) -> &'static Key<Formula> {
        match self {
            Self::Displacement => &keys::DISPLACEMENT,
            Self::Stroke => &keys::STROKE,
            Self::Force => &keys::FORCE,
            Self::Cmod => &keys::CMOD,
        }
    }

    /// Those that a case gives.
    pub(super) fn given(draft: &Draft) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|control| draft.has(control.key()))
    }

    /// The only one that a case gives.
    fn read(draft: &Draft) -> Result<Self, Error> {
        let mut given = Self::given(draft);
        match (given.next(), given.next()) {
            (Some(control), None) => Ok(control),
            (Some(first), Some(second)) => {
                let problem = format!("the case has {} too; give one kind of load", first.key().name);
                Err(Error::at(second.key().name, problem))
            }
            (None, _) => Err(Error::Input(
                "the case has no `load.w`, `load.stroke`, `load.force` or `load.cmod`; give one".to_owned(),
            )),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Drive {
    pub(crate) control: Control,
    pub(crate) expression: Expression,
    pub(crate) pin: Option<Direction>,
    pub(crate) compliance: f64,
    pub(super) clamped: bool,
    interpolation: Interpolation,
}

impl Drive {
    pub(super) fn read(draft: &mut Draft, names: &Names, standard: Option<&Standard>) -> Result<Self, Error> {
        let control = Control::read(draft)?;
        let mut interpolation = Interpolation::Nodal;
        let pin = if control == Control::Displacement {
            let why = "it goes with a pin; give load.stroke in place of load.w";
            draft.forbid(&[&keys::DIRECTION, &keys::COMPLIANCE], why)?;
            interpolation = draft.choice(&keys::INTERPOLATION)?;
            None
        } else {
            draft.forbid(
                &[&keys::CLAMPED, &keys::INTERPOLATION],
                "it goes with load.w; a pin's curve is free to turn",
            )?;
            Some(standard.map_or_else(|| draft.choice(&keys::DIRECTION), |standard| Ok(standard.pin))?)
        };
        Ok(Self {
            control,
            expression: draft.value(control.key(), names)?,
            pin,
            compliance: draft.value_if_any(&keys::COMPLIANCE, names)?.unwrap_or(0.0),
            clamped: draft.value_if_any(&keys::CLAMPED, names)?.unwrap_or(false),
            interpolation,
        })
    }

    /// The key that gives the load.
    pub(crate) fn key(&self) -> &'static Key<Formula> {
        self.control.key()
    }

    pub(crate) fn is_force(&self) -> bool {
        self.control == Control::Force
    }

    pub(crate) fn load(&self) -> Load {
        self.load_of(self.expression.clone())
    }

    /// A load of the same kind, with other values.
    pub(crate) fn load_of(&self, values: Expression) -> Load {
        let load = match self.control {
            Control::Displacement => {
                Load::by_rows(move |x, t, out| values.fill(x, t, out)).with_interpolation(self.interpolation)
            }
            Control::Stroke => Load::stroke(move |t| values.at([0.0, 0.0, t])),
            Control::Cmod => Load::cmod(move |t| values.at([0.0, 0.0, t])),
            Control::Force => Load::force(move |t| values.at([0.0, 0.0, t])),
        };
        if self.clamped { load.clamped() } else { load.with_compliance(self.compliance) }
    }
}

//! The load of a case: a displacement, or a pin's stroke or force.

use cohesive::{Direction, Interpolation, Load};

use super::expression::{Expression, Names};
use super::{Draft, keys};
use crate::Error;

const KINDS: [&str; 3] = ["load.w", "load.stroke", "load.force"];

#[derive(Debug, Clone)]
pub(crate) struct Drive {
    /// `load.w`, `load.stroke` or `load.force`.
    pub(super) key: &'static str,
    pub(super) expression: Expression,
    pub(crate) pin: Option<Direction>,
    pub(super) compliance: f64,
    pub(super) clamped: bool,
    interpolation: Interpolation,
}

impl Drive {
    /// `specimen` is the name of a standard one.
    pub(super) fn read(draft: &mut Draft, names: &Names, specimen: Option<&str>) -> Result<Self, Error> {
        let key = match KINDS.into_iter().filter(|key| draft.optional(key).is_some()).collect::<Vec<_>>()[..] {
            [key] => key,
            [] => {
                return Err(Error::Input(
                    "the case has no `load.w`, `load.stroke` or `load.force`; give one".to_owned(),
                ));
            }
            [first, second, ..] => {
                return Err(Error::at(second, format!("the case has {first} too; give one kind of load")));
            }
        };
        let (pin, interpolation) = if key == "load.w" {
            draft.forbid(
                &["load.direction", "load.compliance"],
                "it goes with a pin; give load.stroke in place of load.w",
            )?;
            (None, draft.choice("load.interpolation", keys::INTERPOLATIONS)?)
        } else {
            draft.forbid(
                &["load.clamped", "load.interpolation"],
                "it goes with load.w; a pin's curve is free to turn",
            )?;
            let direction = match specimen {
                Some("SENB") => Direction::Left,
                Some(_) => Direction::Up,
                None => draft.choice("load.direction", keys::DIRECTIONS)?,
            };
            (Some(direction), Interpolation::Nodal)
        };
        let compliance = |entry: super::values::Entry<'_>| match entry.number(names)? {
            compliance if compliance >= 0.0 && compliance.is_finite() => Ok(compliance),
            _ => Err(entry.wrong("the machine's stroke for a unit force, from 0 up")),
        };
        Ok(Self {
            key,
            expression: draft.required(key)?.expression(if pin.is_some() { "t" } else { "xt" }, names)?,
            pin,
            compliance: draft.optional("load.compliance").map_or(Ok(0.0), compliance)?,
            clamped: draft.optional("load.clamped").map_or(Ok(false), |entry| entry.flag())?,
            interpolation,
        })
    }

    pub(crate) fn is_force(&self) -> bool {
        self.key == "load.force"
    }

    pub(super) fn load(&self) -> Load {
        self.load_of(self.expression.clone())
    }

    /// A load of the same kind, with other values.
    pub(super) fn load_of(&self, values: Expression) -> Load {
        let load = match self.key {
            "load.w" => Load::by_rows(move |x, t, out| values.fill(x, t, out)).with_interpolation(self.interpolation),
            "load.stroke" => Load::stroke(move |t| values.at([0.0, 0.0, t])),
            _ => Load::force(move |t| values.at([0.0, 0.0, t])),
        };
        if self.clamped { load.clamped() } else { load.with_compliance(self.compliance) }
    }
}

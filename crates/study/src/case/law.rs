//! The softening law of a case: one of the named shapes, or the user's own points.

use cohesive::{Growth, Softening};

use super::Draft;
use super::expression::Names;
use super::keys::{self, LawName};
use crate::Error;
use crate::text::brief;

/// Petersson's.
const DEFAULT_KINK: [f64; 2] = [0.8, 1.0 / 3.0];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Law {
    pub(crate) shape: LawShape,
    pub(crate) softening: Softening,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum LawShape {
    Linear,
    /// The kink's opening over `γ/β`, and its traction over `β`.
    Bilinear {
        kink: [f64; 2],
    },
    Exponential,
    Hordijk,
    /// They give the strength and the fracture energy too.
    Points,
}

impl Law {
    /// It is `None` under any other rule of growth.
    pub(super) fn read(draft: &Draft, names: &Names, growth: Growth) -> Result<Option<Self>, Error> {
        if growth != Growth::Softening {
            let why = "it goes with model.growth = \"softening\"; set that, or leave this out";
            return draft.forbid(&[&keys::SOFTENING, &keys::KINK, &keys::CMOD], why).map(|()| None);
        }
        draft.forbid(
            &[&keys::BETA_COMPRESSION],
            "leave it out: under softening the faces meet, and nothing is crushed",
        )?;
        let name = draft.value_if_any(&keys::SOFTENING, names)?.ok_or_else(|| {
            let choices = "\"linear\", \"bilinear\", \"exponential\", \"hordijk\", or points [[opening, traction], …]";
            Error::at(keys::SOFTENING.name, format!("growth by softening needs a law; give {choices}"))
        })?;
        if name != LawName::Bilinear {
            draft.forbid(&[&keys::KINK], "only the law \"bilinear\" has a kink; choose that, or leave this out")?;
        }
        let (shape, softening) = match name {
            LawName::Linear => (LawShape::Linear, Softening::linear()),
            LawName::Exponential => (LawShape::Exponential, Softening::exponential()),
            LawName::Hordijk => (LawShape::Hordijk, Softening::hordijk()),
            LawName::Bilinear => {
                let kink @ [opening, traction] = draft.value_if_any(&keys::KINK, names)?.unwrap_or(DEFAULT_KINK);
                let softening = Softening::bilinear(opening, traction);
                (LawShape::Bilinear { kink }, softening.map_err(|error| Error::at(keys::KINK.name, error))?)
            }
            LawName::Points(points) => {
                let why = "leave it out: the points of material.softening give the strength and the fracture energy";
                draft.forbid(&[&keys::BETA, &keys::GAMMA, &keys::K_C], why)?;
                let softening = Softening::from_points(&points);
                (LawShape::Points, softening.map_err(|error| Error::at(keys::SOFTENING.name, error))?)
            }
        };
        Ok(Some(Self { shape, softening }))
    }

    pub(crate) fn in_words(&self) -> String {
        match self.shape {
            LawShape::Linear => "a linear law".to_owned(),
            LawShape::Bilinear { kink: [opening, traction] } => {
                format!("a bilinear law with its kink at [{}, {}]", brief(opening, 4), brief(traction, 4))
            }
            LawShape::Exponential => "an exponential law".to_owned(),
            LawShape::Hordijk => "Hordijk's law".to_owned(),
            LawShape::Points => format!("a law of {} points", self.softening.points(1.0, 1.0).len()),
        }
    }

    /// The share of the zone in which the traction falls from its peak. It is 1 for the linear law, and less for one that
    /// has lost half its strength at a smaller opening.
    pub(crate) fn steep_share(&self) -> f64 {
        let points = self.softening.points(1.0, 1.0);
        let peak = points.iter().position(|&[_, traction]| traction >= 1.0).unwrap_or(0);
        let [at_peak, _] = points[peak];
        let at_half = points[peak..]
            .array_windows()
            .find(|[_, [_, traction]]| *traction <= 0.5)
            .map(|[[from, high], [to, low]]| from + (to - from) * (high - 0.5) / (high - low));
        // A fall that is all but sudden needs no cells of its own.
        at_half.map_or(1.0, |opening| opening - at_peak).clamp(0.002, 1.0)
    }
}

//! What a fit varies, and the coordinates that it does so in. They are chosen so that every constraint is a bound on one
//! coordinate, and so that 1 is a large change of any of them.

use super::checks::Rise;
use super::free_law::FreeLaw;
use super::model::Bounds;
use crate::Error;
use crate::case::free::{Number, Setting};
use crate::case::keys::form::Range;
use crate::case::keys::{self, lookup};
use crate::case::law::LawShape;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::case::{Case, Shared};

/// A key stays within this factor of its first guess.
const FARTHEST: f64 = 1000.0;
/// The least opening and traction of a kink, and the least share of the area that it leaves to the second line.
const KINK_MARGIN: f64 = 0.01;

/// A number that a fit reports.
#[derive(Debug, Clone)]
pub(crate) struct Quantity {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) dimension: Dimension,
    pub(crate) value: f64,
    /// What would be a large change of it.
    pub(super) scale: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Key,
    /// One of the two numbers of `material.kink`.
    Kink,
    /// Of a free law, at this opening.
    Traction(f64),
    Strength,
    FractureEnergy,
}

/// How a key's value depends on its coordinate `u`.
#[derive(Clone, Copy)]
enum Scale {
    /// `first guess · exp u`, for a key that is positive.
    Logarithmic(f64),
    /// `origin + unit · sinh u`, which is linear near the origin and logarithmic far from it.
    Signed { origin: f64, unit: f64 },
}

impl Scale {
    fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Logarithmic(guess) => guess * coordinate.exp(),
            Self::Signed { origin, unit } => origin + unit * coordinate.sinh(),
        }
    }

    fn slope(self, coordinate: f64) -> f64 {
        match self {
            Self::Logarithmic(_) => self.value(coordinate),
            Self::Signed { unit, .. } => unit * coordinate.cosh(),
        }
    }
}

enum Unknown {
    Key {
        name: String,
        dimension: Dimension,
        scale: Scale,
    },
    /// The kink `[a, b]` has the coordinates `ln(a (1 + b) / 2)`, of the area under the first line, and `ln b`.
    Kink,
    Law(FreeLaw),
}

impl Unknown {
    fn size(&self) -> usize {
        match self {
            Self::Key { .. } => 1,
            Self::Kink => 2,
            Self::Law(law) => law.size(),
        }
    }
}

fn kink(coordinates: &[f64]) -> [f64; 2] {
    let traction = coordinates[1].exp();
    [2.0 * coordinates[0].exp() / (1.0 + traction), traction]
}

#[derive(Default)]
pub(super) struct Unknowns {
    parts: Vec<Unknown>,
    pub(super) start: Vec<f64>,
    pub(super) bounds: Vec<Bounds>,
}

impl Unknowns {
    /// The keys as they were typed, with a case's values for the first guess.
    pub(super) fn of_keys(names: &[&str], case: &Case, shared: &mut Shared) -> Result<Self, Error> {
        let mut unknowns = Self::default();
        for (index, &name) in names.iter().enumerate() {
            let is_same = |other: &&&str| **other == name || lookup::synonyms(name).contains(other);
            if let Some(other) = names[..index].iter().find(is_same) {
                return Err(Error::at(name, format!("{other} is free already; name each quantity once")));
            }
            if name == keys::KINK.name {
                unknowns.add_kink(case)?;
            } else {
                unknowns.add_key(name, &case.number(name, shared)?, case)?;
            }
        }
        Ok(unknowns)
    }

    fn add_key(&mut self, name: &str, number: &Number, case: &Case) -> Result<(), Error> {
        let record = case.record()?;
        let rise = Rise::of(record.target.points());
        let peak = record.target.peak();
        let elastic_reach = rise.map_or(record.target.reach().abs(), |rise| peak / rise.stiffness);
        let (guess, unit) = match (name, number.value) {
            (name, shift) if name == keys::SHIFT.name && record.against == Against::Cycles => {
                let first = record.target.points().first().map_or(0.0, |[cycles, _]| *cycles);
                (shift.unwrap_or(first), (record.target.reach() - first) / 2.0)
            }
            (name, None) if name == keys::SHIFT.name => (rise.map_or(0.0, |rise| rise.origin), elastic_reach),
            (name, Some(shift)) if name == keys::SHIFT.name => (shift, elastic_reach),
            (name, compliance) if name == keys::COMPLIANCE.name => (compliance.unwrap_or(0.0), elastic_reach / peak),
            (_, Some(0.0)) => (0.0, 1.0),
            (_, Some(value)) if value.is_finite() => (value, value.abs() / 2.0),
            (_, Some(_)) => return Err(Error::at(name, "a fit cannot start from inf; give it a finite first guess")),
            (_, None) => return Err(Error::at(name, "the case does not have it; give it a first guess there")),
        };
        let farthest = FARTHEST * guess.abs().max(unit);
        let signed = |unit: f64, lowest: f64, highest: f64| {
            let bounds = Bounds { lower: (lowest / unit).asinh(), upper: (highest / unit).asinh() };
            (Scale::Signed { origin: 0.0, unit }, (guess / unit).asinh(), bounds)
        };
        let (scale, start, bounds) = match number.range {
            Range::Positive | Range::PositiveOrInfinite => {
                (Scale::Logarithmic(guess), 0.0, Bounds { lower: -FARTHEST.ln(), upper: FARTHEST.ln() })
            }
            Range::Poisson => signed(0.2, -0.99, 0.49),
            Range::FromZero => signed(unit, 0.0, farthest),
            // A stroke may be logged from far away, and must still be found to a share of the elastic rise.
            _ if name == keys::SHIFT.name => {
                let bounds = Bounds { lower: -FARTHEST.asinh(), upper: FARTHEST.asinh() };
                (Scale::Signed { origin: guess, unit }, 0.0, bounds)
            }
            _ => signed(unit, -farthest, farthest),
        };
        let (_, of_shift) = record.against.abscissa();
        let dimension = if name == keys::SHIFT.name { of_shift } else { number.dimension };
        self.add(Unknown::Key { name: name.to_owned(), dimension, scale }, &[(start, bounds)]);
        Ok(())
    }

    fn add_kink(&mut self, case: &Case) -> Result<(), Error> {
        let Some(LawShape::Bilinear { kink: [opening, traction] }) = case.properties.law.as_ref().map(|law| law.shape)
        else {
            return Err(Error::at(keys::KINK.name, "only the softening law \"bilinear\" has a kink; choose that"));
        };
        let area = Bounds { lower: KINK_MARGIN.ln(), upper: (1.0 - KINK_MARGIN).ln() };
        let height = Bounds { lower: KINK_MARGIN.ln(), upper: 0.0 };
        self.add(Unknown::Kink, &[((opening * (1.0 + traction) / 2.0).ln(), area), (traction.ln(), height)]);
        Ok(())
    }

    pub(super) fn add_law(&mut self, law: FreeLaw) {
        let bounds = Bounds { lower: 0.0, upper: FARTHEST };
        let coordinates: Vec<(f64, Bounds)> = law.start().into_iter().map(|start| (start, bounds)).collect();
        self.add(Unknown::Law(law), &coordinates);
    }

    fn add(&mut self, unknown: Unknown, coordinates: &[(f64, Bounds)]) {
        self.parts.push(unknown);
        self.start.extend(coordinates.iter().map(|(start, bounds)| bounds.clamp(*start)));
        self.bounds.extend(coordinates.iter().map(|(_, bounds)| bounds));
    }

    /// Each unknown, with its share of a list that has an item for each coordinate.
    fn split<'a, T>(&'a self, mut items: &'a [T]) -> impl Iterator<Item = (&'a Unknown, &'a [T])> {
        self.parts.iter().map(move |unknown| {
            let (own, rest) = items.split_at(unknown.size());
            items = rest;
            (unknown, own)
        })
    }

    pub(super) fn settings(&self, place: &[f64]) -> Vec<Setting> {
        let setting = |(unknown, own): (&Unknown, &[f64])| match unknown {
            Unknown::Key { name, scale, .. } => Setting::Number { key: name.clone(), value: scale.value(own[0]) },
            Unknown::Kink => Setting::Kink(kink(own)),
            Unknown::Law(law) => Setting::Law(law.points(own)),
        };
        self.split(place).map(setting).collect()
    }

    pub(super) fn quantities(&self, place: &[f64]) -> Vec<Quantity> {
        let quantities = |(unknown, own): (&Unknown, &[f64])| match unknown {
            Unknown::Key { name, dimension, scale } => vec![Quantity {
                name: name.clone(),
                role: Role::Key,
                dimension: *dimension,
                value: scale.value(own[0]),
                scale: scale.slope(own[0]),
            }],
            Unknown::Kink => {
                let part = |(part, value): (&str, f64)| Quantity {
                    name: format!("{} {part}", keys::KINK.name),
                    role: Role::Kink,
                    dimension: Dimension::NONE,
                    value,
                    scale: value,
                };
                ["opening", "traction"].into_iter().zip(kink(own)).map(part).collect()
            }
            Unknown::Law(law) => law_quantities(&law.points(own)),
        };
        self.split(place).flat_map(quantities).collect()
    }

    /// The names of the keys that are at a bound. A free law's bounds are its own constraints, and are not among them.
    pub(super) fn at_bounds(&self, place: &[f64]) -> Vec<&str> {
        let is_at =
            |(coordinate, bounds): (&f64, &Bounds)| (coordinate - bounds.lower).min(bounds.upper - coordinate) < 1e-9;
        let flags: Vec<bool> = place.iter().zip(&self.bounds).map(is_at).collect();
        let is_held: Vec<bool> = self.split(&flags).map(|(_, own)| own.contains(&true)).collect();
        let held = self.parts.iter().zip(is_held).filter(|(_, is_held)| *is_held);
        held.filter_map(|(unknown, _)| match unknown {
            Unknown::Key { name, .. } => Some(name.as_str()),
            Unknown::Kink => Some(keys::KINK.name),
            Unknown::Law(_) => None,
        })
        .collect()
    }
}

/// The free tractions of a law, and the strength and the fracture energy that they give.
fn law_quantities(points: &[[f64; 2]]) -> Vec<Quantity> {
    let strength = points.iter().map(|[_, traction]| *traction).fold(0.0, f64::max);
    let area = points.array_windows().map(|[a, b]| a[1].midpoint(b[1]) * (b[0] - a[0])).sum();
    let stress =
        |name: String, role, value| Quantity { name, role, dimension: Dimension::STRESS, value, scale: strength };
    let traction = |(&[opening, traction], number): (&[f64; 2], usize)| {
        stress(format!("traction {number}"), Role::Traction(opening), traction)
    };
    let energy = Quantity {
        name: "fracture energy".to_owned(),
        role: Role::FractureEnergy,
        dimension: Dimension::ENERGY_PER_AREA,
        value: area,
        scale: area,
    };
    let tractions = points[..points.len() - 1].iter().zip(1..).map(traction);
    tractions.chain([stress("strength".to_owned(), Role::Strength, strength), energy]).collect()
}

//! Cases that differ from a given one in a single respect, as advice and the brittle limit need them.

use super::body::Source;
use super::expression::{Expression, Names};
use super::rate::RateLaw;
use super::warning::Change;
use super::{Case, keys, split_unit};

impl Case {
    /// The case on another mesh, if that is what the change gives.
    pub(crate) fn remeshed(&self, change: &Change) -> Option<Self> {
        let mut case = self.clone();
        match (change, &mut case.body.source) {
            (Change::Cells(new), Source::Rectangle { cells, .. }) => *cells = Some(*new),
            (Change::CellSize(text), Source::Graded { size, .. }) => {
                *size = Some(Expression::parse(text, "x", &Names::default()).ok()?);
            }
            (Change::Refinements(count), _) => case.body.refinements = *count,
            _ => return None,
        }
        Some(case)
    }

    /// The case with an infinite yield stress.
    pub(crate) fn in_brittle_limit(&self) -> Self {
        let mut case = self.clone();
        case.properties.beta = f64::INFINITY.into();
        case
    }

    /// The case with a law of fatigue that does nothing, if it has any.
    pub(crate) fn without_fatigue(&self) -> Self {
        Self { rate: self.rate.as_ref().map(RateLaw::stilled), ..self.clone() }
    }

    /// `material.k_c`, if it is written as a number with no unit.
    pub(crate) fn bare_toughness(&self) -> Option<f64> {
        self.given.entry(&keys::K_C)?.text().trim().parse().ok()
    }

    /// The change that multiplies the load by a factor. A function has no text to change.
    pub(crate) fn scaled_load(&self, factor: i32) -> Option<Change> {
        let key = self.drive.key();
        let written = self.filled.entry(key).filter(|_| self.drive.expression.given().is_none())?.text();
        let written = written.split_whitespace().collect::<Vec<_>>().join(" ");
        let (amount, unit) = split_unit(&written);
        let product =
            if factor == -1 { format!("-({})", amount.trim()) } else { format!("{factor}*({})", amount.trim()) };
        let text = unit.map_or_else(|| product.clone(), |unit| format!("{product} {unit}"));
        Some(Change::Load { key: key.name, text })
    }
}

//! What least squares need of a model: its residuals at some places, and their derivatives by differences.

use linsolve::dot;

use crate::Error;

/// A step of the search that is shorter than this share of the difference quotients' step is not worth taking.
const LEAST_STEP: f64 = 0.05;

/// What is fitted.
pub(super) trait Model {
    /// The residuals at each of some places, or `None` at a place where there is no valid model.
    fn residuals(&mut self, places: &[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, Error>;
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Bounds {
    pub(super) fn clamp(self, coordinate: f64) -> f64 {
        coordinate.clamp(self.lower, self.upper)
    }
}

/// A place, with its residuals.
#[derive(Debug, Clone)]
pub(super) struct Iterate {
    pub(super) place: Vec<f64>,
    pub(super) residuals: Vec<f64>,
}

impl Iterate {
    pub(super) fn cost(&self) -> f64 {
        dot(&self.residuals, &self.residuals)
    }
}

/// How derivatives are taken.
#[derive(Debug, Clone, Copy)]
pub(super) struct Differences {
    pub(super) step: f64,
    pub(super) is_central: bool,
    /// The search takes no step shorter than this, since such derivatives cannot guide it.
    pub(super) least_step: f64,
}

impl Differences {
    pub(super) const fn forward(step: f64) -> Self {
        Self { step, is_central: false, least_step: LEAST_STEP * step }
    }

    pub(super) const fn central(step: f64) -> Self {
        Self { is_central: true, ..Self::forward(step) }
    }

    /// The columns of the Jacobian. Beside a bound, or a place with no model, the difference is one-sided.
    pub(super) fn jacobian(
        self,
        model: &mut impl Model,
        at: &Iterate,
        bounds: &[Bounds],
    ) -> Result<Vec<Vec<f64>>, Error> {
        let above = neighbours(model, at, bounds, |_| self.step)?;
        let step_down = |axis: usize| if self.is_central || above[axis].is_none() { -self.step } else { 0.0 };
        let below = neighbours(model, at, bounds, step_down)?;
        let column = |axis: usize| {
            let high = above[axis].as_ref().unwrap_or(at);
            let low = below[axis].as_ref().unwrap_or(at);
            let distance = (high.place[axis] - low.place[axis]).max(f64::MIN_POSITIVE);
            high.residuals.iter().zip(&low.residuals).map(|(high, low)| (high - low) / distance).collect()
        };
        Ok((0..bounds.len()).map(column).collect())
    }
}

/// The iterate that a step along each axis leads to, unless it has no length, passes a bound or finds no model.
fn neighbours(
    model: &mut impl Model,
    at: &Iterate,
    bounds: &[Bounds],
    step: impl Fn(usize) -> f64,
) -> Result<Vec<Option<Iterate>>, Error> {
    let moved = |axis: usize| {
        let mut place = at.place.clone();
        place[axis] += step(axis);
        (step(axis) != 0.0 && bounds[axis].clamp(place[axis]) == place[axis]).then_some((axis, place))
    };
    let (axes, places): (Vec<usize>, Vec<Vec<f64>>) = (0..bounds.len()).filter_map(moved).unzip();
    let mut found = vec![None; bounds.len()];
    for ((residuals, axis), place) in model.residuals(&places)?.into_iter().zip(axes).zip(places) {
        found[axis] = residuals.map(|residuals| Iterate { place, residuals });
    }
    Ok(found)
}

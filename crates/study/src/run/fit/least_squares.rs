//! Levenberg and Marquardt's method within bounds. With the residuals `r` and their Jacobian `J`, a step `d` minimises
//!
//! ```text
//! |r + J d|² + λ |d|²
//! ```
//!
//! over the box that the bounds and the longest step leave. The damping `λ` follows Nielsen's rule. The coordinates are
//! scaled so that 1 is a large change of any of them.
//!
//! The crate `levenberg-marquardt` has no bounds, which a free law needs, and with nalgebra it takes 21 s of one core to
//! build even at `opt-level = 1`.

use linsolve::{Cholesky, dot};

use crate::Error;

const LONGEST_STEP: f64 = 1.0;
/// The first `λ`, as a share of the largest entry of `JᵀJ`.
const FIRST_DAMPING: f64 = 1e-2;
/// A step that lowers the sum of squares by less than this share is not worth another.
const LEAST_GAIN: f64 = 2e-5;
/// Nor is a step that is shorter than this share of the difference quotients' step.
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

pub(super) struct Minimum {
    pub(super) iterate: Iterate,
    pub(super) has_converged: bool,
}

/// How derivatives are taken.
#[derive(Debug, Clone, Copy)]
pub(super) struct Differences {
    pub(super) step: f64,
    pub(super) is_central: bool,
}

impl Differences {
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

pub(super) fn minimise(
    model: &mut impl Model,
    mut iterate: Iterate,
    bounds: &[Bounds],
    differences: Differences,
    most_iterations: usize,
) -> Result<Minimum, Error> {
    let mut damping = FIRST_DAMPING;
    for _ in 0..most_iterations {
        let linearised = Linearised::new(&differences.jacobian(model, &iterate, bounds)?, &iterate.residuals);
        let room = |(bounds, coordinate): (&Bounds, &f64)| Bounds {
            lower: (bounds.lower - coordinate).max(-LONGEST_STEP),
            upper: (bounds.upper - coordinate).min(LONGEST_STEP),
        };
        let rooms: Vec<Bounds> = bounds.iter().zip(&iterate.place).map(room).collect();
        let is_negligible = |step: &[f64], gain: f64| {
            gain <= LEAST_GAIN * iterate.cost() || step.iter().all(|part| part.abs() < LEAST_STEP * differences.step)
        };
        let undamped = linearised.step(0.0, &rooms);
        if is_negligible(&undamped, linearised.gain(&undamped)) {
            return Ok(Minimum { iterate, has_converged: true });
        }
        let mut growth = 2.0;
        iterate = loop {
            let step = linearised.step(damping, &rooms);
            let expected = linearised.gain(&step);
            let place = (0..step.len()).map(|axis| bounds[axis].clamp(iterate.place[axis] + step[axis])).collect();
            let places = [place];
            let residuals = model.residuals(&places)?.pop().flatten();
            let [place] = places;
            let trial = residuals.map(|residuals| Iterate { place, residuals });
            if let Some(trial) = trial.filter(|trial| trial.cost() < iterate.cost()) {
                let gain = iterate.cost() - trial.cost();
                // A small gain that was foreseen only shows that the damping is too strong.
                if gain < expected / 2.0 && is_negligible(&step, gain) {
                    return Ok(Minimum { iterate: trial, has_converged: true });
                }
                damping *= (1.0 - (2.0 * gain / expected - 1.0).powi(3)).clamp(0.1, 2.0);
                break trial;
            }
            if is_negligible(&step, expected) {
                return Ok(Minimum { iterate, has_converged: true });
            }
            growth *= 2.0;
            damping *= growth;
        };
    }
    Ok(Minimum { iterate, has_converged: false })
}

/// `JᵀJ` and `Jᵀr`.
pub(super) struct Linearised {
    curvature: Vec<Vec<f64>>,
    slope: Vec<f64>,
    /// The largest entry of `JᵀJ`.
    scale: f64,
}

impl Linearised {
    /// The least damping, which keeps the matrix regular when a coordinate has no effect.
    const LEAST_DAMPING: f64 = 1e-12;

    pub(super) fn new(jacobian: &[Vec<f64>], residuals: &[f64]) -> Self {
        let products = |with: &[f64]| jacobian.iter().map(|column| dot(column, with)).collect::<Vec<f64>>();
        let curvature: Vec<Vec<f64>> = jacobian.iter().map(|column| products(column)).collect();
        let scale = curvature.iter().flatten().fold(1e-30, |largest: f64, entry| largest.max(*entry));
        Self { curvature, slope: products(residuals), scale }
    }

    /// `(JᵀJ)⁻¹ b`.
    pub(super) fn solve(&self, right: &[f64]) -> Option<Vec<f64>> {
        Cholesky::new(right.len(), |row, column| self.entry(0.0, row, column)).ok()?.solve(right).ok()
    }

    fn entry(&self, damping: f64, row: usize, column: usize) -> f64 {
        self.curvature[row][column] + if row == column { damping.max(Self::LEAST_DAMPING) * self.scale } else { 0.0 }
    }

    /// `|r|² − |r + J d|²`.
    fn gain(&self, step: &[f64]) -> f64 {
        -(0..step.len()).map(|i| step[i] * (2.0 * self.slope[i] + dot(&self.curvature[i], step))).sum::<f64>()
    }

    /// The damped step within a box round 0, by an active-set method.
    fn step(&self, damping: f64, rooms: &[Bounds]) -> Vec<f64> {
        let size = rooms.len();
        let descent = |step: &[f64], row: usize| {
            -self.slope[row] - (0..size).map(|column| self.entry(damping, row, column) * step[column]).sum::<f64>()
        };
        let mut step = vec![0.0; size];
        let mut is_held = vec![false; size];
        // Each pass lowers the cost or holds one more coordinate. The limit only guards against rounding.
        for _ in 0..10 * size {
            let free: Vec<usize> = (0..size).filter(|&axis| !is_held[axis]).collect();
            let right: Vec<f64> = free.iter().map(|&axis| descent(&step, axis)).collect();
            let factor = Cholesky::new(free.len(), |row, column| self.entry(damping, free[row], free[column]));
            let change = factor.and_then(|factor| factor.solve(&right)).unwrap_or_default();
            let wall = |axis: usize, change: f64| if change > 0.0 { rooms[axis].upper } else { rooms[axis].lower };
            let moves = || free.iter().copied().zip(change.iter().copied()).filter(|(_, change)| *change != 0.0);
            let blocked = moves()
                .map(|(axis, change)| ((wall(axis, change) - step[axis]) / change, axis, wall(axis, change)))
                .filter(|(share, ..)| *share < 1.0)
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let share = blocked.map_or(1.0, |(share, ..)| share);
            moves().for_each(|(axis, change)| step[axis] += share * change);
            if let Some((_, axis, wall)) = blocked {
                step[axis] = wall;
                is_held[axis] = true;
                continue;
            }
            let wants_in = |&axis: &usize| is_held[axis] && wall(axis, descent(&step, axis)) != step[axis];
            match (0..size).find(wants_in) {
                Some(axis) => is_held[axis] = false,
                None => break,
            }
        }
        step
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FREE: Bounds = Bounds { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    impl<F: Fn(&[f64]) -> Option<Vec<f64>>> Model for F {
        fn residuals(&mut self, places: &[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, Error> {
            Ok(places.iter().map(|place| self(place)).collect())
        }
    }

    fn minimum(mut model: impl Fn(&[f64]) -> Option<Vec<f64>>, start: &[f64], bounds: &[Bounds]) -> Minimum {
        let start = Iterate { place: start.to_vec(), residuals: model(start).unwrap() };
        minimise(&mut model, start, bounds, Differences { step: 1e-6, is_central: false }, 60).unwrap()
    }

    fn rosenbrock(place: &[f64]) -> Option<Vec<f64>> {
        Some(vec![10.0 * (place[1] - place[0].powi(2)), 1.0 - place[0]])
    }

    #[test]
    fn it_follows_a_curved_valley_to_its_end_or_to_a_bound() {
        for (upper, expected) in [(f64::INFINITY, [1.0, 1.0]), (0.5, [0.5, 0.25])] {
            let found = minimum(rosenbrock, &[-1.2, 1.0], &[Bounds { upper, ..FREE }, FREE]);
            assert!(found.has_converged);
            assert!(found.iterate.place.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3));
        }
    }

    #[test]
    fn it_stays_where_there_is_a_model_and_leaves_an_idle_coordinate_alone() {
        let model = |place: &[f64]| (place[0] < 2.0).then(|| vec![place[0] - 3.0]);
        let place = minimum(model, &[0.0, 7.0], &[FREE; 2]).iterate.place;
        assert!((1.99..2.0).contains(&place[0]) && place[1] == 7.0, "{place:?}");
    }

    #[test]
    fn a_minimum_that_is_too_far_is_not_called_converged() {
        assert!(!minimum(|place| Some(vec![place[0] - 1000.0]), &[0.0], &[FREE]).has_converged);
    }

    #[test]
    fn a_step_meets_the_conditions_of_a_minimum_in_its_box() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut vector = || (0..9).map(|_| random.f64() - 0.3).collect::<Vec<f64>>();
            let linearised = Linearised::new(&[(); 6].map(|()| vector()), &vector());
            let rooms = [(); 6].map(|()| Bounds { lower: -random.f64().round(), upper: 0.3 });
            let step = linearised.step(0.0, &rooms);
            for (axis, room) in rooms.iter().enumerate() {
                let downhill = -linearised.slope[axis] - dot(&linearised.curvature[axis], &step);
                assert!((room.clamp(step[axis] + downhill) - step[axis]).abs() < 1e-9);
            }
        }
    }
}

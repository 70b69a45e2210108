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

use super::model::{Bounds, Differences, Iterate, Model};
use crate::Error;

const LONGEST_STEP: f64 = 1.0;
/// The first `λ`, as a share of the largest entry of `JᵀJ`.
const FIRST_DAMPING: f64 = 1e-2;
/// With less than this, the steps follow a narrow valley.
const IN_VALLEY: f64 = 1e-4;
/// A step that lowers the sum of squares by less than this share is not worth another.
const LEAST_GAIN: f64 = 2e-5;
/// Where the damped steps have stalled, a longer one must lower the sum of squares by this share.
const LEAST_LEAP: f64 = 2e-3;

pub(super) struct Minimum {
    pub(super) iterate: Iterate,
    pub(super) has_converged: bool,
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
        let jacobian = differences.jacobian(model, &iterate, bounds)?;
        let outlook = Outlook::new(&iterate, &jacobian, bounds, differences.least_step);
        let undamped = outlook.step(0.0);
        if outlook.is_negligible(&undamped, undamped.expected) {
            return Ok(Minimum { iterate, has_converged: true });
        }
        let first_damping = damping;
        iterate = match outlook.descend(model, &mut damping)? {
            Descent::Onward(next) => next,
            Descent::Stalled(last) => match outlook.leap(model, first_damping, &last)? {
                Some((next, weaker)) => {
                    damping = weaker;
                    next
                }
                None => return Ok(Minimum { iterate: last, has_converged: true }),
            },
        };
    }
    Ok(Minimum { iterate, has_converged: false })
}

/// The steps that can be taken from an iterate.
struct Outlook<'a> {
    from: &'a Iterate,
    jacobian: &'a [Vec<f64>],
    linearised: Linearised,
    bounds: &'a [Bounds],
    /// The box that a step stays in.
    rooms: Vec<Bounds>,
    least_step: f64,
}

struct Step {
    place: Vec<f64>,
    /// Its largest part.
    length: f64,
    /// The fall of the sum of squares that the linearised model foresees.
    expected: f64,
}

enum Descent {
    Onward(Iterate),
    /// No step with this damping or more is worth another.
    Stalled(Iterate),
}

impl<'a> Outlook<'a> {
    fn new(from: &'a Iterate, jacobian: &'a [Vec<f64>], bounds: &'a [Bounds], least_step: f64) -> Self {
        let room = |(bounds, coordinate): (&Bounds, &f64)| Bounds {
            lower: (bounds.lower - coordinate).max(-LONGEST_STEP),
            upper: (bounds.upper - coordinate).min(LONGEST_STEP),
        };
        let linearised = Linearised::new(jacobian, &from.residuals);
        Self {
            from,
            jacobian,
            linearised,
            bounds,
            rooms: bounds.iter().zip(&from.place).map(room).collect(),
            least_step,
        }
    }

    fn step(&self, damping: f64) -> Step {
        let step = self.linearised.step(damping, &self.rooms);
        Step {
            place: (0..step.len()).map(|axis| self.bounds[axis].clamp(self.from.place[axis] + step[axis])).collect(),
            length: step.iter().fold(0.0, |length, part| part.abs().max(length)),
            expected: self.linearised.gain(&step),
        }
    }

    fn is_negligible(&self, step: &Step, gain: f64) -> bool {
        gain <= LEAST_GAIN * self.from.cost() || step.length < self.least_step
    }

    /// Raises the damping until a step gains something, and leaves it as the next iteration should have it.
    fn descend(&self, model: &mut impl Model, damping: &mut f64) -> Result<Descent, Error> {
        let mut growth = 2.0;
        loop {
            let step = self.step(*damping);
            let trial = match try_at(model, &step.place)? {
                Some(trial) if *damping < IN_VALLEY && self.from.cost() - trial.cost() < step.expected / 2.0 => {
                    Some(self.back_to_floor(model, trial)?)
                }
                other => other,
            };
            if let Some(trial) = trial.filter(|trial| trial.cost() < self.from.cost()) {
                let gain = self.from.cost() - trial.cost();
                // A small gain that was foreseen only shows that the damping is too strong.
                if gain < step.expected / 2.0 && self.is_negligible(&step, gain) {
                    return Ok(Descent::Stalled(trial));
                }
                *damping *= (1.0 - (2.0 * gain / step.expected - 1.0).powi(3)).clamp(0.1, 2.0);
                return Ok(Descent::Onward(trial));
            }
            if self.is_negligible(&step, step.expected) {
                return Ok(Descent::Stalled(self.from.clone()));
            }
            growth *= 2.0;
            *damping *= growth;
        }
    }

    /// A long step along a curved valley climbs its side. A damped one from there, by the same derivatives, comes down.
    fn back_to_floor(&self, model: &mut impl Model, trial: Iterate) -> Result<Iterate, Error> {
        let step = Outlook::new(&trial, self.jacobian, self.bounds, self.least_step).step(FIRST_DAMPING);
        Ok(try_at(model, &step.place)?.filter(|lower| lower.cost() < trial.cost()).unwrap_or(trial))
    }

    /// The best of some steps with less damping, and its damping, if it is clearly better than the iterate that `stalled`.
    /// Along a narrow valley a damped step is so short that the teeth of a curve hide its gain.
    fn leap(&self, model: &mut impl Model, damping: f64, stalled: &Iterate) -> Result<Option<(Iterate, f64)>, Error> {
        let least_gain = LEAST_LEAP * stalled.cost();
        let weaker = std::iter::successors(Some(damping), |damping| Some(damping / 4.0)).skip(1);
        let weaker = weaker.take_while(|&damping| damping > Linearised::LEAST_DAMPING);
        let mut steps: Vec<(Step, f64)> = weaker.map(|damping| (self.step(damping), damping)).collect();
        steps.retain(|(step, _)| step.expected > least_gain && step.length > self.least_step);
        steps.dedup_by(|(longer, _), (shorter, _)| longer.length < 2.0 * shorter.length);
        let places: Vec<Vec<f64>> = steps.iter().map(|(step, _)| step.place.clone()).collect();
        let trials = steps.into_iter().zip(model.residuals(&places)?);
        let trials = trials.filter_map(|((step, damping), residuals)| {
            Some((Iterate { place: step.place, residuals: residuals? }, damping))
        });
        let best = trials.min_by(|(a, _), (b, _)| a.cost().total_cmp(&b.cost()));
        Ok(best.filter(|(best, _)| best.cost() < stalled.cost() - least_gain))
    }
}

fn try_at(model: &mut impl Model, place: &[f64]) -> Result<Option<Iterate>, Error> {
    let residuals = model.residuals(&[place.to_vec()])?.pop().flatten();
    Ok(residuals.map(|residuals| Iterate { place: place.to_vec(), residuals }))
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
        minimise(&mut model, start, bounds, Differences::forward(1e-6), 60).unwrap()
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
    fn teeth_do_not_stop_it_in_a_narrow_valley() {
        let tooth = |value: f64| (value * 1e5).round() / 1e5;
        let mut model = |place: &[f64]| Some(vec![tooth(place[0] + 13.0 * place[1]), tooth(0.02 * (place[0] - 3.0))]);
        let start = Iterate { place: vec![0.0; 2], residuals: model(&[0.0; 2]).unwrap() };
        let found = minimise(&mut model, start, &[FREE; 2], Differences::central(0.03), 60).unwrap();
        assert!(found.has_converged && (found.iterate.place[0] - 3.0).abs() < 0.01, "{:?}", found.iterate);
    }

    #[test]
    fn a_narrow_valley_that_bends_takes_few_iterations() {
        let mut model = |place: &[f64]| Some(vec![place[0] + 9.0 * place[1].exp_m1(), 0.003 * (place[0] - 4.0)]);
        let start = Iterate { place: vec![0.0; 2], residuals: model(&[0.0; 2]).unwrap() };
        let found = minimise(&mut model, start, &[FREE; 2], Differences::central(1e-4), 20).unwrap();
        assert!(found.has_converged && (found.iterate.place[0] - 4.0).abs() < 0.01, "{:?}", found.iterate);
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

//! The fitted values, with their errors and correlations.
//!
//! A quantity with the gradient `g` in the coordinates moves by `−(J (JᵀJ)⁻¹ g)·r` when noise adds `r` to the residuals.

use linsolve::{axpy, dot};

use super::least_squares::Linearised;
use super::model::Iterate;
use super::noise::{self, Sample};
use super::unknowns::{Quantity, Unknowns};

/// A quantity is not determined if the others can make up for a large change of it to within this share of the peak.
const FAINT: f64 = 2e-3;

#[derive(Debug, Clone)]
pub(crate) struct Estimate {
    pub(crate) quantity: Quantity,
    /// The standard error, unless the record says nothing of it.
    pub(crate) error: Option<f64>,
    /// With each estimate in turn, where both have errors.
    pub(crate) correlations: Vec<Option<f64>>,
}

impl From<Quantity> for Estimate {
    fn from(quantity: Quantity) -> Self {
        Self { quantity, error: None, correlations: Vec::new() }
    }
}

pub(super) fn estimates(
    unknowns: &Unknowns,
    minimum: &Iterate,
    jacobian: &[Vec<f64>],
    samples: &[Sample],
) -> Vec<Estimate> {
    const STEP: f64 = 1e-7;
    let quantities = unknowns.quantities(&minimum.place);
    let along = |axis: usize| {
        let mut place = minimum.place.clone();
        place[axis] += STEP;
        unknowns.quantities(&place)
    };
    let moved: Vec<Vec<Quantity>> = (0..minimum.place.len()).map(along).collect();
    let linearised = Linearised::new(jacobian, &minimum.residuals);
    let mut influences = Vec::new();
    let mut is_determined = Vec::new();
    for (index, quantity) in quantities.iter().enumerate() {
        let gradient: Vec<f64> = moved.iter().map(|moved| (moved[index].value - quantity.value) / STEP).collect();
        let factors = linearised.solve(&gradient);
        let mut influence = vec![0.0; samples.len()];
        factors.iter().flatten().zip(jacobian).for_each(|(factor, column)| axpy(*factor, column, &mut influence));
        influences.push(influence);
        is_determined.push(factors.is_some_and(|factors| FAINT * dot(&gradient, &factors).sqrt() < quantity.scale));
    }
    let Some(spread) = noise::spread(samples, &minimum.residuals, jacobian, &influences) else {
        return quantities.into_iter().map(Estimate::from).collect();
    };
    let estimate = |(index, quantity): (usize, Quantity)| {
        let correlation = |(correlation, &is_other_determined): (&f64, &bool)| {
            Some(*correlation)
                .filter(|correlation| is_determined[index] && is_other_determined && correlation.is_finite())
        };
        Estimate {
            quantity,
            error: is_determined[index].then_some(spread.errors[index]),
            correlations: spread.correlations[index].iter().zip(&is_determined).map(correlation).collect(),
        }
    };
    quantities.into_iter().enumerate().map(estimate).collect()
}

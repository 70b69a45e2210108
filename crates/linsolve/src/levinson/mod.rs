//! Levinson's recursion on a symmetric Toeplitz matrix `T`. The predictor `a` of order `n` has `a₀ = 1` and solves
//! `Tₙ₊₁ a = (eₙ, 0, …, 0)`. The next is `(a, 0) + k (0, reversed a)`, with `eₙ₊₁ = (1 − k²) eₙ`.
//!
//! The steps are taken by halves, as in Ammar and Gragg's superfast solver. The first half's steps are multiplied into
//! one matrix of polynomials, and FFTs apply it to what the second half needs.

mod fourier;
mod transfer;

use std::fmt;

use crate::{Error, checks};
use fourier::Plans;
use transfer::Transfer;

/// Up to this many steps, plain loops beat FFTs.
const PLAIN_STEPS: usize = 128;

/// The reflection coefficients of a symmetric positive definite Toeplitz matrix, from which the inverse of every
/// leading block follows.
pub struct Levinson {
    reflections: Vec<f64>,
    errors: Vec<f64>,
    steps: Option<Node>,
    plans: Plans,
}

/// A run of steps, and its two halves unless it is short.
struct Node {
    transfer: Transfer,
    halves: Option<Box<[Node; 2]>>,
}

impl fmt::Debug for Levinson {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Levinson").field("size", &self.errors.len()).finish_non_exhaustive()
    }
}

impl Levinson {
    /// Runs the recursion on the matrix with this first row.
    #[inline]
    pub fn new(row: &[f64]) -> Result<Self, Error> {
        Self::with_plans(row, Plans::new())
    }

    fn with_plans(row: &[f64], plans: Plans) -> Result<Self, Error> {
        if let Some(column) = row.iter().position(|entry| !entry.is_finite()) {
            return Err(Error::NotFinite { row: 0, column });
        }
        let mut levinson = Self { reflections: Vec::new(), errors: Vec::new(), steps: None, plans };
        let Some(&diagonal) = row.first() else { return Ok(levinson) };
        checks::pivot(0, diagonal, diagonal, 1)?;
        levinson.reflections.push(1.0);
        levinson.errors.push(diagonal);
        if row.len() > 1 {
            let unit: Vec<f64> = row.iter().map(|entry| entry / diagonal).collect();
            levinson.steps = Some(levinson.take_steps([&unit[1..], &unit[..unit.len() - 1]])?);
        }
        Ok(levinson)
    }

    /// The reflection coefficient of each order, which is its predictor's last entry. That of order 0 is 1.
    pub fn reflections(&self) -> &[f64] {
        &self.reflections
    }

    /// The prediction error of each order. These are the pivots of the matrix.
    pub fn errors(&self) -> &[f64] {
        &self.errors
    }

    /// The predictor of an order below the matrix's size: `order + 1` entries.
    pub fn predictor(&self, order: usize) -> Result<Vec<f64>, Error> {
        match &self.steps {
            _ if order >= self.errors.len() => Err(Error::Index { index: order }),
            Some(node) if order > 0 => Ok(self.first_steps(node, 1, order).predictor()),
            _ => Ok(vec![1.0]),
        }
    }

    /// Solves with the leading block of `rhs.len()` rows, by the Gohberg–Semencul formula.
    pub fn solve(&self, rhs: &[f64]) -> Result<Vec<f64>, Error> {
        let size = rhs.len();
        checks::rhs(size.min(self.errors.len()), rhs)?;
        if size == 0 {
            return Ok(Vec::new());
        }
        let predictor = self.predictor(size - 1)?;
        let fourier = self.plans.at_least(2 * size);
        let a = fourier.of(&predictor);
        let b = fourier.of([0.0].iter().chain(predictor[1..].iter().rev()));
        // The transforms sum many entries, so they work at unit size. Powers of two change no digit.
        let largest = rhs.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
        let error = self.errors[size - 1];
        let [rhs_power, error_power] = [largest, error].map(exponent);
        let rhs = fourier.of(&shifted(rhs.to_vec(), -rhs_power));
        let error = error * power_of_two(-error_power);
        let [p, q] = [&a, &b].map(|filter| fourier.of(&fourier.back(0..size, |i| filter[i].conj() * rhs[i])));
        let solution = fourier.back(0..size, |i| (a[i] * p[i] - b[i] * q[i]) / error);
        checks::solution(shifted(solution, rhs_power - error_power))
    }

    /// Takes as many steps as Schur's generators `[p, q]` have entries.
    fn take_steps(&mut self, [p, q]: [&[f64]; 2]) -> Result<Node, Error> {
        if p.len() <= PLAIN_STEPS {
            let first = self.reflections.len();
            self.take_plain_steps(&mut p.to_vec(), &mut q.to_vec())?;
            return Ok(Node { transfer: Transfer::of(&self.reflections[first..]), halves: None });
        }
        let half = p.len() / 2;
        let early = self.take_steps([&p[..half], &q[..half]])?;
        let [p, q] = early.transfer.advance([p, q], &self.plans);
        let late = self.take_steps([&p, &q])?;
        Ok(Node { transfer: early.transfer.then(&late.transfer, &self.plans), halves: Some(Box::new([early, late])) })
    }

    fn take_plain_steps(&mut self, p: &mut [f64], q: &mut [f64]) -> Result<(), Error> {
        for step in 0..p.len() {
            let k = -p[step] / q[0];
            let order = self.errors.len();
            let error = self.errors[order - 1] * (1.0 - k * k);
            checks::pivot(order, error, self.errors[0], order + 1)?;
            self.reflections.push(k);
            self.errors.push(error);
            for (p, q) in p[step..].iter_mut().zip(q.iter_mut()) {
                (*p, *q) = (*p + k * *q, *q + k * *p);
            }
        }
        Ok(())
    }

    /// The first `count` steps of a node whose own first step gives the order `first`.
    fn first_steps(&self, node: &Node, first: usize, count: usize) -> Transfer {
        match node.halves.as_deref() {
            _ if count == node.transfer.steps() => node.transfer.clone(),
            None => Transfer::of(&self.reflections[first..first + count]),
            Some([early, late]) => match early.transfer.steps() {
                half if count <= half => self.first_steps(early, first, count),
                half => early.transfer.then(&self.first_steps(late, first + half, count - half), &self.plans),
            },
        }
    }
}

/// About `log₂ value`, and within ±1000.
fn exponent(value: f64) -> i32 {
    value.log2().clamp(-1000.0, 1000.0) as i32
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The values times `2^exponent`, which need not itself be in range.
fn shifted(mut values: Vec<f64>, exponent: i32) -> Vec<f64> {
    let [first, second] = [exponent / 2, exponent - exponent / 2].map(power_of_two);
    values.iter_mut().for_each(|value| *value = *value * first * second);
    values
}

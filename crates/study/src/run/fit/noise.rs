//! How far noise like the residuals would move the fitted values.
//!
//! Neighbouring readings of a record are far from independent: the machine drifts, and the model misses whole stretches
//! of the curve. So the noise `e` is taken to be white in part, and in part to be correlated as
//!
//! ```text
//! cov(eᵢ, eⱼ) ∝ exp(−|sᵢ − sⱼ| / ℓ)
//! ```
//!
//! The clock `s` counts readings, as suits a machine's drift, or weight, as suits a model's error. A fitted value moves
//! by `Σ gᵢ eᵢ`, so each *kind* of noise, with its clock, `ℓ` and white share, gives it a variance.
//!
//! The kinds are weighed by their restricted likelihood. That is the likelihood of the residuals' means over a few dozen
//! blocks, less the part that the fit has absorbed. A kind's size comes from the sum of the squares of those means,
//! which holds even for residuals that are smoother than any kind. That sum may have few degrees of freedom, so the
//! variance is widened as Student's `t` is. The error is such that ±1.96 errors hold 95% of the mixture of the kinds.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use linsolve::{Cholesky, axpy, dot};

/// So many standard deviations hold 95% of a normal distribution.
pub(crate) const NINETY_FIVE: f64 = 1.96;
/// About this many blocks are left to judge the noise by.
const BLOCKS: usize = 40;
const LEAST_BLOCKS_OF_A_RECORD: usize = 8;
/// The shares of white noise beside the correlated.
const WHITE_SHARES: [f64; 4] = [0.0, 0.03, 0.2, 0.6];
/// Beforehand, noise that is wholly white counts for as much as this many other kinds.
const WHITE_PRIOR: f64 = 20.0;
/// A kind that is less likely than this is passed over.
const UNLIKELY: f64 = 1e-4;

/// The readings behind one residual, which is `√weight` times their mean error.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    pub(super) record: usize,
    pub(super) weight: f64,
    pub(super) readings: f64,
}

pub(super) struct Spread {
    pub(super) errors: Vec<f64>,
    pub(super) correlations: Vec<Vec<f64>>,
}

/// The spread of some values, each of which moves by its *influence* dotted with the residuals. There is none if the fit
/// has absorbed all of the residuals.
pub(super) fn spread(
    samples: &[Sample],
    residuals: &[f64],
    jacobian: &[Vec<f64>],
    influences: &[Vec<f64>],
) -> Option<Spread> {
    let kinds = Contrasts::new(samples, residuals, jacobian)?.kinds();
    let covariances: Vec<Vec<Vec<f64>>> = kinds.iter().map(|kind| kind.covariance(samples, influences)).collect();
    let mixture = |a: usize, b: usize| {
        kinds.iter().zip(&covariances).map(move |(kind, covariance)| (kind.probability, covariance[a][b]))
    };
    let mean = |a: usize, b: usize| mixture(a, b).map(|(probability, entry)| probability * entry).sum::<f64>();
    let correlation = |a: usize, b: usize| (mean(a, b) / (mean(a, a) * mean(b, b)).sqrt()).clamp(-1.0, 1.0);
    let values = 0..influences.len();
    (!kinds.is_empty()).then(|| Spread {
        errors: values.clone().map(|a| half_width(&mixture(a, a).collect::<Vec<_>>()) / NINETY_FIVE).collect(),
        correlations: values.clone().map(|a| values.clone().map(|b| correlation(a, b)).collect()).collect(),
    })
}

/// Half of the interval that holds 95% of a mixture of normal distributions, given by their probabilities and variances.
fn half_width(mixture: &[(f64, f64)]) -> f64 {
    let outside = |width: f64| -> f64 {
        mixture.iter().map(|(probability, variance)| probability * libm::erfc(width / SQRT_2 / variance.sqrt())).sum()
    };
    let mut low = 0.0;
    let mut high = 2.0 * mixture.iter().fold(0.0, |largest, (_, variance)| variance.max(largest)).sqrt();
    for _ in 0..40 {
        let middle = high.midpoint(low);
        *if outside(middle) > 0.05 { &mut low } else { &mut high } = middle;
    }
    high
}

/// How the noise is correlated, with `ℓ`.
#[derive(Debug, Clone, Copy)]
enum Correlation {
    White,
    InReadings(f64),
    InWeight(f64),
}

impl Correlation {
    /// The covariance matrix of the samples' residuals, for noise of unit variance, times a vector. A sample is the
    /// noise's mean over an interval of the clock, so two sweeps do it.
    fn times(self, samples: &[Sample], vector: &[f64]) -> Vec<f64> {
        let length = |sample: &Sample| match self {
            Self::White => None,
            Self::InReadings(length) => Some(sample.readings / length),
            Self::InWeight(length) => Some(sample.weight / length),
        };
        let Some(lengths) = samples.iter().map(length).collect::<Option<Vec<f64>>>() else {
            return samples.iter().zip(vector).map(|(sample, entry)| entry * sample.weight / sample.readings).collect();
        };
        let decays: Vec<f64> = lengths.iter().map(|length| (-length).exp()).collect();
        // The mean of the correlation with an interval's end, and that of all its pairs of points.
        let to_end = |i: usize| if lengths[i] < 1e-6 { 1.0 } else { (1.0 - decays[i]) / lengths[i] };
        let within =
            |i: usize| if lengths[i] < 1e-4 { 1.0 - lengths[i] / 3.0 } else { 2.0 * (1.0 - to_end(i)) / lengths[i] };
        let mut product: Vec<f64> = (0..vector.len()).map(|i| vector[i] * samples[i].weight * within(i)).collect();
        let mut sweep = |order: &mut dyn Iterator<Item = usize>| {
            let mut carried = 0.0;
            let mut record = usize::MAX;
            for i in order {
                if std::mem::replace(&mut record, samples[i].record) != record {
                    carried = 0.0;
                }
                let coupling = to_end(i) * samples[i].weight.sqrt();
                product[i] += coupling * carried;
                carried = carried * decays[i] + coupling * vector[i];
            }
        };
        sweep(&mut (0..vector.len()));
        sweep(&mut (0..vector.len()).rev());
        product
    }

    /// The covariances of the residuals' products with some vectors.
    fn between(self, samples: &[Sample], vectors: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let row = |vector: &Vec<f64>| {
            let product = self.times(samples, vector);
            vectors.iter().map(|other| dot(other, &product)).collect()
        };
        vectors.iter().map(row).collect()
    }
}

struct Kind {
    correlation: Correlation,
    /// The variances of its correlated and of its white part.
    correlated: f64,
    white: f64,
    probability: f64,
}

impl Kind {
    fn covariance(&self, samples: &[Sample], influences: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let correlated = self.correlation.between(samples, influences);
        mix(self.correlated, &correlated, self.white, &Correlation::White.between(samples, influences))
    }
}

/// The combinations of the blocks' residuals that no change of the unknowns affects.
struct Contrasts {
    blocks: Vec<Sample>,
    /// They are orthonormal.
    basis: Vec<Vec<f64>>,
    values: Vec<f64>,
}

impl Contrasts {
    fn new(samples: &[Sample], residuals: &[f64], jacobian: &[Vec<f64>]) -> Option<Self> {
        let ranges = blocks(samples, BLOCKS + jacobian.len());
        let block = |range: &Range<usize>| Sample {
            record: samples[range.start].record,
            weight: samples[range.clone()].iter().map(|sample| sample.weight).sum(),
            readings: samples[range.clone()].iter().map(|sample| sample.readings).sum(),
        };
        let blocks: Vec<Sample> = ranges.iter().map(block).collect();
        let in_blocks = |vector: &[f64]| -> Vec<f64> {
            let sum = |(range, block): (&Range<usize>, &Sample)| {
                range.clone().map(|i| (samples[i].weight / block.weight).sqrt() * vector[i]).sum()
            };
            ranges.iter().zip(&blocks).map(sum).collect()
        };
        let mut basis = Vec::new();
        jacobian.iter().for_each(|column| extend_orthonormal(&mut basis, in_blocks(column)));
        let absorbed = basis.len();
        for axis in 0..blocks.len() {
            extend_orthonormal(&mut basis, (0..blocks.len()).map(|i| f64::from(i == axis)).collect());
        }
        let basis = basis.split_off(absorbed);
        let means = in_blocks(residuals);
        let values = basis.iter().map(|contrast| dot(contrast, &means)).collect();
        (!basis.is_empty()).then_some(Self { blocks, basis, values })
    }

    /// The kinds of noise that may have left these contrasts.
    fn kinds(&self) -> Vec<Kind> {
        let records = self.blocks.last().map_or(0, |block| block.record) as f64 + 1.0;
        let readings = self.blocks.iter().map(|block| block.readings).sum::<f64>() / records;
        // Over more than a quarter of a record, noise cannot be told from a change of the fitted values.
        let in_readings = (-9..=-2).map(|power| Correlation::InReadings(readings * 2.0_f64.powi(power)));
        let in_weight = (-5..=-3).map(|power| Correlation::InWeight(2.0_f64.powi(power) / records));
        let white = Correlation::White.between(&self.blocks, &self.basis);
        let mut kinds = Vec::new();
        let mut scores = Vec::new();
        let mut add = |judged: Option<(Kind, f64)>, prior: f64| {
            if let Some((kind, likelihood)) = judged {
                kinds.push(kind);
                scores.push(likelihood + prior.ln());
            }
        };
        add(self.judge(Correlation::White, &white, 1.0, &white), WHITE_PRIOR);
        for correlation in in_readings.chain(in_weight) {
            let correlated = correlation.between(&self.blocks, &self.basis);
            WHITE_SHARES.into_iter().for_each(|share| add(self.judge(correlation, &correlated, share, &white), 1.0));
        }
        let best = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let total: f64 = scores.iter().map(|score| (score - best).exp()).sum();
        kinds.iter_mut().zip(scores).for_each(|(kind, score)| kind.probability = (score - best).exp() / total);
        kinds.retain(|kind| kind.probability > UNLIKELY);
        kinds
    }

    /// A kind of noise with its size, and the logarithm of its likelihood. The matrices are the contrasts' covariances.
    fn judge(
        &self,
        correlation: Correlation,
        correlated: &[Vec<f64>],
        white_share: f64,
        white: &[Vec<f64>],
    ) -> Option<(Kind, f64)> {
        let count = self.values.len();
        let trace = |matrix: &[Vec<f64>]| (0..count).map(|i| matrix[i][i]).sum::<f64>();
        let correlated_part = (1.0 - white_share) / trace(correlated);
        let white_part = white_share / trace(white);
        let covariance = mix(correlated_part, correlated, white_part, white);
        let factor = Cholesky::new(count, |row, column| covariance[row][column]).ok()?;
        let half_log_determinant: f64 = (0..count).map(|i| factor.column(i)[0].ln()).sum();
        let distance = dot(&self.values, &factor.solve(&self.values).ok()?).max(f64::MIN_POSITIVE);
        // Satterthwaite's degrees of freedom, of a sum of squares whose covariance has the trace 1.
        let freedom = covariance.iter().map(|row| dot(row, row)).sum::<f64>().recip();
        let size = dot(&self.values, &self.values) * (student(freedom) / NINETY_FIVE).powi(2);
        let kind = Kind { correlation, correlated: size * correlated_part, white: size * white_part, probability: 0.0 };
        Some((kind, -half_log_determinant - count as f64 / 2.0 * distance.ln()))
    }
}

/// About so many runs of samples in all, of like weight and each within one record.
fn blocks(samples: &[Sample], count: usize) -> Vec<Range<usize>> {
    let records = samples.last().map_or(0, |sample| sample.record) + 1;
    let count = count.max(LEAST_BLOCKS_OF_A_RECORD * records);
    let total: f64 = samples.iter().map(|sample| sample.weight).sum();
    let heaviest = if samples.len() <= 2 * count { 0.0 } else { total / count as f64 };
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut weight = 0.0;
    for (i, sample) in samples.iter().enumerate() {
        weight += sample.weight;
        match ranges.last_mut() {
            Some(range) if weight <= heaviest && samples[range.start].record == sample.record => range.end = i + 1,
            _ => {
                ranges.push(i..i + 1);
                weight = sample.weight;
            }
        }
    }
    ranges
}

/// Adds the part of a vector that a basis does not span, if that is more than rounding.
fn extend_orthonormal(basis: &mut Vec<Vec<f64>>, mut vector: Vec<f64>) {
    let before = dot(&vector, &vector).sqrt();
    // The second pass removes what rounding left of the first.
    for known in basis.iter().chain(basis.iter()) {
        axpy(-dot(known, &vector), known, &mut vector);
    }
    let after = dot(&vector, &vector).sqrt();
    if after > 1e-6 * before {
        basis.push(vector.into_iter().map(|entry| entry / after).collect());
    }
}

/// `a A + b B`.
fn mix(a: f64, first: &[Vec<f64>], b: f64, second: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let row = |(first, second): (&Vec<f64>, &Vec<f64>)| first.iter().zip(second).map(|(x, y)| a * x + b * y).collect();
    first.iter().zip(second).map(row).collect()
}

/// The half width that holds 95% of Student's distribution, by Fisher's series. Its last term is raised to give the right
/// value for one degree of freedom.
fn student(freedom: f64) -> f64 {
    [1.41, 1.59, 2.555, 2.823, 2.372, NINETY_FIVE].into_iter().fold(0.0, |sum, term| sum / freedom + term)
}

#[cfg(test)]
mod tests {
    use super::super::least_squares::Linearised;
    use super::*;

    #[test]
    fn students_widths_are_those_of_the_tables() {
        for (freedom, width) in [(1.0, 12.706), (2.0, 4.303), (5.0, 2.571), (30.0, 2.042)] {
            assert!((student(freedom) / width - 1.0).abs() < 0.005);
        }
    }

    #[test]
    fn the_sweeps_give_the_covariance_of_means_over_intervals() {
        let sample = |record, weight, readings| Sample { record, weight, readings };
        let samples = [sample(0, 0.1, 2.0), sample(0, 0.2, 1.0), sample(0, 0.3, 4.0), sample(1, 0.4, 3.0)];
        let starts = [0.0, 2.0, 3.0, 1e9];
        let points = |i: usize| (0..400).map(move |k| starts[i] + samples[i].readings * (f64::from(k) + 0.5) / 400.0);
        for a in 0..4 {
            let unit: Vec<f64> = (0..4).map(|i| f64::from(i == a)).collect();
            for (b, found) in Correlation::InReadings(2.5).times(&samples, &unit).into_iter().enumerate() {
                let sum: f64 = points(a).flat_map(|s| points(b).map(move |t| (-(s - t).abs() / 2.5).exp())).sum();
                assert!((found - (samples[a].weight * samples[b].weight).sqrt() * sum / 16e4).abs() < 1e-5);
            }
        }
    }

    /// The share of the 95% intervals that hold the truth, for a linear model with the shape of a softening curve whose
    /// rise has a tenth of the readings. The noise is autoregressive, and correlated over so many readings.
    fn coverage(length: f64, white: f64, trials: u32) -> f64 {
        const READINGS: usize = 200;
        let is_rising = |i: usize| i < READINGS / 10;
        let weight = |i: usize| if is_rising(i) { 5.0 } else { 5.0 / 9.0 } / READINGS as f64;
        let samples: Vec<Sample> =
            (0..READINGS).map(|i| Sample { record: 0, weight: weight(i), readings: 1.0 }).collect();
        let column = |decay: f64, power: i32| -> Vec<f64> {
            let shape = |x: f64| x.powi(power) * (-decay * x).exp();
            (0..READINGS).map(|i| weight(i).sqrt() * shape(10.0 * i as f64 / READINGS as f64)).collect()
        };
        let jacobian = [column(2.0, 1), column(1.5, 2), column(0.5, 2)];
        let linearised = Linearised::new(&jacobian, &[0.0; READINGS]);
        let influence = |axis: usize| {
            let factors = linearised.solve(&[0, 1, 2].map(|i| f64::from(i == axis))).unwrap();
            (0..READINGS).map(|i| (0..3).map(|j| factors[j] * jacobian[j][i]).sum()).collect::<Vec<f64>>()
        };
        let influences = [0, 1, 2].map(influence);
        let mut random = fastrand::Rng::with_seed(3);
        let mut normal = || (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
        let memory = (-1.0 / length).exp();
        let mut held = 0;
        for _ in 0..trials {
            let mut drift = normal();
            let mut next = |i: usize| {
                drift = memory * drift + (1.0 - memory * memory).sqrt() * normal();
                weight(i).sqrt() * (drift + white * normal())
            };
            let mut residuals: Vec<f64> = (0..READINGS).map(&mut next).collect();
            let moves = influences.each_ref().map(|influence| dot(influence, &residuals));
            (0..3).for_each(|axis| axpy(-moves[axis], &jacobian[axis], &mut residuals));
            let errors = spread(&samples, &residuals, &jacobian, &influences).unwrap().errors;
            held += (0..3).filter(|&axis| moves[axis].abs() <= NINETY_FIVE * errors[axis]).count();
        }
        held as f64 / f64::from(3 * trials)
    }

    /// `COVERAGE_TRIALS` sets the number of records of each kind.
    #[test]
    fn about_95_of_100_intervals_hold_the_truth() {
        let trials = std::env::var("COVERAGE_TRIALS").map_or(40, |text| text.parse().unwrap());
        let mut mean = 0.0;
        for (length, white) in [(1e-9, 0.0), (3.0, 0.0), (20.0, 0.0), (20.0, 1.0)] {
            let share = coverage(length, white, trials);
            println!("correlated over {length:.0} readings, with white noise of {white}: {share:.3}");
            assert!(share > 0.87, "{length}, {white}: {share}");
            mean += share / 4.0;
        }
        assert!((0.92..0.98).contains(&mean), "{mean}");
    }
}

//! How far a model's curve is from a measured one:
//!
//! ```text
//! misfit² = Σ wᵢ (F_model(xᵢ) − Fᵢ)² / (max Fᵢ)²
//! ```
//!
//! On both curves `x` is replaced by its running maximum, which passes over noise and unloading loops. The weights `wᵢ`
//! are the trapezoidal rule's in `x`, so the sampling rate does not matter. They are scaled so that the rise to the
//! measured peak and the fall after it weigh a half each, since a long tail would otherwise decide everything.

/// The most weight that neighbouring points may have to be merged. It is no round number, so that rounding does not
/// decide which points of an evenly sampled record go together.
const BIN_WEIGHT: f64 = 0.000_987_654_321;

/// Neighbouring points of a measured curve, as one.
pub(crate) struct Bin {
    /// Their weighted mean.
    point: [f64; 2],
    pub(crate) weight: f64,
    pub(crate) readings: usize,
}

/// A measured curve, ready to be compared with many others.
#[derive(Debug, Clone)]
pub(crate) struct Target {
    /// With the running maximum for x.
    points: Vec<[f64; 2]>,
    /// They add up to 1.
    weights: Vec<f64>,
    peak: f64,
    reach: f64,
}

impl Target {
    /// The points `(x, F)` in the order of the test. There is no target unless some `F` is positive and `x` ever grows.
    pub(crate) fn new(points: &[[f64; 2]]) -> Option<Self> {
        let points = with_running_maximum(points);
        let peak = points.iter().map(|[_, force]| *force).fold(0.0, f64::max);
        let top = points.iter().position(|[_, force]| *force == peak && peak > 0.0)?;
        let rise = points[top][0] - points[0][0];
        let fall = points[points.len() - 1][0] - points[top][0];
        let parts = [rise, fall].into_iter().filter(|&length| length > 0.0).count() as f64;
        let mut weights = vec![0.0; points.len()];
        for (index, [[from, _], [to, _]]) in
            points.array_windows().enumerate().filter(|(_, [from, to])| to[0] > from[0])
        {
            let share = (to - from) / (parts * if index < top { rise } else { fall });
            weights[index] += share / 2.0;
            weights[index + 1] += share / 2.0;
        }
        let reach = points[points.len() - 1][0];
        (parts > 0.0).then_some(Self { points, weights, peak, reach })
    }

    /// The points that have any weight, merged into at most about two thousand.
    pub(crate) fn bins(&self) -> Vec<Bin> {
        let mut bins: Vec<Bin> = Vec::new();
        for (&point, &weight) in self.points.iter().zip(&self.weights).filter(|(_, weight)| **weight > 0.0) {
            match bins.last_mut().filter(|bin| bin.weight + weight <= BIN_WEIGHT) {
                Some(bin) => {
                    bin.weight += weight;
                    bin.readings += 1;
                    bin.point =
                        [0, 1].map(|axis| bin.point[axis] + (point[axis] - bin.point[axis]) * weight / bin.weight);
                }
                None => bins.push(Bin { point, weight, readings: 1 }),
            }
        }
        bins
    }

    /// The curve of the [bins](Self::bins). Its `misfit²` is less by the scatter within them, which is the same for every
    /// model that is about straight there. Condensing it again changes nothing.
    pub(crate) fn condensed(&self) -> Self {
        let (points, weights) = self.bins().into_iter().map(|bin| (bin.point, bin.weight)).unzip();
        Self { points, weights, peak: self.peak, reach: self.reach }
    }

    /// The same curve, further along `x`.
    pub(crate) fn moved(&self, distance: f64) -> Self {
        let points = self.points.iter().map(|[x, force]| [x + distance, *force]).collect();
        Self { points, weights: self.weights.clone(), peak: self.peak, reach: self.reach + distance }
    }

    /// With the running maximum for `x`.
    pub(crate) fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// The greatest `F`.
    pub(crate) fn peak(&self) -> f64 {
        self.peak
    }

    /// The greatest `x`.
    pub(crate) fn reach(&self) -> f64 {
        self.reach
    }

    /// `F_model(xᵢ) − Fᵢ` for each measured point. The model's curve is linear between its points, and level beyond its
    /// ends.
    pub(crate) fn differences(&self, model: &[[f64; 2]]) -> Vec<f64> {
        let model = with_running_maximum(model);
        self.points.iter().map(|[x, force]| read(&model, *x) - force).collect()
    }

    /// For a curve that only rises: `√wᵢ` times the distance along `x` from each measured point to the model, as a share
    /// of the range of `x`.
    pub(crate) fn residuals_in_x(&self, model: &[[f64; 2]]) -> Vec<f64> {
        let inverse: Vec<[f64; 2]> = model.iter().map(|&[x, value]| [value, x]).collect();
        let range = self.reach - self.points.first().map_or(0.0, |[x, _]| *x);
        let residual = |([x, value], weight): (&[f64; 2], &f64)| weight.sqrt() * (x - read(&inverse, *value)) / range;
        self.points.iter().zip(&self.weights).map(residual).collect()
    }

    /// `√wᵢ (F_model(xᵢ) − Fᵢ) / max F` for each measured point.
    pub(crate) fn residuals(&self, model: &[[f64; 2]]) -> Vec<f64> {
        let residual = |(difference, weight): (f64, &f64)| weight.sqrt() * difference / self.peak;
        self.differences(model).into_iter().zip(&self.weights).map(residual).collect()
    }

    /// The root of the sum of the squares of the [residuals](Self::residuals).
    pub(crate) fn misfit(&self, model: &[[f64; 2]]) -> f64 {
        self.residuals(model).iter().map(|residual| residual * residual).sum::<f64>().sqrt()
    }

    /// The share of the weight that lies beyond some `x`.
    pub(crate) fn weight_beyond(&self, x: f64) -> f64 {
        self.points.iter().zip(&self.weights).filter(|([own, _], _)| *own > x).map(|(_, weight)| weight).sum()
    }
}

/// The value of a curve whose `x` never falls. It is linear between its points, and level beyond its ends.
fn read(curve: &[[f64; 2]], x: f64) -> f64 {
    let next = curve.partition_point(|[reached, _]| *reached < x);
    match (curve[..next].last(), curve.get(next)) {
        (Some([x0, f0]), Some([x1, f1])) => f0 + (f1 - f0) * (x - x0) / (x1 - x0),
        (Some([_, end]), None) | (None, Some([_, end])) => *end,
        (None, None) => 0.0,
    }
}

fn with_running_maximum(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let reached = |most: &mut f64, &[x, force]: &[f64; 2]| {
        *most = most.max(x);
        Some([*most, force])
    };
    points.iter().scan(f64::NEG_INFINITY, reached).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A rise to 10 at x = 1, and a fall to 0 at x = 21.
    fn triangle(x: f64) -> [f64; 2] {
        [x, (10.0 * x).min(10.0 - (x - 1.0) / 2.0)]
    }

    fn sampled(rise: u16, fall: u16) -> Vec<[f64; 2]> {
        let rising = (0..rise).map(|i| f64::from(i) / f64::from(rise));
        rising.chain((0..=fall).map(|i| 1.0 + 20.0 * f64::from(i) / f64::from(fall))).map(triangle).collect()
    }

    #[test]
    fn the_rise_and_the_fall_weigh_a_half_each_however_they_are_sampled() {
        // The error grows linearly to a tenth of the peak over one part, so the misfit² is half of 0.1²/3.
        let wrong_at_first = [[0.0, 1.0], triangle(1.0), triangle(21.0)];
        let wrong_at_last = [triangle(0.0), triangle(1.0), [21.0, 1.0]];
        for points in [sampled(100, 5000), sampled(3000, 100)] {
            let target = Target::new(&points).unwrap();
            assert!(target.misfit(&sampled(1, 1)) < 1e-14);
            for model in [wrong_at_first, wrong_at_last] {
                assert!((target.misfit(&model) / (0.01_f64 / 6.0).sqrt() - 1.0).abs() < 1e-4);
            }
            assert!((target.weight_beyond(11.0) - 0.25).abs() < 0.01);
        }
    }

    #[test]
    fn an_unloading_loop_counts_for_nothing_on_either_curve() {
        let plain = sampled(10, 20);
        let looped = [&plain[..=15], &[[4.0, 3.0], [2.0, 0.0], [4.0, 4.0]], &plain[15..]].concat();
        assert!(Target::new(&looped).unwrap().misfit(&plain) < 1e-14);
        assert!(Target::new(&sampled(7, 33)).unwrap().misfit(&looped) < 1e-14);
    }

    #[test]
    fn condensing_changes_the_squared_misfit_of_every_model_alike() {
        let mut random = fastrand::Rng::with_seed(4);
        let noisy: Vec<_> =
            sampled(7000, 50_000).into_iter().map(|[x, force]| [x, force + 0.1 * random.f64()]).collect();
        let target = Target::new(&noisy).unwrap();
        let condensed = target.condensed();
        assert!(condensed.points.len() < 2100 && condensed.condensed().points == condensed.points);
        let scatter = |model: &[[f64; 2]]| target.misfit(model).powi(2) - condensed.misfit(model).powi(2);
        let other = [[0.0, 0.0], [1.2, 9.0], [19.0, 0.0]];
        // A bin that holds a corner of the model reads it a little wrongly, which counts in proportion to the misfit.
        assert!((scatter(&other) - scatter(&sampled(1, 1))).abs() < 1e-4 * target.misfit(&other).powi(2));
    }

    #[test]
    fn a_part_with_no_length_leaves_all_to_the_other() {
        let rising = Target::new(&[[0.0, 0.0], [1.0, 2.0], [2.0, 4.0]]).unwrap();
        assert!((rising.misfit(&[[0.0, 1.0], [2.0, 5.0]]) - 0.25).abs() < 1e-15);
        assert!(Target::new(&[[1.0, 1.0], [0.5, 2.0]]).is_none() && Target::new(&[[0.0, 0.0], [1.0, 0.0]]).is_none());
    }
}

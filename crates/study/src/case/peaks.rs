//! Looks for a peak of the load that the time steps miss.
//!
//! Interval arithmetic clears most of the run at once. Where it cannot, the stretch of time is halved, down to a tiny
//! part of a step, so a peak is found however narrow it is. A warning always rests on a value that the load really takes.
//! A given function has no bounds, so it is only sampled between the steps.

use cohesive::Steps;
use rayon::prelude::*;

use super::expression::given::Given;
use super::expression::{Bounds, Expression};
use crate::text::brief;

/// A peak counts if it passes both steps by more than this share of the load's range.
const SHARE: f64 = 0.05;
/// A load that depends on x is examined at this many places.
const PLACES: usize = 17;
/// The range is taken from this many times, which no cycle keeps step with.
const RANGE_TIMES: usize = 128;
/// One step is cut into at most this many pieces, and a batch into this many more than two a step.
const PIECES: [usize; 2] = [160, 200_000];
/// The steps that one task examines.
const BATCH: usize = 1 << 19;
/// The search ends after so many batches that their bounds do not clear at once, which hold ten million cycles.
const MOST_BATCHES: usize = 40;
/// A given function is sampled in at most so many steps, at these shares of each.
const SAMPLED_STEPS: usize = 1000;
const SAMPLED_SHARES: [f64; 4] = [0.0, 1.0, 0.381_966_011_250_105, 0.723_606_797_749_979];

struct Search<'a> {
    load: &'a Expression,
    bounds: Bounds<'a>,
    slack: f64,
    pieces_left: usize,
}

/// A warning about the first peak that lies between two steps. `span` is the range of x that the load is read on.
pub(super) fn missed(key: &str, load: &Expression, span: [f64; 2], steps: Steps) -> Option<String> {
    let count = if load.uses('x') && span[0] < span[1] { PLACES } else { 1 };
    let places: Vec<f64> = (0..count).map(|i| span[0] + (span[1] - span[0]) * i as f64 / (PLACES - 1) as f64).collect();
    let (found, unsearched) = match load.given() {
        Some(function) => (sampled(function, &places, steps), None),
        None => bounded(load, &places, steps),
    };
    let Some(([x, t, peak, before, after], slack)) = found else {
        let t = brief(unsearched?, 6);
        return Some(format!(
            "{key} was searched for peaks between steps only up to t = {t}; see that a step falls on every later peak and valley"
        ));
    };
    let [t, peak, before, after] =
        [t, peak, before, after].map(|value| brief(if value.abs() < 1e-10 * slack { 0.0 } else { value }, 6));
    let place = if count > 1 { format!("x = {}, ", brief(x, 6)) } else { String::new() };
    Some(format!(
        "{key} reaches {peak} between steps, at {place}t = {t}, but the run sees only {before} and {after} \
         on either side; choose time.steps so that a step falls on every peak and valley"
    ))
}

/// A peak's x, time and value, and the values at the steps on either side. Then the least excess that counts.
type Peak = ([f64; 5], f64);

/// The least excess that counts, for a load that takes these values.
fn slack(values: &[f64]) -> f64 {
    let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    (SHARE * (high - low)).max(1e-9 * low.abs().max(high.abs()))
}

fn excess(value: f64, [before, after]: [f64; 2]) -> f64 {
    (value - before.max(after)).max(before.min(after) - value)
}

fn sampled(load: &Given, places: &[f64], steps: Steps) -> Option<Peak> {
    // An odd stride does not keep step with cycles of 2, 4 or 8 steps.
    let chosen = (0..steps.samples()).step_by(steps.samples().div_ceil(SAMPLED_STEPS) | 1);
    let time =
        |sample: usize, share: f64| (steps.end() * (sample as f64 + share) / steps.samples() as f64).min(steps.end());
    let points = |sample| places.iter().flat_map(move |&x| SAMPLED_SHARES.map(|share| (x, time(sample, share))));
    let (x, t): (Vec<f64>, Vec<f64>) = chosen.flat_map(points).unzip();
    let values = load.call([&x, &[], &t]);
    let slack = slack(&values);
    (0..values.len()).find_map(|i| {
        let first = i - i % SAMPLED_SHARES.len();
        let [before, after] = [values[first], values[first + 1]];
        (excess(values[i], [before, after]) > slack).then_some(([x[i], t[i], values[i], before, after], slack))
    })
}

/// The first peak, and the time at which the search ends, if that is early.
fn bounded(load: &Expression, places: &[f64], steps: Steps) -> (Option<Peak>, Option<f64>) {
    let (mut seen, mut values) = (Vec::new(), places.to_vec());
    for share in (0..RANGE_TIMES).map(|i| (i as f64 * 0.618_033_988_749_895).fract()).chain([1.0]) {
        load.fill(places, share * steps.end(), &mut values);
        seen.extend(&values);
    }
    let slack = slack(&seen);
    let time = |sample: usize| steps.end() * sample as f64 / steps.samples() as f64;
    let batches = (0..steps.samples()).step_by(BATCH).map(|from| (from, steps.samples().min(from + BATCH)));
    let mut bounds = Bounds::new(load);
    let mut doubtful = batches.filter(|&(from, to)| {
        let is_flat = |[low, high]: [f64; 2]| high - low <= slack;
        to - from == 1 || !places.iter().all(|&x| is_flat(bounds.over(x, [time(from), time(to)])))
    });
    let batches: Vec<_> = doubtful.by_ref().take(MOST_BATCHES).collect();
    let batches: Vec<_> = places.iter().flat_map(|&x| batches.iter().map(move |&batch| (x, batch))).collect();
    let found = batches.into_par_iter().with_min_len(if steps.samples() > BATCH { 1 } else { PLACES }).find_map_first(
        |(x, batch)| {
            let mut search = Search { load, bounds: Bounds::new(load), slack, pieces_left: PIECES[1] / places.len() };
            let mut stretches = vec![batch];
            while let Some((from, to)) = stretches.pop() {
                let times = [time(from), time(to)];
                if to - from == 1 {
                    if let Some([t, peak, before, after]) = search.within_step(x, times) {
                        return Some(([x, t, peak, before, after], slack));
                    }
                } else if let [low, high] = search.bounds.over(x, times)
                    && high - low > slack
                {
                    stretches.extend([(from.midpoint(to), to), (from, from.midpoint(to))]);
                }
            }
            None
        },
    );
    (found, doubtful.next().map(|(from, _)| time(from)))
}

impl Search<'_> {
    /// The time and value of the highest peak found, and the values at the step's ends.
    fn within_step(&mut self, x: f64, times: [f64; 2]) -> Option<[f64; 4]> {
        let [before, after] = times.map(|t| self.load.at([x, 0.0, t]));
        let excess = |value: f64| excess(value, [before, after]);
        let (mut pieces, mut found, mut least) = (vec![times], None, self.slack);
        self.pieces_left += 2;
        for _ in 0..PIECES[0] {
            let Some([from, to]) = pieces.pop().filter(|_| self.pieces_left > 0) else { break };
            self.pieces_left -= 1;
            let ([low, high], middle) = (self.bounds.over(x, [from, to]), from.midpoint(to));
            if low <= high && excess(low).max(excess(high)) > least && to - from > 1e-9 * (times[1] - times[0]) {
                let value = self.load.at([x, 0.0, middle]);
                if excess(value) > least {
                    (found, least) = (Some([middle, value, before, after]), 1.001 * excess(value));
                }
                pieces.extend([[middle, to], [from, middle]]);
            }
        }
        found
    }
}

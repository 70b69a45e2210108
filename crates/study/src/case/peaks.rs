//! Looks for a peak of the load that the time steps miss.
//!
//! Interval arithmetic clears most of the run at once. Where it cannot, the stretch of time is halved, down to a tiny
//! part of a step, so a peak is found however narrow it is. A warning always rests on a value that the load really takes.
//! A given function has no bounds, so it is only sampled between the steps.

use std::fmt;

use cohesive::Steps;
use rayon::prelude::*;

use super::expression::given::Given;
use super::expression::{Bounds, Expression};
use crate::text::brief;

/// A load that depends on x is examined at this many places.
const PLACES: usize = 17;
/// The range is taken from this many times, which no cycle keeps step with.
const RANGE_TIMES: usize = 128;
/// One step is cut into at most this many pieces.
const STEP_PIECES: usize = 160;
/// A batch is cut into at most this many more than two a step.
const BATCH_PIECES: usize = 200_000;
/// The steps that one task examines.
const BATCH: usize = 1 << 19;
/// The search ends after so many batches that their bounds do not clear at once, which hold ten million cycles.
const MOST_BATCHES: usize = 40;
/// After the first batch, so many steps of each show its range. Cycles that stay within it are no larger than some that the
/// run sees, so one alone matters little, and they are examined only in one of every so many runs of so many steps.
const RANGE_STEPS: usize = 8192;
const SKIPPED_RUN: usize = 1024;
const EXAMINED_EVERY: usize = 32;
/// A given function is sampled in at most so many steps, at these shares of each.
const SAMPLED_STEPS: usize = 1000;
const SAMPLED_SHARES: [f64; 4] = [0.0, 1.0, 0.381_966_011_250_105, 0.723_606_797_749_979];

struct Search<'a> {
    load: &'a Expression,
    bounds: Bounds<'a>,
    slack: f64,
    pieces_left: usize,
}

/// Why some steps may not show the whole load.
pub(crate) enum Missed {
    Peak(Peak),
    /// The search ended at this time, with no peak found.
    UnknownAfter(f64),
}

/// A peak or a valley between two steps. It is displayed as what the load does.
pub(crate) struct Peak {
    /// Where the load depends on x.
    x: Option<f64>,
    time: f64,
    value: f64,
    /// The values at the steps on either side.
    before: f64,
    after: f64,
}

impl fmt::Display for Peak {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = [self.value, self.before, self.after];
        let size = values.iter().fold(0.0, |size, value| value.abs().max(size));
        let [value, before, after] = values.map(|value| brief(if value.abs() < 1e-10 * size { 0.0 } else { value }, 6));
        let place = self.x.map(|x| format!("x = {}, ", brief(x, 6))).unwrap_or_default();
        let time = brief(self.time, 6);
        write!(
            formatter,
            "reaches {value} between steps, at {place}t = {time}, but the run sees only {before} and {after} on either side"
        )
    }
}

/// The first peak that passes the steps on both sides by more than a `share` of the load's range. `span` is the range of
/// x that the load is read on.
pub(crate) fn missed(load: &Expression, [left, right]: [f64; 2], steps: Steps, share: f64) -> Option<Missed> {
    let count = if load.uses('x') && left < right { PLACES } else { 1 };
    let places: Vec<f64> = (0..count).map(|i| left + (right - left) * i as f64 / (PLACES - 1) as f64).collect();
    let missed = match load.given() {
        Some(function) => sampled(function, &places, steps, share).map(Missed::Peak),
        None => bounded(load, &places, steps, share),
    };
    match missed? {
        Missed::Peak(peak) if count == 1 => Some(Missed::Peak(Peak { x: None, ..peak })),
        missed => Some(missed),
    }
}

/// The least excess that counts, for a load that takes these values.
fn slack(values: &[f64], share: f64) -> f64 {
    let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    (share * (high - low)).max(1e-9 * low.abs().max(high.abs()))
}

fn excess(value: f64, [before, after]: [f64; 2]) -> f64 {
    (value - before.max(after)).max(before.min(after) - value)
}

fn sampled(load: &Given, places: &[f64], steps: Steps, share: f64) -> Option<Peak> {
    // An odd stride does not keep step with cycles of 2, 4 or 8 steps.
    let chosen = (0..steps.samples()).step_by(steps.samples().div_ceil(SAMPLED_STEPS) | 1);
    let time =
        |sample: usize, share: f64| (steps.end() * (sample as f64 + share) / steps.samples() as f64).min(steps.end());
    let points = |sample| places.iter().flat_map(move |&x| SAMPLED_SHARES.map(|share| (x, time(sample, share))));
    let (x, t): (Vec<f64>, Vec<f64>) = chosen.flat_map(points).unzip();
    let values = load.call([&x, &[], &t]);
    let slack = slack(&values, share);
    (0..values.len()).find_map(|i| {
        let first = i - i % SAMPLED_SHARES.len();
        let [before, after] = [values[first], values[first + 1]];
        (excess(values[i], [before, after]) > slack).then_some(Peak {
            x: Some(x[i]),
            time: t[i],
            value: values[i],
            before,
            after,
        })
    })
}

fn bounded(load: &Expression, places: &[f64], steps: Steps, share: f64) -> Option<Missed> {
    let mut seen = Vec::new();
    let mut values = places.to_vec();
    for part in (0..RANGE_TIMES).map(|i| (i as f64 * 0.618_033_988_749_895).fract()).chain([1.0]) {
        load.fill(places, part * steps.end(), &mut values);
        seen.extend(&values);
    }
    let slack = slack(&seen, share);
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
            let mut search =
                Search { load, bounds: Bounds::new(load), slack, pieces_left: BATCH_PIECES / places.len() };
            let (start, _) = batch;
            let shown = (start..steps.samples()).take(if start == 0 { 0 } else { RANGE_STEPS });
            let shown: Vec<f64> = shown.map(|sample| load.at([x, 0.0, time(sample)])).collect();
            let [least, most] = [f64::min, f64::max].map(|pick| shown.iter().copied().fold(f64::NAN, pick));
            let is_skipped = |from: usize, to: usize| {
                let run = from / SKIPPED_RUN;
                to - from <= SKIPPED_RUN && !run.is_multiple_of(EXAMINED_EVERY)
            };
            let mut stretches = vec![batch];
            while let Some((from, to)) = stretches.pop() {
                let times = [time(from), time(to)];
                if to - from == 1 {
                    if let Some(peak) = search.within_step(x, times) {
                        return Some(peak);
                    }
                } else if let [low, high] = search.bounds.over(x, times)
                    && high - low > slack
                    && !(is_skipped(from, to) && low >= least - slack && high <= most + slack)
                {
                    stretches.extend([(from.midpoint(to), to), (from, from.midpoint(to))]);
                }
            }
            None
        },
    );
    found.map(Missed::Peak).or_else(|| doubtful.next().map(|(from, _)| Missed::UnknownAfter(time(from))))
}

impl Search<'_> {
    /// The highest peak that is found between two times.
    fn within_step(&mut self, x: f64, times: [f64; 2]) -> Option<Peak> {
        let [before, after] = times.map(|t| self.load.at([x, 0.0, t]));
        let excess = |value: f64| excess(value, [before, after]);
        let mut pieces = vec![times];
        let mut found = None;
        let mut least = self.slack;
        self.pieces_left += 2;
        for _ in 0..STEP_PIECES {
            let Some([from, to]) = pieces.pop().filter(|_| self.pieces_left > 0) else { break };
            self.pieces_left -= 1;
            let [low, high] = self.bounds.over(x, [from, to]);
            let middle = from.midpoint(to);
            if low <= high && excess(low).max(excess(high)) > least && to - from > 1e-9 * (times[1] - times[0]) {
                let value = self.load.at([x, 0.0, middle]);
                if excess(value) > least {
                    found = Some(Peak { x: Some(x), time: middle, value, before, after });
                    least = 1.001 * excess(value);
                }
                pieces.extend([[middle, to], [from, middle]]);
            }
        }
        found
    }
}

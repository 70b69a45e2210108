//! Looks for a peak of the load that the time steps miss.
//!
//! Interval arithmetic clears most of the run at once. Where it cannot, the stretch of time is halved, down to a tiny
//! part of a step, so a peak is found however narrow it is. A warning always rests on a value that the load really takes.

use cohesive::Steps;

use super::expression::{Bounds, Expression};
use crate::text::brief;

/// A peak counts if it passes both steps by more than this share of the load's range.
const SHARE: f64 = 0.05;
/// A load that depends on x is examined at this many places.
const PLACES: usize = 17;
/// The range is taken from this many times, which no cycle keeps step with.
const RANGE_TIMES: usize = 128;
/// One step is cut into at most this many pieces, and all steps into this many more than two each.
const PIECES: [usize; 2] = [160, 200_000];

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
    let (mut range, mut values) = ([f64::INFINITY, f64::NEG_INFINITY], places.clone());
    for share in (0..RANGE_TIMES).map(|i| (i as f64 * 0.618_033_988_749_895).fract()).chain([1.0]) {
        load.fill(&places, share * steps.end(), &mut values);
        range = values.iter().fold(range, |[low, high], &value| [low.min(value), high.max(value)]);
    }
    let slack = (SHARE * (range[1] - range[0])).max(1e-9 * range[0].abs().max(range[1].abs()));
    let time = |sample: usize| steps.end() * sample as f64 / steps.samples() as f64;
    let mut search = Search { load, bounds: Bounds::new(load), slack, pieces_left: PIECES[1] };
    let mut stretches: Vec<(f64, usize, usize)> = places.iter().rev().map(|&x| (x, 0, steps.samples())).collect();
    while let Some((x, from, to)) = stretches.pop() {
        let times = [time(from), time(to)];
        if to - from == 1 {
            if let Some([t, peak, before, after]) = search.within_step(x, times) {
                let [t, peak, before, after] = [t, peak, before, after]
                    .map(|value| brief(if value.abs() < 1e-10 * slack { 0.0 } else { value }, 6));
                let place = if count > 1 { format!("x = {}, ", brief(x, 6)) } else { String::new() };
                return Some(format!(
                    "{key} reaches {peak} between steps, at {place}t = {t}, but the run sees only {before} and {after} \
                     on either side; choose time.steps so that a step falls on every peak and valley"
                ));
            }
        } else if let [low, high] = search.bounds.over(x, times)
            && high - low > slack
        {
            stretches.extend([(x, from.midpoint(to), to), (x, from, from.midpoint(to))]);
        }
    }
    None
}

impl Search<'_> {
    /// The time and value of the highest peak found, and the values at the step's ends.
    fn within_step(&mut self, x: f64, times: [f64; 2]) -> Option<[f64; 4]> {
        let [before, after] = times.map(|t| self.load.at([x, 0.0, t]));
        let excess = |value: f64| (value - before.max(after)).max(before.min(after) - value);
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

//! The band that a curve of many cycles sweeps, which would otherwise be a block of ink.

use cohesive::State;

use crate::run::record::Record;

/// A curve with no more peaks than this can be drawn as it is.
const MOST_PEAKS: usize = 30;
/// Each side of a band has at most about this many points.
const POINTS: usize = 300;

/// Whether a run's load has swung through its range too often to draw. Noise and the teeth of jumps do not add up to that.
pub(crate) fn has_many_cycles(record: &Record) -> bool {
    let swings = |read: fn(&State) -> f64| {
        let values: Vec<f64> = record.sketch.states().map(read).collect();
        let travel: f64 = values.array_windows().map(|[from, to]| (to - from).abs()).sum();
        let range = values.iter().copied().fold(f64::NAN, f64::max) - values.iter().copied().fold(f64::NAN, f64::min);
        travel > MOST_PEAKS as f64 * range
    };
    record.fatigue().map_or_else(|| swings(State::load), |cycles| cycles.count() > MOST_PEAKS)
}

/// The outline of the band between a curve's peaks and its valleys, if it has too many to draw.
///
/// The curve may have been thinned, so long as each stretch of it has kept its extremes. What is left of a flank may then
/// look like a peak, so only the highest of a few counts.
pub(crate) fn envelope(curve: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    let mut distinct = curve.to_vec();
    distinct.dedup_by_key(|[_, y]| *y);
    let side = |sign: f64| {
        let turns = distinct
            .array_windows()
            .filter(|[before, own, after]| sign * own[1] > sign * before[1] && sign * own[1] > sign * after[1]);
        let extremes: Vec<[f64; 2]> = turns.map(|[_, own, _]| *own).collect();
        let outermost = |few: &[[f64; 2]]| few.iter().copied().max_by(|a, b| (sign * a[1]).total_cmp(&(sign * b[1])));
        let few = extremes.len().div_ceil(POINTS).max(3);
        // The last few reach back, so that they are no fewer than the others.
        let ends = (1..=extremes.len().div_ceil(few)).map(|index| (index * few).min(extremes.len()));
        let kept = ends.filter_map(|end| outermost(&extremes[end.saturating_sub(few)..end]));
        (extremes.len() > MOST_PEAKS).then(|| kept.collect::<Vec<_>>())
    };
    let peaks = side(1.0)?;
    let valleys = side(-1.0)?;
    let [start, end] = [curve[0], curve[curve.len() - 1]];
    Some([start].into_iter().chain(peaks).chain([end]).chain(valleys.into_iter().rev()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_band_follows_the_peaks_and_keeps_an_overload() {
        let force = |step: u16| {
            [f64::from(step), if step == 5001 { 14.0 } else { [1.0, 10.0, 4.0, 6.0][usize::from(step % 4)] }]
        };
        let band = envelope(&(0..=10_000).map(force).collect::<Vec<_>>()).unwrap();
        assert!(band.contains(&[5001.0, 14.0]) && band.len() < 700);
        assert!(band.iter().all(|[_, force]| [1.0, 10.0, 14.0].contains(force)));
        assert!(envelope(&(0..40).map(force).collect::<Vec<_>>()).is_none());
    }
}

//! The global search over the tip: minimise `E(s) = F(s) + cost(s)`.
//!
//! `F` never increases with `s`, so no tip in `[s₁, s₂]` is better than `F(s₂) + cost(s₁)`. Best-first bisection with
//! this bound is exact.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::Error;

/// Energies that differ by no more than this share are tied.
const TIE: f64 = 4.0 * f64::EPSILON;
/// A span's `F` need be known only to this share of the span's cost, and that of a picture to a tenth as much.
const ROUGHNESS: f64 = 0.1;

#[derive(PartialEq)]
pub(crate) enum Tips {
    /// The stations, with the bound ruling out most of them.
    Bounded,
    /// The stations, each of them tried.
    Every,
    /// Any point; the stations only say where to look first.
    Continuum,
}

/// The stations of a path, with the crack's cost at each.
pub(crate) struct Stations<'a> {
    pub(crate) x: &'a [f64],
    pub(crate) cost: &'a [f64],
    /// The present tip.
    pub(crate) first: usize,
}

/// The energy of one step as a function of the tip.
pub(crate) trait Landscape {
    const TIPS: Tips = Tips::Bounded;

    fn stations(&self) -> Stations<'_>;

    /// `F` at a station.
    fn potential(&mut self, station: usize) -> Result<f64, Error>;

    /// A value that `F` does not go below at a station, if one costs much less than `F`.
    fn lower_bound(&mut self, _station: usize) -> Option<f64> {
        None
    }

    /// A lower bound that is above `enough` or within `accuracy` of `F`, if that costs less than `F` itself.
    fn estimate(&mut self, _station: usize, _enough: f64, _accuracy: f64) -> Result<Option<f64>, Error> {
        Ok(None)
    }

    /// The position and `E` of a minimum between a station and the one before it, in a continuum.
    fn dip(&mut self, _station: usize) -> Result<Option<(f64, f64)>, Error> {
        Ok(None)
    }

    /// `E` at any point, in a continuum.
    fn energy_at(&mut self, _x: f64) -> Result<Option<f64>, Error> {
        Ok(None)
    }

    /// The cost of the crack from the present tip to a station.
    fn cost(&self, station: usize) -> f64 {
        let stations = self.stations();
        stations.cost[station] - stations.cost[stations.first]
    }
}

/// The tips `low..=high`, with `F(high)` or a lower bound on it.
struct Span {
    bound: f64,
    low: usize,
    high: usize,
    potential: f64,
    known: Known,
}

/// How well a span's `F` is known.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Bound,
    /// A lower bound that is close, beside the span's cost.
    Estimate,
    Exactly,
}

struct Search<L> {
    landscape: L,
    /// The position and energy of every tip that was tried.
    tried: Vec<(f64, f64)>,
    least: f64,
    open: BinaryHeap<Span>,
}

/// The tip of least energy. On a tie the first wins. It is `None` if an energy is not finite.
pub(crate) fn best_tip<L: Landscape>(landscape: L) -> Result<Option<f64>, Error> {
    let first = landscape.stations().first;
    let last = landscape.stations().x.len() - 1;
    let mut search = Search { landscape, tried: Vec::new(), least: f64::INFINITY, open: BinaryHeap::new() };
    let tie = TIE * search.try_tip(first)?.abs();
    if L::TIPS == Tips::Every {
        (first + 1..=last).try_for_each(|tip| search.try_tip(tip).map(drop))?;
    } else if first < last {
        search.open_span(first + 1, last, f64::NEG_INFINITY)?;
    }
    while let Some(Span { bound, low, high, potential, known }) = search.open.pop()
        && bound <= search.least + tie
    {
        if known == Known::Bound || (known == Known::Estimate && low == high) {
            search.sharpen(low, high, tie, known)?;
        } else if low < high {
            // Splitting at round binary numbers returns to the same tips from step to step, which caches rely on.
            let middle = high & !((1 << (low ^ high).ilog2()) - 1);
            search.open_span(low, middle - 1, potential)?;
            search.push(middle, high, potential, if known == Known::Estimate { Known::Bound } else { known });
        } else if let Some((x, energy)) = search.landscape.dip(high)? {
            search.record(x, energy);
        }
    }
    if search.tried.iter().any(|(_, energy)| energy.is_nan()) || !tie.is_finite() {
        return Ok(None);
    }
    Ok(search.tried.iter().filter(|(_, energy)| *energy <= search.least + tie).map(|(x, _)| *x).reduce(f64::min))
}

impl<L: Landscape> Search<L> {
    fn try_tip(&mut self, tip: usize) -> Result<f64, Error> {
        let potential = self.landscape.potential(tip)?;
        self.record(self.landscape.stations().x[tip], potential + self.landscape.cost(tip));
        Ok(potential)
    }

    fn record(&mut self, x: f64, energy: f64) {
        self.tried.push((x, energy));
        self.least = self.least.min(energy);
    }

    /// `F` is at least `floor` there.
    fn open_span(&mut self, low: usize, high: usize, floor: f64) -> Result<(), Error> {
        let (potential, known) = match self.landscape.lower_bound(high) {
            Some(bound) => (bound.max(floor), Known::Bound),
            None => (self.try_tip(high)?, Known::Exactly),
        };
        self.push(low, high, potential, known);
        Ok(())
    }

    /// Learns more of `F(high)`: as much as ruling out or splitting the span needs, if the landscape can stop there.
    fn sharpen(&mut self, low: usize, high: usize, tie: f64, known: Known) -> Result<(), Error> {
        let nearest = self.landscape.cost(low);
        let furthest = self.landscape.cost(high);
        let enough = self.least + tie - nearest;
        let accuracy = ROUGHNESS * (furthest - nearest);
        let (potential, known) = match (known == Known::Bound).then(|| self.landscape.estimate(high, enough, accuracy))
        {
            Some(Ok(Some(estimate))) => (estimate, Known::Estimate),
            Some(Err(error)) => return Err(error),
            _ => (self.try_tip(high)?, Known::Exactly),
        };
        self.push(low, high, potential, known);
        Ok(())
    }

    fn push(&mut self, low: usize, high: usize, potential: f64, known: Known) {
        let nearest = if L::TIPS == Tips::Continuum { low - 1 } else { low };
        self.open.push(Span { bound: potential + self.landscape.cost(nearest), low, high, potential, known });
    }
}

/// `E(s) − E(tip)` at about `count` stations, which are closest together near the tip, and at the one nearest `include`.
/// A continuum is read between its stations.
pub(crate) fn survey<L: Landscape>(mut landscape: L, count: usize, include: f64) -> Result<Vec<[f64; 2]>, Error> {
    let Stations { x, first, .. } = landscape.stations();
    let ahead = x.len() - 1 - first;
    if L::TIPS == Tips::Continuum && ahead > 0 {
        let tip = x[first];
        let end = x[first + ahead];
        let mut tips: Vec<f64> =
            (0..=count).map(|i| tip + (i as f64 / count.max(1) as f64).powi(3) * (end - tip)).collect();
        tips.push(include);
        tips.sort_by(f64::total_cmp);
        tips.dedup();
        let present = landscape.potential(first)?;
        return tips
            .into_iter()
            .map(|x| Ok([x, landscape.energy_at(x.min(end))?.unwrap_or(present) - present]))
            .collect();
    }
    let graded = |i: usize| first + ((i as f64 / count as f64).powi(3) * ahead as f64).round().max(i as f64) as usize;
    let mut tips: Vec<usize> = (1..=count.min(ahead)).map(graded).collect();
    tips.extend([first, x.partition_point(|&x| x < include).clamp(first, first + ahead)]);
    tips.sort_unstable();
    tips.dedup();
    let present = landscape.potential(first)?;
    let point = |tip| {
        let x = landscape.stations().x[tip];
        let cost = landscape.cost(tip);
        let estimate = if tip == first || x == include {
            None
        } else {
            landscape.estimate(tip, f64::INFINITY, ROUGHNESS / 10.0 * cost)?
        };
        Ok([x, estimate.map_or_else(|| landscape.potential(tip), Ok)? + cost - present])
    };
    let mut points = tips.into_iter().rev().map(point).collect::<Result<Vec<_>, Error>>()?;
    points.reverse();
    Ok(points)
}

impl Ord for Span {
    /// The least bound comes first out of the heap.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.low.cmp(&self.low))
    }
}

impl PartialOrd for Span {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Span {}

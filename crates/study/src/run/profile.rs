//! The size of a graded mesh's cells along the path, as a function for the mesher or as an expression for a user.

use super::survey::Survey;
use crate::text::brief;

/// Behind the initial tip and beyond the reach, the cells grow by this share of their distance from there.
const GROWTH: f64 = 0.1;

/// It is linear between the places of a survey.
#[derive(Clone)]
pub(super) struct Profile {
    places: Vec<f64>,
    sizes: Vec<f64>,
    /// The x up to which the cells are fine, and that at which the path ends.
    reach: f64,
    end: f64,
    coarsest: f64,
}

/// The ways that a size may grow from the initial tip `x₀`, for an expression that stays short.
#[derive(Clone, Copy)]
enum Trend {
    /// `exp(rate (x − x₀))`
    Exponential,
    /// `(x/x₀)^rate`
    Power,
}

/// A size that starts as `first`, follows a trend, and stays at `last` once it is there.
struct Fit {
    trend: Trend,
    rate: f64,
    first: f64,
    last: f64,
}

impl Profile {
    pub(super) fn new(survey: &Survey<'_>, sizes: Vec<f64>) -> Self {
        Self {
            places: survey.places.clone(),
            sizes: sizes.into_iter().map(|size| size.min(survey.coarsest)).collect(),
            reach: survey.path_end(),
            end: survey.path_end(),
            coarsest: survey.coarsest,
        }
    }

    fn tip(&self) -> f64 {
        self.places[0]
    }

    /// Lets the cells grow beyond some x.
    pub(super) fn end_at(&mut self, reach: f64) {
        self.reach = reach.clamp(self.tip(), self.end);
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.sizes.iter_mut().for_each(|size| *size *= factor);
    }

    /// Each place within the reach, with its size.
    fn fine(&self) -> impl Iterator<Item = (f64, f64)> {
        self.places.iter().copied().zip(self.sizes.iter().copied()).filter(|&(x, _)| x <= self.reach)
    }

    /// About how many cells there are from the tip to the reach.
    pub(super) fn cells(&self) -> f64 {
        self.count(|x| self.at(x))
    }

    /// How many cells of some size there are from the tip to the reach.
    fn count(&self, size: impl Fn(f64) -> f64) -> f64 {
        const PIECES: u32 = 1000;
        let piece = (self.reach - self.tip()) / f64::from(PIECES);
        (0..PIECES).map(|i| piece / size(self.tip() + (f64::from(i) + 0.5) * piece)).sum()
    }

    pub(super) fn at(&self, x: f64) -> f64 {
        let right = self.places.partition_point(|&place| place <= x).clamp(1, self.places.len() - 1);
        let left = right - 1;
        let distance = (self.places[right] - self.places[left]).max(f64::MIN_POSITIVE);
        let along = ((x - self.places[left]) / distance).clamp(0.0, 1.0);
        let size = self.sizes[left] + along * (self.sizes[right] - self.sizes[left]);
        (size + GROWTH * (self.tip() - x).max(x - self.reach).max(0.0)).min(self.coarsest)
    }

    /// An expression in x for cells that are nowhere longer than these, within rounding, and about how many of them
    /// there are from the tip to the reach.
    pub(super) fn expression(&self) -> (String, f64) {
        let [exponential, power] = [Trend::Exponential, Trend::Power].map(|trend| self.fit(trend));
        let fit =
            if self.tip() > 0.0 && self.cells_of(&power) < self.cells_of(&exponential) { power } else { exponential };
        let tip = brief(self.tip(), 6);
        let [first, last, rate] = [fit.first, fit.last, fit.rate].map(|value| brief(value, 2));
        let ahead = match fit.trend {
            _ if fit.rate == 0.0 || first == last => first,
            Trend::Exponential => format!("min({last},{first}*exp({rate}*max(0,x-{tip})))"),
            Trend::Power => format!("min({last},{first}*max(1,x/{tip})^{rate})"),
        };
        let beyond = if self.reach < self.end { format!(",x-{}", brief(self.reach, 4)) } else { String::new() };
        let text = if fit.first < self.coarsest {
            format!("min({},{ahead}+{GROWTH}*max({tip}-x,0{beyond}))", brief(self.coarsest, 3))
        } else {
            brief(self.coarsest, 3)
        };
        (text, self.cells_of(&fit))
    }

    /// The steepest size of a trend that stays below the profile.
    fn fit(&self, trend: Trend) -> Fit {
        let first = self.fine().map(|(_, size)| size).fold(f64::INFINITY, f64::min);
        let last = self.fine().map(|(_, size)| size).fold(0.0, f64::max);
        let beyond_tip = || self.fine().filter(|&(x, _)| x > self.tip());
        let rate_to = |(x, size): (f64, f64)| (size / first).ln() / trend.distance(self.tip(), x);
        // Once it has risen to `last` it rises no further, so only the first place of that size can hold it back.
        let binding = beyond_tip().filter(|&(_, size)| size < last).chain(beyond_tip().find(|&(_, size)| size == last));
        Fit { trend, rate: binding.map(rate_to).reduce(f64::min).unwrap_or(0.0), first, last }
    }

    fn cells_of(&self, fit: &Fit) -> f64 {
        self.count(|x| (fit.first * (fit.rate * fit.trend.distance(self.tip(), x)).exp()).min(fit.last))
    }
}

impl Trend {
    /// The measure of distance in which the logarithm of the size is linear.
    fn distance(self, tip: f64, x: f64) -> f64 {
        match self {
            Self::Exponential => x - tip,
            Self::Power => (x / tip).ln(),
        }
    }
}

//! Finds the peaks and valleys of a load. A reversal counts once the load has come back from its extreme by more than a
//! gate, so that noise makes no cycles.

use cohesive::Specimen;

use crate::case::Case;
use crate::case::drive::Control;

/// The gate, as a share of the load's range.
pub(crate) const GATE: f64 = 0.05;
/// A change of the load below this share of its size is rounding, and turns nothing.
const ROUNDING: f64 = 1e-7;
/// A peak or a valley climbs if it passes the one before by this share of the gate.
const CLIMB: f64 = 0.2;
/// Before a run, the load is read at so many of its first steps.
const FIRST_STEPS: usize = 20_000;

/// The greatest and the least value of a quantity.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) max: f64,
    pub(crate) min: f64,
}

impl Limits {
    pub(super) const NONE: Self = Self { max: f64::NAN, min: f64::NAN };

    pub(super) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut limits = Self::NONE;
        values.into_iter().for_each(|value| limits.include(value));
        limits
    }

    pub(super) fn include(&mut self, value: f64) {
        self.max = self.max.max(value);
        self.min = self.min.min(value);
    }

    pub(crate) fn range(self) -> f64 {
        self.max - self.min
    }

    /// The largest magnitude.
    pub(super) fn size(self) -> f64 {
        self.max.abs().max(self.min.abs())
    }
}

/// What the latest value of a load was.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// It went on the same way, or stayed at its extreme.
    Onward,
    /// It came back from its extreme, but not past the gate.
    Back,
    /// It came back past the gate, so that this extreme was a peak.
    Peak(f64),
    /// The same for a valley.
    Valley(f64),
}

pub(super) struct Reversals {
    /// The gate's share of the range.
    share: f64,
    /// The range that is known beforehand. That of the values so far may exceed it.
    known_range: f64,
    seen: Limits,
    /// The furthest value since the last reversal.
    extreme: Option<f64>,
    pub(super) is_rising: bool,
    pub(super) peaks: usize,
    /// The last valley and the last peak.
    turns: Limits,
    /// Whether each of them has been clearly above the one before.
    only_climbs: bool,
}

impl Reversals {
    pub(super) fn new(share: f64, known_range: f64) -> Self {
        Self {
            share,
            known_range,
            seen: Limits::NONE,
            extreme: None,
            is_rising: false,
            peaks: 0,
            turns: Limits::NONE,
            only_climbs: true,
        }
    }

    /// The least change that counts as a reversal.
    pub(super) fn gate(&self) -> f64 {
        (self.share * self.seen.range().max(self.known_range)).max(self.rounding())
    }

    /// Whether the load is that of a tearing test, which is unloaded a little now and then to measure the compliance.
    pub(super) fn only_unloads(&self, control: Control) -> bool {
        self.only_climbs && control == Control::Stroke
    }

    fn rounding(&self) -> f64 {
        ROUNDING * self.seen.size()
    }

    pub(super) fn add(&mut self, load: f64) -> Move {
        self.seen.include(load);
        let extreme = *self.extreme.get_or_insert(load);
        let retreat = if self.is_rising { extreme - load } else { load - extreme };
        if retreat > self.gate() {
            self.extreme = Some(load);
            let least_climb = CLIMB * self.gate();
            let last = if self.is_rising { &mut self.turns.max } else { &mut self.turns.min };
            self.only_climbs &= last.is_nan() || extreme > *last + least_climb;
            *last = extreme;
            self.peaks += usize::from(self.is_rising);
            self.is_rising = !self.is_rising;
            return if self.is_rising { Move::Valley(extreme) } else { Move::Peak(extreme) };
        }
        if retreat < 0.0 {
            self.extreme = Some(load);
        }
        if retreat > self.rounding() { Move::Back } else { Move::Onward }
    }
}

/// A case's load at some time. A displacement is read at the left end of its edge.
pub(super) fn load_at<'a>(case: &'a Case, specimen: &Specimen) -> impl Fn(f64) -> f64 + use<'a> {
    let x = Limits::of(specimen.loaded_edges().as_flattened().iter().map(|[x, _]| *x)).min;
    move |time| case.drive.expression.at([x, 0.0, time])
}

/// The course of a load over its first steps.
pub(crate) struct Course {
    pub(super) limits: Limits,
    pub(super) peaks: Vec<f64>,
    /// From each peak to the valley after it, or to the least value since.
    falls: Vec<f64>,
    only_unloads: bool,
}

impl Course {
    pub(super) fn of(case: &Case, specimen: &Specimen) -> Self {
        let steps = case.steps;
        let times = (0..=steps.count().min(FIRST_STEPS)).map(|step| steps.time(step));
        let values: Vec<f64> = times.map(load_at(case, specimen)).collect();
        let mut course = Self {
            limits: Limits::of(values.iter().copied()),
            peaks: Vec::new(),
            falls: Vec::new(),
            only_unloads: false,
        };
        let mut reversals = Reversals::new(GATE, course.limits.range());
        for value in values {
            if let Move::Peak(peak) = reversals.add(value) {
                course.peaks.push(peak);
                course.falls.push(0.0);
            }
            if let (Some(peak), Some(fall), false) = (course.peaks.last(), course.falls.last_mut(), reversals.is_rising)
            {
                *fall = fall.max(peak - value);
            }
        }
        Self { only_unloads: reversals.only_unloads(case.drive.control), ..course }
    }

    pub(super) fn is_cyclic(&self) -> bool {
        self.peaks.len() > 1 && !self.only_unloads
    }

    /// A peak as high as those that shape a wake: one in a hundred exceeds it, and a lone overload or two. It is the
    /// greatest value if there is no peak.
    pub(super) fn high_peak(&self) -> f64 {
        let mut peaks = self.peaks.clone();
        peaks.sort_by(|a, b| b.total_cmp(a));
        peaks.get(2 + peaks.len() / 100).or(peaks.last()).copied().unwrap_or(self.limits.max)
    }

    /// The load that a typical cycle rises from.
    pub(super) fn valley_before_peaks(&self) -> f64 {
        self.typical_range().map_or(self.limits.min, |range| self.limits.min.max(self.high_peak() - range))
    }

    /// The median of the cycles' ranges.
    pub(super) fn typical_range(&self) -> Option<f64> {
        let mut falls = self.falls.clone();
        falls.sort_by(f64::total_cmp);
        falls.get(falls.len() / 2).copied().filter(|_| self.is_cyclic())
    }
}

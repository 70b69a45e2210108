//! A finished run, with the measures of its mesh that the checks of a verdict need.

use std::f64::consts::SQRT_2;

use cohesive::{Plan, Specimen, State};

use super::Job;
use super::record::Record;
use super::reversals::{Limits, load_at};
use crate::case::Case;
use crate::case::units::Dimension;
use crate::text::brief;

pub(crate) struct Evidence<'a> {
    pub(crate) job: &'a Job,
    pub(crate) record: &'a Record,
}

impl Evidence<'_> {
    pub(crate) fn case(&self) -> &Case {
        &self.job.case
    }

    pub(crate) fn specimen(&self) -> &Specimen {
        self.job.problem.specimen()
    }

    /// About how many bytes its solver took.
    pub(super) fn solver_memory(&self) -> u64 {
        self.record.plan.as_ref().map_or(0, Plan::memory)
    }

    /// The x at which the path ends.
    pub(crate) fn path_end(&self) -> f64 {
        let path = self.specimen().path();
        path[path.len() - 1]
    }

    /// That of the upper half.
    pub(super) fn height(&self) -> f64 {
        let [_, [_, top]] = self.specimen().bounds();
        top
    }

    /// The shortest of the initial crack, its ligament and the height.
    pub(super) fn shortest_side(&self) -> f64 {
        let tip = self.specimen().crack();
        let sides = [tip - self.specimen().path()[0], self.path_end() - tip, self.height()];
        sides.into_iter().filter(|&side| side > 0.0).fold(f64::INFINITY, f64::min)
    }

    /// The length of the path's edge that starts at or contains `x`.
    pub(super) fn cell_after(&self, x: f64) -> f64 {
        let path = self.specimen().path();
        let right = path.partition_point(|&vertex| vertex <= x).clamp(1, path.len() - 1);
        path[right] - path[right - 1]
    }

    pub(super) fn edges_between(&self, from: f64, to: f64) -> usize {
        let vertex = |x: f64| self.specimen().path().partition_point(|&vertex| vertex < x);
        vertex(to) - vertex(from)
    }

    /// The same count, but tall cells resolve no more than their height does.
    pub(super) fn cells_between(&self, from: f64, to: f64) -> usize {
        (self.edges_between(from, to) as f64 / self.tallness()) as usize
    }

    /// The height over the length of a grid's cells if they are tall, and otherwise 1.
    pub(super) fn tallness(&self) -> f64 {
        let spacing = self.case().body.grid().map(|grid| grid.spacing());
        spacing.map(|[length, height]| height / length).filter(|&ratio| ratio > SQRT_2).unwrap_or(1.0)
    }

    /// `πE′γ/8β²` for a tip at `x`. It is zero where the material is brittle.
    pub(super) fn zone_by_law(&self, x: f64) -> f64 {
        self.job.problem.zone_length(x).unwrap_or(0.0)
    }

    /// `K_c` just ahead of the initial tip, if the elastic constants are the same everywhere.
    pub(crate) fn critical_intensity(&self) -> Option<f64> {
        let tip = self.specimen().crack();
        self.case().properties.critical_intensity(tip + 0.5 * self.cell_after(tip))
    }

    pub(super) fn last_tip(&self) -> f64 {
        self.record.states.last().map_or(self.specimen().crack(), State::tip)
    }

    /// The value that the case prescribed in a state.
    pub(super) fn prescribed(&self, state: &State) -> f64 {
        if self.case().drive.is_force() { state.force() } else { state.load() }
    }

    /// Whether the load makes most of its change between two times all at once, so that no steps would divide it.
    pub(super) fn is_sudden(&self, from: f64, to: f64) -> bool {
        const PIECES: u32 = 256;
        let times = (0..=PIECES).map(|piece| from + (to - from) * f64::from(piece) / f64::from(PIECES));
        let values: Vec<f64> = times.map(load_at(self.case(), self.specimen())).collect();
        let largest_change = values.array_windows().map(|[a, b]| (b - a).abs()).fold(0.0, f64::max);
        largest_change > 0.5 * Limits::of(values).range()
    }

    /// The first and the last tip, as in "from 20 to 31.5".
    pub(crate) fn growth_in_words(&self) -> String {
        format!(
            "from {} to {}",
            brief(self.specimen().crack(), 6),
            self.case().units.show(self.last_tip(), Dimension::LENGTH, 6)
        )
    }
}

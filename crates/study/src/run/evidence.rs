//! A finished run, with the measures of its mesh that the checks of a verdict need.

use std::f64::consts::SQRT_2;

use cohesive::Specimen;

use super::Job;
use super::record::Record;
use crate::case::Case;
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

    /// The first and the last tip, as in "from 20 to 31.5".
    pub(crate) fn growth_in_words(&self) -> String {
        let tip = self.specimen().crack();
        let last = self.record.states.last().map_or(tip, |state| state.tip());
        format!("from {} to {}", brief(tip, 6), brief(last, 6))
    }
}

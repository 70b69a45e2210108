//! What a rule's checks found in a run.

use crate::case::warning::Warning;

#[derive(Default)]
pub(crate) struct Checks {
    /// The cells of the zone that was judged. It is `None` if there is no mesh, or no zone to resolve.
    pub(crate) zone_cells: Option<usize>,
    /// The jumps that came one step after another.
    pub(crate) consecutive_jumps: usize,
    pub(super) passed: Vec<String>,
    pub(super) failed: Vec<Shortfall>,
    /// What else the rule has to warn of.
    pub(super) warnings: Vec<Warning>,
}

/// A check that failed, and what it would take to pass.
pub(super) struct Shortfall {
    pub(super) finding: String,
    pub(super) cells: Option<FinerCells>,
    pub(super) steps: Option<usize>,
}

/// The cells near some x must be at least so many times shorter.
#[derive(Clone, Copy)]
pub(super) struct FinerCells {
    pub(super) near: f64,
    pub(super) factor: f64,
    /// How far the tip will come on such cells, if this run shows that.
    pub(super) reach: Option<f64>,
}

impl Checks {
    pub(super) fn pass(&mut self, finding: String) {
        self.passed.push(finding);
    }

    pub(super) fn need_cells(&mut self, finding: String, cells: FinerCells) {
        self.failed.push(Shortfall { finding, cells: Some(cells), steps: None });
    }

    /// `steps` is `None` if the load is sudden, so that none would do.
    pub(super) fn need_steps(&mut self, finding: String, steps: Option<usize>) {
        self.failed.push(Shortfall { finding, cells: None, steps });
    }
}

/// The least power of two that is no smaller than a factor.
pub(super) fn power_of_two(factor: f64) -> usize {
    (factor.min(1e9).ceil() as usize).next_power_of_two()
}

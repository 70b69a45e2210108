//! The times `tᵢ = i·T/n`.

use crate::Error;
use crate::error::check_limit;

const MAX_STEPS: usize = 2_000_000_000;
/// Continuous time looks at the load, and sums the work, at least this often.
const LEAST_SAMPLES: usize = 500;

/// Equal time steps from 0 to an end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Steps {
    end: f64,
    count: usize,
    continuous: bool,
}

impl Steps {
    /// `count` steps up to the time `end`.
    pub fn new(end: f64, count: usize) -> Result<Self, Error> {
        if !(1e-300..=1e300).contains(&end) {
            return Err(Error::EndTime { end });
        }
        check_limit("the number of steps", count, MAX_STEPS)?;
        Ok(Self { end, count, continuous: false })
    }

    /// Finds each jump at its true time. The steps then only sample the history.
    #[must_use]
    pub fn continuous(self) -> Self {
        Self { continuous: true, ..self }
    }

    /// The last time.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// The number of steps. There is one more state, for `t = 0`.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether jumps are found at their true times.
    pub fn is_continuous(&self) -> bool {
        self.continuous
    }

    /// The time after `step` steps.
    pub fn time(&self, step: usize) -> f64 {
        if step == self.count { self.end } else { self.end * step as f64 / self.count as f64 }
    }

    /// The samples that the time loop takes for each step.
    pub(crate) fn samples_per_step(&self) -> usize {
        if self.continuous { LEAST_SAMPLES.div_ceil(self.count) } else { 1 }
    }

    /// How many times after `t = 0` the load is read in any case: at each step, and in continuous time at least 500 times.
    pub fn samples(&self) -> usize {
        self.count * self.samples_per_step()
    }

    pub(crate) fn sample_time(&self, sample: usize) -> f64 {
        let step = sample / self.samples_per_step();
        let part = sample % self.samples_per_step();
        self.time(step) + self.end * part as f64 / self.samples() as f64
    }
}

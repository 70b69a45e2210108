//! A sweep whose runs an executor makes.

use std::sync::Mutex;

use pyo3::prelude::*;
use study::Error;

use crate::call::{Call, lock};
use crate::results::{Outcome, outcomes};

/// A sweep that waits for the outcomes of its runs.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Delegated {
    /// It is taken when the sweep is finished.
    sweep: Mutex<Option<study::Delegated>>,
    call: Call,
}

impl Delegated {
    pub(crate) fn new(sweep: study::Delegated, call: &Call) -> Self {
        Self { sweep: Mutex::new(Some(sweep)), call: call.clone() }
    }
}

#[pymethods]
impl Delegated {
    /// The place and the values of each run that is still to be made.
    fn waiting(&self) -> Vec<(usize, Vec<String>)> {
        let sweep = lock(&self.sweep);
        sweep.iter().flat_map(study::Delegated::waiting).map(|(place, member)| (place, member.values.clone())).collect()
    }

    /// Gives what `Task.sweep` does. Each waiting run is given as its summary in JSON, or else as its error.
    fn finish(&self, py: Python<'_>, runs: Vec<(Option<String>, String)>) -> PyResult<(String, Vec<Outcome>)> {
        let sweep = lock(&self.sweep).take();
        let outcome = |(summary, error): (Option<String>, String)| {
            summary
                .ok_or(Error::Failure(error))?
                .parse()
                .map_err(|_| Error::Failure("its summary is no JSON".to_owned()))
        };
        let sweep = self.call.wait(py, None, move |_| {
            sweep
                .ok_or_else(|| Error::Failure("the sweep is finished".to_owned()))?
                .finish(runs.into_iter().map(outcome))
        })?;
        Ok(outcomes(sweep, &self.call))
    }
}

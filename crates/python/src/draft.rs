//! A case's keys and values.

use std::path::PathBuf;

use pyo3::prelude::*;
use study::Error;

use crate::error::{exception, guarded};

/// A case's keys and values. `str` gives them as a case file.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Draft(pub(crate) study::Draft);

fn made(make: impl FnOnce() -> Result<study::Draft, Error>) -> PyResult<Draft> {
    guarded(make).map(Draft).map_err(exception)
}

#[pymethods]
impl Draft {
    /// The paper's example.
    #[staticmethod]
    fn paper() -> Self {
        Self(study::Draft::paper())
    }

    /// Reads a case file.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        py.detach(|| made(|| study::Draft::read(path)))
    }

    /// Reads the text of a case file.
    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        made(|| study::Draft::parse(text))
    }

    /// The case with a setting `KEY=VALUE`.
    fn set(&self, setting: &str) -> PyResult<Self> {
        made(|| self.0.clone().with(&[setting]))
    }

    /// The case without a key.
    fn unset(&self, key: &str) -> PyResult<Self> {
        made(|| self.0.clone().unset(key))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}

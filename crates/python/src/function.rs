//! A Python function in place of an expression.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::call::Mailbox;

/// The number of the solver's threads that are in a function of the user's, or about to be.
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// Waits until no function of the user's is running on one of the solver's threads.
#[pyfunction]
pub(crate) fn wait_for_functions(py: Python<'_>) -> PyResult<()> {
    while CALLS.load(SeqCst) > 0 {
        py.detach(|| std::thread::sleep(Duration::from_millis(5)));
        py.check_signals()?;
    }
    Ok(())
}

/// A forked child has none of its parent's threads to wait for.
#[pyfunction]
pub(crate) fn forget_functions() {
    CALLS.store(0, SeqCst);
}

/// It calls `jerky._function.Caller`, which fits the arguments to the user's function and checks what comes back.
pub(crate) struct Function {
    pub(crate) adapter: Py<PyAny>,
    pub(crate) mailbox: Arc<Mailbox>,
}

impl Function {
    fn call(&self, py: Python<'_>, key: &str, variables: &[(char, &[f64])], values: &mut [f64]) -> PyResult<()> {
        let arrays = variables.iter().map(|(name, values)| (*name, PyArray1::from_slice(py, values)));
        let result = self.adapter.bind(py).call1((key, arrays.into_py_dict(py)?))?;
        let (result, warnings): (PyReadonlyArray1<'_, f64>, Vec<String>) = result.extract()?;
        self.mailbox.warn(warnings);
        match result.as_slice()? {
            result if result.len() == values.len() => values.copy_from_slice(result),
            _ => return Err(PyRuntimeError::new_err("a function's values were not checked for their shape")),
        }
        Ok(())
    }
}

impl study::Function for Function {
    fn fill(&self, key: &str, variables: &[(char, &[f64])], values: &mut [f64]) {
        values.fill(f64::NAN);
        CALLS.fetch_add(1, SeqCst);
        if self.mailbox.is_open() {
            // There is no interpreter to attach to once the process is ending.
            Python::try_attach(|py| self.call(py, key, variables, values).map_err(|error| self.mailbox.raise(error)));
        }
        // The count is 0 already in a child that the function itself has forked.
        CALLS.update(SeqCst, SeqCst, |calls| calls.saturating_sub(1));
    }
}

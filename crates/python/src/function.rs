//! A Python function in place of an expression.

use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::call::Mailbox;

/// It calls `jerky._function.Function`, which fits the arguments to the user's function and checks what comes back.
pub(crate) struct Function {
    pub(crate) adapter: Py<PyAny>,
    pub(crate) mailbox: Arc<Mailbox>,
}

impl Function {
    fn call(&self, py: Python<'_>, key: &str, variables: &[(char, &[f64])], values: &mut [f64]) -> PyResult<()> {
        let arrays = variables.iter().map(|(name, values)| (*name, PyArray1::from_slice(py, values)));
        let result = self.adapter.bind(py).call1((key, arrays.into_py_dict(py)?))?;
        let result: PyReadonlyArray1<'_, f64> = result.extract()?;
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
        if self.mailbox.is_open() {
            // There is no interpreter to attach to once the process is ending.
            Python::try_attach(|py| self.call(py, key, variables, values).map_err(|error| self.mailbox.raise(error)));
        }
    }
}

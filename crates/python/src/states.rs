//! The states of a case, as they are asked for.

use std::iter::Peekable;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use study::{Error, Row};

use crate::call::{Call, lock};

/// Handing work to a pool costs more than a quick step does, so steps are taken for this long at a time.
const SPELL: Duration = Duration::from_millis(1);

type Rows = Box<dyn Iterator<Item = Result<Row, Error>> + Send>;

/// The rows of a history that are still to be computed.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct States {
    rows: Arc<Mutex<Peekable<Rows>>>,
    call: Call,
}

impl States {
    pub(crate) fn new(rows: Rows, call: &Call) -> Self {
        Self { rows: Arc::new(Mutex::new(rows.peekable())), call: call.clone() }
    }
}

#[pymethods]
impl States {
    /// The next few rows, or none at the end. An error comes after all the rows before it.
    fn take(&self, listener: &Bound<'_, PyAny>) -> PyResult<Vec<Row>> {
        let rows = Arc::clone(&self.rows);
        self.call.wait(listener.py(), Some(listener), move |_| {
            let (mut rows, start) = (lock(&rows), Instant::now());
            let first = rows.next().transpose()?;
            let more = || if start.elapsed() < SPELL { rows.next_if(Result::is_ok)?.ok() } else { None };
            Ok(first.into_iter().chain(std::iter::from_fn(more)).collect())
        })
    }
}

//! Results, in memory or in a folder, as arrays and text.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use cohesive::Field;
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use study::{Columns, Error, Frame, Member, Run, Sweep};

use crate::call::{Call, lock};
use crate::error::{exception, guarded};

fn table(py: Python<'_>, columns: Columns) -> PyResult<Bound<'_, PyDict>> {
    columns.into_iter().map(|(name, values)| (name, values.into_pyarray(py))).into_py_dict(py)
}

/// Of one run of a sweep: the text of each varied value, the run if it is in memory, its summary, and else its error.
pub(crate) type Outcome = (Vec<String>, Option<Solved>, Option<String>, Option<String>);

/// A sweep's summary, and what came of each run.
pub(crate) fn outcomes(sweep: Sweep, call: &Call) -> (String, Vec<Outcome>) {
    let outcome = |Member { values, run, outcome, .. }| {
        let summary = outcome.as_ref().ok().map(|summary| summary.json().to_string());
        (values, run.map(|run| Solved::new(run, call)), summary, outcome.err().map(|error| error.to_string()))
    };
    (sweep.summary().json().to_string(), sweep.into_members().into_iter().map(outcome).collect())
}

/// A run that is in memory.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Solved {
    run: Arc<SharedRun>,
    call: Call,
}

/// A run that workers may go on with after Ctrl-C.
struct SharedRun {
    /// Wait for it only when detached, since a worker that holds it may call a function of the user's.
    run: Mutex<Run>,
    /// The process that took it last.
    process: AtomicU32,
}

impl SharedRun {
    fn take(&self) -> Result<MutexGuard<'_, Run>, Error> {
        let process = std::process::id();
        // A forked child has the lock of a worker, and not the worker that would release it.
        if self.process.load(SeqCst) != process && matches!(self.run.try_lock(), Err(TryLockError::WouldBlock)) {
            let cure = "use the run once more in the parent before the fork, or start the child with spawn";
            return Err(Error::Failure(format!(
                "the run was still being worked on when this process was forked; {cure}"
            )));
        }
        self.process.store(process, SeqCst);
        Ok(lock(&self.run))
    }
}

impl Solved {
    pub(crate) fn new(run: Run, call: &Call) -> Self {
        let run = SharedRun { run: Mutex::new(run), process: std::process::id().into() };
        Self { run: Arc::new(run), call: call.clone() }
    }

    fn read<T: Send>(&self, py: Python<'_>, read: impl FnOnce(&Run) -> T + Send) -> PyResult<T> {
        py.detach(|| guarded(|| Ok(read(&*self.run.take()?)))).map_err(exception)
    }

    /// Works on the run once its frames have their fields.
    fn in_detail<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Run) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let run = Arc::clone(&self.run);
        self.call.mailbox.reopen();
        self.call.wait(py, None, move |_| {
            let mut run = run.take()?;
            run.complete_frames()?;
            work(&mut run)
        })
    }
}

#[pymethods]
impl Solved {
    /// The summary as JSON, and each table that the run has, by the name of its file without the ending.
    fn tables<'py>(&self, py: Python<'py>) -> PyResult<(String, Bound<'py, PyDict>)> {
        let (summary, tables) = self.read(py, |run| {
            let tables = [
                ("history", Some(run.history())),
                ("jumps", Some(run.jumps())),
                ("cycles", run.cycles()),
                ("laboratory", run.laboratory()),
                ("equilibrium", run.equilibrium()),
            ];
            (run.summary().json().to_string(), tables)
        })?;
        let named = PyDict::new(py);
        for (name, columns) in tables {
            columns.map_or(Ok(()), |columns| named.set_item(name, table(py, columns)?))?;
        }
        Ok((summary, named))
    }

    /// The time and the trace of each frame.
    fn traces<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyDict>)>> {
        let trace = |Frame { state, trace, .. }: &Frame| {
            let columns = [("x", trace.x()), ("u", trace.u()), ("w", trace.w())];
            (state.time(), columns.map(|(name, values)| (name.to_owned(), values.to_vec())).to_vec())
        };
        let traces: Vec<_> = self.read(py, |run| run.frames().iter().map(trace).collect())?;
        traces.into_iter().map(|(time, columns)| Ok((time, table(py, columns)?))).collect()
    }

    /// The field of a frame.
    fn field<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyDict>> {
        let (field, stress) = self.in_detail(py, move |run| {
            let field = run.frames().get(index).and_then(|frame| frame.field.clone());
            let field = field.ok_or_else(|| Error::Input(format!("the run has no frame {index}")))?;
            let stress = match field.stress_tensor()? {
                Some(tensors) => tensors.into_flattened(),
                None => field.stress()?.into_flattened(),
            };
            Ok((field, stress))
        })?;
        arrays(py, &field, stress)
    }

    /// Each of these figures, unless the run has none such.
    fn figures(&self, py: Python<'_>, names: Vec<String>) -> PyResult<Vec<Option<String>>> {
        self.in_detail(py, move |run| Ok(names.iter().map(|name| run.figure(name)).collect()))
    }

    /// Writes all outputs. Ctrl-C can abandon the pictures, but not the writing, which would then go on behind the
    /// user's back.
    fn save(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        self.in_detail(py, Run::complete_outputs)?;
        self.call.finish(py, || self.run.take()?.save(&folder).map(drop))
    }
}

fn arrays<'py>(py: Python<'py>, field: &Field, stress: Vec<f64>) -> PyResult<Bound<'py, PyDict>> {
    let (points, cells, arrays) = (field.mesh().vertices(), field.mesh().cells(), PyDict::new(py));
    let corners =
        cells.iter().map(|cell| cell.vertices()).flat_map(|all| [0, 1, 2, all.len() - 1].map(|i| all[i] as i64));
    arrays.set_item("points", PyArray1::from_slice(py, points.as_flattened()).reshape([points.len(), 2])?)?;
    arrays.set_item("cells", PyArray1::from_iter(py, corners).reshape([cells.len(), 4])?)?;
    arrays.set_item("u", PyArray1::from_slice(py, field.u()))?;
    if let Some(along) = field.u_x() {
        arrays.set_item("u_x", PyArray1::from_slice(py, along))?;
    }
    let shape = [cells.len(), stress.len() / cells.len().max(1)];
    arrays.set_item("stress", stress.into_pyarray(py).reshape(shape)?)?;
    Ok(arrays)
}

/// A folder of results.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Stored(study::Stored);

#[pymethods]
impl Stored {
    #[new]
    fn new(py: Python<'_>, folder: PathBuf) -> PyResult<Self> {
        py.detach(|| guarded(|| study::Stored::open(folder))).map(Self).map_err(exception)
    }

    /// The summary, as JSON.
    fn summary(&self) -> String {
        self.0.summary().to_string()
    }

    /// The files that are gone, or have changed since they were written.
    fn changed(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.changed().into_iter().map(str::to_owned).collect())
    }

    /// Writes the same results into another folder.
    fn copy_to(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        py.detach(|| guarded(|| self.0.copy_to(&folder))).map_err(exception)
    }

    /// A table of numbers.
    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyDict>> {
        table(py, py.detach(|| guarded(|| self.0.table(name))).map_err(exception)?)
    }
}

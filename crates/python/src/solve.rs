//! What can be done with a case.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use study::{Member, Output, Varied};

use crate::call::Call;
use crate::draft::Draft;
use crate::function::Function;
use crate::results::Solved;
use crate::states::States;

/// The text of each varied value, the run if it is in memory, and the error if there was one.
type Outcome = (Vec<String>, Option<Solved>, Option<String>);

/// A case with its functions and files attached, for one of the methods. Summaries come as JSON.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Task {
    draft: study::Draft,
    call: Call,
}

#[pymethods]
impl Task {
    /// `place` is the file that the case stands for. `attached` has the content of files, and functions, by name.
    #[new]
    fn new(
        draft: &Draft,
        place: PathBuf,
        attached: HashMap<String, Bound<'_, PyAny>>,
        outputs: Vec<String>,
        threads: usize,
        memory_limit: Option<u64>,
    ) -> Self {
        let is_asked = |output: &Output| outputs.iter().any(|name| name == output.name());
        let call = Call::new(&Output::ALL.iter().copied().filter(is_asked).collect::<Vec<_>>(), threads, memory_limit);
        let attach = |draft: study::Draft, (name, thing): (String, Bound<'_, PyAny>)| match thing.cast::<PyBytes>() {
            Ok(content) => draft.with_file(&name, content.as_bytes()),
            Err(_) => {
                draft.with_function(&name, Function { adapter: thing.unbind(), mailbox: Arc::clone(&call.mailbox) })
            }
        };
        Self { draft: attached.into_iter().fold(draft.0.clone().placed_at(place), attach), call }
    }

    /// The summary of `jerky check`.
    fn check(&self, py: Python<'_>) -> PyResult<String> {
        let draft = self.draft.clone();
        self.call.wait(py, None, move |study| Ok(study.check(&draft)?.json().to_string()))
    }

    /// The specimen, as SVG.
    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        let draft = self.draft.clone();
        self.call.wait(py, None, move |study| study.draw(&draft))
    }

    /// The run, and the seconds that `study` took for it.
    fn run(&self, listener: &Bound<'_, PyAny>, folder: Option<PathBuf>) -> PyResult<(Solved, f64)> {
        let draft = self.draft.clone();
        let (run, time) = self.call.wait(listener.py(), Some(listener), move |study| {
            let start = Instant::now();
            Ok((study.run(&draft, folder.as_deref())?, start.elapsed()))
        })?;
        Ok((Solved::new(run, &self.call), time.as_secs_f64()))
    }

    /// The summary of a sweep over keys with the texts of their values, and what came of each combination.
    fn sweep(
        &self,
        listener: &Bound<'_, PyAny>,
        lists: Vec<(String, Vec<String>)>,
        folder: Option<PathBuf>,
    ) -> PyResult<(String, Vec<Outcome>)> {
        let draft = self.draft.clone();
        let sweep = self.call.wait(listener.py(), Some(listener), move |study| {
            let lists: Result<Vec<_>, _> = lists.into_iter().map(|(key, values)| Varied::new(&key, values)).collect();
            study.sweep(&draft, &lists?, folder.as_deref())
        })?;
        let outcome = |Member { values, run, outcome, .. }| {
            (values, run.map(|run| Solved::new(run, &self.call)), outcome.err().map(|error| error.to_string()))
        };
        Ok((sweep.summary().json().to_string(), sweep.into_members().into_iter().map(outcome).collect()))
    }

    /// The states, of which none has been computed.
    fn evolve(&self, listener: &Bound<'_, PyAny>) -> PyResult<States> {
        let draft = self.draft.clone();
        let rows = self.call.wait(listener.py(), Some(listener), move |study| study.evolve(&draft))?;
        Ok(States::new(Box::new(rows), &self.call))
    }
}

//! What can be done with a case.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use study::{Error, Output, Study, Varied};

use crate::call::Call;
use crate::delegated::Delegated;
use crate::draft::Draft;
use crate::function::Function;
use crate::results::{Outcome, Solved, outcomes};
use crate::states::States;

/// A case with its functions and files attached, for one of the methods. Summaries come as JSON.
#[pyclass(frozen, module = "jerky._native")]
pub(crate) struct Task {
    draft: study::Draft,
    call: Call,
}

#[pymethods]
impl Task {
    /// `place` is the file that the case stands for. `attached` has the content of files, and functions, by name.
    /// The sweep of a task that `is_member` is part of a larger one, and writes only its runs' folders.
    #[new]
    fn new(
        draft: &Draft,
        place: PathBuf,
        attached: HashMap<String, Bound<'_, PyAny>>,
        outputs: Vec<String>,
        threads: usize,
        memory_limit: Option<u64>,
        is_member: bool,
    ) -> Self {
        let is_asked = |output: &Output| outputs.iter().any(|name| name == output.name());
        let call = Call::new(threads, |study| {
            let outputs: Vec<Output> = Output::ALL.iter().copied().filter(is_asked).collect();
            let study = study.with_outputs(&outputs).with_pictures_kept();
            let study = memory_limit.into_iter().fold(study, Study::with_memory_limit);
            if is_member { study.with_shard(1, 1) } else { study }
        });
        let attach = |draft: study::Draft, (name, thing): (String, Bound<'_, PyAny>)| match thing.cast::<PyBytes>() {
            Ok(content) => draft.with_file(&name, content.as_bytes()),
            Err(_) => {
                draft.with_function(&name, Function { adapter: thing.unbind(), mailbox: Arc::clone(&call.mailbox) })
            }
        };
        Self { draft: attached.into_iter().fold(draft.0.clone().placed_at(place), attach), call }
    }

    /// The summary of `jerky check`.
    fn check(&self, listener: &Bound<'_, PyAny>) -> PyResult<String> {
        let draft = self.draft.clone();
        self.call.wait(listener.py(), Some(listener), move |study| Ok(study.check(&draft)?.json().to_string()))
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
            study.sweep(&draft, &varied(lists)?, folder.as_deref())
        })?;
        Ok(outcomes(sweep, &self.call))
    }

    /// The same sweep, with its runs left to the caller.
    fn delegate(
        &self,
        listener: &Bound<'_, PyAny>,
        lists: Vec<(String, Vec<String>)>,
        folder: Option<PathBuf>,
    ) -> PyResult<Delegated> {
        let draft = self.draft.clone();
        let sweep = self.call.wait(listener.py(), Some(listener), move |study| {
            study.delegate(&draft, &varied(lists)?, folder.as_deref())
        })?;
        Ok(Delegated::new(sweep, &self.call))
    }

    /// The states, of which none has been computed.
    fn evolve(&self, listener: &Bound<'_, PyAny>) -> PyResult<States> {
        let draft = self.draft.clone();
        let rows = self.call.wait(listener.py(), Some(listener), move |study| study.evolve(&draft))?;
        Ok(States::new(Box::new(rows), &self.call))
    }
}

fn varied(lists: Vec<(String, Vec<String>)>) -> Result<Vec<Varied>, Error> {
    lists.into_iter().map(|(key, values)| Varied::new(&key, values)).collect()
}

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

/// The content of files, and functions, by name.
type Attached<'py> = HashMap<String, Bound<'py, PyAny>>;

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
        attached: Attached<'_>,
        outputs: Vec<String>,
        threads: usize,
        memory_limit: Option<u64>,
        is_member: bool,
    ) -> Self {
        let is_asked = |output: &Output| outputs.iter().any(|name| name == output.name());
        let call = Call::new(threads, |study| {
            let outputs: Vec<Output> = Output::ALL.iter().copied().filter(is_asked).collect();
            let study = study.with_outputs(&outputs);
            let study = memory_limit.into_iter().fold(study, Study::with_memory_limit);
            if is_member { study.with_shard(1, 1) } else { study }
        });
        Self { draft: whole(draft, place, attached, &call), call }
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

    /// The summary and the figure of a fit of this case and some others, and the run of each with the fitted values.
    fn fit(
        &self,
        listener: &Bound<'_, PyAny>,
        others: Vec<(Bound<'_, Draft>, PathBuf, Attached<'_>)>,
        free: Vec<String>,
        law: Option<usize>,
        folder: Option<PathBuf>,
    ) -> PyResult<(String, String, Vec<Solved>)> {
        let mut drafts = vec![self.draft.clone()];
        for (draft, place, attached) in others {
            drafts.push(whole(&draft.borrow(), place, attached, &self.call));
        }
        let (summary, figure, runs) = self.call.wait(listener.py(), Some(listener), move |study| {
            let free: Vec<&str> = free.iter().map(String::as_str).collect();
            let fit = study.fit(&drafts, &free, law, folder.as_deref())?;
            Ok((fit.summary().json().to_string(), fit.figure(), fit.into_runs()))
        })?;
        Ok((summary, figure, runs.into_iter().map(|run| Solved::new(run, &self.call)).collect()))
    }

    /// The states, of which none has been computed.
    fn evolve(&self, listener: &Bound<'_, PyAny>) -> PyResult<States> {
        let draft = self.draft.clone();
        let rows = self.call.wait(listener.py(), Some(listener), move |study| study.evolve(&draft))?;
        Ok(States::new(Box::new(rows), &self.call))
    }
}

/// A case in its place, with its files and with functions that report to a call.
fn whole(draft: &Draft, place: PathBuf, attached: Attached<'_>, call: &Call) -> study::Draft {
    let attach = |draft: study::Draft, (name, thing): (String, Bound<'_, PyAny>)| match thing.cast::<PyBytes>() {
        Ok(content) => draft.with_file(&name, content.as_bytes()),
        Err(_) => draft.with_function(&name, Function { adapter: thing.unbind(), mailbox: Arc::clone(&call.mailbox) }),
    };
    attached.into_iter().fold(draft.0.clone().placed_at(place), attach)
}

fn varied(lists: Vec<(String, Vec<String>)>) -> Result<Vec<Varied>, Error> {
    lists.into_iter().map(|(key, values)| Varied::new(&key, values)).collect()
}

//! What can be done with a case, each from its keys to its folder.

mod fit;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cohesive::Method;

use crate::case::{Case, Draft, Shared};
use crate::delegated::{self, Delegated};
use crate::folder::store;
use crate::output::tables::{self, Row};
use crate::output::{summary, words};
use crate::run::observer::{Notice, Observer};
use crate::run::prepared::Preparer;
use crate::run::runner::Runner;
use crate::run::sweep::{Sweep, Sweeper};
use crate::run::varied::Varied;
use crate::run::{Job, Output, Run, Summary, converge, memory};
use crate::{Error, figure, folder, output};

/// Checks, runs, sweeps, refines and fits cases, one call at a time, on the current rayon pool.
pub struct Study {
    runner: Runner,
    fitting: fit::Fitting,
    outputs: Vec<Output>,
    memory_limit: Option<u64>,
    shard: Option<(usize, usize)>,
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Study").field("outputs", &self.outputs).finish_non_exhaustive()
    }
}

impl Default for Study {
    /// One that tells nobody of its progress.
    fn default() -> Self {
        Self::new(())
    }
}

impl Study {
    /// A study with all outputs, which may take the memory that is available.
    pub fn new(observer: impl Observer + 'static) -> Self {
        Self {
            runner: Runner::new(Arc::new(observer)),
            fitting: fit::Fitting::default(),
            outputs: Output::ALL.to_vec(),
            memory_limit: None,
            shard: None,
        }
    }

    /// Records and writes only these.
    #[must_use]
    pub fn with_outputs(self, outputs: &[Output]) -> Self {
        Self { outputs: outputs.to_vec(), ..self }
    }

    /// Refuses work that needs more than this many bytes.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Has sweeps do only the `index`-th of `count` shares of their runs, and write only those runs' folders. The index
    /// may count from 0 or from 1.
    #[must_use]
    pub fn with_shard(self, index: usize, count: usize) -> Self {
        Self { shard: Some((index, count.max(1))), ..self }
    }

    /// Validates a case without solving it, and says what was understood and what it needs.
    pub fn check(&self, draft: &Draft) -> Result<Summary, Error> {
        let job = self.job(draft)?;
        let plan = job.problem.plan(job.case.steps()).map_err(|error| job.case.explain(error))?;
        Ok(summary::of_check(&job, &plan))
    }

    /// The figure of a case's specimen, as SVG.
    pub fn draw(&self, draft: &Draft) -> Result<String, Error> {
        let job = self.job(draft)?;
        Ok(figure::specimen::draw(&job.case, job.problem.specimen()))
    }

    /// Solves a case. With a folder, it writes the outputs there.
    pub fn run(&self, draft: &Draft, folder: Option<&Path>) -> Result<Run, Error> {
        let job = self.job(draft)?;
        let case = &job.case;
        let store = store::at(folder);
        let observer = &self.runner.observer;
        store.admit("", case, &self.outputs)?;
        observer.notice(Notice::Understood(&words::account(&job)));
        self.warn_of(&job);
        if case.method == Method::Literal && summary::sizes(&job).vertices > Some(10_000) {
            observer.notice(Notice::Note(
                "the method `literal` may take hours on this mesh; `front` gives the same result",
            ));
        }
        observer.expect(case.steps().count() + 1);
        self.runner.run_one(job, &store)
    }

    /// The row of the history at `t = 0` and after each step. Each is computed when it is taken. If no equilibrium is
    /// left they end early, with a warning.
    pub fn evolve(&self, draft: &Draft) -> Result<impl Iterator<Item = Result<Row, Error>> + Send + use<>, Error> {
        let job = self.job(draft)?;
        let observer = Arc::clone(&self.runner.observer);
        self.warn_of(&job);
        let columns = tables::columns(&job);
        Ok(job.problem.evolve(job.case.steps()).map_while(move |state| match state {
            Ok(state) => Some(Ok(columns.iter().map(|(name, read)| (*name, read(&state) + 0.0)).collect())),
            Err(failure @ cohesive::Error::Failed { .. }) => {
                observer.notice(Notice::Warning(&failure.to_string()));
                None
            }
            Err(error) => Some(Err(job.case.explain(error))),
        }))
    }

    /// Solves a case for every combination of some values. A run that fails is recorded, and the others go on. With a
    /// folder, runs that are finished there are not made again.
    pub fn sweep(&self, draft: &Draft, lists: &[Varied], folder: Option<&Path>) -> Result<Sweep, Error> {
        let members = self.sweeper(lists, folder)?.run(draft, lists, self.shard)?;
        match self.shard {
            Some(_) => Ok(Sweep { summary: output::sweep::summary(lists, &members, false), members }),
            None => delegated::gather(draft.name(), lists, members, folder),
        }
    }

    /// Starts a sweep whose runs the caller makes elsewhere. It finds those that are finished, and solves nothing.
    pub fn delegate(&self, draft: &Draft, lists: &[Varied], folder: Option<&Path>) -> Result<Delegated, Error> {
        let (members, waiting) = self.sweeper(lists, folder)?.list(draft, lists, None)?;
        Ok(Delegated {
            name: draft.name().to_owned(),
            lists: lists.to_vec(),
            folder: folder.map(Path::to_owned),
            members,
            waiting: waiting.iter().map(|waiting| waiting.member).collect(),
        })
    }

    /// Solves a case at so many levels, each with half the cells' size and half the step of the one before, and measures
    /// the errors.
    pub fn converge(&self, draft: &Draft, levels: u8, folder: &Path) -> Result<Summary, Error> {
        let memory_limit = self.memory_limit();
        let case = Case::new(draft.clone(), &mut Shared::new(memory_limit))?;
        let names = [output::names(&case, &[]), output::converge::FILES.map(str::to_owned).to_vec()].concat();
        folder::check(folder, "converge", &names)?;
        let preparer = Preparer::new(memory_limit);
        let content =
            converge::converge(&case, levels, &self.outputs, preparer, &self.runner, &store::at(Some(folder)))?;
        store::save(folder, output::converge::summary(&case, &content), |files, _| {
            output::converge::write(files, &case, &content)
        })
    }

    /// Stops the work, from another thread. Runs that have folders keep their steps so far and a fit its best values, marked as incomplete, and
    /// this returns when they are written. The call that was working, and every later one that solves, gives
    /// [`Error::Interrupted`] once its present step has ended. `signal` goes into the summaries.
    pub fn stop(&self, signal: Option<&str>) {
        self.runner.interrupt(signal);
        self.fitting.stop(signal, self.runner.observer.as_ref());
    }

    fn memory_limit(&self) -> Option<u64> {
        self.memory_limit.or_else(memory::available)
    }

    /// Refuses a folder that could not take a sweep, and warns of doubtful ranges.
    fn sweeper(&self, lists: &[Varied], folder: Option<&Path>) -> Result<Sweeper<'_>, Error> {
        if let (Some(folder), None) = (folder, self.shard) {
            folder::check(folder, "sweep", &output::sweep::FILES.map(str::to_owned))?;
        }
        lists
            .iter()
            .flat_map(|list| &list.warning)
            .for_each(|warning| self.runner.observer.notice(Notice::Warning(warning)));
        let memory_limit = self.memory_limit();
        Ok(Sweeper {
            runner: &self.runner,
            store: store::at(folder),
            outputs: &self.outputs,
            shared: Shared::new(memory_limit),
            preparer: Preparer::new(memory_limit),
        })
    }

    fn job(&self, draft: &Draft) -> Result<Job, Error> {
        let memory_limit = self.memory_limit();
        let case = Case::new(draft.clone(), &mut Shared::new(memory_limit))?;
        Job::new(case, &mut Preparer::new(memory_limit), &self.outputs, "")
    }

    fn warn_of(&self, job: &Job) {
        for warning in job.warnings(None) {
            self.runner.observer.notice(Notice::Warning(&warning.to_string()));
        }
    }
}

//! Runs cases side by side and saves each as it ends. If a signal comes, another thread saves what there is.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cohesive::{Evolution, Problem, State};
use serde_json::Value;

use crate::args::Output;
use crate::case::Shared;
use crate::record::{Record, Recorder};
use crate::terminal::Terminal;
use crate::{Case, Error, folder, output};

#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) case: Case,
    pub(crate) problem: Problem,
    pub(crate) outputs: Vec<Output>,
    /// With `None` nothing is written.
    pub(crate) folder: Option<PathBuf>,
}

pub(crate) struct Finished {
    pub(crate) record: Record,
    pub(crate) summary: Value,
}

/// A job that has started. Whoever takes its record saves it, and holds the lock meanwhile.
struct Active {
    job: Job,
    record: Mutex<Option<Record>>,
}

pub(crate) struct Runner {
    pub(crate) terminal: Terminal,
    /// It is `None` once the runner has been interrupted.
    active: Mutex<Option<Vec<Arc<Active>>>>,
}

impl Runner {
    pub(crate) fn new(terminal: Terminal) -> Self {
        Self { terminal, active: Mutex::new(Some(Vec::new())) }
    }

    /// Gives an outcome for each job, unless the runner is interrupted.
    pub(crate) fn run(&self, jobs: Vec<Job>) -> Result<Vec<Result<Finished, Error>>, Error> {
        let start = |job| Arc::new(Active { job, record: Mutex::new(Some(Record::default())) });
        let jobs: Vec<Arc<Active>> = jobs.into_iter().map(start).collect();
        *lock(&self.active).as_mut().ok_or(Error::Interrupted)? = jobs.clone();

        let mut outcomes: Vec<_> = jobs.iter().map(|_| Err(Error::Interrupted)).collect();
        let observed = jobs.iter().zip(&mut outcomes).map(|(active, outcome)| {
            let mut recorder = Recorder::new(&active.job.case, &active.job.outputs);
            let observe = move |evolution: &mut Evolution, state: Result<State, cohesive::Error>| {
                let ended = active.observe(&mut recorder, evolution, state).transpose();
                self.terminal.advance(1 + if ended.is_some() { recorder.remaining() } else { 0 });
                ended.map_or(ControlFlow::Continue(()), |ended| {
                    *outcome = ended;
                    ControlFlow::Break(())
                })
            };
            (active.job.problem.evolve(active.job.case.steps()), observe)
        });
        cohesive::evolve_together(&mut observed.collect::<Vec<_>>());
        lock(&self.active).as_mut().ok_or(Error::Interrupted)?.clear();
        Ok(outcomes)
    }

    pub(crate) fn run_one(&self, job: Job) -> Result<Finished, Error> {
        self.run(vec![job])?.pop().ok_or(Error::Interrupted)?
    }

    /// Stops the jobs, and saves their states so far without replacing any finished results.
    pub(crate) fn interrupt(&self, signal: &'static str) {
        self.terminal.clear();
        let active = lock(&self.active).take().unwrap_or_default();
        let records: Vec<_> = active.iter().map(|active| lock(&active.record).take()).collect();
        for (Active { job, .. }, record) in active.iter().map(Arc::as_ref).zip(records) {
            let (Some(mut record), Some(place)) = (record.filter(|record| !record.states.is_empty()), &job.folder)
            else {
                continue;
            };
            record.signal = Some(signal);
            let place = folder::place_for_incomplete(place);
            // The pictures of many runs, or of a long one, would keep the user waiting.
            let outputs = if active.len() > 1 || record.states.len() > 50_000 {
                vec![Output::Tables]
            } else {
                job.outputs.clone()
            };
            match output::save(&Job { outputs, ..job.clone() }, &record, &place) {
                Ok(_) => {
                    let steps = format!("{} of {} steps", record.states.len() - 1, job.case.steps().count());
                    self.terminal
                        .alert("note", &format!("{steps} are kept in {}, marked as incomplete", place.display()));
                }
                Err(error) => self.terminal.alert("error", &error.to_string()),
            }
        }
    }
}

impl Active {
    /// Records a state, and finishes the job if that was its last.
    fn observe(
        &self,
        recorder: &mut Recorder,
        evolution: &mut Evolution,
        state: Result<State, cohesive::Error>,
    ) -> Result<Option<Finished>, Error> {
        let seen = state.and_then(|state| recorder.see(evolution, state));
        let mut slot = lock(&self.record);
        let mut record = slot.take().ok_or(Error::Interrupted)?;
        record.add(seen.map_err(|error| self.job.case.explain(error))?);
        if recorder.remaining() > 0 {
            *slot = Some(record);
            return Ok(None);
        }
        let summary = match &self.job.folder {
            Some(place) => output::save(&self.job, &record, place)?,
            None => output::summary(&self.job, &record),
        };
        Ok(Some(Finished { record, summary }))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs cases side by side, with their frames, and writes nothing.
pub fn simulate(cases: &[Case]) -> Result<Vec<Record>, Error> {
    let mut shared = Shared::default();
    let job = |case: &Case| {
        Ok(Job { problem: shared.problem(case)?, case: case.clone(), outputs: vec![Output::Figures], folder: None })
    };
    let outcomes = Runner::new(Terminal::new(true, false)).run(cases.iter().map(job).collect::<Result<_, Error>>()?)?;
    outcomes.into_iter().map(|outcome| Ok(outcome?.record)).collect()
}

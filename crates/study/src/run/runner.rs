//! Runs cases side by side and saves each as it ends. If they are stopped, the thread that stops them saves what there is.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cohesive::{Evolution, State};

use super::cycles::Cycles;
use super::observer::{Notice, Observer};
use super::record::{Record, Recorder};
use super::reversals::Course;
use super::{Job, Output, Run, Summary, rule};
use crate::Error;
use crate::case::Case;

/// The observer hears of so many passed steps at once, since telling it costs as much as passing one.
const PASSED_TOGETHER: usize = 1024;

/// Where runs go as they end. Each has its job's name there.
pub(crate) trait Store: Send + Sync {
    /// The summary of results that this case would only give again.
    fn finished(&self, name: &str, case: &Case, outputs: &[Output]) -> Option<Summary>;

    /// Refuses a job whose results could not be kept.
    fn admit(&self, name: &str, case: &Case, outputs: &[Output]) -> Result<(), Error>;

    fn keep(&self, job: &Job, record: &Record) -> Result<Summary, Error>;

    /// Keeps a run that was stopped, without replacing any finished one, and says where.
    fn keep_incomplete(&self, job: &Job, record: &Record) -> Result<Option<String>, Error>;

    /// Whether the records must stay in memory, since nothing else has them.
    fn is_in_memory(&self) -> bool;
}

/// A job that has started. Whoever takes its record saves it, and holds the lock meanwhile.
struct Active {
    job: Job,
    store: Arc<dyn Store>,
    record: Mutex<Option<Box<Record>>>,
}

pub(crate) struct Runner {
    pub(crate) observer: Arc<dyn Observer>,
    /// It is `None` once the runner has been interrupted.
    active: Mutex<Option<Vec<Arc<Active>>>>,
}

impl Runner {
    pub(crate) fn new(observer: Arc<dyn Observer>) -> Self {
        Self { observer, active: Mutex::new(Some(Vec::new())) }
    }

    /// Gives an outcome for each job, unless the runner is interrupted.
    pub(crate) fn run(&self, jobs: Vec<Job>, store: &Arc<dyn Store>) -> Result<Vec<Result<Run, Error>>, Error> {
        let start = |job: Job| {
            let load_range = || Course::of(&job.case, job.problem.specimen()).limits.range();
            let rule = rule::of(&job.case);
            let cycles = rule.counts_cycles().then(|| Cycles::new(job.case.drive.control, load_range()));
            Arc::new(Active {
                record: Mutex::new(Some(Box::new(Record::new(&job.case, cycles, rule.follows_equilibrium_path())))),
                job,
                store: Arc::clone(store),
            })
        };
        let jobs: Vec<Arc<Active>> = jobs.into_iter().map(start).collect();
        *lock(&self.active).as_mut().ok_or(Error::Interrupted)? = jobs.clone();

        let mut outcomes: Vec<_> = jobs.iter().map(|_| Err(Error::Interrupted)).collect();
        let observed = jobs.iter().zip(&mut outcomes).map(|(active, outcome)| {
            let job = &active.job;
            let mut recorder = Recorder::new(job, rule::of(&job.case).compares_tips(), store.is_in_memory());
            let mut untold = 0;
            let observe = move |evolution: &mut Evolution, state: Result<State, cohesive::Error>| {
                let is_passed = state.as_ref().is_ok_and(|state| !state.is_settled());
                let ended = active.observe(&mut recorder, evolution, state).transpose();
                untold += 1 + if ended.is_some() { recorder.remaining() } else { 0 };
                if !is_passed || ended.is_some() || untold >= PASSED_TOGETHER {
                    self.observer.advance(std::mem::take(&mut untold));
                }
                ended.map_or(ControlFlow::Continue(()), |ended| {
                    *outcome = ended.map(|run| *run);
                    ControlFlow::Break(())
                })
            };
            (active.job.problem.evolve(active.job.case.steps()).passing(), observe)
        });
        cohesive::evolve_together(&mut observed.collect::<Vec<_>>());
        lock(&self.active).as_mut().ok_or(Error::Interrupted)?.clear();
        Ok(outcomes)
    }

    pub(crate) fn run_one(&self, job: Job, store: &Arc<dyn Store>) -> Result<Run, Error> {
        self.run(vec![job], store)?.pop().ok_or(Error::Interrupted)?
    }

    /// Stops the jobs, and saves their states so far without replacing any finished results.
    pub(crate) fn interrupt(&self, signal: Option<&str>) {
        let active = lock(&self.active).take().unwrap_or_default();
        let records: Vec<_> = active.iter().map(|active| lock(&active.record).take()).collect();
        for (Active { job, store, .. }, record) in active.iter().map(Arc::as_ref).zip(records) {
            let Some(mut record) = record.filter(|record| !record.states.is_empty()) else { continue };
            record.close();
            record.signal = signal.map(str::to_owned);
            // The pictures of many runs, or of a long one, would keep the user waiting.
            let is_slow = active.len() > 1 || record.states.len() > 50_000;
            let job = Job { outputs: if is_slow { vec![Output::Tables] } else { job.outputs.clone() }, ..job.clone() };
            match store.keep_incomplete(&job, &record) {
                Ok(None) => {}
                Ok(Some(place)) => {
                    let steps = format!("{} of {} steps", record.seen - 1, job.case.steps().count());
                    self.observer.notice(Notice::Note(&format!("{steps} are kept in {place}, marked as incomplete")));
                }
                Err(error) => self.observer.notice(Notice::Error(&error.to_string())),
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
    ) -> Result<Option<Box<Run>>, Error> {
        let seen = state.and_then(|state| recorder.see(evolution, state));
        let mut slot = lock(&self.record);
        let mut record = slot.take().ok_or(Error::Interrupted)?;
        record.follow(evolution.corners());
        match seen {
            Err(cohesive::Error::Failed { time }) => record.failed_at = Some(time),
            seen => record.add(&self.job.case, seen.map_err(|error| self.job.case.explain(error))?),
        }
        if !record.is_complete(&self.job.case) {
            *slot = Some(record);
            return Ok(None);
        }
        record.settle_last(evolution)?;
        record.frames.extend(recorder.last_frame(evolution, &record)?);
        record.close();
        let summary = self.store.keep(&self.job, &record)?;
        Ok(Some(Box::new(Run { job: self.job.clone(), record: *record, summary })))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! A sweep: runs what is not finished, in batches that share their work and fit in memory.

use std::sync::Arc;

use super::prepared::{FactorKey, LoadKey, Preparer};
use super::runner::{Runner, Store};
use super::summary::RunSummary;
use super::varied::{self, Varied};
use super::{Job, Output, Run, Summary, rule};
use crate::Error;
use crate::case::units::Units;
use crate::case::{Case, Draft, Shared};

/// The runs of a case for every combination of some values.
#[derive(Debug)]
pub struct Sweep {
    pub(crate) members: Vec<Member>,
    pub(crate) summary: Summary,
}

impl Sweep {
    /// Its summary, with a row of statistics for each run.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Its runs, with the last key changing fastest.
    pub fn into_members(self) -> Vec<Member> {
        self.members
    }
}

/// One combination of a sweep's values.
#[derive(Debug)]
#[non_exhaustive]
pub struct Member {
    /// The value of each varied key.
    pub values: Vec<String>,
    /// The name of its folder.
    pub name: String,
    /// Its summary, or why it has none.
    pub outcome: Result<Summary, Error>,
    /// The run itself, if the sweep has no folder to keep it in.
    pub run: Option<Run>,
    pub(crate) skipped: bool,
    /// Whether its rule of growth counts cycles.
    pub(crate) counts_cycles: bool,
    pub(crate) units: Units,
}

impl Member {
    /// The content of its summary, unless it failed.
    pub(crate) fn run_summary(&self) -> Option<&RunSummary> {
        self.outcome.as_ref().ok()?.run.as_deref()
    }
}

/// What the runs of a sweep have in common.
pub(crate) struct Sweeper<'a> {
    pub(crate) runner: &'a Runner,
    pub(crate) store: Arc<dyn Store>,
    pub(crate) outputs: &'a [Output],
    pub(crate) shared: Shared,
    pub(crate) preparer: Preparer,
}

/// A case that is still to be run, and its place among the members.
pub(crate) struct Waiting {
    pub(crate) member: usize,
    case: Case,
}

/// Jobs to run side by side.
#[derive(Default)]
struct Batch {
    jobs: Vec<Job>,
    /// The place of each among the members.
    members: Vec<usize>,
    /// The bytes that they need together.
    memory: u64,
}

impl Sweeper<'_> {
    /// A shard `(own, count)` takes every `count`-th combination only.
    pub(crate) fn run(
        mut self,
        draft: &Draft,
        lists: &[Varied],
        shard: Option<(usize, usize)>,
    ) -> Result<Vec<Member>, Error> {
        let (mut members, waiting) = self.list(draft, lists, shard)?;
        self.runner.observer.expect(waiting.iter().map(|waiting| waiting.case.steps().count() + 1).sum());
        let by_factor = grouped(waiting, FactorKey::of).into_iter();
        self.run_in_batches(by_factor.flat_map(|group| grouped(group, LoadKey::of)).flatten(), &mut members)?;
        Ok(members)
    }

    /// The members, of which those that are finished or refused have their outcome, and the cases of the others.
    pub(crate) fn list(
        &mut self,
        draft: &Draft,
        lists: &[Varied],
        shard: Option<(usize, usize)>,
    ) -> Result<(Vec<Member>, Vec<Waiting>), Error> {
        let mut members = Vec::new();
        let mut waiting = Vec::new();
        let is_own = |index: usize| shard.is_none_or(|(own, count)| (index + 1) % count == own % count);
        for (_, values) in varied::combinations(lists)?.into_iter().enumerate().filter(|(index, _)| is_own(*index)) {
            let name = varied::folder_name(lists, &values);
            let case = self.case_of(draft, lists, &values);
            let values = values.into_iter().map(str::to_owned).collect();
            let counts_cycles = case.as_ref().is_ok_and(|case| rule::of(case).counts_cycles());
            let units = case.as_ref().map(|case| case.units.clone()).unwrap_or_default();
            let mut member = Member {
                values,
                name,
                outcome: Err(Error::Interrupted),
                run: None,
                skipped: false,
                counts_cycles,
                units,
            };
            match case {
                Err(error) => member.outcome = Err(error),
                Ok(case) => match self.store.finished(&member.name, &case, self.outputs) {
                    Some(summary) => {
                        member.outcome = Ok(summary);
                        member.skipped = true;
                    }
                    None => waiting.push(Waiting { member: members.len(), case }),
                },
            }
            members.push(member);
        }
        Ok((members, waiting))
    }

    fn case_of(&mut self, draft: &Draft, lists: &[Varied], values: &[&str]) -> Result<Case, Error> {
        let settings: Vec<String> =
            lists.iter().zip(values).map(|(list, value)| format!("{}={value}", list.key)).collect();
        let mut draft = draft.clone().with(&settings)?;
        draft.name = format!("{}: {}", draft.name, settings.join(", "));
        Case::new(draft, &mut self.shared)
    }

    fn run_in_batches(&mut self, waiting: impl Iterator<Item = Waiting>, members: &mut [Member]) -> Result<(), Error> {
        let most_jobs = 4 * rayon::current_num_threads();
        let mut batch = Batch::default();
        for Waiting { member: index, case } in waiting {
            let states = case.steps().count() + 1;
            match self.prepare(case, &members[index].name) {
                Ok((job, memory)) => {
                    if batch.jobs.len() == most_jobs || batch.memory + memory > self.preparer.memory_limit {
                        self.run_batch(std::mem::take(&mut batch), members)?;
                    }
                    batch.jobs.push(job);
                    batch.members.push(index);
                    batch.memory += memory;
                }
                Err(error) => {
                    self.runner.observer.advance(states);
                    members[index].outcome = Err(error);
                }
            }
        }
        self.run_batch(batch, members)
    }

    fn run_batch(&self, batch: Batch, members: &mut [Member]) -> Result<(), Error> {
        for (index, outcome) in batch.members.into_iter().zip(self.runner.run(batch.jobs, &self.store)?) {
            members[index].outcome = outcome.as_ref().map(|run| run.summary.clone()).map_err(Clone::clone);
            members[index].run = outcome.ok().filter(|_| self.store.is_in_memory());
        }
        Ok(())
    }

    /// The job, and the memory that it would take alone, with its history. Whatever is wrong with it, the run
    /// itself reports.
    fn prepare(&mut self, case: Case, name: &str) -> Result<(Job, u64), Error> {
        self.store.admit(name, &case, self.outputs)?;
        let job = Job::new(case, &mut self.preparer, self.outputs, name)?;
        let pictures = if self.store.is_in_memory() { job.undeveloped_bytes() } else { 0 };
        let memory = job.solver_memory().unwrap_or(0) + job.case.history_bytes() + pictures;
        Ok((job, memory))
    }
}

/// The cases in groups of equal keys, in the order in which the keys first occur.
fn grouped<K: PartialEq>(waiting: Vec<Waiting>, key_of: fn(&Case) -> K) -> Vec<Vec<Waiting>> {
    let mut groups: Vec<(K, Vec<Waiting>)> = Vec::new();
    for next in waiting {
        let key = key_of(&next.case);
        match groups.iter_mut().rev().find(|(known, _)| *known == key) {
            Some((_, group)) => group.push(next),
            None => groups.push((key, vec![next])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}

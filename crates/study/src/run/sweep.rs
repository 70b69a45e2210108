//! A sweep: runs what is not finished, in batches that share their work and fit in memory.

use std::sync::Arc;

use cohesive::Steps;

use super::runner::{Runner, Store};
use super::varied::{self, Varied};
use super::{Job, Output, Run, Summary};
use crate::Error;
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
}

/// What the runs of a sweep have in common.
pub(crate) struct Sweeper<'a> {
    pub(crate) runner: &'a Runner,
    pub(crate) store: Arc<dyn Store>,
    pub(crate) outputs: &'a [Output],
    pub(crate) shared: Shared,
}

/// Jobs to run side by side, each with its place among the members and the memory that it needs.
type Batch = Vec<(usize, Job, u64)>;

impl Sweeper<'_> {
    /// A shard `(own, count)` takes every `count`-th combination only.
    pub(crate) fn run(
        mut self,
        draft: &Draft,
        lists: &[Varied],
        shard: Option<(usize, usize)>,
    ) -> Result<Vec<Member>, Error> {
        let (mut members, mut waiting) = (Vec::new(), Vec::new());
        let is_own = |index: usize| shard.is_none_or(|(own, count)| (index + 1) % count == own % count);
        for (_, values) in varied::combinations(lists)?.into_iter().enumerate().filter(|(index, _)| is_own(*index)) {
            let (name, case) = (varied::folder_name(lists, &values), self.case_of(draft, lists, &values));
            let values = values.into_iter().map(str::to_owned).collect();
            let mut member = Member { values, name, outcome: Err(Error::Interrupted), run: None, skipped: false };
            match case {
                Err(error) => member.outcome = Err(error),
                Ok(case) => match self.store.finished(&member.name, &case, self.outputs) {
                    Some(summary) => (member.outcome, member.skipped) = (Ok(summary), true),
                    None => waiting.push((members.len(), case)),
                },
            }
            members.push(member);
        }
        self.runner.observer.expect(waiting.iter().map(|(_, case)| case.steps().count() + 1).sum());
        waiting.sort_by_cached_key(|(_, case)| case.sharing_keys());
        self.run_in_batches(waiting, &mut members)?;
        Ok(members)
    }

    fn case_of(&mut self, draft: &Draft, lists: &[Varied], values: &[&str]) -> Result<Case, Error> {
        let settings: Vec<String> =
            lists.iter().zip(values).map(|(list, value)| format!("{}={value}", list.key)).collect();
        let mut draft = draft.clone().with(&settings)?;
        draft.name = format!("{}: {}", draft.name, settings.join(", "));
        Case::new(draft, &mut self.shared)
    }

    fn run_in_batches(&mut self, waiting: Vec<(usize, Case)>, members: &mut [Member]) -> Result<(), Error> {
        let (most, room) = (4 * rayon::current_num_threads(), self.shared.memory_limit.unwrap_or(u64::MAX));
        let mut batch = Batch::new();
        for (index, case) in waiting {
            let states = case.steps().count() + 1;
            match self.prepare(case, &members[index].name) {
                Ok((job, memory)) => {
                    if batch.len() == most || batch.iter().map(|(_, _, memory)| memory).sum::<u64>() + memory > room {
                        self.run_batch(std::mem::take(&mut batch), members)?;
                    }
                    batch.push((index, job, memory));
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
        let (indices, jobs): (Vec<usize>, Vec<Job>) = batch.into_iter().map(|(index, job, _)| (index, job)).unzip();
        for (index, outcome) in indices.into_iter().zip(self.runner.run(jobs, &self.store)?) {
            members[index].outcome = outcome.as_ref().map(|run| run.summary.clone()).map_err(Clone::clone);
            members[index].run = outcome.ok().filter(|_| self.store.is_in_memory());
        }
        Ok(())
    }

    /// The job, and the memory that it would take alone, with its history.
    fn prepare(&mut self, case: Case, name: &str) -> Result<(Job, u64), Error> {
        self.store.admit(name, &case, self.outputs)?;
        self.shared.keep_only(&case);
        let problem = self.shared.problem(&case)?;
        // A few steps show which method the load will need. Whatever is wrong with it, the run itself reports.
        let glance = Steps::new(case.steps().end(), case.steps().count().min(13)).and_then(|steps| problem.plan(steps));
        let memory = glance.map_or(0, |plan| plan.memory()) + case.history_bytes();
        Ok((Job { case, problem, outputs: self.outputs.to_vec(), name: name.to_owned() }, memory))
    }
}

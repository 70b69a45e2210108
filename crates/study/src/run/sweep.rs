//! `jerky sweep`: runs what is not finished, in batches that share their work and fit in memory.

mod gather;
mod values;

use std::path::Path;

use cohesive::Steps;
use serde_json::Value;

use crate::args::Run;
use crate::case::{Draft, Shared};
use crate::runner::{Job, Runner};
use crate::{Case, Error, folder, output};
use values::Varied;

/// One combination of the values.
struct Member<'a> {
    values: Vec<&'a str>,
    folder: String,
    /// Its summary, or why it has none.
    outcome: Result<Value, Error>,
    skipped: bool,
}

pub(super) fn sweep(
    options: &Run,
    vary: &[String],
    shard: Option<(usize, usize)>,
    runner: &Runner,
) -> Result<(), Error> {
    let (draft, lists, mut shared) = (options.common.draft()?, values::parse(vary)?, options.common.shared());
    let place = options.folder(&draft, "-sweep");
    lists.iter().flat_map(|list| &list.doubt).for_each(|doubt| runner.terminal.alert("warning", doubt));
    if shard.is_none() {
        folder::check(&place, "sweep", &gather::FILES.map(str::to_owned))?;
    }
    let mut members = Vec::new();
    let mut waiting = Vec::new();
    for (index, values) in values::combinations(&lists).into_iter().enumerate() {
        if shard.is_none_or(|(own, count)| (index + 1) % count == own % count) {
            let folder = values::folder_name(&lists, &values);
            let mut member = Member { values, folder, outcome: Err(Error::Interrupted), skipped: false };
            match case_of(&draft, &lists, &member, &mut shared) {
                Err(error) => member.outcome = Err(error),
                Ok(case) => match finished(&place.join(&member.folder), &case, options) {
                    Some(summary) => (member.outcome, member.skipped) = (Ok(summary), true),
                    None => waiting.push((members.len(), case)),
                },
            }
            members.push(member);
        }
    }
    runner.terminal.expect(waiting.iter().map(|(_, case)| case.steps().count() + 1).sum());
    waiting.sort_by_cached_key(|(_, case)| case.sharing_keys());
    run_in_batches(waiting, &mut members, &place, options, &mut shared, runner)?;

    let (words, summary) = gather::gather(&draft.name, &lists, &members, &place, shard.is_none())?;
    runner.terminal.conclude(&words, &summary)?;
    let mut failures = Vec::new();
    for member in &members {
        match &member.outcome {
            Ok(summary) => super::warnings(summary)
                .for_each(|text| runner.terminal.alert("warning", &format!("{}: {text}", member.folder))),
            Err(error) => {
                runner.terminal.alert("error", &format!("{}: {error}", member.folder));
                failures.push(error);
            }
        }
    }
    let count = format!("{} of {} runs failed", failures.len(), members.len());
    match failures.iter().map(|error| error.exit_code()).min() {
        None => Ok(()),
        Some(2) => Err(Error::Input(count)),
        Some(_) => Err(Error::Failure(count)),
    }
}

fn case_of(draft: &Draft, lists: &[Varied], member: &Member<'_>, shared: &mut Shared) -> Result<Case, Error> {
    let settings: Vec<String> =
        lists.iter().zip(&member.values).map(|(list, value)| format!("{}={value}", list.key)).collect();
    let mut draft = draft.clone().with(&settings)?;
    draft.name = format!("{}: {}", draft.name, settings.join(", "));
    Case::new(draft, shared)
}

/// The summary of results that this case would only write again.
fn finished(place: &Path, case: &Case, options: &Run) -> Option<Value> {
    let summary = folder::finished(place)?;
    let has = |name: String| summary["outputs"].as_array().is_some_and(|outputs| outputs.contains(&name.into()));
    (summary["fingerprint"] == case.fingerprint() && options.write.iter().all(|output| has(output.name())))
        .then_some(summary)
}

fn run_in_batches(
    waiting: Vec<(usize, Case)>,
    members: &mut [Member<'_>],
    place: &Path,
    options: &Run,
    shared: &mut Shared,
    runner: &Runner,
) -> Result<(), Error> {
    let (most, room) = (4 * rayon::current_num_threads(), shared.memory_limit.unwrap_or(u64::MAX));
    let mut batch: Vec<(usize, Job, u64)> = Vec::new();
    let run = |batch: &mut Vec<(usize, Job, u64)>, members: &mut [Member<'_>]| {
        let (indices, jobs): (Vec<usize>, Vec<Job>) = batch.drain(..).map(|(index, job, _)| (index, job)).unzip();
        for (index, outcome) in indices.into_iter().zip(runner.run(jobs)?) {
            members[index].outcome = outcome.map(|finished| finished.summary);
        }
        Ok::<(), Error>(())
    };
    for (index, case) in waiting {
        let states = case.steps().count() + 1;
        match prepare(case, &place.join(&members[index].folder), options, shared) {
            Ok((job, memory)) => {
                if batch.len() == most || batch.iter().map(|(_, _, memory)| memory).sum::<u64>() + memory > room {
                    run(&mut batch, members)?;
                }
                batch.push((index, job, memory));
            }
            Err(error) => {
                runner.terminal.advance(states);
                members[index].outcome = Err(error);
            }
        }
    }
    run(&mut batch, members)
}

/// The job, and the memory that it would take alone, with its history.
fn prepare(case: Case, place: &Path, options: &Run, shared: &mut Shared) -> Result<(Job, u64), Error> {
    folder::check(place, "run", &output::names(&case, &options.write))?;
    shared.keep_only(&case);
    let problem = shared.problem(&case)?;
    // A few steps show which method the load will need. Whatever is wrong with it, the run itself reports.
    let glance = Steps::new(case.steps().end(), case.steps().count().min(13)).and_then(|steps| problem.plan(steps));
    let memory = glance.map_or(0, |plan| plan.memory()) + case.history_bytes();
    Ok((Job { case, problem, outputs: options.write.clone(), folder: Some(place.to_owned()) }, memory))
}

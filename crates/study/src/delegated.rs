//! A sweep whose runs are made elsewhere, such as in other processes.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::folder::store;
use crate::run::Summary;
use crate::run::sweep::{Member, Sweep};
use crate::run::varied::Varied;
use crate::{Error, output};

/// A sweep whose runs the caller has made elsewhere. [`Study::delegate`](crate::Study::delegate) starts one.
///
/// Each run that is waiting is a sweep over its own values alone, by a study `with_shard(1, 1)`, into the same folder.
#[derive(Debug)]
pub struct Delegated {
    pub(crate) name: String,
    pub(crate) lists: Vec<Varied>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) members: Vec<Member>,
    /// The places among the members of the runs that are still to be made.
    pub(crate) waiting: Vec<usize>,
}

impl Delegated {
    /// The runs that are neither finished in the folder nor refused, each with its place among all runs.
    pub fn waiting(&self) -> impl Iterator<Item = (usize, &Member)> {
        self.waiting.iter().map(|&place| (place, &self.members[place]))
    }

    /// Takes the content of `summary.json` or the error of each waiting run, in their order, and writes the sweep's own
    /// files. A run that is given nothing has failed.
    pub fn finish(mut self, outcomes: impl IntoIterator<Item = Result<Value, Error>>) -> Result<Sweep, Error> {
        let foreign = || Error::Failure("another version of jerky made the run".to_owned());
        for (&place, outcome) in self.waiting.iter().zip(outcomes) {
            self.members[place].outcome = outcome.and_then(|json| Summary::of_stored_run(json).ok_or_else(foreign));
        }
        gather(&self.name, &self.lists, self.members, self.folder.as_deref())
    }
}

/// A whole sweep from its members. With a folder, its table, its figure and its index are written there.
pub(crate) fn gather(
    name: &str,
    lists: &[Varied],
    members: Vec<Member>,
    folder: Option<&Path>,
) -> Result<Sweep, Error> {
    let mut summary = output::sweep::summary(lists, &members, true);
    if let Some(folder) = folder {
        summary = store::save(folder, summary, |files, _| output::sweep::write(files, name, lists, &members))?;
    }
    Ok(Sweep { members, summary })
}

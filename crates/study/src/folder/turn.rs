//! One process at a time moves results into a folder: the one whose results are in `.jerky-moving/OWNER`.
//!
//! This rests on renames, not on locks. The turn is taken by renaming a folder to `.jerky-moving`, which fails while
//! that holds another's. It is taken over by renaming `OWNER`. Every move is into or out of that folder, so a process
//! that was only slow can make no more of them, and its successor finishes its work.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::moves::{self, REPLACED};
use super::{STAGING, SUMMARY, is_intact, kept_in, listed, owner, read_summary, set_aside};
use crate::Error;

const MOVING: &str = ".jerky-moving";
/// Where version 0.1 had the results that it was moving in.
const JOURNAL: &str = ".jerky-journal";
/// How long a process that may be alive keeps its turn once another wants it.
const PATIENCE: Duration = Duration::from_secs(5);
const PAUSE: Duration = Duration::from_millis(10);
/// A rename may fail because another process was quicker, and that one may be done before it is seen.
const ATTEMPTS: usize = 50;

pub(super) struct Turn {
    target: PathBuf,
    /// `.jerky-moving/OWNER`.
    results: PathBuf,
}

impl Turn {
    /// The `wrapper` is in the target, and holds one folder, named `owner`.
    pub(super) fn take(target: &Path, wrapper: &Path, owner: &OsStr) -> Result<Self, Error> {
        let moving = target.join(MOVING);
        let mut attempts = 1..ATTEMPTS;
        loop {
            recover(target)?;
            match fs::rename(wrapper, &moving) {
                Ok(()) => return Ok(Self { target: target.to_owned(), results: moving.join(owner) }),
                Err(cause) if attempts.next().is_none() => return Err(Error::writing(&moving, cause)),
                Err(_) => sleep(PAUSE),
            }
        }
    }

    /// Moves in results that were just written, or else leaves the target as it was and sets them aside.
    pub(super) fn put_in_place(self, summary: &Value) -> Result<(), Error> {
        let names: Vec<String> = listed(summary).map(|(name, _)| name.clone()).collect();
        let Err(failure) = moves::move_in(&self.results, &self.target, &names, &[]) else {
            self.end();
            return Ok(());
        };
        if !self.results.exists() {
            let cause = "another jerky took over putting these results in place, and may replace them with its own";
            return Err(Error::writing(&self.target, format!("{cause}; give each run its own --out")));
        } else if !failure.undone {
            return Err(self.unfinished(failure.error));
        }
        let _ = fs::remove_dir(self.results.join(REPLACED));
        let place = set_aside(&self.results, &self.target);
        if place != self.results {
            self.end();
        }
        Err(kept_in(&place, failure.error))
    }

    /// Finishes the moves of another process. Results that have lost a file since are marked as incomplete, and
    /// replace no others.
    fn resume(self) -> Result<(), Error> {
        if let Some(mut summary) = read_summary(&self.results) {
            let mut waiting = Vec::new();
            let mut arrived = Vec::new();
            let mut is_whole = true;
            for (name, hash) in listed(&summary) {
                if is_intact(&self.results, name, hash) {
                    waiting.push(name.clone());
                } else if is_intact(&self.target, name, hash) {
                    arrived.push(name.clone());
                } else {
                    is_whole = false;
                }
            }
            if !is_whole {
                summary["complete"] = false.into();
                let draft = self.results.join(".summary");
                fs::write(&draft, format!("{summary:#}\n"))
                    .and_then(|()| fs::rename(&draft, self.results.join(SUMMARY)))
                    .map_err(|cause| self.unfinished(Error::writing(&draft, cause)))?;
            }
            if is_whole || read_summary(&self.target).is_none() {
                moves::move_in(&self.results, &self.target, &waiting, &arrived)
                    .map_err(|failure| self.unfinished(failure.error))?;
            } else {
                set_aside(&self.results, &self.target);
            }
        }
        self.end();
        Ok(())
    }

    fn unfinished(&self, error: Error) -> Error {
        let results = self.results.display();
        let target = self.target.display();
        error.followed_by(format!("Results wait in {results}, and the next run into {target} finishes moving them in"))
    }

    /// Whatever fails here, the next process clears away. The old files leave before they are removed, since on NFS a
    /// folder cannot be removed while one of its files is open.
    pub(super) fn end(self) {
        let waste = self.target.join(format!("{STAGING}{}", owner::new_name()));
        let place = if fs::rename(&self.results, &waste).is_ok() { waste } else { self.results };
        let _ = fs::remove_dir_all(place);
        let _ = fs::remove_dir(self.target.join(MOVING));
    }
}

/// Lets another process finish moving its results in, or does so in its stead.
pub(super) fn recover(target: &Path) -> Result<(), Error> {
    let journal = target.join(JOURNAL);
    let moving = target.join(MOVING);
    let take_over = |from: &Path| {
        let results = moving.join(owner::new_name());
        match fs::rename(from, &results) {
            Ok(()) => {
                let outcome = Turn { target: target.to_owned(), results: results.clone() }.resume();
                // If they are gone, either they are in place or another process has taken over in its turn.
                if results.exists() { outcome } else { Ok(()) }
            }
            // Its owner has finished, or a third process was quicker.
            Err(_) if !from.exists() => Ok(()),
            Err(cause) => {
                let cause = format!("cannot finish moving in the results in {}: {cause}", from.display());
                Err(Error::writing(target, format!("{cause}; move them away, or choose another folder with --out")))
            }
        }
    };
    if read_summary(&journal).is_some() || journal.join(REPLACED).exists() {
        fs::create_dir_all(&moving).map_err(|cause| Error::writing(target, cause))?;
        take_over(&journal)?;
    }
    while let Some(holder) = holder_of(&moving) {
        let start = Instant::now();
        let name = holder.to_string_lossy();
        while holder_of(&moving).as_ref() == Some(&holder) && !owner::has_ended(&name) && start.elapsed() < PATIENCE {
            sleep(PAUSE);
        }
        take_over(&moving.join(&holder))?;
    }
    // This succeeds only for an empty folder, which not every system lets a rename replace.
    let _ = fs::remove_dir(moving);
    Ok(())
}

fn holder_of(moving: &Path) -> Option<OsString> {
    let is_folder = |entry: &fs::DirEntry| entry.file_type().is_ok_and(|kind| kind.is_dir());
    moving.symlink_metadata().ok().filter(fs::Metadata::is_dir)?;
    Some(fs::read_dir(moving).ok()?.flatten().find(is_folder)?.file_name())
}

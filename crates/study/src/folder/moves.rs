//! Replaces a folder's results by one rename a file, so the folder itself stays.
//!
//! The old summary leaves first and the new one comes last, so a mixture never has one. Nothing is removed on the way:
//! a failure is undone, and after a kill the same call goes on from wherever it stopped.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{SUMMARY, first_foreign, in_the_way, owner, read_summary, unchanged};
use crate::Error;

/// Among the new results, the folder that takes the old ones.
pub(super) const REPLACED: &str = ".replaced";

pub(super) struct Failure {
    pub(super) error: Error,
    /// Whether every file is back where it was.
    pub(super) undone: bool,
}

/// Moves the files that are `waiting` in `results` to `target`, and then their summary. Others have `arrived` before.
pub(super) fn move_in(results: &Path, target: &Path, waiting: &[String], arrived: &[String]) -> Result<(), Failure> {
    let replaced = results.join(REPLACED);
    let in_place = read_summary(target);
    let mut old: Vec<String> = in_place.iter().map(|_| SUMMARY.to_owned()).collect();
    if let Some(summary) = in_place.or_else(|| read_summary(&replaced)) {
        old.extend(unchanged(target, &summary).into_iter().filter(|name| !arrived.contains(name)));
    }
    if let Some(path) = first_foreign(target, waiting, &old) {
        return Err(Failure { error: in_the_way(&path), undone: true });
    }

    let mut moves = Moves(Vec::new());
    let batch = owner::new_name();
    let new = waiting.iter().map(String::as_str).chain([SUMMARY]);
    let mut move_all = || {
        if !old.is_empty() {
            make_folder(&replaced).map_err(|cause| Error::writing(target, cause))?;
        }
        for (index, name) in old.iter().enumerate() {
            let kept = replaced.join(if name == SUMMARY { name.clone() } else { format!("{batch}-{index}") });
            moves.make(target.join(name), kept).map_err(|cause| Error::writing(&target.join(name), cause))?;
        }
        new.clone().try_for_each(|name| {
            let place = target.join(name);
            let folder = place.parent().map_or(Ok(()), fs::create_dir_all);
            folder
                .and_then(|()| moves.make(results.join(name), place.clone()))
                .map_err(|cause| Error::writing(&place, cause))
        })
    };
    move_all().map_err(|error| Failure { error, undone: moves.undo().is_ok() })?;

    for folder in old.iter().filter_map(|name| Path::new(name).parent()).filter(|&folder| folder != Path::new("")) {
        // This succeeds only for a folder that is now empty.
        let _ = fs::remove_dir(target.join(folder));
    }
    Ok(())
}

/// Makes no parents, which would bring back the folder of a turn that was taken over.
fn make_folder(path: &Path) -> io::Result<()> {
    fs::create_dir(path).or_else(|cause| if cause.kind() == ErrorKind::AlreadyExists { Ok(()) } else { Err(cause) })
}

/// The renames so far.
struct Moves(Vec<(PathBuf, PathBuf)>);

impl Moves {
    fn make(&mut self, from: PathBuf, to: PathBuf) -> io::Result<()> {
        rename_to_vacant(&from, &to)?;
        self.0.push((from, to));
        Ok(())
    }

    fn undo(&self) -> io::Result<()> {
        self.0.iter().rev().try_for_each(|(from, to)| rename_to_vacant(to, from))
    }
}

fn rename_to_vacant(from: &Path, to: &Path) -> io::Result<()> {
    if to.symlink_metadata().is_ok() { Err(ErrorKind::AlreadyExists.into()) } else { fs::rename(from, to) }
}

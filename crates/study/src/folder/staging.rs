//! Results are written to a hidden folder first, so a kill or a full disk costs only them. It is inside the target,
//! and so on its mount, with its group and its default permissions.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::hash::{BLOCK, Hashed, Hashing};
use super::turn::Turn;
use super::{STAGING, SUMMARY, kept_in, owner, set_aside};
use crate::Error;
use crate::output::Files;

pub(crate) struct Staging {
    target: PathBuf,
    /// `.jerky-staging-OWNER`, which holds only `results`.
    wrapper: PathBuf,
    /// Its name is `OWNER`.
    results: PathBuf,
    files: Vec<Written>,
    /// Results that replace others reach the disk first.
    durable: bool,
}

struct Written {
    name: String,
    hash: String,
    length: u64,
}

impl Staging {
    pub(crate) fn new(target: &Path) -> Result<Self, Error> {
        remove_leftovers(target);
        let owner = owner::new_name();
        let wrapper = target.join(format!("{STAGING}{owner}"));
        let results = wrapper.join(owner);
        let durable = target.join(SUMMARY).exists();
        fs::create_dir_all(&results).map_err(|cause| Error::writing(target, cause))?;
        Ok(Self { target: target.to_owned(), wrapper, results, files: Vec::new(), durable })
    }

    fn create(&self, name: &str, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Hashed> {
        let path = self.results.join(name);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let file = File::create(path)?;
        let mut writer = BufWriter::with_capacity(BLOCK, Hashing::new(&file));
        fill(&mut writer)?;
        let hashing = writer.into_inner()?;
        if self.durable {
            file.sync_data()?;
        }
        Ok(hashing.finish())
    }

    /// Adds the list of files to the summary, writes it, and puts everything in place. If that fails, the results are
    /// kept elsewhere, and the error says where.
    pub(crate) fn commit(mut self, mut summary: Value) -> Result<Value, Error> {
        summary["files"] = self.files.iter().map(|file| (file.name.clone(), file.hash.clone())).collect();
        let is_there =
            |file: &&Written| self.results.join(&file.name).metadata().is_ok_and(|found| found.len() == file.length);
        let damage = self.files.iter().find(|file| !is_there(file)).map(|file| {
            let cause = "something else removed or changed it before it was in place; run the case again";
            Error::writing(&self.target.join(&file.name), cause)
        });
        if damage.is_some() {
            summary["complete"] = false.into();
        }
        let written = self.write(SUMMARY, format!("{summary:#}\n").as_bytes());
        match damage.map_or(written, Err).and_then(|()| self.take_turn()) {
            Ok(turn) => turn.put_in_place(&summary).map(|()| summary),
            Err(error) => Err(kept_in(&set_aside(&self.results, &self.target), error)),
        }
    }

    pub(super) fn take_turn(&self) -> Result<Turn, Error> {
        Turn::take(&self.target, &self.wrapper, self.results.file_name().unwrap_or_default())
    }
}

impl Files for Staging {
    fn stream(&mut self, name: &str, fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let Hashed { hash, length } =
            self.create(name, fill).map_err(|cause| Error::writing(&self.target.join(name), cause))?;
        self.files.retain(|file| file.name != name);
        self.files.push(Written { name: name.to_owned(), hash, length });
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        discard(&self.wrapper, &self.results);
    }
}

/// Removes a hidden folder, unless its results were written to the end.
fn discard(wrapper: &Path, results: &Path) {
    if !results.join(SUMMARY).exists() {
        // A leftover that cannot be removed does no harm.
        let _ = fs::remove_dir_all(wrapper);
    }
}

fn remove_leftovers(target: &Path) {
    for entry in fs::read_dir(target).into_iter().flatten().flatten() {
        let name = entry.file_name();
        if let Some(owner) = name.to_string_lossy().strip_prefix(STAGING).filter(|owner| owner::has_ended(owner)) {
            discard(&entry.path(), &entry.path().join(owner));
        }
    }
}

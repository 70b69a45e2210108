//! Makes results appear whole. They are written to a hidden folder first, so a kill or a full disk costs only them.
//!
//! Where the target holds nothing but jerky's files, one rename or exchange puts them in place. Elsewhere they are moved
//! in one by one, with the old summary out first and the new one in last, from a journal that the next run can finish.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};
use tempfile::TempDir;

use super::{SUMMARY, beside, first_foreign, hash, in_the_way, own_files, read_summary, unchanged};
use crate::Error;

/// Complete results that are being moved into the folder around this one.
const JOURNAL: &str = ".jerky-journal";
/// In the journal, the folder that takes the old summary.
const REPLACED: &str = ".replaced";

pub(crate) struct Staging {
    target: PathBuf,
    folder: TempDir,
    files: Map<String, Value>,
    /// Whether the files go into the target one by one.
    in_place: bool,
    /// Results that replace others reach the disk first.
    durable: bool,
    /// Shows that the folder is in use, and no leftover of a killed run.
    _lock: Option<File>,
}

impl Staging {
    pub(crate) fn new(target: &Path) -> Result<Self, Error> {
        let failed = |cause| Error::writing(target, cause);
        let (parent, name) = (parent(target), target.file_name().unwrap_or_default().to_string_lossy());
        let prefix = format!(".jerky-staging-{}-", &hash(name.as_bytes())[..8]);
        fs::create_dir_all(parent).map_err(failed)?;
        let _turn = lock(parent);
        remove_leftovers(parent, &prefix);
        remove_leftovers(target, &prefix);
        let create = |home: &Path| tempfile::Builder::new().prefix(&prefix).tempdir_in(home);
        let outside = (!target.exists() || can_exchange(target)).then(|| create(parent));
        let in_place = target.exists() && !matches!(outside, Some(Ok(_)));
        let folder = outside.filter(|_| !in_place).unwrap_or_else(|| create(target)).map_err(failed)?;
        let durable = target.join(SUMMARY).exists();
        Ok(Self { target: target.to_owned(), _lock: lock(folder.path()), folder, files: Map::new(), in_place, durable })
    }

    pub(crate) fn write(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        let (path, bytes) = (self.folder.path().join(name), bytes.as_ref());
        let written = fs::create_dir_all(parent(&path)).and_then(|()| File::create(path)).and_then(|mut file| {
            file.write_all(bytes)?;
            if self.durable { file.sync_data() } else { Ok(()) }
        });
        self.files.insert(name.to_owned(), hash(bytes).into());
        written.map_err(|cause| Error::writing(&self.target.join(name), cause))
    }

    /// Adds the list of files to the summary, writes it, and puts everything in place.
    pub(crate) fn commit(mut self, mut summary: Value) -> Result<Value, Error> {
        let names: Vec<String> = self.files.keys().cloned().collect();
        summary["files"] = self.files.clone().into();
        self.write(SUMMARY, format!("{summary:#}\n"))?;
        let (target, staged) = (&self.target, self.folder.path());
        let failed = |cause| Error::writing(target, cause);
        let _turn = lock(parent(target));
        finish_journal(target).map_err(failed)?;
        let own = own_files(target);
        if let Some(path) = first_foreign(target, &names, &own) {
            let refuge = beside(target, "new", |place| !place.exists());
            fs::rename(staged, &refuge).map_err(failed)?;
            return Err(Error::Input(format!("{}. The new results are in {}", in_the_way(&path), refuge.display())));
        }
        if !target.exists() {
            fs::rename(staged, target).map_err(failed)?;
        } else if self.in_place || !holds_only(target, target, &own) || exchange(staged, target).is_err() {
            fs::rename(staged, target.join(JOURNAL)).and_then(|()| finish_journal(target)).map_err(failed)?;
        }
        Ok(summary)
    }
}

/// Finishes moving in the results of a run that was killed in the middle of that.
pub(super) fn recover(target: &Path) -> Result<(), Error> {
    let _turn = target.join(JOURNAL).exists().then(|| lock(parent(target)));
    finish_journal(target).map_err(|cause| Error::writing(target, cause))
}

/// Each stage can be repeated.
fn finish_journal(target: &Path) -> io::Result<()> {
    let journal = target.join(JOURNAL);
    if let Some(summary) = read_summary(&journal) {
        let replaced = journal.join(REPLACED);
        fs::create_dir_all(&replaced)?;
        if read_summary(target).is_some() {
            fs::rename(target.join(SUMMARY), replaced.join(SUMMARY))?;
        }
        let has_moved_in = |name: &String| summary["files"].get(name).is_some() && !journal.join(name).exists();
        let old = read_summary(&replaced).map_or_else(Vec::new, |old| unchanged(target, &old));
        for path in old.iter().filter(|name| !has_moved_in(name)).map(|name| target.join(name)) {
            fs::remove_file(&path)?;
            if parent(&path) != target {
                // This succeeds only for a folder that is now empty.
                let _ = fs::remove_dir(parent(&path));
            }
        }
        for name in unchanged(&journal, &summary).iter().map(String::as_str).chain([SUMMARY]) {
            let place = target.join(name);
            if place.symlink_metadata().is_ok() {
                return Err(io::Error::other(in_the_way(&place)));
            }
            fs::create_dir_all(parent(&place))?;
            fs::rename(journal.join(name), place)?;
        }
    }
    if journal.join(REPLACED).exists() { fs::remove_dir_all(journal) } else { Ok(()) }
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An advisory lock, where the file system has them.
fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|file| file.lock().is_ok())
}

fn remove_leftovers(home: &Path, prefix: &str) {
    for entry in fs::read_dir(home).into_iter().flatten().flatten() {
        let is_staging = entry.file_name().to_string_lossy().starts_with(prefix);
        if is_staging && File::open(entry.path()).is_ok_and(|folder| folder.try_lock().is_ok()) {
            // A leftover that cannot be removed does no harm.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Whether the target can be swapped for another folder without anyone noticing but for its files.
fn can_exchange(target: &Path) -> bool {
    let is_working_directory =
        std::env::current_dir().is_ok_and(|here| target.canonicalize().is_ok_and(|full| here.starts_with(full)));
    let own = own_files(target);
    !own.is_empty()
        && !target.is_symlink()
        && !is_working_directory
        && holds_only(target, target, &own)
        && same_device(target)
}

fn holds_only(target: &Path, folder: &Path, own: &[String]) -> bool {
    let is_own = |entry: io::Result<fs::DirEntry>| {
        let Ok(path) = entry.map(|entry| entry.path()) else { return false };
        own.iter().any(|name| target.join(name).starts_with(&path))
            && (path.is_file() || holds_only(target, &path, own))
    };
    fs::read_dir(folder).is_ok_and(|mut entries| entries.all(is_own))
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn same_device(target: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!([target, parent(target)].map(fs::metadata), [Ok(a), Ok(b)] if a.dev() == b.dev())
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(staged: &Path, target: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    fs::set_permissions(staged, target.metadata()?.permissions())?;
    Ok(renameat_with(CWD, staged, CWD, target, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn same_device(_: &Path) -> bool {
    false
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

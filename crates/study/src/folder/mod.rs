//! Results folders. Their `summary.json` lists every other file that jerky wrote, with its hash. A file that is not
//! listed, or has changed since, is the user's, and is never replaced or removed.

mod hash;
mod moves;
mod owner;
mod staging;
pub(crate) mod store;
pub(crate) mod stored;
mod turn;

use std::fs;
use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use crate::Error;
use staging::Staging;

pub(crate) const SUMMARY: &str = "summary.json";
/// How the names of the hidden folders start in which results are written.
const STAGING: &str = ".jerky-staging-";

/// The folder's summary, if jerky wrote it.
fn read_summary(folder: &Path) -> Option<Value> {
    let summary: Value = serde_json::from_slice(&fs::read(plain_path(folder, SUMMARY)?).ok()?).ok()?;
    (summary["program"] == "jerky" && summary["files"].is_object()).then_some(summary)
}

/// The path of a file that is inside the folder, and is reached through no link.
fn plain_path(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in Path::new(name).components() {
        let Component::Normal(part) = part else { return None };
        path.push(part);
        fs::symlink_metadata(&path).ok().filter(|found| found.is_dir() || found.is_file())?;
    }
    Some(path)
}

fn listed(summary: &Value) -> impl Iterator<Item = (&String, &Value)> {
    summary["files"].as_object().into_iter().flatten()
}

fn is_intact(folder: &Path, name: &str, stated: &Value) -> bool {
    plain_path(folder, name).is_some_and(|path| hash::of_file(&path).is_ok_and(|found| *stated == found))
}

/// The files of a summary that are in the folder as they were written.
fn unchanged(folder: &Path, summary: &Value) -> Vec<String> {
    listed(summary).filter(|(name, hash)| is_intact(folder, name, hash)).map(|(name, _)| name.clone()).collect()
}

/// The files that jerky may replace, the summary among them.
fn own_files(folder: &Path) -> Vec<String> {
    read_summary(folder)
        .map_or_else(Vec::new, |summary| [unchanged(folder, &summary), vec![SUMMARY.to_owned()]].concat())
}

/// The summary of a folder whose run reached its end, and whose files are all as they were written.
fn finished(folder: &Path) -> Option<Value> {
    turn::recover(folder).ok()?;
    let summary = read_summary(folder).filter(|summary| summary["complete"] == true)?;
    (unchanged(folder, &summary).len() == listed(&summary).count()).then_some(summary)
}

/// Refuses a folder that has the results of another command, or a file of the user's with one of these names.
pub(crate) fn check(folder: &Path, command: &str, names: &[String]) -> Result<(), Error> {
    turn::recover(folder)?;
    refuse_others(folder, command, names).or_else(|refusal| {
        // Files that another process is moving in look like the user's, so look again while none can be.
        let turn = Staging::new(folder).and_then(|staging| staging.take_turn()).map_err(|_| refusal)?;
        let verdict = refuse_others(folder, command, names);
        turn.end();
        verdict
    })
}

fn refuse_others(folder: &Path, command: &str, names: &[String]) -> Result<(), Error> {
    if let Some(other) =
        read_summary(folder).as_ref().and_then(|summary| summary["kind"].as_str()).filter(|&kind| kind != command)
    {
        return Err(Error::at(
            folder.display(),
            format!("it has the results of `jerky {other}`; choose another folder with --out"),
        ));
    }
    first_foreign(folder, names, &own_files(folder)).map_or(Ok(()), |path| Err(in_the_way(&path)))
}

fn first_foreign(folder: &Path, names: &[String], own: &[String]) -> Option<PathBuf> {
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    names.iter().map(String::as_str).chain([SUMMARY]).find_map(|name| {
        let path = folder.join(name);
        let is_folder =
            |above: &Path| above.is_dir() && !(above.is_symlink() && above.starts_with(folder) && above != folder);
        let blocked = path.ancestors().skip(1).find(|above| exists(above) && !is_folder(above)).map(Path::to_owned);
        blocked.or((exists(&path) && !own.iter().any(|own| own == name)).then_some(path))
    })
}

fn in_the_way(path: &Path) -> Error {
    let remedy = "move it, or choose another folder with --out";
    Error::Input(format!("{} is in the way: jerky did not write it, or it has changed since; {remedy}", path.display()))
}

/// The folder itself, unless it holds finished results. Then it is one beside it.
pub(crate) fn place_for_incomplete(folder: &Path) -> PathBuf {
    let holds_finished = |place: &Path| read_summary(place).is_some_and(|summary| summary["complete"] == true);
    let is_free = |place: &Path| !holds_finished(place) && (!place.exists() || read_summary(place).is_some());
    if holds_finished(folder) { beside(folder, "incomplete", is_free) } else { folder.to_owned() }
}

/// Moves results that cannot go into the target beside it or, if that is another mount or not writable, to a folder of
/// their own in it. Gives the place where they then are.
fn set_aside(results: &Path, target: &Path) -> PathBuf {
    let places =
        [target, &target.join("results")].map(|near| beside(near, "new", |place| place.symlink_metadata().is_err()));
    places.into_iter().find(|place| fs::rename(results, place).is_ok()).unwrap_or_else(|| results.to_owned())
}

/// Adds to an error where the results are.
fn kept_in(place: &Path, error: Error) -> Error {
    error.followed_by(format!("The new results are in {}", place.display()))
}

fn beside(folder: &Path, word: &str, is_free: impl Fn(&Path) -> bool) -> PathBuf {
    let folder = if folder.file_name().is_some() { folder.to_owned() } else { folder.join("results") };
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let numbered = |count: u32| {
        folder.with_file_name(if count == 1 { format!("{name}-{word}") } else { format!("{name}-{word}-{count}") })
    };
    (1..).map(numbered).find(|place| is_free(place)).unwrap_or_default()
}

//! The `jerky` command, run as users run it.

mod advice;
mod converge;
mod cycles;
mod figures;
mod fit;
mod folders;
mod inputs;
mod laboratory;
mod outputs;
mod rate;
mod reference;
mod softening;
mod specimens;
mod stored;
mod sweeps;
#[cfg(unix)]
mod tutorial;
mod understood;
mod units;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const JERKY: &str = env!("CARGO_BIN_EXE_jerky-under-test");
/// Settings that make the paper's example quick.
const SMALL: &str = "--set mesh.cells=[80,20] --set time.steps=50";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A folder to run the command in.
struct Desk(TempDir);

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The arguments are separated by spaces. `ROOT` stands for the repository, and `␣` for a space within an argument.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(JERKY);
        command.args(
            arguments.split_whitespace().map(|word| word.replace('␣', " ").replace("ROOT", root().to_str().unwrap())),
        );
        command.current_dir(&self.0).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn attempt(&self, arguments: &str) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }

    #[track_caller]
    fn run(&self, arguments: &str) -> Outcome {
        let outcome = self.attempt(arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.err);
        outcome
    }

    #[track_caller]
    fn summary(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).out).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, arguments: &str, phrases: &[&str]) {
        let Outcome { code, err, .. } = self.attempt(arguments);
        assert!(code == Some(2) && phrases.iter().all(|phrase| err.contains(phrase)), "{arguments}: {code:?}: {err}");
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }
}

/// Every file under a folder, by its path from there.
fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(files(&entry.path()).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}

fn number(cell: &str) -> f64 {
    if cell.is_empty() { f64::NAN } else { cell.parse().unwrap() }
}

/// The columns of a CSV file of numbers, by name.
fn columns(text: &str) -> BTreeMap<&str, Vec<f64>> {
    let column = |index: usize| text.lines().skip(1).map(|line| number(line.split(',').nth(index).unwrap())).collect();
    text.lines().next().unwrap().split(',').enumerate().map(|(index, name)| (name, column(index))).collect()
}

/// Asserts that a table has the columns of a reference, to a share of each column's size or of 1 if that is more.
///
/// A cell that is empty in the reference must be empty in ours. One with the word `nan` is not compared: the independent
/// solvers write it where the model defines no value.
#[track_caller]
fn assert_close(ours: &str, reference: &str, tolerance: f64, context: &str) {
    assert!(reference.lines().count() > 1, "{context}: the reference has no rows");
    let ours = columns(ours);
    let without_nans = reference.replace("nan", "0");
    let blanks = columns(&without_nans);
    for (name, expected) in columns(reference) {
        let size = expected.iter().fold(1.0, |size, value| value.abs().max(size));
        assert_eq!(ours[name].len(), expected.len(), "{context}");
        for (row, (found, expected)) in ours[name].iter().zip(expected).enumerate() {
            let is_blank = blanks[name][row].is_nan();
            let agrees = if is_blank {
                found.is_nan()
            } else {
                expected.is_nan() || (found - expected).abs() <= tolerance * size
            };
            assert!(agrees, "{context}: {name} is {found} in row {row}, not {expected}");
        }
    }
}

#[test]
fn a_comparison_of_tables_can_fail() {
    let fails = |ours, reference| std::panic::catch_unwind(|| assert_close(ours, reference, 1e-6, "")).is_err();
    assert!(fails("t,k\n", "t,k\n") && fails("t,k\n1,2\n", "t,k\n1,\n") && fails("t,k\n1,\n", "t,k\n1,2\n"));
    assert!(!fails("t,k\n1,\n", "t,k\n1,\n") && !fails("t,k\n1,2\n", "t,k\n1,nan\n"));
}

//! The commands. Each runs on a thread of its own, so that the main one is free to answer a signal at once.

mod check;
mod converge;
mod run;
mod sweep;

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use clap::Parser;

use crate::args::{self, Arguments, Command, Common, Run};
use crate::case::{DEFAULT_CASE, Draft, Shared, schema};
use crate::runner::Runner;
use crate::terminal::{Terminal, print};
use crate::{Error, memory, platform, threads};

/// The `jerky` command itself: it reads the process's arguments, prints, and takes over Ctrl-C and the other signals that
/// ask it to end. Call it once.
pub fn main() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(message) => {
            // A closed pipe does not change what the arguments deserve.
            let _ = message.print();
            return ExitCode::from(if message.use_stderr() { 2 } else { 0 });
        }
    };
    let common = common(&command);
    let terminal =
        common.map_or_else(|| Terminal::new(false, false), |common| Terminal::new(common.quiet, common.json));
    let runner = Arc::new(Runner::new(terminal));
    let Err(error) = supervise(command, &runner) else { return ExitCode::SUCCESS };
    runner.terminal.clear();
    runner.terminal.alert("error", &error.to_string());
    ExitCode::from(error.exit_code())
}

fn common(command: &Command) -> Option<&Common> {
    match command {
        Command::Run(run) | Command::Sweep { run, .. } | Command::Converge { run, .. } => Some(&run.common),
        Command::Check(check) => Some(&check.common),
        Command::Init { .. } | Command::Schema | Command::Completions { .. } => None,
    }
}

/// What the main thread waits for.
enum Event {
    Ended(Result<(), Error>),
    Signal(&'static str),
}

fn supervise(command: Command, runner: &Arc<Runner>) -> Result<(), Error> {
    let pool = threads::pool(common(&command).and_then(|common| common.threads).map(usize::from))?;
    let (sender, receiver) = mpsc::channel();
    let (on_signal, worker) = (sender.clone(), Arc::clone(runner));
    // A send fails only when the main thread has its answer already.
    platform::on_signal(move |name| drop(on_signal.send(Event::Signal(name))))
        .map_err(|cause| Error::Failure(format!("cannot start: {cause}")))?;
    let bug = || Err(Error::Failure("this is a bug in jerky; please report it".to_owned()));
    pool.spawn(move || {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| dispatch(command, &worker)));
        drop(sender.send(Event::Ended(outcome.unwrap_or_else(|_| bug()))));
    });
    match receiver.recv() {
        Ok(Event::Ended(outcome)) => outcome,
        Ok(Event::Signal(name)) => {
            runner.interrupt(name);
            Err(Error::Interrupted)
        }
        Err(_) => bug(),
    }
}

fn dispatch(command: Command, runner: &Runner) -> Result<(), Error> {
    match command {
        Command::Run(options) => run::run(&options, runner),
        Command::Sweep { run, vary, shard } => sweep::sweep(&run, &vary, shard, runner),
        Command::Converge { run, levels } => converge::converge(&run, levels, runner),
        Command::Check(options) => check::check(&options, &runner.terminal),
        Command::Init { file } => init(&file),
        Command::Schema => print(&format!("{:#}\n", schema())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::command(), "jerky", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn init(file: &Path) -> Result<(), Error> {
    if file == Path::new("-") {
        return print(DEFAULT_CASE);
    }
    let folder = file.parent().map_or(Ok(()), std::fs::create_dir_all);
    match folder.and_then(|()| File::create_new(file)).and_then(|mut new| new.write_all(DEFAULT_CASE.as_bytes())) {
        Ok(()) => print(&format!("Wrote {0}. Run it with: jerky run {0}\n", file.display())),
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
            Err(Error::at(file.display(), "it exists already; choose another name"))
        }
        Err(cause) => Err(Error::writing(file, cause)),
    }
}

impl Common {
    fn draft(&self) -> Result<Draft, Error> {
        Draft::read(self.case.as_deref())?.with(&self.set)
    }

    fn shared(&self) -> Shared {
        let mut shared = Shared::default();
        shared.memory_limit = self.max_memory.or_else(memory::available);
        shared
    }
}

impl Run {
    fn folder(&self, draft: &Draft, ending: &str) -> PathBuf {
        let default = || Path::new("results").join(format!("{}{ending}", draft.name));
        self.out.as_ref().map_or_else(default, |given| given.components().collect())
    }
}

/// The warnings of a summary.
fn warnings(summary: &serde_json::Value) -> impl Iterator<Item = &str> {
    summary["warnings"].as_array().into_iter().flatten().filter_map(|warning| warning.as_str())
}

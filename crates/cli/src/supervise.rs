//! The process: a command runs on a thread of its own, so that the main one is free to answer a signal at once.

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use clap::Parser;
use study::Error;

use crate::args::{Arguments, Command};
use crate::terminal::Terminal;
use crate::{commands, platform, threads};

/// The `jerky` command itself: it reads the process's arguments, prints, and takes over Ctrl-C and the other signals that
/// ask it to end. Call it once.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os()))
}

/// [`main`] with these arguments, of which the first is the program's name. End the process with the code that it gives:
/// after a signal, the work may still be going on.
pub fn main_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments.command,
        Err(message) => {
            // A closed pipe does not change what the arguments deserve.
            let _ = message.print();
            return if message.use_stderr() { 2 } else { 0 };
        }
    };
    let terminal =
        command.common().map_or_else(|| Terminal::new(false, false), |common| Terminal::new(common.quiet, common.json));
    let Err(error) = supervise(command, &terminal) else { return 0 };
    terminal.clear();
    terminal.alert("error", &error.to_string());
    match error {
        Error::Input(_) => 2,
        Error::Interrupted => 130,
        _ => 1,
    }
}

/// What the main thread waits for.
enum Event {
    Ended(Result<(), Error>),
    Signal(&'static str),
}

fn supervise(command: Command, terminal: &Terminal) -> Result<(), Error> {
    let pool = threads::pool(command.common().and_then(|common| common.threads).map(usize::from))?;
    let (sender, receiver) = mpsc::channel();
    let study = Arc::new(commands::study(&command, terminal));
    let on_signal = sender.clone();
    let worker = Arc::clone(&study);
    let voice = terminal.clone();
    // A send fails only when the main thread has its answer already.
    platform::on_signal(move |name| drop(on_signal.send(Event::Signal(name))))
        .map_err(|cause| Error::Failure(format!("cannot start: {cause}")))?;
    let bug = || Err(Error::Failure("this is a bug in jerky; please report it".to_owned()));
    pool.spawn(move || {
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| commands::execute(command, &worker, &voice)));
        drop(sender.send(Event::Ended(outcome.unwrap_or_else(|_| bug()))));
    });
    match receiver.recv() {
        Ok(Event::Ended(outcome)) => outcome,
        Ok(Event::Signal(name)) => {
            terminal.clear();
            study.stop(Some(name));
            Err(Error::Interrupted)
        }
        Err(_) => bug(),
    }
}

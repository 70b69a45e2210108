//! What the user sees while a command runs. A closed pipe is no error: the files matter more than the words.

use std::collections::HashSet;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use study::{Error, Notice, Observer, Summary};

#[derive(Clone)]
pub(crate) struct Terminal {
    quiet: bool,
    json: bool,
    /// It draws only on a terminal.
    bar: ProgressBar,
    /// The warnings so far. One that came before a run is not repeated after it.
    warned: Arc<Mutex<HashSet<String>>>,
    /// What a run has understood. It stands above the bar while the run goes, and then follows the result.
    set_up: Arc<OnceLock<String>>,
}

impl Terminal {
    pub(crate) fn new(quiet: bool, json: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        Self { quiet, json, bar, warned: Arc::default(), set_up: Arc::default() }
    }

    pub(crate) fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints a command's outcome: in words, as JSON, or not at all. Its warnings follow in any case.
    pub(crate) fn conclude(&self, summary: &Summary, last_words: &str) -> Result<(), Error> {
        self.clear();
        if self.json {
            print(&format!("{:#}\n", summary.json()))?;
        }
        let set_up = self.set_up.get().map(|lines| format!("\n{lines}\n")).unwrap_or_default();
        self.tell(&format!("{summary}{set_up}{last_words}"))?;
        summary.warnings().for_each(|warning| self.warn(warning));
        Ok(())
    }

    fn tell(&self, words: &str) -> Result<(), Error> {
        if self.json || self.quiet { Ok(()) } else { print(&inert(words)) }
    }

    fn show_progress(&self, text: &str) {
        if self.bar.message().is_empty()
            && let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed}  {wide_msg}")
        {
            self.bar.set_style(style);
        }
        self.bar.set_message(text.to_owned());
    }

    pub(crate) fn warn(&self, warning: &str) {
        if self.warned.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.to_owned()) {
            self.alert("warning", warning);
        }
    }

    /// Prints on standard error, after a word such as `warning`.
    pub(crate) fn alert(&self, kind: &str, message: &str) {
        // There is nowhere left to report a failure of standard error.
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{kind}: {}", inert(message)));
    }
}

impl Observer for Terminal {
    fn expect(&self, states: usize) {
        if let Ok(style) = ProgressStyle::with_template("{msg}{wide_bar} {percent:>3}%  {elapsed} so far, {eta} left ")
        {
            self.bar.set_style(style);
        }
        self.bar.set_length(states as u64);
        if !self.bar.is_hidden() {
            self.bar.enable_steady_tick(Duration::from_millis(200));
        }
    }

    fn advance(&self, states: usize) {
        self.bar.inc(states as u64);
    }

    fn notice(&self, notice: Notice<'_>) {
        match notice {
            Notice::Understood(lines) => self.bar.set_message(inert(self.set_up.get_or_init(|| lines.to_owned()))),
            Notice::Warning(text) => self.warn(text),
            Notice::Note(text) => self.alert("note", text),
            Notice::Error(text) => self.alert("error", text),
            Notice::Progress(text) => self.show_progress(text),
            _ => {}
        }
    }
}

/// Text without the control characters that a terminal would obey.
fn inert(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

pub(crate) fn print(text: &str) -> Result<(), Error> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable("standard output".as_ref(), &error)),
        _ => Ok(()),
    }
}

pub(crate) fn unwritable(path: &Path, cause: &io::Error) -> Error {
    Error::Failure(format!("cannot write {}: {cause}", path.display()))
}

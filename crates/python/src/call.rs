//! Work on a pool, while the calling thread lets go of the interpreter. It wakes now and then to answer signals, and to
//! tell Python of warnings and progress.

use std::sync::atomic::{
    AtomicBool, AtomicUsize,
    Ordering::{Relaxed, SeqCst},
};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use study::{Error, Notice, Observer, Study};

use crate::error::{exception, guarded};
use crate::pool::Pool;

const NAP: Duration = Duration::from_millis(50);

/// What the workers have to tell the calling thread.
#[derive(Default)]
pub(crate) struct Mailbox {
    expected: AtomicUsize,
    done: AtomicUsize,
    warnings: Mutex<Vec<String>>,
    /// How far work has come whose length is not known.
    status: Mutex<String>,
    /// The first exception in a function of the user's.
    raised: Mutex<Option<PyErr>>,
    /// Nobody waits for the work any more.
    abandoned: AtomicBool,
}

impl Mailbox {
    /// Whether the user's functions are still worth calling.
    pub(crate) fn is_open(&self) -> bool {
        !self.abandoned.load(SeqCst) && lock(&self.raised).is_none()
    }

    /// Lets the functions be called again, for new work on a run whose earlier work was abandoned.
    pub(crate) fn reopen(&self) {
        self.abandoned.store(false, SeqCst);
    }

    pub(crate) fn warn(&self, warnings: Vec<String>) {
        lock(&self.warnings).extend(warnings);
    }

    pub(crate) fn raise(&self, error: PyErr) {
        // A later one is dropped after the lock, since dropping it may run Python code.
        let mut raised = lock(&self.raised);
        if raised.is_none() {
            *raised = Some(error);
        }
    }
}

struct Messenger(Arc<Mailbox>);

impl Observer for Messenger {
    fn expect(&self, states: usize) {
        self.0.expected.store(states, Relaxed);
    }

    fn advance(&self, states: usize) {
        self.0.done.fetch_add(states, Relaxed);
    }

    fn notice(&self, notice: Notice<'_>) {
        if let Notice::Warning(text) | Notice::Note(text) | Notice::Error(text) = notice {
            lock(&self.0.warnings).push(text.to_owned());
        } else if let Notice::Progress(text) = notice {
            text.clone_into(&mut lock(&self.0.status));
        }
    }
}

/// A study, and the means to wait for it.
#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) mailbox: Arc<Mailbox>,
    study: Arc<Study>,
    threads: usize,
}

impl Call {
    pub(crate) fn new(threads: usize, configure: impl FnOnce(Study) -> Study) -> Self {
        let mailbox = Arc::<Mailbox>::default();
        let study = configure(Study::new(Messenger(Arc::clone(&mailbox))));
        Self { mailbox, study: Arc::new(study), threads }
    }

    /// Does some work. `listener` is called with the warnings since its last call, the states done, those expected,
    /// and any status.
    pub(crate) fn wait<T: Send + 'static>(
        &self,
        py: Python<'_>,
        listener: Option<&Bound<'_, PyAny>>,
        work: impl FnOnce(&Study) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (pool, study) = (Pool::borrow(py, self.threads).map_err(exception)?, Arc::clone(&self.study));
        let (sender, mut receiver) = channel();
        // A send fails only when the work has been abandoned.
        pool.spawn(move || drop(sender.send(guarded(|| work(&study)))));
        let outcome = loop {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(NAP)) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => break Err(Error::Failure("the work was lost".to_owned())),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(error) = py.check_signals().and_then(|()| self.report(listener)) {
                self.abandon(py, error.is_instance_of::<PyKeyboardInterrupt>(py).then_some("SIGINT"));
                // It says where the steps so far are kept. A second exception would only hide the first.
                drop(self.report(listener));
                return Err(error);
            }
        };
        pool.give_back(py);
        self.report(listener)?;
        outcome.map_err(exception)
    }

    /// Does some short work to its end. Ctrl-C is answered only afterwards.
    pub(crate) fn finish<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let pool = Pool::borrow(py, self.threads).map_err(exception)?;
        let outcome = py.detach(|| pool.install(|| guarded(work)));
        pool.give_back(py);
        self.report(None)?;
        outcome.map_err(exception)
    }

    fn report(&self, listener: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let Mailbox { expected, done, warnings, status, raised, .. } = &*self.mailbox;
        if let Some(error) = lock(raised).take() {
            self.mailbox.abandoned.store(true, SeqCst);
            return Err(error);
        }
        let status = lock(status).clone();
        let news = (std::mem::take(&mut *lock(warnings)), done.load(Relaxed), expected.load(Relaxed), status);
        listener.map_or(Ok(()), |listener| listener.call1(news).map(drop))
    }

    /// The study stops first, or a run would end for want of its load before its steps were kept.
    fn abandon(&self, py: Python<'_>, signal: Option<&str>) {
        let stop = || {
            self.study.stop(signal);
            Ok(())
        };
        // Saving on this thread would start rayon's global pool, for which a forked child would wait for ever.
        let stopped = match Pool::borrow(py, self.threads) {
            Ok(pool) => py.detach(|| pool.install(|| guarded(stop))),
            Err(_) => py.detach(|| guarded(stop)),
        };
        if let Err(bug) = stopped {
            lock(&self.mailbox.warnings).push(bug.to_string());
        }
        self.mailbox.abandoned.store(true, SeqCst);
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

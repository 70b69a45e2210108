//! The threads that do the work.
//!
//! Each call borrows a pool that nothing else uses. So a function of the user's may itself start a run, and work that was
//! interrupted in a long step holds up no other. Pools are kept between calls, but not across a fork, which copies no threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::Python;
use rayon::{ThreadPool, ThreadPoolBuilder};
use study::Error;

const STACK: usize = 16 << 20;
const MOST_IDLE: usize = 4;

/// It is locked only under the interpreter's lock, which a thread that forks holds too. So no child finds it locked.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

pub(crate) struct Pool {
    threads: ThreadPool,
    /// Zero is one for each core.
    asked: usize,
    process: u32,
}

fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    pub(crate) fn borrow(py: Python<'_>, asked: usize) -> Result<Self, Error> {
        let (mut idle, process) = (idle(py), std::process::id());
        // Dropping the parent's pools would take locks that their threads may have held.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(index) = idle.iter().rposition(|pool| pool.asked == asked) {
            return Ok(idle.remove(index));
        }
        let threads = ThreadPoolBuilder::new().num_threads(asked).stack_size(STACK).build().map_err(|cause| {
            Error::Failure(format!(
                "cannot start the threads: {cause}; ask for fewer with threads=, or raise the ulimit"
            ))
        })?;
        Ok(Self { threads, asked, process })
    }

    pub(crate) fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.threads.spawn(work);
    }

    /// Does some work on the pool, and waits for it.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.threads.install(work)
    }

    /// Keeps a pool whose work has ended for the next call. One that is dropped instead ends when its work does.
    pub(crate) fn give_back(self, py: Python<'_>) {
        let mut idle = idle(py);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}

//! The threads that do the work.

use std::num::NonZero;

use rayon::{ThreadPool, ThreadPoolBuilder};

use study::Error;

use crate::platform;

const STACK: usize = 16 << 20;

/// So many threads, or one for each core. Under `ulimit -v` they leave most of the address space to the work.
pub(crate) fn pool(asked: Option<usize>) -> Result<ThreadPool, Error> {
    let fitting = address_limit().and_then(|limit| {
        platform::limit_arenas(limit / 16);
        let most = (limit / 4 / STACK as u64).max(1) as usize;
        (most < std::thread::available_parallelism().map_or(1, NonZero::get)).then_some(most)
    });
    ThreadPoolBuilder::new().num_threads(asked.or(fitting).unwrap_or(0)).stack_size(STACK).build().map_err(|cause| {
        Error::Failure(format!("cannot start the threads: {cause}; ask for fewer with --threads, or raise the ulimit"))
    })
}

/// `ulimit -v`, in bytes, where the system lists it.
fn address_limit() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.split_once("Max address space")?.1.split_whitespace().next()?.parse().ok()
}

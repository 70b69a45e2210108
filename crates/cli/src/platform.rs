//! All that is compiled differently for different systems: catching signals, and tuning the allocator.

use std::io;

/// Calls `stop` with the name of each signal that asks the process to end. One that is ignored now stays ignored, as
/// `nohup` and a shell's `&` expect.
#[cfg(unix)]
pub(crate) fn on_signal(stop: impl Fn(&'static str) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    use signal_hook::{iterator::Signals, low_level::signal_name};

    // Batch systems warn with the last three.
    let caught = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = Signals::new(caught)?;
    std::thread::Builder::new().spawn(move || signals.forever().filter_map(signal_name).for_each(stop)).map(drop)
}

/// Calls `stop` on Ctrl-C and the console's other requests to end, which are not told apart.
#[cfg(not(unix))]
pub(crate) fn on_signal(stop: impl Fn(&'static str) + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(move || stop("SIGINT")).map_err(io::Error::other)
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe call reads a signal's action without changing it")]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only writes the current one to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Keeps the allocator from reserving more than about so many bytes of address space for threads. Call it before any
/// thread is started. Left alone, glibc reserves an arena of 64 MiB for each.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the only other way to set it is a variable of the environment, before the start")]
pub(crate) fn limit_arenas(bytes: u64) {
    // SAFETY: the call takes two numbers, and any positive count is valid.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1 + (bytes >> 26).min(4096) as libc::c_int) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn limit_arenas(_: u64) {}

//! Names for hidden folders that say whose they are: `MACHINE-PROCESS-RANDOM`.
//!
//! A lock cannot show that a folder is abandoned, since on some network file systems it does not reach other hosts.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::process;

use sha2::{Digest, Sha256};
use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

/// A name of this process that it has not used before.
pub(super) fn new_name() -> String {
    format!("{}-{}-{:08x}", machine(), process::id(), RandomState::new().hash_one(()) as u32)
}

/// Whether the process of this name is known to have ended. Nothing is known of those on other machines.
pub(super) fn has_ended(name: &str) -> bool {
    let mut parts = name.split('-');
    let is_local = parts.next() == Some(&machine());
    let Some(id) = parts.next().and_then(|id| id.parse().ok()).filter(|_| is_local) else { return false };
    let [own, other] = [process::id(), id].map(Pid::from_u32);
    let is_running = |id: Pid| {
        let mut system = System::new();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, ProcessRefreshKind::nothing());
        system.process(id).is_some()
    };
    // A container may have no list of processes, or that of its host.
    let is_own_list = fs::read_link("/proc/self").ok().is_none_or(|link| link.as_os_str() == &*own.to_string());
    is_own_list && is_running(own) && !is_running(other)
}

/// The same for processes that can see each other: those of one host and, on Linux, one boot, container and user.
fn machine() -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let marks = (
        System::host_name(),
        fs::read_to_string("/proc/sys/kernel/random/boot_id").ok(),
        fs::read_link("/proc/self/ns/pid").ok(),
        status.lines().find(|line| line.starts_with("Uid:")),
    );
    format!("{:.12x}", Sha256::digest(format!("{marks:?}")))
}

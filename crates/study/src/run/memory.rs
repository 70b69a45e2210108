//! The memory that this process may take. Limits are read from `/proc`, so systems without it have only the machine's.

use std::fs;
use std::path::{Path, PathBuf};

/// The files of a cgroup's limit and of its use, and the prefix of its statistics that count its children.
type Hierarchy = [&'static str; 3];
const VERSION_1: Hierarchy = ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_"];
const VERSION_2: Hierarchy = ["memory.max", "memory.current", ""];

/// In bytes, the least of what is left of the machine's memory, of the cgroups' and of the address space.
/// Call it in the thread pool that will do the work.
pub(crate) fn available() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    [machine, left_in_cgroups(), left_of_address_space()].into_iter().flatten().min()
}

/// `ulimit -v`, in bytes.
fn address_limit() -> Option<u64> {
    number_after("Max address space", &read("/proc/self/limits"))
}

fn left_of_address_space() -> Option<u64> {
    let limit = address_limit()?;
    // A thread's first allocation may reserve an arena. After it, the process's size counts those and the stacks.
    rayon::broadcast(|_| drop(std::hint::black_box(Box::new(0_u8))));
    let taken = 1024 * number_after("VmSize:", &read("/proc/self/status"))?;
    // The estimates are of memory that is touched, and growing vectors reserve more than that.
    Some(limit.saturating_sub(taken) / 3 * 2)
}

fn left_in_cgroups() -> Option<u64> {
    let groups = read("/proc/self/cgroup");
    let mounts = read("/proc/self/mountinfo");
    let left_in = |mount: &str| {
        let (hierarchy, top, own) = own_cgroup(mount, &groups)?;
        own.ancestors().filter_map(|group| left_in_cgroup(&top.join(group), hierarchy)).min()
    };
    mounts.lines().filter_map(left_in).min()
}

/// If a line of `mountinfo` mounts the memory's cgroups: which kind, where, and the path from there to the process's.
fn own_cgroup<'a>(mount: &str, groups: &'a str) -> Option<(Hierarchy, PathBuf, &'a Path)> {
    let has_memory = |list: &str| list.split(',').any(|word| word == "memory");
    let (place, system) = mount.split_once(" - ")?;
    let hierarchy = match system.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => VERSION_2,
        ["cgroup", _, options] if has_memory(options) => VERSION_1,
        _ => return None,
    };
    let own = groups.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        (if hierarchy == VERSION_2 { controllers.is_empty() } else { has_memory(controllers) }).then_some(path)
    })?;
    let mut paths = place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\"));
    let root = paths.next()?;
    let top = paths.next()?;
    Some((hierarchy, top.into(), Path::new(own).strip_prefix(root).ok()?))
}

/// Cached files count as used, but give way.
fn left_in_cgroup(group: &Path, [limit, used, prefix]: Hierarchy) -> Option<u64> {
    let number = |name: &str| number_after("", &read(group.join(name)));
    // Version 1 writes "no limit" as a number near 2⁶³.
    let limit = number(limit).filter(|&bytes| bytes < 1 << 62)?;
    let statistics = read(group.join("memory.stat"));
    let cached = ["active_file", "inactive_file"].map(|key| number_after(&format!("{prefix}{key} "), &statistics));
    let held = cached.into_iter().flatten().fold(number(used).unwrap_or(0), u64::saturating_sub);
    Some(limit.saturating_sub(held))
}

fn read(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

/// The first word after a line's label, unless that is one like `unlimited`.
fn number_after(label: &str, text: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

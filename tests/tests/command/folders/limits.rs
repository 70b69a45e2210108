//! Limits on memory refuse a run at its start, and do not end it later.

use super::shell::*;
use super::*;

/// It needs about 1.5 GB.
const LARGE: &str = "run --set mesh.cells=[409600,102400] --set solver.method=general";

#[test]
fn a_limit_on_the_address_space_refuses_only_what_would_not_fit() {
    let desk = Desk::new();
    let under_limit = |arguments: &str| attempt(&desk, "", &format!("ulimit -v 200000; exec \"$0\" {arguments}"));
    for arguments in [LARGE, "run --set time.steps=1e7"] {
        let Outcome { code, err, .. } = under_limit(arguments);
        assert!(code == Some(2) && err.contains("would fit"), "{arguments}: {code:?}: {err}");
    }
    for threads in ["", "--threads 4"] {
        let Outcome { code, err, .. } = under_limit(&format!("run {SMALL} {threads}"));
        assert_eq!(code, Some(0), "{err}");
    }
    let Outcome { code, err, .. } = under_limit("run --threads 64");
    assert!(code == Some(1) && err.contains("--threads"), "{code:?}: {err}");
}

#[test]
fn a_sweep_runs_no_more_histories_at_once_than_fit() {
    let sweep = "sweep --set mesh.cells=[20,5] --set time.steps=200000 --vary material.beta=20:27:8 --write tables";
    let Outcome { code, err, .. } =
        attempt(&Desk::new(), "", &format!("ulimit -v 200000; exec \"$0\" {sweep} --threads 2"));
    assert_eq!(code, Some(0), "{err}");
}

/// The process is shown cgroups that are plain folders: a job with 600 MB, of which 100 are held, and its step.
#[test]
fn the_limit_of_a_parent_cgroup_counts() {
    let show = "for name in cgroup mountinfo; do touch $name; mount --bind $name /proc/$$/$name; done";
    if !can(PRIVATE_MOUNTS, show) {
        return;
    }
    let first = ["memory.limit_in_bytes", "memory.usage_in_bytes", "9223372036854771712", "total_"];
    let second = ["memory.max", "memory.current", "max", ""];
    for (group, root, system, [limit, used, none, prefix]) in [
        ("5:cpu:/\n4:memory:/job/step\n0::/\n", "/", "cgroup cgroup rw,memory", first),
        ("4:memory:/container/job/step\n", "/container", "cgroup cgroup rw,memory", first),
        ("0::/job/step\n", "/", "cgroup2 cgroup2 rw", second),
    ] {
        let desk = Desk::new();
        desk.write("cgroup", group);
        desk.write("mountinfo", format!("36 32 0:33 {root} {} rw shared:9 - {system}\n", desk.path("top").display()));
        desk.write(&format!("top/job/step/{limit}"), none);
        desk.write(&format!("top/job/{limit}"), "600000000\n");
        desk.write(&format!("top/job/{used}"), "400000000\n");
        desk.write("top/job/memory.stat", format!("{prefix}inactive_file 200000000\n{prefix}active_file 100000000\n"));
        let check = LARGE.replace("run", "check");
        let Outcome { code, err, .. } = attempt(&desk, PRIVATE_MOUNTS, &format!("{show}; exec \"$0\" {check}"));
        assert!(
            code == Some(2) && (499..=500).any(|left| err.contains(&format!("limit is {left} MB"))),
            "{group}: {err}"
        );
    }
}

#[test]
fn the_estimate_allows_for_a_soft_ligament_that_large_steps_crack() {
    let case = "--set mesh.cells=[20480,5120] --set material.beta=9.9 --set time.steps=10";
    // The run's peak is 98 MB.
    assert!(Desk::new().summary(&format!("check {case}"))["memory_bytes"].as_u64() > Some(98_000_000));
}

//! Several processes on one folder.

use super::shell::*;
use super::*;

/// Every lock is granted at once, as when locks do not reach between hosts.
const NO_LOCKS: &str = "strace -f -o /dev/null -e trace=flock -e inject=flock:retval=0";

#[test]
fn a_lock_on_the_folder_holds_nothing_up() {
    let desk = Desk::new();
    let run = format!("timeout -s KILL 300 flock . flock out \"$0\" run {SMALL} --out out");
    let Outcome { code, err, .. } = attempt(&desk, "", &format!("mkdir out; {run}; {run}"));
    assert_eq!(code, Some(0), "{err}");
}

#[test]
fn shards_need_no_locks_even_when_they_overlap() {
    if !can_inject() {
        return;
    }
    let (desk, sweep) = (Desk::new(), format!("sweep {SMALL} --vary material.beta=20:60:6"));
    let start = |shard| shell(&desk, NO_LOCKS, &format!("exec \"$0\" {sweep} --shard {shard} --out out")).spawn();
    for shard in ["1/2", "2/2", "1/2", "2/2", "1/1"].map(start) {
        let Outcome { code, err, .. } = shard.unwrap().wait_with_output().unwrap().into();
        // On a very busy machine, one may be so slow that another finishes its work.
        assert!(code == Some(0) || err.contains("took over"), "{err}");
    }
    assert_eq!(desk.summary(&format!("{sweep} --out out"))["skipped"], 6);
    assert!(files(&desk.path("out")).keys().all(|name| !name.contains(".jerky")));
}

#[test]
fn live_work_is_left_alone_by_processes_near_and_far() {
    // From a namespace of its own a process sees no others, as if it were on another host.
    for under in [NO_LOCKS, "unshare --map-root-user --pid --fork --mount-proc"] {
        if !can_inject() || !can(under, "true") {
            continue;
        }
        let desk = Desk::new();
        let [_, new] = old_and_new(&desk);
        let slow = Paused::after(&desk, "fdatasync", 2, &format!("{} --out old", brief_run(OTHER)));
        let quick = attempt(&desk, under, &format!("exec \"$0\" run {SMALL} --out old"));
        assert_eq!([quick.code, slow.resume().code], [Some(0); 2], "{}", quick.err);
        assert!(files(&desk.path("old")) == new);
    }
}

#[test]
fn a_process_that_stalls_in_its_turn_is_relieved_and_then_does_no_harm() {
    if !can_inject() {
        return;
    }
    let desk = Desk::new();
    let [old, _] = old_and_new(&desk);
    let slow = Paused::after(&desk, RENAMES, 3, &format!("{} --out old", brief_run(OTHER)));
    desk.run(&format!("{} --out old", brief_run("")));
    let Outcome { code, err, .. } = slow.resume();
    assert!(code == Some(1) && err.contains("another jerky took over"), "{err}");
    assert!(files(&desk.path("old")) == old);
}

//! Kills and failures while results are written and put in place.

use super::shell::*;
use super::*;

/// A limit on the size of files stands for a full disk if its signal is ignored, and kills in mid-write if not.
#[test]
fn a_full_disk_or_a_kill_leaves_the_earlier_results() {
    for trap in ["trap '' XFSZ;", ""] {
        let desk = Desk::new();
        desk.run(&format!("run {SMALL} --out out"));
        desk.write("out/notes.txt", "mine");
        let before = visible(&desk.path("out"));
        let script = format!("{trap} ulimit -c 0; ulimit -f 64; exec \"$0\" run {SMALL} {OTHER} --out out");
        let outcome = attempt(&desk, "", &script);
        assert_eq!(outcome.code, (!trap.is_empty()).then_some(1), "{}", outcome.err);
        assert!(trap.is_empty() || outcome.err.contains("cannot write out/"));
        assert_eq!(visible(&desk.path("out")), before);
        desk.run(&format!("run {SMALL} {OTHER} --out out"));
        assert!(files(&desk.path("")).keys().all(|name| !name.contains(".jerky")), "leftovers are cleared");
    }
}

/// Replaces old results with a fault at the first rename, then at the second, and so on until a run succeeds.
fn at_each_rename(fault: impl Fn(usize) -> String, judge: impl Fn(&Desk, &Outcome, &[BTreeMap<String, Vec<u8>>; 2])) {
    if !can_inject() {
        return;
    }
    let both = old_and_new(&Desk::new());
    for count in 1.. {
        let desk = Desk::new();
        both[0].iter().for_each(|(name, bytes)| desk.write(&format!("out/{name}"), bytes));
        let script = format!("exec \"$0\" {} --out out", brief_run(OTHER));
        let outcome = attempt(&desk, &injecting(RENAMES, &fault(count)), &script);
        if outcome.code == Some(0) {
            assert!(count > 2 * both[0].len());
            return assert!(visible(&desk.path("out")) == both[1]);
        }
        assert!(!desk.path("out/summary.json").exists() || both.contains(&visible(&desk.path("out"))), "{count}");
        judge(&desk, &outcome, &both);
        assert!(count < 100, "{}", outcome.err);
    }
}

/// Starts a run that looks at the folder, and is then refused.
fn recover(desk: &Desk) {
    desk.assert_refused(&format!("{} --out out", brief_run("--set load.w=1/t")), &["load.w"]);
}

#[test]
fn a_kill_at_any_rename_leaves_the_old_results_or_the_new() {
    at_each_rename(
        |count| format!("signal=KILL:when={count}"),
        |desk, _, both| {
            recover(desk);
            assert!(both.contains(&visible(&desk.path("out"))));
        },
    );
}

#[test]
fn a_failure_of_any_rename_leaves_the_old_results_and_keeps_the_new() {
    if !can_inject() {
        return;
    }
    let both = old_and_new(&Desk::new());
    // The first rename takes the turn, and is tried again.
    for count in 2..=1 + 2 * both[0].len() {
        let desk = Desk::new();
        both[0].iter().for_each(|(name, bytes)| desk.write(&format!("out/{name}"), bytes));
        let under = injecting(RENAMES, &format!("error=EXDEV:when={count}"));
        let Outcome { code, err, .. } = attempt(&desk, &under, &format!("exec \"$0\" {} --out out", brief_run(OTHER)));
        assert!(code == Some(1) && err.contains("The new results are in out-new"), "{count}: {err}");
        assert!([files(&desk.path("out")), files(&desk.path("out-new"))] == both, "{count}");
    }
}

#[test]
fn results_are_kept_even_when_no_more_renames_work() {
    at_each_rename(
        |count| format!("error=EIO:when={count}+"),
        |desk, outcome, [_, new]| {
            assert_eq!(outcome.code, Some(1));
            let place = outcome.err.split([' ', ',', '\n']).rfind(|word| word.starts_with("out/.jerky-")).unwrap();
            if files(&desk.path(place)) != *new {
                recover(desk);
                assert!(files(&desk.path("out")) == *new, "{}", outcome.err);
            }
        },
    );
}

#[test]
fn results_that_lose_a_file_while_they_are_written_replace_nothing() {
    if !can_inject() {
        return;
    }
    let desk = Desk::new();
    let [old, _] = old_and_new(&desk);
    let run = Paused::after(&desk, "fdatasync", 2, &format!("{} --out old", brief_run(OTHER)));
    let hidden = files(&desk.path("old")).into_keys().find(|name| name.starts_with(".jerky-staging-")).unwrap();
    fs::remove_dir_all(desk.path("old").join(hidden.split('/').next().unwrap())).unwrap();
    let Outcome { code, err, .. } = run.resume();
    assert!(code == Some(1) && err.contains("something else removed") && err.contains("are in old-new"), "{err}");
    assert!(files(&desk.path("old")) == old);
    assert_eq!(desk.json("old-new/summary.json")["complete"], false);
}

//! Nothing is lost.

use crate::*;

const OTHER: &str = "--set material.beta=40";

#[test]
fn a_moved_folder_runs_by_itself() {
    let desk = Desk::new();
    for name in ["hole.toml", "hole.msh", "pull.csv"] {
        desk.write(&format!("source/{name}"), fs::read(root().join("data").join(name)).unwrap());
    }
    desk.run("run source/hole.toml --set time.steps=30 --set material.beta=25 --write tables --out first");
    fs::remove_dir_all(desk.path("source")).unwrap();
    fs::rename(desk.path("first"), desk.path("moved")).unwrap();
    desk.run("run moved/case.toml --write tables --out second");
    assert_eq!(files(&desk.path("moved")), files(&desk.path("second")));
    desk.run("run moved/case.toml --write tables --out moved");
    assert_eq!(files(&desk.path("moved")), files(&desk.path("second")));
}

#[test]
fn a_rerun_replaces_its_own_files_and_no_others() {
    let desk = Desk::new();
    desk.run(&format!("run {SMALL} {OTHER} --out fresh --write tables"));
    for notes in [&[][..], &["notes.txt", "figures/mine.svg", "report.html"]] {
        desk.run(&format!("run {SMALL} --out out"));
        notes.iter().for_each(|name| desk.write(&format!("out/{name}"), "mine"));
        desk.run(&format!("run {SMALL} {OTHER} --out out --write tables"));
        let mut expected = files(&desk.path("fresh"));
        expected.extend(notes.iter().map(|&name| (name.to_owned(), b"mine".to_vec())));
        assert_eq!(files(&desk.path("out")), expected);
    }
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 2, "nothing is left beside the folders");
}

#[test]
fn files_that_jerky_did_not_write_stop_it() {
    for name in ["history.csv", "summary.json", "case.toml", "figures", "traces/t_0.4.csv"] {
        let desk = Desk::new();
        desk.write(&format!("out/{name}"), "mine");
        desk.assert_refused(&format!("run {SMALL} --out out"), &[name, "in the way"]);
        assert_eq!(files(&desk.path("out")), BTreeMap::from([(name.to_owned(), b"mine".to_vec())]));
        // A trace's name is known only after the run, whose results are then kept too.
        assert_eq!(desk.path("out-new/history.csv").exists(), name.starts_with("traces"));
    }
}

#[test]
fn one_command_never_replaces_the_results_of_another() {
    let desk = Desk::new();
    desk.run(&format!("run {SMALL} --out out/."));
    let before = files(&desk.path("out"));
    desk.assert_refused("sweep out/case.toml --vary material.beta=20,40 --out out", &["results of `jerky run`"]);
    assert_eq!(files(&desk.path("out")), before);
}

#[test]
fn the_working_directory_can_take_the_results() {
    let desk = Desk::new();
    desk.run("init mine.toml");
    for settings in ["", OTHER] {
        desk.run(&format!("run mine.toml {SMALL} {settings} --out ."));
    }
    assert!(desk.read("case.toml").contains("beta = 40") && desk.read("mine.toml").contains("beta = 20"));
}

#[test]
fn a_summary_cannot_claim_files_outside_its_folder() {
    let desk = Desk::new();
    desk.run(&format!("run {SMALL} --out out --write tables"));
    fs::copy(desk.path("out/jumps.csv"), desk.path("outside.csv")).unwrap();
    desk.write("out/summary.json", desk.read("out/summary.json").replace("\"jumps.csv\"", "\"../outside.csv\""));
    desk.run(&format!("run {SMALL} --out out --write report"));
    assert!(desk.path("outside.csv").exists());
}

#[test]
fn results_that_were_being_moved_in_are_finished_by_the_next_run() {
    let desk = Desk::new();
    desk.run(&format!("run {SMALL} --out out"));
    desk.run(&format!("run {SMALL} {OTHER} --out new --write tables"));
    let expected = files(&desk.path("new"));
    fs::rename(desk.path("new"), desk.path("out/.jerky-journal")).unwrap();
    desk.assert_refused(&format!("run {SMALL} --out out --set load.w=1/t"), &["load.w"]);
    assert_eq!(files(&desk.path("out")), expected);
}

#[cfg(unix)]
mod signals {
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;

    /// A limit on the size of files stands for a full disk if its signal is ignored, and kills in mid-write if not.
    #[test]
    fn a_full_disk_or_a_kill_leaves_the_earlier_results() {
        for (trap, notes) in [("trap '' XFSZ;", false), ("", false), ("trap '' XFSZ;", true), ("", true)] {
            let desk = Desk::new();
            desk.run(&format!("run {SMALL} --out out"));
            if notes {
                desk.write("out/notes.txt", "mine");
            }
            let visible =
                || files(&desk.path("out")).into_iter().filter(|(name, _)| !name.starts_with('.')).collect::<Vec<_>>();
            let before = visible();
            let script = format!("set -f; {trap} ulimit -c 0; ulimit -f 64; exec \"$0\" run {SMALL} {OTHER} --out out");
            let outcome =
                Outcome::from(Command::new("sh").args(["-c", &script, JERKY]).current_dir(&desk.0).output().unwrap());
            assert_eq!(outcome.code, (!trap.is_empty()).then_some(1), "{}", outcome.err);
            assert!(trap.is_empty() || outcome.err.contains("cannot write out/"));
            assert_eq!(visible(), before);
            desk.run(&format!("run {SMALL} {OTHER} --out out"));
            assert!(files(&desk.path("")).keys().all(|name| !name.contains(".jerky")), "leftovers are cleared");
        }
    }

    /// Interrupts a run that would take an hour, as soon as it has a step to keep.
    fn interrupt(desk: &Desk, command: &str) {
        for patience in 1..20 {
            let child = desk
                .command(&format!("{command} --set time.steps=1e7 --set mesh.cells=[5120,1280] --out out"))
                .spawn()
                .unwrap();
            sleep(Duration::from_millis(500 * patience));
            assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
            let outcome = Outcome::from(child.wait_with_output().unwrap());
            if outcome.err.contains("are kept") && !outcome.err.contains(" 0 of") {
                return assert_eq!(outcome.code, Some(130));
            }
        }
        panic!("no steps were ever kept");
    }

    #[test]
    fn ctrl_c_keeps_the_steps_so_far_and_spares_finished_results() {
        let desk = Desk::new();
        interrupt(&desk, "run");
        let summary = desk.json("out/summary.json");
        assert_eq!(summary["complete"], false);
        assert_eq!(summary["final"]["t"], *columns(&desk.read("out/history.csv"))["t"].last().unwrap());
        assert!(desk.read("out/report.html").contains("the run is incomplete"));

        desk.run(&format!("run {SMALL} --out out"));
        let finished = files(&desk.path("out"));
        interrupt(&desk, "run");
        assert_eq!(files(&desk.path("out")), finished);
        assert_eq!(desk.json("out-incomplete/summary.json")["complete"], false);
    }

    #[test]
    fn an_interrupted_sweep_is_not_taken_for_finished() {
        let desk = Desk::new();
        interrupt(&desk, "sweep --vary material.beta=20");
        assert_eq!(desk.json("out/material.beta=20/summary.json")["complete"], false);
        assert_eq!(desk.summary(&format!("sweep --vary material.beta=20 {SMALL} --out out"))["skipped"], 0);
    }
}

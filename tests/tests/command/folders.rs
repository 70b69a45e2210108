//! Nothing is lost.

#[cfg(target_os = "linux")]
mod faults;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod mounts;
#[cfg(target_os = "linux")]
mod rivals;
#[cfg(target_os = "linux")]
mod shell;
#[cfg(target_os = "linux")]
mod signals;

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

#[test]
fn results_that_lost_a_file_on_their_way_in_are_not_complete() {
    for earlier in [false, true] {
        let desk = Desk::new();
        fs::create_dir(desk.path("out")).unwrap();
        if earlier {
            desk.run(&format!("run {SMALL} --out out"));
        }
        desk.run(&format!("run {SMALL} {OTHER} --out new --write tables"));
        fs::remove_file(desk.path("new/history.csv")).unwrap();
        fs::rename(desk.path("new"), desk.path("out/.jerky-journal")).unwrap();
        desk.assert_refused(&format!("run {SMALL} --out out --set load.w=1/t"), &["load.w"]);
        assert_eq!(desk.json("out/summary.json")["complete"], earlier);
        assert!(!earlier || desk.json("out-new/summary.json")["complete"] == false);
    }
}

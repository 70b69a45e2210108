//! Folders that are mounts, links to other file systems, or in use.

use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use super::shell::*;
use super::*;

#[test]
fn the_folder_itself_stays() {
    let desk = Desk::new();
    desk.run(&format!("run {SMALL} --out out"));
    fs::set_permissions(desk.path("out"), fs::Permissions::from_mode(0o2750)).unwrap();
    // While they are open, no other folder can get their inodes.
    let names = ["out", "out/fields"];
    let open = names.map(|name| fs::File::open(desk.path(name)).unwrap());
    desk.run(&format!("run {SMALL} {OTHER} --out out"));
    for (name, before) in names.into_iter().zip(open) {
        assert_eq!(desk.path(name).metadata().unwrap().ino(), before.metadata().unwrap().ino(), "{name}");
    }
    assert_eq!(desk.path("out").metadata().unwrap().mode() & 0o777, 0o750);
}

#[test]
fn a_bind_mount_takes_one_run_after_another() {
    let mount = "mkdir volume out; mount --bind volume out";
    if !can(PRIVATE_MOUNTS, mount) {
        return;
    }
    let desk = Desk::new();
    let [_, new] = old_and_new(&desk);
    let script = format!("{mount}; \"$0\" {} --out out; \"$0\" {} --out out", brief_run(""), brief_run(OTHER));
    let Outcome { code, err, .. } = attempt(&desk, PRIVATE_MOUNTS, &script);
    assert_eq!(code, Some(0), "{err}");
    assert!(files(&desk.path("volume")) == new);
}

#[test]
fn results_that_cannot_leave_a_file_system_are_kept_on_it() {
    if !can("", "test -w /dev/shm; test $(stat -c %d /dev/shm) != $(stat -c %d .)") {
        return;
    }
    let (desk, far) = (Desk::new(), tempfile::tempdir_in("/dev/shm").unwrap());
    let [_, new] = old_and_new(&desk);
    symlink(far.path(), desk.path("out")).unwrap();
    // A trace's name is known only after the run.
    desk.write("out/traces/t_0.4.csv", "mine");
    desk.assert_refused(&format!("{} --out out", brief_run(OTHER)), &["in the way", "are in out/results-new"]);
    assert!(files(&desk.path("out/results-new")) == new);
    assert_eq!(desk.read("out/traces/t_0.4.csv"), "mine");
}

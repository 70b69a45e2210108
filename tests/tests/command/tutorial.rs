//! The commands of the manual.

use crate::*;

#[test]
fn the_first_tutorial_works() {
    follow("docs/tutorial.md");
}

#[test]
fn the_tutorial_of_a_specimen_works() {
    follow("docs/tutorial-specimen.md");
}

#[test]
fn the_tutorial_of_fatigue_works() {
    follow("docs/tutorial-fatigue.md");
}

#[test]
fn the_tutorial_of_concrete_works() {
    follow("docs/tutorial-concrete.md");
}

/// Runs a page's commands, and finds what it shows in what they print.
fn follow(page: &str) {
    let desk = Desk::new();
    fs::create_dir(desk.path("bin")).unwrap();
    std::os::unix::fs::symlink(JERKY, desk.path("bin/jerky")).unwrap();
    let page = fs::read_to_string(root().join(page)).unwrap();
    let blocks = page.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    let script: String = blocks.filter(|block| !block.starts_with("cargo install")).collect();
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let outcome = Outcome::from(
        Command::new("sh").args(["-ec", &script]).env("PATH", path).current_dir(&desk.0).output().unwrap(),
    );
    assert_eq!(outcome.code, Some(0), "{}", outcome.err);

    let printed = outcome.out + &outcome.err;
    for line in page.split("```text\n").skip(1).flat_map(|block| block.split("```").next().unwrap().lines()) {
        assert!(
            printed.contains(line.trim_end_matches('…').trim()),
            "the tutorial shows {line:?}, but jerky printed:\n{printed}"
        );
    }
    for mentioned in page.split('`').filter(|text| text.starts_with("results/")) {
        assert!(desk.path(mentioned).exists(), "{mentioned}");
    }
}

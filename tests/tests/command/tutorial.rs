//! The commands of the manual.

use std::os::unix::fs::symlink;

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

#[test]
fn the_tutorial_of_a_fit_works() {
    follow("docs/tutorial-fit.md");
}

#[test]
fn the_readme_works() {
    follow("README.md");
}

/// The page of performance is left out, since its commands are the benchmarks.
#[test]
fn the_other_pages_work() {
    for entry in fs::read_dir(root().join("docs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.ends_with(".md") && !name.starts_with("tutorial") && name != "performance.md" {
            follow(&format!("docs/{name}"));
        }
    }
}

/// The commands that build, install or check the project, which `.ci/run` covers.
const LEFT_TO_CI: [&str; 3] = ["cargo ", "pip ", ".ci/"];

/// Runs a page's commands beside the folder `data`, and finds what the page shows in what they print.
fn follow(name: &str) {
    let page = fs::read_to_string(root().join(name)).unwrap();
    let lines_of = |fence| page.split(fence).skip(1).flat_map(|block| block.split("```").next().unwrap().lines());
    let is_run = |line: &&str| !LEFT_TO_CI.iter().any(|start| line.starts_with(start));
    let commands: Vec<&str> = lines_of("```sh\n").filter(is_run).collect();
    if commands.is_empty() {
        return;
    }

    let desk = Desk::new();
    fs::create_dir(desk.path("bin")).unwrap();
    symlink(JERKY, desk.path("bin/jerky")).unwrap();
    symlink(root().join("tests/stand-ins/sbatch"), desk.path("bin/sbatch")).unwrap();
    symlink(root().join("data"), desk.path("data")).unwrap();
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let outcome = Outcome::from(
        Command::new("sh").args(["-ec", &commands.join("\n")]).env("PATH", path).current_dir(&desk.0).output().unwrap(),
    );
    assert_eq!(outcome.code, Some(0), "{name}: {}", outcome.err);

    let printed = outcome.out + &outcome.err;
    for line in lines_of("```text\n") {
        assert!(
            printed.contains(line.trim_end_matches('…').trim()),
            "{name} shows {line:?}, but jerky printed:\n{printed}"
        );
    }
    for mentioned in page.split('`').filter(|text| text.starts_with("results/") && !text.contains("NAME")) {
        assert!(desk.path(mentioned).exists(), "{name}: {mentioned}");
    }
}

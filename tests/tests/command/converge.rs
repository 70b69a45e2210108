//! `jerky converge`.

use crate::*;

#[test]
fn it_measures_against_the_exact_solution_where_there_is_one() {
    let desk = Desk::new();
    let start = "--set mesh.cells=[160,40] --set time.steps=10 --set time.continuous=true";
    let summary = desk.summary(&format!("converge {start} --levels 5 --write tables --out out"));
    assert!(summary["reference"] == "exact" && summary["reference_jumps"] == 6);
    assert!(summary["levels"][4]["path_cells"] == 2560 && summary["levels"][4]["steps"] == 160);
    let order = |name: &str| summary["fitted_orders"][name].as_f64().unwrap();
    assert!((order("first_time") - 2.0).abs() < 0.5 && (order("position") - 1.0).abs() < 0.3, "{summary}");
    assert_eq!(desk.read("out/converge.csv").lines().count(), 6);
    assert!(desk.read("out/converge.svg").contains("positions") && desk.path("out/exact/jumps.csv").exists());
}

#[test]
fn and_against_the_finest_level_elsewhere() {
    let desk = Desk::new();
    let start = "--set mesh.file=ROOT/tests/data/reference/mixed_cells.msh --set time.steps=30";
    assert!(desk.run(&format!("converge {start} --levels 3 --write tables --out out")).out.contains("finest level"));
    let levels = &desk.json("out/summary.json")["levels"];
    assert_eq!(levels[2]["path_cells"].as_u64(), levels[0]["path_cells"].as_u64().map(|cells| 4 * cells));
    assert!(levels[1]["time_error"].as_f64() < levels[0]["time_error"].as_f64() && levels[2]["time_error"].is_null());
    desk.run("run out/level-2/case.toml --write tables --out again");
    assert_eq!(desk.read("again/history.csv"), desk.read("out/level-2/history.csv"));
}

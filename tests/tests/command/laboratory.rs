//! What a laboratory measures, and its records beside ours.

use super::units::PLAIN;
use super::{Desk, SMALL, columns};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("ct.toml", PLAIN);
    desk
}

#[test]
fn a_run_ends_with_the_step_in_which_the_crack_is_long_enough() {
    let desk = desk();
    for (case, length) in [("ct.toml", 28.0), (SMALL, 0.9)] {
        desk.run(&format!("run {case} --out whole --write tables"));
        let summary =
            desk.summary(&format!("run {case} --set time.until_crack={length} --set output.frames=[1] --out part"));
        let [whole, part] = ["whole", "part"].map(|folder| desk.read(&format!("{folder}/history.csv")));
        let tips = &columns(&part)["s"];
        assert!(whole.starts_with(&part) && part.len() < whole.len(), "{case}");
        assert!(tips[tips.len() - 1] >= length && tips[tips.len() - 2] < length, "{case}: {tips:?}");
        assert!(summary["complete"] == true && summary["failed_at"].is_null());
        assert!(desk.path(&format!("part/traces/t_{}.csv", summary["final"]["t"])).exists(), "{case}");
    }
    desk.assert_refused("run ct.toml --set time.until_crack=5mm", &["time.until_crack", "more than 25.4 mm"]);
    assert!(desk.run("check ct.toml --set time.until_crack=60").err.contains("its path ends at 50.8"));
}

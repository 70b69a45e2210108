//! A signal during a fit.

use std::thread::sleep;
use std::time::Duration;

use super::*;

#[test]
fn a_signal_keeps_the_best_values_so_far() {
    let (desk, _) = Desk::with_beam();
    for patience in 1..12 {
        let child = desk.command("fit beam.toml --law 40 --set mesh.size=0.3 --threads 1 --out out").spawn().unwrap();
        sleep(Duration::from_millis(500 * patience));
        assert!(Command::new("kill").args(["-TERM", &child.id().to_string()]).status().unwrap().success());
        let outcome = Outcome::from(child.wait_with_output().unwrap());
        if outcome.err.contains("are kept") {
            let fit = desk.json("out/summary.json");
            assert!(outcome.code == Some(130) && fit["complete"] == false && fit["signal"] == "SIGTERM");
            let again = desk.summary("run out/case.toml --write tables")["misfit"].as_f64().unwrap();
            return assert!((again / fit["misfit"].as_f64().unwrap() - 1.0).abs() < 0.01);
        }
    }
    panic!("no values were ever kept");
}

//! Signals keep the steps so far.

use std::thread::sleep;
use std::time::Duration;

use super::shell::*;
use super::*;

/// Settings that make a run take an hour.
const ENDLESS: &str = "--set time.steps=1e7 --set mesh.cells=[5120,1280] --max-memory 8GB";

/// Sends signals to an endless run as soon as it has a step to keep. `start` is a script that ends in the command.
fn interrupt(desk: &Desk, start: &str, signals: &[&str]) {
    for patience in 1..12 {
        let child = shell(desk, "", &format!("{start} {ENDLESS} --out out")).spawn().unwrap();
        for signal in signals {
            sleep(Duration::from_millis(500 * patience));
            assert!(send(signal, child.id()));
        }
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
    interrupt(&desk, "exec \"$0\" run", &["INT"]);
    let summary = desk.json("out/summary.json");
    assert!(summary["complete"] == false && summary["signal"] == "SIGINT");
    assert_eq!(summary["final"]["t"], *columns(&desk.read("out/history.csv"))["t"].last().unwrap());
    assert!(desk.read("out/report.html").contains("the run is incomplete"));

    assert_eq!(desk.summary(&format!("run {SMALL} --out out")).get("signal"), Some(&Value::Null));
    let finished = files(&desk.path("out"));
    interrupt(&desk, "exec \"$0\" run", &["INT"]);
    assert_eq!(files(&desk.path("out")), finished);
    assert_eq!(desk.json("out-incomplete/summary.json")["complete"], false);
}

#[test]
fn ctrl_c_keeps_the_cycles_so_far() {
    let desk = Desk::new();
    let cycles = "--set model.growth=work --set material.gamma=2 --set tables.turns=turns.csv --set 'load.w=turns(t)'";
    // Its 5,000 cycles take the first thousandth of the steps.
    let turn = |i: u32| format!("{},{}\n", f64::from(i) * 2.5e-7, 0.08 * f64::from(i % 2));
    desk.write("turns.csv", (0..=10_000).map(turn).collect::<String>() + "2.5,0\n");
    interrupt(&desk, &format!("exec \"$0\" run {cycles}"), &["INT"]);
    let (summary, text) = (desk.json("out/summary.json"), desk.read("out/cycles.csv"));
    assert!(summary["complete"] == false && summary["final"]["s"] == *columns(&text)["s"].last().unwrap());
}

#[test]
fn an_interrupted_sweep_is_not_taken_for_finished() {
    let desk = Desk::new();
    interrupt(&desk, "exec \"$0\" sweep --vary material.beta=20", &["INT"]);
    assert_eq!(desk.json("out/material.beta=20/summary.json")["complete"], false);
    assert_eq!(desk.summary(&format!("sweep --vary material.beta=20 {SMALL} --out out"))["skipped"], 0);
}

#[test]
fn the_warnings_of_batch_systems_keep_the_steps_too() {
    for signal in ["TERM", "HUP", "XCPU", "USR1", "USR2"] {
        let desk = Desk::new();
        interrupt(&desk, "ulimit -c 0; exec \"$0\" run --write tables", &[signal]);
        assert_eq!(desk.json("out/summary.json")["signal"], format!("SIG{signal}"));
    }
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    for (start, ignored) in [("exec nohup", "HUP"), ("trap '' INT; exec", "INT")] {
        let desk = Desk::new();
        interrupt(&desk, &format!("{start} \"$0\" run --write tables"), &[ignored, "TERM"]);
        assert_eq!(desk.json("out/summary.json")["signal"], "SIGTERM");
    }
}

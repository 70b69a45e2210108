//! Fatigue: what is counted, kept and said.

use crate::*;

/// A coarse compact specimen that lasts some hundred cycles.
const SHORT: &str = "ROOT/data/ct-fatigue.toml --set mesh.size=0.1 --set constants.peak=4500 --set material.gamma=60";

#[test]
fn a_specimen_that_fails_keeps_its_results_and_tells_its_life() {
    let desk = Desk::new();
    let said = desk.run(&format!("run {SHORT} --out out")).out;
    let (summary, text) = (desk.json("out/summary.json"), desk.read("out/cycles.csv"));
    let (failed_at, life) = (summary["failed_at"].as_f64().unwrap(), summary["cycles"]["life"].as_f64().unwrap());
    assert!(summary["complete"] == true && life == failed_at.floor() && summary["final"]["t"] == failed_at - 0.5);
    assert!(said.contains(&format!("The life is {life} cycles")) && !said.contains("force before"), "{said}");
    for name in ["figures/fatigue.svg", "figures/deformed.svg", &format!("traces/t_{life:?}.csv")] {
        assert!(desk.path("out").join(name).exists(), "{name}");
    }

    let cycles = columns(&text);
    assert!(cycles["cycle"] == cycles["t"] && cycles["s"].is_sorted());
    assert!(cycles["force_max"].iter().zip(&cycles["force_min"]).skip(1).all(|(a, b)| (b / a - 0.1).abs() < 1e-9));
    // The rates integrate to the cycles that they were taken from.
    let between = |i: usize| (cycles["s"][i] - cycles["s"][i - 1]) / cycles["rate"][i].midpoint(cycles["rate"][i - 1]);
    let counted: f64 = (1..cycles["s"].len()).map(between).filter(|count| count.is_finite()).sum();
    assert!((counted / (life - cycles["cycle"][0]) - 1.0).abs() < 0.05, "{counted} of {life}");
}

#[test]
fn the_reversed_zone_is_judged_where_the_cycles_are_spent() {
    // Most of the advances are late, where the zone is long. Most of the life is early.
    let summary = Desk::new().summary("run ROOT/data/ct-fatigue.toml --set mesh.size=0.05 --write tables");
    assert!(summary["resolution"]["zone_cells"].as_u64() < Some(3), "{}", summary["resolution"]);
}

#[test]
fn every_thins_the_history_and_nothing_else() {
    let desk = Desk::new();
    for every in [1, 50] {
        desk.run(&format!("run {SHORT} --set output.every={every} --write tables,figures --out {every}"));
    }
    for name in ["jumps.csv", "cycles.csv", "figures/force.svg"] {
        assert_eq!(desk.read(&format!("1/{name}")), desk.read(&format!("50/{name}")), "{name}");
    }
    let (all, text) = (desk.read("1/history.csv"), desk.read("1/jumps.csv"));
    let (moves, last) = (&columns(&text)["t"], all.lines().count() - 2);
    let is_kept = |step: usize| step.is_multiple_of(50) || step == last || moves.contains(&(step as f64 / 2.0));
    let kept = all.lines().skip(1).enumerate().filter(|(step, _)| is_kept(*step)).map(|(_, line)| line);
    assert!(kept.eq(desk.read("50/history.csv").lines().skip(1)));
}

#[test]
fn with_no_stress_intensity_its_columns_are_empty() {
    let desk = Desk::new();
    desk.run("run ROOT/tests/data/reference/work_antiplane_cycles.toml --out out");
    let text = desk.read("out/cycles.csv");
    assert!(columns(&text)["k_max"].iter().all(|k| k.is_nan()) && columns(&text)["rate"][0] > 0.0);
    assert!(!desk.read("out/figures/fatigue.svg").contains("da/dN"));
}

#[test]
fn one_overload_in_the_600_000th_cycle_is_not_missed() {
    let desk = Desk::new();
    let case = "run ROOT/data/ct-fatigue.toml --set mesh.size=0.5 --set material.gamma=1e5 --set time.end=600010 \
                --set time.steps=1200020 --set output.every=100000 --write tables";
    desk.write("factor.csv", "0,1\n599999,1\n599999.5,9\n600000,1\n600010,1\n");
    let wave = "3000*(0.55-0.45*cos(2*pi*t))";
    let by_expression = format!("--set load.force={wave}*if(floor(t)==599999,9,1)");
    let by_table = format!("--set load.force={wave}*factor(t) --set tables.factor=factor.csv");
    for settings in [by_expression, by_table] {
        assert_eq!(desk.summary(&format!("{case} {settings}"))["failed_at"], 599_999.5, "{settings}");
    }
}

#[test]
fn a_table_of_peaks_and_valleys_gives_the_sines_results_unless_the_steps_miss_them() {
    let desk = Desk::new();
    desk.write(
        "turns.csv",
        (0..=200).map(|i| format!("{},{}\n", f64::from(i) / 2.0, [450, 4500][i as usize % 2])).collect::<String>(),
    );
    let (case, table) = (
        format!("run {SHORT} --set time.end=100 --write tables"),
        "--set tables.turns=turns.csv --set load.force=turns(t)",
    );
    desk.run(&format!("{case} --set time.steps=200 --out sine"));
    desk.run(&format!("{case} --set time.steps=200 {table} --out table"));
    assert_close(&desk.read("table/cycles.csv"), &desk.read("sine/cycles.csv"), 1e-9, "a table");
    for load in [table, ""] {
        assert!(desk.run(&format!("{case} --set time.steps=300 {load}")).err.contains("between"), "{load}");
    }
}

#[test]
fn converge_extrapolates_to_the_force_of_beam_theory() {
    let settings = "--set mesh.size=min(0.5,0.2+0.1*max(0,abs(x-37)-8)) --set time.steps=20";
    let summary =
        Desk::new().summary(&format!("converge ROOT/data/dcb-tearing.toml {settings} --levels 3 --write tables"));
    // An arm of height h on Kanninen's foundation tears at P = √(γ E h³/12) / (a + 0.67 h), before its zone is added.
    let brittle = (0.3_f64 * 1e5 * 1.5_f64.powi(3) / 12.0).sqrt() / (30.0 + 0.67 * 1.5);
    let [coarse, fine] = [0, 2].map(|level| summary["levels"][level]["peak_force"].as_f64().unwrap());
    let limit = summary["extrapolated"]["peak_force"].as_f64().unwrap();
    assert!(coarse > fine && fine > limit && (0.9..1.0).contains(&(limit / brittle)), "{summary}");
}

#[test]
fn a_run_that_would_take_days_or_fill_the_disk_says_so() {
    let endless = "--set time.end=1e9 --set time.steps=2e9 --set load.force=1000+t*1e-6*sin(pi*t*(1+t/1e9))";
    let warned = Desk::new()
        .run(&format!("check ROOT/data/ct-fatigue.toml {endless} --set output.every=100 --max-memory 100GB"))
        .err;
    assert!(["days", "GB of disk", "only up to t = "].iter().all(|words| warned.contains(words)), "{warned}");
}

#[test]
fn a_tearing_test_with_unloadings_is_no_fatigue() {
    let desk = Desk::new();
    let tearing =
        "run ROOT/data/ct.toml --set model.growth=work --set time.steps=240 --set time.end=6 --set load.stroke=p(t)";
    let run = |name: &str, strokes: [f64; 7]| {
        desk.write("p.csv", (0..).zip(strokes).map(|(time, stroke)| format!("{time},{stroke}\n")).collect::<String>());
        desk.run(&format!("{tearing} --set tables.p=p.csv --set mesh.size=0.2 --write tables,figures --out {name}")).out
    };
    let has = |name: &str| desk.path(name).exists();
    let said = run("unloaded", [0.0, 0.6, 0.5, 0.9, 0.75, 1.2, 1.0]);
    assert!(said.contains("the force peaks at") && !said.contains("a cycle"), "{said}");
    assert!(has("unloaded/figures/r-curve.svg") && has("unloaded/cycles.csv") && !has("unloaded/figures/fatigue.svg"));
    let said = run("cycled", [0.0, 0.6, 0.0, 0.9, 0.0, 1.2, 0.0]);
    assert!(said.contains("In 3 cycles") && !has("cycled/figures/r-curve.svg"), "{said}");
}

#[test]
fn a_fast_reloading_is_no_unstable_run() {
    let stroke = "1.6*t-0.15*max(0,1-abs(mod(t,0.025)-0.0125)/0.005)*(t>0.1)";
    let case = "ROOT/data/ct.toml --set model.growth=work --set mesh.size=0.1 --set time.end=1 --set time.steps=2000";
    let said = Desk::new().run(&format!("run {case} --set load.stroke={stroke} --write tables")).out;
    assert!(said.contains("tears steadily"), "{said}");
}

//! What a run says of its onset, the mistakes that it suspects, and whether its advice works when it is followed.

use std::f64::consts::PI;

use crate::*;

const CT: &str = "ROOT/data/ct.toml";
const TEARING: &str = "ROOT/data/ct.toml --set model.growth=work";
/// Ten cycles that grow the crack by a few cells.
const CYCLED: &str = "ROOT/data/ct-fatigue.toml --set material.gamma=12 --set time.end=10 --set time.steps=20 \
                      --set mesh.size=0.01+0.2*max(0,abs(x-20.3)-0.5)";
/// A bend bar of alumina, whose zone is 1.6 µm long.
const ALUMINA: &str = "ROOT/data/senb.toml --set geometry.width=4 --set geometry.initial_crack=2 --set time.steps=100 \
                       --set material.young=380000 --set material.beta=2000 --set material.gamma=0.042 \
                       --set load.stroke=0.008*t";

fn run(desk: &Desk, case: &str) -> Value {
    desk.summary(&format!("run {case} --write tables"))
}

fn warning_with(summary: &Value, phrase: &str) -> Option<String> {
    let mut warnings = summary["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    warnings.find(|warning| warning.contains(phrase)).map(str::to_owned)
}

/// Pastes the advice of the warning with a phrase, at most twice, and returns the summary of the run that is rid of it.
/// The first advice must set `key`.
#[track_caller]
fn follow(case: &str, phrase: &str, key: &str) -> Value {
    let desk = Desk::new();
    let mut case = case.to_owned();
    let mut summary = run(&desk, &case);
    let first = warning_with(&summary, phrase).unwrap_or_else(|| panic!("{case}: {}", summary["warnings"]));
    assert!(first.replace('"', "").contains(&format!("--set {key}")), "{first}");
    for _ in 0..2 {
        let Some(warning) = warning_with(&summary, phrase) else { break };
        let (_, advice) = warning.rsplit_once("; try ").unwrap_or_else(|| panic!("{warning}"));
        // What a shell makes of the words: within quotes, a space stays part of one.
        let parts = advice.split('"').enumerate();
        let pasted: String = parts.map(|(i, part)| part.replace(' ', if i % 2 == 1 { "␣" } else { " " })).collect();
        for setting in pasted.split_whitespace().filter(|word| *word != "--set") {
            assert!(
                summary["suggestions"].as_array().unwrap().contains(&setting.replace('␣', " ").into()),
                "{setting}"
            );
        }
        case = format!("{case} {pasted}");
        summary = run(&desk, &case);
    }
    assert_eq!(warning_with(&summary, phrase), None, "{case}");
    summary
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() / expected - 1.0).abs() < tolerance, "{value} is not {expected}");
}

#[track_caller]
fn assert_clean(summary: &Value) {
    assert!(summary["warnings"][0].is_null() && summary["resolution"]["resolved"] == true, "{}", summary["warnings"]);
}

#[test]
fn the_onset_is_at_the_handbooks_force_and_says_whether_growth_is_stable() {
    let desk = Desk::new();
    let k_c = (70e3_f64 * 12.0).sqrt();
    // Srawley's factor for a/W = 0.4 is 7.28. A zone of 4% of the ligament takes a little off K.
    let said = desk.run(&format!("run {TEARING} --write tables --out ct")).out;
    let compact = desk.json("ct/summary.json");
    assert_near(&compact["k_c"], k_c, 1e-12);
    assert_near(&compact["onset"]["k"], k_c, 0.04);
    assert_near(&compact["onset"]["force"], k_c * 5.0 * 50_f64.sqrt() / 7.28, 0.04);
    assert!(compact["onset"]["stable"] == true && said.contains("tears steadily"), "{said}");

    let said = desk.run("run ROOT/data/mt.toml --write tables --out mt").out;
    let panel = desk.json("mt/summary.json");
    assert_near(&panel["onset"]["force"], k_c * 500.0 / (PI * 30.0 / (0.3 * PI).cos()).sqrt(), 0.04);
    assert!(panel["onset"]["stable"] == false && said.contains("parts at once") && !said.contains("tears "), "{said}");

    assert_eq!(run(&desk, CT)["onset"]["stable"], false);
    let late = run(&desk, &format!("{CT} --set load.stroke=0.6+0.3*t"));
    assert!(late["onset"]["t"] == 0.0 && warning_with(&late, "misses the onset").is_some(), "{late}");
    assert_eq!(run(&desk, &format!("{CT} --set load.stroke=0.1*t"))["onset"], Value::Null);
}

#[test]
fn growth_far_below_the_toughness_is_sent_to_the_rule_that_waits_for_it() {
    let panel = "ROOT/data/mt.toml --set model.growth=energy";
    let soft_machine = format!(
        "{CT} --set load.compliance=1e-3 --set load.stroke=6*t --set time.continuous=true --set time.steps=100"
    );
    for case in [panel, &soft_machine] {
        let cured = follow(case, "below K_c", "model.growth=work");
        assert_near(&cured["onset"]["k"], cured["k_c"].as_f64().unwrap(), 0.05);
    }
    let brittle = run(&Desk::new(), &format!("{panel} --set material.beta=inf"));
    assert!(warning_with(&brittle, "below K_c").is_some() && brittle["suggestions"][0].is_null(), "{brittle}");
}

#[test]
fn steps_that_overshoot_get_a_count_that_finds_the_peak() {
    let peak = run(&Desk::new(), TEARING)["peak_force"].as_f64().unwrap();
    for steps in [1, 4] {
        let cured = follow(&format!("{TEARING} --set time.steps={steps}"), "overshoot", "time.steps");
        assert_near(&cured["peak_force"], peak, 0.01);
    }
    let by_force = "ROOT/data/ct-fatigue.toml --set material.gamma=12 --set load.force=6000*t --set time.end=1";
    assert_near(
        &follow(&format!("{by_force} --set time.steps=3"), "overshoot", "time.steps")["peak_force"],
        peak,
        0.03,
    );

    let sudden = run(&Desk::new(), &format!("{TEARING} --set load.stroke=if(t>0.51,0.5,0) --set time.steps=4"));
    assert!(warning_with(&sudden, "sudden").is_some() && sudden["suggestions"][0].is_null(), "{sudden}");
}

#[test]
fn a_brittle_bar_that_breaks_in_its_first_step_gets_steps_that_find_the_peak() {
    let gentle = run(&Desk::new(), ALUMINA)["peak_force"].as_f64().unwrap();
    let mended = follow(&ALUMINA.replace("0.008*t", "2*t"), "the time step's", "time.steps");
    assert_near(&mended["peak_force"], gentle, 0.03);
}

#[test]
fn steps_that_clip_the_peaks_of_cycles_get_a_count_that_does_not() {
    let whole = run(&Desk::new(), CYCLED);
    assert_clean(&whole);
    // Fifteen steps a cycle miss each peak by 1.1% of the range.
    let cured = follow(&format!("{CYCLED} --set time.steps=150"), "between steps", "time.steps");
    assert_near(&cured["final"]["s"], whole["final"]["s"].as_f64().unwrap(), 1e-3);
}

#[test]
fn noise_makes_no_cycles_and_the_gate_is_told() {
    let desk = Desk::new();
    let row = |i: u32| {
        let time = f64::from(i) / 50.0;
        let noise = (f64::from(i * i) * 12.9898).sin();
        format!("{time},{}\n", 300.0 + 2700.0 * (PI * time).sin().powi(2) + 25.0 * noise)
    };
    desk.write("cell.csv", (0..=500).map(row).collect::<String>());
    let noisy =
        run(&desk, &format!("{CYCLED} --set tables.cell=cell.csv --set load.force=cell(t) --set time.steps=500"));
    assert!(noisy["cycles"]["count"] == 10 && warning_with(&noisy, "5% of its range").is_some(), "{noisy}");
    assert_near(&noisy["cycles"]["gate"], 0.05 * 2750.0, 0.02);

    // The gate does not move the ends of smooth cycles off their valleys.
    desk.run(&format!("run {CYCLED} --set time.steps=500 --write tables --out smooth"));
    let text = desk.read("smooth/cycles.csv");
    assert_eq!(columns(&text)["t"], columns(&text)["cycle"]);
    assert_eq!(desk.json("smooth/summary.json")["cycles"]["passed_over"], 0);
}

#[test]
fn likely_mistakes_are_warned_of_and_mended() {
    let tip = |summary: &Value| summary["final"]["s"].as_f64().unwrap();
    let meant = tip(&run(&Desk::new(), &format!("{CT} --set time.steps=100")));
    for (mistake, phrase, key) in [
        ("geometry.initial_crack=0.4", "under the pin", "geometry.initial_crack=20"),
        ("load.stroke=-0.9*t", "compresses", "load.stroke"),
        ("load.stroke=0.0009*t␣mm", "different units", "load.stroke"),
    ] {
        let mended = follow(&format!("{CT} --set time.steps=100 --set {mistake}"), phrase, key);
        assert!((tip(&mended) - meant).abs() < 1e-6, "{mistake}");
    }
    follow(
        "ROOT/data/senb.toml --set geometry.initial_crack=0.4 --set time.steps=10",
        "not a/W",
        "geometry.initial_crack",
    );
    assert_clean(&follow(&format!("{CYCLED} --set constants.peak=3"), "different units", "load.force"));
    let cycles = format!("{CT} --set load.stroke=0.2*sin(pi*t)^2 --set time.end=6 --set time.steps=12");
    assert!(tip(&follow(&cycles, "the load has cycles", "model.growth=work")) > 20.0);

    for mistake in ["material.young=70e9", "material.young=4000", "material.gamma=12000"] {
        let summary = run(&Desk::new(), &format!("{CT} --set time.steps=10 --set {mistake}"));
        assert!(warning_with(&summary, "mixed units").is_some(), "{mistake}: {}", summary["warnings"]);
        assert!(!summary["resolution"]["verdict"].as_str().unwrap().contains("Checked"), "{mistake}");
    }
}

#[test]
fn a_bare_toughness_or_law_in_a_case_with_units_is_given_the_handbooks() {
    let mended = follow(&format!("{CT} --set material.k_c=29"), "has no unit", "material.k_c");
    assert_near(&mended["k_c"], 29.0 * 1000_f64.sqrt(), 1e-9);

    let law =
        "--set model.growth=rate --set material.rate=6.9e-12*dk^3 --set material.young=210␣GPa --set mesh.size=0.5";
    follow(
        &format!("ROOT/data/ct-fatigue.toml {law} --set time.end=20 --set time.steps=40"),
        "names no units",
        "material.rate_units",
    );
}

#[test]
fn slips_that_leave_nothing_to_see_are_named() {
    let desk = Desk::new();
    for (case, phrase) in [
        (format!("{CT} --set material.young=70"), "mixed units"),
        (format!("{CT} --set load.compliance=0.02"), "the machine takes"),
        ("ROOT/data/ct-fatigue.toml --set load.force=1e8*t --set time.end=1 --set time.steps=200 --set mesh.size=0.5".to_owned(), "very first step"),
    ] {
        let summary = run(&desk, &case);
        let is_named = warning_with(&summary, phrase).is_some() && warning_with(&summary, "nothing happens").is_none();
        assert!(is_named, "{case}: {}", summary["warnings"]);
    }
}

#[test]
fn cells_that_are_too_long_get_a_mesh_that_does() {
    for (case, phrase, key) in [
        (format!("{CT} --set mesh.size=2"), "cells it needs", "mesh.size"),
        (format!("{CT} --set mesh.size=1 --set mesh.refinements=1"), "cells it needs", "mesh.size"),
        (
            "ROOT/data/senb.toml --set material.beta=inf --set mesh.size=3".to_owned(),
            "a brittle crack needs",
            "mesh.size",
        ),
        (format!("{TEARING} --set mesh.size=0.5"), "too tough", "mesh.size"),
        ("ROOT/data/dcb-tearing.toml --set mesh.size=0.25".to_owned(), "too tough", "mesh.size"),
        (format!("{CYCLED} --set mesh.size=2"), "too tough", "mesh.size"),
        (format!("{CYCLED} --set mesh.size=0.03"), "too tough", "mesh.size"),
        ("ROOT/data/hole.toml --set material.beta=35".to_owned(), "cells it needs", "mesh.refinements"),
    ] {
        let cured = follow(&case, phrase, key);
        assert!(cured["sizes"]["path_vertices"].as_u64() < Some(2000), "{case}: {}", cured["sizes"]);
    }
}

#[test]
fn where_no_mesh_fits_the_advice_is_the_brittle_limit_or_none() {
    assert_clean(&follow(&format!("{ALUMINA} --set mesh.size=0.02"), "cells it needs", "material.beta=inf"));
    let by_work = format!("{ALUMINA} --set mesh.size=0.02 --set model.growth=work");
    assert_clean(&follow(&by_work, "too tough", "model.growth=energy"));

    let desk = Desk::new();
    for (more, words) in
        [("--set constants.peak=600", "no more than 6000 are practical"), ("--max-memory 40MB", "not fit in memory")]
    {
        let summary = run(&desk, &format!("{CYCLED} --set mesh.size=1 {more}"));
        assert!(warning_with(&summary, words).is_some() && summary["suggestions"][0].is_null(), "{summary}");
    }
}

#[test]
fn the_default_mesh_resolves_short_zones_or_says_that_it_takes_the_brittle_limit() {
    let desk = Desk::new();
    let said = desk.run(&format!("run {ALUMINA} --write tables --out out")).out;
    let ceramic = desk.json("out/summary.json");
    assert_clean(&ceramic);
    assert_near(&ceramic["onset"]["k"], (380e3_f64 * 0.042).sqrt(), 0.04);
    assert!(ceramic["resolution"]["brittle_limit"] == true && ceramic["onset"]["stable"] == true, "{ceramic}");
    assert!(said.contains("brittle limit") && said.contains("grows steadily") && !said.contains(" jumps:"), "{said}");

    // A zone of 0.08 in a ligament of 10, and a cantilever's, which is a quarter of what it would be in a large body.
    let polymer = "ROOT/data/senb.toml --set geometry.width=20 --set geometry.initial_crack=10 --set material.young=3400 \
                   --set material.beta=70 --set material.gamma=0.29 --set load.stroke=0.3*t --set time.steps=150";
    let bonded = "ROOT/data/dcb.toml --set model.growth=work --set geometry.length=125 --set geometry.half_height=2 \
                  --set material.young=140000 --set material.beta=60 --set material.gamma=0.25 --set time.steps=200";
    for case in [polymer, bonded] {
        let summary = run(&desk, case);
        assert_clean(&summary);
        assert!(summary["resolution"]["brittle_limit"] == false && summary["onset"].is_object(), "{summary}");
    }
}

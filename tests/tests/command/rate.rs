//! Fatigue by a measured law: its forms and units, its outputs, and what is refused.

use crate::*;

/// Virkler's panel over its first half millimetre, which takes some ten thousand cycles.
const PANEL: &str = "ROOT/data/virkler.toml --set time.until_crack=9.5 --set time.end=40000 --set time.steps=80000";

/// The same with no law yet, as `bare.toml`.
fn bare(desk: &Desk) -> String {
    let text = fs::read_to_string(root().join("data/virkler.toml")).unwrap();
    desk.write("bare.toml", text.lines().filter(|line| !line.starts_with("rate")).collect::<Vec<_>>().join("\n"));
    PANEL.replace("ROOT/data/virkler.toml", "bare.toml")
}

fn count(desk: &Desk, arguments: &str) -> f64 {
    desk.summary(&format!("run {arguments} --write tables"))["cycles"]["count"].as_f64().unwrap()
}

#[test]
fn advances_and_opening_forces_match_an_independent_solver() {
    let desk = Desk::new();
    for name in ["rate_overload", "rate_irregular"] {
        desk.run(&format!("run ROOT/tests/data/reference/{name}.toml --out out --write tables"));
        let expected = fs::read_to_string(root().join(format!("tests/data/reference/{name}.csv"))).unwrap();
        let expected = columns(&expected);
        let jumps = desk.read("out/jumps.csv");
        let cycles = desk.read("out/cycles.csv");
        assert_eq!(columns(&jumps)["t"], expected["t"], "{name}");
        for (ours, theirs) in [(&columns(&jumps)["to"], "s"), (&columns(&cycles)["force_open"], "force_open")] {
            assert!(ours.len() >= expected[theirs].len(), "{name}");
            assert!(ours.iter().zip(&expected[theirs]).all(|(a, b)| (a / b - 1.0).abs() < 1e-6), "{name}: {theirs}");
        }
    }
}

#[test]
fn virklers_panels_last_about_as_long_as_was_measured() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("init - --specimen fatigue").out,
        fs::read_to_string(root().join("data/virkler.toml")).unwrap()
    );
    let summary = desk.summary("run ROOT/data/virkler.toml --set time.end=3e5 --set time.steps=6e5 --write tables");
    assert!(summary["resolution"]["resolved"] == true && summary["warnings"].as_array().unwrap().is_empty());
    // A separate prototype of the rule gave 210,430 cycles, and the panels 257,164.
    let life = summary["cycles"]["count"].as_f64().unwrap();
    assert!((life / 210_430.0 - 1.0).abs() < 0.02, "{life}");
}

#[test]
fn a_law_is_the_same_in_any_units_and_as_a_table() {
    let desk = Desk::new();
    let bare = bare(&desk) + " --set material.rate_ratio=0";
    let expected = count(&desk, PANEL);
    let rows = |k_unit: f64, unit: f64| {
        [2.0_f64, 11.0, 40.0].map(|dk| format!("{},{}\n", dk / k_unit, 2.75e-11 * dk.powf(3.24) / unit)).concat()
    };
    desk.write("plain.csv", rows(1.0, 1.0));
    desk.write("named.csv", format!("dK (ksi√in),da/dN (in/cycle)\n{}", rows(1.098_843_49, 0.0254)));
    for law in [
        format!("material.rate={:e}*dk^3.24", 2.75e-8 * 1000_f64.powf(-1.62)),
        "material.rate=2.75e-8*dk^3.24 --set material.rate_units=[\"MPa␣m^0.5\",\"mm/cycle\"]".to_owned(),
        "material.rate=law --set tables.law=plain.csv --set material.rate_units=[\"MPa√m\",\"m\"]".to_owned(),
        "material.rate=law --set tables.law=named.csv".to_owned(),
    ] {
        let summary = desk.summary(&format!("run {bare} --set {law} --write tables"));
        assert!((summary["cycles"]["count"].as_f64().unwrap() - expected).abs() <= 1.0, "{law}");
        assert_eq!(summary["warnings"], serde_json::json!([]), "{law}");
    }
}

#[test]
fn a_table_inside_a_formula_keeps_the_laws_units_too() {
    let desk = Desk::new();
    let row = |step: i32| {
        let dk = 2.0 + 0.1 * f64::from(step);
        format!("{dk},{}\n", 2.75e-8 * dk.powf(3.24))
    };
    desk.write("law.csv", "dK (MPa√m),da/dN (mm/cycle)\n".to_owned() + &(0..300).map(row).collect::<String>());
    let doubled = format!("{PANEL} --set material.rate=2*law(dk) --set tables.law=law.csv");
    desk.assert_refused(&format!("run {doubled}"), &["da/dN", "give that key the table's units"]);
    let life = count(&desk, &format!("{doubled} --set material.rate_units=['MPa√m','mm']"));
    assert!((2.0 * life / count(&desk, PANEL) - 1.0).abs() < 0.002, "{life}");
}

#[test]
fn a_table_has_a_threshold_before_it_and_a_failure_after_it() {
    let desk = Desk::new();
    desk.write("late.csv", "20,1e-7\n40,1e-5\n");
    desk.write("early.csv", "2,1e-9\n5,1e-8\n");
    let run = |file: &str| desk.run(&format!("run {PANEL} --set material.rate=law --set tables.law={file} --out out"));
    let said = run("late.csv").out;
    assert!(said.contains("below the threshold") && desk.json("out/summary.json")["complete"] == true, "{said}");
    assert!(desk.json("out/summary.json")["cycles"]["arrested_at"].as_f64() < Some(20.0));
    let Outcome { out, err, .. } = run("early.csv");
    assert!(out.contains("last row of the law's table") && err.contains("probably in other units"), "{out}{err}");
}

#[test]
fn a_table_that_ends_just_above_the_nominal_range_is_told_what_row_it_lacks() {
    let desk = Desk::new();
    let row = |dk: f64| format!("{dk},{}\n", 2.75e-11 * dk.powf(3.24));
    desk.write("law.csv", row(2.0) + &row(9.5));
    let tabulated = format!("{PANEL} --set material.rate=law --set tables.law=law.csv");
    let said = desk.run(&format!("run {tabulated} --write tables")).err;
    let (_, added) = said.split_once("add one with ").unwrap_or_else(|| panic!("{said}"));
    desk.write("law.csv", row(2.0) + &row(9.5) + &added.lines().next().unwrap().replace(" and ", ","));
    assert!((count(&desk, &tabulated) / count(&desk, PANEL) - 1.0).abs() < 1e-3);
}

#[test]
fn a_crack_below_the_threshold_waits_for_larger_cycles_to_come() {
    let law = "--set material.rate=if(dk>4,1e-7,0)";
    let load = "--set load.force=23000*sin(pi*t)^2*if(t<5000,0.1,1)";
    let summary = Desk::new().summary(&format!("run {PANEL} {law} {load} --write tables"));
    assert!(summary["cycles"]["arrested_at"].is_null() && summary["final"]["s"].as_f64() >= Some(9.5));
}

#[test]
fn what_is_written_changes_no_result() {
    let desk = Desk::new();
    let load = "--set load.force=5000+20000*sin(pi*t)^2*(1+0.3*sin(1.3*floor(t))) --set material.rate=2e-9*dk^3";
    desk.run(&format!("run {PANEL} {load} --set output.every=1 --out all"));
    desk.run(&format!("run {PANEL} {load} --write tables --out few"));
    for name in ["jumps.csv", "cycles.csv"] {
        assert_eq!(desk.read(&format!("all/{name}")), desk.read(&format!("few/{name}")), "{name}");
    }
    let history = desk.read("all/history.csv");
    let history = columns(&history);
    assert!(history["t"].len() > 200 && history.values().flatten().all(|value| value.is_finite()));
    assert!(desk.read("all/figures/fatigue.svg").contains("opening"));
}

#[test]
fn a_coarse_mesh_shortens_the_life_and_the_advice_mends_it() {
    let desk = Desk::new();
    let coarse = desk.summary(&format!("run {PANEL} --set mesh.size=0.1 --write tables"));
    assert!(coarse["warnings"][0].as_str().unwrap().contains("the life comes out too short"));
    let mended =
        desk.summary(&format!("run {PANEL} --set {} --write tables", coarse["suggestions"][0].as_str().unwrap()));
    assert_eq!(mended["resolution"]["resolved"], true);
    assert!(coarse["cycles"]["count"].as_u64() < mended["cycles"]["count"].as_u64());
}

#[test]
fn a_law_in_other_units_is_warned_of() {
    let desk = Desk::new();
    let bare = bare(&desk);
    for (law, phrase) in [
        ("1e-3*dk^3", "the first cycle would break the specimen"),
        ("1e-18*dk^3", "a billion cycles would do next to nothing"),
        ("2.75e-11*dk^3.24", "more than the crack's tip opens"),
    ] {
        let err = desk.run(&format!("check {bare} --set material.rate={law}")).err;
        assert!(err.contains(phrase) && err.contains("material.rate_units"), "{law}: {err}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cure() {
    let desk = Desk::new();
    desk.assert_refused(&format!("run {}", bare(&desk)), &["material.rate", "in dk and k_max"]);
    desk.write("stroke.toml", desk.read("bare.toml").replace("force = ", "stroke = "));
    desk.assert_refused("run stroke.toml --set material.rate=1e-4", &["load.stroke", "load.force"]);
    desk.write("zero.csv", "3,0\n10,1e-7\n");
    desk.write("inches.csv", "dK (ksi√in),da/dN (in)\n3,1e-9\n10,1e-7\n");
    for (settings, phrases) in [
        ("material.rate=-1", ["material.rate", "not negative"]),
        ("material.rate=inf", ["material.rate", "finite"]),
        ("material.rate=1e-9*(dk-20)^3", ["at dk = ", "max(0, dk - 3)"]),
        ("material.rate=1e-9*(dk-20)^2.5", ["material.rate", "finite"]),
        ("material.rate=1e-9*dK^3", ["dK", "`dk`"]),
        ("material.rate=1e-9*t", ["cannot be used here", "dk and k_max"]),
        ("material.rate=if(dk>th,1e-7,0) --set constants.th=3␣MPa√m", ["`th`", "bare numbers"]),
        ("material.rate=law --set tables.law=zero.csv", ["line 1", "start it at the threshold"]),
        ("material.rate=law --set tables.law=inches.csv", ["column 1", "material.rate_units"]),
        ("material.rate_units=[\"m\",\"MPa√m\"]", ["material.rate_units", "a stress intensity"]),
        ("material.rate_ratio=10", ["load ratio", "below 1"]),
        ("material.beta_compression=100", ["from 1 to 3", "flow stress"]),
        ("material.young=72000+x --set material.gamma=90", ["stress intensity", "uniform"]),
        ("time.continuous=true", ["continuous time", "time steps"]),
    ] {
        desk.assert_refused(&format!("run {PANEL} --set {settings}"), &phrases);
    }
}

#[test]
fn a_sweep_shows_the_cycles_up_to_a_crack_as_its_lives() {
    let desk = Desk::new();
    let said = desk.run(&format!("sweep {PANEL} --vary time.until_crack=9.3,9.5 --write tables --out out")).out;
    let life = count(&desk, PANEL);
    assert!(said.contains(&format!(" {life} ")) && said.contains("Lengths are in mm, and forces in N."), "{said}");
    assert!(desk.read("out/sweep.svg").contains("life in cycles"));
}

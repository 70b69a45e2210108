//! Values with units, and the laboratory's names of the keys.

use super::{Desk, assert_close, columns};

/// A compact specimen in millimetres and newtons, with no unit named.
pub(super) const PLAIN: &str = r#"
model = { kind = "plane-strain", growth = "work" }
geometry = { specimen = "CT", width = 50.8, initial_crack = 25.4, thickness = 12.7 }
material = { young = 70000, poisson = 0.3, beta = 300, gamma = "30^2*1000*(1 - 0.3^2)/70000" }
load = { stroke = "0.8*t", compliance = 1e-5 }
mesh = { size = 0.5 }
time = { end = 1, steps = 20 }
"#;

/// The same specimen, with every value in some other unit.
const MIXED: &str = r#"
model = { kind = "plane-strain", growth = "work" }
geometry = { specimen = "CT", width = "W", initial_crack = "W/2", thickness = "1/2 in" }
material = { young = "7e10 Pa", poisson = 0.3, yield_strength = "30 daN/mm2", k_c = "30 MPa m^0.5" }
load = { stroke = "m*t µm", compliance = "0.01 mm/kN" }
constants = { W = "2 in", m = 800 }
mesh = { size = "0.05cm" }
time = { end = 1, steps = 20 }
"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("plain.toml", PLAIN);
    desk.write("mixed.toml", MIXED);
    desk
}

#[test]
fn units_change_no_result_and_the_folder_runs_again() {
    let desk = desk();
    desk.run("run plain.toml --write tables --out plain");
    let said = desk.run("run mixed.toml --write tables --out mixed").out;
    assert_close(&desk.read("mixed/history.csv"), &desk.read("plain/history.csv"), 1e-9, "mixed units");
    assert!(said.contains("yield_strength = 300 MPa") && said.contains("k_c = 30 MPa√m"), "{said}");
    assert!(desk.read("mixed/case.toml").contains("[units]") && !desk.read("plain/case.toml").contains("units"));
    assert_eq!(desk.json("mixed/summary.json")["units"]["k"], "MPa√mm");
    assert!(desk.json("plain/summary.json")["units"].is_null());
    desk.run("run mixed/case.toml --write tables --out again");
    assert_eq!(desk.read("again/history.csv"), desk.read("mixed/history.csv"));

    desk.run("run mixed.toml --set units.length=in --set units.force=kip --write tables --out customary");
    let [metric, customary] = ["plain", "customary"].map(|folder| desk.read(&format!("{folder}/history.csv")));
    for (name, factor) in [("s", 25.4), ("force", 4448.2216), ("k", 1.098_843 * 1000_f64.sqrt())] {
        let [ours, theirs] = [&metric, &customary].map(|table| columns(table)[name][20]);
        assert!((theirs * factor / ours - 1.0).abs() < 1e-3, "{name}: {theirs} and {ours}");
    }
}

#[test]
fn a_setting_replaces_a_key_under_any_name() {
    let desk = desk();
    let understood = |arguments: &str| desk.run(&format!("check {arguments}")).out;
    assert!(
        understood("mixed.toml --set material.beta=400 --set material.gamma=9")
            .contains("beta = 400 MPa, gamma = 9 N/mm")
    );
    assert!(understood("plain.toml --set material.tensile_strength=50␣ksi").contains("tensile_strength = 344.738 MPa"));
    // In antiplane shear G = K²/2μ.
    let said = understood("--set material.shear_modulus=0.1GPa --set material.k_c=10");
    assert!(said.contains("shear_modulus = 100 MPa") && said.contains("fracture_energy = 0.5 N/mm"), "{said}");
}

#[test]
fn a_wrong_unit_or_name_is_refused_with_what_would_do() {
    let desk = desk();
    for (setting, phrases) in [
        ("material.young=70␣mm", &["material.young", "expected a stress", "`mm` is a length"][..]),
        ("material.young=W", &["expected a stress", "`W` is a length"]),
        ("material.gamma=29␣MPa√m", &["an energy per area", "material.k_c"]),
        ("material.k_c=12␣kJ/m2", &["a stress intensity", "material.fracture_energy"]),
        ("material.k_c=-29", &["material.k_c", "positive"]),
        ("material.young=70000+x", &["material.k_c", "the same everywhere"]),
        ("material.young=70␣GPz", &["did you mean `GPa`"]),
        ("material.poisson=0.3␣mm", &["with no unit"]),
        ("time.end=10␣s", &["time has no unit"]),
        ("load.stroke=2␣t", &["write a product with *"]),
        ("load.stroke=2␣mm*t", &["`t` is no unit"]),
        ("geometry.initial_crack=W/2␣in", &["`W`", "twice"]),
        ("units.length=MPa", &["units.length", "the unit of a length"]),
        ("units.length=in", &["units.force", "lbf"]),
        ("material.toughness=29", &["material.fracture_energy", "material.k_c"]),
        ("geometry.B=5", &["geometry.thickness"]),
        ("geometry.W=5", &["geometry.width"]),
        ("geometry.a=5", &["geometry.initial_crack"]),
        ("load.P=5", &["load.force"]),
        ("load.W=5", &["load.w"]),
    ] {
        desk.assert_refused(&format!("check mixed.toml --set {setting}"), phrases);
    }
    desk.write("twice.toml", MIXED.replace("poisson", "fracture_energy = 12, poisson"));
    desk.assert_refused("check twice.toml", &["material.k_c", "material.fracture_energy", "only one"]);
}

#[test]
fn bare_numbers_beside_inches_are_warned_of_until_the_units_are_named() {
    let desk = desk();
    let warnings = |arguments: &str| desk.run(&format!("check {arguments}")).err;
    assert!(warnings("plain.toml --set geometry.width=2␣in").contains("has no unit, so it is read in mm and N"));
    assert_eq!(warnings("plain.toml --set geometry.width=2␣in --set units.length=mm"), "");
    assert_eq!(warnings("plain.toml --set material.young=70␣GPa"), "");
}

#[test]
fn a_sweep_takes_units_in_lists_and_ranges() {
    let desk = desk();
    let peaks = |list: &str| {
        let summary =
            desk.summary(&format!("sweep plain.toml --set time.steps=4 --vary material.beta={list} --write tables"));
        let runs = summary["runs"].as_array().unwrap().iter();
        (runs.map(|run| run["peak_force"].as_f64().unwrap()).collect::<Vec<_>>(), summary["warnings"][0].is_string())
    };
    let (plain, _) = peaks("200,400");
    assert_ne!(plain[0], plain[1]);
    for list in ["0.2␣GPa,400␣MPa", "0.2:0.4:2␣GPa", "0.2GPa:0.4GPa:2:log"] {
        assert_eq!(peaks(list), (plain.clone(), false), "{list}");
    }
    assert_eq!(peaks("200,0.4␣GPa"), (plain, true));
}

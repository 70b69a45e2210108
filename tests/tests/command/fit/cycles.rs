//! Fits of a law of fatigue to a record of crack lengths against cycles.

use super::*;

/// A compact specimen on a coarse mesh, which lasts about 20,000 cycles.
const SPECIMEN: &str = r#"
    model = { kind = "plane-stress", growth = "rate" }
    geometry = { specimen = "CT", width = "50 mm", initial_crack = "20 mm", thickness = "5 mm" }
    load = { force = "2500*(0.1 + 0.9*sin(pi*t)^2)" }
    constants = { C = 7e-11, n = 3 }
    mesh = { size = 0.25 }
    time = { end = 100000, steps = 200000, until_crack = "30 mm" }
    output = { every = 20000 }
    [material]
    young = "72 GPa"
    poisson = 0.33
    beta = "425 MPa"
    k_c = "50 MPa√m"
    rate = "C*dk^n"
    rate_units = ["MPa√m", "m"]
    rate_ratio = 0.1
"#;

/// A desk with `ct.toml` and its record, which has no noise.
fn with_specimen() -> (Desk, Curve) {
    let desk = Desk::new();
    desk.write("true.toml", SPECIMEN);
    desk.run("run true.toml --write tables --out true");
    let table = desk.read("true/cycles.csv");
    let table = columns(&table);
    let advances = table["cycle"].iter().zip(&table["s"]).map(|(cycle, tip)| [*cycle, *tip]);
    let curve: Curve = [[0.0, 20.0]].into_iter().chain(advances).collect();
    desk.write("ct.toml", format!("{SPECIMEN}[measured]\nfile = 'record.csv'\nagainst = 'cycles'\n"));
    desk.record("record.csv", curve.iter().copied());
    (desk, curve)
}

#[test]
fn both_constants_of_a_power_law_come_back() {
    let (desk, _) = with_specimen();
    for (factor, exponent) in [(1e-12, 4.0), (1e-9, 2.2)] {
        let guess = format!("--set constants.C={factor} --set constants.n={exponent}");
        let fit = desk.fit(&format!("ct.toml --free constants.C,constants.n {guess}"));
        assert_recovers(&fit, &[("constants.C", 7e-11), ("constants.n", 3.0)], 0.02);
        assert!(fit["correlations"]["matrix"][0][1].as_f64() < Some(-0.99), "{}", fit["correlations"]);
    }
}

#[test]
fn a_counter_that_ran_on_from_precracking_is_noticed_and_can_be_fitted() {
    let (desk, curve) = with_specimen();
    desk.record("record.csv", curve.iter().map(|[cycles, tip]| [cycles + 30_000.0, *tip]));
    let fit = desk.fit("ct.toml --free constants.C");
    assert!(warns(&fit, "--set measured.shift=30000") && warns(&fit, "of the crack's growth"), "{}", fit["warnings"]);
    let fit = desk.fit("ct.toml --free constants.C --set constants.C=3e-11 --set measured.shift=30000");
    assert_recovers(&fit, &[("constants.C", 7e-11)], 0.002);
    assert!(!warns(&fit, "measured"));

    let said = desk.run("fit ct.toml --free constants.C,measured.shift --write tables --out out").out;
    assert_recovers(&desk.json("out/summary.json"), &[("constants.C", 7e-11), ("measured.shift", 30_000.0)], 0.002);
    assert!(said.lines().any(|line| line.trim().starts_with("measured.shift") && !line.contains("mm")), "{said}");
}

#[test]
fn a_record_that_starts_or_ends_at_another_crack_is_noticed() {
    let (desk, curve) = with_specimen();
    let warnings = |settings: &str| desk.run(&format!("run ct.toml {settings} --write tables --out run")).err;
    assert!(!warnings("").contains("measured"));
    assert!(warnings("--set time.until_crack=24").contains("--set time.until_crack=30"));
    desk.assert_refused("fit ct.toml --free constants.C --set time.until_crack=24", &["--set time.until_crack=30"]);
    desk.assert_refused(
        "fit ct.toml --free constants.C --set constants.C=1e-9 --set time.end=9000 --set time.steps=18000",
        &["let the load go further"],
    );

    // A first reading in mid-life is no fault.
    let later = &curve[4..];
    desk.record("record.csv", later.iter().copied());
    assert!(!warnings("").contains("measured"));
    desk.record("record.csv", later.iter().map(|[cycles, tip]| [cycles - later[0][0], *tip]));
    assert!(warnings("").contains("--set geometry.initial_crack=21"));
    assert!(!warnings("--set geometry.initial_crack=21").contains("measured"));
}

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

//! Softening and orthotropy, from a case file.

use crate::*;

const BEAM: &str = "run ROOT/data/concrete.toml --write tables";
const SNAP: &str = "run ROOT/tests/data/reference/soft_snap.toml --write tables";

fn near(value: &Value, expected: f64, share: f64) {
    assert!((value.as_f64().unwrap() / expected - 1.0).abs() <= share, "{value} is not within {share} of {expected}");
}

#[test]
fn the_peak_and_the_jump_between_steps_are_those_of_an_independent_solver() {
    let desk = Desk::new();
    let summary = desk.summary(&format!("{SNAP} --out out"));
    near(&summary["peak_force"], 425.29758, 1e-6);
    near(&summary["jumps"]["first_time"], 0.512893, 1e-5);
    assert!(columns(&desk.read("out/equilibrium.csv"))["followed"].contains(&0.0));
    near(
        &desk.summary("run ROOT/tests/data/reference/soft_force.toml --write tables")["failed_at"],
        981.51366 / 1200.0,
        1e-6,
    );
}

#[test]
fn the_steps_do_not_change_the_path_under_a_rising_load() {
    let desk = Desk::new();
    for steps in [1, 500] {
        desk.run(&format!("{BEAM} --set time.steps={steps} --out {steps}"));
    }
    assert_close(&desk.read("1/equilibrium.csv"), &desk.read("500/equilibrium.csv"), 1e-9, "corners");
}

#[test]
fn a_beam_with_no_notch_starts_to_crack_at_the_strength_by_beam_theory() {
    let desk = Desk::new();
    let slender =
        "--set geometry.initial_crack=0 --set geometry.span=2000 --set geometry.length=2100 --set load.stroke=3*t";
    let summary = desk.summary(&format!("{BEAM} {slender} --out out"));
    let first_corner = columns(&desk.read("out/equilibrium.csv"))["force"][1];
    // The stress is 3PS/2BW².
    near(&first_corner.into(), 3.2 * 2.0 * 100.0 * 100.0 * 100.0 / (3.0 * 2000.0), 0.02);
    assert!(summary["peak_force"].as_f64().unwrap() > 1.3 * first_corner);
    assert_eq!(summary["warnings"], serde_json::json!([]));
}

#[test]
fn points_from_a_list_or_a_table_give_the_named_law() {
    let desk = Desk::new();
    desk.run("init beam.toml --specimen concrete");
    let named = desk.summary("run beam.toml --write tables --set material.softening=linear");
    let case = desk.read("beam.toml").replace("tensile_strength", "# ").replace("fracture_energy", "# ");
    desk.write("points.toml", case);
    desk.write("law.csv", "opening (µm),traction (kPa)\n0,3200\n62.5,0\n");
    for law in ["material.softening=[[0,3.2],[\"62.5␣µm\",0]]", "material.softening=law --set tables.law=law.csv"] {
        let summary = desk.summary(&format!("run points.toml --write tables --set {law}"));
        near(&summary["peak_force"], named["peak_force"].as_f64().unwrap(), 1e-9);
    }
}

#[test]
fn a_record_gives_a_case_its_load() {
    let desk = Desk::new();
    desk.run("init beam.toml --specimen concrete");
    desk.run("run beam.toml --write tables --set time.steps=2000 --out test");
    let case = desk.read("beam.toml");
    let record = "[measured]\nfile = 'test/laboratory.csv'\ncolumns = ['cmod', 'force']\nagainst = 'cmod'\n";
    desk.write("again.toml", format!("{}{record}", &case[..case.find("[load]").unwrap()]));
    let summary = desk.summary("run again.toml --write tables");
    assert!(summary["misfit"].as_f64().unwrap() < 1e-9 && summary["sizes"]["steps"] == 200, "{summary}");
}

#[test]
fn the_jumps_of_a_coarse_mesh_are_told_from_real_ones_and_the_advice_removes_them() {
    let desk = Desk::new();
    let coarse =
        "run ROOT/data/laminate.toml --write tables --set material.tensile_strength=80 --set load.stroke=5.5*t";
    let summary = desk.summary(&format!("{coarse} --set mesh.size=0.3"));
    assert!(desk.read("results/laminate/jumps.csv").lines().count() > 5);
    assert!(summary["jumps"]["count"] == 0 && summary["resolution"]["resolved"] == false, "{summary}");
    let advice = summary["suggestions"][0].as_str().unwrap();
    let outcome = desk.run(&format!("{coarse} --set {advice}"));
    assert!(outcome.err.is_empty() && !outcome.out.contains("snaps"), "{}{}", outcome.out, outcome.err);
    assert!(desk.run(SNAP).out.contains("snaps"));
}

#[test]
fn the_peak_converges_at_second_order() {
    let summary = Desk::new().summary("converge ROOT/data/concrete.toml --write tables --levels 3 --set mesh.size=1");
    assert!((summary["observed_orders"]["peak_force"].as_f64().unwrap() - 2.0).abs() < 0.4, "{summary}");
    // On 1,600 cells the peak is 3988.97.
    near(&summary["extrapolated"]["peak_force"], 3988.9, 2e-4);
}

#[test]
fn what_cannot_be_is_refused_with_its_cure() {
    let desk = Desk::new();
    for (case, setting, cause) in [
        ("adhesive", "material.softening=[[0.1,1],[1,0]]", "opening 0"),
        ("adhesive", "material.softening=[[0,1],[1,0.5],[0.5,0]]", "openings that rise"),
        ("adhesive", "material.softening=[[0,1],[1,0.5]]", "zero traction"),
        ("adhesive", "material.softening=[[0,1],[1,0.1],[2,0.9],[3,0]]", "create energy"),
        ("adhesive", "material.gamma=1", "leave it out"),
        ("adhesive", "material.kink=[0.5,0.5]", "bilinear"),
        ("concrete", "material.softening=hordyk", "did you mean `hordijk`"),
        ("concrete", "material.kink=[1.9,0.5]", "outside its range"),
        ("concrete", "material.beta=inf", "finite strength"),
        ("concrete", "material.beta_compression=30", "nothing is crushed"),
        ("concrete", "model.growth=work", "model.growth = \"softening\""),
        ("concrete", "geometry.span=500", "does not fit"),
        ("concrete", "geometry.span=4", "half the depth"),
        ("laminate", "material.poisson_yz=0.999", "not positive definite"),
        ("laminate", "geometry.span=100", "rollers"),
        ("senb", "geometry.initial_crack=0", "without a notch"),
        ("senb", "material.shear_modulus=3000", "young_y"),
    ] {
        desk.assert_refused(&format!("run ROOT/data/{case}.toml --write tables --set {setting}"), &[cause]);
    }
    let by_cmod = "run ROOT/tests/data/reference/soft_cmod.toml --write tables";
    desk.assert_refused(&format!("{by_cmod} --set load.cmod=-t"), &["negative"]);
    desk.assert_refused(&format!("{by_cmod} --set supports.y=x<1"), &["mouth"]);
}

#[test]
fn a_bar_that_is_bent_the_wrong_way_is_warned_of() {
    let desk = Desk::new();
    let summary = desk.summary("run ROOT/data/concrete.toml --set load.stroke=-0.3*t --write tables");
    let cure = summary["suggestions"][0].as_str().unwrap_or_else(|| panic!("{}", summary["warnings"]));
    let peak = |setting: &str| {
        let summary =
            desk.summary(&format!("run ROOT/data/concrete.toml --set {} --write tables", setting.replace(' ', "␣")));
        assert_eq!(summary["warnings"], Value::Array(Vec::new()));
        summary["peak_force"].as_f64().unwrap()
    };
    assert_eq!(peak(cure), peak("load.stroke=0.3*t"));
}

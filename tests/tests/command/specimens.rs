//! The standard specimens, in mode I.

use std::f64::consts::FRAC_PI_2;

use crate::*;

fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// `K B √W / P` and, where there is a fit, the mouth's `E B v / P`, for a crack of `x` times the path. The fits are
/// those of Srawley, of Saxena and Hudak, of Tada, Paris and Irwin, and of Kanninen for arms 1/20 of the length high.
fn handbook(specimen: &str, x: f64) -> (f64, Option<f64>) {
    let (angle, left) = (FRAC_PI_2 * x, 1.0 - x);
    match specimen {
        "ct" => (
            (2.0 + x) * polynomial(x, &[0.886, 4.64, -13.32, 14.72, -5.6]) / left.powf(1.5),
            Some(
                (1.0 + 0.25 / x)
                    * ((1.0 + x) / left).powi(2)
                    * polynomial(x, &[1.6137, 12.678, -14.231, -16.61, 35.05, -14.494]),
            ),
        ),
        "senb" => (
            6.0 * x.sqrt() * (1.99 - x * left * polynomial(x, &[2.15, -3.93, 2.7])) / (1.0 + 2.0 * x) / left.powf(1.5),
            Some(24.0 * x * (polynomial(x, &[0.76, -2.28, 3.87, -2.04]) + 0.66 / (left * left))),
        ),
        "sent" => {
            ((2.0 * angle.tan()).sqrt() * (0.752 + 2.02 * x + 0.37 * (1.0 - angle.sin()).powi(3)) / angle.cos(), None)
        }
        "mt" => ((angle / angle.cos()).sqrt() * polynomial(x * x, &[1.0, -0.025, 0.06]), None),
        _ => (12_f64.sqrt() * (x + 0.673 * 0.05) / 0.05_f64.powf(1.5), None),
    }
}

#[test]
fn k_and_the_mouths_opening_are_the_handbooks() {
    let desk = Desk::new();
    for (name, width, more) in [
        ("ct", 50.0, ""),
        ("senb", 50.0, ""),
        ("sent", 50.0, ""),
        ("mt", 100.0_f64, ""),
        ("dcb", 50.0, "--set geometry.length=50 --set geometry.half_height=2.5 --set mesh.size=0.125"),
    ] {
        for x in [0.35, 0.65] {
            let elastic = "--set model.growth=energy --set material.beta=inf --set material.gamma=1e9 --set time.steps=1 --write tables";
            let crack = format!("--set geometry.initial_crack={}", 50.0 * x);
            let last = &desk.summary(&format!("run ROOT/data/{name}.toml {elastic} {crack} {more}"))["final"];
            let per_force = |column: &str| 5.0 * last[column].as_f64().unwrap() / last["force"].as_f64().unwrap();
            let (k, mouth) = handbook(name, x);
            assert!((per_force("k") * width.sqrt() / k - 1.0).abs() < 0.02, "{name} {x}: {last}");
            assert!(mouth.is_none_or(|mouth| (per_force("mouth") * 70e3 / mouth - 1.0).abs() < 0.03), "{name} {x}");
        }
    }
}

#[test]
fn each_example_is_what_init_writes_and_cracks_without_a_warning() {
    let desk = Desk::new();
    for name in ["ct", "senb", "sent", "mt", "dcb"] {
        desk.run(&format!("init --specimen {name} {name}.toml"));
        assert_eq!(
            desk.read(&format!("{name}.toml")),
            fs::read_to_string(root().join(format!("data/{name}.toml"))).unwrap()
        );
        let summary = desk.summary(&format!("run {name}.toml --write tables"));
        assert!(summary["warnings"] == serde_json::json!([]) && summary["jumps"]["count"] != 0, "{summary}");
    }
}

const COARSE: &str = "ROOT/data/ct.toml --set mesh.size=1 --set time.steps=40";

#[test]
fn the_folder_carries_the_mesh_which_gives_the_same_results_on_any_threads() {
    let desk = Desk::new();
    desk.run(&format!("run {COARSE} --out own --threads 1"));
    desk.run(&format!("run {COARSE} --out again --threads 3"));
    assert_eq!(files(&desk.path("own")), files(&desk.path("again")));
    let by_file = desk.read("own/case.toml").replace("specimen = \"CT\"\nwidth = 50\n", "");
    desk.write("file.toml", by_file.replace("size = 1\n", "file = \"own/mesh.msh\"\n"));
    desk.run("run file.toml --out file");
    assert!(desk.read("own/mesh.msh").contains("2 1 \"body\""), "Gmsh saves only cells in a physical surface");
    assert_close(&desk.read("file/history.csv"), &desk.read("own/history.csv"), 1e-9, "on the stored mesh");
}

#[test]
fn specimens_refine_converge_and_sweep() {
    let desk = Desk::new();
    let cells = |more: &str| desk.summary(&format!("check {COARSE} {more}"))["sizes"]["cells"].as_u64().unwrap();
    assert_eq!(cells("--set mesh.refinements=1"), 4 * cells(""));

    let levels = &desk.summary(&format!("converge {COARSE} --levels 3 --write tables"))["levels"];
    assert_eq!(levels[2]["path_cells"], 4 * levels[0]["path_cells"].as_u64().unwrap());
    assert!(levels[1]["first_time_error"].as_f64() < Some(0.02), "{levels}");

    let runs = &desk.summary(&format!("sweep {COARSE} --vary geometry.initial_crack=20,30 --write tables"))["runs"];
    assert!(runs[0]["peak_force"].as_f64() > runs[1]["peak_force"].as_f64().map(|force| 1.5 * force), "{runs}");
}

#[test]
fn what_cannot_be_meant_is_refused_with_the_cure() {
    let desk = Desk::new();
    let refused = |case: &str, settings: &str, phrases: &[&str]| {
        desk.assert_refused(&format!("run {case} --set {}", settings.replace(' ', " --set ")), phrases);
    };
    for (settings, phrases) in [
        ("material.poisson=0.6", &["poisson", "0.5"][..]),
        ("material.poisson=-1", &["poisson"]),
        ("material.poisson=0.5 model.kind=plane-strain", &["poisson", "plane strain"]),
        ("material.alpha=100", &["material.alpha", "young"]),
        ("geometry.initial_crack=50", &["outside the specimen"]),
        ("load.force=100*t", &["load.force", "one kind of load"]),
        ("load.w=t", &["load.w"]),
        ("solver.method=front", &["mode I", "`general`"]),
        ("solver.method=literal", &["mode I", "`general`"]),
        ("solver.method=exact", &["exact"]),
        ("model.growth=work material.beta=inf", &["beta is inf", "finite beta"]),
        ("model.growth=work time.continuous=true", &["continuous time", "time steps"]),
    ] {
        refused(COARSE, settings, phrases);
    }
    refused("ROOT/data/ct-fatigue.toml", "model.growth=energy", &["cannot take a force", "--set model.growth=work"]);
    refused("ROOT/tests/data/reference/plane_cantilever.toml", "load.direction=x", &["along x", "support"]);
}

#[test]
fn jumps_on_a_very_coarse_specimen_may_be_the_meshs() {
    let said = Desk::new().run("run ROOT/data/ct.toml --set mesh.size=2 --write tables");
    assert!(said.out.contains("force before (N)") && said.err.contains("the jumps may be the mesh's"), "{}", said.err);
}

#[test]
fn mixed_units_and_locking_are_warned_of() {
    let desk = Desk::new();
    let warnings = |settings: &str| desk.run(&format!("check {COARSE} {settings}")).err;
    assert!(warnings("--set material.young=70").contains("units"));
    assert!(warnings("--set material.poisson=0.499 --set model.kind=plane-strain").contains("lock"));
    assert_eq!(warnings("--set material.poisson=0.5"), "");
}

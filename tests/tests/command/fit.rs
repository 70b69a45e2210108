//! Fits to synthetic records, whose true values are known.

mod cycles;
mod input;
#[cfg(unix)]
mod stopped;

use crate::*;

const THREE: &str = "--free material.young,material.beta,material.gamma";
const TRUTH: [(&str, f64); 3] = [("material.young", 34_000.0), ("material.beta", 3.6), ("material.gamma", 0.11)];
/// A beam on a coarse mesh, with a first guess.
const BEAM: &str = r#"
    model = { kind = "plane-stress", growth = "softening" }
    geometry = { specimen = "SENB", width = 100, initial_crack = 30, thickness = 100 }
    material = { young = 25000, poisson = 0.2, beta = 2.5, gamma = 0.16, softening = "bilinear" }
    mesh = { size = 2.5 }
"#;
const RECORD: &str = "measured = { file = 'record.csv', against = 'cmod' }\n";
const OPENED: &str = "--set load.cmod=0.6*t --set time.end=1 --set time.steps=400";

type Curve = Vec<[f64; 2]>;

impl Desk {
    /// A desk with `beam.toml` and its record, which has no noise.
    fn with_beam() -> (Self, Curve) {
        let desk = Self::new();
        let curve = desk.true_curve(BEAM, OPENED, "cmod");
        desk.write("beam.toml", format!("{BEAM}{RECORD}"));
        desk.record("record.csv", curve.iter().copied());
        (desk, curve)
    }

    /// The force against a column of `laboratory.csv`, for the true values.
    fn true_curve(&self, case: &str, settings: &str, against: &str) -> Curve {
        let truth = TRUTH.map(|(key, value)| format!("--set {key}={value}")).join(" ");
        self.write("true.toml", case);
        self.run(&format!("run true.toml {truth} {settings} --write tables --out true"));
        let table = self.read("true/laboratory.csv");
        let table = columns(&table);
        table[against].iter().zip(&table["force"]).map(|(x, force)| [*x, *force]).collect()
    }

    fn record(&self, name: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        self.write(name, points.into_iter().map(|[x, y]| format!("{x},{y}\n")).collect::<String>());
    }

    #[track_caller]
    fn fit(&self, arguments: &str) -> Value {
        self.summary(&format!("fit {arguments} --write tables --out out"))
    }
}

fn value(fit: &Value, key: &str) -> f64 {
    fit["parameters"][key]["value"].as_f64().unwrap()
}

fn error(fit: &Value, key: &str) -> f64 {
    fit["parameters"][key]["error"].as_f64().unwrap()
}

#[track_caller]
fn assert_recovers(fit: &Value, truth: &[(&str, f64)], share: f64) {
    assert_eq!(fit["converged"], true);
    for (key, expected) in truth {
        assert!((value(fit, key) / expected - 1.0).abs() < share, "{key} is not {expected}: {}", fit["parameters"]);
    }
}

fn warns(fit: &Value, phrase: &str) -> bool {
    fit["warnings"].as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(phrase))
}

/// A curve with noise of 1% of its peak, which is correlated over so many readings.
fn with_noise(curve: &Curve, length: f64, random: &mut fastrand::Rng) -> Curve {
    let peak = curve.iter().map(|[_, force]| *force).fold(0.0, f64::max);
    let mut normal = || (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
    let memory = (-1.0 / length).exp();
    let mut noise = normal();
    let noisy = |[x, force]: &[f64; 2]| {
        noise = memory * noise + (1.0 - memory * memory).sqrt() * normal();
        [*x, force + 0.01 * peak * noise]
    };
    curve.iter().map(noisy).collect()
}

#[test]
fn the_true_values_come_back_from_guesses_four_times_off() {
    let (desk, _) = Desk::with_beam();
    let fit_from = |[young, beta, gamma]: [f64; 3]| {
        let guess = format!("--set material.young={young} --set material.beta={beta} --set material.gamma={gamma}");
        desk.fit(&format!("beam.toml {THREE} {guess}"))
    };
    // This guess's zone is a fraction of one of the case's cells. The fit does not find its way from there, and says so.
    assert!(warns(&fit_from([9e3, 14.0, 0.03]), "start from another guess"));
    for guess in [[13e4, 0.9, 0.44], [9e3, 0.9, 0.03], [13e4, 14.0, 0.44]] {
        let fit = fit_from(guess);
        assert_recovers(&fit, &TRUTH, 1e-3);
        assert!(fit["kind"] == "fit" && fit["misfit"].as_f64() < Some(1e-4) && fit["runs"].as_u64() < Some(80));
    }
}

#[test]
fn the_folder_is_the_same_on_any_threads_and_its_case_gives_the_same_misfit() {
    let desk = Desk::new();
    let free = "--free material.young,material.tensile_strength,material.fracture_energy,material.kink";
    for threads in [1, 3] {
        desk.run(&format!("fit ROOT/data/beam-test.toml {free} --threads {threads} --out {threads}"));
    }
    assert!(files(&desk.path("1")) == files(&desk.path("3")));
    let fit = desk.json("1/summary.json");
    for (key, truth) in ["young", "tensile_strength", "fracture_energy"].into_iter().zip(TRUTH.map(|(_, truth)| truth))
    {
        let key = format!("material.{key}");
        assert!((value(&fit, &key) - truth).abs() < 3.0 * error(&fit, &key) && error(&fit, &key) < 0.03 * truth);
    }
    assert!((fit["parameters"]["material.kink"]["value"][0].as_f64().unwrap() - 0.55).abs() < 0.03);
    assert!(fit["warnings"] == serde_json::json!([]) && desk.read("1/case.toml").contains("[units]"));
    assert_eq!(desk.summary("run 1/case.toml --write tables")["misfit"], fit["misfit"]);
    assert_eq!(columns(&desk.read("1/law.csv"))["traction"][0], value(&fit, "material.tensile_strength"));
    assert!(desk.read("1/report.html").contains("href=\"run.html\"") && desk.path("1/run.html").exists());
    assert!(desk.read("1/figures/fit.svg").contains("first guess"));
}

/// `COVERAGE_TRIALS` sets the number of records of each kind.
#[test]
fn about_95_of_100_intervals_hold_the_true_value() {
    let (desk, curve) = Desk::with_beam();
    let trials = std::env::var("COVERAGE_TRIALS").map_or(10, |text| text.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(5);
    for length in [1e-9, 10.0, 50.0] {
        let mut misses = Vec::new();
        for _ in 0..trials {
            desk.record("record.csv", with_noise(&curve, length, &mut random));
            let fit = desk.fit(&format!("beam.toml {THREE}"));
            misses.extend(TRUTH.map(|(key, truth)| (value(&fit, key) - truth).abs() / error(&fit, key)));
        }
        let within = |errors: f64| misses.iter().filter(|miss| **miss < errors).count() as f64 / misses.len() as f64;
        println!("correlated over {length:.0} readings: {:.3} within 1.96 errors", within(1.96));
        // Of a normal distribution, 38% is within half a standard deviation. More would show errors that are too wide.
        assert!(within(1.96) > 0.85 && within(0.5) < 0.7, "{length}: {misses:?}");
    }
}

#[test]
fn a_free_law_finds_one_that_rises_again() {
    let desk = Desk::new();
    let law = "material.softening=[[0,3.6],[0.05,1],[0.5,1.7],[2,1.2],[10,0]]";
    desk.write("true.toml", BEAM.replace("beta = 2.5, gamma = 0.16,", ""));
    desk.run(&format!("run true.toml --set {law} {OPENED} --set load.cmod=3*t^2 --write tables --out true"));
    let history = desk.read("true/history.csv");
    let history = columns(&history);
    desk.record("record.csv", history["mouth"].iter().zip(&history["force"]).map(|(x, force)| [*x, *force]));
    desk.write("beam.toml", format!("{BEAM}{RECORD}"));
    let fit = desk.fit("beam.toml --law 9 --set material.gamma=2");
    let found = desk.read("out/law.csv");
    let found = columns(&found);
    assert!(found["opening"].len() == 10 && (found["traction"][0] / 3.6 - 1.0).abs() < 0.05);
    for (opening, traction) in found["opening"].iter().zip(&found["traction"]).skip(3).take(6) {
        let truth = (1.0 + 0.7 * (opening - 0.05) / 0.45).min(1.7 - (opening - 0.5) / 3.0);
        assert!((traction / truth - 1.0).abs() < 0.08, "{found:?}");
    }
    assert!(warns(&fit, "stops before the law's tail") && !warns(&fit, "mixed units"));
    assert_eq!(desk.summary("run out/case.toml --write tables")["misfit"], fit["misfit"]);
}

#[test]
fn the_machines_compliance_and_slack_and_a_constant_come_back_through_a_toe() {
    let desk = Desk::new();
    let pushed = "--set load.stroke=0.8*t --set load.compliance=1e-5 --set time.end=1 --set time.steps=400";
    let curve = desk.true_curve(BEAM, pushed, "stroke");
    // The machine counts downwards, from far away.
    let toe = (0..20).map(|i| [0.01 * f64::from(i) - 0.2, 0.0]);
    desk.record("record.csv", toe.chain(curve).map(|[x, force]| [-x - 5.0, -force]));
    let case = BEAM.replace("25000", "34000").replace("2.5, gamma = 0.16", "'f/2', gamma = 0.11");
    desk.write("beam.toml", format!("{case}{}constants.f = 5", RECORD.replace("cmod", "stroke")));
    let fit = desk.fit("beam.toml --free constants.f,load.compliance,measured.shift");
    assert_recovers(&fit, &[("constants.f", 7.2), ("load.compliance", 1e-5), ("measured.shift", 5.0)], 0.003);
    assert!(warns(&desk.fit("beam.toml --free constants.f --set measured.shift=4.95"), "free measured.shift"));
}

#[test]
fn several_specimens_share_their_values_and_widen_the_errors_if_they_differ() {
    let (desk, _) = Desk::with_beam();
    let large = BEAM.replace("width = 100, initial_crack = 30", "width = 200, initial_crack = 40");
    let curve = desk.true_curve(&large, OPENED, "cmod");
    desk.write("large.toml", large.replace("25000", "1") + &RECORD.replace("record.csv", "large.csv"));
    desk.record("large.csv", curve.iter().copied());
    assert_recovers(&desk.fit(&format!("beam.toml large.toml {THREE}")), &TRUTH, 1e-3);

    desk.record("large.csv", curve.iter().map(|[x, force]| [*x, 1.1 * force]));
    let fit = desk.fit(&format!("beam.toml large.toml {THREE}"));
    assert!(error(&fit, "material.beta") > 0.01 * 3.6, "{}", fit["parameters"]);
    let misfit = |case: &str| desk.summary(&format!("run out/{case}.toml --write tables"))["misfit"].as_f64().unwrap();
    let mean_square = misfit("case-1").powi(2).midpoint(misfit("case-2").powi(2));
    assert!((mean_square.sqrt() / fit["misfit"].as_f64().unwrap() - 1.0).abs() < 1e-12);
    assert!(desk.path("out/case-2/history.csv").exists());
}

#[test]
fn a_zone_that_the_first_mesh_misses_gets_a_finer_one() {
    let desk = Desk::new();
    let arms = r#"
        model = { kind = "plane-stress", growth = "softening" }
        geometry = { specimen = "DCB", length = 40, half_height = 2, initial_crack = 20, thickness = 10 }
        material = { young = 34000, poisson = 0.2, beta = 10, gamma = 0.11, softening = "linear" }
    "#;
    let pulled = "--set material.beta=60 --set load.stroke=0.8*t --set time.end=1 --set time.steps=200";
    desk.record("record.csv", desk.true_curve(arms, pulled, "stroke"));
    desk.write("arms.toml", format!("{arms}{}", RECORD.replace("cmod", "stroke")));
    let fit = desk.fit("arms.toml --free material.beta");
    // The curve of slender arms depends so little on the strength that two meshes differ by as much as 3% of it does.
    assert_recovers(&fit, &[("material.beta", 60.0)], 0.05);
    let cells = |summary: &Value| summary["sizes"]["path_vertices"].as_u64();
    assert!(cells(&fit["cases"][0]["run"]) > cells(&desk.summary("check arms.toml")));
}

#[test]
fn a_tearing_specimen_gives_back_its_yield_stress_and_toughness() {
    let desk = Desk::new();
    let compact = r#"
        model = { kind = "plane-stress", growth = "work" }
        geometry = { specimen = "CT", width = 50, initial_crack = 20, thickness = 5 }
        material = { young = 70000, poisson = 0.33, beta = 450, gamma = 15 }
        load = { stroke = "2*t" }
        mesh = { size = 0.4 }
        time = { end = 1, steps = 100 }
    "#;
    let curve = desk.true_curve(
        compact,
        "--set material.young=70000 --set material.beta=300 --set material.gamma=30",
        "stroke",
    );
    desk.record("record.csv", with_noise(&curve, 1e-9, &mut fastrand::Rng::with_seed(6)));
    desk.write("ct.toml", format!("{compact}{}", RECORD.replace("cmod", "stroke")));
    let fit = desk.fit("ct.toml --free material.beta,material.gamma");
    assert_recovers(&fit, &[("material.beta", 300.0), ("material.gamma", 30.0)], 0.03);
    assert!(!desk.path("out/law.csv").exists());
    desk.assert_refused("fit ct.toml --free material.beta --set model.growth=energy", &["not continuous"]);
    desk.assert_refused("fit ct.toml --law 5", &["a free law needs \"softening\""]);
}

#[test]
fn what_the_record_cannot_tell_gets_a_warning() {
    let (desk, curve) = Desk::with_beam();
    // A thicker beam of a weaker material has the same curve.
    let fit = desk.fit(&format!("beam.toml {THREE},geometry.thickness --set mesh.size=0.5"));
    assert!(
        warns(&fit, "does not determine geometry.thickness") && fit["parameters"]["material.beta"]["error"].is_null()
    );

    desk.record("record.csv", curve[..60].iter().copied());
    assert!(warns(&desk.fit(&format!("beam.toml {THREE}")), "stops before the law's tail"));

    // No machine makes a specimen stiffer.
    let pushed = "--set load.stroke=0.6*t --set time.end=1 --set time.steps=100";
    desk.record("record.csv", desk.true_curve(BEAM, pushed, "stroke"));
    let fit = desk.fit("beam.toml --set measured.against=stroke --free material.beta,material.gamma,load.compliance");
    assert!(value(&fit, "load.compliance") == 0.0 && warns(&fit, "load.compliance ends at a bound"));
}

#[test]
fn the_teeth_of_a_cantilevers_curve_do_not_hold_the_strength_back() {
    const CANTILEVER: &str = r#"
        model = { kind = "plane-stress", growth = "softening" }
        geometry = { specimen = "DCB", length = 100, half_height = 4, initial_crack = 40, thickness = 25 }
        material = { young = 70000, poisson = 0.3, beta = 40, gamma = 0.3, softening = "linear" }
        mesh = { size = 0.4 }
    "#;
    let desk = Desk::new();
    desk.write("true.toml", CANTILEVER);
    // A real record has no teeth, and one from finer cells has hardly any.
    let pulled = "--set load.stroke=2*t --set time.end=1 --set time.steps=400";
    desk.run(&format!("run true.toml {pulled} --set mesh.size=0.15 --write tables --out true"));
    let table = desk.read("true/laboratory.csv");
    let table = columns(&table);
    desk.record("record.csv", table["stroke"].iter().zip(&table["force"]).map(|(stroke, force)| [*stroke, *force]));
    desk.write("dcb.toml", format!("{CANTILEVER}{}", RECORD.replace("cmod", "stroke")));
    let fit = desk.fit(&format!("dcb.toml {THREE} --set material.beta=20 --set material.gamma=0.2"));
    assert_recovers(&fit, &[("material.young", 70_000.0), ("material.beta", 40.0), ("material.gamma", 0.3)], 0.02);
}

#[test]
fn a_sudden_drop_is_warned_of() {
    let desk = Desk::new();
    let soft = "--set load.stroke=0.8*t --set load.compliance=8e-5 --set time.end=1 --set time.steps=400";
    desk.record("record.csv", desk.true_curve(BEAM, soft, "stroke"));
    desk.write("beam.toml", format!("{BEAM}{}", RECORD.replace("cmod", "stroke")));
    assert!(warns(&desk.fit(&format!("beam.toml {THREE} {soft}")), "drops at once"));
}

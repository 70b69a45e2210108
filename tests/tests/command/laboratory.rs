//! What a laboratory measures, and its records beside ours.

use super::units::PLAIN;
use super::{Desk, SMALL, columns};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("ct.toml", PLAIN);
    desk
}

#[test]
fn a_run_ends_with_the_step_in_which_the_crack_is_long_enough() {
    let desk = desk();
    for (case, length) in [("ct.toml", 28.0), (SMALL, 0.9)] {
        desk.run(&format!("run {case} --out whole --write tables"));
        let summary =
            desk.summary(&format!("run {case} --set time.until_crack={length} --set output.frames=[1] --out part"));
        let [whole, part] = ["whole", "part"].map(|folder| desk.read(&format!("{folder}/history.csv")));
        let tips = &columns(&part)["s"];
        assert!(whole.starts_with(&part) && part.len() < whole.len(), "{case}");
        assert!(tips[tips.len() - 1] >= length && tips[tips.len() - 2] < length, "{case}: {tips:?}");
        assert!(summary["complete"] == true && summary["failed_at"].is_null());
        assert!(desk.path(&format!("part/traces/t_{}.csv", summary["final"]["t"])).exists(), "{case}");
    }
    desk.assert_refused("run ct.toml --set time.until_crack=5mm", &["time.until_crack", "more than 25.4 mm"]);
    assert!(desk.run("check ct.toml --set time.until_crack=60").err.contains("its path ends at 50.8"));
}

#[test]
fn an_elastic_compact_specimen_has_the_standards_compliance_and_its_own_crack() {
    let desk = desk();
    desk.run("run ct.toml --set material.beta=inf --set model.growth=energy --set load.stroke=0.01*t --write tables --out out");
    let text = desk.read("out/laboratory.csv");
    assert!(text.starts_with("t,force,stroke,load_line,cmod,ctod,crack_length,effective_crack,k,k_effective\n"));
    let table = columns(&text);
    let last = |name: &str| table[name][20];
    // Saxena and Hudak's fit gives E′ B v / P = 37.0 on the load line at a/W = 0.5.
    assert!((last("load_line") * 70000.0 / 0.91 * 12.7 / last("force") / 37.0 - 1.0).abs() < 0.03, "{text}");
    assert!(last("cmod") > last("load_line") && last("ctod") == 0.0 && table["effective_crack"][0].is_nan());
    assert!((last("effective_crack") - 25.4).abs() < 1e-6 && (last("k_effective") / last("k") - 1.0).abs() < 1e-6);
    desk.run(&format!("run {SMALL} --write tables --out paper"));
    assert!(!desk.path("paper/laboratory.csv").exists());
}

#[test]
fn a_tables_columns_are_converted_only_in_a_case_with_units() {
    let desk = desk();
    desk.write("pull.csv", "Time (min),Extension (µm)\n0,0\n1,800\n");
    let stroke = |more: &str| {
        let summary =
            desk.summary(&format!("run ct.toml --set tables.pull=pull.csv --set time.steps=1 --write tables {more}"));
        summary["final"]["stroke"].as_f64().unwrap()
    };
    assert!((stroke("--set load.stroke=pull(t) --set units.length=mm") - 0.8).abs() < 1e-12);
    assert!((stroke("--set load.stroke=pull(t)/1000") - 0.8).abs() < 1e-12);
    let with_units = "check ct.toml --set tables.pull=pull.csv --set units.length=mm --set load.stroke=pull(t)";
    desk.assert_refused(&format!("{with_units}␣µm"), &["`pull`", "twice"]);
    desk.write("pull.csv", "Time (s),Load (kN)\n0,0\n1,8\n");
    desk.assert_refused(with_units, &["expected a length", "is a force"]);
    desk.write("pull.csv", "Time (s),Gauge (V)\n0,0\n1,0.8\n");
    assert!(desk.run(with_units).err.contains("is not converted"));
}

#[test]
fn a_record_is_compared_in_any_units_and_with_either_sign() {
    let desk = desk();
    desk.run("run ct.toml --write tables --out source");
    let text = desk.read("source/laboratory.csv");
    let table = columns(&text);
    let compared = |against: &str, row: &dyn Fn(f64, f64) -> String, header: &str, more: &str| {
        let rows: String =
            table[against].iter().zip(&table["force"]).map(|(&x, &force)| row(x, force) + "\n").collect();
        desk.write("record.csv", format!("{header}\n{rows}"));
        desk.summary(&format!("run ct.toml --set measured.file=record.csv --set measured.against={against} --write tables --out out {more}"))
    };
    let warns = |summary: &serde_json::Value, phrase: &str| summary["warnings"].to_string().contains(phrase);
    let pushed = |x: f64, force: f64| format!("{},{}", -1e3 * (x + 0.2), -force / 1e3);
    for against in ["stroke", "load_line", "cmod"] {
        let summary = compared(against, &pushed, "Travel (um),Load (kN)", "--set measured.shift=0.2mm");
        assert!(summary["misfit"].as_f64().unwrap() < 1e-9 && !warns(&summary, "measured"), "{summary}");
    }
    assert!(warns(&compared("cmod", &pushed, "Travel (um),Load (kN)", ""), "units may differ"));

    // A constant error of a tenth of our peak is an eleventh of the record's.
    let peak = table["force"].iter().fold(0.0, |peak, force| force.max(peak));
    let raised = |x: f64, force: f64| format!("{x},{}", force + peak / 10.0);
    let summary = compared("cmod", &raised, "v,P", "--set output.every=7");
    assert!((summary["misfit"].as_f64().unwrap() - 1.0 / 11.0).abs() < 1e-9);
    assert_eq!(desk.summary("run out/case.toml --write tables --out again")["misfit"], summary["misfit"]);
    assert!(warns(&compared("cmod", &raised, "v,P", "--set time.end=0.5"), "ends short of the measured record"));
}

#[test]
fn a_record_of_something_else_is_refused() {
    let desk = desk();
    desk.write("record.csv", "Time (s),Load (kN),CMOD (mm)\n0,0,0\n1,5,0.1\n2,4,0.3\n");
    let record = "--set measured.file=record.csv --set measured.against=cmod --set measured.columns";
    desk.assert_refused(&format!("check ct.toml {record}=[2,3]"), &["is a force", "cannot be the CMOD"]);
    desk.assert_refused(&format!("check ct.toml {record}=[1,2]"), &["is a time", "measured.columns"]);
    desk.assert_refused(&format!("check {record}=[3,2]"), &["measured.against", "only in mode I"]);
    desk.assert_refused("check ct.toml --set measured.file=record.csv", &["measured.against", "\"cmod\""]);
    desk.assert_refused("check ct.toml --set measured.shift=1", &["measured.file"]);
}

#[test]
fn a_unit_that_cannot_be_given_to_its_column_is_pointed_out() {
    let desk = Desk::new();
    let warnings = |header: &str| {
        desk.write("pull.txt", format!("{header}\n0 0\n1 0.2\n"));
        desk.run("check ROOT/data/concrete.toml --set tables.pull=pull.txt --set load.stroke=pull(t)").err
    };
    for header in [
        "Y_Unit_Label cm\nX_Value Stroke",
        "t cm_stroke",
        "Units: N cm\nt stroke",
        "Gauge(mm) Travel(cm)\nt stroke",
        "Units: mm\nUnit cm\nt stroke",
        "the time and the stroke in cm",
    ] {
        assert!(warnings(header).contains("names the unit `cm`"), "{header}");
    }
    for header in ["Y_Unit_Label mm\nX_Value Stroke", "Y_Unit_Label cm\nX_Value Stroke(cm)", "width 10 cm\nt stroke"] {
        assert_eq!(warnings(header), "", "{header}");
    }
}

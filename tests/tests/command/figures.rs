//! What the figures, the report and the terminal say. `tests/outside` renders them.

use super::Desk;
use super::units::PLAIN;

/// The words of a figure or a page, without the tags.
fn words(markup: &str) -> String {
    markup.split('<').filter_map(|part| part.split_once('>')).map(|(_, text)| text).collect()
}

#[track_caller]
fn assert_says(desk: &Desk, file: &str, phrases: &[&str]) {
    let words = words(&desk.read(file));
    assert!(phrases.iter().all(|phrase| words.contains(phrase)), "{file}: {words}");
}

#[test]
fn axes_have_their_units_and_k_is_in_megapascals_root_metre() {
    let desk = Desk::new();
    desk.write("ct.toml", PLAIN);
    desk.write("record.csv", "CMOD (in),Load (lbf)\n0,0\n0.02,2000\n");
    desk.run("run ct.toml --out plain --write figures");
    assert!(!words(&desk.read("plain/figures/r-curve.svg")).contains('('));
    let said = desk
        .run("run ct.toml --set measured.file=record.csv --set measured.against=cmod --set units.force=N --out out")
        .out;
    assert_says(&desk, "out/figures/force.svg", &["CMOD (mm)", "stroke (mm)", "force P (N)", "measured"]);
    assert_says(&desk, "out/figures/r-curve.svg", &["(MPa√m)", "(mm)", "\n30\n"]);
    assert_says(&desk, "out/figures/energies.svg", &["energy (N·mm)", "time t"]);
    assert_says(&desk, "out/figures/deformed.svg", &["von Mises stress (MPa)"]);
    assert_says(&desk, "out/figures/specimen.svg", &["W = 50.8 mm", "a = 25.4 mm", "B = 12.7 mm"]);

    // The answer comes first, then how it was found.
    let page = words(&desk.read("out/report.html"));
    for text in [&said, &page] {
        let places =
            ["misfit", "force peaks at", "first grows", "Method general"].map(|phrase| text.find(phrase).unwrap());
        assert!(places.is_sorted() && places[2] < text.find("the upper half").unwrap(), "{places:?}");
    }
    assert!(said.contains("K_c = 30 MPa√m"), "{said}");
    assert!(page.contains("jerky converge") && !page.contains("`jerky converge`"));
}

#[test]
fn a_specimen_is_drawn_whole_with_its_own_dimensions() {
    let desk = Desk::new();
    for (name, marks, is_wide) in [
        ("senb", &["S = 200 mm", "L = 225 mm", "W = 50 mm"][..], true),
        ("mt", &["2a = 60 mm", "W = 100 mm"], false),
        ("dcb", &["2h = 20 mm", "L = 100 mm", "a = 30 mm"], true),
    ] {
        desk.run(&format!("check ROOT/data/{name}.toml --set mesh.size=2 --figure it.svg"));
        assert_says(&desk, "it.svg", marks);
        let svg = desk.read("it.svg");
        let side = |name: &str| svg.split_once(name).unwrap().1.split('"').nth(1).unwrap().parse::<f64>().unwrap();
        assert_eq!(side(" width") > side(" height"), is_wide, "{name}");
    }
}

#[test]
fn many_cycles_are_drawn_as_envelopes_and_listed_in_a_few_rows() {
    let desk = Desk::new();
    let summary = desk.summary("run ROOT/data/ct-fatigue.toml --set constants.peak=6000 --set mesh.size=0.1 --out out");
    assert!(summary["cycles"]["count"].as_u64() > Some(100), "{}", summary["cycles"]);
    assert_says(&desk, "out/figures/force.svg", &["envelope", "N = 1"]);
    assert_says(&desk, "out/figures/fatigue.svg", &["da/dN (mm/cycle)", "ΔK (MPa√m)"]);
    assert_says(&desk, "out/figures/energies.svg", &["Envelopes"]);
    assert!(!desk.path("out/figures/r-curve.svg").exists());
    let rows = desk.read("out/report.html").matches("<tr tabindex").count();
    assert!((5..=14).contains(&rows) && desk.read("out/cycles.csv").lines().count() > 30, "{rows}");
}

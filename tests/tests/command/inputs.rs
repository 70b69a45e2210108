//! Cases as people write them, and their mistakes.

use crate::*;

const CASE: &str = "# Größe: 2 × 1\n[geometry]\nlength = 2\nhalf_height = \"1/2\"\ninitial_crack = 0.1\n\
    [material]\nalpha = 100\nbeta = 20\ngamma = 0.5\n[load]\nw = \"pull(t)·(1 - x/2)\"\n\
    [tables]\npull = 'tables\\pull.csv'\n[mesh]\ncells = [40, 10]\n[time]\nend = 2\nsteps = 2e1\n";

#[test]
fn a_case_gives_the_same_result_however_it_was_saved() {
    let desk = Desk::new();
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let legacy = |text: &str| text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<u8>>();
    let forms = [
        (CASE.as_bytes().to_vec(), b"0,0\n2,0.25\n".to_vec()),
        (format!("\u{feff}{}", CASE.replace('\n', "\r\n")).into(), "\u{feff}t;w\r\n0;0\r\n2;0,25\r\n".into()),
        (wide(&format!("\u{feff}{CASE}"), u16::to_le_bytes), wide("\u{feff}t\tw\n0\t0\n2\t0.25\n", u16::to_le_bytes)),
        (wide(CASE, u16::to_be_bytes), b"A title\n\n0 0\n\n2 2.5E-1 # end\n".to_vec()),
        (legacy(CASE), legacy("Zeit;Größe\n0;0\n2;0,25")),
    ];
    let histories = forms.map(|(case, table)| {
        desk.write("cases/a.toml", case);
        desk.write("cases/tables/pull.csv", table);
        desk.run("run cases/a.toml --write tables");
        desk.read("results/a/history.csv")
    });
    assert!(columns(&histories[0])["s"][20] > 1.0 && histories.iter().all(|history| *history == histories[0]));
}

#[test]
fn mistakes_are_named_with_their_key_and_place() {
    let desk = Desk::new();
    desk.write("short.csv", "0,0\n2,0.1\n");
    desk.write("backward.csv", "t,w\n0,0\n3,1\n2,1\n");
    for (settings, phrases) in [
        ("material.betta=1", &["unknown key `material.betta`", "`material.beta`"][..]),
        ("beta=1", &["did you mean `material.beta`"]),
        ("constant.c1=1", &["did you mean `constants.c1`"]),
        ("material.beta", &["KEY=VALUE"]),
        ("material.beta=nan", &["material.beta", "expected a number"]),
        ("material.alpha=-1", &["material.alpha", "positive"]),
        ("material.gamma=1-x", &["material.gamma", "x = 1.0125"]),
        ("material.beta=20*t", &["material.beta", "`t` cannot be used here"]),
        ("load.w=c3*x", &["load.w", "unknown name `c3`", "\n    ^^"]),
        ("load.w=1/(t-1)^2", &["load.w", "inf at x = 0, t = 1"]),
        ("tables.a=short.csv --set load.w=a(t)", &["load.w", "table `a` is read at 2.05", "from 0 to 2"]),
        ("tables.a=backward.csv", &["tables.a", "backward.csv", "line 4", "increasing"]),
        ("tables.a=missing.csv", &["tables.a", "cannot read missing.csv"]),
        ("constants.x=1", &["constants.x", "taken"]),
        ("geometry.initial_crack=0.11", &["geometry.initial_crack", "0.1 and 0.125", "200 cells"]),
        ("geometry.length=inf", &["geometry.length", "finite"]),
        ("mesh.cells=80", &["mesh.cells", "[2560, 640]"]),
        ("mesh.cells=[80.5,20]", &["mesh.cells", "whole number"]),
        ("mesh.load=tip", &["mesh.load", "\"top\""]),
        ("mesh.file=short.csv", &["short.csv", "Gmsh"]),
        ("mesh.file=ROOT/data/hole.msh --set mesh.load=grip", &["hole.msh", "\"grip\"", "\"load\""]),
        ("solver.method=generl", &["solver.method", "did you mean `general`"]),
        ("output.frames=[-1]", &["output.frames"]),
        ("solver.method=front --set load.w=0.01*x*t", &["`front`", "increases with x at x = 0, t = 0.05"]),
    ] {
        for command in ["run", "check"] {
            desk.assert_refused(&format!("{command} {SMALL} --set {settings}"), phrases);
        }
    }
    assert!(!desk.path("results").exists());

    for (text, phrase) in
        [("[time]\nend = 2.5.", "line 2"), ("[materials]\nbeta = 1", "`material.beta`"), ("", "has no `geometry")]
    {
        desk.write("case.toml", text);
        desk.assert_refused("run case.toml", &[phrase]);
    }
    desk.assert_refused("run --write pictures", &["figures"]);
}

#[test]
fn limits_are_named_at_once() {
    let desk = Desk::new();
    desk.assert_refused("run --set time.steps=1e10", &["2000000000"]);
    desk.assert_refused("run --set mesh.cells=[1e18,1e18]", &["mesh.cells", "limit of 4000000"]);
    desk.assert_refused("run --set mesh.file=ROOT/data/hole.msh --set mesh.refinements=30", &["limit of"]);
    desk.assert_refused(&format!("run --set load.w={}x", "(".repeat(999)), &["limit of 200"]);
    desk.assert_refused(
        "run --set mesh.cells=[20480,5120] --set solver.method=general --max-memory 50MB",
        &["50 MB", "would fit"],
    );
    desk.assert_refused("run --set mesh.cells=[2e6,5e5] --set material.alpha=100+x", &["would fit"]);
    desk.assert_refused("sweep --vary material.beta=1:2:1000 --vary material.gamma=1:2:1000", &["limit of 100000"]);
    desk.assert_refused("run --set time.steps=1e7 --max-memory 100MB", &["time.steps", "steps would fit"]);
    desk.write("large.toml", "#".repeat(1_000_001));
    desk.assert_refused("run large.toml", &["limit of 1 MB"]);
    desk.write("deep.toml", format!("[mesh]\ncells = {}", "[".repeat(100_000)));
    desk.assert_refused("run deep.toml", &["deep.toml"]);
}

#[test]
fn check_says_which_method_and_why() {
    let desk = Desk::new();
    for (setting, method, reason) in [
        ("material.gamma=1+x", "front", "hypotheses"),
        ("material.alpha=100+0*y", "front", "hypotheses"),
        ("material.beta=20+x", "general", "beta varies"),
        ("mesh.cells=[80,2]", "general", "not near-square"),
        ("load.w=t*(2-t)/100", "general", "decreases in time at x = 0, from t = 1 to t = 1.05"),
    ] {
        for command in ["check", "run --write tables"] {
            let summary = desk.summary(&format!("{command} {SMALL} --set {setting}"));
            assert!(summary["method"] == method && summary["reason"].as_str().unwrap().contains(reason), "{summary}");
        }
    }
    assert!(
        desk.run("check --set mesh.cells=[80,2] --set solver.method=front").err.contains("need not find the minimiser")
    );
    assert!(desk.run("check").out.contains("2560 × 640 cells"));
}

#[test]
fn init_writes_the_papers_case_and_replaces_nothing() {
    let desk = Desk::new();
    desk.run("init");
    assert_eq!(
        desk.summary(&format!("run case.toml {SMALL}"))["files"]["case.toml"],
        desk.summary(&format!("run {SMALL}"))["files"]["case.toml"]
    );
    desk.write("case.toml", "mine");
    desk.assert_refused("init", &["exists already"]);
    assert_eq!(desk.read("case.toml"), "mine");
}

#[test]
fn the_examples_run_resolved_and_their_cracks_grow() {
    for name in ["fatigue", "inclusion", "hole"] {
        let summary = Desk::new().summary(&format!("run ROOT/data/{name}.toml --write tables"));
        assert!(summary["resolution"]["resolved"] == true && summary["jumps"]["count"].as_u64() > Some(2), "{summary}");
    }
}

//! What a run writes and prints.

use crate::*;

#[test]
fn a_run_writes_what_was_asked_for() {
    let desk = Desk::new();
    let printed = desk.run(&format!("run {SMALL} --out all")).out;
    assert!(printed.contains("front before") && printed.contains("report.html"));
    let names = |folder: &str| files(&desk.path(folder)).into_keys().collect::<Vec<_>>().join(" ");
    assert_eq!(
        names("all"),
        "case.toml fields.pvd fields/t_0.4.vtu fields/t_0.8.vtu fields/t_1.2.vtu figures/energies.svg figures/force.svg \
         figures/fronts.svg figures/specimen.svg figures/surfaces.svg figures/traces.svg history.csv jumps.csv report.html summary.json traces/t_0.4.csv \
         traces/t_0.8.csv traces/t_1.2.csv"
    );
    assert!(
        desk.read("all/history.csv")
            .starts_with("t,s,sigma,opening,elastic,plastic,fracture,work,force\n0.0,0.1,0.1,0.0,")
    );
    assert_eq!(desk.run(&format!("run {SMALL} --out few --write tables --set output.frames=[1] --quiet")).out, "");
    assert_eq!(names("few"), "case.toml history.csv jumps.csv summary.json traces/t_1.0.csv");

    let (history, trace) = (desk.read("few/history.csv"), desk.read("few/traces/t_1.0.csv"));
    let (history, trace) = (columns(&history), columns(&trace));
    let tip = trace["x"].iter().position(|&x| x == history["s"][20]).unwrap();
    assert!((2.0 * trace["u"][tip] - history["opening"][20]).abs() < 1e-14);
    assert_eq!(desk.json("few/summary.json")["final"]["elastic"], history["elastic"][50]);
}

#[test]
fn results_do_not_depend_on_threads_or_outputs() {
    let desk = Desk::new();
    let cycled = "--set mesh.cells=[1280,320] --set time.steps=60 --set load.w=0.08*t*sin(2*pi*t)*(1-x/2)";
    for settings in
        ["--set mesh.cells=[640,160] --set time.steps=200", "ROOT/data/hole.toml --set time.steps=70", cycled]
    {
        let [one, five] =
            ["1 --write tables", "5"].map(|rest| desk.summary(&format!("run {settings} --threads {rest}")));
        assert_eq!(one["files"]["history.csv"], five["files"]["history.csv"]);
    }
}

#[test]
fn an_unresolved_run_suggests_cells_and_steps_that_do() {
    let desk = Desk::new();
    for (beta, cells, steps) in [
        (20, "[80,20]", 50),
        (40, "[80,20]", 50),
        (80, "[320,80]", 20),
        (20, "[2560,640]", 12),
        (20, "[400,1]", 200),
        (20, "[400,100]", 1),
    ] {
        let run = |cells: &str, steps: &str| {
            desk.summary(&format!(
                "run --write tables --set material.beta={beta} --set mesh.cells={cells} --set time.steps={steps}"
            ))
        };
        let coarse = run(cells, &steps.to_string());
        let resolution = &coarse["resolution"];
        assert!(
            resolution["resolved"] == false && coarse["warnings"][0].as_str().unwrap().contains("try "),
            "{coarse}"
        );
        let or = |key: &str, old: String| if resolution[key].is_null() { old } else { resolution[key].to_string() };
        let fine = run(&or("suggested_cells", cells.to_owned()), &or("suggested_steps", steps.to_string()));
        assert!(fine["resolution"]["resolved"] == true && fine["warnings"][0].is_null(), "{}", fine["warnings"]);
    }
}

#[test]
fn warnings_say_what_is_of_no_use() {
    let warned = |setting: &str| Desk::new().run(&format!("run {SMALL} --write tables --set {setting}")).err;
    assert!(warned("constants.cc1=2").contains("no expression uses `constants.cc1`; did you mean `c1`?"));
    assert!(warned("material.beta=1e8").contains("try --set material.beta=inf"));
    assert!(warned("geometry.initial_crack=2").contains("no ligament to its right"));
    assert!(Desk::new().run("check --set solver.method=exact --set material.beta=1e5").err.contains("takes long"));
}

#[test]
fn exact_gives_the_same_files_and_an_estimate_of_its_error() {
    let desk = Desk::new();
    let exact = desk.summary("run --set solver.method=exact --set time.steps=25 --set geometry.initial_crack=0.1234");
    let names = |summary: &Value| summary["files"].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(names(&exact), names(&desk.summary(&format!("run {SMALL}"))));
    assert!(exact["continuous"] == true && exact["resolution"]["error_estimate"].as_f64().unwrap() < 1e-7);
    assert!(exact["resolution"]["energy_residual"].as_f64().unwrap() < 1e-4);
}

#[test]
fn the_report_stays_small_and_users_text_stays_text() {
    let desk = Desk::new();
    desk.run("init a&b'.toml");
    desk.run("run a&b'.toml --out out --write report --set time.steps=20000 --set mesh.cells=[640,160] --set material.gamma=if(0<x,1/2,1)");
    let report = desk.read("out/report.html");
    assert!(report.len() < 2_000_000 && !report.contains("://"), "{}", report.len());
    assert!(report.contains("<h1>a&amp;b&#39;</h1>") && report.contains("if(0&lt;x"));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let desk = Desk::new();
    for arguments in [&format!("run {SMALL} --json"), "completions bash", "schema", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
    assert!(desk.path("results/paper/history.csv").exists());
}

#[test]
fn help_has_examples_and_the_schema_has_every_key() {
    let desk = Desk::new();
    for command in ["", "run", "sweep", "converge", "check", "init"] {
        assert!(desk.run(&format!("{command} --help")).out.contains("Example"));
    }
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| desk.run(&format!("completions {shell}")).out.contains("max-memory"))
    );
    let schema: Value = serde_json::from_str(&desk.run("schema").out).unwrap();
    desk.run("run ROOT/data/hole.toml --write tables --set time.steps=5 --set constants.a=1");
    for (section, keys) in desk.read("results/hole/case.toml").parse::<toml::Table>().unwrap() {
        let section = &schema["properties"][section];
        assert!(
            keys.as_table()
                .unwrap()
                .keys()
                .all(|key| section["properties"][key].is_object() || section["additionalProperties"].is_object())
        );
    }
}

//! Against results that other programs computed.

use crate::*;

/// Each reference's case, as changes to the paper's example.
const CASES: [(&str, &str); 12] = [
    ("front_paper_beta_20", "mesh.cells=[80,20] time.steps=50"),
    ("front_paper_beta_160", "mesh.cells=[80,20] time.steps=50 material.beta=160"),
    ("front_full_yield", "mesh.cells=[40,10] time.steps=25 material.beta=8"),
    ("front_flat_cells", "mesh.cells=[40,2] time.steps=25"),
    ("front_wavy_toughness", "mesh.cells=[60,15] time.steps=30 material.gamma=0.5+0.3*sin(9*x)"),
    ("general_cyclic", "mesh.cells=[40,10] time.steps=60 material.beta=12 load.w=0.075*sin(2*pi*t)*(1-x/2)"),
    ("general_layers", "mesh.cells=[40,10] time.steps=30 material.alpha=if(y<0.1,40,100)*if(x>1.2,0.5,1)"),
    ("general_bump", "mesh.cells=[40,10] time.steps=25 material.beta=12 load.w=0.1*t*exp(-(x-1)^2/0.1)"),
    ("general_wavy_yield", "mesh.cells=[60,15] time.steps=30 material.beta=20+15*sin(12*x)"),
    (
        "general_stretched_cells",
        "mesh.cells=[20,1] time.steps=20 geometry.half_height=1.5 geometry.initial_crack=0.2 load.w=0.1*(1-tanh(8*(x-t)))",
    ),
    (
        "mesh_tapered_hole",
        "mesh.file=ROOT/tests/data/reference/tapered_hole.msh time.steps=30 geometry.initial_crack=0.2",
    ),
    ("mesh_mixed_cells", "mesh.file=ROOT/tests/data/reference/mixed_cells.msh time.steps=30"),
];

fn compare(name: &str, settings: &str, table: &str, tolerance: f64) {
    let desk = Desk::new();
    desk.run(&format!("run --out out --write tables --set {}", settings.replace(' ', " --set ")));
    let expected = fs::read_to_string(root().join(format!("tests/data/reference/{name}.csv"))).unwrap();
    assert_close(&desk.read(&format!("out/{table}")), &expected, tolerance, settings);
}

#[test]
fn histories_match_a_search_of_every_tip() {
    for (name, settings) in CASES {
        let methods: &[&str] = if name.starts_with("front") { &["auto", "front", "general"] } else { &["auto"] };
        methods
            .iter()
            .for_each(|method| compare(name, &format!("{settings} solver.method={method}"), "history.csv", 1e-8));
    }
}

#[test]
fn so_does_the_literal_method() {
    let (name, settings) = CASES[3];
    for linear in ["ldl", "pcg"] {
        compare(name, &format!("{settings} solver.method=literal solver.linear={linear}"), "history.csv", 1e-8);
    }
}

#[test]
fn jumps_match_on_a_fine_grid_and_with_none() {
    compare("fine_beta_20", "mesh.cells=[20480,5120]", "jumps.csv", 1e-12);
    compare("exact_beta_20", "mesh.cells=[10240,2560] time.continuous=true time.steps=1", "jumps.csv", 2e-4);
    for beta in [20, 160] {
        compare(
            &format!("exact_beta_{beta}"),
            &format!("solver.method=exact time.steps=1 material.beta={beta}"),
            "jumps.csv",
            1e-6,
        );
    }
}

#[test]
fn mode_one_and_the_other_rules_of_growth_match_independent_solvers() {
    let (desk, all) = (Desk::new(), files(&root().join("tests/data/reference")));
    let names: Vec<&str> =
        all.keys().filter_map(|name| name.strip_suffix(".toml")).filter(|name| !name.starts_with("rate")).collect();
    assert_eq!(names.len(), 27);
    for name in names {
        desk.run(&format!("run ROOT/tests/data/reference/{name}.toml --out out --write tables"));
        let expected = String::from_utf8_lossy(&all[&format!("{name}.csv")]);
        let ours = desk.read(if name.starts_with("true") { "out/jumps.csv" } else { "out/history.csv" });
        // A reference has a row for t = 0 only if there is a load then.
        let starts_loaded = expected.contains("\n0,");
        let rows: Vec<&str> = ours.lines().filter(|line| starts_loaded || !line.starts_with("0.0,")).collect();
        assert_close(&rows.join("\n"), &expected, 1e-6, name);
    }
}

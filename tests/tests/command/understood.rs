//! What a run says that it solves, and its doubts about that.

use crate::*;

const PLATE: &str = "[geometry]\ninitial_crack = 0.2\n[material]\nalpha = 100\nbeta = 20\ngamma = 0.5\n\
    [load]\nw = \"0.2*t*(1 - x/2)\"\n[mesh]\nfile = \"plate.msh\"\n[time]\nend = 1\nsteps = 10\n";

/// A plate of 10 × 4 cells in Gmsh's format 2.2, with the surfaces `bond` below y = 0.25 and `arm` above.
struct Plate {
    points: Vec<[f64; 2]>,
    /// Gmsh's type, the physical group and the nodes from 0.
    elements: Vec<(u8, u8, Vec<usize>)>,
    names: Vec<(u8, u8, &'static str)>,
}

impl Plate {
    fn new() -> Self {
        let points = (0..55).map(|i| [f64::from(i % 11) / 5.0, f64::from(i / 11) / 8.0]).collect();
        let cell = |v: usize| (3, if v < 22 { 8 } else { 9 }, vec![v, v + 1, v + 12, v + 11]);
        let elements = (0..44).filter(|v| v % 11 < 10).map(cell).collect();
        Self { points, elements, names: vec![(2, 8, "bond"), (2, 9, "arm")] }
    }

    /// With a curve on the first edges of the top.
    fn curve(mut self, name: &'static str, edges: usize) -> Self {
        let group = self.names.len() as u8;
        self.names.push((1, group, name));
        self.elements.extend((44..44 + edges).map(|v| (1, group, vec![v, v + 1])));
        self
    }

    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    fn desk(&self) -> Desk {
        let section =
            |name: &str, lines: Vec<String>| format!("${name}\n{}\n{}$End{name}\n", lines.len(), lines.concat());
        let names = self.names.iter().map(|(dimension, group, name)| format!("{dimension} {group} \"{name}\"\n"));
        let nodes = self.points.iter().zip(1..).map(|([x, y], tag)| format!("{tag} {x} {y} 0\n"));
        let elements = self.elements.iter().zip(1..).map(|((kind, group, nodes), tag)| {
            format!(
                "{tag} {kind} 2 {group} 1{}\n",
                nodes.iter().map(|node| format!(" {}", node + 1)).collect::<String>()
            )
        });
        let body = [
            section("PhysicalNames", names.collect()),
            section("Nodes", nodes.collect()),
            section("Elements", elements.collect()),
        ];
        let desk = Desk::new();
        desk.write("plate.msh", format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}", body.concat()));
        desk.write("plate.toml", PLATE);
        desk
    }
}

fn history(desk: &Desk, settings: &str) -> String {
    desk.run(&format!("run plate.toml --write tables --out out {settings}"));
    desk.read("out/history.csv")
}

#[test]
fn a_doubtful_mesh_runs_with_a_warning_everywhere() {
    let slit = |plate: &mut Plate| {
        // The cells right of x = 1 get nodes of their own on that line, but for its ends.
        plate.points.extend([16, 27, 38].map(|v| plate.points[v]));
        let cells = plate.elements.iter_mut().filter(|(.., nodes)| nodes[0] % 11 == 5);
        cells.flat_map(|(.., nodes)| nodes).filter(|v| [16, 27, 38].contains(v)).for_each(|v| *v = 54 + *v / 11);
    };
    let point = |plate: &mut Plate| {
        plate.names.push((0, 5, "load"));
        plate.elements.push((15, 5, vec![44]));
    };
    for (plate, words) in [
        (Plate::new().curve("grip", 5), "grip"),
        (Plate::new().curve("load", 0), "-save_all"),
        (Plate::new().curve("load", 0).curve("top", 10), "has a name but no edges"),
        (Plate::new().with(point), "physical point"),
        (Plate::new().with(|plate| plate.names[1].2 = "Load"), "physical surface"),
        (Plate::new().curve("load", 5).curve("Load", 10), "differ only in case"),
        (Plate::new().with(slit), "a slit at x = 1, y from 0 to 0.5"),
        (Plate::new().with(|plate| plate.points[7..11].iter_mut().for_each(|p| p[1] = 1e-5)), "ends early at x = 1.2"),
    ] {
        let desk = plate.desk();
        let printed = desk.run("run plate.toml --write report --out out").err;
        for text in
            [printed, desk.run("check plate.toml").err, desk.read("out/summary.json"), desk.read("out/report.html")]
        {
            assert!(text.contains(words), "{words}");
        }
    }
    for clean in [Plate::new(), Plate::new().curve("load", 5).curve("grip", 2), Plate::new().curve("lid", 10)] {
        assert_eq!(clean.desk().run("check plate.toml").err, "");
    }
    assert_eq!(
        Plate::new().curve("load", 5).curve("Load", 10).desk().run("check plate.toml --set mesh.load=Load").err,
        ""
    );
    let loose = Plate::new().curve("load", 5).with(|plate| plate.elements.push((1, 2, vec![50, 53])));
    loose.desk().assert_refused("run plate.toml", &["\"load\"", "(1.2, 0.5)", "belongs to no cell"]);
}

#[test]
fn regions_and_conditions_mean_what_expressions_and_curves_do() {
    let desk = Plate::new().curve("grip", 5).desk();
    for refinements in [0, 1] {
        let run = |settings: &str| history(&desk, &format!("--set mesh.refinements={refinements} {settings}"));
        assert_eq!(run("--set mesh.load=y==0.5&x<=1"), run("--set mesh.load=grip"));
        let layered = run("--set material.alpha=if(y<0.25,60,140+x)");
        assert_eq!(run("--set material.alpha={bond=60,arm='140+x'}"), layered);
        assert_eq!(run("--set material.alpha={bond=1,arm='140+x'} --set material.alpha.bond=60"), layered);
        desk.run("run out/case.toml --write tables --out again");
        assert_eq!(desk.read("again/history.csv"), layered);
    }
    for (setting, phrases) in [
        ("material.alpha={bond=60}", &["material.alpha", "\"arm\" has no value"][..]),
        ("material.alpha={bond=60,arms=1}", &["\"arms\"", "\"bond\", \"arm\""]),
        ("mesh.load=y>0.6", &["mesh.load", "y from 0 to 0.5"]),
        ("mesh.load=z>0.6", &["mesh.load", "unknown name `z`"]),
    ] {
        desk.assert_refused(&format!("run plate.toml --set {setting}"), phrases);
    }
    desk.assert_refused("run --set material.alpha={a=1}", &["no physical surfaces"]);
}

#[test]
fn run_and_check_say_what_they_understood() {
    let desk = Plate::new().curve("load", 5).desk();
    desk.write("test 7.csv", "Time,Force,Extension\n(s),(N),(mm)\n0,0,0\n1,80,0.2\n");
    desk.write("plate.toml", format!("{PLATE}[tables]\npull = {{ file = \"test 7.csv\", columns = [\"Time\", 3] }}\n"));
    let settings = "plate.toml --set material.alpha={bond=60,arm=140} --set load.w=pull(t)";
    for command in ["check --figure drawn/it.svg", "run --out out"] {
        let printed = desk.run(&format!("{command} {settings}")).out;
        for line in [
            "mesh.file, with x from 0 to 2, y from 0 to 0.5",
            "to its tip at 0.2; it grows towards +x",
            "x from 0 to 1, y = 0.5: the 5 edges of the curve \"load\", because of its name",
            "\"arm\", 20 cells with x from 0 to 2, y from 0.25 to 0.5: alpha = 140",
            "column 3 \"Extension (mm)\", from 0 to 0.2, against column 1 \"Time (s)\", from 0 to 1",
        ] {
            assert!(printed.contains(line), "{printed}");
        }
    }
    assert_eq!(desk.read("drawn/it.svg"), desk.read("out/figures/specimen.svg"));
    desk.run("run out/case.toml --write tables --out again");
    assert_eq!(desk.read("again/history.csv"), desk.read("out/history.csv"));
    desk.run("check --figure drawn/it.svg");
    desk.assert_refused("check --figure plate.toml", &["exists already"]);
}

#[test]
fn a_peak_between_two_steps_is_found_however_narrow() {
    let desk = Desk::new();
    desk.write("peak.csv", "0,0\n1.01,0.05\n1.011,0.3\n1.012,0.05\n2.5,0.1\n");
    let warning = |load: &str| desk.run(&format!("check {SMALL} --set tables.peak=peak.csv --set load.w={load}")).err;
    for load in [
        "peak(t)",
        "0.1*sin(20*pi*t)",
        "0.1*t+if(abs(t-1.23456)<1e-6,0.1,0)",
        "0.1*t-x*exp(-((t-2.0123)/1e-5)^2)",
        "0.1*mod(t,0.33)",
    ] {
        assert!(warning(load).contains("between steps"), "{load}");
    }
    assert!(warning("peak(t)").contains("t = 1.011"));
    for load in
        ["0.1*sin(10*pi*t)", "0.1*t*sin(2*pi*t)*(1-x/2)", "if(t<1.23,0.1*t,0.3)", "0.1*t+1e-3*sin(999*t)", "0*t+1"]
    {
        assert!(!warning(load).contains("between steps"), "{load}");
    }
}

#[test]
fn constants_come_in_any_order_and_keep_their_meaning() {
    let desk = Plate::new().desk();
    let with = |constants: &str| {
        desk.write("plate.toml", format!("{}[constants]\n{constants}", PLATE.replace("0.2*t", "rate*t")))
    };
    let plain = history(&desk, "");
    with("rate = \"2*unit\"\nunit = \"erf/10\"\nerf = 1");
    assert_eq!(history(&desk, ""), plain);
    with("rate = \"0.2*ln(e)\"\ne = 5");
    assert_eq!(history(&desk, ""), plain);
    assert!(desk.run("check plate.toml").err.contains("`e` is the built-in constant here"));
    with("rate = \"a\"\na = \"b + 1\"\nb = \"2*a\"");
    desk.assert_refused("run plate.toml", &["a → b → a"]);
    with("rate = \"unti\"\nunit = 1");
    desk.assert_refused("run plate.toml", &["did you mean `unit`"]);
}

#[test]
fn slips_get_their_correction() {
    let desk = Desk::new();
    for (line, correction) in [
        ("gamma = .5", "gamma = 0.5"),
        ("gamma = 5. # tough", "gamma = 5.0 # tough"),
        ("gamma = 0,5", "gamma = 0.5"),
        ("gamma\u{a0}= 1", "no-break space"),
        ("gamma = “1 + x”", "gamma = \"1 + x\""),
        ("gamma = 1/2", "gamma = \"1/2\""),
        ("gamma = Inf", "gamma = inf"),
        ("file = \"C:\\Users\\plate.msh\"", "C:/Users/plate.msh"),
    ] {
        desk.write("case.toml", format!("[material]\n{line}\n"));
        desk.assert_refused("run case.toml", &["line 2", correction]);
    }
    desk.assert_refused("run --set mesh.file=\"meshes\\new.msh\"", &["backslash"]);
    desk.assert_refused("run --set time.dt=0.1", &["`time.steps`, the number of steps"]);
    desk.assert_refused("run --set material.yield_stress=1", &["`material.yield_strength`"]);
    desk.assert_refused("run --max-memory 4000", &["4000 bytes", "4000MB"]);
    assert!(desk.run("check --set load.w=0.1*min(0,5,t)").err.contains("the comma in `0,5`"));

    let sweep =
        |values: &str| desk.run(&format!("sweep {SMALL} --write tables --out out --vary material.beta={values}")).err;
    assert!(sweep("4:2:8").contains("for steps of 2 write 4:8:3:lin"));
    assert!(
        desk.read("out/index.html").contains("FROM:TO:COUNT")
            && desk.read("out/summary.json").contains("FROM:TO:COUNT")
    );
    assert!(["4:2:8:lin", "20:40:3"].iter().all(|values| !sweep(values).contains("FROM:TO:COUNT")));
}

#[test]
fn tables_get_file_names_that_every_system_allows() {
    let desk = Desk::new();
    desk.write("a.csv", "0,0\n3,0.1");
    desk.write("b.csv", "0,0\n3,0.2");
    let tables = "--set tables.f=a.csv --set tables.F=b.csv --set tables.aux=a.csv --set tables.pull=a.csv";
    desk.run(&format!("run {SMALL} {tables} --set load.w=F(t)-f(t)/2 --write tables --out out"));
    let stored: Vec<String> = files(&desk.path("out/inputs")).into_keys().collect();
    assert_eq!(stored, ["pull.csv", "table-1.csv", "table-2.csv", "table-3.csv"]);
    desk.run("run out/case.toml --write tables --out again");
    assert_eq!(desk.read("again/history.csv"), desk.read("out/history.csv"));
}

#[test]
fn the_verdict_says_what_was_checked_and_ends_its_advice() {
    let desk = Desk::new();
    let run = |settings: &str| {
        desk.summary(&format!("run --write report --out out --set time.steps=250 {settings}"))["resolution"].clone()
    };
    let verdict = run("")["verdict"].as_str().unwrap().to_owned();
    assert!(
        ["Checked: the zone spans", "can still change", "converge"].iter().all(|words| verdict.contains(words)),
        "{verdict}"
    );
    assert!(desk.read("out/report.html").contains(verdict.lines().next().unwrap()));
    for settings in ["--set load.w=1e-4*t", "--set material.beta=inf"] {
        let coarse = run(&format!("{settings} --set mesh.cells=[80,20]"));
        assert_eq!(coarse["resolved"], false, "{settings}");
        assert_eq!(
            run(&format!("{settings} --set mesh.cells={}", coarse["suggested_cells"]))["resolved"],
            true,
            "{settings}"
        );
    }
    let table = desk.run(&format!("converge {SMALL} --set load.w=1e-4*t --set material.beta=inf --write tables")).out;
    assert!(!table.contains("-0.00") && !table.contains("0.00e0"), "{table}");
}

//! Folders that released versions wrote. They are never regenerated: a new format gets a new folder beside them.

use crate::*;

fn copy_of(name: &str) -> Desk {
    let desk = Desk::new();
    files(&root().join("tests/data/format-1").join(name))
        .iter()
        .for_each(|(file, bytes)| desk.write(&format!("old/{file}"), bytes));
    desk
}

/// Whether `new` has every key of `old`, with a value of the same kind.
fn keeps(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(entries) => {
            entries.iter().all(|(key, value)| new.get(key).is_some_and(|kept| keeps(value, kept)))
        }
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

/// Version 0.2 summed a pin's work by the trapezoidal rule, and held the crack shut under the load at t = 0. This leaves
/// out that column and that row.
fn without_work(history: &str) -> String {
    let work = history.split(',').position(|name| name == "work").unwrap();
    let row = |line: &str| {
        let mut cells: Vec<&str> = line.split(',').collect();
        cells.remove(work);
        cells.join(",") + "\n"
    };
    history.lines().filter(|line| !line.starts_with("0.0,")).map(row).collect()
}

#[test]
fn runs_of_format_1_give_the_same_tables_and_are_still_jerkys_own() {
    for run in ["run", "mode-i", "fatigue", "softening", "rate"] {
        let desk = copy_of(run);
        let stored = study::Stored::open(desk.path("old")).unwrap();
        let summary = desk.summary("run old/case.toml --write tables,fields --out new");
        for name in stored.summary()["files"].as_object().unwrap().keys() {
            if name.ends_with(".csv") && !name.starts_with("inputs") {
                let (old, new) = (desk.read(&format!("old/{name}")), desk.read(&format!("new/{name}")));
                assert!(new.starts_with(old.lines().next().unwrap()) && stored.table(name).is_ok());
                let comparable = |table: &str| {
                    if ["mode-i", "fatigue"].contains(&run) && name == "history.csv" {
                        without_work(table)
                    } else {
                        table.to_owned()
                    }
                };
                assert_close(&comparable(&new), &comparable(&old), 1e-9, &format!("{run}/{name}"));
            }
        }
        assert!(stored.changed().is_empty() && keeps(stored.summary(), &summary), "{run}");
        desk.run("run old/case.toml --out old");
    }
}

#[test]
fn a_fit_of_format_1_opens_and_its_case_gives_the_same_misfit() {
    let desk = copy_of("fit");
    let stored = study::Stored::open(desk.path("old")).unwrap();
    assert!(stored.changed().is_empty() && stored.table("law.csv").is_ok() && stored.table("equilibrium.csv").is_ok());
    let misfit = desk.summary("run old/case.toml --write tables --out new")["misfit"].as_f64().unwrap();
    assert!((misfit / stored.summary()["misfit"].as_f64().unwrap() - 1.0).abs() < 1e-7);
    let free = "--free material.young,material.tensile_strength,material.fracture_energy";
    assert!(keeps(stored.summary(), &desk.summary(&format!("fit old/case.toml {free} --write tables --out old"))));
}

#[test]
fn a_sweep_of_format_1_can_be_carried_on() {
    let desk = copy_of("sweep");
    let (header, old) = (desk.read("old/sweep.csv").lines().next().unwrap().to_owned(), desk.json("old/summary.json"));
    let new =
        desk.summary("sweep old/material.beta=20/case.toml --vary material.beta=20,40,80 --write tables --out old");
    assert!(keeps(&old, &new) && (0..2).all(|run| old["runs"][run]["jumps"] == new["runs"][run]["jumps"]));
    assert!(desk.read("old/sweep.csv").starts_with(&header));
}

#[test]
fn the_library_opens_a_stored_run_and_saves_what_the_command_does() {
    let desk = copy_of("run");
    let stored = study::Stored::open(desk.path("old")).unwrap();
    let run = study::Study::default().run(&study::Draft::read(desk.path("old/case.toml")).unwrap(), None).unwrap();
    assert_eq!(stored.table("history.csv").unwrap()[..2], run.history()[..2]);
    assert!(stored.changed().is_empty() && stored.summary()["complete"] == true);
    run.save(&desk.path("saved")).unwrap();
    desk.run("run old/case.toml --out written");
    assert!(files(&desk.path("saved")) == files(&desk.path("written")));

    desk.write("old/jumps.csv", "t\nmine\n");
    assert_eq!(stored.changed(), ["jumps.csv"]);
    assert!(stored.table("jumps.csv").unwrap_err().to_string().contains("line 2"));
}

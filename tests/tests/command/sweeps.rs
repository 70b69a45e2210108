//! `jerky sweep`.

use crate::*;

fn column(summary: &Value, name: &str) -> String {
    summary["runs"].as_array().unwrap().iter().map(|run| run[name].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_sweep_is_the_product_of_its_lists_and_each_run_is_as_if_alone() {
    let desk = Desk::new();
    let summary = desk.summary(
        "sweep --set time.steps=50 --vary material.beta=20:80:3:log --vary mesh.cells=[40,10],[80,20] --out out",
    );
    assert_eq!(column(&summary, "material.beta"), "20 20 40 40 80 80");
    assert!(desk.read("out/sweep.csv").starts_with("material.beta,mesh.cells,jumps,"));
    assert!(desk.read("out/sweep.svg").contains("material.beta"));
    let folder = summary["runs"][3]["folder"].as_str().unwrap();
    assert!(desk.read("out/index.html").contains(&format!("href=\"./{folder}/report.html\"")));
    desk.run(&format!("run {SMALL} --set material.beta=40 --out alone"));
    assert_eq!(desk.read(&format!("out/{folder}/history.csv")), desk.read("alone/history.csv"));

    let linear = desk.summary(&format!("sweep {SMALL} --write tables --vary material.gamma=0.1:0.4:4,1"));
    assert_eq!(column(&linear, "material.gamma"), "0.1 0.2 0.3 0.4 1");
    for (list, phrase) in [
        ("material.beta=1:2", "FROM:TO:COUNT"),
        ("material.beta=0:2:3:log", "same sign"),
        ("material.bet=1", "did you mean"),
    ] {
        desk.assert_refused(&format!("sweep --vary {list}"), &[phrase]);
    }
}

#[test]
fn a_failing_run_is_recorded_and_the_others_finish() {
    let desk = Desk::new();
    desk.assert_refused(
        &format!("sweep {SMALL} --out out --vary load.w=t/50,1/(1-t),=1+1,<b>"),
        &["3 of 4 runs failed", "load.w"],
    );
    assert_eq!(column(&desk.json("out/summary.json"), "status"), "done failed failed failed");
    assert!(desk.read("out/sweep.csv").contains("\n'=1+1,") && !desk.read("out/index.html").contains("<b>"));
}

#[test]
fn a_second_sweep_does_only_what_has_changed() {
    let desk = Desk::new();
    desk.write("pull.csv", "0,0\n3,0.2");
    let skipped = |more: &str| {
        let case = "--set tables.pull=pull.csv --set load.w=pull(t)*(1-x/2)";
        desk.summary(&format!("sweep {SMALL} {case} --out out --vary material.beta=20,30{more}"))["skipped"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(
        [skipped(" --write tables"), skipped(" --write tables"), skipped(""), skipped(",40 --write tables")],
        [0, 2, 0, 2]
    );
    fs::remove_file(desk.path("out/material.beta=20/history.csv")).unwrap();
    assert_eq!(skipped(""), 1);
    desk.write("pull.csv", "0,0\n3,0.3");
    assert_eq!([skipped(""), skipped(" --set material.gamma=1")], [0, 0]);
}

#[test]
fn shards_fill_one_folder_at_the_same_time() {
    let desk = Desk::new();
    let sweep = format!("sweep {SMALL} --vary material.beta=20:160:11");
    desk.run(&format!("{sweep} --out whole"));
    for (folder, indices) in [("from-one", [1, 2, 3]), ("from-zero", [0, 1, 2])] {
        let children = indices
            .map(|index| desk.command(&format!("{sweep} --out {folder} --shard {index}/3 --json")).spawn().unwrap());
        let outcomes = children.map(|child| Outcome::from(child.wait_with_output().unwrap()));
        let done =
            |outcome: &Outcome| serde_json::from_str::<Value>(&outcome.out).unwrap()["runs"].as_array().unwrap().len();
        assert!(
            outcomes.iter().all(|outcome| outcome.code == Some(0)) && outcomes.iter().map(done).sum::<usize>() == 11
        );
        assert_eq!(desk.summary(&format!("{sweep} --out {folder}"))["skipped"], 11);
        assert_eq!(desk.read(&format!("{folder}/sweep.csv")), desk.read("whole/sweep.csv"));
    }
    desk.assert_refused(&format!("{sweep} --shard 4/3"), &["I/N"]);
}

//! `jerky run`.

use std::time::Instant;

use cohesive::Method;

use crate::args::{Output, Run};
use crate::output::tables::{JUMP_COLUMNS, jump_rows};
use crate::runner::{Finished, Job, Runner};
use crate::terminal::{cell, columns, print};
use crate::text::{brief, printable};
use crate::{Case, Error, folder, output};

pub(super) fn run(options: &Run, runner: &Runner) -> Result<(), Error> {
    let (start, draft, mut shared) = (Instant::now(), options.common.draft()?, options.common.shared());
    let (place, case) = (options.folder(&draft, ""), Case::new(draft, &mut shared)?);
    let problem = shared.problem(&case)?;
    folder::check(&place, "run", &output::names(&case, &options.write))?;
    if case.method == Method::Literal && output::sizes(&case, problem.specimen())["vertices"].as_u64() > Some(10_000) {
        runner
            .terminal
            .alert("note", "the method `literal` may take hours on this mesh; `front` gives the same result");
    }
    let doubts = case.doubts(problem.specimen());
    if !options.common.quiet && !options.common.json {
        print(&printable(&output::account_in_words(&case, problem.specimen())))?;
    }
    doubts.iter().for_each(|doubt| runner.terminal.alert("warning", doubt));
    runner.terminal.expect(case.steps().count() + 1);
    let job = Job { case, problem, outputs: options.write.clone(), folder: Some(place.clone()) };
    let Finished { record, summary } = runner.run_one(job)?;

    let rows: Vec<Vec<String>> = jump_rows(&record).map(|row| row.map(|value| brief(value, 6)).to_vec()).collect();
    let mut words = format!("Method {}: {}.\n", cell(&summary["method"]), cell(&summary["reason"]));
    words += &match rows.len() {
        0 => "The crack never moves.\n".to_owned(),
        count => format!("{count} jump{}:\n{}", if count == 1 { "" } else { "s" }, columns(&JUMP_COLUMNS, rows, 12)),
    };
    let resolution = &summary["resolution"];
    words += &cell(&resolution["verdict"]);
    let residual = brief(resolution["energy_residual"].as_f64().unwrap_or(1.0), 1);
    words += &format!("\nThe energies balance to {residual}. It took {:.2} s.\n", start.elapsed().as_secs_f64());
    words += &format!("The results are in {}", place.display());
    words += &if options.write.contains(&Output::Report) {
        format!("; open {}\n", place.join("report.html").display())
    } else {
        "\n".to_owned()
    };
    runner.terminal.conclude(&words, &summary)?;
    super::warnings(&summary).skip(doubts.len()).for_each(|warning| runner.terminal.alert("warning", warning));
    Ok(())
}

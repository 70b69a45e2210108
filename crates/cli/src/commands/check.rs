//! `jerky check`.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::args::Check;
use crate::terminal::Terminal;
use crate::{Case, Error, figure, output};

pub(super) fn check(Check { common: options, figure }: &Check, terminal: &Terminal) -> Result<(), Error> {
    let mut shared = options.shared();
    let case = Case::new(options.draft()?, &mut shared)?;
    let problem = shared.problem(&case)?;
    // The figure helps most with a case that is then refused.
    if let Some(path) = figure {
        write_figure(path, &figure::specimen::draw(problem.specimen()))?;
    }
    let plan = problem.plan(case.steps()).map_err(|error| case.explain(error))?;
    let (sizes, warnings) = (output::sizes(&case, problem.specimen()), case.warnings(problem.specimen(), Some(&plan)));
    let memory = plan.memory() + case.history_bytes();

    let vertices = sizes["vertices"]
        .as_u64()
        .map(|count| format!("; {count} vertices, {} on the crack path", sizes["path_vertices"]));
    let account = output::account_in_words(&case, problem.specimen());
    let words = format!(
        "The case is valid.\n{account}method    {}: {}\nsize      {}{}\nmemory    about {} MB\n",
        plan.method(),
        plan.reason(),
        output::size_in_words(&case, &sizes),
        vertices.unwrap_or_default(),
        memory.div_ceil(1_000_000)
    );
    let (method, reason) = (plan.method().to_string(), plan.reason());
    let content = json!({"method": method, "reason": reason, "understood": account.lines().collect::<Vec<_>>(), "sizes": sizes, "memory_bytes": memory, "warnings": warnings});
    terminal.conclude(&words, &output::header("check", true, content))?;
    warnings.iter().for_each(|warning| terminal.alert("warning", warning));
    Ok(())
}

/// Replaces only an earlier figure of a specimen.
fn write_figure(path: &Path, svg: &str) -> Result<(), Error> {
    if path.exists() && !fs::read_to_string(path).is_ok_and(|old| old.contains(figure::specimen::TITLE)) {
        return Err(Error::at(
            path.display(),
            "it exists already, and is no figure of a specimen; choose another name",
        ));
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, svg)).map_err(|cause| Error::writing(path, cause))
}

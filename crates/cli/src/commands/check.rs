//! `jerky check`.

use serde_json::json;

use crate::args::Common;
use crate::terminal::Terminal;
use crate::{Case, Error, output};

pub(super) fn check(options: &Common, terminal: &Terminal) -> Result<(), Error> {
    let mut shared = options.shared();
    let case = Case::new(options.draft()?, &mut shared)?;
    let problem = shared.problem(&case)?;
    let plan = problem.plan(case.steps()).map_err(|error| case.explain(error))?;
    let (sizes, warnings) = (output::sizes(&case, problem.specimen()), case.warnings(problem.specimen(), Some(&plan)));
    let memory = plan.memory() + case.history_bytes();

    let vertices = sizes["vertices"]
        .as_u64()
        .map(|count| format!("; {count} vertices, {} on the crack path", sizes["path_vertices"]));
    let words = format!(
        "The case is valid.\nmethod  {}: {}\nsize    {}{}\nmemory  about {} MB\n",
        plan.method(),
        plan.reason(),
        output::size_in_words(&case, &sizes),
        vertices.unwrap_or_default(),
        memory.div_ceil(1_000_000)
    );
    let (method, reason) = (plan.method().to_string(), plan.reason());
    let content =
        json!({"method": method, "reason": reason, "sizes": sizes, "memory_bytes": memory, "warnings": warnings});
    terminal.conclude(&words, &output::header("check", true, content))?;
    warnings.iter().for_each(|warning| terminal.alert("warning", warning));
    Ok(())
}

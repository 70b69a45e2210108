//! Whether what a run shows is the model's doing or the mesh's and the step's. The checks are the rule's own.

use cohesive::Method;

use super::checks::Checks;
use super::evidence::Evidence;
use super::{advice, rule, suspects};
use crate::case::warning::Warning;

pub(crate) struct Verdict {
    pub(crate) checks: Checks,
    pub(crate) is_resolved: bool,
    /// All the run's warnings, those that were known before it too.
    pub(crate) warnings: Vec<Warning>,
    /// What was checked, and what could still change.
    pub(crate) words: String,
}

impl Verdict {
    pub(crate) fn new(run: &Evidence<'_>) -> Self {
        let mut warnings = run.job.warnings(run.record.plan.as_ref());
        let mut checks = Checks::default();
        if let Some(idle) = suspects::idle_load(run) {
            warnings.push(idle);
            let words = "The load does nothing, so there was nothing to check; see the warnings.".to_owned();
            return Self { checks, is_resolved: false, warnings, words };
        }
        warnings.extend(suspects::after_run(run));
        if run.case().method != Method::Exact {
            rule::of(run.case()).judge(run, &mut checks);
        }
        warnings.append(&mut checks.warnings);
        warnings.extend(checks.failed.iter().map(|shortfall| advice::warning(run, shortfall)));
        let is_suspect = warnings.iter().any(|warning| matches!(warning, Warning::Suspect { .. }));
        let mut words = in_words(run, &checks, is_suspect);
        if let Some(limit) = run.job.brittle_limit_in_words() {
            words = format!("{}{}.\n{words}", limit[..1].to_uppercase(), &limit[1..]);
        }
        Self { is_resolved: checks.failed.is_empty(), checks, warnings, words }
    }
}

fn in_words(run: &Evidence<'_>, checks: &Checks, is_suspect: bool) -> String {
    const SUSPECT: &str = "The result may not answer the question that was meant; see the warnings.";
    let resolution = if run.case().method == Method::Exact {
        let change = |error: f64| format!(" A finer run of the same method differs by {error:.0e}, relatively.");
        format!("There is no mesh and no time step.{}", run.record.error_estimate.map(change).unwrap_or_default())
    } else if !checks.failed.is_empty() {
        "The run is not resolved; see the warnings. `jerky converge` measures its errors.".to_owned()
    } else if checks.passed.is_empty() {
        "Nothing happens that the checks of resolution could examine.".to_owned()
    } else if is_suspect {
        format!("As for its resolution, {}.", checks.passed.join("; "))
    } else {
        format!("Checked: {}.\n{}", checks.passed.join("; "), rule::of(run.case()).caveat())
    };
    if is_suspect && checks.failed.is_empty() { format!("{SUSPECT} {resolution}") } else { resolution }
}

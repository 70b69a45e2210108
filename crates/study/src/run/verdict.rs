//! Whether what a run shows is the model's doing or the mesh's and the step's. The checks are the rule's own.

use cohesive::Method;

use super::checks::Checks;
use super::evidence::Evidence;
use super::{advice, rule};
use crate::case::warning::Warning;

pub(crate) struct Verdict {
    pub(crate) checks: Checks,
    pub(crate) warnings: Vec<Warning>,
    /// What was checked, and what could still change.
    pub(crate) words: String,
}

impl Verdict {
    pub(crate) fn new(run: &Evidence<'_>) -> Self {
        let mut checks = Checks::default();
        if run.case().method == Method::Exact {
            let change = |error: f64| format!(" A finer run of the same method differs by {error:.0e}, relatively.");
            let change = run.record.error_estimate.map(change).unwrap_or_default();
            return Self { checks, warnings: Vec::new(), words: format!("There is no mesh and no time step.{change}") };
        }
        let rule = rule::of(run.case());
        rule.judge(run, &mut checks);
        let words = if !checks.failed.is_empty() {
            "The run is not resolved; see the warnings. `jerky converge` measures its errors.".to_owned()
        } else if checks.passed.is_empty() {
            "Nothing happens that the checks of resolution could examine.".to_owned()
        } else {
            format!("Checked: {}.\n{}", checks.passed.join("; "), rule.caveat())
        };
        let warnings = checks.failed.iter().map(|shortfall| advice::warning(run, shortfall)).collect();
        Self { checks, warnings, words }
    }

    pub(crate) fn is_resolved(&self) -> bool {
        self.checks.failed.is_empty()
    }
}

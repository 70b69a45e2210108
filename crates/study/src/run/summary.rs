//! The content of `summary.json`. The fields are in the file's order, and under its names.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Output;
use crate::case::units::Symbols;

/// The version of the results' format. Every later release reads all earlier ones.
pub(crate) const FORMAT: u64 = 1;

/// What came of a check, a run, a sweep or a study of convergence. It is displayed as a few lines of text.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    pub(crate) json: Value,
    pub(crate) words: String,
    /// The same content with its types, if it is a run's.
    pub(crate) run: Option<Box<RunSummary>>,
}

impl Summary {
    /// The content of `summary.json`.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// What the user should know before trusting it.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.json["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    /// `kind` names the command that the content comes from.
    pub(crate) fn new(kind: &'static str, complete: bool, content: &impl Serialize, words: String) -> Self {
        let version = env!("CARGO_PKG_VERSION");
        let document = Document { format: FORMAT, program: "jerky", version, kind, complete, content };
        // Only a map with keys that are no strings could fail.
        Self { json: serde_json::to_value(document).unwrap_or_default(), words, run: None }
    }

    /// Lists other outputs in the summary of a run.
    pub(super) fn set_outputs(&mut self, outputs: &[Output]) {
        if let Some(run) = &mut self.run {
            run.outputs = outputs.iter().map(|output| output.name().to_owned()).collect();
            self.json["outputs"] = run.outputs.clone().into();
        }
    }

    /// The stored summary of a run that this version made.
    pub(crate) fn of_stored_run(json: Value) -> Option<Self> {
        let run = RunSummary::deserialize(&json).ok()?;
        Some(Self { json, words: String::new(), run: Some(Box::new(run)) })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.words)
    }
}

/// What every kind of summary starts with, and then its own content.
#[derive(Serialize)]
struct Document<T> {
    format: u64,
    program: &'static str,
    version: &'static str,
    kind: &'static str,
    complete: bool,
    #[serde(flatten)]
    content: T,
}

#[derive(Serialize)]
pub(crate) struct CheckSummary {
    pub(crate) method: String,
    pub(crate) reason: String,
    pub(crate) understood: Vec<String>,
    pub(crate) sizes: Sizes,
    pub(crate) memory_bytes: u64,
    pub(crate) warnings: Vec<String>,
    /// The settings that the warnings suggest, as `KEY=VALUE`.
    pub(crate) suggestions: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RunSummary {
    /// A run that was stopped at once has no method yet.
    pub(crate) method: Option<String>,
    pub(crate) reason: Option<String>,
    pub(crate) continuous: bool,
    pub(crate) understood: Vec<String>,
    pub(crate) units: Option<Symbols>,
    pub(crate) sizes: Sizes,
    pub(crate) jumps: JumpSummary,
    pub(crate) widest_zone: f64,
    pub(crate) peak_force: f64,
    /// From the record of `[measured]`, as a share of its peak.
    pub(crate) misfit: Option<f64>,
    pub(crate) k_c: Option<f64>,
    pub(crate) onset: Option<Onset>,
    /// The last row of the history, by column.
    #[serde(rename = "final")]
    pub(crate) last_row: Option<Map<String, Value>>,
    pub(crate) failed_at: Option<f64>,
    /// The value of `model.growth`.
    pub(crate) growth: String,
    pub(crate) cycles: Option<CycleSummary>,
    pub(crate) signal: Option<String>,
    pub(crate) resolution: Resolution,
    pub(crate) warnings: Vec<String>,
    /// The settings that the warnings suggest, as `KEY=VALUE`.
    pub(crate) suggestions: Vec<String>,
    pub(crate) outputs: Vec<String>,
    pub(crate) fingerprint: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) functions_not_stored: Vec<String>,
}

impl RunSummary {
    /// The last value of a column of the history.
    pub(crate) fn last(&self, column: &str) -> Option<f64> {
        self.last_row.as_ref()?.get(column)?.as_f64()
    }

    pub(crate) fn life(&self) -> Option<usize> {
        self.cycles.as_ref()?.life
    }

    /// The cycles that the crack took to reach `time.until_crack`, if it did.
    pub(crate) fn cycles_to_crack(&self) -> Option<usize> {
        self.cycles.as_ref().filter(|cycles| cycles.reached_until_crack).map(|cycles| cycles.count)
    }
}

/// With no mesh, there are only the steps.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Sizes {
    pub(crate) grid: Option<[usize; 2]>,
    pub(crate) cells: Option<u64>,
    pub(crate) vertices: Option<u64>,
    pub(crate) path_vertices: Option<usize>,
    pub(crate) steps: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct JumpSummary {
    pub(crate) count: usize,
    pub(crate) first_time: Option<f64>,
    pub(crate) last_time: Option<f64>,
    pub(crate) mean_length: Option<f64>,
    pub(crate) longest: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct CycleSummary {
    pub(crate) count: usize,
    pub(crate) life: Option<usize>,
    pub(crate) first_rate: Option<f64>,
    pub(crate) last_rate: Option<f64>,
    /// The time at which the run ended because no later cycle could grow the crack.
    pub(crate) arrested_at: Option<f64>,
    #[serde(default)]
    pub(crate) reached_until_crack: bool,
    /// The least change of the load that counted as a reversal, and how many smaller ones there were.
    pub(crate) gate: f64,
    pub(crate) passed_over: usize,
}

/// The step in which the crack first grows.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Onset {
    pub(crate) t: f64,
    /// The larger of the forces at the step's ends, and its stress intensity at the initial tip.
    pub(crate) force: f64,
    pub(crate) k: Option<f64>,
    pub(crate) stable: Option<bool>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Resolution {
    pub(crate) resolved: bool,
    pub(crate) verdict: String,
    /// Whether the default mesh left the zone out.
    pub(crate) brittle_limit: bool,
    pub(crate) zone_cells: Option<usize>,
    pub(crate) consecutive_jumps: usize,
    pub(crate) suggested_cells: Option<[usize; 2]>,
    pub(crate) suggested_steps: Option<usize>,
    pub(crate) energy_residual: f64,
    pub(crate) error_estimate: Option<f64>,
}

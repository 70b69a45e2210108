//! One case, the figures that others give for it, and its rows of the table.

use anyhow::{Context, Result};
use study::{Columns, Draft, Output, Run, Study};

pub(super) const HEADER: &str =
    "| quantity | source | kind | theirs | ours | difference |\n|---|---|---|--:|--:|--:|\n";

/// Figures are rounded to this many digits, which is far above the differences between processors.
const DIGITS: i32 = 4;

/// How the source came by its figure.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Measured,
    Computed,
    ClosedForm,
    HandbookFit,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Measured => "**measured**",
            Self::Computed => "computed",
            Self::ClosedForm => "closed form",
            Self::HandbookFit => "handbook fit",
        }
    }
}

/// Reads our value of a quantity from a run.
type Reader = Box<dyn Fn(&Run) -> Option<f64> + Send + Sync>;

struct Quantity {
    name: String,
    source: &'static str,
    theirs: f64,
    ours: Reader,
}

pub(super) struct Comparison {
    /// The case's path within `data`.
    case: &'static str,
    settings: Vec<String>,
    kind: Kind,
    quantities: Vec<Quantity>,
    pub(super) is_slow: bool,
}

impl Comparison {
    pub(super) fn new(case: &'static str, kind: Kind) -> Self {
        Self { case, settings: Vec::new(), kind, quantities: Vec::new(), is_slow: false }
    }

    /// Changes a key of the case, as `--set` does.
    pub(super) fn set(mut self, setting: impl Into<String>) -> Self {
        self.settings.push(setting.into());
        self
    }

    pub(super) fn slow(self) -> Self {
        Self { is_slow: true, ..self }
    }

    /// Adds a row. No two rows of the table may have the same name.
    pub(super) fn row(
        mut self,
        name: impl Into<String>,
        source: &'static str,
        theirs: f64,
        ours: impl Fn(&Run) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        self.quantities.push(Quantity { name: name.into(), source, theirs, ours: Box::new(ours) });
        self
    }

    /// Solves the case.
    pub(super) fn rows(&self) -> Result<Vec<String>> {
        let draft = Draft::read(crate::root().join("data").join(self.case))?.with(&self.settings)?;
        let study = Study::default().with_outputs(&[Output::Tables]);
        let run = study.run(&draft, None).with_context(|| format!("cannot solve {}", self.case))?;
        let row = |quantity: &Quantity| {
            let ours = (quantity.ours)(&run).filter(|value| value.is_finite());
            let ours = ours.with_context(|| format!("{} gives no value for \"{}\"", self.case, quantity.name))?;
            let cells = [
                self.first_cell(quantity),
                quantity.source.to_owned(),
                self.kind.name().to_owned(),
                rounded(quantity.theirs),
                rounded(ours),
                percent(ours / quantity.theirs - 1.0),
            ];
            Ok(format!("| {} |", cells.join(" | ")))
        };
        self.quantities.iter().map(row).collect()
    }

    /// Those of a table's rows that belong to this comparison.
    pub(super) fn rows_among(&self, table: &[&str]) -> Vec<String> {
        let is_ours = |row: &str| self.quantities.iter().any(|quantity| row.contains(&self.first_cell(quantity)));
        table.iter().copied().filter(|row| is_ours(row)).map(str::to_owned).collect()
    }

    fn first_cell(&self, quantity: &Quantity) -> String {
        format!("[{}](../data/{})", quantity.name, self.case)
    }
}

/// The last value of a table's column.
pub(super) fn last(table: &Columns, name: &str) -> Option<f64> {
    crate::column(table, name).last().copied()
}

/// A number of the summary, by its JSON pointer.
pub(super) fn summarised(run: &Run, pointer: &str) -> Option<f64> {
    run.summary().json().pointer(pointer)?.as_f64()
}

fn rounded(value: f64) -> String {
    let leading = value.abs().log10().floor().clamp(-15.0, 15.0) as i32;
    let decimals = (DIGITS - 1 - leading).max(0) as usize;
    format!("{value:.decimals$}")
}

/// Zero has no sign.
fn percent(share: f64) -> String {
    let size = format!("{:.1}%", 100.0 * share.abs());
    if size == "0.0%" { size } else { format!("{}{size}", if share < 0.0 { '−' } else { '+' }) }
}

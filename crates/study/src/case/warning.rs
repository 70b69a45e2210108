//! What a user should know before trusting a run, and the settings that would mend it.

use std::fmt;

use cohesive::Growth;

use super::keys;
use crate::text::brief;

#[derive(Debug, Clone)]
pub(crate) enum Warning {
    /// Something about how the case was read, or what it will cost. It is complete in itself.
    Remark(String),
    /// The case probably poses another problem than the one that was meant.
    Suspect { finding: String, cure: Cure },
    /// The cells or the steps are too coarse for what the run shows.
    Unresolved { finding: String, cure: Cure },
}

#[derive(Debug, Clone)]
pub(crate) enum Cure {
    /// Settings to be made together.
    Set(Vec<Change>),
    /// No setting would do, and these words say why, or what to look at.
    Explain(String),
}

/// A new value for one key.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Change {
    Cells([usize; 2]),
    /// An expression in x, with no constants.
    CellSize(String),
    Refinements(usize),
    Steps(usize),
    /// Time steps in place of continuous time.
    Stepped,
    Growth(Growth),
    /// An infinite yield stress.
    Brittle,
    InitialCrack(f64),
    /// The same number, in MPa√m.
    Toughness(f64),
    /// Those of the handbooks.
    RateUnits,
    Load {
        key: &'static str,
        text: String,
    },
}

impl Warning {
    /// The changes that it suggests.
    pub(crate) fn changes(&self) -> &[Change] {
        match self {
            Self::Suspect { cure: Cure::Set(changes), .. } | Self::Unresolved { cure: Cure::Set(changes), .. } => {
                changes
            }
            _ => &[],
        }
    }
}

impl Change {
    /// As `KEY=VALUE`.
    pub(crate) fn setting(&self) -> String {
        let (key, value) = match self {
            Self::Cells([x, y]) => (keys::CELLS.name, format!("[{x},{y}]")),
            Self::CellSize(size) => (keys::CELL_SIZE.name, size.clone()),
            Self::Refinements(count) => (keys::REFINEMENTS.name, count.to_string()),
            Self::Steps(count) => (keys::STEPS.name, count.to_string()),
            Self::Stepped => (keys::CONTINUOUS.name, "false".to_owned()),
            Self::Growth(growth) => (keys::GROWTH.name, keys::GROWTH.form.word_for(growth).to_owned()),
            Self::Brittle => (keys::BETA.name, "inf".to_owned()),
            Self::InitialCrack(tip) => (keys::INITIAL_CRACK.name, brief(*tip, 9)),
            Self::Toughness(k_c) => (keys::K_C.name, format!("{} MPa√m", brief(*k_c, 9))),
            Self::RateUnits => (keys::RATE_UNITS.name, "['MPa√m','m']".to_owned()),
            Self::Load { key, text } => (*key, text.clone()),
        };
        format!("{key}={value}")
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Remark(words) => formatter.write_str(words),
            Self::Suspect { finding, cure } | Self::Unresolved { finding, cure } => {
                write!(formatter, "{finding}; {cure}")
            }
        }
    }
}

impl fmt::Display for Cure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(changes) => {
                formatter.write_str("try")?;
                changes.iter().try_for_each(|change| write!(formatter, " --set {}", for_shell(change.setting())))
            }
            Self::Explain(words) => formatter.write_str(words),
        }
    }
}

/// A setting as one word of a command line. Double quotes are the ones that every shell knows.
fn for_shell(setting: String) -> String {
    let is_plain = setting.chars().all(|c| c.is_ascii_alphanumeric() || "._=-".contains(c));
    if is_plain { setting } else { format!("\"{setting}\"") }
}

//! What a user should know before trusting a run, and what would mend it.

use std::fmt;

use crate::text::brief;

#[derive(Debug, Clone)]
pub(crate) enum Warning {
    /// The case may pose another problem than the one that was meant, or may cost more than expected.
    Input(String),
    /// The cells or the steps are too coarse for what the run shows.
    Unresolved { finding: String, cure: Cure },
}

#[derive(Debug, Clone)]
pub(crate) enum Cure {
    /// To be made together.
    Change(Vec<Change>),
    /// Only the limit of no zone can be solved.
    BrittleLimit,
}

#[derive(Debug, Clone)]
pub(crate) enum Change {
    Cells([usize; 2]),
    /// The cells of a graded mesh near some x. A standard specimen could also take its default mesh.
    Size {
        size: f64,
        near: f64,
        or_default: bool,
    },
    /// The cells of a mesh file, by this factor.
    Finer(usize),
    Steps(usize),
}

impl Warning {
    /// The changes that it suggests.
    pub(crate) fn changes(&self) -> &[Change] {
        match self {
            Self::Unresolved { cure: Cure::Change(changes), .. } => changes,
            _ => &[],
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(words) => formatter.write_str(words),
            Self::Unresolved { finding, cure } => write!(formatter, "{finding}; {cure}"),
        }
    }
}

impl fmt::Display for Cure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Change(changes) => {
                write!(formatter, "try {}", changes.iter().map(Change::to_string).collect::<Vec<_>>().join(" with "))
            }
            Self::BrittleLimit => {
                formatter.write_str("no mesh is fine enough, so try material.beta = inf, which has no zone")
            }
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cells([x, y]) => write!(formatter, "mesh.cells = [{x}, {y}]"),
            Self::Size { size, near, or_default } => {
                let default = if or_default { "the default mesh, which follows the zone, or " } else { "" };
                write!(formatter, "{default}mesh.size = {} around x = {}", brief(size, 2), brief(near, 3))
            }
            Self::Finer(factor) => write!(formatter, "cells {factor} times smaller along the crack path"),
            Self::Steps(count) => write!(formatter, "time.steps = {count}"),
        }
    }
}

//! What can go wrong.

use std::fmt::Display;
use std::path::Path;

/// Why a case could not be read, run or stored.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. The message says where, and what would work.
    #[error("{0}")]
    Input(String),
    /// Something else failed, such as writing a file.
    #[error("{0}")]
    Failure(String),
    /// It was stopped, as by Ctrl-C.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    /// Wrong input at a key or in a file.
    pub(crate) fn at(place: impl Display, problem: impl Display) -> Self {
        Self::Input(format!("{place}: {problem}"))
    }

    /// The same error, with one more sentence.
    pub(crate) fn followed_by(self, sentence: impl Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{message}. {sentence}")),
            Self::Failure(message) => Self::Failure(format!("{message}. {sentence}")),
            Self::Interrupted => self,
        }
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self::Failure(format!("cannot write {}: {cause}", path.display()))
    }
}

impl From<cohesive::Error> for Error {
    fn from(error: cohesive::Error) -> Self {
        use cohesive::Error::{Fem, Linear, NotOptimal, NotStarted};
        match error {
            Fem(_) | Linear(_) | NotOptimal { .. } | NotStarted => Self::Failure(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

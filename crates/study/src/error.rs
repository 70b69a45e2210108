//! What can go wrong, by exit code.

use std::fmt::Display;
use std::path::Path;

/// Why a command stopped.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. The message says where, and what would work. The exit code is 2.
    #[error("{0}")]
    Input(String),
    /// Something else failed, such as writing a file. The exit code is 1.
    #[error("{0}")]
    Failure(String),
    /// A signal, such as that of Ctrl-C, stopped it. The exit code is 130.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Failure(_) => 1,
            Self::Interrupted => 130,
        }
    }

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

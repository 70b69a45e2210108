#![doc = include_str!("../README.md")]

mod case;
mod delegated;
mod error;
pub mod figure;
mod folder;
mod output;
mod run;
mod study;
mod text;

pub use case::{Case, Draft, Function, example, schema};
pub use delegated::Delegated;
pub use error::Error;
pub use folder::stored::Stored;
pub use output::tables::{Columns, Row};
pub use run::fit::Fit;
pub use run::observer::{Notice, Observer};
pub use run::record::Frame;
pub use run::sweep::{Member, Sweep};
pub use run::varied::Varied;
pub use run::{Output, Run, Summary};
pub use study::Study;

#![doc = include_str!("../README.md")]

mod args;
mod case;
mod commands;
mod error;
mod expression;
mod figure;
mod folder;
mod memory;
mod output;
mod platform;
mod record;
mod resolution;
mod runner;
mod table;
mod terminal;
mod text;
mod threads;

pub use case::Case;
pub use commands::main;
pub use error::Error;

/// What the workspace's own tasks and tests use. It is no part of the public interface, and may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::args::command;
    pub use crate::figure::plot::{Plot, Style};
    pub use crate::figure::run::{fronts, surfaces, traces};
    pub use crate::figure::svg::{GREY, PALETTE, sheet};
    pub use crate::record::{Frame, Record};
    pub use crate::runner::simulate;
}

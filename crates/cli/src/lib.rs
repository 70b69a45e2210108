#![doc = include_str!("../README.md")]

mod args;
mod commands;
mod platform;
mod supervise;
mod terminal;
mod threads;

pub use study::{Case, Error};
pub use supervise::{main, main_with};

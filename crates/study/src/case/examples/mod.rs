//! Commented cases to start from.

use super::standard::{Example, Standard};
use crate::Error;

pub(super) const PAPER: &str = include_str!("paper.toml");

/// A commented case file: the paper's example, or that of the standard specimen `CT`, `SENB`, `SENT`, `MT` or `DCB`.
pub fn example(specimen: Option<&str>) -> Result<String, Error> {
    let Some(name) = specimen else { return Ok(PAPER.to_owned()) };
    let standard = Standard::named(name).map_err(|fault| Error::at("geometry.specimen", fault))?;
    let Example { title, growth, geometry, load } = standard.example;
    Ok(format!(
        include_str!("specimen.toml"),
        title = title,
        growth = growth,
        specimen = format!("specimen = {:?}", standard.name),
        source = standard.source,
        geometry = geometry,
        load = load
    ))
}

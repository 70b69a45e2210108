//! Commented cases to start from.

use super::standard::{Example, Standard};
use crate::Error;

pub(super) const PAPER: &str = include_str!("paper.toml");

/// The examples that go by their material or their subject.
const BY_MATERIAL: [(&str, &str); 3] = [
    ("concrete", include_str!("concrete.toml")),
    ("laminate", include_str!("laminate.toml")),
    ("fatigue", include_str!("fatigue.toml")),
];

/// A commented case file: the paper's example, that of the standard specimen `CT`, `SENB`, `SENT`, `MT` or `DCB`, or one
/// of softening: `concrete` is a notched beam, and `laminate` a double cantilever beam. `fatigue` is a panel under a
/// measured law.
pub fn example(specimen: Option<&str>) -> Result<String, Error> {
    let Some(name) = specimen else { return Ok(PAPER.to_owned()) };
    if let Some((_, text)) = BY_MATERIAL.iter().find(|(material, _)| material.eq_ignore_ascii_case(name)) {
        return Ok((*text).to_owned());
    }
    let materials = BY_MATERIAL.map(|(material, _)| material).join(", ");
    let standard =
        Standard::named(name).map_err(|fault| Error::at("geometry.specimen", format!("{fault}, {materials}")))?;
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

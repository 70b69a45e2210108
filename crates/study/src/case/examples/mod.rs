//! Commented cases to start from.

use super::body::specimen_name;
use crate::Error;

pub(super) const PAPER: &str = include_str!("paper.toml");

/// A commented case file: the paper's example, or that of the standard specimen `CT`, `SENB`, `SENT`, `MT` or `DCB`.
pub fn example(specimen: Option<&str>) -> Result<String, Error> {
    let Some(name) = specimen.map(specimen_name).transpose()? else { return Ok(PAPER.to_owned()) };
    let [title, geometry, load] = match name {
        "CT" => [
            "A compact specimen, C(T), pulled open by two pins",
            "width = 50              # W, from the line of the pins to the back face\n\
             initial_crack = 20      # a, from that line",
            "stroke = \"0.9*t\"        # how far the pins move apart",
        ],
        "SENB" => [
            "A notched bar, SE(B), in three-point bending over a span of 4W",
            "width = 50              # W, the depth of the bar\ninitial_crack = 20      # a",
            "stroke = \"0.9*t\"        # how far the middle roller moves",
        ],
        "SENT" => [
            "A strip with an edge crack, SE(T), 4W long and pulled by pins",
            "width = 50              # W\ninitial_crack = 20      # a",
            "stroke = \"0.5*t\"        # how far the ends move apart",
        ],
        "MT" => [
            "A sheet with a middle crack, M(T), 2W long and pulled at its ends",
            "width = 100             # W, of the whole sheet\ninitial_crack = 30      # a, half the crack's length",
            "stroke = \"0.5*t\"        # how far the ends move apart",
        ],
        _ => [
            "A double cantilever beam, pulled open at its end",
            "length = 100\nhalf_height = 10        # of one arm\ninitial_crack = 30",
            "stroke = \"3*t\"          # how far the ends of the arms move apart",
        ],
    };
    Ok(format!(include_str!("specimen.toml"), title = title, name = name, geometry = geometry, load = load))
}

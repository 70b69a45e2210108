//! What the figures and the report call things: the paper's symbols for its own problem, and the laboratory's words for a
//! specimen.

use serde::Serialize;

use crate::case::Case;

#[derive(Serialize)]
pub(crate) struct Terms {
    pub(crate) time: &'static str,
    /// The x of a point of the path.
    pub(crate) place: &'static str,
    pub(crate) tip: &'static str,
    pub(crate) front: &'static str,
    /// What the force is drawn against.
    pub(crate) load: &'static str,
    pub(crate) force: &'static str,
}

impl Terms {
    pub(crate) fn of(case: &Case) -> Self {
        let load = if case.drive.pin.is_some() { "stroke" } else { "largest displacement w" };
        if is_laboratory(case) {
            Self {
                time: "time t",
                place: "position x",
                tip: "crack length a",
                front: "end of the zone",
                load,
                force: "force P",
            }
        } else {
            Self { time: "t", place: "x", tip: "tip s", front: "front σ", load, force: "force" }
        }
    }
}

pub(crate) fn is_laboratory(case: &Case) -> bool {
    case.drive.pin.is_some() || case.is_mode_one()
}

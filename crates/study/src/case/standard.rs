//! The standard specimens, one entry each.

use cohesive::{Direction, Support};
use mesh::Shape;

use crate::text::excerpt;

/// All that a case needs to know of a standard specimen.
#[derive(Debug)]
pub(crate) struct Standard {
    pub(crate) name: &'static str,
    /// In capitals, without brackets.
    other_names: &'static [&'static str],
    /// The test standard that describes it.
    pub(super) source: &'static str,
    pub(super) outline: Outline,
    /// The way that its pin moves the upper half.
    pub(super) pin: Direction,
    /// What holds which of the outline's curves in mode I. Antiplane shear needs no supports.
    pub(super) supports: &'static [(Support, &'static str)],
    /// Whether the outline is the right half of a body whose crack has two tips.
    pub(crate) has_second_tip: bool,
    /// The x at which its load-line displacement is measured on the crack's faces, if that is not the pin's travel.
    pub(super) load_line: Option<f64>,
    /// The share of its width, from `x = 0`, that lies under the pin's hole.
    pub(crate) pin_reach: f64,
    /// What a message adds to the range of `geometry.initial_crack`.
    pub(crate) crack_origin: &'static str,
    pub(super) example: Example,
}

/// The upper half, from the keys that give its size.
#[derive(Debug, Clone, Copy)]
pub(super) enum Outline {
    ByWidth(fn(f64) -> Shape),
    /// From `width`, and `span` and `length` if they are given.
    OnRollers,
    /// From `length` and `half_height`.
    BySides(fn(f64, f64) -> Shape),
}

/// The parts of its commented case file that are its own.
#[derive(Debug)]
pub(super) struct Example {
    pub(super) title: &'static str,
    /// The line on `model.growth`.
    pub(super) growth: &'static str,
    pub(super) geometry: &'static str,
    pub(super) load: &'static str,
}

const JUMPS: &str = "# growth = \"work\"       # steady tearing and fatigue, in place of the paper's jumps";
/// For a specimen that stores much energy.
const BY_WORK: &str =
    "growth = \"work\"         # the crack waits for K_c; under the paper's rule it would jump well before";

pub(super) const STANDARDS: &[Standard] = &[
    Standard {
        name: "CT",
        other_names: &[],
        source: "ASTM E399",
        outline: Outline::ByWidth(|width| Shape::Compact { width }),
        pin: Direction::Up,
        supports: &[],
        has_second_tip: false,
        load_line: Some(0.0),
        pin_reach: 0.125,
        crack_origin: ", from the line of the pins",
        example: Example {
            title: "A compact specimen, C(T), pulled open by two pins",
            growth: JUMPS,
            geometry: "width = 50              # W, from the line of the pins to the back face\n\
                       initial_crack = 20      # a, from that line",
            load: "stroke = \"0.9*t\"        # how far the pins move apart",
        },
    },
    Standard {
        name: "SENB",
        other_names: &["SEB"],
        source: "ASTM E399",
        outline: Outline::OnRollers,
        pin: Direction::Left,
        supports: &[(Support::PinX, "roller")],
        has_second_tip: false,
        load_line: None,
        pin_reach: 0.0,
        crack_origin: "",
        example: Example {
            title: "A notched bar, SE(B), in three-point bending over a span of 4W",
            growth: JUMPS,
            geometry: "width = 50              # W, the depth of the bar\ninitial_crack = 20      # a",
            load: "stroke = \"0.9*t\"        # how far the middle roller moves",
        },
    },
    Standard {
        name: "SENT",
        other_names: &["SET"],
        source: "Tada's handbook",
        outline: Outline::ByWidth(|width| Shape::EdgeTension { width }),
        pin: Direction::Up,
        supports: &[],
        has_second_tip: false,
        load_line: None,
        pin_reach: 0.0,
        crack_origin: "",
        example: Example {
            title: "A strip with an edge crack, SE(T), 4W long and pulled by pins",
            growth: BY_WORK,
            geometry: "width = 50              # W\ninitial_crack = 20      # a",
            load: "stroke = \"0.5*t\"        # how far the ends move apart",
        },
    },
    Standard {
        name: "MT",
        other_names: &["CCT"],
        source: "ASTM E647",
        outline: Outline::ByWidth(|width| Shape::MiddleTension { width }),
        pin: Direction::Up,
        supports: &[(Support::X, "left")],
        has_second_tip: true,
        load_line: None,
        pin_reach: 0.0,
        crack_origin: ", since it is half the crack's length",
        example: Example {
            title: "A sheet with a middle crack, M(T), 2W long and pulled at its ends until it parts",
            growth: BY_WORK,
            geometry: "width = 100             # W, of the whole sheet\n\
                       initial_crack = 30      # a, half the crack's length",
            load: "stroke = \"0.5*t\"        # how far the ends move apart",
        },
    },
    Standard {
        name: "DCB",
        other_names: &[],
        source: "ASTM D5528",
        outline: Outline::BySides(|length, half_height| Shape::Cantilever { length, half_height }),
        pin: Direction::Up,
        supports: &[],
        has_second_tip: false,
        load_line: None,
        pin_reach: 0.0,
        crack_origin: "",
        example: Example {
            title: "A double cantilever beam, pulled open at its end",
            growth: JUMPS,
            geometry: "length = 100\nhalf_height = 10        # of one arm\ninitial_crack = 30",
            load: "stroke = \"3*t\"          # how far the ends of the arms move apart",
        },
    },
];

impl Standard {
    /// The specimen of a name, however it is written: `C(T)` and `ct` are `CT`.
    pub(super) fn named(text: &str) -> Result<&'static Self, String> {
        let plain = text.to_uppercase().replace(['(', ')', ' ', '-'], "");
        let is_named = |standard: &&Self| standard.name == plain || standard.other_names.contains(&&*plain);
        STANDARDS.iter().find(is_named).ok_or_else(|| {
            let names: Vec<&str> = STANDARDS.iter().map(|standard| standard.name).collect();
            format!("`{}` is none of {}", excerpt(text), names.join(", "))
        })
    }

    /// Its `W`, which for a cantilever is its length.
    pub(crate) fn width(&self, shape: Shape) -> f64 {
        let [_, [right, _]] = shape.bounds();
        if self.has_second_tip { 2.0 * right } else { right }
    }
}

impl PartialEq for Standard {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

//! The symbols of units, and their sizes in newtons and metres.

use super::{Dimension, Unit};
use crate::text::{excerpt, nearest};

/// These three are exact by definition.
const INCH: f64 = 0.0254;
const POUND_FORCE: f64 = 4.448_221_615_260_5;
const KILOGRAM_FORCE: f64 = 9.806_65;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

/// The units that take a prefix.
const SI: [(&str, Dimension); 4] =
    [("m", Dimension::LENGTH), ("N", Dimension::FORCE), ("Pa", Dimension::STRESS), ("J", Dimension::ENERGY)];
/// The micro sign, the Greek letter and `u` all mean a millionth.
const PREFIXES: [(&str, f64); 15] = [
    ("", 1.0),
    ("T", 1e12),
    ("G", 1e9),
    ("M", 1e6),
    ("k", 1e3),
    ("h", 1e2),
    ("da", 1e1),
    ("d", 1e-1),
    ("c", 1e-2),
    ("m", 1e-3),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("u", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
];

/// The symbols whose case does not matter, since no other unit has the same letters in a laboratory.
const ANY_CASE: [(&[&str], Dimension, f64); 20] = [
    (&["in", "inch", "inches", "\"", "″"], Dimension::LENGTH, INCH),
    (&["ft", "foot", "feet"], Dimension::LENGTH, 12.0 * INCH),
    (&["mil", "mils", "thou"], Dimension::LENGTH, 1e-3 * INCH),
    (&["µin", "μin", "uin"], Dimension::LENGTH, 1e-6 * INCH),
    (&["micron", "microns"], Dimension::LENGTH, 1e-6),
    (&["mm", "millimetre", "millimetres", "millimeter", "millimeters"], Dimension::LENGTH, 1e-3),
    (&["metre", "metres", "meter", "meters"], Dimension::LENGTH, 1.0),
    (&["lbf", "lb", "lbs"], Dimension::FORCE, POUND_FORCE),
    (&["kip", "kips", "klbf"], Dimension::FORCE, 1e3 * POUND_FORCE),
    (&["kgf", "kp"], Dimension::FORCE, KILOGRAM_FORCE),
    (&["newton", "newtons"], Dimension::FORCE, 1.0),
    (&["kn"], Dimension::FORCE, 1e3),
    (&["psi"], Dimension::STRESS, PSI),
    (&["ksi", "kpsi"], Dimension::STRESS, 1e3 * PSI),
    (&["msi", "mpsi"], Dimension::STRESS, 1e6 * PSI),
    (&["bar"], Dimension::STRESS, 1e5),
    (&["kpa"], Dimension::STRESS, 1e3),
    (&["mpa"], Dimension::STRESS, 1e6),
    (&["gpa"], Dimension::STRESS, 1e9),
    (&["kj"], Dimension::ENERGY, 1e3),
];

const TIMES: [&str; 14] =
    ["s", "sec", "secs", "second", "seconds", "ms", "min", "mins", "minutes", "h", "hr", "hours", "cycle", "cycles"];
const MASSES: [&str; 3] = ["kg", "g", "tonne"];

/// The unit that a symbol stands for.
pub(super) fn find(symbol: &str) -> Option<Unit> {
    // A millipascal and a megametre are a slip of the shift key, and a factor of 10⁹.
    if ["mPa", "Mm"].contains(&symbol) {
        return None;
    }
    let prefixed = SI.iter().find_map(|&(base, dimension)| {
        let prefix = symbol.strip_suffix(base)?;
        PREFIXES.iter().find(|(known, _)| *known == prefix).map(|&(_, size)| Unit { dimension, size })
    });
    let lower = symbol.to_lowercase();
    let other = ANY_CASE.iter().find(|(spellings, ..)| spellings.contains(&lower.as_str()));
    prefixed.or(other.map(|&(_, dimension, size)| Unit { dimension, size }))
}

/// The length of the force or the stress that a word starts with, if a length follows it with no space, as in `Nmm`.
pub(super) fn glued_at(word: &str) -> Option<usize> {
    let is_of =
        |symbol: &str, dimensions: &[Dimension]| find(symbol).is_some_and(|unit| dimensions.contains(&unit.dimension));
    word.char_indices().map(|(at, _)| at).take(8).find(|&at| {
        is_of(&word[..at], &[Dimension::FORCE, Dimension::STRESS]) && is_of(&word[at..], &[Dimension::LENGTH])
    })
}

/// Whether a symbol counts time or cycles, which have no unit here.
pub(super) fn is_time(symbol: &str) -> bool {
    TIMES.contains(&symbol.to_lowercase().as_str())
}

/// Why a word is no unit.
pub(super) fn refusal(word: &str) -> String {
    const COMMON: [&str; 14] = ["mm", "cm", "m", "µm", "in", "N", "kN", "lbf", "Pa", "MPa", "GPa", "psi", "ksi", "kJ"];
    if is_time(word) {
        format!("`{word}` counts time, and time has no unit here: it only orders the steps")
    } else if MASSES.contains(&word.to_lowercase().as_str()) {
        format!("`{word}` is a mass; for the weight of a kilogram, write kgf")
    } else {
        format!(
            "`{}` is no unit that jerky knows; did you mean `{}`?",
            excerpt(word),
            nearest(word, COMMON).unwrap_or_default()
        )
    }
}

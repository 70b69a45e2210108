//! What kind of quantity a value is. The model is quasi-static, so powers of force and of length say it all.

/// The powers of force and of length, each counted in halves, since a stress intensity has the root of a length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Dimension {
    pub(super) force_halves: i32,
    pub(super) length_halves: i32,
}

/// The dimensions that have a name, each with a unit to show as an example.
const NAMED: [(Dimension, &str, &str); 8] = [
    (Dimension::NONE, "a pure number", ""),
    (Dimension::LENGTH, "a length", "mm"),
    (Dimension::FORCE, "a force", "kN"),
    (Dimension::STRESS, "a stress", "MPa"),
    (Dimension::ENERGY_PER_AREA, "an energy per area", "kJ/m^2"),
    (Dimension::STRESS_INTENSITY, "a stress intensity", "MPa m^0.5"),
    (Dimension::COMPLIANCE, "a length per force", "mm/kN"),
    (Dimension::ENERGY, "an energy", "J"),
];

impl Dimension {
    /// That of counts and ratios, of values that are no numbers, and of time, which only orders the steps.
    pub(crate) const NONE: Self = Self::of_halves(0, 0);
    pub(crate) const LENGTH: Self = Self::of_halves(0, 2);
    pub(crate) const FORCE: Self = Self::of_halves(2, 0);
    pub(crate) const STRESS: Self = Self::of_halves(2, -4);
    pub(crate) const ENERGY_PER_AREA: Self = Self::of_halves(2, -2);
    pub(crate) const STRESS_INTENSITY: Self = Self::of_halves(2, -3);
    pub(crate) const COMPLIANCE: Self = Self::of_halves(-2, 2);
    pub(crate) const ENERGY: Self = Self::of_halves(2, 2);

    pub(super) const fn of_halves(force_halves: i32, length_halves: i32) -> Self {
        Self { force_halves, length_halves }
    }

    /// Such as "a stress".
    pub(crate) fn in_words(self) -> String {
        let named = NAMED.iter().find(|(known, ..)| *known == self).map(|(_, words, _)| (*words).to_owned());
        named.unwrap_or_else(|| format!("a quantity of {}", self.spelt("force", "length")))
    }

    /// A unit of this dimension that can be typed on any keyboard.
    pub(crate) fn example(self) -> Option<&'static str> {
        NAMED.iter().find(|(known, _, unit)| *known == self && !unit.is_empty()).map(|(.., unit)| *unit)
    }

    /// The product of the powers of two names, such as `N/mm²`.
    pub(super) fn spelt(self, force: &str, length: &str) -> String {
        let factors = [(force, self.force_halves), (length, self.length_halves)];
        let product = |sign: i32| {
            let on_this_side = factors.iter().filter(|(_, halves)| sign * halves > 0);
            on_this_side.map(|(name, halves)| raised(name, halves.abs())).collect::<Vec<_>>().join("·")
        };
        match [product(1), product(-1)] {
            [above, below] if below.is_empty() => above,
            [above, below] if above.is_empty() => format!("1/({below})"),
            [above, below] => format!("{above}/{below}"),
        }
    }
}

fn raised(name: &str, halves: i32) -> String {
    match halves {
        1 => format!("√{name}"),
        2 => name.to_owned(),
        4 => format!("{name}²"),
        6 => format!("{name}³"),
        _ => format!("{name}^{}", f64::from(halves) / 2.0),
    }
}

//! The range of an axis, and its ticks at round numbers.

use super::svg::RAISED_DIGITS;
use crate::case::units::with_prefix;
use crate::text::tidy;

pub(super) struct Axis {
    /// The ends, as logarithms if the axis is logarithmic.
    ends: [f64; 2],
    logarithmic: bool,
}

impl Axis {
    /// Covers the values, with a margin that is a share of their range.
    pub(super) fn new(values: impl Iterator<Item = f64>, logarithmic: bool, margin: f64) -> Self {
        let scaled =
            values.map(|value| if logarithmic { value.log10() } else { value }).filter(|value| value.is_finite());
        let [low, high] = scaled.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], v| [low.min(v), high.max(v)]);
        let ends = if low > high {
            [0.0, 1.0]
        } else if high - low <= 1e-9 * high.abs().max(low.abs()) {
            let spread = if low == 0.0 || logarithmic { 0.5 } else { low.abs() / 10.0 };
            [low - spread, high + spread]
        } else {
            let margin = margin * (high - low);
            [if low == 0.0 && !logarithmic { low } else { low - margin }, high + margin]
        };
        Self { ends, logarithmic }
    }

    /// How far along the axis a value is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        (if self.logarithmic { value.log10() } else { value } - self.ends[0]) / (self.ends[1] - self.ends[0])
    }

    /// Ticks that stand at least `room(label)` apart, as a share of the axis. They all have one notation.
    pub(super) fn ticks(&self, room: impl Fn(&str) -> f64) -> Ticks {
        let fits = |ticks: &Ticks| {
            ticks.marks.array_windows().all(|[(a, first), (b, second)]| b - a >= room(first).midpoint(room(second)))
        };
        (2..=6).rev().map(|most| self.at_most(most)).find(fits).unwrap_or_else(|| self.at_most(1))
    }

    fn at_most(&self, most: u8) -> Ticks {
        let [low, high] = self.ends;
        let most = f64::from(most);
        let by_decades = self.logarithmic && high - low > 0.7;
        let mut values: Vec<f64> = if by_decades || (self.logarithmic && high - low > 0.3 && most > 4.0) {
            let multiples: &[f64] = match (high - low) / (most + 1.5) {
                _ if !by_decades && most > 5.0 => &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0],
                _ if !by_decades => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
                ..0.35 => &[1.0, 2.0, 5.0],
                ..0.5 => &[1.0, 3.0],
                _ => &[1.0],
            };
            let stride = ((high - low) / (most + 1.0)).ceil() as usize;
            let decades = (low.floor() as i32..=high.ceil() as i32).step_by(stride);
            decades.flat_map(|decade| multiples.iter().map(move |multiple| multiple * 10_f64.powi(decade))).collect()
        } else {
            let [low, high] = self.ends.map(|end| if self.logarithmic { 10_f64.powf(end) } else { end });
            let unit = 10_f64.powf(((high - low) / most).log10().floor());
            let step = [1.0, 2.0, 5.0].map(|m| m * unit).into_iter().find(|step| (high - low) / step <= most + 0.5);
            let step = step.unwrap_or(10.0 * unit);
            (0..9).map(|i| ((low / step).floor() + f64::from(i)) * step).collect()
        };
        values.retain(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.share(value)));
        self.labelled(values, by_decades)
    }

    /// Ticks at just these values of an axis that is not logarithmic.
    pub(super) fn ticks_at(&self, values: Vec<f64>) -> Ticks {
        self.labelled(values, false)
    }

    fn labelled(&self, values: Vec<f64>, by_decades: bool) -> Ticks {
        let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let has_powers = by_decades && !values.iter().all(|value| (0.99e-3..1e5).contains(value));
        let exponent = if by_decades { 0 } else { common_exponent(largest) };
        let text = |value: f64| if has_powers { power(value) } else { plain(value / 10_f64.powi(exponent)) };
        Ticks { marks: values.into_iter().map(|value| (self.share(value), text(value))).collect(), exponent }
    }
}

pub(super) struct Ticks {
    /// Each tick's share of the axis, and its label.
    pub(super) marks: Vec<(f64, String)>,
    /// The labels count in ten to this power.
    exponent: i32,
}

impl Ticks {
    /// The axis's name, with the unit of its labels. `unit` is that of its values, and may be empty.
    pub(super) fn name(&self, name: &str, unit: &str) -> String {
        if unit.is_empty() {
            return in_units(name, self.exponent);
        }
        let scaled = || format!("{} {unit}", power(10_f64.powi(self.exponent)));
        format!("{name} ({})", with_prefix(unit, self.exponent).unwrap_or_else(scaled))
    }
}

/// The multiple of three to take out of numbers up to this size, or zero if they are short as they are.
pub(super) fn common_exponent(largest: f64) -> i32 {
    let is_short = largest == 0.0 || (0.99e-2..1e5).contains(&largest);
    if is_short { 0 } else { 3 * ((largest.log10() + 1e-9) / 3.0).floor() as i32 }
}

pub(super) fn in_units(name: &str, exponent: i32) -> String {
    if exponent == 0 { name.to_owned() } else { format!("{name} / {}", power(10_f64.powi(exponent))) }
}

/// A number with a true minus sign.
pub(super) fn plain(value: f64) -> String {
    (tidy(value) + 0.0).to_string().replace('-', "−")
}

/// A positive number of one digit, with a raised exponent.
fn power(value: f64) -> String {
    let written = format!("{value:.0e}");
    let (mantissa, exponent) = written.split_once('e').unwrap_or_default();
    let raise = |c: char| c.to_digit(10).and_then(|digit| RAISED_DIGITS.chars().nth(digit as usize)).unwrap_or('⁻');
    let factor = if mantissa == "1" { String::new() } else { format!("{mantissa}·") };
    format!("{factor}10{}", exponent.chars().map(raise).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ends: [f64; 2], logarithmic: bool, letter: f64) -> String {
        let ticks = Axis::new(ends.into_iter(), logarithmic, 0.0).ticks(|label| letter * label.chars().count() as f64);
        ticks.name(&ticks.marks.iter().map(|(_, label)| label.as_str()).collect::<Vec<_>>().join(" "), "")
    }

    #[test]
    fn an_axis_keeps_to_one_notation_and_its_labels_stay_apart() {
        assert_eq!(labels([0.0, 2.5e7], false, 0.01), "0 5 10 15 20 25 / 10⁶");
        assert_eq!(labels([-1e-4, 1e-4], false, 0.01), "−100 −50 0 50 100 / 10⁻⁶");
        assert_eq!(labels([1e-5, 1e-1], true, 0.01), "10⁻⁵ 10⁻⁴ 10⁻³ 10⁻² 10⁻¹");
        assert_eq!(labels([550.0, 1800.0], true, 0.01), "600 800 1000 1500");
        assert_eq!(labels([1000.1, 1000.6], false, 0.05), "1000.2 1000.4 1000.6");
    }

    #[test]
    fn a_power_of_ten_goes_into_the_units_prefix() {
        let name = |end: f64, unit: &str| Axis::new([0.0, end].into_iter(), false, 0.0).ticks(|_| 0.1).name("q", unit);
        assert_eq!([name(5e5, "N"), name(0.004, "m"), name(0.004, "mm")], ["q (kN)", "q (mm)", "q (µm)"]);
        assert_eq!([name(5.0, "lbf"), name(0.004, "in")], ["q (lbf)", "q (10⁻³ in)"]);
    }
}

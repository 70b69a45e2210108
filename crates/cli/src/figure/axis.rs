//! The range of an axis, and its ticks at round numbers.

use crate::text::brief;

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

    /// Each tick's share of the axis and its label.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let [low, high] = self.ends;
        let values: Vec<f64> = if self.logarithmic && high - low > 0.7 {
            let multiples: &[f64] = if high - low > 2.6 { &[1.0] } else { &[1.0, 2.0, 5.0] };
            let decades = (low.floor() as i32..=high.ceil() as i32).step_by(((high - low) / 7.0).ceil() as usize);
            decades.flat_map(|decade| multiples.iter().map(move |multiple| multiple * 10_f64.powi(decade))).collect()
        } else {
            let [low, high] = self.ends.map(|end| if self.logarithmic { 10_f64.powf(end) } else { end });
            let unit = 10_f64.powf(((high - low) / 6.0).log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|m| m * unit)
                .into_iter()
                .find(|step| (high - low) / step <= 6.5)
                .unwrap_or(10.0 * unit);
            (0..9).map(|i| ((low / step).floor() + f64::from(i)) * step).collect()
        };
        let ticks = values.into_iter().map(|value| (self.share(value), number(value)));
        ticks.filter(|(share, _)| (-1e-9..=1.0 + 1e-9).contains(share)).collect()
    }
}

/// A number as it is printed, with a true minus sign and a raised exponent.
pub(super) fn number(value: f64) -> String {
    let plain = brief(value, 10);
    let Some((mantissa, exponent)) = plain.split_once('e') else { return plain.replace('-', "−") };
    let raise = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    let factor = if mantissa == "1" { String::new() } else { format!("{}·", mantissa.replace('-', "−")) };
    format!("{factor}10{}", exponent.chars().map(raise).collect::<String>())
}

//! Paths, text and sheets of panels.

use std::fmt::Write;

use crate::text::escape;

/// The size of a panel.
pub(super) const PANEL: [f64; 2] = [380.0, 280.0];
/// Okabe and Ito's colours, which people with colour blindness can tell apart.
pub const PALETTE: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/// From dark blue through green to yellow, for more curves than the palette has colours.
const RAMP: [&str; 16] = [
    "#2c1a63", "#34308a", "#2f4aa3", "#2263af", "#117ab0", "#078ea6", "#0f9f94", "#2bad7c", "#52b860", "#7cbe45",
    "#a3be2f", "#c4b621", "#dda41c", "#e8871b", "#e0631c", "#c63d20",
];
/// For what is there to compare with.
pub const GREY: &str = "#666666";
pub(super) const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub(super) const MEASURED: &str = "#222222";
pub(super) const ZONE: &str = "#f7dfa8";

/// The colour of one of `count` curves.
pub(crate) fn colour(index: usize, count: usize) -> &'static str {
    if count <= PALETTE.len() { PALETTE[index] } else { RAMP[index * (RAMP.len() - 1) / (count - 1)] }
}

/// How wide text is at most. The measure is DejaVu Sans, the widest font that a viewer is likely to fall back on.
pub(super) fn width(words: &str) -> f64 {
    let of = |c: char| match c {
        ' ' | '.' | ',' | ':' | '·' | '/' | 'i' | 'j' | 'l' => 4.3,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '⁰'..='⁹' | '¹' | '²' | '³' => 5.3,
        'm' | 'w' | 'M' | 'W' | '=' | '−' | '+' | '×' | '<' | '>' => 11.5,
        'A'..='Z' => 9.4,
        '{' | '}' => -5.0,
        _ => 8.3,
    };
    words.chars().map(of).sum()
}

/// A file with the panels in rows.
pub fn sheet(panels: &[String], columns: usize) -> String {
    let columns = columns.clamp(1, panels.len().max(1));
    let [width, height] = [PANEL[0] * columns as f64, PANEL[1] * panels.len().div_ceil(columns).max(1) as f64];
    let place = |(index, panel): (usize, &String)| {
        let [x, y] = [PANEL[0] * (index % columns) as f64, PANEL[1] * (index / columns) as f64];
        format!("<g transform=\"translate({x} {y})\">\n{panel}</g>\n")
    };
    file([width, height], &panels.iter().enumerate().map(place).collect::<String>())
}

pub(super) fn file([width, height]: [f64; 2], content: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Times New Roman', 'Liberation Serif', Times, serif\" font-size=\"13\" stroke-linejoin=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{content}</svg>\n"
    )
}

/// The `d` of a path through the points, to a hundredth of a unit.
pub(super) fn path(points: &[[f64; 2]]) -> String {
    let mut text = String::from("M");
    for hundredths in points.as_flattened().iter().map(|value| (value * 100.0).round() as i64) {
        let sign = if hundredths < 0 { "-" } else { "" };
        // Writing to a string cannot fail.
        let _ = write!(text, "{sign}{}.{:02} ", hundredths.unsigned_abs() / 100, hundredths.unsigned_abs() % 100);
    }
    text.pop();
    text
}

/// Text at a place. A letter that stands alone is a variable, and is set in italics, unless it is the unit `m`, `N` or `J`
/// after a number or a bracket. `K_{c}` has a subscript.
pub(super) fn label(place: [f64; 2], anchor: &str, words: &str) -> String {
    label_in_size(13.0, place, anchor, words)
}

fn label_in_size(size: f64, [x, y]: [f64; 2], anchor: &str, words: &str) -> String {
    let mut content = String::new();
    let mut rest = words;
    while let Some(Script { before, text, drop, after }) = Script::first_in(rest) {
        content += &with_italics(before);
        content += &format!("<tspan dy=\"{drop}\" font-size=\"0.75em\">{}</tspan>", escape(&text));
        // The next letter goes back to the line.
        let (next, after) = after.split_at(after.chars().next().map_or(0, char::len_utf8));
        content += &format!("<tspan dy=\"{}\">{}</tspan>", -drop, escape(next).replace(' ', "\u{a0}"));
        rest = after;
    }
    content += &with_italics(rest);
    // CairoSVG anchors each span by itself, so a text of several parts is placed by its start.
    let (x, anchor) = match anchor {
        _ if !content.contains("<tspan") || words.chars().count() == 1 => (x, anchor),
        "middle" => (x - size * ems_in_times(words) / 2.0, "start"),
        "end" => (x - size * ems_in_times(words), "start"),
        _ => (x, anchor),
    };
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

/// A subscript or a negative exponent within a text. Many fonts have no raised minus, and some renderers then show none.
struct Script<'a> {
    before: &'a str,
    text: String,
    /// How far below the line it is.
    drop: i32,
    after: &'a str,
}

impl<'a> Script<'a> {
    fn first_in(words: &'a str) -> Option<Self> {
        let subscript = words.split_once("_{").and_then(|(before, rest)| {
            let (text, after) = rest.split_once('}')?;
            Some(Self { before, text: text.to_owned(), drop: 3, after })
        });
        let exponent = words.split_once('⁻').map(|(before, rest)| {
            let digit =
                |c: char| RAISED_DIGITS.chars().zip('0'..='9').find(|(raised, _)| *raised == c).map(|(_, digit)| digit);
            let text = ['−'].into_iter().chain(rest.chars().map_while(digit)).collect();
            Self { before, text, drop: -5, after: rest.trim_start_matches(|c| RAISED_DIGITS.contains(c)) }
        });
        subscript.into_iter().chain(exponent).min_by_key(|script| script.before.len())
    }
}

/// About how wide text is in the figures' own font.
fn ems_in_times(words: &str) -> f64 {
    let of = |c: char| match c {
        '{' | '}' => -0.3,
        _ if c == '⁻' || RAISED_DIGITS.contains(c) => 0.39,
        ' ' | '.' | ',' | '·' => 0.25,
        'i' | 'j' | 'l' | 't' | '/' | ':' | ';' => 0.28,
        'f' | 'r' | '(' | ')' | '-' => 0.33,
        'a' | 'c' | 'e' | 's' | 'z' => 0.44,
        'm' | 'w' | 'M' | 'W' => 0.8,
        'A'..='Z' | 'Δ' => 0.66,
        '=' | '−' | '+' | '×' | '<' | '>' | '√' => 0.56,
        _ => 0.5,
    };
    words.chars().map(of).sum()
}

fn with_italics(words: &str) -> String {
    let letters: Vec<char> = words.chars().collect();
    let at = |index: Option<usize>| index.and_then(|i| letters.get(i)).copied().unwrap_or(' ');
    let is_word = |c: char| c.is_ascii_alphanumeric() || "._".contains(c);
    let is_variable = |i: usize| {
        let [earlier, before, own, after] = [i.checked_sub(2), i.checked_sub(1), Some(i), Some(i + 1)].map(at);
        let is_unit = "mNJ".contains(own) && ("(√·/µ".contains(before) || earlier.is_numeric() || after == ')');
        // A number may stand right before a variable, as in 2a.
        let follows_factor = before == '2' && !is_word(earlier);
        let follows_word = is_word(before) && !follows_factor;
        own.is_alphabetic() && !"Δµ".contains(own) && !follows_word && !is_word(after) && !is_unit
    };
    let letter = |(i, c): (usize, &char)| match escape(&c.to_string()) {
        text if is_variable(i) => format!("<tspan font-style=\"italic\">{text}</tspan>"),
        text => text,
    };
    letters.iter().enumerate().map(letter).collect()
}

/// Text in smaller type if it needs more than its room. It never gets smaller than can be read.
pub(super) fn label_within(room: f64, place: [f64; 2], anchor: &str, words: &str) -> String {
    const SMALLEST: f64 = 6.0;
    if words.is_empty() {
        return String::new();
    }
    match (13.0 * room / width(words)).max(SMALLEST) {
        size if size < 13.0 => {
            format!("<g font-size=\"{size:.1}\">{}</g>\n", label_in_size(size, place, anchor, words))
        }
        _ => label(place, anchor, words),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_negative_exponent_needs_no_raised_minus() {
        let text = label([0.0; 2], "start", "K_{c} (10⁻¹² in), 10³");
        assert!(!text.contains('⁻') && text.contains(">−12</tspan><tspan dy=\"5\">\u{a0}</tspan>in), 10³"), "{text}");
    }
}

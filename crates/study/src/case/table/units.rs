//! The units in a table's header, as they are written there. Nothing is converted here.

/// The words that show a line to be a row of units. The row may have other words too.
const COMMON: &str = "s sec secs second seconds ms msec min h hr m mm cm µm μm um nm in inch mil n kn mn dan kgf kg lb lbf \
    lbs kip pa kpa mpa gpa psi ksi bar j hz v mv °c °f c k deg rad µε ue strain cycle cycles count counts segments % -";
/// The units that may end a name with no brackets, as in `load_kN`. `min` is not among them, for `load_min`'s sake.
const SUFFIXES: &str = "s sec ms m mm cm µm μm um in N daN kN MN lbf kip kgf Pa kPa MPa GPa psi ksi";

/// A column's name, apart from its unit.
pub(super) struct Caption<'a> {
    pub(super) name: &'a str,
    pub(super) unit: Option<&'a str>,
}

impl<'a> Caption<'a> {
    /// Reads `Force (kN)`, `Force [kN]`, `Force/kN`, `Force, kN`, `Force in kN` and `force_kN`.
    pub(super) fn read(text: &'a str) -> Self {
        let text = text.split(" # ").next().unwrap_or(text).trim();
        Self::ending_in_unit(text)
            .or_else(|| Self::with_more_after_unit(text))
            .unwrap_or(Self { name: text, unit: None })
    }

    /// Reads `Force (kN) Ch1`, and the `Force (kN).1` with which pandas tells two specimens apart.
    fn with_more_after_unit(text: &'a str) -> Option<Self> {
        // In `Area (mm)^2` and `Load (kN) x 0.001` the unit goes on.
        let is_tag = |rest: &str| match rest.split_at_checked(1) {
            Some((".", number)) => number.parse::<u32>().is_ok(),
            Some((":", "")) => true,
            Some((" " | "_", word)) => {
                word.chars().all(char::is_alphanumeric) && word.chars().take_while(|c| c.is_alphabetic()).count() > 1
            }
            _ => false,
        };
        let end = text.rfind([')', ']']).filter(|end| is_tag(&text[end + 1..]))?;
        let unit = Self::ending_in_unit(&text[..=end])?.unit.filter(|unit| is_unit(unit))?;
        Some(Self { name: text, unit: Some(unit) })
    }

    fn ending_in_unit(text: &'a str) -> Option<Self> {
        if let Some(open) = last_bracket(text) {
            let unit = text[open + 1..text.len() - 1].trim();
            return Some(Self { name: text[..open].trim(), unit: Some(unit).filter(|unit| !unit.is_empty()) });
        }
        let (name, unit) = text.rsplit_once(['_', '/', ',', ' ']).filter(|(_, unit)| is_suffix(unit))?;
        let name = name.trim_end_matches([',', '/', ' ']);
        // In `Rate mm/s` the unit is more than the last word.
        let is_quotient = text.contains('/') && name.rsplit(['_', ' ']).next().is_some_and(is_common);
        let caption = Self { name: name.strip_suffix(" in").unwrap_or(name), unit: Some(unit) };
        (!(is_quotient && name.contains(['_', ' ']))).then_some(caption)
    }
}

/// A single letter, or `in`, is a unit only as it should be written.
fn is_suffix(word: &str) -> bool {
    let is_same =
        |suffix: &str| suffix == word || (suffix.len() > 1 && suffix != "in" && suffix.eq_ignore_ascii_case(word));
    SUFFIXES.split(' ').any(is_same)
}

/// The words of a text that can only be the unit of a force, a length or a stress.
pub(super) fn find_in(text: &str) -> impl Iterator<Item = String> {
    let is_certain =
        |word: &&str| word.len() > 1 && !["in", "ms", "sec"].contains(&&*word.to_lowercase()) && is_suffix(word);
    text.split(|c: char| !c.is_alphabetic()).filter(is_certain).map(str::to_owned)
}

/// Where the bracket opens that the text ends with.
fn last_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (index, c) in text.char_indices().rev() {
        depth += i32::from(c == ')' || c == ']') - i32::from(c == '(' || c == '[');
        if depth <= 0 {
            return (depth == 0 && index + 1 < text.len() && (c == '(' || c == '[')).then_some(index);
        }
    }
    None
}

/// A cell of a row of units, without its brackets.
pub(super) fn unbracketed(text: &str) -> &str {
    if last_bracket(text) == Some(0) { text[1..text.len() - 1].trim() } else { text }
}

/// Whether the text is in brackets, or is a product or a quotient of common units.
pub(super) fn is_unit(text: &str) -> bool {
    let factors = text.split(|c: char| c.is_numeric() || "/*·^√. ".contains(c));
    let mut factors = factors.filter(|factor| !factor.is_empty()).peekable();
    last_bracket(text) == Some(0) || (factors.peek().is_some() && factors.all(is_common))
}

fn is_common(word: &str) -> bool {
    let word = word.to_lowercase();
    COMMON.split(' ').any(|unit| unit == word)
}

/// Whether the word starts as a unit in brackets does.
pub(super) fn is_bracketed(word: &str) -> bool {
    word.starts_with(['(', '[']) || (word.ends_with([')', ']']) && !word.contains(['(', '[']))
}

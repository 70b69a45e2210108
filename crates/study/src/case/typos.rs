//! Mistakes that people make in TOML, each with its correction.

use crate::text::excerpt;

const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];

/// What is the matter, and the line without it.
type Mend = (&'static str, fn(&str) -> String);

const MENDS: [Mend; 8] = [
    ("it has a no-break space, or another that TOML does not know", |line| {
        let is_odd = |c: char| NO_BREAK_SPACES.contains(&c) || (c.is_whitespace() && !c.is_ascii());
        line.replace(is_odd, " ").replace(['\u{200b}', '\u{feff}'], "")
    }),
    ("it has typographic quotes or dashes", |line| {
        line.replace(['“', '”', '„', '‘', '’'], "\"").replace(['−', '–'], "-")
    }),
    ("a backslash in double quotes starts an escape", |line| line.replace("\\\\", "/").replace('\\', "/")),
    ("TOML writes decimals with a point", with_decimal_point),
    ("TOML needs a digit on both sides of a point", with_digits_around_points),
    ("TOML writes true, false and inf in lower case", |line| {
        ["True", "TRUE", "False", "FALSE", "Inf", "INF"]
            .iter()
            .fold(line.to_owned(), |line, word| line.replace(word, &word.to_lowercase()))
    }),
    ("a comment starts with #", |line| {
        line.replacen(" //", " #", 1).replacen(" % ", " # ", 1).trim_end_matches(';').to_owned()
    }),
    ("an expression or a word needs quotes", in_quotes),
];

/// Explains an error of the TOML reader. If mending its line makes that line valid, it says how.
pub(super) fn explain(text: &str, error: &toml::de::Error) -> String {
    let at = error.span().map_or(0, |span| span.start).min(text.len());
    let number = text.as_bytes()[..at].iter().filter(|&&byte| byte == b'\n').count();
    let is_valid = |line: &str| line.parse::<toml::Table>().is_ok();
    let mut line = text.lines().nth(number).unwrap_or_default().to_owned();
    let mut faults = Vec::new();
    for (fault, mend) in MENDS.into_iter().take_while(|_| text.len() < 100_000) {
        let mended = mend(&line);
        if !is_valid(&line) && mended != line {
            line = mended;
            faults.push(fault);
        }
    }
    if !faults.is_empty() && is_valid(&line) {
        return format!("line {}: {}; write\n    {}", number + 1, faults.join(", and "), excerpt(line.trim()));
    }
    error.to_string().lines().map(|line| line.chars().take(200).collect::<String>()).collect::<Vec<_>>().join("\n")
}

/// The key, the value and the comment of a line whose value is not in quotes.
fn parts(line: &str) -> Option<(&str, &str, &str)> {
    let (key, rest) = line.split_once('=').filter(|(_, rest)| !rest.contains(['"', '\'']))?;
    let (value, comment) = rest.split_at(rest.find('#').unwrap_or(rest.len()));
    Some((key, value.trim(), comment))
}

fn with_value(line: &str, change: impl FnOnce(&str) -> Option<String>) -> String {
    let changed = |(key, value, comment)| Some(format!("{key}= {} {comment}", change(value)?).trim_end().to_owned());
    parts(line).and_then(changed).unwrap_or_else(|| line.to_owned())
}

fn with_decimal_point(line: &str) -> String {
    with_value(line, |value| Some(value.replace(',', ".")).filter(|new| new != value && new.parse::<f64>().is_ok()))
}

fn with_digits_around_points(line: &str) -> String {
    with_value(line, |value| {
        let is_digit = |at: Option<usize>| at.and_then(|at| value.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
        let mended = |(at, c): (usize, char)| match (c, is_digit(at.checked_sub(1)), is_digit(Some(at + 1))) {
            ('.', false, true) => "0.".to_owned(),
            ('.', true, false) => ".0".to_owned(),
            _ => c.to_string(),
        };
        Some(value.char_indices().map(mended).collect()).filter(|new| new != value)
    })
}

fn in_quotes(line: &str) -> String {
    with_value(line, |value| (!value.is_empty() && !value.starts_with(['[', '{'])).then(|| format!("\"{value}\"")))
}

//! Files and words as people save and type them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde_json::Value;

use crate::Error;

/// Reads a file of at most `megabytes`.
pub(crate) fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>, Error> {
    let limit = megabytes * 1_000_000;
    let unreadable = |cause| Error::Input(format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated = file.metadata().map_err(unreadable)?.len();
    if stated > limit || file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > limit {
        return Err(Error::at(path.display(), format!("the file is larger than the limit of {megabytes} MB")));
    }
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines then end in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if 4 * zeros(1) > bytes.len() => UTF_16LE,
        None if 4 * zeros(0) > bytes.len() => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// The known word that is nearest to a mistaken one.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = excerpt(word).to_lowercase();
    let last = |name: &str| name.rsplit('.').next().unwrap_or(name).to_lowercase();
    let distance = |name: &&str| {
        let whole = strsim::damerau_levenshtein(&word, &name.to_lowercase());
        (
            whole.min(1 + strsim::damerau_levenshtein(&last(&word), &last(name))),
            name.chars().next() != word.chars().next(),
            name.len().abs_diff(word.len()),
        )
    };
    known.into_iter().min_by_key(distance)
}

/// The start of some text, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// A count with its noun, such as "1 cell" and "2 cells".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Names in quotes, for a message.
pub(crate) fn quoted_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 20;
    let name = |(index, name)| if index < MOST { format!("{:?}", excerpt(name)) } else { "…".to_owned() };
    names.into_iter().take(MOST + 1).enumerate().map(name).collect::<Vec<_>>().join(", ")
}

/// A number with twelve digits, which hides the rounding of a product or a quotient.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

/// A number to read, with at most this many significant digits.
pub(crate) fn brief(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// A value of a summary, to read.
pub(crate) fn cell(value: &Value) -> String {
    match value {
        Value::Null => "–".to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => brief(number.as_f64().unwrap_or(f64::NAN), 4),
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        other => other.to_string(),
    }
}

/// Text that stays text in XML and HTML, in an element or an attribute.
pub(crate) fn escape(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;")
}

/// Text without the control characters that a terminal would obey and XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| (c.is_control() && c != '\n' && c != '\t') || c == '\u{fffe}' || c == '\u{ffff}', "\u{fffd}")
}

#[cfg(test)]
pub(crate) mod fuzz {
    use std::time::{Duration, Instant};

    /// Feeds a reader with mutations of some samples: a few thousand, or for `FUZZ_SECONDS` if that is set.
    pub(crate) fn run(samples: &[&str], pieces: &[&str], mut reader: impl FnMut(&[u8]) -> bool) {
        let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
        let end = Instant::now() + Duration::from_secs(seconds);
        let mut random = fastrand::Rng::with_seed(7);
        let mut rounds = 0_u64;
        let mut accepted = 0;
        while rounds < 20_000 || Instant::now() < end {
            let mut bytes = samples[random.usize(..samples.len())].as_bytes().to_vec();
            for _ in 0..random.usize(1..5) {
                let start = random.usize(..=bytes.len());
                let range = start..bytes.len().min(start + random.usize(..4));
                let piece = pieces[random.usize(..pieces.len())];
                let new = match random.u8(..16) {
                    0 | 1 => vec![random.u8(..)],
                    2 => piece.repeat(random.usize(..300)).into_bytes(),
                    3 => bytes[random.usize(..=start)..start].to_vec(),
                    _ => piece.as_bytes().to_vec(),
                };
                bytes.splice(range, new);
            }
            rounds += 1;
            accepted += u64::from(reader(&bytes));
        }
        println!("{rounds} inputs, {accepted} accepted");
        assert!(accepted > rounds / 200 && accepted < rounds);
    }
}

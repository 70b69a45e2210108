//! Cuts an expression into numbers, names and symbols, in their typed and their printed forms.

use std::ops::Range;

use super::Mistake;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    Symbol(&'static str),
    End,
}

/// Each symbol and its other spellings. A spelling comes before any that it starts with.
const SYMBOLS: [(&str, &[&str]); 20] = [
    ("^", &["^", "**", "ˆ"]),
    ("*", &["*", "·", "⋅", "×", "∗", "∙"]),
    ("/", &["/", "÷", "∕", "⁄"]),
    ("+", &["+"]),
    ("-", &["-", "−", "–", "‐", "‑"]),
    ("%", &["%"]),
    ("<=", &["<=", "≤", "⩽"]),
    (">=", &[">=", "≥", "⩾"]),
    ("!=", &["!=", "≠"]),
    ("==", &["==", "="]),
    ("<", &["<"]),
    (">", &[">"]),
    ("and", &["&&", "&", "∧"]),
    ("or", &["||", "∨"]),
    ("not", &["!", "¬"]),
    ("(", &["(", "["]),
    (")", &[")", "]"]),
    (",", &[","]),
    ("²", &["²"]),
    ("³", &["³"]),
];

fn continues_name(c: char) -> bool {
    (c.is_alphabetic() && c != 'ˆ') || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

pub(super) fn is_name(word: &str) -> bool {
    word.chars().all(continues_name) && word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Range<usize>)>, Mistake> {
    let mut tokens = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{200b}');
        let start = text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push((Token::End, start..start));
            return Ok(tokens);
        };
        let symbol = |(symbol, spellings): &(&'static str, &[&str])| {
            spellings
                .iter()
                .find(|spelling| rest.starts_with(**spelling))
                .map(|found| (Token::Symbol(symbol), found.len()))
        };
        let mistake = |length: usize, words: String| Mistake { span: start..start + length, words };
        let (token, length) = if let Some(found) = SYMBOLS.iter().find_map(symbol) {
            found
        } else if first.is_ascii_digit() || first == '.' {
            let length = number_length(rest);
            let value = rest[..length].replace('−', "-").parse();
            (Token::Number(value.map_err(|_| mistake(length, "this is not a number".to_owned()))?), length)
        } else if continues_name(first) {
            let word = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
            (
                ["and", "or", "not"].into_iter().find(|logic| *logic == word).map_or(Token::Name(word), Token::Symbol),
                word.len(),
            )
        } else {
            let hint = match first {
                '|' => "; write abs(…)",
                '√' => "; write sqrt(…)",
                _ => "",
            };
            return Err(mistake(first.len_utf8(), format!("the character {first:?} has no meaning here{hint}")));
        };
        tokens.push((token, start..start + length));
        rest = &rest[length..];
    }
}

fn number_length(text: &str) -> usize {
    let after_mantissa = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let exponent =
        after_mantissa.strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-', '−']).unwrap_or(rest));
    let digits = exponent.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    text.len() - digits.map_or(after_mantissa, |digits| digits.trim_start_matches(|c: char| c.is_ascii_digit())).len()
}

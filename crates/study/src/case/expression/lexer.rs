//! Cuts an expression into numbers, names and symbols: as they are typed, as they are printed, and as NumPy, MATLAB, C
//! and Fortran write them.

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
const SYMBOLS: [(&str, &[&str]); 22] = [
    ("^", &["^", "**", "ˆ", ".^"]),
    ("*", &["*", "·", "⋅", "×", "∗", "∙", ".*"]),
    ("!=", &["!=", "≠", "~=", "/=", ".ne."]),
    ("/", &["/", "÷", "∕", "⁄", "./"]),
    ("+", &["+"]),
    ("-", &["-", "−", "–", "‐", "‑"]),
    ("%", &["%"]),
    ("<=", &["<=", "≤", "⩽", ".le."]),
    (">=", &[">=", "≥", "⩾", ".ge."]),
    ("==", &["==", "=", ".eq."]),
    ("<", &["<", ".lt."]),
    (">", &[">", ".gt."]),
    ("and", &["&&", "&", "∧", ".and."]),
    ("or", &["||", "|", "∨", ".or."]),
    ("not", &["!", "¬", "~", ".not."]),
    ("(", &["(", "["]),
    (")", &[")", "]"]),
    (",", &[","]),
    ("?", &["?"]),
    (":", &[":"]),
    ("²", &["²"]),
    ("³", &["³"]),
];

/// What other languages write before a function's name.
const MODULES: [&str; 12] =
    ["np.", "numpy.", "jnp.", "math.", "Math.", "scipy.", "sp.", "special.", "sympy.", "torch.", "ufl.", "std::"];

fn continues_name(c: char) -> bool {
    (c.is_alphabetic() && c != 'ˆ') || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

pub(super) fn is_name(word: &str) -> bool {
    word.chars().all(continues_name) && word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Range<usize>)>, Mistake> {
    let text = text.trim_end().strip_suffix(';').unwrap_or(text);
    let mut tokens = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{200b}');
        while let Some(name) = MODULES.iter().find_map(|module| rest.strip_prefix(module))
            && name.starts_with(char::is_alphabetic)
        {
            rest = name;
        }
        let start = text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push((Token::End, start..start));
            return Ok(tokens);
        };
        let mistake = |length: usize, words: String| Mistake { span: start..start + length, words };
        let (token, length) = if let Some(found) = symbol(rest) {
            found
        } else if let Some(axis) = ["x[0]", "x[1]"].iter().position(|coordinate| rest.starts_with(coordinate)) {
            (Token::Name(["x", "y"][axis]), 4)
        } else if first.is_ascii_digit() || first == '.' {
            let length = number_length(rest);
            let value = rest[..length].replace('−', "-").replace(['d', 'D'], "e").parse();
            let value = value.map_err(|_| mistake(length, "this is not a number".to_owned()))?;
            (Token::Number(value), length + precision_length(&rest[..length], &rest[length..]))
        } else if continues_name(first) {
            let word = word(rest);
            (
                ["and", "or", "not"].into_iter().find(|logic| *logic == word).map_or(Token::Name(word), Token::Symbol),
                word.len(),
            )
        } else {
            let hint = if first == '√' { "; write sqrt(…)" } else { "" };
            return Err(mistake(first.len_utf8(), format!("the character {first:?} has no meaning here{hint}")));
        };
        tokens.push((token, start..start + length));
        rest = &rest[length..];
    }
}

fn word(text: &str) -> &str {
    &text[..text.find(|c| !continues_name(c)).unwrap_or(text.len())]
}

fn symbol(text: &str) -> Option<(Token<'static>, usize)> {
    let starts =
        |spelling: &&&str| text.get(..spelling.len()).is_some_and(|start| start.eq_ignore_ascii_case(spelling));
    SYMBOLS.iter().find_map(|(symbol, spellings)| Some((Token::Symbol(symbol), spellings.iter().find(starts)?.len())))
}

/// A point that starts an operator, as in `0.2.*t` or `1.lt.x`, is no part of the number.
fn number_length(text: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| !c.is_ascii_digit() && (c != '.' || symbol(&text[at..]).is_some());
    let after_mantissa = &text[text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)..];
    let exponent = after_mantissa
        .strip_prefix(['e', 'E', 'd', 'D'])
        .map(|rest| rest.strip_prefix(['+', '-', '−']).unwrap_or(rest));
    let digits = exponent.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    text.len() - digits.map_or(after_mantissa, |digits| digits.trim_start_matches(|c: char| c.is_ascii_digit())).len()
}

/// The length of C's or Fortran's mark of precision after a number, as in `0.5f` or `0.5_dp`.
fn precision_length(number: &str, rest: &str) -> usize {
    let mark = word(rest);
    let is_mark = ["f", "F", "L", "_dp", "_wp", "_sp", "_4", "_8", "_real64", "_real32"].contains(&mark);
    if is_mark && number.contains('.') { mark.len() } else { 0 }
}

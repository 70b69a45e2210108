//! Finds the key that some text names, or the one that it was probably meant for.

use super::{ALL, AnyKey};
use crate::Error;
use crate::text::{excerpt, nearest};

/// Every name and alias, in the order that a case is written in.
pub(crate) fn all_names() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|key| key.names())
}

/// The key of a name or an alias, such as `material.beta`, `constants.peak` or `material.young.bond`.
pub(crate) fn find(name: &str) -> Option<&'static AnyKey> {
    let name = region_key(name).map_or(name, |(key, _)| key);
    let (section, _) = name.split_once('.')?;
    let matches = |known: &str| known == name || known.strip_suffix(".*") == Some(section);
    ALL.iter().copied().find(|key| key.names().any(matches))
}

/// The key and the region of a setting such as `material.alpha.bond`.
pub(crate) fn region_key(name: &str) -> Option<(&'static str, &str)> {
    let mut known = ALL.iter().filter(|key| key.form.has_regions()).flat_map(|key| key.names());
    known.find_map(|known| Some((known, name.strip_prefix(known)?.strip_prefix('.')?)))
}

/// The section and the rest of a key that exists.
pub(crate) fn split_key(name: &str) -> Result<(&str, &str), Error> {
    find(name)
        .and(name.split_once('.'))
        .ok_or_else(|| Error::Input(format!("unknown key `{}`; did you mean {}?", excerpt(name), suggestion(name))))
}

pub(crate) fn is_section(name: &str) -> bool {
    all_names().any(|known| known.split('.').next() == Some(name))
}

/// The key that an unknown one was probably meant for, with its hint if the mistake was more than a typo.
fn suggestion(unknown: &str) -> String {
    let last_word = unknown.rsplit('.').next().unwrap_or(unknown);
    let close: Vec<String> = all_names()
        .map(|known| known.replace('*', &excerpt(last_word)))
        .filter(|known| strsim::damerau_levenshtein(known, &excerpt(unknown)) <= 2)
        .collect();
    let guessed = ALL.iter().find(|key| close.is_empty() && key.guesses.contains(&&*last_word.to_lowercase()));
    match guessed {
        Some(key) if key.hint.is_empty() => format!("`{}`", key.name),
        Some(key) => format!("`{}`, {}", key.name, key.hint),
        None => {
            // A section that would take any name is suggested only if it is spelt nearly right.
            let mut candidates: Vec<&str> = close.iter().map(String::as_str).collect();
            for known in all_names().filter(|known| !known.ends_with('*')) {
                candidates.push(known);
            }
            format!("`{}`", nearest(unknown, candidates).unwrap_or_default())
        }
    }
}

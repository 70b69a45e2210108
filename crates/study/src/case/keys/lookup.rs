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

/// All the names under which a case may say what this key says, such as `gamma`, `fracture_energy` and `k_c`.
pub(crate) fn synonyms(name: &str) -> Vec<&'static str> {
    let Some(key) = find(name).filter(|key| key.names().any(|known| known == name)) else { return Vec::new() };
    let meaning = |key: &AnyKey| key.stands_for.unwrap_or(key.name);
    ALL.iter().filter(|other| meaning(other) == meaning(key)).flat_map(|other| other.names()).collect()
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
    let guessed = guessed(last_word);
    // A standard's letter is close to any other short name, so for it only the same letters outweigh a guess.
    let same_letters = format!(".{}", last_word.to_lowercase());
    let is_typo = close.iter().any(|known| last_word.len() > 3 || known.ends_with(&same_letters));
    if !guessed.is_empty() && !is_typo {
        let with_hint = |key: &&AnyKey| match key.hint {
            "" => format!("`{}`", key.name),
            hint => format!("`{}`, {hint}", key.aliases.first().unwrap_or(&key.name)),
        };
        return guessed.iter().map(with_hint).collect::<Vec<_>>().join(", or ");
    }
    // A section that would take any name is suggested only if it is spelt nearly right.
    let mut candidates: Vec<&str> = close.iter().map(String::as_str).collect();
    for known in all_names().filter(|known| !known.ends_with('*')) {
        candidates.push(known);
    }
    format!("`{}`", nearest(unknown, candidates).unwrap_or_default())
}

/// The keys that people mean by a word. Capitals count where a key lists them: `W` is the width, and `w` the load.
fn guessed(word: &str) -> Vec<&'static AnyKey> {
    let listing = |word: &str| ALL.iter().copied().filter(|key| key.guesses.contains(&word)).collect::<Vec<_>>();
    Some(listing(word)).filter(|keys| !keys.is_empty()).unwrap_or_else(|| listing(&word.to_lowercase()))
}

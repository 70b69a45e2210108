//! Finds which of a crate's top modules a file names.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// The path of the module in a file, from its place in `src`.
pub(crate) fn module_of(file: &Path) -> Vec<String> {
    let parts = file.with_extension("");
    parts.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect()
}

/// The first names after `crate::`, and after as many `super::` as lead from this depth to the top.
pub(crate) fn top_modules_used(source: &str, depth: usize) -> Vec<String> {
    let mut found = Vec::new();
    scan(source.parse().unwrap(), depth, &mut found);
    found
}

fn scan(stream: TokenStream, depth: usize, found: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let is = |at: usize, word: &str| matches!(tokens.get(at), Some(token @ (TokenTree::Ident(_) | TokenTree::Punct(_))) if token.to_string() == word);
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            scan(group.stream(), depth + usize::from(at >= 2 && is(at - 2, "mod")), found);
        }
        let leads_to_top =
            |word: &str, count: usize| (0..count).all(|i| is(at + 3 * i, word) && is(at + 3 * i + 1, ":"));
        let steps = [("crate", 1), ("super", depth)].into_iter().find(|(word, count)| leads_to_top(word, *count));
        match steps.and_then(|(_, count)| tokens.get(at + 3 * count)) {
            Some(TokenTree::Group(list)) => {
                let items: Vec<TokenTree> = list.stream().into_iter().collect();
                found.extend(
                    items.split(|token| token.to_string() == ",").flat_map(<[_]>::first).map(ToString::to_string),
                );
            }
            name => found.extend(name.map(ToString::to_string)),
        }
    }
}

//! Finds which of its crate's modules a file names.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// The path of the module in a file, from its place in `src`.
pub(crate) fn module_of(file: &Path) -> Vec<String> {
    let parts = file.with_extension("");
    parts.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect()
}

/// The first name of each path that a module's source starts with `crate` or `super`.
pub(crate) fn top_modules_used(source: &str, own: &[String]) -> Vec<String> {
    paths_used(source, own).into_iter().filter_map(|path| path.into_iter().next()).collect()
}

/// The circles in which the children of one module name each other, given each module's path and source. What a child's
/// own children name counts for it. What the parent defines or exports is the parent's, and makes no circle.
pub(crate) fn circles(modules: &[(Vec<String>, String)]) -> Vec<String> {
    let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (own, source) in modules {
        for path in paths_used(source, own) {
            let shared = own.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if let (Some(user), Some(used)) = (own.get(..=shared), path.get(..=shared))
                && modules.iter().any(|(module, _)| module == used)
            {
                uses.entry(user.join("::")).or_default().insert(used.join("::"));
            }
        }
    }
    uses.keys().filter_map(|start| circle_from(&uses, start)).collect()
}

/// The shortest way back to `start` through modules that sort after it, so that no circle is found twice.
fn circle_from(uses: &BTreeMap<String, BTreeSet<String>>, start: &str) -> Option<String> {
    let mut seen = BTreeSet::new();
    let mut ways = VecDeque::from([vec![start]]);
    while let Some(way) = ways.pop_front() {
        for next in uses.get(way[way.len() - 1]).into_iter().flatten().map(String::as_str) {
            let longer = [&way[..], &[next]].concat();
            if next == start {
                return Some(longer.join(" → "));
            } else if next > start && seen.insert(next) {
                ways.push_back(longer);
            }
        }
    }
    None
}

/// The paths that start with `crate` or `super`, each as its names from the top of the crate.
fn paths_used(source: &str, own: &[String]) -> Vec<Vec<String>> {
    let mut found = Vec::new();
    scan(source.parse().unwrap(), own, &mut found);
    found
}

fn scan(stream: TokenStream, own: &[String], found: &mut Vec<Vec<String>>) {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    for (at, token) in tokens.iter().enumerate() {
        let before = &tokens[..at];
        match (token, before) {
            (TokenTree::Group(group), [.., keyword, name]) if is(keyword, "mod") => {
                scan(group.stream(), &[own, &[name.to_string()]].concat(), found);
            }
            (TokenTree::Group(group), _) => scan(group.stream(), own, found),
            (_, [.., first, second]) if is(first, ":") && is(second, ":") => {}
            _ if (is(token, "crate") || is(token, "super")) && tokens.get(at + 1).is_some_and(|next| is(next, ":")) => {
                follow(&tokens[at..], own.to_vec(), found);
            }
            _ => {}
        }
    }
}

/// Follows the path that the tokens start with, and each branch of it in braces, from the module `path`.
fn follow(tokens: &[TokenTree], mut path: Vec<String>, found: &mut Vec<Vec<String>>) {
    match tokens.first() {
        Some(TokenTree::Group(list)) => {
            let items: Vec<TokenTree> = list.stream().into_iter().collect();
            let branches = items.split(|token| is(token, ",")).filter(|branch| !branch.is_empty());
            return branches.for_each(|branch| follow(branch, path.clone(), found));
        }
        Some(name) if is(name, "crate") => path.clear(),
        Some(name) if is(name, "super") => drop(path.pop()),
        name => path.extend(name.map(ToString::to_string)),
    }
    match tokens {
        [_, first, second, rest @ ..] if is(first, ":") && is(second, ":") => follow(rest, path, found),
        _ => found.push(path),
    }
}

fn is(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(_) | TokenTree::Punct(_)) && token.to_string() == word
}

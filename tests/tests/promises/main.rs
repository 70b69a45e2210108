//! What the workspace promises to those who build on it: its layers, and its public interface.

mod imports;
mod listing;

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 6] = ["mesh", "fem", "linsolve", "cohesive", "study", "cli"];
/// The modules at the top of the two large crates, each of which may use only those before it.
const FOLDERS: [(&str, &[&str]); 2] = [
    ("cohesive", &["error", "problem", "condense", "method", "evolve"]),
    ("study", &["error", "text", "case", "run", "figure", "output", "folder", "delegated", "study"]),
];

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates").join(name)
}

#[test]
fn a_crate_depends_only_on_those_before_it() {
    for (index, name) in LAYERS.into_iter().enumerate() {
        let manifest: toml::Table = fs::read_to_string(folder(name).join("Cargo.toml")).unwrap().parse().unwrap();
        let sections =
            ["dependencies", "dev-dependencies", "build-dependencies"].into_iter().filter_map(|key| manifest.get(key));
        let own: Vec<&str> = sections
            .flat_map(|table| table.as_table().unwrap().keys())
            .filter_map(|key| key.strip_prefix("jerky-"))
            .collect();
        // Linear algebra knows no mesh.
        let allowed = if name == "linsolve" { &[] } else { &LAYERS[..index] };
        assert!(
            own.iter().all(|used| allowed.contains(used)) && own.is_empty() == allowed.is_empty(),
            "{name}: {own:?}"
        );
    }
}

#[test]
fn a_folder_uses_only_those_before_it() {
    for (name, order) in FOLDERS {
        let source = folder(name).join("src");
        let mut seen = 0;
        for file in listing::rust_files(&source).into_iter().filter(|file| !file.ends_with("lib.rs")) {
            let own = imports::module_of(file.strip_prefix(&source).unwrap());
            let place = order.iter().position(|known| *known == own[0]).expect("every module has its place");
            for used in imports::top_modules_used(&fs::read_to_string(&file).unwrap(), &own) {
                assert!(used == "Error" || order[..=place].contains(&&*used), "{} uses {used}", file.display());
                seen += 1;
            }
        }
        assert!(seen > 50);
    }
    let text = "use crate::{a::X, b}; use super::super::c::Y; use super::Z; fn f() { m!(crate::d::g()) } /// crate::e\nfn h() {}";
    assert_eq!(imports::top_modules_used(text, &imports::module_of(Path::new("a/z.rs"))), ["a", "b", "c", "a", "d"]);
}

#[test]
fn sibling_modules_use_each_other_in_no_circle() {
    let mut circles = Vec::new();
    for name in LAYERS.into_iter().chain(["python"]) {
        let source = folder(name).join("src");
        let read = |file: PathBuf| {
            (imports::module_of(file.strip_prefix(&source).unwrap()), fs::read_to_string(&file).unwrap())
        };
        let modules: Vec<_> = listing::rust_files(&source).into_iter().map(read).collect();
        circles.extend(imports::circles(&modules).into_iter().map(|circle| format!("{name}: {circle}")));
    }
    assert!(circles.is_empty(), "{circles:#?}");

    let module = |path: &str, text: &str| (imports::module_of(Path::new(path)), text.to_owned());
    let sample = [
        module("a/b.rs", "use super::{Shared, c::{X, Y}};"),
        module("a/c/mod.rs", ""),
        module("a/c/inner.rs", "fn f() { crate::a::d::g() }"),
        module("a/d.rs", "use super::b;"),
        module("a/e.rs", "use super::b; mod tests { use super::super::d; }"),
    ];
    assert_eq!(imports::circles(&sample), ["a::b → a::c → a::d → a::b"]);
    assert!(imports::circles(&sample[..3]).is_empty());
}

#[test]
fn the_libraries_interface() {
    for name in LAYERS {
        insta::assert_snapshot!(name, listing::public_items(&folder(name).join("src")), "public items");
    }
}

#[test]
fn the_case_keys() {
    let schema =
        std::process::Command::new(env!("CARGO_BIN_EXE_jerky-under-test")).arg("schema").output().unwrap().stdout;
    let schema: serde_json::Value = serde_json::from_slice(&schema).unwrap();
    let mut listing = String::new();
    for (section, content) in schema["properties"].as_object().unwrap() {
        let open = serde_json::json!({"*": content["additionalProperties"]});
        for (name, key) in content.get("properties").unwrap_or(&open).as_object().unwrap() {
            listing += &format!("{section}.{name}: {}\n", key.get("enum").unwrap_or(&key["type"]));
        }
    }
    insta::assert_snapshot!("case_keys", listing, "keys and their values");
}

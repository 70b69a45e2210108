//! What the workspace promises to those who build on it: its layers, and its public interface.

mod listing;

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 5] = ["mesh", "fem", "linsolve", "cohesive", "cli"];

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
fn the_libraries_interface() {
    for name in LAYERS {
        insta::assert_snapshot!(name, listing::public_items(&folder(name).join("src")), "public items");
    }
}

#[test]
fn the_command_line() {
    let mut listing = String::new();
    for command in cli::internal::command().get_subcommands() {
        listing += &format!("jerky {}\n", command.get_name());
        for argument in command.get_arguments() {
            let flags = [
                argument.get_long().map(|long| format!("--{long}")),
                argument.get_short().map(|short| format!("-{short}")),
            ];
            let values =
                argument.get_value_names().filter(|_| argument.get_action().takes_values()).unwrap_or_default();
            let choices = argument
                .get_possible_values()
                .into_iter()
                .filter(|_| !values.is_empty())
                .map(|value| value.get_name().to_owned());
            let defaults = argument.get_default_values().iter().map(|value| format!("[default: {}]", value.display()));
            let words = flags
                .into_iter()
                .flatten()
                .chain(values.iter().map(|name| format!("<{name}>")))
                .chain(choices)
                .chain(defaults);
            let required = if argument.is_required_set() { " required" } else { "" };
            listing += &format!("    {}{required}\n", words.collect::<Vec<_>>().join(" "));
        }
    }
    insta::assert_snapshot!("command_line", listing, "commands and flags");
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

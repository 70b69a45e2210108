//! The JSON schema of a case file.

use serde_json::{Value, json};

use super::lookup::synonyms;
use super::{ALL, ALPHA, AnyKey, CMOD, DISPLACEMENT, FORCE, POISSON, STROKE, YOUNG};

/// The JSON schema of a case file, for editors.
pub fn schema() -> Value {
    let mut sections = json!({});
    for key in ALL {
        for (section, name) in key.names().filter_map(|name| name.split_once('.')) {
            sections[section]["type"] = "object".into();
            if name == "*" {
                sections[section]["additionalProperties"] = described(key);
            } else {
                sections[section]["additionalProperties"] = false.into();
                sections[section]["properties"][name] = described(key);
            }
        }
    }
    for key in ALL.iter().filter(|key| key.is_required) {
        let (section, _) = key.name.split_once('.').unwrap_or_default();
        let mut demands = sections[section]["allOf"].as_array().cloned().unwrap_or_default();
        demands.push(is_given(key));
        sections[section]["allOf"] = demands.into();
    }
    let in_mode_one = json!({"allOf": [is_given(&YOUNG), is_given(&POISSON)], "not": {"required": ["alpha"]}});
    sections["material"]["oneOf"] = json!([{"allOf": [is_given(&ALPHA)], "not": is_given(&YOUNG)}, in_mode_one]);
    // The points of a softening law give the strength and the fracture energy.
    let strength_and_energy = sections["material"].as_object_mut().and_then(|section| section.remove("allOf"));
    sections["material"]["anyOf"] = json!([{"allOf": strength_and_energy}, {"required": ["softening"]}]);
    sections["load"]["oneOf"] = json!([is_given(&DISPLACEMENT), is_given(&STROKE), is_given(&FORCE), is_given(&CMOD)]);
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A case file of jerky",
        "type": "object",
        "properties": sections,
        "required": ["geometry", "material"],
        "anyOf": [{"required": ["load", "time"]}, {"required": ["measured"]}],
        "additionalProperties": false,
    })
}

fn described(key: &AnyKey) -> Value {
    let mut schema = key.form.schema();
    schema["description"] = match key.dimension.example() {
        None => key.description.into(),
        Some(unit) => {
            format!("{} It is {}, and may end in a unit such as {unit}.", key.description, key.dimension.in_words())
                .into()
        }
    };
    schema
}

/// The demand that a section has a key under just one of its names.
fn is_given(key: &AnyKey) -> Value {
    let names = synonyms(key.name).into_iter().filter_map(|name| name.split_once('.'));
    match &names.map(|(_, name)| json!({"required": [name]})).collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        several => json!({"oneOf": several}),
    }
}

//! The keys of a case file. The check for unknown keys and the JSON schema both come from this list.

use cohesive::{Interpolation, LinearSolver, Method};
use serde_json::{Value, json};

use crate::Error;
use crate::text::{excerpt, nearest};

pub(super) const INTERPOLATIONS: &[(&str, Interpolation)] =
    &[("nodal", Interpolation::Nodal), ("scott-zhang", Interpolation::ScottZhang)];
pub(super) const LINEAR_SOLVERS: &[(&str, LinearSolver)] = &[("ldl", LinearSolver::Ldl), ("pcg", LinearSolver::Pcg)];
pub(super) const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("front", Method::Front),
    ("general", Method::General),
    ("literal", Method::Literal),
    ("exact", Method::Exact),
];

/// In the order that they are written in. A star stands for any name.
pub(super) const KEYS: [(&str, &str); 20] = [
    ("geometry.length", "The rectangle's length along the crack path. Not with mesh.file."),
    ("geometry.half_height", "The height of the rectangle's upper half. Not with mesh.file."),
    ("geometry.initial_crack", "The x of the initial tip, which must be a vertex."),
    ("material.alpha", "The shear modulus: a number, or an expression in x and y."),
    ("material.beta", "The yield stress: a number, or an expression in x. inf is brittle."),
    ("material.gamma", "The toughness: a number, or an expression in x."),
    ("load.w", "The displacement of the loaded edge: an expression in x and t."),
    ("load.interpolation", "How w becomes values at vertices."),
    ("constants.*", "A number for expressions, or an expression in the constants above it."),
    ("tables.*", "A file of two columns, which expressions call as a piecewise linear function."),
    ("mesh.cells", "The cells of a uniform grid, along x and y."),
    ("mesh.file", "A Gmsh mesh of the upper half, in place of cells."),
    ("mesh.load", "The name or number of the mesh's loaded physical curve."),
    ("mesh.refinements", "How many times every cell of the mesh is cut into four."),
    ("time.end", "The last time."),
    ("time.steps", "The number of equal steps."),
    ("time.continuous", "Whether jumps are found at their true times."),
    ("solver.method", "How the energy of a tip is found."),
    ("solver.linear", "The sparse solver of the literal method."),
    ("output.frames", "The times at which traces and fields are written."),
];

/// The section and the name of a key that exists.
pub(crate) fn split_key(key: &str) -> Result<(&str, &str), Error> {
    let is_known =
        |section: &str| KEYS.iter().any(|(known, _)| *known == key || known.strip_suffix(".*") == Some(section));
    key.split_once('.').filter(|(section, _)| is_known(section)).ok_or_else(|| {
        let name = key.rsplit('.').next().unwrap_or(key);
        let known = KEYS.map(|(known, _)| known.replace('*', &excerpt(name)));
        // A name that any section would take is the last resort.
        let fixed = KEYS.iter().map(|(known, _)| *known).filter(|known| !known.ends_with('*'));
        let open =
            known.iter().map(String::as_str).filter(|known| strsim::damerau_levenshtein(known, &excerpt(key)) <= 2);
        let guess = nearest(key, open.chain(fixed)).unwrap_or_default().to_owned();
        Error::Input(format!("unknown key `{}`; did you mean `{guess}`?", excerpt(key)))
    })
}

pub(super) fn is_section(name: &str) -> bool {
    KEYS.iter().any(|(key, _)| key.split('.').next() == Some(name))
}

/// The JSON schema of a case file, for editors.
pub(crate) fn schema() -> Value {
    fn one_of<T>(choices: &[(&str, T)]) -> Value {
        json!({"enum": choices.iter().map(|(name, _)| *name).collect::<Vec<_>>(), "default": choices[0].0})
    }
    let count = json!({"type": "integer", "minimum": 1});
    let mut sections = json!({});
    for (key, description) in KEYS {
        let mut entry = match key {
            "load.interpolation" => one_of(INTERPOLATIONS),
            "solver.method" => one_of(METHODS),
            "solver.linear" => one_of(LINEAR_SOLVERS),
            "tables.*" | "mesh.file" => json!({"type": "string"}),
            "mesh.load" => json!({"type": ["string", "integer"]}),
            "mesh.cells" => json!({"type": "array", "items": count, "minItems": 2, "maxItems": 2}),
            "mesh.refinements" => json!({"type": "integer", "minimum": 0, "default": 0}),
            "time.steps" => count.clone(),
            "time.continuous" => json!({"type": "boolean", "default": false}),
            "output.frames" => json!({"type": "array", "items": {"type": ["number", "string"]}}),
            _ => json!({"type": ["number", "string"]}),
        };
        entry["description"] = description.into();
        let (section, name) = key.split_once('.').unwrap_or_default();
        sections[section]["type"] = "object".into();
        if name == "*" {
            sections[section]["additionalProperties"] = entry;
        } else {
            sections[section]["additionalProperties"] = false.into();
            sections[section]["properties"][name] = entry;
        }
    }
    sections["geometry"]["required"] = json!(["initial_crack"]);
    sections["material"]["required"] = json!(["alpha", "beta", "gamma"]);
    sections["load"]["required"] = json!(["w"]);
    sections["time"]["required"] = json!(["end", "steps"]);
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A case file of jerky",
        "type": "object",
        "properties": sections,
        "required": ["geometry", "material", "load", "time"],
        "additionalProperties": false,
    })
}

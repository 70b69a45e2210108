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
    (
        "material.alpha",
        "The shear modulus: a number, an expression in x and y, or one of these for each physical surface.",
    ),
    ("material.beta", "The yield stress: a number, or an expression in x. inf is brittle."),
    ("material.gamma", "The toughness: a number, or an expression in x."),
    ("load.w", "The displacement of the loaded edge: an expression in x and t."),
    ("load.interpolation", "How w becomes values at vertices."),
    ("constants.*", "A number for expressions, or an expression in other constants."),
    ("tables.*", "A file, or a file and two of its columns, which expressions call as a piecewise linear function."),
    ("mesh.cells", "The cells of a uniform grid, along x and y."),
    ("mesh.file", "A Gmsh mesh of the upper half, in place of cells."),
    ("mesh.load", "The loaded curve: its name, its number, or a condition on x and y that both ends of an edge meet."),
    ("mesh.refinements", "How many times every cell of the mesh is cut into four."),
    ("time.end", "The last time."),
    ("time.steps", "The number of equal steps."),
    ("time.continuous", "Whether jumps are found at their true times."),
    ("solver.method", "How the energy of a tip is found."),
    ("solver.linear", "The sparse solver of the literal method."),
    ("output.frames", "The times at which traces and fields are written."),
];

/// The keys that may have a value for each region.
const BY_REGION: [&str; 1] = ["material.alpha"];

/// What people call a key, in any section, and what they should know of it.
const MEANINGS: [(&str, &[&str], &str); 15] = [
    (
        "time.steps",
        &["dt", "step", "step_size", "stepsize", "timestep", "time_step", "delta_t", "increment"],
        ", the number of steps",
    ),
    ("time.steps", &["n", "nt", "nsteps", "n_steps", "num_steps", "increments"], ""),
    ("time.end", &["t", "tmax", "t_max", "tend", "t_end", "tf", "t_final", "final", "stop", "duration", "total"], ""),
    ("material.alpha", &["mu", "g", "shear_modulus", "shear", "modulus", "stiffness", "α"], ", the shear modulus"),
    (
        "material.beta",
        &["yield", "yield_stress", "yield_strength", "sigma_y", "sy", "tau_y", "strength", "β"],
        ", the yield stress",
    ),
    ("material.gamma", &["toughness", "gc", "g_c", "fracture_energy", "γ"], ", the energy of a unit of crack"),
    ("load.w", &["displacement", "u", "disp", "value", "expression"], ""),
    ("geometry.initial_crack", &["crack", "crack_length", "a0", "s0", "tip", "notch"], ", the x of the tip"),
    ("geometry.half_height", &["height", "b"], ", which is half the body's"),
    ("geometry.length", &["a", "l"], ""),
    ("mesh.cells", &["nx", "ny", "elements", "divisions", "resolution", "grid"], ""),
    ("mesh.file", &["path", "filename", "msh"], ""),
    ("mesh.load", &["boundary", "curve", "edge", "loaded"], ""),
    ("mesh.refinements", &["refine", "levels"], ""),
    ("output.frames", &["times", "snapshots"], ""),
];

/// The key and the region of a setting such as `material.alpha.bond`.
pub(super) fn region_key(key: &str) -> Option<(&'static str, &str)> {
    BY_REGION.into_iter().find_map(|known| Some((known, key.strip_prefix(known)?.strip_prefix('.')?)))
}

/// The section and the name of a key that exists.
pub(crate) fn split_key(key: &str) -> Result<(&str, &str), Error> {
    let is_known = |section: &str| {
        region_key(key).is_some()
            || KEYS.iter().any(|(known, _)| *known == key || known.strip_suffix(".*") == Some(section))
    };
    key.split_once('.').filter(|(section, _)| is_known(section)).ok_or_else(|| {
        let name = key.rsplit('.').next().unwrap_or(key);
        let known = KEYS.map(|(known, _)| known.replace('*', &excerpt(name)));
        // A name that any section would take is the last resort.
        let fixed = KEYS.iter().map(|(known, _)| *known).filter(|known| !known.ends_with('*'));
        let open =
            known.iter().map(String::as_str).filter(|known| strsim::damerau_levenshtein(known, &excerpt(key)) <= 2);
        let meant = MEANINGS
            .iter()
            .filter(|_| open.clone().count() == 0)
            .find(|(_, words, _)| words.contains(&&*name.to_lowercase()));
        let spelt = || (nearest(key, open.clone().chain(fixed)).unwrap_or_default(), "");
        let (guess, note) = meant.map_or_else(spelt, |(known, _, note)| (*known, *note));
        Error::Input(format!("unknown key `{}`; did you mean `{guess}`{note}?", excerpt(key)))
    })
}

pub(super) fn is_section(name: &str) -> bool {
    KEYS.iter().any(|(key, _)| key.split('.').next() == Some(name))
}

/// The JSON schema of a case file, for editors.
pub fn schema() -> Value {
    fn one_of<T>(choices: &[(&str, T)]) -> Value {
        json!({"enum": choices.iter().map(|(name, _)| *name).collect::<Vec<_>>(), "default": choices[0].0})
    }
    let count = |least: u8| json!({"type": ["integer", "string"], "minimum": least});
    let pair = |items: Value| json!({"type": "array", "items": items, "minItems": 2, "maxItems": 2});
    let positive = json!({"type": ["number", "string"], "exclusiveMinimum": 0});
    let time = json!({"type": ["number", "string"], "minimum": 0});
    let mut sections = json!({});
    for (key, description) in KEYS {
        let mut entry = match key {
            "load.interpolation" => one_of(INTERPOLATIONS),
            "solver.method" => one_of(METHODS),
            "solver.linear" => one_of(LINEAR_SOLVERS),
            "mesh.file" => json!({"type": "string"}),
            "tables.*" => json!({
                "type": ["string", "object"],
                "properties": {"file": {"type": "string"}, "columns": pair(count(1))},
                "required": ["file"],
                "additionalProperties": false,
            }),
            "mesh.load" => json!({"type": ["string", "integer"]}),
            "mesh.cells" => pair(count(1)),
            "mesh.refinements" => count(0),
            "time.steps" => count(1),
            "time.continuous" => json!({"type": "boolean", "default": false}),
            "output.frames" => json!({"type": ["array", "number", "string"], "items": time, "minimum": 0}),
            "geometry.initial_crack" | "load.w" => json!({"type": ["number", "string"]}),
            // Editors turn TOML's inf into JSON's null.
            "constants.*" => json!({"type": ["number", "string", "null"]}),
            "material.beta" => json!({"type": ["number", "string", "null"], "exclusiveMinimum": 0}),
            _ if BY_REGION.contains(&key) => {
                json!({"type": ["number", "string", "object"], "exclusiveMinimum": 0, "additionalProperties": positive})
            }
            _ => positive.clone(),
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

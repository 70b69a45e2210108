//! The keys of a case file. The check for unknown keys and the JSON schema both come from this list.

use cohesive::{Direction, Growth, Interpolation, LinearSolver, Method, Plane, Support};
use serde_json::{Value, json};

use super::body::SPECIMENS;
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

pub(super) const KINDS: &[(&str, Option<Plane>)] =
    &[("antiplane", None), ("plane-stress", Some(Plane::Stress)), ("plane-strain", Some(Plane::Strain))];
pub(super) const GROWTHS: &[(&str, Growth)] = &[("energy", Growth::Energy), ("work", Growth::Work)];
pub(super) const DIRECTIONS: &[(&str, Direction)] =
    &[("y", Direction::Up), ("-y", Direction::Down), ("x", Direction::Right), ("-x", Direction::Left)];
pub(super) const SUPPORTS: [(&str, Support); 4] = [
    ("supports.x", Support::X),
    ("supports.y", Support::Y),
    ("supports.pin_x", Support::PinX),
    ("supports.pin_y", Support::PinY),
];

/// In the order that they are written in. A star stands for any name.
pub(super) const KEYS: [(&str, &str); 39] = [
    ("model.kind", "Antiplane shear, or mode I in plane stress or plane strain."),
    ("model.growth", "The paper's rule of least energy, or growth by plastic work, which gives fatigue."),
    ("geometry.specimen", "A standard specimen, which needs no mesh and sets its own pin and supports."),
    ("geometry.width", "W of a CT, SENB, SENT or MT specimen."),
    ("geometry.length", "The length of a rectangle or a DCB along the crack path."),
    ("geometry.half_height", "The height of the upper half of a rectangle or a DCB."),
    ("geometry.initial_crack", "The x of the initial tip. On a grid or a mesh file it must be a vertex."),
    ("geometry.thickness", "The factor on energies and forces. The default is 1."),
    (
        "material.alpha",
        "In antiplane shear, the shear modulus: a number, an expression in x and y, or one of these for each physical surface.",
    ),
    ("material.young", "In mode I, Young's modulus, given as alpha is."),
    ("material.poisson", "In mode I, Poisson's ratio, given as alpha is."),
    ("material.beta", "The yield stress: a number, or an expression in x. inf is brittle."),
    (
        "material.beta_compression",
        "In mode I, the yield stress in compression. The default is beta, and inf forbids crushing.",
    ),
    ("material.gamma", "The toughness: a number, or an expression in x."),
    ("load.w", "The displacement of the loaded edge: an expression in x and t."),
    ("load.stroke", "The stroke of a pin, in place of w: an expression in t."),
    ("load.force", "The force on a pin, in place of w: an expression in t. It needs growth by work."),
    ("load.direction", "The way that the pin moves the upper half."),
    ("load.compliance", "The machine's stroke for a unit force."),
    ("load.clamped", "In mode I, whether the edge that has w is held in x."),
    ("load.interpolation", "How w becomes values at vertices."),
    ("supports.x", "A curve, given as mesh.load is, whose every vertex is held in x."),
    ("supports.y", "A curve whose every vertex is held in y."),
    ("supports.pin_x", "A curve whose mean displacement along x is zero."),
    ("supports.pin_y", "A curve whose mean displacement along y is zero."),
    ("constants.*", "A number for expressions, or an expression in other constants."),
    ("tables.*", "A file, or a file and two of its columns, which expressions call as a piecewise linear function."),
    ("mesh.cells", "The cells of a uniform grid, along x and y."),
    ("mesh.size", "The length of the cells on the path of a specimen or a rectangle: a number, or an expression in x."),
    ("mesh.file", "A Gmsh mesh of the upper half, in place of cells."),
    ("mesh.load", "The loaded curve: its name, its number, or a condition on x and y that both ends of an edge meet."),
    ("mesh.refinements", "How many times every cell of a mesh file or a specimen is cut into four."),
    ("time.end", "The last time."),
    ("time.steps", "The number of equal steps."),
    ("time.continuous", "Whether jumps are found at their true times."),
    ("solver.method", "How the energy of a tip is found."),
    ("solver.linear", "The sparse solver of the literal method."),
    ("output.frames", "The times at which traces and fields are written."),
    ("output.every", "history.csv keeps every so many steps, the last, and those in which the tip moves."),
];

/// The keys that may have a value for each region.
const BY_REGION: [&str; 3] = ["material.alpha", "material.young", "material.poisson"];

/// What people call a key, in any section, and what they should know of it.
const MEANINGS: [(&str, &[&str], &str); 20] = [
    ("material.young", &["e", "youngs_modulus", "young_modulus", "elastic_modulus"], ""),
    ("material.poisson", &["nu", "ν", "poissons_ratio", "poisson_ratio"], ""),
    ("material.gamma", &["kic", "k_ic", "k1c", "kc", "k_c"], ", which is K²/E′"),
    ("load.force", &["p", "f", "load"], ""),
    ("model.kind", &["type", "mode", "plane"], ""),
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
    let from_zero = json!({"type": ["number", "string"], "minimum": 0});
    let mut sections = json!({});
    for (key, description) in KEYS {
        let mut entry = match key {
            "load.interpolation" => one_of(INTERPOLATIONS),
            "model.kind" => one_of(KINDS),
            "model.growth" => one_of(GROWTHS),
            "load.direction" => one_of(DIRECTIONS),
            "geometry.specimen" => json!({"enum": SPECIMENS}),
            "load.compliance" => from_zero.clone(),
            "material.poisson" => {
                let mut ratio = json!({"type": ["number", "string", "object"], "exclusiveMinimum": -1, "maximum": 0.5});
                ratio["additionalProperties"] = ratio.clone();
                ratio
            }
            "solver.method" => one_of(METHODS),
            "solver.linear" => one_of(LINEAR_SOLVERS),
            "mesh.file" => json!({"type": "string"}),
            "tables.*" => json!({
                "type": ["string", "object"],
                "properties": {"file": {"type": "string"}, "columns": pair(count(1))},
                "required": ["file"],
                "additionalProperties": false,
            }),
            "mesh.load" | "supports.x" | "supports.y" | "supports.pin_x" | "supports.pin_y" => {
                json!({"type": ["string", "integer"]})
            }
            "mesh.cells" => pair(count(1)),
            "mesh.refinements" => count(0),
            "time.steps" | "output.every" => count(1),
            "time.continuous" | "load.clamped" => json!({"type": "boolean", "default": false}),
            "output.frames" => json!({"type": ["array", "number", "string"], "items": from_zero, "minimum": 0}),
            "geometry.initial_crack" | "load.w" | "load.stroke" | "load.force" => json!({"type": ["number", "string"]}),
            // Editors turn TOML's inf into JSON's null.
            "constants.*" => json!({"type": ["number", "string", "null"]}),
            "material.beta" | "material.beta_compression" => {
                json!({"type": ["number", "string", "null"], "exclusiveMinimum": 0})
            }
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
    sections["material"]["required"] = json!(["beta", "gamma"]);
    sections["material"]["oneOf"] = json!([{"required": ["alpha"]}, {"required": ["young", "poisson"]}]);
    sections["load"]["oneOf"] = json!([{"required": ["w"]}, {"required": ["stroke"]}, {"required": ["force"]}]);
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

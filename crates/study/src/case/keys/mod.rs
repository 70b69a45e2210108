//! The keys of a case file, one entry each. The readers, the check for unknown keys, the JSON schema and the order in
//! which a case is written all come from this list.

pub(super) mod files;
pub(crate) mod form;
mod key;
pub(crate) mod lookup;
pub(super) mod schema;
mod softening;

use cohesive::{Direction, Growth, Interpolation, LinearSolver, Method, Plane};

use super::dimension::Dimension;
use files::{ColumnPair, FileName, Sheet, TableFile};
use form::{
    ByRegion, Cells, Choice, Count, CurveName, Flag, Form, Formula, Number, Range, RateUnits, StandardName, Times,
    UnitName,
};
pub(crate) use key::Key;
pub(super) use softening::LawName;
use softening::{Kink, LawForm};

/// A key of any form.
pub(crate) type AnyKey = Key<dyn Form>;

/// How the body deforms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Antiplane,
    ModeOne(Plane),
}

/// What the first column of a measured record is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Against {
    Stroke,
    LoadLine,
    Cmod,
    Cycles,
}

/// Declares the keys, and lists them as `ALL`.
macro_rules! keys {
    ($(const $name:ident: $type:ty = $key:expr;)*) => {
        $(pub(crate) const $name: $type = $key;)*
        pub(crate) const ALL: &[&AnyKey] = &[$(&$name),*];
    };
}

keys!(
    const LENGTH_UNIT: Key<UnitName> = Key::new(
        "units.length",
        UnitName(Dimension::LENGTH),
        "The unit of length of the tables, of a mesh file, and of every number that has no unit of its own.",
    )
    .guessed_as(&["units", "unit", "system", "stress"])
    .hint("which with units.force gives all other units");

    const FORCE_UNIT: Key<UnitName> = Key::new(
        "units.force",
        UnitName(Dimension::FORCE),
        "The unit of force of the tables, and of every number that has no unit of its own.",
    );

    const KIND: Key<Choice<Kind>> = Key::new(
        "model.kind",
        Choice(&[
            ("antiplane", Kind::Antiplane),
            ("plane-stress", Kind::ModeOne(Plane::Stress)),
            ("plane-strain", Kind::ModeOne(Plane::Strain)),
        ]),
        "Antiplane shear, or mode I in plane stress or plane strain.",
    )
    .guessed_as(&["type", "mode", "plane"]);

    const GROWTH: Key<Choice<Growth>> = Key::new(
        "model.growth",
        Choice(&[
            ("energy", Growth::Energy),
            ("work", Growth::Work),
            ("softening", Growth::Softening),
            ("rate", Growth::Rate),
        ]),
        "The paper's rule of least energy, growth by plastic work, a softening cohesive law, or fatigue by a measured law.",
    );

    const SPECIMEN: Key<StandardName> = Key::new(
        "geometry.specimen",
        StandardName,
        "A standard specimen, which needs no mesh and sets its own pin and supports.",
    );

    const WIDTH: Key<Number> =
        Key::new("geometry.width", Number(Range::Positive), "W of a CT, SENB, SENT or MT specimen.")
            .of(Dimension::LENGTH)
            .guessed_as(&["W", "d", "depth"])
            .hint("the standards' W");

    const LENGTH: Key<Number> = Key::new(
        "geometry.length",
        Number(Range::Positive),
        "The length of a rectangle or a DCB along the crack path, or that of a whole SENB, by default its span and W/2.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["l"]);

    const SPAN: Key<Number> = Key::new(
        "geometry.span",
        Number(Range::Positive),
        "The distance between the rollers of a SENB. The default is 4W.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["s", "support_span"])
    .hint("the standards' S");

    const HALF_HEIGHT: Key<Number> = Key::new(
        "geometry.half_height",
        Number(Range::Positive),
        "The height of the upper half of a rectangle or a DCB.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["height", "h"])
    .hint("which is half the body's");

    const INITIAL_CRACK: Key<Number> = Key::new(
        "geometry.initial_crack",
        Number(Range::Any),
        "The x of the initial tip. On a grid or a mesh file it must be a vertex.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["crack", "crack_length", "a", "a0", "a_0", "ao", "a₀", "s0", "tip", "notch", "notch_depth"])
    .hint("the x of the tip, and the standards' a")
    .required();

    const THICKNESS: Key<Number> =
        Key::new("geometry.thickness", Number(Range::Positive), "The factor on energies and forces. The default is 1.")
            .of(Dimension::LENGTH)
            .guessed_as(&["b", "bn", "b_n", "breadth"])
            .hint("the standards' B");

    const ALPHA: Key<ByRegion> = Key::new(
        "material.alpha",
        ByRegion(Range::Positive),
        "In antiplane shear, the shear modulus: a number, an expression in x and y, or one for each physical surface.",
    )
    .of(Dimension::STRESS)
    .guessed_as(&["mu", "g", "shear", "modulus", "stiffness", "α"])
    .hint("the shear modulus");

    const SHEAR_MODULUS: Key<ByRegion> = Key::new(
        "material.shear_modulus",
        ByRegion(Range::Positive),
        "That of an orthotropic solid in its plane. In antiplane shear it is another name of alpha.",
    )
    .of(Dimension::STRESS)
    .in_place_of("material.alpha");

    const YOUNG: Key<ByRegion> =
        Key::new("material.young", ByRegion(Range::Positive), "In mode I, Young's modulus, given as alpha is.")
            .of(Dimension::STRESS)
            .guessed_as(&["e", "youngs_modulus", "young_modulus", "elastic_modulus"]);

    const POISSON: Key<ByRegion> =
        Key::new("material.poisson", ByRegion(Range::Poisson), "In mode I, Poisson's ratio, given as alpha is.")
            .guessed_as(&["nu", "ν", "poissons_ratio", "poisson_ratio"]);

    const YOUNG_Y: Key<ByRegion> = Key::new(
        "material.young_y",
        ByRegion(Range::Positive),
        "With shear_modulus, it makes the solid orthotropic: this is the modulus along y, and young is that along x.",
    )
    .of(Dimension::STRESS)
    .guessed_as(&["e2", "e22", "e_2", "ey", "e_y", "e3", "e33", "transverse_modulus"]);

    const POISSON_YZ: Key<ByRegion> = Key::new(
        "material.poisson_yz",
        ByRegion(Range::Poisson),
        "Poisson's ratio of an orthotropic solid between y and the thickness, which plane strain needs.",
    )
    .guessed_as(&["nu23", "nu_23", "nu_yz"]);

    const BETA: Key<Formula> = Key::new(
        "material.beta",
        Formula { variables: "x", range: Range::PositiveOrInfinite },
        "The yield stress: a number, or an expression in x. inf is brittle.",
    )
    .of(Dimension::STRESS)
    .aliases(&["material.yield_strength", "material.tensile_strength"])
    .guessed_as(&[
        "yield",
        "yield_stress",
        "sigma_y",
        "sigma_ys",
        "σ_y",
        "σ_ys",
        "sy",
        "ys",
        "tau_y",
        "strength",
        "β",
        "rp02",
        "rp0_2",
        "re",
        "rm",
        "uts",
        "fy",
        "f_y",
        "ft",
        "f_t",
        "fct",
        "sigma_c",
    ])
    .hint("the stress that the path can bear, which the paper calls beta")
    .required();

    const BETA_COMPRESSION: Key<Formula> = Key::new(
        "material.beta_compression",
        Formula { variables: "x", range: Range::PositiveOrInfinite },
        "In mode I, the yield stress in compression. The default is beta, and inf forbids crushing.",
    )
    .of(Dimension::STRESS);

    const GAMMA: Key<Formula> = Key::new(
        "material.gamma",
        Formula { variables: "x", range: Range::Positive },
        "The fracture energy G_c: a number, or an expression in x.",
    )
    .of(Dimension::ENERGY_PER_AREA)
    .aliases(&["material.fracture_energy"])
    .guessed_as(&[
        "toughness",
        "fracture_toughness",
        "gc",
        "g_c",
        "gic",
        "g_ic",
        "g1c",
        "gf",
        "g_f",
        "jic",
        "j_ic",
        "γ",
    ])
    .hint("an energy per area such as G_c in kJ/m², which the paper calls gamma")
    .required();

    const K_C: Key<Formula> = Key::new(
        "material.k_c",
        Formula { variables: "x", range: Range::Positive },
        "The fracture toughness as a stress intensity, in place of gamma, which is then k_c²/E′.",
    )
    .of(Dimension::STRESS_INTENSITY)
    .in_place_of("material.gamma")
    .guessed_as(&["toughness", "fracture_toughness", "k", "kc", "kic", "k_ic", "k1c", "k_1c", "kq", "k_q"])
    .hint("a stress intensity such as K_Ic in MPa√m");

    const SOFTENING: Key<LawForm> = Key::new(
        "material.softening",
        LawForm,
        "Under softening, the law: linear, bilinear, exponential, hordijk, points [[opening, traction], …] or a table's name.",
    )
    .guessed_as(&["law", "cohesive_law", "traction_separation", "tsl"]);

    const KINK: Key<Kink> = Key::new(
        "material.kink",
        Kink,
        "The corner of the bilinear law: its opening over gamma/beta, and its traction over beta. The default is [0.8, 1/3].",
    );

    const RATE: Key<Formula> = Key::new(
        "material.rate",
        Formula { variables: "xy", range: Range::FromZero },
        "Under growth by a measured law, the growth in a cycle: an expression in dk and k_max, or the name of a table.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["paris", "dadn", "da_dn"]);

    const RATE_UNITS: Key<RateUnits> = Key::new(
        "material.rate_units",
        RateUnits,
        "The units of dk and of the growth in that law, such as MPa√m and m. The default is the case's own.",
    );

    const RATE_RATIO: Key<Number> = Key::new(
        "material.rate_ratio",
        Number(Range::Any),
        "The load ratio R of the test that gave the law, if its dk is the nominal range and not the effective one.",
    );

    const DISPLACEMENT: Key<Formula> = Key::new(
        "load.w",
        Formula { variables: "xt", range: Range::Any },
        "The displacement of the loaded edge: an expression in x and t.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["displacement", "u", "disp", "value", "expression"]);

    const STROKE: Key<Formula> = Key::new(
        "load.stroke",
        Formula { variables: "t", range: Range::Any },
        "The stroke of a pin, in place of w: an expression in t.",
    )
    .of(Dimension::LENGTH);

    const FORCE: Key<Formula> = Key::new(
        "load.force",
        Formula { variables: "t", range: Range::Any },
        "The force on a pin, in place of w: an expression in t. The paper's rule of growth cannot take it.",
    )
    .of(Dimension::FORCE)
    .guessed_as(&["p", "f", "load"]);

    const CMOD: Key<Formula> = Key::new(
        "load.cmod",
        Formula { variables: "t", range: Range::Any },
        "Under softening, the opening of the crack's mouth that the pin brings about, in place of w: an expression in t.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["mouth", "cod", "clip_gauge"]);

    const DIRECTION: Key<Choice<Direction>> = Key::new(
        "load.direction",
        Choice(&[("y", Direction::Up), ("-y", Direction::Down), ("x", Direction::Right), ("-x", Direction::Left)]),
        "The way that the pin moves the upper half.",
    );

    const COMPLIANCE: Key<Number> =
        Key::new("load.compliance", Number(Range::FromZero), "The machine's stroke for a unit force.")
            .of(Dimension::COMPLIANCE);

    const CLAMPED: Key<Flag> = Key::new("load.clamped", Flag, "In mode I, whether the edge that has w is held in x.");

    const INTERPOLATION: Key<Choice<Interpolation>> = Key::new(
        "load.interpolation",
        Choice(&[("nodal", Interpolation::Nodal), ("scott-zhang", Interpolation::ScottZhang)]),
        "How w becomes values at vertices.",
    );

    const SUPPORT_X: Key<CurveName> =
        Key::new("supports.x", CurveName, "A curve, given as mesh.load is, whose every vertex is held in x.");

    const SUPPORT_Y: Key<CurveName> = Key::new("supports.y", CurveName, "A curve whose every vertex is held in y.");

    const SUPPORT_PIN_X: Key<CurveName> =
        Key::new("supports.pin_x", CurveName, "A curve whose mean displacement along x is zero.");

    const SUPPORT_PIN_Y: Key<CurveName> =
        Key::new("supports.pin_y", CurveName, "A curve whose mean displacement along y is zero.");

    const CONSTANT: Key<Number> = Key::new(
        "constants.*",
        Number(Range::AnyOrInfinite),
        "A number for expressions, or an expression in other constants.",
    );

    const TABLE: Key<TableFile> = Key::new(
        "tables.*",
        TableFile,
        "A file, or a file and two of its columns, which expressions call as a piecewise linear function.",
    );

    const CELLS: Key<Cells> = Key::new("mesh.cells", Cells, "The cells of a uniform grid, along x and y.")
        .guessed_as(&["nx", "ny", "elements", "divisions", "resolution", "grid"]);

    const CELL_SIZE: Key<Formula> = Key::new(
        "mesh.size",
        Formula { variables: "x", range: Range::Positive },
        "The length of the cells on the path of a specimen or a rectangle: a number, or an expression in x.",
    )
    .of(Dimension::LENGTH);

    const MESH_FILE: Key<FileName> =
        Key::new("mesh.file", FileName, "A Gmsh mesh of the upper half, in place of cells.")
            .guessed_as(&["path", "filename", "msh"]);

    const LOADED_CURVE: Key<CurveName> = Key::new(
        "mesh.load",
        CurveName,
        "The loaded curve: its name, its number, or a condition on x and y that both ends of an edge meet.",
    )
    .guessed_as(&["boundary", "curve", "edge", "loaded"]);

    const REFINEMENTS: Key<Count> = Key::new(
        "mesh.refinements",
        Count { least: 0 },
        "How many times every cell of a mesh file or a specimen is cut into four.",
    )
    .guessed_as(&["refine", "levels"]);

    const END: Key<Number> = Key::new("time.end", Number(Range::Positive), "The last time.")
        .guessed_as(&["t", "tmax", "t_max", "tend", "t_end", "tf", "t_final", "final", "stop", "duration", "total"])
        .required();

    const STEPS: Key<Count> = Key::new("time.steps", Count { least: 1 }, "The number of equal steps.")
        .guessed_as(&[
            "dt",
            "step",
            "step_size",
            "stepsize",
            "timestep",
            "time_step",
            "delta_t",
            "increment",
            "n",
            "nt",
            "nsteps",
            "n_steps",
            "num_steps",
            "increments",
        ])
        .hint("the number of steps")
        .required();

    const UNTIL_CRACK: Key<Number> = Key::new(
        "time.until_crack",
        Number(Range::Any),
        "The run ends with the step in which the tip reaches this x, if that comes before the last time.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["until", "final_crack", "max_crack", "af", "a_f", "a_final", "a_max"]);

    const CONTINUOUS: Key<Flag> = Key::new("time.continuous", Flag, "Whether jumps are found at their true times.");

    const MEASURED_FILE: Key<FileName> = Key::new(
        "measured.file",
        FileName,
        "A measured record, which is read as a table is. The figures show it, and the summary has the misfit.",
    )
    .guessed_as(&["data", "record", "experiment"]);

    const MEASURED_COLUMNS: Key<ColumnPair> = Key::new(
        "measured.columns",
        ColumnPair,
        "The record's displacement and force, or its cycles and crack length: by name, or by position from 1.",
    );

    const MEASURED_SHEET: Key<Sheet> =
        Key::new("measured.sheet", Sheet, "The sheet of a workbook that has the record.");

    const AGAINST: Key<Choice<Against>> = Key::new(
        "measured.against",
        Choice(&[
            ("stroke", Against::Stroke),
            ("load_line", Against::LoadLine),
            ("cmod", Against::Cmod),
            ("cycles", Against::Cycles),
        ]),
        "What the record's first column is. A record needs it.",
    )
    .guessed_as(&["versus", "vs", "abscissa"]);

    const SHIFT: Key<Number> = Key::new(
        "measured.shift",
        Number(Range::Any),
        "What is taken off the record's first column: the machine's slack.",
    )
    .of(Dimension::LENGTH)
    .guessed_as(&["offset", "slack", "toe"]);

    const METHOD: Key<Choice<Method>> = Key::new(
        "solver.method",
        Choice(&[
            ("auto", Method::Auto),
            ("front", Method::Front),
            ("general", Method::General),
            ("literal", Method::Literal),
            ("exact", Method::Exact),
        ]),
        "How the energy of a tip is found.",
    );

    const LINEAR_SOLVER: Key<Choice<LinearSolver>> = Key::new(
        "solver.linear",
        Choice(&[("ldl", LinearSolver::Ldl), ("pcg", LinearSolver::Pcg)]),
        "The sparse solver of the literal method.",
    );

    const FRAMES: Key<Times> = Key::new("output.frames", Times, "The times at which traces and fields are written.")
        .guessed_as(&["times", "snapshots"]);

    const EVERY: Key<Count> = Key::new(
        "output.every",
        Count { least: 1 },
        "history.csv keeps every so many steps, the last, and those in which the tip moves.",
    );
);

/// The keys of the supports.
pub(crate) const SUPPORTS: &[&AnyKey] = &[&SUPPORT_X, &SUPPORT_Y, &SUPPORT_PIN_X, &SUPPORT_PIN_Y];

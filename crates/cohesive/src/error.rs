//! Why a problem cannot be posed or solved.

use mesh::Point;

/// Why a problem cannot be posed or solved.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The grid or mesh cannot be built.
    #[error(transparent)]
    Mesh(#[from] mesh::Error),
    /// A count is zero or past its limit.
    #[error("{what} must be between 1 and the limit of {limit}, not {found}")]
    Limit {
        /// What is counted.
        what: &'static str,
        /// The count that was given.
        found: usize,
        /// The most there may be.
        limit: usize,
    },
    /// The end time is not positive, or is too extreme to divide into steps.
    #[error("the end time must be between 1e-300 and 1e300, not {end:?}")]
    EndTime {
        /// The time that was given.
        end: f64,
    },
    /// The mesh reaches below `y = 0`.
    #[error(
        "the mesh reaches down to y = {lowest}; mesh only the upper half of the body, with the crack path on y = 0"
    )]
    WholeBody {
        /// The least y of a vertex.
        lowest: f64,
    },
    /// No boundary edge lies on `y = 0`.
    #[error(
        "the mesh has no crack path: no boundary edge lies on y = 0; move the upper half of the body onto that line"
    )]
    NoPath,
    /// The boundary on `y = 0` is not one chain of edges.
    #[error(
        "the crack path has a gap between x = {from} and x = {to}; \
         the boundary on y = 0 must be one line, with coincident nodes merged"
    )]
    Gap {
        /// Where one chain ends.
        from: f64,
        /// Where the next begins.
        to: f64,
    },
    /// No edge carries the load.
    #[error("the mesh has no loaded edge: {reason}")]
    NoLoadedEdge {
        /// What was looked for, and what would work.
        reason: String,
    },
    /// A line of a curve that is loaded or held is no edge of any cell.
    #[error(
        "the curve {curve:?} has a line from ({}, {}) to ({}, {}) that belongs to no cell, so it can carry no load; \
         make the curve part of the surface's boundary, with coincident nodes merged",
        ends[0][0], ends[0][1], ends[1][0], ends[1][1]
    )]
    LooseEdge {
        /// The curve's name.
        curve: String,
        /// The line's ends.
        ends: [Point; 2],
    },
    /// The loaded edge meets the crack path elsewhere than at the crack's mouth.
    #[error("the loaded edge meets the crack path at x = {x}; it may touch the path only at the crack's mouth")]
    LoadOnPath {
        /// Where they meet.
        x: f64,
    },
    /// A part of the mesh is not connected to the loaded edge.
    #[error(
        "nothing holds the part of the mesh at x = {}, y = {}: it is not connected to the loaded edge; \
         merge coincident nodes, or remove the part", at[0], at[1]
    )]
    Unheld {
        /// A vertex of the part.
        at: Point,
    },
    /// A tip or front is not a vertex of the crack path.
    #[error("x = {x} is not a vertex of the crack path; {remedy}")]
    NotVertex {
        /// The position that was given.
        x: f64,
        /// The nearest vertices and, on a grid, the nearest cell counts that have one there.
        remedy: String,
    },
    /// A material value is not positive, or is not finite. Only a yield stress may be infinite.
    #[error("{name} is {value}{}; it must be positive{}", place(at), if value.is_finite() { "" } else { " and finite" })]
    Material {
        /// The name of the constant, such as `young` or `beta`.
        name: &'static str,
        /// The value.
        value: f64,
        /// Where it was read, unless it is uniform.
        at: Option<Point>,
    },
    /// Poisson's ratio is one that no stable material has.
    #[error("poisson is {value}{}; it must be above -1 and at most 0.5, and below 0.5 in plane strain", place(at))]
    Poisson {
        /// The value.
        value: f64,
        /// Where it was read, unless it is uniform.
        at: Option<Point>,
    },
    /// The parts of a problem do not go together, as a pin along x and a body that nothing holds in x.
    #[error("{reason}; {remedy}")]
    Setup {
        /// What does not fit.
        reason: String,
        /// What would work.
        remedy: &'static str,
    },
    /// The specimen cannot carry the force: it has failed. That is the natural end of an evolution under a force.
    #[error("the specimen fails at t = {time}: no equilibrium carries the force")]
    Failed {
        /// The time of the step that has no equilibrium.
        time: f64,
    },
    /// The load is infinite or not a number.
    #[error("the load is {value} at x = {x}, t = {time}; it must be finite")]
    Load {
        /// The value.
        value: f64,
        /// Where it was read.
        x: f64,
        /// When it was read.
        time: f64,
    },
    /// A law of fatigue gives a growth that is negative, or not a number.
    #[error("the rate is {value} at dk = {dk}, k_max = {k_max}; it must be a number from zero up")]
    Rate {
        /// The growth in a cycle.
        value: f64,
        /// The range of the stress intensity at which the law was read.
        dk: f64,
        /// The greatest stress intensity of that cycle.
        k_max: f64,
    },
    /// The method, or continuous time, does not apply to this problem.
    #[error("{asked} does not apply: {reason}; {remedy}")]
    NotApplicable {
        /// What was asked for.
        asked: String,
        /// The hypothesis that fails, with its place and time.
        reason: String,
        /// What would work.
        remedy: &'static str,
    },
    /// The run would pass the memory limit.
    #[error("the run needs about {} MB of memory and the limit is {} MB; {remedy}", needed.div_ceil(1_000_000), limit / 1_000_000)]
    Memory {
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
        /// What would fit.
        remedy: String,
    },
    /// An energy is too large for a floating-point number.
    #[error("the energy overflows at t = {time}; choose units in which the load and the material are nearer to 1")]
    Overflow {
        /// When it happens.
        time: f64,
    },
    /// The general method could not meet the optimality conditions.
    #[error(
        "no slip satisfies the optimality conditions for the tip at x = {tip}, t = {time}; the mesh may be degenerate"
    )]
    NotOptimal {
        /// The tip that was tried.
        tip: f64,
        /// The step's time.
        time: f64,
    },
    /// Under softening, the equilibrium path could not be followed to a step's load.
    #[error(
        "the equilibrium path branches too often to reach the load at t = {time}, as it can where an uncracked body is \
         under a uniform stress; give the body a notch or a weak spot"
    )]
    PathLost {
        /// The step's time.
        time: f64,
    },
    /// An evolution was asked about its state before it had one.
    #[error("the evolution has no state yet; take one from it first")]
    NotStarted,
    /// Assembly failed.
    #[error(transparent)]
    Fem(#[from] fem::Error),
    /// A linear system could not be solved.
    #[error(transparent)]
    Linear(#[from] linsolve::Error),
}

impl Error {
    pub(crate) fn setup(reason: impl Into<String>, remedy: &'static str) -> Self {
        Self::Setup { reason: reason.into(), remedy }
    }
}

fn place(at: &Option<Point>) -> String {
    at.map_or_else(String::new, |[x, y]| format!(" at x = {x}, y = {y}"))
}

pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Error> {
    if (1..=limit).contains(&found) { Ok(()) } else { Err(Error::Limit { what, found, limit }) }
}

/// A number for a message: twelve digits, which hides the rounding of a coordinate or a time.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

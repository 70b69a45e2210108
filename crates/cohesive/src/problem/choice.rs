//! The methods and the rules of growth that can be asked for.

use std::fmt;

/// How the energy of a tip is found.
///
/// The paper's hypotheses are: `w ≥ 0`, nondecreasing in t and nonincreasing in x, with `alpha` and `beta` uniform.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// `Front` on a uniform grid of near-square cells for as long as the hypotheses hold, and `General` elsewhere.
    /// For a continuum it is `Exact`.
    #[default]
    Auto,
    /// The paper's search from one factor. It needs the hypotheses.
    Front,
    /// The minimum problem itself, for any load, material and mesh. Its memory grows as the square of the path's
    /// vertices.
    General,
    /// The paper's search as printed, with one sparse solve for each tip and front. It needs the hypotheses, and is slow.
    Literal,
    /// No mesh and no time step. It needs the hypotheses, a rectangle, a uniform `gamma` and a finite `beta`.
    Exact,
}

impl fmt::Display for Method {
    /// The name in lower case.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// How the literal method solves its sparse systems.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinearSolver {
    /// LDLᵀ in a fill-reducing order. It needs the default feature `ldl`.
    #[default]
    Ldl,
    /// Preconditioned conjugate gradients.
    Pcg,
}

/// The rule by which the crack grows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// The paper's: each step takes the tip of least energy, so the crack jumps.
    #[default]
    Energy,
    /// The classical one: material breaks once it has absorbed the plastic work `gamma`. The crack tears steadily under
    /// a rising load, and grows by fatigue under cycles.
    Work,
    /// Hillerborg's cohesive crack, in mode I: the traction falls as the path opens, by the material's
    /// [`Softening`](crate::Softening). The crack jumps where the equilibrium path snaps back.
    Softening,
    /// Fatigue by the material's measured [`Rate`](crate::Rate), under cycles of a force. The plastic wake supplies the
    /// closure, and so the effects of the load ratio, of overloads and of sequences.
    ///
    /// Only the steps that shape the wake are solved for good, and the energies count only those. The state of any other
    /// step is that of a copy, which [`Evolution::passing`](crate::Evolution::passing) spares.
    Rate,
}

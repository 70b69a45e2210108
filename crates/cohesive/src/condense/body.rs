//! The elastic body as its crack path sees it, with its pin, its supports and its rigid-body modes. It knows no law of
//! the path, so every method and every rule of growth can share it.
//!
//! With the trace `v` on the path, the force that holds the path is `r = g − Sv`. If the half can move rigidly, a given
//! force also has a part `h` that no strain balances, so that `g = Ly + h`. The path alone must carry `h`, which is zero
//! but at the path's last two vertices.

use std::sync::Arc;

use linsolve::dot;

use super::compliance::Compliances;
use super::factor::Factor;
use super::reduced::{ReducedLoad, Reduction};
use super::sparse::{Grip, MeshFactor, Pin};
use crate::Error;
use crate::problem::Problem;

/// It is cheap to clone.
#[derive(Clone)]
pub(crate) struct CondensedBody {
    pub(crate) factor: Arc<Factor>,
    /// The path's vertices that a support holds.
    pub(crate) fixed: Arc<[usize]>,
    /// With a pin.
    pub(crate) compliances: Option<Arc<Compliances>>,
    /// In mode I.
    gauges: Option<Gauges>,
}

/// Where on the path a laboratory reads the opening.
#[derive(Clone, Copy)]
struct Gauges {
    initial_tip: usize,
    load_line: Option<PlaceOnEdge>,
}

#[derive(Clone, Copy)]
struct PlaceOnEdge {
    edge: usize,
    share: f64,
}

/// The trace at the gauges.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Openings {
    pub(crate) mouth: f64,
    pub(crate) initial_tip: f64,
    pub(crate) load_line: Option<f64>,
}

/// What the load does to the upper half, per unit modulus.
pub(crate) struct Response {
    pub(crate) elastic: f64,
    pub(crate) force: f64,
    /// With a pin.
    pub(crate) stroke: Option<f64>,
}

/// The force `r` on the path, by the two sums that a [`Response`] needs.
pub(crate) struct Holding {
    /// `rᵀS⁻¹r`.
    pub(crate) squared: f64,
    /// What `r` adds to the load's reaction.
    pub(crate) reaction: f64,
}

impl CondensedBody {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let x = &problem.ligament.x;
        let on_edge = |place: f64| {
            let edge = x.partition_point(|&vertex| vertex <= place).clamp(1, x.len() - 1) - 1;
            PlaceOnEdge { edge, share: (place - x[edge]) / (x[edge + 1] - x[edge]) }
        };
        let gauges = Gauges {
            initial_tip: problem.ligament.vertex(problem.specimen.crack()),
            load_line: problem.specimen.load_line().map(on_edge),
        };
        let mut body = Self {
            factor: Factor::of(problem)?,
            fixed: problem.specimen.fixed_on_path().into(),
            compliances: None,
            gauges: problem.material.solid.is_mode_one().then_some(gauges),
        };
        let effective = problem.effective_modulus().map(|effective| effective / problem.modulus());
        body.compliances = body.pin().map(|pin| Arc::new(Compliances::new(pin, body.factor.unit(), x, effective)));
        Ok(body)
    }

    /// Whether the crack's faces can meet.
    pub(crate) fn has_contact(&self) -> bool {
        self.gauges.is_some()
    }

    fn mesh(&self) -> Option<&MeshFactor> {
        if let Factor::Mesh(mesh) = &*self.factor { Some(mesh) } else { None }
    }

    fn pin(&self) -> Option<&Pin> {
        if let Grip::Pin(pin) = &self.mesh()?.grip { Some(pin) } else { None }
    }

    /// The null vectors of `S`: none, one or two.
    pub(crate) fn rigid_modes(&self) -> &[Vec<f64>] {
        self.mesh().map_or(&[], |mesh| &mesh.rigid_modes)
    }

    /// The entries of `h` at the path's last two vertices.
    pub(crate) fn unbalanced(&self, load: &ReducedLoad) -> [f64; 2] {
        self.pin().map_or([0.0; 2], |pin| pin.unbalanced.map(|part| part * load.coefficients[0]))
    }

    /// The reaction to the load's `values` when nothing holds the path.
    pub(crate) fn free_force(&self, values: &[f64]) -> f64 {
        self.mesh().map_or(0.0, |mesh| mesh.free_force(values))
    }

    /// The energy under them.
    pub(crate) fn free_energy(&self, values: &[f64]) -> f64 {
        self.mesh().map_or(0.0, |mesh| mesh.free_energy(values))
    }

    /// The `y` of the loaded edge's displacements.
    pub(crate) fn y_of(&self, values: &[f64]) -> Vec<f64> {
        self.factor.combine(&[values.to_vec()]).remove(0)
    }

    /// The response in an equilibrium with this trace. `strain` gives `vᵀSv`, which is needed only under a force.
    pub(crate) fn response(
        &self,
        load: &ReducedLoad,
        trace: &[f64],
        holding: Holding,
        strain: impl FnOnce() -> f64,
    ) -> Response {
        match self.pin() {
            Some(pin) if pin.is_force_controlled => {
                let force = load.coefficients[0];
                let stroke = dot(&pin.g, trace) + pin.constant * force;
                Response { elastic: (strain() + pin.constant * force * force) / 2.0, force, stroke: Some(stroke) }
            }
            pin => Response {
                elastic: load.free + holding.squared / 2.0,
                force: self.free_force(&load.coefficients) + holding.reaction,
                stroke: pin.map(|_| load.coefficients[0]),
            },
        }
    }

    /// `k` of the elastic crack with this tip, under this reaction.
    pub(crate) fn stress_intensity(&self, tip: usize, force: f64) -> Option<f64> {
        Some(self.compliances.as_ref()?.unit_intensity(tip)? * force)
    }

    /// By how much the given force must rise to match the stress intensity of the faces' contact. `dual` is `L⁻¹r`.
    ///
    /// In the elastic body that is free before the tip `s` and held from there on, let `mⱼ` be the force that holds `s`
    /// against a unit force on vertex `j`, and `m` that against a unit of the load. With the contact forces `c = −r`, it is
    ///
    /// ```text
    /// (Σ cⱼ mⱼ + cₛ₋₁) / m        Σ cⱼ mⱼ = Σ_{j < s} Lₛⱼ dualⱼ        m = Lₛₛ y₁ₛ
    /// ```
    ///
    /// The term `cₛ₋₁` stands for the contact on the last edge, where the weight is singular. Without it the result
    /// converges only as the root of the cell.
    pub(crate) fn closure(&self, tip: usize, dual: &[f64]) -> Result<f64, Error> {
        let lower = self.factor.lower()?;
        let share = |j: usize| (lower.column(j)[tip - j] - lower.column(j)[tip - 1 - j]) * dual[j];
        let holding: f64 = (0..tip).filter(|&j| dual[j] != 0.0).map(share).sum();
        Ok((holding / (lower.column(tip)[0] * self.factor.unit()[tip])).max(0.0))
    }

    pub(crate) fn openings(&self, trace: &[f64]) -> Option<Openings> {
        let read = |PlaceOnEdge { edge, share }| (1.0 - share) * trace[edge] + share * trace[edge + 1];
        self.gauges.map(|gauges| Openings {
            mouth: trace[0],
            initial_tip: trace[gauges.initial_tip],
            load_line: gauges.load_line.map(read),
        })
    }
}

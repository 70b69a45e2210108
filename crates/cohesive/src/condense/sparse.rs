//! Any mesh, by a sparse Cholesky factor with the path's unknowns, then those that `w` gives, last. In its trailing block
//!
//! ```text
//! ⎡ L    0  ⎤
//! ⎣ L_wp L_ww⎦        y = −L_wpᵀ w        free = ½ ‖L_wwᵀ w‖²
//! ```
//!
//! Constants may cost no energy, so a weak spring on each loaded vertex keeps the block regular. It changes only `L_ww`,
//! and its energy is taken out again. A pin has one value, and acts through a right-hand side.

use std::sync::{Arc, OnceLock};

use linsolve::{Condensed, axpy, dot};
use ndarray::{Array2, Axis};
use sprs::CsMat;

use super::constraints::{Constraints, Exchange, hold};
use super::lower::{Lower, Tail};
use super::responses::Responses;
use super::rigid::RigidModes;
use super::sums::ColumnSums;
use crate::Error;
use crate::problem::Problem;
use crate::problem::half::UpperHalf;
use crate::problem::load::Control;

/// A machine this many times stiffer than the mesh at the pin is taken to be rigid. A spring would lose more digits.
const RIGID: f64 = 1e8;
/// A pin's trace on a free crack is kept for every so many tips.
const FREE_STRIDE: usize = 16;

pub(crate) struct MeshFactor {
    pub(crate) half: Arc<UpperHalf>,
    condensed: Condensed,
    exchanges: Vec<Exchange>,
    tail: Option<Tail>,
    /// The null vectors of `S`.
    pub(crate) rigid_modes: Vec<Vec<f64>>,
    /// The `y` of each of the load's values.
    pub(super) responses: Responses,
    pub(super) unit: Vec<f64>,
    pub(crate) grip: Grip,
    inverse_rows: Vec<OnceLock<Vec<f64>>>,
    unit_sums: OnceLock<ColumnSums>,
    /// For each multiple of [`FREE_STRIDE`], the trace under a unit of the pin's load when the path is free before it.
    free_traces: Vec<OnceLock<Vec<f64>>>,
}

/// How the load enters, beyond its `y`.
pub(crate) enum Grip {
    Edge(Edge),
    Pin(Pin),
}

pub(crate) struct Edge {
    spring: f64,
    /// Rows that give the last two entries of `y` with the tail's springs, and the true one, from `w`.
    tails: Vec<[f64; 3]>,
    /// The force when nothing holds the path, for a unit at each vertex. It is empty if the half just follows `w`.
    free_force: Vec<f64>,
}

/// All is for a unit of the load.
pub(crate) struct Pin {
    pub(crate) is_force_controlled: bool,
    rhs: Vec<f64>,
    /// The unknown that the stroke gives directly, and its value.
    given: Option<(usize, f64)>,
    /// Under a stroke, the stiffness when nothing holds the path. Under a force, the compliance when all of it is held.
    pub(crate) constant: f64,
    /// The machine's compliance, which is part of the factor.
    pub(crate) spring: f64,
    /// The load on the path.
    pub(crate) g: Vec<f64>,
    /// The part of `g` that no strain balances, at the path's last two vertices. Only a force has one.
    pub(crate) unbalanced: [f64; 2],
}

impl MeshFactor {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let half = problem.specimen.half()?;
        let constraints = Constraints::new(problem, &half)?;
        let mut matrix = stiffness(problem, &half)?;
        let Constraints { path, loaded, .. } = &constraints;
        let is_force_controlled = problem.drive().control == Control::Force;
        let unloaded = RigidModes::unloaded(&half.mesh, &constraints);
        let mut moving = unloaded.clone();
        loaded.iter().for_each(|&unknown| moving.forbid(&vec![(unknown, 1.0)]));
        constraints.pin.iter().filter(|_| !is_force_controlled).for_each(|sum| moving.forbid(sum));
        let rigid_modes = moving.at(path);

        let exchanges = constraints.exchange(&mut matrix)?;
        let held_means = exchanges[..constraints.held_means.len()].iter().map(|exchange| exchange.unknown);
        hold(&mut matrix, constraints.held.iter().copied().chain(held_means));
        let compliance = problem.drive().spring;
        let pin = constraints
            .pin
            .as_ref()
            .and(exchanges.last())
            .map(|at| Pin::new(&mut matrix, at, is_force_controlled, compliance));
        let tail_spring = add_springs(&mut matrix, &path[path.len() - if rigid_modes.is_empty() { 0 } else { 2 }..]);
        let spring = add_springs(&mut matrix, loaded);
        let condensed = Condensed::new(&matrix, &[&path[..], loaded].concat()).map_err(|error| match error {
            linsolve::Error::Singular { .. } | linsolve::Error::Indefinite { .. } if constraints.per_vertex == 2 => {
                Error::setup(
                    "a part of the body can move with no strain",
                    "join its parts along edges, not at single vertices",
                )
            }
            other => other.into(),
        })?;

        let factor = condensed.factor();
        let size = path.len();
        let tail = Tail::new(factor, tail_spring, &rigid_modes);
        let mend = |y: &mut [f64]| tail.as_ref().map_or([0.0; 2], |tail| tail.mend(y));
        let (responses, grip) = if let Some(mut pin) = pin {
            pin.g = condensed.reduce(&pin.rhs)?;
            let mut y = pin.g.clone();
            factor.forward(0, &mut y)?;
            pin.unbalanced = mend(&mut y).map(|part| if is_force_controlled { part } else { 0.0 });
            let relieved = dot(&pin.rhs, &condensed.extend_with_rhs(&vec![0.0; size], &pin.rhs)?);
            pin.constant = match is_force_controlled {
                true => compliance + relieved,
                false if moving.count() < unloaded.count() => 0.0,
                false => (pin.constant - relieved - dot(&y, &y)).max(0.0),
            };
            (Array2::from_shape_fn((1, size), |(_, j)| y[j]), Grip::Pin(pin))
        } else {
            let mut responses = Array2::from_shape_fn((loaded.len(), size), |(i, j)| -factor.column(j)[size + i - j]);
            let mut edge = Edge { spring, tails: Vec::new(), free_force: Vec::new() };
            for y in responses.as_slice_mut().unwrap_or_default().chunks_mut(size).filter(|_| tail.is_some()) {
                let sprung = [y[size - 2], y[size - 1]];
                mend(y);
                edge.tails.push([sprung[0], sprung[1], y[size - 2]]);
            }
            if !unloaded.can_lift() {
                edge.free_force = edge.free_stiffness_times(&condensed, &vec![1.0; loaded.len()]);
            }
            (responses, Grip::Edge(edge))
        };
        let unit = responses.sum_axis(Axis(0)).to_vec();
        Ok(Self {
            unit,
            half: Arc::clone(&half),
            condensed,
            exchanges,
            tail,
            rigid_modes,
            responses: Responses::new(&responses),
            grip,
            inverse_rows: vec![OnceLock::new(); size],
            unit_sums: OnceLock::new(),
            free_traces: vec![OnceLock::new(); size / FREE_STRIDE + 1],
        })
    }

    pub(crate) fn lower(&self) -> Lower<'_> {
        Lower { factor: self.condensed.factor(), tail: self.tail.as_ref(), size: self.unit.len() }
    }

    pub(super) fn unit_sums(&self) -> Option<&ColumnSums> {
        matches!(self.grip, Grip::Pin(_))
            .then(|| self.unit_sums.get_or_init(|| ColumnSums::of(self.lower(), &self.unit)))
    }

    /// The first `count` entries of the trace `v` under a pin, from `Lᵀv = strain`, where `v` is zero beyond the strain's
    /// end. Before the vertex `free` the path bears nothing, so the strain there is this `multiple` of the unit `y`.
    ///
    /// It takes a row of `L⁻¹` for each later vertex, and is `None` where substitution would cost less.
    pub(crate) fn trace_behind(
        &self,
        count: usize,
        free: usize,
        multiple: f64,
        strain: &[f64],
    ) -> Result<Option<Vec<f64>>, Error> {
        let kept = free - free % FREE_STRIDE;
        let end = strain.len();
        if !matches!(self.grip, Grip::Pin(_)) || end > self.lower().regular() || 3 * (end - kept) > count {
            return Ok(None);
        }
        let slot = &self.free_traces[kept / FREE_STRIDE];
        if slot.get().is_none() {
            let mut unit_trace = self.unit[..kept].to_vec();
            self.condensed.factor().backward(0, &mut unit_trace)?;
            slot.get_or_init(|| unit_trace);
        }
        let mut trace = vec![0.0; count];
        slot.get().iter().for_each(|unit_trace| axpy(multiple, unit_trace, &mut trace));
        for (vertex, &entry) in strain.iter().enumerate().skip(kept) {
            axpy(entry, self.inverse_row(vertex)?, &mut trace);
        }
        Ok(Some(trace))
    }

    pub(super) fn inverse_row(&self, row: usize) -> Result<&[f64], Error> {
        if let Some(entries) = self.inverse_rows[row].get() {
            return Ok(entries);
        }
        let mut entries = vec![0.0; row + 1];
        entries[row] = 1.0;
        self.condensed.factor().backward(0, &mut entries)?;
        Ok(self.inverse_rows[row].get_or_init(|| entries))
    }

    /// The energy when nothing holds the path.
    pub(super) fn free_energy(&self, w: &[f64]) -> f64 {
        match &self.grip {
            Grip::Pin(pin) => {
                if pin.is_force_controlled {
                    0.0
                } else {
                    pin.constant * w[0] * w[0] / 2.0
                }
            }
            Grip::Edge(edge) => {
                let level = if edge.free_force.is_empty() { w[0] } else { 0.0 };
                let varying: Vec<f64> = w.iter().map(|value| value - level).collect();
                dot(&varying, &edge.free_stiffness_times(&self.condensed, &varying)).max(0.0) / 2.0
            }
        }
    }

    /// The reaction to a displacement when nothing holds the path.
    pub(crate) fn free_force(&self, w: &[f64]) -> f64 {
        match &self.grip {
            Grip::Pin(pin) => pin.constant * w[0],
            Grip::Edge(edge) => dot(&edge.free_force, w),
        }
    }

    /// Every unknown of the body.
    pub(crate) fn extend(&self, trace: &[f64], w: &[f64]) -> Result<Vec<f64>, Error> {
        let mut u = match &self.grip {
            Grip::Edge(_) => self.condensed.extend(&[trace, w].concat())?,
            Grip::Pin(pin) => {
                let rhs: Vec<f64> = pin.rhs.iter().map(|entry| entry * w[0]).collect();
                let mut u = self.condensed.extend_with_rhs(trace, &rhs)?;
                pin.given.iter().for_each(|&(unknown, value)| u[unknown] = value * w[0]);
                u
            }
        };
        self.exchanges.iter().for_each(|exchange| exchange.undo(&mut u));
        Ok(u)
    }
}

impl Edge {
    /// The forces on the loaded vertices when nothing holds the path.
    fn free_stiffness_times(&self, condensed: &Condensed, w: &[f64]) -> Vec<f64> {
        let factor = condensed.factor();
        let mut forces = w.iter().map(|value| -self.spring * value).collect::<Vec<_>>();
        for i in 0..w.len() {
            let column = factor.column(factor.size() - w.len() + i);
            axpy(dot(column, &w[i..]), column, &mut forces[i..]);
        }
        for (entry, sign) in [1.0, 1.0, -1.0].into_iter().enumerate() {
            let row: Vec<f64> = self.tails.iter().map(|tail| tail[entry]).collect();
            axpy(sign * dot(&row, w), &row, &mut forces);
        }
        forces
    }
}

impl Pin {
    /// Joins the pin to the matrix. `constant` starts as the stiffness with all other unknowns held.
    fn new(
        matrix: &mut CsMat<f64>,
        &Exchange { unknown, weight, .. }: &Exchange,
        is_force_controlled: bool,
        compliance: f64,
    ) -> Self {
        let mut rhs = vec![0.0; matrix.rows()];
        let own = matrix[[unknown, unknown]] / (weight * weight);
        let (given, constant) = if is_force_controlled {
            rhs[unknown] = weight;
            (None, 0.0)
        } else if compliance * own * RIGID > 1.0 {
            matrix[[unknown, unknown]] += weight * weight / compliance;
            rhs[unknown] = weight / compliance;
            (None, compliance.recip())
        } else {
            matrix
                .outer_view(unknown)
                .iter()
                .flat_map(|row| row.iter())
                .for_each(|(j, entry)| rhs[j] = -entry / weight);
            rhs[unknown] = 0.0;
            hold(matrix, [unknown]);
            (Some((unknown, weight.recip())), own)
        };
        Self { is_force_controlled, rhs, given, constant, spring: compliance, g: Vec::new(), unbalanced: [0.0; 2] }
    }
}

/// Puts equal springs on some unknowns, together as stiff as the stiffest of them, and gives one's stiffness.
fn add_springs(matrix: &mut CsMat<f64>, unknowns: &[usize]) -> f64 {
    let spring = unknowns.iter().map(|&i| matrix[[i, i]]).fold(0.0, f64::max) / unknowns.len() as f64;
    unknowns.iter().for_each(|&i| matrix[[i, i]] += spring);
    spring
}

/// `K` over the problem's modulus.
pub(crate) fn stiffness(problem: &Problem, half: &UpperHalf) -> Result<CsMat<f64>, Error> {
    let mut cells = problem.material.solid.in_cells(half.mesh.centres())?;
    cells.iter_mut().for_each(|cell| *cell = cell.in_units_of(problem.modulus()));
    Ok(fem::solid_stiffness(&half.mesh, &cells)?)
}

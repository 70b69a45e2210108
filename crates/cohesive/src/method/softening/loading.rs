//! The load along an equilibrium path, and what the machine measures there.
//!
//! The load is linear in one number `q`. For a pin that is the pin's own travel, whatever the machine controls. For a
//! displacement `w` it is the share of the way from the last step's load to this one's.
//!
//! Let `free(q)` and `u(q)` be the energy and the trace if nothing held the path. The body then stores
//! `free + ½ r·(u − v)`, and the bonds would give back `½ r·v`. The force that works on `q` is `free′ + r·u′`.

use linsolve::{axpy, dot};

use super::EquilibriumPath;
use super::lookout::Lookout;
use crate::Error;
use crate::condense::body::{CondensedBody, Openings};
use crate::method::Measures;
use crate::problem::Problem;
use crate::problem::load::Control;

/// A value of the load, with what it would do if nothing held the path.
#[derive(Clone)]
struct FreeState {
    values: Vec<f64>,
    trace: Vec<f64>,
    energy: f64,
    force: f64,
}

#[derive(Clone)]
pub(crate) struct Loading {
    body: CondensedBody,
    x: Vec<f64>,
    control: Control,
    /// The half's share of the machine's compliance.
    spring: f64,
    /// The load at `q = 0`.
    origin: FreeState,
    /// What a unit of `q` adds to it.
    change: FreeState,
    /// The term of `free(q)` that is linear in `q`.
    cross_energy: f64,
    /// `u` of a unit load, whose product with `r` is the reaction.
    unit_trace: Vec<f64>,
    pub(crate) q: f64,
}

/// What the machine reads at a point of the path, or its rate along the path. It is for the upper half, per unit modulus.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Reading {
    /// The quantity that the load gives.
    pub(crate) control: f64,
    /// `q` and the machine's stretch.
    pub(crate) displacement: f64,
    /// The force that works on that displacement.
    conjugate: f64,
    pub(crate) force: f64,
    pub(crate) mouth: f64,
}

impl Reading {
    /// The work on a straight line from here to there.
    pub(crate) fn work_until(&self, other: &Self) -> f64 {
        self.conjugate.midpoint(other.conjugate) * (other.displacement - self.displacement)
    }
}

impl FreeState {
    fn new(body: &CondensedBody, values: Vec<f64>, y: &[f64]) -> Result<Self, Error> {
        Ok(Self {
            trace: body.factor.lower()?.free_trace(y),
            energy: body.free_energy(&values),
            force: body.free_force(&values),
            values,
        })
    }
}

impl Loading {
    /// No load yet, which grows alike at all its values.
    pub(crate) fn new(problem: &Problem, body: &CondensedBody, path: &mut EquilibriumPath) -> Result<Self, Error> {
        let count = problem.edge.x.len();
        let unit = body.factor.unit();
        path.set_load(unit)?;
        let change = FreeState::new(body, vec![1.0; count], unit)?;
        Ok(Self {
            body: body.clone(),
            x: problem.ligament.x.clone(),
            control: problem.control(),
            spring: problem.scale().spring(problem.edge.load.compliance),
            origin: FreeState { values: vec![0.0; count], trace: vec![0.0; unit.len()], energy: 0.0, force: 0.0 },
            cross_energy: 0.0,
            unit_trace: change.trace.clone(),
            change,
            q: 0.0,
        })
    }

    /// Lets `q` run from 0 to 1 as a displacement goes from its present values to these.
    pub(crate) fn head_for(&mut self, values: &[f64], path: &mut EquilibriumPath) -> Result<(), Error> {
        self.origin = self.present();
        let change: Vec<f64> = values.iter().zip(&self.origin.values).map(|(to, from)| to - from).collect();
        let y = self.body.y_of(&change);
        path.set_load(&y)?;
        self.change = FreeState::new(&self.body, change, &y)?;
        self.cross_energy = self.body.free_energy(values) - self.origin.energy - self.change.energy;
        self.q = 0.0;
        Ok(())
    }

    /// Finds an equilibrium with this value of the control when the path does not lead to one, and says whether there
    /// is any.
    ///
    /// The path of a displacement that changes its shape may be a closed loop, and that of a brittle body with no crack
    /// may be endless in practice. So the load is taken off and raised again in proportion, and on the way no vertex may
    /// undo its damage. That ends, since the damage only grows.
    pub(crate) fn reach_from_zero(&mut self, control: f64, path: &mut EquilibriumPath) -> Result<bool, Error> {
        if self.control != Control::Displacement {
            self.q = 0.0;
            return self.ratchet(control, path);
        }
        self.q = control;
        let mut proportional = Self { q: 0.0, ..self.clone() };
        path.set_load(&self.body.y_of(&self.values()))?;
        let is_reached = proportional.ratchet(1.0, path)?;
        path.set_load(&self.body.y_of(&self.change.values))?;
        Ok(is_reached && path.aim())
    }

    /// From the unloaded body, follows the path until the control has this value, with `κ` updated at every corner.
    fn ratchet(&mut self, goal: f64, path: &mut EquilibriumPath) -> Result<bool, Error> {
        let heading = goal.signum();
        path.unload(heading)?;
        let mut lookout = Lookout::default();
        let mut has_moved = false;
        while path.aim() && !lookout.is_exhausted(path) {
            if std::mem::take(&mut has_moved) && !path.can_go_on() {
                path.restart(heading)?;
                continue;
            }
            let rate = heading * self.control_rate(path);
            let left = heading * (goal - self.reading(path).control);
            match path.next_corner() {
                Some(corner) if rate <= 0.0 || left > rate * corner.distance => {
                    let change = path.go(corner.distance);
                    self.q += change;
                    has_moved = change != 0.0;
                    if has_moved {
                        path.remember();
                    }
                    path.turn(corner)?;
                }
                _ if rate <= 0.0 => break,
                _ => {
                    self.q += path.go(left.max(0.0) / rate);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn present(&self) -> FreeState {
        let between = |origin: &[f64], change: &[f64]| {
            let mut sum = origin.to_vec();
            axpy(self.q, change, &mut sum);
            sum
        };
        FreeState {
            values: between(&self.origin.values, &self.change.values),
            trace: between(&self.origin.trace, &self.change.trace),
            energy: self.origin.energy + self.q * (self.cross_energy + self.q * self.change.energy),
            force: self.origin.force + self.q * self.change.force,
        }
    }

    /// The displacement of each loaded vertex, or the pin's travel.
    pub(crate) fn values(&self) -> Vec<f64> {
        self.present().values
    }

    pub(crate) fn reading(&self, path: &EquilibriumPath) -> Reading {
        let mut reading = self.linear_part(self.q, &path.trace, &path.force);
        reading.conjugate += self.cross_energy;
        reading.force += self.origin.force;
        reading
    }

    /// The rate of the control as the path goes on.
    pub(crate) fn control_rate(&self, path: &EquilibriumPath) -> f64 {
        self.linear_part(path.sense, path.trace_rate(), path.force_rate()).control
    }

    fn linear_part(&self, q: f64, trace: &[f64], forces: &[f64]) -> Reading {
        let force = q * self.change.force + dot(forces, &self.unit_trace);
        let displacement = q + self.spring * force;
        let control = match self.control {
            Control::Displacement | Control::Stroke => displacement,
            Control::Force => force,
            Control::Mouth => trace[0],
        };
        let conjugate = 2.0 * q * self.change.energy + dot(forces, &self.change.trace);
        Reading { control, displacement, conjugate, force, mouth: trace[0] }
    }

    pub(crate) fn openings(&self, path: &EquilibriumPath) -> Option<Openings> {
        self.body.openings(&path.trace)
    }

    /// The measures at the present point, and the energy that the bonds have dissipated.
    pub(crate) fn measures(&self, path: &EquilibriumPath) -> (Measures, f64) {
        let last = self.x.len() - 1;
        let mut dissipated = 0.0;
        let mut first_whole = None;
        let mut front = 0;
        for (vertex, progress) in path.progress().enumerate() {
            dissipated += progress.dissipated;
            if !progress.is_broken {
                first_whole.get_or_insert(vertex);
            }
            if progress.is_past_peak {
                front = vertex + 1;
            }
        }
        let tip = first_whole.unwrap_or(last);
        let free = self.present();
        let reading = self.reading(path);
        let measures = Measures {
            tip: self.x[tip],
            front: self.x[front.clamp(tip, last)],
            opening: path.trace[tip],
            elastic: free.energy + (dot(&path.force, &free.trace) + self.spring * reading.force.powi(2)) / 2.0,
            force: reading.force,
            slipping: None,
            stroke: (self.control != Control::Displacement).then_some(reading.displacement),
            intensity: self.body.stress_intensity(tip, reading.force),
            openings: self.openings(path),
            contact: Some(path.force[..tip].iter().sum::<f64>().min(0.0).abs()),
        };
        (measures, dissipated)
    }
}

//! What an evolution reports.

use crate::method::Measures;

/// The crack at one time. Energies and the force are those of the whole body: twice the upper half's.
#[derive(Debug, Clone, PartialEq)]
pub struct State {
    pub(crate) time: f64,
    pub(crate) load: f64,
    pub(crate) measures: Measures,
    pub(crate) jumps: Vec<Jump>,
}

impl State {
    /// The time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The pin's stroke, or the displacement of the loaded edge where it is largest in size.
    pub fn load(&self) -> f64 {
        self.load
    }

    /// The x of the crack's tip, `s`.
    pub fn tip(&self) -> f64 {
        self.measures.tip
    }

    /// The x of the cohesive front `σ`: nothing from there on has ever slipped, unless it is the end of the path.
    pub fn front(&self) -> f64 {
        self.measures.front
    }

    /// The x up to which the path slipped, from the tip on, in the last step. On unloading that is the end of the
    /// reversed zone.
    pub fn slipping_until(&self) -> f64 {
        self.measures.slipping.unwrap_or(self.measures.front)
    }

    /// The jump `[u]` of the displacement across the crack at its tip.
    pub fn opening(&self) -> f64 {
        self.measures.opening
    }

    /// The stored elastic energy.
    pub fn elastic(&self) -> f64 {
        self.measures.elastic
    }

    /// The energy that plastic slip has dissipated since `t = 0`.
    pub fn plastic(&self) -> f64 {
        self.measures.plastic
    }

    /// The energy that crack growth has dissipated since `t = 0`.
    pub fn fracture(&self) -> f64 {
        self.measures.fracture
    }

    /// The work of the load since `t = 0`, by the trapezoidal rule.
    pub fn work(&self) -> f64 {
        self.measures.work
    }

    /// The force that does the load's work: the pin's, or twice the reaction on the upper half's loaded edge.
    pub fn force(&self) -> f64 {
        self.measures.force
    }

    /// In mode I, the opening at the path's first vertex.
    pub fn mouth(&self) -> Option<f64> {
        self.measures.mouth
    }

    /// In mode I, the force with which one face of the crack presses on the other.
    pub fn contact(&self) -> Option<f64> {
        self.measures.contact
    }

    /// The stress intensity that the force would give an elastic crack with this tip. It needs
    /// [a pin and uniform elastic constants](crate::Problem::has_stress_intensity), and is not defined at the path's first
    /// vertex or its last two.
    pub fn stress_intensity(&self) -> Option<f64> {
        self.measures.intensity
    }

    /// The moves of the tip since the state before. Only continuous time can have more than one.
    pub fn jumps(&self) -> &[Jump] {
        &self.jumps
    }
}

/// A move of the tip.
#[derive(Debug, Clone, PartialEq)]
pub struct Jump {
    pub(crate) before: State,
    pub(crate) after: State,
}

impl Jump {
    /// When the tip moves: the step's time, or the true time if time is continuous.
    pub fn time(&self) -> f64 {
        self.after.time
    }

    /// The state a step earlier or, in continuous time, at the same instant.
    pub fn before(&self) -> &State {
        &self.before
    }

    /// The state that the jump leads to.
    pub fn after(&self) -> &State {
        &self.after
    }
}

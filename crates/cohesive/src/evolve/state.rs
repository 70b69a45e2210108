//! What an evolution reports.

/// The crack at one time. Energies and the force are those of the whole body: twice the upper half's.
#[derive(Debug, Clone, PartialEq)]
pub struct State {
    pub(crate) time: f64,
    pub(crate) load: f64,
    pub(crate) tip: f64,
    pub(crate) front: f64,
    pub(crate) slipping_until: f64,
    pub(crate) opening: f64,
    pub(crate) elastic: f64,
    pub(crate) plastic: f64,
    pub(crate) fracture: f64,
    pub(crate) work: f64,
    pub(crate) force: f64,
    pub(crate) mouth: Option<f64>,
    pub(crate) ctod: Option<f64>,
    pub(crate) load_line: Option<f64>,
    pub(crate) contact: Option<f64>,
    pub(crate) stress_intensity: Option<f64>,
    pub(crate) effective_crack: Option<f64>,
    pub(crate) effective_stress_intensity: Option<f64>,
    pub(crate) opening_force: Option<f64>,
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
        self.tip
    }

    /// The x of the cohesive front `σ`: nothing from there on has ever slipped, unless it is the end of the path.
    pub fn front(&self) -> f64 {
        self.front
    }

    /// The x up to which the path slipped, from the tip on, in the last step. On unloading that is the end of the
    /// reversed zone.
    pub fn slipping_until(&self) -> f64 {
        self.slipping_until
    }

    /// The jump `[u]` of the displacement across the crack at its tip.
    pub fn opening(&self) -> f64 {
        self.opening
    }

    /// The stored elastic energy.
    pub fn elastic(&self) -> f64 {
        self.elastic
    }

    /// The energy that plastic slip has dissipated since `t = 0`.
    pub fn plastic(&self) -> f64 {
        self.plastic
    }

    /// The energy that crack growth has dissipated since `t = 0`.
    pub fn fracture(&self) -> f64 {
        self.fracture
    }

    /// The work of the load so far: the area under the curve of the force against the displacement.
    ///
    /// A step in which the tip stays adds exactly what the body has stored and dissipated in it, however long it is. The
    /// paper's rule takes the trapezoidal rule for a step with a jump, and for every step of `w` in antiplane shear.
    pub fn work(&self) -> f64 {
        self.work
    }

    /// The pin's force, or twice the sum of the reactions on the upper half's loaded edge.
    pub fn force(&self) -> f64 {
        self.force
    }

    /// In mode I, the opening at the path's first vertex: the crack mouth opening displacement, CMOD.
    pub fn mouth(&self) -> Option<f64> {
        self.mouth
    }

    /// In mode I, the opening at the initial tip: the crack tip opening displacement, CTOD.
    pub fn ctod(&self) -> Option<f64> {
        self.ctod
    }

    /// The opening on the [load line](crate::Specimen::with_load_line), if the specimen has one. Otherwise it is the
    /// pin's stroke less the machine's part.
    pub fn load_line(&self) -> Option<f64> {
        self.load_line
    }

    /// In mode I, the force with which one face of the crack presses on the other.
    pub fn contact(&self) -> Option<f64> {
        self.contact
    }

    /// The stress intensity that the force would give an elastic crack with this tip. It needs
    /// [a pin and uniform elastic constants](crate::Problem::has_stress_intensity), and is not defined at the path's first
    /// vertex or its last two.
    pub fn stress_intensity(&self) -> Option<f64> {
        self.stress_intensity
    }

    /// The x of the tip of the elastic crack that has the present stroke over force, as in ASTM E561. It needs a pin,
    /// a positive force, and a stroke that is at its largest so far.
    pub fn effective_crack(&self) -> Option<f64> {
        self.effective_crack
    }

    /// The stress intensity of the [effective crack](Self::effective_crack) under the present force. Against that
    /// crack's extension it is the R-curve.
    pub fn effective_stress_intensity(&self) -> Option<f64> {
        self.effective_stress_intensity
    }

    /// Under [`Growth::Rate`](crate::Growth::Rate), the force at which the faces part, as of the last valley that was
    /// solved. Below it a cycle does not grow the crack.
    pub fn opening_force(&self) -> Option<f64> {
        self.opening_force
    }

    /// Whether the body's equilibrium is known, as it is unless the step was [passed](crate::Evolution::passing). Otherwise
    /// the state has only the time, the tip, the front, the force, the stress intensity and the opening force, and the
    /// rest is `None` or not a number.
    pub fn is_settled(&self) -> bool {
        !self.elastic.is_nan()
    }

    /// The state of a later step that was passed.
    pub(crate) fn passed(&self, time: f64, force: f64, stress_intensity: Option<f64>) -> Self {
        Self {
            time,
            load: f64::NAN,
            tip: self.tip,
            front: self.front,
            slipping_until: f64::NAN,
            opening: f64::NAN,
            elastic: f64::NAN,
            plastic: f64::NAN,
            fracture: f64::NAN,
            work: f64::NAN,
            force,
            mouth: None,
            ctod: None,
            load_line: None,
            contact: None,
            stress_intensity,
            effective_crack: None,
            effective_stress_intensity: None,
            opening_force: self.opening_force,
            jumps: Vec::new(),
        }
    }

    /// The moves of the tip since the state before. Only continuous time and softening can have more than one.
    /// Under softening these are only the jumps across a snap-back, and the tip also moves without one.
    pub fn jumps(&self) -> &[Jump] {
        &self.jumps
    }
}

/// A move of the tip.
#[derive(Debug, Clone, PartialEq)]
pub struct Jump {
    pub(crate) before: State,
    pub(crate) after: State,
    pub(crate) is_on_path: bool,
}

impl Jump {
    /// When the tip moves: the step's time, or the true time if time is continuous or the path softens.
    pub fn time(&self) -> f64 {
        self.after.time
    }

    /// The state a step earlier or, if the time is the true one, at the same instant.
    pub fn before(&self) -> &State {
        &self.before
    }

    /// The state that the jump leads to.
    pub fn after(&self) -> &State {
        &self.after
    }

    /// It is false only under softening, where the equilibrium path led nowhere or branched without end. The landing was
    /// then found by loading the specimen anew, with no vertex undoing its damage, and is one of several equilibria.
    pub fn is_on_path(&self) -> bool {
        self.is_on_path
    }
}

/// A corner of the equilibrium path under softening. Between two corners the path is straight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Corner {
    pub(crate) load: f64,
    pub(crate) force: f64,
    pub(crate) mouth: f64,
    pub(crate) load_line: Option<f64>,
    pub(crate) is_followed: bool,
}

impl Corner {
    /// As [`State::load`].
    pub fn load(&self) -> f64 {
        self.load
    }

    /// As [`State::force`].
    pub fn force(&self) -> f64 {
        self.force
    }

    /// As [`State::mouth`].
    pub fn mouth(&self) -> f64 {
        self.mouth
    }

    /// As [`State::load_line`].
    pub fn load_line(&self) -> Option<f64> {
        self.load_line
    }

    /// Whether the specimen passes through this corner. It does not if it jumps over it, or has failed before.
    pub fn is_followed(&self) -> bool {
        self.is_followed
    }
}

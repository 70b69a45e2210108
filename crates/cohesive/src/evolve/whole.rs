//! From what a method measures, for the upper half and per unit modulus, to the state of the whole body.

use std::sync::Arc;

use super::state::State;
use crate::condense::body::Openings;
use crate::condense::compliance::{Compliances, EffectiveCrack};
use crate::method::{Measures, Totals};
use crate::problem::Problem;
use crate::problem::scale::Scale;

/// A stroke within this share of the largest so far is at it.
const ROUNDING: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct WholeBody {
    pub(super) scale: Scale,
    /// The half's share of the machine's compliance.
    spring: f64,
    compliances: Option<Arc<Compliances>>,
}

impl WholeBody {
    pub(super) fn new(problem: &Problem, compliances: Option<Arc<Compliances>>) -> Self {
        let scale = problem.scale();
        Self { scale, spring: scale.spring(problem.edge.load.compliance), compliances }
    }

    /// The state with no jumps. `peak` is the displacement of the loaded edge, for a body with no pin.
    pub(super) fn state(&self, time: f64, peak: f64, half: &Measures, totals: &Totals) -> State {
        let scale = self.scale;
        let pin_travel = half.stroke.map(|stroke| stroke - self.spring * half.force);
        let effective = pin_travel.and_then(|travel| self.effective_crack(travel, half, totals));
        State {
            time,
            load: half.stroke.map_or(peak, |stroke| stroke / scale.travel),
            tip: half.tip,
            front: half.front,
            slipping_until: half.slipping.unwrap_or(half.front),
            opening: 2.0 * half.opening,
            elastic: scale.energy * half.elastic,
            plastic: scale.energy * totals.plastic,
            fracture: scale.energy * totals.fracture,
            work: scale.energy * totals.work,
            force: scale.force() * half.force,
            mouth: half.openings.map(|openings| 2.0 * openings.mouth),
            ctod: half.openings.map(|openings| 2.0 * openings.initial_tip),
            load_line: self.load_line(half.openings, pin_travel),
            contact: half.contact.map(|contact| scale.energy / 2.0 * contact),
            stress_intensity: half.intensity.map(|intensity| scale.modulus * intensity),
            effective_crack: effective.as_ref().map(|crack| crack.tip),
            effective_stress_intensity: effective
                .and_then(|crack| crack.unit_intensity)
                .map(|unit| scale.modulus * unit * half.force),
            opening_force: None,
            jumps: Vec::new(),
        }
    }

    /// The opening on the load line, or else the stroke less the machine's part.
    pub(super) fn load_line(&self, openings: Option<Openings>, pin_travel: Option<f64>) -> Option<f64> {
        let on_path = openings.and_then(|openings| openings.load_line);
        on_path.map(|trace| 2.0 * trace).or(pin_travel.map(|travel| travel / self.scale.travel))
    }

    fn effective_crack(&self, pin_travel: f64, half: &Measures, totals: &Totals) -> Option<EffectiveCrack> {
        let is_rising = half.force > 0.0 && half.stroke? >= totals.largest_stroke * (1.0 - ROUNDING);
        self.compliances.as_ref().filter(|_| is_rising)?.effective_crack(pin_travel / half.force)
    }
}

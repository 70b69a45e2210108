//! `F(s)` over the tips of one step, and the bounds that spare the search most of them.
//!
//! The admissible tractions do not change in time. So by duality the traction `r` that a tip had at any earlier step
//! bounds it now: `F(s) ≥ free + rᵀS⁻¹(g − Sp) − ½ rᵀS⁻¹r`.

use std::sync::Arc;

use super::General;
use super::body::Body;
use super::iterate::Iterate;
use super::slip::Goal;
use super::step::{Solution, StepProblem};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::search::{Landscape, Stations};
use crate::problem::law::plastic::Limits;

pub(super) struct Tips<'a> {
    pub(super) general: &'a mut General,
    pub(super) load: &'a ReducedLoad,
    pub(super) past: &'a Solution,
}

impl Tips<'_> {
    /// The value that `F − free` does not go below, by the admissible traction of this iterate.
    fn bound(&self, problem: &StepProblem, iterate: &Iterate) -> f64 {
        // In antiplane shear the negative of an admissible traction is admissible.
        let least_multiple = if self.general.body.has_contact() { 0.0 } else { -1.0 };
        problem.body.bound(&iterate.dual, iterate.squared, least_multiple)
    }

    fn step_problem(&mut self) -> Result<Arc<StepProblem>, Error> {
        self.general.step_problem(self.load, &self.past.plastic.opening)
    }
}

impl Landscape for Tips<'_> {
    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.general.ligament.x, cost: &self.general.ligament.cost, first: self.past.tip }
    }

    fn potential(&mut self, tip: usize) -> Result<f64, Error> {
        let problem = self.step_problem()?;
        let slip = match tip == self.past.tip {
            true => self.general.slip_among_rivals(&problem, tip)?,
            false => self.general.slip(&problem, tip, None)?,
        };
        Ok(self.load.free + slip.iterate.squared / 2.0 + slip.dissipation.unwrap_or(f64::NAN))
    }

    fn lower_bound(&mut self, tip: usize) -> Option<f64> {
        let problem = self.step_problem().ok()?;
        Some(self.load.free + self.general.cache.latest(tip).map_or(0.0, |slip| self.bound(&problem, &slip.iterate)))
    }

    fn estimate(&mut self, tip: usize, enough: f64, accuracy: f64) -> Result<Option<f64>, Error> {
        let problem = self.step_problem()?;
        let goal = Goal { enough: enough - self.load.free, accuracy };
        let Body::Spectral(spectral) = &problem.body else { return Ok(None) };
        if let Some(known) = self.general.cache.fresh(tip, problem.number) {
            let bound = self.bound(&problem, &known.iterate);
            if goal.is_met(bound, known.gap) {
                return Ok(known.dissipation.is_none().then_some(self.load.free + bound));
            }
        }
        // The traction of a tip just behind, with its excess cut off, often rules this one out as it is.
        let just_behind = tip - (tip - self.past.tip).div_ceil(3)..tip;
        if let Some(behind) = self.general.cache.last_fresh(just_behind, problem.number).filter(|_| enough.is_finite())
        {
            let (dual, squared) =
                spectral.admissible(&Limits::new(&self.general.ligament, tip, &[]), &behind.iterate.tractions)?;
            let bound = problem.body.bound(&dual, squared, -1.0);
            if bound > goal.enough {
                return Ok(Some(self.load.free + bound));
            }
        }
        self.general.rivals.note(tip, problem.number);
        let slip = self.general.slip(&problem, tip, Some(goal))?;
        Ok(slip.dissipation.is_none().then(|| self.load.free + self.bound(&problem, &slip.iterate)))
    }
}

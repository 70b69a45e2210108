//! Which method a problem gets, and why.

use std::f64::consts::SQRT_2;

use rayon::prelude::*;

use super::{memory, rule};
use crate::Error;
use crate::problem::choice::{Growth, Method};
use crate::problem::hypotheses::Breach;
use crate::problem::load::Control;
use crate::problem::specimen::Cells;
use crate::problem::steps::Steps;
use crate::problem::{Problem, hypotheses};

/// The exact method has been checked up to this `length / half_height`. Its cost grows in proportion.
const MAX_EXACT_ASPECT: f64 = 1000.0;
const MANY_JUMPS: f64 = 2000.0;
/// Planning reads the load at no more than about this many points.
const MOST_READ: usize = 200_000_000;
/// A run in continuous time reads it at this many times before it starts.
const GLANCE: usize = 500;

/// The method of a run, the reason for it, and what it needs.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    method: Method,
    reason: String,
    warning: Option<String>,
    memory: u64,
}

impl Plan {
    /// The method. It is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// Why this is the method.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Why the method may miss the minimiser on this mesh, or may take very long.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// An estimate of the memory needed, in bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }
}

impl Problem {
    /// Checks the material and the load, and says how [`evolve`](Self::evolve) would end up solving the problem,
    /// without solving it. Past 2·10⁸ values of the load, it reads evenly spaced steps only.
    pub fn plan(&self, steps: Steps) -> Result<Plan, Error> {
        let plan = self.first_plan(steps)?;
        if self.uniform_elasticity.is_none() {
            self.specimen.centres().try_for_each(|centre| self.material.solid.at(centre).map(drop))?;
        }
        self.scan(plan, steps, MOST_READ / self.edge.x.len().max(100))
    }

    /// The plan that a run starts with. In continuous time, `front` would pass a turning point of the load before it
    /// knew of it, so the load is looked at first.
    pub(crate) fn starting_plan(&self, steps: Steps) -> Result<Plan, Error> {
        match self.first_plan(steps)? {
            plan if steps.is_continuous() && (self.method, plan.method) == (Method::Auto, Method::Front) => {
                self.scan(plan, steps, GLANCE)
            }
            plan => Ok(plan),
        }
    }

    /// The plan after the load has been read at so many of the samples, or all.
    fn scan(&self, mut plan: Plan, steps: Steps, most: usize) -> Result<Plan, Error> {
        let samples = steps.samples().min(most).max(1);
        let time =
            |sample: usize| steps.sample_time((sample as u128 * steps.samples() as u128 / samples as u128) as usize);
        let check = |sample: usize| {
            let now = time(sample);
            let before = time(sample.saturating_sub(1));
            let w = self.edge.values(now)?;
            let earlier = self.edge.values(before)?;
            hypotheses::check(&self.edge, (now, &w), Some((before, &earlier)))
        };
        for first in (0..=samples).step_by(4096) {
            let breaches: Vec<_> = (first..(first + 4096).min(samples + 1)).into_par_iter().map(check).collect();
            for breach in breaches.into_iter().filter_map(Result::transpose) {
                plan = self.plan_after(&plan, &breach?)?.unwrap_or(plan);
            }
        }
        Ok(plan)
    }

    /// The plan before the load is seen.
    fn first_plan(&self, steps: Steps) -> Result<Plan, Error> {
        let rule = rule::of(self.growth);
        rule.check(self, steps)?;
        if self.material.rate.is_some() && self.growth != Growth::Rate {
            return Err(Error::setup("only growth by a measured law uses a rate", "choose that rule, or leave it out"));
        }
        let continuum = matches!(self.specimen.shape.cells, Cells::Continuum(_));
        let material =
            self.outside_paper().or(self.alpha.variation().or(self.ligament.beta.variation()).map(str::to_owned));
        let doubt = self.mesh_doubt();
        let (method, reason) = match self.method {
            Method::Auto if continuum => (Method::Exact, "the specimen has no mesh".to_owned()),
            Method::Auto => match material.clone().or(doubt.clone()) {
                Some(reason) => (Method::General, reason),
                None => (Method::Front, "the load, the material and the grid meet the paper's hypotheses".to_owned()),
            },
            method => (method, "it was asked for".to_owned()),
        };
        let obstacle = match method {
            Method::Exact => material.map(|reason| (reason, USE_AUTO)).or(self.exact_obstacle()),
            _ if continuum => Some(("the specimen has no mesh".to_owned(), "give it cells, or use the method `exact`")),
            Method::General => None,
            _ => material.map(|reason| (reason, USE_AUTO)),
        };
        if let Some((reason, remedy)) = obstacle {
            return Err(not_applicable(method, reason, remedy));
        }
        let warning = doubt.filter(|_| matches!(method, Method::Front | Method::Literal)).map(|doubt| {
            format!(
                "{doubt}, so the paper's search need not find the minimiser on this mesh; the method `general` does"
            )
        });
        let warning = warning.or_else(|| self.exact_burden().filter(|_| method == Method::Exact));
        Ok(Plan { method, reason, warning, memory: memory::check(self, method, rule.bytes_per_vertex(self, steps))? })
    }

    /// The plan that replaces `plan` when the load leaves the hypotheses, if it must be replaced.
    pub(crate) fn plan_after(&self, plan: &Plan, breach: &Breach) -> Result<Option<Plan>, Error> {
        let reason = || breach.words.clone();
        match (plan.method, self.method) {
            (Method::General, _) => Ok(None),
            (Method::Front, Method::Auto) => {
                let memory = memory::check(self, Method::General, 0.0).map_err(|error| match error {
                    Error::Memory { needed, limit, remedy } => {
                        let remedy = format!("{}, which needs the method `general`, and {remedy}", reason());
                        Error::Memory { needed, limit, remedy }
                    }
                    other => other,
                })?;
                Ok(Some(Plan { method: Method::General, reason: reason(), warning: None, memory }))
            }
            _ if breach.by_interpolation => Ok(None),
            (method, _) => Err(not_applicable(method, reason(), USE_AUTO)),
        }
    }

    /// What the problem has that the paper's model has not.
    pub(crate) fn outside_paper(&self) -> Option<String> {
        let reason = if self.material.solid.is_mode_one() {
            "the crack is opened in mode I"
        } else if self.control() != Control::Displacement {
            "the load acts through a pin"
        } else {
            rule::of(self.growth).outside_paper()?
        };
        Some(reason.to_owned())
    }

    /// Why Q1 may lose the maximum principle, which the paper's search rests on.
    fn mesh_doubt(&self) -> Option<String> {
        let Some(grid) = self.specimen.outer_grid() else { return Some("the mesh is not a uniform grid".to_owned()) };
        let ratio = grid.spacing()[0] / grid.spacing()[1];
        (ratio.max(ratio.recip()) > SQRT_2).then(|| format!("the cells are not near-square (hx/hy = {ratio:.3})"))
    }

    /// A jump is about `√(zone · height)` long.
    fn exact_burden(&self) -> Option<String> {
        let grid = self.specimen.outer_grid()?;
        let jumps = grid.length() / (self.small_zone() * grid.height()).sqrt();
        (jumps > MANY_JUMPS)
            .then(|| format!("the zone is so short that the crack may jump {jumps:.0e} times, which takes long"))
    }

    fn exact_obstacle(&self) -> Option<(String, &'static str)> {
        let reason = match self.specimen.outer_grid() {
            None => "the specimen is a mesh, not a rectangle".to_owned(),
            Some(grid) if grid.length() > MAX_EXACT_ASPECT * grid.height() => {
                format!("the length is past the limit of {MAX_EXACT_ASPECT} half heights")
            }
            _ if self.ligament.beta.uniform() == Some(f64::INFINITY) => "beta is infinite".to_owned(),
            _ => self.ligament.gamma.variation()?.to_owned(),
        };
        Some((reason, "use the method `auto` on a mesh"))
    }
}

const USE_AUTO: &str = "that is outside the paper's hypotheses, so use the method `auto` or `general`";

fn not_applicable(method: Method, reason: String, remedy: &'static str) -> Error {
    Error::NotApplicable { asked: format!("the method `{method}`"), reason, remedy }
}

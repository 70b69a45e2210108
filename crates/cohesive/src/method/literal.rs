//! The paper's search as printed: every tip `s`, and one sparse solve for each front `σ` that it tries.
//!
//! The auxiliary problem for `(s, σ)` has `u = w` on the loaded edge, `α ∂u/∂n = −β` between `s` and `σ`, `u = 0` on
//! the path from `σ` on, and no traction elsewhere.

use std::sync::Arc;

use fem::Constrained;
use linsolve::{Pcg, dot};
use sprs::CsMat;

use super::search::{Landscape, Stations, Tips};
use super::{Equilibrium, Solver};
use super::{Increments, Measures, Settled};
use crate::Error;
use crate::condense::reduced::{ReducedLoad, Reduction};
use crate::condense::sparse::stiffness;
use crate::problem::Problem;
use crate::problem::choice::LinearSolver;
use crate::problem::half::UpperHalf;
use crate::problem::ligament::Ligament;

#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) half: Arc<UpperHalf>,
    pub(crate) stiffness: Arc<CsMat<f64>>,
    pub(crate) ligament: Arc<Ligament>,
    pub(crate) linear: LinearSolver,
}

#[derive(Clone)]
pub(crate) struct Solution {
    tip: usize,
    front: usize,
    u: Vec<f64>,
    /// `Ku`.
    forces: Vec<f64>,
}

/// The literal method reads the load as it is.
pub(crate) struct Unreduced;

impl Reduction for Unreduced {
    fn analyse(&self, w: &[f64]) -> Result<(f64, Vec<f64>), Error> {
        Ok((0.0, w.to_vec()))
    }
}

impl Literal {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let half = problem.specimen.half()?;
        let stiffness = Arc::new(stiffness(problem, &half)?);
        Ok(Self { half, stiffness, ligament: Arc::clone(&problem.ligament), linear: problem.linear })
    }

    /// Solves the auxiliary problem. A front past the last vertex pins nothing.
    pub(crate) fn auxiliary(&self, w: &[f64], tip: usize, front: usize) -> Result<Vec<f64>, Error> {
        let UpperHalf { path, loaded, .. } = &*self.half;
        let mut load = vec![0.0; self.stiffness.rows()];
        for (&vertex, force) in path[tip..front].iter().zip(self.ligament.yield_force(tip)) {
            load[vertex] = -force;
        }
        let pinned = path[front..].iter().map(|&vertex| (vertex, 0.0));
        let system = Constrained::new(&self.stiffness, &load, loaded.iter().copied().zip(w.to_vec()).chain(pinned))?;
        let free = match self.linear {
            LinearSolver::Ldl => solve_directly(&system)?,
            LinearSolver::Pcg => Pcg::default().solve(system.matrix(), system.rhs())?.into_values(),
        };
        Ok(system.expand(&free)?)
    }

    /// Moves the front on for as long as the vertex that it frees does not go negative.
    fn search_front(&self, w: &[f64], past: &Solution, tip: usize) -> Result<Solution, Error> {
        let path = &self.half.path;
        let brittle = self.ligament.beta.uniform() == Some(f64::INFINITY);
        let mut front = if tip + 1 == path.len() { path.len() } else { tip.max(past.front) };
        let mut u = self.auxiliary(w, tip, front)?;
        while front < path.len() && !brittle {
            let wider = self.auxiliary(w, tip, front + 1)?;
            if wider[path[front]] < 0.0 {
                break;
            }
            (front, u) = (front + 1, wider);
        }
        Ok(self.solution(tip, front, u))
    }

    fn solution(&self, tip: usize, front: usize, u: Vec<f64>) -> Solution {
        let forces =
            self.stiffness.outer_iterator().map(|row| row.iter().map(|(j, entry)| entry * u[j]).sum()).collect();
        Solution { tip, front, u, forces }
    }

    fn measures(&self, now: &Solution) -> Measures {
        let UpperHalf { path, loaded, .. } = &*self.half;
        Measures {
            tip: self.ligament.x[now.tip],
            front: self.ligament.front_position(now.front),
            opening: now.u[path[now.tip]],
            elastic: dot(&now.u, &now.forces) / 2.0,
            force: loaded.iter().map(|&v| now.forces[v]).sum(),
            ..Measures::default()
        }
    }

    fn increments(&self, now: &Solution, past: &Solution) -> Increments {
        let UpperHalf { path, loaded, .. } = &*self.half;
        let zone = path[now.tip..now.front].iter().zip(self.ligament.yield_force(now.tip));
        Increments {
            plastic: zone.fold(0.0, |sum, (&v, force)| sum + force * (now.u[v] - past.u[v])),
            fracture: self.ligament.cost[now.tip] - self.ligament.cost[past.tip],
            work: loaded.iter().map(|&v| (now.forces[v] + past.forces[v]) / 2.0 * (now.u[v] - past.u[v])).sum(),
        }
    }
}

#[cfg(feature = "ldl")]
fn solve_directly(system: &Constrained) -> Result<Vec<f64>, Error> {
    Ok(linsolve::Ldl::new(system.matrix())?.solve(system.rhs())?)
}

#[cfg(not(feature = "ldl"))]
fn solve_directly(_: &Constrained) -> Result<Vec<f64>, Error> {
    let reason = "this build has the feature `ldl` turned off".to_owned();
    Err(Error::NotApplicable { asked: "the linear solver `ldl`".to_owned(), reason, remedy: "use `pcg`" })
}

struct Step<'a> {
    literal: &'a Literal,
    w: &'a [f64],
    past: &'a Solution,
}

impl Landscape for Step<'_> {
    const TIPS: Tips = Tips::Every;

    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.literal.ligament.x, cost: &self.literal.ligament.cost, first: self.past.tip }
    }

    fn potential(&mut self, tip: usize) -> Result<f64, Error> {
        let now = self.literal.search_front(self.w, self.past, tip)?;
        Ok(self.literal.measures(&now).elastic + self.literal.increments(&now, self.past).plastic)
    }
}

impl Solver for Literal {
    type Memory = Solution;

    fn fresh(&self) -> Self {
        self.clone()
    }

    fn start(&mut self, load: &ReducedLoad, x: f64) -> Result<(Measures, Solution), Error> {
        let tip = self.ligament.vertex(x);
        let shut = self.solution(tip, tip, self.auxiliary(&load.y, 0, 0)?);
        Ok((self.measures(&shut), shut))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Solution>) -> impl Landscape + 'a {
        Step { literal: self, w: &load.y, past: &past.memory }
    }

    fn settle(&mut self, load: &ReducedLoad, past: &Equilibrium<Solution>, x: f64) -> Result<Settled<Solution>, Error> {
        let solution = self.search_front(&load.y, &past.memory, self.ligament.vertex(x))?;
        let increments = self.increments(&solution, &past.memory);
        Ok(Settled { measures: self.measures(&solution), increments, memory: solution })
    }

    fn trace(&self, state: &Equilibrium<Solution>, _: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.half.path.iter().map(|&vertex| state.memory.u[vertex]).collect())
    }
}

//! The paper's search from one factor `S = LLᵀ`. With `y = L⁻¹g`, `Y = L⁻¹fˢ` and `c = y − Y`:
//!
//! ```text
//! σ(s) = the first j ≥ max(s, σ_prev) with cⱼ < 0
//! F(s) = free + ½ Σ_{j ≥ σ} yⱼ² + Σ_{s ≤ j < σ} Yⱼ (yⱼ − Yⱼ/2 − c_prevⱼ)
//! ```

use std::sync::Arc;

use linsolve::dot;

use super::search::{Landscape, Stations};
use super::{Equilibrium, Solver};
use super::{Increments, Measures, Settled};
use crate::Error;
use crate::condense::columns::Columns;
use crate::condense::factor::Factor;
use crate::condense::reduced::ReducedLoad;
use crate::condense::traction::Traction;
use crate::problem::Problem;
use crate::problem::ligament::Ligament;

pub(crate) struct Front {
    factor: Arc<Factor>,
    ligament: Arc<Ligament>,
    columns: Columns,
    /// `β` over the modulus.
    strength: f64,
}

/// An equilibrium of the paper's search.
#[derive(Clone)]
pub(crate) struct Zone {
    pub(crate) tip: usize,
    /// `c` from the tip to the front.
    intensity: Vec<f64>,
    pub(crate) traction: Traction,
}

impl Zone {
    pub(crate) fn front(&self) -> usize {
        self.tip + self.intensity.len()
    }

    fn intensity_from(&self, vertex: usize) -> &[f64] {
        self.intensity.get(vertex - self.tip..).unwrap_or_default()
    }
}

impl Front {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let factor = Factor::of(problem)?;
        let ligament = Arc::clone(&problem.ligament);
        let strength = ligament.beta.uniform().unwrap_or(f64::INFINITY) / problem.modulus();
        Ok(Self::of(factor, ligament, strength))
    }

    fn of(factor: Arc<Factor>, ligament: Arc<Ligament>, strength: f64) -> Self {
        Self { columns: Columns::new(Arc::clone(&factor), Arc::clone(&ligament)), factor, ligament, strength }
    }

    /// `Y` on the zone of this tip, as a factor and a column.
    fn zone(&mut self, load: &ReducedLoad, past: &Zone, tip: usize) -> Result<(f64, &[f64]), Error> {
        let y = &load.y[tip..];
        let strength = self.strength;
        if y.len() == 1 {
            return Ok((0.0, &[0.0]));
        } else if strength.is_infinite() {
            return Ok((0.0, &[]));
        }
        let mut width = past.front().saturating_sub(tip);
        while width < y.len() {
            let column = self.columns.yield_column(tip, width + 1)?;
            let opening = y[width..].iter().zip(&column[width..]).take_while(|&(&y, unit)| y >= strength * unit);
            width += opening.count();
            if width < column.len() {
                break;
            }
        }
        Ok((strength, &self.columns.yield_column(tip, width)?[..width]))
    }
}

struct Step<'a> {
    front: &'a mut Front,
    load: &'a ReducedLoad,
    past: &'a Zone,
}

impl Landscape for Step<'_> {
    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.front.ligament.x, cost: &self.front.ligament.cost, first: self.past.tip }
    }

    fn potential(&mut self, tip: usize) -> Result<f64, Error> {
        let load = self.load;
        let past = self.past;
        let (strength, column) = self.front.zone(load, past, tip)?;
        let opened = dot(column, &load.y[tip..]) - dot(column, past.intensity_from(tip));
        Ok(load.free + load.tail(tip + column.len()) / 2.0 + strength * (opened - strength * dot(column, column) / 2.0))
    }
}

impl Solver for Front {
    type Memory = Zone;

    fn fresh(&self) -> Self {
        Self::of(Arc::clone(&self.factor), Arc::clone(&self.ligament), self.strength)
    }

    fn start(&mut self, load: &ReducedLoad, tip: f64) -> Result<(Measures, Zone), Error> {
        let zone = Zone { tip: self.ligament.vertex(tip), intensity: Vec::new(), traction: Traction::default() };
        Ok((Measures { tip, front: tip, ..Measures::of(&zone.traction, load, self.factor.unit()) }, zone))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Zone>) -> impl Landscape + 'a {
        self.columns.forget_before(past.memory.tip);
        Step { front: self, load, past: &past.memory }
    }

    fn settle(&mut self, load: &ReducedLoad, before: &Equilibrium<Zone>, x: f64) -> Result<Settled<Zone>, Error> {
        let tip = self.ligament.vertex(x);
        let past = &before.memory;
        let (strength, column) = self.zone(load, past, tip)?;
        let traction = Traction { first: tip, values: column.iter().map(|unit| strength * unit).collect() };
        let intensity = load.y[tip..].iter().zip(&traction.values).map(|(y, traction)| y - traction).collect();
        let zone = Zone { tip, intensity, traction };
        let mut slip = zone.intensity.clone();
        linsolve::axpy(-1.0, past.intensity_from(tip), &mut slip);
        let measures = Measures {
            tip: x,
            front: self.ligament.front_position(zone.front()),
            opening: dot(&self.columns.point_column(tip, slip.len())?, &zone.intensity),
            ..Measures::of(&zone.traction, load, self.factor.unit())
        };
        let increments = Increments {
            plastic: dot(&zone.traction.values, &slip),
            fracture: self.ligament.cost[tip] - self.ligament.cost[past.tip],
            work: zone.traction.work(load, &past.traction, &before.load),
        };
        Ok(Settled { measures, increments, memory: zone })
    }

    fn trace(&self, state: &Equilibrium<Zone>, w: &[f64]) -> Result<Vec<f64>, Error> {
        let zone = &state.memory;
        match &*self.factor {
            // Only the state at t = 0 holds the initial crack shut.
            _ if zone.traction.first < zone.tip => Ok(vec![0.0; self.ligament.size()]),
            Factor::Grid(grid) => {
                let force = self.ligament.yield_force(zone.tip).take(zone.intensity.len());
                grid.trace(w, std::iter::repeat_n(0.0, zone.tip).chain(force).collect())
            }
            Factor::Mesh(_) => self.factor.trace(&state.load, &zone.traction),
        }
    }
}

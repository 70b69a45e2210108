//! No mesh. A crack in a rectangle has a closed weight function, so an equilibrium is a root and a few integrals of the
//! stress intensity. Inside this module the length is 1.
//!
//! `F(s)` is the potential of the crack less `β ∫ₛ z`, and `E′(s) = γ/2 − β (u(s) − z(s))`.

mod clausen;
mod crack;
mod equilibrium;
mod intensity;
mod lagrange;
mod load;
mod map;
mod modes;
mod pinned;
mod quadrature;
mod quality;
mod strip;
mod table;
mod weight;
mod yielded;

use std::sync::Arc;

use super::root::root;
use super::search::{Landscape, Stations, Tips};
use super::{Equilibrium, Solver};
use super::{Increments, Measures, Settled};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::problem::Problem;
use crack::Crack;
pub(crate) use load::reducer;
use modes::sides;
pub(crate) use quality::Quality;
use strip::Strip;

#[derive(Clone)]
pub(crate) struct Exact {
    strip: Arc<Strip>,
    length: f64,
    /// `γ/2` over the modulus, for a length of 1.
    half_toughness: f64,
    /// The least and the greatest distance between stations.
    spacing: [f64; 2],
    /// Where the trace is wanted.
    path: Vec<f64>,
}

impl Exact {
    pub(crate) fn new(problem: &Problem, quality: Quality) -> Self {
        let (length, height) = sides(problem);
        let scaled = |value: Option<f64>| value.unwrap_or(1.0) / problem.modulus() * length;
        let strength = scaled(problem.ligament.beta.uniform());
        let toughness = scaled(problem.ligament.gamma.uniform());
        // The energy varies over the length of a zone near the tip, and over the height of the body further on.
        let widest = (height / 4.0).min(1.0 / 32.0);
        let narrowest = (problem.small_zone() / length / 2.0).clamp(1e-9, widest);
        Self {
            strip: Arc::new(Strip::new(height, strength, quality)),
            length,
            half_toughness: toughness / 2.0,
            spacing: [narrowest, widest].map(|spacing| spacing / quality.density),
            path: problem.specimen.path().to_vec(),
        }
    }

    fn measures(&self, load: &ReducedLoad, crack: &Crack, tip: f64) -> Measures {
        let g = &load.y;
        Measures {
            tip,
            front: (crack.front * self.length).max(tip),
            opening: self.strip.displacement(crack, g, crack.tip),
            elastic: self.strip.shut_energy(load) + crack.potential - self.strip.strength * crack.slip,
            force: g[0] - self.strip.stiffness[0] * self.strip.work(crack, g, &self.strip.unit),
            ..Measures::default()
        }
    }
}

struct Step<'a> {
    exact: &'a Exact,
    load: &'a ReducedLoad,
    past: &'a Equilibrium<Crack>,
    x: Vec<f64>,
    cost: Vec<f64>,
    cracks: Vec<Option<Crack>>,
}

impl Step<'_> {
    fn solve(&self, x: f64) -> Result<Crack, Error> {
        self.exact.strip.solve(&self.load.y, x / self.exact.length)
    }

    fn at_station<T>(&mut self, station: usize, read: impl FnOnce(&Self, &Crack) -> T) -> Result<T, Error> {
        let crack = self.cracks[station].take().map_or_else(|| self.solve(self.x[station]), Ok)?;
        let value = read(self, &crack);
        self.cracks[station] = Some(crack);
        Ok(value)
    }

    fn potential_of(&self, crack: &Crack) -> f64 {
        let strip = &self.exact.strip;
        let slip = strip.slip_beyond(&self.past.memory, &self.past.load.y, crack.tip);
        strip.shut_energy(self.load) + crack.potential - strip.strength * slip
    }

    fn slope(&self, crack: &Crack) -> f64 {
        let strip = &self.exact.strip;
        let slip = strip.displacement(crack, &self.load.y, crack.tip)
            - strip.displacement(&self.past.memory, &self.past.load.y, crack.tip);
        self.exact.half_toughness - strip.strength * slip
    }
}

impl Landscape for Step<'_> {
    const TIPS: Tips = Tips::Continuum;

    fn stations(&self) -> Stations<'_> {
        Stations { x: &self.x, cost: &self.cost, first: 0 }
    }

    fn potential(&mut self, station: usize) -> Result<f64, Error> {
        self.at_station(station, Self::potential_of)
    }

    fn dip(&mut self, station: usize) -> Result<Option<(f64, f64)>, Error> {
        let right = (self.x[station], self.at_station(station, Self::slope)?);
        if right.1 <= 0.0 {
            return Ok(None);
        }
        let left = (self.x[station - 1], self.at_station(station - 1, Self::slope)?);
        if left.1 >= 0.0 {
            return Ok(None);
        }
        let width = 1e-12 * self.exact.length;
        let small = 1e-10 * (right.1 - left.1);
        let x = root(left, right, width, small, |x| Ok(self.slope(&self.solve(x)?)))?;
        Ok(self.energy_at(x)?.map(|energy| (x, energy)))
    }

    fn energy_at(&mut self, x: f64) -> Result<Option<f64>, Error> {
        let cost = self.exact.half_toughness * (x - self.x[0]) / self.exact.length;
        Ok(Some(self.potential_of(&self.solve(x)?) + cost))
    }
}

impl Solver for Exact {
    type Memory = Crack;

    fn fresh(&self) -> Self {
        self.clone()
    }

    fn start(&mut self, load: &ReducedLoad, tip: f64) -> Result<(Measures, Crack), Error> {
        let shut = self.strip.shut(tip / self.length);
        Ok((self.measures(load, &shut, tip), shut))
    }

    fn landscape<'a>(&'a mut self, load: &'a ReducedLoad, past: &'a Equilibrium<Crack>) -> impl Landscape + 'a {
        let tip = past.measures.tip;
        let length = self.length;
        let [narrowest, widest] = self.spacing;
        let growth = widest * 16.0;
        let next = |&x: &f64| {
            let ahead = x + length * (growth * (x - tip) / length).clamp(narrowest, widest);
            (x < length).then_some(ahead.min(length))
        };
        let x: Vec<f64> = std::iter::successors(Some(tip), next).collect();
        let cost = x.iter().map(|x| self.half_toughness * (x - tip) / length).collect();
        Step { exact: self, load, past, cracks: vec![None; x.len()], x, cost }
    }

    fn settle(&mut self, load: &ReducedLoad, before: &Equilibrium<Crack>, tip: f64) -> Result<Settled<Crack>, Error> {
        let strip = &self.strip;
        let past = &before.memory;
        let crack = strip.solve(&load.y, tip / self.length)?;
        let change: Vec<f64> = load.y.iter().zip(&before.load.y).map(|(now, then)| now - then).collect();
        let relieved = (strip.work(&crack, &load.y, &change) + strip.work(past, &before.load.y, &change)) / 2.0;
        let increments = Increments {
            plastic: strip.strength * (crack.slip - strip.slip_beyond(past, &before.load.y, crack.tip)),
            fracture: self.half_toughness * (crack.tip - past.tip),
            work: strip.shut_energy(load) - strip.shut_energy(&before.load) - relieved,
        };
        Ok(Settled { measures: self.measures(load, &crack, tip), increments, memory: crack })
    }

    fn trace(&self, state: &Equilibrium<Crack>, _: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.path.iter().map(|x| self.strip.displacement(&state.memory, &state.load.y, x / self.length)).collect())
    }
}

//! The material along the crack path. Each edge right of the tip gives the yield force `β · length / 2` to both its
//! ends, and costs `γ · length / 2` to crack. Both are per unit of the problem's modulus.

use super::property::{Property, Spread};
use super::specimen::Specimen;
use crate::Error;

#[derive(Debug)]
pub(crate) struct Ligament {
    /// The x of the path's vertices.
    pub(crate) x: Vec<f64>,
    /// The cost of the crack from the initial tip to each vertex.
    pub(crate) cost: Vec<f64>,
    /// `β · length / 2` of each edge.
    half_yield: Vec<f64>,
    /// The same in compression, for every edge, in mode I.
    half_crush: Option<Vec<f64>>,
    pub(crate) beta: Spread,
    pub(crate) gamma: Spread,
}

/// The material's constants on the path.
pub(crate) struct PathProperties<'a> {
    pub(super) beta: &'a Property,
    pub(super) gamma: &'a Property,
    /// The yield stress in compression, where the faces can meet.
    pub(super) crushing: Option<&'a Property>,
}

/// Slip that is summed apart in each direction. Both sums are positive.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct UpAndDown {
    pub(crate) up: f64,
    pub(crate) down: f64,
}

impl UpAndDown {
    #[inline]
    pub(crate) fn add(&mut self, slip: f64) {
        self.up += slip.max(0.0);
        self.down -= slip.min(0.0);
    }
}

impl Ligament {
    /// The material on the initial crack is read only for its yield stress in compression.
    pub(crate) fn new(specimen: &Specimen, material: &PathProperties<'_>, modulus: f64) -> Result<Self, Error> {
        let x = specimen.path().to_vec();
        let first = x.partition_point(|&vertex| vertex <= specimen.crack()) - 1;
        let midpoint = |edge: usize| [x[edge].midpoint(x[edge + 1]), 0.0];
        let mut cost = vec![0.0; first + 1];
        let mut half_yield = vec![0.0; first];
        for edge in first..x.len() - 1 {
            let half_length = (x[edge + 1] - x[edge]) / 2.0;
            half_yield.push(material.beta.at(midpoint(edge))? / modulus * half_length);
            cost.push(cost[edge] + material.gamma.at(midpoint(edge))? / modulus * half_length);
        }
        let beta = material.beta.spread((first..x.len() - 1).map(midpoint))?;
        let gamma = material.gamma.spread((first..x.len() - 1).map(midpoint))?;
        let crush = |stress: &Property| -> Result<Vec<f64>, Error> {
            (0..x.len() - 1)
                .map(|edge| Ok(stress.at(midpoint(edge))? / modulus * ((x[edge + 1] - x[edge]) / 2.0)))
                .collect()
        };
        let half_crush = material.crushing.map(crush).transpose()?;
        Ok(Self { x, cost, half_yield, half_crush, beta, gamma })
    }

    /// The number of vertices.
    pub(crate) fn size(&self) -> usize {
        self.x.len()
    }

    /// The vertex at `x`, which is one of the path's own coordinates.
    pub(crate) fn vertex(&self, x: f64) -> usize {
        self.x.partition_point(|&vertex| vertex < x)
    }

    /// The x of a front, which is one past the last vertex when the whole ligament yields.
    pub(crate) fn front_position(&self, front: usize) -> f64 {
        self.x[front.min(self.size() - 1)]
    }

    /// The yield force `fˢ` for this tip, at the vertices from the tip on.
    pub(crate) fn yield_force(&self, tip: usize) -> impl Iterator<Item = f64> + '_ {
        lumped(&self.half_yield[tip..])
    }

    /// The cost of cracking, lumped as the yield force is, at the vertices from the tip on.
    pub(crate) fn toughness(&self, tip: usize) -> impl Iterator<Item = f64> + '_ {
        let last = self.size() - 1;
        (tip..=last).map(move |j| self.cost[(j + 1).min(last)] - self.cost[j.saturating_sub(1).max(tip)])
    }

    /// The force that crushes each vertex, broken or not. In antiplane shear the faces do not meet.
    pub(crate) fn crush_force(&self) -> Option<impl Iterator<Item = f64> + '_> {
        self.half_crush.as_deref().map(lumped)
    }

    /// The share of its toughness that an edge has absorbed, when its two ends together have slipped by so much. A way
    /// with no slip counts nothing, even if it cannot yield.
    pub(crate) fn absorbed(&self, edge: usize, slip: UpAndDown) -> f64 {
        let toughness = self.cost[edge + 1] - self.cost[edge];
        let share = |force: f64, slip: f64| if slip > 0.0 { force / toughness * slip } else { 0.0 };
        let crush = self.half_crush.as_ref().unwrap_or(&self.half_yield);
        share(self.half_yield[edge], slip.up) + share(crush[edge], slip.down)
    }

    /// Whether some edge of the ligament cannot yield.
    pub(crate) fn has_brittle_edge(&self) -> bool {
        self.half_yield.iter().any(|force| force.is_infinite())
    }
}

fn lumped(edges: &[f64]) -> impl Iterator<Item = f64> + '_ {
    edges.iter().chain(&[0.0]).zip([0.0].iter().chain(edges)).map(|(right, left)| left + right)
}

//! Growth by plastic work. Each vertex sums the changes of its stretch, upwards in `O` and downwards in `D`. The edge from
//! the tip `s` breaks once it has absorbed its toughness:
//!
//! ```text
//! β (Oₛ + Oₛ₊₁) + β_compression (Dₛ + Dₛ₊₁) ≥ γ
//! ```

use std::sync::Arc;

use super::stepper::{Shared, Stepper};
use crate::Error;
use crate::condense::reduced::ReducedLoad;
use crate::method::general::{General, History};
use crate::method::{Equilibrium, Measures};
use crate::problem::ligament::Ligament;

pub(super) struct Wear {
    ligament: Arc<Ligament>,
    /// `O` and `D` of each vertex.
    sums: Vec<[f64; 2]>,
}

impl Wear {
    pub(super) fn new(ligament: &Arc<Ligament>) -> Self {
        Self { ligament: Arc::clone(ligament), sums: vec![[0.0; 2]; ligament.size()] }
    }

    /// Settles with the old tip, and then with one edge after another broken, for as long as the next is worn through.
    pub(super) fn step(&mut self, stepper: &mut Stepper<General>, load: &Arc<ReducedLoad>) -> Result<(), Error> {
        let (mut past, mut tip) = (Arc::clone(&stepper.present), stepper.present.memory.tip);
        let last = loop {
            let now = stepper.settle(load, &past, self.ligament.x[tip])?;
            self.add(&past.memory, &now.memory, 1.0);
            if self.absorbed(tip) < 1.0 {
                break now;
            }
            (past, tip) = (now, tip + 1);
        };
        stepper.accept(without_fracture(last));
        Ok(())
    }

    /// Counts the change from one history to another so many times.
    fn add(&mut self, from: &History, to: &History, times: f64) {
        for (sums, change) in self.sums.iter_mut().zip(to.stretch.iter().zip(&*from.stretch).map(|(a, b)| a - b)) {
            *sums = [sums[0] + times * change.max(0.0), sums[1] - times * change.min(0.0)];
        }
    }

    /// The share of its toughness that the edge from this tip has absorbed.
    fn absorbed(&self, tip: usize) -> f64 {
        self.sums.get(tip..tip + 2).map_or(0.0, |ends| self.share(tip, [0, 1].map(|way| ends[0][way] + ends[1][way])))
    }

    /// That share for so much stretch of its ends. A way with no slip counts nothing, even if it cannot yield.
    fn share(&self, edge: usize, stretch: [f64; 2]) -> f64 {
        let terms = self.ligament.wear(edge).into_iter().zip(stretch);
        terms.filter(|&(_, slip)| slip > 0.0).map(|(wear, slip)| wear * slip).sum()
    }
}

/// The toughness is already in the plastic work.
fn without_fracture(state: Shared<General>) -> Shared<General> {
    if state.measures.fracture == 0.0 {
        return state;
    }
    let measures = Measures { fracture: 0.0, ..state.measures };
    Arc::new(Equilibrium { load: Arc::clone(&state.load), measures, memory: state.memory.clone() })
}

//! The tips that have been tried, each with its last solution. They bound the energy of later steps, and start their
//! pivoting.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::attempt::Attempt;
use super::slip::Slip;

/// The solutions of so many tips are kept.
pub(crate) const KEPT_TIPS: usize = 64;

/// By tip, with the number of the trial that each was made in.
#[derive(Clone, Default)]
pub(super) struct Tried(BTreeMap<usize, (u64, Arc<Slip>)>);

impl Tried {
    pub(super) fn latest(&self, tip: usize) -> Option<&Arc<Slip>> {
        self.0.get(&tip).map(|(_, slip)| slip)
    }

    /// A tip's solution in this trial.
    pub(super) fn fresh(&self, tip: usize, trial: u64) -> Option<&Arc<Slip>> {
        self.0.get(&tip).filter(|(own, _)| *own == trial).map(|(_, slip)| slip)
    }

    /// That of the nearest tip before it which has one.
    pub(super) fn fresh_behind(&self, tip: usize, trial: u64) -> Option<&Arc<Slip>> {
        self.0.range(..tip).rev().find_map(|(&other, _)| self.fresh(other, trial))
    }

    pub(super) fn forget_before(&mut self, tip: usize) {
        while let Some(behind) = self.0.first_entry().filter(|entry| *entry.key() < tip) {
            behind.remove();
        }
    }

    pub(super) fn keep(&mut self, tip: usize, trial: u64, slip: Arc<Slip>) {
        self.0.insert(tip, (trial, slip));
        if self.0.len() > KEPT_TIPS
            && let Some((&oldest, _)) =
                self.0.iter().filter(|(other, _)| **other != tip).min_by_key(|(_, (trial, _))| trial)
        {
            self.0.remove(&oldest);
        }
    }

    /// The signs to start a tip from and, if they are wanted, its slips. They are those of the solution that is nearest
    /// in the tip and in time.
    pub(super) fn guess(&self, tip: usize, trial: u64, size: usize, with_slips: bool) -> (Vec<i8>, Attempt) {
        let known = self.0.range(..tip).rev().take(3).chain(self.0.range(tip..).take(4));
        let distance = |(other, (own, _)): &(&usize, &(u64, Arc<Slip>))| {
            other.abs_diff(tip) + (trial - own) as usize * size.div_ceil(400)
        };
        let Some((&other, (own, slip))) = known.min_by_key(distance) else {
            return ((0..size).map(|j| i8::from(j < tip)).collect(), Attempt::default());
        };
        let Attempt { amounts, tractions, .. } = &slip.attempt;
        let start = with_slips.then(|| Attempt {
            amounts: amounts.clone(),
            tractions: if *own == trial { tractions.clone() } else { Vec::new() },
            ..Attempt::default()
        });
        (moved(&slip.signs, other, tip), start.unwrap_or_default())
    }
}

/// The signs of one tip as a guess for another: the zone that slips at the tip moves along with it.
pub(super) fn moved(signs: &[i8], from: usize, to: usize) -> Vec<i8> {
    let (mut signs, sign, size) = (signs.to_vec(), signs[from], signs.len());
    let zone = signs[from..].iter().take_while(|&&own| own == sign && own != 0).count();
    if from != to {
        // A zone that reaches the path's end stays there.
        let end = if from + zone == size { size } else { size.min(to + zone) };
        signs[to.min(from)..from + zone].fill(0);
        signs[to.min(from)..to].fill(1);
        signs[to..end].fill(sign);
    }
    signs
}

//! The tips that have been tried, each with its last solution. They bound the energy of later steps, and start their
//! pivoting.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::iterate::Iterate;
use super::slip::Slip;

/// The solutions of so many tips are kept.
pub(crate) const KEPT_TIPS: usize = 64;

/// By tip, with the number of the step that each was made in.
#[derive(Clone, Default)]
pub(super) struct SolutionCache(BTreeMap<usize, (u64, Arc<Slip>)>);

impl SolutionCache {
    pub(super) fn latest(&self, tip: usize) -> Option<&Arc<Slip>> {
        self.0.get(&tip).map(|(_, slip)| slip)
    }

    /// A tip's solution in this step.
    pub(super) fn fresh(&self, tip: usize, problem: u64) -> Option<&Arc<Slip>> {
        self.0.get(&tip).filter(|(own, _)| *own == problem).map(|(_, slip)| slip)
    }

    /// That of the last of some tips which has one.
    pub(super) fn last_fresh(&self, tips: Range<usize>, problem: u64) -> Option<&Arc<Slip>> {
        self.0.range(tips).rev().find_map(|(&other, _)| self.fresh(other, problem))
    }

    pub(super) fn forget_before(&mut self, tip: usize) {
        while let Some(behind) = self.0.first_entry().filter(|entry| *entry.key() < tip) {
            behind.remove();
        }
    }

    pub(super) fn keep(&mut self, tip: usize, problem: u64, slip: Arc<Slip>) {
        self.0.insert(tip, (problem, slip));
        if self.0.len() > KEPT_TIPS
            && let Some((&oldest, _)) =
                self.0.iter().filter(|(other, _)| **other != tip).min_by_key(|(_, (problem, _))| problem)
        {
            self.0.remove(&oldest);
        }
    }

    /// The active set to start a tip from and, if they are wanted, its slips. They are those of the solution that is nearest
    /// in the tip and in time.
    pub(super) fn guess(&self, tip: usize, problem: u64, size: usize, with_slips: bool) -> (Vec<i8>, Iterate) {
        let known = self.0.range(..tip).rev().take(3).chain(self.0.range(tip..).take(4));
        let distance = |(other, (own, _)): &(&usize, &(u64, Arc<Slip>))| {
            other.abs_diff(tip) + (problem - own) as usize * size.div_ceil(400)
        };
        let Some((&other, (own, slip))) = known.min_by_key(distance) else {
            return ((0..size).map(|j| i8::from(j < tip)).collect(), Iterate::default());
        };
        let Iterate { increments, tractions, .. } = &slip.iterate;
        let start = with_slips.then(|| Iterate {
            increments: increments.clone(),
            tractions: if *own == problem { tractions.clone() } else { Vec::new() },
            ..Iterate::default()
        });
        (moved(&slip.active_set, other, tip), start.unwrap_or_default())
    }
}

/// The active set of one tip as a guess for another: the zone that slips at the tip moves along with it.
pub(super) fn moved(active_set: &[i8], from: usize, to: usize) -> Vec<i8> {
    let (mut active_set, sign, size) = (active_set.to_vec(), active_set[from], active_set.len());
    let zone = active_set[from..].iter().take_while(|&&own| own == sign && own != 0).count();
    if from != to {
        // A zone that reaches the path's end stays there.
        let end = if from + zone == size { size } else { size.min(to + zone) };
        active_set[to.min(from)..from + zone].fill(0);
        active_set[to.min(from)..to].fill(1);
        active_set[to..end].fill(sign);
    }
    active_set
}

//! A half that can move rigidly. Along a null vector `n` of `S` the elastic energy is constant, and what is left,
//!
//! ```text
//! φ(λ) = Σ upⱼ max(dⱼ + λnⱼ, 0) + downⱼ max(−dⱼ − λnⱼ, 0) − λ h·n
//! ```
//!
//! is convex and piecewise linear. Here `h` is the part of a given force that no strain balances. At the minimum some
//! slip is zero, and that vertex holds the half. If there is no minimum, there is no equilibrium.

use linsolve::{axpy, dot};

use crate::condense::size::{largest, node_of};
use crate::problem::law::plastic::Limits;

/// It stands for an infinite limit, and can be summed and subtracted.
const HUGE: f64 = 1e150;

pub(super) struct Floating<'a> {
    /// The null vectors: none, one or two.
    pub(super) rigid_modes: &'a [Vec<f64>],
    /// `h` at the path's last two vertices. It is zero at the others.
    pub(super) unbalanced: [f64; 2],
    pub(super) limits: &'a Limits,
}

/// The load moves the half for ever.
pub(super) struct Collapse;

impl Floating<'_> {
    pub(super) fn is_held(&self, active_set: &[i8]) -> bool {
        self.unheld(active_set).is_none()
    }

    /// A mode that the sticking vertices leave.
    fn unheld(&self, active_set: &[i8]) -> Option<Vec<f64>> {
        let mut sticking = (0..active_set.len()).filter(|&j| active_set[j] == 0);
        match self.rigid_modes {
            [] => None,
            [mode] => {
                let node = node_of(mode);
                sticking.all(|j| mode[j].abs() <= node).then(|| mode.clone())
            }
            [first, ..] => match (sticking.next(), sticking.next()) {
                (None, _) => Some(first.clone()),
                (Some(pivot), None) => Some(self.turn_about(pivot)),
                _ => None,
            },
        }
    }

    fn turn_about(&self, pivot: usize) -> Vec<f64> {
        let first = &self.rigid_modes[0];
        let second = &self.rigid_modes[1];
        first.iter().zip(second).map(|(a, b)| a * second[pivot] - b * first[pivot]).collect()
    }

    /// Moves downhill from the slip `increments` until enough vertices stick to hold the half.
    pub(super) fn anchor(&self, active_set: &mut [i8], increments: &[f64]) -> Result<(), Collapse> {
        let Some(mut mode) = self.unheld(active_set) else { return Ok(()) };
        let mut increments: Vec<f64> =
            increments.iter().zip(&*active_set).map(|(&d, &sign)| if sign == 0 { 0.0 } else { d }).collect();
        loop {
            let (distance, holder) = self.lowest(&increments, &mode)?;
            axpy(distance, &mode, &mut increments);
            for j in (self.limits.loose..active_set.len()).filter(|&j| increments[j] != 0.0) {
                let sign = active_set[j].abs() * if increments[j] > 0.0 { 1 } else { -1 };
                active_set[j] = if self.limits.traction(j, sign).is_finite() { sign } else { 0 };
            }
            (active_set[holder], increments[holder]) = (0, 0.0);
            let Some(next) = self.unheld(active_set) else { return Ok(()) };
            mode = next;
        }
    }

    /// The `λ` of the minimum, and the vertex whose slip is zero there.
    fn lowest(&self, increments: &[f64], mode: &[f64]) -> Result<(f64, usize), Collapse> {
        let Limits { up, down, loose, .. } = self.limits;
        let node = node_of(mode);
        let moved = (*loose..mode.len()).filter(|&j| mode[j].abs() > node);
        let mut kinks: Vec<(f64, usize)> = moved.map(|j| (-increments[j] / mode[j], j)).collect();
        kinks.sort_by(|a, b| a.0.total_cmp(&b.0));
        // What a vertex adds to the slope once it is past its kink, and takes from it before.
        let slope = |j: usize, is_past: bool| {
            if (mode[j] > 0.0) == is_past { up[j] } else { down[j] }.min(HUGE) * mode[j].abs()
        };
        let mut before = vec![0.0; kinks.len() + 1];
        (0..kinks.len()).rev().for_each(|i| before[i] = before[i + 1] + slope(kinks[i].1, false));
        let drive = dot(&self.unbalanced, &mode[mode.len() - 2..]);
        let mut past = 0.0;
        let slack = 1e-12 * largest(&self.unbalanced) * largest(&mode[mode.len() - 2..]);
        if -before[0] - drive > slack {
            return Err(Collapse);
        }
        let is_lowest = |&i: &usize| {
            past += slope(kinks[i].1, true);
            past - before[i + 1] - drive >= -slack
        };
        (0..kinks.len()).find(is_lowest).map(|i| kinks[i]).ok_or(Collapse)
    }

    /// With two modes, the load can be carried unless it turns the half about some vertex for ever.
    pub(super) fn check_collapse(&self) -> Result<(), Collapse> {
        let size = self.limits.up.len();
        let pivots = (0..size).filter(|_| self.rigid_modes.len() == 2);
        pivots.into_iter().try_for_each(|pivot| self.lowest(&vec![0.0; size], &self.turn_about(pivot)).map(drop))
    }

    /// Moves a half that has come off to where its trace is nearest to the one before, without its faces overlapping.
    /// `change` is the trace less that one.
    pub(super) fn stay_near(&self, increments: &mut [f64], change: &mut [f64]) {
        for mode in self.rigid_modes {
            let mut low = f64::NEG_INFINITY;
            let mut high = f64::INFINITY;
            let node = node_of(mode);
            for j in (self.limits.loose..mode.len()).filter(|&j| self.limits.down[j] > 0.0 && mode[j].abs() > node) {
                // A vertex that is crushed or fixed does not let go.
                let gap =
                    if increments[j] < 0.0 || self.limits.up[j] > 0.0 { return } else { -increments[j] / mode[j] };
                (low, high) = if mode[j] > 0.0 { (low.max(gap), high) } else { (low, high.min(gap)) };
            }
            let distance = (-dot(mode, change) / dot(mode, mode)).clamp(low, high);
            axpy(distance, mode, increments);
            axpy(distance, mode, change);
        }
    }
}

//! One vertex of a softening path, with its state.
//!
//! Each edge beyond the initial tip gives `β · length / 2` and `γ · length / 2` to both its ends. With those sums `F` and
//! `G`, a vertex with the trace `v` holds the faces together with the force `r = F φ(2vF/G)`. It remembers its largest
//! trace `κ`, and below that it unloads to the origin. So its graph in the plane of `v` and `r` is one polyline, whose
//! straight parts are the [`Piece`]s.

use std::sync::Arc;

use super::softening::{Knot, Softening};
use crate::problem::ligament::Ligament;

/// An opening within this of a corner of `φ`, as a share of the law's last opening, is at that corner.
const ROUNDING: f64 = 1e-12;
/// Each vertex's strength is off by up to this share, so that those of a symmetric body reach no corner together.
const SCATTER: f64 = 1e-10;

/// A number from 0 to 1 that follows no pattern in `index`. It is the generator SplitMix64.
pub(crate) fn irregular(index: u64) -> f64 {
    let mut bits = index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// A straight part of a vertex's graph. They are listed in the order of opening.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// `v = 0`, with any force below the one that opens the vertex.
    Shut,
    /// From the origin to the law at `κ`.
    Unloading,
    /// The law from this knot to the next, but not below `κ`.
    Law(usize),
    /// `r = 0`.
    Broken,
}

/// A point of a vertex's graph.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct GraphPoint {
    pub(crate) trace: f64,
    pub(crate) force: f64,
}

#[derive(Debug, Clone, Copy)]
enum Damage {
    None,
    /// The vertex has been to `furthest`, on the law after this knot.
    Partial {
        knot: usize,
        furthest: GraphPoint,
    },
    Complete,
}

#[derive(Debug, Clone)]
pub(crate) struct Bond {
    knots: Arc<[Knot]>,
    /// `F`. It is zero on the initial crack.
    strength: f64,
    /// `G/2F`: the trace at which the argument of `φ` is 1.
    length: f64,
    /// Whether a support keeps the vertex shut.
    is_fixed: bool,
    damage: Damage,
}

impl Bond {
    /// The bond of each vertex, for an initial crack that ends at `tip`.
    pub(crate) fn along(ligament: &Ligament, law: &Softening, tip: usize, fixed: &[usize]) -> Vec<Self> {
        let sums = ligament.yield_force(tip).zip(ligament.toughness(tip));
        let bond = |(vertex, (strength, toughness)): (usize, (f64, f64))| {
            let strength = strength * (1.0 + SCATTER * (2.0 * irregular(vertex as u64) - 1.0));
            Self {
                knots: Arc::clone(&law.knots),
                strength,
                length: if strength > 0.0 { toughness / (2.0 * strength) } else { 0.0 },
                is_fixed: fixed.contains(&vertex),
                damage: if strength > 0.0 { Damage::None } else { Damage::Complete },
            }
        };
        std::iter::repeat_n((0.0, 0.0), tip).chain(sums).enumerate().map(bond).collect()
    }

    fn at_knot(&self, knot: usize) -> GraphPoint {
        GraphPoint { trace: self.length * self.knots[knot].opening, force: self.strength * self.knots[knot].traction }
    }

    fn last_knot(&self) -> usize {
        self.knots.len() - 1
    }

    fn rounding(&self) -> f64 {
        ROUNDING * self.at_knot(self.last_knot()).trace
    }

    /// The piece that the vertex takes when a load is applied to the unloaded body.
    pub(crate) fn first_piece(&self) -> Piece {
        if matches!(self.damage, Damage::Complete) && !self.is_fixed { Piece::Broken } else { Piece::Shut }
    }

    /// How many corners its graph may have.
    pub(crate) fn corners(&self) -> usize {
        self.knots.len() + 1
    }

    /// Whether the vertex does not pull, but for the scatter of the strengths, and is not on its law before the end.
    pub(crate) fn is_slack(&self, piece: Piece, at: GraphPoint) -> bool {
        let is_before_end = matches!(piece, Piece::Law(knot) if knot + 1 < self.last_knot());
        !is_before_end && (self.strength == 0.0 || at.force <= 100.0 * SCATTER * self.strength)
    }

    /// The piece after this one, as the vertex opens.
    pub(crate) fn after(&self, piece: Piece) -> Piece {
        match (piece, self.damage) {
            (Piece::Shut, Damage::None) => Piece::Law(0),
            (Piece::Shut, Damage::Partial { .. }) => Piece::Unloading,
            (Piece::Unloading, Damage::Partial { knot, .. }) => Piece::Law(knot),
            (Piece::Law(knot), _) if knot + 1 < self.last_knot() => Piece::Law(knot + 1),
            _ => Piece::Broken,
        }
    }

    /// The piece before this one.
    pub(crate) fn before(&self, piece: Piece) -> Piece {
        match (piece, self.damage) {
            (Piece::Broken, Damage::Complete) => Piece::Shut,
            (Piece::Broken, _) => Piece::Law(self.last_knot() - 1),
            (Piece::Law(own), Damage::Partial { knot, .. }) if own == knot => Piece::Unloading,
            (Piece::Law(knot), _) if knot > 0 => Piece::Law(knot - 1),
            _ => Piece::Shut,
        }
    }

    /// Where a piece begins.
    pub(crate) fn start(&self, piece: Piece) -> GraphPoint {
        match (piece, self.damage) {
            (Piece::Shut, _) => GraphPoint { trace: 0.0, force: f64::NEG_INFINITY },
            (Piece::Unloading, _) | (Piece::Broken, Damage::Complete) => GraphPoint::default(),
            (Piece::Law(own), Damage::Partial { knot, furthest }) if own == knot => furthest,
            (Piece::Law(knot), _) => self.at_knot(knot),
            (Piece::Broken, _) => self.at_knot(self.last_knot()),
        }
    }

    /// Where a piece ends.
    pub(crate) fn end(&self, piece: Piece) -> GraphPoint {
        match piece {
            Piece::Shut if self.is_fixed => GraphPoint { trace: 0.0, force: f64::INFINITY },
            Piece::Broken => GraphPoint { trace: f64::INFINITY, force: 0.0 },
            _ => self.start(self.after(piece)),
        }
    }

    /// `dr/dv` on a piece. It is infinite where the vertex is shut.
    pub(crate) fn slope(&self, piece: Piece) -> f64 {
        match (piece, self.damage) {
            (Piece::Shut, _) => f64::INFINITY,
            (Piece::Unloading, Damage::Partial { furthest, .. }) => furthest.force / furthest.trace,
            (Piece::Law(knot), _) => {
                let [from, to] = [knot, knot + 1].map(|knot| self.at_knot(knot));
                (to.force - from.force) / (to.trace - from.trace)
            }
            _ => 0.0,
        }
    }

    /// The damage of a vertex that is now at this point of a piece.
    fn damage_at(&self, piece: Piece, at: GraphPoint) -> Damage {
        match piece {
            Piece::Broken => Damage::Complete,
            // A law that starts at the origin unloads along its own first line.
            Piece::Law(0) if self.knots[0].traction == 0.0 => self.damage,
            Piece::Law(knot) if at.trace > self.rounding() => {
                Damage::Partial { knot, furthest: GraphPoint { force: at.force.max(0.0), ..at } }
            }
            _ => self.damage,
        }
    }

    /// Ends a step at this point, which updates `κ`.
    pub(crate) fn remember(&mut self, piece: Piece, at: GraphPoint) {
        self.damage = self.damage_at(piece, at);
    }

    /// The piece that the vertex takes from the end of a step, if it unloads. None of those pieces falls.
    pub(crate) fn unloading_piece(&self, piece: Piece) -> Piece {
        match (piece, self.damage) {
            (Piece::Law(_), Damage::Partial { .. }) => Piece::Unloading,
            (Piece::Law(_), _) if self.knots[0].traction > 0.0 => Piece::Shut,
            _ => piece,
        }
    }

    /// How far the vertex has come, if it is now at this point.
    pub(crate) fn progress(&self, piece: Piece, at: GraphPoint) -> Progress {
        let whole = self.strength * self.length;
        match self.damage_at(piece, at) {
            Damage::None => Progress { dissipated: 0.0, is_past_peak: false, is_broken: false },
            Damage::Complete => Progress { dissipated: whole, is_past_peak: self.strength > 0.0, is_broken: true },
            Damage::Partial { knot, furthest } => {
                let area = self.knots[knot].area_until(furthest.trace / self.length, furthest.force / self.strength);
                let peak = self.knots.array_windows().take_while(|[from, to]| to.traction > from.traction).count();
                Progress {
                    dissipated: whole * area - furthest.force * furthest.trace / 2.0,
                    is_past_peak: furthest.trace > self.at_knot(peak).trace + self.rounding(),
                    is_broken: furthest.trace >= self.at_knot(self.last_knot()).trace - self.rounding(),
                }
            }
        }
    }
}

/// How far a vertex has come along its law.
pub(crate) struct Progress {
    /// The area under its graph up to `κ`, less the triangle under its line of unloading.
    pub(crate) dissipated: f64,
    /// Whether `κ` has passed the law's first local maximum, or the start of its plateau.
    pub(crate) is_past_peak: bool,
    pub(crate) is_broken: bool,
}

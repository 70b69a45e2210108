//! Hillerborg's softening law. The path stays shut until its traction reaches the strength `β`. The traction then follows
//! the opening `δ`, and the area under that curve is the fracture energy `γ`:
//!
//! ```text
//! traction = β · φ(δ β / γ)
//! ```
//!
//! The shape `φ` is a polyline whose largest value and whose area are both 1.

use std::sync::Arc;

use crate::Error;
use crate::error::{check_limit, tidy};

/// A curved law is cut into chords that miss it by at most this share of the strength.
const CHORD_ERROR: f64 = 1.1e-3;

/// The shape of a softening law, for [`Growth::Softening`](crate::Growth::Softening).
///
/// ```
/// // An adhesive that is elastic up to 20 MPa, and has let go at an opening of 0.03 mm.
/// let law = cohesive::Softening::from_points(&[[0.0, 0.0], [0.003, 20.0], [0.03, 0.0]])?;
/// assert_eq!(law.strength(), Some(20.0));
/// # Ok::<(), cohesive::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Softening {
    pub(super) knots: Arc<[Knot]>,
    /// Those that points give.
    constants: Option<Constants>,
}

/// A corner of `φ`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Knot {
    pub(super) opening: f64,
    pub(super) traction: f64,
    /// The area under `φ` up to here.
    pub(super) area: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Constants {
    strength: f64,
    fracture_energy: f64,
}

impl Softening {
    /// The most points that a law may have.
    pub const MAX_POINTS: usize = 5000;

    /// The traction falls along a straight line.
    pub fn linear() -> Self {
        Self::shape(&[[0.0, 1.0], [2.0, 0.0]])
    }

    /// Two straight lines, which meet at this opening over `γ/β` and this traction over `β`. Petersson's law for
    /// concrete has 0.8 and 1/3.
    pub fn bilinear(opening: f64, traction: f64) -> Result<Self, Error> {
        let is_inside = opening > 0.0 && traction > 0.0 && traction <= 1.0 && opening * (1.0 + traction) < 2.0;
        let end = (2.0 - opening) / traction;
        if !(is_inside && end.is_finite()) {
            return Err(Error::setup(
                format!("the kink [{opening}, {traction}] is outside its range"),
                "a kink [a, b] needs a > 0, 0 < b ≤ 1 and a·(1 + b) < 2, as Petersson's [0.8, 0.3333] has",
            ));
        }
        Ok(Self::shape(&[[0.0, 1.0], [opening, traction], [end, 0.0]]))
    }

    /// The traction falls as `exp(−δβ/γ)`. It is followed to within 0.1% of the strength.
    pub fn exponential() -> Self {
        Self::shape(&polyline(|x| (-x).exp(), 7.5))
    }

    /// The curve that Hordijk (1991) fitted to tests of concrete. It is followed to within 0.1% of the strength.
    pub fn hordijk() -> Self {
        const END: f64 = 5.136;
        let curve = |y: f64| (1.0 + 27.0 * y.powi(3)) * (-6.93 * y).exp() - 28.0 * y * (-6.93_f64).exp();
        Self::shape(&polyline(|x| curve(x / END), END))
    }

    /// The polyline through these pairs of an opening and a traction, which also gives the strength and the fracture
    /// energy.
    ///
    /// The openings rise from 0, and the last traction is 0. The traction may start at 0 and may rise on the way, but
    /// traction over opening must never rise, or unloading would create energy.
    pub fn from_points(points: &[[f64; 2]]) -> Result<Self, Error> {
        check_limit("the number of points of a softening law", points.len(), Self::MAX_POINTS)?;
        check_points(points)?;
        let last_holding = points.iter().rposition(|&[_, traction]| traction > 0.0).unwrap_or(0);
        let points = &points[..last_holding + 2];
        let constants = Constants { strength: strength(points), fracture_energy: area(points) };
        if !(constants.fracture_energy.is_normal() && (constants.fracture_energy / constants.strength).is_normal()) {
            return Err(Error::setup("the area under the softening law overflows", "choose units nearer to 1"));
        }
        Ok(Self { constants: Some(constants), ..Self::shape(points) })
    }

    /// The largest traction, of a law that was given by points.
    pub fn strength(&self) -> Option<f64> {
        self.constants.map(|constants| constants.strength)
    }

    /// The area under a law that was given by points.
    pub fn fracture_energy(&self) -> Option<f64> {
        self.constants.map(|constants| constants.fracture_energy)
    }

    /// The pairs of an opening and a traction that the law has for this strength and this fracture energy.
    pub fn points(&self, strength: f64, fracture_energy: f64) -> Vec<[f64; 2]> {
        self.knots.iter().map(|knot| [knot.opening * fracture_energy / strength, knot.traction * strength]).collect()
    }

    /// Scales valid points to a largest traction and an area of 1.
    fn shape(points: &[[f64; 2]]) -> Self {
        let strength = strength(points);
        let length = area(points) / strength;
        let mut knots: Vec<Knot> = Vec::with_capacity(points.len());
        for [opening, traction] in points.iter().map(|[opening, traction]| [opening / length, traction / strength]) {
            let area = knots.last().map_or(0.0, |last| last.area_until(opening, traction));
            knots.push(Knot { opening, traction, area });
        }
        Self { knots: knots.into(), constants: None }
    }
}

impl Knot {
    /// The area under `φ` up to a point on the line that starts here.
    pub(super) fn area_until(self, opening: f64, traction: f64) -> f64 {
        self.area + self.traction.midpoint(traction) * (opening - self.opening)
    }
}

fn strength(points: &[[f64; 2]]) -> f64 {
    points.iter().fold(0.0, |largest, &[_, traction]| largest.max(traction))
}

fn area(points: &[[f64; 2]]) -> f64 {
    points.array_windows().map(|[a, b]| a[1].midpoint(b[1]) * (b[0] - a[0])).sum()
}

fn check_points(points: &[[f64; 2]]) -> Result<(), Error> {
    /// Points on one line through the origin may be rounded by this share.
    const ROUNDING: f64 = 1e-9;
    let refuse = |index: usize, fault: &str, remedy| {
        let [opening, traction] = points[index].map(tidy);
        Err(Error::setup(format!("point {} of the softening law, [{opening}, {traction}], {fault}", index + 1), remedy))
    };
    if let Some(index) = points.iter().position(|point| !point.iter().all(|value| (0.0..f64::INFINITY).contains(value)))
    {
        return refuse(index, "is negative or not finite", "give an opening and a traction, both 0 or more");
    }
    if points[0][0] != 0.0 {
        return refuse(0, "is not at the opening 0", "start the points at the opening 0, with the traction there");
    }
    for (index, [[opening_before, traction_before], [opening, traction]]) in (1..).zip(points.array_windows()) {
        if opening <= opening_before {
            return refuse(index, "has no larger opening than the point before", "give openings that rise");
        }
        if traction * opening_before > traction_before * opening * (1.0 + ROUNDING) {
            return refuse(
                index,
                "has a larger traction over opening than the point before, so unloading would create energy",
                "lower its traction, or leave out the earlier point",
            );
        }
    }
    let last = points.len() - 1;
    if points[last][1] != 0.0 {
        return refuse(last, "does not end the law at zero traction", "add a last point whose traction is 0");
    }
    if strength(points) == 0.0 {
        return Err(Error::setup(
            "the softening law has no traction at all",
            "give it a point with a positive traction",
        ));
    }
    Ok(())
}

/// A polyline near to a curve that falls from 1 to nothing at `end`. Each chord is as long as it may be. The inner
/// corners are then moved by the chords' mean error, which leaves an error of either sign and nearly the right area.
fn polyline(curve: impl Fn(f64) -> f64, end: f64) -> Vec<[f64; 2]> {
    const CANDIDATES: usize = 2000;
    let chord_error = |from: f64, to: f64| curve(from).midpoint(curve(to)) - curve(from.midpoint(to));
    let mut openings = vec![0.0];
    let mut from = 0.0;
    for candidate in 1..CANDIDATES {
        let [to, next] = [candidate, candidate + 1].map(|index| end * index as f64 / CANDIDATES as f64);
        let halves = chord_error(from, from.midpoint(next)).abs().max(chord_error(from.midpoint(next), next).abs());
        // The halves show the error of a chord across a point of inflection.
        if chord_error(from, next).abs().max(3.0 * halves) > CHORD_ERROR {
            openings.push(to);
            from = to;
        }
    }
    openings.push(end);
    let inner = openings.array_windows().map(|&[before, at, after]| {
        // A parabola's mean distance from its chord is two thirds of the largest.
        [at, curve(at) - (chord_error(before, at) + chord_error(at, after)) / 3.0]
    });
    [[0.0, 1.0]].into_iter().chain(inner).chain([[end, 0.0]]).collect()
}

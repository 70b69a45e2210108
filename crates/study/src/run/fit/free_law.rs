//! A softening law whose tractions `tᵢ` are free, at fixed openings `wᵢ`.
//!
//! Traction over opening must never rise. So, with the first guess's strength `β`, the coordinates are
//!
//! ```text
//! uᵢ = (tᵢ − tᵢ₊₁ wᵢ / wᵢ₊₁) / β
//! ```
//!
//! The tractions are linear in them, and the valid laws are just those with every `uᵢ ≥ 0`.

use std::ops::RangeInclusive;

use crate::text::brief;

/// The numbers of points that a free law may have.
pub(super) const SIZES: RangeInclusive<usize> = 3..=40;
/// The first opening after 0, as a share of the widest.
const NARROWEST: f64 = 0.01;

pub(super) struct FreeLaw {
    /// From 0, with the one at which the law is closed.
    openings: Vec<f64>,
    guess: Vec<[f64; 2]>,
    strength: f64,
}

impl FreeLaw {
    /// So many openings: 0, and a geometric series up to the widest that a test reached. The law is closed at twice that.
    pub(super) fn new(size: usize, widest: f64, guess: Vec<[f64; 2]>) -> Self {
        let series = (0..size - 1).rev().map(|index| widest * NARROWEST.powf(index as f64 / (size - 2) as f64));
        let rounded = |opening: f64| brief(opening, 3).parse().unwrap_or(opening);
        let openings = [0.0].into_iter().chain(series).chain([2.0 * widest]).map(rounded).collect();
        let strength = guess.iter().map(|[_, traction]| *traction).fold(0.0, f64::max);
        Self { openings, guess, strength }
    }

    pub(super) fn size(&self) -> usize {
        self.openings.len() - 1
    }

    /// The coordinates of the law that meets the first guess at each free opening.
    pub(super) fn start(&self) -> Vec<f64> {
        let guess = |i: usize| if i < self.size() { traction_at(&self.guess, self.openings[i]) } else { 0.0 };
        let coordinate = |i: usize| (guess(i) - guess(i + 1) * self.openings[i] / self.openings[i + 1]) / self.strength;
        (0..self.size()).map(coordinate).collect()
    }

    pub(super) fn points(&self, coordinates: &[f64]) -> Vec<[f64; 2]> {
        let mut points: Vec<[f64; 2]> = self.openings.iter().map(|&opening| [opening, 0.0]).collect();
        for (i, coordinate) in coordinates.iter().enumerate().rev() {
            let [next_opening, next_traction] = points[i + 1];
            points[i][1] = self.strength * coordinate + next_traction * self.openings[i] / next_opening;
        }
        points
    }
}

/// The traction of a law at an opening from 0 on.
pub(super) fn traction_at(law: &[[f64; 2]], opening: f64) -> f64 {
    let line = law.array_windows().find(|[_, [end, _]]| opening <= *end);
    line.map_or(0.0, |[[from, first], [to, last]]| first + (last - first) * (opening - from) / (to - from))
}

#[cfg(test)]
mod tests {
    use cohesive::Softening;

    use super::*;

    #[test]
    fn it_starts_on_the_first_guess() {
        let law = FreeLaw::new(4, 1.0, vec![[0.0, 4.0], [0.2, 2.0], [1.8, 0.0]]);
        let expected = [[0.0, 4.0], [0.01, 3.9], [0.1, 3.0], [1.0, 1.0], [2.0, 0.0]];
        let points = law.points(&law.start());
        assert!(points.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-12));
    }

    #[test]
    fn all_coordinates_within_the_bounds_give_a_valid_law() {
        let mut random = fastrand::Rng::with_seed(2);
        for size in SIZES {
            let law = FreeLaw::new(size, 10.0 * random.f64(), vec![[0.0, 3.0], [0.1, 0.0]]);
            let coordinates: Vec<f64> = (0..size).map(|i| (random.f64() - 0.5).max(0.0) + f64::from(i == 0)).collect();
            Softening::from_points(&law.points(&coordinates)).unwrap();
        }
    }
}

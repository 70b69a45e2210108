//! `S` and its inverse on a uniform grid, applied by Fourier transforms: `S = D V diag(λ/n) Vᵀ D`.
//!
//! A row's cosine transform is the Fourier transform of its even extension, which is twice the work that it needs. So a
//! row is folded about its middle. The odd modes see only the difference of the halves, and take one real transform of
//! half the length (Makhoul's). The even modes see only the sum, which is a row of half the length, and is folded again.

use std::f64::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// A row of fewer cells is not folded.
const SHORTEST_FOLDED: usize = 128;

pub(crate) struct Cosine {
    folds: Vec<Fold>,
    /// For the even extension of what is left.
    last: Modes,
    norm: f64,
}

/// Some of the modes, with the transforms that reach them.
struct Modes {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    /// `λₖ` and `1/λₖ`, each over twice the cells of the whole row, in the order of the transform.
    factors: [Vec<f64>; 2],
}

/// The odd modes of a row.
struct Fold {
    modes: Modes,
    twiddles: Vec<Complex<f64>>,
}

const STIFFNESS: usize = 0;
const FLEXIBILITY: usize = 1;

impl Cosine {
    pub(super) fn new(lambda: &[f64]) -> Self {
        let (twice, mut planner) = (2.0 * (lambda.len() - 1) as f64, RealFftPlanner::new());
        let mut modes = |length: usize, lambda: &[f64]| Modes {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
            factors: [lambda.iter().map(|l| l / twice).collect(), lambda.iter().map(|l| (l * twice).recip()).collect()],
        };
        let (mut folds, mut rest) = (Vec::new(), lambda.to_vec());
        while rest.len() > SHORTEST_FOLDED && (rest.len() - 1).is_multiple_of(4) {
            let half = rest.len() / 2;
            let odd = rest[1..].iter().step_by(4).chain(rest[3..].iter().step_by(4).rev());
            let twiddles = (0..=half / 2).map(|j| Complex::cis(PI * j as f64 / (2 * half) as f64)).collect();
            folds.push(Fold { modes: modes(half, &odd.copied().collect::<Vec<_>>()), twiddles });
            rest = rest.into_iter().step_by(2).collect();
        }
        Self { folds, last: modes(2 * (rest.len() - 1), &rest), norm: lambda.iter().copied().fold(0.0, f64::max) }
    }

    /// The largest `λ`.
    pub(crate) fn norm(&self) -> f64 {
        self.norm
    }

    /// Puts `Su` into `forces`.
    pub(crate) fn stiffness_times(&self, u: &[f64], forces: &mut [f64]) {
        forces.copy_from_slice(u);
        self.filter(&self.folds, forces, STIFFNESS, &mut Room::new(self));
        scale_ends(forces, 0.5);
    }

    /// Puts `S⁻¹r` into `u`.
    pub(crate) fn flexibility_times(&self, forces: &[f64], u: &mut [f64]) {
        u.copy_from_slice(forces);
        scale_ends(u, 2.0);
        self.filter(&self.folds, u, FLEXIBILITY, &mut Room::new(self));
    }

    /// `rᵀS⁻¹r`, which needs no transform back.
    pub(crate) fn flexibility_of(&self, forces: &[f64]) -> f64 {
        let (mut row, mut room, mut sum) = (forces.to_vec(), Room::new(self), 0.0);
        scale_ends(&mut row, 2.0);
        for fold in &self.folds {
            let half = row.len() / 2;
            let modes = fold.analyse(fold_row(&mut row).1, &mut room);
            sum += modes.iter().zip(&fold.modes.factors[FLEXIBILITY]).map(|(mode, f)| mode * mode * f).sum::<f64>();
            row.truncate(half + 1);
        }
        let spectrum = self.analyse_last(&row, &mut room);
        let term = |k: usize| spectrum[k].re * spectrum[k].re * self.last.factors[FLEXIBILITY][k];
        sum + (1..row.len() - 1).map(term).sum::<f64>() + term(0).midpoint(term(row.len() - 1))
    }

    /// Multiplies each mode of a row by its factor. The transforms fail only on buffers of the wrong length.
    fn filter(&self, folds: &[Fold], row: &mut [f64], kind: usize, room: &mut Room) {
        let Some((fold, finer)) = folds.split_first() else {
            let spectrum = self.analyse_last(row, room);
            spectrum.iter_mut().zip(&self.last.factors[kind]).for_each(|(mode, f)| *mode = Complex::from(mode.re * f));
            let (even, spectrum) = (&mut room.real[..2 * (row.len() - 1)], &mut room.spectrum[..row.len()]);
            let _ = self.last.inverse.process_with_scratch(spectrum, even, &mut room.scratch);
            return row.copy_from_slice(&even[..row.len()]);
        };
        let (sums, differences) = fold_row(row);
        let modes = fold.analyse(differences, room);
        modes.iter_mut().zip(&fold.modes.factors[kind]).for_each(|(mode, factor)| *mode *= factor);
        fold.synthesise(differences, room);
        self.filter(finer, sums, kind, room);
        butterflies(sums, differences);
    }

    fn analyse_last<'a>(&self, row: &[f64], room: &'a mut Room) -> &'a mut [Complex<f64>] {
        let (even, spectrum) = (&mut room.real[..2 * (row.len() - 1)], &mut room.spectrum[..row.len()]);
        even.iter_mut().zip(row.iter().chain(row.iter().rev().skip(1))).for_each(|(place, value)| *place = *value);
        let _ = self.last.forward.process_with_scratch(even, spectrum, &mut room.scratch);
        spectrum
    }
}

impl Fold {
    /// The odd modes. The differences run from the row's middle to its end.
    fn analyse<'a>(&self, differences: &[f64], room: &'a mut Room) -> &'a mut [f64] {
        let half = differences.len();
        let (modes, spectrum) = (&mut room.real[..half], &mut room.spectrum[..=half / 2]);
        let pairs = differences.iter().rev().skip(1).zip(differences);
        for ((place, twiddle), (near, far)) in spectrum[1..].iter_mut().zip(&self.twiddles[1..]).zip(pairs) {
            *place = Complex::new(*near, -far) * twiddle;
        }
        (spectrum[0], spectrum[half / 2].im) = (differences[half - 1].into(), 0.0);
        let _ = self.modes.inverse.process_with_scratch(spectrum, modes, &mut room.scratch);
        modes
    }

    /// The differences that the modes in the room make.
    fn synthesise(&self, differences: &mut [f64], room: &mut Room) {
        let half = differences.len();
        let spectrum = &mut room.spectrum[..=half / 2];
        let _ = self.modes.forward.process_with_scratch(&mut room.real[..half], spectrum, &mut room.scratch);
        let (far, near) = differences.split_at_mut(half / 2);
        near[half / 2 - 1] = 2.0 * spectrum[0].re;
        let mut near = near.iter_mut().rev().skip(1);
        for ((mode, twiddle), far) in spectrum[1..].iter().zip(&self.twiddles[1..]).zip(far) {
            let turned = mode * twiddle.conj();
            *far = -2.0 * turned.im;
            near.next().into_iter().for_each(|near| *near = 2.0 * turned.re);
        }
    }
}

/// Buffers that are long enough for every transform.
struct Room {
    real: Vec<f64>,
    spectrum: Vec<Complex<f64>>,
    scratch: Vec<Complex<f64>>,
}

impl Room {
    fn new(cosine: &Cosine) -> Self {
        let all = || cosine.folds.iter().map(|fold| &fold.modes).chain([&cosine.last]);
        let length = all().map(|modes| modes.forward.len()).fold(0, usize::max);
        let scratch = all().map(|modes| modes.forward.get_scratch_len().max(modes.inverse.get_scratch_len()));
        let zeros = |count: usize| vec![Complex::default(); count];
        Self { real: vec![0.0; length], spectrum: zeros(length / 2 + 1), scratch: zeros(scratch.fold(0, usize::max)) }
    }
}

/// Leaves the sums of mirrored entries in the first half of a row, its middle included, and their differences after it.
fn fold_row(row: &mut [f64]) -> (&mut [f64], &mut [f64]) {
    let (sums, differences) = row.split_at_mut(row.len() / 2 + 1);
    butterflies(sums, differences);
    sums[differences.len()] *= 2.0;
    (sums, differences)
}

fn butterflies(first: &mut [f64], second: &mut [f64]) {
    first.iter_mut().zip(second.iter_mut().rev()).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
}

fn scale_ends(row: &mut [f64], factor: f64) {
    row[0] *= factor;
    row[row.len() - 1] *= factor;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cosine_is_scaled_by_its_own_eigenvalue_however_the_row_folds() {
        for n in [7, 130, 256, 1000, 1280] {
            let lambda: Vec<f64> = (0..=n).map(|k| 1.0 + (k as f64).sqrt()).collect();
            let cosine = Cosine::new(&lambda);
            for k in [0, 1, 2, 3, 4, n / 2, n - 1, n] {
                let u: Vec<f64> = (0..=n).map(|j| (PI * (j * k % (2 * n)) as f64 / n as f64).cos()).collect();
                let (mut forces, mut back) = (u.clone(), u.clone());
                cosine.stiffness_times(&u, &mut forces);
                cosine.flexibility_times(&forces, &mut back);
                let weight = |j: usize| if j % n == 0 { 0.5 } else { 1.0 };
                assert!((0..=n).all(|j| (forces[j] - weight(j) * lambda[k] * u[j]).abs() < 1e-12), "{n} {k}");
                assert!((0..=n).all(|j| (back[j] - u[j]).abs() < 1e-12), "{n} {k}");
                assert!((cosine.flexibility_of(&forces) / linsolve::dot(&forces, &u) - 1.0).abs() < 1e-12, "{n} {k}");
            }
        }
    }
}

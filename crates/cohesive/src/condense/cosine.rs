//! `S` and its inverse on a uniform grid, applied by Fourier transforms: `S = D V diag(λ/n) Vᵀ D`. The cosine transform
//! of a row is the Fourier transform of its even extension.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

pub(crate) struct Cosine {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    /// `λₖ` and `1/λₖ`, each over the length of the transform.
    stiffness: Vec<f64>,
    flexibility: Vec<f64>,
}

/// The extended row, its spectrum, and the transforms' own room.
type Room = (Vec<f64>, Vec<Complex<f64>>, Vec<Complex<f64>>);

thread_local!(static ROOM: RefCell<Room> = RefCell::default());

impl Cosine {
    pub(super) fn new(lambda: &[f64]) -> Self {
        let (length, mut planner) = (2 * (lambda.len() - 1), RealFftPlanner::new());
        Self {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
            stiffness: lambda.iter().map(|lambda| lambda / length as f64).collect(),
            flexibility: lambda.iter().map(|lambda| (lambda * length as f64).recip()).collect(),
        }
    }

    /// The largest `λ`.
    pub(crate) fn norm(&self) -> f64 {
        self.stiffness.iter().copied().fold(0.0, f64::max) * self.forward.len() as f64
    }

    /// Puts `Su` into `forces`.
    pub(crate) fn stiffness_times(&self, u: &[f64], forces: &mut [f64]) {
        self.filter(u, 1.0, &self.stiffness, forces);
        (forces[0], forces[u.len() - 1]) = (forces[0] / 2.0, forces[u.len() - 1] / 2.0);
    }

    /// Puts `S⁻¹r` into `u`.
    pub(crate) fn flexibility_times(&self, forces: &[f64], u: &mut [f64]) {
        self.filter(forces, 2.0, &self.flexibility, u);
    }

    /// `rᵀS⁻¹r`, which takes one transform only.
    pub(crate) fn flexibility_of(&self, forces: &[f64]) -> f64 {
        ROOM.with_borrow_mut(|room| {
            self.analyse(forces, 2.0, room);
            let term = |k: usize| room.1[k].re * room.1[k].re * self.flexibility[k];
            (1..forces.len() - 1).map(term).sum::<f64>() + term(0).midpoint(term(forces.len() - 1))
        })
    }

    /// Transforms a row whose two ends count `ends` times.
    fn analyse(&self, row: &[f64], ends: f64, (even, spectrum, scratch): &mut Room) {
        let n = row.len() - 1;
        even.clear();
        even.extend_from_slice(row);
        even.extend(row[1..n].iter().rev());
        (even[0], even[n]) = (ends * row[0], ends * row[n]);
        spectrum.resize(n + 1, Complex::default());
        scratch.resize(self.forward.get_scratch_len().max(self.inverse.get_scratch_len()), Complex::default());
        // It fails only on buffers of the wrong length.
        let _ = self.forward.process_with_scratch(even, spectrum, scratch);
    }

    fn filter(&self, row: &[f64], ends: f64, factors: &[f64], result: &mut [f64]) {
        ROOM.with_borrow_mut(|room| {
            self.analyse(row, ends, room);
            let (even, spectrum, scratch) = room;
            spectrum.iter_mut().zip(factors).for_each(|(mode, factor)| *mode = Complex::from(mode.re * factor));
            let _ = self.inverse.process_with_scratch(spectrum, even, scratch);
            result.copy_from_slice(&even[..row.len()]);
        });
    }
}

//! Sums of products of polynomials, by real Fourier transforms.

use std::sync::{Arc, Mutex, PoisonError};

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

pub(super) type Spectrum = Vec<Complex<f64>>;

/// Plans the transforms of a length, and keeps them.
pub(super) struct Plans(Mutex<Box<dyn FnMut(usize) -> Fourier + Send>>);

/// The transforms of one length.
pub(super) struct Fourier {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Plans {
    /// rustfft is generic and slow to compile. Inlining leaves that to the calling crate, which may need it anyway.
    #[inline]
    pub(super) fn new() -> Self {
        let mut planner = RealFftPlanner::new();
        let plan = move |length| Fourier {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
        };
        Self(Mutex::new(Box::new(plan)))
    }

    /// Transforms of a quick length that is at least `length`.
    pub(super) fn at_least(&self, length: usize) -> Fourier {
        let power = length.max(16).next_power_of_two();
        let length = [power / 8 * 5, power / 4 * 3].into_iter().find(|&quick| quick >= length).unwrap_or(power);
        let mut plan = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        plan(length)
    }
}

impl Fourier {
    pub(super) fn of<'a>(&self, coefficients: impl IntoIterator<Item = &'a f64>) -> Spectrum {
        let mut padded = Vec::with_capacity(self.forward.len());
        padded.extend(coefficients);
        padded.resize(self.forward.len(), 0.0);
        let mut spectrum = self.forward.make_output_vec();
        // It fails only on buffers of the wrong length.
        let _ = self.forward.process(&mut padded, &mut spectrum);
        spectrum
    }

    /// The coefficients `range` of the polynomial whose spectrum is `value(i)`, wrapped around the length.
    pub(super) fn back(&self, range: std::ops::Range<usize>, value: impl Fn(usize) -> Complex<f64>) -> Vec<f64> {
        let mut spectrum: Spectrum = (0..self.inverse.complex_len()).map(value).collect();
        let mut coefficients = self.inverse.make_output_vec();
        // It reports rounding in the imaginary parts of the two real terms, and ignores it.
        let _ = self.inverse.process(&mut spectrum, &mut coefficients);
        let scale = 1.0 / coefficients.len() as f64;
        coefficients[range].iter().map(|coefficient| coefficient * scale).collect()
    }
}

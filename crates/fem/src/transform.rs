//! The cosine transform (DCT-I) of a row.
//!
//! It is the Fourier transform of the row's even extension, but that is twice the work that it needs. So a row is folded
//! about its middle. The odd modes see only the difference of the halves, and take one real transform of half the
//! length (Makhoul's). The even modes see only the sum, which is a row of half the length, and is folded again.

use std::f64::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, FftError, RealFftPlanner, RealToComplex};

/// A row of fewer cells is not folded.
const SHORTEST_FOLDED: usize = 128;

pub(crate) enum Transform {
    Extended(Arc<dyn RealToComplex<f64>>),
    Folded { odd: Arc<dyn ComplexToReal<f64>>, twiddles: Vec<Complex<f64>>, even: Box<Transform> },
}

impl Transform {
    /// rustfft is generic and slow to compile. Inlining leaves that to the calling crate, which may need it anyway.
    #[inline]
    pub(crate) fn new(cells: usize, planner: &mut RealFftPlanner<f64>) -> Self {
        if cells < SHORTEST_FOLDED || !cells.is_multiple_of(4) {
            return Self::Extended(planner.plan_fft_forward(2 * cells));
        }
        Self::Folded {
            odd: planner.plan_fft_inverse(cells / 2),
            twiddles: (1..=cells / 4).map(|j| Complex::cis(PI * j as f64 / cells as f64)).collect(),
            even: Box::new(Self::new(cells / 2, planner)),
        }
    }

    /// `scale · (ends · (u₀ + (−1)ᵏ u_N) + 2 Σ uⱼ cos(πjk/N))` for each `k`. The row must have the transform's length.
    pub(crate) fn sums(&self, row: &[f64], ends: f64, scale: f64) -> Result<Vec<f64>, FftError> {
        let n = row.len() - 1;
        let (odd, twiddles, even) = match self {
            Self::Folded { odd, twiddles, even } => (odd, twiddles, even),
            Self::Extended(transform) => {
                let mut extended: Vec<f64> = row.iter().chain(row[1..n].iter().rev()).copied().collect();
                (extended[0], extended[n]) = (ends * row[0], ends * row[n]);
                let mut spectrum = transform.make_output_vec();
                transform.process(&mut extended, &mut spectrum)?;
                return Ok(spectrum.iter().map(|sum| sum.re * scale).collect());
            }
        };
        let half = n / 2;
        let quarter = n / 4;
        let outer = row[1..=quarter].iter().zip(row[n - quarter..n].iter().rev());
        let inner = row[quarter..half].iter().rev().zip(&row[half + 1..=n - quarter]);
        let mut spectrum = Vec::with_capacity(quarter + 1);
        spectrum.push(Complex::from(ends * (row[0] - row[n])));
        spectrum
            .extend(outer.zip(inner).zip(twiddles).map(|(((a, b), (c, d)), turn)| Complex::new(a - b, d - c) * turn));
        spectrum[quarter].im = 0.0;
        let mut odds = odd.make_output_vec();
        odd.process(&mut spectrum, &mut odds)?;

        let mut folded: Vec<f64> = row[..=half].iter().zip(row[half..].iter().rev()).map(|(a, b)| a + b).collect();
        folded[0] *= ends;
        let evens = even.sums(&folded, 1.0, scale)?;
        let mut sums = Vec::with_capacity(half / 2 + 1);
        let fours = evens.as_chunks::<2>().0.iter().zip(odds.iter().zip(odds.iter().rev()));
        sums.extend(fours.map(|([zeroth, second], (first, third))| [*zeroth, scale * first, *second, scale * third]));
        let mut sums = sums.into_flattened();
        sums.push(evens[half]);
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_equals_the_plain_sums_however_the_row_folds() {
        for n in [1, 7, 130, 256, 1000, 1280] {
            let row: Vec<f64> = (0..=n).map(|j| ((j * j) as f64).sin()).collect();
            let sums = Transform::new(n, &mut RealFftPlanner::new()).sums(&row, 3.0, 0.5).unwrap();
            assert_eq!(sums.len(), n + 1);
            for (k, sum) in sums.iter().enumerate() {
                let weight = |j: usize| if j.is_multiple_of(n) { 1.5 } else { 1.0 };
                let term = |j: usize| weight(j) * row[j] * (PI * (j * k % (2 * n)) as f64 / n as f64).cos();
                assert!((sum - (0..=n).map(term).sum::<f64>()).abs() < 1e-11, "mode {k} of {n}");
            }
        }
    }
}

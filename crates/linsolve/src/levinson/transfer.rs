//! Several steps of Levinson's recursion as one matrix of polynomials. A step takes the predictor `a` and its reverse
//! `b` to `(a + k z b, k a + z b)`, and `m` steps take them to `(A a + z B b, Bᴿ a + z Aᴿ b)`, where `A` and `B` have
//! `m` coefficients and `ᴿ` reverses them.

use super::fourier::Plans;

#[derive(Clone)]
pub(super) struct Transfer {
    direct: Vec<f64>,
    cross: Vec<f64>,
}

impl Transfer {
    /// The steps with these reflection coefficients, of which there is at least one.
    pub(super) fn of(reflections: &[f64]) -> Self {
        let mut direct = vec![0.0; reflections.len()];
        let mut cross = vec![0.0; reflections.len()];
        (direct[0], cross[0]) = (1.0, reflections[0]);
        for (m, &k) in reflections.iter().enumerate().skip(1) {
            for (a, b) in direct[1..=m].iter_mut().zip(cross[..m].iter_mut().rev()) {
                (*a, *b) = (*a + k * *b, *b + k * *a);
            }
            cross[m] = k;
        }
        Self { direct, cross }
    }

    pub(super) fn steps(&self) -> usize {
        self.direct.len()
    }

    /// These steps followed by `later`.
    pub(super) fn then(&self, later: &Self, plans: &Plans) -> Self {
        let steps = self.steps() + later.steps();
        let fourier = plans.at_least(steps);
        let direct = fourier.of(&later.direct);
        let cross = fourier.of([0.0].iter().chain(&later.cross));
        let combine = |upper: &[f64], lower: &[f64]| {
            let upper = fourier.of(upper);
            let lower = fourier.of(lower.iter().rev());
            fourier.back(0..steps, |i| direct[i] * upper[i] + cross[i] * lower[i])
        };
        Self { direct: combine(&self.direct, &self.cross), cross: combine(&self.cross, &self.direct) }
    }

    /// What is left of Schur's generators after these steps.
    pub(super) fn advance(&self, [p, q]: [&[f64]; 2], plans: &Plans) -> [Vec<f64>; 2] {
        let m = self.steps();
        let n = p.len();
        let fourier = plans.at_least(n);
        let p = fourier.of(p);
        let q = fourier.of(q);
        let a = fourier.of(&self.direct);
        let b = fourier.of(&self.cross);
        let a_reversed = fourier.of(self.direct.iter().rev());
        let b_reversed = fourier.of(self.cross.iter().rev());
        [
            fourier.back(m..n, |i| a[i] * p[i] + b[i] * q[i]),
            fourier.back(m - 1..n - 1, |i| b_reversed[i] * p[i] + a_reversed[i] * q[i]),
        ]
    }

    /// The predictor after these steps from the start, where `a = b = 1`.
    pub(super) fn predictor(&self) -> Vec<f64> {
        let mut predictor = [&self.direct[..], &[0.0]].concat();
        crate::axpy(1.0, &self.cross, &mut predictor[1..]);
        predictor[0] = 1.0;
        predictor
    }
}

//! The tractions of a step if nothing slipped. With the vertices before `q` free they are `Σ_{j ≥ q} y⁰ⱼ L[·][j]`.

use std::sync::OnceLock;

use linsolve::{Cholesky, axpy};

/// The sums are kept for every so many columns.
const STRIDE: usize = 32;

pub(super) struct Trial {
    /// `y⁰ = y − Lᵀz`.
    pub(super) relative: Vec<f64>,
    tip: usize,
    /// The tractions for `q` at each multiple of the stride after the tip, from the end of the path back.
    sums: OnceLock<Vec<Vec<f64>>>,
}

impl Trial {
    pub(super) fn new(relative: Vec<f64>, tip: usize) -> Self {
        Self { relative, tip, sums: OnceLock::new() }
    }

    /// Adds the tractions on the vertices from `first` on, with those before it free.
    pub(super) fn add_tractions(&self, factor: &Cholesky, first: usize, tractions: &mut [f64]) {
        let size = self.relative.len();
        let sums = self.sums.get_or_init(|| {
            let (mut sum, mut sums) = (vec![0.0; size], Vec::new());
            for j in (self.tip..size).rev() {
                axpy(self.relative[j], factor.column(j), &mut sum[j..]);
                if j % STRIDE == 0 {
                    sums.push(sum[j..].to_vec());
                }
            }
            sums
        });
        let kept = first.next_multiple_of(STRIDE).min(size);
        if kept < size {
            axpy(1.0, &sums[(size - 1 - kept) / STRIDE], &mut tractions[kept - first..]);
        }
        for j in first..kept {
            axpy(self.relative[j], factor.column(j), &mut tractions[j - first..]);
        }
    }
}

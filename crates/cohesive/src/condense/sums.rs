//! Sums of the columns of `L` from some column `q` on, each times an entry of a vector: `Σ_{j ≥ q} xⱼ L[·][j]`. If `x` is
//! a load's `y`, that is the force on the path when it is free before `q` and held from there on.

use linsolve::axpy;

use super::lower::Lower;

/// The sums are kept for every so many columns.
const STRIDE: usize = 32;

/// The sums for each multiple of the stride, from some column back to the earliest that has been asked for.
#[derive(Default)]
pub(crate) struct ColumnSums {
    /// Each starts at its own row `q`, so the later ones are longer.
    sums: Vec<Vec<f64>>,
}

impl ColumnSums {
    /// Those of a whole vector.
    pub(super) fn of(lower: Lower<'_>, x: &[f64]) -> Self {
        let mut all = Self::default();
        all.reach(lower, x, 0);
        all
    }

    /// Those of a multiple of the same vector, for another that differs from it only before `end`. They serve for
    /// columns up to there.
    pub(crate) fn beyond(&self, end: usize, multiple: f64) -> Self {
        let size = self.sums.last().map_or(0, Vec::len);
        let sum = self.sums.iter().rev().find(|sum| size - sum.len() >= end);
        Self { sums: sum.map(|sum| sum.iter().map(|entry| multiple * entry).collect()).into_iter().collect() }
    }

    /// Adds the sum from the column `first` on to a vector.
    pub(crate) fn add_to(&mut self, lower: Lower<'_>, x: &[f64], first: usize, total: &mut [f64]) {
        let kept = first.next_multiple_of(STRIDE).min(x.len());
        self.reach(lower, x, kept);
        (first..kept).for_each(|j| axpy(x[j], lower.column(j), &mut total[j..]));
        if let Some(sum) = self.sums.iter().find(|sum| sum.len() == x.len() - kept) {
            axpy(1.0, sum, &mut total[kept..]);
        }
    }

    /// Makes the sums back to this multiple of the stride.
    fn reach(&mut self, lower: Lower<'_>, x: &[f64], first: usize) {
        let size = x.len();
        while let known = self.sums.last().map_or(&[][..], Vec::as_slice)
            && let end = size - known.len()
            && end > first
        {
            let start = (end - 1) / STRIDE * STRIDE;
            let mut sum = [&vec![0.0; end - start], known].concat();
            (start..end).rev().for_each(|j| axpy(x[j], lower.column(j), &mut sum[j - start..]));
            self.sums.push(sum);
        }
    }
}

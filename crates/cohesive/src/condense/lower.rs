//! The dense factor `L` of `S`, which may be only semidefinite.
//!
//! A half that can move rigidly is factored with a spring on each of the path's last two vertices. That changes only
//! the last two columns of `L`, and the `Tail` has the true ones. With one rigid-body mode they have rank one, and with two
//! they vanish. A given force then has a part `h` outside their range, which no strain balances: `g = Ly + h`.

use std::ops::Range;

use linsolve::{Cholesky, dot};

pub(crate) struct Tail {
    /// The last two columns of the factor with springs: `[[a, 0], [b, c]]`.
    sprung: [f64; 3],
    /// The true last column but one. The last is zero.
    column: [f64; 2],
    spring: f64,
}

impl Tail {
    /// `rigid_modes` are the null vectors of `S`.
    pub(super) fn new(factor: &Cholesky, spring: f64, rigid_modes: &[Vec<f64>]) -> Option<Self> {
        let first = rigid_modes.first()?.len() - 2;
        let sprung @ [a, b, c] = [factor.column(first)[0], factor.column(first)[1], factor.column(first + 1)[0]];
        let [mode] = rigid_modes else { return Some(Self { sprung, column: [0.0; 2], spring }) };
        let across = [mode[first + 1], -mode[first]].map(|part| part / mode[first].hypot(mode[first + 1]));
        let stiffness = (a * across[0] + b * across[1]).powi(2) + (c * across[1]).powi(2) - spring;
        Some(Self { sprung, column: across.map(|part| part * stiffness.max(0.0).sqrt()), spring })
    }

    /// Turns the last two entries of the factor with springs' `y` into the true ones, and gives `h`.
    pub(super) fn mend(&self, y: &mut [f64]) -> [f64; 2] {
        let ([a, b, c], [.., first, last]) = (self.sprung, y) else { return [0.0; 2] };
        let g = [a * *first, b * *first + c * *last];
        let stiffness = dot(&self.column, &self.column);
        (*first, *last) = (if stiffness > 0.0 { dot(&self.column, &g) / stiffness } else { 0.0 }, 0.0);
        [0, 1].map(|i| g[i] - self.column[i] * *first)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lower<'a> {
    /// Its leading block is `L`, but for the tail.
    pub(crate) factor: &'a Cholesky,
    pub(super) tail: Option<&'a Tail>,
    pub(super) size: usize,
}

impl<'a> Lower<'a> {
    /// The columns whose pivots are positive for sure.
    pub(crate) fn regular(self) -> usize {
        self.size - if self.tail.is_some() { 2 } else { 0 }
    }

    /// The spring that [`factor`](Self::factor) has on a vertex.
    pub(crate) fn spring(self, vertex: usize) -> f64 {
        self.tail.filter(|_| vertex >= self.regular()).map_or(0.0, |tail| tail.spring)
    }

    /// The `y` that a load has with the factor's springs, from its true one.
    pub(crate) fn with_springs(self, y: &[f64]) -> Vec<f64> {
        let mut y = y.to_vec();
        if let (Some(Tail { sprung: [a, b, c], column, .. }), [.., first, last]) = (self.tail, &mut y[..]) {
            let g = column.map(|entry| entry * *first);
            *first = g[0] / a;
            *last = (g[1] - b * *first) / c;
        }
        y
    }

    /// A solution of `Lᵀu = y`: the trace if nothing held the path, up to a rigid-body mode.
    pub(crate) fn free_trace(self, y: &[f64]) -> Vec<f64> {
        let mut trace = y.to_vec();
        if let (Some(Tail { column, .. }), [.., first, last]) = (self.tail, &mut trace[..]) {
            let squared = dot(column, column);
            [*first, *last] = column.map(|entry| if squared > 0.0 { entry * *first / squared } else { 0.0 });
        }
        self.substitute_back(0..self.regular(), &mut trace);
        trace
    }

    /// Adds `Lᵀx` to a vector. It is quick if `x` is zero but for a few runs of vertices.
    pub(crate) fn add_transposed_times(self, x: &[f64], total: &mut [f64]) {
        /// A shorter run of zeros costs less than another pass over the columns.
        const GAP: usize = 64;
        let entries: Vec<usize> = (0..x.len()).filter(|&j| x[j] != 0.0).collect();
        for run in entries.chunk_by(|a, b| b - a <= GAP) {
            let start = run[0];
            let end = run[run.len() - 1] + 1;
            for (j, entry) in total[..end].iter_mut().enumerate() {
                *entry += dot(&self.column(j)[start.saturating_sub(j)..], &x[start.max(j)..end]);
            }
        }
    }

    /// Solves `Lᵀd = x` in place for some entries, given those after them.
    pub(crate) fn substitute_back(self, entries: Range<usize>, x: &mut [f64]) {
        for j in entries.rev() {
            let column = self.column(j);
            x[j] = (x[j] - dot(&column[1..], &x[j + 1..])) / column[0];
        }
    }

    /// A column from the diagonal down.
    #[inline]
    pub(crate) fn column(self, j: usize) -> &'a [f64] {
        match self.tail {
            Some(tail) if j + 2 == self.size => &tail.column,
            Some(_) if j + 1 == self.size => &[0.0],
            _ => &self.factor.column(j)[..self.size - j],
        }
    }
}

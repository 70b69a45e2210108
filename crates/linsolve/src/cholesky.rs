//! The dense factor `A = LLᵀ`. The factor of a leading block of `A` is the leading block of `L`.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{LltError, cholesky_in_place, cholesky_in_place_scratch};
use faer::{MatMut, Par};

use crate::{Error, axpy, checks, dot, singular};

/// Up to this size, plain loops beat blocked ones.
const PLAIN_SIZE: usize = 32;

/// The lower triangular factor `L` of a dense symmetric positive definite matrix, packed by columns.
#[derive(Debug, Clone, PartialEq)]
pub struct Cholesky {
    size: usize,
    packed: Vec<f64>,
}

impl Cholesky {
    /// Factors the matrix whose entries on and below the diagonal are `entry(row, column)`.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Self, Error> {
        if size <= PLAIN_SIZE {
            return Self::by_plain_loops(size, entry);
        }
        let mut square = checks::zeros(size.saturating_mul(size), size)?;
        for column in 0..size {
            for row in column..size {
                square[column * size + row] = entry(row, column);
                if !square[column * size + row].is_finite() {
                    return Err(Error::NotFinite { row, column });
                }
            }
        }
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
        let matrix = MatMut::from_column_major_slice_mut(&mut square, size, size);
        cholesky_in_place(matrix, Default::default(), Par::Seq, MemStack::new(&mut scratch), Default::default())
            .map_err(|LltError::NonPositivePivot { index }| Error::Indefinite { row: index })?;

        let mut factor = Self { size, packed: square };
        let diagonal: Vec<f64> = (0..size).map(|i| entry(i, i)).collect();
        let mut determinant = 1.0;
        for (column, &diagonal) in diagonal.iter().enumerate() {
            let from = column * size + column;
            let to = factor.start(column);
            checks::pivot(column, factor.packed[from].powi(2), diagonal, size)?;
            determinant *= factor.packed[from].powi(2) / diagonal;
            factor.packed.copy_within(from..from + size - column, to);
        }
        factor.packed.truncate(factor.start(size));
        factor.packed.shrink_to_fit();
        factor.unless_singular(determinant, &diagonal)
    }

    fn by_plain_loops(size: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Self, Error> {
        let mut packed = Vec::with_capacity(size * (size + 1) / 2);
        let mut diagonal = [0.0; PLAIN_SIZE];
        let mut determinant = 1.0;
        for (column, diagonal) in diagonal[..size].iter_mut().enumerate() {
            let start = packed.len();
            packed.extend((column..size).map(|row| entry(row, column)));
            let (mut earlier, own) = packed.split_at_mut(start);
            if let Some(offset) = own.iter().position(|value| !value.is_finite()) {
                return Err(Error::NotFinite { row: column + offset, column });
            }
            *diagonal = own[0];
            for skipped in (1..=column).rev() {
                let below;
                (below, earlier) = earlier[skipped..].split_at_mut(own.len());
                own.iter_mut().zip(&*below).for_each(|(value, factor)| *value -= below[0] * factor);
            }
            checks::pivot(column, own[0], *diagonal, size)?;
            determinant *= own[0] / *diagonal;
            let scale = own[0].sqrt().recip();
            own.iter_mut().for_each(|value| *value *= scale);
        }
        Self { size, packed }.unless_singular(determinant, &diagonal[..size])
    }

    fn unless_singular(self, determinant: f64, diagonal: &[f64]) -> Result<Self, Error> {
        if !singular::is_ruled_out(determinant) {
            singular::check(diagonal, |mut x| {
                self.substitute(&mut x);
                x
            })?;
        }
        Ok(self)
    }

    pub(crate) fn zeros(size: usize) -> Result<Self, Error> {
        Ok(Self { size, packed: checks::zeros(size.saturating_mul(size + 1) / 2, size)? })
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// A column of `L` from the diagonal down. It is empty past the last column.
    pub fn column(&self, column: usize) -> &[f64] {
        if column < self.size { &self.packed[self.start(column)..self.start(column + 1)] } else { &[] }
    }

    pub(crate) fn column_mut(&mut self, column: usize) -> &mut [f64] {
        let range = self.start(column)..self.start(column + 1);
        &mut self.packed[range]
    }

    /// Solves `Ax = rhs`.
    pub fn solve(&self, rhs: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.size, rhs)?;
        let mut x = rhs.to_vec();
        self.substitute(&mut x);
        checks::solution(x)
    }

    /// Replaces `x` by `B⁻¹x`, where `B` is the diagonal block of `L` of `x.len()` rows from row `first` on.
    pub fn forward(&self, first: usize, x: &mut [f64]) -> Result<(), Error> {
        self.check_block(first, x).map(|()| self.sweep_down(first, x))
    }

    /// Replaces `x` by `B⁻ᵀx`, with `B` as in [`forward`](Self::forward).
    pub fn backward(&self, first: usize, x: &mut [f64]) -> Result<(), Error> {
        self.check_block(first, x).map(|()| self.sweep_up(first, x))
    }

    /// Replaces `x` by `A⁻¹x`.
    pub(crate) fn substitute(&self, x: &mut [f64]) {
        self.sweep_down(0, x);
        self.sweep_up(0, x);
    }

    fn sweep_down(&self, first: usize, x: &mut [f64]) {
        for i in 0..x.len() {
            let column = self.column(first + i);
            x[i] /= column[0];
            axpy(-x[i], &column[1..], &mut x[i + 1..]);
        }
    }

    fn sweep_up(&self, first: usize, x: &mut [f64]) {
        for i in (0..x.len()).rev() {
            let column = self.column(first + i);
            x[i] = (x[i] - dot(&column[1..], &x[i + 1..])) / column[0];
        }
    }

    fn check_block(&self, first: usize, x: &[f64]) -> Result<(), Error> {
        let size = self.size.saturating_sub(first);
        if x.len() <= size { Ok(()) } else { Err(Error::Length { size, found: x.len() }) }
    }

    fn start(&self, column: usize) -> usize {
        column * (2 * self.size + 1 - column) / 2
    }
}

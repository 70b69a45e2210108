//! The inverse of a symmetric matrix that need not be definite, kept up as its rows come, change and go. Each update
//! costs the square of the size.

use linsolve::{axpy, dot};

/// A pivot that is smaller than this share of the terms that it is the sum of has no digits left.
const LEAST_PIVOT: f64 = 1e-15;

#[derive(Default)]
pub(super) struct Inverse {
    rows: Vec<Vec<f64>>,
}

impl Inverse {
    /// By Gauss–Jordan elimination with partial pivoting. It is `None` if the matrix is singular.
    pub(super) fn of(mut rows: Vec<Vec<f64>>) -> Option<Self> {
        let size = rows.len();
        let mut swaps = Vec::with_capacity(size);
        for column in 0..size {
            let largest = (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()))?;
            rows.swap(column, largest);
            swaps.push(largest);
            let mut pivot_row = std::mem::take(&mut rows[column]);
            let pivot = Some(std::mem::replace(&mut pivot_row[column], 1.0)).filter(|pivot| pivot.is_normal())?;
            pivot_row.iter_mut().for_each(|entry| *entry /= pivot);
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                axpy(-std::mem::take(&mut row[column]), &pivot_row, row);
            }
            rows[column] = pivot_row;
        }
        for (column, &other) in swaps.iter().enumerate().rev() {
            rows.iter_mut().for_each(|row| row.swap(column, other));
        }
        Some(Self { rows })
    }

    pub(super) fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| dot(row, vector)).collect()
    }

    /// Adds to an entry of the matrix's diagonal. It gives the factor by which that changes the determinant.
    pub(super) fn add_to_diagonal(&mut self, index: usize, change: f64) -> f64 {
        let column = self.rows[index].clone();
        let ratio = pivot(1.0, change * column[index]);
        self.add_square(-change / ratio, &column);
        // The difference above cancels in this row and column when the change is large.
        for (other, entry) in column.iter().enumerate() {
            self.rows[index][other] = entry / ratio;
            self.rows[other][index] = entry / ratio;
        }
        ratio
    }

    /// Adds a last row, with these entries before its diagonal. It gives the factor on the determinant.
    pub(super) fn push(&mut self, entries: &[f64], diagonal: f64) -> f64 {
        let solved = self.times(entries);
        let schur = pivot(diagonal, -dot(entries, &solved));
        self.add_square(schur.recip(), &solved);
        self.border(solved.iter().map(|entry| -entry / schur).collect(), schur.recip());
        schur
    }

    /// Adds a last row of zeros, and then `l lᵀ` to the whole matrix. `l` is these entries and then `last`.
    pub(super) fn push_square(&mut self, entries: &[f64], last: f64) {
        let solved = self.times(entries);
        let corner = (1.0 + dot(entries, &solved)) / (last * last);
        self.border(solved.iter().map(|entry| -entry / last).collect(), corner);
    }

    /// Takes a row out, and puts the last in its place. It gives the factor on the determinant.
    pub(super) fn swap_remove(&mut self, index: usize) -> f64 {
        let mut column = self.rows.swap_remove(index);
        let own = column.swap_remove(index);
        for row in &mut self.rows {
            row.swap_remove(index);
        }
        self.add_square(-own.recip(), &column);
        own
    }

    fn add_square(&mut self, factor: f64, vector: &[f64]) {
        self.rows.iter_mut().zip(vector).for_each(|(row, entry)| axpy(factor * entry, vector, row));
    }

    fn border(&mut self, mut row: Vec<f64>, corner: f64) {
        self.rows.iter_mut().zip(&row).for_each(|(other, &entry)| other.push(entry));
        row.push(corner);
        self.rows.push(row);
    }
}

/// `a + b`, but not zero.
fn pivot(a: f64, b: f64) -> f64 {
    let least = LEAST_PIVOT * a.abs().max(b.abs());
    if (a + b).abs() < least { least } else { a + b }
}

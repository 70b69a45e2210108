//! The stiffness `BBᵀ` of the vertices that slip apart from the leading row, where `B` has their rows of `L` from the
//! column `first` on. Its factor is kept from round to round: a vertex that starts to slip adds a row, and one that stops
//! is rotated out. Each costs the square of the factor's size, where a new factor costs the cube.

use std::ops::RangeInclusive;

use linsolve::{Cholesky, axpy, dot};
use ndarray::{Array2, s};

use crate::Error;
use crate::condense::lower::Lower;

#[derive(Default)]
pub(super) struct Coupling {
    pub(super) first: usize,
    /// In the order in which they joined.
    pub(super) vertices: Vec<usize>,
    /// Their rows of `B`, and of the factor.
    rows: Vec<Vec<f64>>,
    factor: Vec<Vec<f64>>,
}

impl Coupling {
    /// Makes this the coupling of the vertices that slip from one of these columns on, the last or near it.
    pub(super) fn follow(
        &mut self,
        lower: Lower<'_>,
        columns: RangeInclusive<usize>,
        active_set: &[i8],
    ) -> Result<(), Error> {
        let row = *columns.end();
        let slipping = |first: usize| (first..active_set.len()).filter(|&j| active_set[j] != 0);
        let mut is_member = vec![false; active_set.len()];
        self.vertices.iter().for_each(|&j| is_member[j] = true);
        let joining: Vec<usize> = slipping(self.first).filter(|&j| !is_member[j]).collect();
        let leaving = self.vertices.iter().filter(|&&j| active_set[j] == 0).count();
        let apart = slipping(row).count();
        if !columns.contains(&self.first) || 3 * (joining.len() + leaving) > apart {
            // The row may yet shrink, which must not take the first column with it.
            let first = row - (row - columns.start()).min(apart / 8);
            return self.make(lower, first, slipping(first).collect());
        }
        while let Some(place) = self.vertices.iter().rposition(|&j| active_set[j] == 0) {
            self.remove(place);
        }
        joining.into_iter().try_for_each(|vertex| self.add(lower, vertex))
    }

    fn make(&mut self, lower: Lower<'_>, first: usize, vertices: Vec<usize>) -> Result<(), Error> {
        let mut columns = Array2::zeros((vertices.last().map_or(0, |last| last + 1 - first), vertices.len()));
        for (j, mut entries) in (first..).zip(columns.outer_iter_mut()) {
            let column = lower.column(j);
            let above = vertices.partition_point(|&vertex| vertex < j);
            entries.iter_mut().zip(&vertices).skip(above).for_each(|(entry, vertex)| *entry = column[vertex - j]);
        }
        let factor = gram(&columns, |i| vertices[i] + 1 - first)?;
        self.rows =
            vertices.iter().enumerate().map(|(i, vertex)| columns.slice(s![..=vertex - first, i]).to_vec()).collect();
        self.factor = (0..vertices.len()).map(|i| (0..=i).map(|j| factor.column(j)[i - j]).collect()).collect();
        (self.first, self.vertices) = (first, vertices);
        Ok(())
    }

    fn add(&mut self, lower: Lower<'_>, vertex: usize) -> Result<(), Error> {
        let row: Vec<f64> = (self.first..=vertex).map(|j| lower.column(j)[vertex - j]).collect();
        let mut entries: Vec<f64> = self.rows.iter().map(|other| dot(other, &row)).collect();
        self.forward(&mut entries);
        let pivot = dot(&row, &row) - dot(&entries, &entries);
        if pivot <= 0.0 {
            return Err(linsolve::Error::Singular { row: vertex }.into());
        }
        entries.push(pivot.sqrt());
        self.factor.push(entries);
        self.rows.push(row);
        self.vertices.push(vertex);
        Ok(())
    }

    /// Without its row, each later one has an entry past the diagonal. Givens rotations of the columns clear those.
    fn remove(&mut self, place: usize) {
        self.vertices.remove(place);
        self.rows.remove(place);
        self.factor.remove(place);
        let mut rotations: Vec<[f64; 2]> = Vec::new();
        for row in &mut self.factor[place..] {
            for (j, [cosine, sine]) in (place..).zip(&rotations) {
                (row[j], row[j + 1]) = (cosine * row[j] + sine * row[j + 1], cosine * row[j + 1] - sine * row[j]);
            }
            let past = row.pop().unwrap_or(0.0);
            let own = place + rotations.len();
            let length = (row[own] * row[own] + past * past).sqrt();
            rotations.push([row[own] / length, past / length]);
            row[own] = length;
        }
    }

    fn forward(&self, x: &mut [f64]) {
        for (i, row) in self.factor.iter().enumerate() {
            x[i] = (x[i] - dot(&row[..i], x)) / row[i];
        }
    }

    /// The slips that take away these tractions, and `Bᵀ` times them, from the first column on.
    pub(super) fn solve(&self, mut x: Vec<f64>) -> (Vec<f64>, Vec<f64>) {
        self.forward(&mut x);
        let mut relief = vec![0.0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (i, row) in self.factor.iter().enumerate().rev() {
            x[i] /= row[i];
            axpy(-x[i], &row[..i], &mut x);
            axpy(x[i], &self.rows[i], &mut relief);
        }
        (x, relief)
    }
}

/// The factor of `MᵀM`. Column `i` of `M` is zero from row `length(i)` on, and the lengths increase.
pub(super) fn gram(matrix: &Array2<f64>, length: impl Fn(usize) -> usize) -> Result<Cholesky, Error> {
    const PANEL: usize = 64;
    let panel = |first: usize| {
        let last = matrix.ncols().min(first + PANEL);
        let rows = matrix.slice(s![..length(last - 1), first..]);
        rows.slice(s![.., ..last - first]).t().dot(&rows)
    };
    let panels: Vec<Array2<f64>> = (0..matrix.ncols()).step_by(PANEL).map(panel).collect();
    Ok(Cholesky::new(matrix.ncols(), |i, j| panels[j / PANEL][[j % PANEL, i - j / PANEL * PANEL]])?)
}

//! The `y` of each coefficient of a load, and their sums for several loads at once.
//!
//! A library's matrix product copies the matrix into panels at every call, which for a few loads costs more than the
//! product. Here it is stored in panels from the start.

use multiversion::multiversion;
use ndarray::{Array2, Axis};

/// The entries of `y`, and the loads, whose sums fit in the registers together.
const PANEL: usize = 8;
const LOADS: usize = 4;

pub(super) struct Responses {
    count: usize,
    length: usize,
    /// By panel, then by coefficient.
    panels: Vec<[f64; PANEL]>,
}

impl Responses {
    /// From a row for each coefficient.
    pub(super) fn new(rows: &Array2<f64>) -> Self {
        let mut panels = Vec::with_capacity(rows.nrows() * rows.ncols().div_ceil(PANEL));
        for panel in rows.axis_chunks_iter(Axis(1), PANEL) {
            panels.extend(panel.outer_iter().map(|row| std::array::from_fn(|j| row.get(j).copied().unwrap_or(0.0))));
        }
        Self { count: rows.nrows(), length: rows.ncols(), panels }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The `y` of each list of coefficients. It does not depend on the other lists, to the last bit.
    pub(super) fn combine(&self, coefficients: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let mut sums: Vec<Vec<f64>> = coefficients.iter().map(|_| Vec::with_capacity(self.length + PANEL)).collect();
        let interleave = |lists: &[Vec<f64>]| -> Vec<[f64; LOADS]> {
            (0..self.count).map(|k| std::array::from_fn(|i| lists.get(i).map_or(0.0, |list| list[k]))).collect()
        };
        let groups: Vec<_> = coefficients.chunks(LOADS).map(interleave).collect();
        add_panels(&self.panels, self.count.max(1), &groups, &mut sums);
        sums.iter_mut().for_each(|y| y.truncate(self.length));
        sums
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_panels(panels: &[[f64; PANEL]], count: usize, groups: &[Vec<[f64; LOADS]>], sums: &mut [Vec<f64>]) {
    for panel in panels.chunks(count) {
        for (group, sums) in groups.iter().zip(sums.chunks_mut(LOADS)) {
            let mut tile = [[0.0; PANEL]; LOADS];
            for (response, coefficients) in panel.iter().zip(group) {
                for i in 0..LOADS {
                    for j in 0..PANEL {
                        tile[i][j] += coefficients[i] * response[j];
                    }
                }
            }
            sums.iter_mut().zip(tile).for_each(|(y, part)| y.extend_from_slice(&part));
        }
    }
}

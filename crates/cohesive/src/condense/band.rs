//! The band of `L⁻¹` on a uniform grid, a column at a time.
//!
//! The running sums `Aₙ[m]` of the predictor of order `n`, and `Bₙ[m]` of its reverse, obey Levinson's own recurrence.
//! Solved for the direction in which `p = n − 2m` falls, it reads
//!
//! ```text
//! Aₙ₋₁[m] = Aₙ[m] − kₙ Bₙ₋₁[m − 1]        Bₙ[m] = Bₙ₋₁[m − 1] + kₙ Aₙ₋₁[m]
//! ```
//!
//! All `m` take such a step at once, from the highest order down. At `p = 2s`, the sum `A + B` times the row's scale is
//! `Zˢ[s + m]`, where `Zˢ = L⁻¹(0, …, 0, 1, …, 1)` with ones from vertex `s` on.

use linsolve::Levinson;
use multiversion::multiversion;

use crate::Error;

pub(super) struct Band {
    /// The reflection coefficients of even and of odd order.
    reflections: [Vec<f64>; 2],
    /// `A` at the highest order, `2N − 2`.
    highest: Vec<f64>,
    scales: Vec<f64>,
    /// `Zˢ[N]` for each `s`.
    last_row: Vec<f64>,
    spacing: f64,
}

/// The recurrence just before the step `p = 2 (tip + 1)`.
#[derive(Clone)]
pub(super) struct Lattice {
    pub(super) tip: usize,
    a: Vec<f64>,
    b: Vec<f64>,
}

impl Band {
    pub(super) fn new(levinson: &Levinson, scales: Vec<f64>, last_row: &[f64], spacing: f64) -> Result<Self, Error> {
        let predictor = levinson.predictor(levinson.reflections().len() - 1)?;
        let mut last_row = running_sums(last_row.iter().rev());
        last_row.reverse();
        Ok(Self {
            reflections: [0, 1].map(|parity| levinson.reflections().iter().skip(parity).step_by(2).copied().collect()),
            highest: running_sums(&predictor[..scales.len()]),
            scales,
            last_row,
            spacing,
        })
    }

    /// The lattice at the end of the path, which has all widths.
    pub(super) fn end(&self) -> Lattice {
        Lattice { tip: self.scales.len(), a: Vec::new(), b: Vec::new() }
    }

    /// Whether a lattice can give columns of this width.
    pub(super) fn serves(&self, lattice: &Lattice, width: usize) -> bool {
        lattice.a.len() >= width.min(self.scales.len() - lattice.tip)
    }

    /// The lattice of an earlier tip, from one that serves the width.
    pub(super) fn march(&self, from: &Lattice, tip: usize, width: usize) -> Lattice {
        let width = width.min(self.scales.len() - tip);
        let steps = 2 * (from.tip - tip);
        let known = from.a.len().min(width);
        let mut a = [&from.a[..known], &self.highest[known..width]].concat();
        let mut b = vec![0.0; steps + width];
        b[steps..steps + known].copy_from_slice(&from.b[..known]);
        for offset in (1..=steps).rev() {
            step(self.reflections_at(2 * (tip + 1) + offset), &mut a, &mut b[offset..]);
        }
        Lattice { tip, a, b: b[..width].to_vec() }
    }

    /// `L⁻¹fˢ` for a unit yield stress, from the tip down.
    pub(super) fn yield_column(&self, lattice: &Lattice, width: usize) -> Vec<f64> {
        let n = self.scales.len();
        let tip = lattice.tip;
        let mut column = self.combine(lattice, width, [self.spacing / 2.0; 2]);
        // The last vertex has one edge only.
        if let Some(last) = column.get_mut(n - tip) {
            *last -= self.spacing / 2.0 * self.last_row[n];
        }
        column
    }

    /// `L⁻¹eₛ`, from the tip down.
    pub(super) fn point_column(&self, lattice: &Lattice, width: usize) -> Vec<f64> {
        self.combine(lattice, width, [1.0, -1.0])
    }

    /// `own · Zˢ + next · Zˢ⁺¹`.
    fn combine(&self, lattice: &Lattice, width: usize, [own, next]: [f64; 2]) -> Vec<f64> {
        let n = self.scales.len();
        let tip = lattice.tip;
        let rows = width.min(n - tip);
        let mut a = lattice.a[..rows].to_vec();
        let mut b = [&[0.0; 2], &lattice.b[..rows]].concat();
        let mut column = vec![0.0; rows + 1];
        for (offset, weight) in [(2, next), (1, 0.0), (0, own)] {
            linsolve::axpy(weight, &a, &mut column[offset / 2..]);
            step(self.reflections_at(2 * tip + offset), &mut a, &mut b[offset..]);
            linsolve::axpy(weight, &b[offset..], &mut column[offset / 2..]);
        }
        column.truncate(rows);
        column.iter_mut().zip(&self.scales[tip..]).for_each(|(entry, scale)| *entry *= scale);
        if width > rows {
            column.push(own * self.last_row[tip] + next * self.last_row.get(tip + 1).unwrap_or(&0.0));
        }
        column
    }

    /// The coefficients of the orders `p + 2m`.
    fn reflections_at(&self, p: usize) -> &[f64] {
        self.reflections[p % 2].get(p / 2..).unwrap_or_default()
    }
}

fn running_sums<'a>(values: impl IntoIterator<Item = &'a f64>) -> Vec<f64> {
    let add = |sum: &mut f64, value: &f64| {
        *sum += value;
        Some(*sum)
    };
    values.into_iter().scan(0.0, add).collect()
}

#[multiversion(targets("x86_64+avx2"))]
fn step(reflections: &[f64], a: &mut [f64], b: &mut [f64]) {
    for ((k, a), b) in reflections.iter().zip(a).zip(b) {
        *a -= k * *b;
        *b += k * *a;
    }
}

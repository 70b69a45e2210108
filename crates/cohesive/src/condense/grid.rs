//! A uniform grid, with no matrix. `S = D V diag(λ/n) Vᵀ D` is the even part of the Toeplitz matrix with the entries
//! `t_m = Σ (λₖ/nₖ) cos mθₖ`. If Levinson's recursion has the predictor `a`, the error `e` and the reflection `k` at
//! order `2j`, then
//!
//! ```text
//! L⁻¹[j][i] = 2 (a + reversed a)[j − i] / √(2e (1 + k))
//! ```
//!
//! Order `2N` is singular, so the last row is `S⁻¹e_N / √(S⁻¹)_NN`, from the modes.

use std::f64::consts::PI;
use std::sync::OnceLock;

use fem::GridModes;
use linsolve::{Cholesky, Levinson, dot};
use mesh::Grid;
use ndarray::Array2;

use super::band::Band;
use super::responses::Responses;
use crate::Error;

pub(crate) struct GridFactor {
    pub(crate) modes: GridModes,
    /// `t_m` for `m = 0…N`. It is even about `N`.
    symbol: Vec<f64>,
    levinson: Levinson,
    pub(super) band: Band,
    /// `√(nₖ (λₖ − τₖ²/λₖ) / 2)`: the root of a mode's free energy.
    free_weights: Vec<f64>,
    /// The `y` of each mode of `w` that reaches the path.
    pub(super) responses: Responses,
    pub(super) unit: Vec<f64>,
    dense: OnceLock<Result<Cholesky, Error>>,
}

/// How many of the load's modes reach the path above rounding.
pub(crate) fn carrying_modes(modes: &GridModes) -> usize {
    let transfer = modes.transfer();
    transfer.iter().rposition(|tau| tau.abs() > f64::EPSILON / 2.0 * transfer[0]).map_or(1, |last| last + 1)
}

impl GridFactor {
    pub(crate) fn new(grid: &Grid) -> Result<Self, Error> {
        let modes = GridModes::new(grid)?;
        let n = grid.cells()[0];
        let lambda = modes.stiffness();
        let tau = modes.transfer();
        let over_modes = |entry: &dyn Fn(usize) -> f64| (0..=n).map(entry).collect::<Vec<f64>>();
        let symbol = modes.synthesise(&over_modes(&|k| lambda[k] / modes.norm(k)))?;
        let levinson = Levinson::new(&(0..2 * n - 1).map(|m| symbol[m.min(2 * n - m)]).collect::<Vec<_>>())?;
        let reflections = levinson.reflections();
        let errors = levinson.errors();
        let scales: Vec<f64> = (0..n).map(|j| (2.0 / (errors[2 * j] * (1.0 + reflections[2 * j]))).sqrt()).collect();

        let at_end = |k: usize| if k.is_multiple_of(2) { 1.0 } else { -1.0 };
        let mut last_row = modes.synthesise(&over_modes(&|k| at_end(k) / (lambda[k] * modes.norm(k))))?;
        let last_scale = last_row[n].sqrt().recip();
        last_row.iter_mut().for_each(|entry| *entry *= last_scale);

        let mut responses = szego(reflections, &scales, &tau[..carrying_modes(&modes)]);
        for k in 0..responses.nrows() {
            responses[[k, n]] = tau[k] * at_end(k) / lambda[k] * last_scale;
        }
        Ok(Self {
            band: Band::new(&levinson, scales, &last_row, grid.spacing()[0])?,
            free_weights: over_modes(&|k| {
                (modes.norm(k) * (lambda[k] - tau[k] * (tau[k] / lambda[k])) / 2.0).max(0.0).sqrt()
            }),
            unit: responses.row(0).to_vec(),
            dense: OnceLock::new(),
            modes,
            symbol,
            levinson,
            responses: Responses::new(&responses),
        })
    }

    pub(super) fn analyse(&self, w: &[f64]) -> Result<(f64, Vec<f64>), Error> {
        let mut modes = self.modes.analyse(w)?;
        let carried = modes[..self.responses.count()].to_vec();
        modes.iter_mut().zip(&self.free_weights).for_each(|(mode, weight)| *mode *= weight);
        Ok((dot(&modes, &modes), carried))
    }

    pub(super) fn dense(&self) -> Result<&Cholesky, Error> {
        let n = self.symbol.len() - 1;
        let t = &self.symbol;
        let entry = |i: usize, j: usize| share(i, n) * share(j, n) * (t[i - j] + t[(i + j).min(2 * n - i - j)]) / 2.0;
        self.dense.get_or_init(|| Ok(Cholesky::new(n + 1, entry)?)).as_ref().map_err(Clone::clone)
    }

    /// `S⁻¹g`: the trace if nothing held the path, from the modes of `w` that reach it.
    pub(crate) fn free_trace(&self, carried: &[f64]) -> Result<Vec<f64>, Error> {
        let lambda = self.modes.stiffness();
        let tau = self.modes.transfer();
        let mode = |k: usize| carried.get(k).map_or(0.0, |w| w * tau[k] / lambda[k]);
        Ok(self.modes.synthesise(&(0..lambda.len()).map(mode).collect::<Vec<_>>())?)
    }

    /// Solves `Su = g − force` on as many vertices as `force` has, with `u = 0` on the others.
    pub(crate) fn trace(&self, w: &[f64], force: Vec<f64>) -> Result<Vec<f64>, Error> {
        let modes = &self.modes;
        let n = w.len() - 1;
        let arriving: Vec<f64> = modes.analyse(w)?.iter().zip(modes.transfer()).map(|(mode, tau)| mode * tau).collect();
        let traction = modes.synthesise(&arriving)?;
        let net: Vec<f64> = force.iter().enumerate().map(|(i, force)| traction[i] - force / share(i, n)).collect();
        if net.len() == n + 1 {
            let solved = modes.analyse(&net)?.into_iter().zip(modes.stiffness()).map(|(mode, lambda)| mode / lambda);
            return Ok(modes.synthesise(&solved.collect::<Vec<_>>())?);
        }
        let even: Vec<f64> = net.iter().skip(1).rev().chain(&net).map(|entry| 2.0 * entry).collect();
        let mut trace = self.levinson.solve(&even)?.split_off(even.len() / 2);
        trace.resize(n + 1, 0.0);
        Ok(trace)
    }
}

/// The diagonal of `D`.
fn share(vertex: usize, last: usize) -> f64 {
    if vertex == 0 || vertex == last { 0.5 } else { 1.0 }
}

/// `L⁻¹ D τₖ vₖ` for each mode but its last entry, by Szegő's recurrence on `a(e^{iθ}) e^{−inθ/2}`: each order turns it
/// by `θ/2`, and scales the real part by `1 + k` and the imaginary part by `1 − k`.
fn szego(reflections: &[f64], scales: &[f64], transfer: &[f64]) -> Array2<f64> {
    let n = scales.len();
    let half_angles = (0..transfer.len()).map(|k| k as f64 * PI / (2 * n) as f64);
    // The cosine less 1 keeps its digits at small angles.
    let (sine, versine): (Vec<f64>, Vec<f64>) = half_angles.map(|a| (a.sin(), 2.0 * (a / 2.0).sin().powi(2))).unzip();
    let mut real = transfer.to_vec();
    let mut imaginary = vec![0.0; transfer.len()];
    let mut responses = Array2::zeros((transfer.len(), n + 1));
    for (j, scale) in scales.iter().enumerate() {
        for k in if j == 0 { &[] } else { &reflections[2 * j - 1..=2 * j] } {
            for (((re, im), sine), versine) in real.iter_mut().zip(&mut imaginary).zip(&sine).zip(&versine) {
                let turned = (*re + (sine * *im - versine * *re), *im - (sine * *re + versine * *im));
                (*re, *im) = (turned.0 + k * turned.0, turned.1 - k * turned.1);
            }
        }
        responses.column_mut(j).iter_mut().zip(&real).for_each(|(entry, re)| *entry = scale * re);
    }
    responses
}

//! The Q1 Laplacian of a uniform grid in the basis `vₖ(j) = cos jθₖ`, `θₖ = kπ/N`, where it is one tridiagonal
//! recurrence in y for each mode. With `κ = 4 sin²(θ/2)/hx` and `μ = hx (2 + cos θ)/3`:
//!
//! ```text
//! p = √(κ hy/2)    q = √(κ hy/6 + 2μ/hy)    ρ = (q − p)/(q + p)    r = ρ^M
//! λ = pq (1 + r²)/(1 − r²)    τ = 2pq r/(1 − r²)    λ₀ = τ₀ = hx/height
//! ```

use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

use mesh::Grid;
use realfft::RealFftPlanner;

use crate::Error;
use crate::error::check_length;
use crate::transform::Transform;

const MAX_CELLS: usize = 1 << 26;

/// The cosine modes of a uniform grid with free sides and `α = 1`.
///
/// If the bottom row holds `Σ ûₖ vₖ` and the top row `Σ ŵₖ vₖ`, the least energy between them is
/// `½ Σ nₖ (λₖ ûₖ² − 2 τₖ ûₖ ŵₖ + λₖ ŵₖ²)`. That is the finite element solution itself, found without a matrix.
#[derive(Clone)]
pub struct GridModes {
    grid: Grid,
    stiffness: Vec<f64>,
    transfer: Vec<f64>,
    /// `ρ` of each mode, as its sign and the logarithm of its size.
    decay: Vec<(f64, f64)>,
    transform: Arc<Transform>,
}

impl fmt::Debug for GridModes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("GridModes").field("grid", &self.grid).finish_non_exhaustive()
    }
}

impl GridModes {
    /// The modes `k = 0…N` of a grid with `N` cells along x.
    #[inline]
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        let [n, m] = grid.cells();
        let [hx, hy] = grid.spacing();
        if n > MAX_CELLS {
            return Err(Error::TooManyModes { cells: n, limit: MAX_CELLS });
        }
        let mean = hx / grid.height();
        let mut stiffness = vec![mean];
        let mut transfer = vec![mean];
        let mut decay = vec![(1.0, 0.0)];
        for k in 1..=n {
            let theta = k as f64 * PI / n as f64;
            let along = 4.0 * (theta / 2.0).sin().powi(2) * (hy / hx);
            let across = (2.0 + theta.cos()) / 3.0 * (hx / hy);
            let p = (along / 2.0).sqrt();
            let q = (along / 6.0 + 2.0 * across).sqrt();
            let ratio = ((q - p).signum(), (-2.0 * p.min(q) / (p + q)).ln_1p());
            let r = power(ratio, m);
            let one_minus_r_squared = -(2.0 * m as f64 * ratio.1).exp_m1();
            stiffness.push(p * q * (1.0 + r * r) / one_minus_r_squared);
            transfer.push(2.0 * p * q * r / one_minus_r_squared);
            decay.push(ratio);
        }
        Ok(Self {
            grid: *grid,
            stiffness,
            transfer,
            decay,
            transform: Arc::new(Transform::new(n, &mut RealFftPlanner::new())),
        })
    }

    /// `λₖ`: the force on a row for a unit mode there, with the opposite row held at zero.
    pub fn stiffness(&self) -> &[f64] {
        &self.stiffness
    }

    /// `τₖ`: the force that then arrives at the opposite row. It decays exponentially with `k`.
    pub fn transfer(&self) -> &[f64] {
        &self.transfer
    }

    /// `nₖ = Σⱼ vₖ(j)²`, with the two end terms halved.
    pub fn norm(&self, k: usize) -> f64 {
        let n = self.grid.cells()[0];
        if k == 0 || k == n { n as f64 } else { n as f64 / 2.0 }
    }

    /// The coefficients of the modes in a row of `N + 1` values.
    pub fn analyse(&self, values: &[f64]) -> Result<Vec<f64>, Error> {
        let n = self.grid.cells()[0];
        let mut coefficients = self.cosine_sums(values, 1.0, 1.0 / n as f64)?;
        coefficients[0] /= 2.0;
        coefficients[n] /= 2.0;
        Ok(coefficients)
    }

    /// The row `Σ cₖ vₖ`, from `N + 1` coefficients.
    pub fn synthesise(&self, coefficients: &[f64]) -> Result<Vec<f64>, Error> {
        self.cosine_sums(coefficients, 2.0, 0.5)
    }

    /// The share of mode `k` that reaches `rows` rows from the side that holds it, with the opposite side at zero.
    /// It is zero for a mode or a row outside the grid.
    pub fn reach(&self, k: usize, rows: usize) -> f64 {
        let m = self.grid.cells()[1];
        match self.decay.get(k) {
            Some(_) if rows == 0 => 1.0,
            Some(_) if k == 0 && rows < m => (m - rows) as f64 / m as f64,
            Some(&ratio) if rows < m => {
                power(ratio, rows) * (2.0 * (m - rows) as f64 * ratio.1).exp_m1() / (2.0 * m as f64 * ratio.1).exp_m1()
            }
            _ => 0.0,
        }
    }

    fn cosine_sums(&self, values: &[f64], ends: f64, scale: f64) -> Result<Vec<f64>, Error> {
        let n = self.grid.cells()[0];
        check_length(n + 1, values.len())?;
        self.transform.sums(values, ends, scale).map_err(|_| Error::Length { expected: n + 1, found: values.len() })
    }
}

fn power((sign, logarithm): (f64, f64), exponent: usize) -> f64 {
    (exponent as f64 * logarithm).exp() * if exponent % 2 == 1 { sign } else { 1.0 }
}

//! The load's modes on the path, `gₖ = κₖ wₖ / sinh κₖb`, and its free energy `½ Σ κₖ tanh(κₖb) wₖ²`.
//!
//! The `wₖ` come from cosine transforms of `n` and `n/2` samples, extrapolated in `h²`. The modes are followed by the
//! table of their intensity.

use std::f64::consts::PI;
use std::sync::Arc;

use fem::GridModes;
use mesh::Grid;

use super::intensity::Intensity;
use super::map::Map;
use super::modes::{amplitude, mode_count, sides};
use super::quality::Quality;
use super::table::Table;
use crate::Error;
use crate::condense::reduced::{Reducer, Reduction};
use crate::problem::Problem;
use crate::problem::load::LoadedEdge;
use crate::problem::specimen::columns;

const MOST_SAMPLES: usize = 1 << 15;
/// The samples are doubled until that changes the modes by less than this share.
const ACCURACY: f64 = 1e-10;

struct Cosines {
    /// The transforms of all samples and of every other one.
    transforms: [GridModes; 2],
    /// `gₖ` and the free energy of `cos κₖx`.
    transfer: Vec<f64>,
    energy: Vec<f64>,
    intensity: Arc<Intensity>,
}

/// Finds how many samples the load needs, from a few times up to `end`.
pub(crate) fn reducer(problem: &Problem, end: f64, quality: Quality) -> Result<Reducer, Error> {
    let (length, height) = sides(problem);
    let modes = mode_count(height, quality);
    let intensity = Arc::new(Intensity::new(&Table::new(Map::new(height, quality)), modes)?);
    let with = |samples: usize| {
        let edge = LoadedEdge::nodal(&problem.edge.load, columns(&Grid::new(length, length, [samples, 1])?));
        let reduction = Arc::new(Cosines::new(samples, height, modes, Arc::clone(&intensity))?);
        Ok::<_, Error>(Reducer { edge: Arc::new(edge), reduction })
    };
    let probe = |reducer: &Reducer| {
        let loads = (0..=7).map(|i| Ok(reducer.at(end * f64::from(i) / 7.0)?.y.clone()));
        Ok::<_, Error>(loads.collect::<Result<Vec<_>, Error>>()?.concat())
    };
    let mut samples = (8 * modes).next_power_of_two().max(512);
    let mut coarse = probe(&with(samples)?)?;
    while samples < MOST_SAMPLES {
        samples *= 2;
        let fine = probe(&with(samples)?)?;
        let size = fine.iter().fold(0.0, |size, g| g.abs().max(size));
        if fine.iter().zip(&coarse).all(|(a, b)| (a - b).abs() <= ACCURACY * size) {
            break;
        }
        coarse = fine;
    }
    with(samples * quality.density as usize)
}

impl Cosines {
    fn new(samples: usize, height: f64, modes: usize, intensity: Arc<Intensity>) -> Result<Self, Error> {
        let transform = |cells: usize| Ok::<_, Error>(GridModes::new(&Grid::new(1.0, 1.0, [cells, 1])?)?);
        let wave = |k: usize| k as f64 * PI;
        let transfer = (1..modes).map(|k| wave(k) / (wave(k) * height).sinh() / amplitude(k));
        Ok(Self {
            transforms: [transform(samples)?, transform(samples / 2)?],
            transfer: std::iter::once(height.recip()).chain(transfer).collect(),
            energy: (0..=samples).map(|k| wave(k) * (wave(k) * height).tanh() / 4.0).collect(),
            intensity,
        })
    }
}

impl Reduction for Cosines {
    fn analyse(&self, w: &[f64]) -> Result<(f64, Vec<f64>), Error> {
        let fine = self.transforms[0].analyse(w)?;
        let coarse = self.transforms[1].analyse(&w.iter().step_by(2).copied().collect::<Vec<_>>())?;
        let energy = |modes: &[f64]| modes.iter().zip(&self.energy).map(|(mode, unit)| unit * mode * mode).sum::<f64>();
        let extrapolate = |fine: f64, coarse: f64| fine + (fine - coarse) / 3.0;
        let g = self.transfer.iter().enumerate().map(|(k, transfer)| transfer * extrapolate(fine[k], coarse[k]));
        let mut load: Vec<f64> = g.collect();
        load.extend(self.intensity.of(&load)?);
        Ok((extrapolate(energy(&fine), energy(&coarse)), load))
    }
}

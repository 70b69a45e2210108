//! The load at one time in the form that a method needs, computed for blocks of times at once.
//!
//! With the trace `u` on the path, the elastic energy is `free + ½ ‖y − Lᵀu‖²`, where `y = L⁻¹g`.

use std::sync::Arc;

use linsolve::dot;
use rayon::prelude::*;

use crate::Error;
use crate::problem::hypotheses;
use crate::problem::hypotheses::Breach;
use crate::problem::load::{Control, LoadedEdge};

/// The times that one task reduces with one matrix product.
const CHUNK: usize = 16;
/// The sums of `y²` are kept for every so many entries.
const STRIDE: usize = 64;

/// The load at one time, in the terms of a method.
pub(crate) struct ReducedLoad {
    pub(crate) time: f64,
    /// The value of `w` that is largest in size.
    pub(crate) peak: f64,
    /// The energy when nothing holds the path.
    pub(crate) free: f64,
    /// `y` for the methods with a factor, the values of `w` for `literal`, and for `exact` the modes of `g` followed by
    /// the table of their stress intensity. For a pin it is left empty.
    pub(crate) y: Vec<f64>,
    /// What `y` is linear in: the modes of `w` that reach the path, its values on a mesh, or a pin's one value.
    pub(crate) coefficients: Vec<f64>,
    tails: Vec<f64>,
    pub(crate) breach: Option<Breach>,
}

/// What is known of a load before its `y` is made.
#[derive(Clone)]
struct Header {
    time: f64,
    peak: f64,
    free: f64,
    breach: Option<Breach>,
}

/// A load without its `y`, which is the bulk of it and can be made again.
pub(crate) struct FoldedLoad {
    header: Header,
    coefficients: Vec<f64>,
}

impl ReducedLoad {
    fn new(Header { time, peak, free, breach }: Header, coefficients: Vec<f64>, y: Vec<f64>) -> Self {
        let mut tails = vec![0.0; if y.is_empty() { 0 } else { y.len() / STRIDE + 2 }];
        for (index, part) in y.chunks(STRIDE).enumerate().rev() {
            tails[index] = tails[index + 1] + dot(part, part);
        }
        Self { time, peak, free, y, coefficients, tails, breach }
    }

    pub(crate) fn folded(&self) -> FoldedLoad {
        let header = Header { time: self.time, peak: self.peak, free: self.free, breach: self.breach.clone() };
        FoldedLoad { header, coefficients: self.coefficients.clone() }
    }

    /// The load as a vector whose length measures its effect on the path.
    pub(crate) fn vector(&self) -> &[f64] {
        if self.y.is_empty() { &self.coefficients } else { &self.y }
    }

    /// `Σ yⱼ²` from `first` on.
    pub(crate) fn tail(&self, first: usize) -> f64 {
        let next = first / STRIDE + 1;
        let part = &self.y[first..self.y.len().min(next * STRIDE)];
        self.tails[next] + dot(part, part)
    }
}

/// Turns rows of `w` into loads in two stages, so that the second is a matrix product.
pub(crate) trait Reduction: Send + Sync {
    /// The free energy of a row, and the coefficients that its `y` is linear in.
    fn analyse(&self, w: &[f64]) -> Result<(f64, Vec<f64>), Error>;

    /// The `y` of each list of coefficients.
    fn combine(&self, coefficients: &[Vec<f64>]) -> Vec<Vec<f64>> {
        coefficients.to_vec()
    }
}

/// Reads the loaded edge at any time, and reduces it.
#[derive(Clone)]
pub(crate) struct Reducer {
    pub(crate) edge: Arc<LoadedEdge>,
    pub(crate) reduction: Arc<dyn Reduction>,
}

impl Reducer {
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.edge.load.is_same(&other.edge.load)
            && self.edge.share == other.edge.share
            && Arc::ptr_eq(&self.reduction, &other.reduction)
    }

    pub(crate) fn is_of_pin(&self) -> bool {
        self.edge.load.control != Control::Displacement
    }

    /// The load of a pin with this value. It has no `y`, and is outside the hypotheses from the start.
    pub(crate) fn of_pin(&self, time: f64, value: f64) -> Result<Arc<ReducedLoad>, Error> {
        if !(value * value).is_finite() {
            return Err(Error::Overflow { time });
        }
        let (free, coefficients) = self.reduction.analyse(&[value])?;
        Ok(Arc::new(ReducedLoad::new(Header { time, peak: value, free, breach: None }, coefficients, Vec::new())))
    }

    pub(crate) fn at(&self, time: f64) -> Result<Arc<ReducedLoad>, Error> {
        self.chunk(None, &[time]).remove(0)
    }

    /// The loads as they were, to the last bit. A few together cost no more than one.
    pub(crate) fn unfold<const N: usize>(&self, loads: [&FoldedLoad; N]) -> [ReducedLoad; N] {
        let mut rows = self.reduction.combine(&loads.map(|load| load.coefficients.clone())).into_iter();
        loads.map(|load| {
            ReducedLoad::new(load.header.clone(), load.coefficients.clone(), rows.next().unwrap_or_default())
        })
    }

    /// No load at all, at `t = 0`.
    pub(crate) fn unloaded(&self) -> Result<Arc<ReducedLoad>, Error> {
        let (free, coefficients) = self.reduction.analyse(&vec![0.0; self.edge.x.len()])?;
        let y = self.reduction.combine(std::slice::from_ref(&coefficients)).remove(0);
        Ok(Arc::new(ReducedLoad::new(Header { time: 0.0, peak: 0.0, free, breach: None }, coefficients, y)))
    }

    /// The loads at `times`, each checked against the one before. Nothing after an error is meaningful.
    pub(crate) fn block(&self, before: Option<f64>, times: &[f64]) -> Vec<Result<Arc<ReducedLoad>, Error>> {
        let before = |chunk: usize| if chunk == 0 { before } else { Some(times[chunk * CHUNK - 1]) };
        times.par_chunks(CHUNK).enumerate().flat_map_iter(|(index, times)| self.chunk(before(index), times)).collect()
    }

    fn chunk(&self, before: Option<f64>, times: &[f64]) -> Vec<Result<Arc<ReducedLoad>, Error>> {
        let mut earlier = before.and_then(|time| Some((time, self.edge.values(time).ok()?)));
        let mut headers = Vec::new();
        let mut coefficients = Vec::new();
        let outcome = times.iter().try_for_each(|&time| {
            let w = self.edge.values(time)?;
            let breach = hypotheses::check(&self.edge, (time, &w), earlier.as_ref().map(|(time, w)| (*time, &w[..])))?;
            if !dot(&w, &w).is_finite() {
                return Err(Error::Overflow { time });
            }
            let (free, row) = self.reduction.analyse(&w)?;
            // Within the hypotheses the first value is the largest.
            let larger = |peak: f64, &value: &f64| if value.abs() > peak.abs() { value } else { peak };
            let peak = if breach.is_some() { w.iter().fold(0.0, larger) } else { w[0] };
            headers.push(Header { time, peak, free, breach });
            coefficients.push(row);
            earlier = Some((time, w));
            Ok(())
        });
        let rows = headers.into_iter().zip(self.reduction.combine(&coefficients)).zip(coefficients);
        let loads = rows.map(|((header, y), own)| Ok(Arc::new(ReducedLoad::new(header, own, y))));
        loads.chain(outcome.err().map(Err)).collect()
    }
}

/// The loads that are computed together: a chunk for each thread.
pub(crate) fn block_length() -> usize {
    CHUNK * rayon::current_num_threads().min(16)
}

//! A step on a body with a dense factor `L`. With the plastic opening `p`, the slip `d` and `y⁰ = y − Lᵀp`, the traction is
//! `r = Lρ + h`, where `ρ = y⁰ − Lᵀd` and `h` is the part of a given force that no strain balances.
//!
//! Where the tractions are known in a row from the path's start, substitution with `L` gives everything. Past the first
//! vertex that sticks, one small system is needed: for the slips, or for the tractions of the sticking vertices between
//! them, whichever costs less.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use linsolve::{Cholesky, axpy, dot};
use ndarray::Array2;

use super::coupling::{Coupling, gram};
use super::iterate::Iterate;
use crate::Error;
use crate::condense::factor::Factor;
use crate::condense::lower::Lower;
use crate::condense::reduced::ReducedLoad;
use crate::condense::size::largest;
use crate::condense::sums::ColumnSums;
use crate::problem::law::plastic::Limits;

/// The slips of the leading row are at first found only for so many of its last vertices.
const WINDOW: usize = 64;

pub(super) struct Dense {
    factor: Arc<Factor>,
    /// `y`.
    pub(super) target: Arc<[f64]>,
    /// `p` and `Lᵀp`.
    plastic_opening: Arc<[f64]>,
    relief: Vec<f64>,
    /// From this entry on `Lᵀp` is zero. A pin's `y⁰` is there this multiple of its unit `y`.
    relieved: usize,
    multiple: f64,
    /// `y⁰`.
    pub(super) relative: Vec<f64>,
    /// `h` at the path's last two vertices. It is zero at the others.
    unbalanced: [f64; 2],
    /// Those of `y⁰`, which are the tractions if nothing slipped and the vertices before some were free.
    sums: Mutex<ColumnSums>,
}

impl Dense {
    /// An `earlier` step spares most of the work, since the plastic opening changes only at a few vertices.
    pub(super) fn new(
        factor: &Arc<Factor>,
        load: &ReducedLoad,
        unbalanced: [f64; 2],
        plastic_opening: &Arc<[f64]>,
        earlier: Option<&Self>,
    ) -> Result<Self, Error> {
        let mut change = plastic_opening.to_vec();
        let mut relief = earlier.map_or_else(|| vec![0.0; change.len()], |earlier| earlier.relief.clone());
        earlier.iter().for_each(|earlier| axpy(-1.0, &earlier.plastic_opening, &mut change));
        factor.lower()?.add_transposed_times(&change, &mut relief);

        let target: Arc<[f64]> = factor.y(load).into();
        let relative = target.iter().zip(&relief).map(|(y, relief)| y - relief).collect();
        let relieved = extent(&relief);
        let multiple = load.coefficients.first().copied().unwrap_or(0.0);
        let sums = factor.unit_sums().map(|unit| unit.beyond(relieved, multiple)).unwrap_or_default();
        Ok(Self {
            factor: Arc::clone(factor),
            target,
            plastic_opening: Arc::clone(plastic_opening),
            relief,
            relieved,
            multiple,
            relative,
            unbalanced,
            sums: Mutex::new(sums),
        })
    }

    /// Adds the tractions on the vertices from `first` on, if they do not slip and those before are free.
    fn add_tractions(&self, lower: Lower<'_>, first: usize, tractions: &mut [f64]) {
        match self.factor.unit_sums().filter(|_| first > self.relieved) {
            Some(unit) => unit.beyond(first, self.multiple).add_to(lower, &self.relative, first, tractions),
            None => {
                let mut sums = self.sums.lock().unwrap_or_else(PoisonError::into_inner);
                sums.add_to(lower, &self.relative, first, tractions);
            }
        }
        let size = tractions.len();
        axpy(1.0, &self.unbalanced, &mut tractions[size - 2..]);
    }

    /// The equilibrium of an active set. The slips far behind the first vertex that sticks take longest, and are left
    /// pending for [`complete`](Self::complete).
    pub(super) fn iterate(
        &self,
        limits: &Limits,
        active_set: &[i8],
        coupling: &mut Coupling,
    ) -> Result<Iterate, Error> {
        let lower = self.factor.lower()?;
        // Nothing slips from `end` on, and everything slips before `row`.
        let end = active_set.iter().rposition(|&sign| sign != 0).map_or(0, |last| last + 1);
        let mut row = active_set[..lower.regular()].iter().take_while(|&&sign| sign != 0).count();
        let sticking: Vec<usize> = (row..end).filter(|&j| active_set[j] == 0).collect();
        let mut given: Vec<f64> = (0..end).map(|j| limits.traction(j, active_set[j])).collect();
        let open = given[..row].iter().take_while(|&&traction| traction == 0.0).count();

        if end > row && end <= lower.regular() && are_tractions_cheaper(end - row, sticking.len()) {
            find_tractions(lower.factor, open, &self.relative, &sticking, &mut given)?;
            row = end;
        } else if end > row {
            coupling.follow(lower, limits.loose.min(row)..=row, active_set)?;
            row = coupling.first;
        }
        let mut iterate = self.with_leading_tractions(lower, open.min(row), &given[..row]);
        if end > row {
            add_coupled_slips(lower, coupling, &given, &mut iterate);
        }
        let leading = sticking.first().map_or(row, |&first| first.min(row));
        iterate.pending = limits.loose.min(leading).max(leading.saturating_sub(WINDOW));
        lower.substitute_back(iterate.pending..row, &mut iterate.increments[..end]);
        sticking.iter().for_each(|&j| iterate.increments[j] = 0.0);
        iterate.squared = dot(&iterate.dual, &iterate.dual);
        Ok(iterate)
    }

    /// The equilibrium in which the leading vertices have the `given` tractions, which are zero before `open`, and the
    /// others stick. The leading increments are still `Lᵀd`.
    fn with_leading_tractions(&self, lower: Lower<'_>, open: usize, given: &[f64]) -> Iterate {
        let size = self.relative.len();
        let mut increments = vec![0.0; size];
        let mut tractions = vec![0.0; size];
        let mut dual = self.relative.clone();
        dual[..open].fill(0.0);
        for j in open..given.len() {
            let column = lower.column(j);
            dual[j] = (given[j] - tractions[j]) / column[0];
            axpy(dual[j], column, &mut tractions[j..]);
        }
        (0..given.len()).for_each(|j| increments[j] = self.relative[j] - dual[j]);
        self.add_tractions(lower, given.len(), &mut tractions);
        Iterate { increments, tractions, dual, squared: 0.0, is_solved: true, pending: 0 }
    }

    /// Fills in the slips of some pending vertices from `Lᵀd`, given those after them.
    pub(super) fn complete(&self, vertices: Range<usize>, increments: &mut [f64]) -> Result<(), Error> {
        let end = extent(increments).max(vertices.end);
        self.factor.lower()?.substitute_back(vertices, &mut increments[..end]);
        Ok(())
    }

    /// The same for all that are pending beyond the `loose` ones. Under a pin, a long wake that is clear of the other face
    /// takes no pass over the factor.
    pub(super) fn complete_wake(&self, loose: usize, iterate: &mut Iterate) -> Result<(), Error> {
        let Iterate { increments, dual, .. } = iterate;
        let pending = std::mem::replace(&mut iterate.pending, loose);
        if let (Factor::Mesh(mesh), 0) = (&*self.factor, loose) {
            let free = dual.iter().take_while(|&&entry| entry == 0.0).count();
            let end = extent(increments).max(extent(&self.plastic_opening)).max(free);
            let strain: Vec<f64> = (0..end).map(|j| self.target[j] - dual[j]).collect();
            if let Some(trace) = mesh.trace_behind(pending, free, self.multiple, &strain)? {
                (0..pending).for_each(|j| increments[j] = trace[j] - self.plastic_opening[j]);
                return Ok(());
            }
        }
        self.complete(loose..pending, increments)
    }

    pub(super) fn unit_traction(&self) -> Result<f64, Error> {
        Ok(self.factor.lower()?.column(0)[0] * largest(&self.relative))
    }
}

/// The entry from which all are zero.
fn extent(values: &[f64]) -> usize {
    values.iter().rposition(|&value| value != 0.0).map_or(0, |last| last + 1)
}

/// Whether to solve for the tractions of the `sticking` vertices among `width`, and not for the slips of the others.
///
/// The tractions take a substitution of `width²/2` for each sticking vertex, and `width · sticking²` for their matrix. The
/// slips take about `width · slipping²/4` for theirs, whose rows are on average half empty.
fn are_tractions_cheaper(width: usize, sticking: usize) -> bool {
    let slipping = width - sticking;
    2 * sticking * (width + 2 * sticking) < slipping * slipping
}

/// Lets the vertices of the coupling slip until they have their `given` tractions.
fn add_coupled_slips(lower: Lower<'_>, coupling: &Coupling, given: &[f64], iterate: &mut Iterate) {
    let excess = coupling.vertices.iter().map(|&j| iterate.tractions[j] - given[j]).collect();
    let (slips, relief) = coupling.solve(excess);
    coupling.vertices.iter().zip(slips).for_each(|(&j, slip)| iterate.increments[j] = slip);
    for (j, relief) in (coupling.first..).zip(relief) {
        iterate.dual[j] -= relief;
        axpy(-relief, lower.column(j), &mut iterate.tractions[j..]);
    }
}

/// Fills in the tractions `λ` that keep the sticking vertices from slipping. If `Z` has their columns of `L⁻¹`, and `ρ₀`
/// goes with `λ = 0`, then `ZᵀZ λ = Zᵀ(y⁰ − ρ₀)`.
fn find_tractions(
    factor: &Cholesky,
    open: usize,
    relative: &[f64],
    sticking: &[usize],
    given: &mut [f64],
) -> Result<(), Error> {
    let end = given.len();
    let mut free = given.to_vec();
    factor.forward(open, &mut free[open..])?;
    free.iter_mut().zip(relative).for_each(|(dual, relative)| *dual = relative - *dual);
    // Both orders are reversed, so that the columns grow longer as `gram` expects.
    let mut responses = Array2::zeros((end - sticking[0], sticking.len()));
    let mut slips = Vec::new();
    for (&j, mut response) in sticking.iter().rev().zip(responses.columns_mut()) {
        let mut column = vec![0.0; end - j];
        column[0] = 1.0;
        factor.forward(j, &mut column)?;
        slips.push(dot(&column, &free[j..]));
        response.iter_mut().zip(column.iter().rev()).for_each(|(entry, value)| *entry = *value);
    }
    let tractions = gram(&responses, |i| end - sticking[sticking.len() - 1 - i])?.solve(&slips)?;
    sticking.iter().rev().zip(tractions).for_each(|(&j, traction)| given[j] = traction);
    Ok(())
}

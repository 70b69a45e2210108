//! The unknowns of the upper half, and what the supports and the load do to them.
//!
//! A mean `Σ mⱼuⱼ` takes the place of one of its own unknowns, `a`: with `tⱼ = −mⱼ/mₐ`, the new one is
//! `q = uₐ − Σ tⱼuⱼ`, and the stiffness becomes `K + t kᵀ + k tᵀ + Kₐₐ t tᵀ`, where `k` is its column `a`. An unknown
//! that is held keeps its place, with its row and column cleared.

use std::collections::HashSet;

use sprs::{CsMat, TriMat};

use crate::Error;
use crate::problem::Problem;
use crate::problem::fixture::mean_weights;
use crate::problem::half::UpperHalf;
use crate::problem::load::Control;

/// A weighted sum of unknowns.
pub(super) type Sum = Vec<(usize, f64)>;

pub(super) struct Constraints {
    /// 1 in antiplane shear, and 2 in mode I.
    pub(super) per_vertex: usize,
    /// The displacement normal to the path, at each of its vertices.
    pub(super) path: Vec<usize>,
    /// The unknowns that `w` gives.
    pub(super) loaded: Vec<usize>,
    /// The unknowns that are zero.
    pub(super) held: Vec<usize>,
    /// The means that are zero.
    pub(super) held_means: Vec<Sum>,
    /// The pin's displacement.
    pub(super) pin: Option<Sum>,
}

/// A mean that has taken the place of an unknown.
pub(super) struct Exchange {
    pub(super) unknown: usize,
    /// `mₐ`, so that the mean is this times the new unknown.
    pub(super) weight: f64,
    others: Sum,
}

impl Constraints {
    pub(super) fn new(problem: &Problem, half: &UpperHalf) -> Result<Self, Error> {
        let per_vertex = problem.material.solid.components();
        let unknown = |vertex: usize, axis: usize| per_vertex * vertex + axis.min(per_vertex - 1);
        let mean = |edges, axis: usize, sign: f64| -> Sum {
            mean_weights(&half.mesh, edges).into_iter().map(|(v, weight)| (unknown(v, axis), sign * weight)).collect()
        };
        let mut held = Vec::new();
        let mut held_means = Vec::new();
        for (support, edges) in &problem.specimen.supports {
            match mean(edges, support.axis(), 1.0) {
                sum if support.is_pin() => held_means.push(sum),
                sum => held.extend(sum.into_iter().map(|(unknown, _)| unknown)),
            }
        }
        held.extend(half.loaded.iter().filter(|_| problem.edge.load.clamped).map(|&vertex| unknown(vertex, 0)));
        if per_vertex == 2 && held.iter().chain(held_means.iter().map(|sum| &sum[0].0)).all(|unknown| unknown % 2 == 1)
        {
            held.push(unknown(half.path[half.path.len() - 1], 0));
        }
        let is_held: HashSet<usize> = held.iter().copied().collect();
        held_means.retain(|sum| !sum.iter().all(|(unknown, _)| is_held.contains(unknown)));

        let path: Vec<usize> = half.path.iter().map(|&vertex| unknown(vertex, 1)).collect();
        let by_w = half.loaded.iter().filter(|_| problem.control() == Control::Displacement);
        let loaded: Vec<usize> = by_w.map(|&vertex| unknown(vertex, 1)).collect();
        if loaded.iter().any(|unknown| is_held.contains(unknown)) {
            return Err(Error::setup("a support holds `u_y` at a vertex that `w` moves", "keep the two curves apart"));
        }
        // The path holds its own vertices, since their displacement must stay an unknown.
        let on_path: HashSet<usize> = path.iter().copied().collect();
        held.retain(|unknown| !on_path.contains(unknown));
        let pin = problem.specimen.shape.pin.map(|pin| mean(&half.loaded_edges, pin.axis(), pin.sign()));
        Ok(Self { per_vertex, path, loaded, held, held_means, pin })
    }

    /// Puts each mean, the pin's last, in the place of an unknown that nothing else has a claim on.
    pub(super) fn exchange(&self, stiffness: &mut CsMat<f64>) -> Result<Vec<Exchange>, Error> {
        let means: Vec<&Sum> = self.held_means.iter().chain(&self.pin).collect();
        let mut claims = vec![0; stiffness.rows()];
        let summed = means.iter().flat_map(|sum| sum.iter().map(|(unknown, _)| unknown));
        summed.chain(&self.path).chain(&self.loaded).chain(&self.held).for_each(|&unknown| claims[unknown] += 1);
        let exchange = |sum: &Sum| {
            let unclaimed = sum.iter().filter(|(unknown, _)| claims[*unknown] == 1);
            let &(unknown, weight) = unclaimed.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).ok_or(Error::setup(
                "every vertex of a pin's curve is already held, loaded or on the path",
                "give the pin a curve of its own",
            ))?;
            let others = sum.iter().filter(|(other, _)| *other != unknown).map(|&(other, own)| (other, -own / weight));
            let exchange = Exchange { unknown, weight, others: others.collect() };
            *stiffness = &*stiffness + &exchange.change_of(stiffness);
            Ok(exchange)
        };
        means.into_iter().map(exchange).collect()
    }
}

impl Exchange {
    fn change_of(&self, stiffness: &CsMat<f64>) -> CsMat<f64> {
        let mut change = TriMat::new(stiffness.shape());
        let diagonal = stiffness[[self.unknown, self.unknown]];
        for &(i, t) in &self.others {
            for (j, k) in stiffness.outer_view(self.unknown).iter().flat_map(|row| row.iter()) {
                change.add_triplet(i, j, t * k);
                change.add_triplet(j, i, t * k);
            }
            self.others.iter().for_each(|&(j, other)| change.add_triplet(i, j, diagonal * (t * other)));
        }
        change.to_csr()
    }

    /// Gives the unknown its own value back.
    pub(super) fn undo(&self, u: &mut [f64]) {
        u[self.unknown] += self.others.iter().map(|&(other, t)| t * u[other]).sum::<f64>();
    }
}

/// Clears the rows and columns of some unknowns, but for the diagonal.
pub(super) fn hold(stiffness: &mut CsMat<f64>, held: impl IntoIterator<Item = usize>) {
    for i in held {
        let neighbours = stiffness.outer_view(i).map_or_else(Vec::new, |row| row.indices().to_vec());
        for j in neighbours.into_iter().filter(|&j| j != i) {
            (stiffness[[i, j]], stiffness[[j, i]]) = (0.0, 0.0);
        }
    }
}

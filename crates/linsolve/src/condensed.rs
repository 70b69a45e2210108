//! Static condensation. With the kept unknowns ordered last in `A = LLᵀ`, the trailing block of `L` is the factor of
//! the Schur complement `S = A_kk − A_ke A_ee⁻¹ A_ek`. The kept unknowns of `Ax = b` solve `S x_k = g`, with
//! `g = b_k − A_ke A_ee⁻¹ b_e`.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::LltError;
use faer::perm::PermRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::{SupernodalLltRef, SupernodeRef};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Par, Side};
use sprs::CsMat;

use crate::{Cholesky, Error, axpy, checks, dot, ordering, singular};

/// Neighbouring columns of `L` with the same rows below them, stored as one dense block.
type Supernode<'a> = SupernodeRef<'a, usize, f64>;

/// A sparse symmetric positive definite matrix, reduced to some of its unknowns.
#[derive(Debug)]
pub struct Condensed {
    /// The rows in the order of elimination, the kept ones last.
    order: Vec<usize>,
    symbolic: Option<SymbolicCholesky<usize>>,
    values: Vec<f64>,
    trailing: Cholesky,
}

impl Condensed {
    /// Eliminates all unknowns but `kept`. Both triangles of the matrix must be stored.
    pub fn new(matrix: &CsMat<f64>, kept: &[usize]) -> Result<Self, Error> {
        let diagonal = checks::symmetric(matrix)?;
        let size = diagonal.len();
        let mut is_kept = vec![false; size];
        for &index in kept {
            if is_kept.get_mut(index).is_none_or(|seen| std::mem::replace(seen, true)) {
                return Err(Error::Index { index });
            }
        }
        let mut order = ordering::minimum_degree(matrix, |row| !is_kept[row])?;
        order.extend(kept);
        let mut condensed = Self { order, symbolic: None, values: Vec::new(), trailing: Cholesky::zeros(0)? };
        if size > 0 {
            condensed.factor_supernodal(matrix)?;
        }

        let first = size - kept.len();
        let mut trailing = Cholesky::zeros(kept.len())?;
        for node in condensed.supernodes() {
            let block = node.val();
            let width = node.val().ncols();
            for (offset, column) in (node.start()..node.start() + width).enumerate() {
                let row = condensed.order[column];
                checks::pivot(row, block[(offset, offset)].powi(2), diagonal[row], size)?;
                if column >= first {
                    let target = trailing.column_mut(column - first);
                    rows(&node)
                        .enumerate()
                        .skip(offset)
                        .for_each(|(local, row)| target[row - column] = block[(local, offset)]);
                }
            }
        }
        condensed.trailing = trailing;
        singular::check(&diagonal, |rhs| condensed.substitute(&rhs))?;
        Ok(condensed)
    }

    /// The factor of the Schur complement, in the order of `kept`.
    pub fn factor(&self) -> &Cholesky {
        &self.trailing
    }

    /// The vector of least energy `xᵀAx` that has these values at the kept unknowns.
    pub fn extend(&self, kept_values: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.trailing.size(), kept_values)?;
        Ok(self.sweep_up([&vec![0.0; self.eliminated()], kept_values].concat()))
    }

    /// The right-hand side `g` that goes with the Schur complement, from one for all unknowns.
    pub fn reduce(&self, rhs: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.order.len(), rhs)?;
        checks::solution(self.sweep_down(rhs).split_off(self.eliminated()))
    }

    /// The vector that has these values at the kept unknowns, and meets `Ax = rhs` in the rows of the others.
    pub fn extend_with_rhs(&self, kept_values: &[f64], rhs: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.trailing.size(), kept_values)?;
        checks::rhs(self.order.len(), rhs)?;
        let mut x = self.sweep_down(rhs);
        x[self.eliminated()..].copy_from_slice(kept_values);
        checks::solution(self.sweep_up(x))
    }

    /// Solves `Ax = rhs` for all unknowns.
    pub fn solve(&self, rhs: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.order.len(), rhs)?;
        checks::solution(self.substitute(rhs))
    }

    fn eliminated(&self) -> usize {
        self.order.len() - self.trailing.size()
    }

    fn substitute(&self, rhs: &[f64]) -> Vec<f64> {
        let mut x = self.sweep_down(rhs);
        self.trailing.substitute(&mut x[self.eliminated()..]);
        self.sweep_up(x)
    }

    /// `L_ee⁻¹ b_e` and then `g`, in the order of elimination.
    fn sweep_down(&self, rhs: &[f64]) -> Vec<f64> {
        let first = self.eliminated();
        let mut local = Vec::new();
        let mut x: Vec<f64> = self.order.iter().map(|&row| rhs[row]).collect();
        for node in self.supernodes().filter(|node| node.start() < first) {
            gather(&node, &x, &mut local);
            for offset in 0..node.val().ncols().min(first - node.start()) {
                let column = column(&node, offset);
                local[offset] /= column[offset];
                axpy(-local[offset], &column[offset + 1..], &mut local[offset + 1..]);
            }
            rows(&node).zip(&local).for_each(|(row, &value)| x[row] = value);
        }
        x
    }

    /// All unknowns in the caller's order, from `L_ee⁻¹ b_e` and then `x_k`.
    fn sweep_up(&self, mut x: Vec<f64>) -> Vec<f64> {
        let first = self.eliminated();
        let mut local = Vec::new();
        for node in self.supernodes().rev().filter(|node| node.start() < first) {
            gather(&node, &x, &mut local);
            for offset in (0..node.val().ncols().min(first - node.start())).rev() {
                let column = column(&node, offset);
                local[offset] = (local[offset] - dot(&column[offset + 1..], &local[offset + 1..])) / column[offset];
                x[node.start() + offset] = local[offset];
            }
        }
        let mut unpermuted = vec![0.0; x.len()];
        self.order.iter().zip(x).for_each(|(&row, value)| unpermuted[row] = value);
        unpermuted
    }

    fn factor_supernodal(&mut self, matrix: &CsMat<f64>) -> Result<(), Error> {
        let size = self.order.len();
        let mut inverse = vec![0; size];
        self.order.iter().enumerate().for_each(|(position, &row)| inverse[row] = position);
        let starts = matrix.proper_indptr();
        let pattern = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, matrix.indices());
        let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&self.order, &inverse, size));
        let settings = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Lower, ordering, settings)
            .map_err(|_| Error::OutOfMemory { size })?;
        self.values = checks::zeros(symbolic.len_val(), size)?;
        let mut scratch =
            MemBuffer::try_new(symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()))
                .map_err(|_| Error::OutOfMemory { size })?;
        let matrix = SparseColMatRef::new(pattern, matrix.data());
        let stack = MemStack::new(&mut scratch);
        symbolic
            .factorize_numeric_llt(
                &mut self.values,
                matrix,
                Side::Lower,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .map_err(|LltError::NonPositivePivot { index }| Error::Indefinite {
                row: self.order[index.min(size - 1)],
            })?;
        self.symbolic = Some(symbolic);
        Ok(())
    }

    fn supernodes(&self) -> impl DoubleEndedIterator<Item = Supernode<'_>> {
        let factor = match self.symbolic.as_ref().map(SymbolicCholesky::raw) {
            Some(SymbolicCholeskyRaw::Supernodal(symbolic)) => Some(SupernodalLltRef::new(symbolic, &self.values)),
            _ => None,
        };
        factor.into_iter().flat_map(|factor| (0..factor.symbolic().n_supernodes()).map(move |s| factor.supernode(s)))
    }
}

fn rows<'a>(node: &Supernode<'a>) -> impl Iterator<Item = usize> + 'a {
    (node.start()..node.start() + node.val().ncols()).chain(node.pattern().iter().copied())
}

fn column<'a>(node: &Supernode<'a>, offset: usize) -> &'a [f64] {
    node.val().col(offset).try_as_col_major().map_or(&[], |column| column.as_slice())
}

fn gather(node: &Supernode<'_>, x: &[f64], local: &mut Vec<f64>) {
    local.clear();
    local.extend(rows(node).map(|row| x[row]));
}

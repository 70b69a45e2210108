//! Static condensation. With the kept unknowns ordered last in `A = LLᵀ`, the trailing block of `L` is the factor of
//! the Schur complement `S = A_kk − A_ke A_ee⁻¹ A_ek`.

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

use crate::{Cholesky, Error, checks, dot, ordering};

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

        let (first, mut trailing) = (size - kept.len(), Cholesky::zeros(kept.len())?);
        for node in condensed.supernodes() {
            let (block, width) = (node.val(), node.val().ncols());
            for (offset, column) in (node.start()..node.start() + width).enumerate() {
                let row = condensed.order[column];
                checks::pivot(row, block[(offset, offset)].powi(2), diagonal[row], size)?;
                if column >= first {
                    let rows = (column..node.start() + width).chain(node.pattern().iter().copied());
                    let target = trailing.column_mut(column - first);
                    rows.zip(offset..).for_each(|(row, local)| target[row - column] = block[(local, offset)]);
                }
            }
        }
        Ok(Self { trailing, ..condensed })
    }

    /// The factor of the Schur complement, in the order of `kept`.
    pub fn factor(&self) -> &Cholesky {
        &self.trailing
    }

    /// The vector of least energy `xᵀAx` that has these values at the kept unknowns.
    pub fn extend(&self, kept_values: &[f64]) -> Result<Vec<f64>, Error> {
        checks::rhs(self.trailing.size(), kept_values)?;
        let first = self.order.len() - kept_values.len();
        let mut x = [&vec![0.0; first], kept_values].concat();
        let mut local = Vec::new();
        for node in self.supernodes().rev().filter(|node| node.start() < first) {
            let (start, block) = (node.start(), node.val());
            local.clear();
            local.extend_from_slice(&x[start..start + block.ncols()]);
            local.extend(node.pattern().iter().map(|&row| x[row]));
            for offset in (0..block.ncols().min(first - start)).rev() {
                let column = block.col(offset).try_as_col_major().map_or(&[][..], |column| column.as_slice());
                local[offset] = -dot(&column[offset + 1..], &local[offset + 1..]) / column[offset];
                x[start + offset] = local[offset];
            }
        }
        let mut unpermuted = vec![0.0; x.len()];
        self.order.iter().zip(x).for_each(|(&row, value)| unpermuted[row] = value);
        Ok(unpermuted)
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
        let (matrix, stack) = (SparseColMatRef::new(pattern, matrix.data()), MemStack::new(&mut scratch));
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

    fn supernodes(&self) -> impl DoubleEndedIterator<Item = SupernodeRef<'_, usize, f64>> {
        let factor = match self.symbolic.as_ref().map(SymbolicCholesky::raw) {
            Some(SymbolicCholeskyRaw::Supernodal(symbolic)) => Some(SupernodalLltRef::new(symbolic, &self.values)),
            _ => None,
        };
        factor.into_iter().flat_map(|factor| (0..factor.symbolic().n_supernodes()).map(move |s| factor.supernode(s)))
    }
}

//! Dirichlet conditions by elimination: `K_ff u_f = b_f − K_fc u_c`.

use sprs::CsMat;

use crate::Error;
use crate::error::{check_length, check_vertices};

/// The system `Ku = b` with some values of `u` given, reduced to the others.
#[derive(Debug, Clone)]
pub struct Constrained {
    matrix: CsMat<f64>,
    rhs: Vec<f64>,
    given: Vec<Option<f64>>,
}

impl Constrained {
    /// Eliminates the `given` pairs of vertex and value. Where a vertex comes twice, the later value holds.
    pub fn new(
        matrix: &CsMat<f64>,
        load: &[f64],
        given: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<Self, Error> {
        check_length(matrix.rows(), matrix.cols())?;
        check_length(matrix.rows(), load.len())?;
        let mut values = vec![None; load.len()];
        for (vertex, value) in given {
            check_vertices(&[vertex], load.len())?;
            values[vertex] = Some(value);
        }
        let mut size = 0;
        let number = |value: &Option<f64>| {
            size += usize::from(value.is_none());
            size.saturating_sub(1)
        };
        let unknown: Vec<usize> = values.iter().map(number).collect();

        let mut starts = vec![0];
        let mut columns = Vec::new();
        let mut entries = Vec::new();
        let mut rhs = Vec::new();
        for (i, row) in matrix.to_csr().outer_iterator().enumerate().filter(|(i, _)| values[*i].is_none()) {
            let mut right = load[i];
            for (j, &entry) in row.iter() {
                if let Some(value) = values[j] {
                    right -= entry * value;
                } else {
                    columns.push(unknown[j]);
                    entries.push(entry);
                }
            }
            rhs.push(right);
            starts.push(columns.len());
        }
        Ok(Self { matrix: CsMat::new((size, size), starts, columns, entries), rhs, given: values })
    }

    /// The matrix of the free vertices, in their order.
    pub fn matrix(&self) -> &CsMat<f64> {
        &self.matrix
    }

    /// The right-hand side of the free vertices.
    pub fn rhs(&self) -> &[f64] {
        &self.rhs
    }

    /// The values at all vertices, from a solution of the reduced system.
    pub fn expand(&self, free: &[f64]) -> Result<Vec<f64>, Error> {
        check_length(self.rhs.len(), free.len())?;
        let mut free = free.iter().copied();
        Ok(self.given.iter().filter_map(|given| given.or_else(|| free.next())).collect())
    }
}

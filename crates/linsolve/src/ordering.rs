//! A fill-reducing order of elimination: approximate minimum degree.

use sprs::CsMat;

use crate::Error;

/// The rows for which `included` holds, in the order in which to eliminate them.
pub(crate) fn minimum_degree(matrix: &CsMat<f64>, included: impl Fn(usize) -> bool) -> Result<Vec<usize>, Error> {
    let rows: Vec<usize> = (0..matrix.rows()).filter(|&row| included(row)).collect();
    let mut position = vec![None; matrix.rows()];
    rows.iter().enumerate().for_each(|(index, &row)| position[row] = Some(index as isize));
    let mut starts = vec![0];
    let mut neighbours = Vec::with_capacity(matrix.nnz());
    for (row, entries) in matrix.outer_iterator().enumerate().filter(|(row, _)| position[*row].is_some()) {
        // `amd` assumes at least as many entries as rows, so the diagonal is listed whether it is stored or not.
        let (before, after) = entries.indices().split_at(entries.indices().partition_point(|&column| column < row));
        let columns = before.iter().chain([&row]).chain(after.iter().filter(|&&column| column != row));
        neighbours.extend(columns.filter_map(|&column| position[column]));
        starts.push(neighbours.len() as isize);
    }
    if rows.is_empty() {
        return Ok(rows);
    }
    let (order, ..) = amd::order(rows.len() as isize, &starts, &neighbours, &amd::Control::default())
        .map_err(|_| Error::OutOfMemory { size: rows.len() })?;
    Ok(order.into_iter().map(|index| rows[index as usize]).collect())
}

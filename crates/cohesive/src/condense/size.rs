//! The sizes of vectors along the path.

/// A rigid-body mode that is this small at a vertex, beside its largest value, is not held there.
const NODE: f64 = 1e-7;

/// The largest magnitude.
pub(crate) fn largest(values: &[f64]) -> f64 {
    let mut lanes = [0.0; 8];
    let (blocks, rest) = values.as_chunks::<8>();
    for block in blocks {
        lanes
            .iter_mut()
            .zip(block)
            .for_each(|(most, value)| *most = if value.abs() > *most { value.abs() } else { *most });
    }
    lanes.iter().chain(rest).fold(0.0, |largest, value| value.abs().max(largest))
}

/// The magnitude up to which a rigid-body mode counts as leaving a vertex still.
pub(crate) fn node_of(mode: &[f64]) -> f64 {
    NODE * largest(mode)
}

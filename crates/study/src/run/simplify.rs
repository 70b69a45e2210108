//! Long lines, with the points left out that no eye would miss.

/// Drops the points that are within a tolerance, along each axis, of the line through the others. This is Douglas and
/// Peucker's rule.
pub(crate) fn simplify(points: &[[f64; 2]], tolerance: [f64; 2]) -> Vec<[f64; 2]> {
    // Cutting a long line into pieces first keeps the worst case linear.
    const PIECE: usize = 1024;
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    let mut spans: Vec<(usize, usize)> =
        (0..last).step_by(PIECE).rev().map(|from| (from, last.min(from + PIECE))).collect();
    let mut kept = vec![points[0]];
    let scale = tolerance.map(f64::recip);
    while let Some((from, to)) = spans.pop() {
        let offset = |i: usize| [0, 1].map(|axis| (points[i][axis] - points[from][axis]) * scale[axis]);
        let [dx, dy] = offset(to);
        let per_length = (dx * dx + dy * dy).max(f64::MIN_POSITIVE).recip();
        let mut furthest = (1.0, from);
        for i in from + 1..to {
            let [x, y] = offset(i);
            let along = ((x * dx + y * dy) * per_length).clamp(0.0, 1.0);
            let distance = (x - along * dx).powi(2) + (y - along * dy).powi(2);
            if distance > furthest.0 {
                furthest = (distance, i);
            }
        }
        if furthest.1 == from {
            kept.push(points[to]);
        } else {
            spans.extend([(furthest.1, to), (from, furthest.1)]);
        }
    }
    kept
}

//! The vertices on the path. On each side of the tip they divide `∫ dx / size` into equal parts of at most 1.

use crate::Error;

pub(crate) const MAX_CELLS: usize = 200_000;
/// The least size, as a share of the path's length. Smaller cells would lose their shape to rounding.
pub(crate) const FINEST: f64 = 1e-9;
/// The most by which the size may change, per unit of length.
const STEEPEST: f64 = 0.25;
/// The same, away from a tip whose cells had to be smaller than the size.
const FROM_TIP: f64 = 0.05;
/// The ratio between the two cells at the tip that is left as it is, and how often it is tried for.
const UNEVEN: f64 = 1.15;
const ROUNDS: usize = 12;
/// The size is read at least this often, so that a narrow dip is seen.
const SAMPLES: u32 = 4096;

pub(super) struct Path {
    /// The x of the vertices, increasing.
    pub(super) vertices: Vec<f64>,
    /// The size that was aimed at for each edge.
    pub(super) sizes: Vec<f64>,
}

impl Path {
    pub(super) fn new(
        [left, right]: [f64; 2],
        tip: f64,
        size: impl Fn(f64) -> f64,
        largest: f64,
    ) -> Result<Self, Error> {
        let least = FINEST * (right - left);
        if !(tip == left || tip == right || (left + least..=right - least).contains(&tip)) {
            return Err(Error::Tip { tip, left, right });
        }
        let mut too_fine = None;
        let asked = Profile::sample([left, right], |x| match size(x) {
            size if size > 0.0 && size.is_finite() => {
                too_fine = too_fine.take().or((size < least).then_some(Error::Size { x, size }));
                Ok(size.max(least).min(largest))
            }
            size => Err(Error::Size { x, size }),
        })?;
        let asked = too_fine.map_or(Ok(asked), Err)?.smoothed();

        let side = |end: f64, at_tip: f64| {
            if end == tip {
                return Ok(Self { vertices: vec![tip], sizes: Vec::new() });
            }
            let size = |x: f64| Ok(asked.at(x).min(at_tip + FROM_TIP * (x - tip).abs()));
            Ok(Profile::sample([end.min(tip), end.max(tip)], size)?.divide())
        };
        let mut before = side(left, f64::INFINITY)?;
        let mut after = side(right, f64::INFINITY)?;
        // A short side has few cells, which may be well below the size. The other side then starts as small.
        for _ in 0..ROUNDS {
            let (&[.., previous, _], &[_, next, ..]) = (&before.vertices[..], &after.vertices[..]) else { break };
            match [tip - previous, next - tip] {
                [behind, ahead] if ahead > UNEVEN * behind => after = side(right, behind.max(least))?,
                [behind, ahead] if behind > UNEVEN * ahead => before = side(left, ahead.max(least))?,
                _ => break,
            }
        }
        before.vertices.extend(&after.vertices[1..]);
        before.sizes.extend(after.sizes);
        if before.sizes.len() > MAX_CELLS { Err(Error::PathCells) } else { Ok(before) }
    }

    /// The vertex nearest to `x`.
    pub(super) fn nearest(vertices: &[f64], x: f64) -> Option<f64> {
        let next = vertices.partition_point(|&vertex| vertex < x);
        let near = vertices[next.saturating_sub(1)..].iter().take(2).copied();
        // A tie goes to the left whatever the rounding.
        near.reduce(|a, b| if (b - x).abs() < 0.999 * (x - a).abs() { b } else { a })
    }
}

/// Pairs of x and size, close enough to be joined by straight lines.
struct Profile(Vec<[f64; 2]>);

impl Profile {
    /// Halves each interval until it is a small part of a cell.
    fn sample([from, to]: [f64; 2], mut size: impl FnMut(f64) -> Result<f64, Error>) -> Result<Self, Error> {
        let mut samples = vec![[from, size(from)?]];
        let mut pending = Vec::new();
        let mut cells = 0.0;
        for i in 1..=SAMPLES {
            let x = if i == SAMPLES { to } else { from + (to - from) * f64::from(i) / f64::from(SAMPLES) };
            pending.push([x, size(x)?]);
            while let (Some(&[a, early]), Some(&[b, late])) = (samples.last(), pending.last()) {
                if 4.0 * (b - a) > early.min(late) {
                    pending.push([a.midpoint(b), size(a.midpoint(b))?]);
                } else {
                    samples.extend(pending.pop());
                    cells += (b - a) / early.midpoint(late);
                }
                if cells > MAX_CELLS as f64 + 1.0 {
                    return Err(Error::PathCells);
                }
            }
        }
        Ok(Self(samples))
    }

    fn smoothed(mut self) -> Self {
        let (places, mut sizes): (Vec<f64>, Vec<f64>) = self.0.iter().map(|&[x, size]| (x, size)).unzip();
        limit_slope(&places, &mut sizes, STEEPEST);
        self.0.iter_mut().zip(sizes).for_each(|(sample, size)| sample[1] = size);
        self
    }

    fn at(&self, x: f64) -> f64 {
        interpolate(&self.0, x)
    }

    fn divide(&self) -> Path {
        let mut counts = vec![[0.0, self.0[0][0]]];
        for pair in self.0.windows(2) {
            let [[a, early], [b, late]] = [pair[0], pair[1]];
            counts.push([counts[counts.len() - 1][0] + (b - a) / early.midpoint(late), b]);
        }
        let [total, end] = counts[counts.len() - 1];
        let cells = (total - 0.01).ceil().max(1.0);
        let starts = (0..cells as usize).map(|i| interpolate(&counts, total * i as f64 / cells));
        let vertices: Vec<f64> = starts.chain([end]).collect();
        Path { sizes: vertices.windows(2).map(|edge| self.at(edge[0].midpoint(edge[1]))).collect(), vertices }
    }
}

/// Lowers the sizes until they change by no more than `slope` per unit of length.
pub(super) fn limit_slope(places: &[f64], sizes: &mut [f64], slope: f64) {
    let pairs = (1..sizes.len()).map(|i| (i - 1, i));
    for (from, to) in pairs.clone().chain(pairs.rev().map(|(a, b)| (b, a))) {
        sizes[to] = sizes[to].min(sizes[from] + slope * (places[to] - places[from]).abs());
    }
}

fn interpolate(table: &[[f64; 2]], x: f64) -> f64 {
    let next = table.partition_point(|row| row[0] <= x).clamp(1, table.len() - 1);
    let [[a, early], [b, late]] = [table[next - 1], table[next]];
    if a < b { early + (late - early) * ((x - a) / (b - a)) } else { late }
}

//! Integrals over the gap `δ` from a square-root singularity. The substitution `e^δ = 1 + p²` removes it, and makes the
//! weight function algebraic.

pub(super) const POINTS: usize = 12;
pub(super) type Lanes = [f64; POINTS];
/// Panels are kept up to this gap, which no weight function reaches past.
const SHARED: f64 = 60.0;

/// `std::array::from_fn`, in a form that always vectorises.
#[inline(always)]
pub(super) fn lanes<const N: usize>(value: impl Fn(usize) -> f64) -> [f64; N] {
    let mut lanes = [0.0; N];
    lanes.iter_mut().enumerate().for_each(|(i, lane)| *lane = value(i));
    lanes
}

/// Gauss's rule on `(0, 1)`, and the longest panel to use it on.
pub(super) struct Rule {
    pub(super) nodes: Lanes,
    pub(super) weights: Lanes,
    pub(super) longest: f64,
    /// The first panels of that length, which most integrals share.
    whole: Vec<Panel>,
}

/// The points of one panel.
#[derive(Clone)]
pub(super) struct Panel {
    /// `e^δ − 1`.
    pub(super) grown: Lanes,
    /// `dδ`.
    pub(super) weights: Lanes,
}

impl Panel {
    /// `δ`.
    pub(super) fn gaps(&self) -> Lanes {
        self.grown.map(f64::ln_1p)
    }
}

impl Rule {
    pub(super) fn new(longest: f64) -> Self {
        let rule = fem::gauss_legendre(POINTS as u8);
        let mut rule = Self { nodes: lanes(|i| rule[i].0), weights: lanes(|i| rule[i].1), longest, whole: Vec::new() };
        rule.whole = rule.over(SHARED, 0.0).collect();
        rule
    }

    /// Covers `δ` up to `span`. The panels grow away from a second singularity at `−clearance`, unless that is zero.
    pub(super) fn over(&self, span: f64, clearance: f64) -> impl Iterator<Item = Panel> + '_ {
        let clearance = if clearance > 0.0 { clearance.max(1e-10 * span) } else { f64::INFINITY };
        let next = move |&(_, from): &(f64, f64)| {
            (from < span).then(|| (from, (from + self.longest).min(span).min((9.0 * from).max(clearance))))
        };
        std::iter::successors(Some((0.0, 0.0)), next).skip(1).map(|(from, to)| self.panel(from, to))
    }

    fn panel(&self, from: f64, to: f64) -> Panel {
        let index = (from / self.longest) as usize;
        if let Some(panel) =
            self.whole.get(index).filter(|_| to - from == self.longest && from == index as f64 * self.longest)
        {
            return panel.clone();
        }
        let [low, high] = [from, to].map(|gap| gap.exp_m1().sqrt());
        let p: Lanes = lanes(|i| low + self.nodes[i] * (high - low));
        let grown = lanes(|i| p[i] * p[i]);
        Panel { grown, weights: lanes(|i| 2.0 * p[i] / (1.0 + grown[i]) * self.weights[i] * (high - low)) }
    }
}

//! Integrals along the path, in Mercator's variable `v = asinh tan(πx/2)`, which sends the far end to infinity and so
//! keeps the integrands smooth there. They have a square-root end at their lower limit, which `v = low + q²` removes.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

pub(super) const POINTS: usize = 12;
pub(super) type Lanes = [f64; POINTS];

/// `std::array::from_fn`, in a form that always vectorises.
#[inline(always)]
pub(super) fn lanes(value: impl Fn(usize) -> f64) -> Lanes {
    let mut lanes = [0.0; POINTS];
    lanes.iter_mut().enumerate().for_each(|(i, lane)| *lane = value(i));
    lanes
}

pub(super) fn mercator(x: f64) -> f64 {
    (FRAC_PI_2 * x).tan().asinh()
}

pub(super) fn position(v: f64) -> f64 {
    FRAC_2_PI * v.sinh().atan()
}

pub(super) struct Panels {
    rule: Vec<(f64, f64)>,
    /// The angle `πx/2` over which the highest mode is resolved.
    angle: f64,
    longest: f64,
}

/// The Gauss points of one panel.
pub(super) struct Panel {
    low: f64,
    /// `sinh(v − low)` and `cosh(v − low)`.
    offset: [Lanes; 2],
    cosh: Lanes,
    /// `tan(πx/2) dx`.
    pub(super) weight: Lanes,
}

impl Panels {
    pub(super) fn new(modes: usize, density: f64) -> Self {
        Self { rule: fem::gauss_legendre(POINTS as u8), angle: 6.0 / modes as f64 / density, longest: 1.0 / density }
    }

    /// Covers `low..high`. The panels grow away from a singularity that lies `clearance` below `low`.
    pub(super) fn over(&self, low: f64, high: f64, clearance: f64) -> impl Iterator<Item = Panel> + '_ {
        let span = high - low;
        let clearance = if clearance > 0.0 { clearance.max(1e-10 * span) } else { f64::INFINITY };
        let next = move |&(_, from): &(f64, f64)| {
            let resolved = from + (self.angle * (low + from).cosh()).min(self.longest);
            (from < span).then(|| (from, resolved.min(span).min((9.0 * from).max(clearance))))
        };
        std::iter::successors(Some((0.0, 0.0)), next)
            .skip(1)
            .map(move |(from, to)| self.panel(low, from.sqrt(), to.sqrt()))
    }

    fn panel(&self, low: f64, from: f64, to: f64) -> Panel {
        let q = lanes(|i| from + self.rule[i].0 * (to - from));
        let grown = lanes(|i| (q[i] * q[i]).exp_m1());
        let sinh = lanes(|i| grown[i] * (grown[i] + 2.0) / (2.0 * grown[i] + 2.0));
        let offset = [sinh, lanes(|i| grown[i] + 1.0 - sinh[i])];
        let [sinh, cosh] = shifted(&offset, low);
        let weight = lanes(|i| FRAC_2_PI * sinh[i] / cosh[i] * 2.0 * q[i] * self.rule[i].1 * (to - from));
        Panel { low, offset, cosh, weight }
    }
}

/// `sinh` and `cosh` of `v + shift`, from those of `v`.
fn shifted([sinh, cosh]: &[Lanes; 2], shift: f64) -> [Lanes; 2] {
    let odd = shift.sinh();
    let even = (1.0 + odd * odd).sqrt();
    [lanes(|i| sinh[i] * even + cosh[i] * odd), lanes(|i| cosh[i] * even + sinh[i] * odd)]
}

impl Panel {
    /// `cos πx`.
    pub(super) fn cosines(&self) -> Lanes {
        lanes(|i| 2.0 / (self.cosh[i] * self.cosh[i]) - 1.0)
    }

    /// `√(sinh² v − sinh² v₀) / cosh v`, for `v₀` not above the panel.
    pub(super) fn root(&self, v0: f64) -> Lanes {
        let ([near, _], [far, _]) = (shifted(&self.offset, self.low - v0), shifted(&self.offset, self.low + v0));
        lanes(|i| (near[i] * far[i]).sqrt() / self.cosh[i])
    }

    /// The intensity of a unit load from `v₀` on, over `√tan(πx/2)`.
    pub(super) fn strip_load(&self, v0: f64) -> Lanes {
        let (sinh, root) = (v0.sinh(), self.root(v0));
        lanes(|i| 1.0 - FRAC_2_PI * (sinh / root[i]).atan())
    }
}

/// The same at one point: `(2/π) arccos(tanh v₀ / tanh v)`.
pub(super) fn strip_load(v0: f64, v: f64) -> f64 {
    FRAC_2_PI * (((v - v0).sinh() * (v + v0).sinh()).sqrt() / v.cosh()).atan2(v0.sinh())
}

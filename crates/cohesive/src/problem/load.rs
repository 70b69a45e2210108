//! The load: a displacement `w(x, t)` of the loaded edge, or the stroke or the force of a pin.

use std::fmt;
use std::sync::Arc;

use fem::{BoundaryValues, Interpolation};
use mesh::Edge;

use super::scale::Scale;
use super::specimen::{Cells, Specimen};
use crate::Error;
use crate::error::tidy;

type Rows = dyn Fn(&[f64], f64, &mut [f64]) + Send + Sync;

/// The displacement `w(x, t)` of the loaded edge, or the stroke or the force of a pin.
///
/// [`evolve_together`](crate::evolve_together) evaluates the clones of a load only once.
#[derive(Clone)]
pub struct Load {
    rows: Arc<Rows>,
    interpolation: Interpolation,
    pub(crate) control: Control,
    pub(crate) clamped: bool,
    pub(crate) compliance: f64,
}

/// What a load's values are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Control {
    Displacement,
    Stroke,
    Force,
    /// The opening of the crack's mouth.
    Mouth,
}

/// How the load holds the condensed body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Drive {
    pub(crate) control: Control,
    /// The upper half's share of the machine's compliance, per unit modulus.
    pub(crate) spring: f64,
}

impl fmt::Debug for Load {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Load").field("interpolation", &self.interpolation).finish_non_exhaustive()
    }
}

impl Load {
    /// The load `w(x, t)`.
    pub fn new(w: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        Self::by_rows(move |x, t, values| values.iter_mut().zip(x).for_each(|(value, &x)| *value = w(x, t)))
    }

    /// A load that is evaluated a row at a time: `w(x, t, values)` fills in the value for each x.
    pub fn by_rows(w: impl Fn(&[f64], f64, &mut [f64]) + Send + Sync + 'static) -> Self {
        Self {
            rows: Arc::new(w),
            interpolation: Interpolation::Nodal,
            control: Control::Displacement,
            clamped: false,
            compliance: 0.0,
        }
    }

    /// The stroke of the pin of [`Specimen::with_pin`], against time. It includes the stretch of the machine.
    pub fn stroke(stroke: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { control: Control::Stroke, ..Self::new(move |_, t| stroke(t)) }
    }

    /// The force on that pin, against time. The paper's rule of growth cannot take it. The evolution ends with
    /// [`Error::Failed`] when the specimen cannot carry it.
    pub fn force(force: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { control: Control::Force, ..Self::new(move |_, t| force(t)) }
    }

    /// The opening of the crack's mouth against time, which the machine brings about by moving that pin. It needs
    /// [`Growth::Softening`](crate::Growth::Softening), and keeps a test stable where the stroke snaps back.
    pub fn cmod(cmod: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { control: Control::Mouth, ..Self::new(move |_, t| cmod(t)) }
    }

    /// Puts a spring between the machine and the pin, with this stroke for a unit force.
    #[must_use]
    pub fn with_compliance(self, compliance: f64) -> Self {
        Self { compliance, ..self }
    }

    /// Holds `uₓ` at zero where `w` is given, in mode I. By default it is free.
    #[must_use]
    pub fn clamped(self) -> Self {
        Self { clamped: true, ..self }
    }

    /// Says how `w` becomes values at vertices. The default is nodal.
    #[must_use]
    pub fn with_interpolation(self, interpolation: Interpolation) -> Self {
        Self { interpolation, ..self }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.rows, &other.rows) && self.interpolation == other.interpolation
    }

    pub(crate) fn at(&self, x: &[f64], time: f64) -> Result<Vec<f64>, Error> {
        let mut values = vec![0.0; x.len()];
        (self.rows)(x, time, &mut values);
        // The vectorised sum of squares clears nearly every row.
        if !linsolve::dot(&values, &values).is_finite()
            && let Some(i) = values.iter().position(|value| !value.is_finite())
        {
            return Err(Error::Load { value: values[i], x: x[i], time: tidy(time) });
        }
        Ok(values)
    }
}

/// A load on the loaded vertices of a specimen.
pub(crate) struct LoadedEdge {
    pub(crate) load: Load,
    /// The x of the loaded vertices, increasing. A pin has one value, and so one x.
    pub(crate) x: Vec<f64>,
    /// What the upper half gets of a unit of a pin's load, per unit modulus.
    pub(crate) share: f64,
    /// The rule and the x of its points, unless the values are nodal.
    projection: Option<(BoundaryValues, Vec<f64>)>,
}

impl LoadedEdge {
    pub(crate) fn nodal(load: &Load, x: Vec<f64>) -> Self {
        Self { load: load.clone(), x, share: 1.0, projection: None }
    }

    pub(crate) fn new(load: &Load, specimen: &Specimen, scale: Scale) -> Result<Self, Error> {
        match load.control {
            Control::Displacement => {}
            Control::Stroke => return Ok(Self { share: scale.travel, ..Self::nodal(load, vec![0.0]) }),
            Control::Mouth => return Ok(Self { share: 0.5, ..Self::nodal(load, vec![0.0]) }),
            Control::Force => return Ok(Self { share: scale.force().recip(), ..Self::nodal(load, vec![0.0]) }),
        }
        let half = if let Cells::Mesh(half) = &specimen.shape.cells { Some(half) } else { None };
        let x = half.map_or_else(
            || specimen.path().to_vec(),
            |half| half.loaded.iter().map(|&vertex| half.mesh.vertices()[vertex][0]).collect(),
        );
        let rule = match (load.interpolation, half) {
            (Interpolation::Nodal, _) => return Ok(Self::nodal(load, x)),
            (kind, Some(half)) => BoundaryValues::new(half.mesh.vertices(), &half.loaded_edges, kind)?,
            (kind, None) => {
                let edges: Vec<Edge> = (1..x.len()).map(|i| [i - 1, i]).collect();
                BoundaryValues::new(&x.iter().map(|&x| [x, 0.0]).collect::<Vec<_>>(), &edges, kind)?
            }
        };
        let points = rule.points().iter().map(|point| point[0]).collect();
        Ok(Self { load: load.clone(), x, share: 1.0, projection: Some((rule, points)) })
    }

    pub(crate) fn is_nodal(&self) -> bool {
        self.projection.is_none()
    }

    pub(crate) fn values(&self, time: f64) -> Result<Vec<f64>, Error> {
        match &self.projection {
            None if self.load.control == Control::Displacement => self.load.at(&self.x, time),
            None => self.load.at(&self.x, time).map(|mut pin| {
                pin[0] *= self.share;
                pin
            }),
            Some((rule, points)) => Ok(rule.values(self.load.at(points, time)?)?),
        }
    }
}

//! One constant of the material, which may vary with the position.

use std::fmt;
use std::sync::Arc;

use mesh::Point;

use crate::Error;
use crate::error::tidy;

/// Which constant a property is. That fixes its name, its valid range and where it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Constant {
    Alpha,
    Young,
    YoungY,
    ShearModulus,
    Poisson,
    PoissonYz,
    Beta,
    BetaCompression,
    Gamma,
}

impl Constant {
    fn name(self) -> &'static str {
        match self {
            Self::Alpha => "alpha",
            Self::Young => "young",
            Self::YoungY => "young_y",
            Self::ShearModulus => "shear_modulus",
            Self::Poisson => "poisson",
            Self::PoissonYz => "poisson_yz",
            Self::Beta => "beta",
            Self::BetaCompression => "beta_compression",
            Self::Gamma => "gamma",
        }
    }

    fn is_on_path(self) -> bool {
        matches!(self, Self::Beta | Self::BetaCompression | Self::Gamma)
    }

    /// Poisson's ratios are checked together with the moduli, since their range depends on those.
    fn check(self, value: f64, at: Option<Point>) -> Result<f64, Error> {
        let is_valid = match self {
            Self::Poisson | Self::PoissonYz => true,
            // An infinite yield stress is a brittle material.
            Self::Beta | Self::BetaCompression => value > 0.0,
            _ => value > 0.0 && value.is_finite(),
        };
        if is_valid {
            Ok(value)
        } else {
            Err(Error::Material { name: self.name(), value, at: at.map(|at| at.map(tidy)) })
        }
    }
}

#[derive(Clone)]
pub(crate) struct Property {
    constant: Constant,
    value: Value,
}

#[derive(Clone)]
enum Value {
    Uniform(f64),
    Varying(Arc<dyn Fn(Point) -> f64 + Send + Sync>),
}

/// Whether a property has one value at all the points where it is read.
#[derive(Debug, Clone)]
pub(crate) enum Spread {
    Uniform(f64),
    /// With words on where it varies.
    Varying(String),
}

impl fmt::Debug for Property {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value {
            Value::Uniform(value) => value.fmt(formatter),
            Value::Varying(_) => formatter.write_str("a function"),
        }
    }
}

impl Property {
    pub(super) fn uniform(constant: Constant, value: f64) -> Result<Self, Error> {
        Ok(Self { constant, value: Value::Uniform(constant.check(value, None)?) })
    }

    pub(super) fn varying(constant: Constant, value: impl Fn(Point) -> f64 + Send + Sync + 'static) -> Self {
        Self { constant, value: Value::Varying(Arc::new(value)) }
    }

    pub(super) fn constant(&self) -> Constant {
        self.constant
    }

    /// Whether it was given as a number. A function may be uniform too, which [`spread`](Self::spread) finds out.
    pub(super) fn is_number(&self) -> bool {
        matches!(self.value, Value::Uniform(_))
    }

    pub(crate) fn at(&self, point: Point) -> Result<f64, Error> {
        match &self.value {
            Value::Uniform(value) => Ok(*value),
            Value::Varying(function) => self.constant.check(function(point), Some(point)),
        }
    }

    /// Whether both are the same number, or clones of one function.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (&self.value, &other.value) {
            (Value::Uniform(a), Value::Uniform(b)) => a == b,
            (Value::Varying(a), Value::Varying(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// Reads the points until one differs from the first. A function with too many to read counts as varying.
    pub(crate) fn spread(&self, points: impl Iterator<Item = Point>) -> Result<Spread, Error> {
        const MOST_READ: usize = 1 << 24;
        if let Value::Uniform(value) = self.value {
            return Ok(Spread::Uniform(value));
        }
        let name = self.constant.name();
        let mut first = None;
        for (count, point) in points.enumerate() {
            let value = self.at(point)?;
            let first = *first.get_or_insert(value);
            if value != first {
                let [x, y, first, value] = [point[0], point[1], first, value].map(tidy);
                let height = if self.constant.is_on_path() { String::new() } else { format!(", y = {y}") };
                return Ok(Spread::Varying(format!("{name} varies, from {first} to {value} at x = {x}{height}")));
            } else if count == MOST_READ {
                return Ok(Spread::Varying(format!("{name} is a function of the position")));
            }
        }
        Ok(Spread::Uniform(first.unwrap_or(1.0)))
    }
}

impl Spread {
    pub(crate) fn uniform(&self) -> Option<f64> {
        if let Self::Uniform(value) = self { Some(*value) } else { None }
    }

    pub(crate) fn variation(&self) -> Option<&str> {
        if let Self::Varying(words) = self { Some(words) } else { None }
    }
}

//! The shear modulus `α(x, y)`, the yield stress `β(x)` and the toughness `γ(x)`.

use std::fmt;
use std::sync::Arc;

use mesh::Point;

use crate::Error;
use crate::error::tidy;

/// The shear modulus `alpha`, the yield stress `beta` and the toughness `gamma`.
///
/// ```
/// // A tough inclusion between x = 0.8 and 1.
/// let material = cohesive::Material::uniform(100.0, 20.0, 0.5)?
///     .with_gamma(|x| if (0.8..1.0).contains(&x) { 1.5 } else { 0.5 });
/// # Ok::<(), cohesive::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Material {
    pub(crate) alpha: Property,
    pub(crate) beta: Property,
    pub(crate) gamma: Property,
}

impl Material {
    /// The same values everywhere. An infinite `beta` is a brittle material.
    pub fn uniform(alpha: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        let property =
            |name, value| Ok::<_, Error>(Property { name, value: Value::Uniform(check(name, value, None)?) });
        Ok(Self { alpha: property("alpha", alpha)?, beta: property("beta", beta)?, gamma: property("gamma", gamma)? })
    }

    /// Lets `alpha` vary with x and y. It is read at the mean of each cell's vertices.
    #[must_use]
    pub fn with_alpha(mut self, alpha: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.alpha.value = Value::Varying(Arc::new(move |[x, y]| alpha(x, y)));
        self
    }

    /// Lets `beta` vary with x. It is read at the midpoint of each edge of the path.
    #[must_use]
    pub fn with_beta(mut self, beta: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        self.beta.value = Value::Varying(Arc::new(move |[x, _]| beta(x)));
        self
    }

    /// Lets `gamma` vary with x. It is read at the midpoint of each edge of the path.
    #[must_use]
    pub fn with_gamma(mut self, gamma: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        self.gamma.value = Value::Varying(Arc::new(move |[x, _]| gamma(x)));
        self
    }
}

#[derive(Clone)]
pub(crate) struct Property {
    name: &'static str,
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
    pub(crate) fn at(&self, point: Point) -> Result<f64, Error> {
        match &self.value {
            Value::Uniform(value) => Ok(*value),
            Value::Varying(function) => check(self.name, function(point), Some(point)),
        }
    }

    pub(crate) fn is_same_function(&self, other: &Self) -> bool {
        matches!((&self.value, &other.value), (Value::Varying(a), Value::Varying(b)) if Arc::ptr_eq(a, b))
    }

    /// Reads the points until one differs from the first. A function with too many to read counts as varying.
    pub(crate) fn spread(&self, points: impl Iterator<Item = Point>) -> Result<Spread, Error> {
        const MOST_READ: usize = 1 << 24;
        if let Value::Uniform(value) = self.value {
            return Ok(Spread::Uniform(value));
        }
        let mut first = None;
        for (count, point) in points.enumerate() {
            let value = self.at(point)?;
            let first = *first.get_or_insert(value);
            if value != first {
                let [x, y, first, value] = [point[0], point[1], first, value].map(tidy);
                let height = if self.name == "alpha" { format!(", y = {y}") } else { String::new() };
                return Ok(Spread::Varying(format!(
                    "{} varies, from {first} to {value} at x = {x}{height}",
                    self.name
                )));
            } else if count == MOST_READ {
                return Ok(Spread::Varying(format!("{} is a function of the position", self.name)));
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

fn check(name: &'static str, value: f64, at: Option<Point>) -> Result<f64, Error> {
    if value > 0.0 && (value.is_finite() || name == "beta") {
        Ok(value)
    } else {
        Err(Error::Material { name, value, at: at.map(|point| point.map(tidy)) })
    }
}

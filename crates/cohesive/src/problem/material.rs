//! The elastic constants of the body, and the yield stress `β(x)` and the toughness `γ(x)` of its path.

use std::fmt;
use std::sync::Arc;

use fem::Plane;
use mesh::Point;

use crate::Error;
use crate::error::tidy;

/// The elastic constants, the yield stress `beta` and the toughness `gamma`.
///
/// ```
/// // A tough inclusion between x = 0.8 and 1.
/// let material = cohesive::Material::uniform(100.0, 20.0, 0.5)?
///     .with_gamma(|x| if (0.8..1.0).contains(&x) { 1.5 } else { 0.5 });
/// # Ok::<(), cohesive::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Material {
    /// `alpha`, or Young's modulus.
    pub(crate) modulus: Property,
    /// In mode I only.
    pub(crate) plane: Option<Plane>,
    pub(crate) poisson: Property,
    pub(crate) beta: Property,
    /// It is `beta` unless it is given.
    pub(crate) beta_compression: Option<Property>,
    pub(crate) gamma: Property,
}

impl Material {
    /// For antiplane shear, with the same values everywhere. An infinite `beta` is a brittle material.
    pub fn uniform(alpha: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        Self::new(None, Property::uniform("alpha", alpha)?, [0.0, beta, gamma])
    }

    /// For mode I in plane stress or plane strain, with the same values everywhere.
    pub fn isotropic(plane: Plane, young: f64, poisson: f64, beta: f64, gamma: f64) -> Result<Self, Error> {
        let material = Self::new(Some(plane), Property::uniform("young", young)?, [poisson, beta, gamma])?;
        material.elastic_at([0.0; 2]).map(|_| material)
    }

    fn new(plane: Option<Plane>, modulus: Property, [poisson, beta, gamma]: [f64; 3]) -> Result<Self, Error> {
        let poisson = Property::uniform("poisson", poisson)?;
        let beta = Property::uniform("beta", beta)?;
        Ok(Self { modulus, plane, poisson, beta, beta_compression: None, gamma: Property::uniform("gamma", gamma)? })
    }

    /// Lets `alpha`, or in mode I Young's modulus, vary with x and y. It is read at the mean of each cell's vertices.
    #[must_use]
    pub fn with_alpha(mut self, alpha: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.modulus.value = Value::Varying(Arc::new(move |[x, y]| alpha(x, y)));
        self
    }

    /// Lets Poisson's ratio vary with x and y, in mode I. It is read where the modulus is.
    #[must_use]
    pub fn with_poisson(mut self, poisson: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.poisson.value = Value::Varying(Arc::new(move |[x, y]| poisson(x, y)));
        self
    }

    /// Gives the path, in mode I, another yield stress in compression. It is read like `beta`, but on the crack too, and
    /// an infinite one forbids crushing.
    #[must_use]
    pub fn with_beta_compression(self, stress: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        let value = Value::Varying(Arc::new(move |[x, _]| stress(x)));
        Self { beta_compression: Some(Property { name: "beta_compression", value }), ..self }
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

    /// The modulus and Poisson's ratio at a point.
    pub(crate) fn elastic_at(&self, point: Point) -> Result<[f64; 2], Error> {
        match self.poisson.at(point)? {
            0.5 if self.plane == Some(Plane::Strain) => Err(Error::Poisson { value: 0.5, at: None }),
            poisson => Ok([self.modulus.at(point)?, poisson]),
        }
    }

    /// `E′` of `G = K²/E′` at a point.
    pub(crate) fn effective_modulus(&self, point: Point) -> Result<f64, Error> {
        let [modulus, poisson] = self.elastic_at(point)?;
        Ok(match self.plane {
            None => 2.0 * modulus,
            Some(Plane::Strain) => modulus / (1.0 - poisson * poisson),
            Some(_) => modulus,
        })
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
    fn uniform(name: &'static str, value: f64) -> Result<Self, Error> {
        Ok(Self { name, value: Value::Uniform(check(name, value, None)?) })
    }

    pub(crate) fn at(&self, point: Point) -> Result<f64, Error> {
        match &self.value {
            Value::Uniform(value) => Ok(*value),
            Value::Varying(function) => check(self.name, function(point), Some(point)),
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
        let mut first = None;
        for (count, point) in points.enumerate() {
            let value = self.at(point)?;
            let first = *first.get_or_insert(value);
            if value != first {
                let [x, y, first, value] = [point[0], point[1], first, value].map(tidy);
                let height = if ["alpha", "young", "poisson"].contains(&self.name) {
                    format!(", y = {y}")
                } else {
                    String::new()
                };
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
    let at = || at.map(|point| point.map(tidy));
    match name {
        "poisson" if value > -1.0 && value <= 0.5 => Ok(value),
        "poisson" => Err(Error::Poisson { value, at: at() }),
        _ if value > 0.0 && (value.is_finite() || name.starts_with("beta")) => Ok(value),
        _ => Err(Error::Material { name, value, at: at() }),
    }
}

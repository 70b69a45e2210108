//! A measured law of fatigue: the growth `da/dN` in a cycle, against the range `ΔK` over which the crack is open.
//!
//! A handbook's law is against the nominal range at some load ratio `R`, and so has the closure of that test in it. The
//! crack was open for the share `U = (1 − f)/(1 − R)` of the range, where `f` is the opening force over the peak. It comes
//! from Newman's fit (Int. J. Fracture 24, 1984), for the constraint factor `c` and a peak of `S = 0.3` flow stresses:
//!
//! ```text
//! A₀ = (0.825 − 0.34c + 0.05c²) cos(πS/2)^(1/c)     A₁ = (0.415 − 0.071c) S
//! A₃ = 2A₀ + A₁ − 1                                 A₂ = 1 − A₀ − A₁ − A₃
//! f = max(R, A₀ + A₁R + A₂R² + A₃R³) for R ≥ 0, and A₀ + A₁R below
//! ```

use std::f64::consts::FRAC_PI_2;
use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::Error;
use crate::error::tidy;

/// The peak stress of the test, over the flow stress.
const STRESS_LEVEL: f64 = 0.3;
/// From plane stress to plane strain, with room for rounding.
const CONSTRAINTS: RangeInclusive<f64> = 1.0 - 1e-9..=3.0 + 1e-9;
const RATIOS: Range<f64> = -2.0..1.0;

/// A measured law of fatigue crack growth, for [`Growth::Rate`](crate::Growth::Rate).
///
/// ```
/// // Paris's law with a threshold, from a test at R = 0.1, in N and mm.
/// let law = cohesive::Rate::new(|dk, _| if dk > 100.0 { 4e-13 * dk.powi(3) } else { 0.0 }).measured_at(0.1);
/// ```
#[derive(Clone)]
pub struct Rate {
    growth: Arc<dyn Fn(f64, f64) -> f64 + Send + Sync>,
    /// The load ratio of the test, if the law is against the nominal range.
    ratio: Option<f64>,
}

impl fmt::Debug for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Rate").field("ratio", &self.ratio).finish_non_exhaustive()
    }
}

impl Rate {
    /// The crack grows by `growth(dk, k_max)` in a cycle. `dk` is the effective range of the stress intensity: that over
    /// which the crack is open. The growth should not fall as either rises, and an infinite one breaks the specimen.
    pub fn new(growth: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { growth: Arc::new(growth), ratio: None }
    }

    /// Says that `dk` is instead the whole range `K_max − K_min` of a test at this load ratio, from −2 to below 1.
    /// Newman's fit then takes that test's closure out of the law. It needs mode I, and a constraint factor
    /// `beta / beta_compression` from 1 to 3.
    #[must_use]
    pub fn measured_at(self, load_ratio: f64) -> Self {
        Self { ratio: Some(load_ratio), ..self }
    }

    pub(crate) fn is_nominal(&self) -> bool {
        self.ratio.is_some()
    }

    /// `U`, by which an effective range is divided before the law is read.
    pub(crate) fn open_share(&self, constraint: f64) -> Result<f64, Error> {
        let Some(ratio) = self.ratio else { return Ok(1.0) };
        if !RATIOS.contains(&ratio) {
            return Err(Error::setup(
                format!("the load ratio of the law is {ratio}"),
                "give the test's least force over its greatest, from -2 to below 1",
            ));
        }
        if !CONSTRAINTS.contains(&constraint) {
            return Err(Error::setup(
                format!(
                    "a law at a load ratio needs a constraint factor from 1 to 3, and beta over beta_compression is {}",
                    tidy(constraint)
                ),
                "give the flow stress as beta_compression, and from 1 (thin sheet) to 3 (thick plate) times that as beta",
            ));
        }
        Ok((1.0 - opening_level(ratio, constraint)) / (1.0 - ratio))
    }

    pub(crate) fn at(&self, dk: f64, k_max: f64) -> Result<f64, Error> {
        let value = (self.growth)(dk, k_max);
        if value >= 0.0 { Ok(value) } else { Err(Error::Rate { value, dk, k_max }) }
    }
}

/// Newman's `f`.
fn opening_level(ratio: f64, constraint: f64) -> f64 {
    let at_small_stress = 0.825 - 0.34 * constraint + 0.05 * constraint.powi(2);
    let a0 = at_small_stress * (FRAC_PI_2 * STRESS_LEVEL).cos().powf(constraint.recip());
    let a1 = (0.415 - 0.071 * constraint) * STRESS_LEVEL;
    let a3 = 2.0 * a0 + a1 - 1.0;
    let a2 = 1.0 - a0 - a1 - a3;
    if ratio < 0.0 { a0 + a1 * ratio } else { ratio.max(a0 + ratio * (a1 + ratio * (a2 + ratio * a3))) }
}

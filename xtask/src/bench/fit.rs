//! Synthetic records to fit, like those of a plain and of a fibre concrete.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use study::{Draft, Study};

/// A test, with the material that makes its record and the one that a fit starts from.
pub(super) struct Test {
    pub(super) name: &'static str,
    geometry: &'static str,
    truth: &'static str,
    guess: &'static str,
    /// Against the time, which is sampled evenly.
    cmod: &'static str,
    points: usize,
    free: &'static str,
    /// The most that its fit may take.
    pub(super) floors: f64,
}

pub(super) const TESTS: [Test; 2] = [
    Test {
        name: "fit of three keys to 5,700 points",
        geometry: "width = 50, span = 125, length = 175, initial_crack = 25, thickness = 50",
        truth: "young = 36000, beta = 4.1, gamma = 0.074, softening = 'bilinear', kink = [0.5, 0.3]",
        guess: "young = 37000, beta = 3.9, gamma = 0.09, softening = 'bilinear'",
        cmod: "0.2*t",
        points: 5700,
        free: "--free material.young,material.beta,material.gamma",
        floors: 1.5,
    },
    Test {
        name: "fit of the modulus and a law of ten points",
        geometry: "width = 150, span = 500, length = 550, initial_crack = 25, thickness = 150",
        truth: "young = 35000, softening = [[0, 3.6], [0.04, 1], [0.5, 1.7], [2, 1.2], [10, 0]]",
        guess: "young = 30000, beta = 3, gamma = 2, softening = 'bilinear'",
        cmod: "0.2*t + 3.8*t^2",
        points: 720,
        free: "--free material.young --law 10",
        floors: 6.0,
    },
];

impl Test {
    /// Writes its case and its record, with noise of up to 0.7% of the peak, and gives the command that fits them.
    pub(super) fn prepare(&self, folder: &Path) -> Result<String> {
        let load = format!("load.cmod = '{}'\ntime = {{ end = 1, steps = {} }}", self.cmod, self.points);
        let run = Study::default().with_outputs(&[]).run(&Draft::parse(&self.case(self.truth, &load))?, None)?;
        let peak = run.states().iter().map(|state| state.force()).fold(0.0, f64::max);
        let mut random = fastrand::Rng::with_seed(1);
        let mut record = String::new();
        for state in run.states() {
            let force = state.force() + 0.014 * peak * (random.f64() - 0.5);
            record += &format!("{:.7},{force:.2}\n", state.mouth().context("the run has no CMOD")?);
        }
        fs::write(folder.join("record.csv"), record)?;
        let case = folder.join("test.toml");
        fs::write(&case, self.case(self.guess, "measured = { file = 'record.csv', against = 'cmod' }"))?;
        Ok(format!("fit {} {}", case.display(), self.free))
    }

    fn case(&self, material: &str, rest: &str) -> String {
        format!(
            "model = {{ kind = 'plane-stress', growth = 'softening' }}\n\
             geometry = {{ specimen = 'SENB', {} }}\n\
             material = {{ poisson = 0.2, {material} }}\n{rest}\n",
            self.geometry
        )
    }
}

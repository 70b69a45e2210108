//! Other people's tests and computations. Each case file cites its source.

use study::Run;

use super::comparison::{Comparison, Kind, summarised};
use crate::column;

pub(super) fn all() -> Vec<Comparison> {
    let mut all = virkler();
    all.extend(softening());
    all.extend(newman());
    all
}

/// The mean life of 68 panels.
fn virkler() -> Vec<Comparison> {
    let life = |variant: &str| {
        let name = format!("2024-T3 panel, life in thousands of cycles: {variant}");
        let thousands = |run: &Run| Some(summarised(run, "/cycles/count")? / 1e3);
        Comparison::new("virkler.toml", Kind::Measured).row(name, "Virkler et al.", 257.164, thousands)
    };
    let unconstrained = |variant| life(variant).set("material.beta=425");
    let by_work = |variant| unconstrained(variant).set("model.growth=work").slow();
    vec![
        life("`rate`, constraint 2"),
        unconstrained("`rate`, constraint 1"),
        by_work("`work`, with the sheet's toughness"),
        by_work("`work`, with the plane-strain toughness").set("material.k_c=29 MPa√m"),
    ]
}

fn softening() -> Vec<Comparison> {
    let peak = |case, kind, specimen: &str, source, theirs| {
        let name = format!("{specimen}, peak force in N");
        Comparison::new(case, kind).row(name, source, theirs, |run| summarised(run, "/peak_force"))
    };
    let force_at = |step: usize| move |run: &Run| column(&run.history(), "force").get(step).copied();
    vec![
        peak("validation/as4-peek.toml", Kind::Measured, "AS4/PEEK DCB", "Reeder and Crews", 147.5),
        peak(
            "validation/gregoire.toml",
            Kind::Measured,
            "Concrete beam of twice the fitted depth",
            "Grégoire et al.",
            4496.0,
        ),
        peak("validation/krueger.toml", Kind::Computed, "T300/1076 DCB", "Krueger", 60.7),
        peak(
            "validation/alfano-crisfield.toml",
            Kind::Computed,
            "DCB with a weak interface",
            "Alfano and Crisfield",
            49.5,
        ),
        Comparison::new("validation/petersson.toml", Kind::Computed)
            .row("Petersson's beam, force in N at 0.36 mm", "Code_Aster", 774.39, force_at(30))
            .row("Petersson's beam, force in N at 0.6 mm", "Code_Aster", 598.47, force_at(50)),
    ]
}

/// The force at which the faces part, over the peak force, in steady growth.
fn newman() -> Vec<Comparison> {
    /// The level is the mean over this many of the last rows of the table of cycles.
    const ROWS: usize = 20;
    let level = |run: &Run| {
        let cycles = run.cycles()?;
        let opening = column(&cycles, "force_open").last_chunk::<ROWS>()?;
        Some(opening.iter().sum::<f64>() / ROWS as f64 / summarised(run, "/peak_force")?)
    };
    let comparison = |constraint: f64, ratio: f64| {
        let name = format!("Opening level, constraint {constraint}, R = {ratio}").replace('-', "−");
        Comparison::new("validation/newman.toml", Kind::Computed)
            .set(format!("constants.constraint={constraint}"))
            .set(format!("constants.ratio={ratio}"))
            .row(name, "Newman", newmans_fit(constraint, ratio, 0.2 * constraint), level)
    };
    [1.0, 2.0]
        .into_iter()
        .flat_map(|constraint| [-1.0, 0.0, 0.2, 0.5].map(|ratio| comparison(constraint, ratio)))
        .collect()
}

/// Newman's fit of 1984 to his own strip model. `stress` is the peak stress over the flow stress.
fn newmans_fit(constraint: f64, ratio: f64, stress: f64) -> f64 {
    let cosine = (std::f64::consts::FRAC_PI_2 * stress).cos();
    let a0 = (0.825 - 0.34 * constraint + 0.05 * constraint.powi(2)) * cosine.powf(1.0 / constraint);
    let a1 = (0.415 - 0.071 * constraint) * stress;
    let a3 = 2.0 * a0 + a1 - 1.0;
    let a2 = 1.0 - a0 - a1 - a3;
    if ratio < 0.0 { a0 + a1 * ratio } else { ratio.max(a0 + ratio * (a1 + ratio * (a2 + ratio * a3))) }
}

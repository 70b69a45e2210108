//! Exact solutions of the strip-yield model, and beam theory. The constants are those of the case files.

use std::f64::consts::PI;

use study::Run;

use super::comparison::{Comparison, Kind, last};
use crate::column;

pub(super) fn all() -> Vec<Comparison> {
    vec![
        dugdale(),
        rice_and_weertman(),
        closure(),
        cantilever("work"),
        cantilever("softening").set("material.softening=linear"),
    ]
}

/// The zone is `a (sec θ − 1)` and the CTOD `(8βa/πE) ln sec θ`, where `θ = πτ/2β` for the remote stress `τ`.
fn dugdale() -> Comparison {
    let secant = 1.0 / (PI / 4.0).cos();
    let yield_strain = 1e-3;
    let zone = |run: &Run| Some(last(&run.history(), "sigma")? - last(&run.history(), "s")?);
    let ctod = move |run: &Run| Some(last(&run.history(), "opening")? / yield_strain);
    Comparison::new("validation/dugdale.toml", Kind::ClosedForm)
        .row("Plastic zone over a, at half the yield stress", "Dugdale", secant - 1.0, zone)
        .row("CTOD over βa/E, at half the yield stress", "Dugdale", 8.0 / PI * secant.ln(), ctod)
}

/// `da/dN = πα ΔG² / (48 β² (γ − G_max))`. At `R = 0`, both `ΔG` and `G_max` are the strip's `αw²/b`.
fn rice_and_weertman() -> Comparison {
    /// The rate is the mean over this many of the last cycles, of two steps each.
    const CYCLES: usize = 120;
    let alpha = 100.0;
    let beta: f64 = 20.0;
    let gamma = 4.0;
    let release_rate = alpha * 0.08_f64.powi(2);
    let theirs = PI * alpha * release_rate.powi(2) / (48.0 * beta.powi(2) * (gamma - release_rate));
    let rate = |run: &Run| {
        let history = run.history();
        let tips = column(&history, "s");
        Some((tips.last()? - tips.iter().nth_back(2 * CYCLES)?) / CYCLES as f64)
    };
    let name = "da/dN of a strip in antiplane shear";
    Comparison::new("validation/rice-weertman.toml", Kind::ClosedForm).row(name, "Rice; Weertman", theirs, rate)
}

/// The share of the last, slow rise during which the faces still touch.
fn closure() -> Comparison {
    const STEPS: usize = 100;
    let level = |run: &Run| {
        let history = run.history();
        let contact = column(&history, "contact").last_chunk::<{ STEPS + 1 }>()?;
        Some(contact.iter().filter(|force| **force > 1e-6 * contact[0]).count() as f64 / STEPS as f64)
    };
    let name = "Opening level under `work`, R = 0";
    Comparison::new("validation/budiansky-hutchinson.toml", Kind::ClosedForm).row(
        name,
        "Budiansky and Hutchinson",
        0.557,
        level,
    )
}

/// A growing crack keeps the moment `M = √(γEh³/12)` at its tip, so the force at the stroke `δ` is `√(8M³/δEh³)`.
fn cantilever(rule: &str) -> Comparison {
    let rigidity = 1e5 * 1.5_f64.powi(3);
    let gamma = 0.3;
    let stroke = 4.0;
    let moment = (gamma * rigidity / 12.0).sqrt();
    let theirs = (8.0 * moment.powi(3) / (stroke * rigidity)).sqrt();
    Comparison::new("validation/cantilever.toml", Kind::ClosedForm).set(format!("model.growth={rule}")).row(
        format!("Tearing DCB, last force under `{rule}`"),
        "beam theory",
        theirs,
        |run| last(&run.history(), "force"),
    )
}

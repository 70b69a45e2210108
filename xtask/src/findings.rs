//! `cargo xtask findings`: the two rules of growth on one specimen, and the fatigue law that the model gives.

use std::path::PathBuf;

use anyhow::{Context, Result};
use study::figure::{PALETTE, Plot, Style, sheet};
use study::{Columns, Draft, Output, Run, Study};

use crate::column;

/// The load ratios, each with the same range of force.
const RATIOS: [f64; 3] = [0.0, 0.25, 0.5];
const RANGE: f64 = 2700.0;
/// The law is fitted between these `ΔK`: after the wake has formed, and before the ligament yields.
const FITTED: [f64; 2] = [620.0, 800.0];
const COMPARED_AT: f64 = 700.0;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Where to write [default: data/findings]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let folder = options.out.clone().unwrap_or_else(|| crate::root().join("data/findings"));
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for (name, content) in rules()?.into_iter().chain(fatigue()?) {
        print!("{}", if name.ends_with(".txt") { &content } else { "" });
        std::fs::write(folder.join(name), content).with_context(|| format!("cannot write {name}"))?;
    }
    println!("The figures and data are in {}.", folder.display());
    Ok(())
}

fn solve(case: &str, settings: &[String]) -> Result<Run> {
    let draft = Draft::read(crate::root().join("data").join(case))?.with(settings)?;
    Ok(Study::default().with_outputs(&[Output::Figures]).run(&draft, None)?)
}

fn points(table: &Columns, x: &str, y: &str) -> Vec<[f64; 2]> {
    column(table, x).iter().zip(column(table, y)).map(|(x, y)| [*x, *y]).collect()
}

fn rules() -> Result<[(&'static str, String); 3]> {
    let mut forces = Plot::new("stroke, mm", "force, kN");
    let mut tips = Plot::new("stroke, mm", "tip s, mm");
    let mut table = "rule peak_force last_tip moves plastic fracture\n".to_owned();
    let mut deformed = None;
    for (rule, colour) in ["energy", "work"].into_iter().zip(PALETTE) {
        let run = solve("ct.toml", &[format!("model.growth={rule}"), "time.steps=1000".to_owned()])?;
        let history = run.history();
        let summary = run.summary().json();
        forces = forces.with(
            rule,
            Style::Line(colour),
            points(&history, "stroke", "force").into_iter().map(|[x, y]| [x, y / 1e3]),
        );
        tips = tips.with(rule, Style::Line(colour), points(&history, "stroke", "s"));
        let [peak, tip, moves, plastic, fracture] =
            ["/peak_force", "/final/s", "/jumps/count", "/final/plastic", "/final/fracture"]
                .map(|place| summary.pointer(place).and_then(serde_json::Value::as_f64).unwrap_or(f64::NAN));
        table += &format!("{rule} {peak:.0} {tip:.1} {moves} {plastic:.0} {fracture:.0}\n");
        deformed = deformed.or(run.figure("deformed"));
    }
    let deformed = deformed.context("the run has no figure of the specimen")?;
    Ok([("rules.svg", sheet(&[forces.draw(), tips.draw()], 2)), ("rules.txt", table), ("deformed.svg", deformed)])
}

fn fatigue() -> Result<[(&'static str, String); 2]> {
    let mut lengths = Plot::new("cycles N", "tip s, mm");
    let mut laws = Plot::new("ΔK, MPa√mm", "da/dN, mm").logarithmic([true; 2]);
    let mut table = format!("R life exponent rate_at_{COMPARED_AT}\n");
    for (ratio, colour) in RATIOS.into_iter().zip(PALETTE) {
        let run = solve(
            "ct-fatigue.toml",
            &[format!("constants.ratio={ratio}"), format!("constants.peak={}", RANGE / (1.0 - ratio))],
        )?;
        let cycles = run.cycles().context("the run has no cycles")?;
        let ranges = points(&cycles, "k_max", "k_min").into_iter().map(|[most, least]| most - least);
        let law: Vec<[f64; 2]> = ranges
            .zip(column(&cycles, "rate"))
            .map(|(range, rate)| [range, *rate])
            .filter(|[_, rate]| *rate > 0.0)
            .collect();
        let [exponent, rate] = power_law(&law);
        table += &format!("{ratio} {} {exponent:.2} {rate:.2e}\n", run.summary().json()["cycles"]["life"]);
        let name = format!("R = {ratio}");
        let growth = points(&cycles, "cycle", "s");
        let [life, tip] = growth.last().copied().unwrap_or_default();
        lengths = lengths.covering([0.0, tip]).covering([1.03 * life, tip]).with(&name, Style::Line(colour), growth);
        laws = laws.with(&name, Style::Points(colour), law);
    }
    Ok([("fatigue.svg", sheet(&[lengths.draw(), laws.draw()], 2)), ("fatigue.txt", table)])
}

/// The exponent of the least-squares power law, and its rate at `COMPARED_AT`.
fn power_law(law: &[[f64; 2]]) -> [f64; 2] {
    let fitted = law.iter().filter(|[range, _]| (FITTED[0]..=FITTED[1]).contains(range));
    let logarithms: Vec<[f64; 2]> = fitted.map(|point| point.map(f64::ln)).collect();
    let [x, y] = [0, 1].map(|axis| logarithms.iter().map(|point| point[axis]).sum::<f64>() / logarithms.len() as f64);
    let moment = |axis: usize| logarithms.iter().map(|point| (point[0] - x) * point[axis]).sum::<f64>();
    let exponent = moment(1) / moment(0);
    [exponent, (y + exponent * (COMPARED_AT.ln() - x)).exp()]
}

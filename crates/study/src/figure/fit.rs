//! A fit: each record with the first guess and the fitted curve, the residuals, and the law.

use super::plot::{Plot, Style};
use super::svg::{GREY, MEASURED, PALETTE, sheet};
use crate::case::measured::{Against, Measured};
use crate::case::units::Dimension;
use crate::run::Run;
use crate::run::fit::Fit;
use crate::run::fit::estimate::Estimate;
use crate::run::fit::noise::NINETY_FIVE;
use crate::run::fit::specimen::{curve, law, widest_opening};
use crate::run::fit::unknowns::Role;

impl Fit {
    /// The content of `figures/fit.svg`: the records with the first guess and the fit, the residuals, and any softening
    /// law.
    pub fn figure(&self) -> String {
        let panels: Vec<String> = plots(self).iter().map(Plot::draw).collect();
        sheet(&panels, if panels.len() == 4 { 2 } else { 3 })
    }
}

/// The records come first.
pub(crate) fn plots(fit: &Fit) -> Vec<Plot> {
    let mut plots = Vec::new();
    let mut residuals = Vec::new();
    for (run, guess) in fit.runs.iter().zip(&fit.guesses) {
        let Some(record) = &run.job.case.measured else { continue };
        let title = if fit.runs.len() > 1 { run.job.case.name() } else { "" };
        plots.push(response(record, guess, run).title(title));
        residuals.push(self::residuals(record, run).title(title));
    }
    plots.into_iter().chain(residuals).chain(softening(fit)).collect()
}

fn response(record: &Measured, guess: &Run, run: &Run) -> Plot {
    let case = &run.job.case;
    let within_record = |run: &Run| until(&curve(run), record.target.reach());
    let plot = Plot::in_units(&case.units, record.against.abscissa(), record.against.ordinate())
        .captioned("The record, the first guess and the fit")
        .with("measured", Style::Line(MEASURED), record.points.iter().copied())
        .with("first guess", Style::Dashed(PALETTE[1]), within_record(guess))
        .with("fit", Style::Line(PALETTE[0]), within_record(run));
    if record.against == Against::Cycles { plot } else { plot.covering([0.0; 2]) }
}

fn residuals(record: &Measured, run: &Run) -> Plot {
    let target = record.target.condensed();
    let (_, dimension) = record.against.ordinate();
    let differences = target.differences(&curve(run));
    let points: Vec<[f64; 2]> = target.points().iter().zip(differences).map(|([x, _], more)| [*x, -more]).collect();
    let ends = [points.first(), points.last()].into_iter().flatten().map(|[x, _]| [*x, 0.0]);
    Plot::in_units(&run.job.case.units, record.against.abscissa(), ("measured − fit", dimension))
        .captioned("The residuals")
        .with("", Style::Dashed(GREY), ends)
        .with("", Style::Line(PALETTE[0]), points.iter().copied())
}

/// The law is solid as far as the tests opened the notch, and dashed beyond. A free one has its 95% band.
fn softening(fit: &Fit) -> Option<Plot> {
    let case = &fit.runs.first()?.job.case;
    let fitted = law(case)?;
    let guess = law(&fit.guesses.first()?.job.case)?;
    let widest = fit.runs.iter().map(widest_opening).fold(0.0, f64::max);
    let mut plot = Plot::in_units(&case.units, ("opening", Dimension::LENGTH), ("traction", Dimension::STRESS))
        .captioned("The softening law")
        .covering([0.0; 2]);
    let strength = fitted.iter().map(|[_, traction]| *traction).fold(0.0, f64::max);
    let side = |estimate: &Estimate, sign: f64| {
        let Role::Traction(opening) = estimate.quantity.role else { return None };
        let traction = estimate.quantity.value + sign * NINETY_FIVE * estimate.error.unwrap_or(f64::INFINITY);
        Some([opening, traction.clamp(0.0, 1.5 * strength)])
    };
    let estimates = || fit.outcome.estimates.iter();
    let band: Vec<[f64; 2]> = estimates()
        .filter_map(|estimate| side(estimate, 1.0))
        .chain(estimates().rev().filter_map(|estimate| side(estimate, -1.0)))
        .collect();
    if !band.is_empty() {
        plot = plot.with("95%", Style::Band(PALETTE[0]), band);
    }
    let [end, _] = *fitted.last()?;
    let seen = until(&fitted, widest);
    plot = plot.with("first guess", Style::Dashed(PALETTE[1]), until(&guess, 1.5 * end));
    if end > widest {
        let beyond = fitted.iter().filter(|[opening, _]| *opening > widest);
        plot = plot.with("assumed", Style::Dashed(PALETTE[0]), seen.last().into_iter().chain(beyond).copied());
    }
    Some(plot.with("fit", Style::Line(PALETTE[0]), seen))
}

/// A polyline until it first passes some x.
fn until(points: &[[f64; 2]], end: f64) -> Vec<[f64; 2]> {
    let (before, after) = points.split_at(points.iter().position(|[x, _]| *x > end).unwrap_or(points.len()));
    let cut =
        before.last().zip(after.first()).map(|([x0, y0], [x1, y1])| [end, y0 + (y1 - y0) * (end - x0) / (x1 - x0)]);
    before.iter().copied().chain(cut).collect()
}

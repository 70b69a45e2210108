//! The count of jumps and the errors, or the results and their limits, against the cells.

use super::plot::{Plot, Style};
use super::svg::{GREY, PALETTE, sheet};
use crate::case::units::{Dimension, Units};
use crate::run::converge::{Convergence, Level, Limits, Reference};

const CELLS: &str = "cells along the path";

pub(crate) fn draw(study: &Convergence, units: &Units) -> String {
    study.limits.as_ref().map_or_else(|| errors(study), |limits| outcomes(&study.levels, limits, units))
}

/// One number of each level that has it, against the level's cells.
fn series(levels: &[Level], read: impl Fn(&Level) -> Option<f64>) -> Vec<[f64; 2]> {
    levels.iter().filter_map(|level| Some([level.path_cells? as f64, read(level)?])).collect()
}

fn outcomes(levels: &[Level], limits: &Limits, units: &Units) -> String {
    // In the order of `Outcomes::named`.
    const DIMENSIONS: [Dimension; 3] = [Dimension::FORCE, Dimension::NONE, Dimension::LENGTH];
    let mut panels = Vec::new();
    for (index, (name, limit)) in limits.extrapolated.named().into_iter().enumerate() {
        let Some(limit) = limit else { continue };
        let values = series(levels, |level| {
            let (_, value) = level.outcomes?.named()[index];
            value
        });
        let plot =
            Plot::in_units(units, (CELLS, Dimension::NONE), (name, DIMENSIONS[index])).logarithmic([true, false]);
        let plot = plot.with("extrapolated", Style::Dashed(GREY), values.iter().map(|&[cells, _]| [cells, limit]));
        panels.push(plot.with("", Style::Dots(PALETTE[0]), values).draw());
    }
    sheet(&panels, 3)
}

fn errors(study: &Convergence) -> String {
    let reference = match study.reference {
        Reference::Exact => "exact",
        Reference::FinestLevel => "finest level",
    };
    let counts = Plot::new(CELLS, "jumps")
        .logarithmic([true, false])
        .covering([f64::NAN, 0.0])
        .with(reference, Style::Dashed(GREY), series(&study.levels, |_| Some(study.reference_jumps as f64)))
        .with("", Style::Dots(PALETTE[0]), series(&study.levels, |level| Some(level.jumps as f64)));
    let mut errors = Plot::new(CELLS, "error").logarithmic([true; 2]);
    for (index, (name, _)) in study.fitted_orders.named().into_iter().enumerate() {
        let values = series(&study.levels, |level| {
            let (_, error) = level.errors.named()[index];
            error
        });
        errors = errors.with(name, Style::Dots(PALETTE[index]), values);
    }
    sheet(&[counts.draw(), errors.draw()], 2)
}

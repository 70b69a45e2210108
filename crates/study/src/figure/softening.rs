//! The pictures of a softening path: its law, and its tractions at each frame.

use super::frames;
use super::plot::{Plot, Style};
use super::svg::PALETTE;
use super::terms::Terms;
use crate::case::units::Dimension;
use crate::run::evidence::Evidence;
use crate::text::brief;

/// The law just ahead of the initial tip.
pub(super) fn law(run: &Evidence<'_>) -> Vec<Plot> {
    let case = run.case();
    let Some(law) = &case.properties.law else { return Vec::new() };
    let path = run.specimen().path();
    let next = path.iter().find(|&&x| x > run.specimen().crack()).unwrap_or(&path[path.len() - 1]);
    let place = [run.specimen().crack().midpoint(*next), 0.0, 0.0];
    let beta = &case.properties.beta;
    let gamma = &case.properties.gamma;
    let varies = beta.constant().is_none() || gamma.constant().is_none();
    let plot = Plot::in_units(&case.units, ("opening δ", Dimension::LENGTH), ("traction", Dimension::STRESS))
        .captioned(if varies { "The softening law at the initial tip" } else { "The softening law" })
        .covering([0.0; 2]);
    vec![plot.with("", Style::Line(PALETTE[0]), law.softening.points(beta.at(place), gamma.at(place)))]
}

/// Compression is cut off at three times the largest tension, since it is singular where a ligament is nearly gone.
pub(super) fn tractions(run: &Evidence<'_>) -> Vec<Plot> {
    let case = run.case();
    let all = frames::shown(run);
    let shown = || all.iter().step_by(all.len().div_ceil(PALETTE.len()).max(1));
    let Some(tension) = shown().filter_map(|frame| frame.trace.traction()).flatten().copied().reduce(f64::max) else {
        return Vec::new();
    };
    let least = if tension > 0.0 { -3.0 * tension } else { f64::NEG_INFINITY };
    let mut plot =
        Plot::in_units(&case.units, (Terms::of(case).place, Dimension::LENGTH), ("traction", Dimension::STRESS));
    let mut caption = "The traction along the crack's path";
    for (frame, colour) in shown().zip(PALETTE) {
        let tractions = frame.trace.traction().unwrap_or_default();
        if tractions.iter().any(|&traction| traction < least) {
            caption = "The traction along the crack's path, with the largest compression left out";
        }
        let points = frame.trace.x().iter().zip(tractions).filter(|(_, traction)| **traction >= least);
        let name = format!("t = {}", brief(frame.state.time(), 6));
        plot = plot.with(&name, Style::Line(colour), points.map(|(&x, &traction)| [x, traction]));
    }
    vec![plot.captioned(caption)]
}

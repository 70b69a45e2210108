//! A panel for each of a run's frames.

use super::plot::{Plot, Style};
use super::surface;
use super::svg::{GREY, PALETTE, ZONE, sheet};
use super::terms::Terms;
use crate::case::units::Dimension;
use crate::run::evidence::Evidence;
use crate::run::record::Frame;
use crate::text::brief;

/// Figures show at most this many frames, evenly chosen.
const MOST_FRAMES: usize = 12;

pub(super) fn shown<'a>(run: &Evidence<'a>) -> Vec<&'a Frame> {
    let frames = &run.record.frames;
    frames.iter().step_by(frames.len().div_ceil(MOST_FRAMES).max(1)).collect()
}

fn title(frame: &Frame) -> String {
    format!("t = {}", brief(frame.state.time(), 6))
}

fn largest<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    Some(values.fold(0.0, |largest, value| value.abs().max(largest))).filter(|&size| size > 0.0).unwrap_or(1.0)
}

/// The two faces and any prescribed displacement, with the zone marked. The upper face shows the sign of the slip.
pub(super) fn traces(run: &Evidence<'_>) -> Option<String> {
    let case = run.case();
    let has_pin = case.drive.pin.is_some();
    let drawn =
        |frame: &'_ Frame| -> Vec<f64> { [frame.trace.u(), if has_pin { &[] } else { frame.trace.w() }].concat() };
    let size = largest(run.record.frames.iter().flat_map(drawn).collect::<Vec<_>>().iter());
    let panel = |frame: &Frame| {
        let Frame { state, trace, .. } = frame;
        let zone = [[state.tip(), -size], [state.front(), -size], [state.front(), size], [state.tip(), size]];
        let along = |values: &[f64], side: f64| {
            trace.x().iter().zip(values).map(|(&x, value)| [x, side * value]).collect::<Vec<_>>()
        };
        let plot = Plot::in_units(
            &case.units,
            (Terms::of(case).place, Dimension::LENGTH),
            ("displacement", Dimension::LENGTH),
        )
        .title(&title(frame))
        .with("zone", Style::Area(ZONE), zone);
        let plot = if has_pin { plot } else { plot.with("w", Style::Dashed(GREY), along(trace.w(), 1.0)) };
        let (plot, upper) = if case.is_mode_one() {
            (plot.with("", Style::Line(PALETTE[0]), along(trace.u(), -1.0)), "faces")
        } else {
            (plot.with("lower face", Style::Dashed(PALETTE[5]), along(trace.u(), -1.0)), "upper face")
        };
        plot.with(upper, Style::Line(PALETTE[0]), along(trace.u(), 1.0)).draw()
    };
    let panels: Vec<String> = shown(run).into_iter().map(panel).collect();
    (!panels.is_empty()).then(|| sheet(&panels, 3))
}

/// In antiplane shear, the displacement of both halves as a surface.
pub(super) fn surfaces(run: &Evidence<'_>) -> Option<String> {
    let frames = &run.record.frames;
    frames.first()?.field.as_ref().filter(|field| field.u_x().is_none())?;
    let size = largest(frames.iter().filter_map(|frame| frame.field.as_ref()).flat_map(|field| field.u()));
    let unit = 10_f64.powf(size.log10().floor());
    let size = (size / unit).ceil() * unit;
    let lengths = run.case().units.symbol(Dimension::LENGTH).map(|symbol| format!(" (lengths in {symbol})"));
    let panel = |frame: &Frame| surface::panel(frame, size, &(title(frame) + lengths.as_deref().unwrap_or_default()));
    Some(sheet(&shown(run).into_iter().map(panel).collect::<Vec<_>>(), 3))
}

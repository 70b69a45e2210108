//! The figures of a run.

use cohesive::State;

use super::plot::{Plot, Style};
use super::svg::{GREY, PALETTE, ZONE, sheet};
use super::{deformed, fatigue, specimen, surface};
use crate::run::record::{Frame, Record};
use crate::run::{Job, Run};
use crate::text::brief;

/// Figures show at most this many frames, evenly chosen.
const MOST_FRAMES: usize = 12;

/// The names of the figures that a run may have.
pub(crate) const NAMES: [&str; 8] =
    ["specimen", "force", "fronts", "energies", "traces", "surfaces", "deformed", "fatigue"];

impl Run {
    /// A figure of the folder `figures`, by its name without the ending, unless the run has none such. `surfaces` and `deformed` need
    /// a run that was made with figures or fields among its outputs.
    pub fn figure(&self, name: &str) -> Option<String> {
        draw(name, &self.job, &self.record)
    }
}

impl Plot {
    /// A run's tip and front against time, with the zone between them.
    pub fn fronts(run: &Run) -> Self {
        fronts(&run.record)
    }
}

pub(crate) fn draw(name: &str, job: &Job, record: &Record) -> Option<String> {
    Some(match (name, record.frames.first()) {
        ("specimen", _) => specimen::draw(job.problem.specimen()),
        ("force", _) => sheet(&[force(job, record).draw()], 1),
        ("fronts", _) => sheet(&[fronts(record).draw()], 1),
        ("energies", _) => energies(record),
        ("traces", Some(_)) => traces(&record.frames),
        ("surfaces", Some(Frame { field: Some(field), .. })) if field.u_x().is_none() => surfaces(&record.frames),
        ("deformed", Some(Frame { field: Some(field), .. })) if field.u_x().is_some() => {
            deformed::draw(&shown(&record.frames).collect::<Vec<_>>())
        }
        ("fatigue", _) => fatigue::draw(record.fatigue()?, job.problem.specimen().crack()),
        _ => return None,
    })
}

fn curve(record: &Record, read: fn(&State) -> f64) -> Vec<[f64; 2]> {
    record.curve().map(|(time, state)| [time, read(state)]).collect()
}

fn fronts(record: &Record) -> Plot {
    let (tip, front) = (curve(record, State::tip), curve(record, State::front));
    let zone: Vec<[f64; 2]> = tip.iter().chain(front.iter().rev()).copied().collect();
    let plot = Plot::new("t", "x").with("zone", Style::Area(ZONE), zone).covering([f64::NAN, 0.0]);
    plot.with("front σ", Style::Line(PALETTE[1]), front).with("tip s", Style::Line(PALETTE[0]), tip)
}

fn energies(record: &Record) -> String {
    let energies = Plot::new("t", "energy")
        .with("elastic", Style::Line(PALETTE[0]), curve(record, State::elastic))
        .with("plastic", Style::Line(PALETTE[1]), curve(record, State::plastic))
        .with("fracture", Style::Line(PALETTE[2]), curve(record, State::fracture))
        .with("work", Style::Dashed(GREY), curve(record, State::work));
    let force = Plot::new("t", "force").with("", Style::Line(PALETTE[0]), curve(record, State::force));
    sheet(&[energies.draw(), force.covering([f64::NAN, 0.0]).draw()], 2)
}

/// What the force is drawn against.
pub(crate) fn load_name(job: &Job) -> &'static str {
    if job.case.drive.pin.is_some() { "stroke" } else { "largest w" }
}

/// The force against the load, through both sides of each jump.
fn force(job: &Job, record: &Record) -> Plot {
    let points = record.all_states().map(|state| [state.load(), state.force()]);
    Plot::new(load_name(job), "force").with("", Style::Line(PALETTE[0]), points).covering([0.0; 2])
}

fn shown(frames: &[Frame]) -> impl Iterator<Item = (&Frame, String)> {
    frames
        .iter()
        .step_by(frames.len().div_ceil(MOST_FRAMES).max(1))
        .map(|frame| (frame, format!("t = {}", brief(frame.state.time(), 6))))
}

fn largest<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    Some(values.fold(0.0, |largest, value| value.abs().max(largest))).filter(|&size| size > 0.0).unwrap_or(1.0)
}

/// For each frame, the load and the two faces, with the zone marked. The upper face shows the sign of the slip.
fn traces(frames: &[Frame]) -> String {
    let size = largest(frames.iter().flat_map(|frame| frame.trace.u().iter().chain(frame.trace.w())));
    let panel = |(Frame { state, trace, .. }, title): (&Frame, String)| {
        let zone = [[state.tip(), -size], [state.front(), -size], [state.front(), size], [state.tip(), size]];
        let along = |values: &[f64], side: f64| {
            trace.x().iter().zip(values).map(|(&x, value)| [x, side * value]).collect::<Vec<_>>()
        };
        let plot = Plot::new("x", "displacement")
            .title(&title)
            .with("zone", Style::Area(ZONE), zone)
            .with("w", Style::Dashed(GREY), along(trace.w(), 1.0))
            .with("lower face", Style::Dashed(PALETTE[5]), along(trace.u(), -1.0))
            .with("upper face", Style::Line(PALETTE[0]), along(trace.u(), 1.0));
        plot.draw()
    };
    sheet(&shown(frames).map(panel).collect::<Vec<_>>(), 3)
}

/// For each frame, the displacement of both halves as a surface.
fn surfaces(frames: &[Frame]) -> String {
    let size = largest(frames.iter().filter_map(|frame| frame.field.as_ref()).flat_map(|field| field.u()));
    let unit = 10_f64.powf(size.log10().floor());
    let size = (size / unit).ceil() * unit;
    sheet(&shown(frames).map(|(frame, title)| surface::panel(frame, size, &title)).collect::<Vec<_>>(), 3)
}

//! The data with which the report's script steps through a run.

use base64::Engine;
use cohesive::State;
use serde_json::{Value, json};

use super::tables::COLUMNS;
use crate::case::units::Dimension;
use crate::figure::pose::Pose;
use crate::figure::terms::Terms;
use crate::figure::{deformed, envelope, has_many_cycles, history};
use crate::run::evidence::Evidence;
use crate::run::picture::{LATTICE, Picture, View};
use crate::run::record::Record;
use crate::run::rule;
use crate::text::brief;

/// The history is thinned to about this many rows, besides those of the extremes, the marks and the pictures.
const ROWS: usize = 1250;

/// What the rows of the report's table lead to.
pub(super) enum Marks {
    /// So many of the first jumps.
    Jumps(usize),
    /// The first states in which the tip has reached these places.
    Tips(Vec<f64>),
}

/// Numbers and our own words only, so nothing in it can end the script element.
pub(super) fn data(run: &Evidence<'_>, marks: &Marks) -> Value {
    let size = largest(run.record);
    let Timeline { rows, marked, pictures } = Timeline::new(run, marks, size);
    let bounds @ [low, high] = run.specimen().bounds();
    let symbol = |dimension: Dimension| run.case().units.symbol(dimension).unwrap_or_default();
    let band = |read: fn(&State) -> f64| history::band(run, read).as_deref().map(pairs);
    let loops: Vec<[f64; 2]> = run.record.all_states().map(|state| [state.load(), state.force()]).collect();
    json!({
        "rows": rows,
        "jumps": marked,
        "pictures": pictures,
        "bands": {
            "elastic": band(State::elastic),
            "work": band(State::work),
            "force": band(State::force),
            "loops": envelope(&loops).filter(|_| has_many_cycles(run.record)).as_deref().map(pairs),
        },
        "lattice": LATTICE,
        "bounds": bounds,
        "images": Pose::of(run.case()).images(),
        "size": size,
        "magnification": deformed::magnification(size, (high[0] - low[0]).max(2.0 * high[1])),
        "terms": Terms::of(run.case()),
        "units": {"length": symbol(Dimension::LENGTH), "force": symbol(Dimension::FORCE), "energy": symbol(Dimension::ENERGY)},
    })
}

/// The places of the slider.
#[derive(Default)]
struct Timeline {
    /// Each has the time, the history's [`COLUMNS`] and the load.
    rows: Vec<Vec<f64>>,
    /// The row of each mark.
    marked: Vec<usize>,
    pictures: Vec<Value>,
}

impl Timeline {
    fn new(run: &Evidence<'_>, marks: &Marks, size: f64) -> Self {
        let record = run.record;
        let (most_jumps, tips) = match marks {
            Marks::Jumps(count) => (*count, &[][..]),
            Marks::Tips(tips) => (0, &tips[..]),
        };
        let states: Vec<&State> = record.sketch.states().collect();
        let stride = states.len().div_ceil(ROWS);
        let mut pictures = record.pictures.iter().peekable();
        let mut tips = tips.iter().peekable();
        let mut timeline = Self::default();
        for (index, &state) in states.iter().enumerate() {
            let mut has_row = false;
            let real_jumps = state.jumps().iter().filter(|jump| rule::of(run.case()).is_real(run, jump));
            for jump in real_jumps.take(most_jumps.saturating_sub(timeline.marked.len())) {
                timeline.push(jump.time(), jump.before());
                timeline.push(jump.time(), jump.after());
                timeline.mark();
                has_row = jump.time() == state.time();
            }
            let picture = pictures.next_if(|picture| picture.time == state.time());
            let is_marked = tips.next_if(|&&tip| tip <= state.tip()).is_some();
            let neighbours = &states[index / stride * stride..states.len().min((index / stride + 1) * stride + 1)];
            let is_extreme = |sign: f64| {
                neighbours
                    .iter()
                    .all(|other| other.time() == state.time() || sign * (state.force() - other.force()) > 0.0)
            };
            let is_wanted = picture.is_some() || is_marked || index % stride == 0 || index + 1 == states.len();
            if !has_row && (is_wanted || is_extreme(1.0) || is_extreme(-1.0)) {
                timeline.push(state.time(), state);
            }
            if is_marked {
                timeline.mark();
            }
            timeline.pictures.extend(picture.map(|picture| picture_data(picture, timeline.rows.len() - 1, size)));
        }
        tips.for_each(|_| timeline.mark());
        timeline
    }

    fn push(&mut self, time: f64, state: &State) {
        let values = [time].into_iter().chain(COLUMNS.map(|(_, read)| read(state))).chain([state.load()]);
        self.rows.push(values.map(short).collect());
    }

    /// Marks the last row.
    fn mark(&mut self) {
        self.marked.push(self.rows.len() - 1);
    }
}

/// The largest displacement in any picture.
fn largest(record: &Record) -> f64 {
    let of = |view: &View| match view {
        View::Raster(raster) => raster.largest(),
        View::Outline(loops) => {
            loops.iter().flatten().fold(0.0, |most, point| point[2].abs().max(point[3].abs()).max(most))
        }
    };
    record.pictures.iter().filter_map(|picture| picture.body.as_ref().map(of)).fold(f64::MIN_POSITIVE, f64::max)
}

/// A raster goes as bytes: 0 outside the body, and 1 to 255 for `−size` to `size`.
fn picture_data(picture: &Picture, row: usize, size: f64) -> Value {
    let byte = |u: &f64| if u.is_nan() { 0 } else { (128.0 + 127.0 * u / size).round() as u8 };
    let mut data = json!({"row": row, "landscape": picture.landscape.as_deref().map(pairs), "profile": picture.profile.as_deref().map(pairs)});
    let Some(view) = &picture.body else { return data };
    match view {
        View::Raster(raster) => {
            data["field"] =
                base64::prelude::BASE64_STANDARD.encode(raster.values.iter().map(byte).collect::<Vec<u8>>()).into()
        }
        View::Outline(loops) => {
            let rough = |value: f64| brief(value, 4).parse().unwrap_or(value);
            data["outline"] = loops
                .iter()
                .map(|points| json!(points.iter().map(|point| point.map(rough)).collect::<Vec<_>>()))
                .collect();
        }
    }
    data
}

fn pairs(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    points.iter().map(|point| point.map(short)).collect()
}

/// A number that prints with seven digits.
fn short(value: f64) -> f64 {
    format!("{value:.6e}").parse().unwrap_or(value)
}

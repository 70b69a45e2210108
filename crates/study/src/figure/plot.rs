//! One panel with two axes. Its legend is above it, so it never hides the data.

use super::axis::{Axis, Ticks};
use super::svg::{GREY, PANEL, file, label, label_within, path, width};
use crate::case::units::{Dimension, Scale, Units};
use crate::run::simplify::simplify;

/// How a series is drawn, and in which colour.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Style {
    /// A solid line.
    Line(&'static str),
    /// A dashed line.
    Dashed(&'static str),
    /// A line with a dot at each point.
    Dots(&'static str),
    /// Small dots, with no line.
    Points(&'static str),
    /// A heavy line.
    Bold(&'static str),
    /// The area inside the points.
    Area(&'static str),
    /// The area inside the points, pale and with an outline.
    Band(&'static str),
    /// A ring around each point.
    Ring(&'static str),
}

impl Style {
    pub(super) fn colour(self) -> &'static str {
        let (Self::Line(colour)
        | Self::Dashed(colour)
        | Self::Dots(colour)
        | Self::Points(colour)
        | Self::Bold(colour)
        | Self::Area(colour)
        | Self::Band(colour)
        | Self::Ring(colour)) = self;
        colour
    }
}

/// A panel of series.
#[derive(Debug, Default)]
pub struct Plot {
    title: String,
    /// What the report says of it. The report leaves out a plot that has none.
    pub(crate) caption: String,
    names: [String; 2],
    scales: [Scale; 2],
    logarithmic: [bool; 2],
    series: Vec<(String, Style, Vec<[f64; 2]>)>,
    /// Points that the axes must cover.
    covered: Vec<[f64; 2]>,
    rules: Vec<f64>,
}

impl Plot {
    /// An empty plot with these names on its axes.
    pub fn new(x: &str, y: &str) -> Self {
        Self { names: [x.to_owned(), y.to_owned()], ..Self::default() }
    }

    /// An empty plot of two quantities, each given by its name and its dimension. It takes points in a case's units, and
    /// shows them in those that people read.
    pub(crate) fn in_units(units: &Units, x: (&str, Dimension), y: (&str, Dimension)) -> Self {
        Self::new(x.0, y.0).scaled([units.scale(x.1), units.scale(y.1)])
    }

    pub(super) fn scaled(self, scales: [Scale; 2]) -> Self {
        Self { scales, ..self }
    }

    /// Says that the y axis counts what is gained in one cycle.
    pub(crate) fn per_cycle(mut self) -> Self {
        let [_, Scale { symbol, .. }] = &mut self.scales;
        if !symbol.is_empty() {
            symbol.push_str("/cycle");
        }
        self
    }

    pub(crate) fn captioned(self, caption: &str) -> Self {
        Self { caption: caption.to_owned(), ..self }
    }

    /// Gives it a title.
    #[must_use]
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Makes the x axis, the y axis or both logarithmic.
    #[must_use]
    pub fn logarithmic(self, logarithmic: [bool; 2]) -> Self {
        Self { logarithmic, ..self }
    }

    /// Adds a series, on top of those before. One with no name stays out of the legend.
    #[must_use]
    pub fn with(mut self, name: &str, style: Style, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.series.push((name.to_owned(), style, points.into_iter().collect()));
        self
    }

    /// Makes the axes reach a point. A coordinate that is not a number has no effect.
    #[must_use]
    pub fn covering(mut self, point: [f64; 2]) -> Self {
        self.covered.push(point);
        self
    }

    /// Adds dashed vertical lines.
    #[must_use]
    pub fn rules(self, x: &[f64]) -> Self {
        Self { rules: x.to_vec(), ..self }
    }

    /// The panel, for [`sheet`](super::svg::sheet).
    pub fn draw(&self) -> String {
        self.panel(PANEL)
    }

    /// A file with only this plot, at some width and height.
    pub(crate) fn alone(&self, size: [f64; 2]) -> String {
        file(size, &self.panel(size))
    }

    fn panel(&self, size: [f64; 2]) -> String {
        let shown = |point: &[f64; 2]| [0, 1].map(|axis| point[axis] * self.scales[axis].factor);
        let has_dots = self.series.iter().any(|(_, style, _)| matches!(style, Style::Dots(_) | Style::Points(_)));
        let axis = |axis: usize, margin: f64| {
            let points = self.series.iter().flat_map(|(_, _, points)| points).chain(&self.covered);
            Axis::new(points.map(|point| shown(point)[axis]), self.logarithmic[axis], margin)
        };
        let x = axis(0, if has_dots { 0.04 } else { 0.0 });
        let y = axis(1, 0.04);
        let right = size[0] - 20.0;
        let bottom = size[1] - 40.0;
        let y_ticks = y.ticks(|_| 0.1);
        let left = left_margin(&y_ticks);
        let x_ticks = x.ticks(|text| (width(text) + 8.0) / (right - left));
        let entries: Vec<(&str, Style)> = self
            .series
            .iter()
            .filter(|(name, ..)| !name.is_empty())
            .map(|(name, style, _)| (&**name, *style))
            .collect();
        let after_title = left + if self.title.is_empty() { 0.0 } else { width(&self.title) + 14.0 };
        let (legend, top) = legend(&entries, after_title, [left, right]);
        let place = |[a, b]: [f64; 2]| [left + a * (right - left), bottom - b * (bottom - top)];

        let mut svg = label_within(right - left, [left, 19.0], "start", &self.title) + &legend;
        for (_, style, points) in &self.series {
            let placed = points.iter().map(shown).map(|point| place([x.share(point[0]), y.share(point[1])]));
            svg += &stroke(
                *style,
                &placed.filter(|point| point.iter().all(|value| value.is_finite())).collect::<Vec<_>>(),
            );
        }
        for &rule in &self.rules {
            let share = x.share(rule * self.scales[0].factor);
            svg += &stroke(Style::Dashed(GREY), &[place([share, 0.0]), place([share, 1.0])]);
        }
        let names = [0, 1].map(|axis| (&*self.names[axis], &*self.scales[axis].symbol));
        svg + &frame([[left, top], [right, bottom]], [&x_ticks, &y_ticks], names)
    }
}

/// The room that the y axis needs for its name and its labels.
pub(super) fn left_margin(ticks: &Ticks) -> f64 {
    ticks.marks.iter().map(|(_, text)| width(text) + 29.0).fold(62.0, f64::max).ceil()
}

/// A box with its ticks, their labels and the name and the unit of each axis.
pub(super) fn frame(
    [[left, top], [right, bottom]]: [[f64; 2]; 2],
    [x, y]: [&Ticks; 2],
    names: [(&str, &str); 2],
) -> String {
    let [(x_name, x_unit), (y_name, y_unit)] = names;
    let mut svg = String::new();
    let mut marks = String::new();
    for (share, text) in &x.marks {
        let at = left + share * (right - left);
        marks += &format!("M{at:.2} {bottom}v-4M{at:.2} {top}v4");
        svg += &label([at.min(right + 19.0 - width(text) / 2.0), bottom + 15.0], "middle", text);
    }
    for (share, text) in &y.marks {
        let at = bottom - share * (bottom - top);
        marks += &format!("M{left} {at:.2}h4M{right} {at:.2}h-4");
        svg += &label([left - 5.0, at + 4.0], "end", text);
    }
    svg += &format!(
        "<path d=\"M{left} {top}H{right}V{bottom}H{left}z{marks}\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.7\"/>\n"
    );
    svg += &label_within(right - left + 30.0, [left.midpoint(right), bottom + 32.0], "middle", &x.name(x_name, x_unit));
    let upright = [-top.midpoint(bottom), left - left_margin(y) + 16.0];
    let name = label_within(bottom - top + 50.0, upright, "middle", &y.name(y_name, y_unit));
    svg + &format!("<g transform=\"rotate(-90)\">{name}</g>\n")
}

/// A legend that starts no sooner than `start`, on as many lines as it takes, and the y below it.
pub(super) fn legend(entries: &[(&str, Style)], start: f64, [left, right]: [f64; 2]) -> (String, f64) {
    let room = |name: &str| (30.0 + width(name)).min(right + 16.0 - left);
    let flush = right + 10.0 - entries.iter().map(|(name, _)| room(name)).sum::<f64>();
    let mut svg = String::new();
    let mut x = start.max(flush);
    let mut y = 15.0;
    if flush < start - 16.0 && start > left {
        (x, y) = (left, 30.0);
    }
    for &(name, style) in entries {
        if x + room(name) > right + 26.0 {
            (x, y) = (left, y + 15.0);
        }
        svg += &entry([x, y], room(name), name, style);
        x += room(name);
    }
    (svg, y + 12.0)
}

/// A panel that is only a legend, for the curves of the other panels.
pub(crate) fn key(entries: &[(&str, Style)]) -> String {
    const ROWS: usize = 16;
    let room = (PANEL[0] - 40.0) / entries.len().div_ceil(ROWS) as f64;
    let place = |index: usize| [30.0 + room * (index / ROWS) as f64, 25.0 + 16.0 * (index % ROWS) as f64];
    entries.iter().enumerate().map(|(index, &(name, style))| entry(place(index), room, name, style)).collect()
}

fn entry([x, y]: [f64; 2], room: f64, name: &str, style: Style) -> String {
    let sample = match style {
        Style::Area(_) | Style::Band(_) => {
            stroke(style, &[[x, y - 5.0], [x + 18.0, y - 5.0], [x + 18.0, y + 5.0], [x, y + 5.0]])
        }
        Style::Points(_) | Style::Ring(_) => stroke(style, &[[x + 9.0, y]]),
        Style::Dots(colour) => stroke(Style::Line(colour), &[[x, y], [x + 18.0, y]]) + &stroke(style, &[[x + 9.0, y]]),
        _ => stroke(style, &[[x, y], [x + 18.0, y]]),
    };
    sample + &label_within(room - 29.9, [x + 22.0, y + 4.0], "start", name)
}

pub(super) fn stroke(style: Style, points: &[[f64; 2]]) -> String {
    if points.is_empty() {
        return String::new();
    }
    let outline = path(&simplify(points, [0.04; 2]));
    let line = |colour: &str, more: &str| format!("<path d=\"{outline}\" fill=\"none\" stroke=\"{colour}\" {more}/>\n");
    let dots = |colour: &str, radius: f64| {
        let dot = |[x, y]: &[f64; 2]| format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\"/>");
        format!("<g fill=\"{colour}\">{}</g>\n", points.iter().map(dot).collect::<String>())
    };
    match style {
        Style::Line(colour) => line(colour, "stroke-width=\"1.2\""),
        Style::Dashed(colour) => line(colour, "stroke-width=\"0.9\" stroke-dasharray=\"4 3\""),
        Style::Dots(colour) => line(colour, "stroke-width=\"1.2\"") + &dots(colour, 2.5),
        Style::Points(colour) => dots(colour, 1.4),
        Style::Bold(colour) => line(colour, "stroke-width=\"3\""),
        Style::Area(colour) => format!("<path d=\"{outline}z\" fill=\"{colour}\"/>\n"),
        Style::Band(colour) => {
            format!(
                "<path d=\"{outline}z\" fill=\"{colour}\" fill-opacity=\"0.18\" stroke=\"{colour}\" stroke-width=\"0.6\"/>\n"
            )
        }
        Style::Ring(colour) => format!("<g stroke=\"{colour}\" stroke-width=\"1.3\">{}</g>\n", dots("none", 3.5)),
    }
}

//! One panel with two axes. Its legend is above it, so it never hides the data.

use super::axis::Axis;
use super::svg::{GREY, PANEL, ZONE, label, path, simplify};

/// How a series is drawn, and in which colour.
#[derive(Clone, Copy)]
pub enum Style {
    /// A solid line.
    Line(&'static str),
    /// A dashed line.
    Dashed(&'static str),
    /// A line with a dot at each point.
    Dots(&'static str),
    /// The area inside the points, in the zone's colour.
    Zone,
}

/// A panel of series.
#[derive(Default)]
pub struct Plot {
    title: String,
    names: [String; 2],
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
        let has_dots = self.series.iter().any(|(_, style, _)| matches!(style, Style::Dots(_)));
        let axis = |axis: usize, margin: f64| {
            let points = self.series.iter().flat_map(|(_, _, points)| points).chain(&self.covered);
            Axis::new(points.map(|point| point[axis]), self.logarithmic[axis], margin)
        };
        let (x, y) = (axis(0, if has_dots { 0.04 } else { 0.0 }), axis(1, 0.04));
        let (left, right, bottom) = (62.0, PANEL[0] - 16.0, PANEL[1] - 40.0);
        let (legend, top) = self.legend(left, right);
        let place = |[a, b]: [f64; 2]| [left + a * (right - left), bottom - b * (bottom - top)];

        let mut svg = label([left, 19.0], "start", &self.title) + &legend;
        let mut marks = String::new();
        for (share, text) in x.ticks() {
            let [at, _] = place([share, 0.0]);
            marks += &format!("M{at:.2} {bottom}v-4M{at:.2} {top}v4");
            svg += &label([at, bottom + 15.0], "middle", &text);
        }
        for (share, text) in y.ticks() {
            let [_, at] = place([0.0, share]);
            marks += &format!("M{left} {at:.2}h4M{right} {at:.2}h-4");
            svg += &label([left - 5.0, at + 4.0], "end", &text);
        }
        for (_, style, points) in &self.series {
            let placed = points.iter().map(|point| place([x.share(point[0]), y.share(point[1])]));
            svg += &stroke(
                *style,
                &placed.filter(|point| point.iter().all(|value| value.is_finite())).collect::<Vec<_>>(),
            );
        }
        for &rule in &self.rules {
            svg += &stroke(Style::Dashed(GREY), &[place([x.share(rule), 0.0]), place([x.share(rule), 1.0])]);
        }
        svg += &format!(
            "<path d=\"M{left} {top}H{right}V{bottom}H{left}z{marks}\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.7\"/>\n"
        );
        svg += &label([left.midpoint(right), bottom + 32.0], "middle", &self.names[0]);
        svg + &format!(
            "<g transform=\"rotate(-90)\">{}</g>\n",
            label([-top.midpoint(bottom), 16.0], "middle", &self.names[1])
        )
    }

    /// The legend, after the title and on as many lines as it takes, and the y below it.
    fn legend(&self, left: f64, right: f64) -> (String, f64) {
        const LETTER: f64 = 5.9;
        let named = || self.series.iter().filter(|(name, _, _)| !name.is_empty());
        let width = |name: &str| 31.0 + LETTER * name.chars().count() as f64;
        let after_title =
            left + LETTER * self.title.chars().count() as f64 + if self.title.is_empty() { 0.0 } else { 14.0 };
        let (mut svg, mut x, mut y) =
            (String::new(), after_title.max(right + 10.0 - named().map(|series| width(&series.0)).sum::<f64>()), 15.0);
        for (name, style, _) in named() {
            if x + width(name) > right + 16.0 {
                (x, y) = (left, y + 15.0);
            }
            svg += &match style {
                Style::Zone => stroke(*style, &[[x, y - 5.0], [x + 18.0, y - 5.0], [x + 18.0, y + 5.0], [x, y + 5.0]]),
                Style::Dots(colour) => {
                    stroke(Style::Line(colour), &[[x, y], [x + 18.0, y]]) + &stroke(*style, &[[x + 9.0, y]])
                }
                _ => stroke(*style, &[[x, y], [x + 18.0, y]]),
            };
            svg += &label([x + 22.0, y + 4.0], "start", name);
            x += width(name);
        }
        (svg, y + 12.0)
    }
}

fn stroke(style: Style, points: &[[f64; 2]]) -> String {
    if points.is_empty() {
        return String::new();
    }
    let outline = path(&simplify(points, [0.04; 2]));
    let line = |colour: &str, more: &str| format!("<path d=\"{outline}\" fill=\"none\" stroke=\"{colour}\" {more}/>\n");
    match style {
        Style::Line(colour) => line(colour, "stroke-width=\"1.2\""),
        Style::Dashed(colour) => line(colour, "stroke-width=\"0.9\" stroke-dasharray=\"4 3\""),
        Style::Dots(colour) => {
            let dots: String =
                points.iter().map(|[x, y]| format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"2.5\"/>")).collect();
            line(colour, "stroke-width=\"1.2\"") + &format!("<g fill=\"{colour}\">{dots}</g>\n")
        }
        Style::Zone => format!("<path d=\"{outline}z\" fill=\"{ZONE}\"/>\n"),
    }
}

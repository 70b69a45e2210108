//! The whole of a body in mode I, with its displacement magnified and with contours of von Mises' stress.

use cohesive::{Field, State};
use mesh::{Edge, Point};

use super::axis::Axis;
use super::contour::{Contours, at_vertices};
use super::outline::chains;
use super::pose::{Pose, apply};
use super::svg::{file, label, path, width};
use crate::case::Case;
use crate::case::units::{Dimension, Units};
use crate::run::record::Frame;
use crate::run::simplify::simplify;
use crate::text::brief;

/// The largest displacement is drawn at up to this share of the body's size.
const SHOWN: f64 = 0.06;
/// The width of a page, and the most that one body takes of its height.
const ROOM: [f64; 2] = [760.0, 420.0];
const GAP: f64 = 16.0;
const LINE: f64 = 15.0;
/// The colours cover the stress in this share of the area. The tip would otherwise take them all.
const COVERED: f64 = 0.98;
const MOST_BANDS: f64 = 10.0;

/// `√(3 J₂)`, from `σ_xx`, `σ_yy`, `σ_zz` and `σ_xy`.
pub(crate) fn von_mises(&[xx, yy, zz, xy]: &[f64; 4]) -> f64 {
    (((xx - yy).powi(2) + (yy - zz).powi(2) + (zz - xx).powi(2)) / 2.0 + 3.0 * xy * xy).sqrt()
}

/// A round factor for displacements of up to `largest` in a body of this size.
pub(crate) fn magnification(largest: f64, size: f64) -> f64 {
    let wanted = if largest > 0.0 { SHOWN * size / largest } else { 1.0 };
    let unit = 10_f64.powf(wanted.log10().floor());
    [5.0, 2.0].map(|multiple| multiple * unit).into_iter().find(|&factor| factor <= wanted).unwrap_or(unit)
}

/// One frame, ready to be drawn.
struct Deformed<'a> {
    state: &'a State,
    field: &'a Field,
    /// Where each vertex has gone, with its displacement magnified.
    places: Vec<Point>,
    /// In each cell, in the unit that is shown.
    stress: Vec<f64>,
}

/// A panel for each frame, all to one scale. There is none unless the frames have fields of mode I.
pub(super) fn draw(case: &Case, frames: &[&Frame]) -> Option<String> {
    let fields: Vec<&Field> = frames.iter().map(|frame| frame.field.as_ref()).collect::<Option<_>>()?;
    let mesh = fields.first()?.mesh();
    let pose = Pose::of(case);
    let [low, high] = pose.bounds(mesh.bounds());
    let moves = fields.iter().flat_map(|field| field.u().iter().chain(field.u_x().unwrap_or_default()));
    let largest = moves.fold(0.0, |most, value| value.abs().max(most));
    let factor = magnification(largest, (high[0] - low[0]).max(high[1] - low[1]));
    let unit = case.units.scale(Dimension::STRESS);
    let mut bodies = Vec::new();
    for (frame, field) in frames.iter().zip(fields) {
        let moved = |(([x, y], along), across): ((&Point, &f64), &f64)| [x + factor * along, y + factor * across];
        let places = mesh.vertices().iter().zip(field.u_x()?).zip(field.u()).map(moved).collect();
        // A body that has come apart has no stress, but the colours would stretch to show its rounding errors.
        let to_shown = if frame.state.elastic() > 1e-9 * frame.state.work() { unit.factor } else { 0.0 };
        let stress = field.stress_tensor().ok()??.iter().map(|tensor| to_shown * von_mises(tensor)).collect();
        bodies.push(Deformed { state: &frame.state, field, places, stress });
    }

    let bands = Bands::covering(bodies.iter().map(Deformed::usual_stress).fold(0.0, f64::max));
    let outline = mesh.outline();
    let [low, high] =
        pose.bounds(bodies.iter().flat_map(|body| outline.iter().map(|&[vertex, _]| body.places[vertex])));
    let headings: Vec<Vec<String>> = bodies.iter().map(|body| heading(body.state, &case.units)).collect();
    let sheet = Sheet::new([high[0] - low[0], high[1] - low[1]], &headings);
    let mut svg = String::new();
    for (index, (body, heading)) in bodies.iter().zip(&headings).enumerate() {
        let [middle, top] = sheet.place(index);
        for (line, words) in heading.chunks(heading.len().div_ceil(sheet.lines)).enumerate() {
            svg += &label([middle, top + LINE * line as f64], "middle", &words.join(", "));
        }
        let below = top + LINE * (sheet.lines as f64 - 0.5);
        let on_page = |[x, y]: Point| {
            [middle + sheet.scale * (x - low[0].midpoint(high[0])), below + sheet.scale * (high[1] - y)]
        };
        svg += &body.draw(&outline, &bands, pose, &on_page);
    }
    let [across, down] = sheet.size();
    svg += &bands.bar([across / 2.0, down + 10.0], &unit.symbol, factor);
    Some(file([across, down + 62.0], &svg))
}

fn heading(state: &State, units: &Units) -> Vec<String> {
    vec![
        format!("t = {}", brief(state.time(), 6)),
        format!("P = {}", units.show(state.force(), Dimension::FORCE, 4)),
        format!("a = {}", units.show(state.tip(), Dimension::LENGTH, 3)),
    ]
}

impl Deformed<'_> {
    /// The stress that most of the area stays below.
    fn usual_stress(&self) -> f64 {
        let mesh = self.field.mesh();
        let area = |corners: &[usize]| {
            let [first, second, third, last] =
                [0, 1, 2, corners.len() - 1].map(|index| mesh.vertices()[corners[index]]);
            (third[0] - first[0]) * (last[1] - second[1]) - (third[1] - first[1]) * (last[0] - second[0])
        };
        let mut cells: Vec<[f64; 2]> =
            mesh.cells().iter().zip(&self.stress).map(|(cell, &stress)| [stress, area(cell.vertices())]).collect();
        cells.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut left = COVERED * cells.iter().map(|[_, area]| area).sum::<f64>();
        let is_past = |[_, area]: &&[f64; 2]| {
            left -= area;
            left <= 0.0
        };
        cells.iter().find(is_past).map_or(0.0, |[stress, _]| *stress)
    }

    fn draw(&self, outline: &[Edge], bands: &Bands, pose: Pose, on_page: &dyn Fn(Point) -> Point) -> String {
        let mesh = self.field.mesh();
        let values = at_vertices(mesh, &self.stress);
        let contours = Contours { mesh, outline, places: &self.places, values: &values };
        let in_all_images = |lines: &[Vec<Point>], ending: &str| {
            let mut data = String::new();
            for (image, line) in pose.images().into_iter().flat_map(|image| lines.iter().map(move |line| (image, line)))
            {
                let points: Vec<Point> = line.iter().map(|&point| on_page(apply(image, point))).collect();
                data += &(path(&simplify(&points, [0.05; 2])) + ending);
            }
            data
        };
        let mut svg = String::new();
        for band in 0..=bands.count {
            let loops = contours.above(if band == 0 { -1.0 } else { band as f64 * bands.step });
            if !loops.is_empty() {
                // The stroke covers the seams between the images.
                let (data, colour) = (in_all_images(&loops, "z"), bands.colour(band));
                svg += &format!("<path d=\"{data}\" fill=\"{colour}\" stroke=\"{colour}\" stroke-width=\"0.4\"/>\n");
            }
        }
        // A line along the ligament would pass for a crack, and one along a line of symmetry for an edge.
        let [low, _] = mesh.bounds();
        let is_free = |edge: &&Edge| {
            let [from, to] = edge.map(|vertex| mesh.vertices()[vertex]);
            let is_ligament = from[1].max(to[1]) <= low[1] && from[0].midpoint(to[0]) > self.state.tip();
            let is_mirror_line = pose.has_second_tip && from[0].max(to[0]) <= low[0];
            !is_ligament && !is_mirror_line
        };
        let edges = chains(outline.iter().filter(is_free).map(|edge| edge.map(|vertex| self.places[vertex])));
        let data = in_all_images(&edges, "");
        svg + &format!(
            "<path d=\"{data}\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.6\" stroke-linecap=\"round\"/>\n"
        )
    }
}

/// The panels in rows, each as large as the page allows.
struct Sheet {
    count: usize,
    columns: usize,
    panel: [f64; 2],
    /// The lines that a heading takes.
    lines: usize,
    scale: f64,
}

impl Sheet {
    /// The least width, which the colour bar needs.
    const NARROWEST: f64 = 400.0;

    /// It has the number of columns that brings it closest to twice as wide as high.
    fn new(body: [f64; 2], headings: &[Vec<String>]) -> Self {
        let count = headings.len();
        let widest_part = headings.iter().flatten().map(|part| width(part)).fold(0.0, f64::max);
        let widest_heading = headings.iter().map(|parts| width(&parts.join(", "))).fold(0.0, f64::max);
        let with_columns = |columns: usize| {
            let scale = ((ROOM[0] / columns as f64 - GAP) / body[0]).min(ROOM[1] / body[1]);
            let across = (scale * body[0]).max(widest_part) + GAP;
            let lines = if widest_heading < 1.15 * across { 1 } else { 3 };
            Self { count, columns, panel: [across, scale * body[1] + LINE * lines as f64 + GAP], lines, scale }
        };
        let awkwardness = |sheet: &Self| {
            let [across, down] = sheet.size();
            let empty = sheet.columns * count.div_ceil(sheet.columns) - count;
            (across / down / 2.0).ln().abs() + 2.0 * empty as f64 / count as f64
        };
        (2..=count.min(6))
            .map(with_columns)
            .fold(with_columns(1), |best, next| if awkwardness(&next) < awkwardness(&best) { next } else { best })
    }

    fn size(&self) -> [f64; 2] {
        let across = (self.panel[0] * self.columns as f64).max(Self::NARROWEST);
        [across.ceil(), (self.panel[1] * self.count.div_ceil(self.columns) as f64).ceil()]
    }

    /// The middle of the first line of a panel's heading.
    fn place(&self, index: usize) -> Point {
        let from_middle = (index % self.columns) as f64 - (self.columns - 1) as f64 / 2.0;
        [self.size()[0] / 2.0 + self.panel[0] * from_middle, self.panel[1] * (index / self.columns) as f64 + 19.0]
    }
}

/// Equal bands of stress from zero, and one more for all that is above them.
struct Bands {
    step: f64,
    count: usize,
}

impl Bands {
    fn covering(stress: f64) -> Self {
        let stress = if stress.is_normal() { stress } else { 1.0 };
        let unit = 10_f64.powf((stress / MOST_BANDS).log10().floor());
        let step =
            [1.0, 2.0, 2.5, 5.0].map(|multiple| multiple * unit).into_iter().find(|step| stress / step <= MOST_BANDS);
        let step = step.unwrap_or(10.0 * unit);
        Self { step, count: (stress / step).ceil() as usize }
    }

    /// From pale blue through yellow to dark red.
    fn colour(&self, band: usize) -> String {
        const STOPS: [[f64; 3]; 4] =
            [[222.0, 235.0, 247.0], [254.0, 227.0, 145.0], [236.0, 112.0, 20.0], [122.0, 4.0, 20.0]];
        let place = 3.0 * band as f64 / self.count as f64;
        let stop = (place as usize).min(2);
        let [r, g, b] = [0, 1, 2]
            .map(|i| (STOPS[stop][i] + (place - stop as f64) * (STOPS[stop + 1][i] - STOPS[stop][i])).round() as u8);
        format!("#{r:02x}{g:02x}{b:02x}")
    }

    /// The colour bar, whose arrow stands for all greater stresses, and the line that names it.
    fn bar(&self, [middle, top]: Point, unit: &str, magnification: f64) -> String {
        const LENGTH: f64 = 300.0;
        let left = middle - LENGTH / 2.0 - 10.0;
        let step = LENGTH / self.count as f64;
        let mut svg = String::new();
        for band in 0..=self.count {
            let shape = if band < self.count { format!("h{step:.2}v12h-{step:.2}") } else { "l20 6l-20 6".to_owned() };
            let start = left + step * band as f64;
            svg += &format!(
                "<path d=\"M{start:.2} {top}{shape}z\" fill=\"{}\" stroke=\"#000\" stroke-width=\"0.4\"/>",
                self.colour(band)
            );
        }
        let axis = Axis::new([0.0, self.step * self.count as f64].into_iter(), false, 0.0);
        let ticks = axis.ticks_at(
            (0..=self.count).step_by(if self.count > 6 { 2 } else { 1 }).map(|band| band as f64 * self.step).collect(),
        );
        for (share, text) in &ticks.marks {
            svg += &label([left + share * LENGTH, top + 26.0], "middle", text);
        }
        let name = format!("{}; displacements × {}", ticks.name("von Mises stress", unit), brief(magnification, 1));
        svg + &label([middle, top + 43.0], "middle", &name)
    }
}

//! A standard specimen as a laboratory sees it: whole, in its fixture, and with its dimensions marked.

use cohesive::{Specimen, Support};
use mesh::Point;

use super::outline::{BODY, MESH, TITLE, cell_lines, chains, outline};
use super::plot::{Style, legend, stroke};
use super::pose::{Image, Pose, apply, bounds};
use super::svg::{GREY, PALETTE, file, label, path, width};
use crate::case::Case;
use crate::case::units::Dimension;

/// The body fills as much of this as its shape allows.
const ROOM: [f64; 2] = [560.0, 380.0];
/// What the fixture and the dimensions take to the left of the body, above it, to its right and below it.
const MARGINS: [f64; 4] = [60.0, 90.0, 60.0, 86.0];
const NARROWEST: f64 = 440.0;
const LOAD: &str = PALETTE[1];
const STEEL: &str = "fill=\"#c4c9cf\" stroke=\"#000\" stroke-width=\"0.7\"";
/// The distance from one line of dimensions to the next, and the length of an arrow of force.
const ROW: f64 = 22.0;
const ARROW: f64 = 30.0;

struct Drawing<'a> {
    case: &'a Case,
    specimen: &'a Specimen,
    pose: Pose,
    /// The place on the page of the body's origin, and the page's length for a unit of the body's.
    origin: Point,
    scale: f64,
}

pub(super) fn draw(case: &Case, specimen: &Specimen, name: &str) -> String {
    let pose = Pose::of(case);
    let [low, high] = pose.bounds(specimen.bounds());
    let scale = (ROOM[0] / (high[0] - low[0])).min(ROOM[1] / (high[1] - low[1]));
    let across = (scale * (high[0] - low[0]) + MARGINS[0] + MARGINS[2]).max(NARROWEST).ceil();
    // Pins in holes need no room above the body.
    let is_loaded_inside =
        specimen.loaded_edges().as_flattened().iter().all(|point| point[1] < specimen.bounds()[1][1]);
    let top = if is_loaded_inside && !pose.is_turned { MARGINS[1] / 2.0 } else { MARGINS[1] };
    let origin = [across / 2.0 - scale * low[0].midpoint(high[0]), top + scale * high[1]];
    let drawing = Drawing { case, specimen, pose, origin, scale };

    let entries =
        [("crack", Style::Bold("#000")), ("ligament", Style::Dashed(PALETTE[0])), ("mesh", Style::Line(MESH))];
    let (key, _) = legend(&entries, 20.0, [20.0, across - 20.0]);
    let heading = format!("{name}, B = {}", case.units.show(case.thickness, Dimension::LENGTH, 4));
    let marks = if pose.is_turned { drawing.bend_test() } else { drawing.tension_test() };
    let down = (top + scale * (high[1] - low[1]) + MARGINS[3]).ceil();
    file([across, down], &[TITLE, &label([16.0, 19.0], "start", &heading), &key, &drawing.body(), &marks].concat())
}

impl Drawing<'_> {
    fn image_of(&self, image: Image, point: Point) -> Point {
        let [x, y] = apply(image, point);
        [self.origin[0] + self.scale * x, self.origin[1] - self.scale * y]
    }

    /// The place on the page of a point of the whole body, in the coordinates of the solved part.
    fn at(&self, point: Point) -> Point {
        self.image_of(self.pose.images()[0], point)
    }

    /// The `d` of a path with these lines in each of some images.
    fn data(&self, images: &[Image], lines: &[impl AsRef<[Point]>], ending: &str) -> String {
        let mut data = String::new();
        for &image in images {
            for line in lines {
                let points: Vec<Point> = line.as_ref().iter().map(|&point| self.image_of(image, point)).collect();
                data += &(path(&points) + ending);
            }
        }
        data
    }

    /// The body, with the mesh on the part that is solved, the crack and the ligament.
    fn body(&self) -> String {
        let images = self.pose.images();
        let [low, _] = self.specimen.bounds();
        let mut edges = outline(self.specimen);
        // Triangles from one point to each edge add up to the area, holes and all.
        let fan: Vec<[Point; 3]> = edges.iter().map(|&[from, to]| [low, from, to]).collect();
        let mut svg =
            format!("<path d=\"{}\" fill=\"{BODY}\" shape-rendering=\"crispEdges\"/>\n", self.data(&images, &fan, "z"));
        let is_on = |edge: &[Point; 2], axis: usize| edge.iter().all(|end| end[axis] <= low[axis]);
        edges.retain(|edge| !(is_on(edge, 1) || (self.pose.has_second_tip && is_on(edge, 0))));
        let along = self.specimen.path();
        let [mouth, tip, end] = [along[0], self.specimen.crack(), along[along.len() - 1]].map(|x| [x, 0.0]);
        let sides: Vec<Image> = images.iter().copied().step_by(2).collect();
        for (data, colour, look) in [
            (self.data(&images[..1], &cell_lines(self.specimen, self.scale), ""), MESH, "stroke-width=\"0.2\""),
            (self.data(&images, &chains(edges), ""), "#000", "stroke-width=\"0.9\" stroke-linecap=\"round\""),
            (self.data(&sides, &[[tip, end]], ""), PALETTE[0], "stroke-width=\"1.2\" stroke-dasharray=\"4 3\""),
            (self.data(&sides, &[[mouth, tip]], ""), "#000", "stroke-width=\"3\""),
        ] {
            svg += &format!("<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" {look}/>\n");
        }
        svg
    }

    /// The rollers, the force and the dimensions of a bar in three-point bending.
    fn bend_test(&self) -> String {
        let [_, [depth, half_length]] = self.specimen.bounds();
        let radius = (0.12 * depth * self.scale).clamp(5.0, 12.0);
        let [middle, top] = self.at([depth, 0.0]);
        let [right, bottom] = self.at([0.0, half_length]);
        let mut svg = circle([middle, top - radius], radius)
            + &self.force([middle, top - 2.0 * radius - ARROW - 2.0], [0.0, 1.0]);
        let mut below = bottom + ROW;
        let rollers = self.specimen.supports().iter().find(|(support, _)| *support == Support::PinX);
        if let Some((mesh, (_, edges))) = self.specimen.mesh().zip(rollers) {
            let [first, last] = bounds(edges.as_flattened().iter().map(|&vertex| mesh.vertices()[vertex]));
            let half_span = first[1].midpoint(last[1]);
            let feet = [-half_span, half_span].map(|y| [self.at([0.0, y])[0], bottom + 2.0 * radius]);
            svg.extend(feet.map(|[x, y]| circle([x, y - radius], radius) + &ground([x, y], 1.6 * radius)));
            below += 2.0 * radius + 6.0;
            svg += &level_dimension(feet.map(|[x, y]| [x, y + 5.0]), below, &self.length("S", 2.0 * half_span));
            below += ROW;
        }
        svg += &level_dimension(
            [self.at([0.0, -half_length]), [right, bottom]],
            below,
            &self.length("L", 2.0 * half_length),
        );
        svg += &upright_dimension([[right, top], [right, bottom]], right + ROW, &self.length("W", depth));
        // The crack's length stands on the half that has no mesh.
        let tip = self.at([self.specimen.crack(), 0.0]);
        svg += &upright_dimension([tip, [middle, bottom]], middle - ROW, "");
        svg + &label(
            [middle - ROW - 6.0, tip[1].midpoint(bottom) + 4.0],
            "end",
            &self.length("a", self.specimen.crack()),
        )
    }

    /// The pins or the grips, the forces and the dimensions of a specimen that is pulled open.
    fn tension_test(&self) -> String {
        let [_, [end, half_height]] = self.specimen.bounds();
        let [from, to] = bounds(self.specimen.loaded_edges().into_iter().flatten());
        let is_gripped = from[1] == to[1];
        let has_arms = from[0] == to[0];
        let start = if self.pose.has_second_tip { -end } else { 0.0 };
        let mut svg = String::new();
        for side in [1.0, -1.0] {
            let (fixture, [x, y]) = if is_gripped {
                let [[left, y], [right, _]] = [start, end].map(|x| self.at([x, side * half_height]));
                let grip = [[left, y], [right, y], [right, y - side * 7.0], [left, y - side * 7.0]];
                (format!("<path d=\"{}z\" {STEEL}/>\n", path(&grip)), [left.midpoint(right), y - side * 7.0])
            } else if has_arms {
                (String::new(), self.at([from[0], side * half_height]))
            } else {
                let centre = self.at([from[0].midpoint(to[0]), side * from[1]]);
                (circle(centre, 0.92 * self.scale * (to[0] - from[0]) / 2.0), [centre[0], centre[1]])
            };
            let shaft =
                if is_gripped || has_arms { y } else { y - side * (0.5 * self.scale * (to[0] - from[0]) - 8.0) };
            svg += &(fixture + &self.force([x, shaft], [0.0, -side]));
        }

        let tip = self.specimen.crack();
        let [right, bottom] = self.at([end, -half_height]);
        let (crack, crack_start) =
            if self.pose.has_second_tip { (self.length("2a", 2.0 * tip), -tip) } else { (self.length("a", tip), 0.0) };
        let crack_ends = [crack_start, tip].map(|x| self.at([x, 0.0]));
        let whole = self.length(if has_arms { "L" } else { "W" }, end - start);
        let ends = [start, end].map(|x| self.at([x, -half_height]));
        if is_gripped {
            // The force leaves no room below the body, but the half that has no mesh has plenty.
            svg += &level_dimension(crack_ends, crack_ends[0][1] + 1.2 * ROW, &crack);
            svg += &level_dimension(ends.map(|[x, _]| [x, bottom - 1.5 * ROW]), bottom - 1.5 * ROW, &whole);
        } else {
            let first = bottom + if has_arms { ARROW + 0.8 * ROW } else { 1.2 * ROW };
            let foot = if has_arms { [ends[0][0], bottom + ARROW] } else { self.at([0.0, -from[1]]) };
            svg += &level_dimension([foot, crack_ends[1]], first, &crack);
            svg += &level_dimension([foot, ends[1]], first + ROW, &whole);
        }
        let height = self.length(if has_arms { "2h" } else { "2H" }, 2.0 * half_height);
        svg + &upright_dimension([self.at([end, half_height]), [right, bottom]], right + ROW, &height)
    }

    /// An arrow from a place in some direction, with its letter. In antiplane shear it points out of the page or into it.
    fn force(&self, [x, y]: Point, [dx, dy]: Point) -> String {
        let middle = [x + 0.6 * ARROW * dx, y + 0.6 * ARROW * dy];
        let letter = label([middle[0] - 10.0, middle[1] + 4.0], "end", "P");
        if self.case.is_mode_one() {
            return arrow([x, y], [x + ARROW * dx, y + ARROW * dy], LOAD, 1.8) + &letter;
        }
        let [x, y] = middle;
        let mark = if dy < 0.0 { format!("M{x:.1} {y:.1}h0.1") } else { format!("M{x:.1} {y:.1}m-4 -4l8 8m0 -8l-8 8") };
        let look = format!("fill=\"none\" stroke=\"{LOAD}\" stroke-width=\"2\" stroke-linecap=\"round\"");
        format!("<g {look}><circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"7\"/><path d=\"{mark}\"/></g>\n{letter}")
    }

    fn length(&self, symbol: &str, value: f64) -> String {
        format!("{symbol} = {}", self.case.units.show(value, Dimension::LENGTH, 4))
    }
}

fn circle([x, y]: Point, radius: f64) -> String {
    format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {STEEL}/>\n")
}

/// A hatched line for a roller to stand on.
fn ground([x, y]: Point, reach: f64) -> String {
    let hatch = |index: u8| {
        path(&[[0.0, 0.0], [-4.0, 5.0]].map(|[dx, dy]| [x + reach * (f64::from(index) / 3.0 - 1.0) + dx, y + dy]))
    };
    let data = path(&[[x - reach, y], [x + reach, y]]) + &(1..=6).map(hatch).collect::<String>();
    format!("<path d=\"{data}\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.7\"/>\n")
}

fn arrow(from: Point, to: Point, colour: &'static str, weight: f64) -> String {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
    let head = (4.0 + 3.5 * weight).min(length);
    let [dx, dy] = [0, 1].map(|axis| head * (to[axis] - from[axis]) / length);
    let neck = [to[0] - dx, to[1] - dy];
    let barbs = [0.35, -0.35].map(|side| [neck[0] + side * dy, neck[1] - side * dx]);
    let shaft = format!("<path d=\"{}\" stroke=\"{colour}\" stroke-width=\"{weight}\"/>\n", path(&[from, neck]));
    shaft + &stroke(Style::Area(colour), &[to, barbs[0], barbs[1]])
}

/// A line with an arrow at each end, and thin lines from there to what it measures.
fn dimension(measured: [Point; 2], ends: [Point; 2]) -> String {
    let middle = [0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis]));
    let leaders = path(&[measured[0], ends[0]]) + &path(&[measured[1], ends[1]]);
    let arrows = ends.map(|end| arrow(middle, end, "#000", 0.6)).concat();
    format!("<path d=\"{leaders}\" stroke=\"{GREY}\" stroke-width=\"0.5\"/>\n{arrows}")
}

/// The distance across the page between two points, marked at the height `y`. Words that are too long for it start at its left end.
fn level_dimension(measured: [Point; 2], y: f64, words: &str) -> String {
    let [left, right] = measured.map(|[x, _]| x);
    let is_roomy = right - left > 0.8 * width(words);
    let text = if is_roomy {
        label([left.midpoint(right), y - 4.0], "middle", words)
    } else {
        label([left - 5.0, y + 4.0], "end", words)
    };
    dimension(measured, [[left, y], [right, y]]) + &text
}

/// The distance down the page between two points, marked at `x`.
fn upright_dimension(measured: [Point; 2], x: f64, words: &str) -> String {
    let text = label([-measured[0][1].midpoint(measured[1][1]), x + 15.0], "middle", words);
    dimension(measured, measured.map(|[_, y]| [x, y])) + &format!("<g transform=\"rotate(-90)\">{text}</g>\n")
}

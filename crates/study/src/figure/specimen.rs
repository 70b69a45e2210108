//! The body to scale, with its mesh, its crack, its path, its load and its regions.

use cohesive::{Direction, Specimen};
use mesh::Point;

use super::axis::Axis;
use super::outline::{BODY, MESH, TITLE, cell_lines, ends, outline, unshared};
use super::plot::{Style, frame, left_margin, legend, stroke};
use super::standard;
use super::svg::{GREY, PALETTE, file, path, width};
use crate::case::Case;
use crate::case::units::Dimension;
use crate::text::excerpt;

/// The body fills as much of this as its shape allows.
const ROOM: [f64; 2] = [660.0, 420.0];
const REGIONS: [&str; 8] = ["#cfe3f3", "#f9dcc4", "#c9ebdd", "#f0d5e5", "#f8ecc0", "#dcd8f2", "#dfe8c4", "#e2dcd6"];

/// From the body's coordinates to the page's.
struct View {
    corners: [Point; 2],
    origin: [f64; 2],
    scale: f64,
}

impl View {
    fn at(&self, [x, y]: Point) -> [f64; 2] {
        [self.origin[0] + self.scale * (x - self.corners[0][0]), self.origin[1] + self.scale * (self.corners[1][1] - y)]
    }

    fn lines(&self, lines: impl IntoIterator<Item = [Point; 2]>, look: &str) -> String {
        let data: String = lines.into_iter().map(|ends| path(&ends.map(|end| self.at(end)))).collect();
        if data.is_empty() {
            data
        } else {
            format!("<path d=\"{data}\" fill=\"none\" stroke-linecap=\"round\" {look}/>\n")
        }
    }

    /// The area that some edges go around.
    fn area(&self, edges: &[[Point; 2]], colour: &str) -> String {
        // Triangles from one point to each edge add up to the area, holes and all.
        let data: String =
            edges.iter().map(|&[a, b]| path(&[self.corners[0], a, b].map(|p| self.at(p))) + "z").collect();
        format!("<path d=\"{data}\" fill=\"{colour}\" shape-rendering=\"crispEdges\"/>\n")
    }
}

/// A standard specimen is drawn as a laboratory knows it. Any other body has axes, so that its file can be checked.
pub(crate) fn draw(case: &Case, specimen: &Specimen) -> String {
    match case.body.standard() {
        Some(known) => standard::draw(case, specimen, known.name),
        None => on_axes(specimen, &case.units.scale(Dimension::LENGTH).symbol),
    }
}

fn on_axes(specimen: &Specimen, unit: &str) -> String {
    let [low, high] = specimen.bounds();
    let margin = 0.04 * (high[0] - low[0]).max(2.0 * high[1]);
    let corners = [[low[0] - margin, -high[1] - margin], [high[0] + margin, high[1] + margin]];
    let sides = [0, 1].map(|axis| corners[1][axis] - corners[0][axis]);
    let scale = (ROOM[0] / sides[0]).min(ROOM[1] / sides[1]);
    let [across, tall] = sides.map(|side| (side * scale).round());
    let axis = |axis: usize| Axis::new(corners.iter().map(|corner| corner[axis]), false, 0.0);
    let ticks = [axis(0).ticks(|text| (width(text) + 12.0) / across), axis(1).ticks(|_| 20.0 / tall)];

    let regions: Vec<(String, &[usize])> = specimen.mesh().map_or_else(Vec::new, |mesh| {
        let parts = mesh.regions().iter().filter(|region| region.cells().len() < mesh.cells().len());
        parts.map(|region| (excerpt(region.name()), region.cells())).collect()
    });
    let mut entries = vec![
        ("load", Style::Bold(PALETTE[1])),
        ("crack", Style::Bold("#000")),
        ("path", Style::Bold(PALETTE[0])),
        ("mirrored half", Style::Line("#a3a3a3")),
    ];
    entries.extend(specimen.supports().first().map(|_| ("support", Style::Bold(PALETTE[2]))));
    entries.extend(regions.iter().zip(REGIONS).map(|((name, _), colour)| (&**name, Style::Area(colour))));
    let page = (left_margin(&ticks[1]) + across + 20.0).max(460.0);
    let (key, top) = legend(&entries, 20.0, [20.0, page - 20.0]);
    let left = (page + left_margin(&ticks[1]) - across - 20.0) / 2.0;
    let view = View { corners, origin: [left, top], scale };

    let outline = outline(specimen);
    let mut svg = TITLE.to_owned() + &key + &view.area(&outline, BODY);
    if let Some(mesh) = specimen.mesh() {
        for ((_, cells), colour) in regions.iter().take(64).zip(REGIONS.iter().cycle()) {
            svg += &view.area(&ends(mesh, unshared(mesh, cells)), colour);
        }
    }
    svg += &view.lines(cell_lines(specimen, scale), &format!("stroke=\"{MESH}\" stroke-width=\"0.25\""));
    let mirrored = outline.iter().map(|edge| edge.map(|[x, y]| [x, -y]));
    svg += &view.lines(mirrored, &format!("stroke=\"{GREY}\" stroke-width=\"0.6\" stroke-opacity=\"0.6\""));
    svg += &view.lines(outline, "stroke=\"#000\" stroke-width=\"0.8\"");
    svg += &view.lines(specimen.loaded_edges(), &format!("stroke=\"{}\" stroke-width=\"3\"", PALETTE[1]));
    for (mesh, (_, edges)) in specimen.mesh().into_iter().cycle().zip(specimen.supports()) {
        svg += &view.lines(ends(mesh, edges.clone()), &format!("stroke=\"{}\" stroke-width=\"3\"", PALETTE[2]));
    }
    svg += &(pin(specimen, &view) + &crack(specimen, &view));
    svg += &frame([[left, top], [left + across, top + tall]], ticks.each_ref(), [("x", unit), ("y", unit)]);
    file([page, top + tall + 40.0], &svg)
}

/// An arrow from the middle of a pin's curve, the way that it moves.
fn pin(specimen: &Specimen, view: &View) -> String {
    let [dx, dy] = match specimen.pin() {
        None => return String::new(),
        Some(Direction::Down) => [0.0, 1.0],
        Some(Direction::Right) => [1.0, 0.0],
        Some(Direction::Left) => [-1.0, 0.0],
        Some(_) => [0.0, -1.0],
    };
    let points: Vec<[f64; 2]> = specimen.loaded_edges().into_iter().flatten().map(|point| view.at(point)).collect();
    let middle = |axis: usize| {
        let end = |pick: fn(f64, f64) -> f64| points.iter().map(|point| point[axis]).fold(f64::NAN, pick);
        end(f64::min).midpoint(end(f64::max))
    };
    // It ends just past the curve, which may be at the edge of the figure.
    let [x, y] = [middle(0) + 10.0 * dx, middle(1) + 10.0 * dy];
    let head = [
        [x, y],
        [x - 9.0 * dx + 4.5 * dy, y - 9.0 * dy + 4.5 * dx],
        [x - 9.0 * dx - 4.5 * dy, y - 9.0 * dy - 4.5 * dx],
    ];
    stroke(Style::Line(PALETTE[1]), &[[x - 26.0 * dx, y - 26.0 * dy], [x, y]]) + &stroke(Style::Area(PALETTE[1]), &head)
}

/// The path and the crack, with an arrow from the tip that shows which way it grows.
fn crack(specimen: &Specimen, view: &View) -> String {
    let along = specimen.path();
    let [start, tip @ [x, y], end] = [along[0], specimen.crack(), along[along.len() - 1]].map(|x| view.at([x, 0.0]));
    let arrow = [[x, y + 3.0], [x, y + 12.0], [x + 26.0, y + 12.0]];
    let head = [[x + 25.0, y + 8.5], [x + 33.0, y + 12.0], [x + 25.0, y + 15.5]];
    let strokes = [
        (Style::Bold(PALETTE[0]), &[tip, end][..]),
        (Style::Bold("#000"), &[start, tip]),
        (Style::Line("#000"), &arrow),
        (Style::Area("#000"), &head),
    ];
    strokes.map(|(style, points)| stroke(style, points)).concat()
}

//! The displacement of both halves as a surface over the body, drawn from the back to the front.

use super::axis::{common_exponent, in_units, plain};
use super::svg::{GREY, PALETTE, PANEL, label, label_within, path};
use crate::run::raster::Raster;
use crate::run::record::Frame;
use crate::run::simplify::simplify;
use crate::text::brief;

/// A mesh of more cells is drawn on this lattice.
const MOST_CELLS: usize = 6000;
const LATTICE: [usize; 2] = [65, 17];
/// The turn about the vertical, and the height of the view, in radians.
const TURN: f64 = 0.6;
const TILT: f64 = 0.5;

/// The panel of one frame. `size` is the displacement that gets the full height and colour.
pub(super) fn panel(frame: &Frame, size: f64, title: &str) -> String {
    let Some(field) = &frame.field else { return String::new() };
    let mesh = field.mesh();
    let u = field.u();
    let upper: Vec<Vec<[f64; 3]>> = if mesh.cells().len() > MOST_CELLS {
        Raster::new(mesh, u, LATTICE).cells().collect()
    } else {
        let corner = |&vertex: &usize| [mesh.vertices()[vertex][0], mesh.vertices()[vertex][1], u[vertex]];
        mesh.cells().iter().map(|cell| cell.vertices().iter().map(corner).collect()).collect()
    };
    let [[left, _], [right, top]] = mesh.bounds();
    let longest = (right - left).max(2.0 * top);
    // The y axis is stretched if the body is too slender to see, and its name then says so.
    let stretch = (0.25 * longest / (2.0 * top)).ceil();
    let length = (right - left) / longest;
    let width = stretch * 2.0 * top / longest;
    let scale = 270.0 / (length * TURN.cos() + width * TURN.sin()).max(1.1);
    let world =
        |[x, y, u]: [f64; 3]| [((x - left) / (right - left) - 0.5) * length, y / top * width / 2.0, 0.17 * u / size];
    let depth = |[x, y, _]: [f64; 3]| x * TURN.sin() + y * TURN.cos();
    let project = |point @ [x, y, z]: [f64; 3]| {
        let across = x * TURN.cos() - y * TURN.sin();
        let up = depth(point) * TILT.sin() + z * TILT.cos();
        [PANEL[0] / 2.0 + 20.0 + scale * across, PANEL[1] / 2.0 - 4.0 - scale * up]
    };
    let at = |point: [f64; 3]| project(world(point));

    let both = [1.0, -1.0].into_iter().flat_map(|side| {
        upper.iter().map(move |cell| cell.iter().map(|&[x, y, u]| world([x, side * y, side * u])).collect::<Vec<_>>())
    });
    let mean = |cell: &[[f64; 3]]| {
        [0, 1, 2].map(|axis| cell.iter().map(|corner| corner[axis]).sum::<f64>() / cell.len() as f64)
    };
    let mut cells: Vec<(i64, Vec<[f64; 3]>)> =
        both.map(|cell| ((-1e6 * depth(mean(&cell))).round() as i64, cell)).collect();
    cells.sort_by_key(|(nearness, _)| *nearness);

    let floor = [[left, top], [right, top], [right, -top], [left, -top], [left, top]].map(|[x, y]| at([x, y, -size]));
    let frame_lines = path(&floor) + &path(&[at([left, top, -size]), at([left, top, size])]);
    let mut svg = format!("<path d=\"{frame_lines}\" fill=\"none\" stroke=\"{GREY}\" stroke-width=\"0.6\"/>\n");
    svg += "<g stroke=\"#333\" stroke-opacity=\"0.45\" stroke-width=\"0.25\">\n";
    for (_, cell) in &cells {
        let outline = path(&cell.iter().copied().map(project).collect::<Vec<_>>());
        svg += &format!("<path d=\"{outline}z\" fill=\"{}\"/>\n", colour(mean(cell)[2] / 0.17));
    }
    svg += "</g>\n";

    let trace = &frame.trace;
    let zone = frame.state.tip()..=frame.state.front();
    for side in [1.0, -1.0] {
        let face =
            trace.x().iter().zip(trace.u()).filter(|(x, _)| zone.contains(x)).map(|(&x, u)| at([x, 0.0, side * u]));
        let face = path(&simplify(&face.collect::<Vec<_>>(), [0.05; 2]));
        svg += &format!("<path d=\"{face}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.6\"/>\n", PALETTE[4]);
    }
    let along = common_exponent(longest);
    let up = common_exponent(size);
    let scaled = |value: f64, exponent: i32| plain(brief(value / 10_f64.powi(exponent), 3).parse().unwrap_or(value));
    let short = |value: f64| scaled(value, along);
    let middle = left.midpoint(right);
    for (point, [dx, dy], anchor, text) in [
        ([left, -top, -size], [8.0, 15.0], "start", short(left)),
        ([middle, -top, -size], [8.0, 15.0], "start", in_units("x", along)),
        ([right, -top, -size], [2.0, 15.0], "middle", short(right)),
        ([left, -top, -size], [-6.0, 18.0], "end", format!("y = {}", short(-top))),
        ([left, top, -size], [-4.0, -3.0], "end", scaled(-size, up)),
        ([left, top, size], [-4.0, 4.0], "end", scaled(size, up)),
        ([left, top, size], [0.0, -12.0], "middle", in_units("u", up)),
    ] {
        let [x, y] = at(point);
        svg += &label([x + dx, y + dy], anchor, &text);
    }
    let note = if stretch > 1.0 { format!(", with y stretched {stretch} times") } else { String::new() };
    svg + &label_within(PANEL[0] - 70.0, [62.0, 19.0], "start", &format!("{title}{note}"))
}

/// From blue through white to red, for −1 to 1.
fn colour(share: f64) -> String {
    let full = if share > 0.0 { [190.0, 60.0, 10.0] } else { [10.0, 80.0, 160.0] };
    let [r, g, b] = full.map(|full: f64| (246.0 + (full - 246.0) * share.abs().min(1.0)).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

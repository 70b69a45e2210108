//! Both halves of a body in mode I, with their displacement magnified and coloured by von Mises' stress.

use cohesive::Field;

use super::axis::{common_exponent, in_units, plain};
use super::svg::{PANEL, label, label_within, path, sheet};
use crate::run::picture::outline;
use crate::run::record::Frame;
use crate::text::brief;

/// A mesh of more cells shows only its outline.
const MOST_CELLS: usize = 15_000;
const SHADES: usize = 20;
/// The largest displacement is drawn at about this share of the body's size.
const SHOWN: f64 = 0.06;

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

/// A panel for each frame and its title, all to one scale.
pub(super) fn draw(frames: &[(&Frame, String)]) -> String {
    let fields: Vec<(&Field, f64, &str)> =
        frames.iter().filter_map(|(frame, title)| Some((frame.field.as_ref()?, frame.state.tip(), &**title))).collect();
    let stress =
        |field: &Field| field.stress_tensor().ok().flatten().unwrap_or_default().iter().map(von_mises).collect();
    let stresses: Vec<Vec<f64>> = fields.iter().map(|(field, ..)| stress(field)).collect();
    let moves = fields.iter().flat_map(|(field, ..)| field.u().iter().chain(field.u_x().unwrap_or_default()));
    let largest = moves.fold(0.0, |most, value| value.abs().max(most));
    let top = stresses.iter().flatten().fold(f64::MIN_POSITIVE, |most, value| value.max(most));
    let panels = fields.iter().zip(&stresses).map(|(&shown, stress)| panel(shown, stress, [largest, top]));
    sheet(&panels.collect::<Vec<_>>(), 3)
}

fn panel((field, tip, title): (&Field, f64, &str), stress: &[f64], [largest, top]: [f64; 2]) -> String {
    let (mesh, along, [low, high]) = (field.mesh(), field.u_x().unwrap_or_default(), field.mesh().bounds());
    let factor = magnification(largest, (high[0] - low[0]).max(2.0 * high[1]));
    let reach = 2.0 * factor * largest;
    let scale = ((PANEL[0] - 30.0) / (high[0] - low[0] + reach)).min((PANEL[1] - 76.0) / (2.0 * high[1] + reach));
    let at =
        |[x, y, ux, uy]: [f64; 4]| [scale * (x + factor * ux - low[0].midpoint(high[0])), -scale * (y + factor * uy)];

    let mut shades = vec![String::new(); SHADES];
    for (cell, stress) in mesh.cells().iter().zip(stress).filter(|_| mesh.cells().len() <= MOST_CELLS) {
        let corner = |&v: &usize| at([mesh.vertices()[v][0], mesh.vertices()[v][1], along[v], field.u()[v]]);
        let shade = (((stress / top).sqrt() * SHADES as f64) as usize).min(SHADES - 1);
        shades[shade] += &(path(&cell.vertices().iter().map(corner).collect::<Vec<_>>()) + "z");
    }
    let filled = |(shade, data): (usize, &String)| {
        format!("<path d=\"{data}\" fill=\"{0}\" stroke=\"{0}\" stroke-width=\"0.3\"/>\n", colour(shade))
    };
    let mut half: String = shades.iter().enumerate().filter(|(_, data)| !data.is_empty()).map(filled).collect();
    // A line along the ligament would pass for a crack.
    let is_free = |a: &[f64; 4], b: &[f64; 4]| a[1].max(b[1]) > low[1] || a[0].midpoint(b[0]) < tip;
    let mut edges = String::new();
    for mut ring in outline(field).unwrap_or_default() {
        ring.extend(ring.first().copied());
        edges.extend(ring.chunk_by(is_free).map(|line| path(&line.iter().copied().map(at).collect::<Vec<_>>())));
    }
    half += &format!("<path d=\"{edges}\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.4\"/>\n");

    let middle = format!("translate({} {})", PANEL[0] / 2.0, PANEL[1] / 2.0 - 10.0);
    let heading = format!("{title}, displacement × {}", brief(factor, 1));
    format!("<g transform=\"{middle}\">\n{half}</g>\n<g transform=\"{middle} scale(1 -1)\">\n{half}</g>\n")
        + &label_within(PANEL[0] - 30.0, [PANEL[0] / 2.0, 19.0], "middle", &heading)
        + &colour_bar(top)
}

/// The colours go by the square root of the stress, so that the tip does not take them all.
fn colour_bar(top: f64) -> String {
    let (left, y, step, exponent) = (170.0, PANEL[1] - 36.0, 9.0, common_exponent(top));
    let swatch = |shade: usize| {
        format!("<path d=\"M{} {y}h{step}v10h-{step}z\" fill=\"{}\"/>", left + step * shade as f64, colour(shade))
    };
    let tick = |share: f64| {
        let value = brief(share * share * top / 10_f64.powi(exponent), 2).parse().unwrap_or(0.0);
        label([left + share * step * SHADES as f64, y + 24.0], "middle", &plain(value))
    };
    let name = label_within(left - 20.0, [left - 8.0, y + 10.0], "end", &in_units("von Mises", exponent));
    (0..SHADES).map(swatch).collect::<String>() + &[0.0, 0.5, 1.0].map(tick).concat() + &name
}

/// From pale blue through yellow to dark red.
fn colour(shade: usize) -> String {
    const STOPS: [[f64; 3]; 4] =
        [[222.0, 235.0, 247.0], [254.0, 227.0, 145.0], [236.0, 112.0, 20.0], [122.0, 4.0, 20.0]];
    let place = 3.0 * shade as f64 / (SHADES - 1) as f64;
    let stop = (place as usize).min(2);
    let [r, g, b] = [0, 1, 2]
        .map(|i| (STOPS[stop][i] + (place - stop as f64) * (STOPS[stop + 1][i] - STOPS[stop][i])).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

//! The crack, the energies and the force against time.

use cohesive::State;

use super::envelope::{envelope, has_many_cycles};
use super::plot::{Plot, Style};
use super::svg::{GREY, PALETTE, ZONE};
use super::terms::{Terms, is_laboratory};
use crate::case::units::Dimension;
use crate::run::evidence::Evidence;

const ENVELOPES: &str = "Envelopes of the cycles";

fn curve(run: &Evidence<'_>, read: fn(&State) -> f64) -> Vec<[f64; 2]> {
    run.record.curve().map(|(time, state)| [time, read(state)]).collect()
}

/// The band in which a quantity swings, if the load has too many cycles to draw.
pub(crate) fn band(run: &Evidence<'_>, read: fn(&State) -> f64) -> Option<Vec<[f64; 2]>> {
    has_many_cycles(run.record).then(|| envelope(&curve(run, read)))?
}

fn against_time(run: &Evidence<'_>, quantity: (&str, Dimension)) -> Plot {
    Plot::in_units(&run.case().units, (Terms::of(run.case()).time, Dimension::NONE), quantity)
}

pub(super) fn fronts(run: &Evidence<'_>) -> Plot {
    let terms = Terms::of(run.case());
    let tip = curve(run, State::tip);
    let front = curve(run, State::front);
    let zone: Vec<[f64; 2]> = tip.iter().chain(front.iter().rev()).copied().collect();
    let plot = against_time(run, (terms.place, Dimension::LENGTH));
    let plot = if is_laboratory(run.case()) {
        plot.with("", Style::Area(ZONE), zone)
    } else {
        plot.with("zone", Style::Area(ZONE), zone)
            .covering([f64::NAN, 0.0])
            .captioned("The tip and the front against time")
    };
    plot.with(terms.front, Style::Line(PALETTE[1]), front).with(terms.tip, Style::Line(PALETTE[0]), tip)
}

pub(super) fn energies(run: &Evidence<'_>) -> Vec<Plot> {
    let title = if has_many_cycles(run.record) { ENVELOPES } else { "" };
    let with_swinging = |plot: Plot, name: &str, style: Style, read: fn(&State) -> f64| match band(run, read) {
        Some(band) => plot.with(name, Style::Band(style.colour()), band),
        None => plot.with(name, style, curve(run, read)),
    };
    let energies = against_time(run, ("energy", Dimension::ENERGY));
    let energies = with_swinging(energies, "elastic", Style::Line(PALETTE[0]), State::elastic)
        .with("plastic", Style::Line(PALETTE[1]), curve(run, State::plastic))
        .with("fracture", Style::Line(PALETTE[2]), curve(run, State::fracture));
    let force =
        against_time(run, (Terms::of(run.case()).force, Dimension::FORCE)).title(title).covering([f64::NAN, 0.0]);
    vec![
        with_swinging(energies, "work", Style::Dashed(GREY), State::work),
        with_swinging(force, "", Style::Line(PALETTE[0]), State::force),
    ]
}

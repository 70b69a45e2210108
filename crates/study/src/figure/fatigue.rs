//! The crack's length against cycles, `da/dN` against `ΔK`, and the opening level against the crack's length.

use super::plot::{Plot, Style};
use super::svg::{GREY, MEASURED, PALETTE};
use super::terms::Terms;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::run::comparison;
use crate::run::cycles::{Cycle, Cycles};
use crate::run::evidence::Evidence;

pub(super) fn plots(run: &Evidence<'_>) -> Vec<Plot> {
    let Some(cycles) = run.record.fatigue() else { return Vec::new() };
    [lengths(run, cycles)].into_iter().chain(rates(run, cycles)).chain(opening_levels(run, cycles)).collect()
}

fn lengths(run: &Evidence<'_>, cycles: &Cycles) -> Plot {
    let case = run.case();
    // The last rise is steep, and would hide in the frame.
    let beyond = [1.03 * cycles.count() as f64, run.specimen().crack()];
    let mut plot = Plot::in_units(&case.units, ("cycles N", Dimension::NONE), (Terms::of(case).tip, Dimension::LENGTH))
        .captioned("Crack length against cycles")
        .covering(beyond);
    let measured = case.measured.as_ref().filter(|measured| measured.against == Against::Cycles);
    if let Some(measured) = measured {
        plot = plot.with("measured", Style::Points(MEASURED), measured.points.iter().copied());
    }
    let ours = comparison::curve(run.job, run.record, Against::Cycles);
    plot.with(if measured.is_some() { "computed" } else { "" }, Style::Line(PALETTE[0]), ours)
}

fn rates(run: &Evidence<'_>, cycles: &Cycles) -> Option<Plot> {
    let rows = cycles.rows();
    let rates = rows.iter().map(|(cycle, rate)| [cycle.nominal_range(), *rate]);
    let rates: Vec<[f64; 2]> = rates.filter(|point| point.iter().all(|&value| value > 0.0)).collect();
    let is_reversed = rows.iter().any(|(cycle, _)| cycle.k.min < -1e-9 * cycle.k.max);
    let note = if is_reversed { "ΔK = K_{max} where R < 0, as in ASTM E647" } else { "" };
    let plot = Plot::in_units(&run.case().units, ("ΔK", Dimension::STRESS_INTENSITY), ("da/dN", Dimension::LENGTH));
    let plot = plot.per_cycle().title(note).captioned("Rate of growth against ΔK");
    (!rates.is_empty()).then(|| plot.logarithmic([true; 2]).with("", Style::Points(PALETTE[0]), rates))
}

/// The forces at which the faces part, and those of the valleys, as shares of each cycle's peak.
fn opening_levels(run: &Evidence<'_>, cycles: &Cycles) -> Option<Plot> {
    let case = run.case();
    let rows: Vec<Cycle> = cycles.rows().into_iter().map(|(cycle, _)| cycle).collect();
    let shown = || rows.iter().filter(|cycle| cycle.moved && cycle.force.max > 0.0);
    let levels: Vec<[f64; 2]> =
        shown().filter_map(|cycle| Some([cycle.tip, cycle.opening_force? / cycle.force.max])).collect();
    let valleys = shown().map(|cycle| [cycle.tip, cycle.force.min / cycle.force.max]);
    let plot = Plot::in_units(&case.units, (Terms::of(case).tip, Dimension::LENGTH), ("force / peak", Dimension::NONE))
        .captioned("Opening level against crack length")
        .covering([run.specimen().crack(), 0.0])
        .covering([run.specimen().crack(), 1.0])
        .with("valley", Style::Points(GREY), valleys);
    (!levels.is_empty()).then(|| plot.with("opening", Style::Points(PALETTE[0]), levels))
}

//! The crack's length against cycles, and `da/dN` against `ΔK`.

use super::plot::{Plot, Style};
use super::svg::{MEASURED, PALETTE};
use super::terms::Terms;
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::run::comparison;
use crate::run::cycles::Cycles;
use crate::run::evidence::Evidence;

pub(super) fn plots(run: &Evidence<'_>) -> Vec<Plot> {
    let Some(cycles) = run.record.fatigue() else { return Vec::new() };
    [lengths(run, cycles)].into_iter().chain(rates(run, cycles)).collect()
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

//! The crack's length against cycles, and `da/dN` against `ΔK`.

use super::plot::{Plot, Style};
use super::svg::{PALETTE, sheet};
use crate::run::cycles::Cycles;

pub(crate) fn draw(cycles: &Cycles, initial_tip: f64) -> String {
    let rows = cycles.rows();
    let lengths =
        [[0.0, initial_tip]].into_iter().chain(rows.iter().map(|(cycle, _)| [cycle.number as f64, cycle.tip]));
    // The last rise is steep, and would hide in the frame.
    let beyond = [1.03 * cycles.count() as f64, initial_tip];
    let mut panels =
        vec![Plot::new("cycles N", "tip s").covering(beyond).with("", Style::Line(PALETTE[0]), lengths).draw()];
    let rates = rows.iter().map(|(cycle, rate)| [cycle.nominal_range(), *rate]);
    let rates: Vec<[f64; 2]> = rates.filter(|point| point.iter().all(|&value| value > 0.0)).collect();
    if !rates.is_empty() {
        let is_reversed = rows.iter().any(|(cycle, _)| cycle.k.min < -1e-9 * cycle.k.max);
        let note = if is_reversed { "ΔK is the peak K where R < 0, as in ASTM E647" } else { "" };
        let plot = Plot::new("ΔK", "da/dN").title(note).logarithmic([true; 2]);
        panels.push(plot.with("", Style::Points(PALETTE[0]), rates).draw());
    }
    sheet(&panels, 2)
}

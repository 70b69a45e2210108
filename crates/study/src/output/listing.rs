//! The tables that people read: of a run's jumps, or of some of its cycles. The files have all rows, under other names.

use super::tables::jump_rows;
use crate::case::units::Dimension;
use crate::figure::terms::is_laboratory;
use crate::run::cycles::{Cycle, Cycles};
use crate::run::evidence::Evidence;
use crate::run::rule;
use crate::text::brief;

/// About so many cycles are listed.
const CYCLES: usize = 12;

pub(super) struct Listing {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Listing {
    fn new<const N: usize>(
        run: &Evidence<'_>,
        columns: [(&str, Dimension); N],
        digits: [usize; N],
        rows: impl Iterator<Item = [f64; N]>,
    ) -> Self {
        let scales = columns.map(|(_, dimension)| run.case().units.scale(dimension));
        let cell = |row: &[f64; N], index: usize| match row[index] * scales[index].factor {
            value if value.is_nan() => String::new(),
            value => brief(value, digits[index]),
        };
        Self {
            header: columns.iter().zip(&scales).map(|((name, _), scale)| scale.heading(name)).collect(),
            rows: rows.map(|row| (0..N).map(|index| cell(&row, index)).collect()).collect(),
        }
    }

    pub(super) fn of_jumps(run: &Evidence<'_>) -> Self {
        let time = ("t", Dimension::NONE);
        let [from, to] = ["from", "to"].map(|name| (name, Dimension::LENGTH));
        if !is_laboratory(run.case()) {
            let [before, after] = ["front before", "front after"].map(|name| (name, Dimension::LENGTH));
            return Self::new(run, [time, from, to, before, after], [6; 5], jump_rows(run.record));
        }
        let [before, after] = ["force before", "after"].map(|name| (name, Dimension::FORCE));
        let rows = rule::real_jumps(run).map(|jump| {
            let [before, after] = [jump.before(), jump.after()];
            [jump.time(), before.tip(), after.tip(), before.force(), after.force()]
        });
        Self::new(run, [time, from, to, before, after], [6, 4, 4, 4, 4], rows)
    }

    pub(super) fn of_cycles(run: &Evidence<'_>, cycles: &[(Cycle, f64)]) -> Self {
        let columns = [
            ("cycle", Dimension::NONE),
            ("a", Dimension::LENGTH),
            ("peak force", Dimension::FORCE),
            ("ΔK", Dimension::STRESS_INTENSITY),
            ("da/dN", Dimension::LENGTH),
        ];
        let row = |(cycle, rate): &(Cycle, f64)| {
            [cycle.number as f64, cycle.tip, cycle.force.max, cycle.nominal_range(), *rate]
        };
        Self::new(run, columns, [12, 4, 4, 4, 3], cycles.iter().map(row))
    }
}

/// The first cycle that moved the tip, the last of all, and some at even steps of the crack's length between them.
pub(super) fn some_cycles(cycles: &Cycles) -> Vec<(Cycle, f64)> {
    let mut rows = cycles.rows();
    let (Some(&(first, _)), Some(&last)) = (rows.first(), rows.last()) else { return rows };
    let spacing = (last.0.tip - first.tip) / CYCLES as f64;
    rows.pop();
    rows.dedup_by(|(later, _), (earlier, _)| later.tip < earlier.tip + spacing);
    rows.push(last);
    rows
}

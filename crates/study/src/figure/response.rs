//! What a laboratory plots of a test: the force against a displacement, and the R-curve.

use super::envelope::{envelope, has_many_cycles};
use super::plot::{Plot, Style};
use super::svg::{GREY, MEASURED, PALETTE};
use super::terms::{Terms, is_laboratory};
use crate::case::measured::Against;
use crate::case::units::Dimension;
use crate::run::evidence::Evidence;
use crate::run::{comparison, onset, rule};

/// So many loops are drawn of a run with many cycles.
const LOOPS: usize = 4;

/// The force against the load, and before it against any other displacement that was measured.
pub(super) fn force(run: &Evidence<'_>) -> Vec<Plot> {
    let measured = run.case().measured.as_ref().map(|measured| measured.against);
    let other = measured.filter(|against| [Against::Cmod, Against::LoadLine].contains(against));
    let mut plots: Vec<Plot> =
        other.into_iter().chain([Against::Stroke]).map(|against| force_against(run, against)).collect();
    // The paper's problem is told by its tip and its front.
    if !is_laboratory(run.case()) {
        plots.iter_mut().for_each(|plot| plot.caption.clear());
    }
    plots
}

pub(super) fn cmod(run: &Evidence<'_>) -> Vec<Plot> {
    run.case().is_mode_one().then(|| force_against(run, Against::Cmod)).into_iter().collect()
}

/// Through both sides of each jump, and over the measured record if it is of this kind.
fn force_against(run: &Evidence<'_>, against: Against) -> Plot {
    let case = run.case();
    let terms = Terms::of(case);
    let name = if against == Against::Stroke { terms.load } else { against.abscissa().0 };
    let mut plot = Plot::in_units(&case.units, (name, Dimension::LENGTH), (terms.force, Dimension::FORCE))
        .captioned(&format!("Force against {name}"))
        .covering([0.0; 2]);
    let measured = case.measured.as_ref().filter(|measured| measured.against == against);
    if let Some(measured) = measured {
        plot = plot.with("measured", Style::Line(MEASURED), measured.points.iter().copied());
    }
    let ours = comparison::curve(run.job, run.record, against);
    if let Some(band) = envelope(&ours).filter(|_| has_many_cycles(run.record)) {
        plot = plot.with("envelope", Style::Band(GREY), band);
        for (cycle, colour) in run.record.loops.spread(LOOPS).into_iter().zip(PALETTE) {
            let points = cycle.states.iter().filter_map(|state| against.point(state));
            plot = plot.with(&format!("N = {}", cycle.number), Style::Line(colour), points);
        }
        return plot;
    }
    for (index, branch) in passed_over(run, against).into_iter().enumerate() {
        let name = if case.drive.is_force() { "unstable" } else { "snap-back" };
        plot = plot.with(if index == 0 { name } else { "" }, Style::Dashed(PALETTE[1]), branch);
    }
    let onset = onset::find(run)
        .filter(|_| is_laboratory(case) && run.record.fatigue().is_none() && rule::of(case).lists_every_move());
    let at_onset = onset.zip(run.record.jumps().next()).and_then(|(onset, first)| {
        against.point(if first.after().force() == onset.force { first.after() } else { first.before() })
    });
    plot = plot.with(if measured.is_some() { "computed" } else { "" }, Style::Line(PALETTE[0]), ours);
    at_onset.into_iter().fold(plot, |plot, point| plot.with("onset of growth", Style::Ring(PALETTE[1]), [point]))
}

/// The parts of the equilibrium path that the specimen jumps over or never reaches, each from the corner before it to the
/// corner after. The mesh's own are too small to see.
fn passed_over(run: &Evidence<'_>, against: Against) -> Vec<Vec<[f64; 2]>> {
    const VISIBLE: f64 = 0.01;
    let corners = &run.record.corners;
    let least_fall = VISIBLE * run.record.peak_force();
    let mut branches = Vec::new();
    let mut start = 0;
    for part in corners.chunk_by(|a, b| a.is_followed() == b.is_followed()) {
        let branch = &corners[start.max(1) - 1..corners.len().min(start + part.len() + 1)];
        if !part[0].is_followed() && branch.iter().any(|corner| (corner.force() - branch[0].force()).abs() > least_fall)
        {
            branches.push(branch.iter().filter_map(|corner| against.at_corner(corner)).collect());
        }
        start += part.len();
    }
    branches
}

/// The stress intensity of the effective crack against its extension, as in ASTM E561. Cycles have none.
pub(super) fn resistance(run: &Evidence<'_>) -> Vec<Plot> {
    let initial = run.specimen().crack();
    let point =
        |state: &cohesive::State| Some([state.effective_crack()? - initial, state.effective_stress_intensity()?]);
    let points: Vec<[f64; 2]> = run.record.all_states().filter_map(point).collect();
    let furthest = points.iter().map(|[extension, _]| *extension).fold(0.0, f64::max);
    let is_cyclic =
        run.record.counted().map_or_else(|| has_many_cycles(run.record), |_| run.record.fatigue().is_some());
    if furthest <= 1e-6 * (run.path_end() - initial) || is_cyclic {
        return Vec::new();
    }
    let extension = ("effective crack extension Δa_{eff}", Dimension::LENGTH);
    let plot = Plot::in_units(&run.case().units, extension, ("K_{R}", Dimension::STRESS_INTENSITY))
        .captioned("The R-curve, from the compliance as in ASTM E561")
        .covering([0.0; 2]);
    let toughness = run.critical_intensity().into_iter();
    let plot = toughness.fold(plot, |plot, k_c| plot.with("K_{c}", Style::Dashed(GREY), [[0.0, k_c], [furthest, k_c]]));
    // No state lies within an unstable run, so the line must not show a resistance there.
    let runs =
        if rule::of(run.case()).lists_every_move() { onset::snaps(run) } else { rule::real_jumps(run).collect() };
    let landings: Vec<[f64; 2]> = runs.iter().filter_map(|jump| point(jump.after())).collect();
    let stable = points.chunk_by(|_, next| !landings.contains(next));
    let plot = stable.fold(plot, |plot, part| plot.with("", Style::Line(PALETTE[0]), part.iter().copied()));
    let crossings = points
        .array_windows()
        .filter(|[_, next]| landings.contains(next))
        .zip(["unstable"].into_iter().chain(std::iter::repeat("")));
    vec![crossings.fold(plot, |plot, (ends, name)| plot.with(name, Style::Dashed(PALETTE[1]), *ends))]
}

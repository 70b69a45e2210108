//! Where a crack first grows, and whether its growth is stable.
//!
//! In time steps every growth is a move of the tip from one step to the next. A move is a *snap* if it is several cells
//! long and far longer than the moves of the steps on either side. A crack that grows stably makes no snaps.

use cohesive::{Jump, State};

use super::evidence::Evidence;
use super::summary::Onset;
use crate::case::units::Dimension;
use crate::text::brief;

/// A snap passes more edges than this, and is more than so many times as long as its neighbours.
const SNAP_EDGES: usize = 3;
const SNAP_RATIO: f64 = 3.0;
/// A stable crack grows by no more than so many times its mean for a unit of load. It is fastest at first.
const MOST_PACE: f64 = 10.0;

fn length(jump: &Jump) -> f64 {
    jump.after().tip() - jump.before().tip()
}

/// Whether a move is long only because its step raises the load fast, as one does that ends a reloading.
fn keeps_pace(run: &Evidence<'_>, own: &Jump, moves: &[&Jump]) -> bool {
    let [first, .., last] = moves else { return false };
    let added = |from: &State, to: &State| (run.prescribed(to) - run.prescribed(from)).abs();
    let in_all = added(first.before(), last.after());
    let share_of_load = added(own.before(), own.after()) / in_all;
    let share_of_time = (own.time() - own.before().time()) / (last.time() - first.before().time());
    let share_of_growth = length(own) / (last.after().tip() - first.before().tip());
    share_of_load > SNAP_RATIO * share_of_time && share_of_growth < MOST_PACE * share_of_load
}

/// The moves of the tip that are snaps.
pub(crate) fn snaps<'a>(run: &Evidence<'a>) -> Vec<&'a Jump> {
    let moves: Vec<&Jump> = run.record.jumps().collect();
    let is_snap = |index: &usize| {
        let own = moves[*index];
        let before = moves[..*index].last().filter(|earlier| earlier.time() == own.before().time());
        let after = moves.get(index + 1).filter(|later| later.before().time() == own.time());
        let neighbour = before.into_iter().chain(after).copied().map(length).fold(0.0, f64::max);
        let is_long = run.edges_between(own.before().tip(), own.after().tip()) > SNAP_EDGES;
        is_long && length(own) > SNAP_RATIO * neighbour && !keeps_pace(run, own, &moves)
    };
    (0..moves.len()).filter(is_snap).map(|index| moves[index]).collect()
}

/// The first growth. A specimen that fails before its tip has moved starts and ends its growth in that step.
pub(crate) fn find(run: &Evidence<'_>) -> Option<Onset> {
    let Some(first) = run.record.jumps().next() else {
        let last = run.record.states.last()?;
        return Some(Onset {
            t: run.record.failed_at?,
            force: last.force(),
            k: last.stress_intensity(),
            stable: Some(false),
        });
    };
    // The force falls in a snap, and goes on rising through the step in which stable growth starts.
    let before = first.before();
    let force = if first.after().force().abs() > before.force().abs() { first.after().force() } else { before.force() };
    let k = k_for_unit_force(before).or_else(|| k_for_unit_force(first.after())).map(|k| k * force);
    Some(Onset { t: first.time(), force, k, stable: is_stable(run, first) })
}

/// The stress intensity of a unit force, unless the state has no force.
pub(super) fn k_for_unit_force(state: &State) -> Option<f64> {
    Some(state.stress_intensity()? / state.force()).filter(|k| k.is_finite())
}

/// It is `None` if the run ends with a long first move, since only the next step could tell.
fn is_stable(run: &Evidence<'_>, first: &Jump) -> Option<bool> {
    let is_last_step = run.record.states.last().is_some_and(|last| last.time() == first.time());
    if first.after().tip() == run.path_end() || (is_last_step && run.record.failed_at.is_some()) {
        return Some(false);
    }
    let is_snap = snaps(run).first().is_some_and(|snap| snap.time() == first.time());
    (!(is_snap && is_last_step)).then_some(!is_snap)
}

/// The onset in a sentence or two. `event` is what happens there.
pub(crate) fn in_words(run: &Evidence<'_>, onset: &Onset, event: &str) -> String {
    let units = &run.case().units;
    let intensity = |k: f64| units.show(k, Dimension::STRESS_INTENSITY, 4);
    let mut words = format!(
        "{event} at t = {}, under a force of {}",
        brief(onset.t, 6),
        units.show(onset.force, Dimension::FORCE, 4)
    );
    if let Some((k, k_c)) = onset.k.zip(run.critical_intensity()) {
        words += &format!(" and K = {}, where K_c = {}", intensity(k), intensity(k_c));
    }
    match onset.stable {
        Some(true) => words + ". That growth is stable.",
        Some(false) => words + ". That growth is unstable.",
        None => words + ". The run ends too soon to tell whether that growth is stable.",
    }
}

/// What a crack did that may grow steadily, with no full stop. `verb` is the word for that growth.
pub(super) fn steady_growth(run: &Evidence<'_>, verb: &str) -> String {
    let units = &run.case().units;
    let peak = units.show(run.record.peak_force(), Dimension::FORCE, 4);
    let moves = run.record.jumps().count();
    let is_apart = run.record.states.last().is_some_and(|last| last.tip() == run.path_end());
    if moves == 1 && is_apart {
        return format!("The specimen parts at once, after the force has reached {peak}");
    }
    let span = |jump: &Jump| format!("from {} to {}", brief(jump.before().tip(), 6), brief(jump.after().tip(), 6));
    let snaps = snaps(run);
    let growth = run.growth_in_words();
    let how = match snaps[..] {
        [] => format!("{verb} steadily {growth}"),
        [_] if moves == 1 => format!("runs {growth} in one step"),
        [only] => format!("{verb} {growth}, with one unstable run {}", span(only)),
        [first, ..] => format!("{verb} {growth}, with {} unstable runs, the first {}", snaps.len(), span(first)),
    };
    format!("The crack {how}, and the force peaks at {peak}")
}

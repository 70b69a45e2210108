//! Several evolutions side by side, with each block of loads computed once for all that share it.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::Evolution;
use super::queue::Queue;
use super::state::State;
use crate::Error;

/// Runs evolutions to their ends in parallel. Each has an observer, which is given the evolution and each of its
/// items in turn, and may stop it. The items are the same as the evolution would give alone.
///
/// Evolutions evaluate their load only once between them if they have equal steps, clones of one
/// [`Specimen`](crate::Specimen) and of one [`Load`](crate::Load), and either a uniform `alpha` or the same function.
///
/// ```
/// use std::ops::ControlFlow;
/// use cohesive::{Error, Evolution, Load, Material, Problem, Specimen, State, Steps};
///
/// let specimen = Specimen::rectangle(2.0, 0.5, [320, 80])?.with_crack(0.1)?;
/// let load = Load::new(|x, t| 0.1 * (0.5 - ((x - t - 0.1) * 6.283).atan() / 3.1416));
/// let mut counts = [0; 2];
/// let mut runs = Vec::new();
/// for (beta, count) in [20.0, 40.0].into_iter().zip(&mut counts) {
///     let problem = Problem::from_load(specimen.clone(), Material::uniform(100.0, beta, 0.5)?, load.clone())?;
///     runs.push((problem.evolve(Steps::new(2.5, 500)?), |_: &mut Evolution, state: Result<State, Error>| {
///         *count += state.map_or(0, |state| state.jumps().len());
///         ControlFlow::Continue(())
///     }));
/// }
/// cohesive::evolve_together(&mut runs);
/// drop(runs);
/// assert!(counts[0] < counts[1]);
/// # Ok::<(), Error>(())
/// ```
pub fn evolve_together<F>(runs: &mut [(Evolution, F)])
where
    F: FnMut(&mut Evolution, Result<State, Error>) -> ControlFlow<()> + Send,
{
    runs.par_iter_mut().for_each(|(evolution, observe)| {
        if !evolution.ended
            && let Err(error) = evolution.start()
        {
            let _ = observe(evolution, Err(error));
        }
    });
    let mut groups: Vec<Vec<&mut (Evolution, F)>> = Vec::new();
    for member in runs.iter_mut().filter(|(evolution, _)| !evolution.ended) {
        match groups.iter_mut().find(|group| share_loads(&group[0].0, &member.0)) {
            Some(group) => group.push(member),
            None => groups.push(vec![member]),
        }
    }
    groups.into_par_iter().for_each(|mut group| {
        while let Some(ahead) = group.first().and_then(|(leader, _)| loads(leader)).map(Queue::emptied) {
            let step_all = || group.par_iter_mut().for_each(|(evolution, observe)| drain(evolution, observe));
            let ((), block) = rayon::join(step_all, move || ahead.read_ahead());
            group.retain(|(evolution, _)| !evolution.ended);
            let blocks = std::iter::repeat_n(block, group.len());
            let time_loops = group.iter_mut().filter_map(|member| member.0.time_loop.as_mut());
            time_loops.zip(blocks).for_each(|(time_loop, block)| time_loop.loads.extend(block));
        }
    });
}

fn loads(evolution: &Evolution) -> Option<&Queue> {
    evolution.time_loop.as_ref().map(|time_loop| &time_loop.loads)
}

fn share_loads(a: &Evolution, b: &Evolution) -> bool {
    loads(a).zip(loads(b)).is_some_and(|(a, b)| a.is_in_step_with(b))
}

fn drain(evolution: &mut Evolution, observe: &mut impl FnMut(&mut Evolution, Result<State, Error>) -> ControlFlow<()>) {
    while !evolution.ended && loads(evolution).is_some_and(|loads| !loads.is_empty()) {
        if let Some(item) = evolution.take_sample() {
            evolution.ended |= observe(evolution, item).is_break();
        }
    }
}

//! The paper's claims beside the measured numbers, and its search as printed beside ours.

use anyhow::Result;
use cohesive::State;
use rayon::prelude::*;

use super::{BETAS, Solved, case, history, jumps, small_zone, typical_lengths, zone};

/// Prints the claims, and says whether they all hold.
pub(super) fn report(solved: &Solved) -> Result<bool> {
    let coarse = BETAS.iter().map(|&beta| history(&case(beta, [80, 20], 50, &[])?)).collect::<Result<Vec<_>>>()?;
    let of = |runs: &[Vec<State>], measure: &dyn Fn(&[State]) -> f64| {
        runs.iter().take(4).map(|run| measure(run)).collect::<Vec<f64>>()
    };
    let fine: Vec<Vec<State>> = solved.runs.iter().map(|run| run.states().to_vec()).collect();
    let widest = |run: &[State]| run.iter().map(zone).fold(0.0, f64::max);
    let count = |run: &[State]| jumps(run).count() as f64;
    let moving = of(&fine, &|run| 100.0 * count(run) / run.iter().filter(|state| state.tip() < 2.0).count() as f64);
    let counts = of(&fine, &count);
    let zones = of(&fine, &widest);
    let coarse_zones = of(&coarse, &widest);

    let line = |name: &str, values: &[f64], decimals: usize| {
        println!("  {name:<46}{}", values.iter().map(|value| format!("{value:>10.decimals$}")).collect::<String>());
    };
    let mut all_hold = true;
    let mut claim = |words: &str, holds: bool| {
        println!("{words}: {}", if holds { "yes" } else { "NO" });
        all_hold &= holds;
    };
    println!();
    line("β", &BETAS.map(f64::from), 0);
    claim("Growth is jerky", moving.iter().all(|&share| share < 10.0));
    line("steps that move the tip before it ends, in %", &moving, 1);
    claim("Jumps multiply as β grows", counts.is_sorted_by(|a, b| a < b));
    line("jumps", &counts, 0);
    line("jumps with no mesh and no time step", &of(&solved.exact, &count), 0);
    claim("The zone shrinks as β grows", zones.is_sorted_by(|a, b| a > b));
    line("widest zone", &zones, 5);
    line("zone after a jump, with no mesh", &of(&solved.exact, &|run| typical_lengths(run)[1]), 6);
    line("παγ/4β²", &BETAS.map(small_zone), 6);
    claim("On a coarse grid the zone vanishes for large β", coarse_zones[0] > 0.0 && coarse_zones[3] == 0.0);
    line("widest zone on 80 × 20 cells", &coarse_zones, 5);
    println!();
    Ok(all_hold)
}

pub(super) fn literal_agrees() -> Result<bool> {
    let run = |settings: &[&str]| history(&case(20, [40, 10], 25, settings)?);
    let front = run(&["solver.method=front"])?;
    let difference = |solver: &str| {
        let literal = run(&["solver.method=literal", &format!("solver.linear={solver}")])?;
        let columns =
            [State::tip, State::front, State::opening, State::elastic, State::plastic, State::work, State::force];
        let pairs = literal.iter().zip(&front);
        Ok(pairs.flat_map(|(a, b)| columns.map(|read| (read(a) - read(b)).abs())).fold(0.0, f64::max))
    };
    let differences: Vec<f64> = ["ldl", "pcg"].into_par_iter().map(difference).collect::<Result<_>>()?;
    let agrees = differences.iter().all(|&difference| difference < 1e-9);
    let verdict = if agrees { "agrees" } else { "DISAGREES" };
    println!(
        "On 40 × 10 cells, front {verdict} with literal: to {:.0e} by LDLᵀ, and {:.0e} by PCG.",
        differences[0], differences[1]
    );
    Ok(agrees)
}

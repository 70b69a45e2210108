//! `cargo xtask reproduce`.

mod claims;
mod files;
mod snapshots;

use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result};
use cohesive::{Jump, State};
use rayon::prelude::*;
use study::{Case, Draft, Output, Run, Study, Varied};

const BETAS: [u32; 4] = [20, 40, 80, 160];
/// The exact method goes on to these.
const EXACT_BETAS: [u32; 6] = [20, 40, 80, 160, 320, 640];
const CELLS: [usize; 2] = [20_480, 5_120];
const STEPS: usize = 2_500;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Other cells, as 2560,640, or only those along x for square ones. The snapshots are then not compared
    #[arg(long, value_name = "X[,Y]", value_parser = cells)]
    cells: Option<[usize; 2]>,
    /// Another number of steps. The snapshots are then not compared
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// Where to write [default: data/paper, or results/reproduce at another resolution]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace the snapshots with the new results
    #[arg(long, conflicts_with_all = ["cells", "steps"])]
    accept: bool,
}

/// Everything that was solved.
struct Solved {
    /// For each of [`BETAS`].
    runs: Vec<Run>,
    /// For each of [`EXACT_BETAS`].
    exact: Vec<Vec<State>>,
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    // insta takes this order from the environment only.
    if options.accept {
        let arguments = std::env::args_os().skip(1).filter(|argument| argument != "--accept");
        let status = Command::new(std::env::current_exe()?).args(arguments).env("INSTA_UPDATE", "always").status()?;
        return Ok(crate::exit_code(status.success()));
    }
    let start = Instant::now();
    let cells = options.cells.unwrap_or(CELLS);
    let steps = options.steps.unwrap_or(STEPS);
    let is_standard = (cells, steps) == (CELLS, STEPS);
    let default_folder = crate::root().join(if is_standard { "data/paper" } else { "results/reproduce" });
    let folder = options.out.as_ref().unwrap_or(&default_folder);

    println!(
        "Solving β = 20, 40, 80 and 160 on {} × {} cells with {steps} steps, then with no mesh.",
        cells[0], cells[1]
    );
    let draft = Draft::paper().with(&resolution(cells, steps))?;
    let betas = BETAS.map(|beta| beta.to_string());
    let sweep = Study::default().with_outputs(&[Output::Figures]).sweep(
        &draft,
        &[Varied::new("material.beta", betas)?],
        None,
    )?;
    let runs = sweep.into_members().into_iter().map(|member| member.outcome.map(|_| member.run));
    let runs = runs.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    let exact = EXACT_BETAS
        .par_iter()
        .rev()
        .with_max_len(1)
        .map(|&beta| history(&case(beta, cells, 1, &["solver.method=exact"])?));
    let mut solved = Solved { runs, exact: exact.collect::<Result<_>>()? };
    solved.exact.reverse();

    std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for (name, content) in files::all(&solved) {
        std::fs::write(folder.join(&name), content)
            .with_context(|| format!("cannot write {name} in {}", folder.display()))?;
    }
    let claims_hold = claims::report(&solved)?;
    let literal_agrees = claims::literal_agrees()?;
    let as_recorded = !is_standard || (snapshots::compare(&solved) && claims_hold);
    println!("The figures and data are in {}. It took {:.1} s.", folder.display(), start.elapsed().as_secs_f64());
    Ok(crate::exit_code(as_recorded && literal_agrees))
}

fn resolution([x, y]: [usize; 2], steps: usize) -> [String; 2] {
    [format!("mesh.cells=[{x},{y}]"), format!("time.steps={steps}")]
}

fn case(beta: u32, cells: [usize; 2], steps: usize, more: &[&str]) -> Result<Case> {
    let own = [&resolution(cells, steps)[..], &[format!("material.beta={beta}")]].concat();
    Ok(Case::paper(&own.iter().map(String::as_str).chain(more.iter().copied()).collect::<Vec<_>>())?)
}

fn history(case: &Case) -> Result<Vec<State>> {
    Ok(case.problem()?.evolve(case.steps()).collect::<Result<_, _>>()?)
}

fn jumps(states: &[State]) -> impl Iterator<Item = &Jump> {
    states.iter().flat_map(State::jumps)
}

fn zone(state: &State) -> f64 {
    state.front() - state.tip()
}

/// The middle values, over a run's jumps, of their length and of the zone's just after them. The middle leaves out the
/// first and the last jump, which feel the ends of the plate.
fn typical_lengths(states: &[State]) -> [f64; 2] {
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    };
    let lengths = jumps(states).map(|jump| jump.after().tip() - jump.before().tip());
    [median(lengths.collect()), median(jumps(states).map(|jump| zone(jump.after())).collect())]
}

/// `παγ/4β²`.
fn small_zone(beta: u32) -> f64 {
    std::f64::consts::PI * 100.0 * 0.5 / (4.0 * f64::from(beta).powi(2))
}

/// A header and rows, separated by spaces. No zero has a sign.
fn table<const N: usize>(header: &str, decimals: [usize; N], rows: impl Iterator<Item = [f64; N]>) -> String {
    let cell = |(value, decimals): (f64, usize)| {
        let shown = if value.abs() < 0.5 * 0.1_f64.powi(decimals as i32) { 0.0 } else { value };
        format!("{shown:.decimals$}")
    };
    let line = |row: [f64; N]| row.into_iter().zip(decimals).map(cell).collect::<Vec<_>>().join(" ") + "\n";
    format!("{header}\n{}", rows.map(line).collect::<String>())
}

fn jump_table(states: &[State], decimals: usize) -> String {
    let row = |jump: &Jump| {
        [jump.time(), jump.before().tip(), jump.after().tip(), jump.before().front(), jump.after().front()]
    };
    table("t from to sigma_before sigma_after", [decimals; 5], jumps(states).map(row))
}

fn cells(text: &str) -> Result<[usize; 2], String> {
    let counts = text.trim_matches(['[', ']']).split([',', 'x', '×']).map(|count| count.trim().parse::<usize>());
    match counts.collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[x]) => Ok([x, x.div_ceil(4)]),
        Ok(&[x, y]) => Ok([x, y]),
        _ => Err("write one or two whole numbers, as in 2560,640".to_owned()),
    }
}

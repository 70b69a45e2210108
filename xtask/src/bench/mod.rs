//! `cargo xtask bench`. Times are in floors: one thread evaluating the paper's load at every loaded vertex and step in a
//! plain loop, measured in the same run. Each job is a process of its own that runs the `jerky` command.

use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::paper_load;

/// Set for a process that is to be the `jerky` command.
const CHILD: &str = "JERKY_BENCH_CHILD";
/// A job is repeated, up to five times, until it has had this many seconds. The least time counts.
const PATIENCE: f64 = 10.0;

const SWEEP: &str = "sweep --vary material.beta=20,40,80,160";
const CYCLIC: &str = "material.beta=12 load.w=0.075*sin(2*pi*t)*(1-x/2) mesh.cells=[1280,320] time.steps=1000";
const LAYERS: &str = "material.alpha=if(y<0.1,40,100)*if(x>1.2,0.5,1) mesh.cells=[1280,320] time.steps=250";
const FINE: &str = "mesh.cells=[20480,5120]";
const SMALL: &str = "mesh.cells=[160,40] time.steps=50";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Leave out the literal method, which takes minutes
    #[arg(long)]
    skip_literal: bool,
}

struct Cost {
    seconds: f64,
    /// The peak, where the system tells it.
    megabytes: f64,
}

pub(crate) fn is_child() -> bool {
    std::env::var_os(CHILD).is_some()
}

/// Runs the command, then prints its peak memory in kibibytes.
pub(crate) fn child() -> ExitCode {
    let code = cli::main();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "{}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()).unwrap_or("NaN")
    );
    code
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let (unit, large_unit) = (floor(20_480)?, floor(64_000)?);
    println!("The floor is {unit:.2} s for 20,480 cells and {large_unit:.2} s for 64,000, with 2,500 steps.\n");
    println!("{:<46}{:>9}{:>9}{:>9}{:>7}{:>9}", "job", "seconds", "floors", "at most", "MB", "at most");
    let target = |name: &str, command: &str, settings: &str, unit: f64, [floors, megabytes]: [f64; 2]| {
        let cost = measure(command, settings, "tables")?;
        let met = if cost.seconds / unit > floors || cost.megabytes > megabytes { "  MISSED" } else { "" };
        let Cost { seconds, megabytes: peak } = cost;
        println!("{name:<46}{seconds:>9.3}{:>9.3}{floors:>9}{peak:>7.0}{megabytes:>9}{met}", seconds / unit);
        Ok::<Cost, anyhow::Error>(cost)
    };
    let none = f64::INFINITY;
    let first = target("four β, 20,480 × 5,120 cells", SWEEP, FINE, unit, [3.0, 600.0])?;
    target("four β, 64,000 × 16,000 cells", SWEEP, "mesh.cells=[64000,16000]", large_unit, [10.0, 4000.0])?;
    let small = target("β = 20, 160 × 40 cells, 50 steps", "run", SMALL, unit, [0.025, none])?;
    target("cyclic load, 1,280 × 320 cells, 1,000 steps", "run", CYCLIC, unit, [20.0, 500.0])?;
    target("layered body, 1,280 × 320 cells, 250 steps", "run", LAYERS, unit, [12.0, 1500.0])?;
    target("four β, exact", SWEEP, "solver.method=exact", unit, [8.0, none])?;

    println!("\n{:<46}{:>9}{:>9}{:>16}", "growth", "time ×", "at most", "MB");
    let ratio = |name: &str, before: &Cost, after: Cost, most: f64| {
        let (factor, memory) =
            (after.seconds / before.seconds, format!("{:.0} → {:.0}", before.megabytes, after.megabytes));
        println!("{name:<46}{factor:>9.2}{most:>9}{memory:>16}{}", if factor > most { "  MISSED" } else { "" });
    };
    let base = measure("run", FINE, "tables")?;
    ratio("β = 20: 2,500 → 25,000 steps", &base, measure("run", &format!("{FINE} time.steps=25000"), "tables")?, 10.0);
    ratio(
        "β = 20: 20,480 → 204,800 cells along x",
        &base,
        measure("run", "mesh.cells=[204800,51200]", "tables")?,
        100.0,
    );
    ratio("four β: tables → all outputs", &first, measure(SWEEP, FINE, "tables,figures,report,fields")?, 2.0);

    println!("\n{:<46}{:>9}{:>9}", "memory, MB", "check", "peak");
    for (name, settings) in [
        ("β = 20, 20,480 × 5,120 cells", FINE),
        ("β = 160, 64,000 × 16,000 cells", "mesh.cells=[64000,16000] material.beta=160"),
        ("β = 8, 20,480 × 5,120 cells: all of it yields", &format!("{FINE} material.beta=8")),
        ("β = 12, 20,480 × 5,120 cells: and then cracks", &format!("{FINE} material.beta=12")),
        ("cyclic load", CYCLIC),
        ("layered body", LAYERS),
    ] {
        let answer = jerky("check --json", settings)?.0;
        let check: serde_json::Value = serde_json::from_str(&answer)?;
        let estimate = check["memory_bytes"].as_f64().context("check gave no estimate")? / 1e6;
        println!("{name:<46}{estimate:>9.0}{:>9.0}", once("run", settings, "tables")?.megabytes);
    }
    if !options.skip_literal {
        let literal = once("run", &format!("{SMALL} solver.method=literal"), "tables")?.seconds;
        println!(
            "\nOn the small grid, literal takes {literal:.0} s, which is {:.0} times as long.",
            literal / small.seconds
        );
    }
    Ok(())
}

fn least_of(mut job: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    let (start, mut best) = (Instant::now(), job()?);
    for _ in 1..5 {
        if start.elapsed().as_secs_f64() < PATIENCE {
            best = Some(job()?).filter(|cost| cost.seconds < best.seconds).unwrap_or(best);
        }
    }
    Ok(best)
}

fn floor(cells: u32) -> Result<f64> {
    let x: Vec<f64> = (0..=cells).map(|i| 2.0 * f64::from(i) / f64::from(cells)).collect();
    let mut w = x.clone();
    let cost = least_of(|| {
        let start = Instant::now();
        for t in (1..=2500).map(|step| f64::from(step) / 1000.0) {
            w.iter_mut().zip(black_box(&x)).for_each(|(w, &x)| *w = paper_load(x, t));
            black_box(&w);
        }
        Ok(Cost { seconds: start.elapsed().as_secs_f64(), megabytes: 0.0 })
    });
    Ok(cost?.seconds)
}

fn measure(command: &str, settings: &str, outputs: &str) -> Result<Cost> {
    least_of(|| once(command, settings, outputs))
}

fn once(command: &str, settings: &str, outputs: &str) -> Result<Cost> {
    Ok(jerky(&format!("{command} --quiet --write {outputs}"), settings)?.1)
}

/// Runs the command in a new folder, and gives what it printed.
fn jerky(words: &str, settings: &str) -> Result<(String, Cost)> {
    let (scratch, mut command) = (tempfile::tempdir()?, Command::new(std::env::current_exe()?));
    command
        .env(CHILD, "1")
        .current_dir(&scratch)
        .args(words.split(' '))
        .args(settings.split(' ').flat_map(|setting| ["--set", setting]));
    let start = Instant::now();
    let (output, seconds) = (command.output()?, start.elapsed().as_secs_f64());
    ensure!(output.status.success(), "jerky {words} failed: {}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout)?;
    let (answer, peak) = printed.trim_end().rsplit_once('\n').unwrap_or(("", printed.trim_end()));
    Ok((answer.to_owned(), Cost { seconds, megabytes: peak.parse::<f64>()? * 1024e-6 }))
}

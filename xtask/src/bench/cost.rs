//! The time and the memory of a job, which is a process of its own that runs the `jerky` command.

use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::paper_load;

/// Set for a process that is to be the `jerky` command.
const CHILD: &str = "JERKY_BENCH_CHILD";
/// A job is repeated, up to five times, until it has had this many seconds. The least time counts.
const PATIENCE: f64 = 10.0;

pub(super) struct Cost {
    pub(super) seconds: f64,
    /// The peak, where the system tells it.
    pub(super) megabytes: f64,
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

fn least_of(mut job: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    let start = Instant::now();
    let mut best = job()?;
    for _ in 1..5 {
        if start.elapsed().as_secs_f64() < PATIENCE {
            best = Some(job()?).filter(|cost| cost.seconds < best.seconds).unwrap_or(best);
        }
    }
    Ok(best)
}

pub(super) fn floor(cells: u32) -> Result<f64> {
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

pub(super) fn measure(command: &str, settings: &str, outputs: &str) -> Result<Cost> {
    least_of(|| once(command, settings, outputs))
}

pub(super) fn once(command: &str, settings: &str, outputs: &str) -> Result<Cost> {
    Ok(jerky(&format!("{command} --quiet --write {outputs}"), settings)?.1)
}

/// What `jerky check` expects a case to need, in megabytes.
pub(super) fn estimate(case: &str, settings: &str) -> Result<f64> {
    let check: serde_json::Value = serde_json::from_str(&jerky(&format!("check {case} --json"), settings)?.0)?;
    Ok(check["memory_bytes"].as_f64().context("check gave no estimate")? / 1e6)
}

/// Runs the command in a new folder, and gives what it printed. A `.toml` among the words is one of `data`.
fn jerky(words: &str, settings: &str) -> Result<(String, Cost)> {
    let scratch = tempfile::tempdir()?;
    let mut command = Command::new(std::env::current_exe()?);
    command
        .env(CHILD, "1")
        .current_dir(&scratch)
        .args(
            words
                .split_whitespace()
                .map(|word| if word.ends_with(".toml") { crate::root().join("data").join(word) } else { word.into() }),
        )
        .args(settings.split_whitespace().flat_map(|setting| ["--set", setting]));
    let start = Instant::now();
    let output = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(output.status.success(), "jerky {words} failed: {}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout)?;
    let (answer, peak) = printed.trim_end().rsplit_once('\n').unwrap_or(("", printed.trim_end()));
    Ok((answer.to_owned(), Cost { seconds, megabytes: peak.parse::<f64>()? * 1024e-6 }))
}

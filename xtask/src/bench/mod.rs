//! `cargo xtask bench`. Times are in floors: one thread evaluating the paper's load at every loaded vertex and step in a
//! plain loop, measured in the same run.

pub(crate) mod cost;
mod fit;

use anyhow::Result;

use cost::{Cost, estimate, floor, measure, once};

const SWEEP: &str = "sweep --vary material.beta=20,40,80,160";
const FINE: &str = "mesh.cells=[20480,5120]";
const SMALL: &str = "mesh.cells=[160,40] time.steps=50";
const CYCLIC: &str = "material.beta=12 load.w=0.075*sin(2*pi*t)*(1-x/2) time.steps=1000";
const BUMP: &str = "material.beta=12 load.w=0.1*t*exp(-(x-1)^2/0.1) time.steps=250";
const LAYERS: &str = "material.alpha=if(y<0.1,40,100)*if(x>1.2,0.5,1) mesh.cells=[1280,320] time.steps=250";
const STRIP: &str = "solver.method=exact material.beta=40";
const LIFE: &str = "geometry.thickness=10 material.beta=400 material.gamma=700 output.every=20000 \
                    mesh.size=0.02+0.1*max(0,abs(x-23)-3.2)";
const BY_WORK: &str = "model.growth=work material.beta=425";
const NONE: f64 = f64::INFINITY;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Leave out the literal method, which takes minutes
    #[arg(long)]
    skip_literal: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let unit = floor(20_480)?;
    let large_unit = floor(64_000)?;
    println!("The floor is {unit:.2} s for 20,480 cells and {large_unit:.2} s for 64,000, with 2,500 steps.\n");
    println!("{:<50}{:>9}{:>9}{:>9}{:>7}{:>9}{:>9}", "job", "seconds", "floors", "at most", "MB", "at most", "check");
    let on = |cells: u32, settings: &str| format!("{settings} mesh.cells=[{cells},{}]", cells / 4);
    let life = |cycles: u32| format!("{LIFE} time.end={cycles} time.steps={}", 2 * cycles);
    let strip = |half_height: f64| format!("{STRIP} geometry.half_height={half_height}");

    let four = target("four β, 20,480 × 5,120 cells", SWEEP, FINE, unit, [1.5, 100.0])?;
    target("four β, 64,000 × 16,000 cells", SWEEP, &on(64_000, ""), large_unit, [10.0, 4000.0])?;
    target("four β, exact", SWEEP, "solver.method=exact", unit, [8.0, NONE])?;
    let one = target("β = 20, 20,480 × 5,120 cells", "run", FINE, unit, [NONE; 2])?;
    let small = target("β = 20, 160 × 40 cells, 50 steps", "run", SMALL, unit, [0.025, NONE])?;
    let slender = target("β = 40, exact, 40 half heights long", "run", &strip(0.05), unit, [30.0, NONE])?;
    target("cyclic load, 1,280 × 320 cells, 1,000 steps", "run", &on(1280, CYCLIC), unit, [20.0, 500.0])?;
    let cyclic =
        target("cyclic load, 20,480 × 5,120 cells, 1,000 steps", "run", &on(20_480, CYCLIC), unit, [25.0, 100.0])?;
    let bump = target("bump, 5,120 × 1,280 cells, 250 steps", "run", &on(5120, BUMP), unit, [150.0, 1e3])?;
    target("layered body, 1,280 × 320 cells, 250 steps", "run", LAYERS, unit, [12.0, 1500.0])?;
    for name in ["ct", "senb", "sent", "mt", "dcb"] {
        target(&format!("{name}.toml, 200 steps"), &format!("run {name}.toml"), "time.steps=200", unit, [2.0, 300.0])?;
    }
    target("dcb-tearing.toml", "run dcb-tearing.toml", "", unit, [0.5, NONE])?;
    target("Petersson's beam", "run validation/petersson.toml", "", unit, [0.25, 100.0])?;
    let glued = target("adhesive.toml", "run adhesive.toml", "", unit, [0.15, 100.0])?;
    let laminate = target("a cantilever of AS4/PEEK", "run validation/as4-peek.toml", "", unit, [1.0, 200.0])?;
    for test in fit::TESTS {
        let scratch = tempfile::tempdir()?;
        target(test.name, &test.prepare(scratch.path())?, "", unit, [test.floors, 200.0])?;
    }
    let million = target("a million cycles", "run ct-fatigue.toml", &life(1_000_000), unit, [20.0, 300.0])?;
    target("Virkler's panel", "run virkler.toml", "", unit, [20.0, 500.0])?;
    target("the same under growth by work", "run virkler.toml", BY_WORK, unit, [50.0, 500.0])?;
    target("ten million cycles that never repeat", "run ct-spectrum.toml", "", unit, [20.0, 300.0])?;

    println!("\n{:<50}{:>9}{:>9}{:>16}", "growth", "time ×", "at most", "MB");
    let tables = |settings: &str| measure("run", settings, "tables");
    ratio("β = 20: 2,500 → 25,000 steps", &one, &tables(&format!("{FINE} time.steps=25000"))?, 10.0);
    ratio("β = 20: 20,480 → 204,800 cells along x", &one, &tables(&on(204_800, ""))?, 100.0);
    ratio("four β: tables → all outputs", &four, &measure(SWEEP, FINE, "tables,figures,report,fields")?, 2.0);
    ratio("cyclic load: 5,120 → 20,480 cells along x", &tables(&on(5120, CYCLIC))?, &cyclic, 20.0);
    ratio("bump: 5,120 → 20,480 cells along x", &bump, &tables(&on(20_480, BUMP))?, 20.0);
    ratio("exact: 10 → 40 half heights long", &tables(&strip(0.2))?, &slender, 4.0);
    let finer = measure("run adhesive.toml", "mesh.size=0.0625", "tables")?;
    ratio("softening: 400 → 1,600 cells along the path", &glued, &finer, 20.0);
    ratio(
        "softening: 70 → 700 steps",
        &laminate,
        &measure("run validation/as4-peek.toml", "time.steps=700", "tables")?,
        1.5,
    );
    ratio("100,000 → a million cycles", &measure("run ct-fatigue.toml", &life(100_000), "tables")?, &million, NONE);

    println!("\n{:<50}{:>9}{:>9}", "memory, MB", "check", "peak");
    for (name, settings) in [
        ("β = 160, 64,000 × 16,000 cells", on(64_000, "material.beta=160")),
        ("β = 8, 20,480 × 5,120 cells: all of it yields", on(20_480, "material.beta=8")),
        ("β = 12, 20,480 × 5,120 cells: and then cracks", on(20_480, "material.beta=12")),
    ] {
        println!("{name:<50}{:>9.0}{:>9.0}", estimate("", &settings)?, once("run", &settings, "tables")?.megabytes);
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

/// Measures a job, and prints it beside the most floors and megabytes that it may take, and a run's estimate.
fn target(name: &str, command: &str, settings: &str, unit: f64, [floors, megabytes]: [f64; 2]) -> Result<Cost> {
    let cost @ Cost { seconds, megabytes: peak } = measure(command, settings, "tables")?;
    let expected = command.strip_prefix("run").map(|case| estimate(case, settings)).transpose()?;
    let met = if seconds / unit > floors || peak > megabytes { "  MISSED" } else { "" };
    let expected = expected.map_or_else(String::new, |megabytes| format!("{megabytes:.0}"));
    println!("{name:<50}{seconds:>9.3}{:>9.3}{floors:>9}{peak:>7.0}{megabytes:>9}{expected:>9}{met}", seconds / unit);
    Ok(cost)
}

fn ratio(name: &str, before: &Cost, after: &Cost, most: f64) {
    let factor = after.seconds / before.seconds;
    let memory = format!("{:.0} → {:.0}", before.megabytes, after.megabytes);
    println!("{name:<50}{factor:>9.2}{most:>9}{memory:>16}{}", if factor > most { "  MISSED" } else { "" });
}

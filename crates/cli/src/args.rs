//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, value_parser};
use study::Output;

const EXAMPLES: &str = "Examples:
  jerky run                                   the paper's example, into results/paper
  jerky init case.toml                        a commented case to start from
  jerky init ct.toml --specimen CT            the same for a compact specimen
  jerky run case.toml --set material.beta=40
  jerky sweep case.toml --vary material.beta=20:160:4:log
  jerky fit beam.toml --free material.beta,material.gamma

Exit codes: 0 done, 2 the input is wrong, 1 anything else, 130 interrupted.";

/// Simulates jerky crack growth in elastoplastic plates and test specimens
#[derive(Parser)]
#[command(name = "jerky", bin_name = "jerky", version, about = None, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Solve a case, and write its tables, figures, report and fields
    #[command(after_help = "Examples:
  jerky run case.toml --out results/first
  jerky run --set 'mesh.cells=[20480,5120]' --write tables
  jerky run --set solver.method=exact --set material.beta=160")]
    Run(Run),
    /// Run a case for every combination of some values, skipping what is already finished
    #[command(after_help = "Examples:
  jerky sweep --vary material.beta=20,40,80,160
  jerky sweep case.toml --vary material.beta=20:160:8:log --vary material.gamma=0.25:1:4
  jerky sweep case.toml --vary material.beta=20:160:100 --shard 3/10")]
    Sweep {
        #[command(flatten)]
        run: Run,
        /// A key and its values: a list, FROM:TO:COUNT (a count, not a step), or FROM:TO:COUNT:log
        #[arg(long, value_name = "KEY=V1,V2,...", required = true)]
        vary: Vec<String>,
        /// Do only the I-th of N shares of the runs, counted from 0 or from 1. A last plain sweep gathers them
        #[arg(long, value_name = "I/N", value_parser = shard)]
        shard: Option<(usize, usize)>,
    },
    /// Refine the mesh and the time step together, and measure the errors and their orders
    #[command(after_help = "Examples:
  jerky converge --set 'mesh.cells=[320,80]' --set time.steps=250 --levels 5
  jerky converge case.toml --set time.continuous=true")]
    Converge {
        #[command(flatten)]
        run: Run,
        /// How many resolutions: the case's own, and then each twice as fine as the one before
        #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u8).range(2..=16))]
        levels: u8,
    },
    /// Find the constants with which a case comes nearest to its measured record, and their errors
    #[command(after_help = "Examples:
  jerky fit beam.toml --free material.young,material.beta,material.gamma
  jerky fit beam.toml --free material.young,measured.shift --law 8
  jerky fit small.toml large.toml --free material.beta,material.gamma,material.kink")]
    Fit(Fit),
    /// Validate a case, and print what was understood, its method, its size and the memory it needs
    #[command(after_help = "Examples:
  jerky check case.toml --figure specimen.svg
  jerky check case.toml --set 'mesh.cells=[64000,16000]'")]
    Check(Check),
    /// Write a commented case to start from
    #[command(after_help = "Examples:\n  jerky init case.toml\n  jerky init ct.toml --specimen CT")]
    Init {
        /// The new file; - is standard output
        #[arg(default_value = "case.toml")]
        file: PathBuf,
        /// A standard specimen in mm, N and MPa, in place of the paper's example: CT, SENB, SENT, MT or DCB; or concrete or laminate, which soften; or fatigue
        #[arg(long, value_name = "NAME")]
        specimen: Option<String>,
    },
    /// Print the JSON schema of case files, for editors
    #[command(after_help = "Example:\n  jerky schema > case.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(jerky completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub(crate) fn common(&self) -> Option<&Common> {
        match self {
            Self::Run(run) | Self::Sweep { run, .. } | Self::Converge { run, .. } => Some(&run.common),
            Self::Fit(fit) => Some(&fit.common),
            Self::Check(check) => Some(&check.common),
            Self::Init { .. } | Self::Schema | Self::Completions { .. } => None,
        }
    }
}

#[derive(Args)]
pub(crate) struct Common {
    /// Change a key of the case, to a TOML value or a bare string
    #[arg(long, value_name = "KEY=VALUE")]
    pub(crate) set: Vec<String>,
    /// The number of threads; results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Print only warnings and errors
    #[arg(long, short)]
    pub(crate) quiet: bool,
    /// Print the summary as JSON, and nothing else, on standard output
    #[arg(long)]
    pub(crate) json: bool,
    /// Refuse work that needs more memory than this, such as 500MB or 4GiB [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub(crate) max_memory: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The case file [default: the paper's example]
    pub(crate) case: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
    /// Draw the specimen as it was understood, in this SVG file
    #[arg(long, value_name = "FILE")]
    pub(crate) figure: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Fit {
    /// The case files, each with a section [measured]. They share the free keys, and start from the first one's values
    #[arg(value_name = "CASE", required = true)]
    pub(crate) cases: Vec<PathBuf>,
    /// The keys to fit: any numbers that leave the mesh alone, constants, measured.shift, or material.kink
    #[arg(long, value_name = "KEY,KEY,...", value_delimiter = ',', required_unless_present = "law")]
    pub(crate) free: Vec<String>,
    /// Fit a softening law of N points, in place of the case's law with its strength and fracture energy
    #[arg(long, value_name = "N")]
    pub(crate) law: Option<usize>,
    #[command(flatten)]
    pub(crate) common: Common,
    #[command(flatten)]
    pub(crate) results: Results,
}

#[derive(Args)]
pub(crate) struct Run {
    /// The case file [default: the paper's example]
    pub(crate) case: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
    #[command(flatten)]
    pub(crate) results: Results,
}

#[derive(Args)]
pub(crate) struct Results {
    /// The folder for the results [default: under results/, named after the case]
    #[arg(long, short, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// What to write, besides summary.json and case.toml
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = output(), default_value = "tables,figures,report,fields")]
    pub(crate) write: Vec<Output>,
}

fn output() -> impl TypedValueParser<Value = Output> {
    let named = |name: String| Output::ALL.iter().copied().find(|output| output.name() == name).ok_or("no such output");
    PossibleValuesParser::new(Output::ALL.iter().map(|output| output.name())).try_map(named)
}

fn size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_lowercase();
    let unit = text.trim_start_matches(|c: char| !c.is_alphabetic() || c == 'e');
    let prefix = unit.trim_end_matches('b');
    let base: f64 = if prefix.ends_with('i') { 1024.0 } else { 1000.0 };
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix.trim_end_matches('i'));
    match (text[..text.len() - unit.len()].trim().parse::<f64>(), power) {
        // jerky alone takes more than that, so it is megabytes or kilobytes without their unit.
        (Ok(number), _) if unit.is_empty() && number > 0.0 && number < 1e7 => {
            Err(format!("that is {number} bytes; give a unit, as in {number}MB"))
        }
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * base.powi(power as i32)) as u64),
        _ => Err("write a size such as 500MB, 4G or 1.5GiB".to_owned()),
    }
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    match text.split_once('/').map(|(index, count)| (index.trim().parse(), count.trim().parse())) {
        Some((Ok(index), Ok(count))) if count > 0 && index <= count => Ok((index, count)),
        _ => Err("write I/N, with I from 1 to N or from 0 to N − 1".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_command_line() {
        let mut listing = String::new();
        for command in super::Arguments::command().get_subcommands() {
            listing += &format!("jerky {}\n", command.get_name());
            for argument in command.get_arguments() {
                let flags = [
                    argument.get_long().map(|long| format!("--{long}")),
                    argument.get_short().map(|short| format!("-{short}")),
                ];
                let values =
                    argument.get_value_names().filter(|_| argument.get_action().takes_values()).unwrap_or_default();
                let choices = argument
                    .get_possible_values()
                    .into_iter()
                    .filter(|_| !values.is_empty())
                    .map(|value| value.get_name().to_owned());
                let defaults =
                    argument.get_default_values().iter().map(|value| format!("[default: {}]", value.display()));
                let words = flags
                    .into_iter()
                    .flatten()
                    .chain(values.iter().map(|name| format!("<{name}>")))
                    .chain(choices)
                    .chain(defaults);
                let required = if argument.is_required_set() { " required" } else { "" };
                listing += &format!("    {}{required}\n", words.collect::<Vec<_>>().join(" "));
            }
        }
        insta::assert_snapshot!("command_line", listing, "commands and flags");
    }
}

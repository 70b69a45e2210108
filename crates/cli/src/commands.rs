//! Each command, as a call to `study` and the words that come of it.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::CommandFactory;
use study::{Draft, Error, Output, Study, Varied};

use crate::args::{Arguments, Check, Command, Common, Fit, Results, Run};
use crate::terminal::{Terminal, print, unwritable};

/// The study that the command's flags describe.
pub(crate) fn study(command: &Command, terminal: &Terminal) -> Study {
    let mut study = Study::new(terminal.clone());
    if let Some(bytes) = command.common().and_then(|common| common.max_memory) {
        study = study.with_memory_limit(bytes);
    }
    match command {
        Command::Sweep { run, shard: Some((index, count)), .. } => {
            study.with_outputs(&run.results.write).with_shard(*index, *count)
        }
        Command::Run(run) | Command::Sweep { run, .. } | Command::Converge { run, .. } => {
            study.with_outputs(&run.results.write)
        }
        Command::Fit(fit) => study.with_outputs(&fit.results.write),
        _ => study,
    }
}

pub(crate) fn execute(command: Command, study: &Study, terminal: &Terminal) -> Result<(), Error> {
    match command {
        Command::Run(options) => {
            let start = Instant::now();
            let (draft, folder) = options.draft_and_folder("")?;
            let run = study.run(&draft, Some(&folder))?;
            let place = whereabouts(&folder, options.results.write.contains(&Output::Report).then_some("report.html"));
            terminal.conclude(run.summary(), &format!("It took {:.2} s. {place}", start.elapsed().as_secs_f64()))
        }
        Command::Sweep { run, vary, shard } => sweep(&run, &vary, shard.is_none(), study, terminal),
        Command::Converge { run, levels } => {
            let (draft, folder) = run.draft_and_folder("-converge")?;
            terminal.conclude(&study.converge(&draft, levels, &folder)?, &whereabouts(&folder, None))
        }
        Command::Fit(options) => fit(&options, study, terminal),
        Command::Check(Check { case, common, figure }) => {
            let draft = common.draft(case.as_deref())?;
            // The figure helps most with a case that is then refused.
            figure.map_or(Ok(()), |path| write_figure(&path, &study.draw(&draft)?))?;
            terminal.conclude(&study.check(&draft)?, "")
        }
        Command::Init { file, specimen } => init(&file, &study::example(specimen.as_deref())?),
        Command::Schema => print(&format!("{:#}\n", study::schema())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "jerky", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn sweep(options: &Run, vary: &[String], gathers: bool, study: &Study, terminal: &Terminal) -> Result<(), Error> {
    let (draft, folder) = options.draft_and_folder("-sweep")?;
    let lists = vary.iter().map(|option| Varied::parse(option)).collect::<Result<Vec<_>, _>>()?;
    let sweep = study.sweep(&draft, &lists, Some(&folder))?;
    terminal.conclude(sweep.summary(), &whereabouts(&folder, gathers.then_some("index.html")))?;
    let members = sweep.into_members();
    for member in &members {
        match &member.outcome {
            Ok(summary) => summary.warnings().for_each(|text| terminal.warn(&format!("{}: {text}", member.name))),
            Err(error) => terminal.alert("error", &format!("{}: {error}", member.name)),
        }
    }
    let failures: Vec<&Error> = members.iter().filter_map(|member| member.outcome.as_ref().err()).collect();
    let count = format!("{} of {} runs failed", failures.len(), members.len());
    match (failures.is_empty(), failures.iter().all(|error| matches!(error, Error::Input(_)))) {
        (true, _) => Ok(()),
        (false, true) => Err(Error::Input(count)),
        (false, false) => Err(Error::Failure(count)),
    }
}

fn fit(options: &Fit, study: &Study, terminal: &Terminal) -> Result<(), Error> {
    let start = Instant::now();
    let drafts = options.cases.iter().map(|case| options.common.draft(Some(case))).collect::<Result<Vec<_>, _>>()?;
    let folder = options.results.folder(drafts.first().map_or("", Draft::name), "-fit");
    let free: Vec<&str> = options.free.iter().map(|key| key.trim()).filter(|key| !key.is_empty()).collect();
    let fit = study.fit(&drafts, &free, options.law, Some(&folder))?;
    let place = whereabouts(&folder, options.results.write.contains(&Output::Report).then_some("report.html"));
    terminal.conclude(fit.summary(), &format!("It took {:.2} s. {place}", start.elapsed().as_secs_f64()))
}

fn whereabouts(folder: &Path, page: Option<&str>) -> String {
    let page = page.map(|page| format!("; open {}", folder.join(page).display()));
    format!("The results are in {}{}\n", folder.display(), page.unwrap_or_default())
}

/// Replaces only an earlier figure of a specimen, which has the same title.
fn write_figure(path: &Path, svg: &str) -> Result<(), Error> {
    let title = |svg: &str| svg.lines().find(|line| line.starts_with("<title>")).map(str::to_owned);
    if path.exists() && !fs::read_to_string(path).is_ok_and(|old| title(&old) == title(svg)) {
        let problem = "it exists already, and is no figure of a specimen; choose another name";
        return Err(Error::Input(format!("{}: {problem}", path.display())));
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, svg)).map_err(|cause| unwritable(path, &cause))
}

fn init(file: &Path, text: &str) -> Result<(), Error> {
    if file == Path::new("-") {
        return print(text);
    }
    let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
    match folder.and_then(|()| File::create_new(file)).and_then(|mut new| new.write_all(text.as_bytes())) {
        Ok(()) => print(&format!("Wrote {0}. Run it with: jerky run {0}\n", file.display())),
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
            Err(Error::Input(format!("{}: it exists already; choose another name", file.display())))
        }
        Err(cause) => Err(unwritable(file, &cause)),
    }
}

impl Common {
    fn draft(&self, case: Option<&Path>) -> Result<Draft, Error> {
        case.map_or_else(|| Ok(Draft::paper()), Draft::read)?.with(&self.set)
    }
}

impl Results {
    fn folder(&self, name: &str, ending: &str) -> PathBuf {
        let default = || Path::new("results").join(format!("{name}{ending}"));
        self.out.as_ref().map_or_else(default, |given| given.components().collect())
    }
}

impl Run {
    fn draft_and_folder(&self, ending: &str) -> Result<(Draft, PathBuf), Error> {
        let draft = self.common.draft(self.case.as_deref())?;
        let folder = self.results.folder(draft.name(), ending);
        Ok((draft, folder))
    }
}

//! `report.html`: the answer with its main figure, the other figures, a slider through the run, the set-up and the checks.

use super::explorer::{self, Marks};
use super::listing::{Listing, some_cycles};
use super::{page, words};
use crate::case::units::Dimension;
use crate::figure::terms::{Terms, is_laboratory};
use crate::figure::{self, Plot};
use crate::run::evidence::Evidence;
use crate::run::rule;
use crate::run::summary::RunSummary;
use crate::text::{brief, escape};

/// Only so many jumps are listed.
const MOST_JUMPS: usize = 2000;
/// The sizes that plots are drawn at. The page enlarges them a little, since a screen needs larger type than paper.
pub(super) const MAIN_PLOT: [f64; 2] = [620.0, 380.0];
const ROW_OF_PLOTS: [f64; 2] = [1080.0, 280.0];

pub(super) fn html(run: &Evidence<'_>, summary: &RunSummary) -> String {
    let case = run.case();
    let mut warnings = summary.warnings.clone();
    if !run.record.is_complete(case) {
        let time = brief(summary.last("t").unwrap_or(0.0), 4);
        warnings.insert(0, format!("the run is incomplete: it was interrupted at t = {time}"));
    }
    let plots = figure::run::captioned(run);
    let (main, others) = plots.split_at(plots.len().min(1));
    let (table, marks) = table(run, summary);
    let tile = |(name, value): (&str, String)| format!("<div><dt>{name}</dt><dd>{}</dd></div>\n", escape(&value));
    let line = |(heading, words): (&str, String)| format!("<dt>{heading}</dt><dd>{}</dd>\n", page::prose(&words));
    let body = format!(
        include_str!("report.html"),
        headlines = headlines(run, summary).into_iter().map(tile).collect::<String>(),
        result = page::paragraphs(&words::result(run, summary).join("\n")),
        warnings = page::warnings(&warnings),
        main = main.iter().map(|plot| captioned(plot, MAIN_PLOT)).collect::<String>(),
        others = gallery(others),
        load = Terms::of(case).load,
        fronts = if is_laboratory(case) { "Crack and zone" } else { "Tip and front" },
        table = table,
        specimen = page::image(&figure::specimen::draw(case, run.specimen()), "The specimen, to scale"),
        account = run.job.account().into_iter().map(line).collect::<String>(),
        facts = page::prose(&format!("{} Size: {}.", words::method(summary), words::size(run.job, &summary.sizes))),
        verdict = page::paragraphs(&words::checks(summary)),
        case = escape(&case.to_toml_as_used()),
        data = explorer::data(run, &marks),
        script = include_str!("report.js"),
    );
    page::html(case.name(), &body)
}

/// The few numbers that a run is made for, each with its name. The most telling come first.
fn headlines(run: &Evidence<'_>, summary: &RunSummary) -> Vec<(&'static str, String)> {
    let units = &run.case().units;
    let force = |force: f64| units.show(force, Dimension::FORCE, 4);
    let fatigue = summary.cycles.as_ref().filter(|_| run.record.fatigue().is_some());
    let onset = summary
        .onset
        .as_ref()
        .filter(|_| fatigue.is_none() && is_laboratory(run.case()) && rule::of(run.case()).lists_every_move());
    let cycles = fatigue.filter(|cycles| cycles.life.is_none());
    let has_jumped = rule::of(run.case()).has_jumped(run) && fatigue.is_none();
    let candidates = [
        ("Misfit", summary.misfit.map(words::percent)),
        ("Life", fatigue.and_then(|cycles| cycles.life).map(|life| format!("{life} cycles"))),
        ("Cycles", cycles.map(|cycles| cycles.count.to_string())),
        ("Peak force", Some(force(summary.peak_force))),
        ("Force at onset", onset.map(|onset| force(onset.force))),
        ("K at onset", onset.and_then(|onset| onset.k).map(|k| units.show(k, Dimension::STRESS_INTENSITY, 4))),
        ("Jumps", has_jumped.then(|| summary.jumps.count.to_string())),
        ("Final crack", summary.last("s").map(|tip| units.show(tip, Dimension::LENGTH, 4))),
    ];
    candidates.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

pub(super) fn captioned(plot: &Plot, size: [f64; 2]) -> String {
    let caption = escape(&plot.caption);
    format!("<figure><figcaption>{caption}</figcaption>{}</figure>\n", page::image(&plot.alone(size), &caption))
}

/// Rows of up to three plots, each of which fills the page's width.
pub(super) fn gallery(plots: &[Plot]) -> String {
    let in_a_row = plots.len().div_ceil(plots.len().div_ceil(3).max(1)).max(1);
    let row = |plots: &[Plot]| {
        let size = [ROW_OF_PLOTS[0] / plots.len() as f64, ROW_OF_PLOTS[1]];
        format!("<div class=\"plots\">{}</div>\n", plots.iter().map(|plot| captioned(plot, size)).collect::<String>())
    };
    plots.chunks(in_a_row).map(row).collect()
}

/// The table of some cycles or of the jumps, and what its rows lead to. A crack that tears steadily has neither.
fn table(run: &Evidence<'_>, summary: &RunSummary) -> (String, Marks) {
    let (title, note, listing, marks) = if let Some(cycles) = run.record.fatigue() {
        let cycles = some_cycles(cycles);
        let tips = cycles.iter().map(|(cycle, _)| cycle.tip).collect();
        ("Some cycles", "cycles.csv has more.".to_owned(), Listing::of_cycles(run, &cycles), Marks::Tips(tips))
    } else if rule::of(run.case()).has_jumped(run) && summary.jumps.count > 0 {
        let more = (summary.jumps.count > MOST_JUMPS).then(|| format!("Only the first {MOST_JUMPS} are here."));
        ("Jumps", more.unwrap_or_default(), Listing::of_jumps(run), Marks::Jumps(MOST_JUMPS))
    } else {
        return (String::new(), Marks::Jumps(0));
    };
    let row = |cells: Vec<String>| format!("<tr tabindex=\"0\">{}</tr>\n", page::cells(cells));
    let header: Vec<&str> = listing.header.iter().map(String::as_str).collect();
    let table = page::table("jumps", &header, &listing.rows.into_iter().take(MOST_JUMPS).map(row).collect::<String>());
    (format!("<aside><h3>{title}</h3><p class=\"note\">Click a row to go there. {note}</p>{table}</aside>"), marks)
}

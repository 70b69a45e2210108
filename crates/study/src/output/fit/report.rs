//! A fit's `report.html`: the values beside the first record, the other figures, and the fitted cases.

use super::place::{Place, REPORT};
use super::words::{self, Table};
use crate::figure;
use crate::output::page;
use crate::output::report::{MAIN_PLOT, captioned, gallery};
use crate::run::fit::Fit;
use crate::text::escape;

pub(super) fn html(fit: &Fit) -> String {
    let outcome = &fit.outcome;
    let Some(case) = outcome.cases.first() else { return String::new() };
    let plots = figure::fit::plots(fit);
    let (main, others) = plots.split_at(plots.len().min(1));
    let correlations = words::correlations(outcome).map(|correlations| table("correlations", correlations));
    let body = format!(
        include_str!("report.html"),
        headline = page::paragraphs(&words::headline(outcome, &fit.runs)),
        values = table("values", words::values(outcome, case)),
        caveats = page::paragraphs(&words::caveats(outcome, case).join("\n")),
        warnings = page::warnings(&outcome.warnings),
        main = main.iter().map(|plot| captioned(plot, MAIN_PLOT)).collect::<String>(),
        others = gallery(others),
        correlations = correlations.map_or_else(String::new, |table| format!("<h2>Correlations</h2>\n{table}")),
        cases = (0..outcome.cases.len()).map(|index| fitted_case(fit, index)).collect::<String>(),
    );
    page::html(&format!("A fit of {}", case.name()), &body)
}

fn table(id: &str, Table { header, rows }: Table) -> String {
    let rows: String = rows.into_iter().map(|row| format!("<tr>{}</tr>\n", page::cells(row))).collect();
    page::table(id, &header.iter().map(String::as_str).collect::<Vec<_>>(), &rows)
}

fn fitted_case(fit: &Fit, index: usize) -> String {
    let case = &fit.outcome.cases[index];
    let place = Place::new(index, fit.outcome.cases.len());
    format!(
        "{}<p>Its run with the fitted values has <a href=\"{}\">a report of its own</a>.</p>\n\
         <details><summary>{}</summary><pre>{}</pre></details>\n",
        page::paragraphs(&words::account(&[case])),
        place.of_file(REPORT),
        place.case_file(),
        escape(&place.case_text(case)),
    )
}

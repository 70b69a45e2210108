//! The figures of a run. A new one is a function and an entry in [`FIGURES`], and is then in the folder and the report.

use super::plot::Plot;
use super::svg::sheet;
use super::{deformed, fatigue, frames, history, response, softening, specimen};
use crate::run::Run;
use crate::run::evidence::Evidence;

/// A file of the folder `figures`.
pub(crate) struct Figure {
    /// Without its ending.
    pub(crate) name: &'static str,
    content: Content,
}

enum Content {
    /// Plots side by side, or none if the run has nothing of the kind. The report shows those that have a caption.
    Plots(fn(&Evidence<'_>) -> Vec<Plot>),
    /// A whole SVG file.
    Picture(fn(&Evidence<'_>) -> Option<String>),
}

/// The most telling come first: the report opens with the first plot that has a caption.
pub(crate) const FIGURES: &[Figure] = &[
    Figure { name: "fatigue", content: Content::Plots(fatigue::plots) },
    Figure { name: "force", content: Content::Plots(response::force) },
    Figure { name: "cmod", content: Content::Plots(response::cmod) },
    Figure { name: "law", content: Content::Plots(softening::law) },
    Figure { name: "tractions", content: Content::Plots(softening::tractions) },
    Figure { name: "r-curve", content: Content::Plots(response::resistance) },
    Figure { name: "fronts", content: Content::Plots(|run| vec![history::fronts(run)]) },
    Figure { name: "energies", content: Content::Plots(history::energies) },
    Figure { name: "specimen", content: Content::Picture(|run| Some(specimen::draw(run.case(), run.specimen()))) },
    Figure { name: "traces", content: Content::Picture(frames::traces) },
    Figure { name: "surfaces", content: Content::Picture(frames::surfaces) },
    Figure { name: "deformed", content: Content::Picture(|run| deformed::draw(run.case(), &frames::shown(run))) },
];

impl Figure {
    /// Its SVG, unless the run has none such.
    pub(crate) fn draw(&self, run: &Evidence<'_>) -> Option<String> {
        match self.content {
            Content::Plots(plots) => {
                let panels: Vec<String> = plots(run).iter().map(Plot::draw).collect();
                (!panels.is_empty()).then(|| sheet(&panels, 3))
            }
            Content::Picture(draw) => draw(run),
        }
    }
}

/// The plots of the report, in order. One that is in two figures comes once.
pub(crate) fn captioned(run: &Evidence<'_>) -> Vec<Plot> {
    let mut shown: Vec<Plot> = Vec::new();
    for figure in FIGURES {
        let Content::Plots(plots) = figure.content else { continue };
        for plot in plots(run) {
            if !plot.caption.is_empty() && shown.iter().all(|earlier| earlier.caption != plot.caption) {
                shown.push(plot);
            }
        }
    }
    shown
}

impl Run {
    /// A figure of the folder `figures`, by its name without the ending, unless the run has none such. `surfaces` and `deformed` need
    /// a run that was made with figures or fields among its outputs.
    pub fn figure(&self, name: &str) -> Option<String> {
        FIGURES.iter().find(|figure| figure.name == name)?.draw(&Evidence { job: &self.job, record: &self.record })
    }
}

impl Plot {
    /// A run's tip and front against time, with the zone between them.
    pub fn fronts(run: &Run) -> Self {
        history::fronts(&Evidence { job: &run.job, record: &run.record })
    }
}

//! What a case was understood to say, in a few lines.

use cohesive::Specimen;

use super::curve::extent;
use super::doubts::bounds;
use super::expression::Expression;
use super::regions::Constant;
use super::{Body, Case};
use crate::text::{brief, excerpt};

/// No more regions are listed than this.
const MOST_REGIONS: usize = 12;

impl Case {
    /// Each line's heading and words.
    pub(crate) fn account(&self, specimen: &Specimen) -> Vec<(&'static str, String)> {
        let (path, edges) = (specimen.path(), specimen.loaded_edges());
        let [start, tip, end] = [path[0], specimen.crack(), path[path.len() - 1]].map(|x| brief(x, 6));
        let origin = match &self.body {
            Body::Rectangle { .. } => "a rectangle",
            Body::File { .. } => "the mesh of mesh.file",
        };
        let mut lines = vec![
            ("body", format!("the upper half is {origin}, with {}", extent(specimen.bounds()))),
            ("crack", format!("on y = 0 from x = {start} to its tip at {tip}; it grows towards +x, up to {end}")),
            (
                "load",
                format!(
                    "w = {} at {}: {}",
                    self.shown("load.w", &self.w),
                    extent(bounds(&edges)),
                    self.why_loaded(specimen)
                ),
            ),
        ];
        let alpha = match &self.alpha {
            Constant::Everywhere(alpha) => format!("= {}", self.shown("material.alpha", alpha)),
            Constant::ByRegion(_) => "by region".to_owned(),
        };
        let (beta, gamma) = (self.shown("material.beta", &self.beta), self.shown("material.gamma", &self.gamma));
        lines.push(("material", format!("alpha {alpha}, beta = {beta}, gamma = {gamma}")));
        lines.extend(self.regions(specimen).into_iter().map(|words| ("region", words)));
        for (name, table) in &self.tables {
            lines.push(("table", format!("{name} is {}", table.account)));
        }
        lines
    }

    /// A value, or the text of its key if it varies.
    fn shown(&self, key: &str, expression: &Expression) -> String {
        let text = || self.filled.optional(key).map(|entry| excerpt(&entry.text().replace('\n', " ")));
        expression.constant().map(|value| brief(value, 6)).or_else(text).unwrap_or_default()
    }

    fn why_loaded(&self, specimen: &Specimen) -> String {
        let (Some(mesh), Body::File { loaded, .. }) = (specimen.mesh(), &self.body) else {
            return "the top".to_owned();
        };
        let count = specimen.loaded_edges().len();
        let curve = mesh.boundary(loaded.as_ref().map_or("load", |curve| &curve.text));
        match (loaded, curve.filter(|curve| !curve.edges().is_empty()).map(|curve| excerpt(curve.name()))) {
            (Some(given), Some(text)) if given.is_condition() => {
                format!("the {count} edges with {text}, as mesh.load says")
            }
            (Some(_), Some(name)) => format!("the {count} edges of the curve {name:?}, as mesh.load says"),
            (None, Some(name)) => format!("the {count} edges of the curve {name:?}, because of its name"),
            (_, None) => format!("the {count} edges at the top, since no curve \"load\" has any"),
        }
    }

    /// The regions that have values of their own.
    fn regions(&self, specimen: &Specimen) -> Vec<String> {
        let (Some(mesh), Constant::ByRegion(parts)) = (specimen.mesh(), &self.alpha) else { return Vec::new() };
        let line = |(name, alpha): &(String, Expression)| {
            let region = mesh.region(name)?;
            let corners = region.cells().iter().flat_map(|&cell| mesh.cells()[cell].vertices());
            let place = extent(bounds(&corners.map(|&vertex| [mesh.vertices()[vertex]; 2]).collect::<Vec<_>>()));
            let value = alpha.constant().map_or_else(|| "varies".to_owned(), |value| format!("= {}", brief(value, 6)));
            Some(format!("{:?}, {} cells with {place}: alpha {value}", excerpt(region.name()), region.cells().len()))
        };
        let more = (parts.len() > MOST_REGIONS).then(|| format!("and {} more", parts.len() - MOST_REGIONS));
        parts.iter().take(MOST_REGIONS).filter_map(line).chain(more).collect()
    }
}

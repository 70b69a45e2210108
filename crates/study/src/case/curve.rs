//! A curve of a mesh, by its name, its number, or a condition that both ends of an edge meet.

use mesh::{Edge, Mesh};

use super::entry::Entry;
use super::expression::{Expression, Names};
use crate::Error;
use crate::text::brief;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Curve {
    pub(super) key: String,
    pub(crate) text: String,
    /// The text as a condition, if it has a comparison. A curve of that very name comes first.
    condition: Option<Result<Expression, Error>>,
}

impl Curve {
    pub(super) fn read(entry: Entry<'_>, names: &Names) -> Self {
        let compares = entry.text().contains(['<', '>', '=', '≤', '≥']);
        Self {
            key: entry.key.to_owned(),
            text: entry.text(),
            condition: compares.then(|| entry.expression("xy", names)),
        }
    }

    /// The mesh with a boundary that has this curve's text for its name, if the text is a condition.
    pub(super) fn mark(&self, mesh: Mesh) -> Result<Mesh, Error> {
        let Some(condition) = self.condition.clone().filter(|_| mesh.boundary(&self.text).is_none()) else {
            return Ok(mesh);
        };
        let condition = condition?;
        let [low, high] = mesh.bounds();
        // Coordinates are rounded to nine digits of the body's size, so that `y == 0.5` finds 0.49999999999.
        let digits = 9 - (high[0] - low[0]).max(high[1] - low[1]).log10().floor() as i32;
        let rounded =
            |value: f64| format!("{}e{}", (value * 10_f64.powi(digits)).round(), -digits).parse().unwrap_or(value);
        let outline = mesh.outline();
        let point = |&vertex: &usize| mesh.vertices()[vertex].map(rounded);
        let condition = condition.known_at(|| outline.as_flattened().iter().map(point).collect());
        let meets = |vertex: &usize| {
            let [x, y] = point(vertex);
            condition.at([x, y, 0.0]).abs() > 0.0
        };
        let edges: Vec<Edge> = outline.into_iter().filter(|edge| edge.iter().all(meets)).collect();
        if edges.is_empty() {
            let problem =
                format!("no edge of the outline has both ends where this holds; the body has {}", extent([low, high]));
            return Err(Error::at(&self.key, problem));
        }
        mesh.with_boundary(&self.text, edges).map_err(|error| Error::at(&self.key, error))
    }

    pub(crate) fn is_condition(&self) -> bool {
        matches!(self.condition, Some(Ok(_)))
    }
}

/// A box in words.
pub(super) fn extent([low, high]: [mesh::Point; 2]) -> String {
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    let shown = |value: f64| brief(if value.abs() < 1e-9 * size { 0.0 } else { value }, 6);
    let side = |axis: usize, name: &str| match [shown(low[axis]), shown(high[axis])] {
        [from, to] if from == to => format!("{name} = {from}"),
        [from, to] => format!("{name} from {from} to {to}"),
    };
    format!("{}, {}", side(0, "x"), side(1, "y"))
}

//! Named sets of edges and of cells.

use crate::{Edge, Point};

/// What a group goes by.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) name: String,
    pub(crate) number: Option<u64>,
}

impl Label {
    pub(crate) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), number: None }
    }
}

/// The group with this name, or else with this name in another letter case, or else with this number.
pub(crate) fn find<'a, T>(groups: &'a [T], label: impl Fn(&T) -> &Label, name: &str) -> Option<&'a T> {
    let find = |matches: &dyn Fn(&Label) -> bool| groups.iter().find(|group| matches(label(group)));
    find(&|label| label.name == name)
        .or_else(|| find(&|label| label.name.to_lowercase() == name.to_lowercase()))
        .or_else(|| find(&|label| label.number.is_some_and(|number| name.parse() == Ok(number))))
}

/// A named set of edges.
#[derive(Debug, Clone, PartialEq)]
pub struct Boundary {
    pub(crate) label: Label,
    pub(crate) edges: Vec<Edge>,
    pub(crate) loose_edges: Vec<[Point; 2]>,
}

// The coordinates of loose edges are finite.
impl Eq for Boundary {}

impl Boundary {
    pub(crate) fn new(name: &str, edges: Vec<Edge>) -> Self {
        Self { label: Label::named(name), edges, loose_edges: Vec::new() }
    }

    /// The name. A group of a mesh file that has none goes by its number.
    pub fn name(&self) -> &str {
        &self.label.name
    }

    /// The number of the physical curve, if the boundary comes from a mesh file.
    pub fn number(&self) -> Option<u64> {
        self.label.number
    }

    /// The edges. Each is an edge of a cell.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The ends of the lines that a mesh file lists in this curve, but that are no edge of any cell. If the
    /// file lacks the node at one end, the other end stands for both.
    pub fn loose_edges(&self) -> &[[Point; 2]] {
        &self.loose_edges
    }
}

/// A named set of cells. A cell may be in several regions, or in none.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region {
    pub(crate) label: Label,
    pub(crate) cells: Vec<usize>,
}

impl Region {
    pub(crate) fn new(label: Label, mut cells: Vec<usize>) -> Self {
        cells.sort_unstable();
        cells.dedup();
        Self { label, cells }
    }

    /// The name. A group of a mesh file that has none goes by its number.
    pub fn name(&self) -> &str {
        &self.label.name
    }

    /// The indices of the cells, in increasing order.
    pub fn cells(&self) -> &[usize] {
        &self.cells
    }
}

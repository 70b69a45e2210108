//! The edges of all cells, found by their vertices.

use crate::{Cell, Edge};

/// For each vertex, the edges that leave it: the vertex that each leads to and its cell, sorted.
pub(crate) struct Edges {
    starts: Vec<usize>,
    leaving: Vec<(usize, usize)>,
}

impl Edges {
    pub(crate) fn new(vertices: usize, cells: &[Cell]) -> Self {
        let mut starts = vec![0; vertices + 1];
        cells.iter().flat_map(Cell::vertices).for_each(|&vertex| starts[vertex] += 1);
        (1..=vertices).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut leaving = vec![(0, 0); starts[vertices]];
        for (index, cell) in cells.iter().enumerate() {
            for [from, to] in cell.edges() {
                starts[from] -= 1;
                leaving[starts[from]] = (to, index);
            }
        }
        starts.windows(2).for_each(|range| leaving[range[0]..range[1]].sort_unstable());
        Self { starts, leaving }
    }

    /// Whether a cell has this edge, in either direction.
    pub(crate) fn joins(&self, [a, b]: Edge) -> bool {
        self.leads(a, b) || self.leads(b, a)
    }

    /// Two cells that run along one edge in the same direction.
    pub(crate) fn repeated(&self) -> Option<[usize; 2]> {
        let mut pairs = (0..self.starts.len() - 1).flat_map(|vertex| self.from(vertex).windows(2));
        pairs.find(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1])
    }

    /// The edges along which no cell runs back, each with its cell, sorted.
    pub(crate) fn unshared(&self) -> impl Iterator<Item = (Edge, usize)> + '_ {
        let all = (0..self.starts.len() - 1).flat_map(|a| self.from(a).iter().map(move |&(b, cell)| ([a, b], cell)));
        all.filter(|&([a, b], _)| !self.leads(b, a))
    }

    /// Whether a cell runs along this edge in this direction.
    pub(crate) fn leads(&self, from: usize, to: usize) -> bool {
        self.from(from).binary_search_by_key(&to, |&(vertex, _)| vertex).is_ok()
    }

    fn from(&self, vertex: usize) -> &[(usize, usize)] {
        &self.leaving[self.starts[vertex]..self.starts[vertex + 1]]
    }
}

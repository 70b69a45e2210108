//! A mesh as lists of vertices, cells and named boundaries.

use crate::{Cell, Edge, Error, Point};

/// A conforming mesh of convex, counter-clockwise cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub(crate) vertices: Vec<Point>,
    pub(crate) cells: Vec<Cell>,
    pub(crate) boundaries: Vec<Boundary>,
}

/// A named set of edges.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Boundary {
    name: String,
    number: Option<u64>,
    pub(crate) edges: Vec<Edge>,
}

impl Boundary {
    pub(crate) fn new(name: &str, number: Option<u64>, edges: Vec<Edge>) -> Self {
        Self { name: name.to_owned(), number, edges }
    }

    /// The name. A group of a mesh file that has none goes by its number.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The edges.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }
}

impl Mesh {
    /// Checks the cells and turns them counter-clockwise.
    pub fn new(vertices: Vec<Point>, mut cells: Vec<Cell>) -> Result<Self, Error> {
        if cells.is_empty() {
            return Err(Error::Empty);
        }
        if let Some(vertex) = vertices.iter().position(|point| !point.iter().all(|c| c.is_finite())) {
            return Err(Error::Coordinate { vertex });
        }
        for (index, cell) in cells.iter_mut().enumerate() {
            check_indices(cell.vertices(), vertices.len())?;
            *cell = cell.counter_clockwise(&vertices).ok_or(Error::Tangled { cell: index })?;
        }
        let mesh = Self { vertices, cells, boundaries: Vec::new() };
        // Counter-clockwise neighbours run along their common edge in opposite directions.
        match mesh.directed_edges().windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(Error::Overlap { cells: [pair[0].1, pair[1].1] }),
            None => Ok(mesh),
        }
    }

    /// Gives a name to some edges, in place of any boundary of that name.
    pub fn with_boundary(mut self, name: &str, edges: Vec<Edge>) -> Result<Self, Error> {
        check_indices(edges.as_flattened(), self.vertices.len())?;
        self.boundaries.retain(|boundary| boundary.name != name);
        self.boundaries.push(Boundary::new(name, None, edges));
        Ok(self)
    }

    /// The vertices.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The cells.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The mean of each cell's vertices.
    pub fn centres(&self) -> impl ExactSizeIterator<Item = Point> + '_ {
        self.cells.iter().map(|cell| cell.centre(&self.vertices))
    }

    /// The lower left and upper right corners of the smallest box around the vertices.
    pub fn bounds(&self) -> [Point; 2] {
        let widen = |[low, high]: [Point; 2], p: &Point| {
            [[low[0].min(p[0]), low[1].min(p[1])], [high[0].max(p[0]), high[1].max(p[1])]]
        };
        self.vertices.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
    }

    /// All named boundaries.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// The boundary with this name, or else with this name in another letter case, or else with this number in the
    /// mesh file.
    pub fn boundary(&self, name: &str) -> Option<&Boundary> {
        let find = |matches: &dyn Fn(&Boundary) -> bool| self.boundaries.iter().find(|boundary| matches(boundary));
        find(&|boundary| boundary.name == name)
            .or_else(|| find(&|boundary| boundary.name.to_lowercase() == name.to_lowercase()))
            .or_else(|| find(&|boundary| boundary.number.is_some_and(|number| name.parse() == Ok(number))))
    }

    /// The edges that belong to one cell only, each with the body on its left.
    pub fn outline(&self) -> Vec<Edge> {
        let edges = self.directed_edges();
        let unshared = |&[a, b]: &Edge| edges.binary_search_by_key(&[b, a], |(edge, _)| *edge).is_err();
        edges.iter().map(|(edge, _)| *edge).filter(unshared).collect()
    }

    /// For each vertex, the least vertex that cells connect it to. Equal labels mean the same part of the body.
    pub fn parts(&self) -> Vec<usize> {
        fn root(parent: &mut [usize], mut vertex: usize) -> usize {
            while parent[vertex] != vertex {
                parent[vertex] = parent[parent[vertex]];
                vertex = parent[vertex];
            }
            vertex
        }
        let mut parent: Vec<usize> = (0..self.vertices.len()).collect();
        for edge in self.cells.iter().flat_map(Cell::edges) {
            let [a, b] = edge.map(|vertex| root(&mut parent, vertex));
            parent[a.max(b)] = a.min(b);
        }
        (0..parent.len()).map(|vertex| root(&mut parent, vertex)).collect()
    }

    /// Every edge of every cell with that cell's index, sorted.
    fn directed_edges(&self) -> Vec<(Edge, usize)> {
        let cells = self.cells.iter().enumerate();
        let mut edges: Vec<_> = cells.flat_map(|(index, cell)| cell.edges().map(move |edge| (edge, index))).collect();
        edges.sort_unstable();
        edges
    }
}

fn check_indices(indices: &[usize], count: usize) -> Result<(), Error> {
    indices
        .iter()
        .find(|&&vertex| vertex >= count)
        .map_or(Ok(()), |&vertex| Err(Error::MissingVertex { vertex, count }))
}

//! A mesh as lists of vertices, cells and named groups of them.

use crate::edges::Edges;
use crate::group::{self, Label};
use crate::{Boundary, Cell, Edge, Error, Point, Region, conformity, plane};

/// A conforming mesh of convex, counter-clockwise cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub(crate) vertices: Vec<Point>,
    pub(crate) cells: Vec<Cell>,
    pub(crate) boundaries: Vec<Boundary>,
    pub(crate) regions: Vec<Region>,
    pub(crate) point_groups: Vec<String>,
    pub(crate) slits: Vec<[Point; 2]>,
}

impl Mesh {
    /// Turns the cells counter-clockwise, and refuses tangled cells, overlapping cells and hanging nodes. A
    /// quadrilateral with two neighbouring corners the same becomes a triangle.
    pub fn new(vertices: Vec<Point>, mut cells: Vec<Cell>) -> Result<Self, Error> {
        if cells.is_empty() {
            return Err(Error::Empty);
        }
        if let Some(vertex) = vertices.iter().position(|point| !point.iter().all(|c| c.is_finite())) {
            return Err(Error::Coordinate { vertex });
        }
        for (index, cell) in cells.iter_mut().enumerate() {
            check_indices(cell.vertices(), vertices.len())?;
            *cell = cell.without_repeat().counter_clockwise(&vertices).ok_or(Error::Tangled { cell: index })?;
        }
        let mesh = Self::unchecked(vertices, cells);
        Ok(Self { slits: conformity::check(&mesh.vertices, &mesh.cells, &mesh.edges())?, ..mesh })
    }

    /// For cells that are known to be counter-clockwise and to fit together with no slit.
    pub(crate) fn unchecked(vertices: Vec<Point>, cells: Vec<Cell>) -> Self {
        Self { vertices, cells, boundaries: vec![], regions: vec![], point_groups: vec![], slits: vec![] }
    }

    /// Gives a name to some edges of cells, in place of any boundary of that name.
    pub fn with_boundary(mut self, name: &str, edges: Vec<Edge>) -> Result<Self, Error> {
        self.check_edges(&edges)?;
        self.boundaries.retain(|boundary| boundary.name() != name);
        self.boundaries.push(Boundary::new(name, edges));
        Ok(self)
    }

    /// Gives a name to some cells, in place of any region of that name.
    pub fn with_region(mut self, name: &str, cells: Vec<usize>) -> Result<Self, Error> {
        if let Some(&cell) = cells.iter().find(|&&cell| cell >= self.cells.len()) {
            return Err(Error::MissingCell { cell, count: self.cells.len() });
        }
        self.regions.retain(|region| region.name() != name);
        self.regions.push(Region::new(Label::named(name), cells));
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
        plane::bounds(self.vertices.iter().copied())
    }

    /// All named boundaries.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// The boundary with this name, or else with this name in another letter case, or else with this number in the
    /// mesh file.
    pub fn boundary(&self, name: &str) -> Option<&Boundary> {
        group::find(&self.boundaries, |boundary| &boundary.label, name)
    }

    /// All named regions.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The region with this name, found as a [`boundary`](Self::boundary) is.
    pub fn region(&self, name: &str) -> Option<&Region> {
        group::find(&self.regions, |region| &region.label, name)
    }

    /// The names of the mesh file's physical points. One that has none goes by its number.
    pub fn point_groups(&self) -> &[String] {
        &self.point_groups
    }

    /// The two ends of each slit: a seam along which two stretches of the outline lie against each other without
    /// sharing their vertices. A slit that closes on itself gives one of its points and the one farthest from that.
    pub fn slits(&self) -> &[[Point; 2]] {
        &self.slits
    }

    /// The edges that belong to one cell only, each with the body on its left.
    pub fn outline(&self) -> Vec<Edge> {
        self.edges().unshared().map(|(edge, _)| edge).collect()
    }

    /// The unit normal of each of these edges. On the outline it points out of the body, whichever way the edge is
    /// given. Inside the body it points to the edge's right.
    pub fn normals(&self, edges: &[Edge]) -> Result<Vec<Point>, Error> {
        let known = self.check_edges(edges)?;
        let normal = |&[a, b]: &Edge| {
            let [p, q] = if known.leads(a, b) { [a, b] } else { [b, a] }.map(|vertex| self.vertices[vertex]);
            [q[1] - p[1], p[0] - q[0]].map(|component| component / plane::distance(p, q))
        };
        Ok(edges.iter().map(normal).collect())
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

    fn check_edges(&self, edges: &[Edge]) -> Result<Edges, Error> {
        check_indices(edges.as_flattened(), self.vertices.len())?;
        let known = self.edges();
        edges.iter().find(|&&edge| !known.joins(edge)).map_or(Ok(known), |&edge| Err(Error::MissingEdge { edge }))
    }

    pub(crate) fn edges(&self) -> Edges {
        Edges::new(self.vertices.len(), &self.cells)
    }
}

fn check_indices(indices: &[usize], count: usize) -> Result<(), Error> {
    indices
        .iter()
        .find(|&&vertex| vertex >= count)
        .map_or(Ok(()), |&vertex| Err(Error::MissingVertex { vertex, count }))
}

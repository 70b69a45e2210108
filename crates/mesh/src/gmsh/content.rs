//! What a Gmsh file of any version says, and the mesh that follows from it.

use std::collections::{BTreeSet, HashMap};

use super::Error;
use super::groups::{Groups, Owner};
use super::partitions::Partitions;
use crate::{Boundary, Cell, Mesh, Region};

#[derive(Default)]
pub(super) struct Content {
    nodes: Vec<(u64, [f64; 3])>,
    node_index: HashMap<u64, usize>,
    points: Vec<Owner>,
    lines: Vec<Element<2>>,
    /// A triangle repeats its last corner.
    cells: Vec<Element<4>>,
    /// Those of points, curves and surfaces.
    pub(super) groups: [Groups; 3],
    pub(super) partitions: Partitions,
}

struct Element<const N: usize> {
    number: u64,
    owner: Owner,
    nodes: [u64; N],
}

impl Content {
    pub(super) fn add_node(&mut self, node: u64, point: [f64; 3]) -> Result<(), Error> {
        let index = *self.node_index.entry(node).or_insert(self.nodes.len());
        match self.nodes.get(index) {
            Some((_, earlier)) if *earlier != point => return Err(Error::RepeatedNode { node }),
            Some(_) => {}
            None => self.nodes.push((node, point)),
        }
        Ok(())
    }

    /// Adds an element of Gmsh's type `kind`, whose nodes come from `node`.
    pub(super) fn add_element(
        &mut self,
        element: u64,
        kind: i64,
        owner: Owner,
        mut node: impl FnMut() -> Result<u64, Error>,
    ) -> Result<(), Error> {
        match kind {
            15 => self.points.push(node().map(|_| owner)?),
            1 => self.lines.push(Element { number: element, owner, nodes: [node()?, node()?] }),
            2 | 3 => {
                let [a, b, c] = [node()?, node()?, node()?];
                self.cells.push(Element {
                    number: element,
                    owner,
                    nodes: [a, b, c, if kind == 2 { c } else { node()? }],
                });
            }
            4..=7 | 11..=14 | 17..=19 | 29..=31 | 92 | 93 => return Err(Error::Solid { element, kind }),
            _ => return Err(Error::HigherOrder { element, kind }),
        }
        Ok(())
    }

    pub(super) fn into_mesh(self) -> Result<Mesh, Error> {
        self.partitions.check()?;
        let (mut cells, cell_of) = self.distinct_cells()?;
        let element = |cell: usize| cell_of.iter().position(|&c| c == cell).map_or(0, |i| self.cells[i].number);
        let mut vertex_of = vec![None; self.nodes.len()];
        cells.iter().flat_map(Cell::vertices).for_each(|&node| vertex_of[node] = Some(0));
        let mut used = Vec::new();
        for (vertex, node) in vertex_of.iter_mut().zip(&self.nodes).filter(|(vertex, _)| vertex.is_some()) {
            *vertex = Some(used.len());
            used.push(*node);
        }
        cells.iter_mut().flat_map(Cell::vertices_mut).for_each(|node| *node = vertex_of[*node].unwrap_or_default());
        check_plane(&used)?;

        let vertices: Vec<_> = used.iter().map(|&(_, [x, y, _])| [x, y]).collect();
        let mut mesh = Mesh::new(vertices.clone(), cells.clone()).map_err(|error| match error {
            crate::Error::Empty => Error::NoCells,
            crate::Error::Tangled { cell } => {
                let [x, y] = cells[cell].centre(&vertices);
                Error::Tangled { element: element(cell), x, y }
            }
            crate::Error::Overlap { cells: [a, b] } => Error::Overlap { first: element(a), second: element(b) },
            crate::Error::Hanging { vertex, point: [x, y], cell } => {
                Error::Hanging { node: used[vertex].0, x, y, element: element(cell) }
            }
            other => other.into(),
        })?;
        mesh.boundaries = self.boundaries(&mesh, &vertex_of)?;
        let regions = self.groups[2].gather(self.cells.iter().map(|cell| cell.owner).zip(cell_of))?;
        mesh.regions = regions.into_iter().map(|(label, cells)| Region::new(label, cells)).collect();
        let points = self.groups[0].gather(self.points.iter().map(|&owner| (owner, ())))?;
        mesh.point_groups = points.into_iter().map(|(label, _)| label.name).collect();
        Ok(mesh)
    }

    /// The cells with their corners as indices into `nodes`, and which of them each of the file's elements is.
    fn distinct_cells(&self) -> Result<(Vec<Cell>, Vec<usize>), Error> {
        let mut cells = Vec::new();
        let mut cell_of = Vec::new();
        let mut seen = HashMap::with_capacity(self.cells.len());
        for element in &self.cells {
            let [a, b, c, d] = element.nodes.map(|node| self.index(element.number, node));
            let cell = Cell::Quadrilateral([a?, b?, c?, d?]).without_repeat();
            let mut key = [usize::MAX; 4];
            key[..cell.vertices().len()].copy_from_slice(cell.vertices());
            key.sort_unstable();
            cell_of.push(*seen.entry(key).or_insert_with(|| {
                cells.push(cell);
                cells.len() - 1
            }));
        }
        Ok((cells, cell_of))
    }

    fn boundaries(&self, mesh: &Mesh, vertex_of: &[Option<usize>]) -> Result<Vec<Boundary>, Error> {
        let known = mesh.edges();
        let mut boundaries = Vec::new();
        for (label, lines) in self.groups[1].gather(self.lines.iter().map(|line| (line.owner, line)))? {
            let mut edges = BTreeSet::new();
            let mut loose = BTreeSet::new();
            for line in lines.into_iter().filter(|line| line.nodes[0] != line.nodes[1]) {
                let [a, b] = line.nodes.map(|node| self.index(line.number, node));
                let (a, b) = match (a, b) {
                    (Ok(a), Ok(b)) => (a, b),
                    (Ok(listed), Err(_)) | (Err(_), Ok(listed)) => (listed, listed),
                    (Err(error), Err(_)) => return Err(error),
                };
                let ends = [a.min(b), a.max(b)];
                match ends.map(|node| vertex_of[node]) {
                    [Some(a), Some(b)] if known.joins([a, b]) => edges.insert([a, b]),
                    _ => loose.insert(ends),
                };
            }
            let point = |node: usize| [self.nodes[node].1[0], self.nodes[node].1[1]];
            let loose_edges = loose.into_iter().map(|ends| ends.map(point)).collect();
            boundaries.push(Boundary { label, edges: edges.into_iter().collect(), loose_edges });
        }
        Ok(boundaries)
    }

    fn index(&self, element: u64, node: u64) -> Result<usize, Error> {
        self.node_index.get(&node).copied().ok_or(Error::MissingNode { element, node })
    }
}

fn check_plane(nodes: &[(u64, [f64; 3])]) -> Result<(), Error> {
    let Some(&(_, first)) = nodes.first() else { return Ok(()) };
    let size = nodes.iter().map(|(_, p)| (p[0] - first[0]).hypot(p[1] - first[1])).fold(0.0, f64::max);
    match nodes.iter().find(|(_, point)| (point[2] - first[2]).abs() > 1e-6 * size) {
        Some(&(node, [.., z])) => Err(Error::NotPlane { node, z }),
        None => Ok(()),
    }
}

//! What a Gmsh file of any version says, and the mesh that follows from it.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Error;
use crate::{Boundary, Cell, Edge, Mesh};

/// The most edges that the physical curves may hold together, since one line can be in any number of them.
const MAX_GROUPED_EDGES: usize = 10_000_000;

#[derive(Default)]
pub(super) struct Content {
    nodes: Vec<(u64, [f64; 3])>,
    node_index: HashMap<u64, usize>,
    /// Each cell's number and corners. A triangle repeats its last corner.
    cells: Vec<(u64, [u64; 4], bool)>,
    lines: Vec<(Owner, [u64; 2])>,
    pub(super) curve_names: BTreeMap<u64, String>,
    pub(super) curve_groups: HashMap<i64, Vec<i64>>,
}

/// Where an element's physical groups are found.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Group(i64),
    Entity(i64),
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
            15 => drop(node()?),
            1 => self.lines.push((owner, [node()?, node()?])),
            2 => {
                let [a, b, c] = [node()?, node()?, node()?];
                self.cells.push((element, [a, b, c, c], true));
            }
            3 => self.cells.push((element, [node()?, node()?, node()?, node()?], false)),
            4..=7 | 11..=14 | 17..=19 | 29..=31 | 92 | 93 => return Err(Error::Solid { element, kind }),
            _ => return Err(Error::HigherOrder { element, kind }),
        }
        Ok(())
    }

    pub(super) fn into_mesh(self) -> Result<Mesh, Error> {
        let (elements, mut cells) = self.distinct_cells()?;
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
                Error::Tangled { element: elements[cell], x, y }
            }
            crate::Error::Overlap { cells: [a, b] } => Error::Overlap { first: elements[a], second: elements[b] },
            other => other.into(),
        })?;
        mesh.boundaries = self.boundaries(&vertex_of)?;
        Ok(mesh)
    }

    /// The cells' numbers in the file, and their corners as indices into `nodes`.
    fn distinct_cells(&self) -> Result<(Vec<u64>, Vec<Cell>), Error> {
        let (mut elements, mut cells, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for &(element, corners, triangle) in &self.cells {
            let index = |node: u64| self.node_index.get(&node).copied().ok_or(Error::MissingNode { element, node });
            let [a, b, c, d] = corners.map(index);
            let cell = if triangle { Cell::Triangle([a?, b?, c?]) } else { Cell::Quadrilateral([a?, b?, c?, d?]) };
            let mut key = [usize::MAX; 4];
            key[..cell.vertices().len()].copy_from_slice(cell.vertices());
            key.sort_unstable();
            if seen.insert(key) {
                elements.push(element);
                cells.push(cell);
            }
        }
        Ok((elements, cells))
    }

    fn boundaries(&self, vertex_of: &[Option<usize>]) -> Result<Vec<Boundary>, Error> {
        let mut groups: BTreeMap<u64, BTreeSet<Edge>> =
            self.curve_names.keys().map(|&g| (g, BTreeSet::new())).collect();
        let mut total = 0;
        for (owner, ends) in &self.lines {
            let [Some(a), Some(b)] = ends.map(|node| self.node_index.get(&node).and_then(|&i| vertex_of[i])) else {
                continue;
            };
            let owners = match owner {
                Owner::Group(group) => std::slice::from_ref(group),
                Owner::Entity(entity) => self.curve_groups.get(entity).map_or(&[][..], Vec::as_slice),
            };
            total += owners.len();
            if total > MAX_GROUPED_EDGES {
                let expected = format!("at most {MAX_GROUPED_EDGES} edges in physical curves");
                return Err(Error::Syntax { place: "$Elements".to_owned(), expected, found: "more".to_owned() });
            }
            for group in owners.iter().filter(|&&group| group != 0 && a != b) {
                groups.entry(group.unsigned_abs()).or_default().insert([a.min(b), a.max(b)]);
            }
        }
        let boundary = |(group, edges): (u64, BTreeSet<Edge>)| {
            let name = self.curve_names.get(&group).cloned().unwrap_or_else(|| group.to_string());
            Boundary::new(&name, Some(group), edges.into_iter().collect())
        };
        Ok(groups.into_iter().map(boundary).collect())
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

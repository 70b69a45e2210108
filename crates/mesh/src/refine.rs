//! Uniform refinement: each cell becomes four.

use std::collections::HashMap;

use crate::{Cell, Edge, Mesh, Point};

impl Mesh {
    /// Halves every edge. Old vertices keep their indices and groups their names. New vertices lie on the old
    /// edges, so a curved side keeps its corners.
    pub fn refine(&self) -> Self {
        let mut vertices = self.vertices.clone();
        let mut midpoints: HashMap<Edge, usize> = HashMap::new();
        let mut halve = |vertices: &mut Vec<Point>, [a, b]: Edge| {
            *midpoints.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                vertices.push([0, 1].map(|axis| vertices[a][axis].midpoint(vertices[b][axis])));
                vertices.len() - 1
            })
        };
        let mut cells = Vec::with_capacity(4 * self.cells.len());
        for cell in &self.cells {
            match *cell {
                Cell::Triangle([a, b, c]) => {
                    let [ab, bc, ca] = [[a, b], [b, c], [c, a]].map(|edge| halve(&mut vertices, edge));
                    cells.extend([[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]].map(Cell::Triangle));
                }
                Cell::Quadrilateral([a, b, c, d]) => {
                    let [ab, bc, cd, da] = [[a, b], [b, c], [c, d], [d, a]].map(|edge| halve(&mut vertices, edge));
                    let m = vertices.len();
                    vertices.push(cell.centre(&self.vertices));
                    let quarters = [[a, ab, m, da], [b, bc, m, ab], [c, cd, m, bc], [d, da, m, cd]];
                    cells.extend(quarters.map(Cell::Quadrilateral));
                }
            }
        }
        let split = |&[a, b]: &Edge| match midpoints.get(&[a.min(b), a.max(b)]) {
            Some(&middle) => vec![[a, middle], [middle, b]],
            None => vec![[a, b]],
        };
        let mut boundaries = self.boundaries.clone();
        for boundary in &mut boundaries {
            boundary.edges = boundary.edges.iter().flat_map(split).collect();
        }
        let mut regions = self.regions.clone();
        for region in &mut regions {
            region.cells = region.cells.iter().flat_map(|&cell| 4 * cell..4 * cell + 4).collect();
        }
        Self {
            vertices,
            cells,
            boundaries,
            regions,
            point_groups: self.point_groups.clone(),
            slits: self.slits.clone(),
        }
    }
}

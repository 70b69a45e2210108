//! A mesh as text in format 2.2, which every program that knows Gmsh reads.

use crate::group::Label;
use crate::{Mesh, Point};

/// The text of a `.msh` file in format 2.2, with the boundaries and regions as physical groups.
///
/// Reading it gives the same vertices, cells and groups, bit for bit, except that vertices of no cell are dropped,
/// groups that had no number have one, and a boundary's edges are sorted.
pub fn write(mesh: &Mesh) -> String {
    let curves = numbered(mesh.boundaries.iter().map(|boundary| &boundary.label));
    let surfaces = numbered(mesh.regions.iter().map(|region| &region.label));
    let points = (1..).zip(mesh.point_groups.iter().map(String::as_str)).collect();
    let names = [&points, &curves, &surfaces].into_iter().enumerate().flat_map(|(dimension, groups)| {
        groups.iter().map(move |(number, name)| format!("{dimension} {number} \"{}\"", name.replace('\n', " ")))
    });

    let mut nodes = mesh.vertices.clone();
    let mut elements = Lines::default();
    // Gmsh keeps physical groups by entity, so each group is an entity too.
    let mut add = |group: u64, entity: u64, corners: &[usize]| {
        // Lines, triangles and quadrilaterals are the types 1, 2 and 3.
        let kind = corners.len() - 1;
        let corners: String = corners.iter().map(|corner| format!(" {}", corner + 1)).collect();
        elements.push(format!("{} {kind} 2 {group} {entity}{corners}", elements.count + 1));
    };
    for (boundary, &(group, _)) in mesh.boundaries.iter().zip(&curves) {
        boundary.edges.iter().for_each(|edge| add(group, group, edge));
        for ends in &boundary.loose_edges {
            add(group, group, &[nodes.len(), nodes.len() + 1]);
            nodes.extend(ends);
        }
    }
    let mut members: Vec<(usize, u64)> = Vec::new();
    for (region, &(group, _)) in mesh.regions.iter().zip(&surfaces) {
        members.extend(region.cells.iter().map(|&cell| (cell, group)));
    }
    members.sort_unstable();
    let mut members = members.into_iter().peekable();
    let rest = surfaces.iter().fold(0, |most, s| s.0.max(most)) + 1;
    for (index, cell) in mesh.cells.iter().enumerate() {
        if members.peek().is_none_or(|&(member, _)| member != index) {
            add(0, rest, cell.vertices());
        }
        while let Some((_, group)) = members.next_if(|&(member, _)| member == index) {
            add(group, group, cell.vertices());
        }
    }

    let nodes = nodes.iter().zip(1..).map(|([x, y], node): (&Point, usize)| format!("{node} {x:?} {y:?} 0"));
    let sections = [("PhysicalNames", Lines::of(names)), ("Nodes", Lines::of(nodes)), ("Elements", elements)];
    let text = sections.map(|(name, Lines { count, text })| format!("${name}\n{count}\n{text}$End{name}\n"));
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}", text.concat())
}

/// Each group's number and name. Those that have no number follow the greatest.
fn numbered<'a>(labels: impl Iterator<Item = &'a Label> + Clone) -> Vec<(u64, &'a str)> {
    let mut last = labels.clone().filter_map(|label| label.number).max().unwrap_or(0);
    let mut next = || {
        last += 1;
        last
    };
    labels.map(|label| (label.number.unwrap_or_else(&mut next), label.name.as_str())).collect()
}

#[derive(Default)]
struct Lines {
    count: usize,
    text: String,
}

impl Lines {
    fn of(lines: impl Iterator<Item = String>) -> Self {
        let mut all = Self::default();
        lines.for_each(|line| all.push(line));
        all
    }

    fn push(&mut self, line: String) {
        self.count += 1;
        self.text.extend([&line, "\n"]);
    }
}

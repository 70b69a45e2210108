//! A mesh as the nodes, elements and physical groups of a Gmsh file.

use super::Listing;
use crate::Mesh;
use crate::group::Label;

/// The text of a `.msh` file in format 2.2, with the boundaries and regions as physical groups.
///
/// Reading it gives the same vertices, cells and groups, bit for bit, except that vertices of no cell are dropped,
/// groups that had no number have one, and a boundary's edges are sorted.
pub fn write(mesh: &Mesh) -> String {
    let curves = numbered(mesh.boundaries.iter().map(|boundary| &boundary.label));
    let surfaces = numbered(mesh.regions.iter().map(|region| &region.label));
    let points = (1..).zip(mesh.point_groups.iter().map(String::as_str)).collect();
    let mut listing = Listing::default();
    for (dimension, groups) in (0..).zip([&points, &curves, &surfaces]) {
        groups.iter().for_each(|&(number, name)| listing.name_group(dimension, number, name));
    }
    for &[x, y] in &mesh.vertices {
        listing.add_node([x, y, 0.0]);
    }
    for (boundary, &(group, _)) in mesh.boundaries.iter().zip(&curves) {
        boundary.edges.iter().for_each(|edge| listing.add_element(Some(group), edge));
        for ends in &boundary.loose_edges {
            let nodes = ends.map(|[x, y]| listing.add_node([x, y, 0.0]));
            listing.add_element(Some(group), &nodes);
        }
    }

    // The cells keep their order, and each is listed once for every region that it is in.
    let mut members: Vec<(usize, u64)> = Vec::new();
    for (region, &(group, _)) in mesh.regions.iter().zip(&surfaces) {
        members.extend(region.cells.iter().map(|&cell| (cell, group)));
    }
    members.sort_unstable();
    let mut members = members.into_iter().peekable();
    for (index, cell) in mesh.cells.iter().enumerate() {
        if members.peek().is_none_or(|&(member, _)| member != index) {
            listing.add_element(None, cell.vertices());
        }
        while let Some((_, group)) = members.next_if(|&(member, _)| member == index) {
            listing.add_element(Some(group), cell.vertices());
        }
    }
    listing.to_string()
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

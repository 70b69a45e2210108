//! Whether counter-clockwise cells fit together: no overlap, no hanging node, and which slits there are.
//!
//! Shared edges cancel, so the number of cells over a point changes only across the outline. Wherever cells overlap,
//! one that has an edge on the outline therefore overlaps another that touches this edge. Each cell is compared with
//! the outline's edges near it and with nothing else, in `O(cells · log outline)`.

mod polygon;
mod seam;
mod tree;

use crate::edges::Edges;
use crate::plane::{self, Bounds};
use crate::{Cell, Edge, Error, Point};
use polygon::Polygon;
use seam::Contact;
use tree::Tree;

/// A gap or an overlap is put down to rounded coordinates if it is below this share of the largest coordinate,
const SHARE_OF_COORDINATES: f64 = 1e-4;
/// and below this share of the thickness of both cells.
const SHARE_OF_THICKNESS: f64 = 0.02;

/// An edge of the outline.
struct Side {
    edge: Edge,
    cell: usize,
    tolerance: f64,
}

/// Refuses overlaps and hanging nodes, and gives the ends of each slit.
pub(crate) fn check(points: &[Point], cells: &[Cell], edges: &Edges) -> Result<Vec<[Point; 2]>, Error> {
    // Counter-clockwise neighbours run along their common edge in opposite directions.
    if let Some(cells) = edges.repeated() {
        return Err(Error::Overlap { cells });
    }
    let mut unshared: Vec<_> = edges.unshared().collect();
    unshared.sort_unstable_by_key(|&(edge, cell)| (cell, edge));
    let largest = unshared.iter().flat_map(|(edge, _)| points[edge[0]]).fold(0.0, |most, c| c.abs().max(most));
    let polygon = |cell: usize| Polygon::new(&cells[cell], points);
    let tolerance = |polygon: &Polygon| (SHARE_OF_THICKNESS * polygon.thickness()).min(SHARE_OF_COORDINATES * largest);
    let side = |(edge, cell)| Side { edge, cell, tolerance: tolerance(&polygon(cell)) };
    let outline: Vec<Side> = unshared.into_iter().map(side).collect();
    let tree = Tree::new(outline.iter().map(|side| {
        let [low, high] = plane::bounds(side.edge.map(|vertex| points[vertex]));
        [low.map(|c| c - side.tolerance), high.map(|c| c + side.tolerance)]
    }));

    let mut contacts = Vec::new();
    let mut near = Vec::new();
    let mut own_sides = 0..0;
    for cell in 0..cells.len() {
        let own = polygon(cell);
        let around = own.bounds();
        let count = outline[own_sides.end..].iter().take_while(|side| side.cell == cell).count();
        own_sides = own_sides.end..own_sides.end + count;
        tree.find(&|bounds: &Bounds| plane::meet(bounds, &around) && !is_beside(&own, &around, bounds), &mut near);
        for (index, side) in near.drain(..).map(|index| (index, &outline[index])).filter(|(_, s)| s.cell != cell) {
            if own.overlaps(&polygon(side.cell), side.tolerance.min(tolerance(&own))) {
                return Err(Error::Overlap { cells: [cell.min(side.cell), cell.max(side.cell)] });
            }
            let later = own_sides.clone().filter(|&own| own > index);
            contacts.extend(later.filter_map(|own| Contact::between(points, &outline, [index, own])));
        }
    }
    seam::slits(points, &outline, &contacts)
}

/// A long, slanted cell fills little of the box around it, so smaller boxes are held against the cell itself.
fn is_beside(cell: &Polygon, around: &Bounds, bounds: &Bounds) -> bool {
    let span = |[low, high]: &Bounds| (high[0] - low[0]) + (high[1] - low[1]);
    span(bounds) < span(around) && cell.excludes(bounds)
}

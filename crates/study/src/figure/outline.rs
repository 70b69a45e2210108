//! The lines of a specimen: its outline, the edges around some of its cells, and its mesh.

use std::collections::{BTreeMap, BTreeSet};

use cohesive::Specimen;
use mesh::{Edge, Mesh, Point};

/// By this `jerky check --figure` knows a file that it may replace.
pub(super) const TITLE: &str = "<title>The specimen as jerky understood it</title>\n";
pub(super) const BODY: &str = "#e8edf2";
pub(super) const MESH: &str = "#8894a0";
/// The cells of a larger mesh are not drawn, nor those of a grid that are narrower than three points.
const MOST_CELLS: usize = 20_000;

pub(super) fn ends(mesh: &Mesh, edges: Vec<Edge>) -> Vec<[Point; 2]> {
    edges.into_iter().map(|edge| edge.map(|vertex| mesh.vertices()[vertex])).collect()
}

fn edges_of(mesh: &Mesh, cell: usize) -> impl Iterator<Item = Edge> + '_ {
    let corners = mesh.cells()[cell].vertices();
    (0..corners.len()).map(move |i| [corners[i], corners[(i + 1) % corners.len()]])
}

/// The edges around some cells.
pub(super) fn unshared(mesh: &Mesh, cells: &[usize]) -> Vec<Edge> {
    let mut edges: Vec<Edge> = cells.iter().flat_map(|&cell| edges_of(mesh, cell)).collect();
    edges.sort_unstable();
    edges.iter().copied().filter(|&[a, b]| edges.binary_search(&[b, a]).is_err()).collect()
}

pub(super) fn outline(specimen: &Specimen) -> Vec<[Point; 2]> {
    let [low, high] = specimen.bounds();
    let corners = [low, [high[0], low[1]], high, [low[0], high[1]], low];
    specimen.mesh().map_or_else(|| corners.array_windows().copied().collect(), |mesh| ends(mesh, mesh.outline()))
}

/// Edges as lines, each of which goes on for as long as another edge starts where it has come to.
pub(super) fn chains(edges: impl IntoIterator<Item = [Point; 2]>) -> Vec<Vec<Point>> {
    let key = |point: Point| point.map(f64::to_bits);
    let mut by_start: BTreeMap<_, _> = edges.into_iter().map(|edge| (key(edge[0]), edge)).collect();
    let ends: BTreeSet<_> = by_start.values().map(|[_, end]| key(*end)).collect();
    // Open lines are followed from their beginnings. What is left then are loops.
    let mut starts: Vec<_> = by_start.keys().copied().collect();
    starts.sort_by_key(|start| ends.contains(start));
    let mut chains = Vec::new();
    for start in starts {
        let Some(first) = by_start.remove(&start) else { continue };
        let following = std::iter::successors(Some(first), |[_, end]| by_start.remove(&key(*end)));
        chains.push([first[0]].into_iter().chain(following.map(|[_, end]| end)).collect());
    }
    chains
}

pub(super) fn cell_lines(specimen: &Specimen, scale: f64) -> Vec<[Point; 2]> {
    match (specimen.mesh(), specimen.grid()) {
        (Some(mesh), _) if mesh.cells().len() <= MOST_CELLS => {
            ends(mesh, (0..mesh.cells().len()).flat_map(|cell| edges_of(mesh, cell)).filter(|[a, b]| a < b).collect())
        }
        (_, Some(grid)) if grid.spacing().iter().all(|side| side * scale >= 3.0) => {
            let upright = (1..grid.cells()[0]).map(|i| [0.0, grid.height()].map(|y| [grid.x(i), y]));
            upright.chain((1..grid.cells()[1]).map(|j| [0.0, grid.length()].map(|x| [x, grid.y(j)]))).collect()
        }
        _ => Vec::new(),
    }
}

//! Finds the crack path and the loaded edge on a mesh's outline.

use std::collections::HashSet;

use fem::{BoundaryValues, Interpolation};
use mesh::{Edge, Grid, Mesh, Point};

use crate::Error;
use crate::error::tidy;

/// The mesh of the upper half, with its crack path and its loaded edge.
pub(crate) struct UpperHalf {
    pub(crate) mesh: Mesh,
    /// The crack path's vertices, by increasing x.
    pub(crate) path: Vec<usize>,
    /// The loaded vertices, by increasing x.
    pub(crate) loaded: Vec<usize>,
    pub(crate) loaded_edges: Vec<Edge>,
    /// The centre of the cell above each edge of the path.
    pub(crate) above_path: Vec<Point>,
}

impl UpperHalf {
    pub(crate) fn of_grid(grid: &Grid) -> Result<Self, Error> {
        let mesh = grid.to_mesh()?;
        let [nx, ny] = grid.cells();
        let loaded: Vec<usize> = (0..=nx).map(|i| ny * (nx + 1) + i).collect();
        let loaded_edges = loaded.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        Ok(Self { above_path: mesh.centres().take(nx).collect(), mesh, path: (0..=nx).collect(), loaded, loaded_edges })
    }

    /// A curve that is loaded `by_pin` may touch the path.
    pub(crate) fn new(mesh: Mesh, loaded: Option<&str>, by_pin: bool) -> Result<Self, Error> {
        let outline = mesh.outline();
        let points = mesh.vertices();
        let [low, high] = mesh.bounds();
        let length = |&[a, b]: &Edge| (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]);
        let shortest = outline.iter().map(length).fold(f64::INFINITY, f64::min);
        let rounding = (1e-6 * (high[0] - low[0]).max(high[1] - low[1])).min(0.01 * shortest);
        if low[1] < -rounding {
            return Err(Error::WholeBody { lowest: tidy(low[1]) });
        }
        let at_height = |y: f64| -> Vec<Edge> {
            outline.iter().copied().filter(|edge| edge.iter().all(|&v| (points[v][1] - y).abs() <= rounding)).collect()
        };
        let mut path = chain(&mesh, at_height(0.0))?;
        let loaded_edges = named_edges(&mesh, loaded)?.unwrap_or_else(|| at_height(high[1]));
        if loaded_edges.is_empty() {
            let reason = format!(
                "no edge lies at its greatest y, and no physical curve \"load\" has edges; it has {}",
                curve_names(&mesh)
            );
            return Err(Error::NoLoadedEdge { reason });
        }
        let loaded = BoundaryValues::new(points, &loaded_edges, Interpolation::Nodal)?.vertices().to_vec();

        let is_loaded: HashSet<usize> = loaded.iter().copied().filter(|_| !by_pin).collect();
        // A loaded mouth is no unknown. It lies on the crack, so the path may as well start after it.
        if path.len() > 2 && is_loaded.contains(&path[0]) {
            path.remove(0);
        }
        if let Some(&vertex) = path.iter().find(|vertex| is_loaded.contains(vertex)) {
            return Err(Error::LoadOnPath { x: tidy(points[vertex][0]) });
        }
        let parts = mesh.parts();
        let held: HashSet<usize> = loaded.iter().map(|&vertex| parts[vertex]).collect();
        if let Some(vertex) = parts.iter().position(|part| !held.contains(part)) {
            return Err(Error::Unheld { at: points[vertex].map(tidy) });
        }
        Ok(Self { above_path: centres_above(&mesh, &path), mesh, path, loaded, loaded_edges })
    }
}

/// The vertices of edges that have the body above them, and so run towards greater x.
fn chain(mesh: &Mesh, mut edges: Vec<Edge>) -> Result<Vec<usize>, Error> {
    let x = |vertex: usize| mesh.vertices()[vertex][0];
    edges.sort_by(|a, b| x(a[0]).total_cmp(&x(b[0])));
    if let Some(pair) = edges.windows(2).find(|pair| pair[0][1] != pair[1][0]) {
        return Err(Error::Gap { from: tidy(x(pair[0][1])), to: tidy(x(pair[1][0])) });
    }
    let start = edges.first().ok_or(Error::NoPath)?[0];
    Ok(std::iter::once(start).chain(edges.iter().map(|edge| edge[1])).collect())
}

fn centres_above(mesh: &Mesh, path: &[usize]) -> Vec<Point> {
    let mut place = vec![usize::MAX; mesh.vertices().len()];
    let mut centres = vec![[0.0; 2]; path.len() - 1];
    path.iter().enumerate().for_each(|(index, &vertex)| place[vertex] = index);
    for (corners, centre) in mesh.cells().iter().map(|cell| cell.vertices()).zip(mesh.centres()) {
        for edge in corners.iter().map(|&vertex| place[vertex]).filter(|&edge| edge < path.len() - 1) {
            if corners.contains(&path[edge + 1]) {
                centres[edge] = centre;
            }
        }
    }
    centres
}

pub(crate) fn named_edges(mesh: &Mesh, name: Option<&str>) -> Result<Option<Vec<Edge>>, Error> {
    let found = mesh.boundary(name.unwrap_or("load"));
    if let Some((curve, &ends)) = found.and_then(|curve| Some((curve, curve.loose_edges().first()?))) {
        return Err(Error::LooseEdge { curve: curve.name().to_owned(), ends: ends.map(|end| end.map(tidy)) });
    }
    let found = found.filter(|boundary| !boundary.edges().is_empty());
    if let (None, Some(name)) = (found, name) {
        let known = curve_names(mesh);
        return Err(Error::NoLoadedEdge { reason: format!("no physical curve {name:?} has edges; it has {known}") });
    }
    Ok(found.map(|boundary| boundary.edges().to_vec()))
}

fn curve_names(mesh: &Mesh) -> String {
    let with_edges = mesh.boundaries().iter().filter(|boundary| !boundary.edges().is_empty());
    let names: Vec<String> = with_edges.take(20).map(|boundary| format!("{:?}", boundary.name())).collect();
    match (names.is_empty(), mesh.boundaries().is_empty()) {
        (true, true) => "none".to_owned(),
        (true, false) => "only empty ones, as after saving format 2.2 with -save_all".to_owned(),
        _ => names.join(", "),
    }
}

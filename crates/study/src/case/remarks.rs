//! Remarks on how a case and its mesh were read, where that may not be as they were meant, and on what a run will cost.

use std::collections::HashSet;

use cohesive::{Problem, Specimen};
use mesh::{Mesh, Point};

use super::Case;
use super::body::Source;
use super::curve::{Curve, extent};
use super::units::Dimension;
use crate::text::{brief, quoted_list};

/// A bottom that leaves the path's far end at less than this slope was probably meant to be level. At the crack's mouth
/// a notch may open slowly on purpose.
const DRIFT: [f64; 2] = [1e-3, 2e-2];
const ROW_BYTES: u64 = 200;
const MUCH_DISK: u64 = 1_000_000_000;

impl Case {
    /// What the user should know before trusting a run of this case.
    pub(crate) fn remarks(&self, problem: &Problem) -> Vec<String> {
        let specimen = problem.specimen();
        let mut warnings: Vec<String> = self.filled.idle_constants().chain(self.warnings.iter().cloned()).collect();
        if let (Some(mesh), Source::File(_)) = (specimen.mesh(), &self.body.source) {
            let about_mesh =
                [choice_of_load(mesh, specimen, self.body.loaded.as_ref()), slits(mesh), drift(mesh, specimen.path())];
            warnings.extend(about_mesh.into_iter().flatten());
        }
        if specimen.path().last() == Some(&specimen.crack()) {
            warnings.push(format!(
                "the tip at x = {} has no ligament to its right, so the halves are apart from the start; the crack runs \
                 from the left and grows towards +x, so mirror a body whose crack is on the right",
                brief(specimen.crack(), 6)
            ));
        }
        warnings.extend(problem.warnings(self.steps));
        if self.rows() * ROW_BYTES > MUCH_DISK {
            let gigabytes = brief((self.rows() * ROW_BYTES) as f64 / 1e9, 2);
            warnings.push(format!(
                "history.csv will take about {gigabytes} GB of disk; output.every keeps only some steps"
            ));
        }
        if let Some((last, &end)) = self.until_crack.zip(specimen.path().last()).filter(|(last, _)| last.is_finite())
            && !self.ends_at(end)
        {
            let [last, end] = [last, end].map(|x| self.units.show(x, Dimension::LENGTH, 6));
            warnings.push(format!("time.until_crack is {last}, which the tip cannot reach: its path ends at {end}"));
        }
        if let Some(late) = self.frames.iter().find(|&&time| time > self.steps.end()) {
            warnings.push(format!("output.frames has times from {late} on that are after time.end"));
        }
        warnings
    }
}

/// The corners of the box around some edges.
pub(super) fn bounds(edges: &[[Point; 2]]) -> [Point; 2] {
    let end = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| edges.as_flattened().iter().map(|p| p[axis]).fold(f64::NAN, pick))
    };
    [end(f64::min), end(f64::max)]
}

fn choice_of_load(mesh: &Mesh, specimen: &Specimen, given: Option<&Curve>) -> Option<String> {
    let name = given.map_or("load", |curve| &curve.text);
    let curves = mesh.boundaries();
    let is_named = |other: &str| other.to_lowercase() == name.to_lowercase();
    if let Some(chosen) = mesh.boundary(name).filter(|curve| !curve.edges().is_empty()) {
        let alike: Vec<&str> = curves.iter().map(|curve| curve.name()).filter(|other| is_named(other)).collect();
        return (alike.len() > 1 && (given.is_none() || chosen.name() != name)).then(|| {
            let alike = quoted_list(alike);
            let chosen = chosen.name();
            format!("the curves {alike} differ only in case, and {chosen:?} is loaded; say which with mesh.load")
        });
    }
    let key = |edge: [Point; 2]| edge.map(|end| end.map(f64::to_bits));
    let top: HashSet<_> = specimen.loaded_edges().into_iter().flat_map(|[a, b]| [key([a, b]), key([b, a])]).collect();
    let is_top = |curve: &mesh::Boundary| {
        let edges = curve.edges().iter().map(|edge| key(edge.map(|vertex| mesh.vertices()[vertex])));
        2 * edges.len() == top.len() && edges.into_iter().all(|edge| top.contains(&edge))
    };
    let cause = if mesh.boundary(name).is_some() && curves.iter().all(|curve| curve.edges().is_empty()) {
        "the physical curve \"load\" has no edges, as after saving format 2.2 with -save_all"
    } else if mesh.boundary(name).is_some() {
        "the physical curve \"load\" has a name but no edges in the file"
    } else if mesh.point_groups().iter().any(|group| is_named(group)) {
        "\"load\" is a physical point, not a curve"
    } else if mesh.region(name).is_some() {
        "\"load\" is a physical surface, not a curve"
    } else if curves.is_empty() || curves.iter().any(is_top) {
        return None;
    } else {
        "no physical curve is named \"load\""
    };
    let known = match curves {
        [] => "the mesh has no physical curves".to_owned(),
        _ => format!("the physical curves are {}", quoted_list(curves.iter().map(|curve| curve.name()))),
    };
    Some(format!("{cause}, so the whole top is loaded; {known}; choose a curve or a condition with mesh.load"))
}

fn slits(mesh: &Mesh) -> Option<String> {
    let slits = mesh.slits();
    let count = if slits.len() > 1 { format!("{} slits, the first", slits.len()) } else { "a slit".to_owned() };
    Some(format!(
        "the mesh has {count} at {}, whose faces are free; if two surfaces should be joined there, merge them \
         (`Coherence;` in Gmsh), and if it is the crack, mesh only the half above it, with the crack on the x axis",
        extent(bounds(&[*slits.first()?]))
    ))
}

fn drift(mesh: &Mesh, path: &[f64]) -> Option<String> {
    let [low, high] = mesh.bounds();
    let ends = [path[0], path[path.len() - 1]];
    if ends == [low[0], high[0]] {
        return None;
    }
    let rounding = 1e-6 * (high[0] - low[0]).max(high[1] - low[1]);
    mesh.outline().into_iter().find_map(|edge| {
        let [left, right] = edge.map(|vertex| mesh.vertices()[vertex]);
        let drifts = |(side, on, off): &(usize, Point, Point)| {
            let is_off = off[1] > on[1].abs() && (off[1] > rounding || *side == 1);
            on[0] == ends[*side] && on[1].abs() <= rounding && is_off && off[1] < DRIFT[*side] * (right[0] - left[0])
        };
        let (side, on, off) = [(0, right, left), (1, left, right)].into_iter().find(drifts)?;
        let [x, next, y] = [on[0], off[0], off[1]].map(|value| brief(value, 6));
        Some(format!(
            "the crack path {} at x = {x}, since the bottom drifts off y = 0 there, to y = {y} at x = {next}; \
             the bottom beyond is a free edge, so if it belongs to the path, put it on y = 0 exactly",
            ["starts only", "ends early"][side]
        ))
    })
}

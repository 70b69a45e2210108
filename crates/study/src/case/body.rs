//! The body of a case: a rectangle, a standard specimen or a mesh file, with its crack and its supports.

use std::sync::Arc;

use cohesive::{Direction, Specimen, Support};
use mesh::{Grid, Mesh, Shape};

use super::curve::Curve;
use super::expression::{Expression, Names};
use super::keys::SUPPORTS;
use super::{Draft, Input, Shared};
use crate::Error;
use crate::text::{brief, excerpt};

pub(super) const SPECIMENS: [&str; 5] = ["CT", "SENB", "SENT", "MT", "DCB"];
const MAX_CELLS: u64 = 50_000_000;
/// Refining a mesh and finding its outline take this much memory for each cell.
const CELL_BYTES: u64 = 200;

#[derive(Debug, Clone)]
pub(crate) struct Body {
    pub(crate) source: Source,
    pub(super) loaded: Option<Curve>,
    pub(super) supports: Vec<(Support, Curve)>,
    /// The mesh is refined this many times.
    pub(crate) refinements: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Source {
    /// Only the exact method does without cells.
    Rectangle {
        length: f64,
        half_height: f64,
        cells: Option<[usize; 2]>,
    },
    /// Meshed by us, with a vertex at the tip. A specimen has a name, and may leave the size to us.
    Graded {
        name: Option<&'static str>,
        shape: Shape,
        tip: f64,
        size: Option<Expression>,
    },
    File(Arc<Input>),
}

impl Body {
    pub(super) fn read(draft: &Draft, names: &Names, needs_cells: bool, shared: &mut Shared) -> Result<Self, Error> {
        let source = match (draft.optional("geometry.specimen"), draft.optional("mesh.file")) {
            (Some(entry), _) => specimen(draft, names, &entry.text())?,
            (None, Some(file)) => {
                let others = ["mesh.cells", "mesh.size", "geometry.length", "geometry.half_height", "geometry.width"];
                draft.forbid(&others, "leave it out: with mesh.file, the mesh gives the geometry")?;
                Source::File(
                    shared.mesh_file(draft, &draft.path(file)?).map_err(|error| Error::at("mesh.file", error))?,
                )
            }
            (None, None) => rectangle(draft, names, needs_cells)?,
        };
        let curve = |key: &str| draft.optional(key).map(|entry| Curve::read(entry, names));
        Ok(Self {
            source,
            loaded: curve("mesh.load"),
            supports: SUPPORTS.into_iter().filter_map(|(key, support)| Some((support, curve(key)?))).collect(),
            refinements: draft.optional("mesh.refinements").map_or(Ok(0), |entry| entry.count(0, names))?,
        })
    }

    /// The name of a standard specimen.
    pub(crate) fn specimen(&self) -> Option<&'static str> {
        if let Source::Graded { name, .. } = self.source { name } else { None }
    }

    pub(crate) fn grid(&self) -> Option<Grid> {
        let Source::Rectangle { length, half_height, cells } = self.source else { return None };
        Grid::new(length, half_height, cells?).ok()
    }

    /// The rectangle with no mesh, if the body is one that is loaded on top.
    pub(super) fn continuum(&self) -> Option<Result<Specimen, Error>> {
        let (Source::Rectangle { length, half_height, .. }
        | Source::Graded { shape: Shape::Rectangle { length, half_height }, .. }) = self.source
        else {
            return None;
        };
        self.is_plain().then(|| Specimen::continuum(length, half_height).map_err(|error| Error::at("geometry", error)))
    }

    fn is_plain(&self) -> bool {
        self.supports.is_empty() && self.loaded.as_ref().is_none_or(|curve| curve.text == "top")
    }

    /// The specimen, with no crack yet. `size` serves a standard specimen that has none of its own.
    pub(super) fn build(
        &self,
        pin: Option<Direction>,
        is_plane: bool,
        size: &dyn Fn(f64) -> f64,
        memory_limit: u64,
    ) -> Result<Specimen, Error> {
        let place = match &self.source {
            Source::Rectangle { .. } => "mesh.cells".to_owned(),
            Source::Graded { .. } => "mesh.size".to_owned(),
            Source::File(input) => input.path.display().to_string(),
        };
        let at = |error: &dyn std::fmt::Display| Error::at(&place, error);
        let check = |cells: f64| match (
            cells * 4_f64.powf(self.refinements as f64),
            MAX_CELLS.min(memory_limit / CELL_BYTES),
        ) {
            (cells, most) if cells > most as f64 => {
                Err(at(&format!("{cells} cells are past the limit of {most} that the memory and jerky allow")))
            }
            _ => Ok(()),
        };
        let mesh = match &self.source {
            &Source::Rectangle { length, half_height, cells } => {
                let cells =
                    cells.ok_or_else(|| at(&"it is needed, since only a rectangle loaded on top does without"))?;
                if pin.is_none() && self.is_plain() && !is_plane {
                    return Specimen::rectangle(length, half_height, cells).map_err(|error| at(&error));
                }
                check(cells[0] as f64 * cells[1] as f64)?;
                Grid::new(length, half_height, cells).and_then(|grid| grid.to_mesh()).map_err(|error| at(&error))?
            }
            Source::Graded { shape, tip, size: own, .. } => shape
                .mesh(*tip, |x| own.as_ref().map_or_else(|| size(x), |own| own.at([x, 0.0, 0.0])))
                .map_err(|error| at(&error))?,
            Source::File(input) => mesh::gmsh::parse(&input.bytes).map_err(|error| at(&error))?,
        };
        check(mesh.cells().len() as f64)?;
        // Curves are marked first, so that refining leaves them where they are.
        let mut curves = self.loaded.iter().chain(self.supports.iter().map(|(_, curve)| curve));
        let mesh = curves.try_fold(mesh, |mesh, curve| curve.mark(mesh))?;
        let place = if matches!(self.source, Source::File(_)) { &place } else { "mesh.load" };
        self.mount((0..self.refinements).fold(mesh, |mesh, _| mesh.refine()), pin, is_plane, place)
    }

    /// Puts a mesh in the machine.
    fn mount(&self, mesh: Mesh, pin: Option<Direction>, is_plane: bool, place: &str) -> Result<Specimen, Error> {
        let loaded = self.loaded.as_ref().map(|curve| &*curve.text);
        let specimen = match pin {
            Some(direction) => Specimen::with_pin(mesh, loaded, direction),
            None => Specimen::from_mesh(mesh, loaded),
        };
        let mut specimen = specimen.map_err(|error| Error::at(place, error))?;
        for (support, curve) in &self.supports {
            specimen = specimen.with_support(*support, &curve.text).map_err(|error| Error::at(&curve.key, error))?;
        }
        Ok(match self.specimen() {
            Some("SENB") => specimen.with_support(Support::PinX, "roller")?,
            // In antiplane shear a line of symmetry is a free edge.
            Some("MT") if is_plane => specimen.with_support(Support::X, "left")?.with_second_tip(),
            Some("MT") => specimen.with_second_tip(),
            _ => specimen,
        })
    }
}

/// The name of a standard specimen, however it is written: `C(T)` and `ct` are `CT`.
pub(super) fn specimen_name(text: &str) -> Result<&'static str, Error> {
    let plain = text.to_uppercase().replace(['(', ')', ' ', '-'], "");
    let plain = [("SEB", "SENB"), ("SET", "SENT"), ("CCT", "MT")]
        .into_iter()
        .find(|(other, _)| *other == plain)
        .map_or(&*plain, |(_, name)| name);
    let unknown = || Error::at("geometry.specimen", format!("`{}` is none of {}", excerpt(text), SPECIMENS.join(", ")));
    SPECIMENS.into_iter().find(|name| *name == plain).ok_or_else(unknown)
}

fn sides(draft: &Draft, names: &Names) -> Result<[f64; 2], Error> {
    draft.forbid(&["geometry.width"], "it goes with a specimen other than DCB; here give length and half_height")?;
    Ok([draft.required("geometry.length")?.positive(names)?, draft.required("geometry.half_height")?.positive(names)?])
}

fn specimen(draft: &Draft, names: &Names, text: &str) -> Result<Source, Error> {
    let name = specimen_name(text)?;
    draft
        .forbid(&["mesh.file", "mesh.cells"], "leave it out: jerky meshes a specimen, and mesh.size sets its cells")?;
    let own = [&["mesh.load", "load.direction"][..], &SUPPORTS.map(|(key, _)| key)].concat();
    draft.forbid(&own, "leave it out: a specimen sets its own pin, direction and supports")?;
    draft.forbid(&["load.w"], "a specimen is loaded through a pin; give load.stroke or load.force")?;
    let width = || {
        draft.forbid(
            &["geometry.length", "geometry.half_height"],
            &format!("leave it out: geometry.width gives all of {name}"),
        )?;
        draft.required("geometry.width")?.positive(names)
    };
    let shape = match name {
        "CT" => Shape::Compact { width: width()? },
        "SENB" => Shape::Bend { width: width()? },
        "SENT" => Shape::EdgeTension { width: width()? },
        "MT" => Shape::MiddleTension { width: width()? },
        _ => sides(draft, names).map(|[length, half_height]| Shape::Cantilever { length, half_height })?,
    };
    graded(draft, names, Some(name), shape)
}

fn graded(draft: &Draft, names: &Names, name: Option<&'static str>, shape: Shape) -> Result<Source, Error> {
    let (tip, end) = (draft.required("geometry.initial_crack")?.number(names)?, shape.bounds()[1][0]);
    if tip < 0.0 || tip > end || (name.is_some() && (tip == 0.0 || tip == end)) {
        let origin = match name {
            Some("CT") => ", from the line of the pins",
            Some("MT") => ", since it is half the crack's length",
            _ => "",
        };
        let problem =
            format!("{} is outside the specimen; it must lie between 0 and {}{origin}", brief(tip, 6), brief(end, 6));
        return Err(Error::at("geometry.initial_crack", problem));
    }
    let size = draft.optional("mesh.size").map(|entry| entry.expression("x", names)).transpose()?;
    Ok(Source::Graded { name, shape, tip, size })
}

fn rectangle(draft: &Draft, names: &Names, needs_cells: bool) -> Result<Source, Error> {
    let [length, half_height] = sides(draft, names)?;
    if draft.optional("mesh.size").is_some() {
        draft.forbid(&["mesh.cells"], "give either it, for a uniform grid, or mesh.size, for a graded mesh")?;
        return graded(draft, names, None, Shape::Rectangle { length, half_height });
    }
    draft.forbid(
        &["mesh.refinements"],
        "it goes with mesh.file, mesh.size or a specimen; for a grid, give more cells",
    )?;
    let cells = match draft.required("mesh.cells") {
        Err(_) if !needs_cells => None,
        cells => match cells.clone()?.list().as_deref() {
            Some([x, y]) => Some([x.count(1, names)?, y.count(1, names)?]),
            _ => return Err(cells?.wrong("the cells along x and y, as in [2560, 640]")),
        },
    };
    Ok(Source::Rectangle { length, half_height, cells })
}

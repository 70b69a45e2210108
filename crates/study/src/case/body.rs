//! The body of a case: a rectangle, a standard specimen or a mesh file, with its crack and its supports.

use std::sync::Arc;

use cohesive::{Direction, Specimen, Support};
use mesh::{Grid, Mesh, Shape};

use super::curve::Curve;
use super::expression::{Expression, Names};
use super::keys::{self, AnyKey};
use super::standard::{Outline, Standard};
use super::{Draft, Input, Shared};
use crate::Error;
use crate::text::brief;

const MAX_CELLS: u64 = 50_000_000;
/// Refining a mesh and finding its outline take this much memory for each cell.
const CELL_BYTES: u64 = 200;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Body {
    pub(crate) source: Source,
    pub(super) loaded: Option<Curve>,
    pub(super) supports: Vec<(Support, Curve)>,
    /// The mesh is refined this many times.
    pub(crate) refinements: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Source {
    /// Only the exact method does without cells.
    Rectangle {
        length: f64,
        half_height: f64,
        cells: Option<[usize; 2]>,
    },
    /// Meshed by us, with a vertex at the tip. A standard specimen may leave the size to us.
    Graded {
        standard: Option<&'static Standard>,
        shape: Shape,
        tip: f64,
        size: Option<Expression>,
    },
    File(Arc<Input>),
}

impl Body {
    pub(super) fn read(draft: &Draft, names: &Names, needs_cells: bool, shared: &mut Shared) -> Result<Self, Error> {
        let standard = draft.value_if_any(&keys::SPECIMEN, names)?;
        if !standard.is_some_and(|standard| matches!(standard.outline, Outline::OnRollers)) {
            draft.forbid(&[&keys::SPAN], "leave it out: only the specimen SENB lies on rollers")?;
        }
        let source = if let Some(standard) = standard {
            specimen(draft, names, standard)?
        } else if let Some(file) = draft.value_if_any(&keys::MESH_FILE, names)? {
            mesh_file(draft, &file, shared)?
        } else {
            rectangle(draft, names, needs_cells)?
        };
        let mut supports = Vec::new();
        for (key, support) in [
            (&keys::SUPPORT_X, Support::X),
            (&keys::SUPPORT_Y, Support::Y),
            (&keys::SUPPORT_PIN_X, Support::PinX),
            (&keys::SUPPORT_PIN_Y, Support::PinY),
        ] {
            supports.extend(draft.value_if_any(key, names)?.map(|curve| (support, curve)));
        }
        Ok(Self {
            source,
            loaded: draft.value_if_any(&keys::LOADED_CURVE, names)?,
            supports,
            refinements: draft.value_if_any(&keys::REFINEMENTS, names)?.unwrap_or(0),
        })
    }

    /// Refuses a standard specimen with no notch, which only softening can crack.
    pub(super) fn require_notch(&self) -> Result<(), Error> {
        if let Source::Graded { standard: Some(_), tip: 0.0, .. } = self.source {
            let fault = "it must lie inside the specimen; only model.growth = \"softening\" can do without a notch";
            return Err(Error::at(keys::INITIAL_CRACK.name, fault));
        }
        Ok(())
    }

    pub(crate) fn standard(&self) -> Option<&'static Standard> {
        if let Source::Graded { standard, .. } = self.source { standard } else { None }
    }

    /// Whether it is a standard specimen that leaves its cells to us.
    pub(crate) fn has_default_mesh(&self) -> bool {
        matches!(self.source, Source::Graded { size: None, .. })
    }

    /// The same body with no `mesh.size` and no refinements.
    pub(super) fn without_mesh_settings(&self) -> Self {
        let mut body = Self { refinements: 0, ..self.clone() };
        if let Source::Graded { size, .. } = &mut body.source {
            *size = None;
        }
        body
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
        is_mode_one: bool,
        size: &dyn Fn(f64) -> f64,
        memory_limit: u64,
    ) -> Result<Specimen, Error> {
        let place = match &self.source {
            Source::Rectangle { .. } => "mesh.cells".to_owned(),
            Source::Graded { .. } => "mesh.size".to_owned(),
            Source::File(input) => input.path.display().to_string(),
        };
        let at = |error: &dyn std::fmt::Display| Error::at(&place, error);
        let check = |unrefined_cells: f64| {
            let cells = unrefined_cells * 4_f64.powf(self.refinements as f64);
            let most = MAX_CELLS.min(memory_limit / CELL_BYTES);
            if cells > most as f64 {
                return Err(at(&format!("{cells} cells are past the limit of {most} that the memory and jerky allow")));
            }
            Ok(())
        };
        let mesh = match &self.source {
            &Source::Rectangle { length, half_height, cells } => {
                let cells =
                    cells.ok_or_else(|| at(&"it is needed, since only a rectangle loaded on top does without"))?;
                if pin.is_none() && self.is_plain() && !is_mode_one {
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
        self.mount((0..self.refinements).fold(mesh, |mesh, _| mesh.refine()), pin, is_mode_one, place)
    }

    /// Puts a mesh in the machine.
    fn mount(&self, mesh: Mesh, pin: Option<Direction>, is_mode_one: bool, place: &str) -> Result<Specimen, Error> {
        let loaded = self.loaded.as_ref().map(|curve| &*curve.text);
        let specimen = match pin {
            Some(direction) => Specimen::with_pin(mesh, loaded, direction),
            None => Specimen::from_mesh(mesh, loaded),
        };
        let mut specimen = specimen.map_err(|error| Error::at(place, error))?;
        for (support, curve) in &self.supports {
            specimen = specimen.with_support(*support, &curve.text).map_err(|error| Error::at(&curve.key, error))?;
        }
        let Some(standard) = self.standard() else { return Ok(specimen) };
        for (support, curve) in standard.supports.iter().filter(|_| is_mode_one) {
            specimen = specimen.with_support(*support, curve)?;
        }
        if let Some(x) = standard.load_line.filter(|_| is_mode_one) {
            specimen = specimen.with_load_line(x)?;
        }
        Ok(if standard.has_second_tip { specimen.with_second_tip() } else { specimen })
    }
}

fn mesh_file(draft: &Draft, file: &str, shared: &mut Shared) -> Result<Source, Error> {
    let others: [&AnyKey; _] = [&keys::CELLS, &keys::CELL_SIZE, &keys::LENGTH, &keys::HALF_HEIGHT, &keys::WIDTH];
    draft.forbid(&others, "leave it out: with mesh.file, the mesh gives the geometry")?;
    let key = keys::MESH_FILE.name;
    Ok(Source::File(shared.mesh_file(draft, &draft.path(key, file)?).map_err(|error| Error::at(key, error))?))
}

/// The length and the half-height.
fn sides(draft: &Draft, names: &Names) -> Result<[f64; 2], Error> {
    draft.forbid(&[&keys::WIDTH], "it goes with a specimen other than DCB; here give length and half_height")?;
    Ok([draft.value(&keys::LENGTH, names)?, draft.value(&keys::HALF_HEIGHT, names)?])
}

fn specimen(draft: &Draft, names: &Names, standard: &'static Standard) -> Result<Source, Error> {
    let is_meshed = "leave it out: jerky meshes a specimen, and mesh.size sets its cells";
    draft.forbid(&[&keys::MESH_FILE, &keys::CELLS], is_meshed)?;
    let is_mounted = "leave it out: a specimen sets its own pin, direction and supports";
    draft.forbid(&[&keys::LOADED_CURVE, &keys::DIRECTION], is_mounted)?;
    draft.forbid(keys::SUPPORTS, is_mounted)?;
    draft.forbid(&[&keys::DISPLACEMENT], "a specimen is loaded through a pin; give load.stroke or load.force")?;
    let shape = match standard.outline {
        Outline::ByWidth(shape) => {
            let why = format!("leave it out: geometry.width gives all of {}", standard.name);
            draft.forbid(&[&keys::LENGTH, &keys::HALF_HEIGHT], &why)?;
            shape(draft.value(&keys::WIDTH, names)?)
        }
        Outline::OnRollers => bend_bar(draft, names)?,
        Outline::BySides(shape) => {
            let [length, half_height] = sides(draft, names)?;
            shape(length, half_height)
        }
    };
    graded(draft, names, Some(standard), shape)
}

fn bend_bar(draft: &Draft, names: &Names) -> Result<Shape, Error> {
    draft.forbid(&[&keys::HALF_HEIGHT], "leave it out: a bend bar has a width, a span and a length")?;
    let width = draft.value(&keys::WIDTH, names)?;
    let span = draft.value_if_any(&keys::SPAN, names)?;
    let length = draft.value_if_any(&keys::LENGTH, names)?;
    if span.is_none() && length.is_none() {
        return Ok(Shape::Bend { width });
    }
    let span = span.unwrap_or(4.0 * width);
    let shape = Shape::Beam { width, span, length: length.unwrap_or(span + 0.5 * width) };
    shape.check().map(|()| shape).map_err(|error| Error::at(keys::SPAN.name, error))
}

fn graded(draft: &Draft, names: &Names, standard: Option<&'static Standard>, shape: Shape) -> Result<Source, Error> {
    let tip = draft.value(&keys::INITIAL_CRACK, names)?;
    let [_, [end, _]] = shape.bounds();
    if tip < 0.0 || tip > end || (standard.is_some() && tip == end) {
        let origin = standard.map_or("", |standard| standard.crack_origin);
        let problem =
            format!("{} is outside the specimen; it must lie between 0 and {}{origin}", brief(tip, 6), brief(end, 6));
        return Err(Error::at(keys::INITIAL_CRACK.name, problem));
    }
    Ok(Source::Graded { standard, shape, tip, size: draft.value_if_any(&keys::CELL_SIZE, names)? })
}

fn rectangle(draft: &Draft, names: &Names, needs_cells: bool) -> Result<Source, Error> {
    let [length, half_height] = sides(draft, names)?;
    if draft.has(&keys::CELL_SIZE) {
        draft.forbid(&[&keys::CELLS], "give either it, for a uniform grid, or mesh.size, for a graded mesh")?;
        return graded(draft, names, None, Shape::Rectangle { length, half_height });
    }
    draft.forbid(
        &[&keys::REFINEMENTS],
        "it goes with mesh.file, mesh.size or a specimen; for a grid, give more cells",
    )?;
    let cells =
        if needs_cells { Some(draft.value(&keys::CELLS, names)?) } else { draft.value_if_any(&keys::CELLS, names)? };
    Ok(Source::Rectangle { length, half_height, cells })
}

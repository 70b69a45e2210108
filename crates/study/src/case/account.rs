//! What a case was understood to say, in a few lines.

use cohesive::{Direction, Plane, Specimen, Support};
use mesh::{Mesh, Point};

use super::Case;
use super::body::Source;
use super::curve::extent;
use super::expression::Expression;
use super::keys::K_C;
use super::keys::{AnyKey, Kind};
use super::regions::Constant;
use super::remarks::bounds;
use super::units::{Dimension, Symbols};
use crate::text::{brief, excerpt};

/// No more regions are listed than this.
const MOST_REGIONS: usize = 12;

impl Case {
    /// Each line's heading and words. `rule` is the name of its rule of growth.
    pub(crate) fn account(&self, specimen: &Specimen, rule: &str) -> Vec<(&'static str, String)> {
        let path = specimen.path();
        let [start, tip, end] = [path[0], specimen.crack(), path[path.len() - 1]].map(|x| brief(x, 6));
        let mut lines = vec![
            ("model", self.model(rule)),
            ("body", self.body_in_words(specimen)),
            ("crack", format!("on y = 0 from x = {start} to its tip at {tip}; it grows towards +x, up to {end}")),
            ("load", self.load_in_words(specimen)),
        ];
        if let Some(Symbols { length, force, stress, .. }) = self.units.symbols() {
            let words = format!("{length} and {force}, and so {stress}, for the tables and for numbers with no unit");
            lines.insert(1, ("units", words));
        }
        lines.extend(
            specimen.mesh().into_iter().flat_map(|mesh| supports(specimen, mesh)).map(|words| ("support", words)),
        );
        lines.push(("material", self.material_in_words()));
        lines.extend(self.rate.as_ref().map(|law| ("law", law.in_words())));
        if let Some(mesh) = specimen.mesh() {
            for (key, constant) in self.properties.elasticity.constants() {
                lines.extend(regions(key.short_name(), constant, mesh).into_iter().map(|words| ("region", words)));
            }
        }
        lines.extend(self.tables.iter().map(|(name, table)| ("table", format!("{name} is {}", table.account))));
        lines.extend(self.measured.iter().map(|measured| ("measured", measured.account.clone())));
        lines
    }

    fn model(&self, rule: &str) -> String {
        let kind = match self.properties.elasticity.kind() {
            Kind::Antiplane => "antiplane shear",
            Kind::ModeOne(Plane::Strain) => "mode I in plane strain",
            Kind::ModeOne(_) => "mode I in plane stress",
        };
        format!("{kind}, with {rule}")
    }

    fn material_in_words(&self) -> String {
        let in_words = |(key, expression): (&AnyKey, Option<&Expression>)| {
            let given = self.filled.name_given(key.name);
            let name = given.trim_start_matches("material.");
            match expression {
                Some(gamma) if given == K_C.name => self.k_c_in_words(gamma),
                Some(expression) => format!("{name} = {}", self.shown(key, expression)),
                None => format!("{name} by region"),
            }
        };
        let elastic = self.properties.elasticity.constants().into_iter();
        let elastic = elastic.map(|(key, constant)| (key, constant.everywhere()));
        let on_path = self.properties.on_path().into_iter().map(|(key, expression)| (key, Some(expression)));
        let law = self.properties.law.iter().map(|law| format!("and {}", law.in_words()));
        elastic.chain(on_path).map(in_words).chain(law).collect::<Vec<_>>().join(", ")
    }

    /// The toughness that was given as `k_c`, and the fracture energy that it makes.
    fn k_c_in_words(&self, gamma: &Expression) -> String {
        match gamma.constant().zip(self.properties.elasticity.effective_modulus()) {
            Some((energy, modulus)) => format!(
                "k_c = {}, so fracture_energy = {}",
                self.units.show((energy * modulus).sqrt(), Dimension::STRESS_INTENSITY, 6),
                self.units.show(energy, Dimension::ENERGY_PER_AREA, 6)
            ),
            None => format!("k_c = {}", self.shown(&K_C, gamma)),
        }
    }

    fn body_in_words(&self, specimen: &Specimen) -> String {
        let origin = match (&self.body.source, self.body.standard()) {
            (_, Some(standard)) => {
                let part = if standard.has_second_tip { "upper right quarter" } else { "upper half" };
                format!("the {part} of the specimen {}", standard.name)
            }
            (Source::File(_), _) => "the upper half is the mesh of mesh.file".to_owned(),
            _ => "the upper half is a rectangle".to_owned(),
        };
        let is_told = self.thickness != 1.0 || self.drive.pin.is_some();
        let thickness = if is_told {
            format!("; {} thick", self.units.show(self.thickness, Dimension::LENGTH, 6))
        } else {
            String::new()
        };
        format!("{origin}, with {}{thickness}", extent(specimen.bounds()))
    }

    fn load_in_words(&self, specimen: &Specimen) -> String {
        let drive = &self.drive;
        let how = match drive.pin {
            None if drive.clamped => ", clamped,",
            None => "",
            Some(_) if !self.is_mode_one() => ", by a pin",
            Some(Direction::Down) => ", by a pin along -y",
            Some(Direction::Right) => ", by a pin along +x",
            Some(Direction::Left) => ", by a pin along -x",
            Some(_) => ", by a pin along +y",
        };
        let machine = if drive.compliance > 0.0 {
            format!("; the machine's compliance is {}", brief(drive.compliance, 6))
        } else {
            String::new()
        };
        let name = drive.key().short_name();
        let place = extent(bounds(&specimen.loaded_edges()));
        format!(
            "{name} = {}{how} at {place}: {}{machine}",
            self.shown(drive.key(), &drive.expression),
            self.why_loaded(specimen)
        )
    }

    /// A value, or the text of its key if it varies.
    fn shown(&self, key: &AnyKey, expression: &Expression) -> String {
        let text = || {
            self.filled
                .optional(self.filled.name_given(key.name))
                .map(|entry| excerpt(&entry.text().replace('\n', " ")))
        };
        expression.constant().map(|value| self.units.show(value, key.dimension, 6)).or_else(text).unwrap_or_default()
    }

    fn why_loaded(&self, specimen: &Specimen) -> String {
        let loaded = &self.body.loaded;
        let count = specimen.loaded_edges().len();
        let curve = specimen.mesh().and_then(|mesh| mesh.boundary(loaded.as_ref().map_or("load", |curve| &curve.text)));
        match (loaded, curve.filter(|curve| !curve.edges().is_empty()).map(|curve| excerpt(curve.name()))) {
            _ if self.body.standard().is_some() => "the specimen's own".to_owned(),
            (Some(given), Some(text)) if given.is_condition() => {
                format!("the {count} edges with {text}, as mesh.load says")
            }
            (Some(_), Some(name)) => format!("the {count} edges of the curve {name:?}, as mesh.load says"),
            _ if !matches!(self.body.source, Source::File(_)) => "the top".to_owned(),
            (None, Some(name)) => format!("the {count} edges of the curve {name:?}, because of its name"),
            (_, None) => format!("the {count} edges at the top, since no curve \"load\" has any"),
        }
    }
}

/// The box around some of a mesh's vertices, in words.
fn place<'a>(mesh: &Mesh, vertices: impl Iterator<Item = &'a usize>) -> String {
    extent(bounds(&vertices.map(|&vertex| [mesh.vertices()[vertex]; 2]).collect::<Vec<[Point; 2]>>()))
}

fn supports(specimen: &Specimen, mesh: &Mesh) -> Vec<String> {
    let line = |(support, edges): &(Support, Vec<mesh::Edge>)| {
        let held = match support {
            Support::X => "every vertex is held in x",
            Support::Y => "every vertex is held in y",
            Support::PinX => "the mean is held in x",
            _ => "the mean is held in y",
        };
        format!("{held} at {}", place(mesh, edges.as_flattened().iter()))
    };
    specimen.supports().iter().map(line).collect()
}

/// The regions that have values of their own.
fn regions(property: &str, constant: &Constant, mesh: &Mesh) -> Vec<String> {
    let Constant::ByRegion(parts) = constant else { return Vec::new() };
    let line = |(name, expression): &(String, Expression)| {
        let region = mesh.region(name)?;
        let place = place(mesh, region.cells().iter().flat_map(|&cell| mesh.cells()[cell].vertices()));
        let value = expression.constant().map_or_else(|| "varies".to_owned(), |value| format!("= {}", brief(value, 6)));
        Some(format!("{:?}, {} cells with {place}: {property} {value}", excerpt(region.name()), region.cells().len()))
    };
    let more = (parts.len() > MOST_REGIONS).then(|| format!("and {} more", parts.len() - MOST_REGIONS));
    parts.iter().take(MOST_REGIONS).filter_map(line).chain(more).collect()
}

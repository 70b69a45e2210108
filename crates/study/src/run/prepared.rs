//! A prepared case: a mesh that stays, and with it the solver's factor, for any number of problems that differ in other
//! ways. The solver shares its work between problems whose specimens, moduli and loads are clones of each other, so
//! equal ones are made once.

use cohesive::{Direction, Growth, Load, Material, Method, Problem, Specimen, Steps};

use super::sizing::{self, Meshed};
use crate::Error;
use crate::case::body::Body;
use crate::case::keys::Kind;
use crate::case::{Case, Constant, Drive, Elasticity, Properties};

impl Case {
    /// The problem that the case poses.
    pub fn problem(&self) -> Result<Problem, Error> {
        Prepared::new(self, u64::MAX)?.problem(self)
    }

    /// Its time steps.
    pub fn steps(&self) -> Steps {
        self.steps
    }
}

pub(crate) struct Prepared {
    specimen: Specimen,
    /// The length of the zone, if the default mesh left it out. The yield stress of every case is then infinite.
    pub(crate) neglected_zone: Option<f64>,
    /// In bytes.
    pub(super) memory_limit: u64,
    materials: Made<Elasticity, Material>,
    loads: Made<Drive, Load>,
}

impl Prepared {
    /// Meshes a case. The factor is made when the first problem is solved.
    pub(crate) fn new(case: &Case, memory_limit: u64) -> Result<Self, Error> {
        case.memory_left(memory_limit)?;
        let Meshed { specimen, neglected_zone } = sizing::specimen(case, memory_limit)?;
        Ok(Self { specimen, neglected_zone, memory_limit, materials: Made::default(), loads: Made::default() })
    }

    /// The problem that a case poses on this mesh, whichever it would have by itself. [`Case::with_settings`] makes such
    /// cases.
    pub(crate) fn problem(&mut self, case: &Case) -> Result<Problem, Error> {
        let brittle = self.neglected_zone.map(|_| case.in_brittle_limit());
        let case = brittle.as_ref().unwrap_or(case);
        let memory_left = case.memory_left(self.memory_limit)?;
        let load = self.loads.get(&case.drive, || Ok(case.drive.load()))?;
        let elastic = self.materials.get(&case.properties.elasticity, || case.elastic(&self.specimen))?;
        Ok(case.pose(self.specimen.clone(), case.crack, elastic, load)?.with_memory_limit(memory_left))
    }

    pub(crate) fn path_vertices(&self) -> usize {
        self.specimen.path().len()
    }

    /// Whether two meshes of one body are the same.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.specimen.path() == other.specimen.path()
    }
}

/// Values that were made once, by what they were made from.
struct Made<K, V>(Vec<(K, V)>);

impl<K, V> Default for Made<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Clone + PartialEq, V: Clone> Made<K, V> {
    /// Only the latest are kept, since a sweep runs equal cases one after another.
    const MOST: usize = 64;

    fn get(&mut self, key: &K, make: impl FnOnce() -> Result<V, Error>) -> Result<V, Error> {
        if let Some((_, value)) = self.0.iter().find(|(known, _)| known == key) {
            return Ok(value.clone());
        }
        let value = make()?;
        self.0.insert(0, (key.clone(), value.clone()));
        self.0.truncate(Self::MOST);
        Ok(value)
    }
}

/// Prepares each case for which the mesh of the one before will not do. It holds one mesh and factor at a time.
pub(crate) struct Preparer {
    /// In bytes.
    pub(crate) memory_limit: u64,
    latest: Option<(MeshKey, Prepared)>,
}

impl Preparer {
    pub(crate) fn new(memory_limit: Option<u64>) -> Self {
        Self { memory_limit: memory_limit.unwrap_or(u64::MAX), latest: None }
    }

    pub(crate) fn prepared(&mut self, case: &Case) -> Result<&mut Prepared, Error> {
        let key = MeshKey::of(case);
        let kept = self.latest.take().filter(|(known, _)| *known == key);
        let prepared = kept.map_or_else(|| Prepared::new(case, self.memory_limit), |(_, prepared)| Ok(prepared))?;
        let (_, prepared) = self.latest.insert((key, prepared));
        Ok(prepared)
    }
}

/// All that a specimen depends on.
#[derive(PartialEq)]
struct MeshKey {
    body: Body,
    pin: Option<Direction>,
    kind: Kind,
    is_exact: bool,
    /// Where the cells are left to us.
    sizing: Option<SizingKey>,
}

#[derive(PartialEq)]
struct SizingKey {
    properties: Properties,
    load: LoadKey,
    growth: Growth,
    thickness: f64,
    until_crack: Option<f64>,
}

impl MeshKey {
    fn of(case: &Case) -> Self {
        Self {
            body: case.body.clone(),
            pin: case.drive.pin,
            kind: case.properties.elasticity.kind(),
            is_exact: case.method == Method::Exact,
            sizing: case.body.has_default_mesh().then(|| SizingKey {
                properties: case.properties.clone(),
                load: LoadKey::of(case),
                growth: case.growth,
                thickness: case.thickness,
                until_crack: case.until_crack,
            }),
        }
    }
}

/// It is equal for cases that can share a factor.
#[derive(PartialEq)]
pub(super) struct FactorKey {
    mesh: MeshKey,
    constants: Vec<Constant>,
}

impl FactorKey {
    pub(super) fn of(case: &Case) -> Self {
        Self { mesh: MeshKey::of(case), constants: case.properties.elasticity.up_to_scale() }
    }
}

/// It is equal for cases that can share the reduction of their load, if they share a factor.
#[derive(PartialEq)]
pub(super) struct LoadKey {
    drive: Drive,
    steps: Steps,
}

impl LoadKey {
    pub(super) fn of(case: &Case) -> Self {
        Self { drive: case.drive.clone(), steps: case.steps() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::free::Setting;
    use crate::case::{Draft, Shared, example};

    #[test]
    fn numbers_change_the_states_and_not_the_mesh() {
        let mut shared = Shared::default();
        let draft = Draft::parse(&example(Some("CT")).unwrap()).unwrap();
        let case = Case::new(draft.with(&["load.stroke=0.01*t", "time.steps=1"]).unwrap(), &mut shared).unwrap();
        let mut prepared = Prepared::new(&case, u64::MAX).unwrap();
        let number = |key: &str, value| Setting::Number { key: key.to_owned(), value };
        let other = case
            .with_settings(&[number("material.young", 140e3), number("material.beta", 1000.0)], &mut shared)
            .unwrap();
        assert!(MeshKey::of(&case) != MeshKey::of(&other), "by itself it would get a finer mesh");
        let mut last_force =
            |case: &Case| prepared.problem(case).unwrap().evolve(case.steps()).last().unwrap().unwrap().force();
        // Twice the modulus and twice the yield stress double every stress, but only on the same mesh.
        assert!((last_force(&other) / last_force(&case) - 2.0).abs() < 1e-9);
    }
}

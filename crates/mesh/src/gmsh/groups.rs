//! The physical groups of one dimension: their names, and which elements are in them.

use std::collections::{BTreeMap, HashMap};

use super::Error;
use crate::group::Label;

/// One element can be in any number of groups. Together they may hold each element four times, and this many more.
const MAX_REPEATS: usize = 10_000_000;

/// Where an element's physical groups are found.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Group(i64),
    Entity(i64),
}

#[derive(Default)]
pub(super) struct Groups {
    pub(super) names: BTreeMap<u64, String>,
    pub(super) of_entity: HashMap<i64, Vec<i64>>,
}

impl Groups {
    /// Sorts elements into their groups. A group that has a name is listed even if it is empty.
    pub(super) fn gather<T: Copy>(
        &self,
        elements: impl ExactSizeIterator<Item = (Owner, T)>,
    ) -> Result<Vec<(Label, Vec<T>)>, Error> {
        let mut members: BTreeMap<u64, Vec<T>> = self.names.keys().map(|&group| (group, Vec::new())).collect();
        let mut total = 0;
        let limit = MAX_REPEATS + 4 * elements.len();
        for (owner, element) in elements {
            let groups = match &owner {
                Owner::Group(group) => std::slice::from_ref(group),
                Owner::Entity(entity) => self.of_entity.get(entity).map_or(&[][..], Vec::as_slice),
            };
            total += groups.len();
            if total > limit {
                let expected = format!("at most {limit} elements in physical groups");
                return Err(Error::Syntax { place: "$Elements".to_owned(), expected, found: "more".to_owned() });
            }
            for group in groups.iter().filter(|&&group| group != 0) {
                members.entry(group.unsigned_abs()).or_default().push(element);
            }
        }
        let name = |group: u64| self.names.get(&group).cloned().unwrap_or_else(|| group.to_string());
        Ok(members.into_iter().map(|(group, list)| (Label { name: name(group), number: Some(group) }, list)).collect())
    }
}

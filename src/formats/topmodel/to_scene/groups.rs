//! The names of groups, which become the names of objects.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::topmodel::layout::Group;

#[derive(Debug, Default)]
pub(crate) struct GroupNames(FxHashMap<u16, Group>);

impl GroupNames {
    /// Of two groups with one number, the first counts.
    pub(crate) fn add(&mut self, group: &Group) {
        self.0.entry(group.centre.control.get().group()).or_insert(*group);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// What is in no group has no name.
    pub(crate) fn of(&self, number: u16) -> String {
        match self.0.get(&number).map(|group| group.name.text()) {
            _ if number == 0 => String::new(),
            Some(name) if !name.is_empty() => name,
            _ => format!("Group {number}"),
        }
    }

    /// The names of the groups with these numbers, each once.
    pub(crate) fn distinct(&self, numbers: &[u16]) -> Vec<String> {
        let mut seen = FxHashSet::default();
        numbers
            .iter()
            .map(|&number| self.of(number))
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }
}

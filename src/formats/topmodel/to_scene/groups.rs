//! Groups, which give objects their names and origins.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Mat4, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::topmodel::assumptions::place_of;
use crate::formats::topmodel::layout::Group;
use crate::scene::{Content, Node, Scene};

/// The groups of an image, by number. Number 0 is no group.
#[derive(Debug, Default)]
pub(crate) struct Groups {
    records: BTreeMap<u16, Group>,
    /// The visible node that stands at each group's centre.
    nodes: FxHashMap<u16, usize>,
}

impl Groups {
    /// Of two groups with one number, the first counts.
    pub(crate) fn add(&mut self, group: &Group) {
        self.records.entry(group.centre.control.get().group()).or_insert(*group);
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(super) fn name(&self, number: u16) -> String {
        if number == 0 {
            return String::new();
        }
        match self.records.get(&number).map(|group| group.name.text()) {
            Some(name) if !name.is_empty() => name,
            _ => format!("Group {number}"),
        }
    }

    pub(super) fn centre(&self, number: u16) -> Vec3 {
        match self.records.get(&number) {
            Some(group) if number != 0 => place_of(&group.centre.position),
            _ => Vec3::ZERO,
        }
    }

    /// The names of the groups with these numbers, each once.
    pub(crate) fn distinct_names(&self, numbers: &[u16]) -> Vec<String> {
        let mut names: Vec<_> = numbers.iter().map(|&number| self.name(number)).collect();
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        names
    }

    pub(super) fn set_node(&mut self, number: u16, node: usize) {
        self.nodes.insert(number, node);
    }

    /// The node that stands at the group's centre. An empty one is added if there is none yet.
    pub(super) fn node(&mut self, number: u16, scene: &mut Scene) -> usize {
        if let Some(&node) = self.nodes.get(&number) {
            return node;
        }
        let place = Mat4::from_translation(self.centre(number));
        let node = scene.add_node(Node::new(self.name(number), Content::Empty).at(place));
        self.set_node(number, node);
        node
    }

    /// Gives a node to each group that has no members.
    pub(super) fn add_empty_ones(&mut self, scene: &mut Scene, in_use: &BTreeSet<u16>) {
        let numbers: Vec<u16> = self.records.keys().copied().collect();
        for number in numbers {
            if number != 0 && !in_use.contains(&number) {
                self.node(number, scene);
            }
        }
    }
}

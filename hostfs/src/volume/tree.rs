//! The files and folders of a volume, and how a name finds one.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::slice;
use std::time::SystemTime;

use hashbrown::HashTable;

use crate::host::fold;
use crate::riscos::{self, Catalogue};

/// A node's index. Each file system keeps where its nodes lie under the same index.
pub(super) type Id = usize;
pub(super) const ROOT: Id = 0;

/// No guest has longer paths. The limit keeps a list of all paths in proportion to the image.
pub(super) const LONGEST_PATH: usize = 1024;

/// A hard disk has room for so many names that they could fill the memory.
pub(super) const MOST_NODES: usize = 500_000;

/// A file or a folder.
#[derive(Debug, Default)]
pub(super) struct Node {
    /// Its name as a shared folder would spell it, which is unique in its folder.
    pub(super) host: String,
    pub(super) guest: String,
    pub(super) is_folder: bool,
    pub(super) size: u64,
    pub(super) modified: Option<SystemTime>,
    pub(super) catalogue: Option<Catalogue>,
    /// Why it cannot be read, if it cannot.
    pub(super) trouble: Option<String>,
}

#[derive(Debug, Default)]
struct Links {
    parent: Id,
    children: Vec<Id>,
    path_length: usize,
}

/// Finds the first node that has some name in some folder. It holds no copy of the names, which
/// would take more memory than the rest of the tree.
#[derive(Debug)]
struct Index {
    ids: HashTable<Id>,
    hasher: RandomState,
    name_of: fn(&Node) -> Cow<'_, str>,
}

impl Index {
    fn by(name_of: fn(&Node) -> Cow<'_, str>) -> Self {
        Self { ids: HashTable::new(), hasher: RandomState::new(), name_of }
    }

    fn find(&self, nodes: &[Node], links: &[Links], folder: Id, name: &str) -> Option<&Id> {
        let is_it = |&id: &Id| links[id].parent == folder && (self.name_of)(&nodes[id]) == name;
        self.ids.find(self.hasher.hash_one((folder, name)), is_it)
    }

    /// Enters `id` unless another has its name, and returns the one that is found from now on.
    fn enter(&mut self, nodes: &[Node], links: &[Links], id: Id) -> Id {
        let name_of = self.name_of;
        let key = |id: Id| (links[id].parent, name_of(&nodes[id]));
        let own = key(id);
        let hash = |&other: &Id| self.hasher.hash_one(key(other));
        let entry = self.ids.entry(self.hasher.hash_one(&own), |&other| key(other) == own, hash);
        *entry.or_insert(id).get()
    }
}

#[derive(Debug)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    links: Vec<Links>,
    by_host_name: Index,
    by_folded_host_name: Index,
    by_folded_guest_name: Index,
    /// Where several nodes have one guest's name, all of them by the first.
    namesakes: HashMap<Id, Vec<Id>>,
    /// The letters of the folders at the top that are the partitions of a hard disk.
    pub(super) drives: Vec<char>,
    /// A sentence for each partition that is not read.
    pub(super) passed_over: Vec<String>,
    /// Each piece of damage that was found. A damaged volume is never changed.
    pub(super) damage: Vec<String>,
}

impl Tree {
    pub(super) fn new() -> Self {
        Self {
            nodes: vec![Node { is_folder: true, ..Node::default() }],
            links: vec![Links::default()],
            by_host_name: Index::by(|node| node.host.as_str().into()),
            by_folded_host_name: Index::by(|node| fold(&node.host).into()),
            by_folded_guest_name: Index::by(|node| fold(&node.guest).into()),
            namesakes: HashMap::new(),
            drives: Vec::new(),
            passed_over: Vec::new(),
            damage: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    pub(super) fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id]
    }

    pub(super) fn parent(&self, id: Id) -> Id {
        self.links[id].parent
    }

    /// In the order of the directory.
    pub(super) fn children(&self, folder: Id) -> &[Id] {
        &self.links[folder].children
    }

    pub(super) fn is_too_deep(&self, id: Id) -> bool {
        self.links[id].path_length > LONGEST_PATH
    }

    /// Adds `node`, with a host name that is one step of a path and is not yet taken.
    pub(super) fn add(&mut self, parent: Id, mut node: Node) -> Id {
        let id = self.nodes.len();
        node.host = single_step(&node.host);
        while self.called_exactly(parent, &node.host).is_some() {
            let end_of_stem = node.host.find(['.', ',']).unwrap_or(node.host.len());
            node.host.insert_str(end_of_stem, &format!("~{id}"));
        }
        let path_length = self.links[parent].path_length + 1 + node.host.len();
        self.links[parent].children.push(id);
        self.links.push(Links { parent, children: Vec::new(), path_length });
        self.nodes.push(node);

        self.by_host_name.enter(&self.nodes, &self.links, id);
        self.by_folded_host_name.enter(&self.nodes, &self.links, id);
        let first = self.by_folded_guest_name.enter(&self.nodes, &self.links, id);
        if first != id {
            self.namesakes.entry(first).or_insert_with(|| vec![first]).push(id);
        }
        id
    }

    /// Adds all of `partition` as a folder at the top. Its ids are raised by that folder's.
    pub(super) fn add_drive(&mut self, letter: char, mut partition: Self) {
        let top = self.len();
        partition.nodes[ROOT].host = letter.to_string();
        partition.nodes[ROOT].guest = format!("{letter}:");
        for (id, (node, links)) in partition.nodes.into_iter().zip(partition.links).enumerate() {
            self.add(if id == ROOT { ROOT } else { top + links.parent }, node);
        }
        for damage in partition.damage {
            self.damage.push(format!("drive {letter}: {damage}"));
        }
        self.drives.push(letter);
    }

    /// Whether one more node may be added to `folder`. If not, that is recorded as damage.
    pub(super) fn has_room(&mut self, folder: Id) -> bool {
        if self.len() >= MOST_NODES {
            self.mark_damaged(folder, "its names are past the limit of 500,000 for one disk");
        }
        self.len() < MOST_NODES
    }

    /// Records that a file or folder is damaged. The first reason given is kept.
    pub(super) fn mark_damaged(&mut self, id: Id, why: &str) {
        if self.nodes[id].trouble.is_some() {
            return;
        }
        self.nodes[id].trouble = Some(why.to_owned());
        let name = if id == ROOT { "the root directory" } else { &self.nodes[id].host };
        self.damage.push(format!("{name}: {why}"));
    }

    /// The path from the top of the volume, in host names.
    pub(super) fn path(&self, mut id: Id) -> PathBuf {
        let mut steps = Vec::new();
        while id != ROOT {
            steps.push(&self.nodes[id].host);
            id = self.parent(id);
        }
        steps.into_iter().rev().collect()
    }

    fn called_exactly(&self, folder: Id, host: &str) -> Option<Id> {
        self.by_host_name.find(&self.nodes, &self.links, folder, host).copied()
    }

    /// Everything in `folder` that the guest knows as `guest`. It opens the first.
    pub(super) fn known_as(&self, folder: Id, guest: &str) -> &[Id] {
        match self.by_folded_guest_name.find(&self.nodes, &self.links, folder, &fold(guest)) {
            Some(first) => self.namesakes.get(first).map_or(slice::from_ref(first), Vec::as_slice),
            None => &[],
        }
    }

    /// What someone who types `name` means: the host's or the guest's name, in any letter case,
    /// with or without a RISC OS suffix.
    pub(super) fn look_up(&self, folder: Id, name: &str) -> Option<Id> {
        let as_guest = |guest: &str| self.known_as(folder, guest).first().copied();
        self.called_exactly(folder, name)
            .or_else(|| {
                self.by_folded_host_name
                    .find(&self.nodes, &self.links, folder, &fold(name))
                    .copied()
            })
            .or_else(|| as_guest(name))
            .or_else(|| as_guest(&riscos::guest_spelling(name)))
    }
}

/// A disk can hold any bytes as a name. This one cannot be taken for a path on any host.
fn single_step(name: &str) -> String {
    if name.chars().all(|character| character == '.') {
        return "_".repeat(name.len().max(1));
    }
    name.replace(|character: char| character.is_control() || "/\\:".contains(character), "_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_gets_a_harmless_path_of_its_own() {
        let mut tree = Tree::new();
        let mut add = |host: &str| {
            let id = tree.add(ROOT, Node { host: host.to_owned(), ..Node::default() });
            tree.node(id).host.clone()
        };
        assert_eq!(add("POT.EBS"), "POT.EBS");
        assert_eq!(add("POT.EBS"), "POT~2.EBS");
        assert_eq!(add(".."), "__");
        assert_eq!(add("../C:\\\x1b"), ".._C___");
    }
}

//! Walking the directories, and finding where each file lies.

use std::collections::HashMap;
use std::ops::Range;

use super::directory::{self, Entry, stored_address};
use super::map::extents;
use crate::riscos::{self, Catalogue};
use crate::volume::tree::{Id, Node, ROOT, Tree};

/// The smallest sector, and the unit of an old map's addresses.
pub(super) const UNIT: usize = 256;

/// How an entry's address leads to its content.
pub(super) enum Addressing {
    Old,
    New { objects: HashMap<usize, Vec<Range<usize>>>, sector_size: usize },
}

impl Addressing {
    fn locate(&self, entry: &Entry, size: usize) -> Option<Vec<Range<usize>>> {
        match self {
            Self::Old => {
                let start = entry.address() * UNIT;
                let place = start..start.checked_add(size)?;
                Some(vec![place])
            }
            Self::New { objects, sector_size } => {
                extents(objects.get(&entry.object())?, entry.sectors_before() * sector_size, size)
            }
        }
    }
}

/// Where a file or directory lies.
#[derive(Clone, Default)]
pub(super) struct Allocation {
    pub(super) entry: Entry,
    /// Empty if it could not be found.
    pub(super) extents: Vec<Range<usize>>,
}

impl Allocation {
    pub(super) fn read(&self, image: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for extent in &self.extents {
            bytes.extend_from_slice(&image[extent.clone()]);
        }
        bytes
    }
}

/// The tree below the directory at `root_address`, and the allocations of its nodes.
pub(super) fn walk(
    image: &[u8],
    addressing: &Addressing,
    root_address: usize,
    directory_size: usize,
) -> (Tree, Vec<Allocation>) {
    let root = Entry { address: stored_address(root_address), ..Entry::default() };
    let mut walk = Walk {
        image,
        addressing,
        directory_size,
        owners: vec![None; image.len().div_ceil(UNIT)],
        tree: Tree::new(),
        allocations: vec![Allocation { entry: root, extents: Vec::new() }],
    };
    // Directories claim their sectors first, so that one stray file cannot hide a whole directory.
    let mut id = ROOT;
    while id < walk.tree.len() {
        if walk.tree.node(id).is_folder {
            walk.read_directory(id);
        }
        id += 1;
    }
    for id in 0..walk.tree.len() {
        let size = walk.tree.node(id).size as usize;
        if size > 0 {
            walk.claim(id, size);
        }
    }
    (walk.tree, walk.allocations)
}

struct Walk<'a> {
    image: &'a [u8],
    addressing: &'a Addressing,
    directory_size: usize,
    /// For each unit of the image, the node that claimed it first.
    owners: Vec<Option<Id>>,
    tree: Tree,
    allocations: Vec<Allocation>,
}

impl Walk<'_> {
    fn read_directory(&mut self, id: Id) {
        if self.tree.is_too_deep(id) {
            return self.tree.mark_damaged(id, "its directories are nested too deeply");
        }
        self.claim(id, self.directory_size);
        let bytes = self.allocations[id].read(self.image);
        if !directory::starts_directory(&bytes) {
            return self.tree.mark_damaged(id, "there is no directory at its address");
        }
        let entries = directory::entries(&bytes);
        if let Some(flaw) = directory::flaw(&bytes, entries.len()) {
            self.tree.mark_damaged(id, flaw);
        }
        for entry in entries {
            self.tree.add(id, node_for(&entry));
            self.allocations.push(Allocation { entry, extents: Vec::new() });
        }
    }

    /// Finds the `size` bytes of `id`, unless they are missing or belong to something else.
    fn claim(&mut self, id: Id, size: usize) {
        let Some(extents) = self.addressing.locate(&self.allocations[id].entry, size) else {
            return self.tree.mark_damaged(id, "the map has less space for it than its length");
        };
        if extents.iter().any(|extent| extent.end > self.image.len()) {
            return self.tree.mark_damaged(id, "part of it is missing from the image");
        }
        for extent in &extents {
            for unit in extent.start / UNIT..extent.end.div_ceil(UNIT) {
                match self.owners[unit] {
                    Some(owner) if owner != id => return self.report_collision(id, owner),
                    _ => self.owners[unit] = Some(id),
                }
            }
        }
        self.allocations[id].extents = extents;
    }

    fn report_collision(&mut self, id: Id, owner: Id) {
        let shared_with = |other: Id| {
            let name = if other == ROOT { "$" } else { &self.tree.node(other).host };
            format!("it is cross-linked with {name}")
        };
        let (ours, theirs) = (shared_with(owner), shared_with(id));
        self.tree.mark_damaged(id, &ours);
        // Nothing tells which of two files the sector belongs to.
        if !self.tree.node(owner).is_folder {
            self.tree.mark_damaged(owner, &theirs);
        }
    }
}

fn node_for(entry: &Entry) -> Node {
    let guest: String = entry.name().iter().copied().map(char::from).collect();
    let catalogue = Catalogue::from_words(entry.load.get(), entry.exec.get());
    let (mut host, mut size) = (riscos::host_spelling(&guest), 0);
    if !entry.is_directory() {
        host = riscos::with_suffix(&host, catalogue.suffix());
        size = entry.size.get().into();
    }
    Node {
        host,
        guest,
        is_folder: entry.is_directory(),
        size,
        modified: catalogue.modified(),
        catalogue: Some(catalogue),
        trouble: None,
    }
}

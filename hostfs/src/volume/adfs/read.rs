//! Walking the directories, and finding where each file lies.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::big_directory;
use super::directory::{self, Entry, IS_DIRECTORY, stored_address};
use super::map::extents;
use crate::Fault;
use crate::riscos::{self, Catalogue};
use crate::volume::medium::Medium;
use crate::volume::tree::{Id, Node, ROOT, Tree};

/// The smallest sector, and the unit of an old map's addresses.
pub(super) const UNIT: usize = 256;

const NO_DIRECTORY: &str = "there is no directory at its address";

/// How an entry's address leads to its content.
pub(super) enum Addressing {
    Old,
    New { objects: HashMap<usize, Vec<Range<usize>>>, share_size: usize },
}

impl Addressing {
    fn locate(&self, address: usize, size: usize) -> Option<Vec<Range<usize>>> {
        match self {
            Self::Old => {
                let start = address * UNIT;
                let place = start..start.checked_add(size)?;
                Some(vec![place])
            }
            Self::New { objects, share_size } => {
                let skip = (address & 0xff).saturating_sub(1).checked_mul(*share_size)?;
                extents(objects.get(&(address >> 8))?, skip, size)
            }
        }
    }
}

/// The form of a disc's directories.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directories {
    OfSize(usize),
    Big,
}

/// Where a file or directory lies.
#[derive(Clone, Default)]
pub(super) struct Allocation {
    /// Blank in a big directory, which is never written.
    pub(super) entry: Entry,
    /// Empty if it could not be found.
    pub(super) extents: Vec<Range<usize>>,
}

impl Allocation {
    /// Its first `length` bytes, or all if it has fewer.
    pub(super) fn read(&self, image: &Medium<'_>, length: usize) -> Result<Vec<u8>, Fault> {
        let size: usize = self.extents.iter().map(Range::len).sum();
        let mut bytes = Vec::with_capacity(size.min(length));
        for extent in &self.extents {
            image.append(
                extent.start as u64,
                extent.len().min(length - bytes.len()),
                &mut bytes,
            )?;
        }
        Ok(bytes)
    }
}

/// The tree below the directory at `root_address`, and the allocations of its nodes.
pub(super) fn walk(
    image: &Medium<'_>,
    addressing: &Addressing,
    root_address: usize,
    directories: Directories,
) -> (Tree, Vec<Allocation>) {
    let root = Entry { address: stored_address(root_address), ..Entry::default() };
    let mut walk = Walk {
        image,
        addressing,
        claims: BTreeMap::new(),
        tree: Tree::new(),
        addresses: vec![root_address],
        allocations: vec![Allocation { entry: root, extents: Vec::new() }],
    };
    // Directories claim their sectors first, so that one stray file cannot hide a whole directory.
    let mut id = ROOT;
    while id < walk.tree.len() {
        if walk.tree.node(id).is_folder
            && let Err(why) = walk.read_directory(id, directories)
        {
            walk.tree.mark_damaged(id, why);
        }
        id += 1;
    }
    for id in 0..walk.tree.len() {
        let size = walk.tree.node(id).size as usize;
        // Its first byte shows a cross-link before a long list of fragments is gone through again.
        if size > 0 && walk.claim(id, 1) {
            walk.claim(id, size);
        }
    }
    (walk.tree, walk.allocations)
}

struct Walk<'a> {
    image: &'a Medium<'a>,
    addressing: &'a Addressing,
    /// The runs of units that have an owner, by their start.
    claims: BTreeMap<usize, Claim>,
    tree: Tree,
    /// By the tree's ids.
    addresses: Vec<usize>,
    allocations: Vec<Allocation>,
}

struct Claim {
    end: usize,
    owner: Id,
}

impl Walk<'_> {
    fn read_directory(&mut self, id: Id, directories: Directories) -> Result<(), &'static str> {
        if self.tree.is_too_deep(id) {
            return Err("its directories are nested too deeply");
        }
        let Directories::OfSize(size) = directories else { return self.read_big_directory(id) };
        let bytes = self.claim_and_read(id, size)?;
        if !directory::starts_directory(&bytes) {
            return Err(NO_DIRECTORY);
        }
        let entries = directory::entries(&bytes);
        for entry in &entries {
            let catalogue = Catalogue::from_words(entry.load.get(), entry.exec.get());
            let node = node_for(entry.name(), catalogue, entry.is_directory(), entry.size.get());
            self.add(id, node, entry.address(), *entry);
        }
        directory::flaw(&bytes, entries.len()).map_or(Ok(()), Err)
    }

    fn read_big_directory(&mut self, id: Id) -> Result<(), &'static str> {
        const OVERFLOWS: &str = "it is a broken directory, whose names lie outside it";
        let header = self.claim_and_read(id, big_directory::HEADER)?;
        let bytes = self.claim_and_read(id, big_directory::size(&header).ok_or(NO_DIRECTORY)?)?;
        let directory = big_directory::Directory::read(&bytes).ok_or(OVERFLOWS)?;
        let mut flaw = directory.flaw;
        for entry in directory.entries {
            let Some(name) = directory.name(entry) else {
                flaw = Some(OVERFLOWS);
                continue;
            };
            let catalogue = Catalogue::from_words(entry.load.get(), entry.exec.get());
            let is_directory = entry.attributes.get() & u32::from(IS_DIRECTORY) != 0;
            let node = node_for(name, catalogue, is_directory, entry.size.get());
            self.add(id, node, entry.address.get() as usize, Entry::default());
        }
        flaw.map_or(Ok(()), Err)
    }

    fn add(&mut self, directory: Id, node: Node, address: usize, entry: Entry) {
        if self.tree.has_room(directory) {
            self.tree.add(directory, node);
            self.addresses.push(address);
            self.allocations.push(Allocation { entry, extents: Vec::new() });
        }
    }

    fn claim_and_read(&mut self, id: Id, size: usize) -> Result<Vec<u8>, &'static str> {
        if !self.claim(id, size) {
            return Err(NO_DIRECTORY);
        }
        self.allocations[id].read(self.image, size).map_err(|_| "the host cannot read it")
    }

    /// Finds the first `size` bytes of `id`. If they are missing or belong to something else, it
    /// records the damage and returns false.
    fn claim(&mut self, id: Id, size: usize) -> bool {
        let Some(extents) = self.addressing.locate(self.addresses[id], size) else {
            self.tree.mark_damaged(id, "the map has less space for it than its length");
            return false;
        };
        if extents.iter().any(|extent| extent.end as u64 > self.image.size()) {
            self.tree.mark_damaged(id, "part of it is missing from the image");
            return false;
        }
        for extent in &extents {
            let (start, end) = (extent.start / UNIT, extent.end.div_ceil(UNIT));
            let earlier = self.claims.range(..end).rev().map(|(_, claim)| claim);
            let mut overlapping = earlier.take_while(|claim| claim.end > start);
            if let Some(&Claim { owner, .. }) = overlapping.find(|claim| claim.owner != id) {
                self.report_collision(id, owner);
                return false;
            }
            self.claims.insert(start, Claim { end, owner: id });
        }
        self.allocations[id].extents = extents;
        true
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

fn node_for(name: &[u8], catalogue: Catalogue, is_folder: bool, size: u32) -> Node {
    let guest: String = name.iter().copied().map(char::from).collect();
    let mut host = riscos::host_spelling(&guest);
    if !is_folder {
        host = riscos::with_suffix(&host, catalogue.suffix());
    }
    Node {
        host,
        guest,
        is_folder,
        size: if is_folder { 0 } else { size.into() },
        modified: catalogue.modified(),
        catalogue: Some(catalogue),
        trouble: None,
    }
}

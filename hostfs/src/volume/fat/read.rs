//! Walking the directories, and following every chain of clusters once.

use std::mem;
use std::ops::Range;

use jiff::tz::TimeZone;

use super::boot::{Layout, SECTOR};
use super::directory::{DELETED, Entry, LABEL, LongName, PART_OF_LONG_NAME, Slot, UNUSED};
use super::sectors::{Sectors, Table, ends_chain};
use crate::volume::dos_time::DosTime;
use crate::volume::tree::{Id, Node, ROOT, Tree};

/// Where a file or folder lies.
#[derive(Clone, Default)]
pub(super) struct Allocation {
    pub(super) entry: Entry,
    pub(super) slot: Slot,
    pub(super) long_name_slots: Vec<Slot>,
    pub(super) clusters: Vec<usize>,
}

/// What a walk with one copy of the FAT found, besides the tree.
pub(super) struct Survey {
    pub(super) table: Table,
    /// By the tree's ids.
    pub(super) allocations: Vec<Allocation>,
    /// The clusters where the content of deleted files probably still lies.
    pub(super) deleted: Vec<Range<usize>>,
}

/// The slots of the folder `id`, which has these `clusters` unless it is the root.
pub(super) fn slots_of(layout: &Layout, id: Id, clusters: &[usize]) -> Vec<Slot> {
    if id != ROOT {
        return Slot::all_in(clusters.iter().flat_map(|&cluster| layout.sectors_of(cluster)));
    }
    let mut slots = Slot::all_in(layout.root.clone());
    slots.truncate(layout.root_entries);
    slots
}

pub(super) fn walk(sectors: &Sectors, layout: &Layout, table: Table) -> (Tree, Survey) {
    let mut walk = Walk {
        sectors,
        layout,
        zone: TimeZone::system(),
        owners: vec![None; layout.clusters.end],
        tree: Tree::new(),
        survey: Survey { table, allocations: vec![Allocation::default()], deleted: Vec::new() },
    };
    // Folders claim their clusters first, so that one stray file cannot hide a whole folder.
    let mut id = ROOT;
    while id < walk.tree.len() {
        if walk.tree.node(id).is_folder {
            walk.read_folder(id);
        }
        id += 1;
    }
    for id in 0..walk.tree.len() {
        if !walk.tree.node(id).is_folder {
            walk.check_file(id);
        }
    }
    (walk.tree, walk.survey)
}

struct Walk<'a> {
    sectors: &'a Sectors,
    layout: &'a Layout,
    zone: TimeZone,
    /// For each cluster, the node whose chain reached it first.
    owners: Vec<Option<Id>>,
    tree: Tree,
    survey: Survey,
}

impl Walk<'_> {
    fn read_folder(&mut self, folder: Id) {
        if self.tree.is_too_deep(folder) {
            return self.tree.mark_damaged(folder, "its folders are nested too deeply");
        }
        if folder != ROOT {
            self.follow_chain(folder, 1);
        }
        let mut long_name = LongName::default();
        for slot in slots_of(self.layout, folder, &self.survey.allocations[folder].clusters) {
            let Some(entry) = slot.read(self.sectors) else {
                self.tree.mark_damaged(folder, "part of it is missing from the image");
                continue;
            };
            if entry.name[0] == UNUSED {
                break;
            }
            if entry.name[0] != DELETED && entry.attributes == PART_OF_LONG_NAME {
                long_name.push(slot, entry);
                continue;
            }
            let long_name = mem::take(&mut long_name);
            if entry.attributes & LABEL != 0 {
                continue;
            }
            if entry.name[0] == DELETED {
                let first = usize::from(entry.first_cluster.get());
                let count = (entry.size.get() as usize).div_ceil(self.layout.cluster_size());
                self.survey.deleted.push(first..first + count.max(1));
            } else {
                self.add(folder, slot, entry, long_name);
            }
        }
    }

    fn add(&mut self, folder: Id, slot: Slot, entry: Entry, long_name: LongName) {
        let guest = entry.shown_name();
        if guest == "." || guest == ".." {
            return;
        }
        let (host, long_name_slots) = match long_name.text_for(&entry) {
            Some(text) => (text, long_name.slots),
            None => (guest.clone(), Vec::new()),
        };
        let time = DosTime { date: entry.date.get(), time: entry.time.get() };
        let node = Node {
            host,
            guest,
            is_folder: entry.is_folder(),
            size: if entry.is_folder() { 0 } else { entry.size.get().into() },
            modified: time.to_system_time(&self.zone),
            ..Node::default()
        };
        self.tree.add(folder, node);
        self.survey.allocations.push(Allocation {
            entry,
            slot,
            long_name_slots,
            clusters: Vec::new(),
        });
    }

    fn check_file(&mut self, file: Id) {
        let size = self.tree.node(file).size as usize;
        if size == 0 {
            // Disk menus fill the directory with empty files as decoration, whatever their cluster.
            return;
        }
        self.follow_chain(file, size.div_ceil(self.layout.cluster_size()));
        let clusters = &self.survey.allocations[file].clusters;
        let numbers = clusters.iter().flat_map(|&cluster| self.layout.sectors_of(cluster));
        let mut parts = numbers.zip((0..size).step_by(SECTOR));
        if parts.any(|(number, start)| self.sectors.part(number).len() < SECTOR.min(size - start)) {
            self.tree.mark_damaged(file, "part of it is missing from the image");
        }
    }

    /// Claims the chain of `id`, which must have at least `needed` clusters.
    fn follow_chain(&mut self, id: Id, needed: usize) {
        let mut chain = Vec::new();
        let mut cluster = usize::from(self.survey.allocations[id].entry.first_cluster.get());
        while self.layout.clusters.contains(&cluster) && self.owners[cluster].is_none() {
            self.owners[cluster] = Some(id);
            chain.push(cluster);
            cluster = self.survey.table.get(cluster);
        }

        let found = chain.len();
        if let Some(&Some(owner)) = self.owners.get(cluster) {
            self.report_collision(id, owner, cluster);
        } else if found < needed {
            let why = format!("its chain in the FAT ends after {found} of {needed} clusters");
            self.tree.mark_damaged(id, &why);
        } else if !ends_chain(cluster) {
            // All of the content is there, so it can be read, but the FAT cannot be trusted.
            let name = &self.tree.node(id).host;
            self.tree.damage.push(format!("{name}: its chain in the FAT has no end mark"));
        }
        self.survey.allocations[id].clusters = chain;
    }

    fn report_collision(&mut self, id: Id, owner: Id, cluster: usize) {
        if owner == id {
            let why = format!("its chain in the FAT loops back to cluster {cluster}");
            return self.tree.mark_damaged(id, &why);
        }
        let shared_with = |other: Id| {
            format!("it is cross-linked with {} at cluster {cluster}", self.tree.node(other).host)
        };
        let (ours, theirs) = (shared_with(owner), shared_with(id));
        self.tree.mark_damaged(id, &ours);
        // Nothing tells which of two files the cluster belongs to.
        if !self.tree.node(owner).is_folder {
            self.tree.mark_damaged(owner, &theirs);
        }
    }
}

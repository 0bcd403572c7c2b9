//! Walking the directories, and following every chain of clusters once.

use std::cmp::Reverse;
use std::mem;
use std::ops::Range;

use jiff::tz::TimeZone;

use super::boot::{Layout, SECTOR, Width};
use super::directory::{DELETED, Entry, LABEL, LongName, PART_OF_LONG_NAME, Slot, UNUSED};
use super::sectors::{ReadSectors, Table};
use crate::Fault;
use crate::volume::dos_time::DosTime;
use crate::volume::tree::{Id, Node, ROOT, Tree};

/// No directory has more entries.
const MOST_ENTRIES: usize = 1 << 16;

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
    /// How many entries of the root directory are garbage.
    garbage: usize,
}

impl Survey {
    /// The first `length` bytes of `file`, or all if it has fewer.
    pub(super) fn read(
        &self,
        sectors: &dyn ReadSectors,
        layout: &Layout,
        file: Id,
        length: usize,
    ) -> Result<Vec<u8>, Fault> {
        let allocation = &self.allocations[file];
        let length = length.min(allocation.entry.size.get() as usize);
        let needed = length.div_ceil(layout.cluster_size());
        let mut bytes = Vec::with_capacity(needed * layout.cluster_size());
        for &cluster in allocation.clusters.iter().take(needed) {
            // The walk has checked all sectors but the spare ones after the file's end.
            sectors.append(layout.sectors_of(cluster), &mut bytes)?;
        }
        bytes.truncate(length);
        Ok(bytes)
    }
}

/// What is on the disk if it has this layout.
pub(super) struct Reading {
    pub(super) layout: Layout,
    pub(super) tree: Tree,
    pub(super) survey: Survey,
}

impl Reading {
    /// By the likeliest of `layouts`.
    pub(super) fn best(sectors: &dyn ReadSectors, layouts: Vec<Layout>) -> Result<Self, Fault> {
        let readings = layouts.into_iter().filter_map(|layout| Self::new(sectors, layout));
        let Some(best) = readings.min_by_key(Self::doubt) else {
            return Err(Fault::Damaged("its FAT is missing from the image".to_owned()));
        };
        let garbage = best.survey.garbage;
        if garbage > 0 && garbage >= best.tree.children(ROOT).len() && best.sound_files() == 0 {
            return Err(no_file_system("its root directory holds other data"));
        }
        Ok(best)
    }

    fn new(sectors: &dyn ReadSectors, layout: Layout) -> Option<Self> {
        let mut tables = Vec::new();
        for fat in &layout.fats {
            if let Some(bytes) = sectors.read(fat.clone()) {
                tables.push(Table { bytes, width: layout.width });
            }
        }
        tables.dedup_by(|a, b| {
            layout.clusters.clone().all(|cluster| a.get(cluster) == b.get(cluster))
        });
        let fats_differ = tables.len() > 1;

        // Of two FATs that differ, the better is the one that agrees with the directories.
        let walks = tables.into_iter().map(|table| walk(sectors, &layout, table));
        let (mut tree, survey) = walks.min_by_key(|(tree, _)| tree.damage.len())?;
        if fats_differ {
            tree.damage.push("its two FATs differ".to_owned());
        }
        Some(Self { layout, tree, survey })
    }

    fn sound_files(&self) -> usize {
        let nodes = (0..self.tree.len()).map(|id| self.tree.node(id));
        nodes.filter(|node| node.size > 0 && node.trouble.is_none()).count()
    }

    /// Least for the layout that finds the most files. Damage counts next, and on an empty disk
    /// the end mark that a FAT has in its second entry.
    fn doubt(&self) -> impl Ord + use<> {
        let table = &self.survey.table;
        (Reverse(self.sound_files()), self.tree.damage.len(), !table.ends_chain(table.get(1)))
    }
}

pub(super) fn no_file_system(why: &str) -> Fault {
    Fault::Unusable(format!(
        "it has no files that TOS could list: {why}; \
         it may be damaged, unformatted or copy-protected, or load itself when it boots"
    ))
}

/// The slots of the folder `id`, which has these `clusters` unless it is the root.
pub(super) fn slots_of(
    layout: &Layout,
    id: Id,
    clusters: &[usize],
) -> impl Iterator<Item = Slot> + use<> {
    let (runs, most) = match id {
        ROOT => (vec![layout.root.clone()], layout.root_entries),
        _ => (clusters.iter().map(|&cluster| layout.sectors_of(cluster)).collect(), MOST_ENTRIES),
    };
    runs.into_iter().flatten().flat_map(Slot::all_in).take(most)
}

fn walk(sectors: &dyn ReadSectors, layout: &Layout, table: Table) -> (Tree, Survey) {
    let allocations = vec![Allocation::default()];
    let mut walk = Walk {
        sectors,
        layout,
        zone: TimeZone::system(),
        owners: vec![None; layout.clusters.end],
        tree: Tree::new(),
        survey: Survey { table, allocations, deleted: Vec::new(), garbage: 0 },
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
    sectors: &'a dyn ReadSectors,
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
        let (mut sector, mut garbage) = (Vec::new(), 0);
        for slot in slots_of(self.layout, folder, &self.survey.allocations[folder].clusters) {
            if slot.offset == 0 {
                sector = self.sectors.read(slot.sector..slot.sector + 1).unwrap_or_default();
            }
            let Some(entry) = slot.read_from(&sector) else {
                self.tree.mark_damaged(folder, "part of it is missing from the image");
                // A floppy may have lost one track, but a hard disk is cut short.
                if self.layout.width == Width::Fat16 {
                    break;
                }
                continue;
            };
            if entry.name[0] == UNUSED || !self.tree.has_room(folder) {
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
                self.note_deleted(&entry);
            } else if entry.is_garbage(self.layout) {
                garbage += 1;
            } else {
                self.add(folder, slot, entry, long_name);
            }
        }
        if garbage > 0 {
            self.tree
                .mark_damaged(folder, &format!("other data lies over {garbage} of its entries"));
        }
        if folder == ROOT {
            self.survey.garbage = garbage;
        }
    }

    fn note_deleted(&mut self, entry: &Entry) {
        // Only a change needs to know, and no FAT16 is changed.
        if self.layout.width == Width::Fat12 {
            let first = usize::from(entry.first_cluster.get());
            let count = (entry.size.get() as usize).div_ceil(self.layout.cluster_size());
            self.survey.deleted.push(first..first + count.max(1));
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
        if parts.any(|(number, start)| self.sectors.present(number) < SECTOR.min(size - start)) {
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
        } else if !self.survey.table.ends_chain(cluster) {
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

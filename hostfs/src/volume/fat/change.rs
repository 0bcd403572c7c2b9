//! Adding and removing files, and leaving every other byte as it was.

use std::collections::{HashMap, VecDeque};

use jiff::tz::TimeZone;
use zerocopy::IntoBytes;

use super::boot::Layout;
use super::directory::{ARCHIVE, DELETED, ENTRY_SIZE, Entry, FOLDER, Slot, UNUSED, stored_name};
use super::read::{Allocation, Survey, slots_of};
use super::sectors::{END_OF_CHAIN, FREE, ReadSectors, Sectors, Table};
use crate::Fault;
use crate::volume::dos_time::DosTime;
use crate::volume::file_system::{Addition, Plan};
use crate::volume::tree::{Id, ROOT};

/// The sectors of an undamaged disk once `plan` has been carried out.
pub(super) fn apply(
    sectors: Sectors,
    layout: &Layout,
    survey: &Survey,
    plan: &Plan<'_>,
) -> Result<Sectors, Fault> {
    let mut editor = Editor {
        sectors,
        layout,
        table: survey.table.clone(),
        allocations: survey.allocations.clone(),
        free_clusters: VecDeque::new(),
        free_slots: HashMap::new(),
        zone: TimeZone::system(),
    };
    for &file in &plan.removed {
        editor.free_chain(file);
        // A file that is replaced leaves its entry, and any long name, to its successor.
        let is_replaced = plan.added.iter().any(|addition| addition.replaces == Some(file));
        if !is_replaced {
            editor.delete_entry(file);
        }
    }
    editor.find_free_clusters(survey);
    editor.check_room(plan)?;
    for addition in &plan.added {
        editor.add(addition);
    }
    // Each copy keeps its own reserved entries and whatever lies beyond the last cluster.
    for fat in &layout.fats {
        let bytes = editor.sectors.read(fat.clone()).unwrap_or_default();
        let mut copy = Table { bytes, width: layout.width };
        for cluster in layout.clusters.clone() {
            copy.set(cluster, editor.table.get(cluster));
        }
        editor.sectors.write(fat.clone(), &copy.bytes);
    }
    Ok(editor.sectors)
}

struct Editor<'a> {
    sectors: Sectors,
    layout: &'a Layout,
    table: Table,
    allocations: Vec<Allocation>,
    /// In the order in which they are to be used.
    free_clusters: VecDeque<usize>,
    /// For each folder that gets new entries.
    free_slots: HashMap<Id, FreeSlots>,
    zone: TimeZone,
}

#[derive(Default)]
struct FreeSlots {
    unused: VecDeque<Slot>,
    /// Taken last, since a deleted file can be recovered while its entry is there.
    deleted: VecDeque<Slot>,
}

impl FreeSlots {
    fn len(&self) -> usize {
        self.unused.len() + self.deleted.len()
    }
}

impl Editor<'_> {
    fn free_chain(&mut self, file: Id) {
        for &cluster in &self.allocations[file].clusters {
            self.table.set(cluster, FREE);
        }
    }

    fn delete_entry(&mut self, file: Id) {
        let allocation = &self.allocations[file];
        for slot in allocation.long_name_slots.iter().chain([&allocation.slot]) {
            slot.bytes_mut(&mut self.sectors)[0] = DELETED;
        }
    }

    /// Clusters that still hold deleted files come last.
    fn find_free_clusters(&mut self, survey: &Survey) {
        let end = self.layout.clusters.end;
        let mut holds_deleted_file = vec![false; end];
        for clusters in &survey.deleted {
            holds_deleted_file[clusters.start.min(end)..clusters.end.min(end)].fill(true);
        }
        let mut free: Vec<usize> = self.layout.clusters.clone().collect();
        free.retain(|&cluster| self.table.get(cluster) == FREE);
        free.sort_by_key(|&cluster| {
            holds_deleted_file[cluster] && survey.table.get(cluster) == FREE
        });
        self.free_clusters = free.into();
    }

    fn find_free_slots(&self, folder: Id) -> FreeSlots {
        let mut free = FreeSlots::default();
        for slot in slots_of(self.layout, folder, &self.allocations[folder].clusters) {
            let first_byte = slot.read(&self.sectors).unwrap_or_default().name[0];
            let is_after_end_mark = !free.unused.is_empty();
            if first_byte == UNUSED || is_after_end_mark {
                free.unused.push_back(slot);
            } else if first_byte == DELETED {
                free.deleted.push_back(slot);
            }
        }
        free
    }

    /// Counts all that the plan needs, so that a refusal can say how much is missing.
    fn check_room(&mut self, plan: &Plan<'_>) -> Result<(), Fault> {
        let cluster_size = self.layout.cluster_size();
        let slots_per_cluster = cluster_size / ENTRY_SIZE;
        let mut clusters = 0;
        let mut new_entries = HashMap::<Id, usize>::new();
        for addition in &plan.added {
            clusters += addition.bytes.map_or(1, |bytes| bytes.len().div_ceil(cluster_size));
            if addition.replaces.is_none() {
                *new_entries.entry(addition.parent).or_default() += 1;
            }
        }
        for (folder, needed) in new_entries {
            // A new folder starts with the entries `.` and `..`.
            let mut free = slots_per_cluster - 2;
            if folder < self.allocations.len() {
                let slots = self.find_free_slots(folder);
                free = slots.len();
                self.free_slots.insert(folder, slots);
            }
            if folder == ROOT && needed > free {
                return Err(Fault::FolderFull { needed, free });
            }
            clusters += needed.saturating_sub(free).div_ceil(slots_per_cluster);
        }
        if clusters > self.free_clusters.len() {
            let bytes = |clusters: usize| clusters as u64 * cluster_size as u64;
            return Err(Fault::Full {
                needed: bytes(clusters),
                free: bytes(self.free_clusters.len()),
            });
        }
        Ok(())
    }

    fn add(&mut self, addition: &Addition<'_>) {
        let (slot, mut entry) = match addition.replaces {
            Some(old) => (self.allocations[old].slot, self.allocations[old].entry),
            None => (self.take_slot(addition.parent), Entry::default()),
        };
        let DosTime { date, time } = DosTime::new(addition.modified, &self.zone);
        entry.name = stored_name(&addition.guest);
        (entry.date, entry.time) = (date.into(), time.into());

        let clusters = match addition.bytes {
            Some(bytes) => {
                entry.attributes |= ARCHIVE;
                entry.size.set(bytes.len() as u32);
                self.store(bytes)
            }
            None => {
                entry.attributes = FOLDER;
                self.store_folder(entry, addition.parent)
            }
        };
        entry.first_cluster.set(clusters.first().map_or(0, |&first| first as u16));
        slot.bytes_mut(&mut self.sectors).copy_from_slice(entry.as_bytes());
        let id = self.allocations.len();
        self.allocations.push(Allocation { entry, slot, long_name_slots: Vec::new(), clusters });
        if entry.is_folder() {
            self.free_slots.insert(id, self.find_free_slots(id));
        }
    }

    /// Writes `bytes` to a new chain of clusters.
    fn store(&mut self, bytes: &[u8]) -> Vec<usize> {
        let chunks = bytes.chunks(self.layout.cluster_size());
        let chain: Vec<usize> = self.free_clusters.drain(..chunks.len()).collect();
        for (index, chunk) in chunks.enumerate() {
            self.sectors.write(self.layout.sectors_of(chain[index]), chunk);
            self.table.set(chain[index], chain.get(index + 1).copied().unwrap_or(END_OF_CHAIN));
        }
        chain
    }

    fn store_folder(&mut self, entry: Entry, parent: Id) -> Vec<usize> {
        let own_cluster = self.free_clusters[0] as u16;
        let itself = Entry { name: *b".          ", first_cluster: own_cluster.into(), ..entry };
        let first_cluster = self.allocations[parent].entry.first_cluster;
        let above = Entry { name: *b"..         ", first_cluster, ..entry };
        self.store([itself, above].as_bytes())
    }

    fn take_slot(&mut self, folder: Id) -> Slot {
        let mut free = self.free_slots.remove(&folder).unwrap_or_default();
        if free.len() == 0 {
            free.unused = self.grow(folder);
        }
        let slot = free.unused.pop_front().or_else(|| free.deleted.pop_front());
        // What lies beyond the end mark may be anything, so the mark moves along.
        if let Some(next) = free.unused.front() {
            next.bytes_mut(&mut self.sectors)[0] = UNUSED;
        }
        self.free_slots.insert(folder, free);
        slot.expect("the folder has just been given a free slot")
    }

    /// Adds an empty cluster to a folder other than the root, and returns its slots.
    fn grow(&mut self, folder: Id) -> VecDeque<Slot> {
        let added = self.store(&[UNUSED]);
        let clusters = &mut self.allocations[folder].clusters;
        if let Some(&last) = clusters.last() {
            self.table.set(last, added[0]);
        }
        clusters.push(added[0]);
        slots_of(self.layout, folder, &added).collect()
    }
}

//! Adding and removing files on a disc with a new map.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use flate2::Crc;
use zerocopy::FromBytes;

use super::directory::{
    self, Entry, IS_DIRECTORY, MOST_ENTRIES, NEW_SIZE, OWNER_WRITES_AND_ALL_READ, stored_address,
    stored_name,
};
use super::map::{Map, SYSTEM, extents};
use super::read::Allocation;
use super::record::{DiscRecord, ZONE_HEADER};
use crate::Fault;
use crate::riscos::{Catalogue, split_suffix};
use crate::volume::file_system::{Addition, Plan};
use crate::volume::medium::Medium;
use crate::volume::tree::{Id, Tree};

/// An empty file takes no space. FileCore gives it a share of the object 0, which does not exist.
const ADDRESS_OF_EMPTY_FILE: usize = 1;
/// The boot option that `*Opt 4,2` sets.
pub(super) const RUN_BOOT_FILE: u8 = 2;

/// The image of an undamaged disc once `plan` has been carried out.
pub(super) fn apply(
    image: &Medium<'_>,
    map: &Map,
    tree: &Tree,
    allocations: &[Allocation],
    plan: &Plan<'_>,
) -> Result<Vec<u8>, Fault> {
    let mut editor = Editor {
        image: image.start(usize::MAX),
        map: map.clone(),
        allocations: allocations.to_vec(),
    };
    // An image may stop after the last sector in use.
    editor.image.resize(editor.image.len().max(map.record.size()), 0);
    editor.release(&plan.removed);

    let mut directories = remaining_entries(tree, allocations, plan)?;
    let free = editor.map.free_bytes() as u64;
    let mut needed = 0;
    for addition in &plan.added {
        let size = addition.bytes.map_or(NEW_SIZE, <[u8]>::len);
        if size > 0 {
            needed += map.record.fragment_size_for(size) as u64;
        }
    }
    if needed > free {
        return Err(Fault::Full { needed, free });
    }
    for addition in &plan.added {
        // A scrap too small to stay free goes to the file before it, so the sum can fall short.
        let scrap = map.record.fragment_size_for(0) as u64;
        let entry = editor.add(addition).ok_or(Fault::Full { needed: free + scrap, free })?;
        let entries = directories.entry(addition.parent).or_default();
        let key = entry.sort_key();
        let later = entries.iter().position(|other| other.sort_key() > key);
        entries.insert(later.unwrap_or(entries.len()), entry);
    }

    for (id, entries) in directories {
        let allocation = &editor.allocations[id];
        let mut bytes = allocation.read(&Medium::lent(&editor.image), usize::MAX)?;
        directory::set_entries(&mut bytes, &entries);
        write(&mut editor.image, &allocation.extents, &bytes);
    }
    let checksum = checksum(image, tree, allocations, plan)?;
    let [first, copy] = map.record.map_places();
    let sectors = &mut editor.image[first.clone()];
    if let Ok((record, _)) = DiscRecord::mut_from_prefix(&mut sectors[ZONE_HEADER..]) {
        if plan.makes_bootable {
            record.boot_option = RUN_BOOT_FILE;
        }
        record.disc_id.set(next_id(record.disc_id.get(), checksum));
    }
    editor.map.write(sectors);
    editor.image.copy_within(first, copy.start);
    Ok(editor.image)
}

/// RISC OS keeps the directories of a disc whose id it knows, and writes them back at its next
/// save. So the id never stays as it is, and discs that shared one part ways.
fn next_id(id: u16, checksum: u32) -> u16 {
    id.wrapping_add(1 + (checksum % u32::from(u16::MAX)) as u16)
}

/// Of all that the disc held and all that changes, apart from times, which differ on every run.
fn checksum(
    image: &Medium<'_>,
    tree: &Tree,
    allocations: &[Allocation],
    plan: &Plan<'_>,
) -> Result<u32, Fault> {
    let mut checksum = Crc::new();
    for (id, allocation) in allocations.iter().enumerate() {
        let node = tree.node(id);
        checksum.update(node.host.as_bytes());
        if !node.is_folder && !plan.removed.contains(&id) {
            checksum.update(&allocation.read(image, usize::MAX)?);
        }
    }
    for addition in &plan.added {
        checksum.update(&(addition.parent as u32).to_le_bytes());
        checksum.update(addition.host.as_bytes());
        checksum.update(addition.bytes.unwrap_or_default());
    }
    Ok(checksum.sum())
}

/// The entries that stay in each directory that the plan changes, if the new ones fit beside them.
fn remaining_entries(
    tree: &Tree,
    allocations: &[Allocation],
    plan: &Plan<'_>,
) -> Result<BTreeMap<Id, Vec<Entry>>, Fault> {
    let mut new_entries = BTreeMap::<Id, usize>::new();
    for &file in &plan.removed {
        new_entries.insert(tree.parent(file), 0);
    }
    for addition in &plan.added {
        *new_entries.entry(addition.parent).or_default() += 1;
    }
    let mut directories = BTreeMap::new();
    for (id, needed) in new_entries {
        let children = if id < tree.len() { tree.children(id) } else { &[] };
        let staying = children.iter().filter(|child| !plan.removed.contains(child));
        let entries: Vec<Entry> = staying.map(|&child| allocations[child].entry).collect();
        let free = MOST_ENTRIES - entries.len();
        if needed > free {
            return Err(Fault::FolderFull { needed, free });
        }
        directories.insert(id, entries);
    }
    Ok(directories)
}

fn write(image: &mut [u8], extents: &[Range<usize>], mut bytes: &[u8]) {
    for extent in extents {
        let (part, rest) = bytes.split_at(extent.len());
        image[extent.clone()].copy_from_slice(part);
        bytes = rest;
    }
}

struct Editor {
    image: Vec<u8>,
    map: Map,
    allocations: Vec<Allocation>,
}

impl Editor {
    /// Frees the space of `files`, except where a small one shares an object with what stays.
    fn release(&mut self, files: &[Id]) {
        let mut staying = HashSet::new();
        for (id, allocation) in self.allocations.iter().enumerate() {
            if !files.contains(&id) {
                staying.insert(allocation.entry.object());
            }
        }
        for &file in files {
            let object = self.allocations[file].entry.object();
            if object > SYSTEM && !staying.contains(&object) {
                self.map.release(object);
            }
        }
    }

    /// Stores a file or an empty directory in an object of its own, and returns its entry.
    fn add(&mut self, addition: &Addition<'_>) -> Option<Entry> {
        let empty_directory;
        let (bytes, catalogue, mut attributes) = match addition.bytes {
            Some(bytes) => {
                let suffix = split_suffix(addition.host.as_bytes()).1;
                (bytes, Catalogue::new(suffix, addition.modified), OWNER_WRITES_AND_ALL_READ)
            }
            None => {
                let parent = self.allocations[addition.parent].entry.address();
                empty_directory = directory::empty(&addition.guest, parent);
                let attributes = OWNER_WRITES_AND_ALL_READ | IS_DIRECTORY;
                (&empty_directory[..], Catalogue::of_folder(addition.modified), attributes)
            }
        };
        if let Some(old) = addition.replaces {
            attributes = self.allocations[old].entry.attributes;
        }

        let (mut address, mut parts) = (ADDRESS_OF_EMPTY_FILE, Vec::new());
        if !bytes.is_empty() {
            let object = self.map.allocate(bytes.len())?;
            parts = extents(self.map.objects().get(&object)?, 0, bytes.len())?;
            write(&mut self.image, &parts, bytes);
            address = object << 8;
        }
        let entry = Entry {
            name: stored_name(&addition.guest),
            load: catalogue.load.into(),
            exec: catalogue.exec.into(),
            size: (bytes.len() as u32).into(),
            address: stored_address(address),
            attributes,
        };
        self.allocations.push(Allocation { entry, extents: parts });
        Some(entry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_checksum_leaves_the_id_as_it_was() {
        for checksum in [0, 0xfffe, 0xffff, 0x1_0000, u32::MAX] {
            assert_ne!(next_id(0xffff, checksum), 0xffff);
        }
    }
}

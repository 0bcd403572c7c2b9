//! An opened RISC OS floppy.

use super::change;
use super::directory::{LONGEST_NAME, NEW_SIZE, OLD_SIZE, starts_big_directory, starts_directory};
use super::map::{Fragment, Map, SYSTEM, checks_out};
use super::read::{Addressing, Allocation, UNIT, walk};
use super::record::DiscRecord;
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::kind::LARGEST_FLOPPY;
use crate::volume::tree::{Id, Tree};
use crate::{Fault, riscos};

/// Where the root directory is on discs with an old map, in units of 256 bytes.
const L_ROOT: usize = 2;
const D_ROOT: usize = 4;
/// Where an old map gives the disc's size in those units, in three bytes.
const DISC_SIZE_AT: usize = 0xfc;
const L_TRACK: usize = 16 * UNIT;
const L_TRACKS_PER_SIDE: usize = 80;

struct Disc {
    image: Vec<u8>,
    /// `None` for an old map.
    map: Option<Map>,
    allocations: Vec<Allocation>,
}

fn has_old_root(image: &[u8], address: usize) -> bool {
    image.get(address * UNIT..).is_some_and(starts_directory)
}

/// What follows the map and its copy, which is normally the root directory.
fn after_map<'a>(image: &'a [u8], record: &DiscRecord) -> &'a [u8] {
    let [_, copy] = record.map_places();
    image.get(copy.end..).unwrap_or_default()
}

pub(in crate::volume) fn is_adfs(bytes: &[u8]) -> bool {
    if bytes.len() > LARGEST_FLOPPY || !bytes.len().is_multiple_of(UNIT) {
        return false;
    }
    match DiscRecord::find(bytes) {
        Some(record) => {
            let root = after_map(bytes, &record);
            starts_directory(root) || starts_big_directory(root)
        }
        None => {
            let has_root = has_old_root(bytes, L_ROOT) || has_old_root(bytes, D_ROOT);
            // The top byte of any floppy's size is zero, which tells it from a text.
            has_root && bytes[DISC_SIZE_AT + 2] == 0
        }
    }
}

pub(in crate::volume) fn open(image: Vec<u8>) -> Result<Opened, Fault> {
    if image.len() > LARGEST_FLOPPY {
        return Err(Fault::Unusable("it is over 4 MiB, which no floppy holds".to_owned()));
    }
    if let Some(record) = DiscRecord::find(&image) {
        open_new(image, record)
    } else if has_old_root(&image, L_ROOT) {
        Ok(open_l(image))
    } else if has_old_root(&image, D_ROOT) {
        Ok(open_old(image, D_ROOT, NEW_SIZE))
    } else {
        let why = "it has neither a disc record nor a root directory where ADFS keeps them; \
                   it may be damaged, unformatted, copy-protected or an Amiga's";
        Err(Fault::Unusable(why.to_owned()))
    }
}

fn open_old(image: Vec<u8>, root_address: usize, directory_size: usize) -> Opened {
    let (tree, allocations) = walk(&image, &Addressing::Old, root_address, directory_size);
    Opened { tree, content: Box::new(Disc { image, map: None, allocations }) }
}

/// L format fills one side before the other. Its images mostly have the sides alternating, but
/// some have them in order, and only the directories can tell.
fn open_l(image: Vec<u8>) -> Opened {
    let side = L_TRACKS_PER_SIDE * L_TRACK;
    // M and S format have one side. The map's own size may leave out a file server's partition.
    let units = u16::from_le_bytes([image[DISC_SIZE_AT], image[DISC_SIZE_AT + 1]]);
    let size_in_map = usize::from(units) * UNIT;
    if size_in_map.max(image.len()) <= side {
        return open_old(image, L_ROOT, OLD_SIZE);
    }
    let tracks = image.chunks(L_TRACK);
    let mut by_side: Vec<&[u8]> = tracks.clone().step_by(2).take(L_TRACKS_PER_SIDE).collect();
    // The second side can follow only a first that is whole.
    if image.len() > 2 * side - L_TRACK {
        by_side.extend(tracks.skip(1).step_by(2));
    }
    let alternating = open_old(by_side.concat(), L_ROOT, OLD_SIZE);
    let in_order = open_old(image, L_ROOT, OLD_SIZE);
    if sound_directories(&in_order.tree) > sound_directories(&alternating.tree) {
        in_order
    } else {
        alternating
    }
}

fn sound_directories(tree: &Tree) -> usize {
    let nodes = (0..tree.len()).map(|id| tree.node(id));
    nodes.filter(|node| node.is_folder && node.trouble.is_none()).count()
}

fn open_new(image: Vec<u8>, record: DiscRecord) -> Result<Opened, Fault> {
    let [Some(first), Some(copy)] = record.map_places().map(|place| image.get(place)) else {
        return Err(Fault::Damaged("its map is missing from the image".to_owned()));
    };
    if record.format_version != 0 || starts_big_directory(after_map(&image, &record)) {
        let why = "it is an E+ or F+ disc, with long names, which cannot be read; \
                   copy its files to an E or F disc or a ZIP in RISC OS";
        return Err(Fault::Unusable(why.to_owned()));
    }
    let first_is_good = checks_out(&record, first);
    let sectors = if !first_is_good && checks_out(&record, copy) { copy } else { first };
    let (map, is_whole) = Map::read(record, sectors);

    let addressing = Addressing::New { objects: map.objects(), sector_size: record.sector_size() };
    let (mut tree, allocations) = walk(&image, &addressing, record.root.get() as usize, NEW_SIZE);
    if !first_is_good {
        tree.damage.insert(0, "a check byte of its map is wrong".to_owned());
    } else if !is_whole || !has_sound_fragments(&map) {
        tree.damage.insert(0, "the fragments in its map make no sense".to_owned());
    }
    Ok(Opened { tree, content: Box::new(Disc { image, map: Some(map), allocations }) })
}

/// Whether all space that is free, or could be freed, is whole sectors of the disc, and none of
/// it is the map itself.
fn has_sound_fragments(map: &Map) -> bool {
    let record = &map.record;
    let [first, copy] = record.map_places();
    for Fragment { place, owner } in map.zones.iter().flatten() {
        let is_never_freed = owner.is_some_and(|id| id <= SYSTEM);
        if is_never_freed {
            continue;
        }
        let is_whole_sectors = place.start.is_multiple_of(record.sector_size())
            && place.end.is_multiple_of(record.sector_size());
        let overlaps_map = place.start < copy.end && first.start < place.end;
        if !is_whole_sectors || place.end > record.size() || overlaps_map {
            return false;
        }
    }
    true
}

impl FileSystem for Disc {
    fn capacity(&self) -> Option<usize> {
        Some(self.map.as_ref().map_or(self.image.len(), |map| map.record.size()))
    }

    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        Ok(self.allocations[file].read(&self.image))
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        let name = riscos::storable_name(host)?;
        if name.chars().count() > LONGEST_NAME {
            let why = format!("a name on an ADFS disc has at most {LONGEST_NAME} characters");
            return Err(Fault::Unusable(why));
        }
        Ok(name)
    }

    fn free_bytes(&self) -> Option<usize> {
        self.map.as_ref().map(Map::free_bytes)
    }

    fn boots_from_files(&self) -> Option<bool> {
        Some(self.map.as_ref().is_some_and(|map| map.record.boot_option == change::RUN_BOOT_FILE))
    }

    fn changed(&self, tree: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        let Some(map) = &self.map else {
            let why = "it is a D, L, M or S format disc, which is only read; \
                       name a new .adf to get one in E format";
            return Err(Fault::Unusable(why.to_owned()));
        };
        change::apply(&self.image, map, tree, &self.allocations, plan)
    }
}

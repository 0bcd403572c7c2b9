//! An opened RISC OS floppy or hard disc.

use super::directory::{self, LONGEST_NAME, NEW_SIZE, OLD_SIZE, starts_directory};
use super::map::{Fragment, Map, SYSTEM, UNUSABLE, checks_out};
use super::read::{Addressing, Allocation, Directories, UNIT, walk};
use super::record::{BOOT_BLOCK, DiscRecord};
use super::{big_directory, change};
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::kind::LARGEST_FLOPPY;
use crate::volume::medium::Medium;
use crate::volume::tree::{Id, Tree};
use crate::{Fault, riscos};

/// Where the root directory is on discs with an old map, in units of 256 bytes.
const L_ROOT: usize = 2;
const D_ROOT: usize = 4;
/// Where an old map gives the disc's size in those units, in three bytes.
const DISC_SIZE_AT: usize = 0xfc;
const L_TRACK: usize = 16 * UNIT;
const L_TRACKS_PER_SIDE: usize = 80;
/// Old versions of RPCEmu and Arculator left the first sector of a hard disc's image unused.
const HARD_DISC_STARTS: [u64; 2] = [0, 512];

struct Disc {
    image: Medium<'static>,
    /// The map of a disc that can be changed, or else what kind of disc it is.
    map: Result<Map, &'static str>,
    allocations: Vec<Allocation>,
}

fn has_old_root(image: &[u8], address: usize) -> bool {
    image.get(address * UNIT..).is_some_and(starts_directory)
}

fn has_root_after_map(image: &Medium<'_>, record: &DiscRecord) -> bool {
    let [_, copy] = record.map_places();
    let start = image.get(copy.end as u64, big_directory::HEADER).unwrap_or_default();
    starts_directory(&start) || big_directory::size(&start).is_some()
}

/// The record of a disc with a new map, if that map or the root directory after it is there.
fn confirmed_record(image: &Medium<'_>) -> Option<DiscRecord> {
    let record = DiscRecord::find(&image.start(BOOT_BLOCK.end))?;
    let [first, _] = record.map_places();
    let is_there = has_root_after_map(image, &record)
        || image.get(first.start as u64, first.len()).is_some_and(|map| checks_out(&record, &map));
    if is_there { Some(record) } else { None }
}

pub(in crate::volume) fn is_adfs(bytes: &[u8]) -> bool {
    if bytes.len() > LARGEST_FLOPPY || !bytes.len().is_multiple_of(UNIT) {
        return false;
    }
    if DiscRecord::find(bytes).is_some() {
        let record = confirmed_record(&Medium::lent(bytes));
        return record.is_some_and(|record| record.size() <= LARGEST_FLOPPY);
    }
    let has_root = has_old_root(bytes, L_ROOT) || has_old_root(bytes, D_ROOT);
    // The top byte of any floppy's size is zero, which tells it from a text.
    has_root && bytes[DISC_SIZE_AT + 2] == 0
}

pub(in crate::volume) fn open(image: Vec<u8>) -> Result<Opened, Fault> {
    if image.len() > LARGEST_FLOPPY {
        return Err(Fault::Unusable("it is over 4 MiB, which no floppy holds".to_owned()));
    }
    if let Some(record) = DiscRecord::find(&image) {
        open_new(Medium::in_memory(image), record)
    } else if has_old_root(&image, L_ROOT) {
        Ok(open_l(image))
    } else if has_old_root(&image, D_ROOT) {
        Ok(open_old(Medium::in_memory(image), D_ROOT, NEW_SIZE))
    } else {
        Err(no_file_system())
    }
}

fn no_file_system() -> Fault {
    let why = "it has neither a disc record nor a root directory where ADFS keeps them; \
               it may be damaged, unformatted, copy-protected or an Amiga's";
    Fault::Unusable(why.to_owned())
}

/// What leads to the root directory of a hard disc.
enum Root {
    New(DiscRecord),
    Old { address: usize, size: usize },
}

fn find_hard_disc<'a>(image: &Medium<'a>) -> Option<(Medium<'a>, Root)> {
    let discs = HARD_DISC_STARTS.map(|start| image.part(start..u64::MAX));
    for disc in &discs {
        if let Some(record) = confirmed_record(disc) {
            return Some((disc.clone(), Root::New(record)));
        }
    }
    for disc in discs {
        for (address, size) in [(L_ROOT, OLD_SIZE), (D_ROOT, NEW_SIZE)] {
            if let Some(root) = disc.get((address * UNIT) as u64, size)
                && starts_directory(&root)
                && directory::flaw(&root, directory::entries(&root).len()).is_none()
            {
                return Some((disc, Root::Old { address, size }));
            }
        }
    }
    None
}

pub(in crate::volume) fn is_hard_disc(image: &Medium<'_>) -> bool {
    find_hard_disc(image).is_some()
}

pub(in crate::volume) fn open_hard_disc(image: &Medium<'static>) -> Result<Opened, Fault> {
    match find_hard_disc(image).ok_or_else(no_file_system)? {
        (disc, Root::New(record)) => open_new(disc, record),
        (disc, Root::Old { address, size }) => Ok(open_old(disc, address, size)),
    }
}

fn open_old(image: Medium<'static>, root_address: usize, directory_size: usize) -> Opened {
    let directories = Directories::OfSize(directory_size);
    let (tree, allocations) = walk(&image, &Addressing::Old, root_address, directories);
    let map = Err("a D, L, M or S format disc");
    Opened { tree, content: Box::new(Disc { image, map, allocations }) }
}

/// L format fills one side before the other. Its images mostly have the sides alternating, but
/// some have them in order, and only the directories can tell.
fn open_l(image: Vec<u8>) -> Opened {
    let side = L_TRACKS_PER_SIDE * L_TRACK;
    // M and S format have one side. The map's own size may leave out a file server's partition.
    let units = u16::from_le_bytes([image[DISC_SIZE_AT], image[DISC_SIZE_AT + 1]]);
    let size_in_map = usize::from(units) * UNIT;
    let is_hard_disc = image.len() > 4 * side;
    if size_in_map.max(image.len()) <= side || is_hard_disc {
        return open_old(Medium::in_memory(image), L_ROOT, OLD_SIZE);
    }
    let tracks = image.chunks(L_TRACK);
    let mut by_side: Vec<&[u8]> = tracks.clone().step_by(2).take(L_TRACKS_PER_SIDE).collect();
    // The second side can follow only a first that is whole.
    if image.len() > 2 * side - L_TRACK {
        by_side.extend(tracks.skip(1).step_by(2));
    }
    let alternating = open_old(Medium::in_memory(by_side.concat()), L_ROOT, OLD_SIZE);
    let in_order = open_old(Medium::in_memory(image), L_ROOT, OLD_SIZE);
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

fn open_new(image: Medium<'static>, record: DiscRecord) -> Result<Opened, Fault> {
    let maps = record.map_places().map(|place| image.get(place.start as u64, place.len()));
    let [Some(first), Some(copy)] = maps else {
        return Err(Fault::Damaged("its map is missing from the image".to_owned()));
    };
    let first_is_good = checks_out(&record, &first);
    let sectors = if !first_is_good && checks_out(&record, &copy) { copy } else { first };
    let record = record.updated_from(&sectors);
    let (map, is_whole) = Map::read(record, &sectors);
    let is_big = record.format_version != 0;
    let is_hard_disc = record.size() > LARGEST_FLOPPY;
    let (mut objects, mut root) = (map.objects(), record.root.get() as usize);
    // Some formatters count on a root that shares the map's object being found right after the map,
    // and get its offset or the object's length wrong.
    if (is_big || is_hard_disc) && root >> 8 == SYSTEM && has_root_after_map(&image, &record) {
        let after_map = record.map_places()[1].end..record.size();
        objects.insert(UNUSABLE, vec![after_map]);
        root = UNUSABLE << 8;
    }
    let addressing = Addressing::New { objects, share_size: record.share_size() };
    let map = if is_hard_disc {
        Err("the image of a hard disc")
    } else if is_big {
        Err("an E+ or F+ disc")
    } else {
        Ok(map)
    };

    let directories = if is_big { Directories::Big } else { Directories::OfSize(NEW_SIZE) };
    let (mut tree, allocations) = walk(&image, &addressing, root, directories);
    if !first_is_good {
        tree.damage.insert(0, "a check byte of its map is wrong".to_owned());
    } else if map.as_ref().is_ok_and(|map| !is_whole || !has_sound_fragments(map)) {
        // Only a change depends on all of them. A file that has lost its own says so.
        tree.damage.insert(0, "the fragments in its map make no sense".to_owned());
    }
    Ok(Opened { tree, content: Box::new(Disc { image, map, allocations }) })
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
        Some(self.map.as_ref().map_or(self.image.size() as usize, |map| map.record.size()))
    }

    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        self.allocations[file].read(&self.image, usize::MAX)
    }

    fn read_start(&self, file: Id, length: usize) -> Option<Vec<u8>> {
        self.allocations[file].read(&self.image, length).ok()
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        let name = riscos::storable_name(host)?;
        if self.map.is_ok() && name.chars().count() > LONGEST_NAME {
            let why = format!("a name on an ADFS disc has at most {LONGEST_NAME} characters");
            return Err(Fault::Unusable(why));
        }
        Ok(name)
    }

    fn free_bytes(&self) -> Option<usize> {
        self.map.as_ref().ok().map(Map::free_bytes)
    }

    fn boots_from_files(&self) -> Option<bool> {
        Some(self.map.as_ref().is_ok_and(|map| map.record.boot_option == change::RUN_BOOT_FILE))
    }

    fn changed(&self, tree: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        match &self.map {
            Ok(map) => change::apply(&self.image, map, tree, &self.allocations, plan),
            Err(what) => Err(Fault::Unusable(format!(
                "it is {what}, which is only read; name a new .adf to get one in E format"
            ))),
        }
    }
}

//! An Atari's hard disk, which is only read.

use std::cmp::Reverse;

use super::boot::{Layout, SECTOR};
use super::directory::guest_name;
use super::partitions::{Partitions, Scheme};
use super::read::{Reading, Survey};
use crate::Fault;
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::kind::{LARGEST_FLOPPY, only_read};
use crate::volume::medium::Medium;
use crate::volume::tree::{Id, MOST_NODES, ROOT, Tree};

/// One way to divide a disk.
struct Division<'a> {
    partitions: Vec<Medium<'a>>,
    damage: Vec<String>,
}

fn layouts_of(partition: &Medium<'_>) -> Result<Vec<Layout>, String> {
    Layout::readings_of_partition(&partition.start(SECTOR))
}

impl<'a> Division<'a> {
    /// The way that shows the most file systems. A disk that is shared with a PC has tables of both
    /// forms, and the Atari's IDE port exchanges the bytes of each word.
    fn best(disk: &Medium<'a>) -> Option<Self> {
        let mut ways = Vec::new();
        for disk in [disk.clone(), disk.swapped()] {
            for scheme in [Scheme::Pc, Scheme::Atari] {
                let Partitions { places, damage } = Partitions::read(&disk, scheme);
                let partitions = places.into_iter().map(|place| disk.part(place)).collect();
                ways.push(Self { partitions, damage });
            }
            ways.push(Self { partitions: vec![disk], damage: Vec::new() });
        }
        let best = ways.into_iter().min_by_key(|way| Reverse(way.file_systems()))?;
        if best.file_systems() > 0 { Some(best) } else { None }
    }

    fn file_systems(&self) -> usize {
        self.partitions.iter().filter(|partition| layouts_of(partition).is_ok()).count()
    }
}

pub(in crate::volume) fn is_hard_disk(disk: &Medium<'_>) -> bool {
    let may_be_a_floppy =
        disk.size() <= LARGEST_FLOPPY as u64 && Layout::readings(&disk.start(SECTOR)).is_ok();
    !may_be_a_floppy && Division::best(disk).is_some()
}

struct HardDisk {
    drives: Vec<Drive>,
}

struct Drive {
    /// The id of its root directory, from which its other ids are counted.
    top: Id,
    partition: Medium<'static>,
    layout: Layout,
    survey: Survey,
}

/// A disk of one partition has its files at the top. One of several has a folder for each.
pub(in crate::volume) fn open_hard_disk(disk: &Medium<'static>) -> Result<Opened, Fault> {
    let Some(Division { partitions, damage }) = Division::best(disk) else {
        let why = "it has no file system that can be read: neither an Atari's FAT12 or FAT16 nor \
                   RISC OS's FileCore";
        return Err(Fault::Unusable(why.to_owned()));
    };
    let is_divided = partitions.len() > 1;
    let (mut tree, mut drives) = (Tree::new(), Vec::new());
    for (letter, partition) in ('C'..='Z').zip(partitions) {
        let reading = match layouts_of(&partition) {
            Ok(_) if tree.len() >= MOST_NODES => Err(Fault::Unusable(
                "its names are past the limit of 500,000 for one disk".to_owned(),
            )),
            Ok(layouts) => Reading::best(&partition, layouts),
            Err(why) => Err(Fault::Unusable(why)),
        };
        match reading {
            Ok(Reading { layout, tree: own, survey }) => {
                let top = if is_divided { tree.len() } else { ROOT };
                drives.push(Drive { top, partition, layout, survey });
                if is_divided {
                    tree.add_drive(letter, own);
                } else {
                    tree = own;
                }
            }
            Err(fault) if !is_divided => return Err(fault),
            Err(_) if partition.size() == 0 => {
                tree.damage.push(format!("drive {letter}: it is missing from the image"));
            }
            Err(fault) => tree.passed_over.push(format!("drive {letter}: {fault}")),
        }
    }
    tree.damage.extend(damage);
    Ok(Opened { tree, content: Box::new(HardDisk { drives }) })
}

impl HardDisk {
    fn read_up_to(&self, file: Id, length: usize) -> Result<Vec<u8>, Fault> {
        let drive = &self.drives[self.drives.partition_point(|drive| drive.top <= file) - 1];
        drive.survey.read(&drive.partition, &drive.layout, file - drive.top, length)
    }
}

impl FileSystem for HardDisk {
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        self.read_up_to(file, usize::MAX)
    }

    fn read_start(&self, file: Id, length: usize) -> Option<Vec<u8>> {
        self.read_up_to(file, length).ok()
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        guest_name(host)
    }

    fn changed(&self, _: &Tree, _: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        Err(only_read("the image of a hard disk"))
    }
}

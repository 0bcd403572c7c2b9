//! An opened Atari floppy.

use std::cmp::Reverse;

use super::boot::{Geometry, Layout, SECTOR, blank_st, geometry_of_new, is_executable, switch_off};
use super::change;
use super::msa::Msa;
use super::read::{Survey, walk};
use super::sectors::{FREE, Sectors, Spacing, Table, ends_chain};
use crate::Fault;
use crate::atari::{decode, short_name};
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::kind::{DiskSize, LARGEST_FLOPPY};
use crate::volume::tree::{Id, Tree};

struct Floppy {
    sectors: Sectors,
    layout: Layout,
    survey: Survey,
    msa: Option<Msa>,
}

pub(in crate::volume) fn blank_msa(size: DiskSize, serial: u32) -> Vec<u8> {
    Msa { geometry: geometry_of_new(size), trailer: Vec::new() }.pack(&blank_st(size, serial))
}

pub(in crate::volume) fn open_st(bytes: Vec<u8>) -> Result<Opened, Fault> {
    if bytes.len() > LARGEST_FLOPPY {
        return Err(Fault::Unusable("it is over 4 MiB, which no floppy holds".to_owned()));
    }
    let layouts = read_layouts(&bytes)?;
    let layout = &layouts[0];
    // A single-sided disk that was imaged in a double-sided drive has an unused track after each
    // of its own.
    let mut spacing = None;
    if bytes.len() >= 2 * layout.sectors * SECTOR {
        spacing = Spacing::between(layout.geometry, Geometry { sides: 2, ..layout.geometry });
    }
    open(Sectors { bytes, lost: Vec::new(), spacing }, layouts, None)
}

pub(in crate::volume) fn open_msa(bytes: &[u8]) -> Result<Opened, Fault> {
    let (msa, mut sectors) = Msa::unpack(bytes)?;
    let Some(boot_sector) = sectors.get(0) else {
        return Err(Fault::Damaged("its first track does not unpack".to_owned()));
    };
    let layouts = read_layouts(boot_sector)?;
    let layout = &layouts[0];
    // With no sectors to spare, a boot sector that disagrees about the tracks is simply wrong.
    if sectors.bytes.len() > layout.sectors * SECTOR {
        sectors.spacing = Spacing::between(layout.geometry, msa.geometry);
    }
    open(sectors, layouts, Some(msa))
}

fn read_layouts(image: &[u8]) -> Result<Vec<Layout>, Fault> {
    Layout::readings(image).map_err(|why| {
        Fault::Unusable(format!(
            "it has no files that TOS could list: {why}; \
             it may be damaged, unformatted or copy-protected, or load itself when it boots"
        ))
    })
}

fn open(sectors: Sectors, layouts: Vec<Layout>, msa: Option<Msa>) -> Result<Opened, Fault> {
    let readings = layouts.into_iter().filter_map(|layout| Reading::new(&sectors, layout));
    let Some(Reading { layout, mut tree, survey }) = readings.min_by_key(Reading::doubt) else {
        return Err(Fault::Damaged("its FAT is missing from the image".to_owned()));
    };
    let missing = (0..layout.sectors).filter(|&number| sectors.get(number).is_none()).count();
    let floppy = Floppy { sectors, layout, survey, msa };
    // An image may stop after the last sector in use.
    let is_only_short =
        tree.damage.is_empty() && floppy.sectors.lost.is_empty() && floppy.can_grow();
    if missing > 0 && !is_only_short {
        let all = floppy.layout.sectors;
        tree.damage.insert(0, format!("{missing} of its {all} sectors are missing from the image"));
    } else if !floppy.sectors.lost.is_empty() {
        tree.damage.push("a track outside its file system does not unpack".to_owned());
    }
    Ok(Opened { tree, content: Box::new(floppy) })
}

/// What is on the disk if it has this layout.
struct Reading {
    layout: Layout,
    tree: Tree,
    survey: Survey,
}

impl Reading {
    fn new(sectors: &Sectors, layout: Layout) -> Option<Self> {
        let mut tables = Vec::new();
        for fat in &layout.fats {
            if let Some(bytes) = sectors.read(fat.clone()) {
                tables.push(Table(bytes));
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

    /// Least for the layout that finds the most files. Damage counts next, and on an empty disk
    /// the end mark that a FAT has in its second entry.
    fn doubt(&self) -> impl Ord + use<> {
        let nodes = (0..self.tree.len()).map(|id| self.tree.node(id));
        let files = nodes.filter(|node| node.size > 0 && node.trouble.is_none()).count();
        (Reverse(files), self.tree.damage.len(), !ends_chain(self.survey.table.get(1)))
    }
}

impl Floppy {
    /// How many bytes it takes to hold every sector. An MSA has whole tracks on each side.
    fn full_size(&self) -> usize {
        let end = self.sectors.place(self.layout.sectors - 1).end;
        self.msa.as_ref().map_or(end, |msa| end.next_multiple_of(msa.cylinder_size()))
    }

    fn can_grow(&self) -> bool {
        self.full_size() <= self.msa.as_ref().map_or(LARGEST_FLOPPY, Msa::largest_size)
    }
}

impl FileSystem for Floppy {
    fn capacity(&self) -> Option<usize> {
        Some(self.layout.clusters.len() * self.layout.cluster_size())
    }

    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        let allocation = &self.survey.allocations[file];
        let mut bytes = Vec::with_capacity(allocation.clusters.len() * self.layout.cluster_size());
        for &cluster in &allocation.clusters {
            for number in self.layout.sectors_of(cluster) {
                // The walk has checked all sectors but the spare ones after the file's end.
                bytes.extend_from_slice(self.sectors.part(number));
            }
        }
        bytes.truncate(allocation.entry.size.get() as usize);
        Ok(bytes)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        let name = decode(&short_name(host.as_bytes(), true));
        // Spaces pad a name on the disk, so it cannot end in any.
        let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
        match (stem.trim_end_matches(' '), extension.trim_end_matches(' ')) {
            ("", _) => Err(Fault::Unusable("TOS cannot have this name".to_owned())),
            (stem, "") => Ok(stem.to_owned()),
            (stem, extension) => Ok(format!("{stem}.{extension}")),
        }
    }

    fn free_bytes(&self) -> Option<usize> {
        let clusters = self.layout.clusters.clone();
        let free = clusters.filter(|&cluster| self.survey.table.get(cluster) == FREE);
        Some(free.count() * self.layout.cluster_size())
    }

    fn boots_from_files(&self) -> Option<bool> {
        Some(!is_executable(self.sectors.part(0)))
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        let mut sectors = self.sectors.clone();
        sectors.bytes.resize(sectors.bytes.len().max(self.full_size()), 0);
        if plan.makes_bootable {
            switch_off(sectors.get_mut(0));
        }
        let sectors = change::apply(sectors, &self.layout, &self.survey, plan)?;
        match &self.msa {
            Some(msa) => Ok(msa.pack(&sectors.bytes)),
            None => Ok(sectors.bytes),
        }
    }
}
